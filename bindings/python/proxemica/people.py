"""Who people are: their traits, the mixes that they are drawn from, and mood models.

One person's traits together are called a *tuple*, as in Bandini et al. (2023). Many people's tuples
are a NumPy structured array with a field for each trait.

>>> import proxemica as pxm
>>> mix = pxm.Mix(masked=1, age_groups={"adult": 3, "elderly": 1})
>>> people = mix.draw(100, seed=1)
>>> int(people["masked"].sum())
100
"""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Self, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import integers, spread
from ._core.handle import call
from ._core.library import from_record, record, whole
from .enums import AgeGroup, Choice, Gender, Mood, Population
from .errors import ArgumentError

Tuples = NDArray[np.void]
TUPLE = np.dtype(native.pxm_tuple)

_CHOICES: dict[str, type[Choice]] = {"gender": Gender, "age_group": AgeGroup, "mood": Mood}
_LEVELS = ("internal_sociality", "external_sociality", "fear_of_contagion")


class Traits(TypedDict, total=False):
    """The keyword arguments that say who people are, wherever a call takes `**traits`.

    Each is one value for all, or has one for each person. By default a new person is a young,
    neutral, unmasked man who moves. The last three traits are *levels*, the scores of a
    questionnaire. Giving any of them lets a MoodModel decide the mood, and giving `mood` sets it
    directly; one call cannot do both.

    Attributes:
        tuples: Traits to start from, which the other keywords override: an array from Mix.draw() or
            from a `tuples` property.
        gender: "male" or "female".
        age_group: "young", "young_adult", "adult" or "elderly"; see AgeGroup.
        masked: Whether the person wears a face mask.
        mood: "neutral" or "scared". Scared people keep farther away.
        moving: Whether the automaton moves the person. It has no effect in a crowd.
        internal_sociality: A whole number from 0 to 3, called IS in the paper.
        external_sociality: A whole number from 0 to 3, called ES.
        fear_of_contagion: A whole number from 0 to 8, called FC.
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
    """The make-up of a population, from which each trait is drawn independently.

    Attributes:
        female: The share of women, from 0 to 1. Default: 0.5.
        age_groups: The relative sizes of the four age groups, from young to elderly. Or a
            dictionary by name, in which a group that is left out has nobody. Default: all equal.
        masked: The share who wear a mask, from 0 to 1. Default: 0.5.
        scared: The share who are scared, from 0 to 1. Default: 0.5.
        moving: The share whom the automaton moves, from 0 to 1. It has no effect in a crowd.
            Default: 0.5.
        mood_from_levels: True draws the three levels uniformly and takes the mood from them,
            ignoring `scared`. Default: False.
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

    @classmethod
    def preset(cls, name: Population | str, **changes: Any) -> Self:
        """Returns a named population.

        Args:
            name: "everyday" is calm and unmasked. "pandemic" is half scared and half masked, and
                equals Mix().
            **changes: Attributes that differ from it.
        """
        mix = record(native.pxm_mix)
        call("pxm_mix_preset", mix, Population._of(name))
        return dataclasses.replace(from_record(cls, mix), **changes)

    def draw(self, count: int, *, seed: int = 0) -> Tuples:
        """Draws people, and returns their traits as a structured array.

        Args:
            count: How many to draw.
            seed: Decides every random draw. A whole number from 0, which is the default.
        """
        tuples = np.zeros(whole("count", count, 0, native.PXM_MAX_SITES), TUPLE)
        call("pxm_mix_draw", _mix_record(self), seed, count, tuples)
        return tuples


def _mix_record(mix: Mix | None) -> native.pxm_mix:
    if not isinstance(mix, Mix | None):
        raise TypeError(f"mix is {mix!r}; it must be a proxemica.Mix")
    return record(native.pxm_mix, **(vars(mix) if mix else {}))


@dataclasses.dataclass(frozen=True, kw_only=True)
class MoodModel:
    """Turns the three levels of Traits into a mood.

    Somebody is scared if `alpha * IS + beta * ES + gamma * FC > threshold`. Each attribute is a
    pair of finite numbers: for men, then for women. The defaults are chosen, not surveyed;
    Calibration fits a model to a survey.

    Attributes:
        alpha: The coefficient of internal sociality (IS). Default: -0.25.
        beta: The coefficient of external sociality (ES). Default: -0.5.
        gamma: The coefficient of fear of contagion (FC). Default: 1.
        threshold: The sum above which somebody is scared. Default: 2.9.
    """

    alpha: tuple[float, float] = (-0.25, -0.25)
    beta: tuple[float, float] = (-0.5, -0.5)
    gamma: tuple[float, float] = (1.0, 1.0)
    threshold: tuple[float, float] = (2.9, 2.9)

    def _to_c(self) -> native.pxm_mood_model:
        return record(native.pxm_mood_model, **vars(self))
