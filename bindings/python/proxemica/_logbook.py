"""Steps a scene's crowd, and notes what tracks do not hold: doors, queues and origins."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._io.scene_format import Builder
from .enums import Activity
from .measures import Meter

# Somebody on their way is held up while slower than this share of their desired speed.
_HELD_UP = 0.25
_STARTING_SECONDS = 2  # until then, everybody is still getting up to speed


class Logbook:
    """`notes` is plain data, since a Run keeps it and may be pickled."""

    def __init__(self, built: Builder, meter: Meter, until_seconds: float) -> None:
        self.built, self.crowd, self.meter, self.until = built, built.crowd, meter, until_seconds
        self.totals, self._step_seconds = self.crowd.totals, self.crowd.step_seconds
        self.notes: dict[str, Any] = {
            # These have a value for each second.
            **{name: [] for name in ("seconds", "present", "left", "held_back", "held_up")},
            "services": {name: [] for name in built.services},
            "vehicles": {name: [] for name in built.vehicles},
            # The times at which a door shuts or opens, and a vehicle comes or goes, in turns.
            "changes": {
                "door": {name: [] for name in built.doors},
                "vehicle": {name: [] for name in built.vehicles},
            },
            "worst_jam": None,
        }
        meter._lay_out(self.crowd._measured_floor)
        self._note_changes()
        self._note_second()

    def step(self, *, goes_on: bool = False) -> bool:
        """Takes one step, exactly as Crowd.run() would. False if the run is over.

        With `goes_on`, it is not over while anybody is there.
        """
        before = self.totals
        if before.finished and self.until == math.inf and not goes_on:
            return False
        goal = min(self.until, before.seconds + self._step_seconds / 2)
        self.crowd._call("run_with_meter", goal, self.meter, None)
        self.totals = self.crowd.totals
        self._note_changes()
        if self.totals.seconds + 1e-6 >= math.floor(self.notes["seconds"][-1] + 1e-6) + 1:
            self._note_second()
        return self.totals.steps > before.steps

    def run(self, report: Callable[[float], object]) -> None:
        fraction, told = 0.0, 0
        while self.step():
            if told < (told := len(self.notes["seconds"])):
                totals = self.totals
                share_left = totals.left / (totals.entered + 1)
                done = totals.seconds / self.until if self.until < math.inf else share_left
                report(fraction := min(max(done, fraction), 0.999))
        report(1.0)

    def closed(self) -> dict[str, Any]:
        """The notes to the very end, with everybody's origin."""
        if self.totals.seconds > self.notes["seconds"][-1]:
            self._note_second()
        people = self.crowd.journeys(), self.crowd._states
        ids, sources = (np.concatenate([own[key] for own in people]) for key in ("id", "source"))
        return self.notes | {"ids": ids, "sources": sources, "origins": self.built.origins}

    def active(self) -> dict[str, dict[str, bool]]:
        """Whether each door is shut, and each vehicle there."""
        built, is_open = self.built, self.crowd.doors_open if self.built.doors else ()
        return {
            "door": {name: not is_open[number - 1] for name, number in built.doors.items()},
            "vehicle": {
                name: self.crowd.vehicle(place).is_there for name, place in built.vehicles.items()
            },
        }

    def _note_changes(self) -> None:
        for kind, states in self.active().items():
            for name, is_active in states.items():
                if len(times := self.notes["changes"][kind][name]) % 2 != is_active:
                    times.append(round(self.totals.seconds, 6))

    def _note_second(self) -> None:
        crowd, notes = self.crowd, self.notes
        notes["seconds"].append(round(self.totals.seconds, 6))
        for name in ("present", "left", "held_back"):
            notes[name].append(getattr(self.totals, name))
        for name, place in self.built.services.items():
            notes["services"][name].append(crowd.service(place).in_line)
        for name, place in self.built.vehicles.items():
            notes["vehicles"][name].append(crowd.vehicle(place).waiting)
        states = crowd._states
        is_held_up = (
            np.isin(states["activity"], [Activity.WALKING, Activity.SHUT_IN])
            & (
                np.hypot(states["velocity"]["x"], states["velocity"]["y"])
                < _HELD_UP * states["speed"]
            )
            & (states["journey_seconds"] > _STARTING_SECONDS)
        )
        notes["held_up"].append(count := int(is_held_up.sum()))
        if count > len((notes["worst_jam"] or {}).get("ids", ())):
            notes["worst_jam"] = {"seconds": notes["seconds"][-1], "ids": states["id"][is_held_up]}
