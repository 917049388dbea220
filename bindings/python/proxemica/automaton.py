"""The affective cellular automata of Bandini et al. (2023)."""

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
    """What an automaton has done. A decision is one mover in one step."""

    steps: int
    decisions: int
    moves: int
    stuck: int
    conflicts: int
    moving: int
    still: int

    @property
    def stuck_percent(self) -> float:
        """The share of decisions with no direction left; NaN before the first."""
        return 100 * self.stuck / self.decisions if self.decisions else math.nan


def _options(environment: Environment | str, **others: object) -> native.pxm_automaton_options:
    return record(native.pxm_automaton_options, environment=Environment._of(environment), **others)


class Automaton(LatticeModel):
    """Moves `agents` so that they keep the distances that they draw from `hall`.

    `rule` is "plane", or "line" on a lattice of one row. `radius_cells` bounds what movers see,
    and by default covers every distance. `friction` is the chance that all rivals for a cell stay.
    With `distance_cells`, everybody keeps that distance and nothing is drawn.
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
        """Goes on with a copy of another table."""
        expect("hall", hall, Hall, optional=True)
        self._call("set_hall", hall)

    @property
    def totals(self) -> AutomatonTotals:
        """Counts over all steps so far."""
        return from_record(AutomatonTotals, self._get("get_info", native.pxm_automaton_info))

    @property
    def radius_cells(self) -> int:
        """The radius of perception in use."""
        return int(self._get("get_info", native.pxm_automaton_info).radius_cells)

    @property
    def directions(self) -> Codes:
        """Where each agent last went: 0 nowhere, 1 east, and on counter-clockwise to 8."""
        return self.agents._column("get_directions", np.uint8, of=self)

    @property
    def outcomes(self) -> Codes:
        """Each agent's last Outcome."""
        return self.agents._column("get_outcomes", np.uint8, of=self)

    @property
    def counts(self) -> dict[str, NDArray[np.uint64]]:
        """For each agent, its number of "moves", "stuck" steps and lost "conflicts"."""
        with holding([self._guard]):
            counts = np.empty((3, len(self.agents)), np.uint64)
            self._call("get_counts", *counts, counts.shape[1])
        return dict(zip(("moves", "stuck", "conflicts"), counts, strict=True))

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a person, with its last step and its counts."""
        last = {"direction": self.directions, "outcome": Outcome.names(self.outcomes)}
        return dataframe({**self.agents._columns(), **last, **self.counts})

    def plot(self, ax: "Axes | None" = None, *, color: Literal["mask", "mood"] = "mask") -> "Axes":
        """Draws movers as circles and still people as squares, with matplotlib."""
        ax = self.agents.plot(ax, color=color)
        ax.set_title(f"Step {self.totals.steps}")
        return ax

    def _describe(self) -> str:
        totals = self.totals
        stuck = f", {totals.stuck_percent:.1f}% stuck" if totals.decisions else ""
        return f"step {totals.steps}, {totals.moving} moving, {totals.still} still{stuck}"


@dataclasses.dataclass(frozen=True)
class Stop:
    """The end of a figure-stop run, in metres. The stop distance is whole cells."""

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
    """The survey's task in the 1D automaton: one person walks up to another, who stands still."""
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
    """The lengths in metres of `queues` random queues in which all keep their 1D distance."""
    expect("hall", hall, Hall, optional=True)
    lengths = np.empty(whole("queues", queues, 0, native.PXM_MAX_SITES))
    who = hall, _options(environment, seed=seed), _mix_record(mix), people
    long_call("pxm_queue_lengths", *who, cell_size, lengths, queues, WATCHER, progress=progress)
    return lengths
