import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.contingency_tables import mcnemar

from ccplan.core.analysis.counts import PairCounts
from ccplan.core.analysis.pairs import analyse_pairs
from ccplan.core.analysis.published import analyse_published
from ccplan.errors import InputError


@pytest.mark.parametrize("seed", range(15))
def test_pairs_match_scipy_and_statsmodels(seed):
    cells = np.random.default_rng(seed).integers(1, 60, 4)
    pairs = analyse_pairs(PairCounts(*cells))
    expected = mcnemar(cells.reshape(2, 2), exact=False, correction=False)
    assert (pairs.mcnemar.statistic, pairs.mcnemar.p) == approx((expected.statistic, expected.pvalue))
    binomial = stats.binomtest(cells[1], cells[1] + cells[2])
    assert pairs.exact.p == approx(binomial.pvalue)
    assert [pairs.exact.low, pairs.exact.high] == approx([p / (1 - p) for p in binomial.proportion_ci()])
    case, control = np.repeat([1, 1, 0, 0], cells), np.repeat([1, 0, 1, 0], cells)
    assert (pairs.summary.phi, pairs.summary.p0) == approx((np.corrcoef(case, control)[0, 1], control.mean()))
    assert pairs.summary.odds_ratio == approx(cells[1] / cells[2])


def test_pairs_that_all_differ_one_way():
    pairs = analyse_pairs(PairCounts(0, 8, 0, 5))
    share = 0.025 ** (1 / 8)
    assert (pairs.wald, pairs.phi, pairs.estimate.high) == (None, None, math.inf)
    assert pairs.estimate.low == approx(share / (1 - share))


def test_pairs_that_never_differ_are_refused():
    with pytest.raises(InputError, match="In no pair"):
        analyse_pairs(PairCounts(4, 0, 0, 9))


@pytest.mark.parametrize(
    ("figures", "limit"),
    [((3.9, 1.8, 8.7), 1.8), ((0.5, 0.3, 0.8), 0.8), ((1.3, 0.8, 2.1), None), ((1.5, 1.0, 2.2), None)],
)
def test_published_limit_nearer_one(figures, limit):
    published = analyse_published(*figures)
    assert (published.summary.limit_nearer_one, published.is_lopsided) == (limit, False)


def test_a_mistyped_limit_is_noticed():
    assert analyse_published(3.9, 1.8, 87).is_lopsided


@pytest.mark.parametrize(
    ("figures", "field"),
    [
        ((2, 3, 1), "ci_low"),
        ((5, 1, 3), "odds_ratio"),
        ((2, 0, 3), "ci_low"),
        ((2, 1, math.inf), "ci_high"),
        ((2, 1, 4, 1.0), "p0"),
    ],
)
def test_published_refusals_name_the_field(figures, field):
    with pytest.raises(InputError) as refusal:
        analyse_published(*figures)
    assert refusal.value.field == field
