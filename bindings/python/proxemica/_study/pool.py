"""Runs many jobs, here or elsewhere, and gives each result or error as it comes."""

import collections
import contextlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import types
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping
from concurrent import futures
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from .._core.library import lib

Key = TypeVar("Key", bound=Hashable)
Job = Callable[[], Any]
_MOST_SUBMITTED = 4096
_MOST_ON_WINDOWS = 61  # it cannot wait for more pipes at once


def _attempt(job: Job) -> Any:
    """Runs a job, and returns its exception instead of raising it."""
    try:
        return job()
    except Exception as error:
        return error


def _attempt_in(version: bytes, job: Job) -> Any:
    """Another version may give other results, which must not be filed under ours."""
    if (found := lib.pxm_version()) != version:
        return RuntimeError(f"its worker has proxemica {found.decode()}, not {version.decode()}")
    return _attempt(job)


@contextlib.contextmanager
def _without_main_script() -> Iterator[None]:
    """A spawned process runs the caller's script again, and would start workers of its own."""
    script = sys.modules["__main__"]
    sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def _work(pipe: Connection) -> None:
    def die_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=die_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            pipe.send(_attempt(pipe.recv()))


class _Worker:
    """A process with its own pipe, so that if it dies, only its present job is lost.

    In a ProcessPoolExecutor a dying process breaks the whole pool, or hangs it if a result was half
    sent.
    """

    def __init__(self, needs_script: bool) -> None:
        self.pipe, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=_work, args=(theirs,), daemon=True)
        with contextlib.nullcontext() if needs_script else _without_main_script():
            self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


def _on_processes(jobs: Mapping[Key, Job], count: int) -> Generator[tuple[Key, Any], None, None]:
    waiting, idle, busy = collections.deque(jobs), list[_Worker](), dict[Any, tuple[_Worker, Key]]()
    needs_script = b"__main__" in pickle.dumps(jobs[waiting[0]])
    try:
        while waiting or busy:
            while waiting and len(busy) < count:
                worker, key = idle.pop() if idle else _Worker(needs_script), waiting.popleft()
                busy[worker.pipe] = worker, key
                with contextlib.suppress(ConnectionError):
                    worker.pipe.send(jobs[key])
            for pipe in wait(list(busy)):
                worker, key = busy[pipe]
                try:
                    result = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    worker.stop()
                    result = ChildProcessError(f"its process ended with {worker.process.exitcode}")
                del busy[pipe]
                yield key, result
    finally:
        for worker in [*idle, *(worker for worker, _ in busy.values())]:
            worker.stop()


def _on_executor(
    jobs: Mapping[Key, Job], executor: futures.Executor
) -> Generator[tuple[Key, Any], None, None]:
    waiting, running = collections.deque(jobs), dict[futures.Future[Any], Key]()
    try:
        while waiting or running:
            while waiting and len(running) < _MOST_SUBMITTED:
                key = waiting.popleft()
                try:
                    running[executor.submit(_attempt_in, lib.pxm_version(), jobs[key])] = key
                except futures.BrokenExecutor as error:
                    yield key, error
            for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                yield running.pop(future), _attempt(future.result)
    finally:
        for future in running:
            future.cancel()


def run_jobs(
    jobs: Mapping[Key, Job],
    workers: int | None,
    executor: futures.Executor | None,
    threads: int = 1,
) -> Generator[tuple[Key, Any], None, None]:
    """Yields each job's key with its result or exception, in the order in which they finish.

    `threads` is how many each job uses.
    """
    if executor is not None:
        yield from _on_executor(jobs, executor)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(workers or (cores or 1) // threads, len(jobs))
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    if count > 1:
        yield from _on_processes(jobs, count)
    else:
        yield from ((key, _attempt(job)) for key, job in jobs.items())
