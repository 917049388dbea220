"""A plan that is WKT already. It is measured and given a scene, but not changed."""

from pathlib import Path

import shapely

from ..plan import Plan
from .layout import ONLY_FLOOR, Layout, Storey
from .shapes import scaled, union, width_of
from .units import metres_per_unit


def read(path: Path, layout: Layout) -> None:
    drawn = shapely.from_wkt(Plan.load(path).wkt)
    drawn = scaled(drawn, metres_per_unit(layout, width_of(drawn), stated=1))
    exact = shapely.to_wkt(drawn, rounding_precision=-1)
    layout.storeys[ONLY_FLOOR] = Storey(union(drawn.geoms), exact_wkt=str(exact))
    if not layout.options.unit:
        layout.unit = "m, as in every WKT plan"
