"""What holds people up on their routes: services with queues, gates, seats, and trains or buses.

Here six people buy a ticket at one desk, which takes 20 s for each:

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))")
>>> desk = crowd.add_service([(10, 9.5)], seconds=20)
>>> route = crowd.add_route(desk, crowd.add_place((19, 5)))
>>> source = crowd.add_source(crowd.add_place((2, 5), 2), route, count=6)
>>> crowd.run().left, crowd.service(desk).longest_line
(6, 5)

A service or a vehicle is a place, and goes into a route like any other. It takes the next few place
numbers for its own parts, so use the numbers that the calls return.
"""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Floats, floats, integers, spread
from ._core.library import from_record, record
from ._io.shapes import Shape, corners_of, polyline_of
from .building import Building
from .enums import Distribution
from .errors import ArgumentError

_ARRIVAL = np.dtype(native.pxm_arrival)


@dataclasses.dataclass(frozen=True)
class Duration:
    """A time in seconds that is drawn: `Duration("lognormal", mean=60, deviation=30)`.

    Where one is asked for, a number will do for a fixed time, and a (low, high) for a uniform one.

    Attributes:
        distribution: "fixed" and "exponential" take a mean. "normal", "lognormal", "gamma" and
            "weibull" take a mean and a deviation. "uniform" takes `least` and `most`, and
            "triangular" those and `likeliest`.
        mean, deviation: Of the seconds themselves, before `least` and `most` cut anything off.
        least, most: Draws beyond them are made again. Default: from 0, with no upper end.
        likeliest: The peak of a triangular distribution.
    """

    distribution: Distribution | str = "fixed"
    mean: float = 0
    deviation: float = 0
    least: float = 0
    most: float = 0
    likeliest: float | None = None


Time = Duration | ArrayLike


def _duration(name: str, given: Time) -> native.pxm_duration:
    if not isinstance(given, Duration):
        low, high = spread(name, floats(name, given), 2).tolist()
        given = (
            Duration(mean=low) if np.ndim(given) == 0 else Duration("uniform", least=low, most=high)
        )
    fields = vars(given) | {"distribution": Distribution._of(given.distribution)}
    if (likeliest := fields.pop("likeliest")) is not None:
        if fields["distribution"] != Distribution.TRIANGULAR or given.mean:
            raise ArgumentError(f"{name}: only a triangular time without a mean has a likeliest")
        fields["mean"] = (given.least + likeliest + given.most) / 3
    return record(native.pxm_duration, **fields)


def _duration_from(row: Any) -> Duration | None:
    """From a row of pxm_duration. None if it is always 0."""
    numbers = [float(row[name]) for name in ("mean", "deviation", "least", "most")]
    return Duration(str(Distribution(int(row["distribution"]))), *numbers) if any(numbers) else None


@dataclasses.dataclass(frozen=True)
class ServiceTotals:
    """What has happened at desks or gates. A mean is NaN while there is nothing to average.

    Attributes:
        served: The number of people whose turn has come.
        in_line: The number in line now.
        mean_line, longest_line: The mean of that number over time, and the greatest.
        wait_seconds, longest_wait_seconds: The mean and the longest wait of those served: from when
            they could have been at the desk, to their turn.
        use: The share of the time for which its desks or gates were in use, from 0 to 1.
        is_overloaded: Whether more come than it can serve, so that its line grows for as long as
            they do.
    """

    served: int
    in_line: int
    mean_line: float
    longest_line: int
    wait_seconds: float
    longest_wait_seconds: float
    use: float
    is_overloaded: bool


@dataclasses.dataclass(frozen=True)
class VehicleTotals:
    """What has happened at a train or a bus.

    Attributes:
        is_there: Whether its doors are open.
        calls: How many times it has come.
        alighted, boarded: How many people have got off and on.
        left_behind: How often somebody on the platform has seen it leave, for lack of room or time.
        waiting: How many are on the platform for it now.
        wait_seconds: The mean time from reaching the platform to getting on, or NaN.
    """

    is_there: bool
    calls: int
    alighted: int
    boarded: int
    left_behind: int
    waiting: int
    wait_seconds: float


def _each_of(what: str, shapes: Sequence[Shape], corners: int) -> Floats:
    """Shape (n * corners, 2), for a list of points or of lines."""
    if isinstance(shapes, str) or not np.iterable(shapes):
        raise TypeError(f"the {what}s are {shapes!r}; they must be a list")
    found = [corners_of(shape) for shape in shapes]
    for number, points in enumerate(found, 1):
        if len(points) != corners:
            raise ArgumentError(
                f"{what} {number} must be {'a point' if corners == 1 else 'a line'}"
            )
    return np.concatenate([np.empty((0, 2)), *found])


