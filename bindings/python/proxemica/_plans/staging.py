"""Turns a layout into a scene that runs, with exits and people supplied if the file has none."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import shapely

from ..crowd import Crowd
from ..errors import ArgumentError, BlockedError
from .layout import Layout, Mark
from .request import Result
from .shapes import Shape, grown, parts, polygons, rectangle_of, segments_of
from .survey import Region, regions_of, summary_of
from .tidying import drop_places

# Unless their number is given: people a square metre, and the least and most in all.
_DENSITY, _FEWEST, _MOST = 0.1, 5, 200
_MOST_EXITS, _WIDEST_DOOR, _ROOM_FOR_ONE = 12, 4, 0.5


def wkt_of(shape: Shape) -> str:
    single = parts(shape)
    return str(shapely.to_wkt(single[0] if len(single) == 1 else shape, rounding_precision=3))


def _ground_wkt(layout: Layout, name: str) -> str:
    return layout.storeys[name].exact_wkt or wkt_of(layout.storeys[name].ground)


def _refusal(add: Callable[[], object]) -> str | None:
    try:
        add()
    except (ArgumentError, BlockedError) as error:
        return str(error)
    return None


def _try_building(layout: Layout) -> Crowd:
    """Builds it in the library, and drops the flights and doors which that refuses."""
    first, *others = layout.storeys
    crowd = Crowd(
        _ground_wkt(layout, first), floor_name=first, elevation=layout.storeys[first].elevation
    )
    for name in others:
        crowd.add_floor(name, _ground_wkt(layout, name), layout.storeys[name].elevation)
    for name, flight in list(layout.flights.items()):
        start, end = ((mark.floor, wkt_of(mark.shape)) for mark in (flight.start, flight.end))
        kind = "ramp" if flight.table == "ramps" else "stairs"
        if cause := _refusal(partial(crowd.add_stairs, name, start, end, kind=kind)):
            layout.warnings.append(f"the flight {name!r} is left out: {cause}")
            del layout.flights[name]
    for name, door in list(layout.doors.items()):
        if _refusal(partial(crowd.add_door, wkt_of(door.shape), floor=door.floor)):
            del layout.doors[name]
    return crowd


def _drop_unusable_places(layout: Layout, crowd: Crowd) -> None:
    refused = [
        name
        for name, place in layout.places.items()
        if _refusal(partial(crowd.add_place, wkt_of(place.shape), floor=place.floor))
    ]
    drop_places(layout, refused, "Places left out, as no body fits there")


def _add_exits_at_rim(layout: Layout, patch: Mark) -> None:
    open_edge = layout.storeys[patch.floor].rim & patch.shape.buffer(0.1)
    stretches = [
        shapely.LineString(pair)
        for line in parts(shapely.line_merge(open_edge) if open_edge.length else open_edge)
        for pair in segments_of(line.simplify(0.3))
    ]
    stretches = sorted((s for s in stretches if s.length > 0.6), key=lambda line: -line.length)
    for line in stretches[:_MOST_EXITS]:
        is_door = line.length < _WIDEST_DOOR and patch.shape.dwithin(line.centroid, 0.02)
        layout.add_exit(line if is_door else line.buffer(0.4, cap_style="flat"), patch.floor)


def _add_exit_at_far_end(layout: Layout, patch: Mark) -> None:
    roomy = (polygons(grown(patch.shape, -room)) for room in (1, 0.5, 0.25, 0))
    core = max(next(filter(None, roomy)), key=lambda part: part.area)
    corners = shapely.get_coordinates(core.exterior)
    x, y = corners[(corners @ rectangle_of(core)[1]).argmin()]
    layout.add_exit(shapely.Point(x, y).buffer(1, quad_segs=2), patch.floor)
    layout.notes.append(
        f"It has no exit, so the scene has one at a far end, near ({x:.1f}, {y:.1f}). Move it to "
        "the real one."
    )


def _supply_exits(layout: Layout, regions: list[Region]) -> None:
    for region in regions:
        if region.area > 0.02 * regions[0].area:
            _add_exits_at_rim(layout, region.largest_patch())
    if layout.exits:
        layout.notes.append("The exits are where the ground meets the edge of what the file has.")
        return
    storeys = [p for p in regions[0].patches if not layout.storeys[p.floor].is_landing]
    _add_exit_at_far_end(
        layout, min(storeys, key=lambda p: (abs(layout.storeys[p.floor].elevation), -p.shape.area))
    )


def _exits_of(layout: Layout, region: Region) -> list[str]:
    return [name for name in layout.exits if region.touches(layout.places[name])]


def _own_sources(layout: Layout, regions: list[Region]) -> list[dict[str, Any]]:
    """Those of the file that can be used, each ending at an exit."""
    usable = []
    for source in layout.sources:
        start = layout.places.get(source["place"])
        region = next((r for r in regions if start and r.touches(start)), Region([]))
        stages = [
            [
                name
                for name in stage
                if (at := layout.places.get(name["place"])) and region.touches(at)
            ]
            for stage in source.get("route", [])
        ]
        if not region.patches or not all(stages):
            layout.warnings.append(
                f"the people of {source['place']!r} have no way, and are left out"
            )
            continue
        if not stages or any(leg["place"] not in layout.exits for leg in stages[-1]):
            stages.append([{"place": name} for name in _exits_of(layout, region)])
        route = [[leg if len(leg) > 1 else leg["place"] for leg in stage] for stage in stages]
        usable.append(source | {"route": route})
    return usable


def _spread_people(layout: Layout, regions: list[Region]) -> list[dict[str, Any]]:
    """Evenly over all ground from which an exit can be reached."""
    starts = [
        (patch, _exits_of(layout, region))
        for region in regions
        for patch in region.patches
        if not layout.storeys[patch.floor].is_landing
    ]
    areas = np.cumsum([0, *(patch.shape.area for patch, _ in starts)])
    people = layout.options.people or np.clip(round(_DENSITY * areas[-1]), _FEWEST, _MOST)
    counts = np.diff(np.round(areas * people / areas[-1])).astype(int).tolist()
    return [
        {
            "place": layout.add_place(
                "everywhere", patch.shape.convex_hull.simplify(0.1), patch.floor
            ),
            "count": count,
            "route": [exits],
        }
        for (patch, exits), count in zip(starts, counts, strict=True)
        if count
    ]


def _settings(layout: Layout) -> dict[str, Any]:
    has_floors = len(layout.storeys) > 1

    def located(mark: Mark) -> dict[str, Any]:
        return ({"floor": mark.floor} if has_floors else {}) | {"geometry": wkt_of(mark.shape)}

    floors = {
        name: {"elevation": round(storey.elevation, 3), "geometry": _ground_wkt(layout, name)}
        for name, storey in layout.storeys.items()
    }
    tables: dict[str, Any] = {
        **({"floors": floors} if has_floors else {"geometry": floors.popitem()[1]["geometry"]}),
        **{
            table: {
                name: {"from": located(flight.start), "to": located(flight.end)}
                for name, flight in layout.flights.items()
                if flight.table == table
            }
            for table in ("stairs", "ramps")
        },
        "zones": {name: {"cost": zone.cost} | located(zone) for name, zone in layout.zones.items()},
        "doors": {name: located(door) for name, door in layout.doors.items()},
        "places": {
            name: located(place) if has_floors else wkt_of(place.shape)
            for name, place in layout.places.items()
        },
    }
    return {key: table for key, table in tables.items() if table}


def result_of(layout: Layout, name: str) -> Result:
    with _try_building(layout) as crowd:
        _drop_unusable_places(layout, crowd)
    regions = regions_of(layout)
    if not any(_exits_of(layout, region) for region in regions):
        drop_places(layout, list(layout.exits), "Exits left out, as they are not on the ground")
        _supply_exits(layout, regions)
    reached = [region for region in regions if _exits_of(layout, region)]
    cut_off = [r for r in regions if r.area > _ROOM_FOR_ONE and not _exits_of(layout, r)]
    sources = [] if layout.options.people else _own_sources(layout, reached)
    sources = sources or _spread_people(layout, reached)
    return Result(
        {
            "format": 1,
            "name": name,
            **_settings(layout),
            "mix": {"preset": "everyday"},
            "sources": sources,
        },
        summary_of(layout, reached, cut_off),
        {own: _ground_wkt(layout, own) for own, s in layout.storeys.items() if not s.is_landing},
        {own: storey.backdrop for own, storey in layout.storeys.items()},
        [(patch.floor, patch.shape.wkt) for region in cut_off for patch in region.patches],
        layout.model,
    )
