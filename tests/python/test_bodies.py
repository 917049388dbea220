"""People have bodies: they take up room, and nobody jumps. All scenes are synthetic."""

from pathlib import Path

import numpy as np
import pytest
import shapely

import proxemica as pxm
from distancing import door_crowd, motion, nearest, recorded
from support import example
from verification import CALM, box, crowd_in, journeys, send, wall_clearance


def assert_human(tracks):
    result = motion(tracks)
    assert result.acceleration < 3.0001 and result.least > 0.18


@pytest.mark.parametrize("seed", range(3))
def test_two_streams_file_past_each_other_in_a_narrow_passage(seed):
    run = pxm.Scene.load(Path(__file__).parent / "scenes" / "narrow_passage.toml").run(seed=seed)
    assert run.totals.left == 80 and run.totals.delay_seconds < 15
    assert_human(run.tracks)


@pytest.mark.parametrize("width", [0.4, 0.5, 0.7])
@pytest.mark.parametrize(
    "people",
    [{"mix": CALM}, {"distance": 0, "group_size_weights": (3, 1, 0.5)}, {"firmness": 1}],
    ids=["calm", "groups", "firm"],
)
def test_those_who_meet_where_it_is_too_narrow_take_turns(width, people):
    for seed in range(3):
        passage = box(6, 3 - width / 2, 11, 3 + width / 2)
        crowd = crowd_in(box(0, 0, 6, 6), passage, box(11, 0, 17, 6), seed=seed, record_steps=1)
        send(crowd, box(0, 0, 5, 6), box(16, 0, 17, 6), count=15, **people)
        send(crowd, box(12, 0, 17, 6), box(0, 0, 1, 6), count=15, **people)
        assert_human(recorded(crowd, 300))
        assert crowd.totals.left == 30


@pytest.mark.parametrize("step_seconds", [0.05, 0.3])
def test_runners_brake_for_each_other_and_for_round_columns(step_seconds):
    columns = [shapely.Point(x, y).buffer(0.5, 32) for x in (8, 12) for y in (1.5, 4)]
    floor = box(0, 0, 20, 6).difference(shapely.union_all(columns))
    crowd = crowd_in(floor, record_steps=1, walking=pxm.Walking(step_seconds=step_seconds))
    for start, goal in (0, 19), (19, 0):
        ends = box(start, 0, start + 1, 6), box(goal, 0, goal + 1, 6)
        send(crowd, *ends, count=0, flow=1, until_seconds=20, speed=(1, 4))
    tracks = recorded(crowd)
    assert_human(tracks)
    assert wall_clearance(tracks) > 0.14 and crowd.totals.seconds < 50


@pytest.mark.parametrize("radius", [0, 0.4])
@pytest.mark.parametrize("other", ["waits", "is delayed", "is slow"])
def test_somebody_exactly_in_line_is_passed_and_not_pushed(other, radius):
    crowd = crowd_in(box(0, 0, 12, 2.5))
    route = crowd.add_route(crowd.add_place([(12, 0), (12, 2.5)]))
    crowd.add([1, 1.25], route, speed=1.2, distance=1, radius=radius)
    delay = 100 * (other == "is delayed")
    crowd.add([6, 1.25], route * (other != "waits"), speed=0.1, distance=1, start_delay=delay)
    assert crowd.run(20).left == 1 and crowd.positions[0, 0] < 8.2


def test_those_who_wait_step_aside_for_a_robot():
    crowd = crowd_in(box(0, 0, 12, 4))
    crowd.steer(crowd.add([1, 2], radius=0.3), [1, 0])
    crowd.add([6, 2])
    crowd.run(10)
    assert crowd.positions[0, 0] > 9 and crowd.positions[1, 0] < 7


def test_nobody_is_let_in_where_a_runner_could_not_stop():
    crowd = crowd_in(box(0, 0, 40, 0.4), record_steps=1)
    route = crowd.add_route(crowd.add_place([(40, 0), (40, 0.4)]))
    crowd.add([1, 0.2], route, speed=4)
    crowd.run(4)
    ahead = crowd.add_place(crowd.positions[0] + (1.2, 0), 0.2)
    crowd.add_source(ahead, route, count=1)
    assert crowd.totals.held_back == 1
    assert_human(recorded(crowd))


