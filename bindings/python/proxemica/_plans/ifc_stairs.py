"""Joins the storeys of an IFC model by its stairs and ramps."""

import itertools

import numpy as np
import shapely

from .flights import Run, ramp_runs, stair_runs, stand_ins, treads_of
from .ifc_elements import Element
from .layout import Flight, Layout, Mark, Storey, fresh
from .request import Backdrop
from .shapes import Shape, areal, grown, segments_of, swept, union
from .solids import HEADROOM, STEP, footprint

# Rooms, slabs, doors and the ends of flights belong to a storey this near in height.
SAME_LEVEL = 0.5
# The ground is extended to the end of a flight by at most this many metres.
_APRON = 0.6


def _floor_at(layout: Layout, height: float, line: Shape) -> str | None:
    near = {
        name: abs(storey.elevation - height)
        for name, storey in layout.storeys.items()
        if abs(storey.elevation - height) < SAME_LEVEL and storey.ground.distance(line) < _APRON
    }
    return min(near, key=near.__getitem__, default=None)


def _add_landings(layout: Layout, runs: list[Run], surfaces: list[tuple[float, Shape]]) -> None:
    """A floor for each level surface between two flights, unless a storey is there."""
    for height, shape in surfaces:
        ends = [
            shapely.LineString(line)
            for run in runs
            for own, line in zip(run.heights, run.lines, strict=True)
            if abs(own - height) < SAME_LEVEL and shape.distance(shapely.LineString(line)) < _APRON
        ]
        if len(ends) < 2 or any(_floor_at(layout, height, end) for end in ends):
            continue
        for storey in layout.storeys.values():
            if 0 < height - storey.elevation < HEADROOM + STEP:
                storey.ground = areal(storey.ground - shape)
        landing = fresh("landing", layout.storeys)
        layout.storeys[landing] = Storey(
            shape, height, Backdrop(segments_of(shape)), is_landing=True
        )


def _add_flight(layout: Layout, table: str, run: Run) -> bool:
    """False if an end has no floor."""
    lines = [shapely.LineString(line) for line in run.lines]
    floors = [_floor_at(layout, *end) for end in zip(run.heights, lines, strict=True)]
    if floors[0] is None or floors[1] is None:
        return False
    if floors[0] == floors[1]:
        return True
    ends = Mark(floors[0], lines[0]), Mark(floors[1], lines[1])
    for end, outward in zip(ends, (-run.direction, run.direction), strict=True):
        storey = layout.storeys[end.floor]
        # Half as far again, since the floor's edge may run at an angle.
        gap = shapely.distance(storey.ground, shapely.points(end.shape.coords)).max()
        apron = swept(end.shape, -0.05 * outward, (1.5 * min(gap, _APRON) + 0.02) * outward)
        storey.ground = union([storey.ground, apron])
    name = fresh(
        f"{table.removesuffix('s') if table == 'ramps' else table} {len(layout.flights) + 1}",
        layout.storeys,
    )
    layout.flights[name] = Flight(table, *ends)
    return True


def _has_room(layout: Layout, run: Run) -> bool:
    """Whether it is clear of walls and doors, with ground before both its ends."""
    foot, head = (shapely.LineString(line) for line in run.lines)
    lower, upper = (_floor_at(layout, *end) for end in zip(run.heights, (foot, head), strict=True))
    if lower is None or upper is None or lower == upper:
        return False
    below = swept(foot, -1.5 * _APRON * run.direction, run.lines[1, 0] - run.lines[0, 0])
    above = swept(head, 0.3 * run.direction, (0.3 + _APRON) * run.direction)
    doors = (door.shape for door in layout.doors.values() if door.floor in (lower, upper))
    return bool(
        layout.storeys[lower].ground.contains(grown(below, -0.1))
        and (layout.storeys[upper].ground & above).area > 0.6 * above.area
        and not any(door.dwithin(foot.union(head).convex_hull, _APRON) for door in doors)
    )


def add_flights(layout: Layout, elements: list[Element]) -> None:
    own = sorted((e for e in elements if e.role in ("stairs", "ramps")), key=lambda e: e.whole)
    found, surfaces = [], []
    for _, group in itertools.groupby(own, lambda element: element.whole):
        first, *rest = group
        triangles = np.concatenate([part.triangles for part in (first, *rest)])
        treads = treads_of(triangles)
        runs = ramp_runs(triangles) if first.role == "ramps" else stair_runs(treads)
        if not runs:
            runs = [run for run in stand_ins(treads) if _has_room(layout, run)][:1]
            fate = "a straight one stands in for it" if runs else "it is left out"
            layout.warnings.append(f"{first.name!r} has no straight flights, so {fate}")
        found += [(first, run) for run in runs or []]
        surfaces += [(tread.height, tread.shape) for tread in treads if tread.is_landing]
    slabs = (element for element in elements if element.role == "slab")
    surfaces += [(slab.top, footprint(slab.triangles)) for slab in slabs]
    _add_landings(layout, [run for _, run in found], surfaces)
    for element, run in found:
        if not _add_flight(layout, element.role, run):
            layout.warnings.append(
                f"a flight of {element.name!r} is left out, as an end has no floor"
            )
