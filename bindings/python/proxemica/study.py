"""Studies: running a scene or the automaton for every combination of some parameters and seeds.

>>> import proxemica as pxm
>>> study = {"seeds": 3, "automaton": {"steps": 20}, "grid": {"density": [0.05, 0.2]}}
>>> table = pxm.sweep(study, workers=1).table()
>>> table["density"][0], table["measure"][0], table["runs"][0]
(0.05, 'stuck_percent', 3)

docs/formats.md lists every key.
"""

import contextlib
import dataclasses
import functools
import itertools
import json
import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, cast

from ._core.arrays import dataframe
from ._core.library import FilePath, checked_threads, whole
from ._core.progress import Progress, reporter
from ._io.settings import (
    LIST,
    TABLE,
    TEXT,
    WHOLE,
    Kinds,
    at,
    changed,
    check_format,
    checked,
    read_toml,
)
from ._io.text import write_table
from ._plot.figures import is_plotted
from ._plot.sweep import draw_sweep
from ._study.cluster import run_on_cluster
from ._study.journal import Journal
from ._study.pool import run_jobs
from ._study.statistics import Estimate, estimate
from ._study.subjects import AutomatonSubject, Measures, SceneSubject
from .errors import ArgumentError, FormatError, LimitError, ProxemicaError
from .scene import Scene

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MOST_RUNS = 1_000_000
_STUDY: Kinds = {
    "format": WHOLE,
    "seeds": WHOLE + LIST,
    "scene": (*TEXT, *TABLE, Scene),
    "automaton": TABLE,
    "grid": TABLE,
}
_Subject = AutomatonSubject | SceneSubject


def _axes(grid: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, list[Any]]]:
    """Yields each dotted key with its values. TOML reads unquoted dotted keys as nested tables."""
    for key, values in grid.items():
        if isinstance(values, Mapping):
            yield from _axes(values, f"{prefix}{key}.")
            continue
        listed = values.tolist() if hasattr(values, "tolist") else values
        if not isinstance(listed, list | tuple | range) or not listed:
            raise FormatError(f"grid: {prefix}{key} must be a list of values")
        if len(listed) > _MOST_RUNS or len(set(map(repr, listed))) < len(listed):
            raise FormatError(f"grid: {prefix}{key} has a value twice, or over {_MOST_RUNS}")
        yield prefix + key, list(listed)


