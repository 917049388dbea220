"""GeoJSON, whose properties are read as the tags of OpenStreetMap."""

import json
import re
from pathlib import Path
from typing import Any

import shapely
import shapely.geometry

from .._io.text import read_text
from ..errors import FormatError
from .features import Feature, project
from .layout import Layout
from .maps import build
from .shapes import scaled, width_of
from .units import metres_per_unit


def _tags(feature: dict[str, Any]) -> dict[str, str]:
    given = feature.get("properties") or {}
    given = given["tags"] if isinstance(given.get("tags"), dict) else given
    return {key: str(value) for key, value in given.items() if value not in (None, "")}


def _crs(document: dict[str, Any]) -> str:
    """Only a code is passed on, since other text could name files for PROJ to open."""
    name = ((document.get("crs") or {}).get("properties") or {}).get("name", "CRS84")
    if code := re.search(r"(?i)EPSG\b.*?(\d+)$", name):
        return f"EPSG:{code[1]}"
    if "CRS84" not in name:
        raise FormatError(f"its crs {name!r:.60} is no EPSG code")
    return "OGC:CRS84"


def read(path: Path, layout: Layout) -> None:
    document = json.loads(read_text(path))
    if not isinstance(document, dict) or "type" not in document:
        raise FormatError('it has no "type", so it is no GeoJSON')
    listed = document.get(
        "features", [document if "geometry" in document else {"geometry": document}]
    )
    listed = [feature for feature in listed if feature.get("geometry")]
    shapes = [shapely.force_2d(shapely.geometry.shape(feature["geometry"])) for feature in listed]
    if not shapes:
        raise FormatError("it has no features with a geometry")
    if layout.options.unit:
        shapes = list(scaled(shapes, metres_per_unit(layout, width_of(shapes))))
    else:
        _, *shapes = project(layout, [shapely.GeometryCollection(shapes), *shapes], _crs(document))
    layout.report(0.3)
    features = zip(shapely.make_valid(shapes), map(_tags, listed), strict=True)
    build(layout, [Feature(*feature) for feature in features], None)
