"""One synthetic house, written in each format that is imported.

It has two rooms within 12 x 6 m, with walls of 0.2 m. A door of 0.9 m joins them, and one of 1.2 m
leads out to the east. The west room has a column.
"""

import itertools
import json
import struct

import ezdxf
import ifcopenshell.api
import numpy as np
import pyproj
import shapely
import trimesh
from PIL import Image, ImageDraw, ImageFont
from shapely import box

INSIDE, COLUMN = box(0, 0, 12, 6), box(2, 2, 2.6, 2.6)
PARTITION = [box(5.9, 0, 6.1, 2), box(5.9, 2.9, 6.1, 6)]
OUTER = [
    box(-0.2, -0.2, 12.2, 0),
    box(-0.2, 6, 12.2, 6.2),
    box(-0.2, 0, 0, 6),
    box(12, 0, 12.2, 4),
    box(12, 5.2, 12.2, 6),
]
BLOCKS = [*OUTER, *PARTITION, COLUMN]
WALLS = shapely.union_all(BLOCKS)
GROUND = INSIDE - WALLS


def rings(shape):
    return [np.array(ring.coords) for ring in shapely.get_rings(shapely.get_parts(shape))]


def new_dxf(units="m"):
    document = ezdxf.new()
    document.units = {None: 0, "in": 1, "mm": 4, "m": 6}[units]
    return document, document.modelspace()


def dxf_of_lines(path, factor=1, units="m", dirt=0.0, turn=0):
    """Loose lines that fall short by up to `dirt`, with a window, door swings and a note."""
    document, space = new_dxf(units)
    rng, rotation = np.random.default_rng(1), np.exp(1j * np.radians(turn))

    def at(*point):
        turned = complex(*point) * rotation * factor
        return turned.real, turned.imag

    for ring in rings(WALLS - box(3, 5.9, 4.5, 6.3)):
        for start, end in itertools.pairwise(ring):
            short = (end - start) / np.hypot(*(end - start)) * rng.uniform(0, dirt)
            space.add_line(at(*start), at(*end - short), {"layer": "plan$0$A-WALL"})
    for y in (6, 6.1, 6.2):
        space.add_line(at(3, y), at(4.5, y), {"layer": "A-GLAZ"})
    for hinge, radius in ((6.1, 2), 0.9), ((12.2, 4), 1.2):
        space.add_arc(at(*hinge), radius * factor, turn, turn + 90, dxfattribs={"layer": "A-DOOR"})
    space.add_text("KITCHEN", dxfattribs={"layer": "NOTES"})
    document.saveas(path)
    return path


def picture(path, scale=0.02, hollow=False, **saving):
    """With text and door swings. The house's corner (0, 0) is at (2, 2)."""
    image = Image.new("RGB", (round(16 / scale), round(10 / scale)), "white")
    draw, thin = ImageDraw.Draw(image), max(round(0.03 / scale), 1)

    def at(x, y):
        return round((x + 2) / scale), round((8 - y) / scale)

    for left, bottom, right, top in shapely.bounds(BLOCKS):
        corners = [*at(left, top), *np.subtract(at(right, bottom), 1)]
        draw.rectangle(corners, None if hollow and left != 2 else "black", "black", thin)
    for (x, y), radius in ((6.1, 2), 0.9), ((12.2, 4), 1.2):
        draw.pieslice(
            [*at(x - radius, y + radius), *at(x + radius, y - radius)],
            270,
            360,
            None,
            "black",
            thin,
        )
    if not hollow:
        font = ImageFont.load_default(0.7 / scale)
        draw.text(at(7.5, 4.5), "Living", "black", font, stroke_width=round(0.03 / scale))
    image.save(path, **saving)
    return path


def svg(path):
    """In centimetres, with the same origin as the picture. The walls are strokes, and a white
    rectangle makes the inner door."""
    path.write_text("""<svg xmlns="http://www.w3.org/2000/svg" width="160mm"
        height="100mm" viewBox="0 0 1600 1000">
      <rect width="1600" height="1000" fill="white"/>
      <g transform="translate(200 800) scale(1 -1)" stroke="black" stroke-width="20" fill="none">
        <path d="M1210 400 V-10 H-10 V610 H1210 V520"/><line x1="600" x2="600" y1="0" y2="600"/>
        <rect x="580" y="200" width="40" height="90" fill="#fff" stroke="none"/>
        <rect x="200" y="200" width="60" height="60" style="fill:#222;stroke:none"/>
        <path d="M610 200 H700 A90 90 0 0 1 610 290" stroke-width="6"/>
      </g>
      <text x="900" y="400">Living</text><image href="LOGO/logo.png" width="5" height="5"/>
    </svg>""")
    return path


def block(shape, bottom, top):
    left, near, right, far = shape.bounds
    return trimesh.creation.box(bounds=[(left, near, bottom), (right, far, top)])


