import itertools

import pytest
from plans import UNEVEN, plan_with, size_text
from scipy import stats

from ccplan.plan import edits
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import Inputs
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.covariates import Variable
from ccplan.report.answer import summary

SMOKING = Variable("Smoking", "confounder", "adjusted", "", 1, False, 0.3, 2, 3)
MATCHED = Variable("Clinic", "confounder", "matched")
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
            {"case_response": "all", "control_response": "moderate"},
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
        (
            "matched_crude",
            {"matching": "frequency", "analysis": "crude"},
            [MATCHED],
            {"design": "stratified"},
        ),
        ("design_mismatch", {"matching": "individual"}, [], {}),
        ("design_mismatch", {"matching": "none"}, [], {"design": "stratified"}),
        ("design_mismatch", {"control_source": "nested"}, [], {}),
        ("design_mismatch", {}, [Variable("X", "confounder", "matched")], {}),
        ("confounder_unhandled", {}, [Variable("X", "confounder")], {}),
        ("confounder_unmeasured", {}, [Variable("X", "confounder", "not_measured")], {}),
        ("adjustment_without_r2", {}, [Variable("X", "confounder", "adjusted")], {}),
        ("few_per_parameter", {}, [Variable("X", "confounder", "adjusted", "", 20, False, 0.3, 1, 1)], {}),
        (
            "confounder_without_figures",
            {},
            [Variable("X", "confounder", "adjusted")],
            {"r2": 0.1, "analysis": "wald"},
        ),
        ("confounder_without_figures", {}, [Variable("X", "confounder", "adjusted"), SMOKING], {}),
        ("conditional_without_sets", {"analysis": "conditional"}, [], {"analysis": "lr"}),
        ("shared_surroundings", {}, [MATCHED], {"design": "matched", "ratio": 4, "phi": 0.4}),
        ("matched_on_nothing", {}, [], {"design": "stratified"}),
        ("sets_stated_by_cases", {}, [MATCHED], {"design": "matched", "p1": 0.35}),
        ("matching_not_in_size", {"control_source": "nested"}, [], {"design": "trend"}),
        ("design_mismatch", {"matching": "frequency"}, [], {"design": "matched-continuous"}),
        ("power_dips", {}, [], {"p0": 0.4, "p1": 0.6, "method": "exact-fisher"}),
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
            {"design": "continuous", "analysis": "lr"},
        ),
        ("uneven_trend", {}, [], {"design": "trend", "levels": UNEVEN}),
        ("low_power", {}, [], {"find": "power", "cases": 60, "controls": 60}),
        ("multiple_tests", {"exposure_count": "several"}, [], {}),
        ("one_sided", {}, [], {"sides": 1}),
    ],
)
def test_each_cause_gives_its_finding_and_no_other(wanted, answers, variables, inputs):
    plan, found = findings(answers, variables, **inputs)
    assert [name for name in found if (name, wanted) != ("regression_power_short", "true_power_short")] == [
        wanted
    ]
    assert found[wanted].remedy and found[wanted].item.split(".")[0] in (*ITEMS, *Inputs.fields())
    if found[wanted].changes and wanted != "sparse_table":
        mended = evaluate(edits.with_inputs(plan, **found[wanted].changes))
        assert wanted not in [finding.id for finding in mended.findings]


def test_age_and_sex_are_missed_when_absent_and_known_in_other_languages():
    def unhandled(*names):
        plan = edits.with_inputs(
            plan_with(), variables=tuple(Variable(name, "confounder", "restricted") for name in names)
        )
        return [finding.text for finding in evaluate(plan).findings]

    assert "age." in unhandled("Stage", "Gender")[0]
    assert "age." in unhandled("Birth weight", "Sex")[0]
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


@pytest.mark.parametrize("answers", [{"exposure_method": "recall"}, {"blinding": "no"}, {"referral": "yes"}])
@pytest.mark.parametrize(
    "inputs, direction, said",
    [
        ({"odds_ratio": 2}, "away", "and so exaggerate"),
        ({"odds_ratio": 0.5}, "toward", "and so hide"),
        ({"design": "continuous", "odds_ratio_per_sd": 0.7}, "toward", "and so hide"),
        ({"find": "detect", "cases": 300, "controls": 300}, "either", "exaggerate a harmful effect and hide"),
    ],
)
def test_a_bias_that_raises_the_odds_ratio_hides_a_protective_effect(answers, inputs, direction, said):
    (found,) = findings(answers, **inputs)[1].values()
    assert found.direction == direction and said in summary.finding(found)


