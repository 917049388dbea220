"""Drawings and models that a scene names as its geometry."""

import copy
import dataclasses
import functools
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._plans.request import Options, Result, needs_import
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
    return dataclasses.replace(run_import(path, Options(**json.loads(options))), backdrops={})


def _imported(geometry: object, folder: Path) -> Result | None:
    """None for WKT."""
    if isinstance(geometry, str) and not _is_wkt(geometry) and needs_import(Path(geometry)):
        geometry = {"file": geometry}
    if not isinstance(geometry, dict):
        return None
    options = checked(geometry, _IMPORT, "file")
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