class Study:
    """A study that has been checked, for sweep() to run.

    A *point* is one combination of the grid's values. A point whose settings are wrong counts as
    failed runs; only if all are wrong is the error raised here.

    Args:
        settings: The keys of a study file. Either "scene" (a file, a dictionary or a Scene) or
            "automaton" says what is run. "grid" has a list of values for each dotted key to vary.
            "seeds" is a list, or a count from seed 0, by default 10.
        folder: Where the files that it names are looked for. Default: the working folder.

    Attributes:
        grid: The values of each parameter.
        points: Each point, as a dictionary of parameter and value.
        seeds: The seeds on which every point is run.

    Raises:
        FormatError: A key is unknown, missing or of the wrong type.
        LimitError: It has more than a million runs.
    """

    def __init__(self, settings: Mapping[str, Any], folder: FilePath = ".") -> None:
        check_format(settings, 1)
        given = checked(settings, _STUDY)
        if ("scene" in given) == ("automaton" in given):
            raise FormatError("give either scene or [automaton]")
        seeds = given.get("seeds", 10)
        self.grid = dict(_axes(given.get("grid", {})))
        runs = math.prod(map(len, self.grid.values())) * (
            seeds if isinstance(seeds, int) else len(seeds)
        )
        if runs > _MOST_RUNS:
            raise LimitError(f"the study has {runs} runs; the limit is {_MOST_RUNS}")
        self.seeds = [
            whole("a seed", seed) for seed in (range(seeds) if isinstance(seeds, int) else seeds)
        ]
        if not self.seeds or len(set(self.seeds)) < len(self.seeds):
            raise FormatError("seeds must be a count above 0, or a list of different seeds")
        if "seed" in self.grid:
            raise FormatError("grid: seed is not a parameter; give seeds")
        self.points = [
            dict(zip(self.grid, values, strict=True))
            for values in itertools.product(*self.grid.values())
        ]
        self._subjects = list(self._prepare(given, Path(folder)))
        if all(isinstance(subject, ProxemicaError) for subject in self._subjects):
            raise cast(ProxemicaError, self._subjects[0])

    def _prepare(
        self, given: Mapping[str, Any], folder: Path
    ) -> Iterator[_Subject | ProxemicaError]:
        scene = given.get("scene")
        if isinstance(scene, str):
            scene = Scene.load(folder / scene)
        elif isinstance(scene, dict):
            with at("scene"):
                scene = Scene(scene, folder)
        for point in self.points:
            try:
                with at("scene" if scene else "automaton"):
                    yield (
                        SceneSubject(scene.with_settings(point))
                        if scene
                        else AutomatonSubject(changed(given["automaton"], point), folder)
                    )
            except ProxemicaError as error:
                yield error

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a study from a TOML file. The files that it names are looked for beside it."""
        settings = read_toml(path)
        with at(path):
            return cls(settings, Path(path).parent)

    def __repr__(self) -> str:
        return f"<Study of {len(self.points)} points x {len(self.seeds)} seeds>"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """The result of sweep().

    Attributes:
        study: The study that was run.
        measures: `measures[i][seed]` is a dictionary of that run's figures, for `study.points[i]`.
        failures: The runs that failed, each as (point, seed, message). They are not in `measures`.
        resumed: How many runs were read from the journal instead of being made.
    """

    study: Study
    measures: list[dict[int, Measures]]
    failures: list[tuple[dict[str, Any], int, str]]
    resumed: int

    @property
    def _names(self) -> list[str]:
        return list({name: None for runs in self.measures for run in runs.values() for name in run})

    def _estimate(self, point: int, name: str) -> Estimate:
        return estimate([run.get(name) for run in self.measures[point].values()])

    def table(self) -> dict[str, list[Any]]:
        """Returns a table with a row for each point and measure.

        Its columns are the grid's parameters, "measure" (its name), "runs" (how many gave a value),
        "mean", and "low" and "high", the ends of Student's 95% confidence interval.
        """
        rows = [
            [*map(_shown, point.values()), name, *self._estimate(number, name)]
            for number, point in enumerate(self.study.points)
            for name in self._names
        ]
        titles = [*self.study.grid, "measure", *Estimate._fields]
        return {title: [row[i] for row in rows] for i, title in enumerate(titles)}

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns table() as a DataFrame."""
        return dataframe(self.table())

    def save(self, path: FilePath) -> None:
        """Writes table() as CSV."""
        write_table(path, self.table())

    def plot(self) -> "Figure":
        """Returns a figure of each measure's mean and interval over the grid's first parameter.

        It has a line for each combination of the other parameters. Of each service, vehicle, line
        and area it shows the main figure only.

        Raises:
            ArgumentError: No run gave a result.
        """
        points = range(len(self.measures))
        estimates = {name: [self._estimate(p, name) for p in points] for name in self._names}
        panels = {
            name: [(each.mean, each.high - each.mean) for each in column]
            for name, column in estimates.items()
            if any(each.runs for each in column) and is_plotted(name)
        }
        if not panels:
            raise ArgumentError("no run gave a result, so there is nothing to plot")
        (parameter, values), *_ = self.study.grid.items() or [("", [""])]
        lines = [
            ", ".join(f"{key} = {_shown(value)}" for key, value in list(point.items())[1:])
            for point in self.study.points[: len(points) // len(values)]
        ]
        return draw_sweep(parameter, [*map(_shown, values)], lines, panels)

    def __repr__(self) -> str:
        return f"<Sweep of {sum(map(len, self.measures))} runs, {len(self.failures)} failed>"


def _shown(value: Any) -> Any:
    return json.dumps(value) if isinstance(value, list | tuple | dict | bool) else value


def sweep(
    study: Study | Mapping[str, Any] | FilePath,
    *,
    journal: FilePath | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    wait_seconds: float = 60,
    threads: int = 1,
    progress: Progress = False,
) -> Sweep:
    """Runs every point of a study on every seed. If a run fails, the rest go on.

    Give at most one of `workers`, `executor` and `scheduler`. The results are the same with each.

    Args:
        study: A Study, its settings as a dictionary, or the path of its file.
        journal: A file to which each result is added as it comes. Runs that are already in it are
            not made again, so an interrupted study resumes. Default: none.
        workers: The number of local processes, from 1 to 1024. Default: one for every `threads`
            cores.
        executor: Any `concurrent.futures.Executor` to run on.
        scheduler: The address of a Dask scheduler, to run on its cluster. Only workers with this
            version of proxemica are used; the scheduler needs none.
        wait_seconds: How long to wait for such a worker, or for the scheduler's answer. Above 0,
            and may be infinite. Default: 60.
        threads: How many threads share each step of a run, from 1 (the default) to 256. The results
            are the same on any number.
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.

    Raises:
        FormatError: The study is malformed, or `journal` is some other kind of file.
        TimeoutError: No fit worker came in time.
        ConnectionError: The scheduler does not answer. The journal keeps what was done.
    """
    if sum(way is not None for way in (workers, executor, scheduler)) > 1:
        raise ArgumentError("give at most one of workers, executor and scheduler")
    if workers is not None:
        whole("workers", workers, 1, 1024)
    threads = checked_threads(threads)
    if not wait_seconds > 0:
        raise ArgumentError(f"wait_seconds is {wait_seconds}; it must be above 0")
    if not isinstance(study, Study):
        study = Study(study) if isinstance(study, Mapping) else Study.load(study)
    book, errors = Journal(journal), dict[str, object]()
    jobs, keys = {}, []
    for number, subject in enumerate(study._subjects):
        keys.append(
            {seed: f"{getattr(subject, 'fingerprint', number)}/{seed}" for seed in study.seeds}
        )
        for seed, key in keys[-1].items():
            if isinstance(subject, ProxemicaError):
                errors[key] = subject
            elif key not in book.results:
                jobs[key] = functools.partial(subject, seed, threads)
    total = len(study.points) * len(study.seeds)
    resumed = sum(key in book.results for runs in keys for key in runs.values())
    with contextlib.ExitStack() as stack:
        made = (
            run_on_cluster(jobs, scheduler, wait_seconds)
            if scheduler and jobs
            else run_jobs(jobs, workers, executor, threads)
        )
        report = stack.enter_context(reporter(progress))
        results = stack.enter_context(contextlib.closing(made))
        for done, (key, result) in enumerate(results, total - len(jobs) + 1):
            if isinstance(result, Exception):
                errors[key] = str(result) or type(result).__name__
            else:
                book.add(key, result)
            report(done / total)
    measures = [
        {seed: book.results[key] for seed, key in runs.items() if key not in errors}
        for runs in keys
    ]
    failures = [
        (point, seed, str(errors[key]))
        for point, runs in zip(study.points, keys, strict=True)
        for seed, key in runs.items()
        if key in errors
    ]
    return Sweep(study, measures, failures, resumed)
