"""What triggers, reactions and transports do to walkers."""

import copy
import pickle

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

import proxemica as pxm
from buildings import CALM, box, two_floors
from support import SCENES

HALL = box(0, 0, 30, 20)
ROOMS = box(0, 0, 20, 10) - box(9.9, 0, 10.1, 8)


def world(plan=HALL, *states, **options):
    crowd = plan if isinstance(plan, pxm.Crowd) else pxm.Crowd(plan, **options)
    return crowd, crowd.rules.add_type(*states or ("a", "b")), crowd.rules.add_field()


def metres_from(crowd, point):
    return np.hypot(*(crowd.positions - point).T)


def trail(crowd, seconds):
    return np.array([(crowd.step(), crowd.positions[0])[1] for _ in range(5 * seconds)])


def test_a_trigger_changes_a_walker_and_another_gives_back_its_own():
    crowd, person, field = world()
    crowd.add((5, 5), speed=1.1, distance=0.9, firmness=0.2)
    field.add_source((6, 5), 5, from_seconds=1, until_seconds=3)
    person.trigger(field, next_state="b", masked=True, speed_factor=2, distance=2.5, firmness=1)
    own = dict.fromkeys(("speed", "distance", "firmness"), "own")
    person.trigger(field, on_absence=True, state="b", next_state="a", **own)
    seen = []
    for _ in range(3):
        states = crowd.states()
        seen += [[states[key][0] for key in ("state", "masked", *own)]]
        crowd.step(10)
    assert seen == [
        ["a", False, 1.1, 0.9, 0.2],
        ["b", True, 2.2, 2.5, 1],
        ["a", True, 1.1, 0.9, 0.2],
    ]


def test_fright_brings_the_distance_and_firmness_of_the_scared():
    crowd, person, _ = world()
    crowd.add((5, 5))
    before = crowd.states()
    person.trigger(mood="scared")
    crowd.step()
    assert all(crowd.states()[key] > before[key] for key in ("distance", "firmness"))


@pytest.mark.parametrize("step_seconds", [0.05, 0.2, 0.25])
def test_probabilities_are_for_a_second_at_any_step(step_seconds):
    crowd, person, _ = world(box(0, 0, 100, 100), walking=pxm.Walking(step_seconds=step_seconds))
    crowd.add(np.mgrid[1:100:2, 1:100:2].reshape(2, -1).T)
    person.trigger(next_state="b", after_seconds=1, probability=0.3)
    crowd.step(round(1 / step_seconds) - 1)
    assert not crowd.rules.states.any()
    crowd.step(1 + round(2 / step_seconds))
    assert crowd.rules.states.mean() == pytest.approx(1 - 0.7**2, abs=0.04)


def test_nobody_perceives_themselves_and_thresholds_are_their_own():
    crowd, person, field = world()
    ids = crowd.add([(5, 5), (8, 5), (25, 5)])
    person.emit(field, 5)
    person.perceive(field, threshold=3, ids=ids[0])
    person.trigger(field, next_state="b")
    crowd.step()
    assert crowd.rules.state_names.tolist() == ["a", "b", "a"]


def test_a_reaction_needs_a_partner_in_reach_and_in_sight():
    crowd, person, _ = world(ROOMS, "giver", "taker", "gave", "took")
    ids = crowd.add([(9.4, 2), (10.6, 2), (2, 2), (5, 2), (15, 5), (16.5, 5)])
    person.assign(ids[1::2], "taker")
    person.react(
        person,
        state="giver",
        partner_state="taker",
        next_state="gave",
        partner_next_state="took",
        partner_masked=True,
        speed=0.5,
        reach=2,
    )
    crowd.step()
    states = crowd.states()
    assert states["state"].tolist() == ["giver", "taker"] * 2 + ["gave", "took"]
    assert np.flatnonzero(states["masked"]).tolist() == [5]
    assert np.flatnonzero(states["speed"] == 0.5).tolist() == [4]


def test_a_partner_reacts_with_one_of_several_who_ask():
    crowd, person, _ = world(HALL, "asks", "free", "taken")
    person.assign(crowd.add([(5, 5), (4, 5), (6, 5), (5, 6)])[0], "free")
    person.react(
        person, state="asks", partner_state="free", next_state="taken", partner_next_state="taken"
    )
    crowd.step(3)
    assert crowd.rules.state_totals()["0.taken"].present == 2


