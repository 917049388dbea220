"""Comfort after Cepolina et al.: personal space kept, and companions well placed for talking.

*Personal comfort* is the weighted share of somebody's personal space that lies within their own
Voronoi region. *Communication comfort* is higher the more of their companions stand in the heavily
weighted cells of their communication space. Both run from 0 (worst) to 1.

Two friends walk abreast, far from a stranger:

>>> import proxemica as pxm
>>> positions = [(0, 0), (0, 0.7), (9, 0)]
>>> personal, communication = pxm.Comfort().measure(positions, headings=0, groups=[1, 1, 0])
>>> personal.tolist(), communication.tolist()
([1.0, 1.0, 1.0], [1.0, 1.0, nan])
"""

import copy
import dataclasses
import json
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import Floats, floats, integers, points, spread
from ._core.handle import WATCHER, Handle, expect, long_call
from ._core.library import FilePath, host, record
from ._core.progress import Progress
from ._io.text import read_text
from .assessment import Assessment
from .enums import Sharing
from .errors import ArgumentError, DataWarning, FormatError
from .measures import Measures, Meter
from .plan import Plan, PlanLike, _as_plan
from .tracks import Tracks

_SUBJECT = np.dtype(
    [("position", "f8", 2), ("heading", "f8"), ("scale", "f8"), ("group", "i4"), ("spaces", "u4")]
)
_CELL = np.dtype(native.pxm_cell)


class Cell(NamedTuple):
    """One part of a personal or a communication space.

    Attributes:
        weight: How much it matters compared with the other cells of its space, from 0. In a
            personal space this is a weight for each square metre.
        polygon: The corners of a convex polygon in metres, shape (n, 2).
    """

    weight: float
    polygon: ArrayLike


