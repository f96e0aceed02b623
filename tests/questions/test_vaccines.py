"""A total that chance splits, and the width of an interval for effectiveness."""

import brute_force
import numpy as np
import pytest
from pytest import approx
from questions import outside
from scipy import stats

import ccplan

P1 = outside.exposed_cases(0.5, 0.2)
STUDY = {"p0": 0.5, "ve": 0.8, "cases": 14, "controls": 28, "random_split": True}


@pytest.mark.parametrize(
    "options, chance",
    [
        ({}, lambda *sizes: brute_force.true_power(*sizes, P1, 0.5, 0.05, 2, False)),
        ({"sides": 1}, lambda *sizes: brute_force.true_power(*sizes, P1, 0.5, 0.05, 1, False)),
        ({"method": "exact-fisher"}, lambda *sizes: brute_force.true_power(*sizes, P1, 0.5, 0.05, 2, True)),
        ({"analysis": "wald"}, lambda *sizes: brute_force.regression_power(*sizes, P1, 0.5, 0.05, 2, "wald")),
        ({"analysis": "lr"}, lambda *sizes: brute_force.regression_power(*sizes, P1, 0.5, 0.05, 2, "lr")),
        ({"null_ve": 0.3}, lambda *sizes: outside.past_margin(*sizes, P1, 0.5, 0.7, -1)),
    ],
)
def test_a_random_split_under_each_test(options, chance):
    assert ccplan.power(**STUDY, **options).true_power == approx(
        outside.over_splits(14, 28, chance), abs=1e-6
    )


def test_the_size_for_a_random_split_is_the_smallest():
    def chance(cases):
        return outside.over_splits(
            cases, 2 * cases, lambda *sizes: brute_force.regression_power(*sizes, P1, 0.5, 0.05, 2, "wald")
        )

    found = ccplan.sample_size(p0=0.5, ve=0.8, ratio=2, random_split=True, analysis="wald")
    assert chance(found.cases - 1) < 0.8 <= chance(found.cases)


def test_a_random_split_with_a_confounder():
    found = ccplan.power(
        p0=0.3,
        odds_ratio=12,
        confounder=[(0.5, 1.5, 2)],
        cases=8,
        controls=120,
        random_split=True,
        analysis="lr",
    )
    terms, w1, w0 = outside.confounded(0.3, 12, 0.5, 1.5, 2)
    random = np.random.RandomState(4)

    def power(cases, controls):
        full, null = (outside.logistic_fit(some, cases, controls)[2] for some in (terms, terms[:, 1:]))
        return np.mean(2 * (full - null) > outside.Z**2)

    split = power(*np.hsplit(random.multinomial(128, np.r_[8 * w1, 120 * w0] / 128, 10_000), 2))
    fixed = power(random.multinomial(8, w1, 10_000), random.multinomial(120, w0, 10_000))
    assert found.true_power == approx(split, abs=0.012) and fixed > split + 0.025


@pytest.mark.parametrize(
    "p0, ve, width, ratio, alpha",
    [(0.5, 0.6, 0.5, 3, 0.05), (0.97, 0.95, 0.3, 1, 0.01), (0.1, 0.9, 1, 2, 0.05), (0.5, -0.5, 2, 0.5, 0.2)],
)
def test_the_chance_of_a_width_against_every_table(p0, ve, width, ratio, alpha):
    found = ccplan.sample_size(p0=p0, ve=ve, ve_width=width, ratio=ratio, alpha=alpha)
    shares, z = (outside.exposed_cases(p0, 1 - ve), p0), stats.norm.isf(alpha / 2)
    assert found.ci_chance == approx(outside.narrow(found.cases, found.controls, *shares, width, z))
    error = (
        sum(1 / (n * p * (1 - p)) for n, p in zip((1, ratio), shares, strict=True)) / found.cases_unrounded
    )
    assert (1 - ve) * (np.exp(z * error**0.5) - np.exp(-z * error**0.5)) == approx(width)


@pytest.mark.parametrize("is_random", [False, True])
def test_a_size_for_a_chance_of_that_width(is_random):
    def fixed(*sizes):
        return outside.narrow(*sizes, P1, 0.5, 0.6)

    def chance(cases):
        return outside.over_splits(cases, cases, fixed) if is_random else fixed(cases, cases)

    found = ccplan.sample_size(p0=0.5, ve=0.8, ve_width=0.6, ci_chance=0.8, random_split=is_random)
    assert chance(found.cases - 1) < 0.8 <= chance(found.cases) == approx(found.ci_chance)


def test_an_effect_short_of_the_margin_is_refused():
    with pytest.raises(ccplan.InputError, match="falls short") as refusal:
        ccplan.sample_size(p0=0.5, ve=0.2, null_ve=0.3)
    assert refusal.value.field == "null_ve"
