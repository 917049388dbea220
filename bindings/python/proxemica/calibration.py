"""From a figure-stop survey to a Hall table."""

import dataclasses
import os
import warnings
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import dataframe, optional
from ._core.handle import Handle
from ._core.library import FilePath, from_record, record
from ._core.progress import Progress
from ._io.settings import at
from ._io.text import frame_as_text, is_workbook, workbook_as_text
from ._plot import style
from .enums import Gender, HallSpace, Mood
from .errors import DataWarning
from .hall import Hall, _combinations
from .people import _LEVELS, _tuples

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True)
class MoodFit:
    """The mood model of one gender. Without a fit, everybody of that gender is neutral.

    `coefficients` are those of IS, ES and FC, scaled to length 1, with intervals from `low` to
    `high`. `polynomial` gives metres by powers 0 to 9 of the measure.
    """

    has_fit: bool
    subjects: int
    scared: int
    correlation: float
    p_value: float
    coefficients: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    threshold: float
    polynomial: tuple[float, ...]


class Calibration(Handle):
    """The fit to a survey: a file (text or xlsx) or a DataFrame, with the columns subject, gender,
    age, IS, ES, FC, environment, own_mask, other_mask and distance.

    In each combination the margins count as `shrinkage` rows. Intervals come from `resamples` of
    the subjects. `bounds` are those of the Hall spaces.
    """

    _KIND = "calibration"

    def __init__(
        self,
        survey: "FilePath | pd.DataFrame",
        *,
        seed: int = 0,
        resamples: int = 200,
        shrinkage: float = 10,
        confidence: float = 0.95,
        bounds: ArrayLike | None = None,
        progress: Progress = False,
    ) -> None:
        options = record(
            native.pxm_calibration_options,
            seed=seed,
            resamples=resamples,
            shrinkage=shrinkage,
            confidence=confidence,
            bounds=bounds,
        )
        if not isinstance(survey, str | os.PathLike):
            self._fit("from_text", frame_as_text(survey), options, progress)
        elif is_workbook(survey):
            text = workbook_as_text(survey)
            with at(survey):
                self._fit("from_text", text, options, progress)
        else:
            self._fit("load", survey, options, progress)
        for doubt in self._doubts():
            warnings.warn(doubt, DataWarning, stacklevel=2)

    def _fit(self, verb: str, source: FilePath, options: Any, progress: Progress) -> None:
        self._open_slowly(f"pxm_calibration_{verb}", None, source, options, progress=progress)

    def _doubts(self) -> list[str]:
        info = self._get("get_info", native.pxm_calibration_info)
        counted = {
            "have no distance, and are left out": info.blank_rows,
            "are beyond the last bound, and count as public space": info.distant_rows,
        }
        return [f"{count} rows {what}" for what, count in counted.items() if count] + [
            f"no fit for {gender} subjects (p = {fit.p_value:.2f}): "
            "their levels do not predict their distances, so all count as neutral"
            if fit.subjects
            else f"no {gender} subjects: their weights come from the margins alone"
            for gender, fit in self.moods.items()
            if not fit.has_fit
        ]

    @property
    def hall(self) -> Hall:
        """The table, with its mood model, for an Automaton or a Crowd."""
        return Hall._made_by("pxm_calibration_get_hall", self)

    @property
    def moods(self) -> dict[str, MoodFit]:
        """The fits for "male" and "female"."""
        fits = {}
        for gender in Gender:
            self._call("get_mood", gender, fit := record(native.pxm_mood_fit))
            fits[str(gender)] = from_record(MoodFit, fit)
        return fits

    def weights(self) -> dict[str, list[Any]]:
        """Each combination's counts, weights and intervals, as columns for a DataFrame."""
        rows = []
        for keys in _combinations({}):
            traits = {name: keys[name] for name in ("gender", "age_group", "mood", "masked")}
            fit = record(native.pxm_weights_fit)
            self._call(
                "get_weights", keys["environment"], _tuples(1, traits), keys["other_masked"], fit
            )
            row = {
                name: value if isinstance(value, bool) else str(value)
                for name, value in keys.items()
            }
            estimates = {
                f"{space}{suffix}": values[space]
                for space in HallSpace
                for suffix, values in (("", fit.weights), ("_low", fit.low), ("_high", fit.high))
            }
            rows.append({**row, "subjects": fit.subjects, "rows": sum(fit.counts), **estimates})
        return {name: [row[name] for row in rows] for name in rows[0]}

    def to_dataframe(self) -> "pd.DataFrame":
        """One row a combination."""
        return dataframe(self.weights())

    def save(self, path: FilePath) -> None:
        """Writes the Hall table as CSV, with further columns of counts and intervals."""
        self._call("save", path)

    @property
    def _rows(self) -> NDArray[Any]:
        count = self._get("get_info", native.pxm_calibration_info).row_count
        return self._filled("get_rows", count, np.dtype(native.pxm_survey_row))

    def plot(self) -> "Figure":
        """For each gender, the subjects' mean distances over the mood measure, with the fit."""
        figure, both = optional("matplotlib.pyplot", "plotting").subplots(
            1, 2, figsize=(9, 4), sharey=True, layout="constrained"
        )
        rows = self._rows
        _, first, who = np.unique(rows["subject"], return_index=True, return_inverse=True)
        people, distances = (
            rows["tuple"][first],
            np.bincount(who, rows["distance"]) / np.bincount(who),
        )
        levels = np.column_stack([people[level] for level in _LEVELS])
        for ax, gender, fit in zip(both, Gender, self.moods.values(), strict=True):
            own, measures = (
                people["gender"] == gender,
                levels @ (fit.coefficients if fit.has_fit else (0, 0, 1)),
            )
            for mood, colour, marker in zip(Mood, (style.BLUE, style.ORANGE), "o^", strict=True):
                shown = own & (people["mood"] == mood)
                ax.plot(
                    measures[shown],
                    distances[shown],
                    marker,
                    color=colour,
                    ms=4 if own.sum() < 500 else 1,
                    label=str(mood),
                )
            ax.set(title=f"{gender}: no fit", xlabel="fear of contagion (FC)")
            if fit.has_fit:
                span = np.linspace(measures[own].min(), measures[own].max())
                ax.plot(
                    span, np.polyval(fit.polynomial[::-1], span), color="black", label="polynomial"
                )
                ax.axvline(fit.threshold, color="grey", linestyle="--", label="threshold")
                ax.set(
                    title=f"{gender}: r = {fit.correlation:.2f} over single stops",
                    xlabel="mood measure: {:.2f} IS {:+.2f} ES {:+.2f} FC".format(
                        *fit.coefficients
                    ),
                )
                ax.legend(frameon=False)
        both[0].set(ylabel="a subject's mean distance (m)", ylim=(0, None))
        return cast("Figure", figure)

    def _describe(self) -> str:
        return ", ".join(
            f"{gender} r = {fit.correlation:.2f}" if fit.has_fit else f"{gender} no fit"
            for gender, fit in self.moods.items()
        )
