"""The museum and the city. Their scenes say all that people do; here is only what the user does."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Floats
from ..._io.settings import read_toml
from ..._plot.style import BLUE, GREEN, ORANGE, PINK, SKY, VERMILION, YELLOW
from ...crowd import Crowd
from ...errors import ArgumentError
from ...lattice import Lattice
from ...scene import Scene
from .demo import SEED, Control, Demo, Mark


def _settings_of(name: str) -> dict[str, Any]:
    """An installed package has its own copy of the scene."""
    installed = Path(__file__).parents[2] / "scenes" / name
    return read_toml(
        installed if installed.exists() else Path(__file__).parents[5] / "examples/scenes" / name
    )


class World(Demo):
    """A scene in which a click sends somebody to a goal."""

    clickable = True
    model: Crowd

    def open(self, settings: dict[str, Any], seed: int, cell_size: float) -> None:
        self.model = Scene(settings).crowd(seed=seed)
        self.grid, self.rules = (
            Lattice.from_plan(self.model.plan, cell_size=cell_size),
            self.model.rules,
        )
        self.fields = {name: self.rules.find_field(name) for name in settings["fields"]}
        self.goal: dict[int, Floats] = {}

    @property
    def lattice(self) -> Lattice:
        return self.grid

    def intensities(self, field: str) -> Floats:
        return np.asarray(
            self.fields[field].read(self.grid.positions(np.arange(self.grid.walls.size)))[
                "intensity"
            ]
        )

    def set_goal(self, field: str, site: int) -> int:
        if self.grid.walls.flat[site]:
            raise ArgumentError("nobody can go there: it is a wall")
        point = self.grid.positions([site])[0]
        source: int = self.fields[field].add_source(point, 200)
        for old in self.goal:
            self.rules.remove_source(old)
        self.goal = {source: point}
        return source

    def where(self, column: str, *choices: Sequence[str]) -> list[Floats]:
        labels, positions = self.model.states()[column], self.model.positions.round(2)
        return [positions[np.isin(labels, names)] for names in choices]


class Museum(World):
    """Three guides give tours, one of them to you. She waits for you. Click to stray from her."""

    title = "Museum"
    controls = (SEED,)
    legend = (
        Mark("on your tour", GREEN, "square", 2),
        Mark("other exhibit", PINK, "square", 2),
        Mark("goal", YELLOW, "square", 2),
        Mark("on another tour", ORANGE, size=2),
        Mark("other visitor", SKY, size=2),
        Mark("guide", VERMILION, size=2.6),
        Mark("you", BLUE, size=2.6),
    )
    actions = (
        "Follow the guide",
        "Linger",
        "Call the guide",
        "Ask for details",
        "Drop the next exhibit",
        "Add the nearest exhibit",
    )
    STATES = ("following", "lingering", "calling", "asking")

    def set_up(self, settings: dict[str, Any]) -> None:
        scene = _settings_of("museum.toml")
        self.open(scene, settings["seed"], 0.25)
        self.you, self.guide = (self.model.find("walker", name) for name in ("you", "your guide"))
        self.exhibits = {
            self.model.find("field_source", f"exhibits.{name}"): given["position"]
            for name, given in scene["fields"]["exhibits"]["sources"].items()
        }

    @property
    def tour(self) -> list[int]:
        return [int(source) for source in self.fields["exhibits"].listened(self.guide)]

    def click(self, site: int) -> None:
        self.set_goal("goal", site)
        self.rules.find_type("visitor").assign(self.you, "straying")

    def act(self, action: str) -> None:
        exhibits, number = self.fields["exhibits"], self.actions.index(action)
        if number < len(self.STATES):
            self.rules.find_type("visitor").assign(self.you, self.STATES[number])
        elif action.startswith("Drop"):
            exhibits.listen(self.guide, self.tour[1:], in_order=True)
        else:
            nearest = int(
                exhibits.read(self.model.positions[self.model.ids == self.you])["source"][0]
            )
            exhibits.listen(self.guide, list(dict.fromkeys([nearest, *self.tour])), in_order=True)

    def marks(self) -> Sequence[ArrayLike]:
        tour = self.tour
        return [
            *(
                [at for each, at in self.exhibits.items() if (each in tour) == on]
                for on in (True, False)
            ),
            list(self.goal.values()),
            *self.where("type", ["member"], ["hasty", "shy", "curious"], ["guide"], ["visitor"]),
        ]

    def monitors(self) -> dict[str, object]:
        both = np.searchsorted(self.model.ids, [self.guide, self.you])
        (guide, you), positions = self.rules.state_names[both], self.model.positions[both]
        return {
            "Guide": guide,
            "Visitor": you,
            "Apart": f"{np.hypot(*positions[0] - positions[1]):.1f} m",
            "Stops to go": len(self.tour),
        }


class City(World):
    """People visit the buildings that they like, and some join the leader. Click to send him."""

    title = "City"
    controls = (Control("people", "People", 200, low=1, high=1000), SEED)
    legend = (
        Mark("strolling", SKY, size=1.6),
        Mark("visiting", GREEN, size=1.6),
        Mark("following", BLUE, size=1.6),
        Mark("goal", YELLOW, "square", 2.5),
        Mark("leader", ORANGE, size=3.2),
    )

    def set_up(self, settings: dict[str, Any]) -> None:
        scene = _settings_of("city.toml")
        ends = np.cumsum([0, *(source["count"] for source in scene["sources"])])
        counts = np.diff(ends * settings["people"] // ends[-1]).tolist()
        scene["sources"] = [
            source | {"count": count}
            for source, count in zip(scene["sources"], counts, strict=True)
        ]
        self.open(scene, settings["seed"], 0.5)
        self.leader = self.model.find("walker", "leader")

    def click(self, site: int) -> None:
        self.fields["goals"].listen(self.leader, self.set_goal("goals", site))
        self.rules.find_type("leader").assign(self.leader, "leading")

    def marks(self) -> Sequence[ArrayLike]:
        *people, leader = self.where(
            "state", ["strolling"], ["visiting"], ["following"], ["leading", "speaking"]
        )
        return [*people, list(self.goal.values()), leader]

    def monitors(self) -> dict[str, object]:
        ((x, y),) = self.model.positions[self.model.ids == self.leader]
        return {
            "Following": self.rules.counts()["joiner.following"].present,
            "Leader at": f"{x:.1f} m, {y:.1f} m",
        }
