"""The parts of a Situated Cellular Agents model: fields, agent types and their rules.

Here fear spreads along a row of people, to one more in each step:

>>> import proxemica as pxm
>>> agents = pxm.Agents(pxm.Lattice(4))
>>> ids = agents.add([0, 1, 2, 3])
>>> sca = pxm.Sca(agents)
>>> person = sca.add_type("calm", "afraid")
>>> cry = sca.add_field(diffusion="constant", metric="hops", range=1)
>>> person.emit(cry, state="afraid")
>>> person.trigger(cry, state="calm", next_state="afraid")
>>> person.assign(ids[0], "afraid")
>>> sca.step(2)
>>> sca.state_names.tolist()
['afraid', 'afraid', 'afraid', 'calm']
"""

import ctypes
import dataclasses
import math
from collections.abc import Callable
from typing import Any, ClassVar, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Ids, floats, integers, spread, vector
from ._core.handle import Guard, Handle, holding, long_call
from ._core.library import record
from ._core.progress import answer
from .enums import Attention, Heading, Mood
from .errors import ArgumentError


class FieldValue(NamedTuple):
    """The value of a field at one site.

    Attributes:
        intensity: 0 where the field does not reach.
        source: The id of the agent or fixed source that it comes from, or 0. Of several that is the
            strongest, or for a field that composes by "min" the weakest.
        payload: The number that this source sends with the field, such as its state.
    """

    intensity: float
    source: int
    payload: int


class Call(NamedTuple):
    """The question that a callback is asked. Attributes that do not apply to it are 0.

    Attributes:
        step: The number of steps completed so far.
        agent: For compare and for a rule's condition, the id of the agent that is deciding.
        state: The number of that agent's state.
        site: That agent's site.
        target: For a transport, the site that it might move to. For a reaction, the partner's site.
        partner: For a reaction, the id of the neighbour that is asked to take part.
        value: For diffusion, what the source emits. For compose, the sources combined so far. For
            compare, a trigger or a transport, the field at the agent's site.
        other: For compose, the next source's value. For a transport, the field at `target`.
        distance: For diffusion, the distance from the source, by the field's metric.
        receptiveness, threshold: For compare, the agent's; see AgentType.perceive().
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
        return cls(**{name: _member(call, name) for name in cls._fields})


def _member(call: native.pxm_sca_call, name: str) -> Any:
    value = getattr(call, name)
    if isinstance(value, native.pxm_field_value):
        return FieldValue(*(getattr(value, part) for part in FieldValue._fields))
    return (value.x, value.y) if isinstance(value, native.pxm_point) else value


Callback = Callable[[Any], float]
State = str | int | None
Change = float | Literal["own"] | None


def _c_callback(function: Callback, question: Any) -> Any:
    def respond(call: Any, result: Any) -> None:
        result[0] = float(function(question._from_c(call.contents)))

    return native.pxm_sca_fn(lambda _user, call, result: answer(lambda: respond(call, result)))


def _changes(**given: Change) -> dict[str, Any]:
    """C takes negative numbers for "the same" and "its own", so they must not slip through."""
    for name, value in given.items():
        if value is not None and value != "own" and (isinstance(value, str) or not value >= 0):
            raise ArgumentError(f'{name} is {value!r}; it must be "own", or a number from 0')
    return {name: native.PXM_OWN if value == "own" else value for name, value in given.items()}


def _mood(mood: Mood | str | None) -> Mood | None:
    return None if mood is None else Mood._of(mood)


class Engine(Handle):
    """The part of an Sca or of Rules that fields and agent types use: its handle and callbacks."""

    _KIND = "sca"
    _QUESTION: ClassVar[Any] = Call

    def _adopt(self, pointer: ctypes.c_void_p, guard: Guard | None = None) -> Self:
        self._callbacks: dict[int, tuple[Callback, Any]] = {}
        return super()._adopt(pointer, guard)

    def _call(self, verb: str, *arguments: Any) -> None:
        if self._callbacks and verb in ("add_source", "read_field"):
            long_call(f"pxm_sca_{verb}", self, *arguments)
        else:
            super()._call(verb, *arguments)

    def set_callback(self, number: int, function: Callback) -> None:
        """Attaches a callback again after loading or unpickling, which do not keep functions.

        Args:
            number: The functions of a model are numbered from 0, in the order they were first
                given.
            function: The function to use for that number.
        """
        if not callable(function):
            raise TypeError(f"the callback is {function!r}; it must be a function")
        with holding([self._guard]):
            wrapped = _c_callback(function, self._QUESTION)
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
class AnyField:
    """What a Field on a lattice and a CrowdField have in common."""

    sca: Engine = dataclasses.field(repr=False)
    number: int

    def set_strengths(self, ids: ArrayLike, strengths: ArrayLike) -> None:
        """Makes single agents emit this field more or less strongly than their type does.

        Args:
            ids: One agent's id, or several.
            strengths: The factor on the intensity, from 0 to 1000, for all or for each. Every agent
                starts with 1.
        """
        who = vector("ids", ids, np.uint64)
        each = spread("strengths", floats("strengths", strengths), len(who))
        self.sca._call("set_strengths", self.number, who, each, len(who))

    def listen(self, ids: ArrayLike, sources: ArrayLike | None, *, in_order: bool = False) -> None:
        """Sets which sources of this field agents hear. To them, the others do not exist.

        Args:
            ids: One agent's id, or several.
            sources: The ids of agents or fixed sources: one list for all, or a row for each agent,
                padded with 0. None lets them hear every source again, as at the start.
            in_order: True lets them hear only the first on the list. With a trigger that has
                `attention="drop"`, the list is then a route of waypoints. Default: False.

        Raises:
            StaleIdError: An agent or a source does not exist.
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
        """Returns the sources on the list of the agent with this id; none if it hears them all."""
        sources, count = np.empty(native.PXM_MAX_SCA_LISTENED, np.uint64), np.zeros(1, np.uintp)
        self.sca._call("get_listened", self.number, agent, sources, len(sources), count)
        return sources[: count[0]].copy()


