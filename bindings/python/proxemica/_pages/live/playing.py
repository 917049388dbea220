"""A scene that runs live. The page asks for one frame after another, and draws between them."""

import math
import time
from typing import Any

import numpy as np

from ..._logbook import Logbook
from ..._plot.summaries import grid_over
from ...enums import Activity, AgeGroup, Gender, Mood
from ...errors import ArgumentError, BlockedError
from ...measures import Meter
from ...scene import Scene, _stuck_in
from .. import mannequin
from ..maps import listed
from ..packing import as_floats
from ..replay import origin_labels
from ..scenery import Scenery
from ..stage import origin_of, scenery_for_page
from .visitor import visitor_of

_LONGEST_ANSWER_SECONDS = 0.2  # so that a large crowd still heeds Pause
_FIELD_CELLS = 8000
_MOST_PEOPLE = 200_000


def _words(choices: Any) -> list[str]:
    return [str(choice).replace("_", " ") for choice in choices]


class Playing:
    def __init__(self, scene: Scene, scenery: Scenery, seed: int | None, threads: int) -> None:
        self.scene, self.scenery, self.seed = scene, scenery, scene._seed(seed)
        self.built = scene._build(seed, False, threads)
        self.crowd, self.meter = self.built.crowd, Meter(scene.measures)
        self.logbook = Logbook(
            self.built, self.meter, scene.settings.get("until_seconds", math.inf)
        )
        self.visitor = visitor_of(self.crowd)
        self.origins, self.origin_codes = origin_labels(self.built.origins)
        self.ending, self.stuck, self.seconds_sent = "", list[int](), 0
        types = self.crowd.rules.types if self.crowd._has_rules else []
        self.types = self.crowd.rules._type_names() if types else []
        self.states = [*dict.fromkeys(state for kind in types for state in kind.states)]

    def described(self) -> dict[str, Any]:
        return {
            "name": self.scene.name,
            "seed": self.seed,
            "stepSeconds": self.crowd.step_seconds,
            "scenery": scenery_for_page(self.scenery),
            "labels": {
                "origin": self.origins,
                "gender": _words(Gender),
                "age_group": _words(AgeGroup),
                "mood": _words(Mood),
                "mask": ["on", "off"],
                "activity": _words(Activity),
                "type": self.types,
                "state": self.states,
            },
            "fields": [*self.scene.settings.get("fields", {})],
            "actions": self.visitor.actions,
            "click": self.visitor.click,
            "hasDefaultMix": self.scene._uses_default_mix(),
        }

    def advance(self, steps: int) -> None:
        deadline = time.monotonic() + _LONGEST_ANSWER_SECONDS
        for _ in range(steps):
            if self.logbook.totals.present > _MOST_PEOPLE:
                self.ending = f"The live view stops at {_MOST_PEOPLE:,} people; use proxemica run."
            if self.ending or time.monotonic() > deadline:
                break
            self._step()

    def _step(self) -> None:
        try:
            if not self.logbook.step(goes_on=self.visitor.id is not None):
                totals = self.logbook.totals
                self.ending = f"Finished at {totals.seconds:.0f} s: " + (
                    f"{totals.present} still inside." if totals.present else "everybody has left."
                )
        except BlockedError as error:
            self.ending, self.stuck = str(error), _stuck_in(self.crowd)["id"].tolist()

    def toggle_door(self, name: str) -> None:
        if name not in self.built.doors:
            raise ArgumentError(f"there is no door {name!r}")
        self.crowd.set_door(self.built.doors[name], self.logbook.active()["door"][name])
        if self.stuck:
            self.ending, self.stuck = "", []

    def _columns(self) -> dict[str, Any]:
        crowd = self.crowd
        states, (personal, communication) = crowd._states, crowd.comfort()
        floors, heights = np.empty(len(states), np.uint32), np.empty(len(states))
        crowd._call("get_walker_floors", floors, heights, len(states))
        traits, (left, bottom) = states["tuple"], origin_of(self.scenery)
        gender, age, is_masked = (
            traits[key].astype(int) for key in ("gender", "age_group", "masked")
        )
        columns = {
            "id": states["id"],
            "x": states["position"]["x"] - left,
            "y": states["position"]["y"] - bottom,
            "z": heights,
            "floor": floors,
            "heading": states["heading"],
            "speed": np.hypot(states["velocity"]["x"], states["velocity"]["y"]),
            "look": mannequin.look_of(gender + 1, age + 1, is_masked),
            "personal": personal,
            "communication": communication,
            "distance": states["distance"],
            "journey": states["journey_seconds"],
            "group": np.abs(states["group"]) % 2**23,
            "origin": self.origin_codes[states["source"]],
            "gender": gender,
            "age_group": age,
            "mood": traits["mood"],
            "mask": 1 - is_masked,
            "activity": states["activity"],
        }
        if self.types:
            names, which = np.unique(crowd.rules.state_names, return_inverse=True)
            codes = np.array([[*self.states, name].index(name) for name in names], int)
            columns |= {"type": crowd.rules.type_numbers, "state": codes[which]}
        return columns

    def field(self, name: str, floor: int) -> dict[str, Any]:
        left, bottom, right, top = bounds = self.scenery.floors[floor].bounds
        grid = grid_over(
            bounds, max(0.25, math.sqrt((right - left) * (top - bottom) / _FIELD_CELLS))
        )
        centres = grid.positions(np.arange(grid.walls.size))
        values = self.crowd.rules.find_field(name).read(centres, floor=floor)["intensity"]
        felt = values[values > 0]
        low = math.floor(felt.min()) if felt.size and felt.min() > felt.max() / 4 else 0
        return {
            "floor": floor,
            "origin": grid.origin,
            "cell": grid.cell_size,
            "columns": grid.columns,
            "values": listed(np.where(values > 0, values, np.nan), 2),
            "scale": {"low": low, "high": max(float(values.max()), low + 1), "label": name},
        }

    def frame(self) -> dict[str, Any]:
        notes, totals, columns = self.logbook.notes, self.crowd.totals, self._columns()
        unsent, self.seconds_sent = slice(self.seconds_sent, None), len(notes["seconds"])
        active, readings = self.logbook.active(), self.meter.readings().summary
        means = [totals.personal_comfort, totals.journey_seconds, totals.delay_seconds]
        return {
            "seconds": totals.seconds,
            "columns": [*columns],
            "table": as_floats(np.array([*columns.values()], float)),
            "active": [
                active.get(mark.kind, {}).get(mark.name, False) for mark in self.scenery.marks
            ],
            "totals": {key: getattr(totals, key) for key in ("present", "left", "held_back")}
            | dict(zip(("comfort", "journey", "delay"), listed(np.array(means)), strict=True))
            | {"contact": readings["contact_seconds"]},
            "crossed": {name: line["people"] for name, line in readings["lines"].items()},
            "log": {key: notes[key][unsent] for key in ("seconds", "present", "left", "held_up")},
            "waiting": [
                [name, counts[unsent]]
                for kind in ("services", "vehicles")
                for name, counts in notes[kind].items()
            ],
            "ending": self.ending,
            "stuck": self.stuck,
            "you": self.visitor.id,
            "speech": self.visitor.speech(),
        }
