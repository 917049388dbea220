"""People on a lattice, and what the models that move them have in common."""

from typing import TYPE_CHECKING, Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._core import native
from ._core.arrays import Floats, Ids, Sites, dataframe, spread, vector
from ._core.checkpoint import Stored
from ._core.handle import Handle, ask, expect, holding
from ._core.library import FilePath
from ._core.stepping import Simulation
from ._plot.lattice import draw_agents
from .lattice import Lattice
from .people import TUPLE, Mix, MoodModel, Traits, Tuples, _mix_record, _trait_columns, _tuples

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Agents(Stored):
    """A population on a lattice, at most one to a site.

    The array properties are copies, all in the order of `ids`.
    """

    _KIND = "agents"

    def __init__(self, lattice: Lattice) -> None:
        expect("lattice", lattice, Lattice)
        with holding([lattice._guard]):
            self._open("pxm_agents_create", None, lattice)._settle(lattice)

    def _settle(self, lattice: Lattice | None) -> Self:
        self.lattice: Lattice = lattice or Lattice._made_by("pxm_agents_get_lattice", self)
        self.lattice._tenants.add(self._guard)
        return self

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """From what to_bytes() gave, on a new lattice."""
        return cls._from_bytes(data, 1, None)

    def _parents(self) -> tuple[Any, ...]:
        return (self.lattice,)

    @classmethod
    def _restored(cls, verb: str, source: tuple[Any, ...], threads: int, *parents: Any) -> Self:
        return super()._restored(verb, source, threads, *parents)._settle(*parents)

    def __len__(self) -> int:
        return int(ask("pxm_agents_count", self))

    def _column(
        self, verb: str, dtype: DTypeLike, *shape: int, of: Handle | None = None
    ) -> NDArray[Any]:
        with holding([self._guard]):
            values = np.empty((len(self), *shape), dtype)
            (self if of is None else of)._call(verb, values, len(values))
        return values

    def populate(self, density: float, mix: Mix | None = None, *, seed: int = 0) -> None:
        """Adds people as the paper does: each free site gets one with a chance near `density`."""
        self._call("populate", _mix_record(mix), density, seed)

    def scatter(self, count: int, mix: Mix | None = None, *, seed: int = 0) -> None:
        """Adds exactly `count` people, on free sites chosen evenly."""
        self._call("scatter", _mix_record(mix), count, seed)

    def add(self, sites: ArrayLike, **traits: Unpack[Traits]) -> Ids:
        """Adds people at `sites`, all or none, and returns their ids. By default they move."""
        where = vector("sites", sites, np.int32)
        ids = np.empty(len(where), np.uint64)
        self._call("add", _tuples(len(where), traits), where, len(where), ids)
        return ids

    def remove(self, ids: ArrayLike) -> None:
        """Removes people, all or none."""
        who = vector("ids", ids, np.uint64)
        self._call("remove", who, len(who))

    def place(self, ids: ArrayLike, sites: ArrayLike) -> None:
        """Moves people to `sites`, all at once, so they may swap places."""
        who = vector("ids", ids, np.uint64)
        self._call(
            "place", who, spread("sites", vector("sites", sites, np.int32), len(who)), len(who)
        )

    def change(self, ids: ArrayLike, **traits: Unpack[Traits]) -> None:
        """Changes the traits that are given, and keeps the rest."""
        who = vector("ids", ids, np.uint64)
        with holding([self._guard]):
            self._call("change", who, _tuples(len(who), traits, self.find(who)[0]), len(who))

    def find(self, ids: ArrayLike) -> tuple[Tuples, Sites]:
        """The tuples and the sites of these people."""
        who = vector("ids", ids, np.uint64)
        tuples, sites = np.empty(len(who), TUPLE), np.empty(len(who), np.int32)
        self._call("find", who, len(who), tuples, sites)
        return tuples, sites

    @property
    def ids(self) -> Ids:
        """Everybody's id. An id is never used again."""
        return self._column("get_ids", np.uint64)

    @property
    def tuples(self) -> Tuples:
        """Everybody's traits, as a structured array: `agents.tuples["masked"]`."""
        return self._column("get_tuples", TUPLE)

    @property
    def sites(self) -> Sites:
        """Everybody's site."""
        return self._column("get_sites", np.int32)

    @property
    def positions(self) -> Floats:
        """Everybody's position in metres, shape (n, 2)."""
        return self._column("get_positions", np.float64, 2)

    @property
    def grid(self) -> Ids:
        """The id on each site, or 0, in the lattice's shape."""
        grid = np.empty(self.lattice.shape, np.uint64)
        self._call("get_grid", grid, grid.size)
        return grid

    @property
    def mood_model(self) -> MoodModel:
        """How levels become moods. Setting it changes those moods at once."""
        return MoodModel._from_c(self._get("get_mood_model", native.pxm_mood_model))

    @mood_model.setter
    def mood_model(self, model: MoodModel) -> None:
        self._call("set_mood_model", model._to_c())

    def _columns(self) -> dict[str, NDArray[Any]]:
        tuples, (x, y) = self.tuples, self.positions.T
        where = {"id": self.ids, "site": self.sites, "x": x, "y": y}
        return {**where, **_trait_columns(tuples), "moving": tuples["moving"].astype(bool)}

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a person."""
        return dataframe(self._columns())

    def plot(self, ax: "Axes | None" = None, *, color: Literal["mask", "mood"] = "mask") -> "Axes":
        """Draws movers as circles and still people as squares, with matplotlib."""
        return draw_agents(ax, self.lattice, self.positions, self.tuples, color)

    def _describe(self) -> str:
        return f"{len(self)} people, {self.tuples['moving'].sum()} moving"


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
