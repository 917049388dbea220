"""The 3D model that a plan came from, made light enough to be shown with it."""

from collections.abc import Sequence

import numpy as np

from .._core.arrays import Floats
from .solids import normals

_MOST_TRIANGLES = 120_000
_MOST_COLOURS = 64
PLAIN = "#ddd8cd"


def colour_of(shares: Sequence[float]) -> str | None:
    """From red, green and blue between 0 and 1."""
    values = np.asarray(shares, float)[:3]
    if values.shape != (3,) or not np.isfinite(values).all():
        return None
    return "#" + bytes(np.round(255 * values.clip(0, 1)).astype(np.uint8)).hex()


def levelled(triangles: Floats, ground: Floats) -> Floats:
    """The crowd walks on a flat floor, so each corner is lowered by the nearest ground's height."""
    from scipy.spatial import KDTree

    marks = np.unique(ground.reshape(-1, 3), axis=0)
    heights = marks[KDTree(marks).query(triangles)[1], 2]
    return np.asarray(triangles - heights[..., None] * [0, 0, 1])


def by_colour(
    triangles: Floats, colours: Sequence[str], counts: Sequence[int]
) -> dict[str, Floats]:
    """Each colour is that of so many triangles. Of a large model, the smallest are left out."""
    known, which = np.unique(colours, return_inverse=True)
    which, areas = np.repeat(which, counts), normals(triangles)[1]
    kept = np.sort(np.argsort(-areas, kind="stable")[:_MOST_TRIANGLES])
    common = np.argsort(-np.bincount(which, areas, len(known)))[:_MOST_COLOURS]
    own = np.where(np.isin(which, common), known[which], PLAIN)[kept]
    return {str(colour): triangles[kept][own == colour] for colour in np.unique(own)}
