"""`proxemica plan`, drawings in scenes, files that are refused, and the real plans."""

import http.server
import json
import os
import pickle
import re
import subprocess
import sys
import threading

import pytest
import shapely
from PIL import Image

import drawings
import proxemica as pxm
from proxemica._plans import request
from real_drawings import REAL
from support import DATA, needs_data, proxemica, refusal


def test_the_command_writes_a_plan_a_scene_and_a_picture(tmp_path):
    path = drawings.dxf_of_lines(tmp_path / "house.dxf", 1000, "mm")
    flags = "plan", path, "--obstacles", "A-WALL"
    report = proxemica(*flags, "--out", tmp_path / "a.wkt", "--plot", tmp_path / "a.png")
    assert "narrowest passage: 0.88 m, at (5.9" in report.replace("(6.1", "(5.9")
    assert pxm.Plan.load(tmp_path / "a.wkt").bounds == pytest.approx((0, 0, 12, 6), abs=0.03)
    assert Image.open(tmp_path / "a.png").width > 1000
    summary = json.loads(proxemica(*flags, "--out", tmp_path / "a.toml", "--people", 9, "--json"))
    assert summary["walkable_area"] == pytest.approx(drawings.GROUND.area, abs=0.7)
    assert json.loads(proxemica("run", tmp_path / "a.toml", "--json"))["left_by"] == {"exit 1": 9}


def test_a_scene_takes_a_model_with_its_floors_stairs_and_names(tmp_path):
    path = drawings.ifc(tmp_path / "house.ifc")
    people = {"sources": [{"place": "west 3", "count": 6, "route": "exit 1"}]}
    scene = pxm.Scene({"geometry": "house.ifc", **people}, tmp_path)
    assert scene.settings["geometry"] == "house.ifc" and scene.run().totals.left == 6
    lower = {"floors": {"only": {"geometry": {"file": "house.ifc", "floor": "Ground floor"}}}}
    walker = {"people": [{"position": [1, 1], "route": "POINT (11 5)"}]}
    assert pxm.Scene(lower | walker, tmp_path).run().totals.left == 1
    with pytest.raises(pxm.FormatError, match=r"floors.only.*floor.*Ground floor, First floor"):
        pxm.Scene({"floors": {"only": {"geometry": "house.ifc"}}} | walker, tmp_path)
    path.unlink()
    assert pickle.loads(pickle.dumps(scene)).run().totals.seconds == scene.run().totals.seconds
    with pytest.raises(FileNotFoundError, match=r"geometry: house\.ifc"):
        scene.with_settings({"seed": 1})


def test_names_from_a_file_stay_text(tmp_path):
    name = 'a"]\n[walking] $x$'
    spot = shapely.Point(3, 4), {"name": name}
    path = drawings.geojson(tmp_path / "a\nb.geojson", [(drawings.GROUND, {}), spot])
    fractions = []
    found = pxm.import_plan(path, unit="m", progress=fractions.append)
    found.save(tmp_path / "a.toml")
    assert pxm.Scene.load(tmp_path / "a.toml").settings == found.scene().settings
    assert " ".join(name.split()) in found.settings()["places"]
    assert fractions == sorted(fractions) and fractions[-1] == 1
    assert pickle.loads(pickle.dumps(found)).summary() == found.summary()


@pytest.mark.parametrize(
    ("units", "factor", "flags", "cause"),
    [
        ("m", 1, [], "--obstacles.*A-DOOR, A-GLAZ, A-WALL, NOTES"),
        ("m", 1, ["--obstacles", "WALLS"], "no layer is called 'WALLS'.*A-WALL"),
        ("mm", 1 / 0.0254, ["--obstacles", "*WALL"], "49 cm wide.*--unit.*12.4 m in in"),
        (None, 1000, ["--obstacles", "*WALL"], "12.4 km wide.*12.4 m in mm"),
        ("m", 1, ["--obstacles", "*WALL", "--unit", "mm"], "1.2 cm wide"),
        ("m", 1, ["--scale", "2"], "--scale does not apply to a DXF"),
    ],
)
def test_what_is_missing_is_named_and_the_old_file_stays(tmp_path, units, factor, flags, cause):
    (out := tmp_path / "old.wkt").write_text("old")
    said = refusal(
        "plan", drawings.dxf_of_lines(tmp_path / "a.dxf", factor, units), *flags, "--out", out
    )
    assert re.search(cause, said) and out.read_text() == "old"


