"""What pages and figures both show of an assessment: maps, series and distributions."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats
from ..enums import AgeGroup
from ..errors import ArgumentError
from ..lattice import Lattice
from ..plan import Plan
from ..tracks import Table, Tracks
from .plan import Bounds

_SPELLINGS = {
    "gender": ("gender", "sex"),
    "age_group": ("age_group", "age"),
    "mask": ("mask", "masked", "own_mask"),
    "mood": ("mood",),
    "type": ("type",),
    "state": ("state",),
}
_ORDER = [*map(str, AgeGroup), "neutral", "scared", "on", "off"]
_MOST_LABELS = 7
MAPPED = (
    "personal_comfort",
    "communication_comfort",
    "density",
    "level_of_service",
    "contact_seconds",
)


class Trait(NamedTuple):
    """One trait of every sample, as indices into `labels`. If not recorded, it has no labels."""

    labels: list[str]
    codes: NDArray[np.uint8]


def _trait(tracks: Tracks, name: str) -> Trait:
    titles = [title.lower().replace(" ", "_") for title in tracks._texts("column_name")]
    column = next((titles.index(title) for title in _SPELLINGS[name] if title in titles), None)
    if column is None:
        return Trait([], np.zeros(len(tracks), np.uint8))
    values, words = tracks._column(column)
    if not words and titles[column] == "age":
        values, words = (
            np.where(np.isnan(values), np.nan, np.digitize(values, (25, 40, 65))),
            [*map(str, AgeGroup)],
        )
    found, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    names = ["unknown" if math.isnan(v) else words[int(v)] if words else f"{v:g}" for v in found]
    common = {
        names[i]
        for i in np.argsort(-counts, kind="stable")[: _MOST_LABELS - (len(names) > _MOST_LABELS)]
    }
    labels = sorted(common, key=lambda label: ([*_ORDER, label].index(label), label))
    codes = np.array(
        [labels.index(name) if name in common else len(labels) for name in names], np.uint8
    )
    return Trait(
        [label.replace("_", " ") for label in labels] + ["other"] * (len(names) > len(common)),
        codes[which],
    )


def traits_of(tracks: Tracks) -> dict[str, Trait]:
    return {name: _trait(tracks, name) for name in _SPELLINGS}


def distribution(
    tracks: Tracks, personal: Floats, traits: dict[str, Trait]
) -> list[dict[str, Any]]:
    """Quantiles of the people's mean personal comfort, by age group and gender."""
    people = tracks.people["samples"]
    means, firsts = (
        tracks.average(personal, "person")[0],
        people.cumsum() - people,
    )
    age, gender = traits["age_group"], traits["gender"]
    kinds = np.column_stack([age.codes[firsts], gender.codes[firsts]])
    rows = []
    for kind in np.unique(kinds, axis=0):
        own = means[(kinds == kind).all(axis=1)]
        words = [
            trait.labels[code]
            for trait, code in zip((age, gender), kind, strict=True)
            if trait.labels
        ]
        quantiles = np.quantile(own, [0.05, 0.25, 0.5, 0.75, 0.95]).round(3).tolist()
        rows.append(
            {
                "label": ", ".join(words) or "everybody",
                "people": len(own),
                "quantiles": quantiles,
                "series": int(kind[1]),
            }
        )
    return rows


def floors_of(tracks: Tracks) -> list[str | None]:
    """The floors that each get a map. None stands for all of tracks that are on one floor."""
    floors = tracks.floors
    return [*floors] if len(floors) > 1 or (floors and tracks.plans) else [None]


def plan_of(tracks: Tracks, floor: str | None) -> Plan | None:
    return tracks.plan if floor is None else tracks.plans.get(floor, tracks.plan)


def bounds_of(tracks: Tracks, floor: str | None = None) -> Bounds:
    """The box to show: round the tracks and their plan, or with no plan 1 m beyond the tracks."""
    if not len(tracks):
        raise ArgumentError("the tracks have no samples, so there is nothing to show")
    positions = tracks.positions if floor is None else tracks.positions[tracks.is_on(floor)]
    plan = plan_of(tracks, floor)
    corners = (
        np.vstack([positions, np.reshape(plan.bounds, (2, 2))])
        if plan
        else np.array([positions.min(axis=0) - 1, positions.max(axis=0) + 1])
    )
    (left, bottom), (right, top) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    return left, bottom, right, top


def cell_size_for(*extents: Bounds) -> float:
    """Half a metre, or more to keep a map within 200 cells a side."""
    longest = max(max(right - left, top - bottom) for left, bottom, right, top in extents)
    return 0.5 * math.ceil(longest / 100)


def grid_over(bounds: Bounds, cell_size: float) -> Lattice:
    Lattice(1, cell_size=cell_size).close()  # refuses a bad size before it divides
    low = np.floor(np.array(bounds[:2]) / cell_size) * cell_size
    columns, rows = ((np.array(bounds[2:]) - low) / cell_size + 1 + 1e-9).astype(int)
    return Lattice(columns, rows, cell_size=cell_size, origin=low)


@dataclasses.dataclass(frozen=True)
class Maps:
    """Values by cell, as Assessment.by_cell() gives them, and where they lie."""

    plan: Plan | None
    bounds: Bounds
    grid: Lattice
    cells: Table
    floor: str | None = None  # None if there is only one

    def values(self, measure: str) -> Floats:
        """One measure in each cell, or NaN where nobody was."""
        if measure not in MAPPED or measure not in self.cells:
            known = [name for name in MAPPED if name in self.cells]
            raise ArgumentError(
                f"measure is {measure!r}; choose {', '.join(known[:-1])} or {known[-1]}"
            )
        return np.where(self.cells["samples"] > 0, self.cells[measure], np.nan)


def colour_range(measure: str, maps: Sequence[Maps]) -> tuple[float, float]:
    """One colour scale for all the maps. It ignores the most extreme 0.5% of cells at each end."""
    values = np.concatenate([each.values(measure).ravel() for each in maps])
    low, high = np.nanquantile(values, [0.005, 0.995]) if np.isfinite(values).any() else (0, 1)
    if measure == "level_of_service":
        return -0.5, 5.5
    if measure.endswith("comfort"):
        return min(math.floor(10 * low) / 10, 0.9), 1
    return 0, float(f"{high:.2g}") or 1
