"""Studies: a grid of parameters times seeds, for the automaton or a scene."""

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

from ._core.arrays import dataframe, optional
from ._core.library import FilePath, whole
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
from ._plot import style
from ._study.journal import Journal
from ._study.pool import cluster, run_jobs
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
    """TOML makes nested tables of dotted keys that are not in quotes."""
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
    """A checked study. `settings` has the keys of a study file; "scene" may also be a Scene."""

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
        """Reads a TOML file."""
        settings = read_toml(path)
        with at(path):
            return cls(settings, Path(path).parent)

    def __repr__(self) -> str:
        return f"<Study of {len(self.points)} points x {len(self.seeds)} seeds>"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """What came of a study. `measures[point][seed]` is that run's figures; one that failed is in
    `failures` instead, as (parameters, seed, message). `resumed` runs came from the journal."""

    study: Study
    measures: list[dict[int, Measures]]
    failures: list[tuple[dict[str, Any], int, str]]
    resumed: int

    @property
    def _names(self) -> list[str]:
        return list(next((run for runs in self.measures for run in runs.values()), {}))

    def _estimate(self, point: int, name: str) -> Estimate:
        return estimate([run[name] for run in self.measures[point].values()])

    def table(self) -> dict[str, list[Any]]:
        """A row for each point and measure: its runs, mean, and 95% interval from low to high."""
        rows = [
            [*map(_shown, point.values()), name, *self._estimate(number, name)]
            for number, point in enumerate(self.study.points)
            for name in self._names
        ]
        titles = [*self.study.grid, "measure", *Estimate._fields]
        return {title: [row[i] for row in rows] for i, title in enumerate(titles)}

    def to_dataframe(self) -> "pd.DataFrame":
        """The table."""
        return dataframe(self.table())

    def save(self, path: FilePath) -> None:
        """Writes the table as CSV."""
        write_table(path, self.table())

    def plot(self) -> "Figure":
        """Each measure over the first parameter, with a line for each value of the others."""
        names = [
            name
            for name in self._names
            if any(self._estimate(p, name).runs for p in range(len(self.measures)))
        ]
        if not names:
            raise ArgumentError("no run gave a result, so there is nothing to plot")
        figure = optional("matplotlib.pyplot", "plotting").figure(
            figsize=(11, 3.4 * math.ceil(len(names) / 3)), layout="constrained"
        )
        (across, values), *_ = self.study.grid.items() or [("", [""])]
        x = (
            values
            if all(type(value) in (int, float) for value in values)
            else [style.literal(_shown(value)) for value in values]
        )
        lines = len(self.measures) // len(values)
        for number, name in enumerate(names, 1):
            ax = figure.add_subplot(
                math.ceil(len(names) / 3),
                3,
                number,
                xlabel=style.literal(across),
                ylabel=style.label(name),
            )
            for line in range(lines):
                _, means, _, highs = zip(
                    *(self._estimate(p, name) for p in range(line, len(self.measures), lines)),
                    strict=True,
                )
                others = ", ".join(
                    f"{key} = {_shown(value)}"
                    for key, value in list(self.study.points[line].items())[1:]
                )
                margins = [high - mean for high, mean in zip(highs, means, strict=True)]
                ax.errorbar(
                    x,
                    means,
                    margins,
                    marker="os^Dv"[line % 5],
                    color=style.SERIES[line % 6],
                    capsize=3,
                    label=style.literal(others),
                )
        if lines > 1:
            figure.legend(
                *ax.get_legend_handles_labels(),
                loc="outside upper center",
                ncols=min(lines, 3),
                frameon=False,
            )
        return cast("Figure", figure)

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
    progress: Progress = False,
) -> Sweep:
    """Runs a study on `workers` local processes (by default one a core), on any `executor`, or on
    the Dask cluster of a `scheduler`. A run that fails is noted, and the rest go on.

    Results are added to the file `journal` as they come, and runs found there are not made again.
    """
    if sum(way is not None for way in (workers, executor, scheduler)) > 1:
        raise ArgumentError("give at most one of workers, executor and scheduler")
    if workers is not None:
        whole("workers", workers, 1, 1024)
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
                jobs[key] = functools.partial(subject, seed)
    total = len(study.points) * len(study.seeds)
    resumed = sum(key in book.results for runs in keys for key in runs.values())
    with contextlib.ExitStack() as stack:
        pool = stack.enter_context(cluster(scheduler)) if scheduler and jobs else executor
        report = stack.enter_context(reporter(progress))
        results = stack.enter_context(contextlib.closing(run_jobs(jobs, workers, pool)))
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
