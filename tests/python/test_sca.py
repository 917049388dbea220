import os
import signal
import threading

import numpy as np
import pytest
from scipy import ndimage

import proxemica as pxm


def life_on(cells):
    agents = pxm.Agents(pxm.Lattice(*cells.shape[::-1], wrap=True))
    ids = agents.add(np.arange(cells.size))
    sca = pxm.Sca(agents)
    cell = sca.add_type("dead", "alive")
    vitality = sca.add_field(diffusion="constant", range=1, metric="hops", compare="within")
    cell.emit(vitality, state="alive")
    cell.perceive(vitality, state="alive", threshold=2, ceiling=3)
    cell.perceive(vitality, state="dead", threshold=3, ceiling=3)
    cell.trigger(vitality, state="alive", on_absence=True, next_state="dead")
    cell.trigger(vitality, state="dead", next_state="alive")
    cell.assign(ids, cells.ravel())
    return sca


RING = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.uint8)


@pytest.mark.parametrize("mixed", [False, True])
def test_life_equals_a_convolution(mixed):
    rng = np.random.default_rng(1)
    cells = rng.random((37, 50)) < 0.4
    sca = life_on(cells)
    strength, lonely, crowded = np.ones(cells.shape), 2, 3
    if mixed:
        strength, lonely, crowded = (
            rng.integers(a, b, cells.shape) / 8 for a, b in [(6, 11), (10, 16), (26, 32)]
        )
        (cell,), (vitality,), ids = sca.types, sca.fields, sca.agents.ids
        vitality.set_strengths(ids, strength.ravel())
        for state, least in ("alive", lonely), ("dead", lonely + 1):
            cell.perceive(
                vitality, state=state, threshold=least.ravel(), ceiling=crowded.ravel(), ids=ids
            )
    for _ in range(40):
        around = ndimage.convolve(cells * strength, RING, mode="wrap")
        cells = (around >= lonely + ~cells) & (around <= crowded)
        sca.step()
        assert (sca.states.reshape(cells.shape) == cells).all()
    assert (sca.to_dataframe().state == "alive").sum() == cells.sum() > 0


def corridor():
    agents = pxm.Agents(pxm.Lattice(9, cell_size=1))
    sca = pxm.Sca(agents)
    return sca, sca.add_type("a", "b"), agents.add([4])


def test_callbacks_replace_each_built_in():
    sca, walker, _ = corridor()
    field = sca.add_field(
        diffusion=lambda call: call.value.intensity / (1 + call.distance),
        compose=lambda call: call.value.intensity * call.other.intensity,
        compare=lambda call: call.value.payload == 7,
    )
    field.add_source(0, 2)
    source = field.add_source(8, 3, payload=7)
    assert field.read()["intensity"][0] == pytest.approx([6 / (1 + x) / (9 - x) for x in range(9)])
    assert field.read([5])["source"] == source
    walker.transport(field, "any", condition=lambda call: call.target < call.site)
    sca.step(9)
    assert sca.agents.sites.tolist() == [3]


def test_a_list_may_mix_agents_and_fixed_sources():
    sca, _, ids = corridor()
    field = sca.add_field()
    listed = [field.add_source(0, 9), int(sca.agents.add(8)[0]), field.add_source(1, 9)]
    field.listen(ids, listed, in_order=True)
    assert field.listened(ids[0]).tolist() == listed


def test_reactions_on_a_graph():
    agents = pxm.Agents(pxm.Lattice.from_graph(4, [(0, 3), (1, 2)]))
    sca = pxm.Sca(agents)
    person = sca.add_type("well", "ill")
    person.assign(agents.add([0, 1, 2, 3]), ["ill", "well", "well", "well"])
    person.react(person, state="ill", partner_state="well", partner_next_state="ill")
    sca.step(5)
    assert sca.state_names.tolist() == ["ill", "well", "well", "ill"]


@pytest.mark.parametrize(
    ("act", "error"),
    [
        (lambda sca: 1 / 0, ZeroDivisionError),
        (lambda sca: sca.step(), pxm.BusyError),
        (lambda sca: sca.agents.remove(1), pxm.BusyError),
        (lambda sca: sca.close(), pxm.BusyError),
        (lambda sca: None, TypeError),
        (lambda sca: float("nan"), pxm.CallbackError),
    ],
)
def test_a_failing_callback_raises_and_the_step_has_not_happened(act, error):
    sca, walker, _ = corridor()
    walker.trigger(next_state="b", condition=lambda call: act(sca))
    before = sca.state_hash
    with pytest.raises(error):
        sca.step()
    assert sca.state_hash == before
    sca.set_callback(0, lambda call: True)
    sca.step()
    assert sca.state_names.tolist() == ["b"]


def test_ctrl_c_reaches_through_callbacks():
    sca, walker, _ = corridor()
    walker.transport(condition=lambda call: True)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        sca.step(10**15)
    assert sca.totals["transports"] == sca.totals["steps"] > 0


def test_unknown_names_are_refused():
    sca, walker, _ = corridor()
    with pytest.raises(ValueError, match="choose from a, b"):
        walker.trigger(next_state="c")
    with pytest.raises(ValueError, match="of this engine"):
        walker.emit(corridor()[0].add_field())
    with pytest.raises(ValueError, match="linear, exponential, constant"):
        sca.add_field(diffusion="quadratic")


def test_dropping_a_source_that_is_on_no_list_only_changes_the_state():
    sca = pxm.Sca(agents := pxm.Agents(pxm.Lattice(5)))
    (listener,), kind, field = agents.add(0), sca.add_type("before", "after"), sca.add_field()
    field.add_source(2, 5)
    kind.trigger(field, next_state="after", attention="drop")
    sca.step(2)
    assert sca.state_names.tolist() == ["after"] and not len(field.listened(listener))
