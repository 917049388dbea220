"""Format 1 of scenes: its keys, and how they set up a crowd."""

import dataclasses
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..comfort import Spaces
from ..crowd import Crowd, Walking
from ..enums import HallTable
from ..errors import FormatError
from ..hall import Hall
from ..people import Mix
from ..routes import Leg, Repeat, _Shares
from .scene_building import BUILDING, floor_in
from .scene_rules import ROLE, RULES, RuleBuilder
from .scene_station import STATION, TIME, VEHICLE, add_service, listed, time_from, times_of
from .settings import FLAG, LIST, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked, unknown
from .trips import Trips

NEWEST = 1
_GOLDEN = 0.618  # its multiples spread evenly between whole numbers
SCENE: Kinds = {
    "format": WHOLE,
    "name": TEXT,
    "geometry": TEXT + TABLE,
    "backdrop": TEXT + TABLE,
    "walls": TABLE,
    **BUILDING,
    **STATION,
    **RULES,
    "until_seconds": NUMBER,
    "seed": WHOLE,
    "environment": TEXT,
    "hall": TEXT,
    "spaces": TEXT + TABLE,
    "sharing": TEXT,
    "record_steps": WHOLE,
    "distance": NUMBER,
    "firmness": NUMBER,
    "walking": TABLE,
    "mix": TABLE,
    "places": TABLE,
    "doors": TABLE,
    "sources": LIST,
    "people": LIST,
}
WALKING: Kinds = {field.name: NUMBER for field in dataclasses.fields(Walking)} | {"preset": TEXT}
MIX: Kinds = {
    "preset": TEXT,
    "female": NUMBER,
    "age_groups": LIST + TABLE,
    "masked": NUMBER,
    "scared": NUMBER,
    "mood_from_levels": FLAG,
}
_PLACE: Kinds = {"floor": TEXT, "geometry": TEXT, "radius": NUMBER, "capacity": WHOLE}
_DOOR: Kinds = {
    "floor": TEXT,
    "geometry": TEXT,
    "open": FLAG,
    "opens": LIST,
    "closes": LIST,
    "doorway": NUMBER,
}
_GOALS = ("place", "service", "vehicle")
_LEG: Kinds = {
    **dict.fromkeys(_GOALS, TEXT),
    "floor": TEXT,
    "wait_seconds": TIME,
    "wait_until": NUMBER,
    "share": NUMBER,
}
_REPEAT: Kinds = {"repeat": NUMBER, "route": TEXT + LIST}
_SOURCE: Kinds = {
    "place": TEXT,
    "floor": TEXT,
    "route": TEXT + LIST,
    "mix": TABLE,
    "count": WHOLE,
    "timetable": LIST,
    "alighting": WHOLE + LIST,
    "trips": TEXT + TABLE,
    "flow": NUMBER,
    "from_seconds": NUMBER,
    "until_seconds": NUMBER,
    "at_random": FLAG,
    "group_size_weights": LIST,
    "speed": NUMBER + LIST,
    "start_delay": TIME,
    "distance": NUMBER,
    "firmness": NUMBER,
    "radius": NUMBER,
    "step_free_share": NUMBER,
    "spaces": TEXT,
    **ROLE,
}
_PERSON: Kinds = {
    "position": LIST,
    "floor": TEXT,
    "step_free": FLAG,
    "route": TEXT + LIST,
    "speed": NUMBER,
    "distance": NUMBER,
    "firmness": NUMBER,
    "radius": NUMBER,
    "start_delay": NUMBER,
    "group": WHOLE + TEXT,
    "gender": TEXT,
    "age_group": TEXT,
    "masked": FLAG,
    "mood": TEXT,
    "spaces": TEXT,
    **ROLE,
}


def hall_from(name: str | None, folder: Path) -> Hall | None:
    """The table in the file of that name, or else the preset of that name. None for no name."""
    if name is None:
        return None
    is_preset = name in map(str, HallTable) and not (folder / name).exists()
    return Hall.preset(name) if is_preset else Hall.load(folder / name)


