"""Trains and buses, and the metro station that has everything."""

from pathlib import Path

import numpy as np
import pytest

import proxemica as pxm
from support import SCENES
from verification import CALM, box, crowd_in

BOARDING = Path(__file__).parent / "scenes" / "boarding.toml"


def platform(times=(60,), people=40, **vehicle):
    """A platform of 60 x 5 m with six doors, entered from one end."""
    crowd = crowd_in(box(-5, 0, 60, 5), record_steps=1)
    doors = [[(x, 5), (x + 1.4, 5)] for x in range(4, 60, 10)]
    train = crowd.add_vehicle(crowd.add_place(box(0, 0.5, 60, 4.5)), doors, times, **vehicle)
    crowd.add_source(
        crowd.add_place((-4, 2.5), 1),
        crowd.add_route(train),
        flow=2,
        until_seconds=people / 2,
        mix=CALM,
    )
    return crowd, train


@pytest.mark.parametrize("seed", range(3))
def test_people_stand_aside_and_let_others_off_first(seed):
    run = pxm.Scene.load(BOARDING).run(seed=seed)
    done, table = run.journeys, run.tracks.to_dataframe()
    alighted = done["entered_seconds"][done["source"] == 1]
    boarded = done["left_seconds"][done["source"] == 2]
    assert alighted.min() >= 30 and alighted.max() < boarded.min() < alighted.max() + 4
    assert len(boarded) == 30 and boarded.max() < 120
    waiting = table[
        table.id.isin(done["id"][done["source"] == 2]) & table.time.between(32, alighted.max())
    ]
    assert (waiting.x.between(7.45, 8.55) & (waiting.y > 3)).mean() < 0.01
    for times in alighted, boarded:
        assert 0.7 < 29 / np.ptp(times) < 1.3 * 0.9 + 0.1


def test_those_who_wait_spread_along_the_platform():
    crowd, train = platform([100])
    crowd.run(90)
    assert set(crowd.states()["activity"]) == {"awaiting_vehicle"}
    assert np.histogram(crowd.positions[:, 0], 4, (0, 60))[0].min() >= 5
    assert crowd.run().left == 40
    assert len(set(crowd.journeys()["x"] // 10)) == 6 and set(crowd.journeys()["place"]) == {train}


def test_a_full_train_leaves_people_for_the_next():
    crowd, train = platform([60, 160, 260], capacity=100, on_board=[85, 90, 0])
    crowd.run()
    done, totals = crowd.journeys(), crowd.vehicle(train)
    assert np.bincount(done["left_seconds"].astype(int) // 100).tolist() == [15, 10, 15]
    assert (totals.calls, totals.boarded, totals.left_behind) == (3, 40, 25 + 15)
    assert done["delay_seconds"][-1] > 195 and done["delay_seconds"][0] < 10


def test_who_comes_too_late_takes_the_next_or_stays():
    crowd, train = platform([5, 100], people=200, dwell_seconds=10, capacity=60)
    totals = crowd.run()
    assert totals.finished and totals.left + totals.present == 200
    assert crowd.vehicle(train).waiting == totals.present > 100
    left = crowd.journeys()["left_seconds"]
    assert (((left > 5) & (left < 15.3)) | ((left >= 100) & (left < 110.3))).all()


def test_a_train_waits_until_everybody_is_off():
    crowd, train = platform([30], people=4, dwell_seconds=5)
    crowd.add_source(
        train,
        crowd.add_route(crowd.add_place((-4, 2.5), 1)),
        timetable=[(30, 150)],
        group_size_weights=[3, 1],
        mix=CALM,
    )
    assert crowd.run().left == 154
    assert (crowd.vehicle(train).alighted, crowd.vehicle(train).boarded) == (150, 4)


def test_of_two_buses_people_take_the_first_that_has_room():
    crowd = crowd_in(box(0, 0, 30, 5))
    stop = crowd.add_place(box(5, 1, 25, 4))
    late = crowd.add_vehicle(stop, [[(8, 5), (9, 5)]], [120])
    early = crowd.add_vehicle(stop, [[(20, 5), (21, 5)]], [40], capacity=6)
    crowd.add_source(crowd.add_place((1, 2), 1), crowd.add_route([late, early]), count=10, mix=CALM)
    crowd.run()
    assert (crowd.vehicle(early).boarded, crowd.vehicle(late).boarded) == (6, 4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"vehicles.train.doors": ["LINESTRING (7 9, 8 9)"]},
            "vehicles.train: door 1.*off the platform",
        ),
        ({"vehicles.train.platform": "POLYGON ((0 0, 3 0, 3 1, 0 0))"}, "train.*off the platform"),
        ({"vehicles.train.times": [30, 60]}, "train.*dwell_seconds"),
        ({"vehicles.train.every_seconds": 60}, "train.*either times"),
        ({"vehicles.train.capacity": 10, "vehicles.train.on_board": 11}, "train.*on board"),
        ({"sources.1.alighting": [1, 2, 3]}, "3 numbers.*2 times"),
        ({"sources.2.alighting": 3}, "needs a vehicle"),
        ({"sources.2.route": ["train", "POINT (1 1)"]}, "nothing can come after"),
        ({"sources.2.route": [{"vehicle": "tram"}]}, "unknown vehicle 'tram'.*train"),
        ({"sources.2.route": [["train", "POINT (1 1)"]]}, "needs shares"),
    ],
)
def test_a_bad_vehicle_is_refused_by_name(changes, words):
    with pytest.raises(pxm.ProxemicaError, match=words):
        pxm.Scene.load(BOARDING).with_settings(changes)


