"""Measures the ground: its size, its narrowest passage, and which parts hang together."""

import dataclasses
from typing import Any

import numpy as np
import shapely

from .layout import Layout, Mark
from .passages import narrowest_passage
from .shapes import polygons

_NEAR = 0.1


@dataclasses.dataclass
class Region:
    """Patches of ground, on any floors, among which one can walk."""

    patches: list[Mark]

    @property
    def area(self) -> float:
        return float(sum(patch.shape.area for patch in self.patches))

    def touches(self, mark: Mark) -> bool:
        return any(
            patch.floor == mark.floor and shapely.dwithin(patch.shape, mark.shape, _NEAR)
            for patch in self.patches
        )

    def largest_patch(self) -> Mark:
        return max(self.patches, key=lambda patch: patch.shape.area)


def regions_of(layout: Layout) -> list[Region]:
    """The largest first."""
    regions = [
        Region([Mark(name, patch)])
        for name, storey in layout.storeys.items()
        for patch in polygons(storey.ground)
    ]
    for flight in layout.flights.values():
        ends = [Mark(end.floor, end.shape.centroid) for end in (flight.start, flight.end)]
        joined = [region for region in regions if any(map(region.touches, ends))]
        regions = [region for region in regions if not any(region is j for j in joined)]
        regions.append(Region([patch for region in joined for patch in region.patches]))
    return sorted(regions, key=lambda region: -region.area)


def _described(region: Region) -> dict[str, Any]:
    patch = region.largest_patch()
    position = shapely.get_coordinates(patch.shape.representative_point())[0]
    return {"floor": patch.floor, "area": round(region.area, 1), "at": position.round(2).tolist()}


def summary_of(layout: Layout, reached: list[Region], cut_off: list[Region]) -> dict[str, Any]:
    left, bottom, right, top = shapely.total_bounds([s.ground for s in layout.storeys.values()])
    passages: list[dict[str, Any]] = []
    for name in layout.storeys:
        own = [patch.shape for region in reached for patch in region.patches if patch.floor == name]
        if own and (found := narrowest_passage(shapely.MultiPolygon(own))):
            passages.append({"floor": name, "width": found[0], "at": found[1]})
    for door in (layout.places[name] for name in layout.exits):
        if door.shape.geom_type == "LineString":
            middle = np.round(door.shape.centroid.coords[0], 2).tolist()
            passages.append(
                {"floor": door.floor, "width": round(door.shape.length, 2), "at": middle}
            )
    return {
        "unit": layout.unit,
        "size": [round(float(right - left), 2), round(float(top - bottom), 2)],
        "walkable_area": round(sum(storey.ground.area for storey in layout.storeys.values()), 1),
        "floors": {
            name: {
                "elevation": round(storey.elevation, 3),
                "walkable_area": round(storey.ground.area, 1),
                "room_area": storey.room_area,
            }
            for name, storey in layout.storeys.items()
        },
        "narrowest_passage": min(passages, key=lambda passage: passage["width"], default=None),
        "unreachable": [_described(region) for region in cut_off],
        **{
            key: list(getattr(layout, key))
            for key in ("flights", "doors", "zones", "places", "exits")
        },
        "notes": layout.notes,
        "warnings": layout.warnings,
    }
