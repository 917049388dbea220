"""The comfort of every sample of some tracks, with its means, maps and report.

Two strangers stand face to face, and a third stands apart:

>>> import proxemica as pxm
>>> tracks = pxm.Tracks([1, 2, 3], 0, [(0, 0), (0.6, 0), (5, 0)], fps=1)
>>> assessment = pxm.assess(tracks)
>>> (assessment.by_person()["personal_comfort"] < 1).tolist()
[True, True, False]
>>> assessment.save_report("comfort.html")
"""

import copy
import dataclasses
import functools
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Floats
from ._core.handle import holding
from ._core.library import FilePath
from ._pages.findings import Findings, RunFacts
from ._pages.page import write_page
from ._pages.report import report_data
from ._plot.comfort import (
    add_colour_bar,
    draw_distribution,
    draw_map,
    draw_maps,
    draw_series,
    write_gif,
)
from ._plot.summaries import (
    Maps,
    bounds_of,
    cell_size_for,
    colour_range,
    floors_of,
    grid_over,
    plan_of,
)
from .enums import Sharing
from .errors import ArgumentError
from .lattice import Lattice
from .measures import Measures, Readings, _contacts_of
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
    """The result of assess() or Comfort.assess().

    Attributes:
        tracks: The trajectories that were measured.
        personal: Each sample's personal comfort, from 0 to 1.
        communication: Each sample's communication comfort, from 0 to 1, or NaN where no companion
            is present.
        comfort: The Comfort that measured them.
        scales: The factor by which each sample's personal space was enlarged.
        spaces: The index of each person's Spaces.
        measures: The lines, areas and contact distance, or None for the default.
    """

    tracks: Tracks
    personal: Floats
    communication: Floats
    comfort: Measurer
    scales: Floats
    spaces: NDArray[np.uint32]
    measures: Measures | None = None

    @functools.cached_property
    def readings(self) -> Readings:
        """Counts, contacts and levels of service. Measured on first use."""
        return (self.measures or Measures()).of(self.tracks)

    @property
    def _mapped(self) -> Table:
        """The values of each sample of which maps show the mean."""
        samples = self.readings.samples or {}
        return self._columns | {
            "level_of_service": samples["level_of_service"],
            "contact_share": samples["is_in_contact"].astype(float),
        }

    @property
    def _columns(self) -> Table:
        return {"personal_comfort": self.personal, "communication_comfort": self.communication}

    def _averaged(self, by: str | Lattice, floor: str | float | None = None) -> Table:
        kept = True if floor is None else self.tracks.is_on(floor)
        means = {
            name: self.tracks.average(
                values if floor is None else np.where(kept, values, np.nan), by
            )
            for name, values in (self._mapped if isinstance(by, Lattice) else self._columns).items()
        }
        return {
            "samples": means["personal_comfort"][1],
            **{name: m[0] for name, m in means.items()},
        }

    def by_person(self) -> Table:
        """Returns a table of each person's mean comforts.

        Its columns are "id", "group", "samples", "personal_comfort", "communication_comfort" and
        "contact_seconds".
        """
        people = self.tracks.people
        return {
            "id": people["name"],
            "group": people["group"],
            **self._averaged("person"),
            "contact_seconds": _contacts_of(self.readings, people["id"]),
        }

    def by_frame(self) -> Table:
        """Returns a table of the mean comforts in each frame that has a sample.

        Its columns are "frame", "time" (s), "samples", "personal_comfort" and
        "communication_comfort".
        """
        frames = self.tracks._filled("get_frames", self.tracks._info.frame_count, np.int64)
        return {"frame": frames, "time": frames / self.tracks.fps, **self._averaged("frame")}

    def grid(self, cell_size: float = 0.5) -> Lattice:
        """Returns a grid that covers the tracks, for by_cell().

        Args:
            cell_size: The side of a cell, from 0.001 to 1000 m. The corners of the cells lie at
                whole multiples of it. Default: 0.5.
        """
        positions = self.tracks.positions if len(self.tracks) else np.zeros((1, 2))
        return grid_over((*positions.min(axis=0), *positions.max(axis=0)), cell_size)

    def by_cell(self, grid: Lattice | float = 0.5, *, floor: str | float | None = None) -> Table:
        """Returns maps as a dictionary of arrays of shape (rows, columns), bottom row first.

        Args:
            grid: A Lattice, or the side of a cell in metres. Default: 0.5.
            floor: The floor to map. It is needed if the tracks are on several.

        Returns:
            x, y: The centre of each cell.
            samples: The number of samples in it.
            density: People a square metre, averaged over the whole time.
            personal_comfort, communication_comfort: The means, or NaN where there is no value.
            level_of_service: The mean of people's levels, from 0 for A to 5 for F, or NaN.
            contact_share: The share of their time in it for which they were in contact, or NaN.
            contact_seconds: That time, added over all people, for each square metre.
        """
        if floor is None and len(floors := self.tracks.floors) > 1:
            raise ArgumentError(f"a map shows one floor; give one of: {', '.join(floors)}")
        cells = grid if isinstance(grid, Lattice) else self.grid(grid)
        maps = self._averaged(cells, floor)
        x, y = cells.positions(np.arange(math.prod(cells.shape))).T.reshape(2, *cells.shape)
        frames = self.tracks.frames
        moments = np.ptp(frames) // self.tracks._info.frame_step + 1 if len(frames) else 1
        heads, seconds = (
            maps["samples"] / cells.cell_size**2,
            self.tracks._info.frame_step / self.tracks.fps,
        )
        contact = np.nan_to_num(maps["contact_share"]) * heads * seconds
        return {"x": x, "y": y, "density": heads / moments, **maps, "contact_seconds": contact}

    def summary(self) -> dict[str, Any]:
        """Returns the main figures as a dictionary that is ready for JSON.

        Returns:
            people, groups, samples, fps, seconds: The size of the tracks.
            personal_comfort, communication_comfort: The means over all samples, or None.
            least_comfortable: The "person" and the "moment" with the lowest mean personal comfort,
                and the "place" where most is lost in all. It is left out if there is no sample.
                With several floors, the place names its "floor".
            contact_seconds, level_of_service, lines, areas and more: The summary of `readings`.
            read_as: That of the tracks, if they come from a file.
        """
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
            **copy.deepcopy(self.readings.summary),
            **({"read_as": copy.deepcopy(self.tracks.read_as)} if self.tracks.read_as else {}),
        }
        if not info.sample_count:
            return summary
        who, when = (table["personal_comfort"].argmin() for table in (people, frames))
        return summary | {
            "least_comfortable": {
                "person": {key: people[key][who].item() for key in ("id", "personal_comfort")},
                "moment": {
                    key: frames[key][when].item() for key in ("frame", "time", "personal_comfort")
                },
                "place": self._worst_place(),
            }
        }

    def _worst_place(self) -> dict[str, Any]:
        """The cell with the greatest total loss: the lowest mean could be a single sample's."""
        size = max(1.0, float(np.ptp(self.tracks.positions, axis=0).max()) // 500)
        worst = []
        for floor in floors_of(self.tracks):
            cells = self.by_cell(size, floor=floor)
            losses = (1 - cells["personal_comfort"]) * cells["samples"]
            where = np.nanargmax(losses)
            place = {key: cells[key].flat[where].item() for key in ("x", "y", "personal_comfort")}
            worst.append((losses.flat[where], place if floor is None else place | {"floor": floor}))
        return max(worst, key=lambda found: found[0])[1]

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns Tracks.to_dataframe() with `personal_comfort` and `communication_comfort`."""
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
        """Writes one HTML file that works offline, with a replay, maps and charts.

        Args:
            path: The file to write.
            title: The heading of the page. Default: "Comfort".
            parameters: Names and values to list on the page, such as where the tracks came from.

        Raises:
            ArgumentError: The tracks have no samples.
        """
        self._write_report(path, title, parameters or {})

    def _write_report(
        self, path: FilePath, title: str, parameters: Mapping[str, Any], run: RunFacts | None = None
    ) -> None:
        write_page(path, "report/report.html", report_data(self._findings(run), title, parameters))

    def _findings(self, run: RunFacts | None) -> Findings:
        maps, frames = (
            [self._maps(None, floor) for floor in floors_of(self.tracks)],
            self.by_frame(),
        )
        polygons = [
            {
                kind: [np.asarray(cell.polygon).tolist() for cell in cells]
                for kind, cells in vars(self.comfort.spaces(number)).items()
            }
            for number in range(int(self.spaces.max()) + 1)
        ]
        return Findings(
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
            contact_seconds=self.readings.people["contact_seconds"],
            lines=(self.measures or Measures())._lines,
            run=run,
        )

    def _maps(self, cell_size: float | None = None, floor: str | None = None) -> Maps:
        bounds = bounds_of(self.tracks, floor)
        grid = grid_over(bounds, cell_size_for(bounds) if cell_size is None else cell_size)
        return Maps(
            plan_of(self.tracks, floor), bounds, grid, self.by_cell(grid, floor=floor), floor
        )

    def plot_map(
        self,
        measure: str = "personal_comfort",
        ax: "Axes | None" = None,
        *,
        cell_size: float | None = None,
        floor: str | float | None = None,
    ) -> "Axes":
        """Draws a map of means on the floor plan, with a colour bar, and returns the axes.

        Args:
            measure: "personal_comfort" (the default), "communication_comfort", "density",
                "level_of_service" or "contact_seconds".
            ax: The matplotlib axes to draw on. Default: those of a new figure.
            cell_size: The side of a cell in metres. Default: 0.5, or more for a plan over 100 m.
            floor: The floor to draw. Default: each in a panel of a new figure, whose first axes are
                returned.
        """
        floors = (
            floors_of(self.tracks)
            if floor is None
            else [floor if isinstance(floor, str) else f"{floor:.15g}"]
        )
        if len(floors) > 1 and ax is None:
            each = [self._maps(cell_size, name) for name in floors]
            return draw_maps([str(name) for name in floors], each, measure).axes[0]
        maps = self._maps(cell_size, floors[0] if len(floors) == 1 else None)
        image = draw_map(ax, maps, measure, colour_range(measure, [maps]))
        add_colour_bar(image, measure)
        return cast("Axes", image.axes)

    def plot_over_time(self, ax: "Axes | None" = None) -> "Axes":
        """Draws both mean comforts over time, on `ax` or a new figure, and returns the axes."""
        return draw_series(ax, self.by_frame())

    def plot_distribution(self, ax: "Axes | None" = None) -> "Axes":
        """Draws box plots of people's mean personal comfort, and returns the axes.

        There is one for each age group and gender that the tracks record. It shows the median, the
        middle half, and the 5th to the 95th percentile.

        Args:
            ax: The matplotlib axes to draw on. Default: those of a new figure.
        """
        return draw_distribution(ax, self.tracks, self.personal)

    def save_gif(
        self,
        path: FilePath,
        *,
        speed: float = 4,
        seconds: tuple[float, float] | None = None,
        dpi: float = 80,
    ) -> None:
        """Writes an animation of the tracks, with people coloured by personal comfort.

        Args:
            path: The GIF file to write.
            speed: How many times faster than real time it plays. Above 0. Default: 4.
            seconds: The times at which it starts and ends. Default: the whole of the tracks.
            dpi: Pixels an inch; a picture of one floor is 8 inches wide. Default: 80.

        Raises:
            LimitError: It would have more than 1000 pictures.
        """
        write_gif(path, self.tracks, self.personal, speed, seconds, dpi)

    def __repr__(self) -> str:
        mean = _mean(self.personal)
        comfort = "" if mean is None else f", personal comfort {mean:.3f}"
        return f"<Assessment of {len(self.personal)} samples{comfort}>"
