"""Building models in IFC: storeys with their rooms, walls and doors, and their stairs."""

import itertools
from pathlib import Path

import numpy as np
import shapely

from .._core.arrays import Floats
from .._io.settings import unknown
from ..errors import FormatError
from .flights import Run, ramp_runs, stair_runs, stand_ins, treads_of
from .ifc_elements import Element, read_elements
from .layout import ONLY_FLOOR, Flight, Layout, Mark, Storey, fresh
from .request import Backdrop
from .shapes import (
    NOTHING,
    Shape,
    areal,
    filled,
    grown,
    rectangle_of,
    segments_of,
    snapped,
    union,
    unit,
    without_gaps,
)
from .solids import HEADROOM, STEP, as_walls, between, footprint, section
from .walls import inside_of

# In metres: rooms this near each other are joined wherever no wall is between them.
_THICKEST_WALL = 0.6
# Rooms, slabs, doors and the ends of flights belong to a storey this near in height.
_SAME_LEVEL = 0.5
# The ground is extended to the end of a flight by at most this many metres.
_APRON = 0.6


def _blocked_by(element: Element, elevation: float) -> Shape:
    """What it covers between knee and head."""
    triangles, low, high = element.triangles, elevation + STEP, elevation + HEADROOM
    if element.top < low or element.bottom > high:
        return NOTHING
    pieces = between(triangles, triangles[..., 2], low, high)
    return (
        filled(as_walls(pieces)) if element.role == "screen" else _solid(element, pieces, low, high)
    )


def _solid(element: Element, pieces: Shape, low: float, high: float) -> Shape:
    """Its sections, without the thickness that loose faces need."""
    heights = np.linspace(max(low, element.bottom + 0.01), min(high, element.top - 0.01), 3)
    cuts = (snapped(section(element.triangles, height), 1e-4) for height in heights)
    solid = union(shapely.build_area(shapely.union_all(lines)) for lines in cuts)
    return solid if not solid.is_empty else as_walls(pieces)


def _doorway(door: Element) -> tuple[Shape, Floats, float]:
    """The line across it, the direction through it, and its depth."""
    middle, long, short = rectangle_of(
        shapely.MultiPoint(door.triangles[..., :2].reshape(-1, 2)).convex_hull
    )
    # An opening may be cut deeper than it is wide.
    width = door.slimness * (door.top - door.bottom)
    if width and abs(2 * np.hypot(*short) - width) < abs(2 * np.hypot(*long) - width):
        long, short = short, long
    through = unit(np.array([-long[1], long[0]]))
    return shapely.LineString([middle - long, middle + long]), through, 2 * np.hypot(*short)


def _swept(line: Shape, start: Floats, end: Floats) -> Shape:
    points = shapely.get_coordinates(line)
    return shapely.MultiPoint([*(points + start), *(points + end)]).convex_hull


def _add_storey(layout: Layout, name: str, elevation: float, elements: list[Element]) -> list[Mark]:
    """Returns its doors that lead out of its rooms."""

    def here(role: str) -> list[Element]:
        own = (element for element in elements if element.role == role)
        return [
            e for e in own if abs((e.top if role == "slab" else e.bottom) - elevation) < _SAME_LEVEL
        ]

    blocks = [(e.role, _blocked_by(e, elevation)) for e in elements if e.role in ("wall", "screen")]
    walls = without_gaps(union(shape for _, shape in blocks), layout.options.tolerance)
    rooms = [(room.name, footprint(room.triangles)) for room in here("room")]
    doors = [(door, *_doorway(door)) for door in here("door")]
    floor = union(shape for _, shape in rooms)
    room_area = round(floor.area, 1) if rooms else None
    slabs = without_gaps(union(footprint(slab.triangles) for slab in here("slab")), 0.3)
    if rooms and layout.storeys:
        # Upstairs, a room may reach over a void. One that mostly lacks a slab was modelled without.
        floor = union(
            room & slabs if (room & slabs).area > 0.3 * room.area else room for _, room in rooms
        )
    if not rooms:
        floor = slabs
        shut = union([walls, *(grown(line, 0.05) for _, line, _, _ in doors)])
        enclosed = areal(floor & inside_of(shut, [0.1, 1]))
        floor = enclosed if (enclosed - walls).area > 0.3 * floor.area else floor
    if floor.is_empty:
        return []
    floor = without_gaps(floor, _THICKEST_WALL)
    passages, outer = [], []
    for door, line, through, depth in doors:
        reach = min(depth, _THICKEST_WALL) / 2 + 0.1
        passages.append(_swept(line, -reach * through, reach * through))
        if not door.has_opening:
            walls = areal(walls - passages[-1])
        sides = [
            shapely.Point(line.centroid.coords[0] + sign * (reach + 0.3) * through)
            for sign in (-1, 1)
        ]
        outer += [Mark(name, line)] * (sum(floor.contains(side) for side in sides) == 1)
        layout.doors[fresh(f"door {len(layout.doors) + 1}", layout.doors)] = Mark(name, line)
    original = [
        line for e in elements if e.role != "room" for line in section(e.triangles, elevation + 1)
    ]
    ground = areal(union([floor, *passages]) - walls)
    layout.storeys[name] = Storey(
        ground, elevation, Backdrop(segments_of(original)), room_area=room_area
    )
    for room, shape in rooms:
        layout.add_place(room or "room", shape, name)
    return outer


