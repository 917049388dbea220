"""Synthetic surveys whose true weights are known, and how often the intervals hold them.

The kinds of survey:

- `weights`: the chance of each Hall space depends on mood and the other's mask.
- `quirks`: the same, but each combination's weights are multiplied by random factors of their own
  (log-normal, deviation 0.5), which the margins of the table cannot predict.
- `curve`: distances rise smoothly with the mood measure.
- `noise`: each subject has a usual distance, and the levels play no part.
"""

import itertools

import numpy as np
import pandas as pd
from scipy.special import ndtr

import proxemica as pxm

TRUTH = {"male": np.array([-0.3, -0.6, 0.75]), "female": np.array([0.5, -0.2, 0.85])}
THRESHOLDS = {"male": 1.72, "female": 3.82}
BOUNDS, SPACES = np.array([0, 0.46, 1.22, 3.66, 7.62]), ["intimate", "personal", "social", "public"]
AGE_GROUPS = ["young", "young_adult", "adult", "elderly"]
CURVE_SLOPE, ROW_SPREAD, SUBJECT_SPREAD = 0.15, 0.15, 0.4


def log_normal_weights(log_median, spread):
    below = ndtr((np.log(BOUNDS[1:4]) - np.asarray(log_median)[..., None]) / spread)
    return np.diff(below, prepend=0, append=1)


def curve_weights(gender, mood):
    levels = np.array(list(itertools.product(range(4), range(4), range(9))))
    leads = np.sort(levels @ TRUTH[gender] - THRESHOLDS[gender])
    # A smooth curve has no threshold of its own. The true one is what an endless survey would find:
    # the split that explains most of the distances' variance.
    means, below = np.exp(CURVE_SLOPE * leads), np.arange(1, len(leads))
    explained = np.cumsum(means - means.mean())[:-1] ** 2 / (below * (len(leads) - below))
    neutral, scared = np.split(leads, [below[explained.argmax()]])
    own = scared if mood == "scared" else neutral
    return log_normal_weights(CURVE_SLOPE * own, ROW_SPREAD).mean(0)


def true_weights(table, kind="weights", seed=0):
    """Four weights for each row of `table`, which has the key columns of a Hall table."""
    if kind == "curve":
        return np.array([curve_weights(*key) for key in zip(table.gender, table.mood, strict=True)])
    if kind == "noise":
        return log_normal_weights(np.zeros(len(table)), np.hypot(SUBJECT_SPREAD, ROW_SPREAD))
    by_mood_and_mask = np.array(
        [[[0.1, 0.55, 0.35, 0], [0.35, 0.55, 0.1, 0]], [[0, 0.05, 0.45, 0.5], [0, 0.15, 0.6, 0.25]]]
    )
    keys = np.array(
        [
            table.mood == "scared",
            table.other_masked,
            table.masked,
            table.environment == "indoor",
            table.gender == "female",
            table.age_group.map(AGE_GROUPS.index),
        ],
        int,
    )
    weights = by_mood_and_mask[keys[0], keys[1]]
    if kind == "quirks":
        factors = np.random.default_rng([seed, 1]).lognormal(0, 0.5, (2, 2, 2, 2, 2, 4, 4))
        weights *= factors[tuple(keys)]
        weights /= weights.sum(1, keepdims=True)
    return weights


def survey(subjects, seed=0, kind="weights"):
    """Eight stops for each subject. Half of the subjects are women."""
    rng = np.random.default_rng(seed)
    people = pd.DataFrame(
        {
            "subject": range(subjects),
            "gender": np.resize([*TRUTH], subjects),
            "age": rng.integers(18, 85, subjects),
        }
    )
    people[["IS", "ES", "FC"]] = levels = rng.integers(0, [4, 4, 9], (subjects, 3))
    people["lead"] = [
        row @ TRUTH[g] - THRESHOLDS[g] for row, g in zip(levels, people.gender, strict=True)
    ]
    conditions = pd.DataFrame(
        itertools.product(["indoor", "outdoor"], ["on", "off"], ["on", "off"]),
        columns=["environment", "own_mask", "other_mask"],
    )
    rows = people.merge(conditions, how="cross")
    keys = rows.assign(
        mood=np.where(rows.lead > 0, "scared", "neutral"),
        masked=rows.own_mask == "on",
        other_masked=rows.other_mask == "on",
        age_group=np.take(AGE_GROUPS, np.digitize(rows.age, [25, 40, 65])),
    )
    weights = true_weights(keys, "quirks" if kind == "quirks" else "weights", seed)
    space = (rng.random((len(rows), 1)) > weights.cumsum(1)).sum(1)
    by_weights = rng.uniform(BOUNDS[space], BOUNDS[space + 1])
    rows["distance"] = {
        "weights": by_weights,
        "quirks": by_weights,
        "curve": np.exp(CURVE_SLOPE * rows.lead) * rng.lognormal(0, ROW_SPREAD, len(rows)),
        "noise": rng.lognormal(0, SUBJECT_SPREAD, subjects).repeat(8)
        * rng.lognormal(0, ROW_SPREAD, len(rows)),
    }[kind].round(3)
    return rows.drop(columns="lead")


def coverage(subjects, kind, surveys, **options):
    """Over so many surveys: the share of intervals that hold the true weight, their mean width, and
    the share of the mood coefficients' intervals that hold theirs (NaN if the levels play no part).

    True weights under 1% are left out, since any interval that starts at 0 holds them.
    """
    held, widths, coefficients_held = [], [], []
    for seed in range(surveys):
        calibration = pxm.Calibration(survey(subjects, seed, kind), **options)
        table = calibration.to_dataframe()
        truth = true_weights(table, kind, seed)
        low, high = (table[[s + end for s in SPACES]].to_numpy() for end in ("_low", "_high"))
        held.extend(((low <= truth) & (truth <= high))[truth >= 0.01])
        widths.extend((high - low)[truth >= 0.01])
        for gender, fit in calibration.moods.items():
            unit = TRUTH[gender] / np.linalg.norm(TRUTH[gender])
            if fit.has_fit and kind != "noise":
                coefficients_held.extend((fit.low <= unit) & (unit <= fit.high))
    return (
        np.mean(held),
        np.mean(widths),
        np.mean(coefficients_held) if coefficients_held else np.nan,
    )
