"""Ownership of C handles, and calls into C that no other thread or finaliser can upset."""

import contextlib
import ctypes
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ..errors import BusyError, ClosedError
from . import native
from .library import last_error, lib, record, to_c
from .progress import Progress, callback_state, run_interruptibly

StructT = TypeVar("StructT", bound=ctypes.Structure)


class Guard:
    """Lets one thread at a time use a family of handles, such as agents and their models."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.busy = False  # whether a long call is running on its helper thread
        # Handles that were garbage-collected while the family was in use, for bury() to destroy.
        self.doomed: list[tuple[Callable[[int], None], int]] = []

    def refuse_reentry(self) -> None:
        if self.busy:
            raise BusyError("the object is in the middle of a call; a callback must not use it")

    def bury(self) -> None:
        """Destroys the handles that were garbage-collected, unless one of the family is in use."""
        if self.doomed and self.lock.acquire(blocking=False):
            try:
                while self.doomed and not self.busy:
                    destroy, pointer = self.doomed.pop()
                    destroy(pointer)
            finally:
                self.lock.release()

    __del__ = bury


@contextlib.contextmanager
def holding(guards: Iterable[Guard]) -> Iterator[list[Guard]]:
    """Locks the guards, always in the same order so that two threads cannot deadlock."""
    ordered = sorted(set(guards), key=id)
    with contextlib.ExitStack() as stack:
        for guard in ordered:
            if callback_state.job:
                guard.refuse_reentry()  # waiting for the lock would be waiting for ourselves
            stack.enter_context(guard.lock)
            guard.refuse_reentry()
        yield ordered


class Handle:
    """A C handle. It is freed by close(), by a `with` block, or when it is collected."""

    _KIND: ClassVar[str]
    _pointer = 0
    _guard: Guard

    def _open(self, constructor: str, *arguments: Any, guard: Guard | None = None) -> Self:
        pointer = ctypes.c_void_p()
        call(constructor, *arguments, pointer)
        return self._adopt(pointer, guard)

    def _open_slowly(self, constructor: str, *arguments: Any, progress: Progress) -> Self:
        """As _open(), for a constructor that takes a progress callback before the new handle."""
        pointer = ctypes.c_void_p()
        try:
            long_call(constructor, *arguments, WATCHER, pointer, progress=progress)
        finally:
            self._adopt(pointer)  # Ctrl-C may come just after C made it, and it must be freed
        return self

    def _adopt(self, pointer: ctypes.c_void_p, guard: Guard | None = None) -> Self:
        self._guard = guard or Guard()
        self._destroy = getattr(lib, f"pxm_{self._KIND}_destroy")
        self._pointer = pointer.value or 0
        return self

    @classmethod
    def _made_by(cls, constructor: str, *arguments: Any) -> Self:
        return cls.__new__(cls)._open(constructor, *arguments)

    def _live(self) -> int:
        if not self._pointer:
            raise ClosedError(f"this {type(self).__name__} is closed")
        return self._pointer

    def _call(self, verb: str, *arguments: Any) -> None:
        call(f"pxm_{self._KIND}_{verb}", self, *arguments)

    def _get(self, verb: str, kind: type[StructT]) -> StructT:
        result = record(kind)
        self._call(verb, result)
        return result

    def _filled(
        self, verb: str, shape: int | tuple[int, ...], dtype: DTypeLike, *first: Any
    ) -> NDArray[Any]:
        """The array that a bulk query fills. `first` are the query's arguments before the array."""
        values = np.empty(shape, dtype)
        self._call(verb, *first, values, len(values))
        return values

    def _describe(self) -> str:
        return ""

    @property
    def closed(self) -> bool:
        """Whether close() has been called."""
        return not self._pointer

    def close(self) -> None:
        """Frees the object's memory now. Objects that were built from it keep working.

        Any later use raises ClosedError. Leaving a `with` block closes the object too.
        """
        if self._pointer:
            with holding([self._guard]):
                self.__del__()

    def __del__(self) -> None:
        pointer, self._pointer = self._pointer, 0
        if pointer:
            self._guard.doomed.append((self._destroy, pointer))
            self._guard.bury()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError(f"a {type(self).__name__} cannot be pickled or copied")

    def __repr__(self) -> str:
        state = "closed" if self.closed else "busy" if self._guard.busy else self._describe()
        return f"<{type(self).__name__} {state}>"


def expect(name: str, value: object, kind: type[Handle], *, optional: bool = False) -> None:
    """Checks a handle's type. To C all handles are pointers, and a wrong one would crash it."""
    if not isinstance(value, kind) and not (optional and value is None):
        raise TypeError(f"{name} is {value!r}; it must be a proxemica.{kind.__name__}")


def _guards_of(arguments: Iterable[Any]) -> list[Guard]:
    handles = [argument for argument in arguments if isinstance(argument, Handle)]
    for handle in handles:
        handle._live()
    return [handle._guard for handle in handles]


def _convert(function: str, arguments: Iterable[Any]) -> list[Any]:
    return [
        value._live() if isinstance(value, Handle) else to_c(name, kind, value)
        for (name, kind), value in zip(
            native.FUNCTIONS[function][1].items(), arguments, strict=True
        )
    ]


def ask(function: str, *arguments: Any) -> Any:
    """Calls a C function and returns what it returns."""
    with holding(_guards_of(arguments)):
        return getattr(lib, function)(*_convert(function, arguments))


def call(function: str, *arguments: Any) -> None:
    """Calls a C function that returns a status."""
    with holding(_guards_of(arguments)):
        if status := getattr(lib, function)(*_convert(function, arguments)):
            raise last_error(status)


WATCHER = object()


def long_call(function: str, *arguments: Any, progress: Progress = False) -> None:
    """As call(), but Ctrl-C stops it. WATCHER stands where C takes its progress callback."""
    with holding(_guards_of(arguments)) as guards:

        def work(watcher: native.pxm_progress) -> int:
            filled = [watcher if argument is WATCHER else argument for argument in arguments]
            return int(getattr(lib, function)(*_convert(function, filled)))

        try:
            for guard in guards:
                guard.busy = True
            run_interruptibly(work, progress)
        finally:
            for guard in guards:
                guard.busy = False
                guard.bury()