@pytest.fixture(scope="module")
def metro():
    return pxm.Scene.load(SCENES / "metro.toml").with_settings({"until_seconds": 300})


def test_four_gates_can_be_told_from_six(metro):
    six, four = (
        metro.with_settings({"services.gates.open": n}).run(record=False).summary() for n in (6, 4)
    )
    assert (
        four["services"]["gates"]["wait_seconds"] > 2.5 * six["services"]["gates"]["wait_seconds"]
    )
    assert four["delay_seconds"] > six["delay_seconds"] + 3
    assert six["vehicles"]["train"]["boarded"] > 150 and six["slowest_journey_seconds"] < 290


def test_the_metro_continues_exactly_from_any_checkpoint(metro):
    whole, broken = metro.crowd(), metro.crowd()
    for _ in range(25):
        whole.step(43)
        broken.step(43)
        assert broken.state_hash == whole.state_hash
        broken = pxm.Crowd.from_bytes(broken.to_bytes(), threads=2)
    places = metro.place_numbers
    assert broken.service(places["gates"]) == whole.service(places["gates"])
    assert broken.vehicle(places["train"]) == whole.vehicle(places["train"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"services.machines.desks": ["POINT (22 2)"]}, "services.machines.*in a wall"),
        ({"services.machines.queue": "LINESTRING (13 18, 3 18)"}, "machines.*through a wall"),
        ({"services.machines.seconds": {"mean": 5, "deviation": 1}}, "machines.*distribution"),
        ({"services.gates.open": 7}, "services.gates.*open"),
        ({"sources.4.route.2.1.share": -1}, "sources.4: route.*negative"),
        ({"sources.4.route.2.1.share": 0, "sources.4.route.2.2.share": 0}, "sources.4.*all zero"),
        ({"sources.4.route.2.1": "north"}, "only 1 of its 2 places"),
        ({"sources.1.route.1": {"service": "gate"}}, "unknown service 'gate'.*gates"),
        ({"measures.lines.entrance.geometry": "LINESTRING (200 0, 200 5)"}, "entrance.*outside"),
        ({"measures.areas.stairs.scale": "ladder"}, "areas.stairs.*ladder"),
        ({"measures.lines.new": "LINESTRING (3 0, 3 5)"}, "lines.new.*floor is missing"),
        ({"measures.contact_distance": 0.01}, "contact_distance"),
        ({"places.north.capacity": 0}, "places.north.*capacity"),
    ],
)
def test_the_scene_names_what_is_wrong_with_its_station(metro, changes, words):
    with pytest.raises(pxm.ProxemicaError, match=words):
        metro.with_settings(changes)


@pytest.mark.parametrize("seed", range(3))
def test_the_firm_get_off_a_bus_among_the_firm_on_a_narrow_pavement(seed):
    crowd, rule = crowd_in(box(0, 0, 40, 2), seed=seed), {"distance": 1.5, "firmness": 1}
    stop = crowd.add_place(box(10, 0, 30, 2))
    bus = crowd.add_vehicle(stop, [[(20, 2), (21.2, 2)]], [40, 200], dwell_seconds=40)
    crowd.add_source(stop, crowd.add_route(bus), count=12, **rule)
    crowd.add_source(bus, crowd.add_route(crowd.add_place((0, 1))), timetable=[(40, 8)], **rule)
    assert crowd.run(300).left == 20


def test_a_wheelchair_takes_a_door_that_it_fits_through():
    crowd = crowd_in(box(0, 0, 20, 5))
    stop, narrow = crowd.add_place(box(1, 1, 19, 4)), [(2, 5), (2.6, 5)]
    bus = crowd.add_vehicle(stop, [narrow, [(17, 5), (18.2, 5)]], [10])
    crowd.add([2, 3], crowd.add_route(bus), radius=0.4)
    crowd.run()
    assert crowd.journeys()["x"][0] > 16
    with pytest.raises(pxm.BlockedError, match="radius"):
        crowd.add([2, 3], crowd.add_route(crowd.add_vehicle(stop, [narrow], [99])), radius=0.4)
