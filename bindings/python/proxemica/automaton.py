"""The affective cellular automata of Bandini et al. (2023): people who keep their distance.

An automaton moves the *movers* of a population by one cell a step. They have no goals: they wander
or queue. With cells of 0.4 m, a step stands for 0.33 s.

>>> import proxemica as pxm
>>> agents = pxm.Agents(pxm.Lattice(51, 51, wrap=True))
>>> agents.scatter(100, pxm.Mix(moving=1), seed=1)
>>> automaton = pxm.Automaton(agents, seed=1)
>>> automaton.step(50)
>>> automaton.totals.decisions
5000
"""

import dataclasses
import math
from typing import TYPE_CHECKING, Literal, Unpack

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Codes, Floats, dataframe
from ._core.handle import WATCHER, call, expect, holding, long_call
from ._core.library import from_record, host, record, whole
from ._core.progress import Progress
from .agents import Agents, LatticeModel
from .enums import Drawing, Environment, Outcome, Rule
from .hall import Hall
from .people import Mix, Traits, _mix_record, _tuples

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclasses.dataclass(frozen=True)
class AutomatonTotals:
    """What an automaton has done since its first step.

    Attributes:
        steps: The number of steps taken.
        decisions: The number of movers, summed over all steps.
        moves: How many decisions ended in a move.
        stuck: How many found no direction that could be taken.
        conflicts: How many chose the same cell as another mover, and had to stay.
        moving: The number of movers now.
        still: The number of people now who are not movers.
    """

    steps: int
    decisions: int
    moves: int
    stuck: int
    conflicts: int
    moving: int
    still: int

    @property
    def stuck_percent(self) -> float:
        """`stuck` as a percentage of `decisions`, or NaN while there are none."""
        return 100 * self.stuck / self.decisions if self.decisions else math.nan


def _options(environment: Environment | str, **others: object) -> native.pxm_automaton_options:
    return record(native.pxm_automaton_options, environment=Environment._of(environment), **others)


class Automaton(LatticeModel):
    """Moves agents so that they keep the distances that they want. Advance it with step().

    Its arrays are in the order of `agents.ids`.

    Args:
        agents: The population to move, kept as the attribute `agents`. It is shared, not copied,
            and may be changed between steps. Its lattice must be a grid.
        hall: The table from which wanted distances are drawn. Default: Hall().
        rule: "plane" (the default) for the 2D automaton, or "line" for the 1D one on a single row.
        environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
        drawing: When distances are drawn; see Drawing. Default: each step in 2D, and once in 1D.
        radius_cells: How far a mover in 2D perceives others, at most 127 cells. The paper's tables
            are reproduced with 6. Default: far enough for every distance that can be drawn.
        friction: The probability, from 0 (the default) to 1, that nobody moves when several movers
            choose one cell. Otherwise one of them gets it.
        distance_cells: A fixed distance that everybody keeps, in cells. Default: distances are
            drawn.
        seed: Decides every random draw. A whole number from 0, which is the default.
        threads: How many threads share a step, from 1 (the default) to 256. The result is the same
            on any number.
    """

    _KIND = "automaton"

    def __init__(
        self,
        agents: Agents,
        hall: Hall | None = None,
        *,
        rule: Rule | str = "plane",
        environment: Environment | str = "outdoor",
        drawing: Drawing | str = "by_rule",
        radius_cells: int | None = None,
        friction: float = 0,
        distance_cells: float | None = None,
        seed: int = 0,
        threads: int = 1,
    ) -> None:
        expect("agents", agents, Agents)
        expect("hall", hall, Hall, optional=True)
        options = _options(
            environment,
            rule=Rule._of(rule),
            drawing=Drawing._of(drawing),
            radius_cells=radius_cells,
            friction=friction,
            distance_cells=distance_cells,
            seed=seed,
        )
        self.agents, self._threads = agents, threads
        self._open(
            "pxm_automaton_create", host(threads), agents, hall, options, guard=agents._guard
        )

    def set_hall(self, hall: Hall | None) -> None:
        """Uses a copy of the table `hall` from the next step on. None stands for the default."""
        expect("hall", hall, Hall, optional=True)
        self._call("set_hall", hall)

    @property
    def totals(self) -> AutomatonTotals:
        """The counts over all steps so far."""
        return from_record(AutomatonTotals, self._get("get_info", native.pxm_automaton_info))

    @property
    def radius_cells(self) -> int:
        """How far movers perceive others, in cells; 0 in 1D."""
        return int(self._get("get_info", native.pxm_automaton_info).radius_cells)

    @property
    def directions(self) -> Codes:
        """Each agent's last move: 0 for none, 1 for east, and counter-clockwise on to 8."""
        return self.agents._column("get_directions", np.uint8, of=self)

    @property
    def outcomes(self) -> Codes:
        """What each agent did in the last step, as values of Outcome."""
        return self.agents._column("get_outcomes", np.uint8, of=self)

    @property
    def counts(self) -> dict[str, NDArray[np.uint64]]:
        """A table of how often each agent has moved, been stuck and lost a conflict.

        Its columns are "moves", "stuck" and "conflicts".
        """
        with holding([self._guard]):
            counts = np.empty((3, len(self.agents)), np.uint64)
            self._call("get_counts", *counts, counts.shape[1])
        return dict(zip(("moves", "stuck", "conflicts"), counts, strict=True))

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns Agents.to_dataframe() with each agent's last direction, outcome and counts."""
        last = {"direction": self.directions, "outcome": Outcome.names(self.outcomes)}
        return dataframe({**self.agents._columns(), **last, **self.counts})

    def plot(self, ax: "Axes | None" = None, *, color: Literal["mask", "mood"] = "mask") -> "Axes":
        """Draws the agents as Agents.plot() does with `ax` and `color`, and titles the step."""
        ax = self.agents.plot(ax, color=color)
        ax.set_title(f"Step {self.totals.steps}")
        return ax

    def _describe(self) -> str:
        totals = self.totals
        stuck = f", {totals.stuck_percent:.1f}% stuck" if totals.decisions else ""
        return f"step {totals.steps}, {totals.moving} moving, {totals.still} still{stuck}"