def test_the_length_of_a_step_hardly_changes_the_flow():
    def seconds(step_seconds):
        walking = pxm.Walking(step_seconds=step_seconds)
        return np.mean([door_crowd(seed, 100, walking=walking).run().seconds for seed in range(3)])

    assert [seconds(0.05), seconds(0.3)] == pytest.approx([seconds(0.2)] * 2, rel=0.1)


def test_a_jam_is_densest_near_its_front_and_is_no_crystal():
    crowd = door_crowd(count=300, distance=1)
    crowd.run(40)
    apart, from_door = nearest(crowd.positions), np.hypot(*(crowd.positions - (20, 10)).T)
    inside = crowd.positions[:, 0] < 20
    front = inside & (from_door > 1) & (from_door < 3)
    back = inside & (from_door > np.quantile(from_door[inside], 0.75))
    assert apart[front].mean() < 0.85 * apart[back].mean()
    assert apart[inside].std() > 0.12 * apart[inside].mean()


def two_doors(**options):
    """The near one is 0.7 m wide, and the far one 1.1 m."""
    doors = box(10, 1, 10.2, 1.7), box(10, 8, 10.2, 9.1)
    crowd = crowd_in(box(0, 0, 10, 10), *doors, box(10.2, 0, 15, 10), record_steps=1, **options)
    return crowd, crowd.add_route(crowd.add_place([(15, 0), (15, 3)]))


def test_a_wide_body_takes_the_wide_door_and_keeps_its_room():
    crowd, route = two_doors()
    crowd.add([(5, 1.5), (5, 3), (3, 9)], route, radius=[0.4, 0, 0.3])
    crowd.add_source(crowd.add_place(box(0, 0, 10, 10)), route, count=40)
    while len(crowd):
        states = crowd.states()
        if states["id"][0] == 1:
            gaps = np.hypot(states["x"] - states["x"][0], states["y"] - states["y"][0])[1:]
            assert (gaps > 0.4 + 0.7 * states["radius"][1:] - 1e-4).all()
        crowd.step()
        assert crowd.totals.seconds < 120
    tracks = crowd.tracks()
    wheelchair, walker = (shapely.LineString(tracks.positions[tracks.ids == i]) for i in (1, 2))
    assert wheelchair.bounds[3] > 8 and walker.bounds[3] < 6
    assert wheelchair.distance(shapely.from_wkt(tracks.plan.wkt).boundary) > 0.4


def test_a_wide_body_waits_for_its_door_and_comes_back_from_a_checkpoint():
    crowd, route = two_doors()
    crowd.add([5, 1.5], route, radius=0.4)
    crowd.step(5)
    door = crowd.add_door([(10, 8), (10, 9.1)])
    crowd.set_door(door, False)
    crowd.set_door(door, True, seconds=20)
    crowd.run(15)
    assert crowd.states()["activity"].tolist() == ["shut_in"]
    again = pxm.Crowd.from_bytes(crowd.to_bytes())
    assert journeys(crowd)["left_seconds"] == journeys(again)["left_seconds"] > 25


def test_a_body_that_does_not_fit_is_refused():
    crowd, route = two_doors()
    (standing,) = crowd.add([5, 5], radius=0.6)
    for attempt, words in [
        (lambda: crowd.add([2, 2], route, radius=0.6), "with a body of that radius"),
        (lambda: crowd.redirect(standing, route), "with a body of that radius"),
        (lambda: crowd.add_source(crowd.add_place([2, 2]), route, radius=0.6), "that radius"),
        (lambda: crowd.add([0.3, 2], radius=0.4), "0.3 m from a wall, and the radius is 0.4"),
        (lambda: crowd.add([5.6, 5]), "too near"),
        (lambda: crowd.add([(2, 2), (2.7, 2)], radius=0.4), "walker 1: somebody else"),
    ]:
        with pytest.raises(pxm.BlockedError, match=words):
            attempt()
    with pytest.raises(pxm.ArgumentError, match="radius is 40"):
        crowd.add([2, 2], radius=40)
    assert len(crowd) == 1


def test_the_distancing_example():
    ordinary, ruled = example("distancing").splitlines()
    assert "wide door" in ordinary and "wide door" in ruled
    assert int(ruled.split()[5]) > 1.3 * int(ordinary.split()[5])
