"""Life, the museum and the city, as models of the field engine."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Flags
from ..._plot.style import BLUE, GREEN, ORANGE, PINK, SKY, VERMILION, YELLOW
from ...agents import Agents
from ...lattice import Lattice
from ...sca import Sca
from ...sca_model import AgentType, Field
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
        choice("agents", "Strengths and thresholds", ("uniform", "mixed")),
        Control("size", "Side (cells)", 64, low=8, high=256),
        SEED,
    )
    legend = (Mark("alive", BLUE, "square"),)
    clickable = True
    model: Sca

    def set_up(self, settings: dict[str, Any]) -> None:
        size, rng = settings["size"], np.random.default_rng(settings["seed"])
        agents = Agents(Lattice(size, size, wrap=True))
        ids, self.model = agents.add(np.arange(size * size)), Sca(agents)
        self.cell = cell = self.model.add_type("dead", "alive")
        vitality = self.fields["vitality"] = self.model.add_field(
            diffusion="constant", metric="hops", range=1, compare="within"
        )
        cell.emit(vitality, state="alive")
        cell.trigger(vitality, state="dead", next_state="alive")
        cell.trigger(vitality, state="alive", next_state="dead", on_absence=True)
        strengths, lonely, crowded = rng.uniform((0.8, 1.2, 3.2), (1.2, 1.8, 3.8), (len(ids), 3)).T
        for state, more in (("alive", 0), ("dead", 1)):
            cell.perceive(vitality, state=state, threshold=2 + more, ceiling=3)
            if settings["agents"] == "mixed":
                cell.perceive(
                    vitality, state=state, threshold=lonely + more, ceiling=crowded, ids=ids
                )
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

    def monitors(self) -> dict[str, object]:
        return {"Alive": self.model.states.sum()}


class Guided(Demo):
    """A model in which a click sends somebody to a goal."""

    clickable = True
    model: Sca

    def open(self, walls: Flags, seed: int, *fields: str) -> list[Field]:
        self.lattice = Lattice(*walls.shape[::-1])
        self.lattice.set_walls(walls)
        self.model, self.goal = Sca(Agents(self.lattice), seed=seed), dict[int, int]()
        self.fields = {name: self.model.add_field(compose="max") for name in (*fields, "goal")}
        return list(self.fields.values())

    def enter(self, kind: AgentType, column: int, row: int) -> int:
        (made,) = self.model.agents.add(self.lattice.site(column, row))
        kind.assign(made)
        return int(made)

    def click(self, site: int) -> None:
        old, self.goal = self.goal, {site: self.fields["goal"].add_source(site, 200)}
        for source in old.values():
            self.model.remove_source(source)


class Museum(Guided):
    """A guide leads a tour, skips what is not wanted, and waits. Click to send the visitor off."""

    title = "Museum"
    controls = (SEED,)
    legend = (
        Mark("exhibit", GREEN, "square"),
        Mark("not wanted", PINK, "square"),
        Mark("goal", YELLOW, "square"),
        Mark("guide", VERMILION, size=1.3),
        Mark("visitor", BLUE, size=1.3),
    )
    actions = ("Follow the guide", "Linger", "Call the guide")

    def set_up(self, settings: dict[str, Any]) -> None:
        walls = np.ones((20, 48), bool)
        walls[1:-1, 1:-1] = False
        walls[:, [15, 32]] = walls[5, 15:32] = walls[13:16, 6:9] = walls[13:16, 21:27] = True
        walls[8:11, 15] = walls[2:4, 32] = walls[5, 25:28] = False
        tour, guide_here, visitor_here, call, goal = self.open(
            walls, settings["seed"], "tour", "guide", "visitor", "call"
        )
        guide = self.model.add_type("leading", "waiting", "answering")
        self.visitor = visitor = self.model.add_type(
            "following", "lingering", "calling", "straying"
        )
        guide.emit(guide_here, 50)
        visitor.emit(visitor_here, 4)
        visitor.emit(call, 7, state="calling")
        guide.trigger(call, next_state="answering")
        guide.trigger(call, state="answering", next_state="leading", on_absence=True)
        guide.trigger(tour, state="leading", payload=1, attention="drop")
        guide.trigger(tour, state="leading", low=99.1, attention="drop")
        guide.trigger(visitor_here, state="leading", next_state="waiting", on_absence=True)
        guide.trigger(visitor_here, state="waiting", next_state="leading", low=2)
        guide.transport(tour, state="leading", detours=True, probability=0.7)
        guide.transport(call, "band", state="answering", low=5.8, high=6.4, detours=True)
        visitor.transport(guide_here, "band", state="following", low=48.6, high=49.4, detours=True)
        visitor.transport(goal, state="straying", detours=True)
        self.stops = self.lattice.site([7, 2, 23, 18, 40], [17, 2, 17, 2, 12])
        sources = [
            tour.add_source(site, 100, payload=number == 1)
            for number, site in enumerate(self.stops)
        ]
        self.ids = self.enter(guide, 7, 8), self.enter(visitor, 7, 6)
        tour.listen(self.ids[0], sources, in_order=True)

    def click(self, site: int) -> None:
        super().click(site)
        self.visitor.assign(self.ids[1], "straying")

    def act(self, action: str) -> None:
        self.visitor.assign(self.ids[1], self.actions.index(action))

    def marks(self) -> Sequence[ArrayLike]:
        return [np.delete(self.stops, 1), self.stops[1], list(self.goal), *self.model.agents.sites]

    def monitors(self) -> dict[str, object]:
        (guide, visitor), positions = self.model.state_names, self.model.agents.positions
        return {
            "Guide": guide,
            "Visitor": visitor,
            "Apart": f"{np.hypot(*positions[0] - positions[1]):.1f} m",
            "Stops to go": len(self.fields["tour"].listened(self.ids[0])),
        }


class City(Guided):
    """People gather at the buildings that they like. Click to send the leader past them."""

    title = "City"
    KINDS = ("shops", "church", "theatre")
    controls = (Control("people", "People", 200, low=1, high=1000), SEED)
    legend = (
        *(
            Mark(f"likes the {kind}", colour)
            for kind, colour in zip(KINDS, (SKY, GREEN, PINK), strict=True)
        ),
        Mark("following", BLUE),
        Mark("goal", YELLOW, "square", 1.8),
        Mark("leader", ORANGE, size=2.2),
    )

    def set_up(self, settings: dict[str, Any]) -> None:
        row, column = np.indices((70, 150))
        blocks = (column % 25 >= 9) & (column % 25 < 21) & (row % 24 >= 8) & (row % 24 < 18)
        square = (column > 60) & (row > 20) & (row < 50)
        walls = np.where(column < 100, blocks & ~square, abs(row - 34) > 1)
        *buildings, call, lead, goal = self.open(
            walls, settings["seed"], *self.KINDS, "call", "lead"
        )
        citizen, leader = self.model.add_type(*self.KINDS, "following"), self.model.add_type()
        for kind, field, door in zip(
            self.KINDS, buildings, ((15, 7), (8, 60), (46, 55)), strict=True
        ):
            field.add_source(self.lattice.site(*door), 200)
            citizen.transport(field, state=kind, detours=True)
        leader.emit(call, 7)
        leader.emit(lead, 100)
        leader.transport(goal, detours=True, probability=0.6)
        citizen.trigger(call, next_state="following")
        citizen.transport(lead, "band", state="following", low=97.5, high=98.5, detours=True)
        self.enter(leader, 80, 34)
        self.model.agents.scatter(settings["people"], seed=settings["seed"])
        citizen.assign(self.model.agents.ids[1:], np.arange(settings["people"]) % 3)

    def marks(self) -> Sequence[ArrayLike]:
        sites, states = self.model.agents.sites, self.model.states
        return [*(sites[1:][states[1:] == state] for state in range(4)), list(self.goal), sites[0]]

    def monitors(self) -> dict[str, object]:
        x, y = self.model.agents.positions[0]
        return {"Following": (self.model.states == 3).sum(), "Leader at": f"{x:.1f} m, {y:.1f} m"}
