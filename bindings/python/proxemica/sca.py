"""The field engine: Situated Cellular Agents (SCA), for building models of your own.

Agents and fixed sources emit *fields*, which spread over the lattice and weaken with distance. Each
agent has a *type*, whose rules say how it acts on what it perceives. Here an agent walks up a field
to its source:

>>> import proxemica as pxm
>>> agents = pxm.Agents(pxm.Lattice(10))
>>> ids = agents.add(0)
>>> sca = pxm.Sca(agents)
>>> smell = sca.add_field()
>>> source = smell.add_source(site=9, intensity=10)
>>> sca.add_type().transport(smell, "up")
>>> sca.step(20)
>>> agents.sites.tolist()
[9]
"""

import copy
from typing import TYPE_CHECKING, Any, Self

from ._core import native
from ._core.arrays import dataframe
from ._core.handle import expect
from ._core.library import host, record
from .agents import Agents, LatticeModel
from .sca_engine import Model
from .sca_model import Field

if TYPE_CHECKING:
    import pandas as pd


class Sca(Model[Field], LatticeModel):
    """An engine in which agents emit fields, perceive them, change state, move and react.

    Build a model with add_type() and add_field(), then advance it with step(). In a step each agent
    does at most one thing: a trigger, else a reaction, else a transport. All changes happen
    together, and nobody perceives what they emit themselves. Arrays are in the order of
    `agents.ids`.

    Callbacks run on a helper thread while the caller waits, and must not use the engine or its
    agents. An exception in one cancels the step, and is raised to the caller.

    Args:
        agents: The population to run on, kept as the attribute `agents`. It is shared, not copied.
        neighbours: The neighbours of a cell in a grid: 4 (von Neumann) or 8 (Moore, the default).
        seed: Decides every random draw. A whole number from 0, which is the default.
        threads: How many threads share a step, from 1 (the default) to 256. The result is the same
            on any number.
        memory_limit_bytes: The most memory for all fields together, above 0. Default: 1 GiB.
    """

    def __init__(
        self,
        agents: Agents,
        *,
        neighbours: int = 8,
        seed: int = 0,
        threads: int = 1,
        memory_limit_bytes: int = 2**30,
    ) -> None:
        expect("agents", agents, Agents)
        options = record(
            native.pxm_sca_options,
            neighbours=neighbours,
            seed=seed,
            memory_limit_bytes=memory_limit_bytes,
        )
        self.agents, self._threads = agents, threads
        self._open("pxm_sca_create", host(threads), agents, options, guard=agents._guard)

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        """Unlike a pickle, a copy keeps the callbacks."""
        made = self._from_bytes(self.to_bytes(), self._threads, copy.deepcopy(self.agents, memo))
        for number, (function, _) in self._callbacks.items():
            made.set_callback(number, function)
        return made

    def _field(self, number: int) -> Field:
        return Field(self, number)

    def _count(self) -> int:
        return len(self.agents)

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns Agents.to_dataframe() with each agent's `type` number and `state` name."""
        return dataframe(
            {**self.agents._columns(), "type": self.type_numbers, "state": self.state_names}
        )

    def _describe(self) -> str:
        return f"step {self.totals['steps']}, {len(self.types)} types, {len(self.fields)} fields"
