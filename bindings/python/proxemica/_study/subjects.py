"""What a study runs. A subject holds all that it needs, so workers read no files."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .._io.scene_format import MIX, hall_from, mix_from
from .._io.settings import FLAG, NUMBER, TABLE, TEXT, WHOLE, Kinds, at, checked
from .._plot.figures import planning_figures
from ..agents import Agents
from ..automaton import Automaton
from ..errors import FormatError
from ..hall import Hall
from ..lattice import Lattice
from ..scene import Scene

Measures = dict[str, float | None]
_RULE: Kinds = {
    "rule": TEXT,
    "environment": TEXT,
    "drawing": TEXT,
    "radius_cells": WHOLE,
    "friction": NUMBER,
    "distance_cells": NUMBER,
}
_AUTOMATON: Kinds = {
    "columns": WHOLE,
    "rows": WHOLE,
    "cell_size": NUMBER,
    "wrap": FLAG,
    "map": TEXT,
    "hall": TEXT,
    "density": NUMBER,
    "steps": WHOLE,
    "mix": TABLE,
    **_RULE,
}


def _digest(since: str, settings: Mapping[str, Any], hall: Hall | None, *more: object) -> str:
    """A hash of all that decides a run's result but the seed. Journals file runs under it."""
    table = hall or Hall()
    parts = [
        since.encode(),
        settings,
        table._all_weights(),
        table.bounds,
        vars(table.mood_model),
        *more,
    ]
    text = json.dumps(
        parts,
        sort_keys=True,
        default=lambda part: part.hex() if isinstance(part, bytes) else part.tolist(),
    )
    return hashlib.sha256(text.encode()).hexdigest()[:32]


class AutomatonSubject:
    """One setting of the automaton. Calling it with a seed makes a run."""

    # The release in which the model's results last changed. Raise it with any such change, so that
    # journals make the older runs again and do not mix them with new ones.
    RESULTS_SINCE = "1.0.0"

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        self.settings = given = checked(settings, _AUTOMATON, "density")
        with at("mix"):
            checked(given.get("mix", {}), {**MIX, "moving": NUMBER})
        if "map" in given and given.keys() & {"columns", "rows"}:
            raise FormatError("give either map, or columns and rows")
        shape = {
            "cell_size": given.get("cell_size", 0.4),
            "wrap": given.get("wrap", "map" not in given),
        }
        columns = given.get("columns", 51)
        self.lattice = (
            Lattice.load_map(folder / given["map"], **shape)
            if "map" in given
            else Lattice(
                columns, given.get("rows", 1 if given.get("rule") == "line" else columns), **shape
            )
        )
        self.hall = hall_from(given.get("hall"), folder)
        self.fingerprint = _digest(self.RESULTS_SINCE, given, self.hall, self.lattice.to_bytes())

    def __call__(self, seed: int, threads: int = 1) -> Measures:
        given, agents = self.settings, Agents(self.lattice)
        if self.hall:
            agents.mood_model = self.hall.mood_model
        agents.populate(given["density"], mix_from(given.get("mix", {})), seed=seed)
        automaton = Automaton(
            agents,
            self.hall,
            seed=seed,
            threads=threads,
            **{key: given[key] for key in _RULE if key in given},
        )
        automaton.step(given.get("steps", 500))
        totals = automaton.totals
        counts = {
            "stuck_percent": totals.stuck,
            "moved_percent": totals.moves,
            "conflict_percent": totals.conflicts,
        }
        shares = {
            name: 100 * count / totals.decisions if totals.decisions else None
            for name, count in counts.items()
        }
        return {**shares, "moving": totals.moving, "still": totals.still}


class SceneSubject:
    """One setting of a scene. Calling it with a seed makes a run."""

    RESULTS_SINCE = "1.1.0"  # as in AutomatonSubject, for the crowd and its comfort
    MEASURES = (
        "personal_comfort",
        "communication_comfort",
        "journey_seconds",
        "delay_seconds",
        "held_back_seconds",
        "seconds",
        "left",
    )

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        settings = {
            key: value
            for key, value in scene._whole.items()
            if key not in ("name", "seed", "backdrop")
        }
        self.fingerprint = _digest(
            self.RESULTS_SINCE,
            settings,
            scene.hall,
            scene.plan.wkt,
            *(plan.wkt for plan in scene._plans.values()),
            *(area.wkt for _, area, _ in scene.measures._areas.values()),
            *scene._trips.values(),
            *(vars(scene.comfort.spaces(n)) for n in range(max(len(scene.comfort._given), 1))),
            scene.walking.resolved(),
        )

    def __call__(self, seed: int, threads: int = 1) -> Measures:
        summary = self.scene.run(seed=seed, record=False, threads=threads).summary()
        return {name: summary[name] for name in self.MEASURES} | {
            name: figure[0] for name, figure in planning_figures(summary).items()
        }
