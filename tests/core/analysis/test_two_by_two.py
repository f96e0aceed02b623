import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.stats.contingency import odds_ratio, relative_risk

from ccplan.core.analysis.counts import LARGEST_COUNT, Counts
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.errors import InputError


@pytest.mark.parametrize(
    ("cells", "expected"),
    [  # R 4.2.2: odds ratio, Woolf's limits, Pearson's chi-square and p, Fisher's p
        ((120, 30, 55, 150), (10.909091, 6.580504, 18.084977, 97.973403, 4.2404e-23, 4.8328735e-24)),
        ((841, 518, 724, 967), (2.1684736, 1.8742493, 2.508886, 109.66561, 1.1599694e-25, 9.5840282e-26)),
        ((15, 110, 40, 90), (0.30681818, 0.15928747, 0.5909906, 13.270699, 0.00026958663, 0.00039623193)),
    ],
)
def test_matches_r(cells, expected):
    table = analyse_table(Counts(*cells))
    woolf = table.woolf
    found = woolf.value, woolf.low, woolf.high, table.pearson.statistic, table.pearson.p, table.exact.p
    assert found == approx(expected, rel=1e-4, abs=0)


@pytest.mark.parametrize("seed", range(45))
def test_matches_scipy(seed):
    cells = np.random.default_rng(seed).integers(0, (6, 60, 3000)[seed % 3], 4) + np.array([1, 0, 0, 1])
    square = (cells if seed % 2 else cells[[1, 0, 3, 2]]).reshape(2, 2)
    table = analyse_table(Counts(*square.ravel()))
    reference = odds_ratio(square)
    assert (table.exact.low, table.exact.high) == approx(tuple(reference.confidence_interval()), rel=1e-6)
    assert table.exact.value == (approx(reference.statistic, rel=1e-6) if square.all() else None)
    assert table.exact.p == approx(stats.fisher_exact(square).pvalue, rel=1e-7, abs=1e-290)
    for test, correction in ((table.pearson, False), (table.yates, True)):
        expected = stats.chi2_contingency(square, correction=correction)
        assert (test.statistic, test.p) == approx((expected.statistic, expected.pvalue))


def test_fisher_counts_equally_likely_tables():
    assert analyse_table(Counts(3, 1, 1, 3)).exact.p == approx(34 / 70)  # the lady tasting tea


def test_largest_counts_agree_with_the_normal_limit():
    table = analyse_table(Counts(LARGEST_COUNT, LARGEST_COUNT - 9000, LARGEST_COUNT - 4000, LARGEST_COUNT))
    assert (table.exact.low, table.exact.high) == approx((table.woolf.low, table.woolf.high), rel=1e-6)
    assert table.exact.p == approx(table.yates.p, rel=1e-2)


def test_zero_cell_is_not_patched():
    table = analyse_table(Counts(7, 0, 3, 10))
    assert table.woolf is None
    assert (table.estimate.value, table.estimate.high) == (None, math.inf)
    summary = table.summary
    assert (summary.p0, summary.odds_ratio, summary.ci_high) == (None, None, None)
    assert summary.limit_nearer_one == approx(odds_ratio([[7, 0], [3, 10]]).confidence_interval().low)


def test_small_counts_are_read_by_the_exact_interval():
    table = analyse_table(Counts(6, 2, 2, 7))
    assert table.woolf.low > 1 > table.exact.low
    assert (table.summary.odds_ratio, table.summary.limit_nearer_one) == (approx(10.5), None)


def test_risk_ratio_is_for_cohorts_only():
    counts = Counts(15, 110, 40, 90)
    assert analyse_table(counts).risk_ratio is None
    ratio, expected = analyse_table(counts, cohort=True).risk_ratio, relative_risk(15, 125, 40, 130)
    assert (ratio.value, ratio.low, ratio.high) == approx((0.39, *expected.confidence_interval()))


def test_attributable_fractions_meet_their_definitions():
    counts = Counts(30, 70, 20, 180)
    cohort = analyse_table(counts, cohort=True).attributable
    assert (cohort.among_exposed, cohort.in_population) == approx((1 - 0.1 / 0.3, 1 - 0.1 / (50 / 300)))
    # Miettinen's form: the share of cases exposed, times (OR - 1) / OR.
    assert analyse_table(counts).attributable.in_population == approx(0.6 * (1 - 1400 / 5400))
    assert analyse_table(Counts(15, 110, 40, 90)).attributable is None


def test_limit_nearer_one_for_a_protective_exposure():
    assert analyse_table(Counts(15, 110, 40, 90)).summary.limit_nearer_one == approx(0.5909906)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ((0, 5, 0, 5), "no cases"),
        ((5, 0, 5, 0), "no controls"),
        ((0, 0, 5, 5), "Nobody"),
        ((5, 5, 0, 0), "Everybody"),
        ((-1, 5, 5, 5), "whole number"),
        ((1.5, 5, 5, 5), "whole number"),
        ((math.nan, 5, 5, 5), "whole number"),
        ((10**400, 5, 5, 5), "at most"),
    ],
)
def test_refusals(cells, cause):
    with pytest.raises(InputError, match=cause):
        analyse_table(Counts(*cells))