@dataclasses.dataclass(frozen=True)
class Stop:
    """The result of figure_stop().

    Attributes:
        drawn_distance: The distance that the mover wanted, in metres.
        stop_distance: The distance at which it stopped, in metres: the wanted one, rounded up to
            whole cells.
        steps: The number of steps until it first stood there.
        oscillates: Whether it then steps to and fro, because what it wants is not whole cells.
    """

    drawn_distance: float
    stop_distance: float
    steps: int
    oscillates: bool


def figure_stop(
    hall: Hall | None = None,
    *,
    other_masked: bool = False,
    start_distance: float = 10,
    cell_size: float = 0.4,
    environment: Environment | str = "outdoor",
    seed: int = 0,
    **traits: Unpack[Traits],
) -> Stop:
    """Runs the survey's task in the 1D automaton: one person walks up to another, and stops.

    Args:
        hall: The table from which wanted distances are drawn. Default: Hall().
        other_masked: Whether the person who stands still wears a mask. Default: False.
        start_distance: How far apart they start, in metres: from 1 to 10000 cells. Default: 10.
        cell_size: The side of a cell, from 0.001 to 1000 m. Default: 0.4, as in the paper.
        environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
        seed: Decides every random draw. A whole number from 0, which is the default.
        **traits: The person who walks; see Traits.
    """
    expect("hall", hall, Hall, optional=True)
    stop, options = record(native.pxm_stop), _options(environment, seed=seed)
    people = _tuples(1, traits), other_masked
    call("pxm_figure_stop", None, hall, options, *people, start_distance, cell_size, stop)
    return from_record(Stop, stop)


def queue_lengths(
    people: int,
    mix: Mix | None = None,
    hall: Hall | None = None,
    *,
    queues: int = 1000,
    cell_size: float = 0.4,
    environment: Environment | str = "outdoor",
    seed: int = 0,
    progress: Progress = False,
) -> Floats:
    """Draws queues in which everybody keeps their distance, and returns their lengths in metres.

    A length runs from the first person's cell to the last one's, both included.

    Args:
        people: The number of people in each queue, from 1.
        mix: The shares from which their traits are drawn. Default: Mix().
        hall: The table from which wanted distances are drawn. Default: Hall().
        queues: How many queues to draw. Default: 1000.
        cell_size: The side of a cell, from 0.001 to 1000 m. Default: 0.4, as in the paper.
        environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
        seed: Decides every random draw. A whole number from 0, which is the default.
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.
    """
    expect("hall", hall, Hall, optional=True)
    lengths = np.empty(whole("queues", queues, 0, native.PXM_MAX_SITES))
    who = hall, _options(environment, seed=seed), _mix_record(mix), people
    long_call("pxm_queue_lengths", *who, cell_size, lengths, queues, WATCHER, progress=progress)
    return lengths
