"""A Gymnasium environment: a robot crosses a crowd, and is scored by the comfort that it takes.

It needs `pip install 'proxemica[gym]'`. Here the robot drives straight at its goal:

>>> import gymnasium
>>> env = gymnasium.make("proxemica.gym:proxemica/Crossing-v0")
>>> seen, info = env.reset(seed=1)
>>> ended = False
>>> while not ended:
...     seen, reward, arrived, timed_out, info = env.step(seen["goal"] / abs(seen["goal"]).max())
...     ended = arrived or timed_out
>>> arrived, info["comfort_taken"] > 0
(True, True)
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._core.arrays import floats, optional
from ._core.library import whole
from .crowd import Crowd, Walking
from .errors import ArgumentError
from .people import Mix

if TYPE_CHECKING:
    import gymnasium
else:
    gymnasium = optional("gymnasium", "proxemica.gym", "gym")

Observation = dict[str, NDArray[np.float32]]

_LENGTH, _WIDTH = 24.0, 12.0
_ARRIVAL_METRES = 0.5
_SIGHT_METRES = 6.0
_PEOPLE_SEEN = 8
_FASTEST = 4.0
_PIXELS_A_METRE = 25
# The people need this long to fill the hall.
_FILLING_SECONDS = 20


def _within(name: str, value: float, low: float, high: float) -> float:
    if not low <= value <= high:
        raise ArgumentError(f"{name} is {value}; it must be from {low:g} to {high:g}")
    return float(value)


class CrossingEnv(gymnasium.Env[Observation, NDArray[np.float32]]):
    """People walk both ways through a hall of 24 x 12 m, and a robot must cross it sideways.

    An action is the robot's velocity (x, y) as a share of its top speed; a longer one than 1 is
    shortened. An observation has, in metres and m/s along the hall's axes: `goal`, the offset to
    it; `velocity`, the robot's own; `rays`, the free distance up to 6 m in directions that run
    counter-clockwise from x; and `people`, the offset and velocity of the eight nearest within 6 m,
    with rows of zeros for any missing.

    A step's reward is the metres gained towards the goal, less `comfort_weight` times the personal
    comfort that the robot takes from everybody, times the step's seconds. `info["comfort_taken"]`
    sums those comfort-seconds. An episode ends at the goal, and is cut off after `max_seconds`.

    Args:
        flow: People a second from each end of the hall, from 0 to 10. Default: 1.
        radius: The robot's, from 0.05 to 1 m. Default: 0.3.
        distance: How far people try to stay from its centre, from 0.3 to 10 m. Default: 0.3, so
            that they only avoid its body.
        top_speed: From 0.1 to 4 m/s. Default: 1.
        step_seconds: From 0.004 to 0.3 s. Default: 0.1.
        max_seconds: From 1 to 3600 s. Default: 60.
        comfort_weight: The metres that a second of one person's whole space is worth. Default: 10.
        rays: How many, from 1 to 3600. Default: 16.
        render_mode: "rgb_array" lets render() return a picture. Default: None.

    Attributes:
        crowd: The Crowd of this episode, after reset().
        robot: The robot's id in it.
    """

    metadata = {"render_modes": ["rgb_array"], "render_fps": 10}  # noqa: RUF012

    def __init__(
        self,
        *,
        flow: float = 1,
        radius: float = 0.3,
        distance: float = 0.3,
        top_speed: float = 1,
        step_seconds: float = 0.1,
        max_seconds: float = 60,
        comfort_weight: float = 10,
        rays: int = 16,
        render_mode: str | None = None,
    ) -> None:
        if render_mode not in (None, "rgb_array"):
            raise ArgumentError(f"render_mode is {render_mode!r}; it must be 'rgb_array' or None")
        self.render_mode = render_mode
        self._flow = _within("flow", flow, 0, 10)
        self._radius = _within("radius", radius, 0.05, 1)
        self._distance = _within("distance", distance, 0.3, 10)
        self._top_speed = _within("top_speed", top_speed, 0.1, _FASTEST)
        self._step_seconds = _within("step_seconds", step_seconds, 0.004, 0.3)
        self._max_seconds = _within("max_seconds", max_seconds, 1, 3600)
        self._comfort_weight = _within("comfort_weight", comfort_weight, 0, 1e6)
        self.metadata = self.metadata | {"render_fps": round(1 / step_seconds)}
        angles = np.linspace(0, 2 * math.pi, whole("rays", rays, 1, 3600), endpoint=False)
        self._rays = _SIGHT_METRES * np.column_stack([np.cos(angles), np.sin(angles)])
        box = gymnasium.spaces.Box
        most = np.tile(
            np.array([_SIGHT_METRES] * 2 + [_FASTEST] * 2, np.float32), (_PEOPLE_SEEN, 1)
        )
        self.action_space = box(-1, 1, (2,))
        self.observation_space = gymnasium.spaces.Dict(  # type: ignore[assignment]
            goal=box(-_LENGTH, _LENGTH, (2,)),
            velocity=box(-_FASTEST, _FASTEST, (2,)),
            rays=box(0, _SIGHT_METRES, (rays,)),
            people=box(-most, most),
        )

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """Fills the hall anew, by the `seed` if one is given. It takes no `options`."""
        super().reset(seed=seed)
        self.crowd = crowd = Crowd(
            f"POLYGON ((0 0, {_LENGTH} 0, {_LENGTH} {_WIDTH}, 0 {_WIDTH}, 0 0))",
            seed=int(self.np_random.integers(2**63)),
            walking=Walking(step_seconds=self._step_seconds),
            comfort_steps=0,
        )
        start, end = self.np_random.uniform(_LENGTH / 3, 2 * _LENGTH / 3, 2)
        edge = self._radius + 0.1
        self._goal = np.array([end, _WIDTH - edge])
        self.robot = int(crowd.add((start, edge), radius=self._radius, distance=self._distance)[0])
        crowd.steer(self.robot, (0, 0))
        for entry, way_out in (0.5, _LENGTH), (_LENGTH - 0.5, 0):
            crowd.add_source(
                crowd.add_place([(entry, 0), (entry, _WIDTH)], 0.3),
                crowd.add_route(crowd.add_place([(way_out, 0), (way_out, _WIDTH)])),
                flow=self._flow,
                at_random=True,
                mix=Mix(scared=0),
                group_size_weights=(0.8, 0.2),
            )
        crowd.step(round(_FILLING_SECONDS / self._step_seconds))
        self._steps, self._taken = 0, 0.0
        return self._observe(), {"comfort_taken": 0.0}

    def step(
        self, action: NDArray[np.float32]
    ) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Drives by the `action` for one step. Returns what Gymnasium's Env.step() does."""
        share = floats("action", action, 2)
        before = math.dist(self._position, self._goal)
        # Just under the top speed, so that rounding cannot take it over the crowd's limit.
        self.crowd.steer(self.robot, share * self._top_speed / max(math.hypot(*share) + 1e-9, 1))
        self.crowd.step()
        seen = self._observe()
        left = math.dist(self._position, self._goal)
        cost = float(self.crowd.comfort_costs(self._position, without=self.robot)[0])
        self._steps += 1
        self._taken += cost * self._step_seconds
        reward = before - left - self._comfort_weight * cost * self._step_seconds
        arrived = left < _ARRIVAL_METRES
        timed_out = not arrived and self._steps * self._step_seconds >= self._max_seconds - 1e-9
        return seen, reward, arrived, timed_out, {"comfort_taken": self._taken}

    def _observe(self) -> Observation:
        # The robot has the first id, and so the first row.
        positions, velocities = self.crowd.positions, self.crowd.velocities
        self._position = here = positions[0]
        near = self.crowd.neighbours(here, _SIGHT_METRES)["id"][1 : _PEOPLE_SEEN + 1]
        rows = np.searchsorted(self.crowd.ids, near)
        people = np.zeros((_PEOPLE_SEEN, 4))
        people[: len(rows)] = np.hstack([positions[rows] - here, velocities[rows]])
        seen = {
            "goal": self._goal - here,
            "velocity": velocities[0],
            "rays": self.crowd.cast_rays(here, here + self._rays)["distance"],
            "people": people,
        }
        return {name: np.asarray(values, np.float32) for name, values in seen.items()}

    def render(self) -> Any:
        """With a `render_mode`, returns an RGB picture. The robot is blue, and its goal green."""
        if self.render_mode is None:
            return None
        picture = np.full(
            (int(_WIDTH * _PIXELS_A_METRE), int(_LENGTH * _PIXELS_A_METRE), 3), 255, np.uint8
        )
        ys = _WIDTH - (np.arange(picture.shape[0])[:, None] + 0.5) / _PIXELS_A_METRE
        xs = (np.arange(picture.shape[1]) + 0.5) / _PIXELS_A_METRE
        discs = [
            (self._goal, _ARRIVAL_METRES, (120, 200, 140)),
            *((position, 0.2, (110, 110, 110)) for position in self.crowd.positions[1:]),
            (self._position, self._radius, (30, 100, 200)),
        ]
        for (x, y), radius, colour in discs:
            picture[(xs - x) ** 2 + (ys - y) ** 2 < radius**2] = colour
        return picture


gymnasium.register("proxemica/Crossing-v0", f"{__name__}:CrossingEnv")
