import pytest
from plans import UNEVEN, plan_with

from ccplan.plan import edits
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import Inputs
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.records import Variable

HANDLED = (Variable("Age", "confounder", "restricted"), Variable("Sex", "confounder", "restricted"))


def findings(answers=None, variables=(), **inputs):
    plan = edits.with_checklist(
        plan_with(variables=HANDLED + tuple(variables), **inputs), answers=answers or {}
    )
    assert all(option in ITEMS[item].options for item, option in plan.checklist.answers.items())
    return plan, {finding.id: finding for finding in evaluate(plan).findings}


def test_a_sound_plan_has_no_findings():
    assert findings()[1] == {}


@pytest.mark.parametrize(
    "wanted, answers, variables, inputs",
    [
        ("prevalent_cases", {"case_timing": "prevalent"}, [], {}),
        ("loose_definition", {"case_definition": "unconfirmed"}, [], {}),
        ("detection_bias", {"referral": "yes"}, [], {}),
        ("convenience_cases", {"case_sampling": "convenience"}, [], {}),
        ("hospital_controls", {"control_source": "hospital"}, [], {}),
        ("acquaintance_controls", {"control_source": "acquaintances"}, [], {"design": "matched", "phi": 0.3}),
        (
            "low_response",
            {"control_source": "population", "control_response": "low"},
            [],
            {"control_loss": 0.5},
        ),
        (
            "low_response",
            {"case_response": "high", "control_response": "moderate"},
            [],
            {"control_loss": 0.21},
        ),
        ("selection_exclusions", {"exclusions": "different"}, [], {}),
        ("selection_at_risk", {"at_risk": "no"}, [], {}),
        ("selection_same_base", {"same_base": "no"}, [], {}),
        ("recall_bias", {"exposure_method": "recall"}, [], {}),
        ("different_instruments", {"same_instrument": "no"}, [], {}),
        ("unblinded_assessors", {"blinding": "no"}, [], {}),
        ("unequal_records", {"record_quality": "unequal"}, [], {}),
        ("reverse_causation", {"temporality": "unclear"}, [], {}),
        ("overmatching_causal_path", {}, [Variable("X", "causal_path", "matched")], {"design": "matched"}),
        ("overmatching_correlate", {}, [Variable("X", "exposure_only", "matched")], {"design": "matched"}),
        ("matched_under_study", {}, [Variable("X", "under_study", "matched")], {"design": "matched"}),
        ("many_matched", {}, [Variable("X", "confounder", "matched")] * 4, {"design": "matched"}),
        ("matched_crude", {"matching": "frequency", "analysis": "crude"}, [], {"design": "stratified"}),
        ("design_mismatch", {"matching": "individual"}, [], {}),
        ("design_mismatch", {"matching": "none"}, [], {"design": "stratified"}),
        ("design_mismatch", {"control_source": "nested"}, [], {}),
        ("design_mismatch", {}, [Variable("X", "confounder", "matched")], {}),
        ("confounder_unhandled", {}, [Variable("X", "confounder")], {}),
        ("confounder_unmeasured", {}, [Variable("X", "confounder", "not_measured")], {}),
        ("adjustment_without_r2", {}, [Variable("X", "confounder", "adjusted")], {}),
        ("few_per_parameter", {}, [Variable("X", "confounder", "adjusted", "", 20)], {"r2": 0.1}),
        ("many_controls", {}, [], {"ratio": 5}),
        ("sparse_table", {}, [], {"p0": 0.02}),
        ("common_outcome", {"outcome_frequency": "moderate"}, [], {}),
        ("common_outcome", {}, [], {"unexposed_risk": 0.06}),
        (
            "true_power_short",
            {},
            [],
            {"method": "unpooled", "p0": 0.55, "odds_ratio": 0.45, "ratio": 2, "alpha": 0.01},
        ),
        ("common_outcome", {}, [], {"unexposed_risk": 0.045, "p0": 0.5, "odds_ratio": 3}),
        (
            "true_power_short",
            {},
            [],
            {"find": "detect", "method": "kelsey", "p0": 0.1, "cases": 300, "controls": 75},
        ),
        ("confounder_unmeasured", {}, [Variable("Year of birth", handling="not_measured")], {}),
        (
            "adjustment_without_r2",
            {"matching": "frequency"},
            [Variable("X", "confounder", "matched"), Variable("Y", "confounder", "stratified")],
            {"design": "stratified"},
        ),
        (
            "adjustment_without_r2",
            {"analysis": "logistic", "crude_and_adjusted": "yes"},
            [],
            {"design": "continuous"},
        ),
        ("uneven_trend", {}, [], {"design": "trend", "levels": UNEVEN}),
        ("low_power", {}, [], {"find": "power", "cases": 60, "controls": 60}),
        ("multiple_tests", {"exposure_count": "several"}, [], {}),
        ("one_sided", {}, [], {"sides": 1}),
    ],
)
def test_each_cause_gives_its_finding_and_no_other(wanted, answers, variables, inputs):
    plan, found = findings(answers, variables, **inputs)
    assert list(found) == [wanted]
    assert found[wanted].remedy and found[wanted].item in (*ITEMS, *Inputs.fields())
    if found[wanted].changes and wanted != "sparse_table":
        mended = evaluate(edits.with_inputs(plan, **found[wanted].changes))
        assert wanted not in [finding.id for finding in mended.findings]


def test_age_and_sex_are_missed_when_absent_and_known_in_other_languages():
    def unhandled(*names):
        plan = edits.with_inputs(
            plan_with(), variables=tuple(Variable(name, "confounder", "restricted") for name in names)
        )
        return [finding.text for finding in evaluate(plan).findings]

    assert "Age." in unhandled("Stage", "Gender")[0]
    assert "Age." in unhandled("Birth weight", "Sex")[0]
    assert unhandled("Edad (años)", "sexo") == []


def test_losses_must_cover_the_expected_response():
    answers = {"case_response": "moderate", "control_response": "moderate"}
    assert list(findings(answers, case_loss=0.3, control_loss=0.2)[1]) == ["control_loss_too_low"]
    assert list(findings(answers, control_loss=0.3)[1]) == ["case_loss_too_low"]


def test_friends_as_controls_call_for_a_higher_phi():
    found = findings({"control_source": "acquaintances", "analysis": "conditional"}, design="matched")[1]
    assert not found["phi_too_low"].is_limitation and found["acquaintance_controls"].direction == "none"


def test_risk_set_sampling_needs_no_rare_outcome():
    assert findings({"outcome_frequency": "common", "control_source": "nested"}, design="matched")[1] == {}


def test_many_controls_shows_the_plans_own_gain():
    text = findings(ratio=5, method="unpooled")[1]["many_controls"].text
    assert "102 cases where 4 would need 106" in text  # 168.9 × 6/10 and × 5/8, rounded up


def test_a_matched_formula_that_falls_short_offers_a_size_that_does_not():
    plan, found = findings(design="matched", p0=0.02, odds_ratio=8, ratio=6, power=0.9, phi=0)
    remedied = evaluate(edits.with_inputs(plan, **found["true_power_short"].changes)).result
    assert remedied.true_power >= 0.9 and remedied.controls == 6 * remedied.cases
