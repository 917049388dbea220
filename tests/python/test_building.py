"""Floors, and the stairs, ramps, escalators and lifts between them."""

import pickle

import numpy as np
import pytest
import shapely
from scipy.spatial import KDTree

import proxemica as pxm
from buildings import CALM, box, seconds_on_flight, stair_flow, tower, two_floors
from support import SCENES


def alone_on_flight(up, flight=None, rise=4, **walker):
    """The speed in plan, and the totals."""
    crowd, route = two_floors(up=up, rise=rise, flight=flight, record_steps=1)
    crowd.add([-4, 0], route, **walker)
    totals = crowd.run()
    return 7 / seconds_on_flight(crowd.tracks())[0], totals


@pytest.mark.parametrize(
    ("level", "up", "wanted"),
    [(1.02, True, 0.49), (1.7, True, 0.67), (1.02, False, 0.6), (1.7, False, 1.01)],
)
def test_speeds_on_stairs_are_fruins_and_no_delay(level, up, wanted):
    speed, totals = alone_on_flight(up, speed=level)
    assert speed == pytest.approx(wanted, abs=0.03)
    assert abs(totals.delay_seconds) < 0.8


def test_the_old_are_slower_on_stairs():
    def mean_speed(age_group):
        crowd, route = two_floors(record_steps=1)
        mix = pxm.Mix(age_groups=np.eye(4)[age_group].tolist())
        crowd.add_source(crowd.add_place((-9, 0)), route, mix=mix, flow=0.05, until_seconds=600)
        crowd.run()
        return np.mean(7 / seconds_on_flight(crowd.tracks()))

    assert 0.55 < mean_speed(3) < 0.72 and 0.85 < mean_speed(0) < 1.05


TOO_MANY = pytest.mark.xfail(reason="going down in two interlocked lanes, up to 1.4 pass")


@pytest.mark.parametrize(
    ("width", "up"),
    [
        *((width, True) for width in (0.8, 0.9, 1, 1.2, 2, 3)),
        *((width, False) for width in (0.8, 1.2, 2, 3)),
        *(pytest.param(width, False, marks=TOO_MANY) for width in (0.9, 1)),
    ],
)
def test_a_full_stair_passes_what_has_been_measured(width, up):
    assert 0.9 < np.mean([stair_flow(width, up, seed) for seed in range(3)]) < 1.3


def test_firm_people_keep_their_distance_on_stairs():
    def spacing(**people):
        crowd, route = two_floors(record_steps=5)
        crowd.add_source(crowd.add_place(box(-10, -5, -1, 5)), route, count=40, **people)
        crowd.run()
        tracks = crowd.tracks()
        points = np.column_stack([tracks.positions, 100 * tracks.frames])
        return np.median(KDTree(points).query(points, 2)[0][tracks.is_on("flight"), 1])

    assert spacing(distance=1, firmness=0) < 0.9
    assert spacing(distance=1.5, firmness=1) > 1.35


def test_a_ramp_slows_only_those_who_go_up():
    up, down = (alone_on_flight(up, {"kind": "ramp"}, 0.7, speed=1.3)[0] for up in (True, False))
    assert (up, down) == pytest.approx((1.3 / 1.15, 1.3), abs=0.03)


@pytest.mark.parametrize(("walking_share", "own_speed"), [(0, 0), (1, 0.56)])
def test_an_escalator_carries_those_who_stand_and_those_who_walk(walking_share, own_speed):
    flight = {"kind": "escalator", "speed": 0.65, "walking_share": walking_share}
    carried = 0.65 * 7 / np.hypot(7, 4)
    assert alone_on_flight(True, flight, speed=1.3)[0] == pytest.approx(
        carried + own_speed, abs=0.04
    )


@pytest.mark.parametrize("flight", [{"kind": "escalator"}, {"one_way": True}])
def test_nobody_takes_a_one_way_flight_backwards(flight):
    crowd, _ = two_floors(flight=flight)
    with pytest.raises(pxm.BlockedError):
        crowd.add([10, 0], crowd.add_route(crowd.add_place((-5, 0))), floor=1)


def test_a_door_closes_a_flight():
    crowd, route = two_floors()
    door = crowd.add_door([(0, -1), (0, 1)])
    crowd.set_door(door, False)
    crowd.set_door(door, True, seconds=30)
    crowd.add_source(crowd.add_place(box(-10, -5, -6, 5)), route, count=15, mix=CALM)
    crowd.run(29)
    assert set(crowd.states()["floor"]) == {"high"}
    assert -1 < crowd.positions[:, 0].max() < 0
    assert crowd.run().left == 15


