"""Several 2x2 tables (Mantel and Haenszel 1959; Robins, Breslow and Greenland 1986; Breslow and Day 1980)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ccplan import formatting
from ccplan.core.analysis.counts import LARGEST_COUNT, Counts
from ccplan.core.analysis.estimate import ChiSquare, Estimate, chi_square, wald
from ccplan.core.analysis.summary import Sampling, StratumSummary, Summary, plannable_share
from ccplan.core.analysis.two_by_two import (
    SMALL_EXPECTED_COUNT,
    TableAnalysis,
    analyse_table,
    smallest_expected_count,
    woolf,
)
from ccplan.errors import InputError
from ccplan.i18n import _

Floats = NDArray[np.float64]

MOST_STRATA = 10_000
MOST_STRATA_IN_SUMMARY = 20


@dataclass(frozen=True)
class Stratum:
    name: str
    counts: Counts

    @property
    def odds_ratio(self) -> Estimate | None:
        return woolf(self.counts)


@dataclass(frozen=True)
class StrataAnalysis:
    strata: tuple[Stratum, ...]
    crude: TableAnalysis
    estimate: Estimate | None  # Mantel-Haenszel; None where it would be zero or infinite
    test: ChiSquare
    homogeneity: ChiSquare | None  # Breslow-Day; needs an estimate and two strata that inform it
    uninformative: int  # strata with an empty margin
    is_sparse: bool  # some expected count is too small for the test of homogeneity to be trusted

    @property
    def summary(self) -> Summary:
        summary = Summary.of(self.estimate, self.crude.summary.p0)
        return replace(summary, strata=summarise(self.strata), sampling=Sampling.STRATA)


def analyse_strata(strata: Sequence[Stratum]) -> StrataAnalysis:
    if not 2 <= len(strata) <= MOST_STRATA:
        message = _("A stratified analysis needs between 2 and {limit} strata.")
        raise InputError("strata", message.format(limit=formatting.count(MOST_STRATA)))
    totals = [sum(cell) for cell in zip(*(stratum.counts.cells for stratum in strata), strict=True)]
    if max(totals) > LARGEST_COUNT:
        message = _("A count can be at most {limit}, added over the strata.")
        raise InputError("strata", message.format(limit=formatting.count(LARGEST_COUNT)))
    crude = analyse_table(Counts(*totals))
    informative = [stratum.counts for stratum in strata if not stratum.counts.has_empty_margin]
    if not informative:
        message = _("No stratum holds cases and controls who differ in exposure, so none can be compared.")
        raise InputError("strata", message)
    cells = np.array([counts.cells for counts in informative], dtype=np.float64).T
    test = _mantel_haenszel_test(cells)
    estimate = _mantel_haenszel_odds_ratio(cells)
    common = estimate.value if estimate else None
    return StrataAnalysis(
        tuple(strata),
        crude,
        replace(estimate, p=test.p) if estimate else None,
        test,
        _breslow_day(cells, common) if common and len(informative) > 1 else None,
        uninformative=len(strata) - len(informative),
        is_sparse=min(map(smallest_expected_count, informative)) < SMALL_EXPECTED_COUNT,
    )


def summarise(strata: Sequence[Stratum]) -> tuple[StratumSummary, ...] | None:
    """The strata that hold cases; None where they are so fine that their names may be identifiers."""
    with_cases = [stratum for stratum in strata if stratum.counts.cases]
    cases = sum(stratum.counts.cases for stratum in with_cases)
    if len(with_cases) > MOST_STRATA_IN_SUMMARY or cases == len(with_cases):
        return None
    return tuple(
        StratumSummary(
            stratum.name,
            stratum.counts.cases / cases,
            plannable_share(stratum.counts.exposed_controls, stratum.counts.controls),
        )
        for stratum in with_cases
    )


def _mantel_haenszel_test(cells: Floats) -> ChiSquare:
    a, b, c, d = cells
    n = a + b + c + d
    variance = (a + b) * (c + d) * (a + c) * (b + d) / (n**2 * (n - 1))
    return chi_square(((a * d - b * c) / n).sum() ** 2 / variance.sum())


def _mantel_haenszel_odds_ratio(cells: Floats) -> Estimate | None:
    a, b, c, d = cells
    n = a + b + c + d
    r, s, p, q = a * d / n, b * c / n, (a + d) / n, (b + c) / n
    top, bottom = r.sum(), s.sum()
    if not (top and bottom):
        return None
    variance = (p @ r / top**2 + (p @ s + q @ r) / (top * bottom) + q @ s / bottom**2) / 2
    return wald(math.log(top / bottom), math.sqrt(variance))


def _breslow_day(cells: Floats, odds_ratio: float) -> ChiSquare:
    a, b, c, d = cells
    # The shift t for which (a + t)(d + t) = OR (b - t)(c - t), in the form that also holds at OR = 1.
    linear = a + d + odds_ratio * (b + c)
    constant = a * d - odds_ratio * b * c
    discriminant = (
        (a - d) ** 2
        + (odds_ratio * (b - c)) ** 2
        + 2 * odds_ratio * ((a + d) * (b + c) + 2 * (a * d + b * c))
    )
    shift = -2 * constant / (linear + np.sqrt(discriminant))
    precision = 1 / (a + shift) + 1 / (b - shift) + 1 / (c - shift) + 1 / (d + shift)
    return chi_square(shift**2 @ precision, len(a) - 1)
