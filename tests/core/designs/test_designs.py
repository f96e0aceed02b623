import itertools
import math

import brute_force
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import optimize, stats
from statsmodels.stats.contingency_tables import StratifiedTable, Table2x2
from statsmodels.stats.proportion import power_proportions_2indep

import ccplan
from ccplan.core import bias
from ccplan.core.designs.matched import Matched, within_set_odds_ratio
from ccplan.core.rounding import apportion, round_up, to_invite

shares = st.floats(0.03, 0.9)
odds_ratios = st.floats(1.3, 6) | st.floats(0.2, 0.75)
DESIGNS = [
    *({"p0": 0.3, "method": method} for method in ("unpooled", "kelsey", "fleiss", "fleiss-cc")),
    {"design": "matched", "p0": 0.3, "phi": 0.3},
    {"design": "stratified", "p0": [0.1, 0.4], "share": [0.3, 0.7]},
    {"design": "continuous"},
    {"p0": 0.3, "r2": 0.3, "tests": 4, "sensitivity": 0.8, "specificity": 0.95},
]


@given(shares, shares, st.integers(10, 3000), st.integers(10, 3000))
def test_fleiss_power_is_that_of_statsmodels(p1, p0, cases, controls):
    wanted = power_proportions_2indep(p1 - p0, p0, cases, controls / cases).power
    assert ccplan.power(p0=p0, p1=p1, cases=cases, controls=controls).power == pytest.approx(wanted, abs=1e-9)


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("odds_ratio, sides", [(1.8, 2), (0.5, 1)])
def test_one_study_solved_for_each_unknown_in_turn(design, odds_ratio, sides):
    design = design | {"sides": sides}
    size = ccplan.sample_size(odds_ratio=odds_ratio, ratio=2, power=0.85, **design)
    people = {"cases": size.cases, "controls": size.controls}
    assert 0.85 <= ccplan.power(odds_ratio=odds_ratio, **people, **design).power < 0.865
    fewer = size.cases - 3
    assert ccplan.power(odds_ratio=odds_ratio, cases=fewer, controls=2 * fewer, **design).power < 0.85

    detectable = ccplan.detectable_odds_ratios(power=0.85, **people, **design)
    for found in (detectable.odds_ratio_below, detectable.odds_ratio_above):
        assert ccplan.power(odds_ratio=found, **people, **design).power == pytest.approx(0.85, abs=1e-8)

    controls = ccplan.controls_needed(odds_ratio=odds_ratio, cases=size.cases, power=0.85, **design).controls
    step = size.cases if design.get("design") == "matched" else 1
    assert ccplan.power(odds_ratio=odds_ratio, cases=size.cases, controls=controls, **design).power >= 0.85
    assert (
        ccplan.power(odds_ratio=odds_ratio, cases=size.cases, controls=controls - step, **design).power < 0.85
    )


def test_the_exact_detectable_odds_ratio_has_the_target_true_power():
    found = ccplan.detectable_odds_ratios(p0=0.1, cases=30, controls=60, method="exact-fisher")
    p1 = found.odds_ratio_above / (9 + found.odds_ratio_above)
    assert brute_force.true_power(30, 60, p1, 0.1, 0.05, 2, True) == pytest.approx(0.8, abs=1e-7)
    assert found.odds_ratio_below is None


def test_too_few_cases_are_told_their_ceiling():
    # With endless controls, Fleiss's power is that of a one-sample test against 20%.
    shift, hurdle, spread = (1 / 3 - 0.2) * 30**0.5, stats.norm.isf(0.025) * 0.4, (2 / 9) ** 0.5
    ceiling = stats.norm.cdf((shift - hurdle) / spread) + stats.norm.cdf((-shift - hurdle) / spread)
    with pytest.raises(ccplan.InputError, match=f"ceiling is {ceiling:.1%}"):
        ccplan.controls_needed(p0=0.2, odds_ratio=2, cases=30)


