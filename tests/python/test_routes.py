"""The ways that people take on one floor, and the delay that is reckoned from them."""

from pathlib import Path

import numpy as np
import pytest
import shapely
from scipy.signal import find_peaks

import mazes
import proxemica as pxm
from verification import CALM, box, crowd_in, journeys, send, wall_clearance

SCENES = Path(__file__).parent / "scenes"


def run_scene(name, seed=0, **walking):
    changes = {f"walking.{key}": value for key, value in walking.items()}
    crowd = (
        pxm.Scene.load(SCENES / f"{name}.toml").with_settings(changes).crowd(seed=seed, record=True)
    )
    crowd.run()
    return crowd


def passing(tracks, line):
    return int(np.isfinite(tracks.crossings(line)).sum())


@pytest.mark.parametrize("seed", range(3))
def test_enough_go_round_a_jam(seed):
    crowd = run_scene("way_round_a_jam", seed)
    assert crowd.totals.delay_seconds < 10
    assert 30 < passing(crowd.tracks(), [(12, 0), (12, 0.7)]) < 100


def test_nobody_dithers_between_two_ways():
    def turns(y):
        """How often somebody turns, and goes 1.5 m the other way."""
        return sum(len(find_peaks(side * y, prominence=1.5)[0]) for side in (1, -1))

    table = run_scene("way_round_a_jam").tracks().to_dataframe()
    counts = table[table.x < 11].groupby("id").y.apply(turns)
    assert counts.max() <= 1 and counts.mean() < 0.1


def test_a_share_keeps_to_the_shortest_way():
    line = [(12, 0), (12, 0.7)]
    some, everybody = (
        passing(run_scene("way_round_a_jam", shortest_way_share=share).tracks(), line)
        for share in (0.7, 1)
    )
    assert 90 < some < 130
    assert everybody > 135  # the rest were pushed to where the other way is the shorter


def test_nobody_squeezes_through_a_slot_beside_an_opening():
    assert passing(run_scene("slot").tracks(), [(10.1, 7), (10.1, 9)]) == 20


def test_a_slot_is_taken_if_it_is_the_only_way():
    crowd = crowd_in(box(0, 0, 5, 4), box(5, 1.85, 5.2, 2.15), box(5.2, 0, 9, 4))
    send(crowd, box(0, 0, 3, 4), box(8, 0, 9, 4), count=5)
    assert crowd.run().left == 5


def test_people_spread_over_a_row_of_doors_to_one_goal():
    doors = [box(15, y, 15.3, y + 1) for y in (1, 4, 7, 10)]
    crowd = crowd_in(box(0, 0, 15, 12), box(15.3, 0, 30, 12), *doors, record_steps=2)
    send(crowd, box(0, 0, 12, 6), box(29, 0, 30, 2), count=250)
    assert crowd.run().seconds < 80
    assert min(passing(crowd.tracks(), [(15.1, y), (15.1, y + 1)]) for y in (1, 4, 7)) > 30


@pytest.mark.parametrize("share", [0, 1])
def test_everybody_goes_round_somebody_who_blocks_a_door(share):
    doors = [box(5, y, 5.3, y + 0.8) for y in (1, 8)]
    walking = pxm.Walking(shortest_way_share=share)
    crowd = crowd_in(box(0, 0, 5, 10), box(5.3, 0, 10, 10), *doors, walking=walking)
    crowd.steer(crowd.add([5.15, 1.4], radius=0.35), [0, 0])
    send(crowd, box(0, 0, 3, 3), box(9, 0, 10, 3), count=10)
    assert crowd.run(90).left == 10


def test_a_wall_without_thickness_is_walked_round():
    crowd = run_scene("wall_without_thickness")
    assert crowd.totals.journey_seconds == pytest.approx(10, abs=0.7)
    assert passing(crowd.tracks(), [(5, 0), (5, 5)]) == 0


@pytest.mark.parametrize(
    ("wkt", "place"),
    [
        ("POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))", r"\(5, 5\)"),
        ("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 4 4, 4 2, 2 4, 2 2))", r"\(3, 3\)"),
    ],
)
def test_a_plan_that_crosses_itself_is_refused_with_the_place(wkt, place):
    with pytest.raises(pxm.ProxemicaError, match=place):
        pxm.Plan(wkt)


def test_people_wait_before_a_shut_door():
    tracks = run_scene("shut_door").tracks()
    waiting = tracks.positions[tracks.frames == 59 * tracks.fps]
    metres = np.linalg.norm(waiting - (16.15, 3), axis=1)
    assert len(waiting) == 25
    assert metres.min() < 1 and np.median(metres) < 4
    earlier = tracks.positions[tracks.frames == 49 * tracks.fps]
    assert np.linalg.norm(waiting - earlier, axis=1).mean() < 0.1


