"""Simulate a scene, and tell how comfortable and how quick its people were."""

import argparse
import sys
from typing import Any

from .._io.text import write_table
from .._io.track_saving import suffix_to_write
from .._plot.figures import as_text
from .._plot.summaries import floors_of
from ..errors import BlockedError
from ..scene import Run, Scene
from . import _common as common

_DEFAULT_MIX = (
    "The scene has no [mix], so half of its people are scared and half are masked.\n"
    'For an ordinary day, add [mix] with preset = "everyday".'
)


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scene", metavar="SCENE.toml", help="floor plan, places and people")
    common.add_seed(parser, None)
    common.add_threads(parser)
    parser.add_argument(
        "--out",
        metavar="TRACKS",
        help="write the trajectories: .csv, .parquet, .sqlite, else PedPy text",
    )
    parser.add_argument(
        "--journeys", metavar="OUT.csv", help="write one row for each person who left"
    )
    common.add_report(parser)
    parser.add_argument("--gltf", metavar="OUT.glb", help="write a 3D animation, for Blender")
    common.add_plot(parser)
    common.add_map(parser)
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
    if (summary["held_back_seconds"] or 0) >= 1:
        print("mean wait to enter (s) ", common.shown(summary["held_back_seconds"], ".1f"))
    if summary["left_by"]:
        print(
            "left by                ",
            ", ".join(f"{name} {count}" for name, count in summary["left_by"].items()),
        )
    print(as_text(summary))


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["out", "journeys", "report", "gltf", "plot"], ["scene"])
    common.check_plot(options)
    if options.out:
        suffix_to_write(options.out)
    # These need all tracks at once. Without them, the tracks go to disk as they come.
    keeps_tracks = bool(options.report or options.gltf or options.plot)
    try:
        result = Scene._run_file(
            options.scene,
            seed=options.seed,
            record=keeps_tracks,
            out=None if keeps_tracks else options.out or None,
            threads=options.threads,
            progress=common.wants_bar(),
        )
    except BlockedError as error:
        if error.run:
            _deliver(error.run, options)
        raise
    _deliver(result, options)


def _save_plot(result: Run, options: argparse.Namespace) -> None:
    figure, stuck = result.assessment.plot_map(options.map).figure, result.stuck or {}
    for floor, ax in zip(
        floors_of(result.assessment.tracks) if stuck else [], figure.axes, strict=False
    ):
        here = stuck["floor"] == floor if "floor" in stuck else slice(None)
        ax.plot(stuck["x"][here], stuck["y"][here], "o", color="#d7191c", fillstyle="none")
    common.save_figure(figure, options.plot)


def _deliver(result: Run, options: argparse.Namespace) -> None:
    is_lossy = options.out and suffix_to_write(options.out) in (".txt", ".sqlite")
    if result.tracks is not None and options.out:
        result.tracks.save(options.out)
    if options.report:
        result.save_report(options.report)
    if options.gltf:
        result.save_gltf(options.gltf)
    if options.plot:
        _save_plot(result, options)
    if options.journeys:
        names = result.place_names or {}
        places = [names.get(place, place) for place in result.journeys["place"].tolist()]
        write_table(options.journeys, {**result.journeys, "place": places})
    (common.print_json if options.json else _print)(result.summary())
    if result.scene._uses_default_mix() and not result.stuck:
        print(_DEFAULT_MIX, file=sys.stderr if options.json else sys.stdout)
    if is_lossy and not options.json:
        print(f"{options.out} has no groups or personal spaces; a .csv keeps them.")
