"""No measure mixes people who are above each other."""

import pickle

import numpy as np
import pytest

import proxemica as pxm
from support import SCENES, proxemica
from verification import box


def two_people(floors):
    """They walk side by side in plan, 0.4 m apart."""
    x = np.tile(np.arange(20) / 5, 2)
    return pxm.Tracks(
        np.repeat([1, 2], 20),
        np.tile(np.arange(20), 2),
        np.column_stack([x, np.repeat([0, 0.4], 20)]),
        fps=5,
        columns={"floor": np.repeat(floors, 20)},
    )


@pytest.mark.parametrize("floors", [("a", "b"), (0, 1), (-1, 1.5)])
def test_comfort_and_contacts_keep_to_a_floor(floors):
    apart, together = (pxm.assess(two_people(f)).summary() for f in (floors, floors[:1] * 2))
    assert apart["personal_comfort"] == 1 > 0.9 > together["personal_comfort"]
    pairs = [len(two_people(f).pair_times(1)["first"]) for f in (floors, floors[:1] * 2)]
    assert pairs == [0, 1]


def test_a_line_or_an_area_needs_its_floor():
    tracks, line = two_people(("a", "b")), [(2, -1), (2, 1)]
    assert np.isfinite(tracks.crossings(line, floor="b")).tolist() == [False, True]
    assert tracks.measure(area=box(-1, -1, 4, 1), floor="a").density == pytest.approx(0.1)
    for measure in (lambda: tracks.crossings(line), lambda: tracks.measure(area=box(0, -1, 4, 1))):
        with pytest.raises(pxm.ArgumentError, match="floor"):
            measure()
    with pytest.raises(pxm.ArgumentError, match="a, b"):
        tracks.crossings(line, floor="c")


def test_a_map_takes_one_floor():
    assessment = pxm.assess(two_people(("a", "b")))
    with pytest.raises(pxm.ArgumentError, match="floor"):
        assessment.by_cell(10)
    assert assessment.by_cell(10, floor="a")["samples"].sum() == 20


def test_a_crowd_feels_nobody_above_it():
    crowd = pxm.Crowd(box(0, 0, 5, 5), record_steps=1)
    crowd.add_floor("above", box(0, 0, 5, 5), 3)
    crowd.add([(2, 2), (2, 2)], floor=[0, 1])
    crowd.step(20)
    assert crowd.positions.tolist() == [[2, 2], [2, 2]]
    assert crowd.totals.personal_comfort == 1 == crowd.comfort()[0].min()


@pytest.fixture(scope="module")
def underpass():
    return pxm.Scene.load(SCENES / "underpass.toml").run(record=True)


def test_tracks_carry_floor_and_height(underpass):
    table = underpass.tracks.to_dataframe()
    assert set(table.floor) == {"street", "platform", "stairs", "escalator", "lift"}
    assert set(table.z[table.floor == "platform"]) == {-4}
    stairs = table[table.floor == "stairs"]
    assert stairs.z.to_numpy() == pytest.approx(-4 * (stairs.x - 20) / 7, abs=1e-3)


@pytest.mark.parametrize("name", ["tracks.csv", "tracks.txt"])
def test_floors_stay_apart_in_a_saved_file(underpass, tmp_path, name):
    underpass.tracks.save(tmp_path / name)
    loaded = pxm.Tracks.load(tmp_path / name)
    counts = [sorted(t.is_on(f).sum() for f in t.floors) for t in (underpass.tracks, loaded)]
    assert counts[0] == counts[1]


def test_a_pickle_keeps_the_plans(underpass):
    assert list(pickle.loads(pickle.dumps(underpass.tracks)).plans) == list(underpass.tracks.plans)


def test_the_commands_run_and_assess_a_building(tmp_path):
    files = [tmp_path / name for name in ("tracks.csv", "report.html", "map.png")]
    proxemica("run", SCENES / "underpass.toml", "--out", files[0], "--report", files[1])
    assert "platform" in files[1].read_text()
    proxemica("assess", files[0], "--plot", files[2])
    assert files[2].stat().st_size > 10_000
