"""The samples of a page's replay, thinned to fit its size."""

import json
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats
from .._plot.summaries import Trait
from ..enums import Sharing
from . import mannequin
from .findings import Findings, heights_of
from .maps import map_for_page, rings_of
from .packing import packed
from .stage import scenery_for_page

_MOST_SAMPLES, _MOST_BYTES = 1_600_000, 12_000_000
_NONE = 255
_MOST_ORIGINS = 7


def _shares(values: Floats) -> Floats:
    return np.where(np.isnan(values), _NONE, values * (_NONE - 1))


def looks_of(traits: dict[str, Trait]) -> NDArray[np.int64]:
    """The mannequin's look for each sample."""

    def numbers(name: str, known: dict[str, int]) -> NDArray[np.int64]:
        labels = [label.lower().replace(" ", "_") for label in traits[name].labels]
        return np.array([*(known.get(label, 0) for label in labels), 0])[traits[name].codes]

    genders = {word: i for i, name in enumerate(mannequin.GENDERS, 1) for word in (name, name[0])}
    return np.asarray(
        mannequin.look_of(
            numbers("gender", genders),
            numbers("age_group", {name: i for i, name in enumerate(mannequin.AGES, 1)}),
            numbers("mask", dict.fromkeys(("on", "true", "yes", "1"), 1)),
        )
    )


def origin_labels(origins: dict[int, str]) -> tuple[list[str], NDArray[np.int64]]:
    """The labels, and an index into them by the number of a source. 0 is for no source."""
    names = [*dict.fromkeys(origins.values())]
    is_cut = len(names) >= _MOST_ORIGINS
    labels = [*names[: _MOST_ORIGINS - 1], "other" if is_cut else "there from the start"]
    codes = np.full(max(origins, default=0) + 1, len(labels) - 1)
    for source, name in origins.items():
        codes[source] = min(names.index(name), len(labels) - 1)
    return labels, codes


def _origins(findings: Findings) -> Trait:
    notes, ids = findings.run and findings.run.notes, findings.tracks.ids
    if not notes:
        return Trait([], np.zeros(len(ids), np.uint8))
    labels, codes = origin_labels(notes["origins"])
    by_id = np.zeros(max(int(ids.max()), int(notes["ids"].max())) + 1, np.uint8)
    by_id[notes["ids"]] = codes[notes["sources"]]
    return Trait(labels[: by_id.max() + 1], by_id[ids])


def _samples(findings: Findings, traits: dict[str, Trait], stride: int) -> dict[str, Any]:
    """Every `stride`th frame, and the ends of each track."""
    tracks = findings.tracks
    samples, people, step = tracks._samples, tracks.people, tracks._info.frame_step
    frames, ends = samples["frame"] - samples["frame"].min(), people["samples"].cumsum()
    kept = frames // step % stride == 0
    kept[ends - 1] = kept[ends - people["samples"]] = True
    origin, frames_a_tick = samples["position"].min(axis=0), int(frames.max()) // 2**31 + 1
    unit = max(float(np.ptp(samples["position"], axis=0).max()) / 65535, 0.002)
    x, y = ((samples["position"][kept] - origin) / unit).T
    turns, heights = samples["heading"][kept] / (2 * np.pi), heights_of(tracks)[kept]
    columns = {
        "tick": packed(frames[kept] // frames_a_tick, 4, summed=True),
        "x": packed(x, 2, summed=True),
        "y": packed(y, 2, summed=True),
        "z": packed(100 * (heights - heights.min()).clip(max=650), 2, summed=True),
        "heading": packed(
            np.nan_to_num(np.round(turns * _NONE) % _NONE, nan=_NONE), 1, summed=True
        ),
        "personal": packed(_shares(findings.personal[kept]), 1, summed=True),
        "communication": packed(_shares(findings.communication[kept]), 1, summed=True),
        "scale": packed(100 * findings.scales[kept], 2, summed=True),
        "floor": packed(findings.floors[kept], 2, summed=True),
        "look": packed(looks_of(traits)[kept], 1),
        "first": packed(np.append(0, kept.cumsum()[ends - 1]), 4, summed=True),
        "group": packed(people["group"], 4),
        "spaces": packed(findings.spaces, 4),
        **{name: packed(trait.codes[kept], 1) for name, trait in traits.items()},
    }
    return {
        "columns": columns,
        "names": people["name"].astype(str).tolist(),
        "labels": {name: trait.labels for name, trait in traits.items()},
        "corner": [*origin.tolist(), float(heights.min())],
        "unit": unit,
        "start": samples["frame"].min() / tracks.fps,
        "end": samples["frame"].max() / tracks.fps,
        "tickSeconds": frames_a_tick / tracks.fps,
        "stepSeconds": step / tracks.fps,
        "hold": 0.999 * step / frames_a_tick,
        "longestGap": (stride + 0.5) * step / frames_a_tick,
    }


def replay_data(findings: Findings, share: float = 1) -> dict[str, Any]:
    """`share` is its part of the page's size, if the page has several replays."""
    tracks, scenery, run = findings.tracks, findings.scenery, findings.run
    traits = findings.traits | {"origin": _origins(findings)}
    stage = {
        "scenery": scenery_for_page(scenery),
        "changes": [run.changes_of(mark) if run else [] for mark in scenery.marks],
        "maps": {scenery.floor_number(maps.floor): map_for_page(maps) for maps in findings.maps},
    }
    room = max(share * _MOST_BYTES - len(json.dumps(stage)), share * _MOST_BYTES / 10)
    stride = math.ceil(len(tracks) / _MOST_SAMPLES / share)
    while True:
        samples = _samples(findings, traits, stride)
        size = sum(len(column["bytes"]) for column in samples["columns"].values())
        if size < room or stride >= tracks._info.frame_count:
            break
        stride *= 2
    return stage | {
        "samples": samples,
        "thinned": (stride > 1)
        * (
            f"Thinned: the replay has one frame in {stride}, "
            f"one each {stride * samples['stepSeconds']:.3g} s, "
            "and draws straight lines between them. Figures, maps and charts use every frame."
        ),
        "stuck": [str(person["id"]) for person in findings.planning.get("stuck", [])],
        "spaces": findings.polygons,
        "byCentres": findings.sharing == Sharing.GROUP_CENTRES,
        "walls": rings_of(findings.walls),
    }
