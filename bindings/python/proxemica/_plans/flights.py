"""Finds the flights and landings of stairs and ramps in their triangles."""

import dataclasses
import itertools
from collections.abc import Iterator

import numpy as np
import shapely

from .._core.arrays import Floats
from .shapes import Shape, polygons, rectangle_of, unit
from .solids import footprint, normals

# A tread is at most so many metres deep; what is deeper is a landing.
_DEEPEST_TREAD = 0.55
_LEAST_WIDTH = 0.5
_STEEPEST = 1.4  # the rise for each metre in plan


@dataclasses.dataclass
class Tread:
    height: float
    shape: Shape

    @property
    def is_landing(self) -> bool:
        return not self.shape.buffer(-_DEEPEST_TREAD / 2).is_empty


@dataclasses.dataclass
class Run:
    """A straight flight, from its foot to its head."""

    lines: Floats  # shape (2, 2, 2)
    direction: Floats
    heights: tuple[float, float]


def treads_of(triangles: Floats) -> list[Tread]:
    """The level faces that look up and are as wide as a stair, from the lowest."""
    level = triangles[normals(triangles)[0][:, 2] > 0.999]
    heights = np.round(level[:, 0, 2] / 0.02)
    treads = []
    for height in np.unique(heights):
        own = level[heights == height]
        for shape in polygons(footprint(own)):
            _, long, short = rectangle_of(shape)
            if 2 * np.hypot(*long) > _LEAST_WIDTH and 2 * np.hypot(*short) > 0.12:
                treads.append(Tread(float(own[:, 0, 2].mean()), shape))
    # The slab beneath a tread's covering is no tread of its own.
    return [
        tread
        for tread in treads
        if not any(
            0 < other.height - tread.height < 0.1
            and (other.shape & tread.shape).area > 0.5 * tread.shape.area
            for other in treads
        )
    ]


def _spanning(points: Floats, direction: Floats, heights: tuple[float, float]) -> Run:
    across = np.array([-direction[1], direction[0]])
    along, aside = ([(points @ axis).min(), (points @ axis).max()] for axis in (direction, across))
    lines = np.array([[a * direction + b * across for b in aside] for a in along])
    return Run(lines, direction, heights)


def _run_of(treads: list[Tread]) -> Run | None:
    """None if it turns."""
    middles = np.array([tread.shape.centroid.coords[0] for tread in treads])
    _, across, _ = rectangle_of(treads[len(treads) // 2].shape)
    direction = unit(np.array([-across[1], across[0]]))
    direction = direction * np.sign((middles[-1] - middles[0]) @ direction)
    if np.ptp(middles @ unit(across)) > 0.2 or (np.diff(middles @ direction) <= 0).any():
        return None
    riser = (treads[-1].height - treads[0].height) / (len(treads) - 1)
    points = shapely.get_coordinates([tread.shape for tread in treads])
    return _spanning(points, direction, (treads[0].height - riser, treads[-1].height + riser / 2))


def stair_runs(treads: list[Tread]) -> list[Run] | None:
    """None if a flight turns between its landings."""
    groups = [
        list(own)
        for is_landing, own in itertools.groupby(treads, lambda t: t.is_landing)
        if not is_landing
    ]
    runs = [_run_of(group) for group in groups if len(group) > 1]
    return [run for run in runs if run] if runs and all(runs) else None


def stand_ins(treads: list[Tread]) -> Iterator[Run]:
    """Straight flights for a stair that winds, the best first. Each keeps its head or its foot."""
    steps = [tread for tread in treads if not tread.is_landing]
    if len(steps) < 3:
        return
    middles = np.array([step.shape.centroid.coords[0] for step in steps])
    riser = (steps[-1].height - steps[0].height) / (len(steps) - 1)
    heights = steps[0].height - riser, steps[-1].height + riser / 2
    walked = np.hypot(*np.diff(middles, axis=0).T).sum()
    shortest = (heights[1] - heights[0] + riser) / _STEEPEST
    for length in np.linspace(max(walked, shortest), shortest, 6):
        for end, towards in ((-1, middles[-1] - middles[-2]), (0, middles[1] - middles[0])):
            _, edge, _ = rectangle_of(steps[end].shape)
            direction = unit(np.array([-edge[1], edge[0]]))
            direction = direction * (1 if towards @ direction > 0 else -1)
            kept = _spanning(shapely.get_coordinates(steps[end].shape), direction, heights).lines[
                end
            ]
            lines = [kept - length * direction, kept] if end else [kept, kept + length * direction]
            yield Run(np.array(lines), direction, heights)


def ramp_runs(triangles: Floats) -> list[Run]:
    upward, areas = normals(triangles)
    sloping = (upward[:, 2] > 0.9) & (upward[:, 2] < 0.9999) & (areas > 1e-4)
    slopes, which = np.unique(np.round(upward[sloping, :2], 2) + 0.0, axis=0, return_inverse=True)
    runs = []
    for number in range(len(slopes)):
        own = triangles[sloping][which == number]
        if areas[sloping][which == number].sum() > _LEAST_WIDTH:
            direction = -unit(upward[sloping][which == number, :2].mean(axis=0))
            heights = float(own[..., 2].min()), float(own[..., 2].max())
            runs.append(_spanning(own[..., :2].reshape(-1, 2), direction, heights))
    return runs
