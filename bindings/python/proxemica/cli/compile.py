"""Write a scene's crowd at time 0, with its names, for a C program to load and run."""

import argparse

from ..scene import Scene
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scene", metavar="SCENE.toml", help="floor plan, places and people")
    parser.add_argument(
        "--out", metavar="FILE.pxm", required=True, help="the file for pxm_crowd_load()"
    )
    common.add_seed(parser, None)
    common.add_threads(parser)
    parser.add_argument(
        "--record", action="store_true", help="let the crowd record frames for its tracks"
    )


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["out"], ["scene"])
    Scene.load(options.scene).compile(
        options.out, seed=options.seed, record=options.record, threads=options.threads
    )
