"""Fields and rules that act on a crowd: fear that spreads, guides, leaders.

`crowd.rules` is a field engine whose agents are the walkers. Here somebody hears a siren and
leaves:

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))")
>>> out = crowd.add_route(crowd.add_place((10, 2)))
>>> ids = crowd.add((2, 2))
>>> guest = crowd.rules.add_type("calm", "afraid")
>>> siren = crowd.rules.add_field()
>>> source = siren.add_source((5, 3), 20, from_seconds=30)
>>> guest.trigger(siren, next_state="afraid", mood="scared", route=out)
>>> crowd.run().left, crowd.rules.state_totals()["0.afraid"].left
(1, 1)

It works as an Sca does, but for what follows from open space and time:

- Fields go round walls, through open doors and over stairs. Shut doors and gates stop them. With
  `metric="sight"` they go only in straight lines, and with `passes_walls` nothing stops them.
- Probabilities of triggers and reactions are for one second. That of a transport is a factor on the
  walker's speed.
- Triggers and reactions can change speed, distance, firmness and route too.
- The first transport whose field a walker perceives sets its way, and its route rests meanwhile.
  Somebody who flees a field while walking a route keeps to both, and so skirts it.

docs/rules.md has the details.
"""

import ctypes
import dataclasses
import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import floats, points, vector
from ._core.handle import ask, call, holding, long_call
from ._core.library import from_record, record
from .enums import Named
from .sca_engine import Model
from .sca_model import AgentType, AnyField, Callback, FieldValue, _member
from .station import Station


class WalkerCall(NamedTuple):
    """The question that a callback of a crowd's rules is asked. What does not apply is 0.

    Attributes:
        step, agent, state, partner, value, other, distance, receptiveness, threshold: As in Call.
        floor, position: Where the walker `agent` is: the number of its floor, and (x, y).
        target_floor, target_position: For a transport, a point that it might head for. For a
            reaction, where the partner is.
    """

    step: int
    agent: int
    state: int
    floor: int
    position: tuple[float, float]
    target_floor: int
    target_position: tuple[float, float]
    partner: int
    value: FieldValue
    other: FieldValue
    distance: float
    receptiveness: float
    threshold: float

    @classmethod
    def _from_c(cls, call: native.pxm_sca_call) -> Self:
        in_c = {"floor": "site", "target_floor": "target"}
        return cls(**{name: _member(call, in_c.get(name, name)) for name in cls._fields})


@dataclasses.dataclass(frozen=True)
class StateTotals:
    """The counts of one state.

    Attributes:
        present: The number of walkers who are in it now.
        entries: The number of times that a walker has come into it, or entered the crowd in it.
        left: The number who were in it when they left at the end of their route.
        person_seconds: The time spent in it, summed over all walkers.
    """

    present: int
    entries: int
    left: int
    person_seconds: float


@dataclasses.dataclass(frozen=True)
class CrowdField(AnyField):
    """A field of a crowd, from Rules.add_field().

    Attributes:
        sca: The Rules that it belongs to.
        number: Its index in `rules.fields`.
    """

    sca: "Rules" = dataclasses.field(repr=False)

    def add_source(
        self,
        position: ArrayLike,
        intensity: float = 1,
        *,
        floor: int | str = 0,
        payload: int = 0,
        from_seconds: float = 0,
        until_seconds: float = math.inf,
    ) -> int:
        """Adds a fixed source, such as a loudspeaker or an exhibit, and returns its id.

        Args:
            position: Where it is, in metres. One on a wall is moved just into the room.
            intensity: The intensity there: above 0, and at most 1e6. Default: 1.
            floor: The name or number of its floor. Default: 0.
            payload: A whole number from 0 that it sends with the field. Default: 0.
            from_seconds, until_seconds: When it emits. Default: always.

        Raises:
            BlockedError: It is outside the plan or inside a wall, and the field does not pass
                walls.
        """
        crowd, made = self.sca.crowd, ctypes.c_uint64()
        source = record(
            native.pxm_field_source,
            field=self.number,
            floor=crowd._floor(floor),
            payload=payload,
            intensity=intensity,
            from_seconds=from_seconds,
            until_seconds=until_seconds,
        )
        source.position.x, source.position.y = floats("position", position, 2)
        crowd._call("add_field_source", source, made)
        return made.value

    def read(
        self, positions: ArrayLike, *, floor: int | str = 0, source: int = 0
    ) -> NDArray[np.void]:
        """Returns the field's values now, as a structured array with the fields of FieldValue.

        Args:
            positions: One point, or shape (n, 2). Outside the plan there is only a field that
                passes walls.
            floor: The name or number of their floor. Default: 0.
            source: The id of one walker or fixed source, for its part alone. Default: all combined.
        """
        crowd, where = self.sca.crowd, points("positions", positions)
        values = np.empty(len(where), np.dtype(native.pxm_field_value))
        long_call(
            "pxm_crowd_read_field",
            crowd,
            self.number,
            source,
            crowd._floor(floor),
            where,
            len(where),
            values,
        )
        return values

    def let_source_listen(
        self, source: int, listed: ArrayLike | None, *, in_order: bool = False
    ) -> None:
        """Sets what all people of a source listen to: those present, and those who come later.

        Args:
            source: The number that Crowd.add_source() gave.
            listed: The ids of walkers or fixed sources, or None for every source.
            in_order: True lets them hear only the first on the list. Default: False.
        """
        ids = vector("listed", [] if listed is None else listed, np.uint64)
        how = native.PXM_LISTEN_IN_ORDER if in_order else native.PXM_LISTEN_TO_SET
        how = native.PXM_LISTEN_TO_ALL if listed is None else how
        self.sca.crowd._call("let_source_listen", source, self.number, how, ids, len(ids))


