"""A study's means and intervals over its first parameter."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from .._core.arrays import optional
from . import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PANELS_ABREAST = 3


def _label(measure: str) -> str:
    part, _, figure = measure.partition(".")[2].rpartition(".")
    return f"{part}: {style.label(figure)}" if part else style.label(measure)


def draw_sweep(
    parameter: str,
    values: Sequence[Any],
    lines: Sequence[str],
    panels: Mapping[str, Sequence[tuple[float, float]]],
) -> "Figure":
    """A panel for each measure, with the `values` of `parameter` along x and `lines` as the legend.

    Each panel has a (mean, margin) for every line at the first value, then at the next value.
    """
    rows = math.ceil(len(panels) / _PANELS_ABREAST)
    figure = optional("matplotlib.pyplot", "plotting").figure(
        figsize=(11, 3.4 * rows), layout="constrained"
    )
    is_numeric = all(type(value) in (int, float) for value in values)
    x = values if is_numeric else [style.literal(value) for value in values]
    for number, (measure, points) in enumerate(panels.items(), 1):
        ax = figure.add_subplot(rows, _PANELS_ABREAST, number)
        ax.set(xlabel=style.literal(parameter), ylabel=style.literal(_label(measure)))
        for line, label in enumerate(lines):
            means, margins = zip(*points[line :: len(lines)], strict=True)
            look = {"marker": "os^Dv"[line % 5], "color": style.SERIES[line % 6], "capsize": 3}
            ax.errorbar(x, means, margins, label=style.literal(label), **look)
    if len(lines) > 1:
        figure.legend(
            *ax.get_legend_handles_labels(),
            loc="outside upper center",
            ncols=min(len(lines), 3),
            frameon=False,
        )
    return cast("Figure", figure)
