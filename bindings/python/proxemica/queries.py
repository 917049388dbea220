"""Questions to a crowd between steps: what happened, who is near, and what it was made of.

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", keep_events=True)
>>> _ = crowd.add([(5, 2), (9, 2)], distance=1)
>>> crowd.step()
>>> crowd.events()["kind"].tolist()
['entered', 'entered']
>>> crowd.neighbours((4, 2), 3)["id"].tolist()
[1]
>>> crowd.cast_rays((1, 2), [(20, 2), (1, 9)])["kind"].tolist()
['walker', 'wall']

No query changes the run.
"""

import contextlib
import ctypes
import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._core import native
from ._core.arrays import Floats, floats, points, spread
from ._core.handle import holding
from ._core.library import from_record, record
from .enums import Activity, EventKind, HitKind
from .errors import StaleIdError
from .obstacles import Obstructed
from .people import Mix
from .routes import Repeat, Stage, _stages_from
from .station import _duration_from
from .tracks import Table


@dataclasses.dataclass(frozen=True, eq=False)
class Outline:
    """Where a place, a door or an obstacle is.

    Attributes:
        points: Its point, ends or corners in metres, shape (n, 2).
        floor: The number of its floor.
        radius: How far a place reaches beyond them; otherwise 0.
    """

    points: Floats
    floor: int
    radius: float = 0


