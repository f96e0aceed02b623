import math

import brute_force
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import ccplan

shares, analyses, sides = st.floats(0.01, 0.99), st.sampled_from(["wald", "lr"]), st.sampled_from([1, 2])


@settings(max_examples=150)
@given(
    st.integers(1, 150),
    st.integers(1, 300),
    shares,
    shares,
    st.sampled_from([0.2, 0.05, 1e-4]),
    sides,
    analyses,
)
def test_true_power_is_the_sum_over_every_table(cases, controls, p1, p0, alpha, sides, analysis):
    found = ccplan.power(
        p0=p0, p1=p1, cases=cases, controls=controls, alpha=alpha, sides=sides, analysis=analysis
    )
    assert found.true_power == pytest.approx(
        brute_force.regression_power(cases, controls, p1, p0, alpha, sides, analysis), abs=1e-8
    )
    if abs(p1 - p0) > 1e-6:
        assert found.wald_power == pytest.approx(
            brute_force.regression_power(cases, controls, p1, p0, alpha, sides, "wald"), abs=1e-8
        )


@settings(max_examples=16)
@given(
    st.floats(0.2, 0.6),
    st.floats(2.2, 5) | st.floats(0.15, 0.4),
    st.sampled_from([0.5, 1, 4]),
    sides,
    analyses,
)
def test_the_size_is_the_first_that_reaches_the_target(p0, odds_ratio, ratio, sides, analysis):
    p1 = odds_ratio * p0 / (1 + p0 * (odds_ratio - 1))
    wanted = next(
        n
        for n in range(1, 999)
        if brute_force.regression_power(n, math.ceil(n * ratio), p1, p0, 0.05, sides, analysis) >= 0.8
    )
    assert (
        ccplan.sample_size(p0=p0, odds_ratio=odds_ratio, ratio=ratio, sides=sides, analysis=analysis).cases
        == wanted
    )


@pytest.mark.parametrize("analysis", ["wald", "lr"])
def test_the_controls_are_the_fewest_that_reach_the_target(analysis):
    wanted = next(
        n for n in range(1, 999) if brute_force.regression_power(40, n, 0.4, 0.1, 0.05, 2, analysis) >= 0.9
    )
    assert ccplan.controls_needed(p0=0.1, p1=0.4, cases=40, power=0.9, analysis=analysis).controls == wanted


@pytest.mark.parametrize("analysis", ["wald", "lr"])
def test_pairs_are_summed_over_every_count_of_discordant_ones(analysis):
    wanted, z = 0, stats.norm.isf(0.025)
    for b, c in [(one, other) for one in range(31) for other in range(31 - one) if one + other]:
        gain = stats.binom.logpmf(b, b + c, b / (b + c)) - stats.binom.logpmf(b, b + c, 0.5)
        wald = b * c > 0 and abs(math.log(b / c)) > z * math.sqrt(1 / b + 1 / c)
        rejects = wald if analysis == "wald" else 2 * gain > z * z
        wanted += rejects * stats.multinomial.pmf([b, c, 30 - b - c], 30, [0.375, 0.125, 0.5])
    found = ccplan.power(design="matched", p0=0.25, odds_ratio=3, phi=0, cases=30, ratio=1, analysis=analysis)
    assert found.true_power == pytest.approx(wanted)


def test_the_chance_of_a_narrow_interval_and_the_size_for_one():
    def chance(cases):
        with np.errstate(divide="ignore"):
            error = np.sqrt(sum(1 / cell for cell in brute_force.tables(cases, 2 * cases)))
        return brute_force.chance_of(2 * stats.norm.isf(0.025) * error <= math.log(6), 0.1, 0.25)

    found = ccplan.sample_size(p0=0.25, p1=0.1, ratio=2, ci_ratio=6, ci_chance=0.9)
    assert (
        found.ci_chance == pytest.approx(chance(found.cases))
        and chance(found.cases - 1) < 0.9 <= found.ci_chance
    )
