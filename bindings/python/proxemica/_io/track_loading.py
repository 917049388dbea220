"""Makes tracks from an unpacked file. `kind` is the class Tracks, which is defined later."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core import native
from .._core.arrays import floats
from .._core.handle import ask
from .._core.library import FilePath, record
from ..enums import TracksLayout, Unit
from ..errors import ArgumentError, DataWarning, FormatError
from ..homography import Homography
from ..plan import Plan
from .binary_tracks import Contents
from .settings import at
from .track_sources import Source
from .workbooks import Sheet, mention_others

Columns = str | Sequence[str] | Mapping[str, str | int]
_STOREY_METRES = 2.5
_ARRAY_ROLES = ("id", "x", "y", "frame", "heading")


class Hints(NamedTuple):
    """What the caller says of a file."""

    fps: float | None
    unit: Unit | str | None
    homography: Homography | None = None
    format: TracksLayout | str | None = None
    columns: Columns | None = None


def parse(kind: Any, verb: str, source: FilePath, how: Hints) -> Any:
    if how.fps == 0:
        raise ArgumentError("fps is 0; it must be above 0")
    columns = how.columns
    if isinstance(columns, Mapping):
        columns = [f"{role}={column}" for role, column in columns.items()]
    options = record(
        native.pxm_tracks_options,
        fps=how.fps,
        unit=Unit._of(how.unit or 0),
        layout=TracksLayout._of(how.format or 0),
        columns=columns if columns is None or isinstance(columns, str) else ",".join(columns),
    )
    matrix = how.homography and floats("matrix", how.homography.matrix, 3, 3)
    return kind._made_by(f"pxm_tracks_{verb}", None, source, options, matrix)


def _columns_read(tracks: Any) -> dict[str, str]:
    listed = ask("pxm_tracks_columns_read", tracks).decode(errors="replace")
    return dict(pair.split("=", 1) for pair in listed.split(",") if pair)


def _from_sheets(kind: Any, sheets: list[Sheet], how: Hints) -> tuple[Any, str]:
    """From the longest sheet that holds trajectories."""
    first_error = None
    for sheet in sheets:
        try:
            tracks = parse(kind, "from_text", sheet.text, how)
        except (ArgumentError, FormatError) as error:
            named = type(error)(f"sheet {sheet.name!r}: {error}") if sheets[1:] else error
            first_error = first_error or named
            if isinstance(error, FormatError) and "header" in str(error):
                continue
            if "; give" not in str(error):
                sheet.check_formulas()
            raise named from None
        sheet.check_formulas(_columns_read(tracks).values())
        mention_others(sheet, sheets, "give sheet to choose")
        return tracks, sheet.name
    raise first_error or FormatError("there is no sheet")


def _from_arrays(kind: Any, contents: Contents, fps: float | None) -> Any:
    if fps is None:
        raise ArgumentError("the file does not state its frame rate; give fps")
    columns = contents.columns
    ids, frames, x, y = (columns.pop(name) for name in ("id", "frame", "x", "y"))
    headings = columns.pop("heading", np.nan)
    extras = {name: v for name, v in columns.items() if name not in ("time", "xy_unit")}
    return kind(ids, frames, np.column_stack([x, y]), fps=fps, headings=headings, columns=extras)


def from_source(kind: Any, source: Source, path: FilePath, how: Hints) -> Any:
    if how.fps and source.fps not in (None, how.fps):
        doubt = f"the file states {source.fps:g} fps, but it is read as {how.fps:g}"
        warnings.warn(doubt, DataWarning, stacklevel=3)
    roles = [r for r in _ARRAY_ROLES if source.contents and r in source.contents.columns]
    how, sheet = how._replace(fps=source.fps if how.fps is None else how.fps), None
    if source.contents and (how.homography or Unit._of(how.unit or 0) > Unit.M):
        raise ArgumentError(f"{path} is in metres; it takes no other unit and no control points")
    if source.contents or source.sheets:
        with at(path):
            if source.contents:
                tracks = _from_arrays(kind, source.contents, how.fps)
            else:
                tracks, sheet = _from_sheets(kind, source.sheets, how)
    else:
        tracks = parse(kind, "load", source.text_file, how)
    info = tracks._info
    tracks.read_as = {
        "format": source.format or str(TracksLayout(info.layout)),
        "columns": _columns_read(tracks) or {role: role for role in roles},
        "unit": "pixels" if how.homography else str(Unit(info.unit or Unit.M)),
        "fps": info.fps,
        "sheet": sheet,
    }
    tracks.plan = Plan(source.plan) if source.plan else None
    if source.plans:
        tracks.plans = {name: Plan(wkt) for name, wkt in source.plans.items()}
    _doubt_heights(tracks)
    return tracks


def _doubt_heights(tracks: Any) -> None:
    """Other simulators give heights and no floors, so their storeys would be mixed."""
    column = tracks._find_column("z")
    if column is None or tracks.floors:
        return
    heights, labels = tracks._column(column)
    # Jülich's z is the top of the head, which can be in centimetres and never reaches 0.
    is_of_heads = np.nanmin(heights, initial=np.inf) > 50
    rise = np.nanmax(heights, initial=-np.inf) - np.nanmin(heights, initial=np.inf)
    changes = np.count_nonzero(np.diff(heights) > 0)
    if changes > tracks._info.person_count and not np.ptp(tracks.positions[:, 1]):
        doubt = "y never changes, but z does; if y points up, give columns, such as y=z"
        warnings.warn(doubt, DataWarning, stacklevel=4)
    elif rise > _STOREY_METRES and tracks._info.unit <= Unit.M and not (labels or is_of_heads):
        doubt = f"z spans {rise:.3g} m, but with no column named floor all are on one floor"
        warnings.warn(doubt, DataWarning, stacklevel=4)
