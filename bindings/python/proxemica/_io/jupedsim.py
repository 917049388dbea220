"""Writes trajectories as JuPedSim's SQLite, version 2, which its viewers open."""

import contextlib
import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import ArgumentError, FileError, LimitError
from ..plan import Plan

_MOST_FRAMES = 10_000_000
_GEOMETRY = 1
_TABLES = """
PRAGMA journal_mode = OFF;
CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL, pos_x REAL NOT NULL,
    pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
"""
_ROWS_AT_ONCE = 20_000


class _Pieces:
    def __init__(self, base: sqlite3.Connection) -> None:
        self.base, self.fps = base, 1.0
        self.frame_step: int | None = None
        self.floors = set[str]()
        self.plan: Plan | None = None
        self.corners = np.empty((0, 2))

    def append(self, tracks: Any) -> None:
        if len(floors := self.floors | {*tracks.floors}) > 1:
            raise ArgumentError(
                f"JuPedSim's SQLite holds one floor, not {len(floors)}; write .csv or .parquet"
            )
        self.floors, self.fps = floors, tracks.fps
        self.plan = self.plan or next(iter(tracks._plans_by_floor().values()), None)
        if not len(samples := tracks._samples):
            return
        step = max(tracks._info.frame_step, 1)
        self.frame_step = min(self.frame_step or step, step)
        seen = np.concatenate([self.corners, samples["position"]])
        self.corners = np.array([seen.min(axis=0), seen.max(axis=0)])
        order = np.lexsort((samples["id"], samples["frame"]))
        for first in range(0, len(order), _ROWS_AT_ONCE):
            some = samples[order[first : first + _ROWS_AT_ONCE]]
            facings = np.nan_to_num([np.cos(some["heading"]), np.sin(some["heading"])])
            columns = some["frame"], some["id"], *some["position"].T, *facings
            rows = zip(*(column.tolist() for column in columns), strict=True)
            self.base.executemany("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)", rows)

    def _box(self) -> Plan:
        """The format needs a plan."""
        corners = self.corners if len(self.corners) else np.zeros((2, 2))
        (left, low), (right, high) = corners[0] - 1, corners[1] + 1
        return Plan(f"POLYGON (({left} {low}, {right} {low}, {right} {high}, {left} {high}))")

    def finish(self) -> None:
        """Viewers play frames 0, 1, 2 and so on, so they are counted in steps from the first."""
        base, step, plan = self.base, self.frame_step or 1, self.plan or self._box()
        first, last = base.execute("SELECT min(frame), max(frame) FROM trajectory_data").fetchone()
        count = 0 if first is None else (last - first) // step + 1
        if count > _MOST_FRAMES:
            raise LimitError(
                f"the tracks span {count} frames; the limit for SQLite is {_MOST_FRAMES}"
            )
        if first or step > 1:
            base.execute("UPDATE trajectory_data SET frame = (frame - ?) / ?", (first, step))
        facts = {
            "version": 2,
            "fps": self.fps / step,
            **dict(zip(("xmin", "ymin", "xmax", "ymax"), plan.bounds, strict=True)),
        }
        base.executemany(
            "INSERT INTO metadata VALUES (?, ?)", [(k, str(v)) for k, v in facts.items()]
        )
        base.execute("INSERT INTO geometry VALUES (?, ?)", (_GEOMETRY, plan.wkt))
        base.executemany(
            "INSERT INTO frame_data VALUES (?, ?)", ((f, _GEOMETRY) for f in range(count))
        )
        base.commit()


@contextlib.contextmanager
def writing_sqlite(draft: Path, name: str) -> Iterator[Callable[[Any], None]]:
    """Gives the function that appends Tracks. `name` is what errors call the file."""
    try:
        with contextlib.closing(sqlite3.connect(draft, check_same_thread=False)) as base:
            base.executescript(_TABLES)
            pieces = _Pieces(base)
            yield pieces.append
            pieces.finish()
    except sqlite3.OperationalError as error:
        raise FileError(f"cannot write {name}: {error}") from None
