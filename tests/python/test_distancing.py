"""People keep the distance that they want, as firmly as they are told. Scenes are synthetic."""

from pathlib import Path

import numpy as np
import pytest

import proxemica as pxm
from distancing import (
    at_door,
    corridor_spacing,
    door_crowd,
    passing_distance,
    roaming,
    waiting,
    waiting_room,
)
from support import example, proxemica
from verification import CALM, SCARED, box, crowd_in, send

CASES = Path(__file__).parent / "scenes"
DISTANCES = (0.5, 1, 1.5, 2, 3, 4)


def never_falls(spacings):
    """Where the room is full, runs differ by a few percent, by chance."""
    return (np.array(spacings) > 0.95 * np.maximum.accumulate(spacings)).all()


@pytest.mark.parametrize("seed", range(3))
def test_the_firm_keep_their_distance_before_a_door(seed):
    distances = (1, 1.5, 2)
    runs = [at_door(seed, distance=distance, firmness=1) for distance in distances]
    assert all(run.spacing > 0.8 * d for run, d in zip(runs, distances, strict=True))
    assert runs[0].contact_seconds > 1 > runs[1].contact_seconds >= runs[2].contact_seconds
    assert runs[2].contact_seconds < 0.05
    assert max(run.longest_pause for run in runs) < 8


def test_by_default_the_wary_and_the_scared_stand_farther_apart_at_a_door():
    assert at_door(distance=2).spacing > 1.2 * at_door(distance=1).spacing
    calm, scared = at_door(mix=CALM), at_door(mix=SCARED)
    assert scared.spacing > calm.spacing + 0.2 and scared.flow < 0.7 * calm.flow


def test_spacing_grows_with_firmness():
    spacings = [at_door(distance=2, firmness=f).spacing for f in (0, 0.25, 0.5, 0.75, 1)]
    assert (np.diff(spacings) > 0.15).all()


@pytest.mark.parametrize("width", [3, 10])
@pytest.mark.parametrize("offset", [0, 0.3, -0.6])
def test_two_firm_people_pass_wide(width, offset):
    assert passing_distance(width, offset, distance=2, firmness=1) > 1.6
    assert passing_distance(width, offset, distance=1, firmness=0) < 1.2


@pytest.mark.parametrize("goal", [29, 0], ids=["with it", "against it"])
def test_the_firm_get_through_an_endless_stream(goal):
    crowd = crowd_in(box(0, 0, 30, 4))
    send(crowd, box(0, 0, 2, 4), box(29, 0, 30, 4), count=0, flow=4, mix=CALM)
    crowd.run(30)
    start = box(3, 0, 5, 4) if goal else box(26, 0, 28, 4)
    firm = send(crowd, start, box(goal, 0, goal + 1, 4), count=5, distance=2, firmness=1)
    crowd.run(130)
    assert (crowd.journeys()["source"] == firm).sum() == 5


def test_the_firm_get_through_a_door_that_others_keep_jammed():
    crowd = door_crowd(flow=2)
    start = crowd.add_place(box(0, 0, 10, 20))
    firm = crowd.add_source(start, route=1, count=5, distance=2, firmness=1)
    crowd.run(240)
    assert (crowd.journeys()["source"] == firm).sum() == 5


def test_roaming_people_stay_a_metre_apart_only_in_a_thin_crowd():
    (thin, pace), (dense, dense_pace) = (roaming(count, 2, 1.3) for count in (12, 32))
    assert (thin < 1).mean() < 0.1 < 0.3 < (dense < 1).mean()
    assert pace > 0.6 and dense_pace > 0.15


@pytest.mark.parametrize(
    ("name", "seconds"), [("wary_hall", 120), ("small_waiting_zone", 110), ("platform", 220)]
)
def test_those_who_wait_spread_out_and_stand(name, seconds):
    scene = pxm.Scene.load(CASES / f"{name}.toml")
    result = waiting(scene.with_settings({"sources.1.route.1.wait_until": 300}).crowd(), seconds)
    assert result.walked < 1 and result.least > 0.5


def test_in_a_roomy_hall_those_who_want_more_stand_farther_apart():
    one, four = (waiting(waiting_room(box(0, 0, 30, 25), 30, distance=d), 120) for d in (1, 4))
    assert four.spacing > 1.2 * one.spacing and four.least > 3.5


def test_a_platform_fills_evenly():
    crowd = pxm.Scene.load(CASES / "platform.toml").crowd()
    crowd.run(170)
    counts = np.histogram(crowd.positions[:, 0], bins=4, range=(4, 40))[0]
    assert counts.min() > 0.65 * counts.max()


@pytest.mark.parametrize("seed", range(6))
def test_spacing_in_a_room_never_falls_as_the_distance_rises(seed):
    rng = np.random.default_rng(seed)
    floor = box(0, 0, rng.uniform(6, 20), rng.uniform(3, 15))
    count = 3 + int(floor.area * rng.uniform(0.08, 0.6))

    def result(distance, placing):
        crowd = waiting_room(floor, count, placing, distance=distance, firmness=seed % 3 / 2)
        return waiting(crowd, 120)

    spacing, least, walked = np.array([[result(d, p) for d in DISTANCES] for p in range(3)]).T
    assert never_falls(spacing.mean(axis=1)) and least.min() > 0.5 and walked.max() < 1


