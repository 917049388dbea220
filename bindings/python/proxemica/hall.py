"""The Hall sampler."""

import itertools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from ._core import native
from ._core.arrays import Floats, dataframe, floats, integers, spread
from ._core.handle import Handle
from ._core.library import FilePath, whole
from .enums import AgeGroup, Environment, Gender, HallSpace, Mood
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
    """Weights of Hall's four spaces for each kind of person, from which distances are drawn.

    Without `weights` it is the default table, which is fitted to the paper and is not survey data.
    With four weights, everybody has those.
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
    def load(cls, path: FilePath) -> Self:
        """Reads a CSV table."""
        return cls._made_by("pxm_hall_load", None, path)

    def save(self, path: FilePath) -> None:
        """Writes a CSV table that reads back exactly."""
        self._call("save", path)

    @property
    def bounds(self) -> Floats:
        """The five bounds of the four spaces, in metres."""
        bounds = np.empty(5)
        self._call("get_bounds", bounds)
        return bounds

    @bounds.setter
    def bounds(self, bounds: ArrayLike) -> None:
        self._call("set_bounds", floats("bounds", bounds, 5))

    @property
    def mood_model(self) -> MoodModel:
        """How this table reads levels. Give it to agents with `agents.mood_model = ...`."""
        return MoodModel._from_c(self._get("get_mood_model", native.pxm_mood_model))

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
        """The four weights of one kind of person."""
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
        """Sets four weights for every combination that matches what is given."""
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
        """Distances in metres: `count` of them, or one for each item of the arrays given.

        The same `seed` and `counter` give the same draws; draw i uses `counter + i`.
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
        """One row for each of the 128 combinations."""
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
