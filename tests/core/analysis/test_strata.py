import numpy as np
import pytest
from pytest import approx
from statsmodels.stats.contingency_tables import StratifiedTable

from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.strata import Stratum, analyse_strata
from ccplan.core.analysis.summary import StratumSummary
from ccplan.errors import InputError


def analysed(*tables):
    return analyse_strata([Stratum(f"s{number}", Counts(*cells)) for number, cells in enumerate(tables)])


@pytest.mark.parametrize("seed", range(25))
def test_matches_statsmodels(seed):
    random = np.random.default_rng(seed)
    tables = random.integers(1, (8, 400)[seed % 2], (random.integers(2, 9), 4))
    tables[0, seed % 4] = 0
    found = analysed(*tables)
    expected = StratifiedTable([table.reshape(2, 2) for table in tables])
    estimate = found.estimate
    assert estimate.value == approx(expected.oddsratio_pooled)
    assert (estimate.low, estimate.high) == approx(expected.oddsratio_pooled_confint())
    assert found.test.statistic == approx(expected.test_null_odds(correction=False).statistic)
    homogeneity = expected.test_equal_odds()
    assert (found.homogeneity.statistic, found.homogeneity.p) == approx(
        (homogeneity.statistic, homogeneity.pvalue)
    )


def test_homogeneity_at_a_common_odds_ratio_of_one():
    # Every expected count is 15, so each of the eight cells adds 5² / 15.
    found = analysed((20, 10, 10, 20), (10, 20, 20, 10))
    assert (found.estimate.value, found.homogeneity.statistic) == approx((1, 8 * 25 / 15))


def test_strata_with_an_empty_margin_change_nothing():
    tables = (20, 10, 10, 20), (12, 9, 7, 30)
    found = analysed(*tables, (0, 0, 4, 5), (1, 0, 0, 0), (0, 0, 0, 0))
    assert (found.estimate, found.homogeneity) == (analysed(*tables).estimate, analysed(*tables).homogeneity)
    assert found.uninformative == 3


def test_an_infinite_odds_ratio_is_withheld():
    found = analysed((5, 0, 3, 9), (4, 2, 0, 7))
    assert (found.estimate, found.homogeneity, found.summary.odds_ratio) == (None, None, None)


def test_summary_gives_shares_of_cases_and_exposure_among_controls():
    strata = analysed((20, 10, 10, 30), (5, 0, 5, 20), (0, 3, 0, 3)).summary.strata
    assert strata == (StratumSummary("s0", 0.75, 0.25), StratumSummary("s1", 0.25, None))


def test_matched_sets_given_as_strata_are_not_named_in_the_summary():
    assert analysed((1, 0, 0, 1), (0, 1, 1, 0), (1, 0, 0, 2)).summary.strata is None


def test_refuses_strata_that_allow_no_comparison():
    with pytest.raises(InputError, match="No stratum"):
        analysed((5, 5, 0, 0), (0, 0, 5, 5))
