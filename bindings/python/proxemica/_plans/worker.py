"""The process that reads a file. It gets its request on standard input, and pickles its answers."""

import contextlib
import importlib
import math
import os
import pickle
import sys
from collections.abc import Callable
from pathlib import Path

from ..errors import FormatError, LimitError, ProxemicaError
from .request import Options, Result, format_of


def _limit_resources(options: Options) -> None:
    """The limit on time matters only if the caller is killed first."""
    if sys.platform == "win32":
        return
    import resource

    limits = {resource.RLIMIT_CPU: math.ceil(2 * options.max_seconds) + 5, resource.RLIMIT_CORE: 0}
    if sys.platform != "darwin":  # where every process starts with gigabytes of address space
        limits[resource.RLIMIT_AS] = int(options.max_megabytes * 1e6)
    for kind, most in limits.items():
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force already
            resource.setrlimit(kind, (most, most))


def convert(path: Path, options: Options, report: Callable[[float], object]) -> Result:
    from .layout import Layout
    from .staging import result_of
    from .tidying import tidy

    kind = format_of(path)
    reader = importlib.import_module(f"{__package__}.{kind.module}")
    layout = Layout(options, lambda fraction: report(0.1 + 0.7 * fraction))
    layout.report(0)
    reader.read(path, layout)
    layout.report(1)
    tidy(layout)
    report(0.9)
    return result_of(layout, path.stem)


def _explained(error: Exception, title: str, options: Options) -> Exception:
    if isinstance(error, ModuleNotFoundError):
        return ImportError(f"reading {title} needs {error.name}: pip install 'proxemica[plans]'")
    if isinstance(error, ProxemicaError):
        return error
    if isinstance(error, MemoryError) or any(
        sign in str(error) for sign in ("bad_alloc", "failed to map segment")
    ):
        return LimitError(
            f"importing it needs more than {options.max_megabytes:g} MB; export a smaller part, or "
            "raise `max_megabytes`"
        )
    return FormatError(f"it cannot be read as {title}: {type(error).__name__}: {error!s:.300}")


def main() -> None:
    # Some libraries print, and that must not get among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def send(message: object) -> None:
        pickle.dump(message, answers)
        answers.flush()

    path, options = pickle.load(sys.stdin.buffer)
    _limit_resources(options)
    try:
        send(convert(path, options, lambda fraction: send(float(fraction))))
    except Exception as error:
        send(_explained(error, format_of(path).title, options))


if __name__ == "__main__":
    main()
