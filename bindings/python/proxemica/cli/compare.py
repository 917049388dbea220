"""Run layouts on the same seeds, and give their differences with 95% confidence intervals."""

import argparse

from ..comparison import compare
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "first", metavar="A.toml", help="the scene that the others are compared with"
    )
    parser.add_argument("others", metavar="B.toml", nargs="+", help="one or more other scenes")
    parser.add_argument(
        "--seeds", type=common.at_least(1), default=10, metavar="N", help="runs of each (10)"
    )
    common.add_workers(parser)
    common.add_report(parser)
    common.add_threads(parser)
    common.add_plot(parser)
    common.add_map(parser)
    parser.add_argument("--floor", metavar="NAME", help="the only floor that --plot shows")
    common.add_json(parser)


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["report", "plot"], ["first", "others"])
    common.check_plot(options)
    comparison = compare(
        [options.first, *options.others],
        seeds=options.seeds,
        workers=options.workers,
        threads=options.threads,
        progress=common.wants_bar(),
    )
    if options.report:
        comparison.save_report(options.report)
    if options.plot:
        common.save_figure(comparison.plot(options.map, floor=options.floor), options.plot)
    if options.json:
        table = comparison.table()
        common.print_json(
            [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
        )
        return
    print(f"Means over {options.seeds} seeds, with 95% intervals.\n{comparison}")
    if not (options.report or options.plot):
        print("For maps side by side, add --report OUT.html or --plot OUT.png.")
