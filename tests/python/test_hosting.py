"""A crowd in a host's loop: short steps, steered walkers, changes, events and queries."""

import math
import warnings

import gymnasium
import numpy as np
import pytest
import shapely
from gymnasium.utils.env_checker import check_env

import proxemica as pxm
from distancing import door_crowd, motion
from proxemica._core import loading
from test_obstacles import hall
from verification import CALM, box, crowd_in, middle_flow


def door_flow(step_seconds, seeds, **people):
    flows = []
    for seed in range(seeds):
        walking = pxm.Walking(step_seconds=step_seconds)
        crowd = door_crowd(seed, 100, walking=walking, record_steps=0, **people)
        crowd.run()
        flows.append(middle_flow(crowd.journeys()["left_seconds"]))
    return np.mean(flows)


@pytest.mark.parametrize("people", [{}, {"width": 2.4}])
def test_short_steps_give_the_same_flow(people):
    flows = [door_flow(1 / 60, 8, **people), door_flow(1 / 240, 5, **people)]
    assert flows == pytest.approx([door_flow(0.2, 20, **people)] * 2, rel=0.05)


def test_short_steps_keep_to_inertia_and_bodies():
    crowd = door_crowd(walking=pxm.Walking(step_seconds=1 / 60))
    crowd.run(20)
    seen = motion(crowd.tracks())
    assert seen.acceleration < 3.001
    assert seen.least > 0.18


def passing_distances(distance, start, velocity, step_seconds=0.2):
    crowd = hall(step_seconds)
    robot = crowd.add(start, radius=0.3, distance=distance)
    crowd.steer(robot, (0, 0))
    crowd.run(20)
    crowd.steer(robot, velocity)
    least = {}
    while crowd.totals.seconds < 40:
        crowd.step(round(0.2 / step_seconds))
        near = crowd.neighbours(crowd.positions[0], 5)
        for who, metres in zip(near["id"][1:], near["distance"][1:], strict=True):
            least[who] = min(least.get(who, 5), metres)
    return np.array(list(least.values()))


@pytest.mark.parametrize("step_seconds", [0.2, 1 / 60])
@pytest.mark.parametrize(("start", "velocity"), [((15, 4), (0, 0)), ((26, 4), (-0.8, 0))])
def test_people_keep_the_distance_of_a_steered_walker(start, velocity, step_seconds):
    assert np.quantile(passing_distances(1.5, start, velocity, step_seconds), 0.1) > 1.4
    assert 0.39 < passing_distances(0.3, start, velocity, step_seconds).min() < 1


def test_people_foresee_a_steered_walker_that_will_cross_their_path():
    crowd = crowd_in(box(0, 0, 30, 30))
    robot = crowd.add((15, 5), radius=0.3, distance=1)
    crowd.add((5, 15), crowd.add_route(crowd.add_place((29, 15))), speed=1.3, distance=0.5)
    crowd.steer(robot, (0, 1.3))
    least = math.inf
    for _ in range(60):
        crowd.step()
        least = min(least, math.dist(*crowd.positions))
    assert least > 0.95


def test_those_who_stand_make_way_for_a_steered_walker():
    crowd = crowd_in(box(0, 0, 30, 8))
    robot = crowd.add((1, 4), radius=0.3, distance=1.2)
    crowd.add_source(crowd.add_place(box(8, 0, 24, 8)), count=70, mix=CALM)
    crowd.steer(robot, (0.7, 0))
    crowd.run(38)
    assert crowd.positions[0] == pytest.approx((1 + 0.7 * 38, 4), abs=0.1)


def test_a_steered_walker_does_not_shut_a_corridor_that_is_narrower_than_its_distance():
    crowd = crowd_in(box(0, 0, 30, 3))
    crowd.steer(crowd.add((15, 1.5), radius=0.3, distance=3), (0, 0))
    route = crowd.add_route(crowd.add_place([(30, 0), (30, 3)]))
    crowd.add_source(crowd.add_place((1, 1.5)), route, flow=0.5, until_seconds=40, mix=CALM)
    assert crowd.run().delay_seconds < 3


