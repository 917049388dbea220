"""Small steps of plane geometry that the importers share. Lengths are in metres."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely

from .._core.arrays import Floats

Shape = Any  # a shapely geometry, or an array of them
NOTHING: Shape = shapely.Polygon()
# A wall that is drawn as one line gets this thickness.
LINE_WIDTH = 0.02


def parts(shape: Shape) -> list[Shape]:
    """Its single points, lines and polygons."""
    found = shapely.get_parts(shape)
    while (shapely.get_type_id(found) > 3).any():
        found = shapely.get_parts(found)
    return [part for part in found if not part.is_empty]


def polygons(shape: Shape) -> list[Shape]:
    return [part for part in parts(shape) if part.geom_type == "Polygon"]


def areal(shape: Shape) -> Shape:
    return shapely.MultiPolygon(polygons(shape))


def union(shapes: Iterable[Shape]) -> Shape:
    """The area that any of them covers. They may cross themselves."""
    valid = shapely.make_valid(np.array([*shapes, NOTHING], object))
    return areal(shapely.union_all(polygons(valid)))


def snapped(shape: Shape, grid: float) -> Shape:
    """Rounded to a grid. The second call keeps later steps from being rounded too."""
    return shapely.set_precision(shapely.set_precision(shape, grid), 0)


def grown(shape: Shape, metres: float) -> Shape:
    """With sharp corners and square ends. Shrunk, if `metres` is negative."""
    return shapely.buffer(shape, metres, cap_style="square", join_style="mitre", mitre_limit=3)


def thickened(lines: Iterable[Shape], width: float = LINE_WIDTH) -> Shape:
    return union(grown(np.array([*lines], object), width / 2))


def without_gaps(shape: Shape, width: float) -> Shape:
    return union([shape, grown(grown(shape, width / 2), -width / 2)])


def without_slivers(shape: Shape, width: float) -> Shape:
    return areal(shape & union([grown(grown(shape, -width / 2), width / 2)]))


def holes(shape: Shape) -> list[Shape]:
    return [shapely.Polygon(ring) for part in polygons(shape) for ring in part.interiors]


def filled(shape: Shape) -> Shape:
    return union(shapely.Polygon(part.exterior) for part in polygons(shape))


def by_parity(outlines: Iterable[Shape]) -> Shape:
    """What lies within an odd number of them, so that one within another is a hole."""
    area = NOTHING
    for outline in outlines:
        area = areal(area ^ union([outline]))
    return area


def swept(line: Shape, start: Floats, end: Floats) -> Shape:
    """What a line covers as it is shifted from `start` to `end`."""
    points = shapely.get_coordinates(line)
    return shapely.MultiPoint([*(points + start), *(points + end)]).convex_hull


def width_of(shape: Shape) -> float:
    """The longer side of its bounding box."""
    left, bottom, right, top = shapely.total_bounds(shape)
    return float(max(right - left, top - bottom))


def scaled(shape: Shape, factor: float) -> Shape:
    return shapely.transform(shape, lambda points: points * factor)


def segments_of(shapes: Shape) -> Floats:
    """All their straight pieces, shape (n, 2, 2)."""
    single = parts(shapes)
    lines = [*shapely.get_rings(single), *(p for p in single if p.geom_type == "LineString")]
    points, owner = shapely.get_coordinates(lines, return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[owner[:-1] == owner[1:]])


def rectangle_of(shape: Shape) -> tuple[Floats, Floats, Floats]:
    """The least rectangle round it: the middle, and half the long and the short side as vectors."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(grown(shape, 1e-4)))[:4]
    short, long = sorted(np.diff(corners[:3], axis=0) / 2, key=lambda side: np.hypot(*side))
    return corners.mean(axis=0), long, short


def unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.hypot(*vector))