@pytest.mark.parametrize("degrees", [0, 17, 45])
def test_the_cell_size_changes_no_result(degrees):
    def turned(shape):
        return shapely.affinity.rotate(shape, degrees, origin=(0, 0))

    hashes = set()
    for cell_size in 0.02, 0.1, 0.5:
        rooms = box(0, 0, 5, 5), box(4, 2.2, 6, 2.8), box(5.3, 0, 9, 5)
        crowd = crowd_in(*map(turned, rooms), walking=pxm.Walking(cell_size=cell_size))
        send(crowd, turned(box(0, 0, 4, 5)), turned(box(8, 0, 9, 5)), count=12)
        crowd.run(5)
        hashes.add(crowd.state_hash)
        assert crowd.run().left == 12
    assert len(hashes) == 1


@pytest.mark.parametrize("degrees", range(0, 91, 9))
def test_a_lone_path_is_within_3_percent_of_the_shortest(degrees):
    def turned(shape):
        return shapely.affinity.rotate(shape, degrees, origin=(0, 0))

    things = [box(6, 0, 7, 12), box(13, 7, 14, 20), shapely.Point(20, 9).buffer(2)]
    plan = turned(box(0, 0, 28, 20).difference(shapely.union_all(things)))
    start, goal = shapely.get_coordinates(turned(shapely.MultiPoint([(1, 2), (26, 12)])))
    path, delay = mazes.walk_alone(plan, start, goal)
    assert 0.99 < mazes.length_of(path) / mazes.shortest(plan, start, goal) < 1.03
    assert abs(delay) < 1


def test_lone_walkers_find_their_way_through_clutter():
    excess = []
    for seed in range(60):
        plan = mazes.cluttered(seed)
        start, goal = mazes.points_in(plan.buffer(-0.3), 2, seed)
        if np.isfinite(best := mazes.shortest(plan, start, goal, 0.3)):
            path, _ = mazes.walk_alone(plan, start, goal)
            assert plan.contains(shapely.LineString(path)), seed
            assert mazes.length_of(path) < 1.03 * best + 0.6, seed
            excess.append(mazes.length_of(path) / mazes.shortest(plan, start, goal) - 1)
    assert len(excess) > 45
    assert np.median(excess) < 0.015


@pytest.mark.parametrize("seed", range(4))
def test_a_crowd_finds_its_way_through_clutter(seed):
    plan = mazes.cluttered(seed)
    open_ground = max(shapely.get_parts(plan.buffer(-0.3)), key=lambda part: part.area)
    crowd = pxm.Crowd(plan, seed=seed, record_steps=1)
    places = [crowd.add_place(point, 1.5) for point in mazes.points_in(open_ground, 3, seed)]
    for place, start in zip(places, mazes.points_in(open_ground, 3, seed + 100), strict=True):
        crowd.add_source(crowd.add_place(start, 0.3), crowd.add_route(place), mix=CALM, count=30)
    assert crowd.run().left == 90
    assert wall_clearance(crowd.tracks()) > 0.08


def test_a_detour_is_delay():
    assert run_scene("detour").totals.delay_seconds == pytest.approx(44, abs=1)


def test_a_farther_exit_is_delay_and_a_planned_wait_is_not():
    crowd = crowd_in(box(0, 0, 40, 2))
    crowd.set_door(crowd.add_door([(5, 0), (5, 2)]), False)
    near, far, stop = (crowd.add_place([(x, 0), (x, 2)]) for x in (2, 38, 10))
    crowd.add([14, 1], crowd.add_route(pxm.Leg(stop, 7), [near, far]), speed=1, start_delay=3)
    assert journeys(crowd)["delay_seconds"][0] == pytest.approx(28 - 8, abs=1.2)


def test_stopping_a_source_leaves_the_time_held_back_as_it_was():
    crowd = crowd_in(box(0, 0, 20, 1))
    source = send(crowd, box(0, 0, 1, 1), box(19, 0, 20, 1), count=500)
    before = crowd.run(10).held_back_seconds
    crowd.stop_source(source)
    assert 9 < before < 10
    assert crowd.totals.held_back_seconds == pytest.approx(before)
    assert crowd.run().held_back_seconds == pytest.approx(before)


def test_waiting_for_a_party_to_fill_is_not_being_held_back():
    crowd = crowd_in(box(0, 0, 30, 10))
    flow = {"flow": 0.1, "until_seconds": 200, "group_size_weights": [0, 0, 0, 1]}
    send(crowd, box(0, 0, 10, 10), box(29, 0, 30, 10), count=0, **flow)
    totals = crowd.run()
    assert totals.left == 20
    assert totals.held_back_seconds < 0.2


