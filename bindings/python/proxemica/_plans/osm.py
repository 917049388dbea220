"""OpenStreetMap's XML."""

from pathlib import Path
from xml.etree import ElementTree

import shapely

from ..errors import FormatError
from .features import Feature, project
from .layout import Layout
from .maps import build
from .shapes import Shape, union


def _tags(element: ElementTree.Element) -> dict[str, str]:
    return {tag.attrib["k"]: tag.attrib["v"] for tag in element.iter("tag")}


def _is_area(line: Shape, tags: dict[str, str]) -> bool:
    """A closed road or fence is a ring, unless it says that it is an area."""
    is_ring = tags.keys() & {"highway", "railway"} or (tags.keys() & {"barrier"} and len(tags) == 1)
    is_closed = line.is_closed and len(line.coords) > 3
    return bool(is_closed and tags.get("area", "no" if is_ring else "yes") != "no")


def _multipolygon(relation: ElementTree.Element, ways: dict[str, Shape]) -> Shape:
    def area(is_inner: bool) -> Shape:
        lines = [
            ways[member.attrib["ref"]]
            for member in relation.iter("member")
            if member.get("type") == "way"
            and member.attrib["ref"] in ways
            and (member.get("role") == "inner") == is_inner
        ]
        return union([shapely.polygonize(lines)])

    return area(False) - area(True)


def read(path: Path, layout: Layout) -> None:
    root = ElementTree.parse(path).getroot()
    present = [element for element in root if element.get("action") != "delete"]
    nodes = {
        node.attrib["id"]: (float(node.attrib["lon"]), float(node.attrib["lat"]))
        for node in present
        if node.tag == "node"
    }
    features, ways, broken = [], dict[str, Shape](), []
    for element in sorted(present, key=lambda element: element.tag == "relation"):
        tags = _tags(element)
        if element.tag == "node" and tags:
            features.append(Feature(shapely.Point(nodes[element.attrib["id"]]), tags))
        elif element.tag == "way":
            wanted = [node.attrib["ref"] for node in element.iter("nd")]
            points = [nodes[ref] for ref in wanted if ref in nodes]
            broken += ["way"] * (len(points) < len(wanted))
            if len(points) > 1:
                line = ways[element.attrib["id"]] = shapely.LineString(points)
                shape = union([shapely.Polygon(points)]) if _is_area(line, tags) else line
                features += [Feature(shape, tags)] * bool(tags)
        elif element.tag == "relation" and tags.get("type") == "multipolygon":
            features.append(Feature(shape := _multipolygon(element, ways), tags))
            broken += ["multipolygon"] * shape.is_empty
    features = [feature for feature in features if not feature.shape.is_empty]
    if not ways or not features:
        raise FormatError("it has no ways with their nodes; export it as OSM XML")
    layout.leave_out(broken, "Incomplete in the file")
    if (bounds := root.find("bounds")) is not None:
        west, south, east, north = (
            float(bounds.attrib[k]) for k in ("minlon", "minlat", "maxlon", "maxlat")
        )
        frame: Shape = shapely.box(west, south, east, north)
    else:
        frame = shapely.MultiPoint(list(nodes.values())).envelope
    frame, *shapes = project(layout, [frame, *(feature.shape for feature in features)])
    layout.report(0.3)
    build(
        layout,
        [Feature(shape, feature.tags) for shape, feature in zip(shapes, features, strict=True)],
        None if bounds is None else frame,
    )
    layout.notes.append("Map data is © OpenStreetMap contributors, under the ODbL.")
