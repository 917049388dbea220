"""Comfort for every sample of some tracks, and its summaries."""

import dataclasses
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Floats
from ._core.handle import holding
from ._core.library import FilePath
from ._pages.page import write_page
from ._pages.report import Findings, report_data
from ._plot import style
from ._plot.comfort import draw_distribution, draw_map, draw_series, write_gif
from ._plot.summaries import Maps, bounds_of, cell_size_for, colour_range, grid_over
from .enums import Sharing
from .lattice import Lattice
from .plan import Plan
from .tracks import Table, Tracks

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Measurer(Protocol):
    """What an assessment needs of the Comfort that made it."""

    _sharing: Sharing
    _walls: Plan | None

    def spaces(self, number: int = 0) -> Any:
        """The Spaces with this number."""


def _mean(values: Floats) -> float | None:
    known = values[~np.isnan(values)]
    return float(known.mean()) if known.size else None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """`personal` and `communication` have a value from 0 to 1 for each sample of `tracks`.

    Communication comfort is NaN where no companion is present.
    """

    tracks: Tracks
    personal: Floats
    communication: Floats
    comfort: Measurer
    scales: Floats
    spaces: NDArray[np.uint32]

    @property
    def _columns(self) -> Table:
        return {"personal_comfort": self.personal, "communication_comfort": self.communication}

    def _averaged(self, by: str | Lattice) -> Table:
        means = {name: self.tracks.average(values, by) for name, values in self._columns.items()}
        return {
            "samples": means["personal_comfort"][1],
            **{name: m[0] for name, m in means.items()},
        }

    def by_person(self) -> Table:
        """Mean comforts of each person, as columns for a DataFrame."""
        people = self.tracks.people
        return {"id": people["name"], "group": people["group"], **self._averaged("person")}

    def by_frame(self) -> Table:
        """Mean comforts in each frame, as columns for a DataFrame."""
        frames = self.tracks._filled("get_frames", self.tracks._info.frame_count, np.int64)
        return {"frame": frames, "time": frames / self.tracks.fps, **self._averaged("frame")}

    def grid(self, cell_size: float = 0.5) -> Lattice:
        """A grid that covers the tracks, with corners at whole multiples of `cell_size`."""
        positions = self.tracks.positions if len(self.tracks) else np.zeros((1, 2))
        return grid_over((*positions.min(axis=0), *positions.max(axis=0)), cell_size)

    def by_cell(self, grid: Lattice | float = 0.5) -> Table:
        """Maps of mean comfort and of "density" in people a square metre, with the cells' centres
        "x" and "y". Each has shape (rows, columns). `grid` is a Lattice or a cell size."""
        cells = grid if isinstance(grid, Lattice) else self.grid(grid)
        maps = self._averaged(cells)
        x, y = cells.positions(np.arange(math.prod(cells.shape))).T.reshape(2, *cells.shape)
        frames = self.tracks.frames
        moments = np.ptp(frames) // self.tracks._info.frame_step + 1 if len(frames) else 1
        return {"x": x, "y": y, "density": maps["samples"] / moments / cells.cell_size**2, **maps}

    def summary(self) -> dict[str, Any]:
        """The main figures, ready for JSON. A mean of nothing is None."""
        return self._summary(self.by_frame())

    def _summary(self, frames: Table) -> dict[str, Any]:
        info, people = self.tracks._info, self.by_person()
        summary = {
            "people": info.person_count,
            "groups": info.group_count,
            "samples": info.sample_count,
            "fps": info.fps,
            "seconds": float(np.ptp(frames["time"])) if info.sample_count else 0.0,
            "personal_comfort": _mean(self.personal),
            "communication_comfort": _mean(self.communication),
        }
        if not info.sample_count:
            return summary
        who, when = (table["personal_comfort"].argmin() for table in (people, frames))
        cells = self.by_cell(max(1.0, float(np.ptp(self.tracks.positions, axis=0).max()) // 500))
        # The cell where most is lost, since the lowest mean may rest on one sample.
        where = np.nanargmax((1 - cells["personal_comfort"]) * cells["samples"])
        return summary | {
            "least_comfortable": {
                "person": {key: people[key][who].item() for key in ("id", "personal_comfort")},
                "moment": {
                    key: frames[key][when].item() for key in ("frame", "time", "personal_comfort")
                },
                "place": {
                    key: cells[key].flat[where].item() for key in ("x", "y", "personal_comfort")
                },
            }
        }

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a sample."""
        return self.tracks.to_dataframe().assign(**self._columns)

    def save(self, path: FilePath) -> None:
        """Writes CSV with one row a sample: the columns of the tracks, and both comforts."""
        with holding([self.tracks._guard]):
            before = self.tracks.columns
            for name, values in self._columns.items():
                self.tracks.set_column(name, values)
            try:
                self.tracks._call("save", path, native.PXM_FORMAT_CSV)
            finally:
                for name in self._columns:
                    self.tracks.set_column(name, before.get(name))

    def save_report(
        self, path: FilePath, *, title: str = "Comfort", parameters: Mapping[str, Any] | None = None
    ) -> None:
        """Writes one HTML file that works offline, with a replay, maps and charts."""
        self._write_report(path, title, parameters or {}, {})

    def _write_report(
        self, path: FilePath, title: str, parameters: Mapping[str, Any], figures: Mapping[str, str]
    ) -> None:
        maps, frames = self._maps(), self.by_frame()
        polygons = [
            {
                kind: [np.asarray(cell.polygon).tolist() for cell in cells]
                for kind, cells in vars(self.comfort.spaces(number)).items()
            }
            for number in range(int(self.spaces.max()) + 1)
        ]
        findings = Findings(
            tracks=self.tracks,
            personal=self.personal,
            communication=self.communication,
            scales=self.scales,
            spaces=self.spaces,
            polygons=polygons,
            sharing=self.comfort._sharing,
            walls=self.comfort._walls,
            summary=self._summary(frames),
            frames=frames,
            maps=maps,
        )
        write_page(path, "report.html", report_data(findings, title, parameters, figures))

    def _maps(self, cell_size: float | None = None) -> Maps:
        bounds = bounds_of(self.tracks)
        grid = grid_over(bounds, cell_size_for(bounds) if cell_size is None else cell_size)
        return Maps(self.tracks.plan, bounds, grid, self.by_cell(grid))

    def plot_map(
        self,
        measure: str = "personal_comfort",
        ax: "Axes | None" = None,
        *,
        cell_size: float | None = None,
    ) -> "Axes":
        """Draws mean "personal_comfort", "communication_comfort" or "density" on the plan."""
        maps = self._maps(cell_size)
        image = draw_map(ax, maps, measure, colour_range(measure, [maps]))
        image.figure.colorbar(image, label=style.label(measure), shrink=0.8)
        return cast("Axes", image.axes)

    def plot_over_time(self, ax: "Axes | None" = None) -> "Axes":
        """Draws both mean comforts over time."""
        return draw_series(ax, self.by_frame())

    def plot_distribution(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the median, middle half and 5 to 95% of comfort, by age group and gender."""
        return draw_distribution(ax, self.tracks, self.personal)

    def save_gif(
        self,
        path: FilePath,
        *,
        speed: float = 4,
        seconds: tuple[float, float] | None = None,
        dpi: float = 80,
    ) -> None:
        """Animates the tracks from one of `seconds` to the other, at `speed` times real time."""
        write_gif(path, self.tracks, self.personal, speed, seconds, dpi)

    def __repr__(self) -> str:
        mean = _mean(self.personal)
        comfort = "" if mean is None else f", personal comfort {mean:.3f}"
        return f"<Assessment of {len(self.personal)} samples{comfort}>"