def _floor_at(layout: Layout, height: float, line: Shape) -> str | None:
    near = {
        name: abs(storey.elevation - height)
        for name, storey in layout.storeys.items()
        if abs(storey.elevation - height) < _SAME_LEVEL and storey.ground.distance(line) < _APRON
    }
    return min(near, key=near.__getitem__, default=None)


def _add_landings(layout: Layout, runs: list[Run], surfaces: list[tuple[float, Shape]]) -> None:
    """A floor for each level surface between two flights, unless a storey is there."""
    for height, shape in surfaces:
        ends = [
            shapely.LineString(line)
            for run in runs
            for own, line in zip(run.heights, run.lines, strict=True)
            if abs(own - height) < _SAME_LEVEL and shape.distance(shapely.LineString(line)) < _APRON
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
        apron = _swept(end.shape, -0.05 * outward, (1.5 * min(gap, _APRON) + 0.02) * outward)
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
    below = _swept(foot, -1.5 * _APRON * run.direction, run.lines[1, 0] - run.lines[0, 0])
    above = _swept(head, 0.3 * run.direction, (0.3 + _APRON) * run.direction)
    doors = (door.shape for door in layout.doors.values() if door.floor in (lower, upper))
    return bool(
        layout.storeys[lower].ground.contains(grown(below, -0.1))
        and (layout.storeys[upper].ground & above).area > 0.6 * above.area
        and not any(door.dwithin(foot.union(head).convex_hull, _APRON) for door in doors)
    )


def _add_flights(layout: Layout, elements: list[Element]) -> None:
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


def _keep_only(layout: Layout, names: set[str]) -> None:
    """Flights that lead away become obstacles."""
    for name, flight in list(layout.flights.items()):
        if not {flight.start.floor, flight.end.floor} <= names:
            del layout.flights[name]
            well = shapely.MultiLineString([flight.start.shape, flight.end.shape]).convex_hull
            for floor in (flight.start.floor, flight.end.floor):
                layout.storeys[floor].ground = areal(layout.storeys[floor].ground - well)
    layout.storeys = {name: storey for name, storey in layout.storeys.items() if name in names}
    layout.doors = {name: door for name, door in layout.doors.items() if door.floor in names}
    layout.places = {name: place for name, place in layout.places.items() if place.floor in names}
    layout.exits = [name for name in layout.exits if name in layout.places]


def _pick_storey(layout: Layout, wanted: str) -> None:
    """Where it has no exit, people leave by its stairs towards the street."""
    names = {name.casefold(): name for name, s in layout.storeys.items() if not s.is_landing}
    if (name := names.get(fresh(wanted, ()).casefold())) is None:
        raise unknown("`floor`", wanted, list(names.values()))
    street = layout.storeys[layout.places[layout.exits[0]].floor].elevation if layout.exits else 0
    ends = [
        max(
            (flight.start, flight.end),
            key=lambda end: abs(layout.storeys[end.floor].elevation - street),
        )
        for flight in layout.flights.values()
    ]
    ends = [end for end in ends if end.floor == name]
    _keep_only(layout, {name})
    for end in [] if layout.exits else ends:
        layout.add_exit(end.shape, name)


def read(path: Path, layout: Layout) -> None:
    elements, storeys = read_elements(path, layout)
    lowest = min(element.top if element.role == "slab" else element.bottom for element in elements)
    has_rooms = any(element.role == "room" for element in elements)
    outer: list[Mark] = []
    for name, elevation in (storeys or {ONLY_FLOOR: lowest}).items():
        # Some programs give the top of the raw slab and that of the finished floor a storey each.
        if all(abs(own.elevation - elevation) >= _SAME_LEVEL for own in layout.storeys.values()):
            outer += _add_storey(layout, fresh(name, layout.storeys), elevation, elements)
    if not layout.storeys:
        raise FormatError("none of its storeys has rooms or a slab")
    _add_flights(layout, elements)
    if outer:
        street = min((layout.storeys[door.floor].elevation for door in outer), key=abs)
        for door in outer:
            if abs(layout.storeys[door.floor].elevation - street) < HEADROOM:
                layout.add_exit(door.shape, door.floor)
    if layout.options.floor is not None:
        _pick_storey(layout, str(layout.options.floor))
        return
    used = {door.floor for door in layout.doors.values()} | {
        end.floor for flight in layout.flights.values() for end in (flight.start, flight.end)
    }
    if used and (unused := [name for name in layout.storeys if name not in used]):
        layout.notes.append(f"Storeys without doors or stairs are left out: {', '.join(unused)}.")
        _keep_only(layout, used)
    if not has_rooms:
        layout.notes.append("It has no rooms, so the ground is its slabs within the walls.")
