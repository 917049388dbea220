"""Each format is imported from a synthetic file whose ground is known."""

import ezdxf
import numpy as np
import pyproj
import pytest
import shapely
import trimesh
from PIL import Image, ImageOps
from shapely import affinity, box

import drawings
import proxemica as pxm
from drawings import GROUND, block
from proxemica._plans.flights import ramp_runs
from proxemica._plans.request import Options
from proxemica._plans.worker import convert


def imported(path, **options):
    """As import_plan(), but in this process, which saves a second for each."""
    return pxm.ImportedPlan._of(path, own := Options(**options), convert(path, own, lambda _: None))


def ground_of(plan):
    return shapely.from_wkt(plan.wkt)


def assert_is(found, wanted, within=0.03, passage=0.9):
    """Its outline lies within so many metres of the wanted one, and people can leave it."""
    ground, summary = ground_of(found.plan), found.summary()
    assert (ground ^ wanted).buffer(-within / 2).area < 0.01
    assert ground.area == pytest.approx(wanted.area, abs=within * wanted.length / 2)
    assert summary["unreachable"] == []
    if passage:
        assert summary["narrowest_passage"]["width"] == pytest.approx(passage, abs=2 * within)
    totals = found.scene().run(record=False).totals
    assert totals.left == totals.entered > 0


def exits_of(found):
    places = found.settings()["places"]
    return [shapely.from_wkt(places[name]) for name in found.summary()["exits"]]


@pytest.mark.parametrize(
    ("units", "factor", "dirt", "turn"),
    [("m", 1, 0, 0), ("mm", 1000, 0.06, 0), ("in", 1 / 0.0254, 0.03, 33)],
)
def test_dxf_with_walls_as_loose_lines(tmp_path, units, factor, dirt, turn):
    found = imported(
        drawings.dxf_of_lines(tmp_path / "a.dxf", factor, units, dirt, turn), obstacles="a-wall"
    )
    assert_is(found, affinity.rotate(GROUND, turn, (0, 0)), 0.05)
    (way_out,) = exits_of(found)
    assert way_out.distance(affinity.rotate(shapely.Point(12, 4.6), turn, (0, 0))) < 0.1


def test_dxf_with_the_layers_of_jupedsim_arcs_splines_blocks_and_hatches(tmp_path):
    document, space = drawings.new_dxf()
    walkable, solid = ({"layer": f"jps-{name}"} for name in ("walkablearea", "obstacles"))
    space.add_lwpolyline(
        [(0, 0, 0), (20, 0, 1), (20, 10, 0), (0, 10, 0), (0, 0.04, 0)], "xyb", dxfattribs=walkable
    )
    post = document.blocks.new("post")
    post.add_circle((1, 0), 0.25)
    document.blocks.new("row").add_blockref("post", (0, 0)).grid((1, 2), (1, 2))
    space.add_blockref("row", (3, 1), solid | {"rotation": 90, "xscale": 2, "yscale": 2})
    hatch = space.add_hatch(dxfattribs=solid)
    hatch.paths.add_polyline_path(box(8, 2, 10, 4).exterior.coords)
    space.add_open_spline([(12, 2), (14, 6), (16, 2)], 2, dxfattribs=solid)
    space.add_line((12, 2), (16, 2), solid)
    space.add_lwpolyline(box(22, 4, 24, 6).exterior.coords, dxfattribs={"layer": "jps-exits"})
    space.add_lwpolyline(box(5, 5, 9, 9).exterior.coords, dxfattribs={"layer": "jps-distributions"})
    space.add_lwpolyline(box(11, 6, 15, 9).exterior.coords, dxfattribs={"layer": "Lawn"})
    document.saveas(tmp_path / "a.dxf")
    found = imported(tmp_path / "a.dxf", zones={"lawn": 4})
    x = np.linspace(12, 16, 50)
    holes = [
        *shapely.buffer(shapely.points([(3, 3), (3, 7)]), 0.5),
        box(8, 2, 10, 4),
        shapely.Polygon(np.c_[x, 4 - (x - 14) ** 2 / 2]),
    ]
    wanted = (box(0, 0, 20, 10) | shapely.Point(20, 5).buffer(5, 64)) - shapely.union_all(holes)
    assert_is(found, wanted, 0.04, passage=2)
    settings = found.settings()
    assert settings["sources"] == [{"place": "start 1", "count": 8, "route": [["exit 1"]]}]
    assert shapely.from_wkt(settings["zones"]["lawn"]["geometry"]).area == pytest.approx(
        12, abs=0.2
    )


