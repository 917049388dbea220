"""The crowd simulator: people with goals, moods and companions who walk through a floor plan.

A *walker* follows a *route* through one or more *places*, and leaves the crowd at its end.
*Sources* bring in walkers over time, and *doors* open and close. Here ten people cross a corridor:

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", seed=1)
>>> entrance = crowd.add_place((2, 2), radius=2)
>>> far_end = crowd.add_place([(20, 0), (20, 4)])
>>> source = crowd.add_source(entrance, crowd.add_route(far_end), count=10)
>>> crowd.run().left
10

The module `building` adds floors, stairs, lifts and zones, `station` queues, gates and trains, and
`rules` fields that people act on; `obstacles` and `queries` are for a loop of your own. A Scene
sets up a crowd from a file. docs/models.md describes the model.
"""

import ctypes
import dataclasses
import math
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Floats, Ids, dataframe, floats, integers, points, spread, vector
from ._core.handle import WATCHER, ask, call, expect, holding, long_call
from ._core.library import FilePath, from_record, host, record, whole
from ._core.progress import Progress
from ._io.shapes import Shape, corners_of
from ._plot.plan import draw_people
from .comfort import Comfort, _spaces_numbers
from .enums import Activity, Environment, Preset
from .errors import ArgumentError
from .hall import Hall
from .measures import Meter
from .people import Mix, Traits, Tuples, _mix_record, _trait_columns, _tuples
from .plan import Plan, PlanLike, _as_plan
from .queries import Queried
from .routes import Leg as Leg
from .routes import Repeat, Stage, _route_arrays
from .sca_model import AgentType, State
from .station import Duration, Time, _duration
from .tracks import Table, Tracks

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_WALKER, _STATE, _OPTIONS, _JOURNEY, _ARRIVAL = (
    np.dtype(getattr(native, f"pxm_{name}"))
    for name in ("walker", "walker_state", "walker_options", "journey", "arrival")
)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Walking:
    """The parameters of the walking model, and how finely time is divided.

    A parameter that is left as None takes its default, which for most depends on the preset.
    `Walking().resolved()` lists the values. Ranges are checked when a crowd is made.

    Attributes:
        preset: "measured" (the default) is fitted to laboratory experiments. "cautious" has wider
            bodies and longer gaps, so fewer people pass a door each second.
        body_radius: The radius of a body, from 0.05 to 0.4 m.
        standing_gap: The gap between bodies in a single file that stands still, from 0 to 1 m.
        time_gap: The time headway that a walker keeps to the person ahead, from 0.1 to 10 s.
        path_width: How far to the side somebody must be so as not to slow a walker, from 0.1 to 2
            m.
        anticipation: How far ahead a walker predicts the motion of others, from 0.5 to 10 s.
        personal_weight: How much a walker minds losing personal space, compared with losing time:
            at 1, losing all of it is as bad as standing still. From 0 to 10.
        communication_weight: How much a walker minds being too near to or too far from a companion:
            at 1, an error of 1 m is as bad as standing still. From 0 to 10.
        queue_weight: How much a second of queueing counts against a second of walking, when a
            walker chooses between places or ways. From 0, which ignores queues, to 10.
        shortest_way_share: The share of people and groups who ignore queues, and keep to the
            shortest way unless it is blocked. From 0, the default, to 1.
        step_seconds: The duration of one step, from 0.004 to 0.3 s. With short steps people still
            decide only about five times a second, and behave the same. Default: 0.2.
        cell_size: From 0.02 to 0.5 m. It changes no result, and only bounds the area of a floor,
            to 2.7 square kilometres at the default of 0.1.
        give_up_seconds: Crowd.run() fails once nobody has come nearer to a goal for this long. At
            least 1 s. Default: 120.
    """

    preset: Preset | str = "measured"
    body_radius: float | None = None
    standing_gap: float | None = None
    time_gap: float | None = None
    path_width: float | None = None
    anticipation: float | None = None
    personal_weight: float | None = None
    communication_weight: float | None = None
    queue_weight: float | None = None
    shortest_way_share: float | None = None
    step_seconds: float | None = None
    cell_size: float | None = None
    give_up_seconds: float | None = None

    def _options(self, **more: Any) -> native.pxm_crowd_options:
        preset = record(native.pxm_crowd_options)
        call("pxm_crowd_options_preset", preset, Preset._of(self.preset))
        given = {
            name: getattr(preset, name) if value is None else value
            for name, value in vars(self).items()
            if name != "preset"
        }
        return record(native.pxm_crowd_options, **given, **more)

    def resolved(self) -> dict[str, Any]:
        """Returns every parameter by name, with the default filled in where none was given."""
        options = self._options()
        names = [name for name in vars(self) if name != "preset"]
        return {"preset": str(Preset._of(self.preset)), **{n: getattr(options, n) for n in names}}