def spaces_from(given: str | Mapping[str, Any] | None, folder: Path) -> Spaces | dict[str, Spaces]:
    """Of named ones, "default" comes first, and so is for those who name none."""
    if not isinstance(given, Mapping):
        return Spaces() if given is None else Spaces.load(folder / given)
    named = {"default": Spaces()}
    for name, own in given.items():
        with at(f"spaces.{name}"):
            named[name] = Spaces.load(folder / own) if isinstance(own, str) else Spaces._of(own)
    return named


def mix_from(table: Mapping[str, Any]) -> Mix:
    """The population that a table with the keys of MIX describes."""
    shares = dict(table)
    return Mix.preset(shares.pop("preset", "pandemic"), **shares)


class Builder:
    """Adds all but a scene's building to an empty crowd, as it is constructed."""

    def __init__(
        self, crowd: Crowd, settings: Mapping[str, Any], trips: Mapping[int, list[Trips]]
    ) -> None:
        self.crowd = crowd
        self.places: dict[str, int] = {}
        self.services: dict[str, int] = {}
        self.vehicles: dict[str, int] = {}
        self.doors: dict[str, int] = {}
        self.origins: dict[int, str] = {}  # by the number of a source
        self.calls: dict[int, list[Any]] = {}
        self.capacities: dict[int, float] = {}
        self.routes: dict[str, int] = {}
        self.groups: dict[str, int] = {}
        self.everybody = {key: settings[key] for key in ("distance", "firmness") if key in settings}
        with at("mix"):
            self.mix = checked(settings.get("mix", {}), MIX)
            mix_from(self.mix)
        for name, place in settings.get("places", {}).items():
            with at(f"places.{name}"):
                given = checked(
                    {"geometry": place} if isinstance(place, str) else place, _PLACE, "geometry"
                )
                self.places[name] = crowd.add_place(
                    given["geometry"], given.get("radius"), floor=floor_in(crowd, given)
                )
                crowd.set_place_capacity(self.places[name], given.get("capacity"))
        for name, door in settings.get("doors", {}).items():
            with at(f"doors.{name}"):
                self.add_door(name, checked(door, _DOOR, "geometry"))
        for name, service in settings.get("services", {}).items():
            with at(f"services.{name}"):
                self.services[name] = add_service(crowd, service)
        for name, vehicle in settings.get("vehicles", {}).items():
            with at(f"vehicles.{name}"):
                self.add_vehicle(
                    name,
                    checked(vehicle, VEHICLE, "platform", "doors"),
                    settings.get("until_seconds", math.inf),
                )
        self.name("place", self.places)
        self.name("service", self.services)
        self.name("vehicle", self.vehicles)
        self.ruling = RuleBuilder(crowd, settings, self.route)
        self.add_people(settings.get("people", []))
        for number, source in enumerate(settings.get("sources", []), 1):
            with at(f"sources.{number}"):
                if number in trips:
                    self.add_trips(checked(source, _SOURCE), trips[number])
                else:
                    self.add_source(checked(source, _SOURCE, "place"))

    @property
    def named(self) -> dict[str, int]:
        """Whatever a name may stand for: first a place, then a vehicle, then a service."""
        return self.services | self.vehicles | self.places

    def name(self, kind: str, numbers: Mapping[str, int]) -> None:
        """A scene may have names that a crowd cannot hold. Those are left out."""
        for name, number in numbers.items():
            if 0 < len(name.encode()) < 256 and "\0" not in name:
                self.crowd.add_name(kind, number, name)

    def place(self, table: dict[str, Any]) -> int:
        """Takes "place" and "floor" out of a table. WKT in place of a name adds a new place."""
        name = table.pop("place")
        if name in self.named:
            if "floor" in table:
                raise FormatError(f"floor goes with WKT; the place {name!r} has a floor of its own")
            return self.named[name]
        if "(" not in name:
            raise unknown("place", name, self.named)
        return self.crowd.add_place(name, floor=floor_in(self.crowd, table))

    def leg(self, given: object) -> tuple[Leg, Any]:
        """With its share, or None."""
        leg = checked({"place": given} if isinstance(given, str) else given, _LEG)
        if len(goals := [key for key in _GOALS if key in leg]) != 1:
            raise FormatError(
                "give only one of place, service and vehicle" if goals else "place is missing"
            )
        time_from(leg, "wait_seconds")
        share, known = leg.pop("share", None), self.services if "service" in leg else self.vehicles
        if "place" in leg:
            return Leg(self.place(leg), **leg), share
        if (name := leg.pop(goals[0])) not in known:
            raise unknown(goals[0], name, known)
        if "floor" in leg:
            raise FormatError(f"the {goals[0]} {name!r} has a floor of its own")
        return Leg(known[name], **leg), share

    def stages(self, given: str | list[Any]) -> list[Any]:
        stages: list[Any] = []
        for stage in listed(given):
            if isinstance(stage, dict) and stage.keys() & _REPEAT.keys():
                repeat = checked(stage, _REPEAT, *_REPEAT)
                stages.append(Repeat(self.stages(repeat["route"]), repeat["repeat"]))
            elif isinstance(stage, dict) and "share" in stage:
                raise FormatError(
                    "places with shares go in brackets of their own, as in route = [[{...}, {...}]]"
                )
            else:
                stages.append(_Shares(map(self.leg, stage if isinstance(stage, list) else [stage])))
        return stages

    def route(self, given: str | list[Any]) -> int:
        """The number of a route, which is added on first use. An empty list is 0, no route."""
        if given != [] and repr(given) not in self.routes:
            with at("route"):
                self.routes[repr(given)] = self.crowd.add_route(*self.stages(given))
        return self.routes.get(repr(given), 0)

    def add_vehicle(self, name: str, vehicle: dict[str, Any], scene_ends: float) -> None:
        if name in self.places:
            raise FormatError("a place has the same name")
        times, vehicle["place"] = times_of(vehicle, scene_ends), vehicle.pop("platform")
        platform, doors = self.place(vehicle), listed(vehicle.pop("doors"))
        self.vehicles[name] = self.crowd.add_vehicle(platform, doors, times, **vehicle)
        self.calls[self.vehicles[name]] = times
        self.capacities[self.vehicles[name]] = vehicle.get("capacity", math.inf)

    def add_door(self, name: str, door: dict[str, Any]) -> None:
        number = self.doors[name] = self.crowd.add_door(
            door["geometry"], floor=floor_in(self.crowd, door)
        )
        self.name("door", {name: number})
        self.crowd.set_door(number, door.get("open", True))
        for key in ("closes", "opens"):
            for seconds in door.get(key, []):
                with at(key):
                    self.crowd.set_door(number, key == "opens", seconds=seconds)

    def add_people(self, people: list[Any]) -> None:
        """Lists come last, since they may name somebody who is further down."""
        ids = []
        for number, person in enumerate(people, 1):
            with at(f"people.{number}"):
                ids.append(self.add_person(self.everybody | checked(person, _PERSON, "position")))
        for number, (person, walker) in enumerate(zip(people, ids, strict=True), 1):
            with at(f"people.{number}"):
                for field, sources, in_order in self.ruling.lists(person.get("listen", {})):
                    field.listen(walker, sources, in_order=in_order)

    def add_person(self, person: dict[str, Any]) -> int:
        name, role = person.pop("name", None), self.ruling.role(person)
        person.pop("listen", None)
        if "group" in person:
            person["group"] = self.groups.setdefault(str(person["group"]), len(self.groups) + 1)
        person["floor"] = floor_in(self.crowd, person)
        position, route = person.pop("position"), self.route(person.pop("route", []))
        (walker,) = self.crowd.add([position], route, **person).tolist()
        if role:
            role["type"].assign(walker, role["state"] or 0)
        if name is not None:
            self.crowd.add_name("walker", walker, name)
            self.ruling.people[name] = [walker]
        return int(walker)

    def add_source(self, source: dict[str, Any]) -> None:
        if not source.keys() & {"count", "flow", "timetable", "alighting"}:
            raise FormatError("nobody comes from it; give count, flow or timetable")
        if "until_seconds" in source and "flow" not in source:
            raise FormatError(
                "until_seconds needs a flow; the scene's own goes before the first [table]"
            )
        with at("mix"):
            own = checked(source.pop("mix", {}), MIX)
            mix = mix_from(own if "preset" in own else self.mix | own)
        origin = source["place"] if source["place"] in self.named else None
        place, route = self.place(source), self.route(source.pop("route", []))
        time_from(source, "start_delay")
        if "alighting" in source:
            source["timetable"] = [
                *source.get("timetable", []),
                *self.alighting(place, source.pop("alighting")),
            ]
        name, lists = source.pop("name", None), self.ruling.lists(source.pop("listen", {}))
        role = self.ruling.role(source)
        number = self.crowd.add_source(place, route, mix=mix, **self.everybody | source | role)
        self.origins[number] = name or origin or f"source {number}"
        if name is not None:
            self.crowd.add_name("source", number, name)
        for field, sources, in_order in lists:
            field.let_source_listen(number, sources, in_order=in_order)

    def alighting(self, place: int, counts: int | list[int]) -> list[tuple[float, int]]:
        if place not in self.calls:
            raise FormatError("alighting needs a vehicle as the place")
        times = self.calls[place]
        if np.max(counts, initial=0) > self.capacities[place]:
            raise FormatError(
                f"more get off than the {self.capacities[place]} that the vehicle holds"
            )
        if isinstance(counts, list) and len(counts) != len(times):
            raise FormatError(
                f"alighting has {len(counts)} numbers, but the vehicle comes {len(times)} times"
            )
        return list(
            zip(times, counts if isinstance(counts, list) else [counts] * len(times), strict=True)
        )

    def add_trips(self, source: dict[str, Any], table: list[Trips]) -> None:
        """A source for each pair. Their even flows are staggered, or all would start at once."""
        if clashing := sorted(
            source.keys() & {"place", "floor", "count", "flow", "timetable", "alighting", "name"}
        ):
            raise FormatError(f"trips say who comes from where, so it takes no {clashing[0]}")
        del source["trips"]
        way, start, end = (
            source.pop("route", []),
            source.pop("from_seconds", 0),
            source.pop("until_seconds", None),
        )
        for number, trips in enumerate(table):
            if trips.people == 0 or (trips.origin == trips.destination and not way):
                continue
            with at(f"from {trips.origin} to {trips.destination}"):
                first = start if trips.from_seconds is None else trips.from_seconds
                last = end if trips.until_seconds is None else trips.until_seconds
                timing = self.timing(
                    trips,
                    first,
                    first if last is None else last,
                    0 if source.get("at_random") else number * _GOLDEN % 1,
                )
                self.add_source(
                    source
                    | timing
                    | {"place": trips.origin, "route": [*listed(way), trips.destination]}
                )

    def timing(self, trips: Trips, first: float, last: float, stagger: float) -> dict[str, Any]:
        if not first <= last < math.inf:
            raise FormatError(
                f"until_seconds is {last:g}; it must be finite, and not before {first:g}"
            )
        if trips.origin in self.vehicles:
            times = [
                time
                for time in self.calls[self.vehicles[trips.origin]]
                if first <= time and (time <= last or last == first)
            ]
            if not times:
                raise FormatError("the vehicle does not come in that time")
            each, rest = divmod(int(trips.people), len(times))
            return {"timetable": [(time, each + (call < rest)) for call, time in enumerate(times)]}
        if last == first:
            return {"count": trips.people, "from_seconds": first}
        late = stagger * (last - first) / trips.people
        return {
            "flow": trips.people / (last - first),
            "from_seconds": first + late,
            "until_seconds": last + late,
        }
