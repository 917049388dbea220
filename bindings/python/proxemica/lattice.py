"""Lattices: the *sites* on which agents stand, as the cells of a grid or the nodes of a graph.

>>> import proxemica as pxm
>>> lattice = pxm.Lattice(10, 5, cell_size=0.5)
>>> site = lattice.site(column=3, row=1)
>>> lattice.set_walls(site)
>>> int(site), lattice.positions(site).tolist()
(13, [[1.75, 0.75]])
"""

import ctypes
import weakref
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Flags, Floats, Sites, floats, integers, points, spread, vector
from ._core.checkpoint import Stored
from ._core.handle import Guard, holding
from ._core.library import FilePath, record
from .errors import ArgumentError
from .plan import PlanLike, _as_plan

Wrap = bool | tuple[bool, bool]


def _options(cell_size: float, wrap: Wrap, origin: ArrayLike | None) -> native.pxm_lattice_options:
    wrap_x, wrap_y = wrap if isinstance(wrap, tuple | list) else (wrap, wrap)
    return record(
        native.pxm_lattice_options, cell_size=cell_size, wrap_x=wrap_x, wrap_y=wrap_y, origin=origin
    )


class Lattice(Stored):
    """A grid of square cells, or a graph. Each site is floor or wall; at first all are floor.

    The site of a cell is `row * columns + column`, with column 0 on the left and row 0 at the
    bottom.

    Args:
        columns: The number of cells along x, from 1.
        rows: The number of cells along y. Default: 1.
        cell_size: The side of a cell, from 0.001 to 1000 m. Default: 0.4.
        wrap: True joins opposite edges, which makes a torus. A pair says so for x and for y
            separately. Default: False.
        origin: The lower left corner of the grid, in metres. Default: (0, 0).
    """

    _KIND = "lattice"

    def __init__(
        self,
        columns: int,
        rows: int = 1,
        *,
        cell_size: float = 0.4,
        wrap: Wrap = False,
        origin: ArrayLike = (0, 0),
    ) -> None:
        self._open("pxm_lattice_create", None, columns, rows, _options(cell_size, wrap, origin))

    def _adopt(self, pointer: ctypes.c_void_p, guard: Guard | None = None) -> Self:
        super()._adopt(pointer, guard)
        self._tenants: weakref.WeakSet[Guard] = weakref.WeakSet()
        self._info = self._get("get_info", native.pxm_lattice_info)
        return self

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Makes a lattice from the `data` that to_bytes() returned.

        Raises:
            FormatError: The data is cut off or altered, or does not hold a lattice.
        """
        return cls._from_bytes(data, 1)

    @classmethod
    def from_map(
        cls, text: str, *, cell_size: float = 0.4, wrap: Wrap = False, origin: ArrayLike = (0, 0)
    ) -> Self:
        """Makes a grid from a text map, with one character for each cell.

        Args:
            text: Lines of equal length, top row first, with `#` for a wall and `.` for floor.
            cell_size, wrap, origin: As for Lattice().

        Raises:
            FormatError: The map is empty, has another character, or has lines of different lengths.
        """
        return cls._made_by("pxm_lattice_from_map", None, text, _options(cell_size, wrap, origin))

    @classmethod
    def load_map(
        cls,
        path: FilePath,
        *,
        cell_size: float = 0.4,
        wrap: Wrap = False,
        origin: ArrayLike = (0, 0),
    ) -> Self:
        """As from_map(), with the same `cell_size`, `wrap` and `origin`, from the file `path`."""
        return cls._made_by("pxm_lattice_load_map", None, path, _options(cell_size, wrap, origin))

    @classmethod
    def from_plan(cls, plan: PlanLike, *, cell_size: float = 0.4, wrap: Wrap = False) -> Self:
        """Makes a grid that covers a floor plan. A cell is a wall if its centre is not walkable.

        A wall thinner than a cell turns the nearest cells into walls, so nobody steps through it.

        Args:
            plan: A Plan, WKT, the path of a WKT file, or a shapely geometry.
            cell_size, wrap: As for Lattice().
        """
        return cls._made_by(
            "pxm_lattice_from_plan", None, _as_plan(plan), _options(cell_size, wrap, None)
        )

    @classmethod
    def from_graph(
        cls,
        site_count: int,
        edges: ArrayLike,
        *,
        lengths: ArrayLike = 1.0,
        positions: ArrayLike | None = None,
    ) -> Self:
        """Makes a lattice from an undirected graph. An Sca can run on it, but an Automaton cannot.

        Args:
            site_count: The number of sites, from 1. They are numbered from 0.
            edges: The pairs of sites that are neighbours, shape (n, 2). No pair may come twice.
            lengths: The length of all edges or of each, from 1e-6 to 1e9 m. Default: 1.
            positions: Each site's position, shape (site_count, 2). It is only reported and drawn;
                distances come from the edges. Default: all at (0, 0).
        """
        pairs = integers("edges", edges, np.int32)
        if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
            raise ArgumentError(f"edges has shape {pairs.shape}; it must have shape (n, 2)")
        table = np.zeros(pairs.size // 2, np.dtype(native.pxm_edge))
        table["from"], table["to"] = pairs.reshape(-1, 2).T
        table["length"] = spread("lengths", floats("lengths", lengths), len(table))
        where = None if positions is None else floats("positions", positions, site_count, 2)
        return cls._made_by("pxm_lattice_from_graph", None, where, site_count, table, len(table))

    @property
    def columns(self) -> int:
        """The number of cells along x, or of a graph's sites."""
        return int(self._info.columns)

    @property
    def rows(self) -> int:
        """The number of cells along y; 1 for a graph."""
        return int(self._info.rows)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of an array with a value for each site: (rows, columns), or (sites,)."""
        return (self.columns,) if self.is_graph else (self.rows, self.columns)

    @property
    def cell_size(self) -> float:
        """The side of a cell in metres; 0 for a graph."""
        return float(self._info.cell_size)

    @property
    def origin(self) -> tuple[float, float]:
        """The lower left corner of the grid, in metres."""
        return self._info.origin.x, self._info.origin.y

    @property
    def wrap(self) -> tuple[bool, bool]:
        """Whether the left and right edges are joined, and whether the top and bottom ones are."""
        return bool(self._info.wrap_x), bool(self._info.wrap_y)

    @property
    def is_graph(self) -> bool:
        """True for a graph, and False for a grid."""
        return bool(self._info.is_graph)

    @property
    def walls(self) -> Flags:
        """Whether each site is a wall, in the lattice's shape. To change them, use set_walls()."""
        walls = np.empty(self.shape, np.bool_)
        self._call("get_walls", walls, walls.size)
        walls.flags.writeable = False
        return walls

    def site(self, column: ArrayLike, row: ArrayLike = 0) -> Any:
        """Returns the site of a cell, or an array of sites for arrays of cells.

        Args:
            column: From 0 on the left. On an axis that wraps, any whole number will do.
            row: From 0 at the bottom, which is the default.

        Raises:
            ArgumentError: A cell is outside the grid.
        """
        axes = integers("row", row, np.int64), integers("column", column, np.int64)
        modes: Any = tuple("wrap" if wraps else "raise" for wraps in self.wrap[::-1])
        try:
            return np.ravel_multi_index(axes, (self.rows, self.columns), modes)
        except ValueError:
            size = f"{self.columns} columns and {self.rows} rows"
            raise ArgumentError(f"column {axes[1]}, row {axes[0]} is not within {size}") from None

    def locate(self, positions: ArrayLike) -> Sites:
        """Returns the site of the cell that holds each of `positions`, or -1 outside the grid."""
        given = points("positions", positions)
        sites = np.empty(len(given), np.int32)
        self._call("locate", given, len(given), sites)
        return sites

    def positions(self, sites: ArrayLike) -> Floats:
        """Returns the centres of `sites` in metres, shape (n, 2)."""
        given = vector("sites", sites, np.int32)
        centres = np.empty((len(given), 2))
        self._call("get_positions", given, len(given), centres)
        return centres

    def set_walls(self, sites: ArrayLike, is_wall: bool = True) -> None:
        """Turns sites into walls or into floor. Models see the change at their next step.

        Args:
            sites: Their numbers, or a boolean array of the lattice's shape that is True for them.
            is_wall: True (the default) makes them walls, and False makes them floor.

        Raises:
            BlockedError: Somebody stands on a site that is to become a wall.
        """
        given = np.asarray(sites)
        if given.dtype == np.bool_:
            if given.shape != self.shape:
                raise ArgumentError(f"sites has shape {given.shape}; a mask must be {self.shape}")
            given = np.flatnonzero(given)
        listed = vector("sites", given, np.int32)
        with holding([self._guard, *self._tenants]):
            self._call("set_walls", listed, len(listed), is_wall)

    def _describe(self) -> str:
        if self.is_graph:
            return f"graph of {self.columns} sites"
        wraps = "".join(
            f", wraps in {axis}" for axis, on in zip("xy", self.wrap, strict=True) if on
        )
        return f"{self.columns} x {self.rows} cells of {self.cell_size:g} m{wraps}"
