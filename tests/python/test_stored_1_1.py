"""What release 1.1 saved still opens whole. Those files are never written again."""

import json
import pickle
import shutil

import pytest

import proxemica as pxm
from pickled import STUDIES, assert_holds, state_of
from proxemica._pages.digitiser.site import Digitiser
from stored_1_1 import checkpoint_state
from support import ROOT

CHECKPOINTS, OBJECTS = (ROOT / "tests" / "checkpoints" / name for name in ("v2", "python-1.1"))
MODELS, STATES = (json.loads((at / "states.json").read_text()) for at in (CHECKPOINTS, OBJECTS))


@pytest.mark.parametrize("name", MODELS)
def test_a_checkpoint_opens_with_its_state_and_goes_on(name):
    model = (pxm.Sca if name == "sca" else pxm.Crowd).load(CHECKPOINTS / f"{name}.pxm")
    assert_holds(checkpoint_state(model), MODELS[name])
    again, before = type(model).from_bytes(model.to_bytes()), model.state_hash
    for each in model, again:
        each.step(100)
    assert model.state_hash == again.state_hash != before


@pytest.mark.parametrize("name", STATES)
def test_a_pickle_loads_with_its_state(name):
    assert_holds(state_of(pickle.loads((OBJECTS / f"{name}.pickle").read_bytes())), STATES[name])


def test_parquet_opens_with_its_tracks():
    assert_holds(state_of(pxm.Tracks.load(OBJECTS / "tracks.parquet")), STATES["tracks"])


@pytest.mark.parametrize("name", STUDIES)
def test_a_journal_resumes_unless_the_model_has_changed_since(name, tmp_path):
    study = pxm.Study(STUDIES[name])
    journal = shutil.copy(OBJECTS / "journal.jsonl", tmp_path)
    resumed = pxm.sweep(study, journal=journal, workers=1)
    hint = "if the model's results were meant to change, raise its subject's RESULTS_SINCE"
    assert resumed.measures == pxm.sweep(study, workers=1).measures, hint
    is_unchanged = study._subjects[0].RESULTS_SINCE in ("1.0.0", "1.1.0")
    assert resumed.resumed == 4 * is_unchanged, hint


def test_the_digitiser_resumes_its_work(tmp_path):
    folder = shutil.copytree(OBJECTS, tmp_path / "copy")
    digitiser = Digitiser(folder / "photos", folder / "clicks.csv", None, None)
    assert digitiser.source.fps == 2
    assert digitiser.work.state["feet"] == {"1.jpg": {"1": [5, 4]}}
    assert digitiser.work.state["controls"] == {"1": [1, 2, 3, 4]}
