"""The two automata, with the controls and monitors of the paper's Figures 2 and 3."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._plot.style import BLUE, ORANGE
from ...agents import Agents
from ...automaton import Automaton, figure_stop
from ...enums import AgeGroup, Environment, Gender, HallSpace, Mood
from ...hall import Hall
from ...lattice import Lattice
from ...people import _LEVELS, Mix
from .demo import SEED, Control, Demo, Mark, choice

_ENVIRONMENT = choice("environment", "Environment", Environment)


class Plane(Demo):
    """Movers step at random, but never nearer to somebody within the distance that they want."""

    title = "2D automaton"
    controls = (
        _ENVIRONMENT,
        Control("moving", "Moving (% of cells)", 2.5, high=50, step=0.5),
        Control("still", "Still (% of cells)", 2.5, high=50, step=0.5),
        Control("masked", "Masked (%)", 50, high=100),
        Control("scared", "Scared (%)", 50, high=100),
        Control("size", "Side (cells)", 51, low=3, high=256),
        Control("radius", "Range (cells)", 6, low=1, high=20),
        SEED,
    )
    legend = tuple(
        Mark(f"{pace}, {mask}", colour, shape)
        for pace, shape in (("still", "square"), ("moving", "circle"))
        for mask, colour in (("no mask", ORANGE), ("masked", BLUE))
    )
    plotted = "movers who are stuck (%)"
    model: Automaton
    decided = stuck = 0  # until the step before

    def set_up(self, settings: dict[str, Any]) -> None:
        agents, percent = (
            Agents(Lattice(settings["size"], settings["size"], wrap=True)),
            settings["moving"] + settings["still"],
        )
        mix = Mix(
            masked=settings["masked"] / 100,
            scared=settings["scared"] / 100,
            moving=settings["moving"] / (percent or 1),
        )
        agents.populate(percent / 100, mix, seed=settings["seed"])
        self.model = Automaton(
            agents,
            environment=settings["environment"],
            radius_cells=settings["radius"],
            seed=settings["seed"],
            threads=self.threads,
        )

    def marks(self) -> Sequence[ArrayLike]:
        tuples, sites = self.model.agents.tuples, self.model.agents.sites
        return [sites[2 * tuples["moving"] + tuples["masked"] == kind] for kind in range(4)]

    def curves(self) -> dict[str, float | None]:
        totals = self.model.totals
        decided, stuck = totals.decisions - self.decided, totals.stuck - self.stuck
        self.decided, self.stuck = totals.decisions, totals.stuck
        return {
            "in this step": 100 * stuck / decided if decided else None,
            "mean so far": totals.stuck_percent if totals.decisions else None,
        }

    def monitors(self) -> dict[str, object]:
        totals, masked = self.model.totals, int(self.model.agents.tuples["masked"].sum())
        return {
            "Moving": totals.moving,
            "Still": totals.still,
            "Masked": masked,
            "Unmasked": totals.moving + totals.still - masked,
            "Range": f"{self.model.radius_cells} cells",
            "Times stuck": totals.stuck,
            "Stuck": f"{totals.stuck_percent:.2f}%" if totals.decisions else "none yet",
            "Conflicts lost": totals.conflicts,
        }


class Line(Demo):
    """The figure-stop task: one person walks up to another, and stops at the distance drawn."""

    title = "1D automaton"
    controls = (
        _ENVIRONMENT,
        choice("gender", "Gender", Gender),
        choice("age_group", "Age group", AgeGroup),
        Control("internal_sociality", "Internal sociality", 2, high=3),
        Control("external_sociality", "External sociality", 2, high=3),
        Control("fear_of_contagion", "Fear of contagion", 3, high=8),
        choice("own", "Mover's mask", ("on", "off")),
        choice("other", "Other's mask", ("off", "on")),
        Control("size", "Length (cells)", 50, low=30, high=256),
        SEED,
    )
    legend = (Mark("moving", ORANGE), Mark("resting", BLUE, "square"))
    plotted = "distance (m)"

    def set_up(self, settings: dict[str, Any]) -> None:
        traits = {name: settings[name] for name in ("gender", "age_group", *_LEVELS)} | {
            "masked": settings["own"] == "on"
        }
        other_masked, seed, half = (
            settings["other"] == "on",
            settings["seed"],
            settings["size"] // 2,
        )
        self.wanted = figure_stop(
            other_masked=other_masked, environment=settings["environment"], seed=seed, **traits
        ).drawn_distance
        agents, starts = (
            Agents(Lattice(settings["size"])),
            np.random.default_rng(seed).integers(half - 5, size=2),
        )
        agents.add(starts[0], **traits)
        agents.add(half + 5 + starts[1], masked=other_masked, moving=False)
        self.model = Automaton(
            agents,
            rule="line",
            distance_cells=max(self.wanted / agents.lattice.cell_size, 1e-9),
            threads=self.threads,
        )

    def marks(self) -> Sequence[ArrayLike]:
        return list(self.model.agents.sites)

    def curves(self) -> dict[str, float | None]:
        return {"now": float(np.ptp(self.model.agents.positions[:, 0])), "wanted": self.wanted}

    def monitors(self) -> dict[str, object]:
        agents = self.model.agents
        return {
            "Mood": Mood(agents.tuples["mood"][0]),
            "Hall's space": HallSpace(int(np.digitize(self.wanted, Hall().bounds[1:4]))),
            "Distance wanted": f"{self.wanted:.2f} m",
            "Distance now": f"{np.ptp(agents.positions[:, 0]):.2f} m",
        }
