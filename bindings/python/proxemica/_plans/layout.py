"""What a reader has understood of a file, in metres."""

import dataclasses
import fnmatch
import functools
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from typing import Any

from .._core.arrays import Floats
from ..errors import ArgumentError
from .request import Backdrop, Options
from .shapes import NOTHING, Shape

ONLY_FLOOR = "ground"
_MOST_LISTED = 60


@dataclasses.dataclass
class Storey:
    ground: Shape
    elevation: float = 0
    backdrop: Backdrop = dataclasses.field(default_factory=Backdrop)
    is_landing: bool = False
    room_area: float | None = None
    rim: Shape = NOTHING  # outdoors: the line at which the file ends
    exact_wkt: str | None = None  # if given, it is used as it is, and `ground` only measured


@dataclasses.dataclass
class Mark:
    """A door, a zone or a place."""

    floor: str
    shape: Shape
    cost: float = 1


@dataclasses.dataclass
class Flight:
    table: str  # "stairs" or "ramps"
    start: Mark
    end: Mark


@dataclasses.dataclass
class Layout:
    options: Options
    report: Callable[[float], object]  # hears the fraction that is read
    unit: str = "m"  # and how it is known
    storeys: dict[str, Storey] = dataclasses.field(default_factory=dict)
    flights: dict[str, Flight] = dataclasses.field(default_factory=dict)
    doors: dict[str, Mark] = dataclasses.field(default_factory=dict)
    zones: dict[str, Mark] = dataclasses.field(default_factory=dict)
    places: dict[str, Mark] = dataclasses.field(default_factory=dict)
    exits: list[str] = dataclasses.field(default_factory=list)  # names of places
    # With the keys of a scene. One without a route makes for the exits.
    sources: list[dict[str, Any]] = dataclasses.field(default_factory=list)
    model: dict[str, Floats] = dataclasses.field(default_factory=dict)  # triangles by colour
    precision: float = 0.005  # by how much outlines may be simplified
    notes: list[str] = dataclasses.field(default_factory=list)
    warnings: list[str] = dataclasses.field(default_factory=list)

    def add_place(self, name: str, shape: Shape, floor: str = ONLY_FLOOR) -> str:
        self.places[name := fresh(name, self.places)] = Mark(floor, shape)
        return name

    def add_exit(self, shape: Shape, floor: str = ONLY_FLOOR) -> None:
        self.exits.append(self.add_place(f"exit {len(self.exits) + 1}", shape, floor))

    def add_zone(self, name: str, shape: Shape, cost: float) -> None:
        self.zones[fresh(name, self.zones)] = Mark(ONLY_FLOOR, shape, cost)

    def leave_out(self, kinds: Iterable[str], why: str = "Left out") -> None:
        if counts := Counter(kinds):
            listed = ", ".join(f"{kind} ({count})" for kind, count in counts.most_common(12))
            self.notes.append(f"{why}: {listed}{' and more' * (len(counts) > 12)}.")


def fresh(name: str, taken: Collection[str]) -> str:
    """A name that a scene can hold, and that is not taken. Dots would break a study's keys."""
    name = " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff.]", " ", name).split())[:50]
    made, number = name or "unnamed", 1
    while made in taken:
        made = f"{name} {(number := number + 1)}".strip()
    return made


def short_name(layer: str) -> str:
    """Without the name of the drawing that a layer was bound from."""
    return re.split(r"\$\d+\$|\|", layer)[-1]


@functools.cache
def fits(name: str, pattern: str) -> bool:
    """In any letter case. `*` stands for any text."""
    return any(
        own == pattern.casefold() or fnmatch.fnmatchcase(own, pattern.casefold())
        for own in (name.casefold(), short_name(name).casefold())
    )


def listing(names: Iterable[str]) -> str:
    counts = Counter(map(short_name, names))
    commonest = sorted(name for name, _ in counts.most_common(_MOST_LISTED))
    return (", ".join(commonest) or "none") + " and more" * (len(counts) > _MOST_LISTED)


def check_patterns(options: Options, names: Collection[str], what: str) -> None:
    for option in ("walkable", "obstacles", "exits", "zones"):
        for pattern in getattr(options, option):
            if not any(fits(name, pattern) for name in set(names)):
                raise ArgumentError(
                    f"`{option}`: no {what} is called {pattern!r}; there are: {listing(names)}"
                )
