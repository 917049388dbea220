"""A planner's figures, against plain versions, and in every command."""

import itertools
import json
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.spatial.distance import cdist

import proxemica as pxm
from support import proxemica
from verification import box

SCENE = """
geometry = "POLYGON ((0 0, 20 0, 20 8, 0 8, 0 0))"
[mix]
preset = "everyday"
[services.desk]
desks = ["POINT (12 7.5)"]
seconds = 6
[[sources]]
place = "POINT (1 4)"
flow = 0.4
until_seconds = 100
group_size_weights = [3, 1]
route = [{ service = "desk" }, "POINT (19 4)"]
[measures]
contact_distance = 1.2
lines.in = "LINESTRING (3 0, 3 8)"
areas."=hall <b>" = { geometry = "POLYGON ((8 0, 16 0, 16 8, 8 8, 8 0))", scale = "queue" }
"""


def walks(*paths, fps=5, **options):
    """Each path is the position in every frame from 0."""
    ids = np.concatenate([np.full(len(path), number + 1) for number, path in enumerate(paths)])
    frames = np.concatenate([np.arange(len(path)) for path in paths])
    return pxm.Tracks(ids, frames, np.concatenate(paths), fps=fps, **options)


def along(*stops, y=0.0):
    """At 1 m/s from one x to the next, five frames a second."""
    x = np.concatenate(
        [
            np.linspace(a, b, round(5 * abs(b - a)), endpoint=False)
            for a, b in itertools.pairwise(stops)
        ]
    )
    return np.column_stack([x + 0.01, np.full(len(x), y)])


def test_a_line_counts_both_ways_and_no_swaying():
    measures = pxm.Measures()
    measures.add_line("line", [(5, -1), (5, 3)])
    paths = along(0, 10), along(2, 8, 0, y=1), along(4, 5.4, 4.6, 5.4, 3, y=2), along(0, 10, y=9)
    line = measures.of(walks(*paths)).summary["lines"]["line"]
    assert (line["people"], line["rightward"], line["leftward"]) == (2, 2, 1)
    assert line["peak_flow"] == pytest.approx(3 / 60)


def test_the_flow_is_taken_from_the_first_crossing_to_the_last():
    measures = pxm.Measures()
    measures.add_line("line", [(0, -1), (0, 1)])
    line = measures.of(walks(*(along(-2 * n - 5, 1) for n in range(50)))).summary["lines"]["line"]
    assert (line["flow"], line["peak_flow"]) == pytest.approx((0.5, 0.5))


def test_an_area_times_also_somebody_who_turns_back():
    measures = pxm.Measures()
    measures.add_area("area", box(4, -1, 8, 3))
    area = measures.of(walks(along(0, 12), along(0, 7, 2, y=2))).summary["areas"]["area"]
    assert (area["people"], area["passes"], area["square_metres"]) == (2, 2, 16)
    assert area["passing_seconds"] == pytest.approx((4 + 6) / 2, abs=0.15)
    assert area["speed"] == pytest.approx(1, abs=0.05)
    assert area["density"] == pytest.approx(10 / 12 / 16, rel=0.03)
    assert area["peak_density"] == 2 / 16


def test_walls_are_no_part_of_an_area():
    measures, tracks = pxm.Measures(), walks(along(0, 5, y=1))
    measures.add_area("area", box(0, -2, 4, 4))
    tracks.plan = pxm.Plan(box(0, 0, 9, 2))
    assert measures.of(tracks).summary["areas"]["area"]["square_metres"] == pytest.approx(
        8, rel=0.02
    )


@pytest.mark.parametrize(
    ("scale", "spaces"),
    [
        ("walkway", [4, 2.8, 1.8, 1.1, 0.7, 0.4]),
        ("stairs", [2, 1.6, 1.1, 0.8, 0.5, 0.3]),
        ("queue", [1.4, 1.05, 0.8, 0.4, 0.23, 0.15]),
    ],
)
def test_levels_of_service_are_fruins(scale, spaces):
    for number, space in enumerate(spaces):
        side = space**0.5
        grid = (np.indices((8, 8)).reshape(2, -1).T + 0.5) * side
        tracks, measures = pxm.Tracks(np.arange(64), 0, grid, fps=1), pxm.Measures()
        tracks.plan = pxm.Plan(box(0, 0, 8 * side, 8 * side))
        measures.add_area("all", tracks.plan, scale=scale)
        found, level = measures.of(tracks), "ABCDEF"[number]
        assert found.samples["space"] == pytest.approx(space, rel=0.02)
        assert found.summary["level_seconds"][scale][level] == 64
        assert found.summary["areas"]["all"]["level_seconds"][level] == 1


