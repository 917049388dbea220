"""Runs many jobs, here or elsewhere, and gives each result or error as it comes."""

import collections
import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping
from concurrent import futures
from typing import Any, TypeVar

from ._arrays import optional

Key = TypeVar("Key", bound=Hashable)
Job = Callable[[], Any]


def _attempt(job: Job) -> Any:
    """A job's own error comes back as its result, to tell it from the loss of its worker."""
    try:
        return job()
    except Exception as error:
        return error


def _die_with_parent() -> None:
    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextlib.contextmanager
def _processes(workers: int) -> Iterator[futures.Executor]:
    pool = futures.ProcessPoolExecutor(workers, initializer=_die_with_parent)
    try:
        yield pool
    except BaseException:
        for process in list(pool._processes.values()):
            process.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _on_executor(
    executor: futures.Executor,
    jobs: Mapping[Key, Job],
    waiting: collections.deque[Key],
    window: int,
) -> Generator[tuple[Key, Any], None, None]:
    """Takes jobs off `waiting`, at most `window` at a time, until the executor breaks."""
    running: dict[futures.Future[Any], Key] = {}
    broken = False
    try:
        while running or (waiting and not broken):
            try:
                while waiting and len(running) < window and not broken:
                    running[executor.submit(_attempt, jobs[waiting[0]])] = waiting[0]
                    waiting.popleft()
            except futures.BrokenExecutor:
                broken = True
            for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
                yield running.pop(future), _attempt(future.result)
    finally:
        for future in running:
            future.cancel()


def _on_processes(jobs: Mapping[Key, Job], workers: int) -> Generator[tuple[Key, Any], None, None]:
    waiting, suspects = collections.deque(jobs), collections.deque[Key]()
    while waiting or suspects:
        # A dying worker takes its pool along, so its jobs are tried alone to find the culprit.
        alone = not waiting
        with _processes(1 if alone else workers) as pool:
            for key, result in _on_executor(
                pool, jobs, suspects if alone else waiting, 1 if alone else 2 * workers
            ):
                if isinstance(result, futures.BrokenExecutor) and not alone:
                    suspects.append(key)
                else:
                    yield key, result


def run_jobs(
    jobs: Mapping[Key, Job], workers: int | None, executor: futures.Executor | None
) -> Generator[tuple[Key, Any], None, None]:
    if executor is not None:
        waiting = collections.deque(jobs)
        yield from _on_executor(executor, jobs, waiting, 4096)
        yield from ((key, futures.BrokenExecutor("the executor is broken")) for key in waiting)
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(workers or cores or 1, len(jobs))
    if count > 1:
        yield from _on_processes(jobs, count)
    else:
        yield from ((key, _attempt(job)) for key, job in jobs.items())


@contextlib.contextmanager
def cluster(address: str) -> Iterator[futures.Executor]:
    """The workers of a Dask scheduler. It runs the job of a lost worker again by itself."""
    optional("dask", "a scheduler")
    with optional("distributed", "a scheduler").Client(
        address, timeout=15, set_as_default=False
    ) as client:
        yield client.get_executor(pure=False)
