"""What a report opens with: a planner's questions, each answered in a few words."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats
from .._plot.summaries import Trait
from .findings import Findings
from .scenery import Mark, Scenery
from .shells import edges_of

_PATCH_METRES, _WHILE_SECONDS = 2, 10  # the size and the length of "a place and a time"
_NEAR_METRES = 6
_SHORTEST_JAM = 5


class Spot(NamedTuple):
    """Where and when the replay shows an answer."""

    seconds: float
    x: float
    y: float
    floor: int


def _answer(
    topic: str, figure: str, *sentences: str, spot: Spot | None = None, is_bad: bool = False
) -> dict[str, Any]:
    text = " ".join(filter(None, sentences))
    where = spot._asdict() if spot else None
    return {"topic": topic, "figure": figure, "text": text, "spot": where, "isBad": is_bad}


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    text = f"{rest} s" if minutes < 1 else f"{minutes} min" + f" {rest} s" * bool(rest)
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _people(count: int) -> str:
    return f"{count:,} {'person' if count == 1 else 'people'}"


def _distance(mark: Mark, point: Floats) -> float:
    corners = np.array(mark.corners) - point
    if len(np.unique(corners, axis=0)) < 2:
        return float(np.hypot(*corners[0]))
    start, end = edges_of([corners]).transpose(1, 0, 2)
    shares = (-start * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
    gap = float(np.hypot(*(start + shares.clip(0, 1)[:, None] * (end - start)).T).min())
    turns = np.arctan2(start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0], (start * end).sum(axis=1))
    # Being in a large place says less than being beside a door.
    return min(gap, _NEAR_METRES / 2) if abs(turns.sum()) > np.pi else gap


def _where(scenery: Scenery, spot: Spot) -> str:
    floor, point = scenery.floors[spot.floor], np.array([spot.x, spot.y])
    named = [
        (_distance(mark, point), mark.name)
        for mark in scenery.marks
        if mark.name and spot.floor in mark.floors and mark.kind not in ("wall", "zone", "area")
    ]
    gap, name = min(named, default=(np.inf, ""))
    on = "" if floor.name is None else f" on “{floor.name}”"
    return f"near “{name}”{on}" if gap < _NEAR_METRES else f"at ({spot.x:.0f}, {spot.y:.0f}){on}"


def _shares(trait: Trait, firsts: NDArray[np.int64]) -> dict[str, float]:
    counts = np.bincount(trait.codes[firsts], minlength=len(trait.labels))
    return dict(zip(trait.labels, (counts / len(firsts)).tolist(), strict=False))


def _population(findings: Findings) -> dict[str, Any]:
    people = findings.tracks.people
    firsts = people["samples"].cumsum() - people["samples"]
    shares = {name: _shares(trait, firsts) for name, trait in findings.traits.items()}
    words = (("gender", "female", "women"), ("mask", "on", "masked"), ("mood", "scared", "scared"))
    known = {"female", "male", "on", "off", "scared", "neutral"}
    parts = [
        f"{shares[trait].get(label, 0):.0%} {word}"
        for trait, label, word in words
        if shares[trait] and shares[trait].keys() <= known
    ]
    ages = ", ".join(f"{share:.0%} {label}" for label, share in shares["age_group"].items())
    return _answer(
        "Who",
        _people(findings.planning.get("entered", len(firsts))),
        ", ".join([*parts, f"{(people['group'] > 0).mean():.0%} in groups."]),
        ages and f"By age, {ages}.",
        "The scene does not say who comes, so each has an even chance of being scared or masked."
        * bool(findings.run and findings.run.has_default_mix),
    )


def _busiest_patch(
    findings: Findings, keys: list[Any], weights: Floats, among: Any, side: float
) -> Any:
    """Of the samples `among`, those in the patch that has the greatest sum of weights."""
    cells = np.floor(findings.tracks.positions[among] / side).T
    joined = np.zeros(len(among))
    for key in (*cells, findings.floors[among], *keys):
        joined = joined * (np.ptp(key) + 1) + key - key.min()
    which = np.unique(joined, return_inverse=True)[1]
    return among[which == np.bincount(which, weights).argmax()]


def _spot_of(findings: Findings, samples: Any) -> Spot:
    tracks = findings.tracks
    frames, counts = np.unique(tracks.frames[samples], return_counts=True)
    x, y = tracks.positions[samples].mean(axis=0).tolist()
    return Spot(float(frames[counts.argmax()] / tracks.fps), x, y, int(findings.floors[samples[0]]))


def _crowd_of(findings: Findings, ids: Any, seconds: float) -> Spot | None:
    """Where most of these people were, in the recorded frame that is nearest to that time."""
    own = np.flatnonzero(np.isin(findings.tracks.ids, ids))
    if not len(own):
        return None
    gaps = np.abs(findings.tracks.frames[own] / findings.tracks.fps - seconds)
    own = own[gaps == gaps.min()]
    return _spot_of(
        findings, _busiest_patch(findings, [], np.ones(len(own)), own, 2 * _PATCH_METRES)
    )


def _leaving(findings: Findings) -> dict[str, Any]:
    run, frames = findings.planning, findings.frames
    if findings.run is None:
        fullest = frames["samples"].argmax()
        most = f"{_people(frames['samples'][fullest])} at once, at {clock(frames['time'][fullest])}"
        return _answer("How long", clock(run["seconds"]), f"There were at most {most}.")
    end, stuck, present = clock(run["seconds"]), run["stuck"], run["present"]
    times = [
        f"{word} had left at {clock(seconds)}"
        for word, key in (("half", "left_50_seconds"), ("95%", "left_95_seconds"))
        if (seconds := run.get(key)) is not None
    ]
    pace = f"{', and '.join(times).capitalize()}." * bool(times)
    outside = f"Another {run['held_back']:,} had found no room to enter." * bool(run["held_back"])
    if not present:
        figure = f"All out at {clock(run.get('left_100_seconds') or run['seconds'])}"
        due = f"The scene ends at {end}, before all have come." * (not run["finished"])
        return _answer("Did all leave?", figure, pace, outside, due, is_bad=bool(outside))
    if not stuck:
        said = f"The scene ends at {end}, when {run['left']:,} of {run['entered']:,} had left."
        return _answer(
            "Did all leave?", f"{present:,} still inside", said, pace, outside, is_bad=True
        )
    spot = _crowd_of(findings, [person["id"] for person in stuck], run["seconds"])
    where = f", most of them {_where(findings.scenery, spot)}" if spot else ""
    return _answer(
        "Did all leave?",
        f"{len(stuck):,} never got out",
        f"The run could not finish, and was stopped at {end}. Red rings mark the stuck{where}.",
        outside,
        spot=spot,
        is_bad=True,
    )


def _worst(findings: Findings) -> dict[str, Any]:
    tracks, losses = findings.tracks, 1 - findings.personal
    if losses.max() < 0.005:
        return _answer("Worst place and time", "None", "Everybody kept all their personal space.")
    whiles = np.floor(tracks.frames / tracks.fps / _WHILE_SECONDS)
    samples = _busiest_patch(findings, [whiles], losses, np.arange(len(tracks)), _PATCH_METRES)
    spot = _spot_of(findings, samples)
    where, most = (
        _where(findings.scenery, spot),
        np.unique(tracks.frames[samples], return_counts=True),
    )
    return _answer(
        "Worst place and time",
        f"{where[0].upper()}{where[1:]}, at {clock(spot.seconds)}",
        f"People there kept {findings.personal[samples].mean():.0%} of their personal space, "
        f"against {findings.personal.mean():.0%} overall,",
        f"with up to {most[1].max() / _PATCH_METRES**2:.1f} people a square metre.",
        spot=spot,
    )


def _queue(findings: Findings) -> dict[str, Any]:
    services, notes = findings.planning["services"], (findings.run and findings.run.notes) or {}
    name = max(services, key=lambda name: services[name]["longest_line"], default=None)
    jam = notes.get("worst_jam") or {"ids": [], "seconds": 0}
    spot = (
        _crowd_of(findings, jam["ids"], jam["seconds"])
        if len(jam["ids"]) >= _SHORTEST_JAM
        else None
    )
    held = spot and (
        f"were held up at once, at {clock(spot.seconds)}, "
        f"most densely {_where(findings.scenery, spot)}."
    )
    if name is None or not services[name]["longest_line"]:
        if not held:
            return _answer("Longest queue", "None", "Fewer than five were ever held up at once.")
        return _answer("Longest queue", f"{len(jam['ids']):,} held up", f"They {held}", spot=spot)
    own, scenery = services[name], findings.scenery
    mark = next(m for m in scenery.marks if m.name == name and m.kind in ("desk", "gate"))
    seconds = notes["seconds"][np.argmax(notes["services"][name])] if notes else 0
    x, y = np.mean(mark.corners, axis=0).tolist()
    return _answer(
        "Longest queue",
        f"{own['longest_line']:,} at “{name}”",
        f"That was at about {clock(seconds)}." * bool(notes),
        f"The mean wait was {clock(own['wait_seconds'])}, and the longest "
        f"{clock(own['longest_wait_seconds'])}."
        if own["served"]
        else "Nobody was served.",
        f"That leaves out the {own['in_line']:,} still in line at the end." * bool(own["in_line"]),
        f"Outside of lines, {len(jam['ids']):,} {held}"
        if len(jam["ids"]) > own["longest_line"] and held
        else "",
        spot=Spot(seconds, x, y, mark.floors[0]),
        is_bad=own["is_overloaded"],
    )


def _contacts(findings: Findings) -> dict[str, Any]:
    run = findings.planning
    return _answer(
        "Contacts",
        f"{clock(run['contact_seconds'] or 0)} each",
        f"That is the mean time within {run['contact_distance']:g} m of a stranger.",
        f"The longest was {clock(run['longest_contact_seconds'] or 0)}, and",
        f"{(findings.contact_seconds >= 60).mean():.0%} had a minute or more.",
    )


def answers_of(findings: Findings) -> list[dict[str, Any]]:
    asked = [_population, _leaving, _worst, *[_queue] * bool(findings.run), _contacts]
    return [answer(findings) for answer in asked]
