"""Building models in IFC: storeys with their rooms, walls and doors, and their stairs."""

from pathlib import Path

import numpy as np
import shapely

from .._core.arrays import Floats
from .._io.settings import unknown
from ..errors import FormatError
from .ifc_elements import Element, read_elements
from .ifc_stairs import SAME_LEVEL, add_flights
from .layout import ONLY_FLOOR, Layout, Mark, Storey, fresh
from .request import Backdrop
from .scenic import by_colour
from .shapes import (
    NOTHING,
    Shape,
    areal,
    grown,
    rectangle_of,
    segments_of,
    snapped,
    swept,
    union,
    unit,
    without_gaps,
)
from .solids import HEADROOM, STEP, as_walls, between, footprint, section
from .walls import inside_of

# In metres: rooms this near each other are joined wherever no wall is between them.
_COLOURS = {
    "slab": "#cfcdc7",
    "wall": "#e9e4da",
    "screen": "#a9cbe0",
    "stairs": "#d8cdb8",
    "ramps": "#c9ced6",
}
_THICKEST_WALL = 0.6
# The panes, posts and bars of a window or a railing are one screen if they are this near.
_THICKEST_SCREEN = 0.3


def _blocked_by(element: Element, elevation: float) -> Shape:
    """What it covers between knee and head."""
    triangles, low, high = element.triangles, elevation + STEP, elevation + HEADROOM
    if element.top < low or element.bottom > high:
        return NOTHING
    pieces = between(triangles, triangles[..., 2], low, high)
    if element.role == "screen":
        return without_gaps(as_walls(pieces), _THICKEST_SCREEN)
    return _solid(element, pieces, low, high)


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


def _add_storey(layout: Layout, name: str, elevation: float, elements: list[Element]) -> list[Mark]:
    """Returns its doors that lead out of its rooms."""

    def here(role: str) -> list[Element]:
        own = (element for element in elements if element.role == role)
        return [
            e for e in own if abs((e.top if role == "slab" else e.bottom) - elevation) < SAME_LEVEL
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
        passages.append(swept(line, -reach * through, reach * through))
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


def _keep_model(layout: Layout, elements: list[Element]) -> None:
    """Doors are left out, since a scene opens and shuts its own."""
    shown = [element for element in elements if element.role in _COLOURS]
    levels = [storey.elevation for storey in layout.storeys.values() if not storey.is_landing]
    if shown:
        triangles = np.concatenate([element.triangles for element in shown])
        layout.model = by_colour(
            triangles - [0, 0, levels[0] if len(levels) == 1 else 0],
            [_COLOURS[element.role] for element in shown],
            [len(element.triangles) for element in shown],
        )


def read(path: Path, layout: Layout) -> None:
    elements, storeys = read_elements(path, layout)
    lowest = min(element.top if element.role == "slab" else element.bottom for element in elements)
    has_rooms = any(element.role == "room" for element in elements)
    outer: list[Mark] = []
    for name, elevation in (storeys or {ONLY_FLOOR: lowest}).items():
        # Some programs give the top of the raw slab and that of the finished floor a storey each.
        if all(abs(own.elevation - elevation) >= SAME_LEVEL for own in layout.storeys.values()):
            outer += _add_storey(layout, fresh(name, layout.storeys), elevation, elements)
    if not layout.storeys:
        raise FormatError("none of its storeys has rooms or a slab")
    add_flights(layout, elements)
    if outer:
        street = min((layout.storeys[door.floor].elevation for door in outer), key=abs)
        for door in outer:
            if abs(layout.storeys[door.floor].elevation - street) < HEADROOM:
                layout.add_exit(door.shape, door.floor)
    if layout.options.floor is not None:
        _pick_storey(layout, str(layout.options.floor))
        _keep_model(layout, elements)
        return
    used = {door.floor for door in layout.doors.values()} | {
        end.floor for flight in layout.flights.values() for end in (flight.start, flight.end)
    }
    if used and (unused := [name for name in layout.storeys if name not in used]):
        layout.notes.append(f"Storeys without doors or stairs are left out: {', '.join(unused)}.")
        _keep_only(layout, used)
    if not has_rooms:
        layout.notes.append("It has no rooms, so the ground is its slabs within the walls.")
    _keep_model(layout, elements)
