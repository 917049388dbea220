"""Runs as glTF, and the triangles of buildings."""

import json
import struct

import numpy as np
import pytest
import shapely
import trimesh

import proxemica as pxm
from proxemica._pages.shells import filled
from support import SCENES, proxemica

HOUSE = """mtllib house.mtl
v 0 0 7\nv 12 0 7\nv 12 8 7\nv 0 8 7\nv 5 3 7\nv 7 3 7\nv 7 3 10\nv 5 3 10
usemtl slab\nf 1 2 3 4\nusemtl screen\nf 5 6 7 8"""


class Glb:
    def __init__(self, path):
        data = path.read_bytes()
        (length,) = struct.unpack_from("<I", data, 12)
        self.json, self.binary = json.loads(data[20 : 20 + length]), data[28 + length :]

    def values(self, accessor):
        own = self.json["accessors"][accessor]
        view = self.json["bufferViews"][own["bufferView"]]
        rows = np.frombuffer(self.binary, "<f4", view["byteLength"] // 4, view["byteOffset"])
        return rows.reshape(own["count"], -1)

    def channel(self, name, path):
        node = [node["name"] for node in self.json["nodes"]].index(name)
        (animation,) = self.json["animations"]
        (own,) = [c for c in animation["channels"] if c["target"] == {"node": node, "path": path}]
        sampler = animation["samplers"][own["sampler"]]
        return self.values(sampler["input"])[:, 0], self.values(sampler["output"])


def test_people_walk_their_tracks_with_y_up(tmp_path):
    proxemica("run", SCENES / "underpass.toml", "--gltf", path := tmp_path / "run.glb")
    table = pxm.Scene.load(SCENES / "underpass.toml").run().tracks.to_dataframe().query("id == 3")
    glb = Glb(path)
    times, points = glb.channel("person 3", "translation")
    np.testing.assert_allclose(times, table.frame / 5, atol=1e-4)
    np.testing.assert_allclose(points, np.transpose([table.x, table.z, -table.y]), atol=1e-4)
    _, y, _, w = glb.channel("person 3", "rotation")[1].T
    np.testing.assert_allclose(np.exp(2j * np.arctan2(y, w)), np.exp(1j * table.heading), atol=1e-4)
    switches, sizes = glb.channel("person 3", "scale")
    assert sizes[:, 0].tolist() == [0, 1, 0]
    assert switches[1:] == pytest.approx([times[0], times[-1] + 0.2])
    scene = trimesh.load_scene(path)
    transform, name = scene.graph["ground platform"]
    assert scene.geometry[name].bounds[:, 1].tolist() == [-4, -4] and (transform == np.eye(4)).all()


def test_a_door_is_there_while_it_is_shut(tmp_path):
    pxm.Scene.load(SCENES / "foyer.toml").run().save_gltf(tmp_path / "run.glb")
    times, sizes = Glb(tmp_path / "run.glb").channel("door south", "scale")
    assert times == pytest.approx([0, 15, 30], abs=0.21) and sizes[:, 0].tolist() == [0, 1, 0]


def test_a_plan_from_a_model_comes_with_that_model_on_its_floor(tmp_path):
    (tmp_path / "house.obj").write_text(HOUSE)
    (tmp_path / "house.mtl").write_text("newmtl screen\nKd 1 0 0\n")
    (tmp_path / "scenes").mkdir()
    pxm.import_plan(tmp_path / "house.obj", unit="m", up="z").save(tmp_path / "scenes/a.toml")
    run = pxm.Scene.load(tmp_path / "scenes/a.toml").run()
    run.save_gltf(tmp_path / "run.glb")
    meshes = trimesh.load_scene(tmp_path / "run.glb").geometry.values()
    (red,) = [mesh for mesh in meshes if mesh.visual.material.name == "#ff0000"]
    assert red.bounds.tolist() == [[5, 0, -3], [7, 3, -3]]
    (tmp_path / "house.obj").unlink()
    with pytest.warns(pxm.DataWarning, match="the 3D model is not shown"):
        pxm.Scene.load(tmp_path / "scenes/a.toml").run().save_report(tmp_path / "run.html")


def test_what_cannot_be_exported_is_refused(tmp_path, monkeypatch):
    scene = pxm.Scene.load(SCENES / "foyer.toml")
    with pytest.raises(pxm.ArgumentError, match="not recorded"):
        scene.run(record=False).save_gltf(tmp_path / "run.glb")
    monkeypatch.setattr("proxemica._pages.gltf._MOST_PEOPLE", 60)
    with pytest.raises(pxm.LimitError, match="61 people"):
        scene.run().save_gltf(tmp_path / "run.glb")
    assert not [*tmp_path.iterdir()]


@pytest.mark.parametrize("seed", range(5))
def test_triangles_cover_a_polygon_once(seed):
    rng = np.random.default_rng(seed)
    holes = shapely.buffer(shapely.points(rng.uniform(0, 30, (40, 2)).round()), 1.5, quad_segs=2)
    area = max(
        shapely.get_parts(shapely.box(0, 0, 30, 30) - shapely.union_all(holes)), key=shapely.area
    )
    triangles = shapely.polygons(filled(pxm.Plan(area).polygons[0], 0)[..., :2])
    assert shapely.area(triangles).sum() == pytest.approx(area.area)
    assert (shapely.union_all(triangles) ^ area).area < 1e-6
