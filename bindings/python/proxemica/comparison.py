"""Comparing layouts: several scenes run on the same seeds, with the differences between them.

>>> import proxemica as pxm
>>> few = pxm.Scene({
...     "geometry": "POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))",
...     "sources": [{"place": "POINT (2 2)", "route": "LINESTRING (10 0, 10 4)", "count": 2}],
... })
>>> many = few.with_settings({"name": "many", "sources.1.count": 8})
>>> table = pxm.compare([few, many], seeds=2, workers=1).table()
>>> rows = zip(table["scene"], table["measure"], table["difference"])
>>> [row for row in rows if row[1] == "left"]
[('scene', 'left', 0.0), ('many', 'left', 6.0)]
"""

import contextlib
import dataclasses
import functools
import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._core.arrays import dataframe
from ._core.library import FilePath, checked_threads, whole
from ._core.progress import Progress, reporter
from ._io.scene_building import BUILDING
from ._io.settings import at
from ._pages.differences import difference_map, differing_settings, verdict
from ._pages.maps import map_for_page, scales_for_page
from ._pages.page import write_page
from ._pages.replay import replay_data
from ._pages.report import rows_of
from ._plot import style
from ._plot.comfort import draw_maps
from ._plot.figures import aligned, planning_figures
from ._plot.summaries import Maps, cell_size_for, grid_over
from ._study.pool import run_jobs
from ._study.statistics import Estimate, estimate
from .assessment import Assessment
from .errors import ArgumentError
from .lattice import Lattice
from .plan import Plan
from .scene import Scene
from .tracks import Table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

_MEASURES = {
    "personal_comfort": 3,
    "communication_comfort": 3,
    "journey_seconds": 1,
    "delay_seconds": 1,
    "held_back_seconds": 1,
    "left": 0,
}
# What a report opens with: 1 if more is better, and -1 if less is.
_MAIN = {"personal_comfort": 1, "journey_seconds": -1, "contact_seconds": -1, "left_95_seconds": -1}
_MOST_REPLAYS = 4
_MEANS = ("personal_comfort", "communication_comfort", "level_of_service")


def _plans_of(scene: Scene) -> dict[str | None, Plan]:
    """The plan of each floor, by name if there are several."""
    if not scene._whole.keys() & BUILDING.keys():
        return {None: scene.plan}
    with scene.crowd() as crowd:
        floors = crowd.floors
    return {floor.name if len(floors) > 1 else None: floor.plan for floor in floors}


def _one_run(
    scene: Scene, grids: dict[str | None, Lattice], seed: int, threads: int
) -> tuple[dict[str, Any], dict[str | None, Any]]:
    """The summary, and for each floor sums by cell that can be added over the seeds."""
    with at(f"{scene.name}, seed {seed}"):
        run = scene.run(seed=seed, threads=threads)
    return run.summary(), {
        floor: _sums(run.assessment, grid, floor) for floor, grid in grids.items()
    }


def _sums(assessment: Assessment, grid: Lattice, floor: str | None) -> Any:
    tracks = assessment.tracks
    kept = True if floor is None else tracks.is_on(floor)
    averaged = [
        tracks.average(np.where(kept, assessment._mapped[name], np.nan), grid) for name in _MEANS
    ]
    sums = [part for means, counts in averaged for part in (np.nan_to_num(means) * counts, counts)]
    cells = assessment.by_cell(grid, floor=floor)
    return np.array([*sums, cells["density"], cells["contact_seconds"]])


def _cells(sums: Any, runs: int) -> Table:
    means = sums[0:-2:2] / np.where(sums[1:-2:2] > 0, sums[1:-2:2], np.nan)
    return {
        "samples": sums[1],
        "density": sums[-2] / runs,
        "contact_seconds": sums[-1] / runs,
        **dict(zip(_MEANS, means, strict=True)),
    }


def _figures(summary: dict[str, Any]) -> dict[str, tuple[float | None, str, int]]:
    return {
        name: (summary[name], style.label(name), digits) for name, digits in _MEASURES.items()
    } | planning_figures(summary)


