"""What differs between two layouts: in their settings, and on their maps."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._plot.summaries import Maps
from .maps import KINDS, listed, map_for_page, rings_of
from .report import leaves_of, shortened

_MOST_ROWS = 200


def _worded(key: str, values: list[Any]) -> list[str]:
    """A long outline says nothing in a table, and the plans beside it show the change."""
    if key.endswith("geometry") and any(len(str(value)) > 80 for value in values):
        others = ["the same" if value == values[0] else "changed" for value in values[1:]]
        words = ["as drawn below", *others]
        return [
            "none" if value is None else word for value, word in zip(values, words, strict=True)
        ]
    return [
        "not given" if value is None else shortened(str(value).replace("'", ""), 120)
        for value in values
    ]


def differing_settings(scenes: Sequence[Mapping[str, Any]]) -> list[list[str]]:
    """A row for each key that is not the same in all of them."""
    leaves = [leaves_of(settings) for settings in scenes]
    keys = dict.fromkeys(key for own in leaves for key in own if key not in ("name", "format"))
    rows = [
        [key, *_worded(key, values)]
        for key in keys
        for values in [[own.get(key) for own in leaves]]
        if len({repr(float(v) if type(v) is int else v) for v in values}) > 1
    ]
    more = [[f"and {len(rows) - _MOST_ROWS} more", *[""] * len(scenes)]]
    return rows[:_MOST_ROWS] + more * (len(rows) > _MOST_ROWS)


def _laid_over(maps: Maps, other: Maps, measure: str) -> Any:
    """The values of `maps` in the cells of `other`. Both grids lie on whole multiples of a cell."""
    found = np.full(other.grid.shape, np.nan).reshape(other.grid.rows, -1)
    own = maps.values(measure).reshape(maps.grid.rows, -1)
    shift = np.round(np.subtract(other.grid.origin, maps.grid.origin) / other.grid.cell_size)
    rows, columns = np.indices(found.shape) + shift.astype(int)[::-1, None, None]
    inside = (rows >= 0) & (rows < own.shape[0]) & (columns >= 0) & (columns < own.shape[1])
    found[inside] = own[rows[inside], columns[inside]]
    return found


def difference_map(first: Maps, other: Maps) -> dict[str, Any]:
    """The other's values less the first's. A mean needs people in both; an amount is else 0."""
    page, reaches = map_for_page(other), {}
    for kind, (measure, ramp, _) in KINDS.items():
        if kind in page and measure in first.cells:
            after, before = (_laid_over(maps, other, measure) for maps in (other, first))
            change = after - before
            if ramp == "amount":
                is_empty = np.isnan(after) & np.isnan(before)
                change = np.where(is_empty, np.nan, np.nan_to_num(after) - np.nan_to_num(before))
            page[kind] = listed(change, 4)
            sizes = np.abs(change[np.isfinite(change)])
            reaches[kind] = float(f"{np.quantile(sizes, 0.99):.1g}") if sizes.any() else 0
    return page | {"reaches": reaches, "before": rings_of(first.plan)}


def verdict(
    label: str, before: Any, after: Any, change: Any, digits: int, sign: int
) -> dict[str, Any]:
    """Of three estimates. `sign` is 1 if more is better, -1 if less is, and 0 if neither is."""
    is_clear, is_better = change.low > 0 or change.high < 0, change.mean * sign > 0
    if not sign:
        tone, said = "unclear", "It counts only those who left, so it cannot be compared."
    elif is_clear:
        tone, said = ("good", "better") if is_better else ("bad", "worse")
        said = f"That is {said}, beyond chance."
    else:
        is_same = change.mean == 0 and not change.high > 0
        tone, said = "unclear", "That is no change." if is_same else "That may be chance."
    return {
        "topic": label,
        "figure": f"{change.mean:+z.{digits}f}",
        "text": f"From {before.mean:.{digits}f} to {after.mean:.{digits}f}. {said}",
        "tone": tone,
    }
