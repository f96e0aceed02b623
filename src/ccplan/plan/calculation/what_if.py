"""Bias in numbers: what the plan's what-if inputs would do to its answer."""

from collections.abc import Callable
from typing import TypeVar

from msgspec import Struct

from ccplan.core import bias
from ccplan.core.analysis.estimate import Estimate
from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.significance import Chance
from ccplan.core.study import Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import Answer, Missing, chance_or_missing
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY, RESPONSES
from ccplan.plan.inputs.covariates import MODELLED
from ccplan.plan.model import StudyPlan

T = TypeVar("T")

INPUTS = (*ACCURACY, *CASE_ACCURACY, *RESPONSES, "unexposed_risk", "population_exposure")
_RARE_RISK = 0.05
_COMMON_RISK = 0.15  # where VanderWeele and Ding stop taking the odds ratio for the risk ratio


class Measurement(Struct, frozen=True):
    errors: Misclassification
    observed_odds_ratio: float
    power: float
    power_if_perfect: float
    cases_needed: int | None
    false_success: Chance | Missing | None  # at the margin, which errors may make easier to pass


class Recall(Struct, frozen=True):
    errors: Misclassification
    observed_odds_ratio: float
    spurious_odds_ratio: float
    false_finding: Chance | Missing


class Selection(Struct, frozen=True):
    responses: tuple[float, ...]
    observed_odds_ratio: float
    spurious_odds_ratio: float


class Confounding(Struct, frozen=True):
    odds_ratio: float
    e_value: float
    limit: float | None  # the expected confidence limit nearer 1; None if the interval includes 1
    e_value_of_limit: float
    common_outcome: bool
    is_rate_ratio: bool
    is_test_negative: bool


class Risk(Struct, frozen=True):
    unexposed_risk: float
    risk_ratio: float


class Attributable(Struct, frozen=True):
    exposure: float  # in the population; among cases if the odds ratio is adjusted
    is_adjusted: bool
    is_wanted: bool  # in the protocol
    fraction: float
    is_overstated: bool  # as the odds ratio stands for the risk ratio
    by_risk_ratio: float | None


def share_of_cases(fraction: float) -> float:
    """Those caused; or those prevented, as a share of the cases there would be without the exposure."""
    return fraction if fraction > 0 else fraction / (fraction - 1)


class WhatIfs(Struct, frozen=True):
    """Each is None where its inputs are blank, or the design does not offer it."""

    measurement: Measurement | None = None
    recall: Recall | None = None
    selection: Selection | None = None
    confounding: Confounding | None = None
    risk: Risk | None = None
    attributable: Attributable | None = None
    problems: tuple[InputError, ...] = ()


def what_ifs(plan: StudyPlan, answer: Answer) -> WhatIfs:
    inputs = plan.inputs
    given = tuple(name for name in INPUTS if name in ACCURACY or inputs[name] != "")
    problems = {fault.field: fault for fault in inputs.faults(given)}

    def attempt(compute: Callable[[StudyPlan, Answer], T | None]) -> T | None:
        try:
            return compute(plan, answer)
        except InputError as error:
            problems.setdefault(error.field, error)
        except (Deferred, TooSlow):
            pass
        return None

    if not answer.design.has_one_exposure:
        return WhatIfs(problems=tuple(problems.values()))
    return WhatIfs(
        attempt(_measurement),
        attempt(_recall),
        attempt(_selection),
        attempt(_confounding),
        attempt(_risk),
        attempt(_attributable),
        tuple(problems.values()),
    )


def _measured_with(answer: Answer, study: Study, errors: Misclassification) -> Study | None:
    return study.using(study.design.changed(errors=errors)) if answer.design.takes_biases else None


def _measurement(plan: StudyPlan, answer: Answer) -> Measurement | None:
    errors = plan.inputs.misclassification(with_recall=False)
    base = answer.study_to_explore() if answer.method == TRUE_POWER else answer.study
    study, perfect = _measured_with(answer, base, errors), _measured_with(answer, base, PERFECT)
    if study is None or perfect is None or errors == PERFECT:
        return None
    try:
        needed = answer.size_for(study, answer.ratio).cases if answer.size else None
    except InputError:
        needed = None

    def power_of(one: Study) -> float:
        is_planned = one.design.errors == answer.study.design.errors
        return answer.power if is_planned else one.power(answer.groups.cases, answer.groups.controls)

    false_success = _false_finding(answer, errors) if study.design.margin else None
    return Measurement(
        errors, study.design.observed_odds_ratio, power_of(study), power_of(perfect), needed, false_success
    )


