"""People on a lattice, and what the models that move them have in common.

Agents only holds people. An Automaton or an Sca moves them.

>>> import proxemica as pxm
>>> agents = pxm.Agents(pxm.Lattice(30, 30))
>>> agents.scatter(20, pxm.Mix(masked=0.9), seed=1)
>>> agents.change(agents.ids[:5], mood="scared")
>>> agents.positions.shape
(20, 2)
"""

from typing import TYPE_CHECKING, Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._core import native
from ._core.arrays import Floats, Ids, Sites, dataframe, spread, vector
from ._core.checkpoint import Stored
from ._core.handle import Handle, ask, expect, holding
from ._core.library import FilePath, from_record
from ._core.stepping import Simulation
from ._plot.lattice import draw_agents
from .lattice import Lattice
from .people import TUPLE, Mix, MoodModel, Traits, Tuples, _mix_record, _trait_columns, _tuples

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class Agents(Stored):
    """A population on a lattice, with at most one person on a site. It starts empty.

    The array properties are copies, all in the order of `ids`. `len(agents)` counts the people. A
    call on several people that fails changes none of them.

    Args:
        lattice: The lattice to stand on, kept as the attribute `lattice`. It is shared, not copied.
            Populations that share one do not see each other.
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
        """Makes a population, on a new lattice, from the `data` that to_bytes() returned.

        Raises:
            FormatError: The data is cut off or altered, or does not hold agents.
        """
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
            return (self if of is None else of)._filled(verb, (len(self), *shape), dtype)

    def populate(self, density: float, mix: Mix | None = None, *, seed: int = 0) -> None:
        """Fills the lattice at random to a density, as Bandini et al. (2023) do.

        Each free site gets a still person with probability `density * (1 - mix.moving)`, or failing
        that a mover with probability `density * mix.moving`. So the number of people varies with
        the seed; scatter() adds an exact number.

        Args:
            density: The nominal share of sites to fill, from 0 to 1.
            mix: The shares from which their traits are drawn. Default: Mix().
            seed: Decides every random draw. A whole number from 0, which is the default.
        """
        self._call("populate", _mix_record(mix), density, seed)

    def scatter(self, count: int, mix: Mix | None = None, *, seed: int = 0) -> None:
        """Adds an exact number of people, on free sites chosen uniformly at random.

        Args:
            count: How many to add.
            mix: The shares from which their traits are drawn. Default: Mix().
            seed: Decides every random draw. A whole number from 0, which is the default.

        Raises:
            BlockedError: Fewer than `count` sites are free.
        """
        self._call("scatter", _mix_record(mix), count, seed)

    def add(self, sites: ArrayLike, **traits: Unpack[Traits]) -> Ids:
        """Adds people on given sites, and returns their ids.

        Args:
            sites: One site, or several; see Lattice.site().
            **traits: Who they are; see Traits.

        Raises:
            BlockedError: A site is a wall, is occupied or is given twice.
        """
        where = vector("sites", sites, np.int32)
        ids = np.empty(len(where), np.uint64)
        self._call("add", _tuples(len(where), traits), where, len(where), ids)
        return ids

    def remove(self, ids: ArrayLike) -> None:
        """Removes the people with these ids.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        self._call("remove", who, len(who))

    def place(self, ids: ArrayLike, sites: ArrayLike) -> None:
        """Moves people to other sites, all at once, so they may swap.

        Args:
            ids: One person's id, or several.
            sites: The new site of each.

        Raises:
            StaleIdError: An id names nobody who is present.
            BlockedError: A site is a wall, is given twice or is occupied by somebody who stays.
        """
        who = vector("ids", ids, np.uint64)
        self._call(
            "place", who, spread("sites", vector("sites", sites, np.int32), len(who)), len(who)
        )

    def change(self, ids: ArrayLike, **traits: Unpack[Traits]) -> None:
        """Changes some traits of people, for example to put their masks on.

        Args:
            ids: One person's id, or several.
            **traits: The traits to change; see Traits. The others stay as they are.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        with holding([self._guard]):
            self._call("change", who, _tuples(len(who), traits, self.find(who)[0]), len(who))

    def find(self, ids: ArrayLike) -> tuple[Tuples, Sites]:
        """Looks people up by id, and returns two arrays: their traits and their sites.

        Raises:
            StaleIdError: An id names nobody who is present.
        """
        who = vector("ids", ids, np.uint64)
        tuples, sites = np.empty(len(who), TUPLE), np.empty(len(who), np.int32)
        self._call("find", who, len(who), tuples, sites)
        return tuples, sites

    @property
    def ids(self) -> Ids:
        """Each person's id. None is used twice, and they can be huge, so do not index by them."""
        return self._column("get_ids", np.uint64)

    @property
    def tuples(self) -> Tuples:
        """Each person's traits, as a structured array: `agents.tuples["masked"]`."""
        return self._column("get_tuples", TUPLE)

    @property
    def sites(self) -> Sites:
        """The site on which each person stands."""
        return self._column("get_sites", np.int32)

    @property
    def positions(self) -> Floats:
        """The centre of each person's site in metres, shape (n, 2)."""
        return self._column("get_positions", np.float64, 2)

    @property
    def grid(self) -> Ids:
        """The id of the person on each site, or 0 for nobody, in the shape of the lattice."""
        grid = np.empty(self.lattice.shape, np.uint64)
        self._call("get_grid", grid, grid.size)
        return grid

    @property
    def mood_model(self) -> MoodModel:
        """How levels become moods. Setting it at once updates every mood that comes from levels."""
        return from_record(MoodModel, self._get("get_mood_model", native.pxm_mood_model))

    @mood_model.setter
    def mood_model(self, model: MoodModel) -> None:
        self._call("set_mood_model", model._to_c())

    def _columns(self) -> dict[str, NDArray[Any]]:
        tuples, (x, y) = self.tuples, self.positions.T
        where = {"id": self.ids, "site": self.sites, "x": x, "y": y}
        return {**where, **_trait_columns(tuples), "moving": tuples["moving"].astype(bool)}

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns a DataFrame with each person's `id`, `site`, `x`, `y` and traits."""
        return dataframe(self._columns())

    def plot(self, ax: "Axes | None" = None, *, color: Literal["mask", "mood"] = "mask") -> "Axes":
        """Draws the walls, movers as circles and still people as squares, and returns the axes.

        Args:
            ax: The matplotlib axes to draw on. Default: those of a new figure.
            color: The trait that the colours show: "mask" (the default) or "mood".
        """
        return draw_agents(ax, self.lattice, self.positions, self.tuples, color)

    def _describe(self) -> str:
        return f"{len(self)} people, {self.tuples['moving'].sum()} moving"


class LatticeModel(Simulation):
    """The base of Automaton and Sca: a simulation that moves the population in `agents`."""

    agents: Agents

    @classmethod
    def load(cls, path: FilePath, *, agents: Agents | None = None, threads: int = 1) -> Self:
        """Reads a checkpoint, and returns a model that continues exactly as the saved one would.

        Callbacks are not saved: attach an Sca's again with set_callback().

        Args:
            path: A file that save() wrote.
            agents: For two models that shared a population when they were saved, load the first and
                give its `agents` to the second. Default: a new population, from the file.
            threads: How many threads share a step, from 1 (the default) to 256. The result is the
                same on any number.

        Raises:
            FileError: The file cannot be read.
            FormatError: It is cut off or altered, or holds another kind of model.
            StaleIdError: `agents` differs from the population that was saved.
        """
        return cls._restored("load", (path,), threads, agents)

    @classmethod
    def from_bytes(cls, data: bytes, *, agents: Agents | None = None, threads: int = 1) -> Self:
        """As load(), but from the `data` that to_bytes() returned."""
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
