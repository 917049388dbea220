"""The crowd from Python, and against the standards and real people."""

import numpy as np
import pytest
import shapely

import proxemica as pxm
from distancing import nearest
from recordings import every_laboratory_run, published_flow, street
from replays import LIMITS, MEAN_LIMITS, misses_of, open_ground, single_file_band, street_figures
from support import needs_data
from verification import (
    CHECKS,
    POPULATIONS,
    WIDTHS,
    bottleneck_flow,
    box,
    crowd_in,
    journeys,
    keeping_apart,
    room_with_door,
    send,
    single_file,
)

pytestmark = pytest.mark.filterwarnings("ignore::proxemica.DataWarning")


def missed(reason):
    return pytest.mark.xfail(reason=reason, strict=True)


@pytest.mark.parametrize("name", CHECKS)
def test_verification(name):
    figures, passes = CHECKS[name][1](None)
    assert passes, figures


AT_ITS_LIMIT = "uo-180-180-070.txt"


@needs_data
def test_laboratory_runs():
    misses = {run["file"]: np.abs(misses_of(run, range(5))) for run in every_laboratory_run()}
    assert len(misses) == 17 and (np.mean([*misses.values()], axis=0)[:3] < MEAN_LIMITS).all()
    beyond = {name: miss for name, miss in misses.items() if (miss > LIMITS).any()}
    assert beyond.keys() <= {AT_ITS_LIMIT} and (misses[AT_ITS_LIMIT] < 1.25 * LIMITS).all()
    if beyond:
        pytest.xfail("the time before the 0.7 m exit is 17 to 22% too long, by the seeds")


@needs_data
@pytest.mark.parametrize(
    "width",
    [
        pytest.param(width, marks=[missed("22% too high")] if width == (0.8, 2) else [])
        for width in WIDTHS
    ],
    ids=str,
)
def test_flow_by_width(width):
    flow = np.mean([bottleneck_flow(*width, seed) for seed in range(8)])
    assert flow == pytest.approx(published_flow(*width), rel=0.15)


@needs_data
@pytest.mark.parametrize("name", ["eth", "zara02"])
def test_streets(name):
    tracks = street(name)
    ours = street_figures(pxm.replay(tracks, open_ground(tracks)))
    assert (np.abs(ours - street_figures(tracks)) < [0.15, 0.05]).all()


@needs_data
@pytest.mark.parametrize(
    "densities",
    [(0, 5), pytest.param((5, 7), marks=missed("our bodies touch at 5.5 people a metre"))],
    ids=str,
)
def test_single_file(densities):
    band = single_file_band()
    density, low, _, high = band[(band[:, 0] > densities[0]) & (band[:, 0] < densities[1])].T
    speed = single_file(density)[:, 1]
    assert (low < speed).all() and (speed < high).all()


@pytest.mark.parametrize("gap", [0.1, 0.19, 0.5])
def test_a_file_stands_at_the_standing_gap(gap):
    crowd = crowd_in(box(0, 0, 40, 0.4), walking=pxm.Walking(standing_gap=gap))
    crowd.add([30, 0.2], start_delay=100)
    route = crowd.add_route(crowd.add_place([39, 0.2]))
    crowd.add([(25 - 2 * i, 0.2) for i in range(12)], route, distance=1)
    crowd.run(40)
    assert np.median(-np.diff(crowd.positions[:, 0])) - 0.26 == pytest.approx(gap, abs=0.05)


def test_wary_crowds_keep_apart_and_pay_in_flow():
    everyday, masked, scared = (keeping_apart(mix, 10) for mix in POPULATIONS.values())
    assert scared[0] > everyday[0] + 0.2 and everyday[0] > masked[0] + 0.02
    assert scared[1] < 0.7 * everyday[1] and everyday[1] < masked[1]


def test_replay_reads_only_where_people_begin_and_end():
    def recording(middle):
        return pxm.Tracks(
            [7, 7, 7, 9, 9, 9, 4],
            [103, 104, 400, 103, 104, 105, 5000],
            [(1, 1), middle, (9, 4), (1, 1.05), (2, 2), (9, 1), (3, 3)],
            fps=16,
        )

    ours, other = (pxm.replay(recording(middle), box(0, 0, 10, 5)) for middle in [(2, 1), (5, 4)])
    np.testing.assert_array_equal(ours.positions, other.positions)
    first, last = (ours.to_dataframe().groupby("id").agg(end) for end in ("first", "last"))
    assert (
        ours.fps == 16
        and first.frame[[4, 7]].tolist() == [5000, 103]
        and 103 < first.frame[9] < 115
    )
    assert first[["x", "y"]].to_numpy().tolist() == [[3, 3], [1, 1], [1, 1.05]]
    assert np.hypot(last.x - [3, 9, 9], last.y - [3, 4, 1]).max() < 0.5
    with pytest.raises(pxm.BlockedError, match=r"id 7: the last sample, \(9, 4\)"):
        pxm.replay(recording((2, 1)), box(0, 0, 5, 5))


