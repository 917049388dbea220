"""Grids and graphs of sites."""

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
    """A grid of square cells, or a graph. A cell's site is `row * columns + column`, and row 0 is
    at the bottom. `wrap` joins opposite edges: both axes, or (x, y)."""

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
        """From what to_bytes() gave."""
        return cls._from_bytes(data, 1)

    @classmethod
    def from_map(
        cls, text: str, *, cell_size: float = 0.4, wrap: Wrap = False, origin: ArrayLike = (0, 0)
    ) -> Self:
        """From lines of `#` for walls and `.` for floor, top row first."""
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
        """As from_map(), from a file."""
        return cls._made_by("pxm_lattice_load_map", None, path, _options(cell_size, wrap, origin))

    @classmethod
    def from_plan(cls, plan: PlanLike, *, cell_size: float = 0.4, wrap: Wrap = False) -> Self:
        """From a Plan, WKT, a WKT file or a shapely geometry. Thin walls are kept."""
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
        """From undirected `edges`, shape (n, 2), with `lengths` in metres."""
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
        """Cells along x."""
        return int(self._info.columns)

    @property
    def rows(self) -> int:
        """Cells along y."""
        return int(self._info.rows)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of an array with a value for each site: (rows, columns), or (sites,)."""
        return (self.columns,) if self.is_graph else (self.rows, self.columns)

    @property
    def cell_size(self) -> float:
        """Metres; 0 for a graph."""
        return float(self._info.cell_size)

    @property
    def origin(self) -> tuple[float, float]:
        """The lower left corner of cell (0, 0)."""
        return self._info.origin.x, self._info.origin.y

    @property
    def wrap(self) -> tuple[bool, bool]:
        """Whether x, and whether y, wraps around."""
        return bool(self._info.wrap_x), bool(self._info.wrap_y)

    @property
    def is_graph(self) -> bool:
        """Whether it came from from_graph()."""
        return bool(self._info.is_graph)

    @property
    def walls(self) -> Flags:
        """A read-only copy of where the walls are. Change them with set_walls()."""
        walls = np.empty(self.shape, np.bool_)
        self._call("get_walls", walls, walls.size)
        walls.flags.writeable = False
        return walls

    def site(self, column: ArrayLike, row: ArrayLike = 0) -> Any:
        """The site of a cell, or the sites of arrays of cells."""
        axes = integers("row", row, np.int64), integers("column", column, np.int64)
        modes: Any = tuple("wrap" if wraps else "raise" for wraps in self.wrap[::-1])
        try:
            return np.ravel_multi_index(axes, (self.rows, self.columns), modes)
        except ValueError:
            size = f"{self.columns} columns and {self.rows} rows"
            raise ArgumentError(f"column {axes[1]}, row {axes[0]} is not within {size}") from None

    def locate(self, positions: ArrayLike) -> Sites:
        """The site that holds each position, or -1 outside."""
        given = points("positions", positions)
        sites = np.empty(len(given), np.int32)
        self._call("locate", given, len(given), sites)
        return sites

    def positions(self, sites: ArrayLike) -> Floats:
        """The centres of `sites`, in metres, shape (n, 2)."""
        given = vector("sites", sites, np.int32)
        centres = np.empty((len(given), 2))
        self._call("get_positions", given, len(given), centres)
        return centres

    def set_walls(self, sites: ArrayLike, is_wall: bool = True) -> None:
        """Closes or opens `sites`: their numbers, or a boolean array of the lattice's shape."""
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
