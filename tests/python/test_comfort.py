import json

import numpy as np
import pandas as pd
import pytest
import shapely

import proxemica as pxm
from reference_comfort import comforts, placed
from support import example, proxemica, refusal

SQUARE = [[-1, -1], [1, -1], [1, 1], [-1, 1]]


def random_scene(rng, count):
    return rng.uniform(0, rng.uniform(0.4, 1.5) * count**0.5, (count, 2)), rng.uniform(-4, 4, count)


@pytest.mark.parametrize("seed", range(12))
def test_random_scenes_agree_with_shapely(seed):
    rng = np.random.default_rng(seed)
    count = [2, 7, 40, 300][seed % 4]
    positions, headings = random_scene(rng, count)
    groups = np.where(
        rng.random(count) < 0.6, 1 + positions[:, 0] // 1.5 * 99 + positions[:, 1] // 1.5, 0
    ).astype(int)
    scales = rng.uniform(0.5, 2, count)
    hulls = [
        shapely.MultiPoint(rng.normal(0, 0.6, (9, 2))).convex_hull.exterior.coords for _ in range(3)
    ]
    comfort = pxm.Comfort(pxm.Spaces([pxm.Cell(rng.random(), hull) for hull in hulls] * (seed % 2)))
    wanted = comforts(comfort.spaces(), positions, headings, groups, scales)
    ours = comfort.measure(positions, headings, groups=groups, scales=scales)
    np.testing.assert_allclose(ours, wanted, atol=1e-9, rtol=0)

    kept = comfort.outline(1, positions, headings, groups=groups, scales=scales)
    whole = [
        (c.weight, placed(c, positions[1], headings[1], scales[1]))
        for c in comfort.spaces().personal
    ]
    area = sum(cell.weight * shapely.Polygon(cell.polygon).area for cell in kept)
    assert area / sum(weight * cell.area for weight, cell in whole) == pytest.approx(ours[0][1])
    outline = shapely.union_all([cell for _, cell in whole]).buffer(1e-9)
    assert all(outline.contains(shapely.Polygon(cell.polygon)) for cell in kept)


def test_a_convex_room_takes_what_lies_outside_it():
    rng = np.random.default_rng(0)
    room = shapely.Point(0, 0).buffer(1.2)
    comfort = pxm.Comfort(pxm.Spaces([pxm.Cell(1, SQUARE)]), walls=room)
    for position, heading in zip(rng.uniform(-0.8, 0.8, (20, 2)), rng.random(20), strict=True):
        wanted = placed(pxm.Cell(1, SQUARE), position, heading).intersection(room).area / 4
        assert comfort.measure(position, heading)[0][0] == pytest.approx(wanted, abs=1e-9)


def test_moving_and_turning_tracks_changes_nothing():
    rng = np.random.default_rng(3)
    start, _ = random_scene(rng, 30)
    paces = rng.normal(0, 0.3, (30, 12, 2))
    paces[:6], paces[6:12, :5] = 0, 0
    positions = (start[:, None] + paces.cumsum(axis=1)).reshape(-1, 2)
    ids, frames = np.divmod(np.arange(360), 12)

    def assessed(where):
        result = pxm.assess(pxm.Tracks(ids, frames, where, fps=2.5, groups=[[1, 20], [7, 8, 9]]))
        return result.personal, result.communication

    turn = np.array([[np.cos(1), np.sin(1)], [-np.sin(1), np.cos(1)]])
    np.testing.assert_allclose(
        assessed(positions @ turn + (40, -7)), assessed(positions), atol=1e-9
    )
    np.testing.assert_allclose(
        assessed(positions + np.array([5e5, 5.6e6])), assessed(positions), atol=1e-6
    )