def test_space_is_the_voronoi_cell_within_two_metres():
    points = np.random.default_rng(0).uniform(0, 12, (100, 2))
    cells = shapely.get_parts(
        shapely.voronoi_polygons(
            shapely.multipoints(points), extend_to=box(-9, -9, 21, 21), ordered=True
        )
    )
    wanted = shapely.area(shapely.intersection(cells, shapely.buffer(shapely.points(points), 2)))
    misses = (
        pxm.Measures().of(pxm.Tracks(np.arange(100), 0, points, fps=1)).samples["space"] / wanted
        - 1
    )
    assert np.abs(misses).mean() < 0.015 and np.abs(misses).max() < 0.1


def test_those_who_climb_are_rated_as_on_stairs():
    path = along(0, 10)
    columns = {"floor": ["a"] * 50, "z": np.clip(path[:, 0] - 4, 0, 3) * 0.6}
    levels = pxm.Measures().of(walks(path, columns=columns)).summary["level_seconds"]
    assert (levels["stairs"]["A"], levels["walkway"]["A"]) == (3, 7)


def test_contact_is_with_strangers_in_sight():
    paths = along(0, 10), along(0, 10, y=1), along(0, 4, y=-1)
    alone, pair, walled = walks(*paths), walks(*paths, groups=[[1, 2]]), walks(*paths)
    walled.plan = pxm.Plan(box(-1, -2, 11, 2).difference(box(5, 0.45, 10.5, 0.55)))
    contacts = [
        pxm.assess(tracks).by_person()["contact_seconds"] for tracks in (alone, pair, walled)
    ]
    assert np.array(contacts) == pytest.approx(np.array([[10, 10, 4], [4, 0, 4], [5, 5, 4]]))


def test_the_time_until_people_have_left():
    summary = pxm.Measures().of(walks(*(along(0, n + 1, y=n) for n in range(20)))).summary
    assert [summary[f"left_{percent}_seconds"] for percent in (50, 95, 100)] == [10, 19, 20]


def test_a_line_needs_its_floor_if_there_are_several():
    tracks = walks(along(0, 4), along(0, 4), columns={"floor": ["a"] * 20 + ["b"] * 20})
    measures = pxm.Measures()
    measures.add_line("line", [(2, -1), (2, 1)], floor="b")
    summary = measures.of(tracks).summary
    assert (summary["lines"]["line"]["people"], summary["contact_seconds"]) == (1, 0)
    measures.add_line("line", [(2, -1), (2, 1)])
    with pytest.raises(pxm.ArgumentError, match="several floors"):
        measures.of(tracks)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    (made := tmp_path_factory.mktemp("measures") / "desk.toml").write_text(SCENE)
    return made


@pytest.fixture(scope="module")
def run(path):
    return pxm.Scene.load(path).run()


def test_contacts_of_a_run_agree_with_a_plain_count(run):
    table, wanted = run.tracks.to_dataframe(), {}
    for _, now in table.groupby("frame"):
        group = now.group.to_numpy()
        strangers = ((group[:, None] != group) | (group == 0)) & ~np.eye(len(now), dtype=bool)
        near = ((cdist(now[["x", "y"]], now[["x", "y"]]) <= 1.2) & strangers).any(axis=1)
        for person, is_near in zip(now.id, near, strict=True):
            wanted[person] = wanted.get(person, 0) + 0.2 * is_near
    assert run.journeys["contact_seconds"] == pytest.approx([wanted[i] for i in run.journeys["id"]])
    assert run.summary()["contact_seconds"] == pytest.approx(np.mean(list(wanted.values())))
    cells = run.assessment.by_cell(0.5)
    assert cells["contact_seconds"].sum() * 0.25 == pytest.approx(sum(wanted.values()))


