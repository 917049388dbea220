"""Desks and gates: their lines, their turns and their figures."""

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

import mazes
import proxemica as pxm
from queues import CALM, SYSTEMS, box, counter, gate_line, interval, mean_wait, theory
from verification import crowd_in, wall_clearance


def doing(crowd, activity):
    return crowd.positions[crowd.states()["activity"] == activity]


@pytest.mark.parametrize("desks", [1, 3])
def test_a_desk_serves_one_at_a_time(desks):
    crowd, service = counter(desks, count=30)
    while not crowd.totals.finished:
        crowd.step(10)
        assert len(doing(crowd, "being_served")) <= desks
    assert crowd.totals.seconds == pytest.approx(600 / desks + 9, abs=4)
    totals = crowd.service(service)
    assert (totals.served, totals.is_overloaded) == (30, False)
    assert totals.use > 0.93


def test_the_first_to_come_is_served_first():
    crowd, _ = counter(flow=0.1, until_seconds=200, speed=1.3)
    crowd.run()
    assert crowd.journeys()["id"].tolist() == list(range(1, 21))


def test_a_party_is_served_as_one():
    crowd, service = counter(count=12, group_size_weights=[0, 0, 1])
    assert crowd.run().seconds == pytest.approx(4 * 20 + 10, abs=4)
    assert crowd.service(service).served == 12


def test_the_wait_is_delay_and_the_turn_is_not():
    crowd, service = counter(flow=0.2, until_seconds=10, speed=1.3)
    crowd.run()
    first, second = crowd.journeys()["delay_seconds"]
    assert first < 1.5
    assert second == pytest.approx(crowd.service(service).longest_wait_seconds, abs=2)
    assert 11 < second < 19


@pytest.mark.parametrize("name", SYSTEMS)
def test_waits_agree_with_queueing_theory(name):
    mean, margin = interval([mean_wait(*SYSTEMS[name], seed, 1000) for seed in range(8)])
    assert abs(mean - theory(*SYSTEMS[name])) < margin < 0.3 * mean


def test_the_mean_line_follows_littles_law():
    crowd, service = counter(flow=0.04, at_random=True, until_seconds=10_000)
    seconds, totals = crowd.run().seconds, crowd.service(service)
    assert totals.mean_line == pytest.approx(
        totals.served / seconds * totals.wait_seconds, rel=0.06
    )
    assert totals.use == pytest.approx(20 * totals.served / seconds, rel=0.02)
    assert not totals.is_overloaded


def test_a_line_that_grows_without_end_is_pointed_out():
    crowd, service = counter(flow=0.08, at_random=True, until_seconds=600)
    crowd.run()
    assert crowd.service(service).is_overloaded


@pytest.mark.parametrize("firmness", [0, 1])
@pytest.mark.parametrize("distance", [0.8, 1.2, 2])
def test_a_wary_line_is_longer_and_stands_still(distance, firmness):
    crowd, _ = counter(seconds=100, count=8, distance=distance, firmness=firmness)
    crowd.run(50)
    line = doing(crowd, "queueing")
    gaps = np.diff(np.sort(line[:, 1]))
    assert len(line) == 7 and np.ptp(line[:, 0]) < 0.5
    assert gaps.mean() == pytest.approx(distance, rel=0.1) and gaps.min() > 0.8 * distance
    crowd.run(90)
    assert np.array_equal(doing(crowd, "queueing"), line)


def test_people_stand_along_a_given_line():
    given = shapely.LineString([(15, 18), (15, 16), (20, 16), (20, 14.5), (12, 14.5)])
    crowd, _ = counter(seconds=40, queue=given, count=14, distance=1)
    for seconds in 38, 78, 118:
        crowd.run(seconds)
        line = doing(crowd, "queueing")
        assert shapely.distance(given, shapely.points(line)).max() < 0.4
        assert pdist(line).min() > 0.6


def test_a_line_between_barriers_is_entered_from_its_far_end():
    fence = shapely.MultiLineString([[(4.5, 9), (4.5, 3)], [(5.5, 9), (5.5, 3)]]).buffer(0.03, 1)
    crowd = crowd_in(box(0, 0, 12, 12).difference(fence), record_steps=1)
    service = crowd.add_service([(5, 10.5)], 10, queue=[(5, 8.5), (5, 2.5)])
    route = crowd.add_route(service, crowd.add_place((11, 11)))
    crowd.add_source(crowd.add_place((1, 4)), route, flow=0.25, until_seconds=60, mix=CALM)
    assert crowd.run().seconds == pytest.approx(160, abs=6)
    assert crowd.journeys()["id"].tolist() == list(range(1, 16))


