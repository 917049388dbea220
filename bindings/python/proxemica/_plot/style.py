"""What all figures share. The colours are Okabe and Ito's, safe for colour-blind readers."""

from typing import TYPE_CHECKING

from .._core.arrays import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, ORANGE, GREEN, PINK, SKY, VERMILION, YELLOW = SERIES = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#F0E442",
)
WALL, OUTSIDE = "#555555", "#d9d9d9"
COMFORT_COLOURS, DENSITY_COLOURS = "viridis", "magma_r"
# For the levels A to F: blue to red, which stay apart for colour-blind readers.
LEVEL_COLOURS = ("#4575b4", "#91bfdb", "#e0f3f8", "#fee090", "#fc8d59", "#d73027")


def axes(ax: "Axes | None", size: tuple[float, float] = (6.4, 4.8)) -> "Axes":
    """`ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    made: Axes = optional("matplotlib.pyplot", "plotting").subplots(
        figsize=size, layout="constrained"
    )[1]
    return made


def to_scale(ax: "Axes", bounds: tuple[float, float, float, float]) -> None:
    left, bottom, right, top = bounds
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal", xlabel="x (m)", ylabel="y (m)")


def literal(text: object) -> str:
    """Users' text, which matplotlib must not read as a formula."""
    return str(text).replace("$", r"\$")


def label(name: str) -> str:
    """The name of a measure, with its unit."""
    text = name.replace("_seconds", " (s)").replace("_percent", " (%)").replace("_", " ")
    whole = {
        "seconds": "time to finish (s)",
        "density": "density (people/m²)",
        "left": "people who left",
        "held_back_seconds": "wait to enter (s)",
        "peak_density": "peak density",
        "flow": "flow (1/s)",
        "peak_flow": "peak flow (1/s)",
        "speed": "speed (m/s)",
        "level_seconds": "time at levels",
        "is_overloaded": "overloaded",
        **{f"left_{percent}_seconds": f"{percent}% left (s)" for percent in (50, 95, 100)},
        **{f"level_of_service.{level}": f"share of time at level {level}" for level in "ABCDEF"},
        **{f"level_seconds.{level}": f"at level {level} (s)" for level in "ABCDEF"},
    }
    return whole.get(name, text + " (0 to 1)" * name.endswith("comfort"))
