"""The parts of a Situated Cellular Agents model: fields, agent types and their rules."""

import ctypes
import dataclasses
import math
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Ids, floats, integers, spread, vector
from ._core.handle import Guard, holding, long_call
from ._core.library import record
from ._core.progress import answer
from .agents import LatticeModel
from .enums import Attention, Heading, Mood
from .errors import ArgumentError


class FieldValue(NamedTuple):
    """What a field holds at a site."""

    intensity: float
    source: int
    payload: int


class Call(NamedTuple):
    """What a callback is asked about. Members that do not apply are 0.

    Diffusion has `value` and `distance`; compose `value` and `other`; compare `value`,
    `receptiveness` and `threshold`. A transport offers the site `target`, where the field is
    `other`. A reaction asks `partner`.
    """

    step: int
    agent: int
    state: int
    site: int
    target: int
    partner: int
    value: FieldValue
    other: FieldValue
    distance: float
    receptiveness: float
    threshold: float

    @classmethod
    def _from_c(cls, call: native.pxm_sca_call) -> Self:
        members = {name: getattr(call, name) for name in cls._fields}
        for name in "value", "other":
            members[name] = FieldValue(*(getattr(members[name], f) for f in FieldValue._fields))
        return cls(**members)


Callback = Callable[[Call], float]
State = str | int | None


def _c_callback(function: Callback) -> Any:
    def respond(call: Any, result: Any) -> None:
        result[0] = float(function(Call._from_c(call.contents)))

    return native.pxm_sca_fn(lambda _user, call, result: answer(lambda: respond(call, result)))


class Engine(LatticeModel):
    """The part of an Sca that fields and agent types use: its handle and its callbacks."""

    _KIND = "sca"

    def _adopt(self, pointer: ctypes.c_void_p, guard: Guard | None = None) -> Self:
        self._callbacks: dict[int, tuple[Callback, Any]] = {}
        return super()._adopt(pointer, guard)

    def _call(self, verb: str, *arguments: Any) -> None:
        if self._callbacks and verb in ("add_source", "read_field"):
            long_call(f"pxm_sca_{verb}", self, *arguments)
        else:
            super()._call(verb, *arguments)

    def set_callback(self, number: int, function: Callback) -> None:
        """Attaches callback `number` again, as after load(). They are numbered as first given."""
        if not callable(function):
            raise TypeError(f"the callback is {function!r}; it must be a function")
        with holding([self._guard]):
            wrapped = _c_callback(function)
            self._call("set_callback", number, wrapped, None)
            self._callbacks[number] = function, wrapped
            self._quick_steps = 0

    def _number_of(self, function: Callback | None) -> int:
        if function is None:
            return native.PXM_NONE
        known = (number for number, (given, _) in self._callbacks.items() if given is function)
        in_use = self._get("get_info", native.pxm_sca_info).callback_count
        number = next(known, max(in_use, max(self._callbacks, default=-1) + 1))
        self.set_callback(number, function)
        return number


@dataclasses.dataclass(frozen=True)
class Field:
    """A kind of field, from Sca.add_field()."""

    sca: Engine = dataclasses.field(repr=False)
    number: int

    def add_source(self, site: int, intensity: float, *, payload: int = 0) -> int:
        """Adds a fixed source, and returns its id."""
        source = np.zeros(1, np.uint64)
        self.sca._call("add_source", self.number, site, intensity, payload, source)
        return int(source[0])

    def read(self, sites: ArrayLike | None = None, *, source: int = 0) -> NDArray[np.void]:
        """The "intensity", "source" and "payload" at `sites`, or all over the lattice.

        With `source`, the id of an agent or a fixed source, only that one counts.
        """
        where = None if sites is None else vector("sites", sites, np.int32)
        shape = self.sca.agents.lattice.shape if where is None else where.shape
        values = np.empty(shape, np.dtype(native.pxm_field_value))
        self.sca._call("read_field", self.number, source, where, values.size, values)
        return values

    def set_strengths(self, ids: ArrayLike, strengths: ArrayLike) -> None:
        """Multiplies what these agents emit."""
        who = vector("ids", ids, np.uint64)
        each = spread("strengths", floats("strengths", strengths), len(who))
        self.sca._call("set_strengths", self.number, who, each, len(who))

    def listen(self, ids: ArrayLike, sources: ArrayLike | None, *, in_order: bool = False) -> None:
        """Lets these agents hear only `sources`, or for None all again.

        `sources` is one list for all, or has a row for each agent, padded with 0. With `in_order`
        only the first on a list is heard: a route, which a trigger with attention="drop" advances.
        """
        who = vector("ids", ids, np.uint64)
        if sources is None:
            self.sca._call("listen", self.number, native.PXM_LISTEN_TO_ALL, who, len(who), None, 0)
            return
        given = np.atleast_1d(integers("sources", sources, np.uint64))
        lists = spread("sources", given, len(who), given.shape[-1])
        listening = native.PXM_LISTEN_IN_ORDER if in_order else native.PXM_LISTEN_TO_SET
        self.sca._call("listen", self.number, listening, who, len(who), lists, lists.shape[1])

    def listened(self, agent: int) -> Ids:
        """The sources on an agent's list."""
        sources, count = np.empty(native.PXM_MAX_SCA_LISTENED, np.uint64), np.zeros(1, np.uintp)
        self.sca._call("get_listened", self.number, agent, sources, len(sources), count)
        return sources[: count[0]].copy()