def test_way_points_waits_and_delay():
    crowd = crowd_in(box(0, 0, 20, 10))
    bench, way_out = crowd.add_place([11, 5], 1), crowd.add_place([(19, 0), (19, 10)])
    crowd.add(
        [0.5, 5],
        crowd.add_route(pxm.Leg(bench, 7), pxm.Leg(bench, wait_until=30), way_out),
        speed=1,
        start_delay=2.5,
    )
    crowd.run(14)
    assert crowd.states()["activity"].tolist() == ["waiting"] and crowd.states()["place"] == bench
    done = journeys(crowd)
    assert done["left_seconds"] == pytest.approx(30 + 8.5, abs=0.6)
    assert 0 < done["delay_seconds"] < 0.6  # lost in setting off twice


@pytest.mark.parametrize("at_random", [False, True])
def test_sources_keep_their_flow_and_timetable(at_random):
    crowd = crowd_in(box(0, 0, 10, 10))
    send(
        crowd,
        box(0, 0, 3, 10),
        box(9, 0, 10, 10),
        count=0,
        flow=0.7,
        from_seconds=100,
        until_seconds=1100,
        timetable=[(2000, 4), (50, 3)],
        at_random=at_random,
    )
    entered = np.sort(journeys(crowd)["entered_seconds"])
    assert entered[:3] == pytest.approx(50) and entered[-4:] == pytest.approx(2000)
    assert len(entered) - 7 == pytest.approx(700, abs=80 * at_random)
    assert (np.diff(entered[3:-4]).std() > 1) == at_random


def test_groups_walk_abreast_and_fold_in_a_narrow_place():
    crowd = crowd_in(box(0, 0, 15, 6), box(15, 2.7, 25, 3.3), box(25, 0, 45, 6))
    crowd.add(
        [(1, 2), (1, 3), (1, 4)],
        crowd.add_route(crowd.add_place(box(44, 0, 45, 6))),
        group=1,
        speed=[1.1, 1.4, 1.6],
    )
    widths = {}
    for x in (8, 20, 40):
        while crowd.positions[:, 0].mean() < x:
            crowd.step()
        widths[x] = np.ptp(crowd.positions, axis=0)
    assert widths[20][1] < 0.3 and all(widths[x][0] < 0.6 < 1.1 < widths[x][1] for x in (8, 40))
    assert crowd.comfort()[1].min() > 0.8 and crowd.totals.seconds < 45


def test_companions_walk_at_the_pace_of_the_slowest():
    crowd = crowd_in(box(0, 0, 40, 6))
    route = crowd.add_route(crowd.add_place(box(39, 0, 40, 6)))
    crowd.add([(1, 2.6), (1, 3.4)], route, group=1, speed=[0.8, 1.6])
    crowd.run(20)
    assert crowd.velocities[:, 0] == pytest.approx(0.8, abs=0.02)
    assert np.ptp(crowd.positions[:, 0]) < 0.1


def test_men_walk_a_tenth_faster_than_women():
    def speed(gender):
        crowd = crowd_in(box(0, 0, 10, 10))
        crowd.add([5, 5], gender=gender)
        return crowd.states()["speed"][0]

    assert speed("male") / speed("female") == pytest.approx(1.05 / 0.95)


def test_the_more_queues_count_the_more_take_the_farther_exit():
    def farther(queue_weight):
        doors = box(11, 10, 12, 11), box(22, 10, 23, 11)
        crowd = crowd_in(box(0, 0, 24, 10), *doors, walking=pxm.Walking(queue_weight=queue_weight))
        send(crowd, box(0, 0, 10, 10), box(11, 10.5, 12, 11), box(22, 10.5, 23, 11), count=120)
        return (journeys(crowd)["place"] == 2).sum()

    assert farther(0) == 0 < farther(0.3) < farther(3)


def test_reported_comfort_is_the_exact_measure_and_tracks_give_it_again():
    measure = pxm.Comfort(
        pxm.Spaces([pxm.Cell(1, [(-1, -1), (1, -1), (1, 1), (-1, 1)])]), sharing="strangers"
    )
    crowd = room_with_door(comfort=measure, record_steps=5, comfort_steps=5)
    send(
        crowd, box(0, 0, 7, 5), box(9, 0, 11, 5), count=40, distance=0, group_size_weights=(1, 1, 1)
    )
    crowd.step(20)
    states = crowd.states()
    wanted = measure.measure(
        crowd.positions, crowd.headings, groups=states["group"], scales=states["distance"]
    )
    np.testing.assert_allclose(crowd.comfort(), wanted, atol=1e-9)
    totals, again = crowd.run(), measure.assess(crowd.tracks())
    assert again.personal.mean() == pytest.approx(totals.personal_comfort, abs=1e-9)
    assert np.nanmean(again.communication) == pytest.approx(totals.communication_comfort, abs=1e-9)


