"""What the editor does to a scene's text. The "do" of each change names one of these."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..._io.scene_import import with_imports
from ..._io.scene_walls import area_of, wkt_of
from ..._io.settings import parse_toml
from ...errors import ArgumentError, FormatError
from ...plan import Plan, _is_wkt
from ..server import Request, field_of
from .toml_text import GONE, Keys, with_key_renamed, with_values

_VISITED = ("places", "services", "vehicles")
# The tables whose entries each lie on a floor.
_ON_A_FLOOR = (
    ("walls",),
    ("places",),
    ("doors",),
    ("zones",),
    ("services",),
    ("people",),
    ("measures", "lines"),
    ("measures", "areas"),
)


def _path(change: Request) -> Keys:
    path = field_of(change, "path", list)
    if not path or not all(type(key) in (str, int) for key in path):
        raise ArgumentError("a path must be a list of keys")
    return tuple(path)


def _at(settings: Any, path: Keys) -> Any:
    try:
        for key in path:
            settings = settings[key]
    except (LookupError, TypeError):
        return None
    return settings


def _mentions(given: Any, name: str, path: Keys = (), is_named: bool = False) -> Iterator[Keys]:
    """Where routes, sources and vehicles name a place, a service or a vehicle."""
    if is_named and given == name:
        yield path
    elif isinstance(given, dict):
        for key, inner in given.items():
            names_one = key in ("place", "service", "vehicle", "platform", "route")
            yield from _mentions(inner, name, (*path, key), names_one)
    elif isinstance(given, list):
        for index, inner in enumerate(given):
            yield from _mentions(inner, name, (*path, index), is_named)


def _set(text: str, change: Request, _: Path) -> str:
    return with_values(text, [(_path(change), change.get("value"), change["do"] == "insert")])


def _remove(text: str, change: Request, _: Path) -> str:
    """A table that is left empty goes too."""
    path, settings = _path(change), parse_toml(text)
    while 1 < len(path) <= 3 and _at(settings, path) is not None and path[0] != "mix":
        if isinstance(path[-2], int) or len(_at(settings, path[:-1])) > 1:
            break
        path = path[:-1]
    return with_values(text, [(path, GONE, False)])


def _last_use(settings: dict[str, Any], name: str) -> Keys | None:
    """The least that must go with the name: a choice, a stage, a route or a source."""
    uses = [path for path in _mentions(settings, name) if "route" in path or path[0] == "sources"]
    if not uses:
        return None
    path = uses[-1][:-1] if uses[-1][-1] in ("place", "service", "vehicle") else uses[-1]
    while "route" in path[:-1] and len(_at(settings, path[:-1])) == 1:
        path = path[:-1]
    is_repeat = path[-1] == "route" and "repeat" in _at(settings, path[:-1])
    return path[:-1] if is_repeat else path


def _forget(text: str, change: Request, _: Path) -> str:
    """Takes a name out of all routes, and removes the sources that it fed."""
    while path := _last_use(parse_toml(text), field_of(change, "name", str)):
        text = with_values(text, [(path, GONE, False)])
        rest = _at(parse_toml(text), path[:-1])
        if isinstance(rest, list) and len(rest) == 1 and _at(rest, (0, "share")) is not None:
            text = with_values(text, [((*path[:-1], 0, "share"), GONE, False)])
    return text


def _rename(text: str, change: Request, folder: Path) -> str:
    (*table, old), new = _path(change), field_of(change, "name", str)
    settings = parse_toml(text)
    if not re.fullmatch(r"[^.()\x00-\x1f\x7f]{1,50}", new):
        raise ArgumentError("a name has 1 to 50 characters, and no dot or bracket")
    imported = with_imports(
        {key: settings[key] for key in ("geometry",) if key in settings}, folder
    )
    if _at(settings, (*table, old)) is None or _at(imported, (*table, old)) is not None:
        raise ArgumentError(f"{old!r} comes from the imported plan; first copy that into the scene")
    is_visited = len(table) == 1 and table[0] in _VISITED
    if is_visited and any(_at(settings, (other, new)) is not None for other in _VISITED):
        raise ArgumentError(f"the name {new!r} is taken")
    text = with_key_renamed(text, table, str(old), new)
    if not is_visited:
        return text
    for number, source in enumerate(settings.get("sources", [])):
        trips = source.get("trips")
        for origin in trips if isinstance(trips, dict) else ():
            if old in trips[origin]:
                text = with_key_renamed(text, ("sources", number, "trips", origin), str(old), new)
        if isinstance(trips, dict) and old in trips:
            text = with_key_renamed(text, ("sources", number, "trips"), str(old), new)
    paths = [*_mentions(parse_toml(text), str(old))]
    return with_values(text, [(path, new, False) for path in paths]) if paths else text


def _add_ground(text: str, change: Request, _: Path) -> str:
    path, room = _path(change), area_of(Plan(field_of(change, "value", str)))
    ground = _at(parse_toml(text), path)
    if ground is not None and not (isinstance(ground, str) and _is_wkt(ground)):
        raise ArgumentError("the ground comes from a file; first copy that plan into the scene")
    joined = wkt_of(room | area_of(Plan(ground)) if ground else room)
    return with_values(text, [(path, joined, False)])


def _copy_in(text: str, _: Request, folder: Path) -> str:
    """Writes out what the scene takes from files. An imported one stays as the backdrop."""
    settings = parse_toml(text)
    whole = with_imports(settings, folder) or settings
    changes: list[tuple[Keys, Any]] = []
    if "geometry" in settings and whole.get("geometry") != settings["geometry"]:
        changes += [(("backdrop",), settings["geometry"]), (("geometry",), GONE)]
    for table, entries in whole.items():
        for name in entries.keys() if isinstance(entries, dict) else ():
            changes += [((table, name), entries[name])] * (_at(settings, (table, name)) is None)
    for path in [
        ("geometry",),
        *(("floors", name, "geometry") for name in whole.get("floors", {})),
    ]:
        if isinstance(ground := _at(whole, path), str):
            changes.append((path, ground if _is_wkt(ground) else Plan.load(folder / ground).wkt))
    return with_values(text, [(path, value, False) for path, value in changes])


def _add_floor(text: str, change: Request, _: Path) -> str:
    """A copy of the ground of the floor at `path`, one storey above the highest."""
    settings, name = parse_toml(text), field_of(change, "name", str)
    if not isinstance(ground := _at(settings, _path(change)), str) or not _is_wkt(ground):
        raise ArgumentError("first draw a room, or copy the imported plan into the scene")
    changes: list[tuple[Keys, Any]] = []
    floors = settings.get("floors") or {"ground": {}}
    if "floors" not in settings:
        changes += [(("geometry",), GONE), (("floors", "ground"), {"geometry": ground})]
    for table in _ON_A_FLOOR if len(floors) == 1 else ():
        own = _at(settings, table) or {}
        keys = own if isinstance(own, dict) else range(len(own))
        changes += [((*table, key, "floor"), next(iter(floors))) for key in keys]
    highest = max(floor.get("elevation", 0) for floor in floors.values())
    changes.append((("floors", name), {"geometry": ground, "elevation": highest + 3.5}))
    return with_values(text, [(path, value, False) for path, value in changes])


_CHANGES: dict[str, Callable[[str, Request, Path], str]] = {
    "set": _set,
    "insert": _set,
    "remove": _remove,
    "forget": _forget,
    "rename": _rename,
    "add ground": _add_ground,
    "add floor": _add_floor,
    "copy in": _copy_in,
}


def changed_text(text: str, changes: object, folder: Path) -> str:
    if not isinstance(changes, list) or not all(isinstance(change, dict) for change in changes):
        raise ArgumentError("changes must be a list of objects")
    for change in changes:
        if (apply := _CHANGES.get(str(change.get("do")))) is None:
            raise ArgumentError(f"a change must do one of: {', '.join(_CHANGES)}")
        had_floors = "floors" in parse_toml(text)
        try:
            text = apply(text, change, folder)
        except (TypeError, AttributeError):
            raise FormatError("the scene has a value of a wrong type; mend it under Text") from None
        if not had_floors and parse_toml(text).keys() >= {"floors", "geometry"}:
            raise ArgumentError("the floors come from a file; first copy that plan into the scene")
    return text
