"""Saving, loading, pickling and copying, all through the C library's checkpoints."""

import copy
import ctypes
from typing import Any, Self

import numpy as np

from ._handle import Handle, holding
from ._library import FilePath, host


class Stored(Handle):
    """A handle that pickles and copies. Handles pickled together go on sharing what they shared."""

    def to_bytes(self) -> bytes:
        """The whole state, as a checkpoint."""
        length = ctypes.c_size_t()
        with holding([self._guard]):
            self._call("to_bytes", None, 0, length)
            data = np.empty(length.value, np.uint8)
            self._call("to_bytes", data, len(data), length)
        return data.tobytes()

    def _parents(self) -> tuple[Any, ...]:
        return ()

    @classmethod
    def _restored(cls, verb: str, source: tuple[Any, ...], threads: int, *parents: Any) -> Self:
        return cls._made_by(f"pxm_{cls._KIND}_{verb}", host(threads), *source, *parents)

    @classmethod
    def _from_bytes(cls, data: bytes, threads: int, *parents: Any) -> Self:
        array = np.frombuffer(data, np.uint8)
        return cls._restored("from_bytes", (array, len(array)), threads, *parents)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (
            type(self),
            self.to_bytes(),
            getattr(self, "_threads", 1),
            *self._parents(),
        )

    def __copy__(self) -> Self:
        return copy.deepcopy(self)


def _unpickle(kind: type[Stored], data: bytes, threads: int, *parents: Any) -> Stored:
    return kind._from_bytes(data, threads, *parents)


class Saved(Stored):
    """A simulation that also saves to a file."""

    _threads = 1

    def save(self, path: FilePath) -> None:
        """Writes a checkpoint. If that fails, an old file stays whole."""
        self._call("save", path)

    @classmethod
    def _restored(cls, verb: str, source: tuple[Any, ...], threads: int, *parents: Any) -> Self:
        made = super()._restored(verb, source, threads, *parents)
        made._threads = threads
        return made
