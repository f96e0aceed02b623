"""Success as a confidence limit beyond a margin."""

import numpy as np
import pytest
from plans import plan_with
from pytest import approx
from questions.outside import Z, confounded, exposed_cases, logistic_fit, past_margin
from scipy import special, stats

import ccplan
from ccplan.plan import edits
from ccplan.plan.calculation.curves import adoption, curves
from ccplan.plan.calculation.solving import solve
from ccplan.plan.evaluation import evaluate
from ccplan.plan.model import CurveSettings
from ccplan.report.answer import summary

STUDIES = 6000
NOISE = 0.02  # over three standard errors


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("odds_ratio, margin, sign", [(4, 1.5, 1), (0.2, 0.7, -1), (1, 3, -1), (1, 0.3, 1)])
def test_the_size_is_the_smallest_that_passes_the_margin(odds_ratio, margin, sign, sides):
    found = ccplan.sample_size(p0=0.4, odds_ratio=odds_ratio, null_or=margin, sides=sides, ratio=2)

    def chance(cases, truth=odds_ratio):
        z = stats.norm.isf(0.05 / sides)
        return past_margin(cases, 2 * cases, exposed_cases(0.4, truth), 0.4, margin, sign, z)

    assert found.cases == next(cases for cases in range(2, 200) if chance(cases) >= 0.8)
    assert (found.true_power, found.true_alpha) == approx((chance(found.cases), chance(found.cases, margin)))


@pytest.mark.parametrize("odds_ratio, margin, sign", [(4, 1.5, 1), (0.2, 0.7, -1)])
def test_the_other_unknowns(odds_ratio, margin, sign):
    def chance(controls, truth=odds_ratio):
        return past_margin(60, controls, exposed_cases(0.4, truth), 0.4, margin, sign)

    given = {"p0": 0.4, "null_or": margin, "cases": 60}
    assert ccplan.power(**given, odds_ratio=odds_ratio, controls=90).power == approx(chance(90))
    fewest = next(controls for controls in range(2, 400) if chance(controls) >= 0.8)
    assert ccplan.controls_needed(**given, odds_ratio=odds_ratio).controls == fewest
    found = ccplan.detectable_odds_ratios(**given, controls=90)
    other, detected = (found.odds_ratio_below, found.odds_ratio_above)[::sign]
    assert other is None and chance(90, detected) == approx(0.8, abs=1e-4)


def test_measurement_error_makes_false_findings_of_no_harm():
    def recorded(share):
        return 0.7 * share + 0.15 * (1 - share)

    given = {"odds_ratio": 1, "null_or": 2, "sensitivity": 0.7, "specificity": 0.85}
    found = ccplan.power(p0=0.3, cases=160, controls=160, **given)
    at_margin = past_margin(160, 160, recorded(exposed_cases(0.3, 2)), recorded(0.3), 2, -1)
    assert found.true_power == approx(past_margin(160, 160, recorded(0.3), recorded(0.3), 2, -1))
    assert found.true_alpha == approx(at_margin) and at_margin > 0.2
    strata = ccplan.power(design="stratified", p0=[0.3], share=[1], cases=160, controls=160, **given)
    assert strata.true_alpha == approx(at_margin, abs=0.008)
    plan = plan_with(p0=0.3, allow_for_misclassification=True, **given)
    assert "significance_exceeded" in [finding.id for finding in evaluate(plan).cautions]


def share_past(terms, cases, controls, margin):
    log, error, _likelihood = logistic_fit(terms, cases, controls)
    return np.mean(log + Z * error < np.log(margin))


def test_with_a_confounder():
    found = ccplan.power(
        p0=0.4, odds_ratio=0.35, null_or=0.7, confounder=[(0.4, 3, 3)], cases=120, controls=240
    )
    random = np.random.RandomState(1)
    for truth, figure, noise in ((0.35, found.true_power, NOISE), (0.7, found.true_alpha, 0.007)):
        terms, w1, w0 = confounded(0.4, truth, 0.4, 3, 3)
        counts = random.multinomial(120, w1, STUDIES), random.multinomial(240, w0, STUDIES)
        assert figure == approx(share_past(terms, *counts, 0.7), abs=noise)


def test_in_strata():
    found = ccplan.power(
        design="stratified", p0=[0.2, 0.6], share=[0.5, 0.5], ve=0.65, null_ve=0.3, cases=120, controls=240
    )
    random = np.random.RandomState(2)

    def drawn(people, shares):
        exposed = random.binomial(people, shares, (STUDIES, 2))
        return np.hstack([exposed, people - exposed])

    terms, p0 = np.array([[1, 1, 0], [1, 0, 1], [0, 1, 0], [0, 0, 1.0]]), np.array([0.2, 0.6])
    wanted = share_past(terms, drawn(60, exposed_cases(p0, 0.35)), drawn(120, p0), 0.7)
    assert found.true_power == approx(wanted, abs=NOISE)


@pytest.mark.parametrize("controls", [1, 3])
def test_in_sets_that_share_their_surroundings(controls):
    found = ccplan.power(
        design="matched",
        set_model="shared",
        phi=0.2,
        p0=0.4,
        odds_ratio=0.3,
        null_or=0.7,
        cases=100,
        controls=100 * controls,
    )
    random = np.random.RandomState(3)
    own = random.beta(0.4 * 4, 0.6 * 4, (STUDIES, 100))
    case = random.binomial(1, exposed_cases(own, 0.3))
    exposed = case + random.binomial(controls, own)
    counts = np.arange(1, controls + 1)
    sets = (exposed[..., None] == counts).sum(axis=1)
    observed = (case * (exposed <= controls)).sum(axis=1)

    def chances(log):
        return special.expit(log[:, None] + np.log(counts / (controls + 1 - counts)))

    log = np.zeros(STUDIES)
    for step in 4 * 0.5 ** np.arange(20):
        log -= step * np.sign((sets * chances(log)).sum(axis=1) - observed)
    error = (sets * chances(log) * (1 - chances(log))).sum(axis=1) ** -0.5
    assert found.true_power == approx(np.mean(log + Z * error < np.log(0.7)), abs=NOISE)
    assert found.true_alpha == approx(0.025, abs=0.008)


@pytest.mark.parametrize(
    "odds_ratio, margin, said",
    [(0.4, 0.8, "upper 95% limit below 0.8"), (1, 0.5, "lower 95% limit above 0.5")],
)
def test_the_sentence_names_the_limit_that_counts(odds_ratio, margin, said):
    assert said in summary.assumptions(solve(plan_with(odds_ratio=odds_ratio, null_or=margin).inputs))


@pytest.mark.parametrize("odds_ratio, margin", [(1, 2), (3, 1.5)])
def test_every_point_of_a_curve_keeps_its_power_when_adopted(odds_ratio, margin):
    inputs = plan_with(odds_ratio=odds_ratio, null_or=margin, method="log-odds").inputs
    shown = curves(solve(inputs), CurveSettings(kind="odds_ratio"), with_true_power=False)
    (series,) = shown.series
    for x, y in zip(series.x, series.y, strict=True):
        assert solve(edits.coherent(inputs, **adoption(shown, series, x))).power == approx(y)
