"""Pictures of agents on a lattice."""

from typing import TYPE_CHECKING

import numpy as np

from .._core.arrays import Floats, optional
from ..errors import ArgumentError
from ..lattice import Lattice
from ..people import Tuples
from .style import BLUE, ORANGE, WALL, axes, to_scale

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The trait, then the label and colour for its values 0 and 1.
_COLOURINGS = {
    "mask": ("masked", (("no mask", ORANGE), ("masked", BLUE))),
    "mood": ("mood", (("neutral", BLUE), ("scared", ORANGE))),
}


def draw_ground(lattice: Lattice, ax: "Axes") -> float:
    """Draws the walls, and returns how wide a person should be."""
    if lattice.is_graph:
        sites = lattice.positions(np.arange(lattice.columns))
        ax.scatter(
            sites[:, 0], sites[:, 1], s=6, c=np.where(lattice.walls, WALL, "#bbbbbb").tolist()
        )
        to_scale(ax, (*(sites.min(axis=0) - 1), *(sites.max(axis=0) + 1)))
        return 0.4
    (left, bottom), size = lattice.origin, lattice.cell_size
    right, top = left + lattice.columns * size, bottom + lattice.rows * size
    shades = optional("matplotlib.colors", "plotting").ListedColormap(["#ffffff00", WALL])
    ax.imshow(
        lattice.walls, shades, vmin=0, vmax=1, origin="lower", extent=(left, right, bottom, top)
    )
    to_scale(ax, (left, bottom, right, top))
    return 0.9 * size


def draw_agents(
    ax: "Axes | None", lattice: Lattice, positions: Floats, tuples: Tuples, color: str
) -> "Axes":
    if color not in _COLOURINGS:
        raise ArgumentError(f"color is {color!r}; choose from {', '.join(_COLOURINGS)}")
    ax = axes(ax)
    collections = optional("matplotlib.collections", "plotting")
    width = draw_ground(lattice, ax)
    trait, values = _COLOURINGS[color]
    square = width / 2 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    for value, (label, colour) in enumerate(values):
        movers, still = (
            positions[(tuples[trait] == value) & (tuples["moving"] == m)] for m in (1, 0)
        )
        circles = collections.EllipseCollection(
            width,
            width,
            0,
            units="xy",
            offsets=movers,
            offset_transform=ax.transData,
            facecolors=colour,
        )
        ax.add_collection(circles)
        ax.add_collection(collections.PolyCollection(still[:, None] + square, facecolors=colour))
        ax.plot([], [], "o", color=colour, label=f"{label}, moving")
        ax.plot([], [], "s", color=colour, label=f"{label}, still")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax
