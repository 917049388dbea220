"""Steps a scene's crowd, and either writes out its tracks or notes what they do not hold."""

import abc
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ._io.scene_format import Builder
from .enums import Activity
from .measures import Meter
from .tracks import Table
from .tracks_writer import TracksWriter

# Somebody on their way is held up while slower than this share of their desired speed.
_HELD_UP = 0.25
_STARTING_SECONDS = 2  # until then, everybody is still getting up to speed
_SAMPLES_A_PIECE = 50_000


class Stepper(abc.ABC):
    """Runs a crowd, and looks at it after each step."""

    def __init__(self, built: Builder, meter: Meter, until_seconds: float) -> None:
        self.built, self.crowd, self.meter, self.until = built, built.crowd, meter, until_seconds
        self.totals, self._step_seconds = self.crowd.totals, self.crowd.step_seconds
        meter._lay_out(self.crowd._measured_floor)

    @abc.abstractmethod
    def _note_step(self) -> None: ...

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
        self._note_step()
        return self.totals.steps > before.steps

    def run(self, report: Callable[[float], object]) -> None:
        fraction, told = 0.0, -1
        while self.step():
            if told < (told := math.floor(self.totals.seconds + 1e-6)):
                totals = self.totals
                share_left = totals.left / (totals.entered + 1)
                done = totals.seconds / self.until if self.until < math.inf else share_left
                report(fraction := min(max(done, fraction), 0.999))
        report(1.0)


class Streamer(Stepper):
    """Hands the frames to a writer as they come. It keeps the journeys, which go with them."""

    def __init__(
        self,
        built: Builder,
        meter: Meter,
        until_seconds: float,
        writer: TracksWriter,
        record_steps: int,
    ) -> None:
        super().__init__(built, meter, until_seconds)
        self._writer, self._record_steps, self._samples = writer, record_steps, 0.0
        self._journeys: list[Table] = []

    def _note_step(self) -> None:
        self._samples += self.totals.present / self._record_steps
        if self._samples >= _SAMPLES_A_PIECE:
            self._hand_over()

    def _hand_over(self) -> None:
        with self.crowd.tracks() as tracks:
            self._writer.append(tracks)
        if len((journeys := self.crowd.journeys())["id"]) or not self._journeys:
            self._journeys.append(journeys)
        self.crowd.clear_records()
        self._samples = 0

    def finished(self) -> Table:
        """Finishes the file, and returns all journeys."""
        self._hand_over()
        self._writer.finish()
        parts = self._journeys
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


class Logbook(Stepper):
    """Notes doors, queues and origins.

    `notes` is plain data, since a Run keeps it and may be pickled.
    """

    def __init__(self, built: Builder, meter: Meter, until_seconds: float) -> None:
        super().__init__(built, meter, until_seconds)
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
        self._note_changes()
        self._note_second()

    def _note_step(self) -> None:
        self._note_changes()
        if self.totals.seconds + 1e-6 >= math.floor(self.notes["seconds"][-1] + 1e-6) + 1:
            self._note_second()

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
