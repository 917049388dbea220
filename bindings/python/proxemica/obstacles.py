"""Doors and obstacles, which may come, move and go between steps.

>>> import proxemica as pxm
>>> crowd = pxm.Crowd("POLYGON ((0 0, 20 0, 20 4, 0 4, 0 0))")
>>> _ = crowd.add((1, 2), crowd.add_route(crowd.add_place((19, 2))))
>>> barrier = crowd.add_obstacle([(10, 0), (10, 4)])
>>> crowd.run(30).left, crowd.states()["activity"].tolist()
(0, ['shut_in'])
>>> crowd.move_obstacle(barrier, [(10, 0), (10, 3)])
>>> crowd.run().left
1

docs/embedding.md says how soon people learn of a change, and what it costs.
"""

import numpy as np

from ._core import native
from ._core.arrays import Flags, Floats, floats
from ._io.shapes import Shape, corners_of
from .rules import Ruled


class Obstructed(Ruled):
    """The part of a Crowd that has doors and obstacles."""

    def add_door(self, line: Shape, *, floor: int | str = 0) -> int:
        """Adds a door, and returns its number. It starts open, and is a wall while it is closed.

        Args:
            line: Its two ends, from 0.01 to 1000 m apart: coordinates, WKT or a shapely geometry.
            floor: Its level floor. A door on the end of a flight closes that. Default: 0.

        Raises:
            BlockedError: The door is outside the plan.
        """
        return self._numbered(
            "add_door_on", self._floor(floor), floats("line", corners_of(line), 2, 2)
        )

    def set_door(self, door: int, is_open: bool, *, seconds: float = 0) -> None:
        """Opens or closes a door, now or later. Every walker knows of the change at once.

        Args:
            door: The number of the door, from add_door().
            is_open: True opens it, and False closes it.
            seconds: The time of the change. The default, or any time that has passed, means now.
        """
        self._call("set_door", door, is_open, seconds)

    @property
    def doors_open(self) -> Flags:
        """Whether each door is open. Door 1 is at index 0."""
        count = self._get("get_info", native.pxm_crowd_info).door_count
        return self._filled("get_doors", count, np.bool_)

    def move_door(self, door: int, line: Shape) -> None:
        """Moves a door on its floor. It stays open or shut, and keeps its times.

        Args:
            door: The number of the door. It must not be a gate.
            line: As in add_door().

        Raises:
            StaleIdError: The door was removed.
            BlockedError: The line is outside the plan.
        """
        self._call("move_door", door, floats("line", corners_of(line), 2, 2))

    def remove_door(self, door: int) -> None:
        """Removes the door with this number, and its times. `doors_open` then gives it as open."""
        self._call("remove_door", door)

    def add_obstacle(self, shape: Shape, *, floor: int | str = 0) -> int:
        """Adds an obstacle, and returns its number.

        It is like a door that never opens: if it bars every way, people wait before it. Somebody
        on whom it is put walks out by the nearest edge that has room.

        Args:
            shape: A polygon of up to 64 corners without holes, or the two ends of a line: as
                coordinates in metres, WKT or a shapely geometry. It may reach into walls.
            floor: Its level floor. Default: 0.
        """
        corners = _outline(shape)
        return self._numbered("add_obstacle", self._floor(floor), corners, len(corners))

    def move_obstacle(self, obstacle: int, shape: Shape) -> None:
        """Gives an obstacle a new outline on its floor. This may be done in every step.

        Args:
            obstacle: The number of the obstacle.
            shape: As in add_obstacle().

        Raises:
            StaleIdError: The obstacle was removed.
        """
        corners = _outline(shape)
        self._call("move_obstacle", obstacle, corners, len(corners))

    def remove_obstacle(self, obstacle: int) -> None:
        """Removes the obstacle with this number."""
        self._call("remove_obstacle", obstacle)


def _outline(shape: Shape) -> Floats:
    """A ring may end with its first corner again."""
    corners = corners_of(shape)
    return corners[:-1] if len(corners) > 3 and (corners[0] == corners[-1]).all() else corners
