"""Vadere's scenarios: obstacles, sources and targets."""

import json
from pathlib import Path
from typing import Any

import shapely

from .._io.text import read_text
from ..errors import FormatError
from .layout import ONLY_FLOOR, Layout, Storey
from .request import Backdrop
from .shapes import Shape, grown, segments_of, union, without_gaps

_READ = ("attributes", "obstacles", "sources", "targets", "absorbingAreas")
_LONGEST_TIMETABLE = 1000
_DEFAULTS = ("attributesPedestrian", "attributesCar")


def _shape(given: dict[str, Any]) -> Shape:
    if given.get("type") == "POLYGON":
        points = [(point["x"], point["y"]) for point in given["points"]]
        return union([shapely.Polygon(points)] if len(points) > 2 else [])
    if given.get("type") == "CIRCLE":
        centre = given.get("center", given)
        return shapely.Point(centre["x"], centre["y"]).buffer(given["radius"], quad_segs=4)
    x, y = given["x"], given["y"]
    return shapely.box(x, y, x + given["width"], y + given["height"])


def _mean_seconds(distribution: Any) -> float | None:
    """Of the times between spawns or of a wait, however a version of Vadere spells it."""
    if isinstance(distribution, list):
        return float(distribution[0])
    given = distribution or {}
    if given.get("numberPedsPerSecond"):
        return float(1 / given["numberPedsPerSecond"])
    return next((float(given[key]) for key in ("updateFrequency", "mean") if key in given), None)


def _add_targets(layout: Layout, topography: dict[str, Any]) -> dict[int, list[dict[str, Any]]]:
    """The legs for each id. Targets that share one are alternatives."""
    legs: dict[int, list[dict[str, Any]]] = {}
    for target in topography.get("targets") or []:
        name = layout.add_place(f"target {target['id']}", _shape(target["shape"]))
        if target.get("absorber", {}).get("enabled", target.get("absorbing", True)):
            layout.exits.append(name)
        waiter = target.get("waiter", {})
        wait = _mean_seconds(waiter.get("distribution")) if waiter.get("enabled") else None
        wait = wait or target.get("waitingTime")
        legs.setdefault(target["id"], []).append(
            {"place": name} | ({"wait_seconds": wait} if wait else {})
        )
    for area in topography.get("absorbingAreas") or []:
        layout.add_exit(_shape(area["shape"]))
    return legs


def _arrivals(source: dict[str, Any], finish: float) -> dict[str, Any]:
    spawner = source.get("spawner", {})

    def value(new: str, old: str, default: Any) -> Any:
        return spawner.get(new, source.get(old, default))

    start = value("constraintsTimeStart", "startTime", 0)
    end = min(value("constraintsTimeEnd", "endTime", 0), finish)
    batch, most = (
        value("eventElementCount", "spawnNumber", 1),
        value("constraintsElementsMax", "maxSpawnNumberTotal", -1),
    )
    distribution = value("distribution", "distributionParameters", None)
    interval = _mean_seconds(distribution)
    if end <= start or not interval or not batch or 0 < most <= batch:
        return {"count": min(batch, most) if most > 0 else batch, "from_seconds": start}
    kind = f"{distribution} {source.get('interSpawnTimeDistribution')}".lower()
    if "constant" in kind:
        total = batch * (int((end - start) / interval + 1e-9) + 1)
        total = min(total, most) if most > 0 else total
        if batch > 1 and total / batch <= _LONGEST_TIMETABLE:
            firsts = enumerate(range(0, total, batch))
            return {
                "timetable": [[start + n * interval, min(batch, total - at)] for n, at in firsts]
            }
        end = start + (total - 0.5) * interval / batch
        return {"flow": batch / interval, "from_seconds": start, "until_seconds": end}
    end = min(end, start + most * interval / batch) if most > 0 else end
    return {
        "flow": batch / interval,
        "from_seconds": start,
        "until_seconds": end,
        "at_random": True,
    }


def read(path: Path, layout: Layout) -> None:
    document = json.loads(read_text(path))
    scenario = document.get("scenario", document.get("vadere", document))
    if "topography" not in scenario:
        raise FormatError("it has no topography, so it is no Vadere scenario")
    topography = scenario["topography"]
    attributes, layout.unit = topography["attributes"], "m, as in every Vadere scenario"
    bounds = _shape(attributes["bounds"])
    if attributes.get("bounded", True):
        bounds = grown(bounds, -attributes.get("boundingBoxWidth", 0.5))
    obstacles = [_shape(obstacle["shape"]) for obstacle in topography.get("obstacles") or []]
    layout.storeys[ONLY_FLOOR] = Storey(
        bounds - without_gaps(union(obstacles), layout.options.tolerance),
        backdrop=Backdrop(segments_of([bounds, *obstacles])),
        rim=bounds.boundary,
    )
    legs = _add_targets(layout, topography)
    finish = scenario.get("attributesSimulation", {}).get("finishTime", 500)
    for source in topography.get("sources") or []:
        name = layout.add_place(f"source {source['id']}", _shape(source["shape"]))
        arrivals = _arrivals(source, finish)
        if any(arrivals.get(key) for key in ("count", "flow", "timetable")):
            route = [legs.get(number, []) for number in source.get("targetIds", [])]
            layout.sources.append({"place": name, **arrivals, "route": route})
    layout.leave_out(
        key
        for key, given in topography.items()
        if key not in _READ + _DEFAULTS and given
        for _ in (given if isinstance(given, list) else [given])
    )
    layout.notes.append(
        "Vadere's models are left out, and its people's speeds, sizes and groups. Waits are "
        "their means, and a route that ends at no absorbing target goes on to one."
    )
