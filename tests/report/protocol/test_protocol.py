import json
import re

import brute_force
import docx
import pytest
from exported import AWKWARD, squeezed, text_of
from msgspec.structs import replace
from plans import DESIGNS, EVERY_KIND, plan_with, size_text

import ccplan
from ccplan.cli.main import main
from ccplan.gui.export.writing import export_without_window
from ccplan.plan import edits, file
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs.stratified import Stratum
from ccplan.plan.evaluation import evaluate
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.model import Source
from ccplan.report.answer import bias_text
from ccplan.report.answer.command_line import command_for
from ccplan.report.answer.working import working
from ccplan.report.formats.plain import as_text
from ccplan.report.protocol.material import material_for
from ccplan.report.protocol.sections import protocol
from ccplan.shipped import EXAMPLES

ENDINGS = (".docx", ".pdf", ".html", ".md")


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("example", ["unmatched", "matched", "rare-cancer"])
def test_each_format_holds_the_plans_numbers(qapp, tmp_path, example, ending):
    saved = file.load(EXAMPLES / f"{example}.json")
    export_without_window(saved.plan, path := tmp_path / f"out{ending}")
    text, stored = squeezed(text_of(path)), saved.results
    for wanted in (
        f"{stored.cases:,} cases",
        f"{stored.total:,} people",
        f"{stored.invite_cases + stored.invite_controls:,} people",
        f"{stored.true_power:.1%}",
        saved.plan.title,
        command_for(saved.plan.inputs),
        "Figure 1.",
        "Lancet",
    ):
        assert squeezed(wanted) in text
    assert "Still to decide" not in text


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_researchers_text_stays_text(qapp, tmp_path, ending):
    plan = replace(
        plan_with(design="stratified", strata=(Stratum(AWKWARD, 1, 0.2),)),
        title=AWKWARD,
        investigators="1. دراسة الحالات",
    )
    plan = edits.with_note(edits.with_note(plan, "outcome", AWKWARD), "exposure", "x\x01y\n# z")
    plan = edits.with_inputs(plan, variables=(Variable(AWKWARD, "confounder", "adjusted"),))
    export_without_window(plan, path := tmp_path / f"out{ending}")
    text = text_of(path)
    assert squeezed(text).count(squeezed(AWKWARD)) == 6  # title, note, variables, size, strata, analysis
    assert "# z" in text
    if ending != ".pdf":  # a PDF holds Arabic as shaped glyphs
        assert "1. دراسة الحالات" in text and "x\ufffdy" in text


def test_word_has_real_headings_tables_and_captions(qapp, tmp_path):
    export_without_window(file.load(EXAMPLES / "rare-cancer.json").plan, tmp_path / "out.docx")
    word = docx.Document(tmp_path / "out.docx")
    styled = {
        style: [p.text for p in word.paragraphs if p.style.name == style]
        for style in ("Heading 1", "Caption")
    }
    assert styled["Heading 1"][:6] == [
        "Study design and setting",
        "Participants",
        "Measurement of exposure",
        "Bias",
        "Study size",
        "Statistical analysis",
    ]
    assert [caption.split(".")[0] for caption in styled["Caption"]] == ["Table 1", "Table 2", "Figure 1"]
    assert (len(word.tables), len(word.inline_shapes)) == (2, 1)


@pytest.mark.parametrize("name", EVERY_KIND)
def test_the_printed_command_reproduces_the_numbers(name, capsys):
    plan = EVERY_KIND[name]
    material = material_for(plan)
    document = protocol(material, b"")
    assert main([*document.blocks[-1].text.split()[1:], "--json"]) == 0
    printed, result = json.loads(capsys.readouterr().out), material.evaluation.result
    for key in (
        "cases",
        "controls",
        "invite_controls",
        "power",
        "true_power",
        "odds_ratio_above",
        "observed_odds_ratio",
    ):
        assert printed[key] == getattr(result, key)
    text = as_text([*document.blocks, working(material.answer)])
    assert not re.search(r"[{}]|\bnan\b|\binf\b|of None|\.\.", text)


def test_the_paragraph_states_everything_needed_to_redo_it():
    plan = plan_with(p0=0.6, odds_ratio=3, ratio=3, r2=0.25, tests=3, case_loss=0.05, control_loss=0.3)
    plan = edits.with_note(
        edits.with_answer(plan, "exposure_source", "published"), "exposure_source", "a 2019 survey"
    )
    text = size_text(plan)
    for wanted in (
        "60% of controls",
        "odds ratio of 3",
        "81.8% of cases",
        "(a 2019 survey)",
        "chi-square",
        "two-sided 1.667% level",
        "3 tests",
        "Fleiss et al. 2003",
        "R² = 0.25",
        "80% power",
        "83 cases and 249 controls",
        "88 cases and 356 controls",
        f"ccplan {ccplan.__version__}",
    ):
        assert wanted in text


def test_evidence_is_cited_only_while_the_plan_still_has_its_value():
    plan = edits.with_source(plan_with(), Source("A pilot of 40 people.", {"p0": 0.3}))
    assert "A pilot of 40 people." in size_text(plan)
    plan = edits.with_inputs(plan, p0=0.31)
    assert "pilot" not in size_text(plan)


def test_what_is_undecided_is_listed_and_not_invented():
    text = " ".join(
        as_text(
            protocol(material_for(edits.with_answer(plan_with(), "case_timing", "prevalent")), b"").blocks
        ).split()
    )
    body, undecided = text.split("Still to decide")
    assert "We will include existing (prevalent) cases." in body and "Limitations Existing cases." in body
    assert "decided" not in body and "Measurement of exposure" not in body
    assert "source of controls" in undecided and "new or existing cases" not in undecided