class Rules(Model[CrowdField]):
    """The field engine of a crowd, from `crowd.rules`. The crowd steps, saves and pickles it.

    Its agents are the walkers, in the order of `crowd.ids`. Callbacks are asked a WalkerCall, and
    must not use the crowd. After loading or unpickling, attach them again with set_callback().

    Args:
        crowd: The crowd, kept as the attribute `crowd`.
    """

    _QUESTION = WalkerCall

    def __init__(self, crowd: "Ruled") -> None:
        self._open("pxm_crowd_get_rules", crowd, guard=crowd._guard)
        self.crowd, self._callbacks = crowd, vars(crowd).setdefault("_callbacks", {})

    def _field(self, number: int) -> CrowdField:
        return CrowdField(self, number)

    def _count(self) -> int:
        return int(ask("pxm_crowd_count", self.crowd))

    def _type_names(self) -> list[str]:
        return [self.crowd.name("type", kind.number) or str(kind.number) for kind in self.types]

    def _columns(self) -> dict[str, NDArray[Any]]:
        return {"type": np.array(self._type_names())[self.type_numbers], "state": self.state_names}

    def find_type(self, name: str) -> AgentType:
        """Returns the type that a scene or Crowd.add_name() gave this name."""
        return self.types[self.crowd.find("type", name)]

    def find_field(self, name: str) -> CrowdField:
        """Returns the field that a scene or Crowd.add_name() gave this name."""
        return self._field(self.crowd.find("field", name))

    def state_totals(self) -> dict[str, StateTotals]:
        """Returns the counts of each state, by "type.state". An unnamed type has its number."""
        found = {}
        with holding([self._guard]):
            for kind, name in zip(self.types, self._type_names(), strict=True):
                for number, state in enumerate(kind.states):
                    info = record(native.pxm_state_info)
                    self.crowd._call("get_state_info", kind.number, number, info)
                    found[f"{name}.{state}"] = from_record(StateTotals, info)
        return found

    def _describe(self) -> str:
        return f"of a crowd: {len(self.types)} types, {len(self.fields)} fields"


class Ruled(Station):
    """The part of a Crowd that has rules and names."""

    _callbacks: dict[int, tuple[Callback, Any]]

    @property
    def rules(self) -> Rules:
        """The crowd's field engine. Its model is empty at first, and then costs nothing."""
        return Rules(self)

    @property
    def _has_rules(self) -> bool:
        return not ask("pxm_crowd_get_state_info", self, 0, 0, record(native.pxm_state_info))

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Unlike a pickle, a copy keeps the callbacks."""
        made = self._from_bytes(self.to_bytes(), self._threads)
        for number, (function, _) in vars(self).get("_callbacks", {}).items():
            made.rules.set_callback(number, function)
        return made

    def add_name(self, kind: Named | str, number: int, name: str) -> None:
        """Gives something a name, which checkpoints keep. A Scene does so for all that it names.

        Args:
            kind: What it is, such as "door"; see Named.
            number: Its number or id.
            name: From 1 to 255 bytes, which nothing of that kind has as its name yet.
        """
        self._call("add_name", Named._of(kind), number, name)

    def find(self, kind: Named | str, name: str) -> int:
        """Returns the number or id of the thing of this `kind` (see Named) that has this `name`."""
        number = ctypes.c_uint64()
        call("pxm_crowd_find", self, Named._of(kind), name, number)
        return number.value

    def name(self, kind: Named | str, number: int) -> str | None:
        """Returns the first name of the thing of this `kind` and `number`, or None."""
        name = ask("pxm_crowd_name", self, Named._of(kind), number)
        return None if name is None else str(name.decode(errors="replace"))
