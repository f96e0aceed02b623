"""What is said where an effect may lie on either side of 1, or of a margin."""

import math

import brute_force
import pytest
from plans import plan_with, size_text
from questions.outside import exposed_cases, fleiss_power, past_margin

from ccplan.plan import edits
from ccplan.plan.calculation import grid
from ccplan.plan.designs.factors import Factor
from ccplan.plan.evaluation import evaluate
from ccplan.report.answer import bias_text, curve_text, too_few_text
from ccplan.report.answer.grid_table import grid_table
from ccplan.report.document import Figure, Table
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol


@pytest.mark.parametrize(
    ("inputs", "odds_ratios", "said"),
    [
        ({"odds_ratio": 1, "null_or": 1.5}, [3], "The aim differs by row"),
        ({"odds_ratio": 1, "null_or": 1.5}, [0.8, 1.1], ""),
        ({"sides": 1}, [0.5, 2], "the one-sided test looks in its direction"),
        ({}, [0.5, 2], ""),
    ],
)
def test_a_table_of_sizes_says_when_its_rows_face_different_ways(inputs, odds_ratios, said):
    inputs = plan_with(**inputs).inputs
    rows = grid.rows_for(inputs, grid.combinations(inputs, {"odds_ratio": odds_ratios}))
    note = grid_table(inputs, rows).note
    assert said in note if said else note.endswith("unchanged.") or note.endswith("planned study.")


def test_errors_that_make_no_harm_easy_to_show_are_given_their_cost():
    evaluation = evaluate(plan_with(odds_ratio=1, null_or=1.5, sensitivity=0.8, specificity=0.95))
    groups, text = evaluation.answer.groups, bias_text.measurement(evaluation.answer, evaluation.what_ifs)
    p1, p0 = (0.8 * p + 0.05 * (1 - p) for p in (exposed_cases(0.2, 1.5), 0.2))
    chance = past_margin(groups.cases, groups.controls, p1, p0, 1.5, -1)
    assert f"at the margin of 1.5, the chance of passing it would be {chance:.1%} instead of 2.5%" in text
    assert "Making up" not in text


def test_recall_bias_and_its_picture_name_the_margin():
    evaluation = evaluate(plan_with(odds_ratio=3, null_or=1.5, sensitivity=0.8, case_sensitivity=0.95))
    text = bias_text.recall(evaluation.answer, evaluation.what_ifs)
    assert "at the margin of 1.5" in text and "will then be" not in text
    assert "passes 1.5" in bias_text.picture_caption(evaluation.answer)


@pytest.mark.parametrize(
    ("design", "inputs"),
    [("unmatched", {"odds_ratio": 0.5}), ("unmatched", {}), ("unmatched-vaccine", {"ve": 0.5})],
)
def test_keeping_too_few_cases_stays_on_the_side_of_the_effect(design, inputs):
    plan = plan_with(design, find="controls", cases=40, **inputs)
    few = evaluate(plan).too_few
    _label, changes = too_few_text.what_is_lacking(few)[1][-1]
    kept = evaluate(edits.with_inputs(plan, **changes)).answer
    assert kept.groups.cases == 40 and (kept.study.design.odds_ratio < 1) == bool(inputs)


def test_a_vaccines_detectable_effect_is_tabulated_for_protection():
    material = material_for(plan_with("unmatched-vaccine", find="detect", cases=60, controls=240))
    assert max(material.sensitivity.odds_ratios) < 1
    for odds_ratio, chance in zip(material.answer.detectable, material.answer.detectable_powers, strict=True):
        table = 60, 240, exposed_cases(0.2, odds_ratio), 0.2, 0.05, 2
        assert chance.value == pytest.approx(brute_force.true_power(*table, False))


def test_of_two_detectable_odds_ratios_each_figure_names_its_own():
    plan = plan_with(find="detect", cases=60, controls=240)
    material = material_for(plan)
    below, above = material.answer.detectable
    wald = brute_force.regression_power(60, 240, exposed_cases(0.2, below), 0.2, 0.05, 2, "wald")
    assert f"would have {wald:.1%} power. That is at an odds ratio of 0.25" in size_text(plan)
    rounded = f"{math.ceil(above * 100) / 100}"
    assert f"odds ratio {rounded}," in curve_text.caption(material.curves)
    assert bias_text.picture_row(material.answer, material.evaluation.biased[0])[1] == rounded


@pytest.mark.parametrize("step", [1, -1])
def test_the_ceiling_of_too_few_cases_is_the_lowest_among_the_risk_factors(step):
    # The first is the weaker with 4 controls each, but gains more from further controls.
    factors = (Factor("A", 0.005, 14), Factor("B", 0.4, 2.6))[::step]
    evaluation = evaluate(plan_with("unmatched-factors", factors=factors, find="controls", cases=25))
    message = evaluation.problems[0].message
    assert message.startswith("B:") and f"{fleiss_power(0.4, 2.6, 25, 1e9):.1%}" in message


@pytest.mark.parametrize(("odds_ratio", "margin"), [(1, 1.5), (0.9, 0.5), (2, 1.5), (0.5, 0.8)])
def test_keeping_too_few_cases_keeps_the_side_of_the_margin(odds_ratio, margin):
    plan = plan_with(find="controls", cases=40, odds_ratio=odds_ratio, null_or=margin)
    _label, changes = too_few_text.what_is_lacking(evaluate(plan).too_few)[1][-1]
    assert evaluate(edits.with_inputs(plan, **changes)).answer.study.design.upward == (odds_ratio > margin)


def test_doubt_about_no_important_harm_is_not_called_a_smaller_effect():
    plan = plan_with(
        find="power", cases=400, controls=800, odds_ratio=1.1, null_or=2, or_low=0.8, or_high=1.5
    )
    (finding,) = (one for one in evaluate(plan).findings if one.id == "expected_power_low")
    assert "nearer the margin" in finding.title and "nearer the margin" in finding.remedy


def test_a_false_finding_names_its_side_where_the_plan_leaves_that_open():
    evaluation = evaluate(plan_with(find="detect", cases=150, controls=300, sides=1, case_sensitivity=0.8))
    assert "looks for an odds ratio above 1" in bias_text.recall(evaluation.answer, evaluation.what_ifs)


def test_with_nothing_detectable_the_margin_is_not_tabulated_as_the_effect():
    plan = plan_with("unmatched-vaccine", find="detect", cases=20, controls=20, p0=0.1, null_ve=0.3)
    blocks = protocol(material_for(plan), b"").blocks
    assert blocks and not any(isinstance(block, Table | Figure) for block in blocks)


def test_other_odds_ratios_are_round_where_1_is_not_the_null():
    material = material_for(plan_with(find="power", cases=400, controls=800, odds_ratio=0.9, null_or=1.5))
    assert all(value == round(value, 2) for value in material.sensitivity.odds_ratios)
