"""Run, watch and draw a scene in the browser; without one, offer the examples and the models."""

import argparse
from pathlib import Path

from ..errors import ArgumentError
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scene", metavar="SCENE.toml", nargs="?", help="it need not exist yet; Save writes it"
    )
    common.add_threads(parser)
    common.add_serving(parser)


def _checked(name: str) -> Path:
    path = Path(name)
    if path.suffix.lower() != ".toml":
        raise ArgumentError(
            f"{name} is no scene, whose name ends in .toml; to start from a drawing, view a new "
            "scene in its folder"
        )
    if not path.parent.is_dir():
        raise ArgumentError(f"the folder of {name} does not exist")
    if path.exists() and not path.is_file():
        raise ArgumentError(f"{name} is not a regular file")
    return path


def run(options: argparse.Namespace) -> None:
    from .._pages.live.workbench import Workbench

    path = _checked(options.scene) if options.scene else None
    common.serve(Workbench(path, options.threads).site(), options)