def test_dxf_outline_of_loose_lines_closes_within_the_tolerance_and_reports_a_closed_room(tmp_path):
    document, space = drawings.new_dxf()
    for start, end in ((0, 0), (10, 0)), ((10, 0.15), (10, 8)), ((10, 8), (0, 8)), ((0, 8), (0, 0)):
        space.add_line(start, end, {"layer": "floor"})
    space.add_lwpolyline([(7, 0), (7, 3), (10, 3)], dxfattribs={"layer": "walls"})
    space.add_circle((3, 3), 0.01, {"layer": "walls"})
    document.saveas(path := tmp_path / "a.dxf")
    with pytest.raises(pxm.FormatError, match="tolerance"):
        imported(path, walkable="floor")
    found = imported(path, walkable="floor", obstacles="walls", tolerance=0.2)
    (closed,) = found.summary()["unreachable"]
    assert closed["area"] == pytest.approx(9, abs=0.2) and closed["at"] == pytest.approx(
        [8.5, 1.5], abs=0.2
    )
    assert "Dropped 1 specks" in str(found) and found.plan.contains((3, 3))


@pytest.mark.parametrize(
    ("name", "scale", "hollow"),
    [
        ("a.png", 0.02, False),
        ("a.png", 0.05, False),
        ("a.png", 0.004, False),
        ("a.jpg", 0.02, False),
        ("a.png", 0.02, True),
    ],
)
def test_pictures_with_text_and_door_swings(tmp_path, name, scale, hollow):
    found = imported(drawings.picture(tmp_path / name, scale, hollow), scale=scale)
    assert_is(found, affinity.translate(GROUND, 2, 2), max(0.05, 1.5 * scale))
    assert len(exits_of(found)) == 1


def test_a_picture_with_a_known_length_transparency_and_an_orientation(tmp_path):
    upright = Image.open(drawings.picture(tmp_path / "a.png"))
    inked = Image.new("RGBA", upright.size, "black")
    inked.putalpha(ImageOps.invert(upright.convert("L")))
    (exif := Image.Exif())[0x0112] = 6
    inked.rotate(90, expand=True).save(tmp_path / "b.png", exif=exif)
    found = imported(tmp_path / "b.png", known_length=(100, 400, 700, 400, 12))
    assert_is(found, affinity.translate(GROUND, 2, 2), 0.05)


def test_a_sheets_frame_is_no_wall_and_light_on_dark_is_refused(tmp_path):
    svg = drawings.svg(tmp_path / "a.svg")
    frame = (
        '<rect x="20" y="20" width="1560" height="960" fill="none" stroke="#000" stroke-width="8"/>'
    )
    svg.write_text(svg.read_text().replace("<text", f"{frame}<path/><text"))
    assert_is(found := imported(svg, scale=0.01), affinity.translate(GROUND, 2, 2))
    assert "frame" in found.summary()["warnings"][0]
    ImageOps.invert(Image.open(drawings.picture(path := tmp_path / "a.png"))).save(path)
    with pytest.raises(pxm.FormatError, match="invert"):
        imported(path, scale=0.02)


def test_a_byte_order_mark_and_a_frozen_layer_change_nothing(tmp_path):
    document = ezdxf.readfile(drawings.dxf_of_lines(dxf := tmp_path / "a.dxf"))
    document.layers.add("OLD-WALL").freeze()
    document.modelspace().add_line((9, 0), (9, 6), {"layer": "OLD-WALL"})
    document.save()
    for path, encoding in (dxf, "utf-16"), (drawings.ifc(tmp_path / "a.ifc"), "utf-8-sig"):
        path.write_text(path.read_text(), encoding)
    assert_is(imported(dxf, obstacles="*wall"), GROUND, 0.05)
    assert len(imported(tmp_path / "a.ifc").floors) == 2