def test_speed_distance_and_radius_can_be_changed():
    crowd = crowd_in(box(0, 0, 40, 10) - box(20, 0, 21, 4.7) - box(20, 5.3, 21, 8))
    who = crowd.add((2, 5), crowd.add_route(crowd.add_place((38, 5))))
    drawn = crowd.states()
    crowd.set_speed(who, 0.5)
    crowd.set_distance(who, 2.5)
    crowd.run(4)
    assert np.hypot(*crowd.velocities[0]) == pytest.approx(0.5, abs=0.01)
    assert crowd.states()["distance"] == [2.5]
    crowd.set_speed(who, 0)
    crowd.set_distance(who, 0)
    assert [crowd.states()[name] for name in ("speed", "distance")] == [
        drawn["speed"],
        drawn["distance"],
    ]
    crowd.set_radius(who, 0.5)
    while crowd.positions[0, 0] < 20.5:
        crowd.step()
    assert crowd.positions[0, 1] > 8.5


def test_a_change_that_is_refused_changes_nobody():
    crowd = crowd_in(box(0, 0, 10, 10))
    ids = crowd.add([(5, 5), (5.5, 5), (0.3, 5)])
    before = crowd.to_bytes()
    with pytest.raises(pxm.ArgumentError, match="id 2: speed is 9"):
        crowd.set_speed(ids, [1, 9, 1])
    with pytest.raises(pxm.ArgumentError, match="id 3: distance is -1"):
        crowd.set_distance(ids, [1, 1, -1])
    with pytest.raises(pxm.BlockedError, match="id 2: somebody else stands too near"):
        crowd.set_radius(ids[:2], 0.3)
    with pytest.raises(pxm.BlockedError, match=r"id 3: .* m from a wall"):
        crowd.set_radius(ids[2], 0.4)
    assert crowd.to_bytes() == before


def story_of(crowd):
    told = []
    while not crowd.totals.finished:
        crowd.step()
        events = crowd.events()
        told += zip(
            *(events[n].tolist() for n in ("id", "kind", "place", "after", "seconds")), strict=True
        )
    return told


@pytest.mark.parametrize("step_seconds", [0.2, 1 / 60])
def test_events_tell_each_journey(step_seconds):
    crowd = crowd_in(
        box(0, 0, 20, 8), keep_events=True, walking=pxm.Walking(step_seconds=step_seconds)
    )
    start, bench, way_out = (crowd.add_place((x, 2), 1) for x in (2, 8, 18))
    desk = crowd.add_service([(13, 7)], 3)
    crowd.add_source(
        start, crowd.add_route(pxm.Leg(bench, 2), desk, way_out), count=2, flow=1, until_seconds=4
    )
    told, journeys = story_of(crowd), crowd.journeys()
    assert len(journeys["id"]) == 6
    for who, entered, left in zip(
        journeys["id"], journeys["entered_seconds"], journeys["left_seconds"], strict=True
    ):
        own = [event[1:] for event in told if event[0] == who]
        assert [event[:2] for event in own if event[0] != "changed_activity"] == [
            ("entered", start),
            ("arrived", bench),
            ("served", desk),
            ("arrived", way_out),
            ("left", way_out),
        ]
        activities = [event[2] for event in own if event[2]]
        assert activities[:3] == ["walking", "waiting", "walking"]
        assert activities[-2:] == ["being_served", "walking"]
        assert (own[0][3], own[-1][3]) == (entered, left)


def test_events_tell_of_states_whoever_changes_them():
    crowd = crowd_in(box(0, 0, 20, 8), keep_events=True)
    person = crowd.rules.add_type("calm", "tired")
    person.trigger(state="calm", next_state="tired", after_seconds=1)
    crowd.add((2, 2))
    changes = []
    for _ in range(10):
        crowd.step()
        events = crowd.events()
        changes += [
            (b, a)
            for k, b, a in zip(events["kind"], events["before"], events["after"], strict=True)
            if k == "changed_state"
        ]
    assert changes == [("calm", "tired")]
    with pytest.raises(pxm.ArgumentError, match="set keep_events"):
        hall().events()


