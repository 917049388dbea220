"""Reproduce Tables 1 to 3 of Bandini et al. (2023): how many movers are stuck, by density."""

import argparse
import itertools
from typing import NamedTuple

from .._core.progress import reporter
from .._plot.style import BLUE, ORANGE, axes
from ..agents import Agents
from ..automaton import Automaton
from ..enums import Environment
from ..hall import Hall
from ..lattice import Lattice
from . import _common as common

DENSITIES = (0.01, 0.05, 0.10, 0.15, 0.20)
PUBLISHED = ((0.60, 33.76, 61.74, 75.79, 82.04), (0.58, 33.38, 61.97, 74.52, 81.36))


class Row(NamedTuple):
    moving: float
    still: float
    stuck_percent: float


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--runs", type=common.at_least(1), default=100, metavar="N", help="runs a row (100)"
    )
    parser.add_argument(
        "--radius",
        type=common.at_least(0),
        default=6,
        metavar="CELLS",
        help="radius of perception (6, as fitted; 0 covers every distance)",
    )
    parser.add_argument("--csv", action="store_true", help="print CSV")
    common.add_seed(parser, 1)
    common.add_threads(parser)
    common.add_hall(parser)
    common.add_plot(parser)


def _row(
    options: argparse.Namespace, hall: Hall | None, environment: Environment, index: int
) -> Row:
    lattice = Lattice(51, 51, wrap=True)
    moving = still = stuck = decisions = 0
    for run in range(options.runs):
        seed = (((options.seed << 24) + run) * 10 + 5 * environment + index) % 2**64
        agents = Agents(lattice)
        agents.populate(DENSITIES[index], seed=seed)
        automaton = Automaton(
            agents,
            hall,
            environment=environment,
            radius_cells=options.radius,
            seed=seed,
            threads=options.threads,
        )
        automaton.step(500)
        totals = automaton.totals
        moving, still = moving + totals.moving, still + totals.still
        stuck, decisions = stuck + totals.stuck, decisions + totals.decisions
    return Row(moving / options.runs, still / options.runs, 100 * stuck / max(decisions, 1))


def _print_csv(tables: list[list[Row]]) -> None:
    print("environment,density,moving,still,stuck_percent")
    for environment in Environment:
        for density, row in zip(DENSITIES, tables[environment], strict=True):
            print(environment, *(f"{value:.2f}" for value in (density, *row)), sep=",")


def _print_tables(tables: list[list[Row]]) -> None:
    for e in Environment:
        print(f"Table {e + 1}: {e}\ndensity   moving    still  stuck %  published")
        for density, row, published in zip(DENSITIES, tables[e], PUBLISHED[e], strict=True):
            print(f"{density:7.0%}", *(f"{value:8.2f}" for value in row), f"{published:10.2f}")
        print()
    print("Table 3: indoor minus outdoor\ndensity  stuck %  published")
    for i, density in enumerate(DENSITIES):
        ours = tables[1][i].stuck_percent - tables[0][i].stuck_percent
        print(f"{density:7.0%} {ours:+8.2f} {PUBLISHED[1][i] - PUBLISHED[0][i]:+10.2f}")


def _plot(tables: list[list[Row]], path: str) -> None:
    ax, percents = axes(None), [100 * density for density in DENSITIES]
    for e, colour, line, marker in zip(Environment, (BLUE, ORANGE), ("-", "--"), "os", strict=True):
        ax.plot(
            percents,
            [row.stuck_percent for row in tables[e]],
            line,
            color=colour,
            label=f"{e}, simulated",
        )
        ax.plot(percents, PUBLISHED[e], marker, color=colour, mfc="none", label=f"{e}, published")
    ax.set(
        xlabel="Density (% of cells)",
        ylabel="Movers stuck in a step (%)",
        ylim=(0, 100),
        xticks=percents,
    )
    ax.legend(frameon=False)
    common.save_figure(ax.figure, path)


def run(options: argparse.Namespace) -> None:
    common.check_outputs(options, ["plot"], ["hall"])
    common.check_plot(options)
    hall = common.load_hall(options)
    tables: list[list[Row]] = [[], []]
    with reporter(common.wants_bar()) as report:
        for done, (environment, index) in enumerate(itertools.product(Environment, range(5)), 1):
            tables[environment].append(_row(options, hall, environment, index))
            report(done / 10)
    (_print_csv if options.csv else _print_tables)(tables)
    if options.plot:
        _plot(tables, options.plot)