def _walking(walking: Walking | None) -> Walking:
    if not isinstance(walking, Walking | None):
        raise TypeError(f"walking is {walking!r}; it must be a proxemica.Walking")
    return walking or Walking()


@dataclasses.dataclass(frozen=True)
class CrowdTotals:
    """What has happened in a crowd so far. A mean is NaN while there is nothing to average.

    Attributes:
        finished: Whether nobody is still to enter or to leave. Walkers who have no route, or who
            wait for ever, may remain.
        steps: The number of steps taken.
        seconds: The time on the crowd's clock.
        present: The number of walkers now.
        entered: The number who have ever entered.
        left: The number who reached the end of their route. Removed walkers do not count.
        held_back: The number who are due at a source, but have found no room to enter yet.
        held_back_seconds: The mean time spent held back, over all who have entered, are held
            back, or were when their source was stopped.
        journey_seconds: The mean time from entering to leaving, of those who left.
        delay_seconds: The mean time that they lost, compared with walking the best way alone with
            all doors open. Start delays and the waits of a route do not count.
        personal_comfort: The mean share of personal space kept, from 0 to 1, over all samples.
        communication_comfort: How well companions were placed for talking, from 0 to 1: the mean
            over all samples with a companion present.
    """

    finished: bool
    steps: int
    seconds: float
    present: int
    entered: int
    left: int
    held_back: int
    held_back_seconds: float
    journey_seconds: float
    delay_seconds: float
    personal_comfort: float
    communication_comfort: float


def _pairs(field: NDArray[Any]) -> Floats:
    return np.column_stack([field["x"], field["y"]])


def _each(name: str, vectors: ArrayLike, count: int) -> Floats:
    return spread(name, points(name, vectors), count, 2)


def _range(name: str, value: ArrayLike) -> Floats:
    return spread(name, floats(name, value), 2)


def _firmness(given: ArrayLike | None, count: int) -> Floats:
    if given is None:
        return np.full(count, float(native.PXM_FIRMNESS_BY_MOOD))
    values = spread("firmness", floats("firmness", given), count)
    if (values < 0).any():
        raise ArgumentError(f"firmness is {values.min():g}; it must be from 0 to 1")
    return np.ascontiguousarray(values)


