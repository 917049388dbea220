"""How fields spread in a crowd: round walls, through doors and over stairs."""

import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra

import proxemica as pxm
from buildings import box, two_floors

ROOMS = box(0, 0, 20, 10) - box(9.9, 0, 10.1, 8)


def field_of(plan=ROOMS, **options):
    crowd = plan if isinstance(plan, pxm.Crowd) else pxm.Crowd(plan)
    crowd.rules.add_type()
    return crowd, crowd.rules.add_field(**options)


def intensity(field, points, **where):
    return field.read(points, **where)["intensity"]


def shortest_ways(plan, source, points):
    """By a graph of all straight lines between the corners."""
    nodes = np.vstack([source, points, shapely.get_coordinates(plan)])
    lines = shapely.linestrings(np.stack(np.broadcast_arrays(nodes[:, None], nodes), axis=2))
    lengths = np.where(shapely.covers(plan.buffer(1e-9), lines), shapely.length(lines), 0)
    return dijkstra(lengths, indices=0)[1 : 1 + len(points)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("emitter", ["fixed", "walker"])
def test_a_field_goes_the_shortest_way_round_walls(seed, emitter):
    rng = np.random.default_rng(seed)
    blocks = [
        shapely.affinity.rotate(box(x, y, x + rng.uniform(2, 5), y + 0.6), rng.uniform(0, 180))
        for x in (3, 10, 17)
        for y in (4, 11, 18)
    ]
    plan = box(0, 0, 25, 23) - shapely.union_all(blocks)
    points = rng.uniform(0, 23, (80, 2))
    source, *points = points[shapely.contains_xy(plan.buffer(-0.4), *points.T)]
    crowd, field = field_of(plan)
    if emitter == "fixed":
        field.add_source(source, 100)
    else:
        crowd.add(source)
        crowd.rules.types[0].emit(field, 100)
    wanted = shortest_ways(plan, source, points)
    assert (wanted > np.hypot(*(points - source).T) + 0.2).sum() > 3
    assert 100 - intensity(field, points) == pytest.approx(wanted, abs=0.02)


@pytest.mark.parametrize(
    ("options", "behind", "beside"),
    [
        ({}, 30 - 2 * np.hypot(4.9, 6) - 0.2, 27),
        ({"range": 15}, 0, 27),
        ({"metric": "sight"}, 0, 27),
        ({"passes_walls": True}, 20, 27),
        ({"passes_walls": True, "diffusion": "constant"}, 30, 30),
        ({"passes_walls": True, "diffusion": "exponential", "rate": 0.1}, 30 / np.e, 22.225),
    ],
)
def test_what_a_wall_does_to_a_field(options, behind, beside):
    _, field = field_of(**options)
    field.add_source((5, 2), 30)
    assert intensity(field, [(15, 2), (8, 2)]) == pytest.approx([behind, beside], abs=0.02)


@pytest.mark.parametrize("metric", ["euclidean", "sight"])
def test_a_shut_door_stops_a_field_and_an_open_one_does_not(metric):
    crowd, field = field_of(metric=metric)
    door = crowd.add_door([(10, 8), (10, 10)])
    field.add_source((5, 9), 30)
    heard = []
    for is_open in (True, False, True):
        crowd.set_door(door, is_open)
        crowd.step()
        heard += [*intensity(field, (15, 9))]
    assert heard == pytest.approx([20, 0, 20], abs=1e-6)


def test_a_field_takes_the_stairs_and_goes_through_a_ceiling_only_if_it_passes_walls():
    crowd, heard = field_of(two_floors()[0])
    heard.add_source((-3, 0), 50)
    assert 50 - intensity(heard, (10, 0), floor="low")[0] == pytest.approx(13.5, abs=0.6)

    crowd, heard = field_of()
    crowd.add_floor("above", ROOMS, 4)
    felt = crowd.rules.add_field(passes_walls=True)
    for field in heard, felt:
        field.add_source((5, 5), 50)
    assert intensity(heard, (8, 5), floor="above") == 0
    assert intensity(felt, (8, 5), floor="above") == pytest.approx(45)


@pytest.mark.parametrize(
    ("compose", "wanted", "payload"), [("sum", 16, 1), ("max", 9, 1), ("min", 7, 2)]
)
def test_sources_combine(compose, wanted, payload):
    _, field = field_of(compose=compose)
    field.add_source((1, 1), 10, payload=1)
    far = field.add_source((5, 1), 10, payload=2)
    assert field.read((2, 1))[["intensity", "payload"]].tolist() == [(wanted, payload)]
    assert intensity(field, (2, 1), source=far) == 7


def test_a_source_emits_for_its_time_and_until_it_is_removed():
    crowd, field = field_of()
    field.add_source((1, 1), 10, from_seconds=1, until_seconds=2)
    steady, heard = field.add_source((1, 1), 3), []
    for _ in range(3):
        heard += [*intensity(field, (1, 1))]
        crowd.step(6)
    crowd.rules.remove_source(steady)
    assert [*heard, *intensity(field, (1, 1))] == [3, 13, 3, 0]


def test_a_walkers_field_moves_with_it_and_ends_when_it_leaves():
    crowd, field = field_of()
    crowd.rules.types[0].emit(field, 40)
    walker = crowd.add((1, 9), crowd.add_route(crowd.add_place((19, 9))))
    crowd.step(40)
    assert field.read(crowd.positions)[["intensity", "source"]].tolist() == [(40, walker)]
    assert intensity(field, (1, 9)) < 35
    crowd.run()
    assert intensity(field, (19, 9)) == 0


def test_callbacks_replace_diffusion_and_composition():
    _, field = field_of(
        diffusion=lambda call: call.value.intensity / (1 + call.distance),
        compose=lambda call: call.value.intensity * call.other.intensity,
        range=9,
    )
    field.add_source((1, 1), 10)
    field.add_source((6, 1), 15)
    assert intensity(field, (2, 1)) == pytest.approx(5 * 3)