@given(shares, odds_ratios, st.sampled_from([0.5, 1, 3]))
def test_two_levels_and_one_stratum_are_both_fleiss(p0, odds_ratio, ratio):
    z = stats.norm.isf(0.025), stats.norm.ppf(0.8)
    p1 = odds_ratio * p0 / (1 + p0 * (odds_ratio - 1))
    pooled = (p1 + ratio * p0) / (1 + ratio)
    spreads = (pooled * (1 - pooled) * (1 + 1 / ratio)) ** 0.5, (p1 * (1 - p1) + p0 * (1 - p0) / ratio) ** 0.5
    wanted = pytest.approx((np.dot(z, spreads) / (p1 - p0)) ** 2)
    assert (
        ccplan.sample_size(
            design="trend", p0=[1 - p0, p0], odds_ratio=[1, odds_ratio], ratio=ratio
        ).cases_unrounded
        == wanted
    )
    assert (
        ccplan.sample_size(
            design="stratified", p0=[p0], share=[1], odds_ratio=odds_ratio, ratio=ratio
        ).cases_unrounded
        == wanted
    )


@given(shares, odds_ratios, st.floats(0, 0.9))
def test_matched_exposure_solves_duponts_equation(p0, odds_ratio, phi):
    def excess(p1):
        c = phi * math.sqrt(p1 * (1 - p1) * p0 * (1 - p0))
        return p1 * (1 - p0) - c - odds_ratio * (p0 * (1 - p1) - c)

    p1 = optimize.brentq(excess, 1e-12, 1 - 1e-12, xtol=1e-14)
    assert Matched(p0=p0, odds_ratio=odds_ratio, phi=phi).p1 == pytest.approx(p1)
    assert within_set_odds_ratio(p1, p0, phi) == pytest.approx(odds_ratio)


@pytest.mark.parametrize(
    "effect, phi", [({"odds_ratio": 3}, -0.5), ({"p1": 0.5}, 0.6), ({"odds_ratio": 3}, 1)]
)
def test_a_forbidden_phi_names_the_range_that_is_allowed(effect, phi):
    with pytest.raises(ccplan.InputError, match="negative probability") as refusal:
        ccplan.sample_size(design="matched", p0=0.1, phi=phi, **effect)
    low, high = map(float, str(refusal.value).split("from ")[1].split(",")[0].split(" to "))
    for allowed, forbidden in ((low, low - 0.0011), (high, high + 0.0011)):
        assert ccplan.power(design="matched", p0=0.1, phi=allowed, cases=9, ratio=1, **effect).cases == 9
        with pytest.raises(ccplan.InputError):
            ccplan.power(design="matched", p0=0.1, phi=forbidden, cases=9, ratio=1, **effect)


def test_mcnemars_true_power_is_the_sum_over_all_discordant_pairs():
    case_only, control_only = 0.5 * 0.75, 0.5 * 0.25
    wanted = sum(
        stats.multinomial.pmf([b, c, 30 - b - c], 30, [case_only, control_only, 0.5])
        for b, c in itertools.product(range(31), repeat=2)
        if 0 < b + c <= 30 and (b - c) ** 2 / (b + c) > stats.chi2.isf(0.05, 1)
    )
    assert ccplan.power(
        design="matched", p0=0.25, odds_ratio=3, phi=0, cases=30, ratio=1
    ).true_power == pytest.approx(wanted)


def test_simulated_power_of_strata_agrees_with_statsmodels_test_on_every_outcome():
    wanted = 0
    for a, b, c, d in itertools.product(range(6), repeat=4):
        if {a + b, c + d} <= {0, 10}:
            continue
        with np.errstate(all="ignore"):
            test = StratifiedTable([[[a, 5 - a], [b, 5 - b]], [[c, 5 - c], [d, 5 - d]]]).test_null_odds()
        wanted += (test.pvalue < 0.05) * stats.binom.pmf([a, b, c, d], 5, [0.6, 0.2, 6 / 7, 0.5]).prod()
    found = ccplan.power(
        design="stratified", p0=[0.2, 0.5], share=[0.5, 0.5], odds_ratio=6, cases=10, controls=10
    )
    assert found.true_power == pytest.approx(wanted, abs=0.006)


