"""What triangles in space cover in plan. Triangles have the shape (n, 3, 3), with z up."""

import numpy as np
import shapely

from .._core.arrays import Floats
from .shapes import LINE_WIDTH, NOTHING, Shape, grown, union, without_gaps

# In metres: people step over what is lower, and walk beneath what is higher.
STEP, HEADROOM = 0.25, 1.9


def normals(triangles: Floats) -> tuple[Floats, Floats]:
    """Unit normals, and areas."""
    crossed = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    lengths = np.linalg.norm(crossed, axis=1)
    return crossed / np.maximum(lengths, 1e-30)[:, None], lengths / 2


def in_plan(triangles: Floats) -> Shape:
    """For each a polygon, or for an upright one a line."""
    return shapely.convex_hull(shapely.multipoints(triangles[..., :2]))


def footprint(triangles: Floats) -> Shape:
    flat = in_plan(triangles) if len(triangles) else [NOTHING]
    return without_gaps(union(flat), 0.002)


def between(triangles: Floats, heights: Floats, low: float, high: float) -> Shape:
    """For each, the part in plan where `heights`, given at its corners, is from `low` to `high`."""
    corners, rises = triangles[..., :2], np.roll(heights, -1, axis=1) - heights
    points, kept = [corners], [(heights >= low) & (heights <= high)]
    for limit in (low, high):
        share = (limit - heights) / np.where(rises == 0, np.nan, rises)
        kept.append((share > 0) & (share < 1))
        points.append(
            corners + np.nan_to_num(share)[..., None] * (np.roll(corners, -1, axis=1) - corners)
        )
    mask, found = np.concatenate(kept, axis=1), np.full(len(triangles), NOTHING, object)
    if mask.any():
        owners = np.nonzero(mask)[0]
        shapely.multipoints(np.concatenate(points, axis=1)[mask], indices=owners, out=found)
    return shapely.convex_hull(found)


def as_walls(pieces: Shape) -> Shape:
    """The union of pieces in plan, with some thickness for those that are lines."""
    pieces = pieces[shapely.length(pieces) > 1e-4]
    distinct = np.unique(shapely.to_wkb(shapely.normalize(pieces)), return_index=True)[1]
    return union(grown(pieces[distinct], LINE_WIDTH / 2))


def section(triangles: Floats, height: float) -> Shape:
    """The lines in which a level plane cuts them."""
    cuts = between(triangles, triangles[..., 2], height, height)
    return cuts[shapely.get_type_id(cuts) == 1]
