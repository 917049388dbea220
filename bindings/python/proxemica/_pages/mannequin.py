"""The walking figure of the 3D view and of glTF. It faces along x, and z is up.

A *look* is a number for what a figure shows of somebody: gender, age group and mask, each of which
may be unknown. The young wear a cap and a rucksack, adults carry a bag, and the elderly have white
hair and a stick. Women have long hair and a skirt.
"""

import dataclasses
import functools
import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Floats

GENDERS, AGES = ("male", "female"), ("young", "young_adult", "adult", "elderly")
_HIP, _SHOULDER = 0.9, 1.4
_SKIN, _TROUSERS, _MASK, _LEATHER = "#d9b89c", "#3b4252", "#a8e0f5", "#6b4a2f"
_HAIR = ("#5a4636", "#c8372d", "#2b211b", "#7a6a5c", "#f2f2f2")  # unknown, and then by age


def look_of(gender: Any, age: Any, is_masked: Any) -> Any:
    """`gender` and `age` count from 1 through GENDERS and AGES, and are 0 if unknown."""
    return gender + 3 * age + 15 * is_masked


@dataclasses.dataclass(frozen=True)
class Part:
    corners: Floats
    normals: Floats
    triangles: NDArray[np.int64]
    colour: str | None  # None for the clothes, which take the person's colour
    looks: list[int]
    swing: float = 0  # the radians by which it turns forward in a full stride
    pivot: float = 0  # the height of the axis


def _part(
    colour: str | None,
    rings: Sequence[tuple[float, float, float, float]],
    is_worn: Callable[[int, int, int], bool] = lambda *_: True,
    *,
    y: float = 0,
    sides: int = 6,
    **motion: float,
) -> Part:
    """Ellipses from the bottom up, each with its z, x and two radii. The top is closed."""
    z, x, deep, wide = np.array(rings).T[..., None]
    angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides
    cos, sin = np.cos(angles), np.sin(angles)
    corners = np.stack(np.broadcast_arrays(x + deep * cos, y + wide * sin, z), axis=-1)
    upward = -np.gradient(deep[:, 0] + wide[:, 0], z[:, 0])[:, None] / 2
    normals = np.stack(np.broadcast_arrays(cos, sin, upward), axis=-1).reshape(-1, 3)
    own = np.arange(sides * (len(rings) - 1))
    beside, top = own // sides * sides + (own + 1) % sides, len(own)
    triangles = [
        *zip(own, beside, beside + sides, strict=True),
        *zip(own, beside + sides, own + sides, strict=True),
        *((top, top + i, top + i + 1) for i in range(1, sides - 1)),
    ]
    traits = itertools.product(range(3), range(5), range(2))
    return Part(
        corners.reshape(-1, 3),
        normals / np.linalg.norm(normals, axis=1, keepdims=True),
        np.array(triangles),
        colour,
        [look_of(*each) for each in traits if is_worn(*each)],
        **motion,
    )


def _hair(age: int, colour: str) -> list[Part]:
    crown = [(1.655, -0.012, 0.122, 0.112), (1.72, -0.01, 0.1, 0.092), (1.755, -0.01, 0.04, 0.04)]
    long = [(1.38, -0.09, 0.05, 0.11), (1.66, -0.04, 0.1, 0.122)]
    return [
        _part(colour, crown, lambda _, own, __: own == age),
        _part(
            _HAIR[0] if age == 1 else colour,
            long,
            lambda gender, own, _: own == age and gender == 2,
        ),
    ]


@functools.cache
def parts() -> list[Part]:
    leg = [(0, 0.03, 0.1, 0.06), (0.12, 0, 0.06, 0.06), (_HIP, 0, 0.11, 0.11)]
    arm = [(0.8, 0, 0.04, 0.04), (_SHOULDER + 0.02, 0, 0.065, 0.06)]
    trunk = [(0.84, 0, 0.12, 0.185), (1.34, 0, 0.135, 0.21), (1.46, 0, 0.07, 0.13)]
    head = [(1.45, 0, 0.05, 0.05), (1.53, 0.01, 0.1, 0.088), (1.68, 0, 0.108, 0.098)]
    skirt = [(0.48, 0, 0.23, 0.26), (0.95, 0, 0.125, 0.19)]
    mask = [(1.5, 0.06, 0.07, 0.085), (1.615, 0.055, 0.085, 0.1)]
    peak = [(1.655, 0.13, 0.11, 0.1), (1.675, 0.11, 0.1, 0.09)]
    rucksack = [(0.98, -0.2, 0.12, 0.19), (1.36, -0.18, 0.1, 0.16)]
    bag = [(0.48, 0, 0.26, 0.06), (0.8, 0, 0.26, 0.06)]
    stick = [(0, 0.25, 0.022, 0.022), (0.85, 0.05, 0.022, 0.022)]
    limb: dict[str, Any] = {"sides": 4, "pivot": _SHOULDER}
    return [
        *(_part(_TROUSERS, leg, y=0.09 * s, sides=4, swing=0.42 * s, pivot=_HIP) for s in (1, -1)),
        *(_part(None, arm, y=0.235 * side, swing=-0.35 * side, **limb) for side in (1, -1)),
        _part(None, trunk),
        _part(_SKIN, head),
        *(part for age, colour in enumerate(_HAIR) for part in _hair(age, colour)),
        _part(None, skirt, lambda gender, *_: gender == 2),
        _part(_MASK, mask, lambda *traits: traits[2] == 1),
        _part(_HAIR[1], peak, lambda _, age, __: age == 1, sides=4),
        _part(_TROUSERS, rucksack, lambda _, age, __: age == 1, sides=4),
        _part(_LEATHER, bag, lambda _, age, __: age == 3, y=0.26, swing=-0.35, **limb),
        _part(_LEATHER, stick, lambda _, age, __: age == 4, y=-0.26, swing=0.2, **limb),
    ]
