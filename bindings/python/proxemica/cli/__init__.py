"""The `proxemica` command."""

import argparse
import codecs
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .. import ProxemicaError, __version__
from . import (
    assess,
    calibrate,
    compare,
    compile,
    digitise,
    plan,
    replay,
    run,
    survey,
    sweep,
    table,
    view,
)

_COMMANDS = (
    run,
    compare,
    plan,
    replay,
    assess,
    sweep,
    calibrate,
    table,
    compile,
    view,
    survey,
    digitise,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def _say(kind: str, message: object) -> None:
    print(f"proxemica: {kind}: {' '.join(str(message).split())}", file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="proxemica",
        description="Simulates people who want their distance, and measures their comfort.",
    )
    parser.add_argument("--version", action="version", version=f"proxemica {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(
            name,
            help=str(module.__doc__).replace("%", "%%"),
            description=module.__doc__,
            allow_abbrev=False,
        )
        command.set_defaults(run=module.run)
        module.declare(command)
    return parser


def _print_any_letter() -> None:
    """A pipe on Windows has a code page, in which a name may have no spelling."""
    out = sys.stdout
    if isinstance(out, io.TextIOWrapper) and (
        out.errors == "strict" or codecs.lookup(out.encoding).name != "utf-8"
    ):
        out.reconfigure(errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    _print_any_letter()
    options = _parser().parse_args(arguments)
    os.environ.setdefault("MPLBACKEND", "agg")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            status = options.run(options) or 0
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ProxemicaError, OSError, ImportError, MemoryError, ValueError) as error:
        _say("error", str(error) or "out of memory")
        return 1
    except KeyboardInterrupt:
        print("proxemica: interrupted", file=sys.stderr)
        return 130
