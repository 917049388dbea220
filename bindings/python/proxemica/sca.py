"""Situated Cellular Agents: the engine. Its fields and agent types are in sca_model."""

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

    In a step each agent does one thing at most: a trigger, else a reaction, else a transport.
    Callbacks run on a helper thread while the caller waits, and must not use the engine.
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
        """Adds an agent type with these states. Agents start in the first type's first."""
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
        """Adds a kind of field, which spreads at most `range` from a source.

        A function in place of a built-in gets a Call, and returns an intensity or, for `compare`,
        whether the field is perceived.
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
        """Removes a fixed source."""
        self._call("remove_source", source)

    def _types_and_states(self) -> NDArray[np.int32]:
        with holding([self._guard]):
            both = np.empty((2, len(self.agents)), np.int32)
            self._call("get_states", *both, both.shape[1])
        return both

    @property
    def type_numbers(self) -> NDArray[np.int32]:
        """Each agent's type, as its place in `types`."""
        return np.asarray(self._types_and_states()[0])

    @property
    def states(self) -> NDArray[np.int32]:
        """Each agent's state, as its place among the states of its type."""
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
        """The "steps", "triggers", "transports" and "reactions" so far, and the "field_bytes"."""
        info = self._get("get_info", native.pxm_sca_info)
        return {
            name: getattr(info, name)
            for name in ("steps", "triggers", "transports", "reactions", "field_bytes")
        }

    def to_dataframe(self) -> "pd.DataFrame":
        """One row an agent, with its type and state."""
        return dataframe(
            {**self.agents._columns(), "type": self.type_numbers, "state": self.state_names}
        )

    def _describe(self) -> str:
        return f"step {self.totals['steps']}, {len(self.types)} types, {len(self.fields)} fields"
