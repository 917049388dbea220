"""The keys of a scene for services, vehicles, drawn times, trips and measures."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._core.library import whole
from .._core.native import PXM_MAX_CROWD_TIMES
from ..crowd import Crowd
from ..errors import BlockedError, FormatError, LimitError
from ..measures import Measures
from ..station import Duration
from .scene_building import _plan_from, floor_in
from .settings import LIST, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked
from .trips import Trips, read_trips

STATION: Kinds = dict.fromkeys(["services", "vehicles", "measures"], TABLE)
TIME = NUMBER + LIST + TABLE
_DURATION: Kinds = {
    "distribution": TEXT,
    **dict.fromkeys(["mean", "deviation", "least", "most", "likeliest"], NUMBER),
}
_SERVICE: Kinds = {
    "floor": TEXT,
    "seconds": TIME,
    "desks": LIST + TEXT,
    "queue": TEXT,
    "gates": LIST + TEXT,
    "direction": LIST,
    "open": WHOLE,
}
VEHICLE: Kinds = {
    "platform": TEXT,
    "floor": TEXT,
    "doors": LIST + TEXT,
    "times": LIST,
    "every_seconds": NUMBER,
    "from_seconds": NUMBER,
    "until_seconds": NUMBER,
    "capacity": WHOLE,
    "on_board": WHOLE + LIST,
    "dwell_seconds": NUMBER,
    "door_flow": NUMBER,
}
_MEASURES: Kinds = {"contact_distance": NUMBER, "lines": TABLE, "areas": TABLE}
_LINE: Kinds = {"floor": TEXT, "geometry": TEXT}
_AREA: Kinds = {**_LINE, "scale": TEXT}


def time_from(table: dict[str, Any], key: str) -> None:
    """Turns a table at `key` into a Duration. Numbers and [low, high] stay as they are."""
    if isinstance(table.get(key), dict):
        with at(key):
            given = checked(table[key], _DURATION)
            if given.keys() - {"mean"} and "distribution" not in given:
                raise FormatError("distribution is missing")
            table[key] = Duration(**given)


def listed(shapes: str | list[Any]) -> list[Any]:
    return [shapes] if isinstance(shapes, str) else shapes


def add_service(crowd: Crowd, given: object) -> int:
    service = checked(given, _SERVICE, "seconds")
    time_from(service, "seconds")
    service["floor"] = floor_in(crowd, service)
    if ("desks" in service) == ("gates" in service):
        raise FormatError("give either desks or gates")
    parts = listed(
        service.pop("desks") if (has_desks := "desks" in service) else service.pop("gates")
    )
    count = whole("open", service.pop("open"), 1, len(parts)) if "open" in service else len(parts)
    if has_desks:
        if "direction" in service:
            raise FormatError("only gates have a direction")
        return crowd.add_service(parts[:count], **service)
    if "queue" in service:
        raise FormatError("each gate has a line of its own, so gates take no queue")
    for gate in parts[count:]:
        crowd.set_door(crowd.add_door(gate, floor=service["floor"]), False)
    return crowd.add_gates(parts[:count], **service)


def times_of(vehicle: dict[str, Any], scene_ends: float) -> list[Any]:
    """Takes the keys of the timetable out of a vehicle's table."""
    periodic = {
        key: vehicle.pop(key)
        for key in ("every_seconds", "from_seconds", "until_seconds")
        if key in vehicle
    }
    if bool(periodic) == ("times" in vehicle) or (periodic and "every_seconds" not in periodic):
        raise FormatError("give either times, or every_seconds with from_seconds and until_seconds")
    if not periodic:
        if not all(isinstance(time, NUMBER) for time in vehicle["times"]):
            raise FormatError("times must be seconds from the start of the scene, as numbers")
        return list(vehicle.pop("times"))
    every = periodic["every_seconds"]
    first, last = periodic.get("from_seconds", every), periodic.get("until_seconds", scene_ends)
    if not every > 0:
        raise FormatError(f"every_seconds is {every}; it must be above 0")
    if last == math.inf:
        raise FormatError("it never ends; give until_seconds to it or to the scene")
    if (last - first) / every >= PXM_MAX_CROWD_TIMES:
        raise LimitError(f"it would come more than {PXM_MAX_CROWD_TIMES} times")
    return [first + every * call for call in range(math.floor((last - first) / every + 1e-9) + 1)]


def read_all_trips(settings: Mapping[str, Any], folder: Path) -> dict[int, list[Trips]]:
    """By the number of each source that has them."""
    places, found = [*settings.get("places", {}), *settings.get("vehicles", {})], {}
    for number, source in enumerate(settings.get("sources", []), 1):
        given = source.get("trips") if isinstance(source, dict) else None
        with at(f"sources.{number}: trips"):
            if isinstance(given, str):
                found[number] = read_trips(folder / given, places)
            elif isinstance(given, dict):
                found[number] = [
                    Trips(origin, *pair)
                    for origin, row in checked(given, dict.fromkeys(places, TABLE)).items()
                    for pair in checked(row, dict.fromkeys(places, WHOLE)).items()
                ]
            if not any(trips.people for trips in found.get(number, [Trips("", "", 1)])):
                raise FormatError("nobody travels")
    return found


def read_measures(table: object, folder: Path) -> Measures:
    with at("measures"):
        given = checked(table, _MEASURES)
        lines, areas = given.pop("lines", {}), given.pop("areas", {})
        measures = Measures(**given)
    for kind, kinds, parts in (("lines", _LINE, lines), ("areas", _AREA, areas)):
        for name, own in parts.items():
            with at(f"measures.{kind}.{name}"):
                part = checked(
                    {"geometry": own} if isinstance(own, str) else own, kinds, "geometry"
                )
                if kind == "lines":
                    measures.add_line(name, part.pop("geometry"), **part)
                else:
                    measures.add_area(name, _plan_from(part.pop("geometry"), folder), **part)
    return measures


def check_measures(crowd: Crowd, measures: Measures) -> None:
    """A line or an area that is off its floor would silently count nobody."""
    steps, plans = np.linspace(0, 1, 101), [floor.plan for floor in crowd.floors]
    probes = {
        f"lines.{name}": (floor, ends[0] + steps[:, None] * (ends[1] - ends[0]))
        for name, (floor, ends) in measures._lines.items()
    }
    for name, (floor, area, _) in measures._areas.items():
        low, high = np.reshape(area.bounds, (2, 2))
        grid = low + np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) * (high - low)
        probes[f"areas.{name}"] = floor, np.vstack([grid[area.contains(grid)], area.polygons[0][0]])
    for name, (floor, points) in probes.items():
        with at(f"measures.{name}"):
            number = floor_in(crowd, {"floor": floor})
            if not plans[number].contains(points).any():
                raise BlockedError("it lies outside the plan")
