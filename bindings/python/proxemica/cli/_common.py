"""Flags and output that several commands share."""

import argparse
import sys
from collections.abc import Callable
from typing import Any

from .._arrays import optional
from ..hall import Hall


def at_least(least: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) < 2**63:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, {least} or more")
        return int(text)

    return whole_number


def add_seed(parser: argparse.ArgumentParser, default: int | None = 0) -> None:
    parser.add_argument(
        "--seed", type=at_least(0), default=default, metavar="S", help="seed of all random draws"
    )


def add_hall(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hall", metavar="TABLE.csv", help="Hall table, in place of the default")


def load_hall(options: argparse.Namespace) -> Hall | None:
    return Hall.load(options.hall) if options.hall else None


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="OUT.png", help="draw the result (PNG, SVG or PDF)")


def check_plot(options: argparse.Namespace) -> None:
    """Fails before the work, not after it."""
    if options.plot:
        optional("matplotlib", "--plot")


def save_figure(figure: Any, path: str) -> None:
    figure.savefig(path, dpi=150)


def wants_bar() -> bool:
    return sys.stderr.isatty()
