"""Writes Tracks in the format that the name of the file asks for."""

import contextlib
import gzip
import os
import re
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from .._core import native
from .._core.handle import Handle
from .._core.library import FilePath
from ..errors import ArgumentError, FileError
from .jupedsim import writing_sqlite
from .parquet import check_parquet, parquet_from_csv, parquet_of
from .text import drafted, write_whole

Append = Callable[[Any], None]
_FORMATS = {".csv": native.PXM_FORMAT_CSV, ".txt": native.PXM_FORMAT_PEDPY}


def suffix_to_write(path: FilePath) -> str:
    """.csv, .parquet, .sqlite, or .txt for PedPy's text."""
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    if suffix in (".xlsx", ".xls", ".tsv", ".h5", ".hdf5", ".json"):
        raise ArgumentError(
            f"{path}: tracks are written as .csv, .parquet, .sqlite, or as PedPy's text (.txt)"
        )
    return suffix if suffix in (".csv", ".parquet", ".sqlite") else ".txt"


def _is_packed(path: FilePath) -> bool:
    return Path(path).suffix.lower() == ".gz"


def _plans_of(tracks: Any) -> dict[str, Any]:
    return {
        "plan": tracks.plan and tracks.plan.wkt,
        "plans": {name: plan.wkt for name, plan in tracks.plans.items()},
    }


@contextlib.contextmanager
def _draft_of(path: FilePath) -> Iterator[Path]:
    """Where to write the plain file. It is then packed if the name says so, and put in place."""
    with drafted(path) as draft:
        plain = draft.with_name("plain") if _is_packed(path) else draft
        try:
            yield plain
        except FileError as error:
            named = re.sub(rf"{re.escape(str(draft.parent))}.\w+", lambda _: str(path), str(error))
            raise type(error)(named) from None
        if plain != draft:
            with (
                plain.open("rb") as source,
                draft.open("wb") as file,
                gzip.GzipFile("", "wb", 6, file, mtime=0) as packed,
            ):
                shutil.copyfileobj(source, packed)


def save_tracks(tracks: Any, path: FilePath) -> None:
    suffix = suffix_to_write(path)
    if suffix == ".sqlite":
        with writing(path) as append:
            append(tracks)
    elif _is_packed(path):
        with _draft_of(path) as plain:
            _save_plainly(tracks, plain, suffix)
    else:
        _save_plainly(tracks, path, suffix)


def _save_plainly(tracks: Any, path: FilePath, suffix: str) -> None:
    if suffix == ".parquet":
        columns = tracks._table() | {"xy_unit": np.full(len(tracks), "m")}
        write_whole(path, parquet_of(columns, tracks.fps, _plans_of(tracks)))
    else:
        tracks._call("save", path, _FORMATS[suffix])


class _TextWriter(Handle):
    _KIND = "tracks_writer"


@contextlib.contextmanager
def _writing_text(path: FilePath, suffix: str) -> Iterator[Append]:
    whole_path = Path(path).absolute()  # the working folder may change meanwhile
    with _TextWriter._made_by(
        "pxm_tracks_writer_create", None, whole_path, _FORMATS[suffix]
    ) as writer:
        yield lambda tracks: writer._call("append", tracks)
        writer._call("finish")


@contextlib.contextmanager
def _writing_parquet(draft: Path) -> Iterator[Append]:
    """Parquet needs its columns at the start, so the pieces are first gathered as CSV."""
    check_parquet()
    csv, texts, fps = draft.with_name("rows"), set[str](), 1.0
    plans: dict[str, Any] = {"plan": None, "plans": {}}

    def append(tracks: Any) -> None:
        nonlocal fps
        append_text(tracks)
        fps, own = tracks.fps, _plans_of(tracks)
        plans.update(plan=plans["plan"] or own["plan"], plans=plans["plans"] | own["plans"])
        names = tracks._texts("column_name")
        texts.update(name for at, name in enumerate(names) if tracks._texts("column_label", at))
        if tracks.people["name"].dtype.kind == "U":
            texts.add("id")

    with _writing_text(csv, ".csv") as append_text:
        yield append
    parquet_from_csv(csv, draft, texts, fps, plans)


@contextlib.contextmanager
def writing(path: FilePath) -> Iterator[Append]:
    """Gives the function that appends Tracks. The file is replaced when the block ends well."""
    suffix = suffix_to_write(path)
    is_direct = suffix in _FORMATS and not _is_packed(path)
    with contextlib.nullcontext(Path(path)) if is_direct else _draft_of(path) as plain:
        if suffix == ".sqlite":
            pieces = writing_sqlite(plain, os.fsdecode(path))
        else:
            pieces = _writing_text(plain, suffix) if suffix in _FORMATS else _writing_parquet(plain)
        with pieces as append:
            yield append