@pytest.mark.parametrize("odds_ratio, sides", [(2, 2), (0.5, 1)])
def test_continuous_true_power_agrees_with_simulated_people(odds_ratio, sides):
    status = np.repeat([1, 0], [12, 24])
    exposure = np.random.default_rng(1).normal(status * math.log(odds_ratio), 1, (60_000, 36))
    z = 6 * stats.pearsonr(exposure, np.broadcast_to(status, exposure.shape), axis=1).statistic
    wanted = np.mean((np.abs(z) if sides == 2 else -z) > stats.norm.isf(0.05 / sides))
    found = ccplan.power(design="continuous", odds_ratio=odds_ratio, cases=12, controls=24, sides=sides)
    assert found.true_power == pytest.approx(wanted, abs=0.007)


def test_the_three_ways_to_state_a_continuous_effect_agree():
    forms = [
        {"odds_ratio": math.exp(0.4)},
        {"mean_cases": 128, "mean_controls": 120, "sd": 20},
        {"odds_ratio_per_unit": math.exp(0.02), "sd": 20},
    ]
    wanted = math.ceil(2 * (stats.norm.isf(0.025) + stats.norm.ppf(0.8)) ** 2 / 0.4**2)
    assert [ccplan.sample_size(design="continuous", **form).cases for form in forms] == [wanted] * 3


def test_a_study_sized_for_precision_has_that_woolf_interval():
    n = ccplan.sample_size(p0=0.2, p1=0.4, ratio=2, ci_ratio=3).cases_unrounded
    low, high = Table2x2(np.array([[0.4 * n, 0.6 * n], [0.4 * n, 1.6 * n]])).oddsratio_confint()
    assert high / low == pytest.approx(3)


def test_true_power_with_covariates_is_that_of_the_shrunken_study():
    found = ccplan.power(p0=0.2, p1=0.5, cases=40, controls=80, r2=0.25).true_power
    assert found == pytest.approx(brute_force.true_power(30, 60, 0.5, 0.2, 0.05, 2, False))


def test_recall_bias_that_reverses_the_effect_cannot_be_sized_for():
    with pytest.raises(ccplan.InputError, match="reverse"):
        ccplan.sample_size(p0=0.4, odds_ratio=0.9, sensitivity=0.6, case_sensitivity=1)


@given(st.integers(1, 5000), st.integers(1, 999), st.integers(0, 99))
def test_rounding_agrees_with_whole_number_arithmetic(cases, hundredths, lost):
    assert round_up(hundredths / 100 * cases) == -(-hundredths * cases // 100)
    assert to_invite(cases, lost / 100) == -(-100 * cases // (100 - lost))


def test_floating_point_dust_adds_nobody():
    assert 1.1 * 50 > 55 and round_up(1.1 * 50) == 55


@given(st.integers(0, 1000), st.lists(st.floats(0, 1), min_size=1, max_size=8))
def test_apportioned_parts_add_up_and_stay_near_their_quota(total, weights):
    assume(sum(weights) > 0.01)
    parts = apportion(total, weights)
    assert sum(parts) == total
    assert all(
        abs(part - total * weight / sum(weights)) < 1 + 1e-9
        for part, weight in zip(parts, weights, strict=True)
    )


def test_bias_formulas_give_published_values():
    assert bias.e_value(3.9, common_outcome=False) == pytest.approx(
        7.26, abs=0.005
    )  # VanderWeele and Ding 2017
    assert bias.e_value(1 / 1.8, common_outcome=False) == pytest.approx(3.0)
    assert bias.e_value(1.8**2, common_outcome=True) == pytest.approx(3.0)


def test_bias_formulas_agree_with_counted_people():
    cohort = Table2x2(np.array([[300, 700], [100, 900]]))
    assert bias.risk_ratio(cohort.oddsratio, 0.1) == pytest.approx(cohort.riskratio)
    assert bias.attributable_fraction(3, 0.5) == pytest.approx((400 - 200) / 400)
    taking_part = Table2x2(np.array([[300 * 0.9, 700 * 0.5], [100 * 0.8, 900 * 0.7]]))
    assert bias.selected_odds_ratio(cohort.oddsratio, 0.9, 0.8, 0.5, 0.7) == pytest.approx(
        taking_part.oddsratio
    )
