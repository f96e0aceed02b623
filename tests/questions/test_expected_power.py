"""Power averaged over the interval of an odds ratio."""

import numpy as np
import pytest
from plans import plan_with
from pytest import approx
from questions.outside import Z, exposed_cases, fleiss_power
from scipy import integrate, special, stats

import ccplan
from ccplan.core.analysis.summary import Sampling, Summary
from ccplan.plan import edits, evidence
from ccplan.plan.evaluation import evaluate


def averaged(power, low, high):
    mean, spread = np.log(low * high) / 2, np.log(high / low) / (2 * Z)

    def part(deviate):
        return power(np.exp(mean + spread * deviate)) * np.exp(-(deviate**2) / 2) / np.sqrt(2 * np.pi)

    return integrate.quad(part, -7, 7, points=[np.clip(-mean / spread, -6, 6)], limit=200)[0]


@pytest.mark.parametrize("cases", [30, 300, 100_000])
@pytest.mark.parametrize(
    "odds_ratio, low, high", [(2, 0.8, 5), (0.5, 0.2, 1.25), (1.5, 1.4, 9), (2, 0.3, 1.1)]
)
def test_against_quadrature(odds_ratio, low, high, cases):
    found = ccplan.power(
        p0=0.2, odds_ratio=odds_ratio, or_interval=(low, high), cases=cases, controls=2 * cases
    )
    signs = [np.sign(odds_ratio - 1)]
    wanted = averaged(lambda truth: fleiss_power(0.2, truth, cases, 2 * cases, signs), low, high)
    assert found.expected_power == approx(wanted, abs=2e-4)


def test_for_a_vaccine_with_a_margin_and_clusters():
    found = ccplan.power(
        p0=0.5,
        ve=0.7,
        null_ve=0.3,
        ve_interval=(0.4, 0.85),
        design_effect=2,
        cases=200,
        controls=200,
        method="log-odds",
    )

    def power(truth):
        p1 = exposed_cases(0.5, truth)
        return special.ndtr(np.log(0.7 / truth) / np.sqrt((1 / (p1 * (1 - p1)) + 4) / 100) - Z)

    assert found.expected_power == approx(averaged(power, 0.15, 0.6), abs=2e-4)


def finding_for(low, high):
    findings = evaluate(plan_with(or_low=low, or_high=high)).findings
    return next(finding for finding in findings if finding.id == "expected_power_low")


def test_the_size_on_offer_is_the_smallest_that_can_expect_the_target():
    def expected(cases):
        return averaged(lambda truth: fleiss_power(0.2, truth, cases, cases, [1]), 1.1, 3.6)

    cases = finding_for(1.1, 3.6).changes["cases"]
    assert expected(cases - 1) < 0.8 <= expected(cases)


def test_no_size_is_offered_where_the_effect_may_well_go_the_other_way():
    finding = finding_for(0.4, 5)
    ceiling = stats.norm.cdf(np.log(0.4 * 5) / np.log(5 / 0.4) * Z)
    assert not finding.changes and f"{ceiling:.1%}" in finding.remedy


@pytest.mark.parametrize(
    "design, wanted",
    [
        ("unmatched", {"exposure": "yes-no", "odds_ratio": 0.4, "or_low": 0.2, "or_high": 0.8}),
        ("unmatched-genotype", {"exposure": "yes-no", "odds_ratio": 0.4, "or_low": 0.2, "or_high": 0.8}),
        ("unmatched-vaccine", {"exposure": "vaccine", "ve": 0.6, "ve_low": 0.2, "ve_high": 0.8}),
    ],
)
def test_evidence_fills_in_the_interval(design, wanted):
    summary = Summary(sampling=Sampling.INDEPENDENT, odds_ratio=0.4, ci_low=0.2, ci_high=0.8, p0=0.5)
    plan = plan_with(design)
    after = evidence.applied(plan, evidence.transfer_of(summary, plan.inputs, "estimate"), "A pilot")
    assert {name: after.inputs[name] for name in wanted} == wanted
    found = evaluate(after).result
    power = averaged(lambda truth: fleiss_power(0.5, truth, found.cases, found.controls, [-1]), 0.2, 0.8)
    assert found.expected_power == approx(power, abs=2e-4)


def test_the_size_offered_for_an_expected_power_has_it_where_true_power_is_searched():
    plan = plan_with(p0=0.1, odds_ratio=6, analysis="wald", or_low=1.5, or_high=5)
    (finding,) = (one for one in evaluate(plan).findings if one.id == "expected_power_low")
    assert 0.8 <= evaluate(edits.with_inputs(plan, **finding.changes)).expected.power < 0.81