@dataclasses.dataclass(frozen=True)
class Field(AnyField):
    """A field of an engine, from Sca.add_field().

    Attributes:
        sca: The Sca that it belongs to.
        number: Its index in `sca.fields`.
    """

    sca: Any = dataclasses.field(repr=False)

    def add_source(self, site: int, intensity: float, *, payload: int = 0) -> int:
        """Adds a fixed source, such as an exit or an exhibit, and returns its id.

        Args:
            site: Where it is. It does not occupy the site.
            intensity: The intensity at that site: above 0, and at most 1e6.
            payload: A whole number from 0 that it sends with the field, for rules to test. Default:
                0.

        Raises:
            BlockedError: The site is a wall.
        """
        source = np.zeros(1, np.uint64)
        self.sca._call("add_source", self.number, site, intensity, payload, source)
        return int(source[0])

    def read(self, sites: ArrayLike | None = None, *, source: int = 0) -> NDArray[np.void]:
        """Returns the field's values, as a structured array with the fields of FieldValue.

        It first brings all fields up to date, so it may cost as much as a step.

        Args:
            sites: The sites to read. Default: all, in the shape of the lattice.
            source: The id of one agent or fixed source, for its part alone. Default: all combined.
        """
        where = None if sites is None else vector("sites", sites, np.int32)
        shape = self.sca.agents.lattice.shape if where is None else where.shape
        values = np.empty(shape, np.dtype(native.pxm_field_value))
        self.sca._call("read_field", self.number, source, where, values.size, values)
        return values


