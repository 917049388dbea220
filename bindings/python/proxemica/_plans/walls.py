"""Finds the inside of a building of which only the walls are known, and its ways out."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..errors import FormatError
from .layout import Layout
from .shapes import (
    NOTHING,
    Shape,
    areal,
    filled,
    grown,
    holes,
    parts,
    polygons,
    rectangle_of,
    union,
    without_gaps,
    without_slivers,
)

# Doors and windows in the outer wall are bridged, at each of these widths in turn.
_GAPS = (0.1, 0.5, 1, 1.3, 1.6, 2, 2.5, 3, 4, 5, 6)
_THICKEST_WALL, _NARROWEST_EXIT, _ROUGH = 0.45, 0.55, 0.025
# A door's leaf is between these many metres wide.
LEAF = (0.55, 1.4)
# Lines this near each other are one wall.
_HOLLOW = 0.52
_THICKEST_FRAME = 0.15
# Letters are at most so wide and high, and fill less than this share of their hull.
_LARGEST_LETTER, _SOLID = 1.3, 0.85


def inside_of(walls: Shape, gaps: Sequence[float] = _GAPS) -> Shape:
    """The walls with all that they enclose. A porch or a bay, being open, is not enclosed."""
    inside, hull = filled(walls), walls.convex_hull
    for gap in gaps:
        # Each small step in an outline would grow into a spike.
        cores = holes(grown(inside.simplify(_ROUGH), gap / 2))
        rooms = [
            grown(core, gap / 2 + 1.5 * _ROUGH) & core.buffer(0.75 * gap + _ROUGH) for core in cores
        ]
        if rooms:
            inside = filled(union([inside, *rooms]))
    return areal(inside & hull)


def _openings(ground: Shape, walls: Shape) -> list[Shape]:
    """The stretches of the ground's edge that have no wall."""
    free = shapely.line_merge(ground.boundary - grown(walls, 0.02))
    return [line for line in parts(free) if line.length >= _NARROWEST_EXIT]


def _without_frame(layout: Layout, walls: Shape) -> Shape:
    """A sheet's frame is a thin closed rectangle, within which a whole building stands free."""
    pieces = polygons(walls)
    frame = max(pieces, key=lambda piece: piece.envelope.area, default=NOTHING)
    sheet = filled(frame)
    if (
        not sheet.area > 0.9 * frame.envelope.area
        or 2 * frame.area > _THICKEST_FRAME * frame.length
    ):
        return walls
    within = union(piece for piece in pieces if piece is not frame and piece.within(sheet))
    building = max(polygons(inside_of(within)), key=lambda part: part.area, default=NOTHING)
    if (building - within).area < 0.1 * sheet.area:
        return walls
    layout.warnings.append("a thin rectangle round the building is taken for the sheet's frame")
    return _without_frame(layout, within)


def ground_within(layout: Layout, walls: Shape, hinges: Shape = NOTHING) -> Shape:
    """Adds the gaps in the outer wall as exits: those with a door's hinge, if any has one."""
    walls = without_gaps(walls, max(layout.options.tolerance, _HOLLOW))
    walls = _without_frame(layout, walls)
    rooms = polygons(without_slivers(areal(inside_of(walls) - walls), 0.01))
    ground = union(room for room in rooms if not grown(room, -_THICKEST_WALL / 2).is_empty)
    if ground.is_empty:
        raise FormatError(f"its walls enclose no room, even with gaps of {_GAPS[-1]} m bridged")
    gaps = [] if layout.exits else _openings(ground, walls)
    doors = [gap for gap in gaps if gap.distance(hinges) < _THICKEST_WALL]
    for gap in doors or gaps:
        middle, along, _ = rectangle_of(gap)
        is_straight = gap.length < 2.2 * np.hypot(*along)
        layout.add_exit(
            shapely.LineString([middle - along, middle + along]) if is_straight else grown(gap, 0.1)
        )
    if gaps:
        layout.notes.append(
            "The exits are the gaps in the outer wall"
            + (" at which a door swings." if doors else "; check that none is a window.")
        )
    return ground


def letters_in(layout: Layout, dark: Shape) -> Shape:
    """Letters are small, stand free, and are neither solid nor square. Words whose letters touch
    have a long outline. An I or a dot is known by its neighbours."""
    blots = np.array(polygons(dark), object)
    if len(blots) == 0:
        return NOTHING
    bounds = shapely.bounds(blots)
    short, long = np.sort(bounds[:, 2:] - bounds[:, :2], axis=1).T
    outlines = shapely.polygons(shapely.get_exterior_ring(blots))
    is_square = shapely.area(outlines) > 0.95 * shapely.area(shapely.oriented_envelope(blots))
    is_ragged = shapely.area(blots) < _SOLID * shapely.area(shapely.convex_hull(blots))
    is_small = long < _LARGEST_LETTER
    is_word = (short < _LARGEST_LETTER) & (shapely.length(blots) > 3 * (short + long))
    is_letter = (is_small | is_word) & is_ragged & ~is_square
    _, near = shapely.STRtree(blots).query(blots[is_letter], "dwithin", 0.5 * short[is_letter])
    is_letter[near] |= is_small[near]
    if is_letter.any():
        layout.notes.append(f"Dropped {is_letter.sum()} small marks that look like text.")
    return shapely.MultiPolygon(list(blots[is_letter]))
