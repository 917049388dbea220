"""Scene files, and the run and replay commands."""

import json
import pickle

import pandas as pd
import pedpy
import pytest

import proxemica as pxm
from support import SCENES, proxemica, refusal

FOYER = (SCENES / "foyer.toml").read_text()


def test_run_writes_tracks_that_pedpy_and_replay_read(tmp_path):
    out, journeys, again = (tmp_path / name for name in ("out.txt", "journeys.csv", "again.txt"))
    summary = json.loads(
        proxemica(
            "run",
            SCENES / "foyer.toml",
            "--seed",
            3,
            "--out",
            out,
            "--journeys",
            journeys,
            "--json",
        )
    )
    assert summary["left"] == sum(summary["left_by"].values()) == 61 and summary["seed"] == 3
    assert summary == pxm.Scene.load(SCENES / "foyer.toml").run(seed=3, threads=2).summary()
    assert pd.read_csv(journeys).journey_seconds.mean() == pytest.approx(summary["journey_seconds"])
    plan = tmp_path / "plan (1).wkt"
    plan.write_text(pxm.Scene.load(SCENES / "foyer.toml").plan.wkt)
    assert "61 people" in proxemica("replay", out, "--geometry", plan, "--out", again)
    for path in (out, again):
        loaded = pedpy.load_trajectory(trajectory_file=path)
        assert loaded.frame_rate == 5 and loaded.data.id.nunique() == 61


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("count = 60", "cuont = 60", "sources.1: unknown key 'cuont'; did you mean 'count'?"),
        ("[walking]", "[walkng]", "did you mean 'walking'?"),
        ('"cautious"', '"careful"', "choose from measured, cautious"),
        ('[["north",', '[["nort",', "unknown place 'nort'; did you mean 'north'?"),
        ("count = 60", 'count = "60"', "count is '60'; it must be a whole number"),
        ("count = 60", "count = -1", "sources.1: count is -1"),
        ("count = 60", "flow = 2", "sources.1 never ends"),
        ("count = 60", "", "nobody comes from it"),
        ("count = 60", "count = 60 60", "line 23"),
        ("[[sources]]", "[sources]", "as in [[sources]]"),
        ("count = 60", "count = 6\nuntil_seconds = 9", "until_seconds needs a flow"),
        ("count = 60", "timetable = [[08:00:00, 5]]", "timetable must hold numbers"),
        ("format = 1", "format = 2", "reads format 1"),
        ("POINT (8 9)", "POINT (80 9)", "places.cloakroom: the place at (80, 9) is outside"),
        ("POINT (8 9)", "POINT (8, 9)", "must have 1 pair of numbers"),
        ("[7, 5]", "[7, 50]", "people.1: (7, 50) is outside"),
        ("closes = [15]", 'closes = ["soon"]', "doors.south: closes: seconds is 'soon'"),
        (
            "opens = [30]",
            '[doors.n]\ngeometry = "LINESTRING (14 7, 14 8)"\nopen = false',
            "behind closed doors",
        ),
    ],
)
def test_a_bad_scene_is_refused_in_one_line(tmp_path, old, new, message):
    (tmp_path / "bad.toml").write_text(FOYER.replace(old, new))
    assert message in refusal("run", tmp_path / "bad.toml", "--out", tmp_path / "out.txt")
    # A run that has begun leaves its tracks, so that one can see who is stuck.
    assert (tmp_path / "out.txt").exists() == (message == "behind closed doors")


def test_a_scene_holds_the_files_that_it_names(tmp_path):
    (tmp_path / "room.wkt").write_text("POLYGON ((0 0, 9 0, 9 4, 0 4, 0 0))")
    pxm.Hall([1, 0, 0, 0]).save(tmp_path / "near.csv")
    text = 'geometry = "room.wkt"\nhall = "near.csv"\nuntil_seconds = 9\n'
    text += '[[sources]]\nplace = "POINT (1 2)"\nflow = 1\n'
    (tmp_path / "room.toml").write_text(text, encoding="utf-16")
    scene = pxm.Scene.load(tmp_path / "room.toml")
    slower = pickle.dumps(scene.with_settings({"sources.1.flow": 0.5}))
    for path in tmp_path.iterdir():
        path.unlink()
    crowd = pickle.loads(slower).crowd()
    assert crowd.run(8).entered == 4 and crowd.states()["distance"].max() < 0.46
    assert scene.name == "room" and scene.run().summary()["seconds"] == 9
