"""What an import is asked for, and what comes back. Messages name an option as `option`."""

import dataclasses
import math
import numbers
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._core.arrays import Floats
from ..errors import ArgumentError, FormatError

UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048}
LARGEST_FILE_BYTES = 500_000_000
_EVERYWHERE = ("tolerance", "people", "max_seconds", "max_megabytes")


class Format(NamedTuple):
    module: str
    title: str
    suffixes: str
    options: str


FORMATS = (
    Format("dxf", "a DXF drawing", "dxf", "unit walkable obstacles exits zones"),
    Format("ifc", "an IFC model", "ifc ifczip", "unit floor"),
    Format(
        "meshes",
        "a 3D model",
        "obj gltf glb stl ply 3ds dae fbx",
        "unit up floor walkable obstacles zones",
    ),
    Format(
        "pictures",
        "a picture",
        "png jpg jpeg bmp tif tiff pgm webp",
        "scale known_length thinnest_wall",
    ),
    Format("svg", "an SVG drawing", "svg", "scale known_length thinnest_wall"),
    Format("osm", "an OpenStreetMap file", "osm", "floor walkable obstacles zones"),
    Format("geojson", "a GeoJSON file", "geojson json", "unit floor walkable obstacles zones"),
    Format("vadere", "a Vadere scenario", "scenario", ""),
    Format("wkt", "a WKT plan", "wkt", "unit"),
)
_EXPORT_AS = {"dwg": "DXF", "rvt": "IFC", "skp": "OBJ", "pdf": "SVG or PNG", "pbf": "OSM XML"}


def _suffix(path: Path) -> str:
    return path.suffix[1:].lower()


def needs_import(path: Path) -> bool:
    return _suffix(path) in _EXPORT_AS or any(
        _suffix(path) in known.suffixes.split() for known in FORMATS[:-1]
    )


def format_of(path: Path) -> Format:
    for known in FORMATS:
        if _suffix(path) in known.suffixes.split():
            return known
    if _suffix(path) in _EXPORT_AS:
        raise FormatError(f"this format is not read; export it as {_EXPORT_AS[_suffix(path)]}")
    raise FormatError(f"its name must end in one of: {' '.join(f.suffixes for f in FORMATS)}")


def _check_range(name: str, value: object, least: float, most: float) -> None:
    if not isinstance(value, numbers.Real) or not least <= float(value) <= most:
        raise ArgumentError(f"`{name}` is {value!r}; it must be from {least:g} to {most:g}")


@dataclasses.dataclass
class Options:
    """The arguments of import_plan(), checked."""

    unit: str | None = None
    scale: float | None = None
    known_length: Sequence[float] | None = None
    floor: str | float | None = None
    walkable: Sequence[str] = ()
    obstacles: Sequence[str] = ()
    exits: Sequence[str] = ()
    zones: Mapping[str, float] = dataclasses.field(default_factory=dict)
    up: str | None = None
    thinnest_wall: float | None = None
    tolerance: float = 0.1
    people: int | None = None
    max_seconds: float = 120
    max_megabytes: float = 4000

    def __post_init__(self) -> None:
        for name, known in (("unit", UNITS), ("up", ("y", "z"))):
            if (value := getattr(self, name)) is not None and value not in known:
                raise ArgumentError(f"`{name}` is {value!r}; choose from {', '.join(known)}")
        for name in ("walkable", "obstacles", "exits"):
            given = getattr(self, name)
            setattr(self, name, (given,) if isinstance(given, str) else tuple(map(str, given)))
        self.zones = dict(self.zones)
        for cost in self.zones.values():
            _check_range("zones", cost, 0.1, 100)
        for name, least, most in (
            ("scale", 1e-6, 1000),
            ("thinnest_wall", 0, 2),
            ("tolerance", 0, 1),
            ("people", 1, 1e6),
            ("max_seconds", 0.001, 1e6),
            ("max_megabytes", 1, 1e7),
        ):
            if getattr(self, name) is not None:
                _check_range(name, getattr(self, name), least, most)
        if self.known_length is not None:
            self._check_length(self.known_length)

    def _check_length(self, length: Sequence[float]) -> None:
        if self.scale is not None:
            raise ArgumentError("give either `scale` or `known_length`")
        if len(length) != 5 or not 0 < math.dist(length[:2], length[2:4]) < math.inf:
            raise ArgumentError(
                "`known_length` must be x1, y1, x2 and y2 of two different points, and the metres "
                "between them"
            )
        _check_range("known_length", length[4], 0.001, 1e6)

    def check_for(self, kind: Format) -> None:
        for name, default in vars(Options()).items():
            is_taken = name in _EVERYWHERE or name in kind.options.split()
            if not is_taken and vars(self)[name] != default:
                raise ArgumentError(f"`{name}` does not apply to {kind.title}")


@dataclasses.dataclass
class Backdrop:
    """The original, to draw beneath a floor: line segments in metres, or a grey picture."""

    segments: Floats | None = None
    picture: Any = None
    extent: tuple[float, float, float, float] = (0, 1, 0, 1)


@dataclasses.dataclass
class Result:
    settings: dict[str, Any]  # of a scene
    summary: dict[str, Any]
    floors: dict[str, str]  # WKT by name, without landings
    backdrops: dict[str, Backdrop]
    cut_off: list[tuple[str, str]]  # the floor and the WKT of each patch that cannot be reached
    model: dict[str, Floats]  # of a 3D or a building model: its triangles by colour
