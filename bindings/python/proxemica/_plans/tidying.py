"""Cleans up what a reader found, and says what it did."""

import numpy as np
import shapely

from .._core import native
from ..errors import FormatError, LimitError
from .layout import Layout, Mark, Storey
from .passages import without_pinches
from .shapes import Shape, areal, grown, holes, parts, polygons, snapped, union, without_slivers

# No body fits into a slit narrower than this.
_NARROWEST_SLIT = 0.27
# In square metres: an obstacle, a patch of ground and a zone that are smaller are specks.
_LEAST_OBSTACLE, _LEAST_GROUND, _LEAST_ZONE = 0.005, 1, 2


def corner_count(shape: Shape) -> int:
    return int(shapely.get_num_coordinates(shape) - len(shapely.get_rings(parts(shape))))


def _simplified(shape: Shape, metres: float) -> Shape:
    return union([snapped(union([shapely.simplify(shape, metres)]), 0.001)])


def _tidy_ground(
    layout: Layout, storey: Storey, kept: Shape
) -> np.ndarray[tuple[int], np.dtype[np.int_]]:
    """Returns the numbers of slits and specks, and of corners before and after."""
    rough = union([storey.ground])
    specks = [hole for hole in holes(rough) if hole.area < _LEAST_OBSTACLE and hole.length < 0.5]
    whole = union([rough, *specks])
    narrowest = max(layout.options.tolerance, _NARROWEST_SLIT)
    opened = without_slivers(_simplified(whole, layout.precision), narrowest)
    opened = without_pinches(_simplified(opened, 0.002), narrowest)
    slits = sum(
        slit.area > 0.002 for slit in polygons(areal(whole - grown(opened, 2 * layout.precision)))
    )
    patches = polygons(opened)
    large = [p for p in patches if p.area >= _LEAST_GROUND or p.distance(kept) < 0.05]
    storey.ground = _simplified(union(large), 0.002)
    counts = slits, len(specks) + len(patches) - len(large)
    return np.array([*counts, corner_count(rough), corner_count(storey.ground)])


def _fit_place(layout: Layout, place: Mark) -> bool:
    """Gives it a shape that a scene can hold. False if there is no ground at it."""
    ground = layout.storeys[place.floor].ground
    if polygons(place.shape):
        largest = max(polygons(union([place.shape])), key=lambda part: part.area, default=None)
        if largest is None:
            return False
        place.shape = shapely.Polygon(largest.exterior).simplify(0.02)
        if corner_count(place.shape) > native.PXM_MAX_SPACE_POINTS:
            place.shape = place.shape.envelope
    return bool(place.shape.distance(ground) < 0.5)


def _tidy_zone(zone: Shape, ground: Shape) -> Shape:
    """Neither it nor the rest keeps slivers, and it reaches a little into the walls."""
    large = [p for p in polygons(without_slivers(union([zone]), 0.4)) if p.area > _LEAST_ZONE]
    rough = _simplified(union(large), 0.1)
    rest = without_slivers(areal(ground - rough), 0.5)
    return _simplified(areal((grown(rough, 0.5) & grown(ground, 0.2)) - rest), 0.1)


def tidy(layout: Layout) -> None:
    ends = [end for flight in layout.flights.values() for end in (flight.start, flight.end)]
    counts = np.zeros(4, int)
    for name, storey in layout.storeys.items():
        if storey.exact_wkt is None:
            at_flights = shapely.GeometryCollection([e.shape for e in ends if e.floor == name])
            counts += _tidy_ground(layout, storey, at_flights)
        else:
            storey.ground = without_pinches(storey.ground, _NARROWEST_SLIT)
        if (corners := corner_count(storey.ground)) > native.PXM_MAX_PLAN_POINTS:
            raise LimitError(
                f"its ground has {corners:,} corners, and a plan may have "
                f"{native.PXM_MAX_PLAN_POINTS:,}; export a smaller part"
            )
    layout.storeys = {name: s for name, s in layout.storeys.items() if not s.ground.is_empty}
    if not layout.storeys:
        raise FormatError("it has no ground that is large enough to walk on")
    slits, specks, before, after = counts
    if before:
        layout.notes.append(
            f"Closed gaps under {layout.options.tolerance:g} m, and {slits} slits too narrow for a "
            f"body. Dropped {specks} specks. Simplified by up to {100 * layout.precision:.2g} cm, "
            f"from {before} to {after} corners."
        )
    lost = [
        name
        for name, place in layout.places.items()
        if place.floor not in layout.storeys or not _fit_place(layout, place)
    ]
    drop_places(layout, lost, "Places left out, as they have no ground")
    for name, zone in list(layout.zones.items()):
        ground = layout.storeys[zone.floor].ground
        zone.shape = _tidy_zone(zone.shape, ground)
        if not 0 < (zone.shape & ground).area < 0.99 * ground.area:
            del layout.zones[name]


def drop_places(layout: Layout, names: list[str], why: str) -> None:
    if names:
        layout.notes.append(f"{why}: {', '.join(names[:8])}{' and more' * (len(names) > 8)}.")
    for name in names:
        del layout.places[name]
    layout.exits = [name for name in layout.exits if name in layout.places]
