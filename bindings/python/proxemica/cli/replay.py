"""Simulate a recorded run: people enter where and when they did, and find their own way."""

import argparse

from ..comfort import assess
from ..crowd import Walking, replay
from ..enums import Preset
from ..errors import ArgumentError
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    common.add_tracks(parser)
    common.add_seed(parser)
    common.add_threads(parser)
    parser.add_argument(
        "--preset",
        choices=[str(preset) for preset in Preset],
        default="measured",
        help="how people walk",
    )
    parser.add_argument(
        "--out",
        metavar="OUT.txt",
        help="write the trajectories: .csv, .parquet, .sqlite, else PedPy text",
    )
    common.add_report(parser)
    common.add_plot(parser)
    common.add_json(parser)


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["out", "report", "plot"], common.TRACKS_FLAGS)
    common.check_plot(options)
    recorded, _ = common.load_tracks(options)
    if not recorded.plan:
        raise ArgumentError("the file has no floor plan; give --geometry")
    walking = Walking(preset=options.preset)
    simulated = replay(
        recorded,
        seed=options.seed,
        walking=walking,
        threads=options.threads,
        progress=common.wants_bar(),
    )
    if options.out:
        simulated.save(options.out)
    assessments = {"recorded": assess(recorded), "simulated": assess(simulated)}
    if options.plot:
        common.save_figure(assessments["simulated"].plot_map().figure, options.plot)
    if options.report:
        flags = common.given(options, *common.TRACKS_FLAGS, "unit", "seed") | {
            "walking": walking.resolved()
        }
        assessments["simulated"].save_report(
            options.report, title=f"Replay of {flags['tracks']}", parameters=flags
        )
    summary = {
        name: result.summary() | {"median_seconds": result.tracks.measure().median_seconds}
        for name, result in assessments.items()
    }
    if options.json:
        common.print_json({"seed": options.seed, **summary})
        return
    print(
        f"{summary['recorded']['people']} people, seed {options.seed}".ljust(26),
        " recorded  simulated",
    )
    for label, key, form in (
        ("median time in scene (s)", "median_seconds", ".1f"),
        ("personal comfort", "personal_comfort", ".3f"),
        ("communication comfort", "communication_comfort", ".3f"),
    ):
        print(
            label.ljust(25), *(common.shown(side[key], form).rjust(10) for side in summary.values())
        )
