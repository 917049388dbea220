"""The keys of a scene that describe its building: floors, flights, lifts and zones."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..crowd import Crowd
from ..errors import FormatError
from ..plan import Plan, _as_plan, _is_wkt
from .settings import FLAG, LIST, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked, unknown

_FLIGHT: Kinds = {"from": TABLE, "to": TABLE, "speed": NUMBER + LIST}
_FLIGHTS: Mapping[str, tuple[str, Kinds]] = {
    "stairs": ("stairs", {**_FLIGHT, "one_way": FLAG}),
    "ramps": ("ramp", {**_FLIGHT, "one_way": FLAG}),
    "escalators": ("escalator", {**_FLIGHT, "walking_share": NUMBER}),
}
BUILDING: Kinds = dict.fromkeys(["floors", *_FLIGHTS, "lifts", "zones"], TABLE)
_FLOOR: Kinds = {"geometry": TEXT, "elevation": NUMBER}
_END: Kinds = {"floor": TEXT, "geometry": TEXT}
_LIFT: Kinds = {
    "geometry": TEXT,
    "floors": LIST,
    "capacity": WHOLE,
    "travel_seconds": NUMBER,
    "door_seconds": NUMBER,
}
_ZONE: Kinds = {**_END, "speed_factor": NUMBER, "cost": NUMBER, "direction": LIST}

# The plans that a scene names, by "floors.NAME" and "zones.NAME".
Plans = Mapping[str, Plan]


def _plan_from(geometry: str, folder: Path) -> Plan:
    return _as_plan(geometry if _is_wkt(geometry) else folder / geometry)


def read_plans(settings: Mapping[str, Any], folder: Path) -> tuple[Plan, Plans]:
    """The plan of the first floor, and those of all named floors and zones."""
    if "geometry" in settings and "floors" in settings:
        raise FormatError("give either geometry or [floors], which each have a geometry")
    if "geometry" not in settings and not settings.get("floors"):
        raise FormatError("geometry is missing")
    plans = {}
    for table, kinds in (("floors", _FLOOR), ("zones", _ZONE)):
        for name, given in settings.get(table, {}).items():
            with at(key := f"{table}.{name}"):
                plans[key] = _plan_from(checked(given, kinds, "geometry")["geometry"], folder)
    if "floors" in settings:
        return next(iter(plans.values())), plans
    with at("geometry"):
        return _plan_from(settings["geometry"], folder), plans


def floor_in(crowd: Crowd, table: dict[str, Any]) -> int:
    """Takes "floor" out of a table. It may be left out only if there is no other level floor."""
    name = table.pop("floor", None)
    names = crowd._floor_names
    if name is None and len(names) > 1 and sum(not floor.kind for floor in crowd.floors) > 1:
        raise FormatError(f"floor is missing; there are: {', '.join(names)}")
    if name is not None and name not in names:
        raise unknown("floor", name, names)
    return 0 if name is None else names.index(name)


def _end(crowd: Crowd, flight: dict[str, Any], key: str) -> tuple[int, str]:
    with at(key):
        end = checked(flight.pop(key), _END, "geometry")
        return floor_in(crowd, end), end["geometry"]


def add_building(crowd: Crowd, settings: Mapping[str, Any], plans: Plans) -> None:
    """For a new crowd, which has the first floor's plan."""
    for number, (name, floor) in enumerate(settings.get("floors", {}).items()):
        with at(key := f"floors.{name}"):
            if number == 0:
                crowd._call("set_base_floor", name, floor.get("elevation", 0))
            else:
                crowd.add_floor(name, plans[key], floor.get("elevation", 0))
    for table, (kind, kinds) in _FLIGHTS.items():
        for name, given in settings.get(table, {}).items():
            with at(f"{table}.{name}"):
                flight = checked(given, kinds, "from", "to")
                start, end = (_end(crowd, flight, key) for key in ("from", "to"))
                crowd.add_stairs(name, start, end, kind=kind, **flight)
    for name, given in settings.get("lifts", {}).items():
        with at(f"lifts.{name}"):
            lift = checked(given, _LIFT, "geometry", "floors")
            floors = [floor_in(crowd, {"floor": str(floor)}) for floor in lift.pop("floors")]
            crowd.add_lift(name, lift.pop("geometry"), floors, **lift)
    for name, given in settings.get("zones", {}).items():
        with at(key := f"zones.{name}"):
            zone = {word: value for word, value in given.items() if word != "geometry"}
            crowd.add_zone(plans[key], floor=floor_in(crowd, zone), **zone)