def test_an_assumed_unit_draws_a_warning_and_a_picture_needs_a_scale(tmp_path):
    with pytest.warns(pxm.DataWarning, match="states no unit"):
        pxm.import_plan(drawings.dxf_of_lines(tmp_path / "a.dxf", units=None), obstacles="*WALL")
    assert "--scale" in refusal("plan", drawings.picture(tmp_path / "a.png"))


MAKERS = {
    "a.dxf": (drawings.dxf_of_lines, {"obstacles": "*WALL"}),
    "a.ifc": (drawings.ifc, {}),
    "a.png": (drawings.picture, {"scale": 0.02}),
    "a.svg": (drawings.svg, {"scale": 0.01}),
    "a.osm": (drawings.osm, {}),
    "a.scenario": (lambda path: drawings.vadere(path, {}), {}),
    **{
        f"a.{kind}": (lambda path: drawings.mesh(path, drawings.house_model()), {})
        for kind in ("glb", "stl", "ply", "3ds")
    },
}


@pytest.mark.parametrize("name", MAKERS)
def test_a_file_that_was_cut_off_is_refused(tmp_path, name):
    make, options = MAKERS[name]
    whole = make(path := tmp_path / name).read_bytes()
    path.write_bytes(whole[: len(whole) * 2 // 3])
    with pytest.raises(pxm.FormatError, match=name):
        pxm.import_plan(path, **options)


def test_size_time_and_memory_are_capped(tmp_path):
    (large := tmp_path / "large.obj").touch()
    os.truncate(large, request.LARGEST_FILE_BYTES + 1)
    with pytest.raises(pxm.LimitError, match="500,000,000"):
        pxm.import_plan(large)
    Image.new("1", (12000, 9000)).save(tmp_path / "large.png")
    with pytest.raises(pxm.LimitError, match="12000 x 9000"):
        pxm.import_plan(tmp_path / "large.png", scale=0.01)
    Image.new("1", (10000, 9900)).save(tmp_path / "large.png")
    with pytest.raises(pxm.LimitError, match="max_megabytes"):
        pxm.import_plan(tmp_path / "large.png", scale=0.01, max_megabytes=900)
    with pytest.raises(pxm.LimitError, match="max_seconds"):
        pxm.import_plan(drawings.ifc(tmp_path / "a.ifc"), max_seconds=0.01)
    document, space = drawings.new_dxf()
    document.blocks.new("loop").add_blockref("loop", (1, 0))
    space.add_blockref("loop", (0, 0))
    document.saveas(tmp_path / "loop.dxf")
    with pytest.raises(pxm.FormatError, match="contains itself"):
        pxm.import_plan(tmp_path / "loop.dxf")


def test_nothing_is_fetched(tmp_path):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            url = f"http://127.0.0.1:{server.server_port}"
            svg = drawings.svg(tmp_path / "a.svg")
            svg.write_text(
                f'<!DOCTYPE svg SYSTEM "{url}/a.dtd">' + svg.read_text().replace("LOGO", url)
            )
            assert pxm.import_plan(svg, scale=0.01).summary()["walkable_area"] > 70
            model = json.loads(
                drawings.mesh(path := tmp_path / "a.gltf", drawings.house_model(), "y").read_text()
            )
            model["buffers"][0]["uri"] = f"{url}/a.bin"
            path.write_text(json.dumps(model))
            with pytest.raises(pxm.FormatError, match=r"a\.bin"):
                pxm.import_plan(path)
        finally:
            server.shutdown()
    assert asked == []


def test_a_missing_library_is_named_with_its_install_command(tmp_path):
    (tmp_path / "ezdxf.py").write_text("raise ModuleNotFoundError(name='ezdxf')")
    done = subprocess.run(
        [sys.executable, "-m", "proxemica", "plan", drawings.dxf_of_lines(tmp_path / "a.dxf")],
        env=os.environ | {"PYTHONPATH": f"{tmp_path}:{os.environ['PYTHONPATH']}"},
        capture_output=True,
        text=True,
    )
    assert "needs ezdxf: pip install 'proxemica[plans]'" in done.stderr and done.returncode == 1


@needs_data
@pytest.mark.parametrize("name", REAL)
def test_real_plans_are_emptied(name):
    options, room_areas = REAL[name]
    found = pxm.import_plan(DATA / "plans" / name, **options)
    summary, totals = found.summary(), found.scene().run(record=False).totals
    assert totals.left == totals.entered >= 9
    assert sum(part["area"] for part in summary["unreachable"]) < 0.2 * summary["walkable_area"]
    for key in ("room_area", "walkable_area") if room_areas else ():
        assert [f[key] for f in summary["floors"].values()] == pytest.approx(room_areas, rel=0.05)
