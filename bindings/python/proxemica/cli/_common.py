"""Flags and output that several commands share."""

import argparse
import contextlib
import io
import json
import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.arrays import optional
from .._core.library import FilePath
from .._io.text import write_whole
from .._plot.summaries import MAPPED
from ..enums import TracksLayout
from ..errors import ArgumentError, DataWarning, FormatError
from ..hall import Hall
from ..homography import Homography
from ..plan import Plan
from ..tracks import Tracks

if TYPE_CHECKING:
    from .._pages.server import Site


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


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--threads",
        type=at_least(1),
        default=1,
        metavar="T",
        help="threads that share the work (1); the result is the same on any number",
    )


def add_workers(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--workers", type=at_least(1), metavar="N", help="local processes (one for every T cores)"
    )


def add_hall(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hall", metavar="TABLE.csv", help="Hall table, in place of the default")


def load_hall(options: argparse.Namespace) -> Hall | None:
    return Hall.load(options.hall) if options.hall else None


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="OUT.png", help="draw the result (PNG, SVG or PDF)")


def add_map(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--map",
        type=lambda name: name.replace("-", "_"),
        choices=MAPPED,
        default=MAPPED[0],
        help="what --plot shows (personal_comfort)",
    )


def add_report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--report", metavar="OUT.html", help="write a page that works offline")


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Flags for a report, which is passed on, so files go by their names alone."""
    values = {name: getattr(options, name) for name in names}
    return {name: os.path.basename(v) if isinstance(v, str) else v for name, v in values.items()}


def check_plot(options: argparse.Namespace) -> None:
    """Fails before the work, not after it."""
    if options.plot:
        optional("matplotlib", "--plot")
        if _picture_format(options.plot) not in (
            "png",
            "svg",
            "pdf",
            "jpg",
            "jpeg",
            "eps",
            "tif",
            "tiff",
        ):
            raise ArgumentError(f"--plot: {options.plot} should end in .png, .svg or .pdf")


def _picture_format(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower() or "png"


def save_figure(figure: Any, path: str) -> None:
    figure.savefig(picture := io.BytesIO(), dpi=150, format=_picture_format(path))
    write_whole(path, picture.getvalue())


def wants_bar() -> bool:
    return sys.stderr.isatty()


def positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


_GREATEST_LIKELY_RESIDUAL = 0.5
TRACKS_FLAGS = ("tracks", "groups", "geometry", "control_points")


def add_tracks(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "tracks",
        metavar="TRACKS",
        help="trajectories: text, CSV, xlsx, Parquet, JSON, SQLite or HDF5",
    )
    parser.add_argument(
        "--groups", metavar="FILE", help="the ids of one group on each line, or a table of group,id"
    )
    parser.add_argument("--geometry", metavar="FILE.wkt", help="the floor plan, in metres")
    parser.add_argument(
        "--control-points",
        metavar="FILE",
        help="pixel_x,pixel_y,x,y or a 3 x 3 matrix, for tracks in pixels",
    )
    parser.add_argument(
        "--fps", type=positive, metavar="N", help="frames a second, if the file does not say"
    )
    parser.add_argument(
        "--unit",
        type=str.lower,
        choices=["m", "cm", "mm", "ft"],
        help="of x and y, if the file does not say",
    )
    parser.add_argument(
        "--format",
        type=str.lower,
        choices=[str(each) for each in TracksLayout][1:],
        metavar="NAME",
        help="the layout of a text: %(choices)s",
    )
    parser.add_argument(
        "--columns",
        metavar="LIST",
        help="in order, as frame,id,_,x,y; or by title or position, as id=Ped,x=3,y=4",
    )
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook, by name or position")


def _with_flags(message: object) -> str:
    """The library's advice names arguments, which are flags here."""
    named = r"\b(give|and|or|unless) (unit|fps|columns|format|sheet|control points)\b"
    return re.sub(named, lambda found: f"{found[1]} --{found[2].replace(' ', '-')}", str(message))


def load_tracks(options: argparse.Namespace) -> tuple[Tracks, Homography | None]:
    homography = Homography.load(options.control_points) if options.control_points else None
    given = {
        name: getattr(options, name)
        for name in ("fps", "unit", "groups", "format", "columns", "sheet")
    }
    try:
        with warnings.catch_warnings(record=True) as doubts:
            tracks = Tracks.load(options.tracks, homography=homography, **given)
    except (ArgumentError, FormatError) as error:
        raise type(error)(_with_flags(error)) from None
    for doubt in doubts:
        warnings.warn(_with_flags(doubt.message), doubt.category, stacklevel=1)
    if homography and homography.residuals.max(initial=0) > _GREATEST_LIKELY_RESIDUAL:
        worst = homography.residuals.argmax()
        doubt_text = f"control point {worst + 1} is off by {homography.residuals[worst]:.2g} m"
        warnings.warn(doubt_text, DataWarning, stacklevel=1)
    if options.geometry:
        tracks.plan = Plan.load(options.geometry)
        left, bottom, right, top = tracks.plan.bounds
        size, walked = (
            max(right - left, top - bottom),
            np.ptp(tracks.positions, axis=0).max() if len(tracks) else 0,
        )
        if size > max(200, 50 * walked):
            said = f"the plan spans {size:.0f} m and the tracks {walked:.3g} m; is it in metres?"
            warnings.warn(said, DataWarning, stacklevel=1)
    return tracks, homography


def how_read(tracks: Tracks) -> str:
    how = tracks.read_as or {}
    sheet = f", sheet {how['sheet']!r}" if how["sheet"] else ""
    columns = ",".join(
        role if role == column else f"{role}={column}" for role, column in how["columns"].items()
    )
    return f"{how['format']}{sheet}; columns {columns}; in {how['unit']} at {how['fps']:g} fps"


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the summary as JSON")


def print_json(summary: object) -> None:
    """NaN becomes null."""
    print(json.dumps(json.loads(json.dumps(summary), parse_constant=lambda _: None)))


def shown(value: float | None, form: str = ".3f") -> str:
    return "none" if value is None else format(value, form)


def _identity(path: FilePath) -> object:
    """Equal for names of one file, also where capitals make no difference, as on macOS."""
    with contextlib.suppress(OSError):
        if (status := os.stat(path)).st_ino:
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))


def check_outputs(
    options: argparse.Namespace, outputs: Sequence[str], inputs: Sequence[str]
) -> None:
    """Fails before the work if a result has no folder, or would replace a file in use."""
    read = [
        paths if isinstance(paths := getattr(options, name), list) else [paths] for name in inputs
    ]
    in_use = {_identity(path) for paths in read for path in paths if path}
    for name in outputs:
        if path := getattr(options, name):
            if not os.path.isdir(os.path.dirname(path) or "."):
                raise ArgumentError(f"--{name}: the folder of {path} does not exist")
            if _identity(path) in in_use:
                raise ArgumentError(
                    f"--{name} would overwrite {path}, which this command also uses"
                )
            in_use.add(_identity(path))


def add_serving(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=at_least(0), default=0, metavar="N", help="on 127.0.0.1 (any free one)"
    )
    parser.add_argument("--open", action="store_true", help="open the page in a browser")


def serve(site: "Site", options: argparse.Namespace) -> None:
    import webbrowser

    from .._pages.server import Server

    with Server(options.port, site) as server, contextlib.suppress(KeyboardInterrupt):
        print(f"Serving {server.url} (Ctrl-C stops it)", flush=True)
        if options.open:
            webbrowser.open(server.url)
        server.serve_forever()
