"""Types, fields and rules in scenes, and their counts in results."""

import json

import numpy as np
import pandas as pd
import pytest

import proxemica as pxm
from support import SCENES, proxemica, refusal

ALARM = pxm.Scene.load(SCENES / "alarm.toml")


def test_the_summary_and_the_tracks_agree_on_states(tmp_path):
    out = tmp_path / "tracks.csv"
    summary = json.loads(proxemica("run", SCENES / "alarm.toml", "--json", "--out", out))
    tracks, states = pd.read_csv(out, comment="#"), summary["states"]
    assert states["person.calm"]["entries"] == 120 and states["person.afraid"]["left"] > 115
    for state, own in tracks.groupby("state"):
        counted = states[f"person.{state}"]
        assert own.id.nunique() == counted["entries"]
        assert len(own) / len(tracks) == pytest.approx(
            counted["person_seconds"] / sum(s["person_seconds"] for s in states.values()), abs=0.01
        )


def test_a_wall_holds_fear_back_unless_a_second_loudspeaker_is_behind_it(tmp_path):
    study = (SCENES / "alarm_study.toml").read_text().replace("seeds = 20", "seeds = 2")
    (tmp_path / "study.toml").write_text(study)
    (tmp_path / "alarm.toml").write_text((SCENES / "alarm.toml").read_text())
    proxemica("sweep", tmp_path / "study.toml", "--out", tmp_path / "runs.csv")
    runs = pd.read_csv(tmp_path / "runs.csv")
    keys = ["doors.partition.open", "fields.alarm.sources.second.intensity"]
    afraid = runs[runs.measure == "states.person.afraid.entries"].set_index(keys)["mean"]
    assert afraid[False, 0] == 40 and afraid.drop((False, 0)).min() > 115


def test_a_compiled_scene_has_every_name(tmp_path):
    pxm.Scene.load(SCENES / "metro.toml").compile(tmp_path / "metro.pxm")
    crowd, scene = pxm.Crowd.load(tmp_path / "metro.pxm"), pxm.Scene.load(SCENES / "metro.toml")
    for kind in ("place", "service", "vehicle"):
        names = list(scene.settings[f"{kind}s"])
        assert names and [crowd.name(kind, crowd.find(kind, name)) for name in names] == names
    assert (
        crowd.totals.seconds == 0 and crowd.floors[crowd.find("floor", "street")].name == "street"
    )


def test_the_museums_other_visitors_differ_and_all_leave():
    run = (
        pxm.Scene.load(SCENES / "museum.toml")
        .with_settings({"until_seconds": 900})
        .run(record=False)
    )
    looks = {kind: run.state_totals[f"{kind}.looking"] for kind in ("hasty", "shy", "curious")}
    hasty, shy, _ = (own.person_seconds / own.entries for own in looks.values())
    assert hasty < 10 and shy > 20 and run.state_totals["curious.tagging along"].entries > 0
    assert (
        run.state_totals["guide.done"].present == 3 and run.totals.entered - run.totals.left == 20
    )
    assert np.all([own.present == 0 for own in looks.values()])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"triggers.1.field": "alram"}, "triggers.1.*alram.*alarm"),
        ({"triggers.2.next_state": "panic"}, "triggers.2.*panic.*afraid"),
        ({"triggers.3.route": "cellar"}, "triggers.3.*cellar"),
        ({"triggers.3.speed_factor": 50}, "triggers.3.*speed_factor"),
        ({"triggers.2.chance": 0.5}, "triggers.2.*chance"),
        ({"triggers.3.low": 2}, "triggers.3.*low needs a field"),
        ({"reactions": [{"state": "calm"}]}, "reactions.1.*changes nothing"),
        ({"transports": [{"field": "fear", "heading": "band"}]}, "transports.1.*low, high"),
        ({"transports": [{"field": "fear", "low": 1}]}, "transports.1.*low has no effect"),
        ({"emits.1.type": "dog"}, "emits.1.*dog.*person"),
        ({"fields.fear.metric": "smell"}, "fields.fear.*smell"),
        ({"fields.alarm.sources.first.position": [90, 5]}, "fields.alarm.*first.*90"),
        ({"types.person.states": ["calm", "calm"]}, "types.person.*different"),
        ({"sources.2.state": "asleep"}, "sources.2.*asleep"),
        ({"sources.1.listen": {"alarm": "third"}}, "sources.1.*third"),
    ],
)
def test_a_mistake_in_a_scene_is_named_with_its_place(changes, cause):
    with pytest.raises(pxm.ProxemicaError, match=cause):
        ALARM.with_settings(changes).crowd()


def test_compile_leaves_the_old_file_when_the_scene_is_wrong(tmp_path):
    scene, out = tmp_path / "scene.toml", tmp_path / "scene.pxm"
    scene.write_text((SCENES / "alarm.toml").read_text().replace('"fear"', '"dread"'))
    out.write_text("old")
    assert "dread" in refusal("compile", scene, "--out", out) and out.read_text() == "old"
