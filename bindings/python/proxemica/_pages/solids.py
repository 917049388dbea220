"""The building in three dimensions, for the pages and for glTF."""

import itertools
from collections.abc import Iterator

import numpy as np

from .._core.arrays import Floats
from ..plan import Plan
from .maps import rings_of
from .scenery import Ground, Mark, Scenery, Solid
from .shells import NOTHING, backing, edges_of, filled, prisms, strips, upright

FLIGHTS = ("stairs", "ramp", "escalator")
_WALL_HEIGHT, _WALL_THICKNESS, _RAIL_HEIGHT, _STEP_HEIGHT, _SLAB = 2.6, 0.12, 0.95, 0.17, 0.25
_NEAR = 0.06  # an exit or a flight this near to a wall opens it
_OPENINGS = ("exit", "vehicle")


def _without(edges: Floats, openings: list[Floats]) -> Floats:
    """What is left of the edges where none of these lines lies on them."""
    for line in openings:
        along = edges[:, 1] - edges[:, 0]
        lengths = np.hypot(*along.T)[:, None]
        x, y = (along / lengths).T[..., None]
        offsets = line - edges[:, :1]
        is_on = (np.abs(offsets[..., 1] * x - offsets[..., 0] * y) < _NEAR).all(axis=1)
        ends = np.sort((offsets[..., 0] * x + offsets[..., 1] * y) / lengths).clip(0, 1)
        cut = (edges[:, :1] + ends[..., None] * along[:, None])[is_on]
        before, after = (edges[is_on, 0], cut[:, 0]), (cut[:, 1], edges[is_on, 1])
        edges = np.concatenate([edges[~is_on], np.stack(before, 1), np.stack(after, 1)])
        edges = edges[np.hypot(*(edges[:, 1] - edges[:, 0]).T) > 1e-3]
    return edges


def _outside_of_ground(edges: Floats, plan: Plan) -> Floats:
    """Where a plan's polygons touch or overlap, their outlines are no walls."""
    counts = np.ceil(np.hypot(*(edges[:, 1] - edges[:, 0]).T) / 0.25).clip(1, 400).astype(int)
    owners = np.repeat(np.arange(len(edges)), counts)
    steps = np.arange(len(owners)) - (counts.cumsum() - counts)[owners]
    shares = (steps[:, None] + [0, 1]) / counts[owners, None]
    pieces = edges[owners, :1] + shares[..., None] * np.diff(edges, axis=1)[owners]
    is_wall = ~plan.contains(strips(pieces, 0.002, 0)[:, :2].mean(axis=1))
    goes_on = is_wall[1:] & is_wall[:-1] & (np.diff(owners) == 0)
    firsts, lasts = is_wall & np.r_[True, ~goes_on], is_wall & np.r_[~goes_on, True]
    return np.stack([pieces[firsts, 0], pieces[lasts, 1]], axis=1)


def _block(rings: list[Floats], bottom: float) -> Floats:
    top = bottom + _WALL_HEIGHT
    return np.concatenate([upright(edges_of(rings), bottom, top), filled(rings, top)])


def _walls(plan: Plan, elevation: float, openings: list[Floats]) -> Floats:
    polygons = [[np.array(ring) for ring in rings] for rings in rings_of(plan)]
    seeds = np.array([outline[0] for outline, *_ in polygons])
    thin, blocks = [outline for outline, *_ in polygons], [NOTHING]
    for hole in (hole for _, *holes in polygons for hole in holes):
        # A lid would hide any ground that lies within the hole.
        if ((seeds > hole.min(axis=0)) & (seeds < hole.max(axis=0))).all(axis=1).any():
            thin.append(hole)
        else:
            blocks.append(_block([hole], elevation))
    edges = _outside_of_ground(edges_of(thin), plan) if len(polygons) > 1 else edges_of(thin)
    quads = backing(_without(edges, openings), _WALL_THICKNESS)
    return np.concatenate([prisms(quads, elevation - _SLAB, elevation + _WALL_HEIGHT), *blocks])


def _openings(scenery: Scenery, floor: int) -> list[Floats]:
    own = [mark for mark in scenery.marks if floor in mark.floors]
    lines = [mark.corners for mark in own if mark.kind in _OPENINGS and mark.shape == "line"]
    for mark in (mark for mark in own if mark.kind in FLIGHTS):
        lines.append(mark.corners[:2] if mark.floors[0] == floor else mark.corners[2:])
    return [np.array(line) for line in lines]


def _ground(floor: Ground) -> Floats:
    left, bottom, right, top = floor.bounds
    box = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    polygons = floor.plan.polygons if floor.plan else [[box]]
    return np.concatenate([filled(rings, floor.elevation) for rings in polygons])