class Crowd(Queried):
    """Walkers in a floor plan. It starts empty, with its clock at 0 s.

    Places, routes, doors and sources are each numbered from 1 as they are added, and may be added
    between steps. Arrays of walkers are copies, in order of id. `len(crowd)` counts those present.

    Args:
        plan: The floor plan: a Plan, WKT, the path of a WKT file, or a shapely geometry.
        floor_name, elevation: The name and the height in metres of that plan, which is floor 0.
            Default: "0" and 0.
        seed: Decides every random draw. A whole number from 0, which is the default.
        walking: The parameters of the walking model. Default: Walking().
        hall: The table from which wanted distances are drawn. Default: Hall.preset("literature").
        environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
        comfort: How comfort is measured, with the Spaces among which walkers choose. Default:
            Comfort().
        comfort_steps: Comfort is sampled once in this many steps, for the means in `totals` and
            journeys(). 0 takes no samples, which is faster. Default: 5.
        record_steps: A frame for tracks() is recorded once in this many steps, at most 3000.
            Default: 0, which records none.
        keep_journeys: Whether to keep a row for journeys() of everybody who leaves. Default: False.
        keep_events: Whether to keep what happened in the last step, for events(). Default: False.
        memory_limit_bytes: The most memory for the routes, walkers and records, or 0 for no
            limit. Default: 8 GiB.
        until_seconds: The time at which run() stops if it is given none. Default: never.
        threads: How many threads share a step, from 1 (the default) to 256. The result is the same
            on any number.

    Raises:
        LimitError: The plan is too large, or needs more memory than the limit.
    """

    _KIND = "crowd"
    _quick_steps = 0  # any step may have to find routes across the whole plan

    def __init__(
        self,
        plan: PlanLike,
        *,
        floor_name: str = "0",
        elevation: float = 0,
        seed: int = 0,
        walking: Walking | None = None,
        hall: Hall | None = None,
        environment: Environment | str = "outdoor",
        comfort: Comfort | None = None,
        comfort_steps: int = 5,
        record_steps: int = 0,
        keep_journeys: bool = False,
        keep_events: bool = False,
        memory_limit_bytes: int | None = None,
        until_seconds: float = math.inf,
        threads: int = 1,
    ) -> None:
        expect("hall", hall, Hall, optional=True)
        expect("comfort", comfort, Comfort, optional=True)
        options = _walking(walking)._options(
            seed=seed,
            environment=Environment._of(environment),
            comfort_steps=comfort_steps,
            record_steps=record_steps,
            keep_journeys=keep_journeys,
            keep_events=keep_events,
            memory_limit_bytes=memory_limit_bytes,
            until_seconds=until_seconds,
        )
        self._open("pxm_crowd_create", host(threads), _as_plan(plan), hall, comfort, options)
        self._call("set_base_floor", floor_name, elevation)
        for number, name in enumerate(comfort._names if comfort else ()):
            self.add_name("spaces", number, name)
        self._threads = threads

    @classmethod
    def load(cls, path: FilePath, *, threads: int = 1) -> Self:
        """Reads a checkpoint, and returns a crowd that continues exactly as the saved one would.

        Args:
            path: A file that save() wrote.
            threads: How many threads share a step, from 1 (the default) to 256. The result is the
                same on any number.

        Raises:
            FileError: The file cannot be read.
            FormatError: It is cut off or altered, or does not hold a crowd.
        """
        return cls._restored("load", (path,), threads)

    @classmethod
    def from_bytes(cls, data: bytes, *, threads: int = 1) -> Self:
        """As load(), but from the `data` that to_bytes() returned."""
        return cls._from_bytes(data, threads)

    @property
    def plan(self) -> Plan:
        """The floor plan that the crowd was made with. `floors` has all of them."""
        return Plan._made_by("pxm_crowd_get_plan", self)

    def add_place(self, shape: Shape, radius: float | None = None, *, floor: int | str = 0) -> int:
        """Adds an exit, a waypoint, a waiting area or an area for a source, and returns its number.

        Args:
            shape: A point, the two ends of a line, or a polygon without holes: as coordinates in
                metres, WKT or a shapely geometry.
            radius: How far the place reaches beyond that shape, from 0 to 100 m. Default: 0.5 for a
                point, and 0 for a line or a polygon.
            floor: The floor that it lies on: any but a lift. Default: 0.

        Raises:
            BlockedError: The place is outside the plan, or has no room for a body.
        """
        corners = corners_of(shape)
        reach = radius if radius is not None else 0.5 if len(corners) == 1 else 0
        return self._numbered("add_place_on", self._floor(floor), corners, len(corners), reach)

    def add_route(self, *stages: Stage | Repeat) -> int:
        """Adds a route, and returns its number. A walker who completes it leaves the crowd.

        Args:
            *stages: In the order they are walked. Each is the number of a place or a Leg; or a list
                of these, of which a walker takes the quickest, queues included; or a dictionary
                with the share of people and groups who take each; or a Repeat.

        Raises:
            BlockedError: The route cannot be walked even with all doors open.
        """
        legs, options = _route_arrays(stages)
        size = ctypes.sizeof(native.pxm_leg_options)
        return self._numbered("add_route_with_options", legs, len(legs), options, size)

    def add_source(
        self,
        place: int,
        route: int = 0,
        *,
        mix: Mix | None = None,
        count: int = 0,
        timetable: ArrayLike = (),
        flow: float = 0,
        from_seconds: float = 0,
        until_seconds: float = math.inf,
        at_random: bool = False,
        group_size_weights: ArrayLike = (1,),
        speed: ArrayLike = 0,
        start_delay: Time = 0,
        distance: float = 0,
        firmness: float | None = None,
        radius: float = 0,
        step_free_share: float = 0,
        type: AgentType | None = None,
        state: State = None,
        spaces: int | str = 0,
    ) -> int:
        """Adds a source of people, and returns its number.

        People become due by `count`, `timetable` and `flow`, which add up. Those who find no room
        are held back, and enter as soon as there is some.

        Args:
            place: The number of the place in which they appear, at random positions; or of a
                vehicle, from which they get off.
            route: The number of their route. Default: 0, with which they wait where they appear.
            mix: The shares from which their traits are drawn. Default: Mix().
            count: How many are due at `from_seconds`. Default: 0.
            timetable: Further batches, as pairs of (time in seconds, number of people).
            flow: People a second, from 0 (the default) to 10000.
            from_seconds: The time at which the flow begins. Default: 0.
            until_seconds: The time at which the flow ends. Default: never.
            at_random: True lets the flow arrive as a Poisson process. Default: at even intervals.
            group_size_weights: The relative numbers of groups of 1, 2 and so on up to 6 people.
                Default: everybody comes alone.
            speed: The desired speed, from 0.01 to 4 m/s, or a (low, high) to draw from uniformly.
                Default: 0, which draws it by age group and gender.
            start_delay: The seconds that each group stands still first (its pre-movement time): a
                number, a (low, high) to draw from uniformly, or a Duration. Default: 0.
            distance: The distance wanted from strangers, up to 10 m; less than 0.3 counts as 0.3.
                Default: 0, which draws it from the Hall table.
            firmness, radius, spaces: As in add().
            step_free_share: The share of people and groups who take no stairs or escalators.
                Default: 0.
            type, state: Their agent type from `rules`, and a state of it. Default: the first.

        Raises:
            BlockedError: The route cannot be walked from the place even with all doors open.
        """
        times = points("timetable", timetable)
        arrivals = np.zeros(len(times) + 1, _ARRIVAL)
        arrivals["seconds"] = *times[:, 0], floats("from_seconds", from_seconds)
        arrivals["count"][:-1] = integers("the counts of the timetable", times[:, 1], np.uint64)
        arrivals["count"][-1] = whole("count", count)
        sizes = floats("group_size_weights", group_size_weights, None)
        source = record(
            native.pxm_source,
            place=place,
            route=route,
            at_random=at_random,
            flow=flow,
            from_seconds=from_seconds,
            until_seconds=until_seconds,
            group_size_weights=np.pad(sizes, (0, max(0, 6 - len(sizes)))),
            speeds=_range("speed", speed),
            start_delays=None
            if isinstance(start_delay, Duration)
            else _range("start_delay", start_delay),
            drawn_start_delay=_duration("start_delay", start_delay)
            if isinstance(start_delay, Duration)
            else None,
            distance=distance,
            firmness=_firmness(firmness, 1)[0],
            radius=radius,
            step_free_share=step_free_share,
            spaces=self._spaces(spaces, 1)[0],
            **self._role(type, state),
        )
        arrivals = arrivals[arrivals["count"] > 0]
        return self._numbered("add_source", source, _mix_record(mix), arrivals, len(arrivals))

    def _spaces(self, given: ArrayLike, count: int) -> NDArray[np.uint32]:
        return _spaces_numbers(given, count, lambda name: self.find("spaces", name))

    def _role(self, kind: AgentType | None, state: State) -> dict[str, int]:
        if kind is None and state is None:
            return {}
        if not self._has_rules:
            raise ArgumentError("a type or a state needs rules; see Rules.add_type()")
        first = self.rules.types[0]
        number = first._own(kind := kind or first, AgentType)
        return {"type": number, "state": 0 if state is None else kind._state(state)}

    def stop_source(self, source: int) -> None:
        """Stops the source with this number for good. Not even those it holds back will enter."""
        self._call("stop_source", source)

    @property
    def step_seconds(self) -> float:
        """The duration of one step, in seconds."""
        return float(self._get("get_options", native.pxm_crowd_options).step_seconds)

    def add(
        self,
        positions: ArrayLike,
        route: ArrayLike = 0,
        *,
        speed: ArrayLike = 0,
        distance: ArrayLike = 0,
        start_delay: ArrayLike = 0,
        group: ArrayLike = 0,
        firmness: ArrayLike | None = None,
        radius: ArrayLike = 0,
        floor: ArrayLike = 0,
        step_free: ArrayLike = False,
        spaces: ArrayLike = 0,
        **traits: Unpack[Traits],
    ) -> Ids:
        """Adds walkers, and returns their ids. If one cannot be added, none is.

        Each argument after `positions` is one value for all, or has one for each walker.

        Args:
            positions: One point, or shape (n, 2), in metres.
            route: The number of a route. Default: 0, with which they wait where they are.
            speed: The desired speed, from 0.01 to 4 m/s. Default: 0, which draws it by age group
                and gender.
            distance: The distance wanted from strangers, up to 10 m; less than 0.3 counts as 0.3.
                Default: 0, which draws it from the Hall table.
            start_delay: The seconds of standing still first (pre-movement time). Default: 0.
            group: Walkers with the same number above 0 are companions. Default: 0, alone.
            firmness: How firmly they keep their distance, from 0 to 1. At 0 they give way under
                pressure; at 1 it is a rule, and they wait rather than close up, though they
                still get past others where it is narrow. Default: 0 for the calm, and 0.5 for the
                scared.
            radius: The radius of a rigid body of their own, such as a wheelchair, from 0.05 to 1 m.
                It takes only ways that are wide enough. Default: 0, for an ordinary person.
            floor: The name or number of the floor that they start on. Default: 0.
            step_free: True bars them from stairs and escalators. Default: False.
            spaces: The name or the index of their Spaces in the crowd's Comfort. They keep more
                room where their personal space reaches farther. Default: 0, the first.
            **traits: Who they are; see Traits.

        Raises:
            BlockedError: A position is in a wall or in somebody else, or the route cannot be walked
                from it even with all doors open.
        """
        where = points("positions", positions)
        walkers = np.zeros(len(where), _WALKER)
        walkers["position"]["x"], walkers["position"]["y"] = where.T
        walkers["tuple"] = _tuples(len(where), traits)
        for name, values in {
            "speed": speed,
            "distance": distance,
            "start_delay": start_delay,
        }.items():
            walkers[name] = spread(name, floats(name, values), len(where))
        for name, values in {"route": route, "group": group}.items():
            walkers[name] = spread(name, integers(name, values, _WALKER[name]), len(where))
        options = np.repeat(
            np.frombuffer(bytes(record(native.pxm_walker_options)), _OPTIONS), len(where)
        )
        options["firmness"] = _firmness(firmness, len(where))
        options["radius"] = spread("radius", floats("radius", radius), len(where))
        options["spaces"] = self._spaces(spaces, len(where))
        options["floor"] = self._floor_numbers(floor, len(where))
        options["is_step_free"] = spread(
            "step_free", integers("step_free", step_free, np.uint32), len(where)
        )
        ids = np.empty(len(where), np.uint64)
        self._call("add_with_options", walkers, len(walkers), options, _OPTIONS.itemsize, ids)
        return ids

    def remove(self, ids: ArrayLike) -> None:
        """Removes the walkers with these ids. They do not count as having left, or as journeys.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        self._call("remove", who, len(who))

    def redirect(self, ids: ArrayLike, route: int) -> None:
        """Starts walkers on a route. This ends any waiting, start delay or steering.

        Args:
            ids: One walker's id, or several.
            route: The number of the route, or 0 to make them wait where they are.

        Raises:
            StaleIdError: An id names nobody who is present.
            BlockedError: One of them cannot walk the route even with all doors open.
        """
        who = vector("ids", ids, np.uint64)
        self._call("redirect", who, len(who), route)

    def steer(self, ids: ArrayLike, velocities: ArrayLike) -> None:
        """Takes walkers off their routes, and sets their velocities.

        They keep these velocities as far as walls and bodies allow, until steered again or
        redirected. The others foresee where they are going, and keep their `distance` from them,
        unless they stand in a line or are held up for some seconds.

        Args:
            ids: One walker's id, or several.
            velocities: One (vx, vy) for all, or one for each, at a speed from 0 to 4 m/s.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        self._call("steer", who, _each("velocities", velocities, len(who)), len(who))

    def place(
        self, ids: ArrayLike, positions: ArrayLike, *, floor: ArrayLike | None = None
    ) -> None:
        """Moves walkers straight to new positions, all at once, so they may swap. Routes stay.

        Args:
            ids: One walker's id, or several.
            positions: A point for each, in metres.
            floor: The name or number of a floor, for all or for each. Default: they stay on theirs.

        Raises:
            StaleIdError: An id names nobody who is present.
            BlockedError: For the same reasons as in add().
        """
        who = vector("ids", ids, np.uint64)
        floors = None if floor is None else self._floor_numbers(floor, len(who))
        self._call("place_on", who, floors, _each("positions", positions, len(who)), len(who))

    def change(self, ids: ArrayLike, **traits: Unpack[Traits]) -> None:
        """Changes some traits of walkers, for example to make them scared.

        A distance that was drawn from the Hall table changes to suit the new traits, and the
        firmness follows the mood. What was given stays, and so does the desired speed.

        Args:
            ids: One walker's id, or several.
            **traits: The traits to change; see Traits. The others stay as they are.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        with holding([self._guard]):
            states = self._states
            rows = np.searchsorted(states["id"], who).clip(0, len(states) - 1)
            start = states["tuple"][rows] if len(states) else None
            self._call("change", who, _tuples(len(who), traits, start), len(who))

    def set_firmness(self, ids: ArrayLike, firmness: ArrayLike | None) -> None:
        """Sets how firmly walkers keep their distance, as when a rule is announced.

        Args:
            ids: One walker's id, or several.
            firmness: From 0 to 1, for all or for each; see add(). None lets it follow the mood.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        self._call("set_firmness", who, _firmness(firmness, len(who)), len(who))

    def _set(self, name: str, ids: ArrayLike, values: ArrayLike) -> None:
        who = vector("ids", ids, np.uint64)
        self._call(f"set_{name}", who, spread(name, floats(name, values), len(who)), len(who))

    def set_speed(self, ids: ArrayLike, speed: ArrayLike) -> None:
        """Sets walkers' desired speeds.

        Args:
            ids: One walker's id, or several.
            speed: From 0.01 to 4 m/s, for all or for each. 0 draws it.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        self._set("speed", ids, speed)

    def set_distance(self, ids: ArrayLike, distance: ArrayLike) -> None:
        """Sets the distances that walkers want from strangers.

        Args:
            ids: One walker's id, or several.
            distance: Up to 10 m, for all or for each. 0 draws it.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        self._set("distance", ids, distance)

    def set_radius(self, ids: ArrayLike, radius: ArrayLike) -> None:
        """Sets the sizes of walkers' bodies.

        Args:
            ids: One walker's id, or several.
            radius: From 0.05 to 1 m, for all or for each. 0 is an ordinary person.

        Raises:
            StaleIdError: An id names nobody who is present.
            BlockedError: Such a body could not be added there.
        """
        self._set("radius", ids, radius)

    def run(
        self,
        until_seconds: float = math.inf,
        *,
        meter: Meter | None = None,
        progress: Progress = False,
    ) -> CrowdTotals:
        """Steps until the crowd is finished or a time is reached, and returns the totals.

        Args:
            until_seconds: The time to reach; the last step may end just past it. Default: the
                crowd's own `until_seconds`, or else until all who have somewhere to go have left,
                which needs every source's flow to end.
            meter: Measures the crowd in each step. Give the same one to later runs to go on.
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.

        Raises:
            BlockedError: Nobody has come nearer to a goal for Walking.give_up_seconds. The message
                says who is stuck where.
        """
        expect("meter", meter, Meter, optional=True)
        if meter:
            meter._lay_out(self._measured_floor)
        long_call(
            "pxm_crowd_run_with_meter", self, until_seconds, meter, WATCHER, progress=progress
        )
        return self.totals

    def _measured_floor(self, floor: int | str | None) -> float:
        names = self._floor_names
        if floor is None and len(names) > 1 and sum(not each.kind for each in self.floors) > 1:
            raise ArgumentError(f"it needs a floor; there are: {', '.join(names)}")
        number = self._floor(floor or 0)
        return whole("floor", number, 0, len(names) - 1)

    @property
    def totals(self) -> CrowdTotals:
        """The counts and means of what has happened so far."""
        return from_record(CrowdTotals, self._get("get_info", native.pxm_crowd_info))

    def __len__(self) -> int:
        return int(ask("pxm_crowd_count", self))

    def _listed(self, verb: str, dtype: Any, *item_shape: int) -> NDArray[Any]:
        with holding([self._guard]):
            return self._filled(verb, (len(self), *item_shape), dtype)

    @property
    def _states(self) -> NDArray[Any]:
        return self._listed("get_states", _STATE)

    @property
    def ids(self) -> Ids:
        """Each walker's id. Ids run from 1 in order of entering, and are never used again."""
        return self._states["id"].copy()

    @property
    def positions(self) -> Floats:
        """Each walker's position in metres, shape (n, 2)."""
        return self._listed("get_positions", np.float64, 2)

    @property
    def velocities(self) -> Floats:
        """Each walker's velocity in the last step, in m/s, shape (n, 2)."""
        return _pairs(self._states["velocity"])

    @property
    def headings(self) -> Floats:
        """The direction that each walker faces, in radians counter-clockwise from the x axis."""
        return self._states["heading"].copy()

    @property
    def tuples(self) -> Tuples:
        """Each walker's traits, as a structured array: `crowd.tuples["masked"]`."""
        return self._states["tuple"].copy()

    def comfort(self) -> tuple[Floats, Floats]:
        """Measures each walker's comfort now. It does not affect the run or its means.

        Returns:
            Two arrays of values from 0 to 1: personal comfort, and communication comfort. The
                second is NaN for a walker with no companion present.
        """
        with holding([self._guard]):
            personal, communication = np.empty((2, len(self)))
            self._call("get_comfort", personal, communication, len(personal))
        return personal, communication

    def states(self) -> Table:
        """Returns a table with a row for each walker, as a dictionary of arrays.

        Returns:
            id, x, y, vx, vy, heading: As in the properties of the crowd.
            speed, distance: The desired speed in m/s, and the metres wanted from strangers now.
            floor, z: The name of its floor, and its height. Only if there are several floors.
            firmness, radius, step_free: As in add(), with the values in force in place of the
                defaults.
            spaces: The index of its Spaces.
            journey_seconds, delay_seconds: The time since entering, and how much of it was lost.
            group: Above 0 if given to add(), below 0 if a source made it, 0 for a lone walker.
            route, place, source: The numbers of its route, present goal and source; 0 for none.
            activity: The name of an Activity.
            type, state: The names of its agent type and state. Only if the crowd has rules.
            gender, age_group, mood, masked: Its traits, and also the levels if anybody has them.
        """
        with holding([self._guard]):
            states = self._states
            options = np.empty(len(states), _OPTIONS)
            self._call("get_walker_options", options, _OPTIONS.itemsize, len(options))
            names, heights = self._floor_names, np.empty(len(states))
            self._call("get_walker_floors", None, heights, len(heights))
            roles = self.rules._columns() if self._has_rules else {}
        floors = (
            {"floor": np.array(names)[options["floor"]], "z": heights} if len(names) > 1 else {}
        )
        return (
            _columns(states)
            | floors
            | roles
            | {
                "vx": states["velocity"]["x"],
                "vy": states["velocity"]["y"],
                "activity": Activity.names(states["activity"]),
                "firmness": options["firmness"],
                "radius": options["radius"],
                "spaces": options["spaces"],
                "step_free": options["is_step_free"].astype(bool),
            }
        )

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns states() as a DataFrame, with `personal_comfort` and `communication_comfort`."""
        with holding([self._guard]):
            table, (personal, communication) = self.states(), self.comfort()
        return dataframe(
            table | {"personal_comfort": personal, "communication_comfort": communication}
        )

    def journeys(self) -> Table:
        """Returns a table with a row for each walker who has left, as a dictionary of arrays.

        Returns:
            id, group, source and the traits: As in states().
            x, y, place: Where it left, and the number of that place.
            entered_seconds, left_seconds, journey_seconds: When it came and went, and how long it
                took.
            delay_seconds: The time lost against walking the best way alone, all doors open.
            personal_comfort, communication_comfort: Its means, or NaN if it was never sampled.

        Raises:
            ArgumentError: The crowd was made without `keep_journeys`.
        """
        with holding([self._guard]):
            count = self._get("get_info", native.pxm_crowd_info).journeys
            journeys = self._filled("get_journeys", count, _JOURNEY)
        return _columns(journeys) | {
            "journey_seconds": journeys["left_seconds"] - journeys["entered_seconds"]
        }

    def tracks(self) -> Tracks:
        """Returns the frames recorded so far, with the floor plan, the groups and the traits.

        With several floors, they have the columns "floor" and "z", and `plans` in place of `plan`.
        With rules, they have "type" and "state", and with several Spaces, "spaces".
        Frame 0 is at time 0. A frame is recorded at the start of a step, so the present moment is
        not among them yet.

        Raises:
            ArgumentError: The crowd was made without `record_steps`.
        """
        tracks = Tracks._made_by("pxm_crowd_get_tracks", self)
        if len(floors := self.floors) > 1:
            tracks.plans = {floor.name: floor.plan for floor in floors}
        else:
            tracks.plan = self.plan
        return tracks

    def clear_records(self) -> None:
        """Forgets the journeys and frames kept so far, so that a long run does not fill memory."""
        self._call("clear_records")

    def plot(self, ax: "Axes | None" = None, *, floor: int | str = 0) -> "Axes":
        """Draws a floor and its walkers, coloured by personal comfort, and returns the axes.

        Args:
            ax: The matplotlib axes to draw on. Default: those of a new figure.
            floor: The floor to draw. Default: 0.
        """
        number = self._floor(floor)
        with holding([self._guard]):
            plan = Plan._made_by("pxm_crowd_get_floor", self, number, None)
            floors = np.empty(len(self), np.uint32)
            self._call("get_walker_floors", floors, None, len(floors))
            positions, comfort = self.positions, self.comfort()[0]
        return draw_people(ax, plan, positions[floors == number], comfort[floors == number])

    def _describe(self) -> str:
        totals = self.totals
        return f"of {totals.present} walkers at {totals.seconds:g} s"


def _columns(records: NDArray[Any]) -> Table:
    plain = {n: records[n].copy() for n in records.dtype.names or () if not records[n].dtype.names}
    x, y = _pairs(records["position"]).T
    return {"id": plain.pop("id"), "x": x, "y": y, **plain, **_trait_columns(records["tuple"])}


def replay(
    tracks: Tracks,
    plan: PlanLike | None = None,
    *,
    seed: int = 0,
    walking: Walking | None = None,
    threads: int = 1,
    progress: Progress = False,
) -> Tracks:
    """Simulates a recorded run, so that the model can be compared with the recording.

    Each person enters at the time and place of their first sample, or as soon after as there is
    room, takes the shortest way, and leaves near their last sample.

    Args:
        tracks: The recording.
        plan: Its floor plan, in any form that Crowd takes. Default: `tracks.plan`.
        seed: Decides every random draw. A whole number from 0, which is the default.
        walking: The parameters of the walking model. Default: Walking().
        threads: How many threads share a step, from 1 (the default) to 256. The result is the same
            on any number.
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.

    Returns:
        The simulated tracks, with the recording's ids, groups and clock.

    Raises:
        ArgumentError: There is no floor plan, or the tracks are on several floors.
    """
    expect("tracks", tracks, Tracks)
    floor = tracks.plan if plan is None else _as_plan(plan)
    if floor is None:
        raise ArgumentError("the tracks have no floor plan; give one")
    options = _walking(walking)._options(seed=seed)
    simulated = Tracks.__new__(Tracks)._open_slowly(
        "pxm_crowd_replay", host(threads), floor, tracks, options, progress=progress
    )
    simulated.plan = floor
    return simulated._finish(None)
