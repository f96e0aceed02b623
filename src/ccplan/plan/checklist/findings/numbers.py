"""Findings that depend on the plan's numbers."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.base import Chance
from ccplan.errors import InputError
from ccplan.formatting import count, percent
from ccplan.i18n import _
from ccplan.parsing import Kind
from ccplan.plan.calculation import alternatives
from ccplan.plan.calculation.alternatives import Remedy
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.what_if import is_not_rare
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.fields import Number
from ccplan.plan.model import StudyPlan

NOTABLE_SHORTFALL = 0.01
_RARE_EXPOSURE = 0.05
_PEOPLE_PER_PARAMETER = 10
_LOSS_IS_OVER = {"moderate": 0.2, "low": 0.4}  # by the answer on response
_PARAMETERS = Number("", "", Kind.COUNT, limits.check_tests)


def findings(plan: StudyPlan, answer: Answer, remedy: Remedy | None) -> Iterator[Finding]:
    yield from _power(answer, remedy)
    yield from _adjustment(plan, answer)
    yield from _losses(plan)
    yield from _many_controls(answer)
    yield from _sparse(answer)
    yield from _testing(plan, answer)
    yield from answer.design.findings(answer.study.design, plan.checklist.answers)
    yield from _common_outcome(plan, answer)


def _power(answer: Answer, remedy: Remedy | None) -> Iterator[Finding]:
    if answer.shortfall > NOTABLE_SHORTFALL and answer.target:
        text = _("The formula promises {target} power, but the test that will be run has {actual}.")
        if all(answer.detectable):
            text = _(
                "The formula promises {target} power on both sides of 1, but on one side the test that will "
                "be run has {actual}."
            )
        advice, action = _("Choose an exact method where there is one, or ask for more power."), ""
        if remedy:
            people = {"cases": count(remedy.groups.cases), "controls": count(remedy.groups.controls)}
            advice = _("{cases} cases and {controls} controls reach the target.").format(**people)
            action = _("Use {cases} cases and {controls} controls").format(**people)
        yield Finding(
            "true_power_short",
            "serious",
            "power",
            _("True power is below the target"),
            text.format(
                target=formatting.exact_percent(answer.target),
                actual=percent(answer.target - answer.shortfall),
            ),
            advice,
            is_limitation=False,
            action=action,
            changes=remedy.changes if remedy else {},
        )
    power = answer.true_power.value if isinstance(answer.true_power, Chance) else answer.power
    if answer.inputs.find == "power" and answer.study.design.has_effect and power < 0.8 - NOTABLE_SHORTFALL:
        yield Finding(
            "low_power",
            "caution",
            "cases",
            _("Low power"),
            _("With {power} power, a real effect of the assumed size could well be missed.").format(
                power=percent(power)
            ),
            _("Add cases or controls, or present the study as exploratory."),
        )
    if answer.study.design.errors.differs_by_group:
        yield Finding(
            "sized_on_recall_bias",
            "caution",
            "exposure_method",
            _("The numbers count on recall bias"),
            _(
                "The calculation treats the difference in accuracy between cases and controls as part of the "
                "effect, so a significant result could be an artefact."
            ),
            _("Size the study with the same accuracy in both groups."),
            "either",
            is_limitation=False,
            action=_("Leave recall bias out of the numbers"),
            changes={"allow_for_recall": False},
        )


def _adjustment(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    analysis = plan.checklist.answers.get("analysis")
    # Frequency-matched variables go into the model too; individually matched ones are conditioned out.
    modelled = ("adjusted", "stratified", "matched") if analysis == "logistic" else ("adjusted",)
    variables = plan.variables
    handlings, design = {v.handling for v in variables}, answer.design
    # With no variable marked as matched, those stratified on are taken for the design's own strata.
    has_further_strata = "stratified" in handlings and (
        design.controls.matching != "frequency" or "matched" in handlings
    )
    # Levels and amounts need a logistic model even when nothing is adjusted for.
    reports_adjusted = not design.is_yes_no and plan.checklist.answers.get("crude_and_adjusted") == "yes"
    is_plain = design.is_yes_no and design.controls.matching == "none"
    adjusts = "adjusted" in handlings or has_further_strata
    adjusts = adjusts or (analysis == "logistic" and (is_plain or reports_adjusted))
    if adjusts and answer.study.r2 == 0:
        yield Finding(
            "adjustment_without_r2",
            "caution",
            "r2",
            _("Adjustment is not allowed for"),
            _(
                "Adjusting for covariates that go with the exposure costs power, and with R² at 0 the "
                "numbers are too hopeful."
            ),
            _("Set R² from pilot data, or try 0.1 to 0.3."),
            is_limitation=False,
        )
    try:
        covariates = sum(int(_PARAMETERS.read("", v.parameters)) for v in variables if v.handling in modelled)
    except InputError as error:
        yield Finding(
            "parameters_unreadable",
            "caution",
            "variables",
            _("A number of terms cannot be read"),
            _("The size of the model cannot be checked until every variable has its number of terms."),
            error.message,
            is_limitation=False,
        )
        return
    smaller = min(answer.groups.cases, answer.groups.controls)
    if covariates and smaller < _PEOPLE_PER_PARAMETER * (covariates + 1):
        yield Finding(
            "few_per_parameter",
            "caution",
            "variables",
            _("Too few people for the model"),
            _(
                "The model has {parameters} terms, and the smaller group has {people} people, which is "
                "under 10 a term. Its estimates will be unstable, and the power is too hopeful."
            ).format(parameters=covariates + 1, people=count(smaller)),
            _("Recruit at least {people} in each group, or adjust for fewer variables.").format(
                people=count(_PEOPLE_PER_PARAMETER * (covariates + 1))
            ),
            "away",
        )


def _losses(plan: StudyPlan) -> Iterator[Finding]:
    texts = {
        "case": _(
            "Over {least} of invited cases are expected not to take part, but the invitations allow for "
            "losing {loss}."
        ),
        "control": _(
            "Over {least} of invited controls are expected not to take part, but the invitations allow for "
            "losing {loss}."
        ),
    }
    for group, text in texts.items():
        least = _LOSS_IS_OVER.get(plan.checklist.answers.get(f"{group}_response", ""))
        loss = plan.inputs.number(f"{group}_loss")
        if least and loss <= least:
            yield Finding(
                f"{group}_loss_too_low",
                "caution",
                f"{group}_loss",
                _("Too few are invited"),
                text.format(least=formatting.exact_percent(least), loss=formatting.exact_percent(loss)),
                _("Raise the share lost, or change the answer on response."),
                is_limitation=False,
            )


def _many_controls(answer: Answer) -> Iterator[Finding]:
    if answer.ratio <= 4:
        return
    study = answer.study.using(answer.study.design.as_formula())
    try:
        four, planned = (alternatives.at_ratio(answer, study, ratio) for ratio in (4, answer.ratio))
    except InputError:
        return
    if answer.size:
        text = _(
            "By formula, {ratio} controls per case need {cases} cases where 4 would need {cases_at_four}, "
            "and {total} people in all where 4 would need {total_at_four}."
        )
    else:
        text = _(
            "By formula, {ratio} controls per case give {power} power where 4 would give {power_at_four}, "
            "and take {total} people in all where 4 would take {total_at_four}."
        )
    yield Finding(
        "many_controls",
        "note",
        "ratio",
        _("More than 4 controls per case"),
        text.format(
            ratio=formatting.number(answer.ratio),
            cases=count(planned.groups.cases),
            cases_at_four=count(four.groups.cases),
            total=count(planned.groups.total),
            total_at_four=count(four.groups.total),
            power=percent(planned.power),
            power_at_four=percent(four.power),
        ),
        _(
            "Past 4 the gain is usually small. It can be worth having when the exposure is rare or controls "
            "cost little."
        ),
        is_limitation=False,
    )


def _sparse(answer: Answer) -> Iterator[Finding]:
    design = answer.study.design
    smallest = design.smallest_count(answer.groups)
    if smallest is None or design.exposure is None:
        return
    is_rare = design.exposure < _RARE_EXPOSURE
    if not is_rare and smallest >= 5:
        return
    changes = {}
    if "exact-fisher" in answer.design.methods and not design.is_exact and answer.inputs.find != "precision":
        changes = {"method": "exact-fisher"}
    text = _(
        "The smallest expected count is {cell}. Large-sample tests and intervals are unreliable when "
        "counts are low, and the estimate will rest on few people."
    )
    if smallest >= 5:
        text = _(
            "Under 5% of controls are exposed, so the result rests on a small part of the study (the "
            "smallest expected count is {cell}), and a small error in that share changes the power."
        )
    yield Finding(
        "sparse_table",
        "note" if design.is_exact or smallest >= 5 else "caution",
        "p0",
        _("Rare exposure") if is_rare else _("A small expected count"),
        text.format(cell=formatting.number(smallest, 2)),
        _("Use an exact method. For a rare exposure, a cohort of exposed people may suit better."),
        action=_("Use Fisher’s exact test") if changes else "",
        changes=changes,
    )


def _testing(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    if plan.checklist.answers.get("exposure_count") == "several" and answer.study.tests == 1:
        yield Finding(
            "multiple_tests",
            "caution",
            "tests",
            _("Several exposures, one significance level"),
            _("Testing several exposures at an unadjusted level raises the chance of a false finding."),
            _("Set the number of tests, or justify leaving the level as it is."),
        )
    if answer.study.sides == 1:
        yield Finding(
            "one_sided",
            "caution",
            "sides",
            _("A one-sided test"),
            _("A one-sided test cannot show an effect in the unexpected direction."),
            _("Justify it in the protocol, or test two-sided as most reviewers expect."),
            action=_("Test two-sided"),
            changes={"sides": 2},
        )


def _common_outcome(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    if is_not_rare(plan, answer):
        yield Finding(
            "common_outcome",
            "caution",
            "outcome_frequency",
            _("The outcome is not rare"),
            _(
                "With an outcome in over 5% of the population, the odds ratio lies further from 1 than the "
                "risk ratio."
            ),
            _(
                "Report it as an odds ratio, never as a risk. With risk-set sampling it estimates the rate "
                "ratio."
            ),
        )
