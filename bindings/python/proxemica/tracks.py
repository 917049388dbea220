"""Trajectories: reading and writing them, and measuring flow, density and speed.

A *sample* is one person's position in one *frame*. Here one person crosses a line at 1 m/s:

>>> import proxemica as pxm
>>> tracks = pxm.Tracks(ids=7, frames=[0, 1, 2], positions=[(0, 0), (1, 0), (2, 0)], fps=1)
>>> tracks.crossings([(0.5, -1), (0.5, 1)]).tolist()
[1.0]
>>> tracks.save("tracks.csv")
>>> len(pxm.Tracks.load("tracks.csv"))
3
"""

import ctypes
import dataclasses
import itertools
import os
import re
import tempfile
import types
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Flags, Floats, dataframe, floats, optional, points, spread, vector
from ._core.handle import WATCHER, Handle, ask, expect, long_call
from ._core.library import FilePath, from_record, record
from ._core.progress import Progress
from ._io.text import frame_as_text
from ._io.track_loading import Columns, Hints, from_source, parse
from ._io.track_saving import save_tracks
from ._io.track_sources import opened
from .enums import HallSpace, TracksLayout, Unit
from .errors import ArgumentError, DataWarning
from .hall import Hall
from .homography import Homography
from .lattice import Lattice
from .plan import Plan, PlanLike, _as_plan

if TYPE_CHECKING:
    import pandas as pd

Groups = FilePath | Iterable[Iterable[int | str]]
Table = dict[str, NDArray[Any]]
_SAMPLE = np.dtype([("id", "i8"), ("frame", "i8"), ("position", "f8", 2), ("heading", "f8")])


@dataclasses.dataclass(frozen=True)
class Reading:
    """The result of Tracks.measure(): one point of a fundamental diagram.

    Attributes:
        crossings: The number of people who first cross the line, either way, within the period.
        flow: That number divided by the period, in people a second. NaN without a line.
        density: The mean number of people in the area for each square metre. NaN without an area.
        speed: Their mean speed in m/s. NaN without an area, or if nobody is ever in it.
        median_seconds: The median time from a person's first sample to their last. It covers
            everybody, whatever the period and the area.
    """

    crossings: int
    flow: float
    density: float
    speed: float
    median_seconds: float


