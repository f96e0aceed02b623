"""What follows a plan, and what stays behind, when its kind of exposure or its evidence changes."""

import pytest
from msgspec.structs import replace
from plans import plan_with, size_text

from ccplan.core.analysis.counts import Counts
from ccplan.core.analysis.summary import Sampling, Summary
from ccplan.core.analysis.two_by_two import analyse_table
from ccplan.plan import edits, evidence
from ccplan.plan.calculation.answer import Missing
from ccplan.plan.evaluation import evaluate
from ccplan.plan.model import CurveSettings, StudyPlan
from ccplan.report.answer import curve_text, summary
from ccplan.report.pilot import planning

TABLE = analyse_table(Counts(40, 20, 60, 80)).summary


def with_table(plan):
    return evidence.applied(plan, evidence.transfer_of(TABLE, plan.inputs, "limit"), "Smith 2020.")


@pytest.mark.parametrize("exposure", ["levels", "continuous", "genotype", "interaction"])
def test_a_tables_interval_and_citation_do_not_follow_into_another_kind_of_exposure(exposure):
    plan = with_table(StudyPlan())
    assert "Smith" in size_text(plan) and "expected power" in size_text(plan)
    text = size_text(edits.with_inputs(plan, exposure=exposure))
    assert "Smith" not in text and "expected power" not in text


def test_they_do_follow_into_other_controls():
    text = size_text(edits.with_inputs(with_table(StudyPlan()), design="matched"))
    assert "Smith" in text and "expected power" in text


def test_evidence_used_twice_is_cited_once():
    plan = with_table(edits.with_inputs(with_table(StudyPlan()), exposure="vaccine"))
    assert size_text(edits.with_inputs(plan, exposure="yes-no")).count("Smith") == 1


@pytest.mark.parametrize(("basis", "is_reversed"), [("limit", True), ("estimate", False)])
def test_evidence_across_the_margin_is_not_sized_for_the_opposite_aim(basis, is_reversed):
    inputs = plan_with(null_or=1.5).inputs
    published = Summary(
        sampling=Sampling.INDEPENDENT, odds_ratio=1.8, ci_low=1.3, ci_high=2.5, limit_nearer_one=1.3
    )
    rows = evidence.size_range(published, inputs).rows
    assert [isinstance(row.groups, Missing) for row in rows] == [True, False, False]
    said = planning.left_standing(inputs, evidence.transfer_of(published, inputs, basis))
    assert ("reverses the aim" in said) == is_reversed and "at 1.5" in said


def test_the_card_names_the_change_of_exposure_and_a_vaccines_own_fields():
    def rows(design):
        inputs = plan_with(design).inputs
        return planning.changes_table(inputs, evidence.transfer_of(TABLE, inputs, "limit")).rows

    assert rows("unmatched-factors")[0] == ("Exposure", "Several risk factors", "Yes or no")
    assert rows("unmatched-vaccine")[0][0] == "Coverage in controls"


def test_a_margin_that_is_left_behind_is_mentioned():
    def said(exposure):
        plan = edits.with_inputs(plan_with(null_or=1.2), exposure=exposure)
        return "margin is not used" in summary.adjustments(evaluate(plan).answer)

    assert said("continuous") and not said("yes-no")


def test_compared_odds_ratios_are_not_read_as_effectiveness():
    plan = replace(StudyPlan(), curves=CurveSettings("cases", "odds_ratio", (1.5, 2)))
    assert edits.with_inputs(plan, exposure="vaccine").curves == CurveSettings()
    assert edits.with_inputs(plan, exposure="genotype").curves == plan.curves


def test_curves_and_invitations_are_in_the_designs_words():
    assert (
        curve_text.title(plan_with("unmatched-genotype").inputs, "p0") == "Power against the allele frequency"
    )
    answer = evaluate(plan_with("unmatched-vaccine", random_split=True, case_loss=0.1)).answer
    assert f"Invite {answer.invited.total} people." in summary.adjustments(answer)
