"""Trajectories."""

import ctypes
import dataclasses
import itertools
import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Floats, dataframe, floats, optional, points, spread, vector
from ._core.handle import WATCHER, Handle, ask, expect, long_call
from ._core.library import FilePath, from_record, record
from ._core.progress import Progress
from ._io.binary_tracks import read_binary
from ._io.text import frame_as_text, is_workbook, workbook_as_text
from .enums import HallSpace, Unit
from .errors import ArgumentError, DataWarning, FormatError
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
    """Flow in people a second, density in people a square metre, and speed in metres a second."""

    crossings: int
    flow: float
    density: float
    speed: float
    median_seconds: float


class Tracks(Handle):
    """Where people were, frame by frame, in metres.

    Samples are kept in order of id and then frame. The arrays given here may be in any order;
    `columns` are further values for each sample. `plan` is the floor plan if the source had one.
    """

    _KIND = "tracks"
    plan: Plan | None = None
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
    def _parse(
        cls,
        verb: str,
        source: FilePath,
        fps: float | None,
        unit: Unit | str | None,
        homography: Homography | None,
    ) -> Self:
        options = record(native.pxm_tracks_options, fps=fps, unit=Unit._of(unit or 0))
        if fps == 0:
            raise ArgumentError("fps is 0; it must be above 0")
        matrix = homography and floats("matrix", homography.matrix, 3, 3)
        return cls._made_by(f"pxm_tracks_{verb}", None, source, options, matrix)

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        fps: float | None = None,
        unit: Unit | str | None = None,
        groups: Groups | None = None,
        homography: Homography | None = None,
    ) -> Self:
        """Reads Jülich, PeTrack, ETH, UCY or Vadere text, CSV, TSV, xlsx, SQLite or HDF5.

        `fps` and `unit` are needed if the file does not state them. With `homography`, positions
        are pixels. What is doubtful draws a DataWarning.
        """
        if is_workbook(path):
            try:
                return cls._parse(
                    "from_text", workbook_as_text(path), fps, unit, homography
                )._finish(groups)
            except (ArgumentError, FormatError) as error:
                raise type(error)(f"{path}: {error}") from None
        contents = read_binary(path)
        if contents is None:
            return cls._parse("load", path, fps, unit, homography)._finish(groups)
        columns, rate = contents.columns, fps or contents.fps
        if rate is None:
            raise ArgumentError(f"{path}: the file does not state its frame rate; give fps")
        if contents.fps not in (None, rate):
            warnings.warn(
                f"the file states {contents.fps:g} fps, but it is read as {rate:g}",
                DataWarning,
                stacklevel=2,
            )
        if homography or Unit._of(unit or 0) > Unit.M:
            raise ArgumentError(
                f"{path} is in metres; it takes no other unit and no control points"
            )
        positions = np.column_stack([columns.pop("x"), columns.pop("y")])
        ids, frames, headings = (
            columns.pop("id"),
            columns.pop("frame"),
            columns.pop("heading", np.nan),
        )
        tracks = cls(
            ids, frames, positions, fps=rate, headings=headings, groups=groups, columns=columns
        )
        tracks.plan = Plan(contents.wkt) if contents.wkt else None
        return tracks

    @classmethod
    def from_dataframe(
        cls,
        table: "pd.DataFrame",
        *,
        fps: float | None = None,
        unit: Unit | str = "m",
        groups: Groups | None = None,
        homography: Homography | None = None,
    ) -> Self:
        """From columns named as in a CSV file: id, frame or time, x, y, and any others."""
        text = frame_as_text(table)
        return cls._parse(
            "from_text", text, fps or table.attrs.get("fps"), unit, homography
        )._finish(groups)

    @classmethod
    def from_pedpy(cls, trajectories: Any, *, groups: Groups | None = None) -> Self:
        """From PedPy's TrajectoryData."""
        table = trajectories.data.drop(columns="point", errors="ignore")
        return cls.from_dataframe(table, fps=trajectories.frame_rate, groups=groups)

    def to_pedpy(self) -> Any:
        """As PedPy's TrajectoryData."""
        samples = self._samples
        x, y = samples["position"].T
        table = dataframe({"id": samples["id"], "frame": samples["frame"], "x": x, "y": y})
        return optional("pedpy", "to_pedpy()").TrajectoryData(data=table, frame_rate=self.fps)

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a sample, with every further column. Group 0 is a lone walker's, and is empty."""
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
        table = dataframe(
            {
                **own,
                "heading": samples["heading"],
                "group": np.where(group, group, np.nan),
                **self.columns,
            }
        )
        table.attrs["fps"] = self.fps
        return table

    def save(self, path: FilePath) -> None:
        """Writes CSV for a name that ends in .csv, else PedPy's text, which has positions only."""
        self._call("save", path, _format_for(path))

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
        """Frames a second."""
        return float(self._info.fps)

    @property
    def ids(self) -> NDArray[np.int64]:
        """Each sample's id. If the ids were words, they are numbered from 1; see `people`."""
        return self._samples["id"].copy()

    @property
    def frames(self) -> NDArray[np.int64]:
        """Each sample's frame."""
        return self._samples["frame"].copy()

    @property
    def positions(self) -> Floats:
        """Each sample's position, shape (n, 2)."""
        return self._samples["position"].copy()

    @property
    def headings(self) -> Floats:
        """Each sample's heading in radians: as given, else from its motion, else NaN."""
        return self._samples["heading"].copy()

    @property
    def people(self) -> Table:
        """Each person's "id", "name" as given, "group" (0: none) and number of "samples"."""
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
        """The further columns, as numbers or as text."""
        columns = {}
        for number, name in enumerate(self._texts("column_name")):
            values, labels = self._column(number)
            columns[name] = (
                np.array([*labels, ""])[np.nan_to_num(values, nan=-1).astype(int)]
                if labels
                else values
            )
        return columns

    def set_column(self, name: str, values: ArrayLike | None) -> None:
        """Adds or replaces a further column, in the order of the samples. None removes it."""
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
        """From a file with one group a line, or lists of ids. Overlapping groups become one."""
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
        """Each sample's velocity, shape (n, 2), from `frames` frames before it to as many after."""
        return self._filled("get_velocities", (len(self), 2), np.float64, frames)

    def crossings(self, line: ArrayLike) -> Floats:
        """For each person the time of first crossing `line`, two points, or NaN."""
        return self._filled(
            "get_crossings", self._info.person_count, np.float64, floats("line", line, 2, 2)
        )

    def measure(
        self,
        *,
        line: ArrayLike | None = None,
        area: PlanLike | None = None,
        frames: tuple[int, int] | None = None,
        speed_frames: int = 5,
    ) -> Reading:
        """Flow over `line`, and density and speed in `area`, from one of `frames` to the other."""
        start, end = (None, None) if line is None else floats("line", line, 2, 2)
        first, last = frames or (None, None)
        gauge = record(
            native.pxm_gauge,
            line_from=start,
            line_to=end,
            first_frame=first,
            last_frame=last,
            speed_frames=speed_frames,
        )
        reading = record(native.pxm_reading)
        self._call("measure", gauge, None if area is None else _as_plan(area), reading)
        return from_record(Reading, reading)

    def average(self, values: ArrayLike, by: str | Lattice) -> tuple[Floats, NDArray[np.uint32]]:
        """Means of a value for each sample, and the samples in each: by "person", by "frame", or
        by the cells of a Lattice. NaN values are left out."""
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
        """Seconds that pairs ("first", "second") spend in each of Hall's spaces, or, given a
        distance in metres, "within" it. Pairs that never come so near are left out."""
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
        return _tracks_from, (text, self.fps, self.plan)

    def _describe(self) -> str:
        info = self._info
        return f"{info.person_count} people, {info.sample_count} samples at {info.fps:g} fps"


def _format_for(path: FilePath) -> int:
    suffix = Path(path).suffix.lower()
    if suffix in (".xlsx", ".xls", ".tsv", ".h5", ".hdf5", ".sqlite", ".json", ".parquet"):
        raise ArgumentError(f"{path}: tracks are written as .csv, or as PedPy's text (.txt)")
    return native.PXM_FORMAT_CSV if suffix == ".csv" else native.PXM_FORMAT_PEDPY


def _tracks_from(text: str, fps: float, plan: Plan | None) -> Tracks:
    tracks = (
        Tracks._parse("from_text", text, fps, "m", None) if text else Tracks([], [], [], fps=fps)
    )
    tracks.plan = plan
    return tracks
