"""Scenes: a floor plan with its places, doors and people, as a TOML file or a dictionary.

>>> import proxemica as pxm
>>> scene = pxm.Scene({
...     "geometry": "POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))",
...     "places": {"start": "POINT (2 2)", "exit": "LINESTRING (20 0, 20 4)"},
...     "sources": [{"place": "start", "route": "exit", "count": 5}],
... })
>>> scene.run(seed=1).summary()["left_by"]
{'exit': 5}

docs/formats.md lists every key.
"""

import contextlib
import copy
import dataclasses
import functools
import math
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any, Self

import numpy as np

from ._core.library import FilePath
from ._core.progress import Progress, reporter
from ._io.scene_building import Plans, add_building, read_plans
from ._io.scene_format import NEWEST, SCENE, WALKING, Builder, hall_from, spaces_from
from ._io.scene_import import check_backdrop, with_imports
from ._io.scene_marks import scenery_of
from ._io.scene_station import check_measures, read_all_trips, read_measures
from ._io.scene_walls import with_walls
from ._io.settings import at, changed, check_format, checked, read_toml
from ._io.trips import Trips
from ._logbook import Logbook, Stepper, Streamer
from ._pages.findings import RunFacts
from ._pages.gltf import write_gltf
from ._pages.scenery import Scenery
from .assessment import Assessment
from .comfort import Comfort
from .crowd import Crowd, CrowdTotals, Walking
from .errors import ArgumentError, BlockedError, FormatError
from .measures import Measures, Meter, Readings, _contacts_of
from .rules import StateTotals
from .station import ServiceTotals, VehicleTotals
from .tracks import Table, Tracks
from .tracks_writer import TracksWriter


def _settings_in(path: FilePath) -> dict[str, Any]:
    return {"name": Path(path).stem, **read_toml(path)}


def _stuck_in(crowd: Crowd) -> Table:
    """Those who are on their way somewhere."""
    states = crowd.states()
    kept = (states["route"] > 0) & ~np.isin(states["activity"], ["waiting", "awaiting_vehicle"])
    return {
        name: states[name][kept] for name in ("id", "x", "y", "floor", "activity") if name in states
    }