def test_svg(tmp_path):
    found = imported(drawings.svg(tmp_path / "a.svg"), scale=0.01)
    assert_is(found, affinity.translate(GROUND, 2, 2))
    assert "text (1), image (1)" in str(found)


@pytest.mark.parametrize(
    ("name", "up"),
    [
        ("a.obj", "y"),
        ("a.obj", "z"),
        ("a.glb", "y"),
        ("a.gltf", "y"),
        ("a.stl", "z"),
        ("a.ply", "y"),
        ("a.3ds", "z"),
    ],
)
def test_3d_models(tmp_path, name, up):
    found = imported(drawings.mesh(tmp_path / name, drawings.house_model(), up))
    assert_is(found, (GROUND | box(12, 4, 12.2, 5.2)) - box(8, 4, 9, 5), 0.04)
    (way_out,) = exits_of(found)
    assert way_out.bounds == pytest.approx((12.2, 4, 12.2, 5.2), abs=0.06)


def test_a_face_of_an_obj_need_not_be_convex(tmp_path):
    corners = [(10, 0), (10, 3), (3, 3), (3, 10), (0, 10), (0, 0)]
    lines = [f"v {x} {y} 0 1 1 1" for x, y in corners] + ["f 1/1/1 2/1/1 3/1/1 \\", "4//1 5 6 # L"]
    (tmp_path / "a.obj").write_text("\r\n".join(lines), "utf-16")
    assert_is(imported(tmp_path / "a.obj"), shapely.Polygon(corners), passage=3)


def test_a_3d_model_with_storeys_gives_the_lowest_or_the_one_at_a_height(tmp_path):
    steps = {
        f"step {n}": block(box(2 + 0.3 * n, 0, 2.3 + 0.3 * n, 1), 0, 0.2 * (n + 1))
        for n in range(15)
    }
    parts = {
        "low": block(box(0, 0, 14, 8), -0.2, 0),
        "high": block(box(6.5, 0, 14, 8), 2.8, 3),
        **steps,
    }
    path = drawings.mesh(tmp_path / "a.obj", parts, factor=100)
    low, high = (ground_of(imported(path, unit="cm", **own).plan) for own in ({}, {"floor": 3}))
    assert low.area == pytest.approx(112 - 4, abs=0.7) and high.area == pytest.approx(60.5, abs=0.7)
    with pytest.raises(pxm.ArgumentError, match="floor"):
        imported(path, unit="cm", floor=7)


def test_people_keep_to_the_pavement_of_a_model_and_out_of_its_water_and_buildings(tmp_path):
    lines = ["mtllib missing.mtl"]
    areas = {"Lawn": box(5, 0, 25, 8), "Water": box(5, 10, 25, 20)}
    areas |= {
        f"Pavement.{n}": box(*b)
        for n, b in enumerate([(0, 0, 5, 20), (25, 0, 30, 20), (5, 8, 25, 10)])
    }
    areas["Pavement_waterproof"] = areas.pop("Pavement.2")
    for name, area in areas.items():
        lines += [
            f"usemtl {name}",
            *(f"v {x} {y} 0" for x, y in area.exterior.coords[:4]),
            "f -4 -3 -2 -1",
        ]
    (tmp_path / "a.obj").write_text("\n".join(lines))
    found = imported(tmp_path / "a.obj")
    assert found.summary()["walkable_area"] == 400
    walk = {"sources": [], "people": [{"position": [1, 4], "route": "POINT (29 4)"}]}
    path = shapely.LineString(pxm.Scene(found.settings() | walk).run().tracks.positions)
    assert path.intersection(areas["Lawn"].buffer(-0.2)).length < 0.5
    assert imported(tmp_path / "a.obj", obstacles="lawn").summary()[
        "walkable_area"
    ] == pytest.approx(240, abs=1)
    assert imported(tmp_path / "a.obj", walkable="*").summary()["walkable_area"] == 600

    town = {"street": block(box(0, 0, 30, 30), -0.1, 0), "house": block(box(2, 2, 28, 28), 0, 8)}
    assert_is(
        imported(drawings.mesh(tmp_path / "b.stl", town)),
        box(0, 0, 30, 30) - box(2, 2, 28, 28),
        passage=2,
    )