@pytest.mark.parametrize("seed", range(6))
def test_spacing_in_a_corridor_and_at_a_door_never_falls_as_the_distance_rises(seed):
    rng = np.random.default_rng(seed)
    width, door, count = rng.uniform(2, 6), rng.uniform(0.8, 2), rng.integers(30, 60)
    people = [{"distance": distance, "firmness": seed % 3 / 2} for distance in DISTANCES]
    walking = [corridor_spacing(45, width, count, seed, **each) for each in people]
    queueing = [at_door(seed, count=count, width=door, **each).spacing for each in people]
    assert never_falls(walking) and walking[-1] > 1.3 * walking[0]
    assert never_falls(queueing) and queueing[-1] > 1.3 * queueing[0]


def test_the_firm_wait_outside_rather_than_be_crammed_in():
    def entered(firmness):
        crowd = crowd_in(box(0, 0, 4, 4))
        floor = crowd.add_place(box(0, 0, 4, 4))
        crowd.add_source(floor, timetable=[(1, 40)], distance=1, firmness=firmness)
        return crowd.run(1).entered

    assert entered(1) < 20 and entered(0) == 40


def test_firmness_follows_the_mood_unless_it_is_given():
    crowd = crowd_in(box(0, 0, 10, 10))
    ids = [*crowd.add([(1, 1), (3, 1)], mood=["neutral", "scared"]), *crowd.add([5, 1], firmness=1)]
    assert crowd.states()["firmness"].tolist() == [0, 0.5, 1]
    crowd.change(ids, mood=["scared", "neutral", "neutral"])
    assert crowd.states()["firmness"].tolist() == [0.5, 0, 1]
    crowd.set_firmness(ids[:2], [0.2, 0.3])
    crowd.set_firmness(ids[2], None)
    for wrong in (1.5, -1, np.nan):
        with pytest.raises(pxm.ArgumentError, match="firmness is"):
            crowd.set_firmness(ids, [0, 0, wrong])
    assert pxm.Crowd.from_bytes(crowd.to_bytes()).states()["firmness"].tolist() == [0.2, 0.3, 0]


def wanted(mix=CALM, **options):
    crowd = crowd_in(box(0, 0, 80, 80), walking=pxm.Walking(cell_size=0.5), **options)
    crowd.add_source(crowd.add_place(box(0, 0, 80, 80)), count=6000, mix=mix)
    return crowd.states()["distance"]


def test_a_crowd_wants_the_distances_of_the_literature():
    calm = wanted()
    assert (calm.mean(), calm.std()) == pytest.approx((1.05, 0.38), abs=0.02)
    assert 1.2 < calm.mean() / wanted(pxm.Mix.preset("everyday", masked=1)).mean() < 1.3
    assert wanted(SCARED).mean() / calm.mean() == pytest.approx(1.54, abs=0.02)
    assert wanted(environment="indoor").mean() / calm.mean() == pytest.approx(0.95, abs=0.01)
    assert (wanted(hall=pxm.Hall.preset("literature")) == calm).all()
    assert wanted(hall=pxm.Hall()).mean() > 2


def test_presets_by_name():
    assert pxm.Mix.preset("pandemic") == pxm.Mix()
    assert pxm.Mix.preset("everyday", female=1) == pxm.Mix(scared=0, masked=0, female=1)
    assert (pxm.Hall.preset("automaton").weights() == pxm.Hall().weights()).all()
    for kind, names in (pxm.Hall, "automaton, literature"), (pxm.Mix, "pandemic, everyday"):
        with pytest.raises(pxm.ArgumentError, match=names):
            kind.preset("usual")


ROOM = {"geometry": "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))", "until_seconds": 1}


def test_scenes_take_firmness_radius_and_presets(tmp_path):
    source = {"place": "POINT (5 5)", "count": 1}
    settings = ROOM | {
        "hall": "automaton",
        "mix": {"preset": "everyday", "scared": 1},
        "people": [{"position": [1, 1], "firmness": 0.7, "radius": 0.3}],
        "sources": [source, source | {"mix": {"preset": "everyday"}, "radius": 0.2}],
    }
    scene = pxm.Scene(settings, tmp_path)
    states = scene.crowd().states()
    assert states["firmness"].tolist() == [0.7, 0.5, 0] and not states["masked"].any()
    assert states["radius"].tolist() == [0.3, 0.13, 0.2] and scene.hall.bounds[0] == 0
    pxm.Hall([1, 0, 0, 0]).save(tmp_path / "automaton")
    assert pxm.Scene(settings, tmp_path).hall.weights().tolist() == [1, 0, 0, 0]


def test_run_says_when_it_uses_the_default_mix(tmp_path):
    text = (CASES / "small_waiting_zone.toml").read_text()
    for more, says in ("", True), ('[mix]\npreset = "everyday"\n', False):
        (tmp_path / "scene.toml").write_text(text + more)
        assert (
            "half of its people are scared" in proxemica("run", tmp_path / "scene.toml")
        ) == says


def test_the_concourse_example_sets_the_calm_and_the_scared_apart():
    """One run differs from the next by as much comfort as the moods do, so seeds are averaged."""
    tables = [example("concourse", "--seed", str(seed)).splitlines()[-4:] for seed in range(6)]
    rows = np.array([[line.split()[-5:] for line in table] for table in tables], float).mean(axis=0)
    spacing, contact, delay, journey, comfort = rows.reshape(2, 2, 5).T  # by mood, then layout
    assert (spacing[1] > spacing[0] + 0.1).all() and (contact[1] < 0.7 * contact[0]).all()
    assert (delay[1] > 1.5 * delay[0]).all() and (comfort[1] < comfort[0]).all()
    assert (journey[:, 1] < journey[:, 0]).all() and (comfort[:, 1] > comfort[:, 0]).all()
