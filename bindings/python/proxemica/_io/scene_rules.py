"""The types, fields and rules of a scene."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

from ..crowd import Crowd
from ..errors import FormatError
from ..rules import CrowdField
from ..sca_model import AgentType
from .scene_building import floor_in
from .scene_station import listed
from .settings import FLAG, LIST, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked, unknown

_FIELD: Kinds = {
    **dict.fromkeys(("diffusion", "metric", "compose", "compare"), TEXT),
    "rate": NUMBER,
    "range": NUMBER,
    "passes_walls": FLAG,
    "sources": TABLE,
}
_FIXED: Kinds = {
    "position": LIST,
    "positions": LIST,
    "floor": TEXT,
    "payload": WHOLE,
    **dict.fromkeys(("intensity", "from_seconds", "until_seconds"), NUMBER),
}
_WHO: Kinds = {"type": TEXT + LIST, "state": TEXT + LIST}
_WHEN: Kinds = {
    "field": TEXT,
    "payload": WHOLE,
    "low": NUMBER,
    "high": NUMBER,
    "probability": NUMBER,
}
_EFFECT: Kinds = {
    "next_state": TEXT,
    "mood": TEXT,
    "masked": FLAG,
    **dict.fromkeys(("speed", "distance", "firmness"), NUMBER + TEXT),
    "speed_factor": NUMBER,
    "route": TEXT + LIST,
}
# For each list of rules: the method of AgentType that adds one, its keys, and those that it needs.
_RULES: Mapping[str, tuple[str, Kinds, tuple[str, ...]]] = {
    "emits": ("emit", {"field": TEXT, "intensity": NUMBER, "payload": WHOLE}, ("field",)),
    "perceptions": (
        "perceive",
        {"field": TEXT, **dict.fromkeys(("receptiveness", "threshold", "ceiling"), NUMBER)},
        ("field",),
    ),
    "triggers": (
        "trigger",
        {**_WHEN, **_EFFECT, "on_absence": FLAG, "attention": TEXT, "after_seconds": NUMBER},
        (),
    ),
    "transports": ("transport", {**_WHEN, "heading": TEXT, "detours": FLAG}, ()),
    "reactions": (
        "react",
        {
            **_EFFECT,
            **{f"partner_{key}": kinds for key, kinds in _EFFECT.items()},
            "partner_type": TEXT,
            "partner_state": TEXT,
            "least_partners": WHOLE,
            "most_partners": WHOLE,
            "reach": NUMBER,
            "probability": NUMBER,
        },
        (),
    ),
}
RULES: Kinds = {"types": TABLE, "fields": TABLE, **dict.fromkeys(_RULES, LIST)}
ROLE: Kinds = {"name": TEXT, "type": TEXT, "state": TEXT, "listen": TABLE}
_CHANGES = {"attention", *_EFFECT, *(f"partner_{key}" for key in _EFFECT)}
_LIMITS = {"up": {"high"}, "down": {"low"}, "band": {"low", "high"}, "any": set()}


def _check_sense(method: str, rule: Mapping[str, Any]) -> None:
    """Refuses what the engine would take, but nobody means."""
    if method in ("trigger", "react") and not rule.keys() & _CHANGES:
        raise FormatError("it changes nothing; give next_state, or another effect")
    if method == "emit":
        return
    if "field" not in rule and (idle := sorted(rule.keys() & {"payload", "low", "high"})):
        raise FormatError(f"{idle[0]} needs a field")
    heading, given = rule.get("heading", "up"), rule.keys() & {"low", "high"}
    if method == "transport" and (idle := sorted(given - _LIMITS.get(heading, given))):
        raise FormatError(f"{idle[0]} has no effect with the heading {heading!r}")
    if heading == "band" and not given:
        raise FormatError("a band needs low, high or both")


def _known(what: str, name: object, known: Mapping[str, Any]) -> Any:
    if not isinstance(name, str) or name not in known:
        raise unknown(what, name, known)
    return known[name]


class RuleBuilder:
    """Adds a scene's types, fields and rules to its crowd. `route` gives the number of a route."""

    def __init__(
        self, crowd: Crowd, settings: Mapping[str, Any], route: Callable[[Any], int]
    ) -> None:
        self.crowd, self.route = crowd, route
        self.types: dict[str, AgentType] = {}
        self.fields: dict[str, CrowdField] = {}
        self.fixed: dict[str, dict[str, list[int]]] = {}
        self.people: dict[str, list[int]] = {}
        if not settings.keys() & RULES.keys():
            return
        self.rules = crowd.rules
        if not settings.get("types"):
            raise FormatError(
                'fields and rules need a type, as in [types.person] with states = ["calm"]'
            )
        for name, given in settings["types"].items():
            with at(f"types.{name}"):
                states = checked(given, {"states": LIST}).get("states", [])
                self.types[name] = self.rules.add_type(*states)
                crowd.add_name("type", self.types[name].number, name)
        for name, given in settings.get("fields", {}).items():
            with at(f"fields.{name}"):
                self.add_field(name, checked(given, _FIELD))
        for key, (method, kinds, needed) in _RULES.items():
            for number, rule in enumerate(settings.get(key, []), 1):
                with at(f"{key}.{number}"):
                    self.add_rule(method, checked(rule, {**_WHO, **kinds}, *needed))

    def add_field(self, name: str, given: dict[str, Any]) -> None:
        sources = given.pop("sources", {})
        self.fields[name] = field = self.rules.add_field(**given)
        self.crowd.add_name("field", field.number, name)
        self.fixed[name] = {}
        for label, source in sources.items():
            with at(f"sources.{label}"):
                self.fixed[name][label] = self.add_fixed(
                    field, f"{name}.{label}", checked(source, _FIXED)
                )

    def add_fixed(self, field: CrowdField, name: str, source: dict[str, Any]) -> list[int]:
        if ("position" in source) == (is_row := "positions" in source):
            raise FormatError("give either position or positions")
        positions = source.pop("positions") if is_row else [source.pop("position")]
        source["floor"] = floor_in(self.crowd, source)
        if source.get("intensity") == 0:  # so that a study can switch it off
            return []
        ids = [field.add_source(position, **source) for position in positions]
        for number, made in enumerate(ids, 1):
            self.crowd.add_name("field_source", made, f"{name}.{number}" if is_row else name)
        return ids

    def type_of(self, name: object) -> AgentType:
        if name is None and len(self.types) == 1:
            return next(iter(self.types.values()))
        if name is None and self.types:
            raise FormatError(f"type is missing; there are: {', '.join(self.types)}")
        return _known("type", name, self.types)  # type: ignore[no-any-return]

    def add_rule(self, method: str, rule: dict[str, Any]) -> None:
        if [] in (rule.get("type"), rule.get("state")):
            raise FormatError("a list of types or states must not be empty")
        _check_sense(method, rule)
        types, states = (listed(rule.pop(key, [None])) for key in ("type", "state"))
        if "field" in rule:
            rule["field"] = _known("field", rule["field"], self.fields)
        for key in ("route", "partner_route"):
            if rule.get(key, "own") != "own":
                rule[key] = self.route(rule[key])
        if method == "react":
            with at("partner_type"):
                rule["partner"] = self.type_of(rule.pop("partner_type", None))
        for name, state in itertools.product(types, states):
            if not isinstance(state, str | None):
                raise FormatError(f"state {state!r} is no name")
            getattr(self.type_of(name), method)(state=state, **rule)

    def role(self, table: dict[str, Any]) -> dict[str, Any]:
        """Takes "type" and "state" out of a person or a source."""
        if not (self.types or table.keys() & {"type", "state"}):
            return {}
        if not self.types:
            raise FormatError("a type or a state needs [types]")
        return {"type": self.type_of(table.pop("type", None)), "state": table.pop("state", None)}

    def lists(self, listen: Mapping[str, Any]) -> list[tuple[CrowdField, list[int], bool]]:
        """For each field: the ids to listen to, and whether in order."""
        found = []
        for name, given in listen.items():
            with at(f"listen.{name}"):
                field = _known("field", name, self.fields)
                own = checked(
                    given if isinstance(given, dict) else {"sources": given},
                    {"sources": TEXT + LIST, "in_order": FLAG},
                    "sources",
                )
                known = self.people | self.fixed[name]
                ids = [
                    each
                    for label in listed(own["sources"])
                    for each in _known("source or person", label, known)
                ]
                found.append((field, ids, own.get("in_order", False)))
        return found
