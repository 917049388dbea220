"""SVG drawings, in which dark is wall. Their shapes are read as they are, and not as pixels."""

import io
import itertools
import math
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
import svgelements

from .._core.arrays import Floats
from ..errors import FormatError
from .layout import ONLY_FLOOR, Layout, Storey
from .request import Backdrop
from .shapes import LINE_WIDTH, NOTHING, Shape, areal, by_parity, segments_of, union
from .units import metres_per_pixel
from .walls import LEAF, ground_within, letters_in

_CURVE_PIECES = 12
# Beside thicker walls, a stroke under this many metres is annotation.
_HAIRLINE = 0.05


def _shade(colour: Any, element: Any) -> bool | None:
    """True for dark, False for light, and None for what lets the ground beneath show."""
    if colour is None or colour.value is None:
        return None
    opacity = colour.opacity * float(str(element.values.get("opacity", 1)).rstrip("%"))
    grey = 0.3 * colour.red + 0.59 * colour.green + 0.11 * colour.blue
    return None if opacity < 0.5 else bool(grey < 150)


def _points(segment: Any) -> Floats:
    if isinstance(segment, svgelements.Line | svgelements.Close):
        return np.array([tuple(segment.start), tuple(segment.end)], float)
    return np.array(segment.npoint(np.linspace(0, 1, _CURVE_PIECES + 1)), float)


def _hinge_of(curve: Floats) -> Floats | None:
    """The centre of a curve that is about a quarter of a circle as wide as a door."""
    if len(curve) < 3:
        return None
    own = curve - curve[0]
    centre = np.linalg.lstsq(np.c_[2 * own, np.ones(len(own))], (own**2).sum(axis=1))[0][:2]
    radius, chord = np.hypot(*centre), np.hypot(*own[-1])
    return curve[0] + centre if LEAF[0] < radius < LEAF[1] and 0.7 < chord / radius < 1.6 else None


def _is_leaf(line: Floats, swings: list[tuple[Floats, Floats]]) -> bool:
    """It runs from a hinge to an end of its swing."""
    return len(line) == 2 and any(
        math.dist(a, hinge) < 0.12 and math.dist(b, end) < 0.12
        for hinge, curve in swings
        for a, b in (line, line[::-1])
        for end in curve[[0, -1]]
    )


def _strokes(element: Any, factor: float, height: float) -> list[list[Floats]]:
    """For each subpath the points of its segments, in metres with y up."""
    path = abs(svgelements.Path(element))
    return [
        own
        for subpath in path.as_subpaths()
        if (
            own := [
                _points(segment) * (factor, -factor) + (0, height)
                for segment in subpath
                if not isinstance(segment, svgelements.Move) and segment.start is not None
            ]
        )
    ]


def _dark_width(element: Any) -> float:
    return float(abs(element).implicit_stroke_width) if _shade(element.stroke, element) else 0


def _is_bold_wall(element: Any, factor: float) -> bool:
    left, top, right, bottom = element.bbox() or (0, 0, 0, 0)
    is_bold = _shade(element.fill, element) or _dark_width(element) * factor > 1.5 * _HAIRLINE
    return bool(is_bold and max(right - left, bottom - top) * factor > 2 * LEAF[1])


def _mended(path: Path) -> io.BytesIO:
    """In UTF-8, and without the empty paths that some programs write and the parser fails on."""
    data = path.read_bytes()
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", data)
    root = ElementTree.fromstring(data.decode(declared[1].decode()) if declared else data)
    for element in root.iter():
        if element.tag.rpartition("}")[2] == "path" and not element.get("d"):
            element.set("d", "M0 0")
    return io.BytesIO(ElementTree.tostring(root))


def read(path: Path, layout: Layout) -> None:
    drawing = svgelements.SVG.parse(_mended(path), on_error="raise")
    if not isinstance(drawing, svgelements.SVG):
        raise FormatError("it has no svg element")
    # The parser works in pixels, but a scale is given in the units that the file is written in.
    box = drawing.viewbox
    zoom = min(drawing.width / box.width, drawing.height / box.height) if box else 1
    elements = [e for e in drawing.elements() if e.values.get("visibility") != "hidden"]
    shapes = [element for element in elements if isinstance(element, svgelements.Shape)]
    if (bounds := svgelements.Group.union_bbox(shapes)) is None:
        raise FormatError("it has no shapes; import an embedded picture by itself")
    width = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / zoom
    factor = metres_per_pixel(layout, width, "unit") / zoom
    height = factor * (drawing.height if box or "height" in drawing.values else bounds[3])
    drawn = [(element, _strokes(element, factor, height)) for element in shapes]
    curves = [points for _, own in drawn for subpath in own for points in subpath]
    layout.report(0.4)

    swings = [
        (hinge, points)
        for element, own in drawn
        for subpath in own
        if sum(len(points) > 2 for points in subpath) <= 2
        and 0 < _dark_width(element) * factor < 0.1
        for points in subpath
        if (hinge := _hinge_of(points)) is not None
    ]
    thinnest = layout.options.thinnest_wall
    if thinnest is None:
        thinnest = _HAIRLINE if any(_is_bold_wall(shape, factor) for shape in shapes) else 0
    swung = {id(points) for _, points in swings}
    layers: list[tuple[bool, Shape]] = []
    for element, own in drawn:
        is_door = any(id(points) in swung for subpath in own for points in subpath)
        rings = [ring for ring in map(np.concatenate, own) if len(ring) > 3]
        if (is_dark := _shade(element.fill, element)) is not None and not is_door:
            layers.append((is_dark, by_parity(map(shapely.Polygon, rings))))
        stroke = abs(element).implicit_stroke_width * factor if element.stroke_width else 0
        if (is_dark := _shade(element.stroke, element)) is None or stroke <= 0 or stroke < thinnest:
            continue
        lines = [
            shapely.LineString(points)
            for subpath in own
            for points in subpath
            if id(points) not in swung and not (stroke < 0.1 and _is_leaf(points, swings))
        ]
        merged = shapely.line_merge(shapely.MultiLineString(lines))
        cap: Any = "flat" if element.values.get("stroke-linecap", "butt") == "butt" else "square"
        layers.append(
            (is_dark, merged.buffer(max(stroke, LINE_WIDTH) / 2, cap_style=cap, join_style="mitre"))
        )
    dark = NOTHING
    for is_dark, run in itertools.groupby(layers, key=lambda layer: layer[0]):
        painted = union(shape for _, shape in run)
        dark = union([dark, painted]) if is_dark else areal(dark - painted)
    if swings:
        layout.notes.append(f"{len(swings)} door swings are no walls.")
    layout.leave_out(
        type(element).__name__.lower()
        for element in elements
        if isinstance(element, svgelements.Text | svgelements.Image)
    )
    hinges = shapely.MultiPoint([hinge for hinge, _ in swings])
    layout.storeys[ONLY_FLOOR] = Storey(
        ground_within(layout, areal(dark - letters_in(layout, dark)), hinges),
        backdrop=Backdrop(segments_of([shapely.LineString(points) for points in curves])),
    )