def check_motion(tracks):
    """Nobody jumps, in plan or in height, and no two bodies overlap."""
    table = tracks.to_dataframe()
    steps = table.groupby("id")[["x", "y", "z"]].diff().abs().max() * tracks.fps
    assert steps.max() < 2.6
    walking = table[table.floor != "lift"]
    points = np.column_stack([walking.x, walking.y, walking.z / 2, 100 * walking.frame])
    assert KDTree(points).query(points, 2)[0][:, 1].min() > 0.18


@pytest.mark.parametrize("seed", range(3))
def test_a_tower_of_stacked_flights_empties_against_people_going_up(seed):
    crowd = tower(4, seed=seed, record_steps=1)
    out, top = (crowd.add_route(crowd.add_place((-9, 0), 1, floor=f)) for f in ("0", "3"))
    for storey in "123":
        crowd.add_source(crowd.add_place(box(-8, -3, -3, 3), floor=storey), out, count=30, mix=CALM)
    crowd.add_source(crowd.add_place((-5, 0), 2), top, count=6, mix=CALM)
    totals = crowd.run()
    assert totals.left == 96 and totals.seconds < 200
    check_motion(crowd.tracks())


def lift_between(count, storeys=2, **lift):
    crowd = pxm.Crowd(box(0, 0, 10, 10), record_steps=1, keep_journeys=True)
    for storey in range(1, storeys):
        crowd.add_floor(str(storey), box(0, 0, 10, 10), 4 * storey)
    crowd.add_lift("lift", (9.5, 5), range(storeys), **lift)
    route = crowd.add_route(crowd.add_place((1, 5), floor=storeys - 1))
    crowd.add_source(crowd.add_place(box(0, 0, 6, 10)), route, count=count, mix=CALM)
    return crowd, route


def most_in_the_lift(tracks):
    return np.bincount(tracks.frames[tracks.is_on("lift")]).max()


@pytest.mark.parametrize("capacity", [1, 4, 13])
def test_a_lift_fills_up_to_its_capacity(capacity):
    crowd, _ = lift_between(30, capacity=capacity)
    assert crowd.run().left == 30
    assert most_in_the_lift(crowd.tracks()) == capacity
    check_motion(crowd.tracks())


def test_a_lift_takes_its_travel_time_for_each_floor():
    def seconds(storeys, travel_seconds):
        return lift_between(1, storeys, travel_seconds=travel_seconds)[0].run().journey_seconds

    assert seconds(2, 15) - seconds(2, 5) == pytest.approx(10, abs=0.3)
    assert seconds(4, 5) - seconds(2, 5) == pytest.approx(10, abs=0.3)


@pytest.mark.parametrize(("capacity", "fit"), [(4, 1), (8, 1), (13, 2)])
def test_a_wheelchair_takes_the_room_of_five(capacity, fit):
    crowd, route = lift_between(0, capacity=capacity)
    crowd.add([(7, 1.5 * y) for y in range(1, 7)], route, radius=0.4, step_free=True)
    assert crowd.run().seconds < 15 + 30 * 6 / fit
    assert most_in_the_lift(crowd.tracks()) == fit


@pytest.mark.parametrize("seed", range(3))
def test_a_lift_serves_people_between_all_its_floors(seed):
    crowd = pxm.Crowd(box(0, 0, 8, 6), seed=seed, record_steps=1)
    for storey in 1, 2, 3:
        crowd.add_floor(str(storey), box(0, 0, 8, 6), 4 * storey)
    crowd.add_lift("lift", (7.5, 3), range(4), capacity=5)
    doors = [crowd.add_place((1, 3), 1, floor=storey) for storey in range(4)]
    for start, goal in np.argwhere(~np.eye(4, dtype=bool)).tolist():
        crowd.add_source(doors[start], crowd.add_route(doors[goal]), count=4, mix=CALM)
    totals = crowd.run()
    assert totals.left == 48 and totals.seconds < 600
    check_motion(crowd.tracks())


def test_those_barred_from_stairs_take_the_lift_and_the_rest_do_not():
    crowd = tower(2, record_steps=2)
    crowd.add_lift("lift", (-9.5, 3), ["0", "1"], travel_seconds=30)
    route = crowd.add_route(crowd.add_place((-2, -2), floor="1"))
    ids = crowd.add([(-2, y) for y in (-2, -1, 1, 2)], route, step_free=[True, False, False, True])
    crowd.run()
    tracks = crowd.tracks()
    assert set(tracks.ids[tracks.is_on("lift")]) == {ids[0], ids[3]}
    assert set(tracks.ids[tracks.is_on("0 up")]) == {ids[1], ids[2]}


