"""Finds the ground in a 3D model: what is level enough, hangs together, and has headroom."""

import dataclasses
import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from .._core.arrays import Flags, Floats
from ..errors import ArgumentError, FormatError
from .layout import ONLY_FLOOR, Layout, Storey, fits
from .request import Backdrop
from .scenic import PLAIN, by_colour, levelled
from .shapes import Shape, areal, filled, grown, polygons, segments_of, union, without_gaps
from .solids import HEADROOM, STEP, as_walls, between, in_plan, normals, section

Numbers = Any  # indexes of triangles
Meetings = tuple[Numbers, Numbers, Floats]
_THICKEST_SLAB = 0.6
_LEAST_UPWARD = math.cos(math.radians(30))
# Words in the names of objects and materials, unless the user says which is what.
_NO_GROUND = r"water|roof|river|pond"
_COSTS = {"green": (r"lawn|grass|forest|vegetation|plantcover|meadow|terrain", 3.0)}
_PAVEMENT, _ROAD, _ROAD_COST = r"pavement|sidewalk|footpath|footway", r"road|street", 2.0
# For a model that has no colours of its own.
_COLOURS = {
    _COSTS["green"][0]: "#a9c98d",
    r"water|river|pond": "#8fbfdc",
    r"roof": "#b98a74",
    _PAVEMENT: "#d5d2ca",
    _ROAD: "#b4b6ba",
}


@dataclasses.dataclass
class Piece:
    triangles: Floats
    names: tuple[str, ...]
    colour: str | None = None


def _has_word(name: str, words: str) -> bool:
    """Words are told apart by anything but letters, and by capitals as in "RoadWall"."""
    own = [*re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name), *re.findall(r"[A-Za-z]+", name)]
    return any(re.fullmatch(f"({words})s?", word, re.IGNORECASE) for word in own)


def _colour_of(piece: Piece) -> str:
    fitting = (c for words, c in _COLOURS.items() if any(_has_word(n, words) for n in piece.names))
    return piece.colour or next(fitting, PLAIN)


class _Model:
    def __init__(self, pieces: list[Piece]) -> None:
        self.pieces = pieces
        self.triangles = np.concatenate([piece.triangles for piece in pieces])
        self.normals, self.areas = normals(self.triangles)
        self.flat = in_plan(self.triangles)
        self.tree = shapely.STRtree(self.flat)
        self.heights = self.triangles[..., 2].mean(axis=1)

    def named(self, is_meant: Callable[[str], object]) -> Flags:
        own = [any(map(is_meant, piece.names)) for piece in self.pieces]
        return np.repeat(own, [len(piece.triangles) for piece in self.pieces])

    def called(self, *patterns: str) -> Flags:
        return self.named(lambda name: any(fits(name, pattern) for pattern in patterns))

    def with_word(self, words: str) -> Flags:
        return self.named(lambda name: _has_word(name, words))

    def height_at(self, numbers: Numbers, points: Floats) -> Floats:
        """Of the planes of level triangles, at one point for each or at several."""
        corner, normal = self.triangles[numbers, 0], self.normals[numbers]
        if points.ndim == 3:
            corner, normal = corner[:, None], normal[:, None]
        offset = ((points[..., :2] - corner[..., :2]) * normal[..., :2]).sum(axis=-1)
        return np.asarray(corner[..., 2] - offset / normal[..., 2])

    def meetings(self, numbers: Numbers, reach: float) -> Meetings:
        """Pairs of them that touch in plan, and how much higher the second is there."""
        own = self.flat[numbers]
        first, second = shapely.STRtree(own).query(own, "dwithin", reach)
        first, second = numbers[first[first < second]], numbers[second[first < second]]
        lines = shapely.shortest_line(self.flat[first], self.flat[second])
        ends = shapely.get_coordinates(lines).reshape(-1, 2, 2)
        return first, second, self.height_at(second, ends[:, 1]) - self.height_at(first, ends[:, 0])


def _without_undersides(model: _Model, level: Numbers) -> Numbers:
    """A face that looks down may be a slab's bottom, or ground with its corners in reverse."""
    down, up = (level[sign * model.normals[level, 2] > 0] for sign in (-1, 1))
    spots = shapely.centroid(model.flat[down])
    lower, upper = shapely.STRtree(model.flat[up]).query(spots, "intersects")
    tops = model.height_at(up[upper], shapely.get_coordinates(spots)[lower])
    thickness = tops - model.heights[down[lower]]
    return np.setdiff1d(level, down[lower[(thickness > -0.001) & (thickness < _THICKEST_SLAB)]])


