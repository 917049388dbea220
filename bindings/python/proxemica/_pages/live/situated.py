"""Life, as a model of the field engine."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._plot.style import BLUE
from ...agents import Agents
from ...lattice import Lattice
from ...sca import Sca
from .demo import SEED, Control, Demo, Mark, choice

_PATTERNS = {
    "glider": ([0, 1, 2, 2, 1], [0, 0, 0, 1, 2]),
    "r-pentomino": ([1, 1, 1, 0, 2], [0, 1, 2, 1, 2]),
}


class Life(Demo):
    """The living emit vitality, and too little or too much of it kills. A click flips a cell."""

    title = "Life"
    controls = (
        choice("start", "Start", ("soup", *_PATTERNS, "empty")),
        choice(
            "agents",
            "Strengths and thresholds",
            ("uniform", "mixed", "mixed strengths", "mixed thresholds"),
        ),
        Control("size", "Side (cells)", 64, low=8, high=256),
        SEED,
    )
    legend = (Mark("alive", BLUE, "square"),)
    clickable = True
    plotted = "cells"
    model: Sca

    def set_up(self, settings: dict[str, Any]) -> None:
        size, rng = settings["size"], np.random.default_rng(settings["seed"])
        agents = Agents(Lattice(size, size, wrap=True))
        ids, self.model = agents.add(np.arange(size * size)), Sca(agents, threads=self.threads)
        self.cell = cell = self.model.add_type("dead", "alive")
        vitality = self.fields["vitality"] = self.model.add_field(
            diffusion="constant", metric="hops", range=1, compare="within"
        )
        cell.emit(vitality, state="alive")
        cell.trigger(vitality, state="dead", next_state="alive")
        cell.trigger(vitality, state="alive", next_state="dead", on_absence=True)
        strengths, lonely, crowded = rng.uniform((0.7, 0.9, 2.9), (1.3, 2.1, 4.1), (len(ids), 3)).T
        for state, more in (("alive", 0), ("dead", 1)):
            cell.perceive(vitality, state=state, threshold=1.5 + more, ceiling=3.5)
            if settings["agents"] in ("mixed", "mixed thresholds"):
                cell.perceive(
                    vitality,
                    state=state,
                    threshold=np.minimum(lonely + more, crowded),
                    ceiling=crowded,
                    ids=ids,
                )
        if settings["agents"] in ("mixed", "mixed strengths"):
            vitality.set_strengths(ids, strengths)
        if settings["start"] == "soup":
            cell.assign(ids[rng.random(len(ids)) < 0.35], "alive")
        elif settings["start"] in _PATTERNS:
            cell.assign(
                ids[agents.lattice.site(*np.add(_PATTERNS[settings["start"]], size // 2))], "alive"
            )

    def click(self, site: int) -> None:
        self.cell.assign(site + 1, 1 - self.model.states[site])

    def marks(self) -> Sequence[ArrayLike]:
        return [np.flatnonzero(self.model.states)]

    def curves(self) -> dict[str, float | None]:
        return {"alive": int(self.model.states.sum())}

    def monitors(self) -> dict[str, object]:
        return {"Alive": self.model.states.sum()}