def house_model():
    """By name. It has a roof, lintels, a low step and a table of 1 m²."""
    return {
        "floor": block(box(-0.2, -0.2, 12.2, 6.2), -0.2, 0),
        "walls": trimesh.util.concatenate([block(wall, 0, 2.7) for wall in BLOCKS]),
        "lintel": block(box(5.9, 2, 6.1, 2.9), 2.1, 2.7),
        "ceiling": block(box(-0.2, -0.2, 12.2, 6.2), 2.7, 2.9),
        "carpet": block(box(8, 0, 10, 2), 0, 0.1),
        "table": block(box(8, 4, 9, 5), 0.7, 0.75),
    }


def mesh(path, parts, up="z", factor=1):
    turn = np.diag([factor, factor, factor, 1.0])
    turn = turn[[0, 2, 1, 3]] * [[1], [1], [-1], [1]] if up == "y" else turn
    parts = {name: part.copy().apply_transform(turn) for name, part in parts.items()}
    if path.suffix == ".3ds":
        path.write_bytes(_as_3ds(parts))
    elif path.suffix == ".gltf":
        files = trimesh.exchange.gltf.export_gltf(trimesh.Scene(parts), embed_buffers=True)
        path.write_bytes(files["model.gltf"])
    else:
        trimesh.Scene(parts).export(path)
    return path


def _as_3ds(parts):
    def chunk(kind, *contents):
        return struct.pack("<HI", kind, 6 + sum(map(len, contents))) + b"".join(contents)

    def counted(kind, rows):
        return chunk(kind, struct.pack("<H", len(rows)), rows.tobytes())

    objects = (
        chunk(
            0x4000,
            name.encode() + b"\0",
            chunk(
                0x4100,
                counted(0x4110, part.vertices.astype("<f4")),
                counted(0x4120, np.c_[part.faces, 0 * part.faces[:, 0]].astype("<u2")),
            ),
        )
        for name, part in parts.items()
    )
    return chunk(0x4D4D, chunk(2, struct.pack("<I", 3)), chunk(0x3D3D, *objects))


def ifc(path, schema="IFC4", rooms=True, spiral=False):
    """Two storeys, in millimetres. A stair of two flights turns on a landing in the east room."""
    model = ifcopenshell.file(schema=schema)

    def run(command, **arguments):
        return ifcopenshell.api.run(command, model, **arguments)

    def entity(kind, name, within=None):
        made = model.create_entity(kind, GlobalId=ifcopenshell.guid.new(), Name=name)
        if within is not None:
            model.create_entity(
                "IfcRelAggregates",
                GlobalId=ifcopenshell.guid.new(),
                RelatingObject=within,
                RelatedObjects=[made],
            )
        return made

    project = entity("IfcProject", "synthetic")
    run("unit.assign_unit")
    body = run("context.add_context", context_type="Model")

    def shaped(kind, name, solids, within=None):
        made, items = entity(kind, name, within), []
        for shape, bottom, top in solids:
            points = [
                model.createIfcCartesianPoint((1000.0 * x, 1000.0 * y))
                for x, y in shape.exterior.coords[:-1]
            ]
            outline = model.createIfcArbitraryClosedProfileDef(
                "AREA", None, model.createIfcPolyline([*points, points[0]])
            )
            base = model.createIfcAxis2Placement3D(
                model.createIfcCartesianPoint((0.0, 0.0, 1000.0 * bottom))
            )
            upward = model.createIfcDirection((0.0, 0.0, 1.0))
            items.append(
                model.createIfcExtrudedAreaSolid(outline, base, upward, 1000.0 * (top - bottom))
            )
        shapes = [model.createIfcShapeRepresentation(body, "Body", "SweptSolid", items)]
        made.Representation = model.createIfcProductDefinitionShape(None, None, shapes)
        return made

    def door(wall, shape, z):
        opening = shaped(
            "IfcOpeningElement", "opening", [(shape.buffer(0.001, join_style="mitre"), z, z + 2.1)]
        )
        leaf = shaped("IfcDoor", "door", [(shape, z, z + 2.1)])
        model.createIfcRelVoidsElement(ifcopenshell.guid.new(), None, None, None, wall, opening)
        model.createIfcRelFillsElement(ifcopenshell.guid.new(), None, None, None, opening, leaf)

    building = entity("IfcBuilding", "house", project)
    for name, z in (("Ground floor", 0), ("First floor", 3)):
        storey = entity("IfcBuildingStorey", name, building)
        storey.Elevation = 1000.0 * z
        shaped("IfcSlab", "slab", [(box(-0.2, -0.2, 12.2, 6.2), z - 0.2, z)])
        shaped("IfcColumn", "column", [(COLUMN, z, z + 2.8)])
        *_, inner, east = (
            shaped("IfcWall", "wall", [(wall, z, z + 2.8)])
            for wall in (*OUTER[:3], box(5.9, 0, 6.1, 6), box(12, 0, 12.2, 6))
        )
        door(inner, box(5.9, 2, 6.1, 2.9), z)
        if z == 0:
            door(east, box(12, 4, 12.2, 5.2), z)
        for room, shape in (
            (("west", box(0, 0, 5.9, 6)), ("east", box(6.1, 0, 12, 6))) if rooms else ()
        ):
            shaped("IfcSpace", f"{room} {z}", [(shape, z, z + 2.8)], storey)
    stair, rise = entity("IfcStair", "stair"), 1.5 / 9
    up = [
        (box(8.5 + 0.28 * n, 0, 8.78 + 0.28 * n, 1.1), rise * n, rise * (n + 1)) for n in range(8)
    ]
    back = [
        (box(10.46 - 0.28 * n, 1.2, 10.74 - 0.28 * n, 2.3), 1.5 + rise * n, 1.5 + rise * (n + 1))
        for n in range(8)
    ]
    if spiral:
        rays = np.exp(1j * np.radians(18 * np.arange(17)))[:, None] * [0.1, 1]
        wedges = ((9 + 3j) + np.r_[a, b[::-1]] for a, b in itertools.pairwise(rays))
        wedges = [shapely.Polygon(np.c_[wedge.real, wedge.imag]) for wedge in wedges]
        steps = [(wedge, 3 * n / 17, 3 * (n + 1) / 17) for n, wedge in enumerate(wedges)]
        shaped("IfcStairFlight", "spiral", steps, stair)
        model.write(path)
        return path
    shaped("IfcStairFlight", "lower", up, stair)
    shaped("IfcSlab", "landing", [(box(10.74, 0, 12, 2.3), 1.35, 1.5)], stair)
    shaped("IfcStairFlight", "upper", back, stair)
    model.write(path)
    return path


