"""Confidence intervals of means."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np


class Estimate(NamedTuple):
    """A mean with its 95% interval. What too few values cannot give is NaN."""

    runs: int
    mean: float
    low: float
    high: float


@functools.cache
def student(degrees: int) -> float:
    """The t that 95% lie within. With t = sqrt(n) tan(a), the density of a is cos(a)^(n - 1)."""
    angles = np.linspace(0, min(math.pi / 2, 12 / math.sqrt(degrees)), 20_001)
    shares = np.cumsum([0, *np.cos((angles[1:] + angles[:-1]) / 2) ** (degrees - 1)])
    return math.sqrt(degrees) * math.tan(np.interp(0.95 * shares[-1], shares, angles))


def estimate(values: Sequence[float | None]) -> Estimate:
    """NaN and None are left out."""
    given = np.array(values, float)
    known = given[~np.isnan(given)]
    count, mean = len(known), float(known.mean()) if len(known) else math.nan
    margin = (
        student(count - 1) * float(known.std(ddof=1)) / math.sqrt(count) if count > 1 else math.nan
    )
    return Estimate(count, mean, mean - margin, mean + margin)