def test_up_a_field_is_the_shortest_way_at_ones_own_speed():
    crowd, person, field = world(ROOMS)
    crowd.add((5, 2), speed=1.2)
    field.add_source((15, 2), 100)
    person.transport(field, high=99)
    path = trail(crowd, 20)
    steps = np.hypot(*np.diff(path, axis=0).T)
    assert metres_from(crowd, (15, 2)) == pytest.approx(1, abs=0.3)
    assert steps.sum() < 16 and steps.max() <= 1.2 * 0.2 + 1e-6 and steps[-15:].sum() == 0


def test_a_follower_takes_the_stairs():
    crowd, person, field = world(two_floors()[0])
    crowd.add((-8, 3))
    field.add_source((15, -3), 100, floor="low")
    person.transport(field)
    crowd.run(60)
    assert metres_from(crowd, (15, -3)) < 0.6


def test_a_band_keeps_a_follower_at_its_distance_from_a_moving_leader():
    crowd, person, field = world(box(0, 0, 80, 6))
    crowd.add((2, 3), speed=1.4)
    person.assign(crowd.add((5, 3), crowd.add_route(crowd.add_place((79, 3))), speed=0.9), "b")
    person.emit(field, 20, state="b")
    person.transport(field, "band", state="a", low=16, high=18)
    crowd.run(15)
    gaps, speeds = zip(
        *(
            (crowd.step(), pdist(crowd.positions)[0], crowd.velocities[0, 0])[1:]
            for _ in range(200)
        ),
        strict=True,
    )
    assert min(gaps) > 2 and max(gaps) < 4.3
    assert np.ptp(speeds) < 0.1, "it stops and starts"


@pytest.mark.parametrize("distance", [0.8, 1.5])
def test_those_who_gather_stand_still_and_apart(distance):
    crowd, person, field = world()
    crowd.add_source(crowd.add_place(HALL), count=50, mix=CALM, distance=distance)
    field.add_source((15, 10), 100)
    person.transport(field, "band", low=97, high=99)
    crowd.run(90)
    before = crowd.positions
    crowd.run(110)
    gaps = np.sort(np.linalg.norm(before[:, None] - before, axis=2))[:, 1]
    assert (
        metres_from(crowd, before).max() < 0.3 and metres_from(crowd, (15, 10)).max() < 6 * distance
    )
    assert np.median(gaps) == pytest.approx(distance, rel=0.3)


def test_down_a_field_is_away_from_it_as_far_as_low():
    crowd, person, field = world()
    crowd.add([(14, 10), (15, 11.5), (16, 9)])
    field.add_source((15, 10), 10)
    person.transport(field, "down", low=4)
    crowd.run(20)
    assert metres_from(crowd, (15, 10)) == pytest.approx([6.3] * 3, abs=0.5)


def test_who_flees_a_field_on_a_route_skirts_it_and_arrives():
    crowd, person, field = world()
    crowd.add((1, 10), crowd.add_route(crowd.add_place((29, 10))), speed=1.3)
    field.add_source((15, 10), 4)
    person.transport(field, "down")
    assert np.hypot(*(trail(crowd, 20) - (15, 10)).T).min() > 3
    assert crowd.run(40).left == 1


def test_a_field_across_a_corridor_is_passed_along_the_wall_without_bouncing():
    crowd, person, field = world(box(0, 0, 40, 10))
    crowd.add((1, 6), crowd.add_route(crowd.add_place([(40, 0), (40, 10)])), speed=1.3)
    field.add_source((20, 5), 7)
    person.transport(field, "down")
    x, y = trail(crowd, 30).T
    assert np.abs(y - 5)[np.abs(x - 20) < 3].min() > 4.6 and crowd.run().left == 1


def test_who_cannot_get_round_a_field_waits_at_its_edge():
    def corridor(**times):
        crowd, person, field = world(box(0, 0, 30, 2))
        crowd.add((1, 1), crowd.add_route(crowd.add_place((29, 1))), speed=1.3)
        field.add_source((15, 1), 6, **times)
        person.transport(field, "down")
        return crowd

    crowd = corridor()
    crowd.run(25)
    assert np.ptp(trail(crowd, 15), axis=0).max() < 0.1 and 7.5 < crowd.positions[0, 0] < 9
    with pytest.raises(pxm.BlockedError, match="a field that they flee"):
        crowd.run()
    assert 215 < corridor(until_seconds=200).run().seconds < 220


