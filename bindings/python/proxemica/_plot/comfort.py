"""An assessment in matplotlib: maps, series, distributions and animations."""

import io
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from .._core.arrays import Floats, optional
from .._core.library import FilePath
from .._io.text import write_whole
from ..errors import ArgumentError, LimitError
from ..tracks import Table, Tracks
from . import style
from .plan import add_people, draw_plan, figure_size
from .summaries import Maps, bounds_of, colour_range, distribution, floors_of, plan_of, traits_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PICTURES = 1000


def _colours_for(measure: str) -> Any:
    if measure == "level_of_service":
        return optional("matplotlib.colors", "plotting").ListedColormap(style.LEVEL_COLOURS)
    return style.COMFORT_COLOURS if measure.endswith("comfort") else style.DENSITY_COLOURS


def add_colour_bar(image: Any, measure: str, panels: Any = None) -> None:
    label = "contact (s/m²)" if measure == "contact_seconds" else style.label(measure)
    bar = image.figure.colorbar(image, ax=panels, label=label, shrink=0.8)
    if measure == "level_of_service":
        bar.set_ticks(range(6), labels="ABCDEF")


def draw_map(ax: "Axes | None", maps: Maps, measure: str, colours: tuple[float, float]) -> Any:
    """Returns the image, for a colour bar."""
    values, axes = maps.values(measure), draw_plan(ax, maps.plan, maps.bounds)
    (left, bottom), size = maps.grid.origin, maps.grid.cell_size
    return axes.imshow(
        values,
        _colours_for(measure),
        vmin=colours[0],
        vmax=colours[1],
        origin="lower",
        interpolation="nearest",
        zorder=1,
        extent=(left, left + size * maps.grid.columns, bottom, bottom + size * maps.grid.rows),
    )


def _panels(count: int, size: tuple[float, float], figure: "Figure | None" = None) -> list["Axes"]:
    """Axes in rows of up to three, or more for many, each of `size` inches."""
    columns = count if count <= 3 else max(2, math.ceil(math.sqrt(count / 2)))
    rows = math.ceil(count / columns)
    figure = figure or optional("matplotlib.pyplot", "plotting").figure(layout="constrained")
    figure.set_size_inches(size[0] * columns, size[1] * rows)
    return [figure.add_subplot(rows, columns, number + 1) for number in range(count)]


def draw_maps(titles: Sequence[str], layouts: Sequence[Maps], measure: str) -> "Figure":
    """Maps side by side, on one colour scale."""
    colours = colour_range(measure, layouts)
    height = 0.5 + 0.65 * float(np.median([figure_size(maps.bounds)[1] for maps in layouts]))
    panels = _panels(len(layouts), (5.5, height))
    for ax, title, maps in zip(panels, titles, layouts, strict=True):
        image = draw_map(ax, maps, measure, colours)
        ax.set_title(style.literal(title))
    add_colour_bar(image, measure, panels)
    return cast("Figure", image.figure)


def draw_series(ax: "Axes | None", frames: Table) -> "Axes":
    """`frames` is as Assessment.by_frame() gives it."""
    axes = style.axes(ax, (6.4, 3.2))
    for kind, colour, line in (
        ("personal", style.BLUE, "-"),
        ("communication", style.ORANGE, "--"),
    ):
        if np.isfinite(frames[f"{kind}_comfort"]).any():
            axes.plot(frames["time"], frames[f"{kind}_comfort"], line, color=colour, label=kind)
    axes.set(xlabel="time (s)", ylabel="mean comfort (0 to 1)", ylim=(0, 1.02))
    axes.legend(frameon=False)
    return axes


def draw_distribution(ax: "Axes | None", tracks: Tracks, personal: Floats) -> "Axes":
    kinds = distribution(tracks, personal, traits_of(tracks))[::-1]
    axes = style.axes(ax, (6.4, 1.2 + 0.35 * len(kinds)))
    for row, kind in enumerate(kinds):
        least, low, median, high, most = kind["quantiles"]
        axes.plot([least, most], [row, row], color="0.2", zorder=0)
        axes.barh(row, high - low, 0.6, low, color=style.SERIES[kind["series"]], edgecolor="0.2")
        axes.plot([median, median], [row - 0.38, row + 0.38], color="black")
    axes.set_yticks(
        range(len(kinds)), [style.literal(f"{kind['label']} ({kind['people']})") for kind in kinds]
    )
    axes.set(xlabel="a person's mean personal comfort (0 to 1)", xlim=(0, 1.01))
    return axes


def write_gif(
    path: FilePath,
    tracks: Tracks,
    personal: Floats,
    speed: float,
    seconds: tuple[float, float] | None,
    dpi: float,
) -> None:
    floors, times, positions = floors_of(tracks), tracks.frames / tracks.fps, tracks.positions
    boxes = [bounds_of(tracks, floor) for floor in floors]
    start, end = seconds or (times.min(), times.max())
    if not (0 < speed < np.inf and -np.inf < start <= end < np.inf):
        raise ArgumentError(
            f"speed is {speed} and seconds {seconds}; "
            "speed must be above 0, and seconds must not fall"
        )
    step = tracks._info.frame_step / tracks.fps
    interval = step * max(1, round(0.1 * speed / step))
    count = int((end - start) / interval + 1e-9) + 1
    if count > _MOST_PICTURES:
        raise LimitError(
            f"the animation would have {count} pictures; the limit is {_MOST_PICTURES}, "
            "so raise speed or give seconds"
        )
    figure = optional("matplotlib.figure", "an animation").Figure(
        figure_size(boxes[0]), dpi, layout="constrained"
    )
    canvas = optional("matplotlib.backends.backend_agg", "an animation").FigureCanvasAgg(figure)
    panels = _panels(len(floors), figure_size(boxes[0]) if len(floors) == 1 else (5.5, 3), figure)
    shown = []
    for ax, floor, bounds in zip(panels, floors, boxes, strict=True):
        draw_plan(ax, plan_of(tracks, floor), bounds)
        members = np.ones(len(tracks), bool) if floor is None else tracks.is_on(floor)
        title = "" if floor is None else f"{style.literal(floor)}, "
        shown.append((add_people(ax, positions[:1], personal[:1]), members, title))
    order = times.argsort(kind="stable")
    pictures, ordered = [], times[order]
    for moment in start + interval * np.arange(count):
        present = order[
            slice(*ordered.searchsorted([moment - 0.501 * step, moment + 0.499 * step]))
        ]
        for discs, members, title in shown:
            own = present[members[present]]
            discs.set(offsets=positions[own], array=personal[own])
            discs.axes.set_title(f"{title}{moment:.1f} s")
        canvas.draw()
        figure.set_layout_engine("none")
        pictures.append(
            optional("PIL.Image", "an animation")
            .fromarray(np.asarray(canvas.buffer_rgba()))
            .convert("RGB")
            .quantize(method=2)
        )
    pictures[0].save(
        gif := io.BytesIO(),
        "GIF",
        save_all=True,
        append_images=pictures[1:],
        duration=1000 * interval / speed,
        loop=0,
    )
    write_whole(path, gif.getvalue())