class Scene:
    """A description of a crowd that has been checked, and can be run with any seed.

    The files that it names are read at once, so a pickled scene runs without them.

    Args:
        settings: The keys of a scene file. It needs "geometry" or "floors", and "sources" or
            "people".
        folder: Where the files that it names are looked for. Default: the working folder.

    Attributes:
        name: The scene's "name". Default: that of its file, or else "scene".
        settings: A copy of the settings. To change them, use with_settings().
        folder: The folder, as an absolute path.
        plan, walking, hall, comfort: What it gives to Crowd. `hall` is None for the default table.
            With several floors, `plan` is that of the first.
        measures: Its lines and areas, and its contact distance.

    Raises:
        FormatError: A key is unknown, missing or of the wrong type, or the scene would never end.
        ArgumentError: A value is out of range.
        BlockedError: A place or a person is inside a wall, or a route cannot be walked.
    """

    # A scene that version 1.0 pickled has none of these.
    _plans: Plans = MappingProxyType({})
    _trips: Mapping[int, list[Trips]] = MappingProxyType({})
    _with_imports: dict[str, Any] | None = None

    def __init__(self, settings: Mapping[str, Any], folder: FilePath = ".") -> None:
        self._read(settings, folder)
        with self.crowd() as trial:  # only building it shows that places and routes can be used
            self._check_whole(trial)

    def _read(self, settings: Mapping[str, Any], folder: FilePath) -> None:
        check_format(settings, NEWEST)
        self.settings = given = copy.deepcopy(checked(settings, SCENE))
        self.folder = Path(folder).absolute()
        self.name: str = given.get("name", "scene")
        check_backdrop(given)
        imported = with_imports(given, Path(folder))
        self._with_imports = with_walls(imported or given, Path(folder)) or imported
        self.plan, self._plans = read_plans(self._whole, Path(folder))
        with at("walking"):
            self.walking = Walking(**checked(given.get("walking", {}), WALKING))
        self.hall = hall_from(given.get("hall"), Path(folder))
        spaces = spaces_from(given.get("spaces"), Path(folder))
        self.comfort = Comfort(spaces, sharing=given.get("sharing", "group_centres"))
        if not (given.get("sources") or given.get("people")):
            raise FormatError("nobody is in the scene; give sources or people")
        if given.get("record_steps", 1) < 1:
            raise FormatError("record_steps must be at least 1")
        if not given.get("until_seconds", 0) >= 0:
            raise FormatError("until_seconds must not be negative")
        self._trips = read_all_trips(given, Path(folder))
        self.measures = read_measures(given.get("measures", {}), Path(folder))

    @property
    def _whole(self) -> dict[str, Any]:
        """The settings, with what a drawing, a model or walls add to them."""
        return self._with_imports or self.settings

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state if "measures" in state else state | {"measures": Measures()})

    def _check_whole(self, crowd: Crowd) -> None:
        given = self.settings
        check_measures(crowd, self.measures)
        if crowd.totals.finished and "until_seconds" not in given:
            raise FormatError("nobody ever leaves; give people a route, or the scene until_seconds")
        for number, source in enumerate(given.get("sources", []), 1):
            ends = (table.get("until_seconds", math.inf) for table in (source, given))
            if source.get("flow") and min(ends) == math.inf:
                raise FormatError(
                    f"sources.{number} never ends; give until_seconds to it or to the scene"
                )

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a scene from a TOML file. The files that it names are looked for beside it.

        Raises:
            OSError: The file cannot be read. Other errors are as for Scene().
        """
        settings = _settings_in(path)
        with at(path):
            return cls(settings, Path(path).parent)

    @classmethod
    def _run_file(
        cls,
        path: FilePath,
        *,
        seed: int | None,
        record: bool,
        out: FilePath | None,
        threads: int,
        progress: Progress,
    ) -> "Run":
        """As load(path).run(...), but one crowd serves both to check the scene and to run it."""
        scene, settings = cls.__new__(cls), _settings_in(path)
        with at(path):
            scene._read(settings, Path(path).parent)
            built = scene._build(seed, record or out is not None, threads)
            scene._check_whole(built.crowd)
        return scene._run(built, seed, record, out, progress)

    def with_settings(self, changes: Mapping[str, Any]) -> Self:
        """Returns a new scene with some settings changed. It reads the named files again.

        Args:
            changes: New values by dotted key, such as `{"mix.scared": 1, "sources.2.flow": 0.5}`.
                The items of a list count from 1.
        """
        return type(self)(changed(self.settings, changes), self.folder)

    def crowd(self, *, seed: int | None = None, record: bool = False, threads: int = 1) -> Crowd:
        """Returns a new crowd at time 0, to step and change by hand. It keeps journeys.

        Args:
            seed: Decides every random draw. Default: the scene's "seed", or else 0.
            record: Whether to record frames for Crowd.tracks(). Default: False.
            threads: How many threads share a step, from 1 (the default) to 256. The result is the
                same on any number.
        """
        return self._build(seed, record, threads).crowd

    def compile(
        self, path: FilePath, *, seed: int | None = None, record: bool = False, threads: int = 1
    ) -> None:
        """Writes the crowd at time 0 as a checkpoint, with the scene's names and its end.

        A C program that loads it and runs it gets the same result as run(); see names.h. Measuring
        lines and areas are not in it.

        Args:
            path: The file to write.
            seed, record, threads: As in crowd(). The file does not depend on `threads`.
        """
        with self._build(
            seed, record, threads, self.settings.get("until_seconds", math.inf)
        ).crowd as made:
            made.save(path)

    def _build(
        self, seed: int | None, record: bool, threads: int, until_seconds: float = math.inf
    ) -> Builder:
        crowd = Crowd(
            self.plan,
            seed=self._seed(seed),
            walking=self.walking,
            hall=self.hall,
            environment=self.settings.get("environment", "outdoor"),
            comfort=self.comfort,
            record_steps=self.settings.get("record_steps", 1) if record else 0,
            keep_journeys=True,
            until_seconds=until_seconds,
            threads=threads,
        )
        add_building(crowd, self._whole, self._plans)
        return Builder(crowd, self._whole, self._trips)

    @property
    def place_numbers(self) -> dict[str, int]:
        """The number that each named place, service and vehicle has in crowd()."""
        built = self._build(None, False, 1)
        built.crowd.close()
        return built.named

    def run(
        self,
        *,
        seed: int | None = None,
        record: bool = True,
        out: FilePath | None = None,
        threads: int = 1,
        progress: Progress = False,
    ) -> "Run":
        """Simulates the scene until its "until_seconds", or else until everybody has left.

        Args:
            seed: Decides every random draw. Default: the scene's "seed", or else 0.
            record: Whether to record the tracks, which reports and maps need. Default: True.
            out: A file to which the tracks are written during the run, as by TracksWriter. They are
                then not kept in memory, whatever `record` is. Default: none.
            threads: How many threads share a step, from 1 (the default) to 256. The result is the
                same on any number.
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.

        Raises:
            BlockedError: The crowd cannot finish. The message says who is stuck where, and its
                `run` is the Run as far as it got. `out` is written that far too. After any other
                error, it stays as it was.
        """
        built = self._build(seed, record or out is not None, threads)
        return self._run(built, seed, record, out, progress)

    def _run(
        self,
        built: Builder,
        seed: int | None,
        record: bool,
        out: FilePath | None,
        progress: Progress,
    ) -> "Run":
        with built.crowd as crowd, Meter(self.measures) as meter, contextlib.ExitStack() as stack:
            until = self.settings.get("until_seconds", math.inf)
            stepper: Stepper | None = None
            if out is not None:
                writer = stack.enter_context(TracksWriter(out))
                stepper = Streamer(
                    built, meter, until, writer, self.settings.get("record_steps", 1)
                )
            elif record:
                stepper = Logbook(built, meter, until)
            try:
                if stepper:
                    with reporter(progress) as report:
                        stepper.run(report)
                else:
                    crowd.run(until, meter=meter, progress=progress)
            except BlockedError as error:
                error.run = dataclasses.replace(
                    self._result(built, meter, seed, stepper), stuck=_stuck_in(crowd)
                )
                raise
            return self._result(built, meter, seed, stepper)

    def _result(
        self, built: Builder, meter: Meter, seed: int | None, stepper: Stepper | None
    ) -> "Run":
        crowd, readings = built.crowd, meter.readings()
        journeys = stepper.finished() if isinstance(stepper, Streamer) else crowd.journeys()
        logbook = stepper if isinstance(stepper, Logbook) else None
        return Run(
            self,
            self._seed(seed),
            crowd.totals,
            journeys | {"contact_seconds": _contacts_of(readings, journeys["id"])},
            crowd.tracks() if logbook else None,
            readings=readings,
            services={name: crowd.service(place) for name, place in built.services.items()},
            vehicles={name: crowd.vehicle(place) for name, place in built.vehicles.items()},
            place_names={
                number: name
                for part in (built.services, built.vehicles, built.places)
                for name, number in part.items()
            },
            state_totals=crowd.rules.state_totals() if crowd._has_rules else {},
            _notes=logbook.closed() if logbook else None,
        )

    def _scenery(self, crowd: Crowd | None = None) -> Scenery:
        if crowd is None:
            with self.crowd() as made:
                return self._scenery(made)
        return scenery_of(self.settings, self._whole, crowd.floors, self._plans, self.folder)

    def _uses_default_mix(self) -> bool:
        sources = self.settings.get("sources", [])
        return "mix" not in self.settings and any("mix" not in source for source in sources)

    def _seed(self, given: int | None) -> int:
        return self.settings.get("seed", 0) if given is None else given

    def _parameters(self) -> dict[str, Any]:
        given = {key: value for key, value in self.settings.items() if key != "seed"}
        return given | {"walking": self.walking.resolved()}

    def __repr__(self) -> str:
        return f"<Scene {self.name!r}, {self.plan._describe()}>"


def _for_json(totals: Any) -> dict[str, Any]:
    return {name: None if value != value else value for name, value in vars(totals).items()}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of Scene.run().

    Attributes:
        scene: The scene that was run.
        seed: The seed that was used.
        totals: The counts and means at the end.
        journeys: A table with a row for everybody who left; see Crowd.journeys(). It also has their
            "contact_seconds".
        tracks: Everybody's trajectory, or None if the run was not recorded, or wrote them to a
            file.
        readings: The scene's measures, taken in every step.
        services, vehicles: The figures of each, by name.
        stuck: None, unless the run could not finish. Then it is a table of the "id", "x", "y",
            "activity" and, with several, "floor" of those who are stuck.
        place_names: The name of each named place, service and vehicle, by its number.
        state_totals: The counts of each state of the scene's agent types, by "type.state".
    """

    scene: Scene
    seed: int
    totals: CrowdTotals
    journeys: Table
    tracks: Tracks | None
    _: dataclasses.KW_ONLY
    # A run that version 1.0 pickled has none of these.
    readings: Readings | None = None
    services: Mapping[str, ServiceTotals] | None = None
    vehicles: Mapping[str, VehicleTotals] | None = None
    stuck: Table | None = None
    place_names: Mapping[int, str] | None = None
    state_totals: Mapping[str, StateTotals] | None = None
    _notes: Mapping[str, Any] | None = None  # of the Logbook

    @functools.cached_property
    def assessment(self) -> Assessment:
        """The comfort of every recorded sample, with maps and charts. Measured on first use.

        Raises:
            ArgumentError: The run was not recorded.
        """
        if self.tracks is None:
            raise ArgumentError("the run was not recorded; run it with record=True, and no out")
        return self.scene.comfort.assess(self.tracks, spaces=None, measures=self.scene.measures)

    def summary(self) -> dict[str, Any]:
        """Returns the main figures as a dictionary that is ready for JSON.

        It has the fields of CrowdTotals, "scene" (the name), "seed", "slowest_journey_seconds" and
        "left_by", the number who left by each named place; the summary of `readings`; "services",
        "vehicles" and "states"; and "stuck", a list that is empty if the run could finish. A mean
        of nothing is None.
        """
        seconds = self.journeys["journey_seconds"]
        names = self.place_names or dict(enumerate(self.scene.settings.get("places", {}), 1))
        places, counts = (
            each.tolist() for each in np.unique(self.journeys["place"], return_counts=True)
        )
        stuck = {name: column.tolist() for name, column in (self.stuck or {}).items()}
        return {
            "scene": self.scene.name,
            "seed": self.seed,
            **_for_json(self.totals),
            "seconds": round(self.totals.seconds, 6),
            "slowest_journey_seconds": float(seconds.max()) if len(seconds) else None,
            "left_by": {
                names[place]: count
                for place, count in zip(places, counts, strict=True)
                if place in names
            },
            **copy.deepcopy(self.readings.summary if self.readings else {}),
            "services": {name: _for_json(own) for name, own in (self.services or {}).items()},
            "vehicles": {name: _for_json(own) for name, own in (self.vehicles or {}).items()},
            "states": {name: _for_json(own) for name, own in (self.state_totals or {}).items()},
            "stuck": [
                dict(zip(stuck, row, strict=True)) for row in zip(*stuck.values(), strict=True)
            ],
        }

    def save_report(self, path: FilePath) -> None:
        """Writes one HTML file that works offline, with a replay, maps and charts.

        Raises:
            ArgumentError: The run was not recorded.
        """
        assessment, parameters = self.assessment, {"seed": self.seed, **self.scene._parameters()}
        assessment._write_report(path, self.scene.name, parameters, self._facts())

    def save_gltf(self, path: FilePath) -> None:
        """Writes the building and its walking people as animated glTF, for Blender and the like.

        Args:
            path: The file to write, in the binary form, whose name should end in .glb.

        Raises:
            ArgumentError: The run was not recorded.
            LimitError: It has more than 20,000 people or 10 million samples.
        """
        write_gltf(path, self.assessment.tracks, self.assessment.personal, self._facts())

    def _facts(self) -> RunFacts:
        return RunFacts(
            self.summary(), self.scene._scenery(), self._notes, self.scene._uses_default_mix()
        )

    def __repr__(self) -> str:
        return f"<Run of {self.scene.name!r}, seed {self.seed}: {self.totals.left} left>"
