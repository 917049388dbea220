"""Measure who was uncomfortable in recorded or simulated trajectories, where and when."""

import argparse
import warnings
from typing import Any

from ..comfort import Comfort, Spaces
from ..errors import ArgumentError, DataWarning
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    common.add_tracks(parser)
    parser.add_argument(
        "--spaces",
        metavar="FILE.json",
        help="personal and communication space, in place of the defaults",
    )
    parser.add_argument(
        "--sharing",
        choices=["group-centres", "strangers"],
        default="group-centres",
        help="whether a group is one Voronoi seed, as in the paper, or each member is one",
    )
    parser.add_argument("--walls", action="store_true", help="let walls take personal space too")
    parser.add_argument("--csv", metavar="OUT", help="write one row for each sample")
    common.add_report(parser)
    common.add_plot(parser)
    common.add_json(parser)


def _print(summary: dict[str, Any]) -> None:
    print(
        "{people} people, {groups} groups, {samples} samples "
        "over {seconds:.1f} s at {fps:g} fps".format(**summary)
    )
    print("personal comfort       ", common.shown(summary["personal_comfort"]))
    print("communication comfort  ", common.shown(summary["communication_comfort"]))
    if worst := summary.get("least_comfortable"):
        print(
            "least comfortable       person {id} ({personal_comfort:.3f})".format(**worst["person"])
        )
        print(
            "worst moment            {time:.1f} s, frame {frame} ({personal_comfort:.3f})".format(
                **worst["moment"]
            )
        )
        place = worst["place"]
        where = "x = {x:.1f} m, y = {y:.1f} m".format(**place)
        where += f" on {place['floor']}" if "floor" in place else ""
        print(f"most space lost near    {where} ({place['personal_comfort']:.3f})")
    if "samples_in_walls" in summary:
        print("samples inside walls   ", summary["samples_in_walls"])
    if residuals := summary.get("control_point_residuals"):
        print(f"control points          {len(residuals)}, off by up to {max(residuals):.3g} m")


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["csv", "report", "plot"], [*common.TRACKS_FLAGS, "spaces"])
    common.check_plot(options)
    spaces = Spaces.load(options.spaces) if options.spaces else ()
    tracks, homography = common.load_tracks(options)
    if options.walls and not tracks.plan:
        raise ArgumentError("--walls needs --geometry")
    comfort = Comfort(spaces, sharing=options.sharing, walls=tracks.plan if options.walls else None)
    assessment = comfort.assess(tracks, progress=common.wants_bar() and len(tracks) > 10**6)
    summary = assessment.summary()
    if tracks.plan and len(tracks.floors) < 2:
        summary["samples_in_walls"] = outside = int((~tracks.plan.contains(tracks.positions)).sum())
        if outside:
            warnings.warn(
                f"{outside} of {len(tracks)} samples lie inside walls", DataWarning, stacklevel=1
            )
    if homography:
        summary["control_point_residuals"] = homography.residuals.tolist()
    if options.csv:
        assessment.save(options.csv)
    if options.plot:
        common.save_figure(assessment.plot_map().figure, options.plot)
    if options.report:
        flags = common.given(options, *common.TRACKS_FLAGS, "unit", "spaces")
        assessment.save_report(options.report, title=flags["tracks"], parameters=flags)
    (common.print_json if options.json else _print)(summary)
