"""Writing trajectories piece by piece, so that a long run need not be kept in memory.

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))", record_steps=1)
>>> _ = crowd.add([(1, 1), (1, 3)], crowd.add_route(crowd.add_place((19, 2))))
>>> with pxm.TracksWriter("tracks.csv") as writer:
...     for _ in range(3):
...         crowd.step(10)
...         writer.append(crowd.tracks())
...         crowd.clear_records()
>>> len(pxm.Tracks.load("tracks.csv"))
60
"""

import contextlib
import os
import threading
from typing import Any, Self

from ._core.handle import expect
from ._core.library import FilePath
from ._io.track_saving import writing
from .errors import ArgumentError, ClosedError
from .tracks import Tracks


class TracksWriter:
    """One file of tracks that is written in pieces. Its memory does not grow with their number.

    A file that exists stays as it is until finish(). Leaving a `with` block calls that, unless an
    exception ends the block: then what was appended is discarded.

    Args:
        path: The file to write. Its name picks the format, as in Tracks.save().

    Raises:
        ArgumentError: The name is that of a format which is not written, such as .xlsx.
        OSError: The file cannot be written.
    """

    def __init__(self, path: FilePath) -> None:
        self._name, self._lock = os.fsdecode(path), threading.RLock()
        self._fps: float | None = None
        self._stack = contextlib.ExitStack()
        self._append = self._stack.enter_context(writing(path))
        self._is_closed = False

    @property
    def closed(self) -> bool:
        """Whether it has been finished or closed."""
        return self._is_closed

    def _check_open(self) -> None:
        if self._is_closed:
            raise ClosedError(f"the TracksWriter of {self._name} is closed")

    def append(self, tracks: Tracks) -> None:
        """Writes the samples of `tracks` after those so far.

        An id means the same person in every piece, and those who share a group in any piece share
        one in the file. A column that only some pieces have is empty in the others. No piece should
        repeat a person's frame from an earlier one; that is not checked.

        Raises:
            ArgumentError: The frame rate is not that of the first piece, or the format cannot hold
                the tracks. Nothing of them is written, and the writer can go on.
            OSError: The file cannot be written. That closes the writer.
        """
        expect("tracks", tracks, Tracks)
        with self._lock:
            self._check_open()
            if self._fps not in (None, fps := tracks.fps):
                raise ArgumentError(
                    f"the tracks have {fps} fps, but the earlier ones have {self._fps}"
                )
            try:
                self._append(tracks)
            except ArgumentError:
                raise
            except BaseException as error:  # some of the piece may be written
                self._end(error)
                raise
            self._fps = fps

    def finish(self) -> None:
        """Puts the new file in place in one step, and closes the writer.

        Raises:
            ArgumentError: Nothing has been appended.
            OSError: The file cannot be written.
        """
        with self._lock:
            self._check_open()
            if self._fps is None:
                raise ArgumentError(f"no tracks have been appended for {self._name}")
            self._end(None)

    def close(self) -> None:
        """Discards what was appended, unless finish() came first. The file stays as it was."""
        self._end(ClosedError("the writer was closed"))

    def _end(self, cause: BaseException | None) -> None:
        with self._lock:
            self._is_closed = True
            self._stack.__exit__(type(cause) if cause else None, cause, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        with contextlib.closing(self):
            if kind is None and not self._is_closed:
                self.finish()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a TracksWriter cannot be pickled or copied")

    def __repr__(self) -> str:
        return f"<TracksWriter {'closed' if self._is_closed else f'of {self._name}'}>"
