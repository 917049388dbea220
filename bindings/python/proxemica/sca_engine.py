"""What the field engine offers both on a lattice, as an Sca, and in a crowd, as its Rules.

>>> import proxemica as pxm
>>> sca = pxm.Sca(pxm.Agents(pxm.Lattice(4)))
>>> sca.add_type("calm", "afraid").states
('calm', 'afraid')
"""

import ctypes
import math
from collections.abc import Iterator
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.handle import ask, holding
from ._core.library import record
from .enums import Choice, Compare, Compose, Diffusion, Metric
from .errors import ArgumentError
from .sca_model import AgentType, AnyField, Callback, Engine

FieldT = TypeVar("FieldT", bound=AnyField)


class Model(Engine, Generic[FieldT]):
    """The base of Sca and Rules: agent types, fields, and the state of each agent."""

    def _field(self, number: int) -> FieldT:
        raise NotImplementedError

    def _count(self) -> int:
        raise NotImplementedError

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
    ) -> FieldT:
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
        parts: dict[str, tuple[type[Choice], Choice | str | Callback]] = {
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
        return self._field(int(number[0]))

    @property
    def types(self) -> list[AgentType]:
        """The agent types, in the order in which they were added."""
        return [AgentType(self, number, names) for number, names in enumerate(self._state_names)]

    @property
    def fields(self) -> list[FieldT]:
        """The fields, in the order in which they were added."""
        return [
            self._field(number)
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
            both = np.empty((2, self._count()), np.int32)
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
