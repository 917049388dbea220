"""Walls that a scene draws on its ground, and the doorways that its doors cut."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .._core.arrays import optional
from ..errors import ArgumentError, FormatError
from ..plan import Plan
from .scene_building import _plan_from
from .settings import NUMBER, TEXT, Kinds, at, checked, unknown
from .shapes import polyline_of

USUAL_THICKNESS = 0.2
_WALL: Kinds = {"floor": TEXT, "geometry": TEXT, "thickness": NUMBER}
_SLIT = 0.005  # half the thickness that a wall without any is given


def shapely_module() -> Any:
    return optional("shapely", "drawing walls", "edit")


def area_of(plan: Plan) -> Any:
    """The plan for shapely, which knows no wall without thickness and would lose it."""
    shapely = shapely_module()
    parts = []
    for outline, *holes in plan.polygons:
        drawn = shapely.Polygon(outline, holes)
        valid = shapely.make_valid(drawn, method="structure", keep_collapsed=False)
        slits = drawn.boundary - valid.boundary.buffer(1e-6)
        parts.append(valid - slits.buffer(_SLIT, cap_style="square", join_style="mitre"))
    return shapely.union_all(parts)


def wkt_of(area: Any) -> str:
    shapely = shapely_module()
    rounded = shapely.set_precision(area, 0.001).simplify(0)
    parts = [part for part in shapely.get_parts(rounded) if part.area]
    if not parts:
        raise FormatError("no ground is left")
    whole = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
    return str(shapely.to_wkt(whole, rounding_precision=3))


def _band(line: str, name: str, width: object, ends: str) -> Any:
    if type(width) not in NUMBER or not 0.01 <= float(str(width)) <= 10:
        raise ArgumentError(f"{name} is {width!r}; it must be from 0.01 to 10 m")
    if len(corners := polyline_of(line)) < 2:
        raise FormatError(f"{line[:60]!r} is not a line")
    return (
        shapely_module()
        .LineString(corners)
        .buffer(float(str(width)) / 2, cap_style=ends, join_style="mitre", mitre_limit=2)
    )


def _wall(given: object) -> Any:
    wall = checked(given, _WALL, "geometry")
    if "POLYGON" not in wall["geometry"].upper():
        thickness = wall.get("thickness", USUAL_THICKNESS)
        return _band(wall["geometry"], "thickness", thickness, "square")
    if "thickness" in wall:
        raise FormatError("only a line has a thickness")
    return area_of(Plan(wall["geometry"]))


def _doorway(door: Any) -> Any:
    return _band(str(door.get("geometry")), "doorway", door["doorway"], "flat")


def _parts(whole: Mapping[str, Any]) -> Iterator[tuple[str, Any, Callable[[Any], Any]]]:
    for name, wall in whole.get("walls", {}).items():
        yield f"walls.{name}", {"geometry": wall} if isinstance(wall, str) else wall, _wall
    for name, door in whole.get("doors", {}).items():
        if isinstance(door, dict) and "doorway" in door:
            yield f"doors.{name}", door, _doorway


def with_walls(whole: Mapping[str, Any], folder: Path) -> dict[str, Any] | None:
    """The settings with walls and doorways worked into each geometry. None if there are none."""
    if not (parts := list(_parts(whole))):
        return None
    made = dict(whole)
    if "floors" in made:
        made["floors"] = {
            name: dict(own) if isinstance(own, dict) else own
            for name, own in made["floors"].items()
        }
    floors, grounds = made.get("floors") or {"0": made}, dict[str, Any]()
    for key, given, shape_of in parts:
        with at(key):
            shape = shape_of(given)
            if "floor" not in given and len(floors) > 1:
                raise FormatError(f"floor is missing; there are: {', '.join(floors)}")
            if (floor := given.get("floor", next(iter(floors)))) not in floors:
                raise unknown("floor", floor, floors)
        if floor not in grounds:
            with at(f"floors.{floor}" if "floors" in made else "geometry"):
                if not isinstance(floors[floor], dict) or "geometry" not in floors[floor]:
                    raise FormatError("geometry is missing")
                grounds[floor] = area_of(_plan_from(str(floors[floor]["geometry"]), folder))
        grounds[floor] = grounds[floor] - shape if shape_of is _wall else grounds[floor] | shape
    with at("walls"):
        for floor, ground in grounds.items():
            floors[floor]["geometry"] = wkt_of(ground)
    return made
