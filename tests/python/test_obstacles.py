"""Obstacles and doors that come, move and go while people walk."""

import numpy as np
import pytest
import shapely

import proxemica as pxm
from verification import CALM, box, crowd_in

STEPS = [0.2, 1 / 60]
# Enough corners that short steps spread the work on the ways over many of them.
COLUMNS = shapely.union_all(
    [box(x, y, x + 0.3, y + 0.3) for x in range(3, 28, 3) for y in (1, 4, 7)]
)


def hall(step_seconds=0.2, flow=2, floor=None, **options):
    walking = pxm.Walking(step_seconds=step_seconds)
    crowd = crowd_in(floor or box(0, 0, 30, 8), walking=walking, **options)
    route = crowd.add_route(crowd.add_place([(30, 0), (30, 8)]))
    crowd.add_source(crowd.add_place([(1, 0), (1, 8)], 0.4), route, flow=flow, mix=CALM)
    return crowd


def metres_to(shape, crowd):
    return shapely.distance(shape, shapely.points(crowd.positions))


@pytest.mark.parametrize("step_seconds", STEPS)
def test_those_under_an_obstacle_walk_out_and_nobody_comes_in(step_seconds):
    crowd, crate = hall(step_seconds, 3), box(12, 2, 17, 6)
    crowd.run(20)
    crowd.add_obstacle(crate)
    assert (metres_to(crate, crowd) == 0).sum() > 2
    while crowd.totals.seconds < 40:
        crowd.step(round(0.2 / step_seconds))
        assert np.hypot(*crowd.velocities.T).max() < 2.5
        assert crowd.totals.seconds < 25 or metres_to(crate, crowd).min() > 0.11
    assert crowd.totals.left > 35


def test_somebody_who_waits_leaves_it_on_the_side_with_room_and_then_stands():
    crowd = crowd_in(box(0, 0, 10, 10))
    crowd.add((0.6, 5))
    crowd.add_obstacle(box(-1, 0.1, 3, 9.9))
    crowd.run(10)
    assert crowd.positions[0] == pytest.approx((3.2, 5), abs=0.3)
    assert not crowd.velocities.any()


def test_with_no_room_anywhere_people_stay_until_it_goes():
    crowd = crowd_in(box(0, 0, 10, 4))
    crowd.add((2, 2), crowd.add_route(crowd.add_place((9, 2))))
    lid = crowd.add_obstacle(box(-1, -1, 11, 5))
    crowd.step(20)
    assert crowd.positions.tolist() == [[2, 2]]
    crowd.remove_obstacle(lid)
    assert crowd.run().left == 1


@pytest.mark.parametrize("step_seconds", STEPS)
def test_a_barred_way_sends_people_round_by_another(step_seconds):
    floor = box(0, 0, 30, 12) - box(8, 2, 22, 10) - COLUMNS.intersection(box(0, 3, 30, 9))
    crowd = crowd_in(floor, walking=pxm.Walking(step_seconds=step_seconds))
    crowd.add((2, 1), crowd.add_route(crowd.add_place((28, 1))), speed=1.3)
    crowd.run(1)
    crowd.add_obstacle([(18, -1), (18, 3)])
    crowd.run(15)
    assert crowd.positions[0, 1] > 10
    assert crowd.run().left == 1


def test_people_wait_before_an_obstacle_that_bars_all_ways():
    crowd = hall()
    wall = crowd.add_obstacle(box(15, -1, 16, 9))
    assert crowd.run(30).left == 0
    assert set(crowd.states()["activity"][:-1]) == {"shut_in"}
    assert 14 < crowd.positions[:, 0].max() < 15
    crowd.remove_obstacle(wall)
    assert crowd.run(50).left > 20


@pytest.mark.parametrize("step_seconds", STEPS)
def test_people_go_round_an_obstacle_that_never_rests(step_seconds):
    crowd = hall(step_seconds)
    screen = crowd.add_obstacle(box(14, 2, 15, 6))
    for step in range(round(60 / step_seconds)):
        crowd.move_obstacle(screen, np.array([(14, 2), (15, 2), (15, 6), (14, 6)]) + step % 2 / 40)
        crowd.step()
    assert crowd.totals.left > 65
    assert crowd.journeys()["delay_seconds"].max() < 5