@pytest.mark.parametrize(("schema", "rooms"), [("IFC2X3", True), ("IFC4", True), ("IFC4", False)])
def test_ifc_is_emptied_by_its_stairs(tmp_path, schema, rooms):
    found = imported(drawings.ifc(tmp_path / "a.ifc", schema, rooms), people=30)
    summary = found.summary()
    assert summary["unit"].startswith("mm") and summary["warnings"] == summary["unreachable"] == []
    assert [floor["elevation"] for floor in summary["floors"].values()] == [0, 3, 1.5]
    assert [len(summary[key]) for key in ("flights", "doors", "exits")] == [2, 3, 1]
    assert summary["floors"]["First floor"]["room_area"] == (70.8 if rooms else None)
    assert (ground_of(found.floors["Ground floor"]) ^ (GROUND - box(10.74, 0, 12, 2.3))).area < 0.7
    run = found.scene().run()
    visited = run.tracks.to_dataframe().groupby("floor").id.nunique()
    assert run.totals.left == 30 and visited["landing"] == visited["First floor"] > 10


def test_a_straight_flight_stands_in_for_a_spiral_stair(tmp_path):
    found = imported(drawings.ifc(tmp_path / "a.ifc", spiral=True), people=20)
    assert "stands in" in found.summary()["warnings"][0] and found.summary()["unreachable"] == []
    assert len(found.floors) == 2 and found.scene().run().totals.left == 20


def test_a_ramp_runs_from_its_foot_to_its_head():
    corners = [(x, y, z) for y in (2, 3.5) for x, z in ((7, 0), (1, 0), (1, 0.5))]
    (run,) = ramp_runs(np.array(trimesh.convex.convex_hull(corners).triangles))
    assert run.heights == (0, 0.5)
    assert np.sort(run.lines, axis=1) == pytest.approx(
        np.array([[(7, 2), (7, 3.5)], [(1, 2), (1, 3.5)]])
    )


def test_one_storey_of_an_ifc_is_left_by_its_stairs(tmp_path):
    path = drawings.ifc(tmp_path / "a.ifc")
    assert_is(
        found := imported(path, floor="first floor"),
        GROUND - box(8.5, 1.2, 10.74, 2.3),
        passage=None,
    )
    assert exits_of(found)[0].distance(shapely.Point(8.5, 1.75)) < 0.05
    with pytest.raises(pxm.FormatError, match="Ground floor, First floor"):
        imported(path, floor="attic")


def test_osm(tmp_path):
    found = imported(drawings.osm(tmp_path / "a.osm"))
    summary, settings = found.summary(), found.settings()
    assert summary["walkable_area"] == pytest.approx(drawings.TOWN_AREA, rel=0.002)
    assert [part["area"] for part in summary["unreachable"]] == pytest.approx([100], abs=0.2)
    assert "EPSG:32632" in summary["unit"] and "Bus stop" in settings["places"]
    assert shapely.from_wkt(settings["zones"]["green"]["geometry"]).area == pytest.approx(
        77.5 * 30, rel=0.01
    )
    assert found.scene().run(record=False).totals.left == 200


