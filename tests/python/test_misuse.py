"""Nothing that Python code does to the objects may crash the interpreter."""

import gc
import itertools
import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

import proxemica as pxm


def build(size=40, threads=1, seed=0):
    lattice = pxm.Lattice(size, size, wrap=True)
    agents = pxm.Agents(lattice)
    agents.populate(0.2, seed=seed)
    return [lattice, agents, pxm.Automaton(agents, seed=seed, threads=threads)]


@pytest.mark.parametrize(
    ("act", "error", "words"),
    [
        (lambda a: a.add([0.5]), TypeError, "whole numbers"),
        (lambda a: a.add(["x"]), TypeError, "whole numbers"),
        (lambda a: a.add([[1, 2]]), ValueError, "one dimension"),
        (lambda a: a.add([2**32]), ValueError, "out of range"),
        (lambda a: a.add([1, 2], masked=[1, 0, 1]), ValueError, "give one value, or 2"),
        (lambda a: a.add(1, gender="other"), ValueError, "male, female"),
        (lambda a: a.add(1, gender=7), ValueError, "gender is 7"),
        (lambda a: a.add(1, mask=True), TypeError, "'mask' is not one of the traits"),
        (lambda a: a.add(1, tuples=np.zeros(1)), TypeError, "tuples"),
        (lambda a: a.add([1, 1]), pxm.BlockedError, "occupied"),
        (lambda a: a.remove(5), LookupError, "id 5"),
        (lambda a: a.scatter(-1), ValueError, "count is -1"),
        (lambda a: a.populate("0.1"), TypeError, "density"),
        (lambda a: a.lattice.site(5, 0), ValueError, "not within"),
        (lambda a: pxm.Agents(a), TypeError, "proxemica.Lattice"),
        (lambda a: pxm.Automaton(a, a), TypeError, "proxemica.Hall"),
        (lambda a: pxm.Automaton(a, seed=-1), ValueError, "seed is -1"),
        (lambda a: pxm.Automaton(a).step(1.5), TypeError, "steps"),
        (lambda a: pxm.Lattice(2**32 + 1, 1), ValueError, "columns"),
        (lambda a: pxm.Lattice(60000, 60000), pxm.LimitError, "PXM_MAX_SITES"),
        (lambda a: pxm.Lattice.from_map("..\0#"), ValueError, "zero byte"),
        (lambda a: pxm.Hall([1, 2, 3]), ValueError, "shape"),
        (lambda a: pxm.Hall.load("absent.csv"), FileNotFoundError, "absent.csv"),
        (lambda a: pxm.Mix(scared=2), ValueError, "scared is 2"),
    ],
)
def test_bad_input_raises_and_adds_nobody(act, error, words):
    agents = pxm.Agents(pxm.Lattice(5, 5))
    with pytest.raises(error, match=words):
        act(agents)
    assert len(agents) == 0


def test_strided_and_byte_swapped_arrays_are_read_rightly():
    agents = pxm.Agents(pxm.Lattice(5, 5))
    agents.add(np.arange(10, dtype=">i4")[::-3])
    assert agents.sites.tolist() == [9, 6, 3, 0]
    assert agents.lattice.locate(np.array([[0.1, 0.5], [0.9, 0.1]]).T).tolist() == [10, 1]


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
def test_closing_in_any_order(order):
    objects = build()
    for index in order:
        if not objects[2].closed:
            objects[2].step(3)
        objects[index].close()
        objects[index].close()
        gc.collect()
    assert repr(objects[2]) == "<Automaton closed>"
    for use in objects[2].step, lambda: objects[1].sites, lambda: pxm.Agents(objects[0]):
        with pytest.raises(pxm.ClosedError):
            use()


def test_a_progress_callback_may_raise_but_not_reenter():
    lattice, agents, automaton = build()
    other = [pxm.Automaton(agents)]

    def meddle(_fraction):
        other.clear()
        for act in (
            automaton.close,
            automaton.step,
            lambda: agents.scatter(1),
            lambda: lattice.set_walls(0),
        ):
            with pytest.raises(pxm.BusyError):
                act()
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        automaton.step(10**15, progress=meddle)
    steps = automaton.totals.steps
    automaton.step()
    assert automaton.totals.steps == steps + 1 > 1


def test_ctrl_c_stops_a_long_call_that_has_released_the_gil():
    automaton = build()[2]
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        automaton.step(10**15)
    totals = automaton.totals
    assert totals.decisions == totals.steps * totals.moving > 0


def test_the_progress_bar_reaches_the_end(capsys):
    build()[2].step(10, progress=True)
    assert "100%" in capsys.readouterr().err


def test_threads_that_share_objects_take_turns():
    _, agents, automaton = build()

    def work(seed):
        for i in range(20):
            agents.scatter(1, seed=seed + i)
            automaton.step(1 + 300 * (i % 2))

    before = len(agents)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert (len(agents), automaton.totals.steps) == (before + 80, 4 * 3020)


def hash_of_run(seed):
    automaton = build(300, threads=2, seed=seed)[2]
    automaton.step(20)
    return automaton.state_hash


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        assert list(pool.map(hash_of_run, [1, 2])) == [hash_of_run(1), hash_of_run(2)]


def test_a_forked_child_steps_an_automaton_that_had_threads():
    automaton = build(300, threads=2, seed=1)[2]
    automaton.step(10)
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()

    def go_on():
        automaton.step(10)
        results.put(automaton.state_hash)
        automaton.close()

    child = context.Process(target=go_on)
    child.start()
    child.join(60)
    assert child.exitcode == 0
    assert results.get() == hash_of_run(1)
