"""A planner's figures: counts over lines, areas, Fruin's levels of service, and contacts.

They are the same for recorded tracks and for a running crowd. Two strangers walk side by side:

>>> import proxemica as pxm
>>> tracks = pxm.Tracks([1, 1, 2, 2], [0, 1, 0, 1], [(0, 0), (1, 0), (0, 1), (1, 1)], fps=1)
>>> measures = pxm.Measures(contact_distance=1.5)
>>> measures.add_line("door", [(0.5, -1), (0.5, 2)])
>>> summary = measures.of(tracks).summary
>>> summary["lines"]["door"]["people"], summary["contact_seconds"]
(2, 2.0)

For a crowd, make a Meter of the measures, and give it to Crowd.run().
"""

import dataclasses
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Floats, floats
from ._core.handle import WATCHER, Handle, expect, long_call
from ._core.library import record
from ._core.progress import Progress
from ._io.settings import at
from ._io.shapes import Shape, corners_of
from .enums import FruinScale
from .errors import ArgumentError
from .plan import Plan, PlanLike, _as_plan
from .tracks import Table, Tracks

_LEVELS = "ABCDEF"
_FloorName = str | int | float | None


@dataclasses.dataclass(frozen=True, eq=False)
class Readings:
    """What a Meter has found.

    Attributes:
        summary: The figures, ready for JSON. docs/measures.md explains each.
        people: A table of each person's "id", the "seconds" for which they were seen, and their
            "contact_seconds".
        samples: For tracks, a table of each sample's "is_in_contact", and once a second its "space"
            in square metres and its "level_of_service" from 0 for A to 5 for F; NaN in between.
    """

    summary: dict[str, Any]
    people: Table
    samples: Table | None = None


class Measures:
    """What is to be measured, beyond comfort: named lines and areas, and what counts as contact.

    Args:
        contact_distance: Somebody is in contact while a stranger is within this many metres, from
            0.1 to 10, on the same floor and with no wall between. Default: 1.5.
    """

    def __init__(self, *, contact_distance: float = 1.5) -> None:
        self.contact_distance = contact_distance
        self._lines: dict[str, tuple[_FloorName, Floats]] = {}
        self._areas: dict[str, tuple[_FloorName, Plan, FruinScale]] = {}
        Meter(self).close()

    def add_line(self, name: str, line: Shape, *, floor: _FloorName = None) -> None:
        """Adds a line over which people are counted, or replaces that of the same name.

        Args:
            name: Its name in summaries.
            line: Its two ends: coordinates, WKT or a shapely geometry. Simulated people vanish just
                before their exit, so lay it at least half a metre before that.
            floor: The floor that it lies on. It is needed if there are several.
        """
        ends = floats("line", corners_of(line), 2, 2)
        with Meter() as trial:
            trial._call("add_line", math.nan, ends, None)
        self._lines[name] = floor, ends

    def add_area(
        self,
        name: str,
        area: PlanLike,
        *,
        scale: FruinScale | str = "walkway",
        floor: _FloorName = None,
    ) -> None:
        """Adds an area for density, speed and passing time, or replaces that of the same name.

        Args:
            name: Its name in summaries.
            area: What it covers, in any form that Crowd takes for a plan.
            scale: Which of Fruin's scales holds in it: "walkway" (the default), "stairs" or
                "queue".
            floor: The floor that it lies on. It is needed if there are several.
        """
        self._areas[name] = floor, _as_plan(area), FruinScale._of(scale)

    def of(self, tracks: Tracks, *, progress: Progress = False) -> Readings:
        """Measures tracks, with the walls of their `plan` or `plans`.

        Args:
            tracks: The trajectories, with their groups.
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.
        """
        expect("tracks", tracks, Tracks)
        floors = tracks.floors
        exposures = np.empty(len(tracks), np.dtype(native.pxm_exposure))
        with Meter(self) as meter:
            for value, plan in tracks._plans_by_floor().items():
                meter._call("add_plan", value, plan)
            meter._lay_out(lambda floor: tracks._floor_value(floor) if floors else math.nan)
            long_call(
                "pxm_meter_observe_tracks",
                meter,
                tracks,
                exposures,
                len(exposures),
                WATCHER,
                progress=progress,
            )
            return dataclasses.replace(meter.readings(), samples=_samples(exposures))

    def __repr__(self) -> str:
        return f"<Measures of {len(self._lines)} lines and {len(self._areas)} areas>"


