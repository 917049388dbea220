"""Pickles and journals that release 1.0 wrote still load. Those files are never written again."""

import io
import json
import pickle
import shutil
import sys

import pytest

import proxemica as pxm
from pickled import STUDIES, assert_holds, samples, state_of
from stored_1_1 import objects
from support import ROOT, output_of

STORED = ROOT / "tests" / "checkpoints" / "python-1.0"
STATES = json.loads((STORED / "states.json").read_text())


def stored(name):
    return pickle.loads((STORED / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", STATES)
def test_a_pickle_of_1_0_loads_with_its_state(name):
    assert_holds(state_of(stored(name)), STATES[name])


def test_a_pickle_of_1_0_loads_before_the_package_is_imported():
    code = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb')).shape)"
    assert output_of(sys.executable, "-c", code, STORED / "lattice.pickle") == "(13, 21)\n"


def test_what_was_loaded_can_be_used(tmp_path):
    sweep = stored("automaton_sweep")
    assert pxm.sweep(sweep.study, workers=1).measures == sweep.measures
    assert pxm.sweep(stored("scene_sweep").study, workers=1).measures[0][0]["left"] == 2
    assert stored("scene").run().totals.left == 2
    for name in "run", "comparison":
        stored(name).save_report(tmp_path / "report.html")
        assert '"room"' in (tmp_path / "report.html").read_text()
    sca, field, kind = stored("sca")
    assert field.sca is kind.sca is sca


def test_new_pickles_name_only_what_is_permanent(tmp_path):
    named = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            if module.startswith("proxemica") and name not in pxm.__all__:
                named.add(f"{module}.{name}")
            return super().find_class(module, name)

    made = samples() | objects(tmp_path)
    assert state_of(Reader(io.BytesIO(pickle.dumps(made))).load()) == state_of(made)
    assert named == {
        "proxemica._pickled._unpickle",
        "proxemica._pickled.AutomatonSubject",
        "proxemica._pickled.Maps",
        "proxemica._pickled.SceneSubject",
        "proxemica.comfort._comfort_from",
        "proxemica.tracks._tracks_from",
    }


@pytest.mark.parametrize("name", STUDIES)
def test_a_journal_of_1_0_resumes_unless_the_model_has_changed_since(name, tmp_path):
    study = pxm.Study(STUDIES[name])
    journal = shutil.copy(STORED / "journal.jsonl", tmp_path)
    resumed, fresh = pxm.sweep(study, journal=journal, workers=1), pxm.sweep(study, workers=1)
    hint = "if the model's results were meant to change, raise its subject's RESULTS_SINCE"
    assert resumed.measures == fresh.measures, hint
    assert resumed.resumed == (4 if study._subjects[0].RESULTS_SINCE == "1.0.0" else 0), hint