def cluttered():
    floor = box(0, 0, 30, 8) - box(10, 3, 11, 4)
    crowd = hall(flow=6, floor=floor)
    crowd.add_source(crowd.add_place(floor.envelope), count=40, group_size_weights=(1, 1, 1))
    crowd.add_obstacle([(20, 1), (22, 2), (20, 3)])
    crowd.set_door(crowd.add_door([(25, 0), (25, 3)]), False)
    crowd.add_door([(15, 0), (15, 8)])
    crowd.run(15)
    return crowd, floor


def test_neighbours_are_those_within_the_distance():
    crowd, _ = cluttered()
    for point in np.random.default_rng(1).uniform(-2, 32, (30, 2)):
        metres = np.hypot(*(crowd.positions - point).T)
        order = np.argsort(metres)[: (metres <= 6).sum()]
        near = crowd.neighbours(point, 6)
        assert near["id"].tolist() == crowd.ids[order].tolist()
        assert near["distance"] == pytest.approx(metres[order])
        crowd.remove(crowd.ids[3])
    crowd.place(crowd.ids[0], (29.5, 0.5))
    assert crowd.neighbours((29.5, 0.5), 0)["id"].tolist() == [crowd.ids[0]]


def test_rays_end_where_shapely_says():
    crowd, floor = cluttered()
    things = {
        ("wall", 0): floor.boundary,
        ("obstacle", 1): shapely.LinearRing([(20, 1), (22, 2), (20, 3)]),
        ("door", 1): shapely.LineString([(25, 0), (25, 3)]),
    } | {
        ("walker", who): shapely.Point(at).buffer(0.13, 64)
        for who, at in zip(crowd.ids, crowd.positions, strict=True)
    }
    starts, ends = np.random.default_rng(2).uniform((0, 0), (30, 8), (2, 300, 2))
    ends[::3] *= 1.5
    hits, shapes = crowd.cast_rays(starts, ends), np.array(list(things.values()))
    for ray, (start, end) in enumerate(zip(shapely.points(starts), ends, strict=True)):
        line = shapely.LineString([start, end])
        metres = shapely.distance(start, shapely.intersection(line, shapes))
        metres[np.isnan(metres) | (metres == 0)] = np.inf
        first = list(things)[metres.argmin()] if metres.min() < np.inf else ("nothing", 0)
        assert (hits["kind"][ray], hits["number"][ray]) == first
        assert hits["distance"][ray] == pytest.approx(min(metres.min(), line.length), abs=1e-3)
    assert set(hits["kind"]) == {str(kind) for kind in pxm.HitKind}
    facing = (np.column_stack([hits["normal_x"], hits["normal_y"]]) * (ends - starts)).sum(axis=1)
    assert (facing[hits["kind"] != "nothing"] < 0).all()


def test_a_spot_costs_what_others_lose_when_somebody_is_added_there():
    crowd, _ = cluttered()
    spots = np.random.default_rng(3).uniform((0.5, 4.5), (29, 7.5), (60, 2))
    spots = [spot for spot in spots if len(crowd.neighbours(spot, 0.3)["id"]) == 0]
    before, costs, kept = crowd.to_bytes(), crowd.comfort_costs(spots), crowd.comfort()[0].sum()
    assert crowd.to_bytes() == before
    for spot, cost in zip(spots, costs, strict=True):
        stranger = crowd.add(spot)
        assert cost == pytest.approx(kept - crowd.comfort()[0][:-1].sum(), abs=1e-9)
        assert crowd.comfort_costs(spot, without=stranger[0]) == pytest.approx([cost], abs=1e-12)
        crowd.remove(stranger)
    assert costs.max() > 0.3


