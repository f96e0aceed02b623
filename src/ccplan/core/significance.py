"""The significance test, and the normal distribution behind every formula."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

Analysis = Literal["score", "wald", "lr"]  # the design's classical test, or one of the two of regression
REGRESSIONS: tuple[Analysis, ...] = ("wald", "lr")

normal_quantile = NormalDist().inv_cdf


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


@dataclass(frozen=True)
class Criterion:
    """When one test rejects. A one-sided test looks `upward`, for an odds ratio above 1, or downward."""

    alpha: float
    sides: int
    upward: bool = True
    is_rough: bool = False  # a first look in a search, from few simulated studies
    margin: float | None = None  # a log odds ratio that Wald's limit must pass, in that one direction

    @property
    def level(self) -> float:
        """The chance of a false finding that is promised."""
        return self.alpha if self.margin is None else self.alpha / self.sides

    @property
    def looks_both_ways(self) -> bool:
        return self.sides == 2 and self.margin is None

    @property
    def z(self) -> float:
        return -normal_quantile(self.alpha / self.sides)

    @property
    def looks_up(self) -> bool:
        return self.looks_both_ways or self.upward

    @property
    def looks_down(self) -> bool:
        return self.looks_both_ways or not self.upward

    @property
    def interval_z(self) -> float:
        """Confidence intervals are two-sided whatever the test."""
        return -normal_quantile(self.alpha / 2)


@dataclass(frozen=True)
class Margin:
    """Success is a confidence limit above this odds ratio if `upward`, else one below it."""

    odds_ratio: float
    upward: bool


@dataclass(frozen=True)
class Chance:
    """The chance that a test rejects, and how it was found: by formula only if simulation is too slow."""

    value: float
    basis: Literal["enumerated", "simulated", "noncentral-t", "formula"]
