"""The trajectory formats that are not text: JuPedSim's SQLite and the Jülich archive's HDF5."""

import contextlib
import json
import os
import re
import sqlite3
import urllib.parse
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import optional
from .._core.library import FilePath
from ..errors import FormatError
from .text import signature


class Contents(NamedTuple):
    """What was read from a file."""

    format: str
    columns: dict[str, NDArray[Any]]
    fps: float | None
    wkt: str | None
    unit: str = "m"


def _with_headings(columns: dict[str, NDArray[Any]], *vector: str) -> dict[str, NDArray[Any]]:
    if all(name in columns for name in vector):
        x, y = (columns.pop(name) for name in vector)
        columns.setdefault("heading", np.where((x == 0) & (y == 0), np.nan, np.arctan2(y, x)))
    return columns


def _text(value: Any) -> Any:
    return value.decode() if isinstance(value, bytes) else value


def _unit_in(attributes: dict[str, Any]) -> str:
    """JuPedSim lists the columns' units, and the archive describes x as in "meter [m]"."""
    listed = json.loads(attributes.get("column_units", "{}"))
    described = re.search(r"\[(\w+)\]", str(attributes.get("x")))
    stated = attributes.get("unit") or attributes.get("units")
    return str(dict(listed).get("x") or (described and described[1]) or stated or "m")


def _read_sqlite(path: FilePath) -> Contents:
    # Path.as_uri() names the server of a Windows share as a host, which SQLite refuses.
    uri = f"file:{urllib.parse.quote(os.fsencode(Path(path).resolve()))}?mode=ro"
    with contextlib.closing(sqlite3.connect(uri, uri=True)) as database:
        cursor = database.execute("SELECT * FROM trajectory_data")
        names = [column[0].removeprefix("pos_") for column in cursor.description]
        columns = dict(
            zip(names, np.array(cursor.fetchall(), float).reshape(-1, len(names)).T, strict=True)
        )
        fps = dict(database.execute("SELECT key, value FROM metadata")).get("fps")
        plans = [row[0] for row in database.execute("SELECT wkt FROM geometry")]
    return Contents(
        "sqlite",
        _with_headings(columns, "ori_x", "ori_y"),
        fps and float(fps),
        f"GEOMETRYCOLLECTION ({', '.join(plans)})" if plans else None,
    )


def _read_hdf5(path: FilePath) -> Contents:
    with optional("h5py", "reading HDF5").File(path, "r") as file:
        table = file["trajectory"]
        attributes = {key: _text(value) for key, value in {**file.attrs, **table.attrs}.items()}
        names = list(table) if hasattr(table, "keys") else table.dtype.names
        if not names:
            raise ValueError("the columns of 'trajectory' have no names")
        columns = {name: np.asarray(table[name]) for name in names}
    if len({column.shape for column in columns.values()}) > 1 or columns[names[0]].ndim != 1:
        raise ValueError("the columns of 'trajectory' must be lists of one length")
    for name, column in columns.items():
        if column.dtype.kind in "SO":
            columns[name] = np.array([*map(_text, column.tolist())], str)
    fps, wkt = attributes.get("fps"), attributes.get("wkt_geometry")
    return Contents(
        "hdf5", _with_headings(columns, "ox", "oy"), fps and float(fps), wkt, _unit_in(attributes)
    )


def read_binary(path: FilePath) -> Contents | None:
    """Reads an SQLite or HDF5 file. Returns None if it is neither."""
    reader = {b"SQLite f": _read_sqlite, b"\x89HDF\r\n\x1a\n": _read_hdf5}.get(signature(path))
    if reader is None:
        return None
    try:
        return reader(path)
    except (sqlite3.Error, OSError, KeyError, TypeError, ValueError) as error:
        raise FormatError(f"{path} holds no readable trajectories: {error}") from None
