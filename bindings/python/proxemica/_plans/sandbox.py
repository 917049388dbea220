"""Runs an import in a process of its own, so that a bad file cannot crash or hang the caller."""

import concurrent.futures
import os
import pickle
import stat
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from .._core.progress import Progress, reporter
from ..errors import DataWarning, FileError, FormatError, LimitError, MissingFileError
from .request import LARGEST_FILE_BYTES, Options, Result, format_of


def _check_file(path: Path) -> None:
    try:
        status = path.stat()
    except OSError as error:
        kind = MissingFileError if isinstance(error, FileNotFoundError) else FileError
        raise kind(error.strerror) from None
    if not stat.S_ISREG(status.st_mode):
        raise FileError("it is not a regular file")
    if status.st_size == 0:
        raise FormatError("the file is empty")
    if status.st_size > LARGEST_FILE_BYTES:
        raise LimitError(f"it has {status.st_size:,} bytes; the most is {LARGEST_FILE_BYTES:,}")


def _listen(pipe: IO[bytes], fractions: list[float]) -> Any:
    """Notes the worker's progress, and returns its answer. None if it died."""
    try:
        while isinstance(message := pickle.load(pipe), float):
            fractions.append(message)
    except (EOFError, pickle.UnpicklingError):
        return None
    return message


def _ask_worker(path: Path, options: Options, report: Callable[[float], object]) -> Any:
    # Each thread of a maths library takes address space, which is what the cap counts.
    environment = os.environ | dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
    command = [sys.executable, "-P", "-m", f"{__package__}.worker"]
    deadline, fractions = time.monotonic() + options.max_seconds, [0.0]
    with (
        subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        ) as worker,
        concurrent.futures.ThreadPoolExecutor(1) as listener,
    ):
        try:
            assert worker.stdin and worker.stdout
            pickle.dump((path, options), worker.stdin)
            worker.stdin.close()
            answer = listener.submit(_listen, worker.stdout, fractions)
            while not concurrent.futures.wait([answer], 0.1).done:
                report(fractions[-1])
                if time.monotonic() > deadline:
                    raise LimitError(
                        f"importing it takes more than {options.max_seconds:g} s; export a smaller "
                        "part, or raise `max_seconds`"
                    )
            return answer.result()
        finally:
            worker.kill()


def run_import(path: Path, options: Options, progress: Progress = False) -> Result:
    kind = format_of(path)
    options.check_for(kind)
    _check_file(path)
    with reporter(progress) as report:
        answer = _ask_worker(path.absolute(), options, report)
        if answer is None:
            raise FormatError(
                f"the reader crashed, so it is damaged as {kind.title}, or needs more than "
                f"the {options.max_megabytes:g} MB of `max_megabytes`"
            )
        if isinstance(answer, Exception):
            raise answer
        report(1.0)
    assert isinstance(answer, Result)
    for doubt in answer.summary["warnings"]:
        warnings.warn(f"{path.name}: {doubt}", DataWarning, stacklevel=3)
    return answer
