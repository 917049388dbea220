"""CAD drawings in DXF, by their layers."""

import dataclasses
import functools
import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import ezdxf.math
import ezdxf.path
import ezdxf.units
import numpy as np
import shapely

from .._io.text import has_byte_order_mark, read_text
from ..errors import ArgumentError, FormatError, LimitError
from .layout import ONLY_FLOOR, Layout, Storey, check_patterns, fits, listing, short_name
from .request import Backdrop
from .shapes import (
    NOTHING,
    Shape,
    areal,
    by_parity,
    grown,
    holes,
    segments_of,
    thickened,
    union,
    without_gaps,
)
from .units import metres_per_unit
from .walls import LEAF, ground_within

_MOST_ENTITIES, _DEEPEST_BLOCK = 500_000, 30
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_FILLS = ("HATCH", "MPOLYGON", "SOLID", "TRACE")
_JUPEDSIM = {
    role: (f"jps-{name}", name)
    for role, name in (("walkable", "walkablearea"), ("obstacles", "obstacles"), ("exits", "exits"))
}
_OPENINGS, _WIDEST_WINDOW = ("*wind*", "*glaz*", "*opening*", "*fenster*"), 4
# Curves are followed to within this many metres.
_SAG = 0.01


@dataclasses.dataclass
class _Item:
    layer: str
    entity: Any
    placement: Any  # the matrix of the blocks that it is in

    def is_on(self, patterns: Iterable[str]) -> bool:
        return any(fits(self.layer, pattern) for pattern in patterns)

    @functools.cached_property
    def paths(self) -> list[Any]:
        entity, kind = self.entity, self.entity.dxftype()
        is_mesh = kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)
        if is_mesh or kind not in _CURVES + _FILLS:
            return []
        is_hatch = kind in ("HATCH", "MPOLYGON")
        paths = ezdxf.path.from_hatch(entity) if is_hatch else [ezdxf.path.make_path(entity)]
        return [own.transform(self.placement) for path in paths for own in path.sub_paths()]


@dataclasses.dataclass
class _Drawn:
    lines: list[Shape]
    outlines: list[Shape]  # closed lines, as polygons
    fills: list[Shape]


def _items(entities: Iterable[Any], within: _Item, depth: int = 0) -> Iterator[_Item]:
    if depth > _DEEPEST_BLOCK:
        raise FormatError("a block contains itself")
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        # In a block, layer 0 stands for the layer on which the block is inserted.
        layer = within.layer if layer == "0" else layer
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                inserted = _Item(layer, entity, copy.matrix44() @ within.placement)
                yield from _items(entity.block() or (), inserted, depth + 1)
        elif entity.dxftype() == "MLINE":
            yield from (_Item(layer, line, within.placement) for line in entity.virtual_entities())
        else:
            yield _Item(layer, entity, within.placement)


def _drawn(items: Iterable[_Item], factor: float, tolerance: float) -> _Drawn:
    """In metres. A line whose ends are within the tolerance is closed."""
    drawn = _Drawn([], [], [])
    for item in items:
        entity, rings = item.entity, []
        is_fill = entity.dxftype() in _FILLS
        width = (
            entity.dxf.const_width * factor * item.placement.ux.magnitude
            if entity.dxftype() == "LWPOLYLINE"
            else 0
        )
        for path in item.paths:
            points = np.array([(p.x, p.y) for p in path.flattening(_SAG / factor, 1)]) * factor
            if len(points) < 2 or not np.isfinite(points).all():
                continue
            if width > 0:
                line = shapely.LineString(points)
                drawn.fills.append(line.buffer(width / 2, cap_style="flat", join_style="mitre"))
            elif len(points) > 3 and (
                is_fill or np.hypot(*(points[0] - points[-1])) <= tolerance + 1e-9
            ):
                rings.append(shapely.Polygon(points))
            else:
                drawn.lines.append(shapely.LineString(points))
        if is_fill:
            drawn.fills.append(by_parity(rings))
        else:
            drawn.outlines += rings
    return drawn


def _enclosed(lines: Sequence[Shape], tolerance: float) -> list[Shape]:
    """The outlines that loose lines form, if their ends are within the tolerance."""
    width = max(tolerance, 0.002)
    return [grown(hole, width / 2) for hole in holes(thickened(lines, width))]


