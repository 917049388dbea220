"""Finds where the ground is narrow. A passage is narrowest at a corner that juts into it."""

import numpy as np
import shapely

from .._core.arrays import Floats
from .shapes import Shape, areal, grown, parts, segments_of, union

# A gap is a passage only if there is ground so many metres before and behind it.
_THROUGH = 0.5


def _jutting_corners(ground: Shape) -> tuple[Floats, Floats, Floats]:
    """Each corner that juts into the ground, with the directions of the edges from it."""
    found = []
    for ring in shapely.get_rings(parts(shapely.normalize(ground))):  # the ground is to the right
        points = shapely.get_coordinates(ring)[:-1]
        back, on = (np.roll(points, shift, axis=0) - points for shift in (1, -1))
        juts = back[:, 0] * on[:, 1] - back[:, 1] * on[:, 0] < 0
        found.append(np.stack([points, back, on], axis=1)[juts])
    points, back, on = np.concatenate(found).transpose(1, 0, 2)
    return points, back / np.hypot(*back.T)[:, None], on / np.hypot(*on.T)[:, None]


def _holds(ground: Shape, middles: Floats, halves: Floats) -> Shape:
    return shapely.contains(
        ground, shapely.linestrings(np.stack([middles - halves, middles + halves], axis=1))
    )


def _gaps(ground: Shape, widest: float) -> tuple[Floats, Floats]:
    """The middle of each, and the vector from there to one side."""
    points, back, on = _jutting_corners(ground)
    edges: Shape = shapely.linestrings(segments_of(ground))
    corners: Shape = shapely.points(points)
    corner, edge = shapely.STRtree(edges).query(corners, "dwithin", widest)
    ends = shapely.get_coordinates(shapely.shortest_line(corners[corner], edges[edge])).reshape(
        -1, 2, 2
    )
    halves = (ends[:, 1] - ends[:, 0]) / 2
    lengths = np.hypot(*halves.T)
    faces = np.maximum(*((halves * own[corner]).sum(axis=1) for own in (back, on))) < 0.1 * lengths
    middles, halves = (own[faces & (lengths > 0.001)] for own in (ends.mean(axis=1), halves))
    shapely.prepare(ground)
    is_free = _holds(ground, middles, 0.98 * halves)
    return middles[is_free], halves[is_free]


def without_pinches(ground: Shape, width: float) -> Shape:
    """Walls up the gaps at corners that are narrower than this."""
    if ground.is_empty:
        return ground
    middles, halves = _gaps(ground, width)
    plugs = shapely.linestrings(np.stack([middles - halves, middles + halves], axis=1))
    return areal(ground - union(grown(plugs, 0.01)))


def narrowest_passage(ground: Shape) -> tuple[float, list[float]] | None:
    """Its width and its middle."""
    for widest in (0.6, 1.5, 4, 12, 40):
        middles, halves = _gaps(ground, widest)
        widths = 2 * np.hypot(*halves.T)
        along = 2 * _THROUGH * halves[:, ::-1] * (1, -1) / widths[:, None]
        if len(passages := np.flatnonzero(_holds(ground, middles, along))):
            least = passages[widths[passages].argmin()]
            return round(float(widths[least]), 2), middles[least].round(2).tolist()
    return None
