"""Simulate a scene, and tell how comfortable and how quick its people were."""

import argparse
from typing import Any

from .._text import write_table
from ..scene import Scene
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scene", metavar="SCENE.toml", help="floor plan, places and people")
    common.add_seed(parser, None)
    common.add_threads(parser)
    parser.add_argument(
        "--out", metavar="TRACKS", help="write the trajectories: CSV for .csv, else PedPy text"
    )
    parser.add_argument(
        "--journeys", metavar="OUT.csv", help="write one row for each person who left"
    )
    common.add_report(parser)
    common.add_json(parser)


def _print(summary: dict[str, Any]) -> None:
    print(
        "{scene}, seed {seed}: {entered} entered and {left} left in {seconds:.1f} s".format(
            **summary
        )
    )
    if summary["present"] or summary["held_back"]:
        print(
            "at the end              {present} inside, {held_back} waiting to enter".format(
                **summary
            )
        )
    print("personal comfort       ", common.shown(summary["personal_comfort"]))
    print("communication comfort  ", common.shown(summary["communication_comfort"]))
    print("mean journey (s)       ", common.shown(summary["journey_seconds"], ".1f"))
    print("mean delay (s)         ", common.shown(summary["delay_seconds"], ".1f"))
    if summary["left_by"]:
        print(
            "left by                ",
            ", ".join(f"{name} {count}" for name, count in summary["left_by"].items()),
        )


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["out", "journeys", "report"], ["scene"])
    result = Scene.load(options.scene).run(
        seed=options.seed,
        record=bool(options.out or options.report),
        threads=options.threads,
        progress=common.wants_bar(),
    )
    if result.tracks is not None and options.out:
        result.tracks.save(options.out)
    if options.report:
        result.save_report(options.report)
    if options.journeys:
        write_table(options.journeys, result.journeys)
    (common.print_json if options.json else _print)(result.summary())