def _areas(drawn: _Drawn, tolerance: float) -> list[Shape]:
    found = [*drawn.outlines, *drawn.fills, *_enclosed(drawn.lines, tolerance)]
    return [area for area in (union([each]) for each in found) if not area.is_empty]


def _walkable(layout: Layout, drawn: _Drawn) -> Shape:
    """An outline that lies wholly within another is a hole in it."""
    tolerance = layout.options.tolerance
    loops = [*drawn.outlines, *_enclosed(drawn.lines, tolerance)]
    outlines = np.array([own for own in (union([loop]) for loop in loops) if own.area > 0], object)
    _, inner = shapely.STRtree(outlines).query(grown(outlines, -0.01), "contains")
    depths = np.bincount(inner, minlength=len(outlines))
    ground = NOTHING
    for depth in np.unique(depths):
        level = union(outlines[depths == depth])
        ground = ground - level if depth % 2 else without_gaps(union([ground, level]), tolerance)
    if (depths % 2).any():
        layout.notes.append(f"{(depths % 2).sum()} walkable outlines within others are holes.")
    ground = union([ground, *drawn.fills])
    if grown(ground, -0.25).is_empty:
        raise FormatError(
            f"the walkable layers have no closed outline, with gaps of up to {tolerance:g} m "
            "closed; raise `tolerance`, or give layers of walls as `obstacles`"
        )
    return ground


def _walls(drawn: _Drawn, ground: Shape, tolerance: float) -> Shape:
    """A closed outline is solid only on known ground, and if it is not that ground's own."""
    loops = [*drawn.outlines, *_enclosed(drawn.lines, tolerance)] if ground.area else []
    solid = [o for o in loops if (union([o]) & ground).area < 0.8 * ground.area]
    edges = [outline.exterior for outline in drawn.outlines]
    return union([thickened([*drawn.lines, *edges]), *drawn.fills, *solid])


def _hinges(items: Iterable[_Item], factor: float) -> Shape:
    """A door's swing is about a quarter of a circle round its hinge."""
    arcs = ((item.entity, item.placement) for item in items if item.entity.dxftype() == "ARC")
    return shapely.MultiPoint(
        [
            tuple(placement.transform(arc.ocs().to_wcs(arc.dxf.center)) * factor)[:2]
            for arc, placement in arcs
            if LEAF[0] < arc.dxf.radius * placement.ux.magnitude * factor < LEAF[1]
            and 40 < (arc.dxf.end_angle - arc.dxf.start_angle) % 360 < 110
        ]
    )


def _with_windows(
    layout: Layout, items: list[_Item], walls: Shape, hinges: Shape, factor: float
) -> Shape:
    """A window is a line from wall to wall on a layer for openings, with no door's hinge at it."""
    drawn = _drawn((item for item in items if item.is_on(_OPENINGS)), factor, 0)
    lines: Shape = shapely.linestrings(segments_of([*drawn.lines, *drawn.outlines]))
    shapely.prepare(walls)
    first, last = (shapely.dwithin(walls, shapely.get_point(lines, end), 0.1) for end in (0, -1))
    spans = first & last & (shapely.length(lines) < _WIDEST_WINDOW)
    doors = shapely.dwithin(hinges, lines, 0.25) & (shapely.length(lines) > LEAF[0])
    panes = thickened(lines[spans & ~doors]) - walls
    if panes.area > 0:
        layout.notes.append("Lines across a gap, on layers for windows or openings, are windows.")
    return union([walls, panes])


def _roles(layout: Layout, items: list[_Item]) -> dict[str, list[_Item]]:
    names = [item.layer for item in items]
    check_patterns(layout.options, names, "layer")
    is_told = layout.options.walkable or layout.options.obstacles
    roles = {}
    for role, usual in _JUPEDSIM.items():
        patterns = getattr(layout.options, role) or (usual[:1] if is_told else usual)
        roles[role] = [item for item in items if item.is_on(patterns)]
    if not roles["walkable"] and not roles["obstacles"]:
        raise ArgumentError(
            "say which layers have the walls (`obstacles`) or the outline of the floor "
            f"(`walkable`); there are: {listing(names)}"
        )
    return roles


