"""The features of a map, with the tags of OpenStreetMap, and their projection to metres."""

import dataclasses
import functools
from collections.abc import Iterable, Mapping

import numpy as np
import pyproj
import shapely

from ..errors import ArgumentError
from .layout import Layout, fits
from .shapes import Shape, width_of

_WIDEST_METRES = 20_000


@dataclasses.dataclass
class Feature:
    shape: Shape
    tags: Mapping[str, str]

    @functools.cached_property
    def words(self) -> list[str]:
        return [word for key, value in self.tags.items() for word in (key, f"{key}={value}")]

    @functools.cached_property
    def _folded(self) -> set[str]:
        return {word.casefold() for word in self.words}

    def has(self, patterns: Iterable[str]) -> bool:
        return any(
            any(fits(word, p) for word in self.words) if "*" in p else p.casefold() in self._folded
            for p in patterns
        )


def project(layout: Layout, shapes: list[Shape], crs: str = "OGC:CRS84") -> list[Shape]:
    """To the UTM zone of their middle, whose metres are true to a thousandth."""
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    left, bottom, right, top = shapely.total_bounds(shapes[0])
    to_degrees = pyproj.Transformer.from_crs(crs, "OGC:CRS84", always_xy=True)
    longitude, latitude = to_degrees.transform((left + right) / 2, (bottom + top) / 2)
    advice = "export a smaller part, or if it is not in degrees, give its `unit`"
    if not (abs(longitude) <= 180 and abs(latitude) <= 85):
        raise ArgumentError(
            f"({longitude:g}, {latitude:g}) is no longitude and latitude; give its `unit`"
        )
    code = (32601 if latitude >= 0 else 32701) + int((longitude + 180) / 6) % 60
    to_metres = pyproj.Transformer.from_crs(crs, code, always_xy=True)
    projected = list(
        shapely.transform(shapes, lambda points: np.column_stack(to_metres.transform(*points.T)))
    )
    if not width_of(projected[0]) < _WIDEST_METRES:
        raise ArgumentError(f"it is over {_WIDEST_METRES // 1000} km wide; {advice}")
    layout.unit = f"m, projected to UTM (EPSG:{code})"
    return projected
