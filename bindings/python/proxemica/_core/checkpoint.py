"""Saving, loading, pickling and copying, all through the C library's checkpoints."""

import copy
import ctypes
from typing import Any, Self

import numpy as np

from ..errors import ArgumentError
from .handle import Handle, holding
from .library import FilePath, host


class Stored(Handle):
    """A handle that pickles and copies. Handles pickled together go on sharing what they shared."""

    _threads = 1
    # Asking C for the length costs as much as asking for the bytes, so offer ample room at once.
    # The part that stays unwritten takes no real memory.
    _checkpoint_room = 64 * 2**20

    def to_bytes(self) -> bytes:
        """Returns the whole state as a checkpoint in memory, which from_bytes() reads."""
        length = ctypes.c_size_t()
        with holding([self._guard]):
            data = np.empty(self._checkpoint_room, np.uint8)
            try:
                self._call("to_bytes", data, len(data), length)
            except ArgumentError:
                if length.value <= len(data):
                    raise
                self._checkpoint_room = length.value + length.value // 4
                return self.to_bytes()
        return data[: length.value].tobytes()

    def _parents(self) -> tuple[Any, ...]:
        return ()

    @classmethod
    def _restored(cls, verb: str, source: tuple[Any, ...], threads: int, *parents: Any) -> Self:
        made = cls._made_by(f"pxm_{cls._KIND}_{verb}", host(threads), *source, *parents)
        made._threads = threads
        return made

    @classmethod
    def _from_bytes(cls, data: bytes, threads: int, *parents: Any) -> Self:
        array = np.frombuffer(data, np.uint8)
        return cls._restored("from_bytes", (array, len(array)), threads, *parents)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (type(self), self.to_bytes(), self._threads, *self._parents())

    def __copy__(self) -> Self:
        return copy.deepcopy(self)


def _unpickle(kind: type[Stored], data: bytes, threads: int, *parents: Any) -> Stored:
    return kind._from_bytes(data, threads, *parents)


class Saved(Stored):
    """A simulation that also saves to a file."""

    def save(self, path: FilePath) -> None:
        """Writes the whole state to a checkpoint file, from which load() continues exactly.

        Raises:
            FileError: The file cannot be written. One that was there stays as it was.
        """
        self._call("save", path)
