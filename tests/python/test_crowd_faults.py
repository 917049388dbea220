"""The faults that crowd simulators are known for."""

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

import proxemica as pxm
from verification import CALM, box, corner_run, crowd_in, room_with_door, send, wall_clearance


@pytest.mark.parametrize("cell_size", [0.1, 0.4])
def test_a_pressing_crowd_keeps_out_of_walls_and_of_each_other(cell_size):
    thin = shapely.LineString([(5, -1), (6.3, 6.5)]).buffer(0.001)
    walking = pxm.Walking(cell_size=cell_size, step_seconds=0.3)
    crowd = crowd_in(box(0, 0, 12, 8).difference(thin), record_steps=1, walking=walking)
    send(crowd, box(0, 0, 5, 8), shapely.Point(7, 1), count=150, speed=(1, 4))
    assert crowd.run().left == 150
    tracks = crowd.tracks()
    assert wall_clearance(tracks) > 0.08
    frames, positions = tracks.frames, tracks.positions
    assert min(pdist(positions[frames == f]).min(initial=9) for f in np.unique(frames)) > 0.181


def test_a_steered_walker_cannot_be_driven_through_a_door():
    crowd = room_with_door()
    crowd.set_door(crowd.add_door([(8, 2), (8, 3)]), False)
    crowd.steer(crowd.add([6, 2.5]), [4, 0])
    crowd.step(100)
    assert crowd.positions[0] == pytest.approx([7.855, 2.5], abs=0.01)


@pytest.mark.parametrize(
    "way_out", [box(9, 0, 11, 5), [(8, 2), (8, 3)]], ids=["beyond", "on the door"]
)
def test_shut_doors_lose_nobody_and_all_leave_when_they_reopen(way_out):
    crowd = room_with_door()
    door = crowd.add_door([(8, 2), (8, 3)])
    send(crowd, box(0, 0, 7, 5), way_out, count=60)
    crowd.run(10)
    crowd.set_door(door, False)
    inside = set(crowd.ids[crowd.positions[:, 0] < 8])
    crowd.step(1000)
    assert inside == set(crowd.ids) and len(inside) > 20
    assert set(crowd.states()["activity"]) == {"shut_in"}
    crowd.set_door(door, True)
    assert crowd.run().left == 60


def test_two_rivals_for_a_door_never_lock():
    for seed in range(200):
        crowd = crowd_in(box(0, 0, 3, 3), box(3, 1.25, 4, 1.75), seed=seed)
        route = crowd.add_route(crowd.add_place(box(3.6, 1, 4, 2)))
        aside = 0.2 + seed % 10 / 10
        crowd.add([(2.5, 1.5 - aside), (2.5, 1.5 + aside)], route, speed=1.3 if seed % 2 else 0)
        assert crowd.run(15).left == 2, seed


@pytest.mark.parametrize(("width", "count"), [(0.5, 4), (1.5, 25)])
def test_two_streams_in_a_corridor_never_lock(width, count):
    for seed in range(200):
        crowd = crowd_in(box(0, 0, 14, width), seed=seed)
        send(
            crowd,
            box(1, 0, 6, width),
            box(13.5, 0, 14, width),
            count=count,
            group_size_weights=(3, 1),
        )
        send(crowd, box(8, 0, 13, width), box(0, 0, 0.5, width), count=count, distance=0)
        assert crowd.run(150).left == 2 * count, seed


def test_lanes_form_in_counterflow():
    def order(crowd):
        """How much more often than by chance the person ahead walks the same way."""
        states = crowd.states()
        dx, dy = (states[axis][None] - states[axis][:, None] for axis in "xy")
        ahead = np.where((dx > 0) & (np.abs(dy) < 0.3), dx, np.inf)
        middle = (np.abs(states["x"] - 100) < 30) & np.isfinite(ahead.min(axis=1))
        return 2 * (states["source"] == states["source"][ahead.argmin(axis=1)])[middle].mean() - 1

    crowd = crowd_in(box(0, 0, 200, 5))
    for end in (0, 199):
        send(crowd, box(0, 0, 200, 5), box(end, 0, end + 1, 5), count=500)
    before = order(crowd)
    crowd.run(40)
    assert abs(before) < 0.15 and order(crowd) > 0.5


def test_a_crowd_at_a_corner_uses_its_width():
    x, y = corner_run(100).positions.T
    from_corner = np.hypot(x - 10, y - 2)[(x > 10) & (np.abs(x - 10 + y - 2) < 0.2)]
    assert np.quantile(from_corner, 0.9) > 1.2


@pytest.mark.parametrize(
    "goal", [[(10, 2.5)], [(9.05, 0), (9.05, 5)], [(9, 1), (10, 1), (10, 4.005)]]
)
def test_a_goal_moved_by_a_tenth_of_a_millimetre_traps_nobody(goal):
    def seconds(shift):
        crowd = room_with_door()
        send(crowd, box(0, 0, 7, 5), np.add(goal, shift), count=30, mix=CALM)
        assert crowd.run(60).left == 30
        return crowd.totals.journey_seconds

    shifted = [seconds(shift) for shift in (1e-4, -1e-4, (1e-4, -1e-4))]
    assert shifted == pytest.approx([seconds(0)] * 3, rel=0.1)


def test_goals_outside_or_out_of_reach_are_refused_and_add_nobody():
    crowd = crowd_in(box(0, 0, 5, 5), box(5, 2, 6, 2.2), box(6, 0, 9, 5))
    for outside in ([20, 20], [5.3, 4], box(-3, 0, -0.2, 5)):
        with pytest.raises(pxm.BlockedError, match="outside the plan"):
            crowd.add_place(outside)
    near, far = crowd.add_place([1, 1]), crowd.add_place([8, 1])
    route = crowd.add_route(far)
    (waiting,) = crowd.add([3, 3])
    for attempt in (
        lambda: crowd.add([(7, 3), (2, 2)], route),
        lambda: crowd.add_source(near, route, count=5),
        lambda: crowd.add_route(near, far),
        lambda: crowd.redirect(waiting, route),
    ):
        with pytest.raises(pxm.BlockedError, match=r"\(8, 1\) cannot be reached"):
            attempt()
    assert crowd.totals.entered == 1 and crowd.states()["route"].tolist() == [0]


def test_a_run_that_cannot_finish_says_who_is_stuck_where():
    crowd = room_with_door()
    crowd.set_door(crowd.add_door([(8, 2), (8, 3)]), False)
    crowd.add([(9, 1), (2, 3)], crowd.add_route(crowd.add_place([10, 4])))
    with pytest.raises(
        pxm.BlockedError, match=r"1 is stuck: id 2 at \(7.\d, 2.\d\) behind closed doors"
    ):
        crowd.run()
    assert crowd.totals.seconds < 130
