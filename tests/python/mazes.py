"""Random synthetic plans, and the shortest ways through them by a plain method."""

import numpy as np
import shapely
from scipy.sparse.csgraph import dijkstra
from shapely import affinity

import proxemica as pxm

SPACING = 0.145  # the default body radius, and the gap that is kept to walls


def cluttered(seed, side=16):
    """A room turned by any angle, with boxes, round columns and thin walls that may overlap."""
    rng = np.random.default_rng(seed)
    things = []
    for _ in range(rng.integers(5, 30)):
        width, depth = [rng.uniform(0.3, 3, 2), (rng.uniform(2, 9), 0.02), (0, 0)][rng.integers(3)]
        thing = (
            affinity.rotate(
                shapely.box(0, 0, width, depth), rng.choice([0, 90, rng.uniform(0, 180)])
            )
            if width
            else shapely.Point(0, 0).buffer(rng.uniform(0.15, 1.2), 4)
        )
        things.append(affinity.translate(thing, *rng.uniform(0, side, 2).round(1)))
    room = shapely.box(0, 0, side, side).difference(shapely.union_all(things))
    return affinity.rotate(room, rng.choice([0, rng.uniform(0, 90)]), origin=(0, 0))


def points_in(area, count, seed):
    rng, found = np.random.default_rng(seed), []
    while len(found) < count:
        point = rng.uniform(area.bounds[:2], area.bounds[2:])
        found += [point] * area.contains(shapely.Point(point))
    return np.array(found)


def shortest(plan, start, goal, spacing=SPACING):
    """The length of the shortest way for a disc, over the graph of all lines of sight."""
    free = plan.buffer(-spacing, 2)
    corners = [start, goal]
    for polygon in shapely.get_parts(shapely.orient_polygons(free)):
        for ring in (polygon.exterior, *polygon.interiors):
            points = shapely.get_coordinates(ring)[:-1]
            (ax, ay), (bx, by) = (
                (points - np.roll(points, 1, 0)).T,
                (np.roll(points, -1, 0) - points).T,
            )
            corners += list(points[ax * by < ay * bx])
    corners = np.array(corners)
    first, second = np.triu_indices(len(corners), 1)
    lines = shapely.linestrings(np.stack([corners[first], corners[second]], 1))
    loose = free.buffer(1e-6, 1)
    shapely.prepare(loose)
    lengths = np.zeros((len(corners),) * 2)
    lengths[first, second] = (shapely.length(lines) + 1e-12) * shapely.covers(loose, lines)
    return dijkstra(lengths, directed=False, indices=0)[1]


def walk_alone(plan, start, goal, **walker):
    """The path of a lone walker to within 0.1 m of the goal, and its delay."""
    crowd = pxm.Crowd(plan, record_steps=1, comfort_steps=0, keep_journeys=True)
    crowd.add(start, crowd.add_route(crowd.add_place(goal, 0)), **{"speed": 1.3} | walker)
    delay = crowd.run().delay_seconds
    return np.vstack([crowd.tracks().positions, goal]), delay


def length_of(path):
    return np.linalg.norm(np.diff(path, axis=0), axis=1).sum()
