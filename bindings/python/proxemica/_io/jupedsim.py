"""Writes trajectories as JuPedSim's SQLite, version 2, which its viewers open."""

import contextlib
import sqlite3
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import LimitError

_MOST_FRAMES = 10_000_000
_GEOMETRY = 1
_TABLES = """
CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,
    pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
"""


def sqlite_of(
    samples: NDArray[Any], fps: float, frame_step: int, wkt: str, bounds: tuple[float, ...]
) -> bytes:
    """Viewers play frames 0, 1, 2 and so on, so the frames are counted in steps from the first."""
    samples = samples[np.lexsort((samples["id"], samples["frame"]))]
    frames = (samples["frame"] - samples["frame"][:1]) // frame_step
    count = int(frames.max(initial=-1)) + 1
    if count > _MOST_FRAMES:
        raise LimitError(f"the tracks span {count} frames; the limit for SQLite is {_MOST_FRAMES}")
    facings = np.nan_to_num([np.cos(samples["heading"]), np.sin(samples["heading"])])
    columns = frames, samples["id"], *samples["position"].T, *facings
    facts = {
        "version": 2,
        "fps": fps / frame_step,
        **dict(zip(("xmin", "ymin", "xmax", "ymax"), bounds, strict=True)),
    }
    with tempfile.TemporaryDirectory() as folder:
        with contextlib.closing(sqlite3.connect(path := Path(folder, "tracks"))) as base, base:
            base.executescript(_TABLES)
            rows = zip(*(column.tolist() for column in columns), strict=True)
            base.executemany("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)", rows)
            base.executemany(
                "INSERT INTO metadata VALUES (?, ?)", [(k, str(v)) for k, v in facts.items()]
            )
            base.execute("INSERT INTO geometry VALUES (?, ?)", (_GEOMETRY, wkt))
            base.executemany(
                "INSERT INTO frame_data VALUES (?, ?)", ((f, _GEOMETRY) for f in range(count))
            )
        return path.read_bytes()
