"""Read a floor plan from a CAD drawing, a building model, a 3D model, a picture or a map."""

import argparse
import dataclasses
import re
import warnings

from .._plans.request import UNITS, Options
from ..errors import ArgumentError, DataWarning, ProxemicaError
from ..importing import import_plan
from . import _common as common


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers with commas between") from None


def _names(words: list[str] | None) -> list[str]:
    return [name.strip() for word in words or [] for name in word.split(",") if name.strip()]


def _costs(words: list[str] | None) -> dict[str, float]:
    try:
        return {name: float(cost) for name, _, cost in (w.rpartition("=") for w in _names(words))}
    except ValueError:
        raise ArgumentError("--zones takes names with their costs, as in lawn=3") from None


def declare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="DXF, IFC, OBJ, glTF, STL, PLY, 3DS, PNG, JPEG, SVG, GeoJSON, OSM, Vadere or WKT",
    )
    add("--out", metavar="PLAN.wkt|SCENE.toml", help="write the ground, or a scene that runs")
    common.add_plot(parser)
    common.add_json(parser)
    add("--unit", type=str.lower, choices=list(UNITS), help="in place of what the file says")
    add("--scale", type=common.positive, metavar="METRES", help="of a pixel, or of a unit in SVG")
    add(
        "--known-length",
        type=_numbers,
        metavar="X1,Y1,X2,Y2,METRES",
        help="two points of the picture and their distance, in place of --scale",
    )
    add(
        "--floor",
        metavar="NAME",
        help="one storey: its name, its level, or its height in a 3D model",
    )
    for flag, meaning in (
        ("--walkable", "layers, objects, materials or tags that are ground; * is any text"),
        ("--obstacles", "those that are walls or other obstacles"),
        ("--exits", "layers of a DXF that have the exits"),
    ):
        add(flag, nargs="+", action="extend", metavar="NAME", help=meaning)
    add(
        "--zones",
        nargs="+",
        action="extend",
        metavar="NAME=COST",
        help="what a metre on these counts for, as in lawn=3",
    )
    add("--up", type=str.lower, choices=["y", "z"], help="the upward axis of a 3D model")
    add(
        "--thinnest-wall",
        type=float,
        metavar="METRES",
        help="thinner strokes of a picture are no walls",
    )
    add("--tolerance", type=float, metavar="METRES", help="close gaps narrower than this (0.1)")
    add("--people", type=common.at_least(1), metavar="N", help="spread so many over the scene")
    add("--max-seconds", type=common.positive, metavar="S", help="give up after this time (120)")
    add("--max-megabytes", type=common.positive, metavar="MB", help="or past this memory (4000)")


def as_flags(text: str) -> str:
    names = "|".join(field.name for field in dataclasses.fields(Options))
    return re.sub(f"`({names})`", lambda found: f"--{found[1].replace('_', '-')}", text)


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["out", "plot"], ["file"])
    common.check_plot(options)
    if options.out and not options.out.lower().endswith((".wkt", ".toml")):
        raise ArgumentError("--out must end in .wkt for a plan, or .toml for a scene")
    given = {field.name: getattr(options, field.name) for field in dataclasses.fields(Options)}
    given |= {name: _names(given[name]) for name in ("walkable", "obstacles", "exits")}
    given = {name: value for name, value in given.items() if value is not None}
    try:
        with warnings.catch_warnings(action="ignore"):
            imported = import_plan(
                options.file,
                **given | {"zones": _costs(options.zones)},
                progress=common.wants_bar(),
            )
        for doubt in imported.summary()["warnings"]:
            warnings.warn(as_flags(f"{imported.name}: {doubt}"), DataWarning, stacklevel=1)
        if options.out:
            imported.save(options.out)
    except ProxemicaError as error:
        raise type(error)(as_flags(str(error))) from None
    if options.plot:
        common.save_figure(imported.plot(), options.plot)
    if options.json:
        common.print_json(imported.summary())
    else:
        print(as_flags(str(imported)))
