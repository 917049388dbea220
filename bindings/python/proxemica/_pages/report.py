"""The data of a report page."""

import base64
import dataclasses
import math
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats
from .._core.library import lib
from .._plot.figures import overall_rows, part_tables, remarks
from .._plot.summaries import Maps, Trait, distribution, traits_of
from ..enums import Sharing
from ..plan import Plan
from ..tracks import Table, Tracks
from .maps import listed, map_for_page, rings_of, scales_for_page

_MOST_SAMPLES, _MOST_BYTES, _SERIES_POINTS = 1_600_000, 12_000_000, 600
_NONE = 255
_MOST_STUCK = 50  # in the table; the replay marks all


@dataclasses.dataclass(frozen=True, kw_only=True)
class Findings:
    """All that a report shows of an assessment."""

    tracks: Tracks
    personal: Floats  # for each sample, as are the next two
    communication: Floats
    scales: Floats
    spaces: NDArray[np.uint32]  # for each person, an index into `polygons`
    polygons: list[dict[str, Any]]  # the corners of the "personal" and "communication" cells
    sharing: Sharing
    walls: Plan | None  # None if walls take no personal space
    summary: dict[str, Any]
    frames: Table
    maps: list[Maps]  # one for each floor
    planning: Mapping[str, Any]  # the summary of the measures, and of a run its services and stuck


def _packed(values: NDArray[Any], width: int, *, summed: bool = False) -> dict[str, Any]:
    """Compressed integers of `width` bytes, for samples.js.

    With `summed`, the differences between neighbours are stored and the script adds them up. That
    compresses far better for values that change slowly.
    """
    whole = np.round(values).astype(np.int64)
    stored = (np.diff(whole, prepend=0) if summed else whole).astype(f"<u{width}")
    return {
        "bytes": base64.b64encode(zlib.compress(stored.tobytes(), 4)).decode(),
        "width": width,
        "summed": summed,
    }


def _shares(values: Floats) -> Floats:
    return np.where(np.isnan(values), _NONE, values * (_NONE - 1))


def _floor_numbers(findings: Findings) -> NDArray[np.int64]:
    """For each sample, the index of its floor's map."""
    numbers = np.zeros(len(findings.tracks), np.int64)
    for number, maps in enumerate(findings.maps):
        if maps.floor is not None:
            numbers[findings.tracks.is_on(maps.floor)] = number
    return numbers


def _flights_of(findings: Findings) -> list[list[int]]:
    """For each floor, the sloping ones that people step onto from it. The replay shows them too."""
    tracks, floors = findings.tracks, _floor_numbers(findings)
    column = tracks._find_column("z")
    heights = np.zeros(len(tracks)) if column is None else tracks._column(column)[0]
    slopes = [np.ptp(heights[floors == number]) > 0 for number in range(len(findings.maps))]
    steps = np.column_stack([floors[:-1], floors[1:]])[
        (np.diff(tracks.ids) == 0) & (np.diff(floors) != 0)
    ]
    joined = np.unique(np.vstack([steps, steps[:, ::-1]]), axis=0).tolist()
    return [
        [other for own, other in joined if own == number and slopes[other] and not slopes[own]]
        for number in range(len(slopes))
    ]


