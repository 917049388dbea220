"""Scenes: a floor plan with its places, doors and people, as a TOML file or a dictionary."""

import copy
import dataclasses
import functools
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import numpy as np

from ._core.library import FilePath
from ._core.progress import Progress
from ._io.scene_format import NEWEST, SCENE, WALKING, Builder
from ._io.settings import at, changed, check_format, checked, read_toml
from .assessment import Assessment
from .comfort import Comfort, Spaces
from .crowd import Crowd, CrowdTotals, Walking
from .errors import ArgumentError, FormatError
from .hall import Hall
from .plan import _as_plan, _is_wkt
from .tracks import Table, Tracks


def _settings_in(path: FilePath) -> dict[str, Any]:
    return {"name": Path(path).stem, **read_toml(path)}


class Scene:
    """A checked scene. It holds what the files that it names say, so it pickles whole.

    `settings` has the keys of a scene file; the names of files are read from `folder`.
    """

    def __init__(self, settings: Mapping[str, Any], folder: FilePath = ".") -> None:
        self._read(settings, folder)
        with self.crowd() as trial:  # only building it shows that places and routes can be used
            self._check_that_it_ends(trial)

    def _read(self, settings: Mapping[str, Any], folder: FilePath) -> None:
        check_format(settings, NEWEST)
        self.settings = given = copy.deepcopy(checked(settings, SCENE, "geometry"))
        self.folder = Path(folder).absolute()
        self.name: str = given.get("name", "scene")
        with at("geometry"):
            geometry = given["geometry"]
            self.plan = _as_plan(geometry if _is_wkt(geometry) else Path(folder, geometry))
        with at("walking"):
            self.walking = Walking(**checked(given.get("walking", {}), WALKING))
        self.hall = Hall.load(Path(folder, given["hall"])) if "hall" in given else None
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
        """Reads a TOML file. Its name is the scene's, unless it gives one."""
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
        """A scene with some values changed, by dotted keys: "mix.scared", "sources.1.flow"."""
        return type(self)(changed(self.settings, changes), self.folder)

    def crowd(self, *, seed: int | None = None, record: bool = False, threads: int = 1) -> Crowd:
        """The crowd at time 0. It keeps journeys, and with `record` frames too."""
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
        """Simulates it to its end. BlockedError says who is stuck where, if it cannot finish."""
        crowd = self.crowd(seed=seed, record=record, threads=threads)
        return self._run(crowd, seed, record, progress)

    def _run(self, crowd: Crowd, seed: int | None, record: bool, progress: Progress) -> "Run":
        with crowd:
            totals = crowd.run(self.settings.get("until_seconds", math.inf), progress=progress)
            tracks = crowd.tracks() if record else None
            return Run(self, self._seed(seed), totals, crowd.journeys(), tracks)

    def _seed(self, given: int | None) -> int:
        return self.settings.get("seed", 0) if given is None else given

    def _parameters(self) -> dict[str, Any]:
        given = {key: value for key, value in self.settings.items() if key != "seed"}
        return given | {"walking": self.walking.resolved()}

    def __repr__(self) -> str:
        return f"<Scene {self.name!r}, {self.plan._describe()}>"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What came of a scene. `journeys` has a row for everybody who left."""

    scene: Scene
    seed: int
    totals: CrowdTotals
    journeys: Table
    tracks: Tracks | None

    @functools.cached_property
    def assessment(self) -> Assessment:
        """Comfort for every recorded sample."""
        if self.tracks is None:
            raise ArgumentError("the run was not recorded; run it with record=True")
        return self.scene.comfort.assess(self.tracks)

    def summary(self) -> dict[str, Any]:
        """The main figures, ready for JSON. A mean of nothing is None."""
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
        """Writes one HTML file that works offline, with a replay, maps and charts."""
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