def _flight(scenery: Scenery, mark: Mark) -> Iterator[Solid]:
    quad = np.array(mark.corners)
    (lower, upper), (low, high) = mark.floors, (scenery.floors[f].elevation for f in mark.floors)
    if low > high:
        quad, lower, upper, low, high = quad[::-1], upper, lower, high, low
    slope, sides = np.array([low, low, high, high]), quad[[[0, 3], [1, 2]]]
    if mark.kind == "ramp" or high == low:
        yield Solid("fitting", lower, "#c9ced6", prisms(quad[None], slope - _SLAB, slope + 0.01))
    else:
        count = int(np.clip(round((high - low) / _STEP_HEIGHT), 1, 400))
        treads = quad[:2] + np.linspace(0, 1, count + 1)[:, None, None] * (quad[:1:-1] - quad[:2])
        tops = low + (high - low) * (np.arange(count)[:, None] + 0.5) / count
        steps = prisms(np.concatenate([treads[:-1], treads[1:, ::-1]], axis=1), tops - 0.4, tops)
        yield Solid("fitting", lower, "#7d8794" if mark.kind == "escalator" else "#d8cdb8", steps)
    rise = np.array([low, high, high, low])
    yield Solid(
        "fitting", lower, "#9aa7b5", prisms(strips(sides, 0.03, 0.03), rise - 0.4, rise + 0.8)
    )
    well, above = quad[[[0, 3], [1, 2], [0, 1]]], scenery.floors[upper].outline
    if above and high > low + 2:
        rails = strips(well[above.contains(well.mean(axis=1))], 0.04, 0.04)
        yield Solid("fitting", upper, "#9aa7b5", prisms(rails, high - _SLAB, high + _RAIL_HEIGHT))


def _square(centre: Floats, half: float) -> Floats:
    return np.array([centre + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])])


def _beyond(floor: Ground, line: Floats, depth: float, overhang: float) -> Floats:
    """A quad beside a line at the edge of a floor, on the side that has no ground."""
    along = (line[1] - line[0]) / max(np.hypot(*line[1] - line[0]), 1e-9)
    longer = line + np.array([[-overhang], [overhang]]) * along
    probe = strips(line[None], 0.3, 0)[:, :2].mean(axis=1)
    has_ground = floor.plan and floor.plan.contains(probe)[0]
    return strips((longer[::-1] if has_ground else longer)[None], depth, -_WALL_THICKNESS - 0.02)


def _fittings(scenery: Scenery, number: int, mark: Mark) -> Iterator[Solid]:
    corners = np.array(mark.corners)
    lines = np.stack([corners[:-1], corners[1:]], axis=1)
    for floor in mark.floors:
        ground = scenery.floors[floor]
        z = ground.elevation
        if mark.kind == "door":
            leaf = prisms(strips(lines, 0.05, 0.05), z, z + 2.1)
            yield Solid("wall", floor, "#d55e00", leaf, number)
        elif mark.kind == "gate":
            yield Solid(
                "fitting", floor, "#e69f00", prisms(strips(lines, 0.02, 0.02), z + 0.7, z + 0.85)
            )
        elif mark.kind == "vehicle":
            body = prisms(_beyond(ground, corners, 2.8, 1.8), z - 0.6, z + 2.5)
            yield Solid("fitting", floor, "#3d7fb5", body, number)
        elif mark.kind == "beacon":
            yield Solid("fitting", floor, "#cc79a7", prisms(_square(corners[0], 0.2), z, z + 1.5))
        elif mark.kind == "wall" and scenery.model and mark.shape == "line":
            quads = strips(lines, mark.size / 2, mark.size / 2)
            yield Solid("wall", floor, "#e9e4da", prisms(quads, z, z + _WALL_HEIGHT))
        elif mark.kind == "wall" and scenery.model:
            yield Solid("wall", floor, "#e9e4da", _block([corners], z))


def solids_of(scenery: Scenery) -> list[Solid]:
    """Those that differ only in their triangles are joined."""
    found = [*scenery.model]
    for number, floor in enumerate(scenery.floors):
        if floor.is_level:
            found.append(Solid("ground", number, "#f6f5f1", _ground(floor)))
        if floor.is_level and (plan := floor.outline or floor.plan) and not scenery.model:
            walls = _walls(plan, floor.elevation, _openings(scenery, number))
            found.append(Solid("wall", number, "#e9e4da", walls))
    for number, mark in enumerate(scenery.marks):
        if mark.kind not in FLIGHTS:
            found += _fittings(scenery, number, mark)
        elif not scenery.model:
            found += _flight(scenery, mark)

    def key(solid: Solid) -> tuple[str, int, str, int]:
        return solid.role, solid.floor, solid.colour, -1 if solid.mark is None else solid.mark

    return [
        Solid(role, floor, colour, triangles, None if mark < 0 else mark)
        for (role, floor, colour, mark), alike in itertools.groupby(sorted(found, key=key), key)
        if len(triangles := np.concatenate([solid.triangles for solid in alike]))
    ]
