"""The scenery of a scene: what a page draws of its floors, places, doors and the rest."""

import contextlib
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._pages.maps import rings_of
from .._pages.scenery import Ground, Mark, Scenery, Solid
from ..building import Floor
from ..enums import FloorKind
from ..errors import DataWarning, ProxemicaError
from ..plan import Plan, _is_wkt
from .scene_building import Plans, _plan_from
from .scene_import import is_model, original_of, originals_in
from .scene_walls import USUAL_THICKNESS
from .shapes import corners_of, polyline_of

Keys = tuple[str | int, ...]
# Each kind of mark: its table, and the key of its geometry. Earlier ones are drawn underneath.
_KINDS = (
    ("zone", ("zones",), "geometry"),
    ("area", ("measures", "areas"), "geometry"),
    ("place", ("places",), "geometry"),
    ("wall", ("walls",), "geometry"),
    ("queue", ("services",), "queue"),
    ("desk", ("services",), "desks"),
    ("gate", ("services",), "gates"),
    ("vehicle", ("vehicles",), "doors"),
    ("lift", ("lifts",), "geometry"),
    ("door", ("doors",), "geometry"),
    ("line", ("measures", "lines"), "geometry"),
)
_FLIGHTS = {"stairs": "stairs", "ramps": "ramp", "escalators": "escalator"}
# The editor draws scenes that are still wrong, so what cannot be read is left out.
UNREADABLE = (ProxemicaError, OSError, TypeError, ValueError, LookupError, AttributeError)


def _entries(settings: Any, *keys: str) -> list[tuple[Any, Any]]:
    for key in keys:
        settings = settings.get(key) if isinstance(settings, Mapping) else None
    if isinstance(settings, list):
        return list(enumerate(settings))
    return list(settings.items()) if isinstance(settings, Mapping) else []


class _Reader:
    def __init__(self, whole: Mapping[str, Any], floors: Sequence[str | None], folder: Path):
        self.whole, self.floors, self.folder = whole, floors, folder
        self.marks: list[Mark] = []

    def floors_of(self, item: Mapping[str, Any]) -> tuple[int, ...]:
        platform = dict(_entries(self.whole, "places")).get(item.get("platform"))
        if isinstance(platform, Mapping):
            item = platform
        names = map(str, item.get("floors", [item.get("floor")]))
        return tuple(self.floors.index(name) if name in self.floors else 0 for name in names)

    def add(self, kind: str, name: str, path: Keys, item: Mapping[str, Any], wkt: str) -> None:
        if "POLYGON" in wkt.upper() or not _is_wkt(wkt):
            shape, parts = "polygon", rings_of(_plan_from(wkt, self.folder))
        else:
            corners = polyline_of(wkt)
            shape, parts = "line" if len(corners) > 1 else "point", [[corners.tolist()]]
        usual = {("place", "point"): 0.5, ("wall", "line"): USUAL_THICKNESS}.get((kind, shape), 0)
        size = float(item.get("radius", item.get("thickness", usual)))
        if np.isfinite(size) and np.isfinite(parts[0][0]).all():
            is_exit = kind == "place" and (shape == "line" or name.lower().startswith("exit"))
            kind = "exit" if is_exit else kind
            self.marks.append(Mark(kind, name, path, self.floors_of(item), shape, parts, size))

    def add_item(self, kind: str, name: str, path: Keys, item: Any, key: str) -> None:
        if isinstance(item, str):
            self.add(kind, name, path, {}, item)
        elif isinstance(item.get(key), list):
            for index, wkt in enumerate(item[key]):
                self.add(kind, name, (*path, key, index), item, wkt)
        elif key in item:
            self.add(kind, name, (*path, key), item, item[key])

    def add_flight(self, kind: str, name: str, path: Keys, flight: Mapping[str, Any]) -> None:
        start, end = (corners_of(flight[key]["geometry"]) for key in ("from", "to"))
        is_twisted = (start[1] - start[0]) @ (end[1] - end[0]) > 0
        corners = np.vstack([start, end[::-1] if is_twisted else end]).reshape(4, 2)
        floors = self.floors_of(flight["from"]) + self.floors_of(flight["to"])
        if np.isfinite(corners).all():
            self.marks.append(Mark(kind, name, path, floors, "polygon", [[corners.tolist()]]))

    def add_unnamed(self, path: Keys, given: Any, owner: Mapping[str, Any]) -> None:
        """Places that a source or a route gives as WKT."""
        if isinstance(given, str) and _is_wkt(given):
            self.add("place", "", path, {"floor": owner.get("floor")}, given)
        for key, inner in _entries(given):
            if key in ("place", "route") or isinstance(key, int):
                self.add_unnamed((*path, key), inner, given if isinstance(given, dict) else owner)

    def add_points(self, kind: str, name: str, path: Keys, item: Mapping[str, Any]) -> None:
        points: list[Any] = [
            (("positions", index), at) for index, at in _entries(item, "positions")
        ]
        for keys, (x, y) in points or [(("position",), item["position"])]:
            self.add(kind, name, (*path, *keys), {"floor": item.get("floor")}, f"POINT ({x} {y})")

    def jobs(self) -> Iterator[tuple[Any, ...]]:
        for table, kind in _FLIGHTS.items():
            for name, flight in _entries(self.whole, table):
                yield self.add_flight, kind, str(name), (table, name), flight
        for kind, keys, key in _KINDS:
            for name, item in _entries(self.whole, *keys):
                yield self.add_item, kind, str(name), (*keys, name), item, key
        for table in ("sources", "people"):
            for index, item in _entries(self.whole, table):
                yield self.add_unnamed, (table, index), item, {}
        for index, person in _entries(self.whole, "people"):
            yield self.add_points, "person", "", ("people", index), person
        for field, _ in _entries(self.whole, "fields"):
            for name, source in _entries(self.whole, "fields", field, "sources"):
                yield (
                    self.add_points,
                    "beacon",
                    str(name),
                    ("fields", field, "sources", name),
                    source,
                )