def _interval(value: Estimate, digits: int, sign: str) -> str:
    mean, low, high = (f"{number:{sign}z.{digits}f}" for number in value[1:])
    return "none" if not value.runs else mean if value.runs == 1 else f"{mean} ({low} to {high})"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """The result of compare(). Printing it gives the means and differences as text.

    Attributes:
        scenes: The scenes, of which the first is the one that the others are compared with.
        summaries: `summaries[i][seed]` is Run.summary() of that run of `scenes[i]`.
    """

    scenes: list[Scene]
    summaries: list[list[dict[str, Any]]]
    _maps: list[Maps]  # scene by scene, one for each floor
    _: dataclasses.KW_ONLY
    _floor_counts: Sequence[int] = ()  # by scene; version 1.0 had one floor, and pickled none
    _threads: int = 1

    @property
    def _maps_by_scene(self) -> list[list[Maps]]:
        maps = iter(self._maps)
        return [
            list(itertools.islice(maps, count))
            for count in self._floor_counts or [1] * len(self.scenes)
        ]

    @functools.cached_property
    def _runs(self) -> list[list[dict[str, tuple[float | None, str, int]]]]:
        return [[_figures(summary) for summary in runs] for runs in self.summaries]

    @property
    def _measures(self) -> dict[str, tuple[str, int]]:
        """The label and digits of each that any scene has."""
        return {name: figure[1:] for runs in self._runs for name, figure in runs[0].items()}

    def _estimates(self, scene: int, measure: str) -> tuple[Estimate, Estimate]:
        own, first = (
            np.array([run.get(measure, [None])[0] for run in self._runs[i]], float)
            for i in (scene, 0)
        )
        return estimate(own.tolist()), estimate((own - first).tolist())

    def table(self) -> dict[str, list[Any]]:
        """Returns a table with a row for each scene and measure.

        Returns:
            scene, measure: Their names. A figure of a named part has its dotted path in
                Run.summary(), such as "services.gates.wait_seconds".
            runs: How many runs gave a value.
            mean, low, high: The mean over the seeds, and its 95% confidence interval.
            difference, difference_low, difference_high: The same for the scene's value minus the
                first scene's, taken seed by seed.
        """
        rows = [
            [scene.name, measure, *own, *difference[1:]]
            for number, scene in enumerate(self.scenes)
            for measure in self._measures
            for own, difference in [self._estimates(number, measure)]
        ]
        titles = [
            "scene",
            "measure",
            *Estimate._fields,
            "difference",
            "difference_low",
            "difference_high",
        ]
        return {title: [row[i] for row in rows] for i, title in enumerate(titles)}

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns table() as a DataFrame."""
        return dataframe(self.table())

    def _rows(self) -> list[list[str]]:
        rows = [
            [
                "",
                self.scenes[0].name,
                *(word for scene in self.scenes[1:] for word in (scene.name, "difference")),
            ]
        ]
        for measure, (label, digits) in self._measures.items():
            if measure not in _MEASURES and not any(
                run.get(measure, [0])[0] for runs in self._runs for run in runs
            ):
                continue
            (first, _), *others = (
                self._estimates(number, measure) for number in range(len(self.scenes))
            )
            cells = [
                cell
                for own, change in others
                for cell in (_interval(own, digits, ""), _interval(change, digits, "+"))
            ]
            rows.append([label, _interval(first, digits, ""), *cells])
        return rows

    def plot(self, measure: str = "personal_comfort", *, floor: str | None = None) -> "Figure":
        """Returns a figure with a map of each scene and floor, side by side on one colour scale.

        Args:
            measure: "personal_comfort" (the default), "communication_comfort", "density",
                "level_of_service" or "contact_seconds".
            floor: The name of the only floor to show. Default: all.
        """
        shown = [
            (scene.name if maps.floor is None else f"{scene.name}: {maps.floor}", maps)
            for scene, floors in zip(self.scenes, self._maps_by_scene, strict=True)
            for maps in floors
            if floor in (None, maps.floor)
        ]
        if not shown:
            raise ArgumentError(f"no scene has a floor {floor!r}")
        return draw_maps([title for title, _ in shown], [maps for _, maps in shown], measure)

    def save_report(self, path: FilePath) -> None:
        """Writes one HTML file that works offline: what differs, maps, and replays side by side.

        For the replays, it runs the first four scenes again on seed 0.
        """
        seeds, shown = f"0 to {len(self.summaries[0]) - 1}", self.scenes[:_MOST_REPLAYS]
        firsts = {maps.floor: maps for maps in self._maps_by_scene[0]}
        layouts = [
            {
                "name": scene.name,
                "floors": [map_for_page(maps) for maps in floors],
                "differences": [
                    difference_map(firsts[maps.floor], maps)
                    for maps in floors
                    if number and maps.floor in firsts
                ],
                "verdicts": self._verdicts(number),
                "parameters": rows_of({"seeds": seeds, **scene._parameters()}),
            }
            for number, (scene, floors) in enumerate(
                zip(self.scenes, self._maps_by_scene, strict=True)
            )
        ]
        runs = [scene.run(seed=0, threads=self._threads) for scene in shown]
        frames = runs[0].assessment.by_frame()
        page = {
            "rows": self._rows(),
            "opensAt": frames["time"][frames["samples"].argmax()],
            "seeds": len(self.summaries[0]),
            "settings": differing_settings([scene._parameters() for scene in self.scenes]),
            "layouts": layouts,
            "scales": scales_for_page(self._maps),
            "replays": [
                replay_data(run.assessment._findings(run._facts()), 0.8 / len(shown))
                for run in runs
            ],
        }
        write_page(path, "report/compare.html", page)

    def _verdicts(self, scene: int) -> list[dict[str, Any]]:
        """The main measures against the first scene's, and whether chance could explain each."""
        if not scene:
            return []
        own, first = (
            np.array([run["present"] + run["held_back"] for run in self.summaries[i]], float)
            for i in (scene, 0)
        )
        before, after, change = (estimate(each.tolist()) for each in (first, own, own - first))
        found = [verdict("not out at the end", before, after, change, 1, -1)] * bool(
            own.any() or first.any()
        )
        for measure, (label, digits) in self._measures.items():
            (after, change), before = (
                self._estimates(scene, measure),
                self._estimates(0, measure)[0],
            )
            if measure in _MAIN and change.runs:
                # Who shuts the slowest in shortens the mean journey.
                is_partial = measure == "journey_seconds" and bool((own != first).any())
                found.append(
                    verdict(
                        label, before, after, change, digits, 0 if is_partial else _MAIN[measure]
                    )
                )
        return found

    def __str__(self) -> str:
        return aligned(self._rows())

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.scenes)} scenes on {len(self.summaries[0])} seeds>"


