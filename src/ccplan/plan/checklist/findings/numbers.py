"""Findings that depend on the plan's numbers."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.work import Deferred
from ccplan.errors import InputError
from ccplan.formatting import count, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation import alternatives
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.what_if import is_not_rare
from ccplan.plan.checklist.questions import REGRESSION_ANSWERS
from ccplan.plan.designs.base import Planned
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.model import StudyPlan

_RARE_EXPOSURE = 0.05
_LOSS_IS_OVER = {"high": 0, "moderate": 0.2, "low": 0.4}  # by the answer on response
_NO_LOSS = {
    "case": N_("Some invited cases may not take part, but the invitations allow for no losses."),
    "control": N_("Some invited controls may not take part, but the invitations allow for no losses."),
}


def findings(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    planned = Planned(answer.inputs, answer.study, answer.groups, answer.target)
    yield from _losses(plan)
    yield from _many_controls(answer)
    yield from _sparse(plan, answer)
    yield from _testing(plan, answer)
    yield from answer.design.findings(planned, plan.checklist.answers)
    yield from _common_outcome(plan, answer)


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
        if least is not None and loss <= least:
            text = text if least else _(_NO_LOSS[group])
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
    try:
        four, planned = (
            alternatives.hardest_at(answer, ratio, lambda one: one.formula_study)
            for ratio in (4, answer.ratio)
        )
    except (InputError, Deferred):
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


def _sparse(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    design = answer.study.design
    smallest = design.smallest_count(answer.groups)
    if smallest is None:
        return
    is_rare = design.exposure_groups(None)[0][0] > 1 - _RARE_EXPOSURE
    if not is_rare and smallest >= 5:
        return
    remedy, action, changes = _way_with_few(plan, answer)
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
        " ".join([remedy, _("A cohort of exposed people may suit better.")]) if is_rare else remedy,
        action=action,
        changes=changes,
    )


def _way_with_few(plan: StudyPlan, answer: Answer) -> tuple[str, str, Changes]:
    """The advice for low counts suits the analysis that the protocol names."""
    design = answer.study.design
    if design.analysis != "score" or plan.checklist.answers.get("analysis") in REGRESSION_ANSWERS:
        remedy = _(
            "Size by true power, and say what will be done if a cell is empty, as Wald’s test then fails."
        )
        if design.analysis == "lr" or design.margin or answer.inputs.find == "precision":
            return remedy, "", {}
        return remedy, _("Use the likelihood-ratio test"), {"analysis": "lr"}
    if design.is_exact or answer.inputs.find == "precision":
        return _("Go by the true power and the true significance, not by a formula."), "", {}
    if "exact-fisher" in answer.design.formulas(answer.inputs):
        return _("Use an exact method."), _("Use Fisher’s exact test"), {"method": "exact-fisher"}
    return _("Size by true power, not by a formula."), _("Use the true power"), {"method": TRUE_POWER}


def _testing(plan: StudyPlan, answer: Answer) -> Iterator[Finding]:
    is_said = plan.checklist.answers.get("exposure_count") == "several" and len(answer.parts) < 2
    if is_said and answer.study.tests == 1:
        yield Finding(
            "multiple_tests",
            "caution",
            "tests",
            _("Several exposures, one significance level"),
            _("Testing several exposures at an unadjusted level raises the chance of a false finding."),
            _("Set the number of tests, or justify leaving the level as it is."),
        )
    if answer.study.sides == 1 and not answer.study.design.margin:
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
