"""A survey's distances over the fitted mood measure."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats, optional
from ..enums import Gender, Mood
from ..people import _LEVELS, Tuples
from . import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Fit(Protocol):
    """What is drawn of a MoodFit."""

    @property
    def has_fit(self) -> bool: ...
    @property
    def correlation(self) -> float: ...
    @property
    def threshold(self) -> float: ...
    @property
    def coefficients(self) -> tuple[float, ...]: ...
    @property
    def polynomial(self) -> tuple[float, ...]: ...


def _draw_gender(ax: "Axes", gender: Gender, people: Tuples, distances: Floats, fit: Fit) -> None:
    levels = np.column_stack([people[level] for level in _LEVELS])
    measures = levels @ (fit.coefficients if fit.has_fit else (0, 0, 1))
    size = 4 if len(people) < 500 else 1
    for mood, colour, marker in zip(Mood, (style.BLUE, style.ORANGE), "o^", strict=True):
        shown = people["mood"] == mood
        ax.plot(measures[shown], distances[shown], marker, color=colour, ms=size, label=str(mood))
    if not fit.has_fit:
        ax.set(title=f"{gender}: no fit", xlabel="fear of contagion (FC)")
        return
    span = np.linspace(measures.min(), measures.max())
    ax.plot(span, np.polyval(fit.polynomial[::-1], span), color="black", label="polynomial")
    ax.axvline(fit.threshold, color="grey", linestyle="--", label="threshold")
    ax.set(
        title=f"{gender}: r = {fit.correlation:.2f} over single stops",
        xlabel="mood measure: {:.2f} IS {:+.2f} ES {:+.2f} FC".format(*fit.coefficients),
    )
    ax.legend(frameon=False)


def draw_moods(rows: NDArray[Any], fits: Sequence[Fit]) -> "Figure":
    """A panel for each gender, with a point for each subject of the survey's `rows`."""
    figure, panels = optional("matplotlib.pyplot", "plotting").subplots(
        1, 2, figsize=(9, 4), sharey=True, layout="constrained"
    )
    _, first, who = np.unique(rows["subject"], return_index=True, return_inverse=True)
    people, distances = rows["tuple"][first], np.bincount(who, rows["distance"]) / np.bincount(who)
    for ax, gender, fit in zip(panels, Gender, fits, strict=True):
        own = people["gender"] == gender
        _draw_gender(ax, gender, people[own], distances[own], fit)
    panels[0].set(ylabel="a subject's mean distance (m)", ylim=(0, None))
    return cast("Figure", figure)
