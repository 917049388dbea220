"""The data of a report page."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import Floats
from .._core.library import lib
from .._plot.figures import overall_rows, part_tables, remarks
from .._plot.summaries import distribution
from .answers import answers_of, clock
from .findings import Findings
from .maps import listed, scales_for_page
from .replay import replay_data

_SERIES_POINTS = 600
_MOST_STUCK = 50  # in the table; the replay marks all
_MOST_CURVES = 7  # in one chart, for each has a colour


def _means(values: ArrayLike) -> list[float | None]:
    """Of as many neighbours as leave no more than _SERIES_POINTS."""
    each = np.asarray(values, float)
    bins = np.arange(len(each)) // math.ceil(len(each) / _SERIES_POINTS)
    counts = np.bincount(bins, ~np.isnan(each))
    return listed(np.bincount(bins, np.nan_to_num(each)) / np.where(counts, counts, np.nan))


def _charts(title: str, unit: str, times: ArrayLike, curves: Mapping[str, Any]) -> list[Any]:
    named = [{"label": name, "values": _means(values)} for name, values in curves.items()]
    return [
        {
            "title": title,
            "unit": unit,
            "times": _means(times),
            "curves": named[i : i + _MOST_CURVES],
        }
        for i in range(0, len(named), _MOST_CURVES)
    ]


def _crossed(findings: Findings, times: Floats) -> dict[str, Any]:
    return {
        name: np.searchsorted(np.sort(findings.tracks.crossings(ends, floor=floor)), times, "right")
        for name, (floor, ends) in findings.lines.items()
    }


def _curves(findings: Findings) -> list[dict[str, Any]]:
    frames, notes = findings.frames, findings.run and findings.run.notes
    times, charts = frames["time"], []
    if notes:
        words = {"present": "inside", "left": "have left", "held_up": "held up"}
        words |= {"held_back": "waiting to enter"} if any(notes["held_back"]) else {}
        people = {word: notes[key] for key, word in words.items()}
        charts += _charts("People", "people", notes["seconds"], people)
        charts += _charts("In line for each service", "people", notes["seconds"], notes["services"])
        charts += _charts("Waiting to board", "people", notes["seconds"], notes["vehicles"])
    else:
        charts += _charts("People", "people", times, {"present": frames["samples"]})
    comforts = {kind: frames[f"{kind}_comfort"] for kind in ("personal", "communication")}
    return [
        *charts,
        *_charts("Have crossed each line", "people", times, _crossed(findings, times)),
        *_charts(
            "Mean comfort",
            "comfort (0 to 1)",
            times,
            {kind: values for kind, values in comforts.items() if not np.isnan(values).all()},
        ),
    ]


def leaves_of(settings: Mapping[str, Any] | list[Any], prefix: str = "") -> dict[str, Any]:
    """Nested settings by dotted keys."""
    leaves: dict[str, Any] = {}
    for key, value in settings.items() if isinstance(settings, Mapping) else enumerate(settings, 1):
        is_list_of_tables = isinstance(value, list) and all(isinstance(v, Mapping) for v in value)
        if isinstance(value, Mapping) or (is_list_of_tables and value):
            leaves |= leaves_of(value, f"{prefix}{key}.")
        elif value is not None:
            leaves[f"{prefix}{key}"] = value
    return leaves


def shortened(value: object, most: int = 400) -> str:
    return text if len(text := str(value)) < most else f"{text[:most]} ..."


def rows_of(settings: Mapping[str, Any]) -> list[tuple[str, str]]:
    rows = [(key, shortened(value)) for key, value in leaves_of(settings).items()]
    return [("proxemica version", lib.pxm_version().decode()), *rows]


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


def _figures(findings: Findings) -> list[tuple[str, str]]:
    summary, run = findings.summary, findings.planning
    means = {
        f"{kind} comfort": summary[f"{kind}_comfort"] for kind in ("personal", "communication")
    }
    times = {"journey": "journey", "delay": "delay", "wait to enter": "held_back"}
    return [
        *((name, "none" if mean is None else f"{mean:.3f}") for name, mean in means.items()),
        *(
            (f"mean {n}", f"{run[f'{key}_seconds']:.1f} s")
            for n, key in times.items()
            if run.get("left")
        ),
        ("groups", f"{summary['groups']:,}"),
        ("duration", clock(run["seconds"])),
    ]


def report_data(findings: Findings, title: str, parameters: Mapping[str, Any]) -> dict[str, Any]:
    tracks, frames, planning = findings.tracks, findings.frames, findings.planning
    answers, stuck = answers_of(findings), planning.get("stuck", [])
    fullest = {"seconds": frames["time"][frames["samples"].argmax()], "floor": 0}
    return {
        "title": title,
        "answers": answers,
        "figures": _figures(findings),
        "parameters": rows_of(
            {
                **parameters,
                "frames a second": tracks.fps,
                "sharing": findings.sharing,
                "walls take space": bool(findings.walls),
            }
        ),
        "overall": overall_rows(planning),
        "tables": part_tables(planning) + _stuck_table(stuck),
        "remarks": remarks(planning),
        "opensAt": next((answer["spot"] for answer in answers if answer["spot"]), fullest),
        "replay": replay_data(findings),
        "scales": scales_for_page(findings.maps),
        "charts": _curves(findings),
        "distribution": distribution(tracks, findings.personal, findings.traits),
    }
