"""Triangles for flat polygons and for prisms."""

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import Floats

# The corners of a prism's faces: 0 to 3 at its bottom, and 4 to 7 above those.
_FACES = np.array([[4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
NOTHING = np.empty((0, 3, 3))


def _halved(quads: Floats) -> Floats:
    triangles = quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    sides = np.diff(triangles, axis=1)
    return np.asarray(triangles[np.abs(np.cross(sides[:, 0], sides[:, 1])).sum(axis=1) > 1e-10])


def _raised(corners: Floats, heights: ArrayLike) -> Floats:
    z = np.broadcast_to(np.asarray(heights, float), corners.shape[:-1])
    return np.concatenate([corners, z[..., None]], axis=-1)


def edges_of(rings: list[Floats]) -> Floats:
    """Shape (n, 2, 2)."""
    edges = np.concatenate([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings])
    return np.asarray(edges[(edges[:, 0] != edges[:, 1]).any(axis=1)])


def filled(rings: list[Floats], height: float) -> Floats:
    """A polygon with holes, swept upwards and cut into trapezoids between pairs of edges."""
    edges = edges_of(rings)
    edges = np.where((edges[:, 0, 1] > edges[:, 1, 1])[:, None, None], edges[:, ::-1], edges)
    edges = edges[edges[:, 0, 1] < edges[:, 1, 1]]
    (x, low), (far, high) = edges[np.argsort(edges[:, 0, 1])].transpose(1, 2, 0)
    slopes, levels = (far - x) / (high - low), np.unique([low, high]).tolist()
    crossing, taken = np.empty(0, int), 0
    since: dict[tuple[int, int], float] = {}
    found = []
    for y, above in zip(levels, [*levels[1:], levels[-1]], strict=False) if levels else ():
        begun = int(np.searchsorted(low, y, "right"))
        crossing, taken = np.append(crossing[high[crossing] > y], np.arange(taken, begun)), begun
        middles = x[crossing] + slopes[crossing] * ((y + above) / 2 - low[crossing])
        order = crossing[np.argsort(middles)].tolist()
        pairs = set(zip(order[::2], order[1::2], strict=True))
        found += [(*pair, since.pop(pair), y) for pair in sorted(since.keys() - pairs)]
        since |= dict.fromkeys(pairs - since.keys(), y)
    table = np.reshape(found, (-1, 4))
    sides, ys = table[:, [0, 1, 1, 0]].astype(int), table[:, [2, 2, 3, 3]]
    xs = x[sides] + slopes[sides] * (ys - low[sides])
    return _halved(_raised(np.stack([xs, ys], axis=-1), height))


def upright(edges: Floats, bottom: float, top: float) -> Floats:
    """A sheet on each edge."""
    return _halved(_raised(edges[:, [0, 1, 1, 0]], [bottom, bottom, top, top]))


def prisms(quads: Floats, bottom: ArrayLike, top: ArrayLike) -> Floats:
    """Without undersides. `quads` has shape (n, 4, 2), and each corner may have its own heights."""
    corners = np.concatenate([_raised(quads, bottom), _raised(quads, top)], axis=1)
    return _halved(corners[:, _FACES].reshape(-1, 4, 3))


def strips(edges: Floats, right: float, left: float) -> Floats:
    """A quad along each edge, which reaches so far to either side."""
    along = edges[:, 1] - edges[:, 0]
    leftward = along[:, ::-1] * (-1, 1) / np.hypot(*along.T).clip(1e-9)[:, None]
    offsets = np.array([-right, -right, left, left])[:, None] * leftward[:, None]
    return np.asarray(edges[:, [0, 1, 1, 0]] + offsets)


def backing(edges: Floats, thickness: float) -> Floats:
    """A quad to the right of each edge. Where two edges meet, their quads meet in a mitre."""
    quads = strips(edges, 1, 0)
    normals = quads[:, 0] - quads[:, 3]
    for end in (0, 1):
        meeting = dict(zip(map(tuple, edges[:, 1 - end].tolist()), normals, strict=True))
        corners = zip(map(tuple, edges[:, end].tolist()), normals, strict=True)
        others = np.reshape([meeting.get(corner, own) for corner, own in corners], (-1, 2))
        spread = (1 + (normals * others).sum(axis=1)).clip(0.3)[:, None]
        quads[:, end] = edges[:, end] + thickness * (normals + others) / spread
    return quads
