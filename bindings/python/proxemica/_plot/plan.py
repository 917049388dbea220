"""Floor plans, and people in them, in matplotlib."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.arrays import Floats, optional
from ..plan import Plan
from . import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Bounds = tuple[float, float, float, float]
BODY_WIDTH = 0.4


def figure_size(bounds: Bounds) -> tuple[float, float]:
    left, bottom, right, top = bounds
    return 8.0, float(np.clip(1 + 6.4 * (top - bottom) / (right - left), 2.6, 8))


def draw_plan(ax: "Axes | None", plan: Plan | None, bounds: Bounds) -> "Axes":
    """White floor within grey walls, to scale, with a margin round `bounds`."""
    axes = style.axes(ax, figure_size(bounds))
    if plan:
        axes.set_facecolor(style.OUTSIDE)
        for polygon in plan.polygons:
            for number, ring in enumerate(polygon):
                colour = style.OUTSIDE if number else "white"
                axes.fill(*ring.T, facecolor=colour, linewidth=0, zorder=2 if number else 0)
                axes.fill(*ring.T, fill=False, edgecolor=style.WALL, linewidth=1, zorder=2)
    margin = 0.02 * max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    style.to_scale(
        axes, (bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin)
    )
    return axes


def add_people(axes: "Axes", positions: Floats, comfort: Floats) -> Any:
    """Discs to scale, with a colour bar. The collection that is returned can be moved."""
    discs = optional("matplotlib.collections", "plotting").EllipseCollection(
        BODY_WIDTH,
        BODY_WIDTH,
        0,
        units="xy",
        offsets=positions,
        offset_transform=axes.transData,
        cmap=style.COMFORT_COLOURS,
        edgecolors="black",
        linewidths=0.3,
        zorder=3,
    )
    discs.set(array=comfort, clim=(0, 1))
    axes.add_collection(discs, autolim=False)
    axes.figure.colorbar(discs, ax=axes, label="personal comfort (0 to 1)", shrink=0.8)
    return discs


def draw_people(ax: "Axes | None", plan: Plan, positions: Floats, comfort: Floats) -> "Axes":
    axes = draw_plan(ax, plan, plan.bounds)
    add_people(axes, positions, comfort)
    return axes
