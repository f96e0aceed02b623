"""What any kind of evidence offers to a plan. It holds no person's row and no identifier."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self

from ccplan.core.analysis.estimate import Estimate


class Sampling(StrEnum):
    """How the people were gathered, which decides what their share exposed stands for."""

    INDEPENDENT = "unmatched"
    SETS = "matched"
    STRATA = "stratified"
    COHORT = "cohort"


@dataclass(frozen=True)
class StratumSummary:
    name: str
    share_of_cases: float
    p0: float | None


@dataclass(frozen=True)
class LevelSummary:
    name: str
    p0: float  # its share of the controls
    odds_ratio: float


@dataclass(frozen=True)
class ConfounderSummary:
    """Its odds ratios are adjusted; for an amount, which has no share, they are per SD among controls."""

    name: str
    share: float | None
    with_exposure: float
    with_outcome: float


@dataclass(frozen=True)
class Summary:
    """Each field is None where the evidence does not give it.

    With a continuous exposure, the odds ratio and its limits are per `sd`. In matched sets and in
    `strata`, `sd` and `r2` are those within the sets or strata, as the sample size formulas need.
    """

    p0: float | None = None
    odds_ratio: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None
    limit_nearer_one: float | None = None
    r2: float | None = None
    phi: float | None = None
    controls_per_case: float | None = None
    strata: tuple[StratumSummary, ...] | None = None
    sd: float | None = None
    sampling: Sampling = Sampling.INDEPENDENT
    non_cases_exposed: float | None = None  # in a cohort, in place of `p0`
    confounders: tuple[ConfounderSummary, ...] | None = None  # empty if they cannot be put that way
    levels: tuple[LevelSummary, ...] | None = None  # in order; the odds ratio above is that of the last

    @classmethod
    def of(cls, estimate: Estimate | None, p0: float | None = None) -> Self:
        if estimate is None:
            return cls(p0)
        return cls(
            p0,
            estimate.value,
            estimate.low if estimate.low > 0 else None,
            estimate.high if math.isfinite(estimate.high) else None,
            estimate.limit_nearer_one,
        )

    def as_cohort(self) -> Self:
        """A cohort is often chosen by exposure, so its share exposed need not be that of any controls."""
        if self.levels:
            return type(self)(sampling=Sampling.COHORT)
        r2, confounders = (None, None) if self.strata else (self.r2, self.confounders)
        return replace(
            self,
            p0=None,
            strata=None,
            r2=r2,
            confounders=confounders,
            sampling=Sampling.COHORT,
            non_cases_exposed=self.p0,
        )

    def with_non_cases_as_controls(self) -> Self:
        """For a researcher who says that a cohort stands for the people the controls will come from."""
        return replace(self, p0=self.non_cases_exposed) if self.sampling == Sampling.COHORT else self


def plannable_share(part: int, whole: int) -> float | None:
    """No study can be planned on none or all of the controls being exposed."""
    return part / whole if 0 < part < whole else None