def test_a_step_free_walker_with_only_stairs_is_refused():
    crowd, route = two_floors()
    with pytest.raises(pxm.BlockedError, match="without steps"):
        crowd.add([-3, 0], route, step_free=True)
    with pytest.raises(pxm.BlockedError, match="without steps"):
        crowd.add_source(crowd.add_place((-3, 0)), route, count=5, step_free_share=0.1)
    assert crowd.totals.entered == 0


def test_a_crowd_spreads_over_two_stairs():
    crowd = pxm.Crowd(box(-12, -6, 0, 6), record_steps=2)
    crowd.add_floor("below", box(7, -6, 20, 6), -4)
    for name, y in {"near": -4, "far": 2}.items():
        crowd.add_stairs(name, (0, [(0, y), (0, y + 1.5)]), (1, [(7, y), (7, y + 1.5)]))
    route = crowd.add_route(crowd.add_place((19, -4), 1, floor="below"))
    crowd.add_source(crowd.add_place(box(-12, -6, -2, 0)), route, count=150, mix=CALM)
    crowd.run()
    tracks = crowd.tracks()
    assert 35 < len(set(tracks.ids[tracks.is_on("far")])) < 75


def test_walkers_are_moved_between_floors():
    crowd, route = two_floors()
    ids = crowd.add([(-3, 0), (-5, 0)], route)
    crowd.place(ids, [(3.5, 0), (10, 0)], floor=["flight", "low"])
    assert list(crowd.states()["floor"]) == ["flight", "low"]
    assert crowd.states()["z"] == pytest.approx([-2, -4])
    with pytest.raises(pxm.BlockedError):
        crowd.place(ids[0], (3.5, 0), floor="high")
    assert crowd.run().left == 2


@pytest.mark.parametrize("threads", [1, 2])
def test_a_checkpoint_at_any_moment_continues_exactly(threads):
    scene = pxm.Scene.load(SCENES / "underpass.toml")
    whole, broken = scene.crowd(), scene.crowd()
    for _ in range(16):
        whole.step(47)
        broken.step(47)
        assert broken.state_hash == whole.state_hash
        broken = pxm.Crowd.from_bytes(broken.to_bytes(), threads=threads)
    assert repr(broken.run()) == repr(whole.run())
    assert [floor.name for floor in pickle.loads(pickle.dumps(broken)).floors] == [
        "street",
        "platform",
        "stairs",
        "escalator",
        "lift",
    ]


LINE, FOOT = [(0, 2), (0, 4)], [(7, 2), (7, 4)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda c: c.add_floor("low", box(0, 0, 1, 1), 9), "low"),
        (lambda c: c.add_floor("", box(0, 0, 1, 1), 9), "name"),
        (lambda c: c.add_floor("a\nb", box(0, 0, 1, 1), 9), "name"),
        (lambda c: c.add_floor("roof", box(0, 0, 1, 1), np.nan), "elevation"),
        (lambda c: c.add_stairs("s", ("cellar", LINE), ("low", FOOT)), "no floor 'cellar'"),
        (lambda c: c.add_stairs("s", (9, LINE), ("low", FOOT)), "from_floor"),
        (lambda c: c.add_stairs("s", ("high", LINE), ("high", FOOT)), "elevation"),
        (lambda c: c.add_stairs("s", ("high", LINE), ("low", LINE)), "long|lines"),
        (
            lambda c: c.add_stairs("s", ("high", [(2, 2), (2, 4)]), ("low", FOOT)),
            "no floor|off|not",
        ),
        (lambda c: c.add_stairs("s", ("high", LINE), ("low", FOOT), speed=9), "speed"),
        (lambda c: c.add_stairs("s", ("high", LINE), ("low", FOOT), kind="lift"), "kind"),
        (lambda c: c.add_lift("l", (-3, 0), ["high", "low"]), "low"),
        (lambda c: c.add_lift("l", (-3, 0), ["high"]), "count|two|2"),
        (lambda c: c.add_lift("l", (-3, 0), ["high", "high"]), "elevation"),
        (lambda c: c.add_lift("l", (-3, 0), ["high", "low"], capacity=0), "capacity"),
        (lambda c: c.add_zone(box(-3, 0, -1, 1)), "speed_factor"),
        (lambda c: c.add_zone(box(-3, 0, -1, 1), cost=0), "cost"),
        (lambda c: c.add_zone(box(-3, 0, -1, 1), cost=2, floor="low"), "outside"),
        (lambda c: c.add_place((-3, 0), floor="low"), "outside"),
    ],
)
def test_a_bad_building_is_refused_and_nothing_changes(change, words):
    crowd = pxm.Crowd(box(-12, -5, 0, 5), floor_name="high")
    crowd.add_floor("low", box(7, -5, 19, 5), -4)
    before = crowd.to_bytes()
    with pytest.raises((pxm.ArgumentError, pxm.BlockedError), match=words):
        change(crowd)
    assert crowd.to_bytes() == before


