"""Walkers who each have spaces of their own shape."""

import json
import pickle

import numpy as np
import pytest

import proxemica as pxm
from support import proxemica, refusal

CORRIDOR = "POLYGON ((0 0, 40 0, 40 {0}, 0 {0}, 0 0))"


def box(ahead, behind, aside):
    corners = [[-behind, -aside], [ahead, -aside], [ahead, aside], [-behind, aside]]
    return {"personal": [{"weight": 1, "polygon": corners}]}


SHAPES = {"long": box(1.5, 0.45, 0.5), "wide": box(0.6, 0.45, 1.2)}


def scene_of(width, **settings):
    return pxm.Scene(
        {"geometry": CORRIDOR.format(width), "spaces": SHAPES, "distance": 1} | settings
    )


def passing_gap(spaces):
    people = [
        {"position": [2, 4], "route": "POINT (20 4)", "spaces": spaces},
        {"position": [20, 4], "route": "POINT (2 4)", "spaces": spaces},
    ]
    table = scene_of(8, people=people).run().tracks.to_dataframe()
    return np.ptp(table.pivot(index="frame", columns="id", values="y").dropna(), axis=1).max()


def following_gap(spaces):
    exit_ = "LINESTRING (40 0, 40 0.7)"
    people = [
        {"position": [6, 0.35], "route": exit_, "speed": 0.4},
        {"position": [2, 0.35], "route": exit_, "speed": 1.3, "spaces": spaces, "firmness": 1},
    ]
    crowd = scene_of(0.7, people=people).crowd()
    crowd.run(40)
    return np.ptp(crowd.positions[:, 0])


def test_a_shape_widens_the_gap_most_on_its_own_side():
    passing, following = (
        {name: gap(name) for name in ("default", *SHAPES)} for gap in (passing_gap, following_gap)
    )
    assert passing["wide"] - passing["default"] > 2 * (passing["long"] - passing["default"]) >= 0
    assert following["long"] > 2 * following["default"]
    assert following["wide"] == pytest.approx(following["default"], rel=0.02)


@pytest.fixture(scope="module")
def mixed():
    source = {"place": "POLYGON ((0 0, 9 0, 9 5, 0 5, 0 0))", "route": "POINT (39 2)", "count": 9}
    return scene_of(5, sources=[source | {"spaces": name} for name in ("wide", "default", "long")])


def test_each_is_measured_by_their_own_and_checkpoints_keep_them(mixed):
    crowd = mixed.crowd(record=True)
    crowd.step(10)
    states = crowd.states()
    assert states["spaces"].tolist() == [2] * 9 + [0] * 9 + [1] * 9
    wanted = mixed.comfort.measure(crowd.positions, crowd.headings, spaces=states["spaces"])[0]
    np.testing.assert_allclose(crowd.comfort()[0], wanted, atol=1e-9)
    assert wanted[:9].mean() < wanted[9:18].mean()
    restored = pickle.loads(pickle.dumps(crowd))
    for each in crowd, restored:
        each.add([(30, 4)], spaces="long")
        each.step(10)
    assert restored.state_hash == crowd.state_hash
    assert restored.tracks().columns["spaces"][-1] == "long"


def test_written_tracks_are_assessed_alike_with_the_scenes_spaces(mixed, tmp_path):
    run = pickle.loads(pickle.dumps(mixed)).run()
    run.tracks.save(tracks := tmp_path / "tracks.csv")
    for name, shape in SHAPES.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(shape))
    (scene := tmp_path / "a.toml").write_text('[spaces]\nwide = "wide.json"\nlong = "long.json"')
    summary = json.loads(proxemica("assess", tracks, "--spaces", scene, "--json"))
    assert summary["personal_comfort"] == pytest.approx(run.assessment.personal.mean(), abs=1e-5)
    with pytest.warns(pxm.DataWarning, match="all are measured by one set"):
        pxm.Comfort().assess(run.tracks, spaces=None)
    scene.write_text('[spaces]\nwide = "wide.json"')
    assert "no spaces are named 'long'" in refusal("assess", tracks, "--spaces", scene)


def test_unknown_spaces_are_refused(mixed):
    with pytest.raises(pxm.ArgumentError, match="'tall'; there are: default, long, wide"):
        mixed.with_settings({"sources.1.spaces": "tall"})
    with pytest.raises(pxm.ArgumentError, match="spaces is 3"):
        mixed.crowd().add([(30, 4)], spaces=3)
    with pytest.raises(pxm.FormatError, match=r"spaces\.long: .*convex"):
        mixed.with_settings({"spaces.long.personal.1.polygon.2": [-0.4, 0.4]})
