import pickle

import numpy as np
import pytest
import shapely

import proxemica as pxm
from proxemica._core import native as _native
from proxemica._core.library import record
from support import example, proxemica, refusal


def test_traits_take_names_enums_and_arrays():
    lattice = pxm.Lattice(4, 3, cell_size=0.5, origin=(10, 20))
    agents = pxm.Agents(lattice)
    ids = agents.add(
        lattice.site([0, 3], [0, 2]),
        gender=["Female", pxm.Gender.MALE],
        age_group="young adult",
        masked=np.array([True, False]),
        fear_of_contagion=[8, 0],
    )
    agents.change(ids[1], moving=False, mood="scared")
    table = agents.to_dataframe()
    assert table.gender.tolist() == ["female", "male"]
    assert table.age_group.tolist() == ["young_adult"] * 2
    assert table.mood.tolist() == ["scared", "scared"]
    assert table.moving.tolist() == [True, False]
    assert agents.positions.tolist() == [[10.25, 20.25], [11.75, 21.25]]
    assert agents.grid[2, 3] == ids[1]
    assert repr(agents) == "<Agents 2 people, 1 moving>"
    agents.mood_model = pxm.MoodModel(threshold=(9, 9))
    assert agents.tuples["mood"].tolist() == [0, 1]


def test_python_defaults_are_those_of_c():
    assert pxm.Hall().mood_model == pxm.MoodModel()
    assert bytes(record(_native.pxm_mix, **vars(pxm.Mix()))) == bytes(record(_native.pxm_mix))


def test_lattices_from_maps_plans_and_masks():
    by_map = pxm.Lattice.from_map("...\n.#.\n...\n")
    room = shapely.box(0, 0, 3, 3).difference(shapely.box(1, 1, 2, 2))
    assert (pxm.Lattice.from_plan(room, cell_size=1).walls == by_map.walls).all()
    plan = pickle.loads(pickle.dumps(pxm.Plan(room)))
    assert shapely.from_wkt(plan.wkt).equals(room)
    assert plan.contains([(0.5, 0.5), (1.5, 1.5), (3, 3)]).tolist() == [True, False, True]
    by_map.set_walls(by_map.walls, False)
    assert not by_map.walls.any()


def test_counts_add_up_and_directions_tell_the_moves():
    agents = pxm.Agents(pxm.Lattice(60, 40))
    agents.scatter(150, pxm.Mix(moving=0.8, age_groups={"elderly": 1}), seed=2)
    automaton = pxm.Automaton(agents, seed=2)
    automaton.step(30)
    before = agents.positions
    automaton.step()
    steps = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)])
    assert np.allclose(agents.positions - before, 0.4 * steps[automaton.directions])
    table = automaton.to_dataframe()
    assert (table.moves + table.stuck + table.conflicts == 31 * table.moving).all()
    assert table.stuck.sum() == automaton.totals.stuck > 0


def test_hall_tables_are_set_drawn_from_saved_and_pickled(tmp_path):
    hall = pxm.Hall([0, 1, 0, 0])
    hall.set_weights([0, 0, 1, 0], mood="scared", other_masked=False)
    hall.save(tmp_path / "hall.csv")
    for copy in pxm.Hall.load(tmp_path / "hall.csv"), pickle.loads(pickle.dumps(hall)):
        assert copy.to_dataframe().equals(hall.to_dataframe())
    assert hall.to_dataframe().social.sum() == 32
    distances = hall.draw(mood=["scared", "neutral"] * 500, seed=1)
    assert distances[::2].min() >= 1.22 >= distances[1::2].max()


def test_the_1d_automaton():
    hall = pxm.Hall([0, 1, 0, 0], bounds=[0, 0.9, 1.1, 2, 3])
    stop = pxm.figure_stop(hall, start_distance=4)
    assert (stop.stop_distance, stop.steps, stop.oscillates) == (pytest.approx(1.2), 7, True)
    assert pxm.queue_lengths(10, hall=hall, queues=3) == pytest.approx([9 * 1.2 + 0.4] * 3)


def test_plot_draws_circles_and_squares():
    agents = pxm.Agents(pxm.Lattice(5, 5))
    agents.add([0, 1, 2], moving=[1, 1, 0], mood="scared")
    _, _, circles, squares = pxm.Automaton(agents).plot(color="mood").collections
    assert len(circles.get_offsets()) == 2
    assert len(squares.get_paths()) == 1


def test_the_table_command_agrees_with_the_c_example(tmp_path):
    flags = "--csv", "--runs", 3, "--seed", 5
    assert proxemica("table", *flags, "--plot", tmp_path / "t.png") == example(
        "stuck_table", *flags
    )
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")
    assert "82.04" in proxemica("table", "--runs", 1)


def test_the_command_fails_in_one_line():
    assert proxemica("--version") == f"proxemica {pxm.__version__}\n"
    assert "table" in proxemica("--help")
    assert "absent.csv" in refusal("table", "--hall", "absent.csv")
    assert "--runs" in refusal("table", "--runs", "0")
    assert "nonsense" in refusal("nonsense")
