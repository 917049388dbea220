"""Ask people how near they would go to a stranger: the figure-stop survey that calibrate fits."""

import argparse
from pathlib import Path

from .._pages.page import write_page
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--out", metavar="SURVEY.csv", help="serve the survey, and add each subject")
    job.add_argument(
        "--export", metavar="SURVEY.html", help="write one offline page, for remote subjects"
    )
    job.add_argument(
        "--print-wording", action="store_true", help="print all wording, to edit or translate"
    )
    parser.add_argument("--wording", metavar="FILE.toml", help="your own wording")
    common.add_serving(parser)


def run(options: argparse.Namespace) -> None:
    from .._pages import survey

    common.check_outputs(options, ["out", "export"], ["wording"])
    data = survey.page_data(options.wording)
    if options.print_wording:
        print(survey.default_wording(), end="")
    elif options.export:
        write_page(options.export, survey.PAGE, data)
    else:
        common.serve(survey.survey_site(Path(options.out), data), options)
