"""What a page draws besides people: the floors, and everything on them that has a name."""

import dataclasses
from typing import Any

from .._core.arrays import Floats
from .._plot.plan import Bounds
from ..plan import Plan


@dataclasses.dataclass(frozen=True)
class Ground:
    """A level floor, a flight or a lift."""

    name: str | None  # None if it is the only one
    plan: Plan | None
    bounds: Bounds
    elevation: float = 0
    is_level: bool = True
    joins: tuple[int, ...] = ()  # the flights and lifts that are shown with it
    outline: Plan | None = None  # before the flights were cut out of it


@dataclasses.dataclass(frozen=True)
class Mark:
    """A place, a door, a desk or the like. docs/formats.md has the tables that they come from."""

    kind: str
    name: str
    path: tuple[str | int, ...]  # of its geometry within the scene; for a flight, of its table
    floors: tuple[int, ...]
    shape: str  # "point", "line" or "polygon"
    parts: list[list[Any]]  # polygons, each a list of rings; a point or a line is one ring
    size: float = 0  # the radius of a place, or the thickness of a wall

    @property
    def corners(self) -> Any:
        return self.parts[0][0]


@dataclasses.dataclass(frozen=True)
class Solid:
    """Triangles of one colour, of shape (n, 3, 3)."""

    role: str  # "ground", "wall", "fitting" or "model"
    floor: int
    colour: str
    triangles: Floats
    mark: int | None = None  # if given, it is there only while that door is shut or that train in


@dataclasses.dataclass(frozen=True)
class Scenery:
    floors: list[Ground]
    marks: list[Mark] = dataclasses.field(default_factory=list)
    model: list[Solid] = dataclasses.field(default_factory=list)  # that the plan was made from

    def floor_number(self, name: str | None) -> int:
        return next((i for i, floor in enumerate(self.floors) if floor.name == name), 0)