def test_a_host_changes_walkers_between_steps():
    crowd = crowd_in(box(0, 0, 20, 10))
    first, second = crowd.add([(1, 1), (5, 5)], masked=True, gender="female")
    before = crowd.states()["distance"][1]
    crowd.change(second, masked=False)
    crowd.place([first, second], [(5, 5), (1, 1)])
    crowd.steer(first, [0.5, 0.25])
    crowd.step(10)
    table = crowd.to_dataframe()
    assert table.loc[0, ["x", "y"]].tolist() == pytest.approx([6, 5.5], abs=1e-5)
    assert table.gender.tolist() == ["female"] * 2 and table.distance[1] > before
    crowd.remove(first)
    for attempt in (
        crowd.remove,
        lambda ids: crowd.change(ids, mood="scared"),
        lambda ids: crowd.steer(ids, [0, 0]),
    ):
        with pytest.raises(pxm.StaleIdError, match="id 1 is stale"):
            attempt([second, first])
    assert crowd.ids.tolist() == [second] and crowd.plot().get_xlabel() == "x (m)"


def test_a_run_with_a_time_moves_the_steered_and_a_source_can_be_stopped():
    crowd = room_with_door()
    crowd.steer(crowd.add([1, 1]), [0.5, 0])
    assert crowd.run(4).seconds == 4 and crowd.positions[0] == pytest.approx([3, 1])
    source = crowd.add_source(crowd.add_place([4, 4]), count=50, flow=3)
    crowd.stop_source(source)
    entered = crowd.totals.entered
    crowd.step(50)
    assert (crowd.totals.entered, crowd.totals.held_back, crowd.step_seconds) == (entered, 0, 0.2)


def test_somebody_right_in_a_closing_door_gets_out():
    crowd = room_with_door()
    door = crowd.add_door([(8, 2), (8, 3)])
    crowd.add([8, 2.5], crowd.add_route(crowd.add_place([10, 2.5])))
    crowd.set_door(door, False)
    assert crowd.doors_open.tolist() == [False] and crowd.run().left == 1


@pytest.mark.parametrize("seed", range(3))
def test_people_who_wait_in_a_room_spread_over_it(seed):
    crowd = crowd_in(box(0, 0, 6, 8), box(6, 3.5, 6.2, 4.4), box(6.2, 0, 14, 8), seed=seed)
    route = crowd.add_route(pxm.Leg(crowd.add_place(box(6.2, 0, 14, 8)), np.inf))
    crowd.add_source(
        crowd.add_place([1, 4]), route, flow=0.5, until_seconds=60, group_size_weights=(2, 1)
    )
    crowd.run(150)
    assert crowd.positions[:, 0].min() > 6.2 and (crowd.positions[:, 0] > 10).sum() > 7
    assert np.hypot(*crowd.velocities.T).mean() < 0.1


def test_the_wait_for_room_to_enter_is_counted():
    crowd = room_with_door()
    send(crowd, [1, 1], box(9, 0, 11, 5), count=60)
    entered = journeys(crowd)["entered_seconds"]
    assert crowd.totals.held_back_seconds == pytest.approx(entered.mean()) and entered.mean() > 3


@pytest.mark.parametrize(("count", "mix"), [(1500, pxm.Mix(scared=0)), (600, pxm.Mix())])
def test_deciding_less_often_in_the_open_changes_a_stream_little(count, mix):
    def figures(has_zone):
        crowd = pxm.Crowd(shapely.box(0, 0, 200, 100), seed=1)
        if has_zone:  # on a floor with any zone, nobody is in the open
            crowd.add_zone(shapely.box(0, 0, 1, 1), cost=2)
        route = crowd.add_route(crowd.add_place([(200, 0), (200, 100)]))
        crowd.add_source(crowd.add_place(shapely.box(20, 30, 60, 70)), route, count=count, mix=mix)
        start, comfort = crowd.positions, crowd.run(30).personal_comfort
        return (crowd.positions - start)[:, 0].mean(), comfort, np.median(nearest(crowd.positions))

    (metres, comfort, spacing), usual = figures(False), figures(True)
    assert (metres, comfort) == pytest.approx(usual[:2], rel=0.005)
    assert spacing == pytest.approx(usual[2], rel=0.04) and spacing != usual[2]
