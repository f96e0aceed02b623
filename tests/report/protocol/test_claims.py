"""Sentences that are true of a plain plan, and must stay true where two allowances meet."""

import math

import brute_force
import pytest
from plans import CONFOUNDERS, plan_with, size_text
from questions.outside import exposed_cases

import ccplan
from ccplan.cli.main import main
from ccplan.plan import edits
from ccplan.plan.designs.factors import Factor
from ccplan.plan.designs.trend import Level
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.biases import RESPONSES
from ccplan.report.answer import bias_text, tables
from ccplan.report.protocol import study_size
from ccplan.report.protocol.analysis import analysis
from ccplan.report.protocol.material import material_for


def with_factors(*factors, **inputs):
    return plan_with("unmatched-factors", factors=tuple(Factor(*one) for one in factors), **inputs)


def found(plan):
    return {one.id: one for one in evaluate(plan).findings}


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        (1.9, 0.6, "Each test looks only in the direction of the odds ratio assumed"),
        (1.9, 3, "only for an odds ratio above 1"),
        (0.3, 0.6, "only for an odds ratio below 1"),
    ],
)
def test_one_sided_tests_follow_each_risk_factor(first, second, said):
    text = size_text(with_factors(("a", 0.22, first), ("b", 0.4, second), sides=1))
    assert said in text and text.count("looks only") == 1


def test_any_risk_factor_that_falls_short_is_named():
    plan = with_factors(("a", 0.4, 2.1), ("b", 0.05, 3.2), ratio=4, method="kelsey")
    groups = evaluate(plan).answer.groups
    power = brute_force.true_power(
        groups.cases, groups.controls, exposed_cases(0.05, 3.2), 0.05, 0.05, 2, False
    )
    assert f"the test itself has less power for b ({power:.1%})." in size_text(plan)


def test_any_risk_factor_that_the_wald_test_fails_is_named():
    plan = with_factors(("a", 0.02, 10), ("b", 0.3, 2.75))
    groups = evaluate(plan).answer.groups
    table = groups.cases, groups.controls, exposed_cases(0.02, 10), 0.02, 0.05, 2
    assert f"would have less power for a ({brute_force.regression_power(*table, 'wald'):.1%})" in size_text(
        plan
    )


def test_a_design_effect_starts_from_the_model_with_its_confounders():
    text = size_text(plan_with(p0=0.3, odds_ratio=3, variables=CONFOUNDERS[:1], design_effect=1.5))
    assert "in that model" in text and "with no covariates" not in text


def test_the_crude_odds_ratio_is_that_of_the_shares_stated_beside_it():
    # 30% of controls and 50.7% of cases: (0.507 / 0.493) / (0.3 / 0.7) = 2.40
    errors = {"sensitivity": 0.8, "specificity": 0.9, "allow_for_misclassification": True}
    text = size_text(plan_with(p0=0.3, variables=CONFOUNDERS[:1], method="log-odds", **errors))
    assert "50.7% of cases" in text and "the exposure’s would be 2.40" in text


def test_an_expected_interval_names_the_effect_at_its_centre():
    # Recorded as exposed: 33.3% × 0.8 of cases and 20% × 0.8 of controls, an odds ratio of 1.91.
    text = size_text(plan_with(find="precision", sensitivity=0.8, allow_for_misclassification=True))
    assert "odds ratio of 2, which misclassification makes 1.91, and the expected counts" in text


def test_a_weaker_trend_says_that_every_level_is_weaker():
    levels = Level("", 0.5, 1), Level("", 0.3, 1.8), Level("", 0.2, 2)
    material = material_for(plan_with("trend", levels=levels, method="formula"))
    outlook = study_size.paragraphs(material.evaluation, material.sensitivity)[2]
    answer, column = material.answer, material.sensitivity.planned[1] - 1
    top = material.sensitivity.odds_ratios[column]
    shrunk = [1, top ** (math.log(1.8) / math.log(2)), top]
    sizes = {"cases": answer.groups.cases, "controls": answer.groups.controls}
    power = ccplan.power(design="trend", p0=[0.5, 0.3, 0.2], odds_ratio=shrunk, **sizes).power
    assert f"log odds ratio shrunk in proportion, would leave about {power:.0%} power" in outlook


