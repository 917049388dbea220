"""What a report is made from."""

import dataclasses
import functools
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats
from .._plot.summaries import Maps, Trait, traits_of
from ..enums import Sharing
from ..plan import Plan
from ..tracks import Table, Tracks
from .scenery import Ground, Mark, Scenery


@dataclasses.dataclass(frozen=True)
class RunFacts:
    """What is known of simulated tracks, beyond the tracks."""

    summary: Mapping[str, Any]
    scenery: Scenery
    notes: Mapping[str, Any] | None  # of the logbook; a run that version 1.0 pickled has none
    has_default_mix: bool

    def changes_of(self, mark: Mark) -> list[float]:
        """When a door shuts and opens, or a vehicle comes and goes, in turns."""
        return [*(self.notes or {}).get("changes", {}).get(mark.kind, {}).get(mark.name, ())]


def heights_of(tracks: Tracks) -> Floats:
    """A column z without floors is usually people's own height."""
    column = tracks._find_column("z") if tracks.floors else None
    return np.zeros(len(tracks)) if column is None else np.nan_to_num(tracks._column(column)[0])


def floor_numbers(tracks: Tracks, names: list[str | None]) -> NDArray[np.int64]:
    """For each sample, the index of its floor's name."""
    numbers, (values, visited) = np.zeros(len(tracks), np.int64), tracks._floor_values()
    for number, name in enumerate(names):
        if name is not None and name in visited:
            numbers[values == visited[name]] = number
    return numbers


@dataclasses.dataclass(frozen=True, kw_only=True)
class Findings:
    """All that a report shows of an assessment."""

    tracks: Tracks
    personal: Floats  # for each sample, as are the next two
    communication: Floats
    scales: Floats
    spaces: NDArray[np.uint32]  # for each person, an index into `polygons`
    polygons: list[dict[str, Any]]  # the corners of the "personal" and "communication" cells
    sharing: Sharing
    walls: Plan | None  # None if walls take no personal space
    summary: dict[str, Any]
    frames: Table
    maps: list[Maps]  # one for each floor that anybody was on
    contact_seconds: Floats  # for each person
    lines: Mapping[str, tuple[Any, Floats]]  # the floor and the ends of each measuring line
    run: RunFacts | None

    @property
    def planning(self) -> Mapping[str, Any]:
        """The summary of the measures, and of a run also its services and the stuck."""
        return self.summary | dict(self.run.summary if self.run else {})

    @functools.cached_property
    def traits(self) -> dict[str, Trait]:
        return traits_of(self.tracks)

    @functools.cached_property
    def floors(self) -> NDArray[np.int64]:
        """For each sample, the number of its floor in the scenery."""
        known = self.run.scenery.floors if self.run else None
        names = [floor.name for floor in known] if known else [maps.floor for maps in self.maps]
        return floor_numbers(self.tracks, names)

    @functools.cached_property
    def scenery(self) -> Scenery:
        return self.run.scenery if self.run else self._seen_scenery()

    def _seen_scenery(self) -> Scenery:
        """As far as recorded tracks show it: a floor on which heights differ is a flight."""
        floors, heights = self.floors, heights_of(self.tracks)
        own = [heights[floors == number] for number in range(len(self.maps))]
        own = [each if len(each) else np.zeros(1) for each in own]
        is_level = [np.ptp(each) == 0 for each in own]
        if not any(is_level):
            is_level = [True] * len(own)
        is_step = (np.diff(self.tracks.ids) == 0) & (np.diff(floors) != 0)
        steps = np.column_stack([floors[:-1], floors[1:]])[is_step]
        joined = np.unique(np.vstack([steps, steps[:, ::-1]]), axis=0).tolist()
        grounds = [
            Ground(
                maps.floor,
                maps.plan,
                maps.bounds,
                float(own[number].min()),
                bool(is_level[number]),
                tuple(other for first, other in joined if first == number and not is_level[other]),
            )
            for number, maps in enumerate(self.maps)
        ]
        scenery = Scenery(grounds)
        for name, (floor, ends) in self.lines.items():
            number = scenery.floor_number(floor if isinstance(floor, str | None) else f"{floor:g}")
            scenery.marks.append(Mark("line", name, (), (number,), "line", [[ends.tolist()]]))
        return scenery
