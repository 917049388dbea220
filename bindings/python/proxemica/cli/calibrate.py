"""Fit a Hall table and a mood model to a figure-stop survey."""

import argparse
import dataclasses
import math
from pathlib import Path

from ..calibration import Calibration, MoodFit
from ..errors import ArgumentError
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "survey",
        metavar="SURVEY.csv",
        help="subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance",
    )
    parser.add_argument(
        "more", metavar="MORE.csv", nargs="*", help="further files, or folders of them"
    )
    parser.add_argument(
        "--out", metavar="TABLE.csv", help="write the table, with counts and intervals"
    )
    parser.add_argument(
        "--resamples",
        type=common.at_least(0),
        default=200,
        metavar="N",
        help="of the bootstrap (200)",
    )
    common.add_seed(parser)
    common.add_threads(parser)
    common.add_plot(parser)
    common.add_json(parser)


def _print(gender: str, fit: MoodFit) -> None:
    verdict = f"{fit.scared} scared" if fit.has_fit else "no fit"
    strength = f"r = {fit.correlation:.2f}, p = {fit.p_value:.3f}"
    print(f"{gender}: {fit.subjects} subjects, {verdict}; {strength}")
    if fit.has_fit:
        for name, value, low, high in zip(
            ("IS", "ES", "FC"), fit.coefficients, fit.low, fit.high, strict=True
        ):
            print(
                f"  {name:<10}{value:6.2f}"
                + ("" if math.isnan(low) else f"  (95%: {low:.2f} to {high:.2f})")
            )
        print(f"  threshold {fit.threshold:6.2f}")


def _holds_no_answers(file: Path) -> bool:
    """A survey to which nobody came, or the Hall table of an earlier run."""
    with file.open("rb") as opened:
        lines = opened.read(4096).strip().splitlines()
    return file.suffix.lower() == ".csv" and (
        len(lines) < 2 or lines[0].endswith(b",format_version")
    )


def _files_in(path: str) -> list[str]:
    if not Path(path).is_dir():
        return [path]
    tables = (
        file
        for file in Path(path).iterdir()
        if file.suffix.lower() in (".csv", ".xlsx") and not _holds_no_answers(file)
    )
    if not (files := sorted(str(file) for file in tables if not file.name.startswith((".", "~")))):
        raise ArgumentError(f"{path} has no CSV or xlsx file with answers")
    return files


def run(options: argparse.Namespace) -> None:
    options.files = [file for path in (options.survey, *options.more) for file in _files_in(path)]
    common.check_outputs(options, ["out", "plot"], ["files"])
    common.check_plot(options)
    calibration = Calibration(
        options.files if len(options.files) > 1 else options.files[0],
        seed=options.seed,
        resamples=options.resamples,
        threads=options.threads,
        progress=common.wants_bar(),
    )
    if options.out:
        calibration.save(options.out)
    if options.plot:
        common.save_figure(calibration.plot(), options.plot)
    rows, moods = calibration.weights()["rows"], calibration.moods
    if options.json:
        fits = {gender: dataclasses.asdict(fit) for gender, fit in moods.items()}
        common.print_json({"rows": sum(rows), "empty_combinations": rows.count(0), **fits})
        return
    print(
        f"{sum(rows)} rows; {rows.count(0)} of {len(rows)} combinations have none, "
        "and take their weights from the margins"
    )
    for gender, fit in moods.items():
        _print(gender, fit)
