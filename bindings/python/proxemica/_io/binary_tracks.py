"""The trajectory formats that are not text: JuPedSim's SQLite and the Jülich archive's HDF5."""

import contextlib
import sqlite3
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import optional
from .._core.library import FilePath
from ..errors import FormatError
from .text import signature


class Contents(NamedTuple):
    """What was read from a file. Positions are in metres in both formats."""

    columns: dict[str, NDArray[Any]]
    fps: float | None
    wkt: str | None


def _read_sqlite(path: FilePath) -> Contents:
    with contextlib.closing(
        sqlite3.connect(f"{Path(path).resolve().as_uri()}?mode=ro", uri=True)
    ) as database:
        cursor = database.execute("SELECT * FROM trajectory_data")
        names = [column[0].removeprefix("pos_") for column in cursor.description]
        columns = dict(
            zip(names, np.array(cursor.fetchall(), float).reshape(-1, len(names)).T, strict=True)
        )
        fps = dict(database.execute("SELECT key, value FROM metadata")).get("fps")
        plans = [row[0] for row in database.execute("SELECT wkt FROM geometry")]
    if "ori_x" in columns:
        x, y = columns.pop("ori_x"), columns.pop("ori_y")
        columns["heading"] = np.where((x == 0) & (y == 0), np.nan, np.arctan2(y, x))
    return Contents(
        columns, fps and float(fps), f"GEOMETRYCOLLECTION ({', '.join(plans)})" if plans else None
    )


def _read_hdf5(path: FilePath) -> Contents:
    with optional("h5py", "reading HDF5").File(path, "r") as file:
        table = file["trajectory"]
        attributes = {**file.attrs, **table.attrs}
        columns = {name: table[name] for name in table.dtype.names}
    fps, wkt = attributes.get("fps"), attributes.get("wkt_geometry")
    return Contents(columns, fps and float(fps), wkt.decode() if isinstance(wkt, bytes) else wkt)


def read_binary(path: FilePath) -> Contents | None:
    """Reads an SQLite or HDF5 file. Returns None if it is neither."""
    reader = {b"SQLite f": _read_sqlite, b"\x89HDF\r\n\x1a\n": _read_hdf5}.get(signature(path))
    if reader is None:
        return None
    try:
        contents = reader(path)
    except (sqlite3.Error, OSError, KeyError, TypeError, ValueError) as error:
        raise FormatError(f"{path} holds no readable trajectories: {error}") from None
    if missing := {"id", "frame", "x", "y"} - contents.columns.keys():
        raise FormatError(f"{path} has no column named {min(missing)}")
    return contents
