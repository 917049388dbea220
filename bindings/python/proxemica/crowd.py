"""The crowd simulator: people with goals, moods and companions in a floor plan."""

import ctypes
import dataclasses
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Flags, Floats, Ids, dataframe, floats, integers, points, spread, vector
from ._core.handle import WATCHER, ask, call, expect, holding, long_call
from ._core.library import FilePath, host, record, whole
from ._core.progress import Progress
from ._core.stepping import Simulation
from ._io.shapes import Shape, corners_of
from ._plot.plan import draw_people
from .comfort import Comfort
from .enums import Activity, Environment, Preset
from .errors import ArgumentError
from .hall import Hall
from .people import Mix, Traits, Tuples, _mix_record, _trait_columns, _tuples
from .plan import Plan, PlanLike, _as_plan
from .tracks import Table, Tracks

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_WALKER, _STATE, _JOURNEY, _ARRIVAL = (
    np.dtype(getattr(native, f"pxm_{name}"))
    for name in ("walker", "walker_state", "journey", "arrival")
)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Walking:
    """How people walk, and how finely that is worked out. What is None comes from the preset."""

    preset: Preset | str = "measured"
    body_radius: float | None = None
    standing_gap: float | None = None
    time_gap: float | None = None
    path_width: float | None = None
    anticipation: float | None = None
    personal_weight: float | None = None
    communication_weight: float | None = None
    queue_weight: float | None = None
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
        """Every parameter with the value in use."""
        options = self._options()
        names = [name for name in vars(self) if name != "preset"]
        return {"preset": str(Preset._of(self.preset)), **{n: getattr(options, n) for n in names}}


def _walking(walking: Walking | None) -> Walking:
    if not isinstance(walking, Walking | None):
        raise TypeError(f"walking is {walking!r}; it must be a proxemica.Walking")
    return walking or Walking()


class Leg(NamedTuple):
    """Walk to a place, then wait for `wait_seconds` and at least until the time `wait_until`."""

    place: int
    wait_seconds: float = 0
    wait_until: float = 0


@dataclasses.dataclass(frozen=True)
class CrowdTotals:
    """Counts so far, and means that are NaN while there is nothing to average."""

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


def _range(name: str, value: ArrayLike) -> Floats:
    return spread(name, floats(name, value), 2)