def test_a_line_forms_clear_of_walls_in_a_small_room():
    crowd = crowd_in(box(0, 0, 7, 6))
    service = crowd.add_service([(0.5, 3)], 200)
    route = crowd.add_route(service, door := crowd.add_place((6.5, 0.5)))
    crowd.add_source(door, route, flow=0.3, until_seconds=40, distance=0.9, mix=CALM)
    crowd.run(100)
    line = doing(crowd, "queueing")
    assert len(line) == 11 and pdist(line).min() > 0.55
    assert box(0.35, 0.35, 6.65, 5.65).contains(shapely.multipoints(line))


def test_people_choose_the_service_with_the_shorter_wait():
    crowd = crowd_in(box(0, 0, 30, 20))
    slow, quick = crowd.add_service([(8, 19.5)], 30), crowd.add_service([(20, 19.5)], 10)
    route = crowd.add_route([slow, quick], crowd.add_place((29, 19)))
    crowd.add_source(crowd.add_place((8, 2)), route, flow=0.13, until_seconds=900, mix=CALM)
    crowd.run()
    first, second = crowd.service(slow), crowd.service(quick)
    assert 2.3 < second.served / first.served < 5
    assert max(first.longest_wait_seconds, second.longest_wait_seconds) < 60


def gate_flow(count, seconds, **options):
    crowd, _, east, _ = gate_line(count, seconds, **options)
    crowd.add_source(crowd.add_place(box(-15, 0, -6, 12)), east, count=30 * count, mix=CALM)
    crowd.run()
    passed = np.sort(crowd.tracks().crossings([(0, 0), (0, 12)]))[2 * count : -4 * count]
    return (len(passed) - 1) / np.ptp(passed)


@pytest.mark.parametrize("cabinets", [True, False])
@pytest.mark.parametrize(("count", "seconds"), [(1, 2), (4, 2), (6, 2), (4, 5)])
def test_gates_pass_as_many_as_their_number_and_their_time_say(count, seconds, cabinets):
    assert gate_flow(count, seconds, cabinets=cabinets) == pytest.approx(count / seconds, rel=0.08)


@pytest.mark.parametrize("seed", range(3))
def test_one_gate_serves_both_sides_in_turns(seed):
    crowd, service, east, west = gate_line(1, seed=seed)
    crowd.add_source(crowd.add_place(box(-15, 0, -6, 12)), east, count=30)
    crowd.add_source(crowd.add_place(box(6, 0, 15, 12)), west, count=30)
    assert crowd.run().seconds < 175
    tracks = crowd.tracks()
    sides = (np.argsort(tracks.crossings([(0, 0), (0, 12)])) < 30).astype(int)
    assert 3 <= np.abs(np.diff(sides)).sum() <= 12
    assert wall_clearance(tracks) > 0.08 and crowd.service(service).served == 60


def test_one_way_gates_lead_one_way():
    crowd, _, east, west = gate_line(2, direction=(1, 0))
    crowd.add([(-5, 6), (5, 6)], [east, west])
    with pytest.raises(pxm.BlockedError, match="id 2"):
        crowd.run()
    assert crowd.totals.left == 1


def test_nobody_passes_a_gate_that_is_not_on_their_route_until_it_is_opened():
    crowd, *_ = gate_line(2)
    crowd.add([-5, 6], crowd.add_route(crowd.add_place((10, 6))))
    with pytest.raises(pxm.BlockedError, match="gates pass only those"):
        crowd.run()
    crowd.set_door(1, True)
    assert crowd.run().left == 1


def test_a_wheelchair_takes_the_wide_gate():
    crowd = crowd_in(box(0, 0, 20, 2.2).difference(box(9.3, 0.6, 10.7, 1.1)), record_steps=1)
    gates = crowd.add_gates([[(10, 0), (10, 0.6)], [(10, 1.1), (10, 2.2)]], 3)
    route = crowd.add_route(gates, crowd.add_place([(20, 0), (20, 2.2)]))
    crowd.add([(1, 0.5), (3, 0.5), (5, 0.5)], route, radius=0.4)
    assert crowd.run().left == 3
    assert np.isfinite(crowd.tracks().crossings([(10, 1.1), (10, 2.2)])).all()


def test_a_desk_goes_on_when_the_host_takes_its_customer_away():
    crowd, service = counter(seconds=100, count=3)
    crowd.run(20)
    states = crowd.states()
    crowd.remove(states["id"][states["activity"] == "being_served"])
    crowd.redirect(states["id"][states["activity"] == "queueing"][0], 0)
    assert crowd.run().seconds == pytest.approx(125, abs=3)
    assert crowd.service(service).served == 2