# A square of 100 m with its corner at this longitude and latitude.
ORIGIN = (11.5, 48.2)
TOWN = [
    (box(10, 10, 50, 40) - box(20, 20, 30, 30), {"building": "yes"}),
    (box(60, 10, 90, 40), {"building": "roof"}),
    (box(10, 60, 90, 90), {"landuse": "grass"}),
    (shapely.LineString([(50, 50), (50, 100)]), {"highway": "footway"}),
    (shapely.Point(55, 50), {"name": "Bus stop"}),
]
TOWN_AREA = 100 * 100 - 40 * 30 + 10 * 10


def in_degrees(shape):
    local = pyproj.Proj(proj="aeqd", lon_0=ORIGIN[0], lat_0=ORIGIN[1], ellps="WGS84")
    return shapely.transform(shape, lambda points: np.column_stack(local(*points.T, inverse=True)))


def geojson(path, features, **more):
    listed = [
        {"type": "Feature", "geometry": shape.__geo_interface__, "properties": tags}
        for shape, tags in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed, **more}))
    return path


def osm(path):
    lines, ids = [], iter(range(1, 999))

    def element(kind, inner="", tags=None, **attributes):
        inner += "".join(f'<tag k="{key}" v="{value}"/>' for key, value in (tags or {}).items())
        own = "".join(f' {key}="{value}"' for key, value in attributes.items())
        lines.append(f'<{kind} id="{(number := next(ids))}"{own}>{inner}</{kind}>')
        return number

    def way(line, tags=None):
        nodes = {point: element("node", lon=point[0], lat=point[1]) for point in set(line.coords)}
        return element("way", "".join(f'<nd ref="{nodes[point]}"/>' for point in line.coords), tags)

    for shape, tags in ((in_degrees(shape), tags) for shape, tags in TOWN):
        if shape.geom_type == "Point":
            element("node", tags=tags, lon=shape.x, lat=shape.y)
        elif shape.geom_type == "Polygon" and shape.interiors:
            members = (("outer", shape.exterior), ("inner", shape.interiors[0]))
            inner = "".join(
                f'<member type="way" role="{role}" ref="{way(ring)}"/>' for role, ring in members
            )
            element("relation", inner, tags | {"type": "multipolygon"})
        else:
            way(getattr(shape, "exterior", shape), tags)
    bounds = '<bounds minlon="{}" minlat="{}" maxlon="{}" maxlat="{}"/>'.format(
        *in_degrees(box(0, 0, 100, 100)).bounds
    )
    path.write_text(f"<osm>{bounds}{''.join(lines)}</osm>")
    return path


def vadere(path, source):
    def rectangle(left, bottom, right, top):
        return {
            "type": "RECTANGLE",
            "x": left,
            "y": bottom,
            "width": right - left,
            "height": top - bottom,
        }

    topography = {
        "attributes": {"bounds": rectangle(-0.5, -0.5, 12.5, 6.5), "boundingBoxWidth": 0.5},
        "obstacles": [{"shape": rectangle(*wall.bounds)} for wall in PARTITION]
        + [
            {
                "shape": {
                    "type": "POLYGON",
                    "points": [{"x": x, "y": y} for x, y in COLUMN.exterior.coords],
                }
            }
        ],
        "targets": [
            {"id": 1, "shape": rectangle(4, 4, 5, 5), "absorbing": False, "waitingTime": 3},
            {"id": 2, "shape": {"type": "CIRCLE", "center": {"x": 11, "y": 5}, "radius": 0.6}},
        ],
        "sources": [{"id": 7, "shape": rectangle(0, 0, 2, 6), "targetIds": [1, 2], **source}],
        "stairs": [{"id": 9}],
    }
    path.write_text(json.dumps({"scenario": {"topography": topography}}))
    return path
