"""The sliders of a live scene. They change the run, and never the file."""

import copy
import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from ..._io.settings import unknown
from ...scene import Scene
from .demo import Control

DIALS = (
    Control("population", "Population (%)", 100, low=10, high=400, step=10),
    Control("distance", "Distance wanted (m)", 1.0, low=0.3, high=3, step=0.05),
    Control("firmness", "Firmness", 0.5, high=1, step=0.05),
)


def _scaled(counts: Iterable[float], factor: float) -> list[int]:
    """What one loses by rounding goes to the next."""
    sums = [int(factor * total + 0.5) for total in itertools.accumulate(counts, initial=0.0)]
    return [after - before for before, after in itertools.pairwise(sums)]


def _scale_sources(sources: list[dict[str, Any]], factor: float) -> None:
    counted = [source for source in sources if "count" in source]
    counts = _scaled((source["count"] for source in counted), factor)
    for source, count in zip(counted, counts, strict=True):
        source["count"] = count
    for source in sources:
        if "flow" in source:
            source["flow"] *= factor
        if timetable := source.get("timetable"):
            times, people = zip(*timetable, strict=True)
            source["timetable"] = [*zip(times, _scaled(people, factor), strict=True)]
        if isinstance(alighting := source.get("alighting"), list):
            source["alighting"] = _scaled(alighting, factor)
        elif alighting:
            source["alighting"] = round(factor * alighting)


def turned(scene: Scene, dials: Mapping[str, Any]) -> Scene:
    """A dial that is left out keeps what the scene says."""
    known = {dial.name: dial for dial in DIALS}
    for name in dials.keys() - known.keys():
        raise unknown("slider", name, known)
    values = {name: known[name].checked(value) for name, value in dials.items()}
    factor, made = values.pop("population", 100) / 100, copy.copy(scene)
    made._with_imports = whole = dict(scene._whole)
    for table in ("sources", "people"):
        whole[table] = [entry | values for entry in whole.get(table, [])]
    _scale_sources(whole["sources"], factor)
    # A source that is scaled to nobody would be refused.
    for source in whole["sources"]:
        source |= {"count": 1} if source.get("count") == 0 and "flow" not in source else {}
    made._trips = {
        number: [
            trips._replace(people=people)
            for trips, people in zip(table, _scaled((t.people for t in table), factor), strict=True)
        ]
        for number, table in scene._trips.items()
    }
    return made