@pytest.mark.parametrize("seed", range(8))
def test_queues_in_clutter_never_lock_and_survive_checkpoints(seed):
    plan = mazes.cluttered(seed)
    open_ground = max(shapely.get_parts(plan.buffer(-0.5)), key=lambda part: part.area)
    points = mazes.points_in(open_ground, 4, seed)
    crowd = pxm.Crowd(plan, seed=seed, comfort_steps=0)
    services = [crowd.add_service([point], (2, 8)) for point in points[:2]]
    route = crowd.add_route(services, services[0], crowd.add_place(points[2], 1))
    crowd.add_source(crowd.add_place(points[3], 0.4), route, count=25, group_size_weights=[3, 1])
    copy = crowd
    for _ in range(6):
        copy = pxm.Crowd.from_bytes(copy.to_bytes(), threads=2)
        crowd.step(53)
        copy.step(53)
        assert copy.state_hash == crowd.state_hash
    assert crowd.run(500).left == 25


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda c: c.add_service([(1, 1), (5, 5)], 5), r"desk at \(5, 5\) is in a wall"),
        (lambda c: c.add_service([(1, 1), (30, 5)], 5), r"desk at \(30, 5\).*outside"),
        (lambda c: c.add_service([(1, 1), (1.1, 1)], 5), "desks 1 and 2 are too near"),
        (lambda c: c.add_service([], 5), "at least one"),
        (lambda c: c.add_service([(1, 1)], -5), "seconds"),
        (lambda c: c.add_service([(1, 1)], (5, 2)), "seconds"),
        (lambda c: c.add_service([(1, 5)], 5, queue=[(2, 5), (8, 5)]), "through a wall between"),
        (lambda c: c.add_service([(1, 5)], 5, queue=[(2, 5), (5, 5)]), "corner.*in a wall"),
        (
            lambda c: c.add_service([(1, 5), (21, 1)], 5, queue=[(2, 5)]),
            "desk 2.*cannot be reached",
        ),
        (lambda c: c.add_service([(1, 1)] * 257, 5), "limit"),
        (lambda c: c.add_gates([[(1, 0), (1, 1)], [(5, 4), (5, 5)]], 2), "gate 2.*in a wall"),
        (lambda c: c.add_gates([[(1, 0), (1, 0.2)]], 2), "gate 1.*width"),
        (lambda c: c.add_gates([[(1, 0), (1, 1)]], 2, direction=(0, 1)), "runs along it"),
        (lambda c: c.add_gates([(1, 1)], 2), "gate 1 must be a line"),
        (lambda c: c.service(1), "no service"),
        (lambda c: c.add_route(pxm.Leg(2, 5)), "takes no wait"),
        (lambda c: c.add_source(2, count=1), "nobody can appear"),
        (lambda c: c.set_place_capacity(2, 3), "service"),
    ],
)
def test_a_bad_service_is_refused_and_nothing_changes(change, words):
    crowd = crowd_in(box(0, 0, 10, 10).difference(box(4, 4, 6, 6)), box(20, 0, 22, 2))
    crowd.add_place((9, 9))
    crowd.add_service([(9, 1)], 5)
    before = crowd.to_bytes()
    with pytest.raises(pxm.ProxemicaError, match=words):
        change(crowd)
    assert crowd.to_bytes() == before
    crowd.add([1, 9], crowd.add_route(crowd.add_service([(2, 2)], 1), 1))
    assert crowd.run().left == 1


@pytest.mark.parametrize("tail_first", [False, True])
def test_a_zigzag_between_ropes_is_walked_in_order(tail_first):
    ropes = [
        [(5.2, 11), (13, 11), (13, 8.6)],
        [(11.8, 9.8), (4, 9.8), (4, 7.4), (12.4, 7.4)],
        [(5.2, 8.6), (13, 8.6)],
    ]
    line = [(4.6, 10.4), (12.4, 10.4), (12.4, 9.2), (4.6, 9.2), (4.6, 8), (12.4, 8)]
    crowd = crowd_in(box(0, 0, 20, 14).difference(shapely.MultiLineString(ropes).buffer(0.02, 1)))
    service = crowd.add_service(
        [(3, 12.5), (4.5, 12.5)], 20, queue=line[:: -1 if tail_first else 1]
    )
    route = crowd.add_route(service, crowd.add_place((1, 12.5)))
    crowd.add_source(
        crowd.add_place((18, 2)), route, flow=0.2, until_seconds=200, speed=1.3, mix=CALM
    )
    crowd.run(200)
    standing = crowd.positions[np.hypot(*crowd.velocities.T) < 0.05]
    in_line = shapely.points(standing[standing[:, 1] < 12])
    assert len(in_line) > 10 and shapely.distance(shapely.LineString(line), in_line).max() < 0.4

    assert crowd.run().seconds < 40 * 10 + 50
    assert np.abs(crowd.journeys()["id"].astype(int) - np.arange(1, 41)).max() <= 1
    assert crowd.service(service).longest_line > 15


def test_a_body_that_fits_no_gate_is_refused():
    crowd, _, east, _ = gate_line(2, cabinets=False)
    with pytest.raises(pxm.BlockedError, match="radius"):
        crowd.add([-5, 6], east, radius=0.5)