class Station(Building):
    """The part of a Crowd that describes its services and vehicles."""

    def _service(self, seconds: Time, floor: int | str, **more: Any) -> native.pxm_service:
        return record(
            native.pxm_service,
            floor=self._floor(floor),
            seconds=_duration("seconds", seconds),
            **more,
        )

    def add_service(
        self,
        desks: Sequence[Shape],
        seconds: Time,
        *,
        queue: Shape | None = None,
        floor: int | str = 0,
    ) -> int:
        """Adds desks that share one line, and returns their number as a place.

        People stand in line at the distance that they want, at least 0.7 m, and are served in the
        order in which they came. Among alternative services they choose by the expected wait.

        Args:
            desks: A list of the points at which customers stand, from 1 to 256.
            seconds: How long a desk takes for one person or group: a number, a (low, high) or a
                Duration. Stepping up from the line is part of it.
            queue: The line that people stand in, from its head to its tail: coordinates, WKT or a
                shapely geometry. Without it, and beyond its tail, one forms by itself.
            floor: Their level floor. Default: 0.

        Raises:
            BlockedError: A desk is in a wall, or the line leads through one.
        """
        points = _each_of("desk", desks, 1)
        line = np.empty((0, 2)) if queue is None else polyline_of(queue)
        service = self._service(seconds, floor)
        return self._numbered("add_service", service, points, len(points), line, len(line))

    def add_gates(
        self,
        gates: Sequence[Shape],
        seconds: Time,
        *,
        direction: ArrayLike | None = None,
        floor: int | str = 0,
    ) -> int:
        """Adds a row of gates, and returns their number as a place.

        Each gate has a line on either side, and serves one side at a time. It is also a shut door,
        with the next door number: only those pass whose route has the gates as a stage.

        Args:
            gates: A list with the line across each passage, from 0.4 to 5 m long.
            seconds: How long a gate takes for one person, as in add_service().
            direction: An (x, y) against which nobody passes. Default: either way.
            floor: Their level floor. Default: 0.

        Raises:
            BlockedError: A gate has no room for a body on one of its sides.
        """
        ends = _each_of("gate", gates, 2)
        leads = None if direction is None else floats("direction", direction, 2)
        return self._numbered(
            "add_gates", self._service(seconds, floor, direction=leads), ends, len(ends) // 2
        )

    def service(self, place: int) -> ServiceTotals:
        """Returns the figures of the desks or gates that have this number as a `place`."""
        self._call("get_service", place, info := record(native.pxm_service_info))
        return from_record(ServiceTotals, info)

    def set_place_capacity(self, place: int, capacity: int | None) -> None:
        """Limits how many people a place holds, as for a seat, a bench or a small shop.

        Those who find it full take a free alternative, or wait before it for their turn.

        Args:
            place: The number of the place.
            capacity: How many it holds, from 1, or None for any number.
        """
        if capacity == 0:
            raise ArgumentError("capacity is 0; it must be at least 1")
        self._call("set_place_capacity", place, capacity or 0)

    def add_vehicle(
        self,
        platform: int,
        doors: Sequence[Shape],
        times: ArrayLike,
        *,
        capacity: int | None = None,
        on_board: ArrayLike = 0,
        dwell_seconds: float = 30,
        door_flow: float = 0.9,
    ) -> int:
        """Adds a train or a bus, and returns its number as a place.

        People whose route ends in it wait all over the platform, gather beside its doors, let
        others off, and board while there is room and time. Those who get off come from any source
        whose place is the vehicle: give it a timetable with the same times.

        Args:
            platform: The number of the place in which people wait for it.
            doors: A list of lines at the edge of the platform, each from 0.4 to 10 m long.
            times: When its doors open, rising.
            capacity: How many it holds. Default: any number.
            on_board: How many stay on it, at every call or at each. Default: 0.
            dwell_seconds: How long its doors are open, or longer if getting off needs it. Default:
                30.
            door_flow: The most people a second that a metre of door passes. Default: 0.9.

        Raises:
            BlockedError: A door is off the platform.
        """
        ends, seconds = _each_of("door", doors, 2), floats("times", times, None)
        calls = np.zeros(len(seconds), _ARRIVAL)
        calls["seconds"] = seconds
        calls["count"] = spread("on_board", integers("on_board", on_board, np.uint64), len(calls))
        vehicle = record(
            native.pxm_vehicle,
            platform=platform,
            capacity=capacity,
            dwell_seconds=dwell_seconds,
            door_flow=door_flow,
        )
        return self._numbered("add_vehicle", vehicle, ends, len(ends) // 2, calls, len(calls))

    def vehicle(self, place: int) -> VehicleTotals:
        """Returns the figures of the train or bus that has this number as a `place`."""
        self._call("get_vehicle", place, info := record(native.pxm_vehicle_info))
        return from_record(VehicleTotals, info)
