"""Measure who was uncomfortable in recorded or simulated trajectories, where and when."""

import argparse
import warnings
from pathlib import Path
from typing import Any

from .._io.scene_format import spaces_from
from .._io.scene_station import read_measures
from .._io.settings import at, read_toml
from .._plot.figures import as_text
from ..comfort import Comfort, Spaces
from ..errors import ArgumentError, DataWarning
from ..measures import Measures
from ..scene import Scene
from ..tracks import Tracks
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    common.add_tracks(parser)
    parser.add_argument(
        "--spaces",
        metavar="FILE",
        help="personal and communication space as JSON, or a scene that names several",
    )
    parser.add_argument(
        "--sharing",
        choices=["group-centres", "strangers"],
        default="group-centres",
        help="whether a group is one Voronoi seed, as in the paper, or each member is one",
    )
    parser.add_argument("--walls", action="store_true", help="let walls take personal space too")
    parser.add_argument(
        "--measures",
        metavar="FILE.toml",
        help="named lines and areas: a scene, or just its [measures]",
    )
    parser.add_argument(
        "--line", action="append", default=[], metavar="WKT", help="count people over this line"
    )
    parser.add_argument(
        "--area",
        action="append",
        default=[],
        metavar="WKT",
        help="measure density, speed and passing time here",
    )
    parser.add_argument(
        "--contact-distance",
        type=common.positive,
        metavar="M",
        help="to a stranger, for contact (1.5)",
    )
    parser.add_argument("--csv", metavar="OUT", help="write one row for each sample")
    common.add_threads(parser)
    common.add_report(parser)
    common.add_plot(parser)
    common.add_map(parser)
    common.add_json(parser)


def _print(summary: dict[str, Any], how_read: str) -> None:
    print(
        "{people} people, {groups} groups, {samples} samples "
        "over {seconds:.1f} s at {fps:g} fps".format(**summary)
    )
    print("read as                ", how_read)
    print("personal comfort       ", common.shown(summary["personal_comfort"]))
    print("communication comfort  ", common.shown(summary["communication_comfort"]))
    if (worst := summary.get("least_comfortable")) and summary["personal_comfort"] < 1:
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
    print(as_text(summary))


def _measures_in(path: str, tracks: Tracks) -> Measures:
    """A scene also gives its plans to tracks that have none."""
    settings = read_toml(path)
    if not settings.keys() & {"sources", "people"}:
        with at(path):
            return read_measures(settings.get("measures", settings), Path(path).parent)
    scene = Scene.load(path)
    with scene.crowd() as crowd:
        floors = crowd.floors
    if not tracks.plan and len(floors) > 1:
        tracks.plans = {floor.name: floor.plan for floor in floors}
    elif not tracks.plan:
        tracks.plan = scene.plan
    return scene.measures


def _spaces_in(path: str) -> Spaces | dict[str, Spaces]:
    if not path.lower().endswith(".toml"):
        return Spaces.load(path)
    given = read_toml(path).get("spaces")
    with at(path):
        if not isinstance(given, str | dict):
            raise ArgumentError("it has no spaces")
        return spaces_from(given, Path(path).parent)


def _measures_for(options: argparse.Namespace, tracks: Tracks) -> Measures:
    measures = _measures_in(options.measures, tracks) if options.measures else Measures()
    measures.contact_distance = options.contact_distance or measures.contact_distance
    for flag, add in (("line", measures.add_line), ("area", measures.add_area)):
        for number, shape in enumerate(getattr(options, flag), 1):
            with at(f"--{flag}"):
                add(f"{flag} {number}", shape)
    return measures


def run(options: argparse.Namespace) -> None:
    common.check_outputs(
        options, ["csv", "report", "plot"], [*common.TRACKS_FLAGS, "spaces", "measures"]
    )
    common.check_plot(options)
    spaces = _spaces_in(options.spaces) if options.spaces else ()
    tracks, homography = common.load_tracks(options)
    measures = _measures_for(options, tracks)
    if options.walls and not tracks.plan:
        raise ArgumentError("--walls needs --geometry")
    comfort = Comfort(
        spaces,
        sharing=options.sharing,
        walls=tracks.plan if options.walls else None,
        threads=options.threads,
    )
    assessment = comfort.assess(
        tracks, spaces=None, measures=measures, progress=common.wants_bar() and len(tracks) > 10**6
    )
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
        common.save_figure(assessment.plot_map(options.map).figure, options.plot)
    if options.report:
        flags = common.given(options, *common.TRACKS_FLAGS, "unit", "spaces")
        flags["read as"] = common.how_read(tracks)
        assessment.save_report(options.report, title=flags["tracks"], parameters=flags)
    if options.json:
        common.print_json(summary)
    else:
        _print(summary, common.how_read(tracks))