def test_a_wait_runs_on_for_those_whom_a_field_drives_from_its_place():
    crowd, person, field = world()
    place = crowd.add_place((15, 10), 2)
    crowd.add_source(place, crowd.add_route(pxm.Leg(place, wait_seconds=60)), count=8, mix=CALM)
    field.add_source((15, 10), 4, from_seconds=10)
    person.transport(field, "down")
    crowd.run(35)
    before = crowd.positions
    crowd.run(55)
    assert metres_from(crowd, (15, 10)).min() > 3.8 and metres_from(crowd, before).max() < 0.5
    assert crowd.run().seconds == pytest.approx(60, abs=1)


def test_those_who_can_flee_no_farther_stand_still():
    crowd, person, field = world(box(0, 0, 20, 10))
    crowd.add_source(crowd.add_place(box(2, 0, 12, 10)), count=30, mix=CALM)
    field.add_source((1, 5), 40)
    person.transport(field, "down")
    crowd.run(80)
    walked = sum((crowd.step(), 0.2 * np.hypot(*crowd.velocities.T))[1] for _ in range(100))
    assert walked.mean() < 0.5 and crowd.positions[:, 0].min() > 12


@pytest.mark.parametrize("seed", range(4))
def test_all_follow_a_warden_who_comes_up_narrow_stairs_and_goes_down_again(seed):
    crowd, person, field = world(two_floors(width=1, seed=seed)[0])
    sweep = crowd.add_place((-10, 0)), pxm.Leg(crowd.add_place((17, 0), floor=1), wait_seconds=999)
    person.assign(crowd.add((9, 0), crowd.add_route(*sweep), floor=1, speed=1), "b")
    crowd.add_source(
        crowd.add_place(box(-12, -5, 0, 5)), count=45, mix=CALM, state="a", type=person
    )
    person.emit(field, 100, state="b")
    person.transport(field, state="a", high=98.5)
    crowd.run(400)
    assert set(crowd.states()["floor"]) == {"low"}


def test_who_has_no_way_to_a_source_keeps_to_the_route():
    crowd, person, field = world(two_floors()[0])
    crowd.add((-3, 0), crowd.add_route(crowd.add_place((-11, 4))), step_free=True)
    field.add_source((15, 0), 100, floor="low")
    person.transport(field)
    assert crowd.run(20).left == 1


def test_a_random_walk_roams_within_the_walls():
    crowd, person, _ = world(ROOMS)
    crowd.add((5, 5))
    person.transport()
    path = trail(crowd, 120)
    assert np.ptp(path, axis=0).min() > 5 and ROOMS.contains(shapely.LineString(path))


@pytest.mark.parametrize("by", ["transport", "trigger"])
def test_a_route_goes_on_with_the_stage_that_was_reached(by):
    crowd, person, field = world()
    first, last, aside = (crowd.add_place(point) for point in ((5, 2), (28, 2), (15, 18)))
    crowd.add((2, 2), crowd.add_route(first, last), speed=1.3)
    field.add_source((15, 18), 100, from_seconds=8, until_seconds=30)
    if by == "transport":
        person.transport(field)
    else:
        stay = crowd.add_route(pxm.Leg(aside, wait_seconds=100))
        person.trigger(field, next_state="b", route=stay)
        person.trigger(field, on_absence=True, next_state="a", route="own")
    crowd.run(30)
    assert metres_from(crowd, (15, 18)) < 1
    assert trail(crowd, 12)[:, 0].min() > 14 and crowd.run().left == 1


def test_a_list_in_order_is_a_tour_also_for_those_who_come_later():
    crowd, person, field = world(record_steps=1)
    stops = [(25, 5), (5, 15), (25, 15)]
    sources = [field.add_source(stop, 100) for stop in stops]
    guests = crowd.add_source(crowd.add_place((2, 2)), timetable=[(3, 1)], speed=1.4)
    field.let_source_listen(guests, sources, in_order=True)
    person.trigger(field, low=99, attention="drop")
    person.transport(field)
    crowd.run(4)
    path = trail(crowd, 60)
    gaps = np.linalg.norm(path[:, None] - stops, axis=2)
    assert gaps.min(axis=0).max() < 1 and np.all(np.diff(gaps.argmin(axis=0)) > 0)


def test_the_steered_are_not_transported():
    crowd, person, field = world()
    crowd.steer(crowd.add((15, 10)), (0, 0))
    field.add_source((1, 1), 100)
    person.transport(field)
    crowd.step(20)
    assert metres_from(crowd, (15, 10)) == 0


