"""Shares, drawn times, capacities, repeats and tables of trips."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import proxemica as pxm
from verification import CALM, box, crowd_in, journeys

SCENES = Path(__file__).parent / "scenes"
D = pxm.Duration


def test_shares_divide_people_and_keep_groups_together():
    crowd = crowd_in(box(0, 0, 20, 20))
    north, south, never = (crowd.add_place(p, 2) for p in ((10, 20), (10, 0), (0, 10)))
    route = crowd.add_route({north: 7, never: 0, south: 3})
    people = {"flow": 2, "until_seconds": 500, "group_size_weights": [1, 1], "mix": CALM}
    crowd.add_source(crowd.add_place((10, 10), 3), route, **people)
    done = journeys(crowd)
    assert (done["place"] == north).mean() == pytest.approx(0.7, abs=0.04)
    assert never not in done["place"]
    pairs = done["group"] != 0
    assert len(set(zip(done["group"][pairs], done["place"][pairs], strict=True))) == len(
        set(done["group"][pairs])
    )


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ((10, 30), stats.uniform(10, 20)),
        (D("exponential", mean=10), stats.expon(scale=10)),
        (D("normal", mean=10, deviation=8, most=20), stats.truncnorm(-1.25, 1.25, 10, 8)),
        (D("lognormal", mean=20, deviation=20), stats.lognorm(np.log(2) ** 0.5, scale=20 / 2**0.5)),
        (D("gamma", mean=12, deviation=6), stats.gamma(4, scale=3)),
        (D("gamma", mean=10, deviation=10 * 2**0.5), stats.gamma(0.5, scale=20)),
        (D("weibull", mean=17.725, deviation=9.265), stats.weibull_min(2, scale=20)),
        (D("triangular", least=5, likeliest=10, most=25), stats.triang(0.25, 5, 20)),
    ],
)
@pytest.mark.parametrize("use", ["wait", "start_delay"])
def test_times_follow_their_distribution(given, wanted, use):
    """People appear in their goal, so their journey is their wait."""
    crowd = crowd_in(box(0, 0, 90, 90), walking=pxm.Walking(step_seconds=0.3))
    place = crowd.add_place(box(0, 0, 90, 90))
    route = crowd.add_route(pxm.Leg(place, given if use == "wait" else 0))
    crowd.add_source(place, route, count=1000, start_delay=given if use != "wait" else 0, mix=CALM)
    assert stats.kstest(journeys(crowd)["journey_seconds"], wanted.cdf).pvalue > 0.005


@pytest.mark.parametrize(
    ("stage", "words"),
    [
        ({1: -1, 2: 2}, "negative"),
        ({1: 0, 2: 0}, "all zero"),
        ({1: np.nan, 2: 1}, "share"),
        (pxm.Leg(1, D("normal", mean=5)), "deviation"),
        (pxm.Leg(1, D("exponential", mean=5, deviation=1)), "takes no deviation"),
        (pxm.Leg(1, D("uniform", mean=5, most=9)), "takes no mean"),
        (pxm.Leg(1, D("triangular", least=1, likeliest=9, most=5)), "likeliest"),
        (pxm.Leg(1, D("poisson", mean=5)), "poisson"),
        (pxm.Repeat([1, 2], 0), "times"),
        (pxm.Repeat([pxm.Repeat([1], 2)], 2), "within another"),
        (pxm.Repeat([1, 2]), "never reached"),
    ],
)
def test_a_bad_stage_is_refused(stage, words):
    crowd = crowd_in(box(0, 0, 9, 9))
    crowd.add_place((1, 1))
    with pytest.raises(pxm.ArgumentError, match=words):
        crowd.add_route(stage, crowd.add_place((8, 8)))


def test_every_place_with_a_share_must_be_in_reach():
    crowd = crowd_in(box(0, 0, 9, 9), box(20, 0, 22, 2))
    near, island = crowd.add_place((1, 1)), crowd.add_place((21, 1))
    crowd.add([5, 5], crowd.add_route([near, island]))
    with pytest.raises(pxm.BlockedError, match=r"\(21, 1\)"):
        crowd.add([6, 6], crowd.add_route({near: 9, island: 1}))


def test_stages_repeat():
    crowd = crowd_in(box(0, 0, 12, 4))
    a, b, c, d = (crowd.add_place((x, 2), 0.2) for x in (1, 4, 8, 11))
    crowd.add([2, 1], crowd.add_route(a, pxm.Repeat([b, c], 3), pxm.Repeat([d, a], 2), b))
    visited = []
    while len(crowd):
        visited += [crowd.states()["place"][0]] * (visited[-1:] != [crowd.states()["place"][0]])
        crowd.step()
    assert visited == [a, b, c, b, c, b, c, d, a, d, a, b]


def test_a_route_may_repeat_for_ever():
    route = [{"repeat": np.inf, "route": ["POINT (1 2)", "POINT (11 2)"]}]
    settings = {
        "geometry": box(0, 0, 12, 4).wkt,
        "people": [{"position": [1, 2], "speed": 1, "route": route}],
        "measures": {"lines": {"middle": "LINESTRING (6 0, 6 4)"}},
    }
    with pytest.raises(pxm.FormatError, match="until_seconds"):
        pxm.Scene(settings)
    line = pxm.Scene(settings | {"until_seconds": 200}).run().summary()["lines"]["middle"]
    assert line["people"] == 1 and 10 <= line["rightward"] <= 11 and 10 <= line["leftward"] <= 11


@pytest.mark.parametrize("seed", range(3))
def test_six_people_take_six_waiting_spots(seed):
    crowd = pxm.Scene.load(SCENES / "six_waiting_spots.toml").crowd(seed=seed)
    crowd.run(45)
    assert len(set(crowd.states()["place"])) == 6 and set(crowd.states()["activity"]) == {"waiting"}


@pytest.mark.parametrize(("seats", "capacity"), [(3, 1), (1, 4)])
def test_a_place_holds_no_more_than_its_capacity(seats, capacity):
    crowd = crowd_in(box(0, 0, 16, 10))
    places = [crowd.add_place((10, 2 + 3 * s), 0.3 * capacity) for s in range(seats)]
    for place in places:
        crowd.set_place_capacity(place, capacity)
    route = crowd.add_route([pxm.Leg(place, 20) for place in places], crowd.add_place((15, 5)))
    crowd.add_source(
        crowd.add_place((1, 5)), route, flow=0.5, until_seconds=24, speed=1.3, mix=CALM
    )
    most = queued = 0
    while not crowd.totals.finished:
        crowd = pxm.Crowd.from_bytes(crowd.to_bytes())
        crowd.step(3)
        states = crowd.states()
        most = max(
            most, np.bincount(states["place"][states["activity"] == "waiting"], minlength=1).max()
        )
        queued = max(queued, (states["activity"] == "queueing").sum())
    turns = 12 / (seats * capacity)
    assert most == capacity and queued > 4
    assert 20 * turns < crowd.totals.seconds < 26 * turns + 20
    assert np.abs(crowd.journeys()["id"].astype(int) - np.arange(1, 13)).max() <= 3


HALL = {
    "geometry": box(0, 0, 20, 10).wkt,
    "places": {"West": "POINT (1 5)", "East": "POINT (19 5)", "Süd": "POINT (10 1)"},
    "mix": {"preset": "everyday"},
}
WANTED = {"West": 4, "East": 12, "Süd": 3}


@pytest.mark.parametrize(
    "text",
    [
        "origin,destination,count\nWest,East,12\nWest,Süd,3\nEast,West,4\n",
        "Trips on a Monday\n\nTo;From;People\neast;west;12,0\nSüd;West;3\nWest;East;4\nTotal;;19\n",
        ",West,East,Süd\nWest,,12,3\nEast,4,-,0\n",
        "from/to\tWest\tEast\tSüd\tTotal\nWest\t0\t12\t3\t15\nEast\t4\t0\t0\t4\nTotal\t4\t12\t3\t19\n",
        "origin,destination,count,from_seconds,until_seconds\nWest,East,12,0,30\nWest,Süd,3,,\nEast,West,4,50,50\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_trips_are_read_from_a_table(tmp_path, text, encoding):
    (tmp_path / "trips.csv").write_text(text, encoding)
    scene = pxm.Scene(HALL | {"sources": [{"trips": "trips.csv", "until_seconds": 60}]}, tmp_path)
    (tmp_path / "trips.csv").unlink()
    run = scene.run()
    assert run.summary()["left_by"] == WANTED
    assert 30 < run.journeys["entered_seconds"].max() < 60


def test_trips_may_be_written_in_the_scene_and_lead_by_a_service():
    source = {"trips": {"West": {"East": 12, "Süd": 3}, "East": {"West": 4}}, "route": "desk"}
    services = {"desk": {"desks": ["POINT (10 9.5)"], "seconds": 2}}
    summary = pxm.Scene(HALL | {"sources": [source], "services": services}).run().summary()
    assert summary["left_by"] == WANTED and summary["services"]["desk"]["served"] == 19


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("origin,destination,count\nWest,Eastt,1\n", "line 2.*Eastt.*East"),
        ("origin,destination,count\nWest,East,-1\n", "line 2.*from 0"),
        ("origin;destination;count\nWest;East;1,200\n", "thousands"),
        ("origin,destination,count\nWest,East,1,200\n", "4 cells"),
        ("origin,destination,count\nWest,East\n", "2 cells"),
        ("origin,destination,count\n", "nobody travels"),
        ("West,East,3\nEast,West,4\n", "no header"),
        (",West,Oost\nEast,1,2\n", "Oost"),
        ("", "no header"),
    ],
)
def test_a_bad_table_of_trips_is_refused(tmp_path, text, words):
    (tmp_path / "trips.csv").write_text(text)
    with pytest.raises(pxm.FormatError, match=f"sources.1: trips.*{words}"):
        pxm.Scene(HALL | {"sources": [{"trips": "trips.csv"}]}, tmp_path)


def test_a_shop_keeps_its_limit_while_people_use_the_till_in_it():
    shop = box(10.3, 0, 18, 8)
    crowd = crowd_in(box(0, 0, 10, 8), box(10, 3, 10.3, 4.6), shop)
    inside, till = crowd.add_place(shop), crowd.add_service([(17.5, 4)], 10)
    crowd.set_place_capacity(inside, 5)
    route = crowd.add_route(inside, till, street := crowd.add_place((1, 4), 1))
    crowd.add_source(street, route, flow=0.5, until_seconds=40, mix=CALM)
    most = 0
    while not crowd.run(crowd.totals.seconds + 1).finished:
        most = max(most, (crowd.positions[:, 0] > 10.5).sum())
    assert most == 5 and crowd.totals.seconds < 240


def test_companions_sit_still_on_seats_of_their_own():
    crowd = crowd_in(box(0, 0, 12, 8))
    points = np.array([(5 + 1.5 * x, 2 + 2 * y) for x in range(4) for y in range(3)])
    seats = [crowd.add_place(point, 0.4) for point in points]
    for seat in seats:
        crowd.set_place_capacity(seat, 1)
    route = crowd.add_route([pxm.Leg(seat, 100) for seat in seats], door := crowd.add_place((1, 4)))
    crowd.add_source(
        door, route, flow=0.5, until_seconds=24, group_size_weights=[0, 0, 1], mix=CALM
    )
    crowd.run(60)
    before = crowd.positions
    assert np.linalg.norm(before - points[crowd.states()["place"] - 1], axis=1).max() < 0.3
    crowd.step()
    assert np.array_equal(crowd.positions, before)


def test_shares_outside_their_brackets_are_refused():
    route = [{"place": "West", "share": 0.7}, {"place": "East", "share": 0.3}]
    with pytest.raises(pxm.FormatError, match="brackets"):
        pxm.Scene(HALL | {"sources": [{"place": "Süd", "count": 1, "route": route}]})


def test_small_counts_keep_their_sum_and_unread_columns_are_named(tmp_path):
    (tmp_path / "trips.csv").write_text(
        "from,to,trips,hour\n" + "West,East,0.4,8\n" * 20 + "East,East,9,8\n"
    )
    with pytest.warns(pxm.DataWarning, match="not read: hour"):
        scene = pxm.Scene(HALL | {"sources": [{"trips": "trips.csv"}]}, tmp_path)
    assert scene.run().totals.left == 8
