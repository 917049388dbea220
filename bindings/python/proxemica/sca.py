"""The field engine: Situated Cellular Agents (SCA), for building models of your own.

Agents and fixed sources emit *fields*, which spread over the lattice and weaken with distance. Each
agent has a *type*, whose rules say how it acts on what it perceives. Here an agent walks up a field
to its source:

>>> import proxemica as pxm
>>> agents = pxm.Agents(pxm.Lattice(10))
>>> ids = agents.add(0)
>>> sca = pxm.Sca(agents)
>>> smell = sca.add_field()
>>> source = smell.add_source(site=9, intensity=10)
>>> sca.add_type().transport(smell, "up")
>>> sca.step(20)
>>> agents.sites.tolist()
[9]
"""

import copy
import ctypes
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import dataframe
from ._core.handle import ask, expect, holding
from ._core.library import host, record
from .agents import Agents
from .enums import Choice, Compare, Compose, Diffusion, Metric
from .errors import ArgumentError
from .sca_model import AgentType, Call, Callback, Engine, Field

if TYPE_CHECKING:
    import pandas as pd


class Sca(Engine):
    """An engine in which agents emit fields, perceive them, change state, move and react.

    Build a model with add_type() and add_field(), then advance it with step(). In a step each agent
    does at most one thing: a trigger, else a reaction, else a transport. All changes happen
    together, and nobody perceives what they emit themselves. Arrays are in the order of
    `agents.ids`.

    Callbacks run on a helper thread while the caller waits, and must not use the engine or its
    agents. An exception in one cancels the step, and is raised to the caller.

    Args:
        agents: The population to run on, kept as the attribute `agents`. It is shared, not copied.
        neighbours: The neighbours of a cell in a grid: 4 (von Neumann) or 8 (Moore, the default).
        seed: Decides every random draw. A whole number from 0, which is the default.
        threads: How many threads share a step, from 1 (the default) to 256. The result is the same
            on any number.
        memory_limit_bytes: The most memory for all fields together, above 0. Default: 1 GiB.
    """

    def __init__(
        self,
        agents: Agents,
        *,
        neighbours: int = 8,
        seed: int = 0,
        threads: int = 1,
        memory_limit_bytes: int = 2**30,
    ) -> None:
        expect("agents", agents, Agents)
        options = record(
            native.pxm_sca_options,
            neighbours=neighbours,
            seed=seed,
            memory_limit_bytes=memory_limit_bytes,
        )
        self.agents, self._threads = agents, threads
        self._open("pxm_sca_create", host(threads), agents, options, guard=agents._guard)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Unlike a pickle, a copy keeps the callbacks."""
        made = self._from_bytes(self.to_bytes(), self._threads, copy.deepcopy(self.agents, memo))
        for number, (function, _) in self._callbacks.items():
            made.set_callback(number, function)
        return made

    @property
    def _state_names(self) -> list[tuple[str, ...]]:
        def names(kind: int) -> Iterator[str]:
            state = 0
            while (name := ask("pxm_sca_state_name", self, kind, state)) is not None:
                yield name.decode(errors="replace") or str(state)
                state += 1

        return [
            tuple(names(kind))
            for kind in range(self._get("get_info", native.pxm_sca_info).type_count)
        ]

    def add_type(self, *states: str) -> AgentType:
        """Adds an agent type, and returns it. A model needs at least one.

        Every agent starts in the first state of the first type; AgentType.assign() changes that.

        Args:
            *states: The names of its states, all different. Default: one state, called "default".
        """
        names = states or ("default",)
        if len(set(names)) < len(names) or not all(isinstance(name, str) for name in names):
            raise ArgumentError(f"the states are {names!r}; they must be different strings")
        if not all(0 < len(name.encode()) < 256 and "\0" not in name for name in names):
            raise ArgumentError("the name of a state must have 1 to 255 bytes, none of them zero")
        with holding([self._guard]):
            number = ctypes.c_int32()
            self._call("add_type", len(names), number)
            for state, name in enumerate(names):
                self._call("name_state", number.value, state, name)
            return AgentType(self, number.value, names)

    def add_field(
        self,
        *,
        diffusion: Diffusion | str | Callback = "linear",
        rate: float = 1,
        range: float = math.inf,
        metric: Metric | str = "euclidean",
        compose: Compose | str | Callback = "sum",
        compare: Compare | str | Callback = "above",
        passes_walls: bool = False,
    ) -> Field:
        """Adds a field, and returns it. It is empty until agents or fixed sources emit it.

        `diffusion`, `compose` and `compare` may each be a function of a Call. The first two return
        an intensity from 0 to 1e9, and their results are cached. The third returns whether the
        field is perceived.

        Args:
            diffusion: How the intensity falls with distance; see Diffusion. Default: "linear".
            rate: How fast it falls with each metre or hop. Above 0. Default: 1.
            range: The greatest distance that it reaches, in metres or hops. A short one makes
                moving sources much cheaper. Default: no limit.
            metric: How distance is measured; see Metric. Default: "euclidean".
            compose: How several sources combine: "sum" (the default), "max" or "min".
            compare: When an agent perceives it; see Compare. Default: "above" the threshold.
            passes_walls: True lets it go through walls. Default: it goes round them.
        """
        parts: dict[str, tuple[type[Choice], Choice | str | Callable[[Call], Any]]] = {
            "diffusion": (Diffusion, diffusion),
            "compose": (Compose, compose),
            "compare": (Compare, compare),
        }
        chosen: dict[str, int] = {}
        for name, (choice, given) in parts.items():
            if callable(given):
                chosen[f"{name}_callback"] = self._number_of(given)
            else:
                chosen[name] = choice._of(given)
        spec = record(
            native.pxm_field,
            metric=Metric._of(metric),
            rate=rate,
            range=range,
            passes_walls=passes_walls,
            **chosen,
        )
        number = np.zeros(1, np.int32)
        self._call("add_field", spec, number)
        return Field(self, int(number[0]))

    @property
    def types(self) -> list[AgentType]:
        """The agent types, in the order in which they were added."""
        return [AgentType(self, number, names) for number, names in enumerate(self._state_names)]

    @property
    def fields(self) -> list[Field]:
        """The fields, in the order in which they were added."""
        return [
            Field(self, number)
            for number in range(self._get("get_info", native.pxm_sca_info).field_count)
        ]

    def remove_source(self, source: int) -> None:
        """Removes a fixed source, by the id that Field.add_source() returned.

        Raises:
            StaleIdError: That is not a fixed source, or it was removed already.
        """
        self._call("remove_source", source)

    def _types_and_states(self) -> NDArray[np.int32]:
        with holding([self._guard]):
            both = np.empty((2, len(self.agents)), np.int32)
            self._call("get_states", *both, both.shape[1])
        return both

    @property
    def type_numbers(self) -> NDArray[np.int32]:
        """Each agent's type, as an index into `types`."""
        return np.asarray(self._types_and_states()[0])

    @property
    def states(self) -> NDArray[np.int32]:
        """Each agent's state, as an index into the `states` of its type."""
        return np.asarray(self._types_and_states()[1])

    @property
    def state_names(self) -> NDArray[np.str_]:
        """Each agent's state, by name."""
        types, states = self._types_and_states()
        names = self._state_names or [("default",)]
        firsts = np.cumsum([0, *map(len, names)])
        return np.asarray(np.concatenate(names)[firsts[types] + states])

    @property
    def totals(self) -> dict[str, int]:
        """The counts of "steps", "triggers", "transports" and "reactions" so far.

        It also has "field_bytes", the memory that the fields take now.
        """
        info = self._get("get_info", native.pxm_sca_info)
        return {
            name: getattr(info, name)
            for name in ("steps", "triggers", "transports", "reactions", "field_bytes")
        }

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns Agents.to_dataframe() with each agent's `type` number and `state` name."""
        return dataframe(
            {**self.agents._columns(), "type": self.type_numbers, "state": self.state_names}
        )

    def _describe(self) -> str:
        return f"step {self.totals['steps']}, {len(self.types)} types, {len(self.fields)} fields"