@dataclasses.dataclass(frozen=True)
class AgentType:
    """A type of agent, from Sca.add_type(). In its rules, `state=None` means every state."""

    sca: Engine = dataclasses.field(repr=False)
    number: int
    states: tuple[str, ...]

    def _state(self, state: State) -> int:
        if not isinstance(state, str):
            return native.PXM_ANY if state is None else state
        if state not in self.states:
            raise ArgumentError(f"state {state!r} is unknown; choose from {', '.join(self.states)}")
        return self.states.index(state)

    def _own(self, part: Any, kind: type) -> int:
        if not isinstance(part, kind) or part.sca is not self.sca:  # type: ignore[attr-defined]
            raise ArgumentError(f"{part!r} is not a {kind.__name__} of this engine")
        return int(part.number)  # type: ignore[attr-defined]

    def _add(self, action: str, state: State, field: Field | None, **members: Any) -> None:
        number = None if field is None else self._own(field, Field)
        kind = getattr(native, f"pxm_{action}")
        self.sca._call(
            f"add_{action}",
            record(kind, type=self.number, state=self._state(state), field=number, **members),
        )

    def assign(self, ids: ArrayLike, state: ArrayLike = 0) -> None:
        """Gives these agents this type, and one state or one each, by name or number."""
        who, given = vector("ids", ids, np.uint64), np.asarray(state)
        if given.dtype.kind in "UOT":
            names, which = np.unique(given.astype(str), return_inverse=True)
            given = np.array([self._state(str(name)) for name in names])[which].reshape(given.shape)
        states = spread("state", integers("state", given, np.int32), len(who))
        self.sca._call(
            "set_states", who, np.full(len(who), self.number, np.int32), states, len(who)
        )

    def perceive(
        self,
        field: Field,
        *,
        state: State = None,
        receptiveness: ArrayLike = 1,
        threshold: ArrayLike = 0,
        ceiling: ArrayLike = math.inf,
        ids: ArrayLike | None = None,
    ) -> None:
        """Sets how a field is perceived: by the type, or with `ids` by those agents alone."""
        who = None if ids is None else vector("ids", ids, np.uint64)
        items = np.zeros(1 if who is None else len(who), np.dtype(native.pxm_perception))
        items["size"] = items.itemsize
        for name, values in (
            ("receptiveness", receptiveness),
            ("threshold", threshold),
            ("ceiling", ceiling),
        ):
            items[name] = spread(name, floats(name, values), len(items))
        which = self._state(state), self._own(field, Field)
        if who is None:
            self.sca._call("set_perception", self.number, *which, items)
        else:
            self.sca._call("override_perception", *which, who, items, len(who))

    def emit(
        self, field: Field, intensity: float = 1, *, state: State = None, payload: int | None = None
    ) -> None:
        """Agents in `state` emit the field. The payload is by default the number of their state."""
        self._own(field, Field)
        self._add("emit", state, field, intensity=intensity, payload=payload)

    def trigger(
        self,
        field: Field | None = None,
        *,
        state: State = None,
        next_state: State = None,
        on_absence: bool = False,
        payload: int | None = None,
        low: float = 0,
        high: float = math.inf,
        mood: Mood | str | None = None,
        masked: bool | None = None,
        moving: bool | None = None,
        attention: Attention | str = "keep",
        probability: float = 1,
        condition: Callback | None = None,
    ) -> None:
        """Agents that perceive the field, from `low` to `high`, change state, tuple or attention.

        With `on_absence` it is those that do not. The first trigger that changes something fires.
        """
        self._add(
            "trigger",
            state,
            field,
            next_state=self._state(next_state),
            on_absence=on_absence,
            payload=payload,
            low=low,
            high=high,
            mood=None if mood is None else Mood._of(mood),
            masked=masked,
            moving=moving,
            attention=Attention._of(attention),
            probability=probability,
            callback=self.sca._number_of(condition),
        )

    def transport(
        self,
        field: Field | None = None,
        heading: Heading | str | None = None,
        *,
        state: State = None,
        payload: int | None = None,
        low: float = 0,
        high: float = math.inf,
        detours: bool = False,
        probability: float = 1,
        condition: Callback | None = None,
    ) -> None:
        """Agents head "up" the field, "down", into the "band" from `low` to `high`, or "any".

        With `detours` they take a worse site when others are in the way. `condition` says which
        sites are suitable.
        """
        way = Heading._of(("up" if field else "any") if heading is None else heading)
        self._add(
            "transport",
            state,
            field,
            heading=way,
            payload=payload,
            low=low,
            high=high,
            detours=detours,
            probability=probability,
            callback=self.sca._number_of(condition),
        )

    def react(
        self,
        partner: "AgentType",
        *,
        state: State = None,
        next_state: State = None,
        partner_state: State = None,
        partner_next_state: State = None,
        least_partners: int = 1,
        most_partners: int | None = None,
        probability: float = 1,
        condition: Callback | None = None,
    ) -> None:
        """An agent and neighbours of type `partner` change state together, if enough agree."""
        self._add(
            "reaction",
            state,
            None,
            next_state=self._state(next_state),
            partner_type=self._own(partner, AgentType),
            partner_state=partner._state(partner_state),
            partner_next_state=partner._state(partner_next_state),
            least_partners=least_partners,
            most_partners=least_partners if most_partners is None else most_partners,
            probability=probability,
            callback=self.sca._number_of(condition),
        )