def marks_of(whole: Mapping[str, Any], floors: Sequence[str | None], folder: Path) -> list[Mark]:
    reader = _Reader(whole, floors, folder)
    for add, *arguments in reader.jobs():
        with contextlib.suppress(*UNREADABLE):
            add(*arguments)
    return reader.marks


def _model_of(settings: Mapping[str, Any], folder: Path, grounds: list[Ground]) -> list[Solid]:
    solids = []
    for floor, given in originals_in(settings).items():
        try:
            found = original_of(given, folder) if is_model(given) else None
        except (ProxemicaError, OSError, ImportError) as error:
            warnings.warn(f"the 3D model is not shown: {error}", DataWarning, stacklevel=1)
            continue
        number = next((i for i, ground in enumerate(grounds) if ground.name == floor), 0)
        # A model of one storey has been levelled to 0, and one of several keeps its own heights.
        lift = grounds[number].elevation if found and len(found.floors) == 1 else 0
        for colour, triangles in found.model.items() if found else ():
            solids.append(Solid("model", number, colour, triangles + np.array([0, 0, lift])))
    return solids


def scenery_of(
    settings: Mapping[str, Any],
    whole: Mapping[str, Any],
    floors: list[Floor],
    plans: Plans,
    folder: Path,
) -> Scenery:
    """`whole` is `settings` with its imports and walls, and `floors` are those of its crowd."""
    names = [floor.name if len(floors) > 1 else None for floor in floors]
    marks = [mark for mark in marks_of(whole, names, folder) if mark.kind != "person"]
    links = [mark for mark in marks if mark.kind in (*_FLIGHTS.values(), "lift")]
    outlines: Mapping[str, Plan] = plans
    grounds = [
        Ground(
            name,
            floor.plan,
            floor.plan.bounds,
            floor.elevations[0],
            floor.kind == FloorKind.LEVEL,
            tuple(names.index(link.name) for link in links if number in link.floors),
            outlines.get(f"floors.{name}"),
        )
        for number, (name, floor) in enumerate(zip(names, floors, strict=True))
    ]
    return Scenery(grounds, marks, _model_of(settings, folder, grounds))