def test_a_run_and_its_saved_tracks_give_the_same_figures(run, path, tmp_path):
    run.tracks.save(tmp_path / "tracks.csv")
    assessed = json.loads(
        proxemica("assess", tmp_path / "tracks.csv", "--measures", path, "--json")
    )
    live, saved = (
        pd.json_normalize({key: each[key] for key in run.readings.summary}).iloc[0]
        for each in (run.summary(), assessed)
    )
    assert saved.to_dict() == pytest.approx(live.to_dict(), rel=0.005)
    assert live["left_100_seconds"] == pytest.approx(run.totals.seconds)
    assert pickle.loads(pickle.dumps(run)).summary() == run.summary()


def test_a_meter_goes_on_from_run_to_run(run):
    crowd, meter = run.scene.crowd(), pxm.Meter(run.scene.measures)
    crowd.run(50, meter=meter)
    assert meter.readings().summary["left_95_seconds"] is None
    crowd.run(meter=meter)
    assert meter.readings().summary == run.readings.summary


def test_assess_takes_lines_and_areas_as_flags(run, tmp_path):
    run.tracks.save(tracks := tmp_path / "tracks.csv")
    flags = (
        "--line",
        "LINESTRING (3 0, 3 8)",
        "--area",
        box(0, 0, 5, 8).wkt,
        "--contact-distance",
        2,
    )
    text = proxemica(
        "assess", tracks, *flags, "--plot", tmp_path / "map.png", "--map", "level-of-service"
    )
    assert "line 1  40" in text and "area 1  40" in text and "within 2 m" in text


def test_run_prints_the_figures_and_points_out_a_growing_line(path):
    text = proxemica("run", path)
    assert "The line at desk grows without end" in text
    assert all(word in text for word in ("level of service", "=hall <b>", "longest line", "flow"))


def test_compare_and_sweep_have_every_figure(run, tmp_path):
    quicker = run.scene.with_settings(
        {"name": "quicker", "services.desk.seconds": 2, "measures.lines": {}}
    )
    compared = pxm.compare([run.scene, quicker], seeds=2, workers=1)
    table = compared.to_dataframe().set_index(["scene", "measure"])
    assert table.difference["quicker", "services.desk.wait_seconds"] < -20
    assert (
        table.runs["quicker", "lines.in.people"] == 0
        and table["mean"]["desk", "lines.in.people"] == 40
    )
    assert "desk: wait (s)" in str(compared) and compared.plot("contact_seconds").axes
    swept = pxm.sweep(
        {"scene": run.scene, "seeds": 2, "grid": {"services.desk.seconds": [2, 6]}}, workers=1
    )
    assert set(table.loc["desk"].index) <= set(swept.table()["measure"])
    assert {"contact_seconds", "left_95_seconds", "level_of_service.F"} <= set(
        table.loc["desk"].index
    )
    assert len(swept.plot().axes) < 14


STUCK = """
geometry = "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))"
doors.shut = { geometry = "LINESTRING (10 0, 10 4)", open = false }
people = [
    { position = [2, 2], route = "POINT (19 2)" },
    { position = [12, 2], route = "POINT (19 2)" },
]
"""


def test_a_run_that_cannot_finish_still_writes_what_it_has(tmp_path):
    (tmp_path / "stuck.toml").write_text(STUCK)
    files = {"out": "t.csv", "report": "r.html", "journeys": "j.csv", "plot": "p.png"}
    flags = [f"--{flag}={tmp_path / name}" for flag, name in files.items()]
    command = [sys.executable, "-m", "proxemica", "run", tmp_path / "stuck.toml", "--json", *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1 and "cannot finish" in done.stderr
    summary = json.loads(done.stdout)
    (stuck,) = summary["stuck"]
    assert (stuck["id"], stuck["activity"], summary["left"]) == (1, "shut_in", 1)
    assert stuck["x"] == pytest.approx(9, abs=0.6)
    assert all((tmp_path / name).stat().st_size for name in files.values())
    assert pxm.Tracks.load(tmp_path / "t.csv").frames.max() > 600
