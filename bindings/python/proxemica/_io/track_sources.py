"""Unpacks any file of trajectories into text that the C library reads, or into arrays."""

import contextlib
import csv
import dataclasses
import functools
import gzip
import json
import os
import re
import tempfile
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._core import native
from .._core.library import FilePath
from ..errors import ArgumentError, DataWarning, FormatError, LimitError, ProxemicaError
from .binary_tracks import Contents, read_binary
from .parquet import parquet_as_csv
from .text import decoded, read_text, signature, table_text
from .workbooks import Sheet, is_workbook, read_sheets

_NOT_READ = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as xlsx or CSV",
    b"BZh9": "packed with bzip2; unpack it",
    b"\xfd7zX": "packed with xz; unpack it",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it",
}


@dataclasses.dataclass
class Source:
    """A file of text, or else sheets or arrays, with what their container states."""

    text_file: FilePath
    format: str | None = None
    fps: float | None = None
    sheets: list[Sheet] = dataclasses.field(default_factory=list)
    contents: Contents | None = None
    plan: str | None = None
    plans: dict[str, str] = dataclasses.field(default_factory=dict)


def _gunzipped(path: FilePath, into: Path) -> Path:
    try:
        with gzip.open(path) as packed, into.open("wb") as out:
            while piece := packed.read(2**20):
                if out.tell() + out.write(piece) > native.PXM_MAX_FILE_BYTES:
                    raise LimitError(f"{path} unpacks to over {native.PXM_MAX_FILE_BYTES} bytes")
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise FormatError(f"{path} is a damaged gzip file: {error}") from None
    return into


def _write_rows(into: Path, titles: str, rows: list[tuple[Any, ...]]) -> Path:
    with into.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([titles.split(","), *rows])
    return into


def _from_pathfinder(people: Any, into: Path) -> Source:
    rows = [
        (who, time, (at := state["position"])["x"], at["y"], at.get("z"), state.get("location"))
        for who, states in people.items()
        for time, state in states.items()
    ]
    units = "", "s", "m", "m", "m", ""
    return Source(_write_rows(into, "id,t,x,y,z,location", [units, *rows]))


def _from_trajnet(lines: list[Any], into: Path) -> Source:
    """Its scenes state samples a second, and a person's frames go up in steps."""
    tracks = [line["track"] for line in lines if "scene" not in line]
    rows = sorted(
        {(t["p"], t["f"], t["x"], t["y"]) for t in tracks if "prediction_number" not in t}
    )
    if predicted := sum("prediction_number" in track for track in tracks):
        warnings.warn(f"{predicted} predicted positions are left out", DataWarning, stacklevel=1)
    rates = {line["scene"].get("fps") for line in lines if "scene" in line} - {None}
    steps = np.diff([row[:2] for row in rows] or [(0, 0)], axis=0)
    own = steps[steps[:, 0] == 0, 1]
    fps = float(rates.pop() * np.median(own)) if len(rates) == 1 and len(own) else None
    return Source(_write_rows(into, "id,frame,x_m,y_m", rows), "trajnet", fps)


def _from_json(path: FilePath, into: Path) -> Source:
    if Path(path).stat().st_size > native.PXM_MAX_FILE_BYTES:
        raise LimitError(f"{path} is larger than {native.PXM_MAX_FILE_BYTES} bytes")
    text = decoded(Path(path).read_bytes(), path)
    try:
        if re.match(r'\s*\{\s*"(scene|track)"', text):
            return _from_trajnet([json.loads(n) for n in text.splitlines() if n.strip()], into)
        return _from_pathfinder(json.loads(text), into)
    except (json.JSONDecodeError, RecursionError) as error:
        raise FormatError(f"{path} is damaged JSON: {error}") from None
    except (AttributeError, KeyError, TypeError, ValueError):
        raise FormatError(f"{path} is JSON, but neither Pathfinder's nor TrajNet's") from None


def _is_json(path: FilePath) -> bool:
    return signature(path).translate(None, b"\0\xef\xbb\xbf\xff\xfe").lstrip().startswith(b"{")


def _pedestrians_of_ind(path: FilePath, classes: Path, into: Path) -> Path:
    """Only the file beside the tracks tells cyclists from pedestrians."""
    listed = list(csv.DictReader(read_text(classes).splitlines()))
    others = {
        row.get("trackId") for row in listed if row.get("class", "pedestrian") != "pedestrian"
    }
    with open(path, encoding="latin-1") as file, into.open("w", encoding="latin-1") as out:
        out.write(header := file.readline())
        if not others or header.split(",")[1:2] != ["trackId"]:
            return Path(path)
        # Blank lines keep the numbers of the others, for errors.
        out.writelines("\n" if {*line.split(",", 2)[1:2]} & others else line for line in file)
    doubt = f"{len(others)} tracks are of no pedestrian, by {classes.name}, and are left out"
    warnings.warn(doubt, DataWarning, stacklevel=1)
    return into


def _from_binary(contents: Contents, into: Path, is_plain: bool) -> Source:
    source = Source(into, contents.format, contents.fps, plan=contents.wkt)
    columns = contents.columns
    has_usual_columns = {"id", "frame", "x", "y"} <= columns.keys() and "group" not in columns
    has_radians = not (np.abs(columns.get("heading", 0)) > 2 * np.pi).any()
    if (
        is_plain
        and has_usual_columns
        and has_radians
        and contents.unit == "m"
        and columns["id"].dtype.kind != "U"
    ):
        source.contents = contents
    else:
        into.write_text(f"# unit: {contents.unit}\n{table_text(columns)}", encoding="utf-8")
    return source


def _source_of(
    path: FilePath, name: str, table: Callable[[], Path], sheet: str | int | None, is_plain: bool
) -> Source:
    if is_workbook(path):
        return Source(path, sheets=read_sheets(path, sheet))
    if sheet is not None:
        raise ArgumentError(f"{path} is no workbook, so it has no sheet {sheet!r}")
    if kind := _NOT_READ.get(signature(path)[:4]):
        raise FormatError(f"{path} is {kind}")
    if signature(path).startswith(b"PAR1"):
        notes = parquet_as_csv(path, table())
        return Source(
            table(),
            "parquet",
            notes.get("fps"),
            plan=notes.get("plan"),
            plans=notes.get("plans", {}),
        )
    if _is_json(path):
        return _from_json(path, table())
    if contents := read_binary(path):
        return _from_binary(contents, table(), is_plain)
    classes = Path(re.sub(r"_tracks\.csv(\.gz)?$", "_tracksMeta.csv", name))
    is_ind = classes != Path(name) and classes.is_file()
    return Source(_pedestrians_of_ind(path, classes, table()) if is_ind else path)


@contextlib.contextmanager
def opened(path: FilePath, sheet: str | int | None, *, is_plain: bool) -> Iterator[Source]:
    """`is_plain` says that the caller names no columns, so arrays can be taken as they are."""
    name, made = os.fsdecode(path), list[Path]()
    with contextlib.ExitStack() as stack:

        @functools.cache
        def spare(purpose: str = "table") -> Path:
            """Made on demand, since plain text must be readable where nothing can be written."""
            made.append(Path(stack.enter_context(tempfile.TemporaryDirectory()), purpose))
            return made[-1]

        try:
            is_packed = signature(name).startswith(b"\x1f\x8b")
            inner = _gunzipped(name, spare("unpacked")) if is_packed else name
            yield _source_of(inner, name, spare, sheet, is_plain)
        except ProxemicaError as error:
            message = str(error)
            for file in made:
                message = message.replace(str(file), name)
            if message == str(error):
                raise
            raise type(error)(message) from None