@pytest.mark.parametrize(
    "analysis, direction",
    [("conditional", "none"), ("mantel_haenszel", "none"), (None, "none"), ("crude", "toward")],
)
def test_overmatching_biases_only_an_analysis_that_ignores_the_matching(analysis, direction):
    answers = {"analysis": analysis} if analysis else {}
    found = findings(answers, [Variable("X", "exposure_only", "matched")], design="matched")[1]
    assert found["overmatching_correlate"].direction == direction


@pytest.mark.parametrize(
    "answers, inputs, changes",
    [
        ({}, {}, {"method": "exact-fisher"}),
        ({"analysis": "logistic"}, {}, {"analysis": "lr"}),
        ({}, {"analysis": "wald"}, {"analysis": "lr"}),
    ],
)
def test_advice_on_a_sparse_table_suits_the_analysis_named(answers, inputs, changes):
    assert findings(answers, p0=0.02, odds_ratio=6, **inputs)[1]["sparse_table"].changes == changes


@pytest.mark.parametrize(
    "inputs",
    [
        {"p0": 0.1, "odds_ratio": 0.1, "ratio": 4},
        {"p0": 0.1, "odds_ratio": 0.1, "find": "power", "cases": 73, "controls": 292},
        {"p0": 0.1, "odds_ratio": 0.1, "find": "controls", "cases": 73},
        {"p0": 0.1, "find": "detect", "cases": 73, "controls": 292},
        {"design": "matched", "p0": 0.3, "odds_ratio": 5},
        {"design": "stratified", "odds_ratio": 0.1},
        {"design": "continuous", "odds_ratio_per_sd": 6},
    ],
    ids=str,
)
def test_each_way_out_of_a_shortfall_by_regression_has_the_power(inputs):
    plan, found = findings(
        {"analysis": "conditional" if inputs.get("design") == "matched" else "logistic"}, **inputs
    )
    short = found["regression_power_short"]
    assert short.severity == "serious" and short.is_beside_answer and short.offers
    for _label, changes in short.offers:
        result = evaluate(edits.with_inputs(plan, **changes)).result
        assert result.analysis != "score" and result.true_power > 0.78


def likelihood_ratio_size_of_pairs(pairs, discordant):
    """With no effect, summed over the counts of the two kinds of discordant pair."""
    total = 0
    for b, c in itertools.product(range(pairs + 1), repeat=2):
        if 0 < b + c <= pairs and stats.power_divergence([b, c], lambda_="log-likelihood").pvalue <= 0.05:
            total += stats.binom.pmf(b + c, pairs, discordant) * stats.binom.pmf(b, b + c, 0.5)
    return total


def test_a_test_that_exceeds_its_level_says_so_on_its_button_and_beside_the_answer():
    plan, found = findings(design="matched", p0=0.2, odds_ratio=6)
    label, changes = found["regression_power_short"].offers[1]
    after = evaluate(edits.with_inputs(plan, **changes))
    assert after.result.cases == evaluate(plan).result.cases
    expected = likelihood_ratio_size_of_pairs(after.result.cases, 2 * 0.2 * 0.8 * (1 - 0.2))
    assert expected > 0.06 and f"{expected:.1%}" in label
    assert any(f"{expected:.1%}" in one.text for one in after.cautions)
    assert f"false finding in this study is {expected:.1%}" in size_text(after.plan)


def test_a_main_analysis_other_than_the_one_sized_for_is_pointed_out():
    assert "sized_for_other_analysis" in findings({"analysis": "mantel_haenszel"}, [SMOKING])[1]
    plan, found = findings({"analysis": "logistic"}, design="trend")
    mended = edits.with_inputs(plan, **found["sized_for_other_analysis"].changes)
    assert "sized_for_other_analysis" not in {one.id for one in evaluate(mended).findings}


def test_an_exact_method_for_another_test_claims_nothing_for_regression():
    plan, _found = findings(p0=0.05, odds_ratio=0.15, method="exact-fisher", analysis="wald")
    evaluation = evaluate(plan)
    text = size_text(plan)
    assert evaluation.dips is None and "smallest" not in text and "meant for Fisher" in text
