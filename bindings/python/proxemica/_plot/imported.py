"""What an import understood, drawn over the original."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.arrays import optional
from .._io.shapes import corners_of
from ..plan import Plan
from . import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_LABELS = 30


def _paint(ax: "Axes", polygons: list[Any], colour: str, label: str, **looks: Any) -> None:
    paths, patches = (optional(f"matplotlib.{name}", "plotting") for name in ("path", "patches"))
    rings = []
    for polygon in polygons:
        for number, ring in enumerate(polygon):
            x, y = (ring - ring[0]).T
            turns_left = x @ np.roll(y, -1) > y @ np.roll(x, -1)
            # Matplotlib leaves out a hole only if it runs the other way round.
            own = ring if turns_left == (number == 0) else ring[::-1]
            rings.append(paths.Path([*own, own[0]], closed=True))
    if rings:
        whole = paths.Path.make_compound_path(*rings)
        looks = {"facecolor": (colour, 0.3), "edgecolor": colour, "linewidth": 0.8} | looks
        ax.add_patch(patches.PathPatch(whole, label=label, zorder=2, **looks))


def _draw_original(ax: "Axes", backdrop: Mapping[str, Any]) -> None:
    if backdrop["picture"] is not None:
        ax.imshow(backdrop["picture"], "gray", vmin=-80, vmax=255, extent=backdrop["extent"])
    if backdrop["segments"] is not None:
        lines = optional("matplotlib.collections", "plotting").LineCollection
        ax.add_collection(lines(backdrop["segments"], colors="0.45", linewidths=0.4, zorder=1))


def _draw_marks(ax: "Axes", settings: Mapping[str, Any], exits: list[str], floor: str) -> None:
    def here(table: str) -> dict[str, Any]:
        marks = {
            name: {"geometry": mark} if isinstance(mark, str) else mark
            for name, mark in settings.get(table, {}).items()
        }
        return {
            name: mark["geometry"]
            for name, mark in marks.items()
            if mark.get("floor", floor) == floor
        }

    for wkt in here("zones").values():
        _paint(ax, Plan(wkt).polygons, style.GREEN, "zone", linewidth=0)
    for wkt in here("doors").values():
        ax.plot(*corners_of(wkt).T, color=style.ORANGE, linewidth=2, label="door", zorder=3)
    for flight in (f for table in ("stairs", "ramps") for f in settings.get(table, {}).values()):
        if floor in (flight["from"]["floor"], flight["to"]["floor"]):
            start, end = (corners_of(flight[key]["geometry"]) for key in ("from", "to"))
            _paint(ax, [[np.vstack([start, end[::-1]])]], style.PINK, "flight", hatch="--")
    places = {name: corners_of(wkt) for name, wkt in here("places").items()}
    for name, corners in places.items():
        if name in exits:
            ring = np.vstack([corners, corners[:1]])
            ax.plot(*ring.T, color="black", linewidth=2.5, label="exit", zorder=4)
        elif len(places) <= _MOST_LABELS and not name.startswith("everywhere"):
            x, y = (corners.min(axis=0) + corners.max(axis=0)) / 2
            ax.text(x, y, style.literal(name), ha="center", va="center", size=6, clip_on=True)


def draw_import(
    settings: Mapping[str, Any],
    summary: Mapping[str, Any],
    floors: Mapping[str, str],
    backdrops: Mapping[str, Mapping[str, Any]],
    cut_off: list[tuple[str, str]],
) -> "Figure":
    plans = {name: Plan(wkt) for name, wkt in floors.items()}
    bounds = np.array([plan.bounds for plan in plans.values()])
    low, high = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
    margin = 0.04 * max(high - low)
    (left, bottom), (right, top) = low - margin, high + margin
    columns = min(len(plans), 3)
    rows, ratio = -(-len(plans) // columns), np.clip((top - bottom) / (right - left), 0.3, 2)
    width = min(10 / columns**0.5, 8 / ratio)
    figure, axes = optional("matplotlib.pyplot", "plotting").subplots(
        rows,
        columns,
        figsize=(max(width * columns + 1, 7), width * ratio * rows + 1.2),
        squeeze=False,
        layout="compressed",
    )
    for ax, (name, plan) in zip(axes.flat, plans.items(), strict=False):
        _draw_original(ax, backdrops[name])
        _paint(ax, plan.polygons, style.BLUE, "ground")
        patches = [p for floor, wkt in cut_off if floor == name for p in Plan(wkt).polygons]
        _paint(ax, patches, style.VERMILION, "cannot be reached", facecolor=(style.VERMILION, 0.5))
        _draw_marks(ax, settings, summary["exits"], name)
        if (passage := summary["narrowest_passage"]) and passage["floor"] == name:
            label = f"narrowest passage, {passage['width']} m"
            ax.plot(
                *passage["at"],
                "o",
                color=style.VERMILION,
                fillstyle="none",
                markersize=12,
                label=label,
                zorder=5,
            )
        style.to_scale(ax, (left, bottom, right, top))
        ax.ticklabel_format(useOffset=False, style="plain")
        ax.set_title(style.literal(name if len(plans) > 1 else settings["name"]))
    for ax in axes.flat[len(plans) :]:
        ax.set_visible(False)
    named = {
        label: handle
        for ax in axes.flat
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    figure.legend(named.values(), named, loc="outside lower center", ncols=4, frameon=False)
    figure.draw_without_rendering()  # axes that are to scale need a second pass of the layout
    return figure  # type: ignore[no-any-return]
