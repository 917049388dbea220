"""Enumerations. Wherever one is asked for, its name will do: "female", "young adult"."""

import enum
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._core import native
from ._core.arrays import Codes, integers
from .errors import ArgumentError


class Choice(enum.IntEnum):
    """An enumeration that is also made from the name of a member, in any letter case."""

    @classmethod
    def _missing_(cls, value: object) -> Self:
        if isinstance(value, str):
            name = "_".join(value.upper().replace("-", " ").split())
            if name in cls.__members__:
                return cls[name]
        choices = ", ".join(str(member) for member in cls)
        raise ArgumentError(f"{value!r} is no {cls.__name__}; choose from {choices}")

    @classmethod
    def _of(cls, value: int | str) -> Self:
        return cls(value)  # type: ignore[arg-type]

    @classmethod
    def _codes(cls, name: str, values: Any) -> Codes:
        given = np.asarray(values)
        if given.dtype.kind not in "UOT":
            return integers(name, given, np.uint8)
        words, which = np.unique(given.astype(str), return_inverse=True)
        members = [cls._of(int(word) if word.isdigit() else str(word)) for word in words]
        return np.array(members, np.uint8)[which].reshape(given.shape)

    @classmethod
    def names(cls, codes: NDArray[Any]) -> NDArray[np.str_]:
        """The lower-case names of an array of values."""
        return np.array([str(member) for member in cls])[codes]  # type: ignore[no-any-return]

    def __str__(self) -> str:
        return self.name.lower()


class Gender(Choice):
    """The two genders of the survey behind the model."""

    MALE = native.PXM_GENDER_MALE
    FEMALE = native.PXM_GENDER_FEMALE


class AgeGroup(Choice):
    """Under 25, 25 to 39, 40 to 64, and 65 years and over."""

    YOUNG = native.PXM_AGE_YOUNG
    YOUNG_ADULT = native.PXM_AGE_YOUNG_ADULT
    ADULT = native.PXM_AGE_ADULT
    ELDERLY = native.PXM_AGE_ELDERLY


class Mood(Choice):
    """Scared people keep farther away."""

    NEUTRAL = native.PXM_MOOD_NEUTRAL
    SCARED = native.PXM_MOOD_SCARED


class Environment(Choice):
    """Which half of a Hall table applies."""

    OUTDOOR = native.PXM_ENVIRONMENT_OUTDOOR
    INDOOR = native.PXM_ENVIRONMENT_INDOOR


class HallSpace(Choice):
    """Hall's four spaces, from near to far."""

    INTIMATE = native.PXM_SPACE_INTIMATE
    PERSONAL = native.PXM_SPACE_PERSONAL
    SOCIAL = native.PXM_SPACE_SOCIAL
    PUBLIC = native.PXM_SPACE_PUBLIC


class Rule(Choice):
    """The 2D automaton, or the 1D one."""

    PLANE = native.PXM_RULE_PLANE
    LINE = native.PXM_RULE_LINE


class Drawing(Choice):
    """When movers draw their distances. By rule: each step in 2D, once in 1D."""

    BY_RULE = native.PXM_DRAW_BY_RULE
    EACH_STEP = native.PXM_DRAW_EACH_STEP
    ONCE = native.PXM_DRAW_ONCE


class Outcome(Choice):
    """What an agent did in the automaton's last step."""

    RESTED = native.PXM_OUTCOME_RESTED
    MOVED = native.PXM_OUTCOME_MOVED
    STUCK = native.PXM_OUTCOME_STUCK
    LOST_CONFLICT = native.PXM_OUTCOME_LOST_CONFLICT


class Metric(Choice):
    """Metres at any angle, metres from neighbour to neighbour, or moves."""

    EUCLIDEAN = native.PXM_METRIC_EUCLIDEAN
    EDGES = native.PXM_METRIC_EDGES
    HOPS = native.PXM_METRIC_HOPS


class Diffusion(Choice):
    """How intensity falls with distance: I - rate * d, I * exp(-rate * d), or not at all."""

    LINEAR = native.PXM_DIFFUSION_LINEAR
    EXPONENTIAL = native.PXM_DIFFUSION_EXPONENTIAL
    CONSTANT = native.PXM_DIFFUSION_CONSTANT


class Compose(Choice):
    """How the intensities of several sources combine."""

    SUM = native.PXM_COMPOSE_SUM
    MAX = native.PXM_COMPOSE_MAX
    MIN = native.PXM_COMPOSE_MIN


class Compare(Choice):
    """Whether a field is perceived above its threshold, below it, or up to a ceiling."""

    ABOVE = native.PXM_COMPARE_ABOVE
    BELOW = native.PXM_COMPARE_BELOW
    WITHIN = native.PXM_COMPARE_WITHIN


class Attention(Choice):
    """What a trigger does with the source that it perceived."""

    KEEP = native.PXM_ATTENTION_KEEP
    DROP = native.PXM_ATTENTION_DROP
    FOLLOW = native.PXM_ATTENTION_FOLLOW


class Heading(Choice):
    """Where a transport goes: up a field, down it, into a band of it, or anywhere."""

    UP = native.PXM_HEADING_UP
    DOWN = native.PXM_HEADING_DOWN
    BAND = native.PXM_HEADING_BAND
    ANY = native.PXM_HEADING_ANY


class Unit(Choice):
    """Units of length in a file."""

    FROM_FILE = native.PXM_UNIT_FROM_FILE
    M = native.PXM_UNIT_M
    CM = native.PXM_UNIT_CM
    MM = native.PXM_UNIT_MM


class Sharing(Choice):
    """Whether a group is one Voronoi seed at its centre, as in the paper, or each member is one."""

    GROUP_CENTRES = native.PXM_SHARING_GROUP_CENTRES
    STRANGERS = native.PXM_SHARING_STRANGERS


class Preset(Choice):
    """How people walk: as fitted to laboratory runs, or with longer gaps."""

    MEASURED = native.PXM_PRESET_MEASURED
    CAUTIOUS = native.PXM_PRESET_CAUTIOUS


class Activity(Choice):
    """What a walker is doing."""

    WALKING = native.PXM_ACTIVITY_WALKING
    DELAYED = native.PXM_ACTIVITY_DELAYED
    WAITING = native.PXM_ACTIVITY_WAITING
    SHUT_IN = native.PXM_ACTIVITY_SHUT_IN
    STEERED = native.PXM_ACTIVITY_STEERED
