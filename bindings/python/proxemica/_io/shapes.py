"""Points, lines and polygons, however they are given."""

import re

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import Floats, floats, points
from ..errors import ArgumentError, FormatError
from ..plan import HasWkt, Plan

Shape = ArrayLike | HasWkt
_POINT_OR_LINE = r"\s*(POINT|LINESTRING)\s*(Z?M?)\s*\(([^()]*)\)\s*"


def _corners_in(found: re.Match[str]) -> Floats:
    """Four numbers without the tag ZM are two corners that lack a comma."""
    corners = np.array([corner.split() for corner in found[3].split(",")], float)
    if corners.shape[1] > max(3, 2 + len(found[2])):
        raise ValueError("too many numbers")
    return corners[:, :2]


def corners_of(shape: Shape) -> Floats:
    """One corner for a point, two for a line and more for a polygon."""
    given = shape.wkt if hasattr(shape, "wkt") else shape
    if not isinstance(given, str):
        return points("shape", given)
    found = re.fullmatch(_POINT_OR_LINE, given, re.IGNORECASE)
    if not found:
        if "POLYGON" not in given.upper():
            raise FormatError(f"{given[:60]!r} is not a WKT POINT, LINESTRING or POLYGON")
        polygons = Plan(given).polygons
        if len(polygons) != 1 or len(polygons[0]) != 1:
            raise ArgumentError(
                "a place must be one polygon without holes; walls are left out of it anyway"
            )
        return polygons[0][0]
    wanted = 1 if found[1].upper() == "POINT" else 2
    try:
        listed = _corners_in(found)
        return floats("corners", listed, wanted, 2)
    except ValueError:
        raise FormatError(
            f"{given[:60]!r} must have {wanted} pair{'s' * (wanted > 1)} of numbers"
        ) from None


def polyline_of(shape: Shape) -> Floats:
    """The corners of a line that may bend, or one point."""
    given = shape.wkt if hasattr(shape, "wkt") else shape
    if not isinstance(given, str):
        return points("line", given)
    found = re.fullmatch(_POINT_OR_LINE, given, re.IGNORECASE)
    if not found:
        raise FormatError(f"{given[:60]!r} is not a WKT LINESTRING")
    try:
        return floats("corners", _corners_in(found), None, 2)
    except ValueError:
        raise FormatError(f"{given[:60]!r} must have a comma after each pair of numbers") from None
