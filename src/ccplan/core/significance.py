"""The significance test, and the normal distribution behind every formula."""

import math
from dataclasses import dataclass
from statistics import NormalDist

normal_quantile = NormalDist().inv_cdf


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


@dataclass(frozen=True)
class Criterion:
    """When one test rejects. A one-sided test looks `upward`, for an odds ratio above 1, or downward."""

    alpha: float
    sides: int
    upward: bool = True

    @property
    def z(self) -> float:
        return -normal_quantile(self.alpha / self.sides)

    @property
    def looks_up(self) -> bool:
        return self.sides == 2 or self.upward

    @property
    def looks_down(self) -> bool:
        return self.sides == 2 or not self.upward

    @property
    def interval_z(self) -> float:
        """Confidence intervals are two-sided whatever the test."""
        return -normal_quantile(self.alpha / 2)
