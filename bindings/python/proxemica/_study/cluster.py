"""Runs jobs on the workers of a Dask scheduler that have this version of proxemica."""

import collections
import contextlib
import gc
import logging
import pickle
import queue
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any

from .._core.arrays import optional
from .._core.library import lib
from .pool import Job, Key

_LOOK_SECONDS = 0.5
_JOBS_A_THREAD = 8
_LONGEST_GREETING_SECONDS = 15


def _task_for(version: str) -> Callable[[bytes], tuple[str, str | None, bytes]]:
    """A nested function is sent whole, so the scheduler can unpack it without proxemica."""

    def proxemica_run(job: bytes) -> tuple[str, str | None, bytes]:
        import importlib
        import pickle

        address = importlib.import_module("distributed").get_worker().address
        try:
            found = importlib.import_module("proxemica").__version__
        except Exception as error:
            return address, f"cannot import proxemica ({error})", b""
        if found != version:
            return address, f"has proxemica {found}, not {version}", b""
        try:
            return address, None, pickle.dumps(pickle.loads(job)())
        except Exception as error:
            return address, None, pickle.dumps(RuntimeError(str(error) or type(error).__name__))

    return proxemica_run


class _Workers:
    """Each worker counts as fit until it turns a job down."""

    def __init__(self, client: Any, address: str, patience: float) -> None:
        self.client, self.address, self.patience = client, address, patience
        self.threads: dict[str, int] = {}
        self.faults: dict[str, str] = {}
        self.looked, self.needed_since = -float("inf"), time.monotonic()
        self.has_told = False

    def reject(self, worker: str, fault: str) -> None:
        if fault not in self.faults.values():
            warnings.warn(
                f"the worker {worker} {fault}, and gets no runs", RuntimeWarning, stacklevel=1
            )
        self.faults[worker] = fault
        self.threads.pop(worker, None)

    def look(self) -> None:
        if time.monotonic() - self.looked < _LOOK_SECONDS:
            return
        try:
            present = self.client.nthreads(callback_timeout=min(self.patience, 1e6))
        except Exception:  # what Dask raises depends on how far it has closed
            raise ConnectionError(f"the scheduler at {self.address} was lost") from None
        self.looked = time.monotonic()
        self.faults = {worker: self.faults[worker] for worker in present if worker in self.faults}
        self.threads = {worker: n for worker, n in present.items() if worker not in self.faults}
        if self.threads:
            self.needed_since, self.has_told = self.looked, False
        else:
            self._wait_for_one()

    def _wait_for_one(self) -> None:
        wanted = f"a worker with proxemica {lib.pxm_version().decode()} at {self.address}"
        found = "; ".join(f"one {fault}" for fault in {*self.faults.values()}) or "it has none"
        if self.looked - self.needed_since > self.patience:
            raise TimeoutError(
                f"gave up after {self.patience:g} s of waiting for {wanted}: {found}"
            )
        if not self.has_told:
            warnings.warn(
                f"waiting up to {self.patience:g} s for {wanted}", RuntimeWarning, stacklevel=1
            )
        self.has_told = True


@contextlib.contextmanager
def _connected(address: str, patience: float) -> Iterator[Any]:
    """Dask would log a traceback for each lost connection."""
    optional("dask", "a scheduler")
    distributed, seconds = (
        optional("distributed", "a scheduler"),
        min(patience, _LONGEST_GREETING_SECONDS),
    )
    with contextlib.ExitStack() as stack:
        for log in map(
            logging.getLogger,
            ("distributed", "distributed.client", "tornado.application", "asyncio"),
        ):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)
        try:
            client = distributed.Client(address, timeout=seconds, set_as_default=False)
        except OSError:
            raise ConnectionError(
                f"no scheduler answers at {address} within {seconds:g} s"
            ) from None
        try:
            yield client
        finally:
            with contextlib.suppress(Exception):
                client.close(timeout=2)
            gc.collect()  # its abandoned tasks complain when they are freed


def run_on_cluster(
    jobs: Mapping[Key, Job], address: str, patience: float
) -> Generator[tuple[Key, Any], None, None]:
    """Like run_jobs(). Gives up after `patience` seconds without a scheduler or a fit worker."""
    task, waiting = _task_for(lib.pxm_version().decode()), collections.deque(jobs)
    running: dict[Any, tuple[Key, set[str]]] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    with _connected(address, patience) as client:
        workers = _Workers(client, address, patience)
        while waiting or running:
            workers.look()
            fit = set(workers.threads)
            for future in [each for each, (_, allowed) in running.items() if not allowed & fit]:
                waiting.appendleft(running.pop(future)[0])
                future.release()
            while waiting and len(running) < _JOBS_A_THREAD * sum(workers.threads.values()):
                key = waiting.popleft()
                try:
                    future = client.submit(
                        task,
                        pickle.dumps(jobs[key]),
                        workers=[*fit],
                        pure=False,
                        allow_other_workers=not workers.faults,
                    )
                except Exception:
                    raise ConnectionError(f"the scheduler at {address} was lost") from None
                running[future] = key, fit
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=_LOOK_SECONDS)
            except queue.Empty:
                continue
            if future not in running:
                continue
            key = running.pop(future)[0]
            try:
                worker, fault, result = future.result(timeout=min(patience, 1e6))
            except Exception as error:
                if future.status == "error":  # it killed its workers again and again
                    yield key, error
                    continue
                worker, fault, result = "", "", b""
                workers.looked = -float("inf")
            if fault:
                workers.reject(worker, fault)
            if fault is None:
                yield key, pickle.loads(result)
            else:
                waiting.appendleft(key)