class Crowd(Simulation):
    """Walkers in a floor plan. Arrays list them in order of id.

    Mean comforts are sampled every `comfort_steps` steps, and frames for tracks() are recorded
    every `record_steps`; 0 turns either off. `comfort` gives the spaces and the rule to measure by.
    """

    _KIND = "crowd"
    _quick_steps = 0  # any step may have to find routes across the whole plan

    def __init__(
        self,
        plan: PlanLike,
        *,
        seed: int = 0,
        walking: Walking | None = None,
        hall: Hall | None = None,
        environment: Environment | str = "outdoor",
        comfort: Comfort | None = None,
        comfort_steps: int = 5,
        record_steps: int = 0,
        keep_journeys: bool = False,
        memory_limit_bytes: int | None = None,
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
            memory_limit_bytes=memory_limit_bytes,
        )
        self._open("pxm_crowd_create", host(threads), _as_plan(plan), hall, comfort, options)
        self._threads = threads

    @classmethod
    def load(cls, path: FilePath, *, threads: int = 1) -> Self:
        """Goes on from a checkpoint, exactly."""
        return cls._restored("load", (path,), threads)

    @classmethod
    def from_bytes(cls, data: bytes, *, threads: int = 1) -> Self:
        """As load(), from what to_bytes() gave."""
        return cls._from_bytes(data, threads)

    @property
    def plan(self) -> Plan:
        """The floor plan."""
        return Plan._made_by("pxm_crowd_get_plan", self)

    def _numbered(self, verb: str, *arguments: Any) -> int:
        number = ctypes.c_uint32()
        self._call(verb, *arguments, number)
        return number.value

    def add_place(self, shape: Shape, radius: float | None = None) -> int:
        """Adds an exit, a way-point, or a place to wait or appear in, and returns its number.

        `shape` is a point, a line or a polygon: coordinates, WKT or shapely. The place is all
        within `radius` of it, by default 0.5 m for a point and else 0.
        """
        corners = corners_of(shape)
        reach = radius if radius is not None else 0.5 if len(corners) == 1 else 0
        return self._numbered("add_place", corners, len(corners), reach)

    def add_route(self, *stages: int | Leg | Sequence[int | Leg]) -> int:
        """Adds a route through places, after which people leave, and returns its number.

        A stage is a place, a Leg, or a list of these from which each walker takes the quickest.
        """
        legs = []
        for stage in stages:
            is_choice = isinstance(stage, Sequence) and not isinstance(stage, Leg)
            choices: Any = stage if is_choice else [stage]
            if not choices:
                raise ArgumentError("a stage of the route offers no place")
            for number, choice in enumerate(choices):
                leg = choice if isinstance(choice, Leg) else Leg(choice)
                legs.append(record(native.pxm_leg, is_alternative=number > 0, **leg._asdict()))
        return self._numbered("add_route", (native.pxm_leg * len(legs))(*legs), len(legs))

    def add_door(self, line: Shape) -> int:
        """Adds an open door, a line that is a wall while it is closed, and returns its number."""
        return self._numbered("add_door", floats("line", corners_of(line), 2, 2))

    def set_door(self, door: int, is_open: bool, *, seconds: float = 0) -> None:
        """Opens or closes a door at a time, or now if that is past."""
        self._call("set_door", door, is_open, seconds)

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
        start_delay: ArrayLike = 0,
        distance: float = 0,
    ) -> int:
        """Lets people appear in a place, and returns the source's number.

        `count` come at `from_seconds`, others by the `timetable` of (seconds, count), and `flow` a
        second between the two times. The group size weights are for parties of 1 to 6. `speed` and
        `start_delay` are a value or a range; a speed or `distance` of 0 is drawn by who it is.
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
            start_delays=_range("start_delay", start_delay),
            distance=distance,
        )
        arrivals = arrivals[arrivals["count"] > 0]
        return self._numbered("add_source", source, _mix_record(mix), arrivals, len(arrivals))

    def stop_source(self, source: int) -> None:
        """Ends a source now: nobody more enters by it."""
        self._call("stop_source", source)

    @property
    def doors_open(self) -> Flags:
        """Whether each door is open, from door 1."""
        is_open = np.empty(self._get("get_info", native.pxm_crowd_info).door_count, np.bool_)
        self._call("get_doors", is_open, len(is_open))
        return is_open

    @property
    def step_seconds(self) -> float:
        """How long a step is."""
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
        **traits: Unpack[Traits],
    ) -> Ids:
        """Adds walkers, all or none, and returns their ids. Each argument is for all or for each.

        Without a route they wait. A speed or distance of 0 is drawn by who they are.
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
        ids = np.empty(len(where), np.uint64)
        self._call("add", walkers, len(walkers), ids)
        return ids

    def remove(self, ids: ArrayLike) -> None:
        """Removes walkers, all or none."""
        who = vector("ids", ids, np.uint64)
        self._call("remove", who, len(who))

    def redirect(self, ids: ArrayLike, route: int) -> None:
        """Starts walkers on a route, or with 0 on none."""
        who = vector("ids", ids, np.uint64)
        self._call("redirect", who, len(who), route)

    def _give(self, verb: str, ids: ArrayLike, name: str, vectors: ArrayLike) -> None:
        who = vector("ids", ids, np.uint64)
        self._call(verb, who, spread(name, points(name, vectors), len(who), 2), len(who))

    def steer(self, ids: ArrayLike, velocities: ArrayLike) -> None:
        """Takes walkers off their routes, to keep these velocities as far as there is room."""
        self._give("steer", ids, "velocities", velocities)

    def place(self, ids: ArrayLike, positions: ArrayLike) -> None:
        """Puts walkers at new positions, all at once."""
        self._give("place", ids, "positions", positions)

    def change(self, ids: ArrayLike, **traits: Unpack[Traits]) -> None:
        """Changes some traits of walkers, and with them the distance that they want."""
        who = vector("ids", ids, np.uint64)
        with holding([self._guard]):
            states = self._states
            rows = np.searchsorted(states["id"], who).clip(0, len(states) - 1)
            start = states["tuple"][rows] if len(states) else None
            self._call("change", who, _tuples(len(who), traits, start), len(who))

    def run(self, until_seconds: float = math.inf, *, progress: Progress = False) -> CrowdTotals:
        """Steps until everybody has left or until a time. BlockedError says who is stuck where."""
        long_call("pxm_crowd_run", self, until_seconds, WATCHER, progress=progress)
        return self.totals

    @property
    def totals(self) -> CrowdTotals:
        """What has happened so far."""
        info = self._get("get_info", native.pxm_crowd_info)
        _, *rest = (getattr(info, field.name) for field in dataclasses.fields(CrowdTotals))
        return CrowdTotals(bool(info.finished), *rest)

    def __len__(self) -> int:
        return int(ask("pxm_crowd_count", self))

    def _listed(self, verb: str, dtype: Any, *item_shape: int) -> NDArray[Any]:
        with holding([self._guard]):
            values = np.empty((len(self), *item_shape), dtype)
            self._call(verb, values, len(values))
        return values

    @property
    def _states(self) -> NDArray[Any]:
        return self._listed("get_states", _STATE)

    @property
    def ids(self) -> Ids:
        """Everybody's id."""
        return self._states["id"].copy()

    @property
    def positions(self) -> Floats:
        """Shape (n, 2)."""
        return self._listed("get_positions", np.float64, 2)

    @property
    def velocities(self) -> Floats:
        """In the last step, shape (n, 2)."""
        return _pairs(self._states["velocity"])

    @property
    def headings(self) -> Floats:
        """Radians counter-clockwise from x."""
        return self._states["heading"].copy()

    @property
    def tuples(self) -> Tuples:
        """A structured array of everybody's traits."""
        return self._states["tuple"].copy()

    def comfort(self) -> tuple[Floats, Floats]:
        """Everybody's personal and communication comfort now, measured exactly."""
        with holding([self._guard]):
            personal, communication = np.empty((2, len(self)))
            self._call("get_comfort", personal, communication, len(personal))
        return personal, communication

    def states(self) -> Table:
        """All that is known of each walker, as columns for a DataFrame."""
        states = self._states
        velocity = {"vx": states["velocity"]["x"], "vy": states["velocity"]["y"]}
        return _columns(states) | velocity | {"activity": Activity.names(states["activity"])}

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a walker, with both comforts."""
        with holding([self._guard]):
            table, (personal, communication) = self.states(), self.comfort()
        return dataframe(
            table | {"personal_comfort": personal, "communication_comfort": communication}
        )

    def journeys(self) -> Table:
        """Those who have left, as columns for a DataFrame. Needs `keep_journeys`."""
        with holding([self._guard]):
            journeys: NDArray[Any] = np.empty(
                self._get("get_info", native.pxm_crowd_info).journeys, _JOURNEY
            )
            self._call("get_journeys", journeys, len(journeys))
        return _columns(journeys) | {
            "journey_seconds": journeys["left_seconds"] - journeys["entered_seconds"]
        }

    def tracks(self) -> Tracks:
        """The frames recorded before now. Needs `record_steps`."""
        tracks = Tracks._made_by("pxm_crowd_get_tracks", self)
        tracks.plan = self.plan
        return tracks

    def clear_records(self) -> None:
        """Forgets the journeys and frames kept so far."""
        self._call("clear_records")

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the plan, and the walkers coloured by personal comfort."""
        return draw_people(ax, self.plan, self.positions, self.comfort()[0])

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
    """Simulates a recorded run, on its clock and with its ids and groups.

    Each person enters at the time and place of their first sample, or as soon after as there is
    room, and leaves near their last. `plan` is by default that of the tracks.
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