def compare(
    scenes: Sequence[Scene | FilePath],
    *,
    seeds: int = 10,
    workers: int | None = None,
    threads: int = 1,
    progress: Progress = False,
) -> Comparison:
    """Runs scenes on the same seeds, to tell whether their differences are more than chance.

    Args:
        scenes: Two or more, each a Scene or the path of its file. The first is the baseline.
        seeds: How many runs of each, from 1 to 10000, on the seeds 0, 1, 2 and so on. Default: 10.
        workers: The number of local processes. Default: one for every `threads` cores.
        threads: How many threads share each step of a run, from 1 (the default) to 256. The results
            are the same on any number.
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.

    Raises:
        BlockedError: A run cannot finish. The message names the scene and the seed.
    """
    if isinstance(scenes, str) or len(scenes) < 2:
        raise ArgumentError("a comparison needs a list of at least two scenes")
    threads = checked_threads(threads)
    count, loaded = (
        whole("seeds", seeds, 1, 10_000),
        [s if isinstance(s, Scene) else Scene.load(s) for s in scenes],
    )
    plans = [_plans_of(scene) for scene in loaded]
    cell_size = cell_size_for(*(plan.bounds for floors in plans for plan in floors.values()))
    grids = [
        {floor: grid_over(plan.bounds, cell_size) for floor, plan in floors.items()}
        for floors in plans
    ]
    jobs = {
        (i, seed): functools.partial(_one_run, scene, grids[i], seed, threads)
        for i, scene in enumerate(loaded)
        for seed in range(count)
    }
    results = {}
    with (
        reporter(progress) as report,
        contextlib.closing(run_jobs(jobs, workers, None, threads)) as runs,
    ):
        for key, result in runs:
            if isinstance(result, Exception):
                raise result
            results[key] = result
            report(len(results) / len(jobs))
    by_scene = [[results[i, seed] for seed in range(count)] for i in range(len(loaded))]
    maps = [
        Maps(
            plan,
            plan.bounds,
            grids[i][floor],
            _cells(sum(sums[floor] for _, sums in runs), count),
            floor,
        )
        for i, runs in enumerate(by_scene)
        for floor, plan in plans[i].items()
    ]
    summaries = [[summary for summary, _ in runs] for runs in by_scene]
    return Comparison(
        loaded, summaries, maps, _floor_counts=[len(floors) for floors in plans], _threads=threads
    )
