"""Run a grid of parameters times seeds, and give means with 95% confidence intervals."""

import argparse
import itertools
import sys
from pathlib import Path

from .._io.text import table_text
from ..study import Study, sweep
from . import _common as common


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "study", metavar="STUDY.toml", help="a scene or the automaton, a grid and seeds"
    )
    parser.add_argument(
        "--out", metavar="TABLE.csv", help="write the table here instead of printing it"
    )
    parser.add_argument(
        "--journal", metavar="FILE", help="where runs are kept, to resume from (STUDY.runs.jsonl)"
    )
    where = parser.add_mutually_exclusive_group()
    common.add_workers(where)
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument(
        "--wait-seconds",
        type=common.positive,
        default=60,
        metavar="SECONDS",
        help="for a worker of that cluster, before giving up (60)",
    )
    common.add_threads(parser)
    common.add_plot(parser)


def run(options: argparse.Namespace) -> int:
    study = Study.load(options.study)
    options.journal = options.journal or Path(options.study).with_suffix(".runs.jsonl")
    common.check_outputs(options, ["journal", "out", "plot"], ["study"])
    common.check_plot(options)
    result = sweep(
        study,
        journal=options.journal,
        workers=options.workers,
        scheduler=options.scheduler,
        wait_seconds=options.wait_seconds,
        threads=options.threads,
        progress=common.wants_bar(),
    )
    if options.out:
        result.save(options.out)
    else:
        print(table_text(result.table()), end="")
    for (point, message), failures in itertools.groupby(result.failures, lambda f: (f[0], f[2])):
        seeds = ", ".join(str(seed) for _, seed, _ in failures)
        where = "".join(f"{key} = {value!r}, " for key, value in point.items())
        print(f"proxemica: failed: {where}seed {seeds}: {message}", file=sys.stderr)
    done = sum(map(len, result.measures))
    print(
        f"{done} runs done, {result.resumed} of them from {options.journal}; "
        f"{len(result.failures)} failed",
        file=sys.stderr,
    )
    if options.plot and done:
        common.save_figure(result.plot(), options.plot)
    return 1 if result.failures else 0