def _false_finding(answer: Answer, errors: Misclassification) -> Chance | Missing:
    """With no effect, or one at the margin. A one-sided test still looks the way that the plan says."""
    study, design = answer.study, answer.study.design
    null = study.using(design.changed(errors=errors)).with_odds_ratio(design.null_odds_ratio)
    return chance_or_missing(lambda: null.true_power(answer.groups, study.criterion))


def _recall(plan: StudyPlan, answer: Answer) -> Recall | None:
    errors = plan.inputs.misclassification(with_recall=True)
    study = _measured_with(answer, answer.study, errors)
    if study is None or not errors.differs_by_group:
        return None
    null = study.with_odds_ratio(1)
    return Recall(
        errors,
        study.design.observed_odds_ratio,
        null.design.observed_odds_ratio,
        _false_finding(answer, errors),
    )


def _selection(plan: StudyPlan, answer: Answer) -> Selection | None:
    if not answer.design.takes_selection(plan.inputs) or any(plan.inputs[name] == "" for name in RESPONSES):
        return None
    responses = tuple(plan.inputs.number(name) for name in RESPONSES)
    observed = bias.selected_odds_ratio(answer.study.design.odds_ratio, *responses)
    return Selection(responses, observed, bias.selected_odds_ratio(1, *responses))


def is_nested(plan: StudyPlan) -> bool:
    return plan.checklist.answers.get("control_source") == "nested"


def _is_test_negative(plan: StudyPlan) -> bool:
    """Its odds ratio stands for the risk ratio however common the outcome is."""
    return plan.checklist.answers.get("control_source") == "test_negative"


def _outcome_risk(plan: StudyPlan, answer: Answer) -> float:
    """In the whole population, or in the unexposed if that is higher; 0 if it was not given."""
    if plan.inputs.faults(("unexposed_risk",)):
        return 0
    risk, design = plan.inputs.number("unexposed_risk"), answer.study.design
    is_given = not plan.inputs.faults(["population_exposure"])
    groups = design.exposure_groups(plan.inputs.number("population_exposure") if is_given else None)
    return risk * max(1, sum(share * bias.risk_ratio(ratio, risk) for share, ratio in groups))


def is_not_rare(plan: StudyPlan, answer: Answer) -> bool:
    """Whether the odds ratio will overstate the risk ratio."""
    is_said = plan.checklist.answers.get("outcome_frequency") in ("moderate", "common")
    return (is_said or _outcome_risk(plan, answer) > _RARE_RISK) and not (
        is_nested(plan) or _is_test_negative(plan)
    )


def _confounding(plan: StudyPlan, answer: Answer) -> Confounding | None:
    odds_ratio = answer.study.design.observed_odds_ratio
    if odds_ratio == 1:
        return None
    risk = _outcome_risk(plan, answer)
    common = risk > _COMMON_RISK or plan.checklist.answers.get("outcome_frequency") == "common"
    common = common and not _is_test_negative(plan)
    limit = Estimate(odds_ratio, *answer.interval).limit_nearer_one
    return Confounding(
        odds_ratio,
        bias.e_value(odds_ratio, common, is_nested(plan)),
        limit,
        bias.e_value(limit or 1, common, is_nested(plan)),
        common,
        is_nested(plan),
        _is_test_negative(plan),
    )


def _risk(plan: StudyPlan, answer: Answer) -> Risk | None:
    risk = plan.inputs.optional_number("unexposed_risk")
    if risk is None or is_nested(plan) or _is_test_negative(plan):
        return None
    return Risk(risk, bias.risk_ratio(answer.study.design.odds_ratio, risk))


def _is_adjusted(plan: StudyPlan, answer: Answer) -> bool:
    is_modelled = any(one.handling in (*MODELLED, "matched") for one in plan.inputs.covariates.variables)
    is_stratified = plan.checklist.answers.get("analysis") in ("mantel_haenszel", "conditional")
    return is_modelled or is_stratified or answer.study.r2 > 0 or answer.design.controls.matching != "none"


def _attributable(plan: StudyPlan, answer: Answer) -> Attributable | None:
    design, typed = answer.study.design, plan.inputs.optional_number("population_exposure")
    if not (answer.design.is_yes_no and design.odds_ratio != 1 and design.exposure):
        return None
    is_adjusted, risk = _is_adjusted(plan, answer), _risk(plan, answer)
    fraction, exposure = bias.attributable_fraction, typed or design.exposure
    if is_adjusted:
        unexposed, exposed = design.changed(errors=PERFECT).expected_counts(answer.groups)
        fraction, exposure = bias.adjusted_attributable_fraction, exposed[0] / (exposed[0] + unexposed[0])
    return Attributable(
        exposure,
        is_adjusted,
        typed is not None or plan.inputs.population.report_attributable,
        fraction(design.odds_ratio, exposure),
        is_not_rare(plan, answer),
        fraction(risk.risk_ratio, exposure) if risk else None,
    )