class Queried(Obstructed):
    """The part of a Crowd that answers a host's questions."""

    def _handed_out(
        self, verb: str, dtype: DTypeLike, before: tuple[Any, ...], after: tuple[Any, ...] = ()
    ) -> NDArray[Any]:
        """The array of a call that takes its length in and out, and so is made twice."""
        count = ctypes.c_size_t()
        with holding([self._guard]):
            self._call(verb, *before, None, count, *after)
            values = np.empty(count.value, dtype)
            if count.value:
                self._call(verb, *before, values, count, *after)
        return values

    def events(self) -> Table:
        """Returns a table of what happened in the last step. Each step replaces it.

        Returns:
            kind: The name of an EventKind.
            id, x, y, floor: The walker, and where it was. The floor is given by its name.
            seconds: When it happened.
            place: That of its source, or at which it arrived, was served or left; otherwise 0.
            before, after: The names of its activity or its state round a change. `after` also has
                the activity with which it entered. Otherwise they are empty.

        Raises:
            ArgumentError: The crowd was made without `keep_events`.
        """
        events = self._handed_out("get_events", native.pxm_event, ())
        kinds = events["kind"]
        changes = {
            side: np.where(named, Activity.names(events[side] * named), "").astype(object)
            for side, named in (
                ("before", kinds == EventKind.CHANGED_ACTIVITY),
                ("after", (kinds == EventKind.CHANGED_ACTIVITY) | (kinds == EventKind.ENTERED)),
            )
        }
        rows = np.flatnonzero(kinds == EventKind.CHANGED_STATE)
        states = [kind.states for kind in self.rules.types] if len(rows) else []
        for row in rows:
            changes["before"][row] = states[events["type_before"][row]][events["before"][row]]
            changes["after"][row] = states[events["type_after"][row]][events["after"][row]]
        return {
            "kind": EventKind.names(kinds),
            "id": events["id"],
            "x": events["position"]["x"],
            "y": events["position"]["y"],
            "floor": np.array(self._floor_names)[events["floor"]],
            **{name: events[name] for name in ("seconds", "place")},
            **{side: names.astype(str) for side, names in changes.items()},
        }

    def neighbours(self, point: ArrayLike, distance: float, *, floor: int | str = 0) -> Table:
        """Returns a table with the `id` and `distance` of each walker near a point, nearest first.

        Args:
            point: The point, in metres. Walls do not matter.
            distance: The farthest that a walker's centre may be, up to 1000 m.
            floor: The floor of the point. Default: 0.
        """
        where = self._floor(floor), floats("point", point, 2), distance
        count = ctypes.c_size_t()
        with holding([self._guard]):
            self._call("find_neighbours", *where, None, None, count)
            ids, distances = np.empty(count.value, np.uint64), np.empty(count.value)
            self._call("find_neighbours", *where, ids, distances, count)
        return {"id": ids, "distance": distances}

    def cast_rays(self, starts: ArrayLike, ends: ArrayLike, *, floor: int | str = 0) -> Table:
        """Finds the first wall, shut door, obstacle or body along each of some rays.

        A ray passes out of a body that it starts in, so a robot can cast from its own centre.

        Args:
            starts: One point for all, or one for each, in metres.
            ends: One point, or shape (n, 2). Each is up to 1000 m from its start.
            floor: The floor of the rays. Default: 0.

        Returns:
            kind: The name of a HitKind.
            number: The id of the walker, or the number of the door or obstacle; otherwise 0.
            x, y, distance: Where the ray ends, and how far that is from its start.
            normal_x, normal_y: The direction from what was hit back to the ray's side.
        """
        tips = points("ends", ends)
        rays = np.hstack([spread("starts", points("starts", starts), len(tips), 2), tips])
        hits = np.empty(len(rays), native.pxm_hit)
        self._call("cast_rays", self._floor(floor), rays, len(rays), hits)
        return {
            "kind": HitKind.names(hits["kind"]),
            "number": hits["number"],
            "x": hits["point"]["x"],
            "y": hits["point"]["y"],
            "distance": hits["distance"],
            "normal_x": hits["normal"]["x"],
            "normal_y": hits["normal"]["y"],
        }

    def comfort_costs(
        self, spots: ArrayLike, *, without: int | None = None, floor: int | str = 0
    ) -> Floats:
        """Returns the personal comfort that a stranger would take from the others at each spot.

        A cost is summed over everybody, so 0.3 is three tenths of one person's space. Each call
        costs one pass over the crowd, so ask for many spots at a time.

        Args:
            spots: One point, or shape (n, 2), in metres. Each is taken alone.
            without: The id of a walker to leave out: the one that would go there. Default: nobody.
            floor: The floor of the spots. Default: 0.
        """
        where = points("spots", spots)
        costs = np.empty(len(where))
        self._call("get_comfort_costs", self._floor(floor), where, len(where), without or 0, costs)
        return costs

    def _numbers_of(self, what: str) -> range:
        return range(1, getattr(self._get("get_info", native.pxm_crowd_info), f"{what}_count") + 1)

    @property
    def places(self) -> dict[int, Outline]:
        """Each place by number. Services and vehicles take several numbers, for their parts."""
        found, floor, radius = {}, ctypes.c_uint32(), ctypes.c_double()
        for number in self._numbers_of("place"):
            corners = self._handed_out("get_place", "2f8", (number, floor), (radius,))
            found[number] = Outline(corners, floor.value, radius.value)
        return found

    @property
    def doors(self) -> dict[int, Outline]:
        """Each door that is there, gates too, by number. `doors_open` tells which are open."""
        found, floor = {}, ctypes.c_uint32()
        for number in self._numbers_of("door"):
            with contextlib.suppress(StaleIdError):
                self._call("get_door", number, floor, line := np.empty((2, 2)))
                found[number] = Outline(line, floor.value)
        return found

    @property
    def obstacles(self) -> dict[int, Outline]:
        """Each obstacle that is there, by number."""
        found, floor = {}, ctypes.c_uint32()
        for number in self._handed_out("get_obstacles", np.uint32, ()).tolist():
            corners = self._handed_out("get_obstacle", "2f8", (number, floor))
            found[number] = Outline(corners, floor.value)
        return found

    @property
    def routes(self) -> dict[int, list[Stage | Repeat]]:
        """Each route by number, as the stages that add_route() takes."""
        found = {}
        for number in self._numbers_of("route"):
            legs = self._handed_out("get_route", native.pxm_leg, (number,), (None, 0))
            options = np.empty(len(legs), native.pxm_leg_options)
            self._call(
                "get_route", number, legs, ctypes.c_size_t(len(legs)), options, options.itemsize
            )
            found[number] = _stages_from(legs, options)
        return found

    @property
    def sources(self) -> dict[int, dict[str, Any]]:
        """Each source by number, as the arguments of add_source(). A stopped one has no flow."""
        return {number: self._source(number) for number in self._numbers_of("source")}

    def _source(self, number: int) -> dict[str, Any]:
        source, mix = record(native.pxm_source), record(native.pxm_mix)
        timetable = self._handed_out("get_source", native.pxm_arrival, (number, source, mix))
        plain = "place route flow from_seconds until_seconds distance radius step_free_share spaces"
        drawn = _duration_from(np.frombuffer(source.drawn_start_delay, native.pxm_duration)[0])
        found = {name: getattr(source, name) for name in plain.split()} | {
            "mix": from_record(Mix, mix),
            "timetable": timetable.tolist(),
            "at_random": bool(source.at_random),
            "group_size_weights": tuple(source.group_size_weights),
            "speed": tuple(source.speeds),
            "start_delay": drawn or tuple(source.start_delays),
            "firmness": None if source.firmness < 0 else source.firmness,
        }
        if source.type or source.state:
            kind = self.rules.types[source.type]
            found |= {"type": kind, "state": kind.states[source.state]}
        return found
