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
from ._core.progress import Progress
from ._io.scene_building import Plans, add_building, read_plans
from ._io.scene_format import NEWEST, SCENE, WALKING, Builder, hall_from
from ._io.settings import at, changed, check_format, checked, read_toml
from .assessment import Assessment
from .comfort import Comfort, Spaces
from .crowd import Crowd, CrowdTotals, Walking
from .errors import ArgumentError, FormatError
from .tracks import Table, Tracks


def _settings_in(path: FilePath) -> dict[str, Any]:
    return {"name": Path(path).stem, **read_toml(path)}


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

    Raises:
        FormatError: A key is unknown, missing or of the wrong type, or the scene would never end.
        ArgumentError: A value is out of range.
        BlockedError: A place or a person is inside a wall, or a route cannot be walked.
    """

    _plans: Plans = MappingProxyType({})  # a scene that version 1.0 pickled has none

    def __init__(self, settings: Mapping[str, Any], folder: FilePath = ".") -> None:
        self._read(settings, folder)
        with self.crowd() as trial:  # only building it shows that places and routes can be used
            self._check_that_it_ends(trial)

    def _read(self, settings: Mapping[str, Any], folder: FilePath) -> None:
        check_format(settings, NEWEST)
        self.settings = given = copy.deepcopy(checked(settings, SCENE))
        self.folder = Path(folder).absolute()
        self.name: str = given.get("name", "scene")
        self.plan, self._plans = read_plans(given, Path(folder))
        with at("walking"):
            self.walking = Walking(**checked(given.get("walking", {}), WALKING))
        self.hall = hall_from(given.get("hall"), Path(folder))
        spaces = Spaces.load(Path(folder, given["spaces"])) if "spaces" in given else ()
        self.comfort = Comfort(spaces, sharing=given.get("sharing", "group_centres"))
        if not (given.get("sources") or given.get("people")):
            raise FormatError("nobody is in the scene; give sources or people")
        if given.get("record_steps", 1) < 1:
            raise FormatError("record_steps must be at least 1")

    def _check_that_it_ends(self, crowd: Crowd) -> None:
        given = self.settings
        if crowd.totals.finished and "until_seconds" not in given:
            raise FormatError("nobody ever leaves; give people a route, or the scene until_seconds")
        if not given.get("until_seconds", 0) >= 0:
            raise FormatError("until_seconds must not be negative")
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
        cls, path: FilePath, *, seed: int | None, record: bool, threads: int, progress: Progress
    ) -> "Run":
        """As load(path).run(...), but one crowd serves both to check the scene and to run it."""
        scene, settings = cls.__new__(cls), _settings_in(path)
        with at(path):
            scene._read(settings, Path(path).parent)
            crowd = scene.crowd(seed=seed, record=record, threads=threads)
            scene._check_that_it_ends(crowd)
        return scene._run(crowd, seed, record, progress)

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
        crowd = Crowd(
            self.plan,
            seed=self._seed(seed),
            walking=self.walking,
            hall=self.hall,
            environment=self.settings.get("environment", "outdoor"),
            comfort=self.comfort,
            record_steps=self.settings.get("record_steps", 1) if record else 0,
            keep_journeys=True,
            threads=threads,
        )
        add_building(crowd, self.settings, self._plans)
        Builder(crowd, self.settings)
        return crowd

    def run(
        self,
        *,
        seed: int | None = None,
        record: bool = True,
        threads: int = 1,
        progress: Progress = False,
    ) -> "Run":
        """Simulates the scene until its "until_seconds", or else until everybody has left.

        Args:
            seed: Decides every random draw. Default: the scene's "seed", or else 0.
            record: Whether to record the tracks, which reports and maps need. Default: True.
            threads: How many threads share a step, from 1 (the default) to 256. The result is the
                same on any number.
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.

        Raises:
            BlockedError: The crowd cannot finish. The message says who is stuck where.
        """
        crowd = self.crowd(seed=seed, record=record, threads=threads)
        return self._run(crowd, seed, record, progress)

    def _run(self, crowd: Crowd, seed: int | None, record: bool, progress: Progress) -> "Run":
        with crowd:
            totals = crowd.run(self.settings.get("until_seconds", math.inf), progress=progress)
            tracks = crowd.tracks() if record else None
            return Run(self, self._seed(seed), totals, crowd.journeys(), tracks)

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


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The result of Scene.run().

    Attributes:
        scene: The scene that was run.
        seed: The seed that was used.
        totals: The counts and means at the end.
        journeys: A table with a row for everybody who left; see Crowd.journeys().
        tracks: Everybody's trajectory, or None if the run was not recorded.
    """

    scene: Scene
    seed: int
    totals: CrowdTotals
    journeys: Table
    tracks: Tracks | None

    @functools.cached_property
    def assessment(self) -> Assessment:
        """The comfort of every recorded sample, with maps and charts. Measured on first use.

        Raises:
            ArgumentError: The run was not recorded.
        """
        if self.tracks is None:
            raise ArgumentError("the run was not recorded; run it with record=True")
        return self.scene.comfort.assess(self.tracks)

    def summary(self) -> dict[str, Any]:
        """Returns the main figures as a dictionary that is ready for JSON.

        It has the fields of CrowdTotals, "scene" (the name), "seed", "slowest_journey_seconds" and
        "left_by", the number who left by each named place. A mean of nothing is None.
        """
        totals = {
            name: None if value != value else value for name, value in vars(self.totals).items()
        }
        seconds, names = (
            self.journeys["journey_seconds"],
            list(self.scene.settings.get("places", {})),
        )
        left_by = np.bincount(self.journeys["place"], minlength=len(names) + 1)[1:]
        return {
            "scene": self.scene.name,
            "seed": self.seed,
            **totals,
            "seconds": round(self.totals.seconds, 6),
            "slowest_journey_seconds": float(seconds.max()) if len(seconds) else None,
            "left_by": {
                name: int(count) for name, count in zip(names, left_by, strict=False) if count
            },
        }

    def save_report(self, path: FilePath) -> None:
        """Writes one HTML file that works offline, with a replay, maps and charts.

        Raises:
            ArgumentError: The run was not recorded.
        """
        means = {
            "mean journey": self.totals.journey_seconds,
            "mean delay": self.totals.delay_seconds,
            "mean wait to enter": self.totals.held_back_seconds,
        }
        figures = {name: f"{seconds:.1f} s" for name, seconds in means.items() if self.totals.left}
        parameters = {"seed": self.seed, **self.scene._parameters()}
        self.assessment._write_report(path, self.scene.name, parameters, figures)

    def __repr__(self) -> str:
        return f"<Run of {self.scene.name!r}, seed {self.seed}: {self.totals.left} left>"
