"""Floor plans and maps, in the form that the pages' scripts read."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._core.arrays import Floats
from .._plot.summaries import Maps, colour_range
from ..plan import Plan

# The measure, the colours and the label of each map.
KINDS = {
    "comfort": ("personal_comfort", "comfort", "personal comfort"),
    "density": ("density", "amount", "density (people/m²)"),
    "level": ("level_of_service", "levels", "level of service"),
    "contact": ("contact_seconds", "amount", "contact (s/m²)"),
}


def listed(values: Floats, digits: int = 3) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.round(digits).ravel().tolist()]


def rings_of(plan: Plan | None) -> list[list[Any]]:
    """Outlines counter-clockwise and holes clockwise, so that a canvas fills their union."""

    def turned(ring: Floats, is_hole: bool) -> Any:
        x, y = (ring - ring[0]).T
        return (
            ring[::-1] if (x @ np.roll(y, -1) > y @ np.roll(x, -1)) == is_hole else ring
        ).tolist()

    return [
        [turned(ring, i > 0) for i, ring in enumerate(polygon)]
        for polygon in (plan.polygons if plan else [])
    ]


def map_for_page(maps: Maps) -> dict[str, Any]:
    left, bottom, right, top = maps.bounds
    margin = 0.015 * max(right - left, top - bottom)
    return {
        "floor": maps.floor,
        "bounds": [left - margin, bottom - margin, right + margin, top + margin],
        "plan": rings_of(maps.plan),
        "origin": maps.grid.origin,
        "cell": maps.grid.cell_size,
        "columns": maps.grid.columns,
        **{
            kind: listed(maps.values(measure), 5 if kind == "density" else 3)
            for kind, (measure, *_) in KINDS.items()
            if measure in maps.cells
        },
    }


def scales_for_page(maps: Sequence[Maps]) -> dict[str, Any]:
    return {
        kind: dict(
            zip(("low", "high"), colour_range(measure, maps), strict=True), ramp=ramp, label=label
        )
        for kind, (measure, ramp, label) in KINDS.items()
        if measure in maps[0].cells
    }