@dataclasses.dataclass(frozen=True)
class Spaces:
    """A personal and a communication space, in the body's frame: x ahead and y to the left.

    A space that is left empty is the default, which is chosen here and not surveyed.

    Attributes:
        personal: The cells that should be free of strangers. The default reaches 0.6 m ahead, 0.5 m
            to each side and 0.45 m behind.
        communication: The cells where companions should be. By default they are best abreast, 0.3
            to 1.1 m away.
    """

    personal: Sequence[Cell] = ()
    communication: Sequence[Cell] = ()

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads spaces from a JSON file with the keys "personal", "communication" or both.

        Each is a list of cells such as `{"weight": 2, "polygon": [[0, 0], [1, 0], [0, 1]]}`.

        Raises:
            OSError: The file cannot be read.
            FormatError: It is malformed, or a cell is not convex.
        """
        try:
            return cls._of(json.loads(read_text(path)))
        except (ValueError, RecursionError) as error:
            raise FormatError(f"{path}: {error}") from None

    @classmethod
    def _of(cls, data: object) -> Self:
        try:
            if (
                not isinstance(data, dict)
                or not data
                or data.keys() - {"personal", "communication"}
            ):
                raise ValueError('it must be an object with "personal", "communication" or both')
            spaces = cls(
                **{
                    kind: [_cell(kind, i, c) for i, c in enumerate(cells)]
                    for kind, cells in data.items()
                }
            )
            Comfort(spaces).close()
        except (TypeError, ValueError) as error:
            raise FormatError(str(error)) from None
        return spaces


def _cell(kind: str, index: int, data: Any) -> Cell:
    if not isinstance(data, Mapping) or data.keys() != {"weight", "polygon"}:
        raise ValueError(f'{kind} cell {index} must have exactly "weight" and "polygon"')
    return Cell(
        float(data["weight"]), points(f"the polygon of {kind} cell {index}", data["polygon"])
    )


def _subjects(
    positions: ArrayLike,
    headings: ArrayLike,
    groups: ArrayLike,
    scales: ArrayLike,
    spaces: ArrayLike,
) -> NDArray[Any]:
    where = points("positions", positions)
    subjects = np.empty(len(where), _SUBJECT)
    subjects["position"] = where
    subjects["heading"] = spread("headings", floats("headings", headings), len(where))
    subjects["scale"] = spread("scales", floats("scales", scales), len(where))
    subjects["group"] = spread("groups", integers("groups", groups, np.int32), len(where))
    subjects["spaces"] = spread("spaces", integers("spaces", spaces, np.uint32), len(where))
    return subjects


def _spaces_numbers(given: ArrayLike, count: int, find: Callable[[str], int]) -> NDArray[np.uint32]:
    spaces = np.asarray(given)
    if spaces.dtype.kind in "UOT":
        names, which = np.unique(spaces.astype(str), return_inverse=True)
        spaces = np.array([find(name) for name in names.tolist()], int)[which]
    return spread("spaces", integers("spaces", spaces, np.uint32), count)


class Comfort(Handle):
    """Measures comfort by exact geometry, in one frame or in whole tracks.

    Args:
        spaces: One Spaces for everybody, or a list from which each person's is picked by its index,
            or a dictionary that also names them. Default: Spaces().
        sharing: "group_centres" (the default, as in the paper) or "strangers"; see Sharing.
        walls: A floor plan, with which personal space that a wall hides is lost too. Default: walls
            take no space.
        threads: How many threads share assess(), from 1 (the default) to 256. The result is the
            same. They pay where a frame has some hundreds of people.
    """

    _KIND = "comfort"

    def __init__(
        self,
        spaces: Spaces | Sequence[Spaces] | Mapping[str, Spaces] = (),
        *,
        sharing: Sharing | str = "group_centres",
        walls: PlanLike | None = None,
        threads: int = 1,
    ) -> None:
        options = record(native.pxm_comfort_options, sharing=Sharing._of(sharing))
        self._walls = None if walls is None else _as_plan(walls)
        self._open("pxm_comfort_create", host(threads), self._walls, options)
        self._threads = threads
        self._names = [*map(str, spaces)] if isinstance(spaces, Mapping) else []
        listed_spaces = spaces.values() if isinstance(spaces, Mapping) else spaces
        self._given = [listed_spaces] if isinstance(listed_spaces, Spaces) else list(listed_spaces)
        self._sharing = Sharing._of(sharing)
        for number, one in enumerate(self._given):
            listed = [
                (kind, Cell(*c))
                for kind, cells in enumerate((one.personal, one.communication))
                for c in cells
            ]
            polygons = [points("a polygon", cell.polygon) for _, cell in listed]
            cells = np.array(
                [(k, len(p), c.weight) for (k, c), p in zip(listed, polygons, strict=True)], _CELL
            )
            corners = np.concatenate([np.empty((0, 2)), *polygons])
            self._call("set_spaces", number, corners, len(corners), cells, len(cells))

    def _polygons(self, verb: str, *first: Any) -> list[tuple[int, Cell]]:
        counts = np.array([[256], [64]], np.uintp)
        corners, cells = np.empty((0, 2)), np.empty(0, _CELL)
        while counts[0, 0] > len(corners) or counts[1, 0] > len(cells):
            corners, cells = np.empty((counts[0, 0], 2)), np.empty(counts[1, 0], _CELL)
            self._call(verb, *first, corners, counts[0], cells, counts[1])
        cells = cells[: counts[1, 0]]
        polygons = np.split(corners, cells["point_count"].cumsum(dtype=int))
        return [
            (kind, Cell(weight, p))
            for (kind, _, weight), p in zip(cells.tolist(), polygons, strict=False)
        ]

    def spaces(self, number: int = 0) -> Spaces:
        """Returns the Spaces with the index `number` (by default the first), defaults filled in."""
        cells = self._polygons("get_spaces", number)
        return Spaces(*([cell for k, cell in cells if k == kind] for kind in (0, 1)))

    def measure(
        self,
        positions: ArrayLike,
        headings: ArrayLike = np.nan,
        *,
        groups: ArrayLike = 0,
        scales: ArrayLike = 1,
        spaces: ArrayLike = 0,
    ) -> tuple[Floats, Floats]:
        """Measures the comfort of everybody in one frame.

        Each argument after `positions` is one value for all, or has one for each person.

        Args:
            positions: Where everybody is, in metres, shape (n, 2).
            headings: The direction faced, in radians counter-clockwise from the x axis. Default:
                NaN, which faces the nearest other person.
            groups: People with the same number are companions. Default: 0, alone.
            scales: The factor by which the personal space is enlarged, kept within 0.01 to 100. The
                default space suits somebody who wants 1 m, so a distance from Hall.draw() can be
                used as it is. Default: 1.
            spaces: The index of the person's Spaces. Default: 0, the first.

        Returns:
            Two arrays of values from 0 to 1: personal comfort, and communication comfort. The
                second is NaN for somebody with no companion in the frame.
        """
        subjects = _subjects(positions, headings, groups, scales, spaces)
        personal, communication = np.empty((2, len(subjects)))
        self._call("measure", subjects, len(subjects), personal, communication)
        return personal, communication

    def outline(
        self,
        subject: int,
        positions: ArrayLike,
        headings: ArrayLike = np.nan,
        *,
        groups: ArrayLike = 0,
        scales: ArrayLike = 1,
        spaces: ArrayLike = 0,
    ) -> list[Cell]:
        """Returns the part of one person's personal space that they keep, for drawing it.

        Args:
            subject: The index of the person in `positions`.
            positions, headings, groups, scales, spaces: The frame, as for measure().

        Returns:
            Convex pieces in world coordinates, each with the weight of the cell it was cut from.
        """
        subjects = _subjects(positions, headings, groups, scales, spaces)
        return [cell for _, cell in self._polygons("outline", subjects, len(subjects), subject)]

    def assess(
        self,
        tracks: Tracks,
        *,
        scales: ArrayLike | None = None,
        spaces: ArrayLike | None = 0,
        measures: Measures | None = None,
        progress: Progress = False,
    ) -> Assessment:
        """Measures the comfort of every sample of some tracks.

        Args:
            tracks: The trajectories, with their groups and headings. Somebody whom a wall of their
                plan hides takes no space.
            scales: As for measure(), and above 0: one for all, one for each person, or one for each
                sample. Default: the column "space_scale", which a crowd records, or else 1.
            spaces: The index or the name of the Spaces, for all or for each of `tracks.people`.
                None takes them from the column "spaces", which a crowd records. Default: 0.
            measures: The lines, areas and contact distance of the assessment. Default: Measures().
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.
        """
        expect("tracks", tracks, Tracks)
        Meter(measures).close()
        people = tracks._info.person_count
        numbers = _spaces_numbers(
            self._spaces_in(tracks) if spaces is None else spaces, people, self._number
        )
        if scales is None:
            column = tracks._find_column("space_scale")
            scales = 1 if column is None else tracks._column(column)[0]
        sizes = floats("scales", scales)
        if sizes.shape == (people,):
            sizes = sizes.repeat(tracks.people["samples"])
        sizes = spread("scales", sizes, len(tracks))
        if not sizes.all():
            raise ArgumentError("scales holds 0; a scale must be above 0")
        personal, communication = np.empty((2, len(tracks)))
        long_call(
            "pxm_comfort_assess",
            self._knowing(tracks._plans_by_floor()),
            tracks,
            numbers,
            sizes,
            personal,
            communication,
            len(personal),
            WATCHER,
            progress=progress,
        )
        return Assessment(
            tracks,
            personal,
            communication,
            self,
            sizes.clip(0.01, 100),
            numbers,
            copy.deepcopy(measures),
        )

    def _knowing(self, plans: Mapping[float, Plan]) -> "Comfort":
        """A copy in which these walls hide people, so that they do not stay for other tracks."""
        measure = copy.copy(self) if plans else self
        for floor, plan in plans.items():
            if self._walls is None or not np.isnan(floor):
                measure._call("set_plan", floor, plan)
        return measure

    def _number(self, name: str) -> int:
        if name not in self._names:
            known = ", ".join(self._names) or "none"
            raise ArgumentError(f"no spaces are named {name!r}; there are: {known}")
        return self._names.index(name)

    def _spaces_in(self, tracks: Tracks) -> ArrayLike:
        """Each person's, from their first sample."""
        if (column := tracks._find_column("spaces")) is None:
            return 0
        (values, labels), counts = tracks._column(column), tracks.people["samples"]
        own = np.nan_to_num(values[counts.cumsum() - counts]).astype(int)
        if len(self._given) > 1 or self._names:
            return np.asarray(np.array(labels)[own] if labels else own)
        if len(np.unique(own)) > 1:
            doubt = "people's spaces differ, but all are measured by one set; give the scene's"
            warnings.warn(doubt, DataWarning, stacklevel=3)
        return 0

    def __reduce__(self) -> tuple[Any, ...]:
        named = dict(zip(self._names, self._given, strict=False))
        return _comfort_from, (named or self._given, self._sharing, self._walls, self._threads)

    def _describe(self) -> str:
        return f"by {self._sharing}{', with walls' if self._walls else ''}"


def _comfort_from(
    spaces: Any, sharing: Sharing, walls: PlanLike | None, threads: int = 1
) -> Comfort:
    return Comfort(spaces, sharing=sharing, walls=walls, threads=threads)


def assess(
    tracks: Tracks,
    spaces: Spaces | None = None,
    *,
    measures: Measures | None = None,
    progress: Progress = False,
) -> Assessment:
    """Measures the comfort of every sample, by the paper's rule. Comfort has more options.

    Args:
        tracks: The trajectories, with their groups and headings.
        spaces: Everybody's personal and communication space. Default: Spaces().
        measures: The lines, areas and contact distance of the assessment. Default: Measures().
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.
    """
    return Comfort(spaces or ()).assess(tracks, measures=measures, progress=progress)