def _samples(exposures: NDArray[Any]) -> Table:
    space = exposures["space"].astype(float)
    return {
        "is_in_contact": exposures["is_in_contact"].astype(bool),
        "space": space,
        "level_of_service": np.where(np.isnan(space), np.nan, exposures["level"]),
    }


def _plain(value: float) -> float | None:
    """Sums of steps carry rounding errors, which would clutter a summary."""
    return None if math.isnan(value) else round(value, 9)


def _fields(reading: Any, *names: str) -> dict[str, Any]:
    return {name: _plain(getattr(reading, name)) for name in names}


def _by_level(values: Any) -> dict[str, float | None]:
    return {level: _plain(float(value)) for level, value in zip(_LEVELS, values, strict=True)}


class Meter(Handle):
    """Takes measures of one crowd while it runs, and keeps no trajectories: `crowd.run(meter=...)`.

    It is no part of the crowd's checkpoint, and cannot be pickled; its readings() can.

    Args:
        measures: What to measure. Later changes to it do not count. Default: Measures().
    """

    _KIND = "meter"

    def __init__(self, measures: Measures | None = None) -> None:
        if not isinstance(measures, Measures | None):
            raise TypeError(f"measures is {measures!r}; it must be a proxemica.Measures")
        self._options = record(
            native.pxm_meter_options, contact_distance=measures and measures.contact_distance
        )
        self._open("pxm_meter_create", None, self._options)
        self._lines = dict(measures._lines if measures else {})
        self._areas = dict(measures._areas if measures else {})
        self._is_laid_out = False

    def _lay_out(self, value_of: Callable[[Any], float]) -> None:
        """Adds the lines and areas, once it is known by which numbers their floors go."""
        if self._is_laid_out:
            return
        floors = {}
        for kind, parts in (("line", self._lines), ("area", self._areas)):
            for name, (floor, *_) in parts.items():
                with at(f"the {kind} {name!r}"):
                    floors[kind, name] = value_of(floor)
        for name, (_, ends) in self._lines.items():
            self._call("add_line", floors["line", name], ends, None)
        for name, (_, area, scale) in self._areas.items():
            self._call("add_area", floors["area", name], area, scale, None)
        self._is_laid_out = True

    def _line(self, number: int) -> dict[str, Any]:
        self._call("get_line", number, reading := record(native.pxm_line_reading))
        return _fields(reading, "people", "rightward", "leftward", "flow", "peak_flow")

    def _area(self, number: int) -> dict[str, Any]:
        self._call("get_area", number, reading := record(native.pxm_area_reading))
        names = (
            "people",
            "square_metres",
            "density",
            "peak_density",
            "speed",
            "passes",
            "passing_seconds",
        )
        return _fields(reading, *names) | {"level_seconds": _by_level(reading.level_seconds)}

    def readings(self) -> Readings:
        """Returns what it has found so far.

        Raises:
            ArgumentError: It has lines or areas, and has not been given to a run yet.
        """
        if not self._is_laid_out and (self._lines or self._areas):
            raise ArgumentError("the meter has measured nothing yet; give it to Crowd.run()")
        info = self._get("get_info", native.pxm_meter_info)
        people = self._filled("get_people", info.people, np.dtype(native.pxm_person_reading))
        levels = np.array([getattr(info, f"{scale}_seconds") for scale in FruinScale])
        summary = {
            "contact_distance": self._options.contact_distance,
            **_fields(info, "contact_seconds", "longest_contact_seconds"),
            **_fields(info, "left_50_seconds", "left_95_seconds", "left_100_seconds"),
            "level_of_service": _by_level(levels.sum(axis=0) / (levels.sum() or np.nan)),
            "level_seconds": {
                str(scale): _by_level(row) for scale, row in zip(FruinScale, levels, strict=True)
            },
            "lines": {name: self._line(number) for number, name in enumerate(self._lines)},
            "areas": {name: self._area(number) for number, name in enumerate(self._areas)},
        }
        return Readings(summary, {name: people[name].copy() for name in people.dtype.names or ()})

    def _describe(self) -> str:
        return f"of {self._get('get_info', native.pxm_meter_info).people} people"


def _contacts_of(readings: Readings, ids: NDArray[Any]) -> Floats:
    """The contact seconds of these people; 0 for any who were never seen."""
    known: Mapping[int, float] = dict(
        zip(
            readings.people["id"].tolist(), readings.people["contact_seconds"].tolist(), strict=True
        )
    )
    return np.array([known.get(person, 0.0) for person in ids.tolist()], float)
