"""Saving, loading, pickling and copying."""

import copy
import json
import pickle
import resource
import signal
import subprocess
import sys
import zlib

import numpy as np
import pytest

import proxemica as pxm
from models import MODELS
from pickled import assert_holds, state_of
from support import ROOT

STORED = ROOT / "tests" / "checkpoints" / "v1"
every_model = pytest.mark.parametrize("name", MODELS)


def resealed(data):
    return data[:-4] + zlib.crc32(data[:-4]).to_bytes(4, "little")


@every_model
def test_stopping_after_every_step_equals_never_stopping(name):
    steady, stopped = MODELS[name](), MODELS[name]()
    start = steady.state_hash
    for _ in range(200):
        stopped = type(stopped).from_bytes(stopped.to_bytes(), threads=2)
        stopped.step()
    steady.step(200)
    assert stopped.state_hash == steady.state_hash != start
    assert stopped.to_bytes() == steady.to_bytes()
    assert stopped.to_dataframe().equals(steady.to_dataframe())


@pytest.mark.parametrize("name", [name for name in MODELS if name != "crowd"])
def test_version_1_files_open_whole_and_go_on_as_they_did(name):
    simulation = type(MODELS[name]()).load(STORED / f"{name}.pxm")
    fresh = MODELS[name]()
    fresh.step(5)
    assert simulation.to_bytes() == fresh.to_bytes()
    if not isinstance(simulation, pxm.Sca):  # which is now written as version 2
        assert simulation.to_bytes() == (STORED / f"{name}.pxm").read_bytes()
    simulation.step(100)
    assert (
        f"{simulation.state_hash:016x}"
        == json.loads((STORED / "after_100_steps.json").read_text())[name]
    )


def test_a_version_1_crowd_opens_whole_and_goes_on_under_todays_model():
    """The stored state is what release 1.0 reads from the same file."""
    stored = pxm.Crowd.load(STORED / "crowd.pxm")
    for crowd in stored, pxm.Crowd.from_bytes(stored.to_bytes()):
        state = [crowd, f"{crowd.state_hash:x}", crowd.journeys(), crowd.tracks(), crowd.doors_open]
        assert_holds(state_of(state), json.loads((STORED / "crowd_state.json").read_text()))
        states = crowd.states()
        assert (states["firmness"] == 0.5 * (states["mood"] == "scared")).all()
    totals = stored.run()
    assert totals == crowd.run() and totals.left == totals.entered - 1  # one is steered


@every_model
def test_a_cut_or_altered_checkpoint_is_refused(name):
    simulation = MODELS[name]()
    data = simulation.to_bytes()
    for at in [*range(30), *range(30, len(data), 97), len(data) - 1]:
        for damaged in (
            data[:at],
            data[:at] + bytes([data[at] ^ 16]) + data[at + 1 :],
            data + b"\0",
        ):
            with pytest.raises(pxm.FormatError, match="checkpoint"):
                type(simulation).from_bytes(damaged)


def test_a_newer_format_or_another_kind_is_named():
    data = MODELS["line"]().to_bytes()
    with pytest.raises(pxm.FormatError, match="has format 2; this version reads format 1"):
        pxm.Automaton.from_bytes(resealed(data[:8] + b"\2" + data[9:]))
    crowd = MODELS["crowd"]().to_bytes()
    with pytest.raises(pxm.FormatError, match="has format 3; this version reads format 2 and"):
        pxm.Crowd.from_bytes(resealed(crowd[:8] + b"\3" + crowd[9:]))
    with pytest.raises(pxm.FormatError, match="holds an automaton, not a crowd"):
        pxm.Crowd.from_bytes(data)


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    path = tmp_path / "state.pxm"
    MODELS["automaton"]().save(path)
    before = path.read_bytes()
    code = f"import proxemica; p = {str(path)!r}; proxemica.Automaton.load(p).save(p)"
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], preexec_fn=small_disk, capture_output=True, text=True
    )
    assert "FileError: cannot write" in done.stderr
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_models_that_share_agents_go_on_sharing_them(duplicate):
    engine = MODELS["sca"]()
    originals = engine, pxm.Automaton(engine.agents)
    copies = duplicate(originals)
    assert copies[0].agents is copies[1].agents is not engine.agents
    for pair in (originals, copies):
        pair[0].agents.scatter(2, seed=5)
        for model in pair * 10:
            model.step()
    assert [m.state_hash for m in copies] == [m.state_hash for m in originals]
    assert copies[0].state_names.tolist() == engine.state_names.tolist()
    with pytest.raises(pxm.StaleIdError, match="not the one that was saved"):
        pxm.Sca.from_bytes(MODELS["sca"]().to_bytes(), agents=engine.agents)


@every_model
def test_a_copy_is_independent(name):
    original = MODELS[name]()
    before, twin = original.state_hash, copy.copy(original)
    twin.step(5)
    assert original.state_hash == before != twin.state_hash


def test_callbacks_are_attached_again():
    def even(call):
        return call.target % 2 == 0

    engine = pxm.Sca(MODELS["automaton"]().agents)
    engine.add_type().transport(condition=even)
    loaded, copied = pickle.loads(pickle.dumps(engine)), copy.deepcopy(engine)
    with pytest.raises(pxm.CallbackError, match="callback 0, which is not attached"):
        loaded.step()
    loaded.set_callback(0, even)
    for model in (engine, loaded, copied):
        model.step(10)
    assert engine.state_hash == loaded.state_hash == copied.state_hash


def test_tracks_pickle():
    crowd = MODELS["crowd"]()
    crowd.step(100)
    tracks = crowd.tracks()
    again = pickle.loads(pickle.dumps(tracks))
    assert again.to_dataframe().equals(tracks.to_dataframe())
    np.testing.assert_array_equal(again.plan.bounds, tracks.plan.bounds)


def test_a_checkpoint_is_made_once_if_it_fits_and_is_whole_if_not(monkeypatch):
    crowd, calls = MODELS["crowd"](), []
    call = crowd._call
    monkeypatch.setattr(crowd, "_call", lambda *arguments: calls.append(call(*arguments)))
    whole = crowd.to_bytes()
    assert len(calls) == 1
    crowd._checkpoint_room = len(whole) - 1
    assert crowd.to_bytes() == whole
