"""Confidence intervals of means."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._core import native
from .._core.handle import call
from .._core.library import record


class Estimate(NamedTuple):
    """A mean with its 95% interval. The interval is NaN below two runs, and the mean below one."""

    runs: int
    mean: float
    low: float
    high: float


def estimate(values: Sequence[float | None]) -> Estimate:
    """The mean of the values that are not NaN or None, with Student's interval."""
    given, result = np.array(values, float), record(native.pxm_estimate)
    call("pxm_estimate_mean", given, len(given), 0.95, result)
    return Estimate(result.count, result.mean, result.low, result.high)