def test_callbacks_see_positions_and_a_failing_one_leaves_the_step_undone():
    crowd, person, _ = world()
    crowd.add([(5, 5), (25, 5)], crowd.add_route(crowd.add_place((15, 19))))
    person.trigger(next_state="b", condition=lambda call: call.position[0] > 20)
    crowd.step(2)
    assert copy.deepcopy(crowd).run().left == 2
    assert crowd.rules.state_names.tolist() == ["a", "b"]
    before = crowd.to_bytes()
    crowd.rules.set_callback(0, lambda call: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        crowd.step()
    assert crowd.to_bytes() == before
    with pytest.raises(pxm.ProxemicaError, match="callback 0"):
        pickle.loads(pickle.dumps(crowd)).step()


def test_a_callback_can_bar_a_transport_from_some_ground():
    crowd, person, field = world()
    crowd.add((2, 10))
    field.add_source((28, 10), 100)
    person.transport(field, condition=lambda call: call.target_position[0] < 12)
    assert 10.5 < trail(crowd, 30)[:, 0].max() < 12.3


def test_rules_that_change_nothing_leave_the_walk_as_it_is():
    plain, ruled = (pxm.Scene.load(SCENES / "foyer.toml").crowd() for _ in range(2))
    _, person, field = world(ruled)
    person.emit(field, 3)
    person.trigger(field, next_state="b")
    plain.run(40), ruled.run(40)
    assert ruled.rules.states.any() and np.array_equal(plain.positions, ruled.positions)


@pytest.mark.parametrize("name", ["alarm", "museum", "city"])
def test_checkpoints_and_threads_change_nothing(name):
    steady, stopped = (pxm.Scene.load(SCENES / f"{name}.toml").crowd(seed=3) for _ in range(2))
    steady.step(280)
    for turn in range(40):
        stopped = pxm.Crowd.from_bytes(stopped.to_bytes(), threads=1 + turn % 3)
        stopped.step(7)
    assert stopped.to_bytes() == steady.to_bytes() and steady.rules.totals["triggers"] > 0
    assert pickle.loads(pickle.dumps(steady)).rules.state_totals() == steady.rules.state_totals()


def test_a_reaction_on_a_lattice_changes_moods_and_masks_too():
    agents = pxm.Agents(pxm.Lattice(5))
    ids = agents.add([1, 2])
    sca = pxm.Sca(agents)
    person = sca.add_type("a", "b")
    person.assign(ids[1], "b")
    person.react(person, state="a", partner_state="b", mood="scared", partner_masked=True)
    sca.step()
    table = agents.to_dataframe()
    assert (table.mood == "scared").tolist() == [True, False] and table.masked.tolist() == [0, 1]
    with pytest.raises(pxm.ArgumentError, match="crowd"):
        person.trigger(speed=1)
    with pytest.raises(pxm.ArgumentError, match="crowd"):
        sca.add_field(metric="sight")


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda c, p, f: c.rules.add_field(metric="hops"), "metric"),
        (lambda c, p, f: f.add_source((50, 5)), r"\(50, 5\)"),
        (lambda c, p, f: f.add_source((5, 5), floor=3), "floor"),
        (lambda c, p, f: f.add_source((5, 5), from_seconds=2, until_seconds=1), "until_seconds"),
        (lambda c, p, f: f.read((np.nan, 5)), "nan"),
        (lambda c, p, f: f.read((5, 5), source=77), "77"),
        (lambda c, p, f: f.let_source_listen(4, [1]), "source"),
        (lambda c, p, f: p.trigger(route=9), "route"),
        (lambda c, p, f: p.trigger(speed=40), "speed"),
        (lambda c, p, f: p.trigger(speed=1, speed_factor=2), "speed_factor"),
        (lambda c, p, f: p.trigger(distance="mine"), "own"),
        (lambda c, p, f: p.react(p, reach=0), "reach"),
        (lambda c, p, f: p.react(p, partner_firmness=2), "firmness"),
        (lambda c, p, f: p.assign([1, 77], "b"), "77"),
        (lambda c, p, f: p.emit(world()[2]), "of this engine"),
        (lambda c, p, f: c.add_name("door", 1, "nowhere"), "door"),
        (lambda c, p, f: c.add_name("type", 0, "person"), "person"),
        (lambda c, p, f: c.find("type", "persn"), "person"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(mistake, cause):
    crowd, person, field = world()
    crowd.add((5, 5))
    crowd.add_name("type", 0, "person")
    before = crowd.to_bytes()
    with pytest.raises(pxm.ProxemicaError, match=cause):
        mistake(crowd, person, field)
    assert crowd.to_bytes() == before