def walked(*zones, goal=(29, 5), start=(1, 5)):
    crowd = crowd_in(box(0, 0, 30, 10), record_steps=1)
    for area, effects in zones:
        crowd.add_zone(area, **effects)
    crowd.add(start, crowd.add_route(crowd.add_place(goal, 0)), speed=1)
    totals = crowd.run()
    return totals, shapely.LineString(crowd.tracks().positions)


@pytest.mark.parametrize("factor", [0.25, 2])
def test_a_zone_changes_the_speed_and_is_no_delay(factor):
    totals, _ = walked((box(10, 0, 20, 10), {"speed_factor": factor}))
    assert totals.journey_seconds == pytest.approx(18 + 10 / factor, abs=0.8)
    assert abs(totals.delay_seconds) < 0.8


@pytest.mark.parametrize("effect", [{"cost": 3}, {"speed_factor": 0.3}, {"direction": (-1, 0)}])
def test_people_go_round_a_lawn_mud_or_a_one_way_zone(effect):
    zone = box(10, 2, 20, 9)
    totals, path = walked((zone, effect))
    assert path.intersection(zone.buffer(-0.1)).is_empty
    assert totals.journey_seconds < 29.8


def test_a_lawn_is_crossed_if_the_way_round_costs_more():
    _, path = walked((box(14, 0.7, 15, 10), {"cost": 1.5}))
    assert path.length == pytest.approx(28, abs=0.3)


def test_people_seek_a_pavement():
    pavement = box(0, 8, 30, 10)
    _, path = walked((pavement, {"cost": 0.4}))
    assert path.intersection(pavement.buffer(0.1)).length > 22


@pytest.mark.parametrize("seed", range(3))
def test_nobody_is_caught_by_a_strip_of_cheap_ground_too_narrow_to_walk_on(seed):
    rng = np.random.default_rng(seed)
    wall = np.column_stack([np.arange(0, 41, 2), 6 + rng.uniform(0, 0.5, 21)])
    crowd = crowd_in(shapely.Polygon([(0, 0), *wall, (40, 0)]), seed=seed)
    crowd.add_zone(shapely.Polygon([(0, 0), *wall - (0, 0.08), (40, 0)]), cost=3)
    send(crowd, box(0, 0, 30, 7), box(39, 0, 40, 7), count=30)
    assert crowd.run().seconds < 60


def test_the_last_zone_wins_where_two_overlap():
    lawn, footpath = (box(10, 0, 20, 10), {"cost": 9}), (box(9, 7, 21, 8.5), {"cost": 1})
    assert walked(lawn, footpath)[1].intersection(footpath[0].buffer(0.1)).length > 10
    assert walked(footpath, lawn)[1].length == pytest.approx(28, abs=0.3)


def test_one_way_zones_part_two_streams():
    crowd = crowd_in(box(0, 0, 30, 5).difference(box(8, 2, 22, 3)), record_steps=2)
    crowd.add_zone(box(8, 0, 22, 2), direction=(1, 0))
    crowd.add_zone(box(8, 3, 22, 5), direction=(-1, 0))
    send(crowd, box(0, 0, 4, 5), box(29, 0, 30, 5), count=40)
    send(crowd, box(26, 0, 30, 5), box(0, 0, 1, 5), count=40)
    assert crowd.run().left == 80
    table = crowd.tracks().to_dataframe()
    goes_right = table.groupby("id").x.transform("first") < 15
    inside = table.x.between(9, 21)
    assert (table.y[inside] < 2.5).equals(goes_right[inside])


def test_a_route_against_a_one_way_zone_is_refused():
    against = (box(10, 0, 20, 10), {"direction": (-1, 0)})
    assert walked(against, start=(29, 5), goal=(1, 5))[0].left == 1
    with pytest.raises(pxm.BlockedError, match="one-way"):
        walked(against)


def test_a_forest_of_columns_is_crossed_and_checkpointed_like_any_plan():
    columns = [box(x, y, x + 0.5, y + 0.5) for x in range(1, 50, 2) for y in range(1, 50, 2)]
    hall = box(0, 0, 51, 51)
    plan = hall.difference(shapely.union_all(columns))
    path, _ = mazes.walk_alone(plan, (0.3, 14), (50, 50))
    assert mazes.length_of(path) < 1.04 * np.hypot(49.7, 36)
    crowd = crowd_in(plan, memory_limit_bytes=100 << 20)
    send(crowd, box(40, 40, 51, 51), box(0, 0, 1, 1), count=300)
    crowd.run(4)
    copy = pxm.Crowd.from_bytes(crowd.to_bytes(), threads=2)
    crowd.run(12)
    copy.run(12)
    assert crowd.state_hash == copy.state_hash