def _add_places(layout: Layout, items: list[_Item], exits: list[_Item], factor: float) -> None:
    tolerance = layout.options.tolerance
    drawn = _drawn(exits, factor, tolerance)
    for shape in _areas(drawn, tolerance) or [grown(line, 0.1) for line in drawn.lines]:
        layout.add_exit(shape)
    for layer, word in (("distributions", "start"), ("waypoints", "waypoint")):
        own = _drawn((i for i in items if i.is_on([f"jps-{layer}"])), factor, tolerance)
        for number, area in enumerate(_areas(own, tolerance), 1):
            name = layout.add_place(f"{word} {number}", area)
            if word == "start":
                layout.sources.append(
                    {"place": name, "count": min(max(round(area.area / 2), 1), 50)}
                )
    for pattern, cost in layout.options.zones.items():
        own = _drawn((item for item in items if item.is_on([pattern])), factor, tolerance)
        layout.add_zone(pattern, union(_areas(own, tolerance)), cost)


def _open(path: Path) -> Any:
    if has_byte_order_mark(path):
        return ezdxf.filemanagement.read(io.StringIO(read_text(path)))
    return ezdxf.filemanagement.readfile(path)


def _shown_items(layout: Layout, document: Any) -> list[_Item]:
    """A layer that is frozen or off counts only if it is named in full."""
    whole = _items(document.modelspace(), _Item("0", None, ezdxf.math.Matrix44()))
    items, options = list(itertools.islice(whole, _MOST_ENTITIES + 1)), layout.options
    if len(items) > _MOST_ENTITIES:
        raise LimitError(f"with its blocks it has more than {_MOST_ENTITIES:,} entities")
    given = (*options.walkable, *options.obstacles, *options.exits)
    named = ["jps-*", *(pattern for pattern in given if "*" not in pattern)]
    hidden = {
        layer.dxf.name
        for layer in document.layers
        if (layer.is_frozen() or layer.is_off()) and not any(fits(layer.dxf.name, p) for p in named)
    }
    layout.leave_out(
        (short_name(item.layer) for item in items if item.layer in hidden),
        "Layers that are frozen or off, and so left out",
    )
    return [item for item in items if item.layer not in hidden]


def read(path: Path, layout: Layout) -> None:
    document = _open(path)
    layout.report(0.4)
    items = _shown_items(layout, document)
    roles, tolerance = _roles(layout, items), layout.options.tolerance
    corners = [
        (point.x, point.y)
        for item in roles["walkable"] or roles["obstacles"]
        for path in item.paths
        for point in path.control_vertices()
    ]
    if not corners:
        raise FormatError("the layers that were given have no lines")
    per_metre = ezdxf.units.METER_FACTOR[document.units]
    stated = 1 / per_metre if per_metre else None
    factor = metres_per_unit(layout, float(np.ptp(corners, axis=0).max()), stated)
    layout.report(0.6)
    _add_places(layout, items, roles["exits"], factor)
    obstacles = _drawn(roles["obstacles"], factor, tolerance)
    if roles["walkable"]:
        ground = _walkable(layout, _drawn(roles["walkable"], factor, tolerance))
        ground = areal(ground - without_gaps(_walls(obstacles, ground, tolerance), tolerance))
    else:
        hinges = _hinges(items, factor)
        walls = _with_windows(layout, items, _walls(obstacles, NOTHING, tolerance), hinges, factor)
        ground = ground_within(layout, walls, hinges)
    everything = _drawn(items[:50_000], factor, 0)
    original = segments_of([*everything.lines, *everything.outlines, *everything.fills])
    layout.storeys[ONLY_FLOOR] = Storey(ground, backdrop=Backdrop(original))
    used = {item.layer for own in roles.values() for item in own}
    read_too = ["jps-distributions", "jps-waypoints", *layout.options.zones]
    layout.leave_out(
        (short_name(i.layer) for i in items if i.layer not in used and not i.is_on(read_too)),
        "Layers left out",
    )
    layout.leave_out(
        (i.entity.dxftype() for own in roles.values() for i in own if not i.paths),
        "Entities left out of the layers that were read",
    )
