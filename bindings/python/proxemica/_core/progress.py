"""Long calls that show progress and stop on Ctrl-C.

C runs on a helper thread while the caller's thread waits in Python, where Ctrl-C works as usual. A
KeyboardInterrupt raised inside a ctypes callback would be lost.
"""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator

from . import native
from .library import last_error

Progress = bool | Callable[[float], object]
"""True for a bar on standard error, or a function that hears the fraction done."""


class _CallbackState(threading.local):
    job: "_Job | None" = None  # set on the thread that runs C, and so its callbacks


callback_state = _CallbackState()


@contextlib.contextmanager
def reporter(progress: Progress) -> Iterator[Callable[[float], object]]:
    """The function to call with the fraction done."""
    if callable(progress):
        yield progress
        return
    start = time.monotonic()

    def draw(fraction: float) -> None:
        if progress:
            bar = ("#" * int(30 * fraction)).ljust(30, ".")
            seconds = time.monotonic() - start
            print(f"\r[{bar}] {fraction:4.0%} {seconds:.0f} s", end="", file=sys.stderr, flush=True)

    draw(0)
    try:
        yield draw
    finally:
        if progress:
            print(file=sys.stderr)


class _Job:
    def __init__(self, work: Callable[[native.pxm_progress], int]) -> None:
        self.work = work
        self.fraction = 0.0
        self.cancelled = False
        self.error: BaseException | None = None
        # Whoever takes this first decides: the thread starts the work, or stop() prevents it.
        self.turn = threading.Lock()
        self.done = threading.Event()

    def report(self, _user: object, fraction: float) -> int:
        self.fraction = fraction
        return self.cancelled

    def run(self) -> None:
        if not self.turn.acquire(blocking=False):
            return
        callback_state.job = self
        try:
            if status := self.work(native.pxm_progress(native.pxm_progress_fn(self.report))):
                self.error = self.error or last_error(status)
        except BaseException as error:
            self.error = error
        finally:
            self.done.set()

    def stop(self) -> None:
        """Returns only when C has let go of its arguments, whatever interrupts the wait."""
        self.cancelled = True
        if self.turn.acquire(blocking=False):
            return
        while not self.done.is_set():
            with contextlib.suppress(BaseException):
                self.done.wait()


def answer(question: Callable[[], object]) -> int:
    """Runs a user's callback for C. An exception fails the call, and is raised to its caller."""
    job = callback_state.job
    if job is None or job.cancelled:
        return 1
    try:
        question()
    except BaseException as error:
        job.error = error
        return 1
    return 0


def run_interruptibly(work: Callable[[native.pxm_progress], int], progress: Progress) -> None:
    job = _Job(work)
    thread = threading.Thread(target=job.run, name="proxemica")
    with reporter(progress) as report:
        try:
            thread.start()
            while not job.done.wait(0.1):
                report(job.fraction)
        finally:
            job.stop()
        thread.join()
        if job.error:
            raise job.error
        report(1.0)
