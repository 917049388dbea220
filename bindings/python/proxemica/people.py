"""Who people are: tuples, the mixes that they are drawn from, and mood models."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Self, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import integers, spread
from ._core.handle import call
from ._core.library import record, whole
from .enums import AgeGroup, Choice, Gender, Mood
from .errors import ArgumentError

Tuples = NDArray[np.void]
TUPLE = np.dtype(native.pxm_tuple)

_CHOICES: dict[str, type[Choice]] = {"gender": Gender, "age_group": AgeGroup, "mood": Mood}
_LEVELS = ("internal_sociality", "external_sociality", "fear_of_contagion")


class Traits(TypedDict, total=False):
    """Keyword arguments that describe people: each one value for all, or an array.

    Giving a level (internal and external sociality 0 to 3, fear of contagion 0 to 8) makes the mood
    model decide the mood; giving `mood` ends that. `tuples` is a structured array to start from.
    """

    tuples: Tuples
    gender: ArrayLike
    age_group: ArrayLike
    masked: ArrayLike
    mood: ArrayLike
    moving: ArrayLike
    internal_sociality: ArrayLike
    external_sociality: ArrayLike
    fear_of_contagion: ArrayLike


def _tuples(count: int, traits: Mapping[str, Any], start: Tuples | None = None) -> Tuples:
    """`count` tuples for C. What is not given comes from `start`, else is 0, with moving on."""
    if "tuples" in traits:
        given = np.asarray(traits["tuples"])
        if given.dtype != TUPLE:
            raise TypeError("tuples must be an array from Mix.draw() or from a .tuples property")
        start = spread("tuples", given, count)
    tuples = np.zeros(count, TUPLE) if start is None else start.copy()
    if start is None:
        tuples["moving"] = 1
    for name, values in traits.items():
        if name not in Traits.__annotations__:
            raise TypeError(
                f"{name!r} is not one of the traits: {', '.join(Traits.__annotations__)}"
            )
        if name != "tuples":
            choice = _CHOICES.get(name)
            codes = choice._codes(name, values) if choice else integers(name, values, np.uint8)
            tuples[name] = spread(name, codes, count)
    has_levels = any(level in traits for level in _LEVELS)
    if has_levels and "mood" in traits:
        raise ArgumentError("give either mood or the levels that it comes from, not both")
    if has_levels or "mood" in traits:
        tuples["mood_from_levels"] = has_levels
    return tuples


def _trait_columns(tuples: Tuples) -> dict[str, NDArray[Any]]:
    """Readable columns for a table."""
    named = {name: choice.names(tuples[name]) for name, choice in _CHOICES.items()}
    levels = {name: tuples[name] for name in _LEVELS if tuples["mood_from_levels"].any()}
    return {**named, "masked": tuples["masked"].astype(bool), **levels}


@dataclasses.dataclass(frozen=True, kw_only=True)
class Mix:
    """The shares from which people are drawn, each trait on its own.

    `age_groups` is four weights, or weights by name. With `mood_from_levels`, the three levels are
    drawn evenly and `scared` is ignored.
    """

    female: float = 0.5
    age_groups: Sequence[float] | Mapping[str, float] = (1, 1, 1, 1)
    masked: float = 0.5
    scared: float = 0.5
    moving: float = 0.5
    mood_from_levels: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.age_groups, Mapping):
            by_group = {AgeGroup._of(name): weight for name, weight in self.age_groups.items()}
            object.__setattr__(self, "age_groups", tuple(by_group.get(g, 0) for g in AgeGroup))
        self.draw(0)

    def draw(self, count: int, *, seed: int = 0) -> Tuples:
        """A structured array of `count` tuples."""
        tuples = np.zeros(whole("count", count, 0, native.PXM_MAX_SITES), TUPLE)
        call("pxm_mix_draw", _mix_record(self), seed, count, tuples)
        return tuples


def _mix_record(mix: Mix | None) -> native.pxm_mix:
    if not isinstance(mix, Mix | None):
        raise TypeError(f"mix is {mix!r}; it must be a proxemica.Mix")
    return record(native.pxm_mix, **(vars(mix) if mix else {}))


@dataclasses.dataclass(frozen=True, kw_only=True)
class MoodModel:
    """Somebody is scared if alpha * IS + beta * ES + gamma * FC > threshold.

    Each is a pair: for men, then for women. The defaults are chosen, not surveyed.
    """

    alpha: tuple[float, float] = (-0.25, -0.25)
    beta: tuple[float, float] = (-0.5, -0.5)
    gamma: tuple[float, float] = (1.0, 1.0)
    threshold: tuple[float, float] = (2.9, 2.9)

    @classmethod
    def _from_c(cls, model: native.pxm_mood_model) -> Self:
        return cls(
            **{field.name: tuple(getattr(model, field.name)) for field in dataclasses.fields(cls)}
        )

    def _to_c(self) -> native.pxm_mood_model:
        return record(native.pxm_mood_model, **vars(self))
