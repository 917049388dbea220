"""One small object of each kind that release 1.0 pickles, and how a release stores such objects,
with their states and with a journal of two studies."""

import dataclasses
import json
import pickle

import numpy as np
import pytest

import proxemica as pxm
from models import MODELS

ROOM = "POLYGON ((0 0, 5 0, 5 3, 0 3, 0 0), (2 1, 2.5 1, 2.5 1.5, 2 1))"
SCENE = {
    "name": "room",
    "geometry": ROOM,
    "record_steps": 4,
    "walking": {"cell_size": 0.2},
    "places": {"out": "LINESTRING (5 0, 5 3)"},
    "people": [{"position": [1, y], "route": "out", "group": 1} for y in (1, 2)],
}
STUDIES = {
    "automaton": {
        "seeds": 2,
        "automaton": {"columns": 9, "steps": 10},
        "grid": {"density": [0.1, 0.2]},
    },
    "scene": {"seeds": 2, "scene": SCENE, "grid": {"walking.body_radius": [0.15, 0.2]}},
}


def samples():
    scene = pxm.Scene(SCENE)
    run, crowd = scene.run(seed=3), scene.crowd(record=True, threads=2)
    automaton, sca = MODELS["automaton"](), MODELS["sca"]()
    for model in crowd, automaton, sca:
        model.step(5)
    hall = pxm.Hall([1, 2, 3, 0], bounds=[0, 0.5, 1, 3, 7])
    hall.mood_model = pxm.MoodModel(threshold=(1, 4))
    spaces = pxm.Spaces([pxm.Cell(2, [(-1, -1), (1, -1), (0, 1)])])
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    return {
        "lattice": automaton.agents.lattice,
        "agents": automaton.agents,
        "automaton": automaton,
        "sca": (sca, sca.fields[0], sca.types[0]),
        "crowd": crowd,
        "plan": scene.plan,
        "hall": hall,
        "tracks": run.tracks,
        "comfort": pxm.Comfort(spaces, sharing="strangers", walls=ROOM),
        "assessment": run.assessment,
        "scene": scene,
        "run": run,
        "comparison": pxm.compare([scene, scene.with_settings({"name": "b"})], seeds=2, workers=1),
        **{f"{name}_sweep": pxm.sweep(study, workers=1) for name, study in STUDIES.items()},
        "values": [
            pxm.Homography.fit(100 * square, 2 * square + 1),
            pxm.Camera(position=(1, 2, 5), focal_length=800),
            pxm.Mix(masked=0.2),
            pxm.Walking(time_gap=0.9),
            pxm.Leg(1, 2, 3),
            pxm.Mood.SCARED,
            pxm.figure_stop(seed=1),
            pxm.Reading(1, 2, 3, 4, 5),
            pxm.MoodFit(True, 9, 4, 0.5, 0.01, (0, 0, 1), (0, 0, 0.5), (0.1, 0.1, 1), 2.5, (1, 2)),
            pxm.Call(1, 2, 3, 4, 5, 6, pxm.FieldValue(1, 2, 3), pxm.FieldValue(4, 5, 6), 7, 8, 9),
            pxm.BlockedError("a wall"),
        ],
    }


_STATES = {
    pxm.Lattice: lambda it: [it.walls.nonzero(), it.shape, it.wrap, it.origin, it.cell_size],
    pxm.Agents: lambda it: [it.ids, it.sites, it.tuples, it.mood_model, it.lattice],
    pxm.Automaton: lambda it: [f"{it.state_hash:x}", it.totals, it.counts],
    pxm.Sca: lambda it: [f"{it.state_hash:x}", it.totals["steps"], it.state_names],
    pxm.Field: lambda it: [it.number, it.read([1, 20])],
    pxm.AgentType: lambda it: [it.number, it.states],
    pxm.Crowd: lambda it: [it.states(), it.totals, it.plan, it._threads],
    pxm.Plan: lambda it: it.wkt,
    pxm.Hall: lambda it: [it.weights(), it.bounds, it.mood_model],
    pxm.Tracks: lambda it: [it.ids, it.frames, it.positions, it.people, it.columns, it.plan],
    pxm.Comfort: lambda it: [it.spaces().personal, it.measure([(0.3, 1), (1, 1)])[0]],
    pxm.Assessment: lambda it: [it.personal, it.summary()],
    pxm.Scene: lambda it: [it.name, it.settings, it.plan, it.walking],
    pxm.Run: lambda it: [it.summary(), it.journeys, it.assessment],
    pxm.Comparison: lambda it: [it.summaries, [maps.values("density") for maps in it._maps]],
    pxm.Sweep: lambda it: [it.measures, it.study.points, it.study.seeds],
    pxm.Homography: lambda it: [it.matrix, it.residuals],
    pxm.BlockedError: str,
    pxm.ImportedPlan: lambda it: [it.name, it.summary(), it.settings()],
    pxm.Measures: lambda it: [it.contact_distance, it._lines, it._areas],
}


def state_of(value):
    """As JSON's lists, tables, numbers and text."""
    if type(value) in _STATES:
        return {type(value).__name__: state_of(_STATES[type(value)](value))}
    if dataclasses.is_dataclass(value):
        return {type(value).__name__: state_of(vars(value))}
    if hasattr(value, "_asdict"):
        return {type(value).__name__: state_of(value._asdict())}
    if isinstance(value, dict):
        return {str(key): state_of(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return state_of(value.tolist())
    if isinstance(value, list | tuple):
        return [state_of(item) for item in value]
    return None if value != value else value


def assert_holds(now, then):
    """Tables may have gained keys since then; all else is as it was."""
    if isinstance(then, dict):
        for key in then:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
    else:
        assert now == (pytest.approx(then, rel=1e-12) if isinstance(then, float) else then)


def store(folder, named):
    states = {}
    for name, sample in named.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(sample))
        states[name] = state_of(sample)
    (folder / "states.json").write_text(json.dumps(states) + "\n")
    for study in STUDIES.values():
        pxm.sweep(study, journal=folder / "journal.jsonl", workers=1)
