"""Drawings and models that a scene names as its geometry."""

import copy
import dataclasses
import functools
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._plans.request import Options, Result, format_of, needs_import
from .._plans.sandbox import run_import
from ..errors import FormatError
from ..plan import _is_wkt
from .settings import LIST, NUMBER, TABLE, TEXT, Kinds, at, checked

_IMPORT: Kinds = {
    **{field.name: NUMBER for field in dataclasses.fields(Options) if field.name != "people"},
    **dict.fromkeys(("file", "unit", "up"), TEXT),
    **dict.fromkeys(("walkable", "obstacles", "exits"), TEXT + LIST),
    "floor": TEXT + NUMBER,
    "known_length": LIST,
    "zones": TABLE,
}
_TAKEN = ("floors", "stairs", "ramps", "zones", "doors", "places")


@functools.lru_cache(maxsize=8)
def _cached(path: Path, version: object, options: str) -> Result:
    """A study makes the same scene many times. A new `version` of the file is read again."""
    return run_import(path, Options(**json.loads(options)))


def _as_table(geometry: object) -> dict[str, Any] | None:
    """None for WKT."""
    if isinstance(geometry, str) and not _is_wkt(geometry) and needs_import(Path(geometry)):
        return {"file": geometry}
    return geometry if isinstance(geometry, dict) else None


def check_backdrop(settings: Mapping[str, Any]) -> None:
    """Its file is read only when it is shown, so a scene runs without it."""
    with at("backdrop"):
        if isinstance(given := settings.get("backdrop", {"file": ""}), dict):
            checked(given, _IMPORT, "file")


def originals_in(settings: Mapping[str, Any]) -> dict[str | None, dict[str, Any]]:
    """The files to show with the plan, by the name of their floor; None stands for all floors."""
    floors = settings.get("floors")
    found = {
        name: _as_table(floor.get("geometry"))
        for name, floor in (floors.items() if isinstance(floors, dict) else ())
        if isinstance(floor, dict)
    } | {None: _as_table(settings.get("backdrop", settings.get("geometry")))}
    return {name: table for name, table in found.items() if table}


def is_model(table: Mapping[str, Any]) -> bool:
    return format_of(Path(table["file"])).module in ("meshes", "ifc")


def _imported(geometry: object, folder: Path) -> Result | None:
    table = _as_table(geometry)
    return None if table is None else original_of(table, folder)


def original_of(table: Mapping[str, Any], folder: Path) -> Result:
    options = checked(table, _IMPORT, "file")
    path = (folder / options.pop("file")).absolute()
    status = path.stat() if path.exists() else None
    with at(path.name):
        version = status and (status.st_mtime_ns, status.st_size, status.st_ino)
        return _cached(path, version, json.dumps(options))


def with_imports(settings: Mapping[str, Any], folder: Path) -> dict[str, Any] | None:
    """The settings with all that their files hold written out. None if they name no such file."""
    whole, is_changed = copy.deepcopy(dict(settings)), False
    for table in ("floors", "zones"):
        for name, given in whole.get(table, {}).items():
            with at(f"{table}.{name}"):
                found = isinstance(given, dict) and _imported(given.get("geometry"), folder)
                if found and len(found.floors) > 1:
                    raise FormatError(f"pick a `floor` of the file: {', '.join(found.floors)}")
                if found:
                    given["geometry"], is_changed = next(iter(found.floors.values())), True
    with at("geometry"):
        found = None if "floors" in whole else _imported(whole.get("geometry"), folder)
    if found is None:
        return whole if is_changed else None
    del whole["geometry"]
    taken = copy.deepcopy(found.settings)
    # The scene's own come first, so that they keep their numbers.
    for table in (table for table in _TAKEN if table in taken):
        own = whole.get(table, {})
        whole[table] = own | {name: item for name, item in taken[table].items() if name not in own}
    return whole | ({"geometry": taken["geometry"]} if "geometry" in taken else {})