@pytest.mark.parametrize("step_seconds", STEPS)
def test_doors_come_move_and_go(step_seconds):
    crowd = hall(step_seconds, floor=box(0, 0, 30, 8) - COLUMNS)
    crowd.run(3)
    door = crowd.add_door([(10, 0), (10, 8)])
    crowd.set_door(door, False)
    crowd.run(20)
    assert 9 < crowd.positions[:, 0].max() < 10
    crowd.move_door(door, [(20, 0), (20, 8)])
    crowd.set_door(door, False, seconds=100)
    crowd.run(40)
    assert 19 < crowd.positions[:, 0].max() < 20
    crowd.remove_door(door)
    assert crowd.run(55).left > 10
    assert (crowd.doors, crowd.doors_open.tolist()) == ({}, [True])
    with pytest.raises(pxm.StaleIdError, match="door 1 was removed"):
        crowd.set_door(door, True)


def edit(crowd, step):
    if step == 100:
        crowd.add_obstacle(box(4.2, 2, 5.5, 6))
        crowd.set_door(crowd.add_door([(8, 0), (8, 5)]), False)
    if step == 104:
        crowd.set_door(1, True, seconds=2)
        crowd.add_obstacle([(2, 3), (3, 6)])
    if 110 < step < 125:
        crowd.move_obstacle(1, box(4.2, 2 + step / 100, 5.5, 6))
    if step == 170:
        crowd.remove_obstacle(2)
        crowd.remove_door(1)


def test_a_checkpoint_at_any_moment_of_a_change_continues_exactly():
    def run(reloads, threads):
        crowd = hall(1 / 60, 10, box(0, 0, 30, 8) - COLUMNS, keep_events=True, threads=threads)
        for step in range(260):
            edit(crowd, step)
            if reloads(step):
                crowd = pxm.Crowd.from_bytes(crowd.to_bytes())
            crowd.step()
        return crowd.to_bytes()

    assert run(lambda step: False, 1) == run(lambda step: step > 95, 1)
    assert run(lambda step: False, 2) == run(lambda step: step % 7 == 0, 1)


def test_an_obstacle_at_the_foot_of_a_stair_stops_those_on_it():
    crowd = crowd_in(box(0, 0, 20, 6))
    crowd.add_floor("up", box(0, 0, 20, 6), 2)
    crowd.add_stairs("steps", (0, [(10, 2), (10, 4)]), ("up", [(6, 2), (6, 4)]))
    crowd.add((2, 3), crowd.add_route(crowd.add_place((18, 3))), floor="up")
    crowd.run(5)
    crate = crowd.add_obstacle(box(10.05, 1, 11, 5))
    assert crowd.run(30).left == 0
    assert crowd.positions[0, 0] < 10
    crowd.remove_obstacle(crate)
    assert crowd.run().left == 1


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ((1, 1), "at least two points"),
        ([(1, 1), (1, 1.001)], "points 0 and 1 are 0.001 m apart"),
        ([(0, 0), (2, 2), (2, 0), (0, 2)], "crosses itself"),
        ([(0, 0), (1, np.nan)], "point 1"),
        (shapely.Point(5, 5).buffer(2, 32), "count is 128"),
    ],
)
def test_a_bad_outline_changes_nothing(shape, words):
    crowd = hall()
    crate = crowd.add_obstacle(box(5, 1, 6, 2))
    before = crowd.to_bytes()
    for attempt in crowd.add_obstacle, lambda shape: crowd.move_obstacle(crate, shape):
        with pytest.raises(pxm.ProxemicaError, match=words):
            attempt(shape)
    assert crowd.to_bytes() == before


