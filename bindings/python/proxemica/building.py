"""Buildings for a crowd: floors, the stairs, ramps, escalators and lifts that join them, and zones.

Here five people go from a street down to a platform that lies partly beneath it:

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", floor_name="street")
>>> platform = crowd.add_floor("platform", "POLYGON ((10 0, 60 0, 60 10, 10 10, 10 0))", -4)
>>> top, foot = [(20, 4), (20, 6)], [(27, 4), (27, 6)]
>>> stairs = crowd.add_stairs("stairs", ("street", top), ("platform", foot))
>>> far_end = crowd.add_place([(60, 0), (60, 10)], floor="platform")
>>> source = crowd.add_source(crowd.add_place((2, 5), 2), crowd.add_route(far_end), count=5)
>>> crowd.run().left
5

A *floor* is anything that a walker can be on: level ground, a *flight* (stairs, a ramp or an
escalator), or the car of a lift. Each has a name and a number, and either will do where a floor is
asked for. Floor 0 is the plan that the crowd was made with. All floors share one system of x and y.
"""

import ctypes
import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import floats, integers, spread
from ._core.handle import ask, holding
from ._core.library import record, whole
from ._core.stepping import Simulation
from ._io.shapes import Shape, corners_of
from .enums import FloorKind
from .errors import ArgumentError
from .plan import Plan, PlanLike, _as_plan


@dataclasses.dataclass(frozen=True)
class Floor:
    """One of Crowd.floors.

    Attributes:
        name: Its name, as in the column "floor" of tracks.
        kind: Whether it is level, a flight or a lift.
        elevations: Its least and greatest height in metres. They are equal for level ground.
        plan: Of a level floor what its flights leave of it, and otherwise its outline.
    """

    name: str
    kind: FloorKind
    elevations: tuple[float, float]
    plan: Plan


def _above_zero(name: str, value: ArrayLike | None, count: int = 1) -> NDArray[np.float64]:
    """To the C library 0 means "not given", which here is None."""
    values = spread(name, floats(name, 0 if value is None else value), count)
    if value is not None and not (values > 0).all():
        raise ArgumentError(f"{name} is {value}; it must be above 0")
    return values


