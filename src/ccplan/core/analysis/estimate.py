"""A ratio with its confidence interval, and the chi-square test that goes with one."""

import math
from dataclasses import dataclass
from statistics import NormalDist

LEVEL = 0.95
TAIL = 0.025
Z = NormalDist().inv_cdf(1 - TAIL)
_LARGEST_LOG = 700  # exp() overflows a little above this


@dataclass(frozen=True)
class Estimate:
    """A zero count leaves no `value`, and an interval that runs to 0 or to infinity."""

    value: float | None
    low: float
    high: float
    p: float | None = None

    @property
    def limit_nearer_one(self) -> float | None:
        """The most cautious effect that the interval allows; None where it allows no effect at all."""
        if self.low > 1:
            return self.low
        return self.high if self.high < 1 else None


@dataclass(frozen=True)
class ChiSquare:
    statistic: float
    degrees_of_freedom: int
    p: float


def chi_square(statistic: float, degrees_of_freedom: int = 1) -> ChiSquare:
    # Imported here so that a plan, which needs only the types, does not wait for scipy.
    from scipy.special import chdtrc

    return ChiSquare(float(statistic), degrees_of_freedom, float(chdtrc(degrees_of_freedom, statistic)))


def two_sided_p(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def wald(log_ratio: float, standard_error: float) -> Estimate | None:
    """The normal interval on the log scale; None where a limit is beyond floating point."""
    margin = Z * standard_error
    if not abs(log_ratio) + margin < _LARGEST_LOG:
        return None
    return Estimate(
        math.exp(log_ratio),
        math.exp(log_ratio - margin),
        math.exp(log_ratio + margin),
        two_sided_p(log_ratio / standard_error),
    )
