"""Turn photographs or a video into tracks, by clicking control points and people's feet."""

import argparse
from pathlib import Path

from ..errors import ArgumentError
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="FOLDER_OR_VIDEO", help="from a camera that stands still")
    parser.add_argument(
        "--out", metavar="TRACKS.csv", required=True, help="the same name resumes the work"
    )
    parser.add_argument(
        "--fps",
        type=common.positive,
        metavar="N",
        help="pictures a second: of the photos, or to take from the video (1)",
    )
    parser.add_argument(
        "--order", choices=["name", "exif"], help="of the photos: by name (the default) or by time"
    )
    common.add_serving(parser)


def run(options: argparse.Namespace) -> None:
    from .._pages.digitiser.site import Digitiser

    common.check_outputs(options, ["out"], ["source"])
    if not options.out.lower().endswith(".csv"):
        raise ArgumentError("--out must end in .csv")
    digitiser = Digitiser(Path(options.source), Path(options.out), options.fps, options.order)
    common.serve(digitiser.site(), options)
