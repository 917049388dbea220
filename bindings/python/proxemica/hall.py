"""The Hall sampler: draws the distance that somebody wants to keep from another person.

Hall's proxemics divides the distance round a person into four spaces: intimate, personal, social
and public. A draw picks a space by its weight, then a distance uniformly within that space.

>>> import proxemica as pxm
>>> hall = pxm.Hall()
>>> hall.set_weights([0, 0, 1, 0], mood="scared")  # the scared always keep to social space
>>> distances = hall.draw(1000, mood="scared", seed=1)
>>> bool(1.22 <= distances.min() and distances.max() <= 3.66)
True
"""

import itertools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Floats, dataframe, floats, integers, spread
from ._core.handle import Handle
from ._core.library import FilePath, from_record, whole
from .enums import AgeGroup, Environment, Gender, HallSpace, HallTable, Mood
from .people import MoodModel, Traits, _tuples

if TYPE_CHECKING:
    import pandas as pd

_KEYS: dict[str, Any] = {
    "environment": Environment,
    "gender": Gender,
    "age_group": AgeGroup,
    "mood": Mood,
    "masked": (False, True),
    "other_masked": (False, True),
}


def _combinations(fixed: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    axes = [values if fixed.get(key) is None else [fixed[key]] for key, values in _KEYS.items()]
    return (dict(zip(_KEYS, values, strict=True)) for values in itertools.product(*axes))


class Hall(Handle):
    """A Hall table: the weights of the four spaces for each kind of person and situation.

    There are 128 *combinations* of environment, gender, age group, mood, own mask and the other
    person's mask. Weights are relative: not negative and not all zero, but of any sum. A model
    copies the table that it is given, so later changes do not reach it.

    Args:
        weights: The weights of intimate, personal, social and public space, for every combination
            alike. Default: the preset "automaton", which is not survey data. preset() has the
            crowd's default too, and Calibration makes a table from a survey.
        bounds: Where the spaces begin and end; see the property `bounds`.
    """

    _KIND = "hall"

    def __init__(
        self, weights: ArrayLike | None = None, *, bounds: ArrayLike | None = None
    ) -> None:
        self._open("pxm_hall_create", None)
        if weights is not None:
            self._call("fill", floats("weights", weights, 4))
        if bounds is not None:
            self.bounds = bounds

    @classmethod
    def preset(cls, name: HallTable | str) -> Self:
        """Returns a named table.

        Args:
            name: "literature" is built from published measurements, and is the crowd's default.
                "automaton" is fitted to the results of Bandini et al. (2023), and is the
                automaton's.
        """
        hall = cls()
        hall._call("preset", HallTable._of(name))
        return hall

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """Reads a table from a CSV file, as save() writes it and docs/formats.md describes it.

        Raises:
            FileError: The file cannot be read.
            FormatError: A row is malformed, or a combination is missing or given twice.
        """
        return cls._made_by("pxm_hall_load", None, path)

    def save(self, path: FilePath) -> None:
        """Writes the table as CSV, with its bounds and mood model. load() reads it back exactly."""
        self._call("save", path)

    @property
    def bounds(self) -> Floats:
        """Five rising distances, from 0 to 1000 m: space i reaches from bound i to bound i + 1.

        They can be set. Default: 0, 0.46, 1.22, 3.66 and 7.62.
        """
        bounds = np.empty(5)
        self._call("get_bounds", bounds)
        return bounds

    @bounds.setter
    def bounds(self, bounds: ArrayLike) -> None:
        self._call("set_bounds", floats("bounds", bounds, 5))

    @property
    def mood_model(self) -> MoodModel:
        """How this table turns levels into moods. It can be set.

        A crowd uses the model of its table. Agents have their own, so to share it, write
        `agents.mood_model = hall.mood_model`.
        """
        return from_record(MoodModel, self._get("get_mood_model", native.pxm_mood_model))

    @mood_model.setter
    def mood_model(self, model: MoodModel) -> None:
        self._call("set_mood_model", model._to_c())

    def _row(
        self, verb: str, weights: Floats, environment: Any, other_masked: Any, **traits: Any
    ) -> Floats:
        self._call(verb, Environment._of(environment), _tuples(1, traits), other_masked, weights)
        return weights

    def weights(
        self,
        *,
        environment: Environment | str = "outdoor",
        other_masked: bool = False,
        **traits: Unpack[Traits],
    ) -> Floats:
        """Returns the four weights of one combination, as they were set.

        Args:
            environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
            other_masked: Whether the other person wears a mask. Default: False.
            **traits: The person who keeps the distance; see Traits.
        """
        return self._row("get_weights", np.empty(4), environment, other_masked, **traits)

    def set_weights(
        self,
        weights: ArrayLike,
        *,
        environment: Environment | str | None = None,
        gender: Gender | str | None = None,
        age_group: AgeGroup | str | None = None,
        mood: Mood | str | None = None,
        masked: bool | None = None,
        other_masked: bool | None = None,
    ) -> None:
        """Sets the weights of every combination that matches. A key that is None matches all.

        Args:
            weights: The weights of intimate, personal, social and public space.
            environment: "outdoor" or "indoor".
            gender: "male" or "female".
            age_group: "young", "young_adult", "adult" or "elderly".
            mood: "neutral" or "scared".
            masked: Whether the person who keeps the distance wears a mask.
            other_masked: Whether the other person does.
        """
        given = floats("weights", weights, 4)
        fixed = (environment, gender, age_group, mood, masked, other_masked)
        for combination in _combinations(dict(zip(_KEYS, fixed, strict=True))):
            self._row("set_weights", given, **combination)

    def draw(
        self,
        count: int | None = None,
        *,
        environment: Environment | str = "outdoor",
        other_masked: ArrayLike = False,
        seed: int = 0,
        counter: int = 0,
        **traits: Unpack[Traits],
    ) -> Floats:
        """Draws wanted distances, and returns them as an array, in metres.

        The table keeps no random state: the same `seed` and `counter` give the same draws.

        Args:
            count: How many to draw. Default: one for each item of the arrays given, or else 1.
            environment: "outdoor" (the default) or "indoor": which half of the Hall table applies.
            other_masked: Whether the other person wears a mask, for all draws or for each. Default:
                False.
            seed: Selects a sequence of draws. A whole number from 0, which is the default.
            counter: Where in that sequence to begin. Raise it by `count` to continue. Default: 0.
            **traits: The people who keep the distances; see Traits.
        """
        masks = integers("other_masked", other_masked, np.uint8)
        given: list[Any] = [masks, *traits.values()]
        if count is None:
            count = max((len(values) for values in given if np.ndim(values)), default=1)
        distances = np.empty(whole("count", count, 0, native.PXM_MAX_SITES))
        people = _tuples(count, traits), spread("other_masked", masks, count)
        self._call(
            "draw_many", Environment._of(environment), *people, count, seed, counter, distances
        )
        return distances

    def _all_weights(self) -> Floats:
        return np.array([self.weights(**combination) for combination in _combinations({})])

    def to_dataframe(self) -> "pd.DataFrame":
        """Returns a DataFrame with a row for each combination: its six keys and four weights."""
        rows = list(_combinations({}))
        keys = {k: [r[k] if isinstance(r[k], bool) else str(r[k]) for r in rows] for k in _KEYS}
        weights = self._all_weights()
        return dataframe(keys | {str(space): weights[:, space] for space in HallSpace})

    def __reduce__(self) -> tuple[Any, ...]:
        return Hall, (), (self._all_weights(), self.bounds, self.mood_model)

    def __setstate__(self, state: tuple[Floats, Floats, MoodModel]) -> None:
        all_weights, self.bounds, self.mood_model = state
        for combination, weights in zip(_combinations({}), all_weights, strict=True):
            self.set_weights(weights, **combination)

    def _describe(self) -> str:
        return f"bounds {', '.join(f'{bound:g}' for bound in self.bounds)} m"