def test_the_unpooled_working_shows_its_two_steps():
    steps = dict(working(solve(plan_with(method="unpooled", ratio=4).inputs)).rows)
    assert steps["Cases with equal groups"].endswith("= 168.75")  # 0.38222 × 2.80159² / 0.13333²
    assert steps["Cases, adjusted for the ratio"].endswith("168.75 × (1 + 4) / (2 × 4) = 105.47")


def test_what_ifs_in_words():
    plan = plan_with(
        find="power",
        cases=48,
        controls=192,
        p0=0.6,
        odds_ratio=0.4,
        sensitivity=0.8,
        specificity=0.9,
        case_sensitivity=0.95,
        unexposed_risk=0.5,
        exposed_case_response=0.9,
        unexposed_case_response=0.9,
        exposed_control_response=0.4,
        unexposed_control_response=0.8,
    )
    evaluation = evaluate(plan)
    said = {
        name: getattr(bias_text, name)(evaluation.answer, evaluation.what_ifs)
        for name in ("measurement", "recall", "selection", "confounding", "risk")
    }
    assert "seen as 0.52" in said["measurement"]
    assert "odds ratio of 1.44" in said["recall"] and "19.7%" in said["recall"]  # full enumeration
    assert "odds ratio of 2.00" in said["selection"] and "seen as 0.80" in said["selection"]
    assert "at least 2.54" in said["confounding"]  # 1.581 + √(1.581 × 0.581)
    assert "risk ratio of 0.57" in said["risk"] and "prevents 36%" in said["risk"]


def bias_said(name, plan):
    evaluation = evaluate(plan)
    return getattr(bias_text, name)(evaluation.answer, evaluation.what_ifs)


def test_a_false_finding_is_counted_on_the_side_that_the_paragraph_names():
    plan = plan_with(
        find="power", cases=120, controls=200, odds_ratio=1, sides=1, sensitivity=0.95, case_sensitivity=0.7
    )
    upward = brute_force.true_power(120, 200, 0.14, 0.19, 0.05, 1, uses_fisher=False, upward=True)
    assert "above 1" in size_text(plan)
    assert f"will then be {upward:.2%}" in bias_said("recall", plan)


def test_a_size_that_counts_on_recall_bias_does_not_claim_to_allow_for_equal_errors():
    plan = plan_with(sensitivity=0.8, case_sensitivity=0.95, allow_for_misclassification=True)
    assert "allow for this" in bias_said("measurement", plan)
    assert "allow for this" not in bias_said("measurement", edits.with_inputs(plan, allow_for_recall=True))


def test_a_common_outcome_is_judged_in_the_whole_population():
    plan = plan_with(p0=0.5, odds_ratio=3, unexposed_risk=0.14)  # the exposed have a risk of 0.42 / 1.28
    overall = (0.14 + 0.42 / 1.28) / 2
    assert "square root" in bias_said("confounding", plan)
    assert f"the risk ratio gives {1 - 0.14 / overall:.0%}" in bias_said("risk", plan)
    nested = edits.with_answer(plan, "control_source", "nested")
    assert "hazard ratio" in bias_said("confounding", nested) and "overstates" not in bias_said(
        "risk", nested
    )


@pytest.mark.parametrize("odds_ratio", [2, 0.5])
def test_the_e_value_of_a_nested_study_of_a_common_outcome(odds_ratio):
    plan = edits.with_answer(plan_with("matched", odds_ratio=odds_ratio), "control_source", "nested")
    assert "at least 3.41" in bias_said("confounding", plan)  # 2 + √2
    # VanderWeele and Ding (2017): a hazard ratio of 2 is then a risk ratio of 1.613
    assert "at least 2.61" in bias_said("confounding", edits.with_answer(plan, "outcome_frequency", "common"))


def protocol_text(plan):
    return " ".join(as_text(protocol(material_for(plan), b"").blocks).split())


def test_the_attributable_fraction_is_given_only_on_request_and_suits_an_adjusted_odds_ratio():
    assert "attributable" not in protocol_text(plan_with())
    assert "32% of cases" in (text := protocol_text(plan_with(odds_ratio=2.2, population_exposure=0.4)))
    assert "Levin ML" in text
    text = protocol_text(plan_with(odds_ratio=4, r2=0.1, report_attributable=True))
    assert "50.0% of cases are exposed" in text and "38% of cases" in text  # 0.5 × 3 / 4
    assert "Miettinen OS" in text and "Levin ML" not in text


def test_precision_is_a_chance_and_not_a_promise():
    text = protocol_text(plan_with(find="precision", p0=0.4, ci_ratio=2.5))
    assert "42.9%" in text and "no more than" not in text  # full enumeration


@pytest.mark.parametrize("design", DESIGNS)
def test_the_size_and_the_analysis_name_the_same_test(design):
    plan = edits.with_inputs(plan_with(design), analysis="lr", method="formula")
    size, analysis = protocol_text(plan).split("Statistical analysis")
    assert "likelihood-ratio test of" in size and "will be the likelihood-ratio test of" in analysis
    assert ("conditional logistic" in analysis.split("Still to")[0]) == design.startswith("matched")


def test_a_plan_sized_for_chi_square_says_what_regression_would_have():
    assert "Wald test of regression would have 27.4%" in protocol_text(
        plan_with(p0=0.1, odds_ratio=0.1, ratio=4)
    )


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_every_example_has_its_power_and_nothing_left_to_mend(example):
    evaluation = evaluate(file.load(example).plan)
    assert [found.id for found in evaluation.findings if not found.is_limitation] == []
    assert evaluation.result.true_power >= 0.8 and not (evaluation.dips and evaluation.dips.sizes)