def _replay(findings: Findings, traits: dict[str, Trait], stride: int) -> dict[str, Any]:
    """Every `stride`th frame, and the ends of each track."""
    tracks = findings.tracks
    samples, people, step = tracks._samples, tracks.people, tracks._info.frame_step
    frames, ends = samples["frame"] - samples["frame"].min(), people["samples"].cumsum()
    kept = frames // step % stride == 0
    kept[ends - 1] = kept[ends - people["samples"]] = True
    origin, frames_a_tick = samples["position"].min(axis=0), int(frames.max()) // 2**31 + 1
    unit = max(float(np.ptp(samples["position"], axis=0).max()) / 65535, 0.002)
    x, y = ((samples["position"][kept] - origin) / unit).T
    turns = samples["heading"][kept] / (2 * np.pi)
    columns = {
        "tick": _packed(frames[kept] // frames_a_tick, 4, summed=True),
        "x": _packed(x, 2, summed=True),
        "y": _packed(y, 2, summed=True),
        "heading": _packed(
            np.nan_to_num(np.round(turns * _NONE) % _NONE, nan=_NONE), 1, summed=True
        ),
        "personal": _packed(_shares(findings.personal[kept]), 1, summed=True),
        "communication": _packed(_shares(findings.communication[kept]), 1, summed=True),
        "scale": _packed(100 * findings.scales[kept], 2, summed=True),
        "floor": _packed(_floor_numbers(findings)[kept], 4, summed=True),
        "first": _packed(np.append(0, kept.cumsum()[ends - 1]), 4, summed=True),
        "group": _packed(people["group"], 4),
        "spaces": _packed(findings.spaces, 4),
        **{name: _packed(trait.codes[kept], 1) for name, trait in traits.items()},
    }
    return {
        "columns": columns,
        "names": people["name"].astype(str).tolist(),
        "labels": {name: trait.labels for name, trait in traits.items()},
        "origin": origin.tolist(),
        "unit": unit,
        "start": samples["frame"].min() / tracks.fps,
        "end": samples["frame"].max() / tracks.fps,
        "tickSeconds": frames_a_tick / tracks.fps,
        "stepSeconds": step / tracks.fps,
        "hold": 0.999 * step / frames_a_tick,
        "longestGap": (stride + 0.5) * step / frames_a_tick,
    }


def _series(frames: Table) -> dict[str, Any]:
    bins = np.arange(len(frames["time"])) // math.ceil(len(frames["time"]) / _SERIES_POINTS)

    def means(values: Floats) -> list[float | None]:
        counts = np.bincount(bins, ~np.isnan(values))
        return listed(np.bincount(bins, np.nan_to_num(values)) / np.where(counts, counts, np.nan))

    return {
        name.removesuffix("_comfort"): means(frames[name])
        for name in ("time", "personal_comfort", "communication_comfort")
    }


def rows_of(settings: Mapping[str, Any] | list[Any], prefix: str = "") -> list[tuple[str, str]]:
    """Nested settings as dotted keys and text."""
    rows = []
    for key, value in settings.items() if isinstance(settings, Mapping) else enumerate(settings, 1):
        if isinstance(value, Mapping) or (
            isinstance(value, list) and value and all(isinstance(item, Mapping) for item in value)
        ):
            rows += rows_of(value, f"{prefix}{key}.")
        elif value is not None:
            rows.append(
                (f"{prefix}{key}", text if len(text := str(value)) < 400 else f"{text[:400]} ...")
            )
    return rows if prefix else [("proxemica version", lib.pxm_version().decode()), *rows]


def _stuck_table(stuck: list[dict[str, Any]]) -> list[list[list[str]]]:
    rows = [
        [
            str(person["id"]),
            "({x:.1f}, {y:.1f})".format(**person)
            + f" on {person.get('floor')}" * ("floor" in person),
            person["activity"].replace("_", " "),
        ]
        for person in stuck[:_MOST_STUCK]
    ]
    return [[["stuck", "where", "activity"], *rows]] * bool(rows)


def report_data(
    findings: Findings, title: str, parameters: Mapping[str, Any], figures: Mapping[str, str]
) -> dict[str, Any]:
    tracks, frames, summary = findings.tracks, findings.frames, findings.summary
    traits, stuck = traits_of(tracks), findings.planning.get("stuck", [])
    stride = math.ceil(len(tracks) / _MOST_SAMPLES)
    while True:
        replay = _replay(findings, traits, stride)
        if (
            sum(len(column["bytes"]) for column in replay["columns"].values()) < _MOST_BYTES
            or stride >= tracks._info.frame_count
        ):
            break
        stride *= 2
    means = {
        f"{kind} comfort": summary[f"{kind}_comfort"] for kind in ("personal", "communication")
    }
    return {
        "title": title,
        "figures": [
            ("people", summary["people"]),
            ("groups", summary["groups"]),
            ("duration", f"{summary['seconds']:.0f} s"),
            *((name, "none" if mean is None else f"{mean:.3f}") for name, mean in means.items()),
            *figures.items(),
        ],
        "parameters": rows_of(
            {
                **parameters,
                "frames a second": tracks.fps,
                "sharing": findings.sharing,
                "walls take space": bool(findings.walls),
            }
        ),
        "thinned": (stride > 1)
        * (
            f"Thinned: the replay has one frame in {stride}, "
            f"one each {stride * replay['stepSeconds']:.3g} s, "
            "and draws straight lines between them. Figures, maps and charts use every frame."
        ),
        "overall": overall_rows(findings.planning),
        "tables": part_tables(findings.planning) + _stuck_table(stuck),
        "remarks": [f"The run could not finish. Red rings mark the {len(stuck)} who cannot get on."]
        * bool(stuck)
        + remarks(findings.planning),
        "stuck": [str(person["id"]) for person in stuck],
        "opensAt": frames["time"][-1 if stuck else frames["samples"].argmax()],
        "opensOn": next(
            (
                number
                for number, maps in enumerate(findings.maps)
                if stuck and maps.floor == stuck[0].get("floor")
            ),
            0,
        ),
        "replay": replay,
        "spaces": findings.polygons,
        "byCentres": findings.sharing == Sharing.GROUP_CENTRES,
        "walls": rings_of(findings.walls),
        "maps": [map_for_page(maps) for maps in findings.maps],
        "flights": _flights_of(findings) if len(findings.maps) > 1 else [[]],
        "scales": scales_for_page(findings.maps),
        "series": _series(frames),
        "distribution": distribution(tracks, findings.personal, traits),
    }
