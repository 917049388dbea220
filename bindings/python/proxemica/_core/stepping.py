"""What the simulations share: stepping, and the hash of their state."""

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

    _quick_steps = 1  # so many steps end too soon to need a thread that listens for Ctrl-C
    _step: Any = None

    def step(self, steps: int = 1, *, progress: Progress = False) -> None:
        """Advances the simulation. Ctrl-C stops it between steps, and completed steps remain.

        Other Python threads run meanwhile.

        Args:
            steps: How many steps to take, from 0. Default: 1.
            progress: True draws a bar on standard error. A function is called with the fraction
                done, from 0 to 1, and may raise to cancel. Default: neither.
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
        """A 64-bit hash of the state. Equal runs have equal hashes, on any machine and threads."""
        value = ctypes.c_uint64()
        self._call("hash", value)
        return value.value