def _surfaces(model: _Model, level: Numbers, meetings: Meetings) -> list[Numbers]:
    """The sets of level triangles among which one can step, the largest first."""
    first, second, rise = meetings
    steps, count = np.abs(rise) <= STEP, len(model.flat)
    graph = coo_array((np.ones(steps.sum()), (first[steps], second[steps])), (count, count))
    labels = connected_components(graph, directed=False)[1][level]
    areas = np.bincount(labels, model.areas[level])
    return [level[labels == label] for label in np.argsort(-areas)[:40] if areas[label] > 1]


def _main_height(model: _Model, surface: Numbers) -> float:
    """The lowest at which it has nearly as much ground as at any."""
    bins, own = np.unique(np.round(model.heights[surface] / 0.2), return_inverse=True)
    areas = np.bincount(own, model.areas[surface])
    return float(0.2 * bins[areas >= 0.5 * areas.max()][0])


def _one_storey(model: _Model, surface: Numbers, height: float) -> Numbers:
    """A surface that lies over itself has storeys, of which only the one at `height` is kept."""
    spots = shapely.centroid(model.flat[surface])
    lower, upper = shapely.STRtree(model.flat[surface]).query(spots, "within")
    points = shapely.get_coordinates(spots)[lower]
    apart = np.abs(model.height_at(surface[upper], points) - model.heights[surface[lower]])
    stacked = np.unique(lower[apart > HEADROOM])
    if model.areas[surface[stacked]].sum() < 0.1 * model.areas[surface].sum():
        return surface
    return surface[np.abs(model.heights[surface] - height) < 2 * STEP]


def _walls_on(model: _Model, surface: Numbers, solid: Flags, meetings: Meetings) -> Shape:
    """What is between knee and head over the surface, and where that has a ledge."""
    below, other = model.tree.query(model.flat[surface], "dwithin", 0.01)
    below = surface[below]
    above = model.triangles[other, :, 2] - model.height_at(below, model.triangles[other])
    blocks = (above.max(axis=1) > STEP) & (above.min(axis=1) < HEADROOM)
    pieces = between(model.triangles[other[blocks]], above[blocks], STEP, HEADROOM)
    pieces = shapely.intersection(pieces, grown(model.flat[below[blocks]], 0.02))
    barred = np.unique(
        other[solid[other] & (above.max(axis=1) > -STEP) & (above.min(axis=1) < HEADROOM)]
    )
    first, second, rise = meetings
    steep = (np.abs(rise) > 2 * STEP) & np.isin(first, surface) & np.isin(second, surface)
    cliffs = shapely.intersection(
        grown(model.flat[first[steep]], 0.005), shapely.boundary(model.flat[second[steep]])
    )
    return as_walls(np.concatenate([pieces, model.flat[barred], cliffs]))


def _rim(model: _Model, ground: Shape, walls: Shape) -> Shape:
    """The edges of the ground that have no wall, and nothing beyond them."""
    outline = shapely.normalize(filled(ground).simplify(0.02))  # the ground is to the right
    edges = segments_of(shapely.segmentize(outline, 2))
    along = edges[:, 1] - edges[:, 0]
    beyond = edges.mean(axis=1) + 0.2 * along[:, ::-1] * (-1, 1) / np.hypot(*along.T)[:, None]
    is_open = np.ones(len(edges), bool)
    is_open[model.tree.query(shapely.points(beyond), "intersects")[0]] = False
    return shapely.MultiLineString(list(edges[is_open])) - grown(walls, 0.03)


def _outlines(model: _Model, surface: Numbers) -> Floats:
    """The edges of the surface that do not lie between two triangles of one piece."""
    corners = model.triangles[surface, :, :2]
    edges = np.stack([corners, np.roll(corners, 1, axis=1)], axis=2).reshape(-1, 2, 2)
    pieces = np.repeat(np.arange(len(model.pieces)), [len(p.triangles) for p in model.pieces])
    keys = np.column_stack([edges.sum(axis=1), np.repeat(pieces[surface], 3)])
    _, first, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
    return np.asarray(edges[first[counts == 1]])


def _is_within_solid(model: _Model, surface: Numbers, patch: Shape) -> bool:
    """Seen from within a solid, the first surface overhead faces up."""
    spot = patch.representative_point()
    found = model.tree.query(spot, "intersects")
    found = found[np.abs(model.normals[found, 2]) > 0.05]
    heights = model.height_at(found, np.tile(spot.coords[0], (len(found), 1)))
    overhead = heights > heights[np.isin(found, surface)].max(initial=-np.inf) + STEP
    return bool(
        overhead.any() and model.normals[found[overhead][heights[overhead].argmin()], 2] > 0
    )