def test_geojson_in_degrees_in_web_mercator_and_in_metres(tmp_path):
    path, house = tmp_path / "a.geojson", drawings.in_degrees(GROUND)
    mercator = pyproj.Transformer.from_crs(4326, 3857, always_xy=True).transform
    stretched = shapely.transform(house, lambda points: np.column_stack(mercator(*points.T)))
    crs = {"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}}
    for shape, more in (house, {}), (stretched, crs):
        area = imported(drawings.geojson(path, [(shape, None)], **more)).summary()["walkable_area"]
        assert area == pytest.approx(GROUND.area, abs=0.1)
    assert_is(imported(drawings.geojson(path, [(GROUND, {})]), unit="m"), GROUND)
    with pytest.raises(pxm.ArgumentError, match="unit"):
        imported(path)


def test_geojson_with_rooms_on_levels(tmp_path):
    rooms = [(box(0, 0, 6, 6), "0"), (box(6, 0, 12, 6), "0"), (box(0, 0, 20, 6), "1")]
    features = [(room, {"indoor": "room", "level": level}) for room, level in rooms]
    features += [
        (shapely.Point(6, 2), {"door": "yes"}),
        (shapely.Point(12, 4), {"entrance": "main"}),
    ]
    path = drawings.geojson(
        tmp_path / "a.geojson", [*features, (box(0, 0, 20, 6), {"building": "yes"})]
    )
    with pytest.raises(pxm.ArgumentError, match="levels of its rooms: 0, 1"):
        imported(path, unit="m")
    found = imported(path, unit="m", floor=0)
    assert_is(
        found,
        box(0.05, 0.05, 11.95, 5.95) - box(5.95, 0, 6.05, 1.55) - box(5.95, 2.45, 6.05, 6),
        0.06,
    )
    assert exits_of(found)[0].contains(shapely.Point(12, 4))


def test_geojson_with_buildings_or_with_chosen_tags(tmp_path):
    path = drawings.geojson(tmp_path / "a.json", drawings.TOWN)
    assert imported(path, unit="m").summary()["walkable_area"] == 100 * 100 - 1100
    park = imported(path, unit="m", walkable="landuse=grass", obstacles="highway=foot*")
    assert park.summary()["walkable_area"] == pytest.approx(79.8 * 30)


@pytest.mark.parametrize(
    ("source", "people"),
    [
        ({"spawnNumber": 8}, 8),
        (
            {
                "spawnNumber": 3,
                "endTime": 10,
                "maxSpawnNumberTotal": 14,
                "distributionParameters": [2.0],
                "interSpawnTimeDistribution": "org.vadere.state.scenario.ConstantDistribution",
            },
            14,
        ),
        (
            {
                "spawner": {
                    "constraintsTimeEnd": 10,
                    "eventElementCount": 1,
                    "distribution": {
                        "type": "AttributesConstantDistribution",
                        "updateFrequency": 2,
                    },
                }
            },
            6,
        ),
    ],
)
def test_vadere(tmp_path, source, people):
    found = imported(drawings.vadere(tmp_path / "a.scenario", source))
    assert_is(found, GROUND)
    assert found.settings()["sources"][0]["route"] == [
        [{"place": "target 1", "wait_seconds": 3}],
        ["target 2"],
    ]
    assert found.scene().run().totals.left == people and "Left out: stairs (1)" in str(found)


def test_wkt_keeps_its_slits_and_a_gap_too_narrow_cuts_ground_off(tmp_path):
    slit = "POLYGON ((0 0, 5 0, 5 3, 5 0, 10 0, 10 4, 0 4, 0 0))"
    (tmp_path / "a.wkt").write_text(slit)
    assert imported(tmp_path / "a.wkt").plan.wkt == pxm.Plan(slit).wkt
    (tmp_path / "a.wkt").write_text(
        (box(0, 0, 10, 4) - shapely.Polygon([(6, 0), (7, 3.8), (8, 0)])).wkt
    )
    found = imported(tmp_path / "a.wkt")
    (beyond,) = found.summary()["unreachable"]
    assert beyond["area"] == pytest.approx(10.1, abs=0.1)
    painted = {patch.get_label(): patch.get_path() for patch in found.plot().axes[0].patches}
    assert painted["cannot be reached"].contains_points([(1, 1), (9, 1)]).tolist() == [False, True]
    assert painted["ground"].contains_point((1, 1))
