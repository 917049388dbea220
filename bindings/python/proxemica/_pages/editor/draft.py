"""What the editor draws of a scene, which may still be incomplete or wrong."""

import contextlib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._io.scene_building import _plan_from
from ..._io.scene_import import with_imports
from ..._io.scene_marks import UNREADABLE, marks_of
from ..._io.scene_walls import with_walls
from ..._io.settings import parse_toml
from ...plan import Plan, _is_wkt
from ..maps import rings_of
from ..scenery import Ground, Mark, Scenery
from ..stage import flat_scenery

_EMPTY = 0.0, 0.0, 30.0, 20.0


def _for_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_json(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [*map(_for_json, value)]
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain else str(value)


def _floors(settings: dict[str, Any]) -> Iterator[tuple[str | None, dict[str, Any]]]:
    floors = settings.get("floors")
    for name, floor in (
        floors.items() if isinstance(floors, dict) and floors else [(None, settings)]
    ):
        yield name, floor if isinstance(floor, dict) else {}


def _plan(floor: dict[str, Any], folder: Path) -> Plan | None:
    with contextlib.suppress(*UNREADABLE):
        return _plan_from(floor["geometry"], folder)
    return None


def draft_of(text: str, folder: Path) -> dict[str, Any]:
    """`own` is what the text says, and `whole` has what an imported plan adds."""
    whole = walled = own = parse_toml(text)
    with contextlib.suppress(*UNREADABLE, ImportError):
        whole = walled = with_imports(own, folder) or own
        walled = with_walls(whole, folder) or whole
    grounds, outlines = [], []
    for number, (name, floor) in enumerate(_floors(walled)):
        plan, elevation = _plan(floor, folder), floor.get("elevation", 0)
        elevation = elevation if isinstance(_for_json(elevation), int | float) else 0
        grounds.append(Ground(name, plan, plan.bounds if plan else _EMPTY, elevation))
        written = dict(_floors(own)).get(name, {})
        if _is_wkt(str(written.get("geometry"))) and (outline := _plan(written, folder)):
            path = ("geometry",) if name is None else ("floors", name, "geometry")
            outlines.append(Mark("ground", "", path, (number,), "polygon", rings_of(outline)))
    marks = marks_of(whole, [ground.name for ground in grounds], folder)
    return {
        "own": _for_json(own),
        "whole": _for_json(whole),
        "scenery": flat_scenery(Scenery(grounds, outlines + marks)),
    }
