"""Exposed controls, exposed cases and the odds ratio: any two give the third."""

import numpy as np
import pytest
from pytest import approx
from questions.outside import exposed_cases, fleiss_cases
from scipy import stats

import ccplan


@pytest.mark.parametrize("left_out", ["p0", "p1", "odds_ratio", ""])
def test_unmatched(left_out):
    figures = {"p0": 0.5, "p1": 0.2, "odds_ratio": 0.25}
    found = ccplan.sample_size(**{name: value for name, value in figures.items() if name != left_out})
    assert (found.p0, found.p1, found.odds_ratio) == approx((0.5, 0.2, 0.25))
    assert found.cases_unrounded == approx(fleiss_cases(0.5, 0.25))


@pytest.mark.parametrize("p1, odds_ratio, phi", [(0.4, 3, 0.2), (0.1, 0.3, 0.5), (0.6, 2, -0.1)])
def test_duponts_pairs_have_that_odds_ratio(p1, odds_ratio, phi):
    p0 = ccplan.sample_size(design="matched", p1=p1, odds_ratio=odds_ratio, phi=phi).p0
    shared = phi * np.sqrt(p1 * (1 - p1) * p0 * (1 - p0))
    assert (p1 * (1 - p0) - shared) / (p0 * (1 - p1) - shared) == approx(odds_ratio)


@pytest.mark.parametrize("p1, odds_ratio, phi", [(0.4, 3, 0.2), (0.1, 0.3, 0.15)])
def test_sets_with_shared_surroundings_have_that_share_of_cases(p1, odds_ratio, phi):
    p0 = ccplan.sample_size(design="matched", set_model="shared", p1=p1, odds_ratio=odds_ratio, phi=phi).p0
    sets = stats.beta(p0 * (1 - phi) / phi, (1 - p0) * (1 - phi) / phi)
    assert sets.expect(lambda own: exposed_cases(own, odds_ratio)) == approx(p1, abs=1e-6)


def test_three_that_disagree_are_refused_with_what_each_pair_implies():
    with pytest.raises(ccplan.InputError, match=r"ratio of 4\.00.*42\.9% of cases.*25\.0% of controls"):
        ccplan.sample_size(p0=0.2, p1=0.5, odds_ratio=3)
