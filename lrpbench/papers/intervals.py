"""An effect with its interval."""

from __future__ import annotations

import math
from statistics import NormalDist
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pandas import Series

LEVEL = 0.05
"""The level of every test. An interval leaves out this share."""
DEVIATIONS = NormalDist().inv_cdf(1 - LEVEL / 2)
"""How many standard deviations an interval reaches to each side."""


class Interval(NamedTuple):
    value: float
    low: float
    high: float

    @property
    def known(self) -> bool:
        return math.isfinite(self.high - self.low)

    def text(self, decimals: int | None = None, unit: str = "") -> str:
        """As in "1.25% (1.10% to 1.40%)". Without `decimals`, it has four digits."""
        form = "z.4g" if decimals is None else f"z.{decimals}f"
        value, low, high = (f"{each:{form}}{unit}" for each in self)
        return f"{value} ({low} to {high})" if self.known else value

    def is_above(self, threshold: float) -> bool | None:
        """None if the interval is on both sides of the threshold."""
        return True if self.low > threshold else False if self.high <= threshold else None

    def is_within(self, other: Interval) -> bool | None:
        """The test of equivalence. It is None if only a part of this interval is in the other."""
        if self.high < other.low or other.high < self.low:
            return False
        return True if other.low <= self.low and self.high <= other.high else None


def mean_of(values: Series[float]) -> Interval:
    """The mean, with Student's confidence interval."""
    from scipy.stats import t

    mean, count = float(values.mean()), int(values.count())
    reach = t.ppf(1 - LEVEL / 2, count - 1) * values.std() / count**0.5 if count > 1 else math.nan
    return Interval(mean, mean - reach, mean + reach)


def ratio_of(first: Series[float], second: Series[float]) -> Interval:
    """The geometric mean of the ratios, with its confidence interval."""
    ratios = (first / second).astype(float)
    logarithms = ratios[(first > 0) & (second > 0)].map(math.log)
    return Interval(*map(math.exp, mean_of(logarithms)))


def around(value: float, resampled: Series[float]) -> Interval:
    """A value with its normal interval, from the same figure of bootstrap samples."""
    reach = DEVIATIONS * float(resampled.std())
    return Interval(value, value - reach, value + reach)


def spread_of(draws: Series[float]) -> Interval:
    """The median, and the range that holds the middle 95% of the draws."""
    return Interval(*map(float, draws.astype(float).quantile([0.5, LEVEL / 2, 1 - LEVEL / 2])))
