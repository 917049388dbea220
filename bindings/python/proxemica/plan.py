"""Floor plans: the walkable ground, as polygons in metres.

>>> import proxemica as pxm
>>> pillar = [(4, 2), (5, 2), (5, 3), (4, 3)]
>>> plan = pxm.Plan.from_outline([(0, 0), (10, 0), (10, 5), (0, 5)], holes=[pillar])
>>> plan.contains([(1, 1), (4.5, 2.5)]).tolist()
[True, False]
"""

import os
import re
from collections.abc import Iterable
from typing import Any, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Flags, Floats, points
from ._core.handle import Handle
from ._core.library import FilePath


class HasWkt(Protocol):
    """A shapely geometry, or anything else that gives its WKT."""

    @property
    def wkt(self) -> str: ...


class Plan(Handle):
    """Walkable polygons, with holes for obstacles. A plan never changes.

    Polygons may touch or overlap: what any of them covers is walkable. A slit in an outline is a
    wall without thickness.

    Args:
        geometry: A POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION in metres, as WKT (well-known text)
            or from shapely.

    Raises:
        FormatError: The WKT is malformed, or an outline crosses itself.
    """

    _KIND = "plan"

    def __init__(self, geometry: str | HasWkt) -> None:
        self._open("pxm_plan_from_wkt", None, getattr(geometry, "wkt", geometry))

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a plan from a WKT file.

        Raises:
            FileError: The file cannot be read.
            FormatError: The WKT is malformed.
        """
        return cls._made_by("pxm_plan_load", None, path)

    @classmethod
    def from_outline(cls, outline: ArrayLike, holes: Iterable[ArrayLike] = ()) -> Self:
        """Makes a plan of one polygon. Corners may run either way round.

        Args:
            outline: Three or more corners in metres, shape (n, 2).
            holes: The corners of each obstacle, likewise. Default: none.
        """
        corners = [points("outline", outline), *(points("a hole", hole) for hole in holes)]
        rings = np.array([(len(ring), i > 0) for i, ring in enumerate(corners)], np.uint32)
        joined = np.concatenate(corners)
        return cls._made_by("pxm_plan_create", None, joined, len(joined), rings, len(rings))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The bounding box in metres: (left, bottom, right, top)."""
        info = self._get("get_info", native.pxm_plan_info)
        return info.low.x, info.low.y, info.high.x, info.high.y

    @property
    def polygons(self) -> list[list[Floats]]:
        """For each polygon its outline and then its holes, as corners of shape (n, 2)."""
        info = self._get("get_info", native.pxm_plan_info)
        corners, rings = np.empty((info.point_count, 2)), np.empty((info.ring_count, 2), np.uint32)
        self._call("get_rings", corners, len(corners), rings, len(rings))
        polygons: list[list[Floats]] = []
        for ring, is_hole in zip(
            np.split(corners, rings[:-1, 0].cumsum(dtype=int)), rings[:, 1], strict=True
        ):
            if not is_hole:
                polygons.append([])
            polygons[-1].append(ring)
        return polygons

    @property
    def wkt(self) -> str:
        """The plan as a WKT MULTIPOLYGON, with enough digits to read back exactly."""

        def listed(parts: Iterable[str]) -> str:
            return f"({', '.join(parts)})"

        return "MULTIPOLYGON " + listed(
            listed(listed(f"{x!r} {y!r}" for x, y in [*r.tolist(), r[0].tolist()]) for r in polygon)
            for polygon in self.polygons
        )

    def contains(self, positions: ArrayLike) -> Flags:
        """Returns whether each of `positions`, shape (n, 2), is on walkable ground or its edge."""
        given = points("positions", positions)
        inside = np.empty(len(given), np.bool_)
        self._call("contains", given, len(given), inside)
        return inside

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.wkt,)

    def _describe(self) -> str:
        left, bottom, right, top = self.bounds
        return f"{right - left:g} x {top - bottom:g} m"


PlanLike = Plan | HasWkt | FilePath


def _is_wkt(text: str) -> bool:
    """Tells WKT from the name of a file, which may contain brackets too."""
    kinds = "POLYGON|GEOMETRYCOLLECTION|POINT|LINESTRING"
    return bool(re.match(rf"(?i)\s*(SRID=\d+;)?(MULTI)?({kinds})[ZM\s]*(\(|EMPTY)", text))


def _as_plan(geometry: PlanLike) -> Plan:
    """A Plan from itself, a shapely geometry, WKT, or the path of a WKT file."""
    if isinstance(geometry, Plan):
        return geometry
    if isinstance(geometry, os.PathLike) or (isinstance(geometry, str) and not _is_wkt(geometry)):
        return Plan.load(geometry)
    return Plan(geometry)
