"""A design effect, under each unknown."""

import math

import brute_force
import pytest
from pytest import approx
from questions.outside import Z, fleiss_cases, fleiss_power

import ccplan

pytestmark = pytest.mark.parametrize("clusters", [{"design_effect": 2}, {"cluster_size": 21, "icc": 0.05}])


def test_size_and_precision(clusters):
    found = ccplan.sample_size(p0=0.2, odds_ratio=2, **clusters)
    assert found.cases == math.ceil(2 * fleiss_cases(0.2, 2))
    precise = ccplan.sample_size(p0=0.2, odds_ratio=2, relative_precision=0.25, **clusters)
    assert precise.cases_unrounded == approx(2 * Z**2 * (9 / 2 + 25 / 4) / math.log(0.75) ** 2)
    assert precise.expected_ci_low == approx(1.5, abs=0.001)


def test_power_is_that_of_a_smaller_study(clusters):
    found = ccplan.power(p0=0.2, odds_ratio=2, cases=200, controls=300, **clusters)
    assert found.power == approx(fleiss_power(0.2, 2, 100, 150))
    assert found.true_power == approx(brute_force.true_power(100, 150, 1 / 3, 0.2, 0.05, 2, False))


def test_controls_and_detectable_odds_ratios(clusters):
    controls = ccplan.controls_needed(p0=0.2, odds_ratio=2, cases=260, **clusters).controls
    assert fleiss_power(0.2, 2, 130, (controls - 1) / 2) < 0.8 <= fleiss_power(0.2, 2, 130, controls / 2)
    found = ccplan.detectable_odds_ratios(p0=0.2, cases=200, controls=300, **clusters)
    for odds_ratio in (found.odds_ratio_below, found.odds_ratio_above):
        assert fleiss_power(0.2, odds_ratio, 100, 150) == approx(0.8, abs=1e-5)
