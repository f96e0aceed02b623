"""Matched pairs (McNemar 1947; Breslow and Day 1980; phi as in Dupont 1988)."""

import math
from dataclasses import dataclass, replace

from scipy.special import bdtr, betaincinv

from ccplan.core.analysis.counts import PairCounts
from ccplan.core.analysis.estimate import TAIL, ChiSquare, Estimate, chi_square, wald
from ccplan.core.analysis.summary import Sampling, Summary, plannable_share
from ccplan.errors import InputError
from ccplan.i18n import _

FEW_DISCORDANT_PAIRS = 10  # below this, fewer than 5 are expected each way


@dataclass(frozen=True)
class PairsAnalysis:
    counts: PairCounts
    wald: Estimate | None  # None where the pairs that differ all differ the same way
    exact: Estimate  # its p is the exact binomial one
    mcnemar: ChiSquare
    phi: float | None

    @property
    def p1(self) -> float:
        return (self.counts.both + self.counts.case_only) / self.counts.total

    @property
    def p0(self) -> float:
        return (self.counts.both + self.counts.control_only) / self.counts.total

    @property
    def relies_on_exact(self) -> bool:
        return self.wald is None or self.counts.case_only + self.counts.control_only < FEW_DISCORDANT_PAIRS

    @property
    def estimate(self) -> Estimate:
        if self.wald is None or self.relies_on_exact:
            return self.exact
        return replace(self.wald, p=self.mcnemar.p)

    @property
    def summary(self) -> Summary:
        p0 = plannable_share(self.counts.both + self.counts.control_only, self.counts.total)
        return replace(
            Summary.of(self.estimate, p0), phi=self.phi, controls_per_case=1.0, sampling=Sampling.SETS
        )


def analyse_pairs(counts: PairCounts) -> PairsAnalysis:
    b, c = counts.case_only, counts.control_only
    if not b + c:
        message = _(
            "In no pair do the case and the control differ in exposure, so there is nothing to compare."
        )
        raise InputError("", message)
    exact = Estimate(
        b / c if b and c else None,
        _lower_odds(b, c) if b else 0.0,
        1 / _lower_odds(c, b) if c else math.inf,
        min(1.0, 2 * float(bdtr(min(b, c), b + c, 0.5))),
    )
    return PairsAnalysis(
        counts,
        wald(math.log(b / c), math.sqrt(1 / b + 1 / c)) if b and c else None,
        exact,
        chi_square((b - c) ** 2 / (b + c)),
        phi_of(counts.both, b, c, counts.neither),
    )


def phi_of(both: float, case_only: float, control_only: float, neither: float) -> float | None:
    """The correlation of exposure between a case and its control; None where either never varies."""
    margins = (both + case_only) * (control_only + neither) * (both + control_only) * (case_only + neither)
    return (both * neither - case_only * control_only) / math.sqrt(margins) if margins else None


def _lower_odds(successes: int, failures: int) -> float:
    """Clopper and Pearson's lower limit, as odds."""
    share = float(betaincinv(successes, failures + 1, TAIL))
    return share / (1 - share)