class Tracks(Handle):
    """Where people were, frame by frame, in metres. `len(tracks)` counts the samples.

    Samples may be given in any order. They are kept in order of id and then of frame, and so is
    every array with a value for each sample. Gaps are not filled.

    An extra column named "floor" says which floor each sample is on. No measure mixes floors.

    Args:
        ids: Each sample's person, as a whole number.
        frames: Each sample's frame, as a whole number. Its time in seconds is `frame / fps`.
        positions: Each sample's position, shape (n, 2).
        fps: The frame rate, in frames a second. Above 0.
        headings: The direction faced in each sample, in radians counter-clockwise from the x axis.
            Default: NaN, which takes it from the motion.
        groups: Who walks with whom; see set_groups(). Default: everybody is alone.
        columns: Extra columns by name, each with a number or a text for every sample.

    Attributes:
        plan: The floor plan if the source had one, or else None. Its walls show in maps, and hide
            people from each other.
        plans: For tracks on several floors, the plan of each by name. Either can be set.
        read_as: How load() read the file: its "format", "columns", "unit", "fps" and "sheet". Else
            None.

    Raises:
        FormatError: A person is at two positions in one frame.
    """

    _KIND = "tracks"
    plan: Plan | None = None
    plans: Mapping[str, Plan] = types.MappingProxyType({})
    read_as: dict[str, Any] | None = None
    _warnings_heard = 0

    def __init__(
        self,
        ids: ArrayLike,
        frames: ArrayLike,
        positions: ArrayLike,
        *,
        fps: float,
        headings: ArrayLike = np.nan,
        groups: Groups | None = None,
        columns: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        where = points("positions", positions)
        samples = np.empty(len(where), _SAMPLE)
        samples["position"] = where
        samples["id"] = spread("ids", vector("ids", ids, np.int64), len(where))
        samples["frame"] = spread("frames", vector("frames", frames, np.int64), len(where))
        samples["heading"] = spread("headings", floats("headings", headings), len(where))
        self._open("pxm_tracks_create", None, samples, len(samples), fps)
        if columns:
            order = np.unique(samples[["id", "frame"]], return_index=True)[1]
            for name, values in columns.items():
                self.set_column(name, spread(name, np.asarray(values), len(where))[order])
        self._finish(groups)

    def _finish(self, groups: Groups | None) -> Self:
        if groups is not None:
            self.set_groups(groups)
        lines = ask("pxm_tracks_warnings", self).decode(errors="replace").splitlines()
        for line in lines[self._warnings_heard :]:
            warnings.warn(line, DataWarning, stacklevel=3)
        self._warnings_heard = len(lines)
        return self

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        fps: float | None = None,
        unit: Unit | str | None = None,
        groups: Groups | None = None,
        homography: Homography | None = None,
        format: TracksLayout | str | None = None,
        columns: Columns | None = None,
        sheet: str | int | None = None,
    ) -> Self:
        """Reads trajectories from a file, whose format is recognised from its contents.

        What the file does not state is tested against how its people move. Anything doubtful gives
        a DataWarning, and `read_as` says how it was read.

        Args:
            path: Text in any TracksLayout; xlsx, Parquet, JSON, SQLite or HDF5; any of them in
                gzip. See docs/formats.md.
            fps: The frame rate, in frames a second. Default: as the file states.
            unit: "m", "cm", "mm" or "ft". Default: as the file states.
            groups: Who walks with whom; see set_groups(). Default: the file's column "group".
            homography: For a file that holds pixels, the map from them to the ground.
            format: The layout of a text, such as "trajnet". Default: the only one that fits.
            columns: Which column is which: all in order, as "frame,id,_,x,y" or a list; or some by
                title or by position from 1, as "id=Ped,x=3" or a dictionary. Default: by the
                format.
            sheet: The name of a workbook's sheet, or its position from 1. Default: the longest
                visible one that holds trajectories.

        Raises:
            FileError: The file cannot be read.
            FormatError: It is malformed, or fits no format or several. The message names the line.
            ArgumentError: The frame rate or the unit is neither stated nor given.
        """
        with opened(path, sheet, is_plain=columns is None) as source:
            tracks: Self = from_source(
                cls, source, path, Hints(fps, unit, homography, format, columns)
            )
        return tracks._finish(groups)

    @classmethod
    def from_dataframe(
        cls,
        table: "pd.DataFrame",
        *,
        fps: float | None = None,
        unit: Unit | str = "m",
        groups: Groups | None = None,
        homography: Homography | None = None,
        columns: Columns | None = None,
    ) -> Self:
        """Makes tracks from a pandas DataFrame.

        Args:
            table: It needs the columns id, x, y, and frame or time. It may have heading and group;
                any others become extra columns.
            fps: The frame rate. Default: `table.attrs["fps"]`, or else it comes from the times.
            unit: The unit of x and y: "m" (the default), "cm", "mm" or "ft".
            groups, homography, columns: As for load().
        """
        text = frame_as_text(table)
        how = Hints(fps or table.attrs.get("fps"), unit, homography, columns=columns)
        tracks: Self = parse(cls, "from_text", text, how)
        return tracks._finish(groups)

    @classmethod
    def from_pedpy(cls, trajectories: Any, *, groups: Groups | None = None) -> Self:
        """Makes tracks from `trajectories`, a PedPy TrajectoryData. `groups` is as for load()."""
        table = trajectories.data.drop(columns="point", errors="ignore")
        return cls.from_dataframe(table, fps=trajectories.frame_rate, groups=groups)

    def to_pedpy(self) -> Any:
        """Returns the positions as a PedPy TrajectoryData. It needs the package pedpy."""
        samples = self._samples
        x, y = samples["position"].T
        table = dataframe({"id": samples["id"], "frame": samples["frame"], "x": x, "y": y})
        return optional("pedpy", "to_pedpy()").TrajectoryData(data=table, frame_rate=self.fps)

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns a DataFrame with a row for each sample.

        Its columns are id, frame, time, x, y, heading, group (NaN for a lone person) and the extra
        columns.
        """
        table = dataframe(self._table())
        table.attrs["fps"] = self.fps
        return table

    def _table(self) -> Table:
        samples, people = self._samples, self.people
        who = np.repeat(np.arange(len(people["id"])), people["samples"])
        (x, y), group = samples["position"].T, people["group"][who]
        own = {
            "id": people["name"][who],
            "frame": samples["frame"],
            "time": samples["frame"] / self.fps,
            "x": x,
            "y": y,
        }
        return {
            **own,
            "heading": samples["heading"],
            "group": np.where(group, group, np.nan),
            **self.columns,
        }

    def save(self, path: FilePath) -> None:
        """Writes the tracks to a file, in metres.

        The ending of the name picks the format, and a further .gz packs it:

        - .csv keeps headings, groups and extra columns, and .parquet the plans too.
        - .sqlite is JuPedSim's. It keeps headings and the plan of one floor, and starts at frame 0.
        - Any other, such as .txt, gets PedPy's text: positions only, and floors as numbers.

        Raises:
            ArgumentError: The name is that of a format which is not written, such as .xlsx.
            FileError: The file cannot be written.
        """
        save_tracks(self, path)

    def _plans_by_floor(self) -> dict[float, Plan]:
        """By the value of the floor in the C library. NaN stands for the only one."""
        values = self._floor_values()[1]
        plans = {value: self.plans[name] for name, value in values.items() if name in self.plans}
        return {np.nan: self.plan} if self.plan and len(values) < 2 and not plans else plans

    @property
    def _info(self) -> native.pxm_tracks_info:
        return self._get("get_info", native.pxm_tracks_info)

    def _texts(self, function: str, *first: int) -> list[str]:
        texts = (ask(f"pxm_tracks_{function}", self, *first, i) for i in itertools.count())
        return [
            text.decode(errors="replace")
            for text in itertools.takewhile(lambda t: t is not None, texts)
        ]

    @property
    def _samples(self) -> NDArray[Any]:
        return self._filled("get_samples", len(self), _SAMPLE)

    def __len__(self) -> int:
        return int(self._info.sample_count)

    @property
    def fps(self) -> float:
        """The frame rate, in frames a second."""
        return float(self._info.fps)

    @property
    def ids(self) -> NDArray[np.int64]:
        """Each sample's id. Ids that were words are numbered from 1; `people` has the words."""
        return self._samples["id"].copy()

    @property
    def frames(self) -> NDArray[np.int64]:
        """Each sample's frame number."""
        return self._samples["frame"].copy()

    @property
    def positions(self) -> Floats:
        """Each sample's position in metres, shape (n, 2)."""
        return self._samples["position"].copy()

    @property
    def headings(self) -> Floats:
        """The direction faced in each sample, in radians counter-clockwise from the x axis.

        One that was not given comes from the motion, and is NaN for somebody who never walks.
        """
        return self._samples["heading"].copy()

    @property
    def people(self) -> Table:
        """A table with a row for each person, in order of id.

        Its columns are "id", "name" (the id as it was written, which may be a word), "group" (from
        1, or 0 for a lone person) and "samples" (how many they have).
        """
        people = self._filled("get_people", self._info.person_count, np.dtype(native.pxm_person))
        names = np.array(self._texts("person_name"), str)
        is_numbered = (names == people["id"].astype(str)).all()
        ids = people["id"].copy()
        return {
            "id": ids,
            "name": ids if is_numbered else names,
            "group": people["group"].copy(),
            "samples": people["sample_count"].astype(np.int64),
        }

    def _find_column(self, name: str) -> int | None:
        number: int = ask("pxm_tracks_find_column", self, name)
        return number if number < self._info.column_count else None

    def _column(self, number: int) -> tuple[Floats, list[str]]:
        return self._filled("get_column", len(self), np.float64, number), self._texts(
            "column_label", number
        )

    @property
    def columns(self) -> Table:
        """The extra columns by name, each with a number or a text for every sample."""
        columns = {}
        for number, name in enumerate(self._texts("column_name")):
            values, labels = self._column(number)
            columns[name] = (
                np.array([*labels, ""])[np.nan_to_num(values, nan=-1).astype(int)]
                if labels
                else values
            )
        return columns

    def _floor_values(self) -> tuple[Floats | None, dict[str, float]]:
        """The column of floors as the C library has it, and the value for each floor's name."""
        titles = [re.sub("[-_ ]", "", title).lower() for title in self._texts("column_name")]
        if "floor" not in titles:
            return None, {}
        values, labels = self._column(titles.index("floor"))
        return values, {
            "" if np.isnan(value) else labels[int(value)] if labels else f"{value + 0:.15g}": value
            for value in np.unique(values).tolist()
        }

    @property
    def floors(self) -> list[str]:
        """The names of the floors that anybody is on. It is empty without a column "floor"."""
        return list(self._floor_values()[1])

    def _floor_value(self, floor: str | float | None) -> float:
        if floor is None:
            return np.nan
        known = self._floor_values()[1]
        name = floor if isinstance(floor, str) else f"{floor:.15g}"
        if name not in known and name not in self.plans:
            names = ", ".join(known) or "none"
            raise ArgumentError(f"nobody is on a floor {name!r}; the tracks have: {names}")
        return known.get(name, np.inf)

    def is_on(self, floor: str | float) -> Flags:
        """Returns whether each sample is on the floor of this name or number."""
        wanted, values = self._floor_value(floor), self._floor_values()[0]
        if values is None:
            return np.zeros(len(self), bool)
        return np.isnan(values) if np.isnan(wanted) else np.equal(values, wanted)

    def set_column(self, name: str, values: ArrayLike | None) -> None:
        """Adds, replaces or removes an extra column.

        Args:
            name: Any but id, frame, time, x, y, heading, group and xy_unit.
            values: Numbers or texts: one for all samples, or one for each. None removes the column.
        """
        if values is None:
            self._call("remove_column", name)
            return
        given, labels = spread(name, np.asarray(values), len(self)), []
        if given.dtype.kind not in "biuf":
            words, given = np.unique(given.astype(str), return_inverse=True)
            labels = [word.encode() for word in words.tolist()]
        texts = (ctypes.c_char_p * len(labels))(*labels)
        self._call("set_column", name, floats(name, given), len(given), texts, len(labels))

    def set_groups(self, groups: Groups) -> None:
        """Says who walks with whom, replacing all earlier groups.

        Groups that share a person are merged, and a group of one is a lone person.

        Args:
            groups: Lists of ids, such as `[[1, 2], [5, 6, 7]]`, or the path of a file: with the ids
                of one group on each line, or with the columns group and id. In a file, ids that
                have no track only give a warning.

        Raises:
            StaleIdError: An id in a list has no track. For a word, it is an ArgumentError.
        """
        if isinstance(groups, str | os.PathLike):
            self._call("load_groups", groups)
            self._finish(None)
            return
        people = self.people
        id_of = dict(zip(people["name"].astype(str).tolist(), people["id"].tolist(), strict=True))
        pairs = [
            (id_of.get(str(who), who), number)
            for number, group in enumerate(groups, 1)
            for who in group
        ]
        if unknown := [who for who, _ in pairs if isinstance(who, str)]:
            raise ArgumentError(f"id {unknown[0]!r} has no track")
        ids, numbers = (vector("groups", [pair[i] for pair in pairs], np.int64) for i in (0, 1))
        self._call("set_groups", ids, numbers, len(ids))

    def velocities(self, frames: int = 5) -> Floats:
        """Returns each sample's velocity in m/s, shape (n, 2); NaN for a person with one sample.

        Args:
            frames: The difference is taken from this many frames before the sample to as many after
                it. More gives smoother values. Default: 5.
        """
        return self._filled("get_velocities", (len(self), 2), np.float64, frames)

    def crossings(self, line: ArrayLike, *, floor: str | float | None = None) -> Floats:
        """Returns when each person first crosses a line, either way, in seconds; NaN for never.

        Args:
            line: Its two ends, in metres.
            floor: The floor that it lies on. It is needed if people cross it on several.
        """
        return self._filled(
            "get_crossings_on",
            self._info.person_count,
            np.float64,
            self._floor_value(floor),
            floats("line", line, 2, 2),
        )

    def measure(
        self,
        *,
        line: ArrayLike | None = None,
        area: PlanLike | None = None,
        frames: tuple[int, int] | None = None,
        speed_frames: int = 5,
        floor: str | float | None = None,
    ) -> Reading:
        """Measures the flow across a line, and the density and speed in an area.

        Args:
            line: The two ends of the line, in metres. Default: none, so no flow is measured.
            area: A Plan, WKT, the path of a WKT file, or a shapely geometry. Default: none, so no
                density or speed is measured.
            frames: The first and last frame of the period. Default: all frames.
            speed_frames: How much speeds are smoothed, as `frames` in velocities(). Default: 5.
            floor: The floor of the line and the area. It is needed if they have people of several.
        """
        start, end = (None, None) if line is None else floats("line", line, 2, 2)
        first, last = frames or (None, None)
        gauge = record(
            native.pxm_gauge,
            line_from=start,
            line_to=end,
            first_frame=first,
            last_frame=last,
            speed_frames=speed_frames,
            floor=self._floor_value(floor),
        )
        reading = record(native.pxm_reading)
        self._call("measure", gauge, None if area is None else _as_plan(area), reading)
        return from_record(Reading, reading)

    def average(self, values: ArrayLike, by: str | Lattice) -> tuple[Floats, NDArray[np.uint32]]:
        """Averages a value of each sample by person, by frame or by place.

        Args:
            values: A number for each sample. NaN is left out. A map takes the values of one floor,
                as from `numpy.where(tracks.is_on(floor), values, numpy.nan)`.
            by: "person", "frame", or a grid (a Lattice), which makes a map in its shape.

        Returns:
            The means, which are NaN where there is no value, and the number of values in each.
        """
        info, given = self._info, floats("values", values, len(self))
        groupings = {
            "person": (native.PXM_BY_PERSON, info.person_count),
            "frame": (native.PXM_BY_FRAME, info.frame_count),
        }
        if isinstance(by, str) and by not in groupings:
            raise ArgumentError(f"by is {by!r}; choose person, frame or a Lattice")
        grid = None if isinstance(by, str) else by
        expect("by", grid, Lattice, optional=True)
        grouping, shape = groupings[by] if isinstance(by, str) else (native.PXM_BY_SITE, by.shape)
        means, counts = np.empty(shape), np.empty(shape, np.uint32)
        self._call("average", given, len(given), grouping, grid, means, counts, means.size)
        return means, counts

    def pair_times(
        self, within: float | Hall | None = None, *, progress: Progress = False
    ) -> Table:
        """Measures how long each pair of people spends near each other: their contact time.

        Args:
            within: A distance in metres, or a Hall table for the time in each of its four spaces.
                Default: Hall().
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.

        Returns:
            A table with a row for each pair that ever comes so near. "first" and "second" are their
                ids. The seconds are in "within", or in "intimate", "personal", "social" and
                "public".
        """
        if within is None or isinstance(within, Hall):
            bounds, bands = (within or Hall()).bounds, [str(space) for space in HallSpace]
        else:
            bounds, bands = floats("within", [0, within]), ["within"]
        count = np.array([100 * self._info.person_count], np.uintp)
        pairs = np.empty((0, 2), np.uint32)
        seconds = np.empty((0, len(bands)))
        while count[0] > len(pairs):
            pairs, seconds = np.empty((count[0], 2), np.uint32), np.empty((count[0], len(bands)))
            long_call(
                "pxm_tracks_time_pairs",
                self,
                bounds,
                len(bounds),
                pairs,
                seconds,
                len(pairs),
                count,
                WATCHER,
                progress=progress,
            )
        first, second = self.people["name"][pairs[: count[0]]].T
        return {
            "first": first,
            "second": second,
            **dict(zip(bands, seconds[: count[0]].T, strict=True)),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(path := Path(folder, "tracks.csv"))
            text = path.read_text(encoding="utf-8", errors="replace") if len(self) else ""
        return _tracks_from, (text, self.fps, self.plan), {"plans": dict(self.plans)}

    def _describe(self) -> str:
        info = self._info
        return f"{info.person_count} people, {info.sample_count} samples at {info.fps:g} fps"


def _tracks_from(text: str, fps: float, plan: Plan | None) -> Tracks:
    tracks: Tracks = (
        parse(Tracks, "from_text", text, Hints(fps, "m")) if text else Tracks([], [], [], fps=fps)
    )
    tracks.plan = plan
    return tracks
