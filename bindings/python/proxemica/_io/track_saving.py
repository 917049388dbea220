"""Writes Tracks in the format that the name of the file asks for."""

import gzip
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from .._core import native
from .._core.library import FilePath
from ..errors import ArgumentError
from ..plan import Plan
from .jupedsim import sqlite_of
from .parquet import parquet_of
from .text import write_whole


def suffix_to_write(path: FilePath) -> str:
    """.csv, .parquet, .sqlite, or .txt for PedPy's text."""
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix
    if suffix in (".xlsx", ".xls", ".tsv", ".h5", ".hdf5", ".json"):
        raise ArgumentError(
            f"{path}: tracks are written as .csv, .parquet, .sqlite, or as PedPy's text (.txt)"
        )
    return suffix if suffix in (".csv", ".parquet", ".sqlite") else ".txt"


def _as_sqlite(tracks: Any) -> bytes:
    if len(floors := tracks.floors) > 1:
        raise ArgumentError(
            f"JuPedSim's SQLite holds one floor, not {len(floors)}; write .csv or .parquet"
        )
    plan = next(iter(tracks._plans_by_floor().values()), None)
    if plan is None:  # the format needs one
        positions = tracks.positions if len(tracks) else np.zeros((1, 2))
        (left, low), (right, high) = positions.min(axis=0) - 1, positions.max(axis=0) + 1
        plan = Plan(f"POLYGON (({left} {low}, {right} {low}, {right} {high}, {left} {high}))")
    return sqlite_of(
        tracks._samples, tracks.fps, max(tracks._info.frame_step, 1), plan.wkt, plan.bounds
    )


def save_tracks(tracks: Any, path: FilePath) -> None:
    suffix = suffix_to_write(path)
    if Path(path).suffix.lower() == ".gz":
        with tempfile.TemporaryDirectory() as folder:
            save_tracks(tracks, plain := Path(folder, f"tracks{suffix}"))
            write_whole(path, gzip.compress(plain.read_bytes(), 6, mtime=0))
    elif suffix == ".parquet":
        plans = {
            "plan": tracks.plan and tracks.plan.wkt,
            "plans": {name: plan.wkt for name, plan in tracks.plans.items()},
        }
        write_whole(
            path,
            parquet_of(tracks._table() | {"xy_unit": np.full(len(tracks), "m")}, tracks.fps, plans),
        )
    elif suffix == ".sqlite":
        write_whole(path, _as_sqlite(tracks))
    else:
        tracks._call(
            "save", path, native.PXM_FORMAT_CSV if suffix == ".csv" else native.PXM_FORMAT_PEDPY
        )
