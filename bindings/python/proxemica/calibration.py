"""Calibration: fits a Hall table and a mood model to a survey.

In a *figure-stop survey*, each subject answers a questionnaire, and then says several times how
near they would go to another person. In this synthetic one, the fearful stop farther away:

>>> import proxemica as pxm
>>> with open("survey.csv", "w", encoding="utf-8") as file:
...     print("subject,gender,age,IS,ES,FC,environment,own_mask,other_mask,distance", file=file)
...     for subject in range(72):
...         gender, fear = "FM"[subject % 2], subject % 9
...         print(f"{subject},{gender},30,1,2,{fear},indoor,on,off,{1 + fear / 4}", file=file)
>>> calibration = pxm.Calibration("survey.csv", resamples=0)
>>> calibration.moods["female"].has_fit
True
>>> calibration.hall.save("hall.csv")
"""

import dataclasses
import os
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import native
from ._core.arrays import dataframe
from ._core.handle import Handle
from ._core.library import FilePath, from_record, host, record
from ._core.progress import Progress
from ._io.settings import at
from ._io.text import frame_as_text
from ._io.workbooks import is_workbook, workbook_as_text
from ._plot.calibration import draw_moods
from .enums import Gender, HallSpace
from .errors import ArgumentError, DataWarning, FormatError
from .hall import Hall, _combinations
from .people import _tuples

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True)
class MoodFit:
    """The mood model that was fitted for one gender.

    The *mood measure* is `alpha * IS + beta * ES + gamma * FC`; see MoodModel.

    Attributes:
        has_fit: Whether the levels explain the distances better than chance, with `p_value` at most
            0.005. If not, everybody of this gender counts as neutral.
        subjects: The number of subjects of this gender.
        scared: How many of them have a measure above `threshold`.
        correlation: Pearson's r between the distances and the polynomial of the measure.
        p_value: The chance of so high a correlation if the levels are shuffled among the subjects.
        coefficients: Alpha, beta and gamma, scaled to a vector of length 1. Zeros without a fit.
        low, high: The ends of each coefficient's confidence interval. NaN without a fit or without
            resamples.
        threshold: The measure above which somebody is scared.
        polynomial: Predicts the distance in metres from the measure: item k multiplies its k-th
            power. It holds only over the range that was surveyed.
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
    """A survey, and the Hall table and mood model that are fitted to it as it is constructed.

    Rows without a distance, and a gender without a fit, give a DataWarning. docs/models.md
    describes the method. A calibration does not pickle, but its `hall` does.

    Args:
        survey: A text or xlsx file, or a DataFrame, with the columns subject, gender, age, IS, ES,
            FC, environment, own_mask, other_mask and distance. See docs/formats.md. Or a list of
            such files, in which a subject who is in two with the same answers counts once.
        seed: Decides every random draw. A whole number from 0, which is the default.
        resamples: The number of bootstrap resamples behind the confidence intervals, from 0 (no
            intervals) to 10000. Default: 200.
        shrinkage: How strongly each combination's weights are drawn towards what the whole survey
            predicts for it: the prediction counts as this many rows. From 0 to 1e6. Default: 10.
        confidence: The confidence level of the intervals, from 0.5 to 0.999. Default: 0.95.
        bounds: The five bounds of Hall's spaces in metres. Default: those of Hall().
        threads: How many threads share the fit, from 1 (the default) to 256. The result is the
            same.
        progress: True draws a bar on standard error. A function is called with the fraction done,
            from 0 to 1, and may raise to cancel. Default: neither.

    Raises:
        FileError: The file cannot be read.
        FormatError: It is malformed, or is no valid survey.
    """

    _KIND = "calibration"
    _threads = 1

    def __init__(
        self,
        survey: "FilePath | Sequence[FilePath] | pd.DataFrame",
        *,
        seed: int = 0,
        resamples: int = 200,
        shrinkage: float = 10,
        confidence: float = 0.95,
        bounds: ArrayLike | None = None,
        threads: int = 1,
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
        self._threads = threads
        if isinstance(survey, list | tuple):
            rows = _rows_of_all(survey)
            self._open_slowly(
                "pxm_calibration_create", host(threads), rows, len(rows), options, progress=progress
            )
        else:
            self._read(survey, options, progress)
        for doubt in self._doubts():
            warnings.warn(doubt, DataWarning, stacklevel=2)

    def _read(self, survey: Any, options: Any, progress: Progress) -> Self:
        if not isinstance(survey, str | os.PathLike):
            self._fit("from_text", frame_as_text(survey), options, progress)
        elif is_workbook(survey):
            text = workbook_as_text(survey)
            with at(survey):
                self._fit("from_text", text, options, progress)
        else:
            self._fit("load", survey, options, progress)
        return self

    def _fit(self, verb: str, source: FilePath, options: Any, progress: Progress) -> None:
        self._open_slowly(
            f"pxm_calibration_{verb}", host(self._threads), source, options, progress=progress
        )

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
        """The fitted Hall table with its mood model, to give to an Automaton or a Crowd."""
        return Hall._made_by("pxm_calibration_get_hall", self)

    @property
    def moods(self) -> dict[str, MoodFit]:
        """The fitted mood models, under the keys "male" and "female"."""
        fits = {}
        for gender in Gender:
            self._call("get_mood", gender, fit := record(native.pxm_mood_fit))
            fits[str(gender)] = from_record(MoodFit, fit)
        return fits

    def weights(self) -> dict[str, list[Any]]:
        """Returns a table with a row for each of the 128 combinations of a Hall table.

        Returns:
            environment, gender, age_group, mood, masked, other_masked: The combination.
            subjects, rows: How many subjects, and how many of their answers, fall in it.
            intimate, personal, social, public: The weights, which add up to 1. Each has its
                confidence interval beside it, as in "social_low" and "social_high".
        """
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
        """Returns weights() as a DataFrame."""
        return dataframe(self.weights())

    def save(self, path: FilePath) -> None:
        """Writes the Hall table as CSV that Hall.load() reads, with counts and intervals too."""
        self._call("save", path)

    @property
    def _rows(self) -> NDArray[Any]:
        count = self._get("get_info", native.pxm_calibration_info).row_count
        return self._filled("get_rows", count, np.dtype(native.pxm_survey_row))

    def plot(self) -> "Figure":
        """Returns a figure of each subject's mean distance over the mood measure, with the fit."""
        return draw_moods(self._rows, list(self.moods.values()))

    def _describe(self) -> str:
        return ", ".join(
            f"{gender} r = {fit.correlation:.2f}" if fit.has_fit else f"{gender} no fit"
            for gender, fit in self.moods.items()
        )