def test_results_by_person_frame_and_cell_with_spaces_that_differ():
    tracks = pxm.Tracks(
        [1, 2, 1, 2], [0, 0, 1, 1], [(0, 0), (1, 0), (0, 0), (3, 0)], fps=1, headings=0
    )
    small = pxm.Spaces([pxm.Cell(1, np.multiply(SQUARE, 0.4))])
    result = pxm.Comfort([pxm.Spaces([pxm.Cell(1, SQUARE)]), small]).assess(tracks, spaces=[0, 1])
    assert result.personal.tolist() == [0.75, 1, 1, 1]
    assert result.by_person()["personal_comfort"].tolist() == [0.875, 1]
    assert result.by_frame()["personal_comfort"].tolist() == [0.875, 1]
    np.testing.assert_equal(result.by_cell(1)["personal_comfort"], [[0.875, 1, np.nan, 1]])
    assert result.by_cell(1)["density"].tolist() == [[1, 0.5, 0, 0.5]]


def test_the_papers_scenarios(tmp_path):
    lines = example("encounters", "--svg", tmp_path / "out.svg").splitlines()
    personal = [float(line.split("personal ")[1][:5]) for line in lines if "personal" in line]
    assert [value < 1 for value in personal] == [False, True, False, False, True, True, False]
    assert (tmp_path / "out.svg").read_text().count("<polygon") > 60


def test_the_assess_command(tmp_path):
    rows = ["a,0,0,0,0,g,=1+1", "b,0,0,80,0,g,f", "c,0,100,40,0,,m", "c,1,9000,40,0,,m"]
    (tmp_path / "in.csv").write_text("\n".join(["id,frame,x,y,heading,group,gender", *rows]))
    (tmp_path / "spaces.json").write_text(
        json.dumps({"personal": [{"weight": 1, "polygon": SQUARE}]}), "utf-16"
    )
    (tmp_path / "room.wkt").write_text(shapely.box(-1, -1, 5, 5).wkt)
    flags = [
        "--unit",
        "cm",
        "--fps",
        "0.01",
        "--spaces",
        "spaces.json",
        "--geometry",
        "room.wkt",
        "--csv",
        "out.csv",
        "--json",
    ]
    summary = json.loads(proxemica("assess", "in.csv", *flags, cwd=tmp_path))
    assert (summary["people"], summary["samples_in_walls"], summary["personal_comfort"]) == (
        3,
        1,
        0.8125,
    )
    table = pd.read_csv(tmp_path / "out.csv")
    assert table.personal_comfort.tolist() == [0.75, 0.75, 0.75, 1]
    np.testing.assert_equal(table.communication_comfort.to_numpy(), [1, 1, np.nan, np.nan])
    assert (table.y.tolist(), table.gender[0]) == ([0, 0.8, 0.4, 0.4], "'=1+1")
    assert "--unit (m, cm or mm) and --fps" in refusal("assess", tmp_path / "in.csv")
    assert "would overwrite" in refusal("assess", tmp_path / "in.csv", "--csv", tmp_path / "in.csv")
    (tmp_path / "spaces.json").write_text('{"personal": [{"polygon": []}]}')
    assert "personal cell 0" in refusal(
        "assess", tmp_path / "in.csv", "--spaces", tmp_path / "spaces.json"
    )


def test_any_drawn_distance_serves_as_a_scale():
    personal, _ = pxm.Comfort().measure([(0, 0), (0.5, 0)], scales=[1e-9, 1000])
    assert (
        personal.tolist()
        == pxm.Comfort().measure([(0, 0), (0.5, 0)], scales=[0.01, 100])[0].tolist()
    )


def test_threads_change_no_assessment():
    crowd = pxm.Crowd("POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))", record_steps=1)
    crowd.add_source(
        crowd.add_place((15, 10), 10), crowd.add_route(crowd.add_place((29, 1))), count=400
    )
    crowd.step(10)
    one, three = (pxm.Comfort(threads=threads).assess(crowd.tracks()) for threads in (1, 3))
    assert np.array_equal(one.personal, three.personal) and one.personal.min() < 0.9