def _add_zones(layout: Layout, model: _Model, surface: Numbers) -> None:
    wanted = {name: (model.called(name), cost) for name, cost in layout.options.zones.items()}
    if not wanted:
        wanted = {name: (model.with_word(words), cost) for name, (words, cost) in _COSTS.items()}
        if (paved := model.with_word(_PAVEMENT))[surface].any():
            wanted["road"] = model.with_word(_ROAD) & ~paved, _ROAD_COST
    for name, (is_meant, cost) in wanted.items():
        own = model.flat[surface[is_meant[surface]]]
        layout.add_zone(name, without_gaps(union(own), 0.02), cost)


def _candidates(
    layout: Layout, model: _Model, surfaces: list[Numbers]
) -> list[tuple[float, Numbers]]:
    """Large surfaces with their heights. The lowest is first, since a roof is large too."""
    heights = [_main_height(model, surface) for surface in surfaces]
    if layout.options.floor is None:
        least = 0.4 * model.areas[surfaces[0]].sum()
        large = [
            pair
            for pair in zip(heights, surfaces, strict=True)
            if model.areas[pair[1]].sum() >= least
        ]
        return sorted(large, key=lambda pair: pair[0])
    try:
        wanted = float(layout.options.floor)
    except ValueError:
        wanted = math.nan
    spans = (model.triangles[surface, :, 2] - wanted for surface in surfaces)
    near = [
        (wanted, surface)
        for surface, span in zip(surfaces, spans, strict=True)
        if ((span.min(axis=1) < 2 * STEP) & (span.max(axis=1) > -2 * STEP)).any()
    ]
    if not near:
        listed = ", ".join(f"{height:g}" for height in sorted({round(h, 1) for h in heights}))
        raise ArgumentError(f"`floor` must be the height of some ground in m, such as {listed}")
    return near


def build(layout: Layout, pieces: list[Piece]) -> None:
    model, options = _Model(pieces), layout.options
    solid = model.called(*options.obstacles)
    allowed = model.called(*options.walkable) if options.walkable else ~model.with_word(_NO_GROUND)
    if not options.walkable:
        names = (name for piece in pieces for name in set(piece.names))
        layout.leave_out(
            (name for name in names if _has_word(name, _NO_GROUND)), "No ground, by its name"
        )
    is_level = (np.abs(model.normals[:, 2]) > _LEAST_UPWARD) & (shapely.area(model.flat) > 1e-8)
    level = _without_undersides(model, np.flatnonzero(is_level & allowed & ~solid))
    meetings = model.meetings(level, max(options.tolerance, 0.001))
    surfaces = _surfaces(model, level, meetings)
    if not surfaces:
        raise FormatError("it has no level ground; is `up` right?")
    layout.report(0.5)
    for height, whole in _candidates(layout, model, surfaces):
        surface = _one_storey(model, whole, height)
        walls = without_gaps(_walls_on(model, surface, solid, meetings), options.tolerance)
        ground = areal(without_gaps(union(model.flat[surface]), options.tolerance) - walls)
        if ground.area > 0.15 * model.areas[surface].sum():
            break
    layout.report(0.9)
    patches = polygons(ground)
    outside = [patch for patch in patches if not _is_within_solid(model, surface, patch)]
    original = segments_of(section(model.triangles, height + 1)), _outlines(model, surface)
    layout.storeys[ONLY_FLOOR] = Storey(
        union(outside or patches),
        backdrop=Backdrop(np.concatenate(original)),
        rim=_rim(model, ground, walls),
    )
    layout.model = by_colour(
        levelled(model.triangles, model.triangles[surface]),
        [*map(_colour_of, pieces)],
        [len(piece.triangles) for piece in pieces],
    )
    layout.precision = 0.005 if ground.area < 5000 else 0.03
    _add_zones(layout, model, surface)
    others = {round(_main_height(model, s), 1) for s in surfaces if s is not whole}
    layout.notes.append(
        f"The ground is the surface at about {height:.1f} m, with slopes to 30°, steps to {STEP} m "
        f"and {HEADROOM} m of headroom."
        + " Storeys above or below it are left out." * (len(surface) < len(whole))
        + f" `floor` picks another, such as {', '.join(map(str, sorted(others)[:12]))}."
        * bool(others)
    )