def test_what_is_refused():
    crowd = hall()
    crate = crowd.add_obstacle(box(5, 1, 7, 3))
    with pytest.raises(pxm.BlockedError, match="would be in obstacle 1"):
        crowd.add((6, 2))
    crowd.remove_obstacle(crate)
    with pytest.raises(pxm.StaleIdError, match="obstacle 1 was removed"):
        crowd.remove_obstacle(crate)
    with pytest.raises(pxm.ArgumentError, match="obstacle is 2, but 1 were added"):
        crowd.remove_obstacle(2)
    crowd.add_gates([[(20, 3), (20, 4)]], 1)
    with pytest.raises(pxm.ArgumentError, match="door 1 is a gate"):
        crowd.remove_door(1)


def fifteen_pass(step_seconds, stage, floor=None):
    """Through a stage, which is made by a function of the crowd, to the far end of a hall."""
    walking = pxm.Walking(step_seconds=step_seconds)
    crowd = crowd_in(floor or box(0, 0, 20, 8), walking=walking)
    route = crowd.add_route(*stage(crowd), crowd.add_place([(20, 0), (20, 8)]))
    crowd.add_source(crowd.add_place((2, 4), 1.5), route, count=15)
    return crowd


GATE_WALL = shapely.union_all([box(10, 0, 11, 2), box(10, 2.8, 11, 5.2), box(10, 6, 11, 8)])
GATES = [[(10.5, 2), (10.5, 2.8)], [(10.5, 5.2), (10.5, 6)]]
PARTLY_COVERED = {
    "the middle of a disc": (lambda c: [c.add_place((15, 4), 2)], box(12, 2.5, 15.5, 5.5), 2),
    "a desk": (lambda c: [c.add_service([(15, 2), (15, 6)], 3)], box(14, 1, 16, 3), 12),
    "a gate": (lambda c: [c.add_gates(GATES, 2)], box(9.3, 1.5, 9.9, 3.3), 7),
}


@pytest.mark.parametrize("step_seconds", STEPS)
@pytest.mark.parametrize("what", PARTLY_COVERED)
def test_people_use_what_an_obstacle_leaves_of_a_stage(what, step_seconds):
    stage, crate, seconds = PARTLY_COVERED[what]
    floor = box(0, 0, 20, 8) - GATE_WALL if what == "a gate" else None
    crowd = fifteen_pass(step_seconds, stage, floor)
    crowd.run(seconds)
    crowd.add_obstacle(crate)
    assert crowd.run(90).left == 15


@pytest.mark.parametrize("seconds", [0, 26])
def test_people_board_by_the_door_that_is_free(seconds):
    crowd, doors = crowd_in(box(0, 0, 20, 8)), [[(10, 8), (11.2, 8)], [(16, 8), (17.2, 8)]]
    bus = crowd.add_vehicle(crowd.add_place(box(8, 1, 19, 7)), doors, times=[30])
    crowd.add_source(crowd.add_place((2, 4), 1.5), crowd.add_route(bus), count=15)
    crowd.run(seconds)
    crowd.add_obstacle(box(9, 7.3, 12, 8.5))
    assert crowd.run(70).left == 15


def test_an_obstacle_whose_pose_trembles_is_walked_round():
    trap = np.array([(7, 1), (12, 1), (12, 7), (7, 7), (7, 6.7), (11, 6.7), (11, 1.3), (7, 1.3)])
    crowd = fifteen_pass(0.1, lambda crowd: [])
    number = crowd.add_obstacle(trap)
    for step in range(600):
        crowd.move_obstacle(number, trap + 0.005 * (step % 2))
        crowd.step()
    assert crowd.totals.left == 15


@pytest.mark.parametrize("step_seconds", STEPS)
@pytest.mark.parametrize("robots", [[(11, 4)], [(10, 1), (10, 3), (10, 5), (10, 7)]])
def test_parked_robots_on_a_queue_or_in_a_row_stop_nobody(robots, step_seconds):
    desk = lambda crowd: [crowd.add_service([(15, 4)], 3, queue=[(14, 4), (5, 4)])]  # noqa: E731
    crowd = fifteen_pass(step_seconds, desk if len(robots) == 1 else lambda crowd: [])
    crowd.steer(crowd.add(robots, radius=0.5, distance=2), (0, 0))
    assert crowd.run(150).left == 15