@dataclasses.dataclass(frozen=True)
class AgentType:
    """A type of agent, from Sca.add_type() or Rules.add_type(). Its methods add its rules.

    A state is given by name or by number. An agent tries rules of one kind in the order they were
    added.

    Attributes:
        sca: The Sca or Rules that it belongs to.
        number: Its index in `sca.types`.
        states: The names of its states.
    """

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
        if not isinstance(part, kind) or part.sca._pointer != self.sca._pointer:  # type: ignore[attr-defined]
            raise ArgumentError(
                f"{part!r} is not a {kind.__name__.removeprefix('Any')} of this engine"
            )
        return int(part.number)  # type: ignore[attr-defined]

    def _add(self, action: str, state: State, field: AnyField | None, **members: Any) -> None:
        number = None if field is None else self._own(field, AnyField)
        kind = getattr(native, f"pxm_{action}")
        self.sca._call(
            f"add_{action}",
            record(kind, type=self.number, state=self._state(state), field=number, **members),
        )

    def assign(self, ids: ArrayLike, state: ArrayLike = 0) -> None:
        """Gives agents this type, and a state of it.

        Args:
            ids: One agent's id, or several.
            state: One state for all, or one for each. Default: the first.
        """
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
        field: AnyField,
        *,
        state: State = None,
        receptiveness: ArrayLike = 1,
        threshold: ArrayLike = 0,
        ceiling: ArrayLike = math.inf,
        ids: ArrayLike | None = None,
    ) -> None:
        """Sets how sensitive agents are to a field. Compare says how the values are used.

        Args:
            field: The field.
            state: The state in which this holds. Default: every state.
            receptiveness: The factor on the intensity, from 0 (not perceived) to 1e6. Default: 1.
            threshold: The value that the result is compared with. Default: 0.
            ceiling: The upper limit, for a field that compares by "within". Default: none.
            ids: Agents who get these values in place of their type's. The three values may then be
                arrays, with one for each. Default: they hold for the whole type.
        """
        who = None if ids is None else vector("ids", ids, np.uint64)
        items = np.zeros(1 if who is None else len(who), np.dtype(native.pxm_perception))
        items["size"] = items.itemsize
        for name, values in (
            ("receptiveness", receptiveness),
            ("threshold", threshold),
            ("ceiling", ceiling),
        ):
            items[name] = spread(name, floats(name, values), len(items))
        which = self._state(state), self._own(field, AnyField)
        if who is None:
            self.sca._call("set_perception", self.number, *which, items)
        else:
            self.sca._call("override_perception", *which, who, items, len(who))

    def emit(
        self,
        field: AnyField,
        intensity: float = 1,
        *,
        state: State = None,
        payload: int | None = None,
    ) -> None:
        """Makes agents sources of a field. It replaces an earlier rule for that state and field.

        Args:
            field: The field that they emit.
            intensity: The intensity at the agent's own site, from 0 to 1e6. Default: 1.
            state: The state in which they emit. Default: every state.
            payload: A whole number from 0 that they send with the field, for other rules to test.
                Default: the number of their state.
        """
        self._own(field, AnyField)
        self._add("emit", state, field, intensity=intensity, payload=payload)

    def trigger(
        self,
        field: AnyField | None = None,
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
        after_seconds: float = 0,
        speed: Change = None,
        speed_factor: float | None = None,
        distance: Change = None,
        firmness: Change = None,
        route: Change = None,
    ) -> None:
        """Adds a trigger: an agent that perceives a field changes its state, traits or attention.

        Of an agent's triggers, the first fires whose conditions hold and which changes something.

        Args:
            field: The field that it must perceive. Default: none is needed.
            state: The state that it must be in. Default: any.
            next_state: The state that it changes to. Default: it keeps its state.
            on_absence: True fires when the field is *not* perceived as described. Default: False.
            payload: The payload that the field must carry. Default: any.
            low, high: The least and the greatest intensity that count, before receptiveness is
                applied. Default: any.
            mood, masked, moving: The Traits that it gets. Default: it keeps them.
            attention: What becomes of the perceived source; see Attention. Default: "keep".
            probability: The chance of firing in a step, or in a crowd within a second. From 0 to 1
                (the default).
            condition: A function of a Call that must also return True. Default: none.
            after_seconds: In a crowd: how long it must have been in its state. Default: 0.
            speed, distance, firmness: In a crowd: what it gets, as in Crowd.add(); or "own" for
                what it had before rules changed that. Default: it keeps them.
            speed_factor: In place of `speed`: the factor on its own, from 0.01 to 10.
            route: In a crowd: the route that it starts on; 0 to wait where it is; or "own" to go on
                with the one that it had. Default: it keeps its route.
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
            mood=_mood(mood),
            after_seconds=after_seconds,
            masked=masked,
            moving=moving,
            attention=Attention._of(attention),
            probability=probability,
            **_changes(
                speed=speed,
                speed_factor=speed_factor,
                distance=distance,
                firmness=firmness,
                route=route,
            ),
            callback=self.sca._number_of(condition),
        )

    def transport(
        self,
        field: AnyField | None = None,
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
        """Adds a transport: an agent that perceives a field moves to a free neighbouring site.

        In a crowd it sets the way that a walker goes; the module `rules` says how.

        Args:
            field: The field to perceive and to follow. Default: none, for a random walk.
            heading: "up", "down", "band" or "any"; see Heading. Default: "up" if there is a field.
            state: The state that the agent must be in. Default: any.
            payload: The payload that the field must carry. Default: any.
            low, high: The intensities between which Heading keeps it. Default: 0 and no limit.
            detours: True lets it walk round others, by a site worse than its own if a better one is
                occupied. Default: it moves only to a better site.
            probability: The chance of trying to move in a step, from 0 to 1 (the default). Lower it
                for slower agents.
            condition: A function of a Call that says whether its `target` may be taken.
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
        reach: float | None = None,
        mood: Mood | str | None = None,
        masked: bool | None = None,
        speed: Change = None,
        speed_factor: float | None = None,
        distance: Change = None,
        firmness: Change = None,
        route: Change = None,
        partner_mood: Mood | str | None = None,
        partner_masked: bool | None = None,
        partner_speed: Change = None,
        partner_speed_factor: float | None = None,
        partner_distance: Change = None,
        partner_firmness: Change = None,
        partner_route: Change = None,
    ) -> None:
        """Adds a reaction: an agent and some of its neighbours change state together.

        Args:
            partner: The type of the neighbours.
            state: The state that the agent must be in. Default: any.
            next_state: The state that it changes to. Default: it keeps its state.
            partner_state: The state that a neighbour must be in. Default: any.
            partner_next_state: The state that the neighbours change to. Default: they keep theirs.
            least_partners: The fewest suitable neighbours with which it happens. Default: 1.
            most_partners: The most that take part; if more are suitable, this many are drawn.
                Default: `least_partners`.
            probability: The chance of trying it in a step, or in a crowd within a second. From 0 to
                1 (the default).
            condition: A function of a Call that says whether its `partner` agrees to take part.
            reach: In a crowd: the metres within which neighbours must be, and in sight. From 0.1 to
                100. Default: 1.5.
            mood, masked, speed, speed_factor, distance, firmness, route: As in trigger().
            partner_mood, partner_masked, partner_speed, partner_speed_factor: For the neighbours.
            partner_distance, partner_firmness, partner_route: Likewise.
        """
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
            reach=reach,
            mood=_mood(mood),
            masked=masked,
            partner_mood=_mood(partner_mood),
            partner_masked=partner_masked,
            **_changes(
                speed=speed,
                speed_factor=speed_factor,
                distance=distance,
                firmness=firmness,
                route=route,
                partner_speed=partner_speed,
                partner_speed_factor=partner_speed_factor,
                partner_distance=partner_distance,
                partner_firmness=partner_firmness,
                partner_route=partner_route,
            ),
            probability=probability,
            callback=self.sca._number_of(condition),
        )