class Building(Simulation):
    """The part of a Crowd that describes its building."""

    def _numbered(self, verb: str, *arguments: Any) -> int:
        number = ctypes.c_uint32()
        self._call(verb, *arguments, number)
        return number.value

    @property
    def _floor_names(self) -> list[str]:
        with holding([self._guard]):
            count = ask("pxm_crowd_floor_count", self)
            floor = native.PXM_NAMED_FLOOR
            return [ask("pxm_crowd_name", self, floor, number).decode() for number in range(count)]

    def _floor(self, floor: int | str) -> int:
        if not isinstance(floor, str):
            return whole("floor", floor)
        if floor not in (names := self._floor_names):
            raise ArgumentError(f"there is no floor {floor!r}; there are: {', '.join(names)}")
        return names.index(floor)

    def _floor_numbers(self, floors: ArrayLike, count: int) -> NDArray[np.uint32]:
        given = np.asarray(floors)
        if given.dtype.kind in "UOT":
            names, which = np.unique(given.astype(str), return_inverse=True)
            given = np.array([self._floor(name) for name in names.tolist()], int)[which]
        return np.ascontiguousarray(spread("floor", integers("floor", given, np.uint32), count))

    @property
    def floors(self) -> list[Floor]:
        """All floors by number, with the flights and lifts."""
        found = []
        for number, name in enumerate(self._floor_names):
            info = record(native.pxm_floor_info)
            plan = Plan._made_by("pxm_crowd_get_floor", self, number, info)
            found.append(Floor(name, FloorKind(info.kind), tuple(info.elevations), plan))
        return found

    def add_floor(self, name: str, plan: PlanLike, elevation: float) -> int:
        """Adds a level floor, and returns its number.

        Args:
            name: Up to 100 bytes, and that of no other floor, flight or lift.
            plan: Its walkable ground, in any form that Crowd takes.
            elevation: Its height in metres.
        """
        return self._numbered("add_floor", name, elevation, _as_plan(plan))

    def add_stairs(
        self,
        name: str,
        start: tuple[int | str, Shape],
        end: tuple[int | str, Shape],
        *,
        kind: FloorKind | str = "stairs",
        speed: ArrayLike | None = None,
        walking_share: float = 0,
        one_way: bool = False,
    ) -> int:
        """Adds a straight flight between two lines, and returns its number as a floor.

        It has a wall along each side, and is cut out of both floors. So it must come before the
        first place, walker and lift. A landing between two flights is a small floor of its own.

        Args:
            name: As in add_floor().
            start: A level floor, and the line at which the flight meets it: its two ends as
                coordinates, WKT or a shapely geometry. The line lies on the floor or its edge.
            end: The same for the other end.
            kind: "stairs" (the default), "ramp" or "escalator". An escalator runs from `start` to
                `end`, and is a moving walkway if it does not rise.
            speed: Along the slope, from 0.05 to 4 m/s, or an (up, down): of an escalator's steps,
                and otherwise of everybody's free walking. Default: 0.5 for an escalator, and
                otherwise what suits each walker's desired speed.
            walking_share: The share of people who walk on an escalator. Default: 0, so all stand.
            one_way: True allows only the way from `start` to `end`. Default: both ways.

        Raises:
            BlockedError: An end has no floor before it, or two flights would block each other.
        """
        (from_floor, from_line), (to_floor, to_line) = start, end
        stairs = record(
            native.pxm_stairs,
            kind=FloorKind._of(kind),
            from_floor=self._floor(from_floor),
            to_floor=self._floor(to_floor),
            from_line=floats("the line of its start", corners_of(from_line), 2, 2),
            to_line=floats("the line of its end", corners_of(to_line), 2, 2),
            speeds=_above_zero("speed", speed, 2),
            walking_share=walking_share,
            is_one_way=one_way,
        )
        return self._numbered("add_stairs", name, stairs)

    def add_lift(
        self,
        name: str,
        position: Shape,
        floors: Sequence[int | str],
        *,
        capacity: int = 8,
        travel_seconds: float = 5,
        door_seconds: float = 4,
    ) -> int:
        """Adds a lift with one car, which starts at its lowest floor, and returns its number.

        Args:
            name: As in add_floor().
            position: Where people get in and out on each floor: a point just before its door.
            floors: The level floors that it serves, at least two, in any order.
            capacity: How many people it holds, from 1 to 100. A wheelchair of radius 0.4 m takes
                the room of five. Default: 8.
            travel_seconds: The time from one of its floors to the next. Default: 5.
            door_seconds: The time to open and close the doors at each halt. Getting in and out
                comes on top. Default: 4.

        Raises:
            BlockedError: The position is off one of the floors.
        """
        if isinstance(floors, str):
            raise TypeError(f"floors is {floors!r}; it must be a list")
        if len(corners := corners_of(position)) != 1:
            raise ArgumentError("a lift is given by one point, just before its door")
        lift = record(
            native.pxm_lift,
            position=corners[0],
            capacity=capacity,
            travel_seconds=travel_seconds,
            door_seconds=door_seconds,
        )
        stops = integers("floors", [self._floor(floor) for floor in floors], np.uint32)
        return self._numbered("add_lift", name, lift, stops, len(stops))

    def add_zone(
        self,
        area: PlanLike,
        *,
        floor: int | str = 0,
        speed_factor: float | None = None,
        cost: float | None = None,
        direction: ArrayLike | None = None,
    ) -> None:
        """Makes ground slower or faster, more or less attractive, or one-way.

        Where zones overlap, each setting is that of the last zone that gives it. Add one-way zones
        before routes and people, so that what they make impossible is refused.

        Args:
            area: What it covers, in any form that Crowd takes for a plan.
            floor: The floor that it lies on. Default: 0.
            speed_factor: Multiplies the desired speed in it, from 0.05 to 3. Default: no change.
            cost: How many metres a metre in it counts for in the choice of a way, from 0.1 to 100:
                above 1 for a lawn, below 1 for a pavement. It slows nobody. Default: no change.
            direction: An (x, y) against which no route may lead through it. Default: none.

        Raises:
            BlockedError: It lies outside the floor.
        """
        zone = record(
            native.pxm_zone,
            floor=self._floor(floor),
            speed_factor=_above_zero("speed_factor", speed_factor)[0],
            cost=_above_zero("cost", cost)[0],
            direction=None if direction is None else floats("direction", direction, 2),
        )
        self._call("add_zone", _as_plan(area), zone)