def test_queries_keep_to_their_floor():
    crowd = crowd_in(box(0, 0, 10, 10))
    crowd.add_floor("up", box(0, 0, 6, 10), 3)
    crowd.add([(5, 5), (5, 5)], floor=[0, 1])
    assert crowd.neighbours((5, 4), 500, floor="up")["id"].tolist() == [2]
    hits = crowd.cast_rays((1, 5), [(20, 5), (21, 9)], floor="up")
    assert (hits["number"].tolist(), hits["x"][1]) == ([2, 0], pytest.approx(6))
    assert crowd.comfort_costs((5.4, 5), without=2, floor="up") == [0]


def test_what_is_read_back_makes_the_same_crowd():
    first, second = (crowd_in(box(0, 0, 20, 10), seed=4) for _ in range(2))
    a, b, c = (
        first.add_place((2, 2), 1.5),
        first.add_place(box(8, 6, 10, 9)),
        first.add_place([(20, 0), (20, 9)]),
    )
    look = pxm.Leg(b, pxm.Duration("triangular", least=1, most=4, likeliest=2))
    route = first.add_route(pxm.Repeat([look, pxm.Leg(a, 1, 5)], 2), [a, b], {b: 1, c: 3})
    first.add_source(
        a, route, count=4, timetable=[(3, 2)], flow=0.5, until_seconds=9, speed=(1, 1.2), mix=CALM
    )
    first.add_source(
        b, route, count=3, from_seconds=2, start_delay=pxm.Duration("exponential", 3), firmness=1
    )
    first.add_door([(12, 0), (12, 4)])
    first.add_obstacle(box(5, 5, 6, 6))
    for place in first.places.values():
        second.add_place(place.points, place.radius, floor=place.floor)
    for stages in first.routes.values():
        second.add_route(*stages)
    for arguments in first.sources.values():
        second.add_source(**arguments)
    second.add_door(first.doors[1].points)
    second.add_obstacle(first.obstacles[1].points)
    assert first.to_bytes() == second.to_bytes()


def test_the_environment_passes_gymnasiums_checker():
    env = gymnasium.make("proxemica.gym:proxemica/Crossing-v0", render_mode="rgb_array")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env.unwrapped)


def test_the_environment_scores_the_comfort_that_the_robot_takes():
    def crossing(flow):
        env = gymnasium.make("proxemica.gym:proxemica/Crossing-v0", flow=flow)
        seen, info = env.reset(seed=2)
        start, total, arrived = np.hypot(*seen["goal"]), 0, False
        while not arrived:
            seen, reward, arrived, timed_out, info = env.step(
                seen["goal"] / np.abs(seen["goal"]).max()
            )
            assert not timed_out
            assert seen in env.observation_space
            total += reward
        assert total == pytest.approx(
            start - np.hypot(*seen["goal"]) - 10 * info["comfort_taken"], abs=1e-4
        )
        return info["comfort_taken"]

    assert crossing(0) == 0
    assert crossing(4) > 1


@pytest.mark.parametrize(
    ("system", "in_wheel", "installed"),
    [
        ("win32", "libproxemica.dll", "libproxemica-1.dll"),
        ("darwin", "libproxemica.dylib", "libproxemica.1.dylib"),
        ("freebsd14", "libproxemica.so", "libproxemica.so.1"),
    ],
)
def test_where_the_library_is_looked_for(system, in_wheel, installed, tmp_path, monkeypatch):
    conda = tmp_path / ("Library/bin" if system == "win32" else "lib")
    conda.mkdir(parents=True)
    (conda / installed).touch()
    (conda / "gsl-27.dll").touch()
    monkeypatch.setattr("sys.prefix", str(tmp_path))
    monkeypatch.syspath_prepend(tmp_path)
    assert list(loading.candidates(system))[:2] == [installed, str(conda / installed)]
    assert loading.folders_with_gsl(system) == [conda]
    (bundled := tmp_path / ".proxemica.mesonpy.libs").mkdir()
    (bundled / in_wheel).touch()
    assert list(loading.candidates(system)) == [str(bundled / in_wheel)]
