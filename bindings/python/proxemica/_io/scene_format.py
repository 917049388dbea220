"""Format 1 of scenes: its keys, and how they set up a crowd."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..crowd import Crowd, Leg, Walking
from ..enums import HallTable
from ..errors import FormatError
from ..hall import Hall
from ..people import Mix
from .scene_building import BUILDING, floor_in
from .settings import FLAG, LIST, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked, unknown

NEWEST = 1
SCENE: Kinds = {
    "format": WHOLE,
    "name": TEXT,
    "geometry": TEXT,
    **BUILDING,
    "until_seconds": NUMBER,
    "seed": WHOLE,
    "environment": TEXT,
    "hall": TEXT,
    "spaces": TEXT,
    "sharing": TEXT,
    "record_steps": WHOLE,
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
_PLACE: Kinds = {"floor": TEXT, "geometry": TEXT, "radius": NUMBER}
_DOOR: Kinds = {"floor": TEXT, "geometry": TEXT, "open": FLAG, "opens": LIST, "closes": LIST}
_LEG: Kinds = {"place": TEXT, "floor": TEXT, "wait_seconds": NUMBER, "wait_until": NUMBER}
_SOURCE: Kinds = {
    "place": TEXT,
    "floor": TEXT,
    "route": TEXT + LIST,
    "mix": TABLE,
    "count": WHOLE,
    "timetable": LIST,
    "flow": NUMBER,
    "from_seconds": NUMBER,
    "until_seconds": NUMBER,
    "at_random": FLAG,
    "group_size_weights": LIST,
    "speed": NUMBER + LIST,
    "start_delay": NUMBER + LIST,
    "distance": NUMBER,
    "firmness": NUMBER,
    "radius": NUMBER,
    "step_free_share": NUMBER,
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
}


def hall_from(name: str | None, folder: Path) -> Hall | None:
    """The table in the file of that name, or else the preset of that name. None for no name."""
    if name is None:
        return None
    is_preset = name in map(str, HallTable) and not (folder / name).exists()
    return Hall.preset(name) if is_preset else Hall.load(folder / name)


def mix_from(table: Mapping[str, Any]) -> Mix:
    """The population that a table with the keys of MIX describes."""
    shares = dict(table)
    return Mix.preset(shares.pop("preset", "pandemic"), **shares)


class Builder:
    """Adds a scene's places, doors, people and sources to an empty crowd, as it is constructed."""

    def __init__(self, crowd: Crowd, settings: Mapping[str, Any]) -> None:
        self.crowd = crowd
        self.places: dict[str, int] = {}
        self.routes: dict[str, int] = {}
        self.groups: dict[str, int] = {}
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
        for name, door in settings.get("doors", {}).items():
            with at(f"doors.{name}"):
                self.add_door(checked(door, _DOOR, "geometry"))
        for number, person in enumerate(settings.get("people", []), 1):
            with at(f"people.{number}"):
                self.add_person(checked(person, _PERSON, "position"))
        for number, source in enumerate(settings.get("sources", []), 1):
            with at(f"sources.{number}"):
                self.add_source(checked(source, _SOURCE, "place"))

    def place(self, table: dict[str, Any]) -> int:
        """Takes "place" and "floor" out of a table. WKT in place of a name adds a new place."""
        name = table.pop("place")
        if name in self.places:
            if "floor" in table:
                raise FormatError(f"floor goes with WKT; the place {name!r} has a floor of its own")
            return self.places[name]
        if "(" not in name:
            raise unknown("place", name, self.places)
        return self.crowd.add_place(name, floor=floor_in(self.crowd, table))

    def leg(self, given: object) -> Leg:
        leg = checked({"place": given} if isinstance(given, str) else given, _LEG, "place")
        return Leg(self.place(leg), **leg)

    def route(self, given: str | list[Any]) -> int:
        """The number of a route, which is added on first use. An empty list is 0, no route."""
        if given != [] and repr(given) not in self.routes:
            with at("route"):
                stages = [
                    stage if isinstance(stage, list) else [stage]
                    for stage in ([given] if isinstance(given, str) else given)
                ]
                self.routes[repr(given)] = self.crowd.add_route(
                    *([*map(self.leg, stage)] for stage in stages)
                )
        return self.routes.get(repr(given), 0)

    def add_door(self, door: dict[str, Any]) -> None:
        number = self.crowd.add_door(door["geometry"], floor=floor_in(self.crowd, door))
        self.crowd.set_door(number, door.get("open", True))
        for key in ("closes", "opens"):
            for seconds in door.get(key, []):
                with at(key):
                    self.crowd.set_door(number, key == "opens", seconds=seconds)

    def add_person(self, person: dict[str, Any]) -> None:
        if "group" in person:
            person["group"] = self.groups.setdefault(str(person["group"]), len(self.groups) + 1)
        person["floor"] = floor_in(self.crowd, person)
        self.crowd.add([person.pop("position")], self.route(person.pop("route", [])), **person)

    def add_source(self, source: dict[str, Any]) -> None:
        if not source.keys() & {"count", "flow", "timetable"}:
            raise FormatError("nobody comes from it; give count, flow or timetable")
        if "until_seconds" in source and "flow" not in source:
            raise FormatError(
                "until_seconds needs a flow; the scene's own goes before the first [table]"
            )
        with at("mix"):
            own = checked(source.pop("mix", {}), MIX)
            mix = mix_from(own if "preset" in own else self.mix | own)
        place, route = self.place(source), self.route(source.pop("route", []))
        self.crowd.add_source(place, route, mix=mix, **source)
