"""What the simulations share: stepping, hashing and arrays of results."""

import ctypes
from time import perf_counter
from typing import Any

from .checkpoint import Saved
from .handle import WATCHER, long_call
from .library import last_error, lib, whole
from .progress import Progress

_QUICK_SECONDS = 0.02


class Simulation(Saved):
    """Something that advances in steps."""

    _quick_steps = 1  # how many steps are known to need no watching
    _step: Any = None

    def step(self, steps: int = 1, *, progress: Progress = False) -> None:
        """Takes `steps` steps, without the GIL. Ctrl-C stops it after a whole step.

        `progress` is True for a bar on standard error, or a function that hears the fraction done.
        """
        if type(steps) is not int or steps < 0:
            steps = whole("steps", steps)
        guard = self._guard
        if progress or steps > self._quick_steps or guard.busy:
            start = perf_counter()
            long_call(f"pxm_{self._KIND}_step", self, steps, WATCHER, progress=progress)
            if self._quick_steps:
                self._quick_steps = max(1, int(steps * _QUICK_SECONDS / (perf_counter() - start)))
            return
        if self._step is None:
            self._step = getattr(lib, f"pxm_{self._KIND}_step")
        with guard.lock:
            if status := self._step(self._pointer or self._live(), steps, None):
                raise last_error(status)

    @property
    def state_hash(self) -> int:
        """A hash of the whole state: equal for equal runs, on any machine and thread count."""
        value = ctypes.c_uint64()
        self._call("hash", value)
        return value.value