def _rows_of_all(paths: Sequence[FilePath]) -> NDArray[Any]:
    options = record(native.pxm_calibration_options, resamples=0)
    kept: dict[int, tuple[FilePath, NDArray[Any]]] = {}
    blank, repeated = 0, dict[int, FilePath]()
    for path in paths:
        with Calibration.__new__(Calibration)._read(path, options, False) as one:
            rows = one._rows
            blank += one._get("get_info", native.pxm_calibration_info).blank_rows
        for subject in np.unique(rows["subject"]).tolist():
            own = rows[rows["subject"] == subject]
            first, known = kept.setdefault(subject, (path, own))
            if sorted(map(bytes, known)) != sorted(map(bytes, own)):
                raise FormatError(
                    f"{first} and {path} have a subject of the same name with different answers; "
                    "give each subject a name of their own"
                )
            if known is not own:
                repeated[subject] = path
    if not kept:
        raise ArgumentError("the list of surveys is empty")
    doubts = [f"{blank} rows have no distance, and are left out"] * bool(blank)
    doubts += [
        f"{len(repeated)} subjects came twice, as in {path}, and count once"
        for path in [*repeated.values()][:1]
    ]
    for doubt in doubts:
        warnings.warn(doubt, DataWarning, stacklevel=3)
    return np.concatenate([rows for _, rows in kept.values()])