def test_stairs_after_a_place_are_refused():
    crowd, _ = two_floors()
    with pytest.raises(pxm.ArgumentError, match="before"):
        crowd.add_stairs("late", ("high", LINE), ("low", FOOT))


def test_a_flight_is_cut_out_of_both_floors():
    floors = pxm.Scene.load(SCENES / "underpass.toml").crowd().floors
    assert [floor.plan.contains([(23, 6)])[0] for floor in floors[:3]] == [False, False, True]
    assert shapely.from_wkt(floors[2].plan.wkt).area == pytest.approx(14)
    assert floors[2].elevations == (-4, 0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"geometry": "POLYGON ((0 0, 1 0, 0 1, 0 0))"}, "either geometry or"),
        ({"stairs.stairs.to.floor": "platfrom"}, "stairs.stairs.*platfrom.*platform"),
        ({"stairs.stairs.walking_share": 1}, "stairs.stairs.*walking_share"),
        ({"escalators.escalator.speed": -1}, "escalators.escalator.*speed"),
        ({"lifts.lift.floors": ["street"]}, "lifts.lift.*two"),
        ({"lifts.lift.geometry": "POINT (50 8)"}, "lifts.lift.*outside 'street'"),
        ({"zones.lawn.direction": [1]}, "zones.lawn.*direction"),
        ({"places.entrance": "POINT (1 1)"}, "entrance.*floor is missing"),
        ({"floors.platform.elevation": 0}, "elevation"),
    ],
)
def test_a_scene_names_what_is_wrong_with_its_building(changes, words):
    with pytest.raises(pxm.ProxemicaError, match=words):
        pxm.Scene.load(SCENES / "underpass.toml").with_settings(changes)


@pytest.mark.parametrize("seed", range(4))
def test_wheelchairs_that_go_both_ways_let_each_other_out_and_wait_still(seed):
    crowd = pxm.Crowd(box(0, 0, 12, 10), seed=seed, record_steps=1)
    crowd.add_floor("1", box(0, 0, 12, 10), 4)
    crowd.add_lift("lift", (11, 5), [0, 1])
    places = [crowd.add_place(box(1, 1, 4, 9), floor=floor) for floor in (0, 1)]
    for start, goal in places, places[::-1]:
        crowd.add_source(start, crowd.add_route(goal), count=6, radius=0.4)
    assert crowd.run(400).left == 12
    for _, path in crowd.tracks().to_dataframe().groupby("id"):
        steps = np.diff(path[["x", "y"]], axis=0)
        assert ((steps[1:] * steps[:-1]).sum(axis=1) < -1e-4).sum() < 20


def test_an_escalator_stops_before_a_shut_door():
    crowd, route = two_floors(1.2, up=True, flight={"kind": "escalator"})
    crowd.set_door(crowd.add_door([(7, -0.6), (7, 0.6)], floor=1), False, seconds=20)
    crowd.add_source(crowd.add_place(box(-10, -5, -1, 5)), route, count=60, mix=CALM)
    crowd.run(80)
    x = crowd.positions[crowd.states()["floor"] == "flight", 0]
    assert len(x) > 10 and (x > 5).sum() / 2.4 < 6


@pytest.mark.parametrize("seed", range(4))
def test_somebody_in_a_slot_does_not_wait_for_those_who_wait_for_them(seed):
    crowd = pxm.Crowd(box(-6, -4, 9, 4), seed=seed)
    crowd.add_floor("above", box(7, -4, 12, 4), 4)
    for name, y in {"up": -1, "other": 0.3}.items():
        ends = ((floor, [(x, y), (x, y + 1)]) for floor, x in ((0, 0), (1, 7)))
        crowd.add_stairs(name, *ends, kind="escalator")
    route = crowd.add_route(crowd.add_place((11, -3), floor="above"))
    crowd.add([(0.4, 0.15), (-0.55, 0.05)], route, distance=1.6, firmness=0.5)
    assert crowd.run().seconds < 40
