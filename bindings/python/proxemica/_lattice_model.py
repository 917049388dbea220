"""What the automaton and the field engine share: they run on agents."""

from typing import Any, Self

from ._handle import expect
from ._library import FilePath
from ._stepping import Simulation
from .agents import Agents


class LatticeModel(Simulation):
    """A simulation of `agents`."""

    agents: Agents

    @classmethod
    def load(cls, path: FilePath, *, agents: Agents | None = None, threads: int = 1) -> Self:
        """Goes on from a checkpoint, exactly. For two models that were saved on the same agents,
        give the second the `agents` of the first. Callbacks must be attached again."""
        return cls._restored("load", (path,), threads, agents)

    @classmethod
    def from_bytes(cls, data: bytes, *, agents: Agents | None = None, threads: int = 1) -> Self:
        """As load(), from what to_bytes() gave."""
        return cls._from_bytes(data, threads, agents)

    def _parents(self) -> tuple[Any, ...]:
        return (self.agents,)

    @classmethod
    def _restored(cls, verb: str, source: tuple[Any, ...], threads: int, *parents: Any) -> Self:
        (agents,) = parents
        expect("agents", agents, Agents, optional=True)
        made = super()._restored(verb, source, threads, agents)
        if agents is None:
            agents = Agents._made_by(f"pxm_{cls._KIND}_get_agents", made)._settle(None)
        made.agents, made._guard = agents, agents._guard
        return made