@pytest.mark.parametrize(
    ("inputs", "is_said"), [({"sides": 1}, True), ({}, False), ({"sides": 1, "null_or": 1.1}, False)]
)
def test_a_one_sided_test_is_told_from_its_two_sided_interval(inputs, is_said):
    plan = plan_with(**inputs)
    assert ("The interval is two-sided" in analysis(plan, evaluate(plan).answer)[0]) == is_said


@pytest.mark.parametrize(
    ("inputs", "wanted"),
    [({"design_effect": 1.5}, "test_ignores_clusters"), ({"r2": 0.2}, "r2_without_adjustment")],
)
def test_an_allowance_that_the_classical_test_cannot_make_is_a_finding(inputs, wanted):
    plan = plan_with(odds_ratio=0.5, **inputs)
    assert wanted not in found(plan_with(odds_ratio=0.5))
    assert wanted not in found(edits.with_inputs(plan, **found(plan)[wanted].changes))


@pytest.mark.parametrize(
    ("low", "high", "severity"),
    [(3, 5, "note"), (0.3, 0.8, "caution"), (1.1, 1.9, "caution"), (2, 5, None), (1.2, 3, None)],
)
def test_an_effect_outside_its_interval_is_pointed_out(low, high, severity):
    finding = found(plan_with(or_low=low, or_high=high)).get("effect_outside_interval")
    assert (finding and finding.severity) == severity


@pytest.mark.parametrize(
    "command",
    [
        "grid --p0 0.2 --or 2,3",
        "size --factor a,0.2,2 --factor b,0.3,3",
        "power --p0 0.2 --or 5 --cases 500 --controls 500 --design-effect 1.4",
    ],
)
def test_plain_text_speaks_of_no_bold_and_no_approximate_bound(command, capsys):
    assert main(command.split()) == 0
    printed = capsys.readouterr().out.lower()
    assert "power" in printed and "bold" not in printed and "about >" not in printed


def test_a_plan_for_precision_is_not_tabulated_by_power():
    material = material_for(plan_with(find="precision", sensitivity=0.8))
    table = tables.sensitivity(material.answer, material.sensitivity)
    assert "power" not in table.caption and not any("%" in cell for row in table.rows for cell in row[1:])
    assert "The aim for precision would then take" in bias_text.measurement(
        material.answer, material.evaluation.what_ifs
    )


def test_an_adjusted_plan_turned_into_sets_is_cautioned():
    def found(design):
        plan = plan_with(
            design, variables=CONFOUNDERS, method="log-odds" if design == "unmatched" else "formula"
        )
        return {one.id for one in evaluate(plan).findings} & {"adjustment_without_r2", "matched_on_nothing"}

    assert (len(found("matched")), len(found("unmatched"))) == (2, 0)


@pytest.mark.parametrize("test", ["score", "wald"])
def test_only_regression_is_said_to_allow_for_clusters(test):
    plan = plan_with(design_effect=1.3, analysis=test)
    assert ("allow for the clusters" in analysis(plan, evaluate(plan).answer)[0]) == (test == "wald")


@pytest.mark.parametrize(("inheritance", "seen"), [("dominant", 3), ("per-allele", None)])
def test_unequal_participation_is_not_applied_once_for_each_allele(inheritance, seen):
    responses = dict(zip(RESPONSES, (0.9, 0.6, 0.6, 0.6), strict=True))
    selection = evaluate(
        plan_with("unmatched-genotype", inheritance=inheritance, **responses)
    ).what_ifs.selection
    assert (selection and round(selection.observed_odds_ratio, 9)) == seen
