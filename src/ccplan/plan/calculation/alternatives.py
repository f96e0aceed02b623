"""The answer beside its alternatives: other methods, other ratios, and a size that has the power."""

from dataclasses import dataclass

from ccplan.core import alternatives
from ccplan.core.alternatives import Costed
from ccplan.core.rounding import Groups, round_up
from ccplan.core.study import Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import PENDING, Answer, Missing, invitations, solve
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.inputs.records import COSTS


def by_method(inputs: Inputs) -> dict[str, Answer | Missing]:
    rows: dict[str, Answer | Missing] = {}
    for method in design_of(inputs).methods:
        try:
            rows[method] = solve(inputs.changed(method=method))
        except Deferred:
            rows[method] = PENDING
        except InputError as error:
            rows[method] = Missing(error.message)
    return rows


@dataclass(frozen=True)
class RatioRow:
    """With the size as the unknown, the cases needed at this ratio; else the power of the cases at hand."""

    ratio: float
    groups: Groups
    power: float
    cost: float | None


def cost_of(inputs: Inputs, groups: Groups) -> float | None:
    if inputs.faults(COSTS):
        return None
    invited = invitations(inputs, groups.pooled)
    case_cost, control_cost = (inputs.number(name) for name in COSTS)
    return invited.cases * case_cost + invited.controls * control_cost


def at_ratio(answer: Answer, study: Study, ratio: float) -> RatioRow:
    if answer.size:
        groups = answer.size_for(study, ratio)
    else:
        groups = study.design.allocated(answer.groups.cases, round_up(answer.groups.cases * ratio))
    return RatioRow(ratio, groups, study.power(groups.cases, groups.controls), cost_of(answer.inputs, groups))


def by_ratio(answer: Answer) -> tuple[RatioRow, ...]:
    rows = []
    for ratio in sorted({1, 2, 3, 4, 5, answer.ratio}):
        try:
            rows.append(at_ratio(answer, answer.study_to_explore, ratio))
        except (InputError, TooSlow):
            continue
    return tuple(rows)


def cheapest(answer: Answer) -> Costed | None:
    """By formula, even when the plan's method is exact."""
    inputs = answer.inputs
    if not answer.size or cost_of(inputs, answer.groups) is None:
        return None
    study = answer.study.using(answer.study.design.as_formula())
    names = (*COSTS, "case_loss", "control_loss")
    case_cost, control_cost, case_loss, control_loss = (inputs.number(name) for name in names)
    return alternatives.cheapest_ratio(
        study,
        lambda ratio: answer.size_for(study, ratio),
        lambda groups: cost_of(inputs, groups) or 0,
        case_cost / (1 - case_loss) / (control_cost / (1 - control_loss)),
        answer.ratio,
    )


@dataclass(frozen=True)
class Dips:
    """Larger studies that fall below the target again, counted in cases or, with cases fixed, in controls."""

    sizes: tuple[int, ...]
    checked_to: int
    of_controls: bool


def dips(answer: Answer) -> Dips | None:
    """Not with R² above 0, where true power is too approximate to place a tooth."""
    study, design, find = answer.study, answer.study.design, answer.inputs.find
    if not (design.is_exact and answer.target) or find == "detect" or study.r2:
        return None
    ratio = answer.ratio if find == "size" else None
    return Dips(*design.dips(answer.groups, ratio, study.criterion, answer.target), of_controls=ratio is None)


@dataclass(frozen=True)
class Remedy:
    """The edits that make the true power reach the target, and the study they give."""

    groups: Groups
    changes: Changes


def remedy(answer: Answer) -> Remedy | None:
    design = answer.study.design
    if not answer.target or answer.inputs.find == "detect" or design.is_exact:
        return None
    if exact := design.as_exact():
        method = exact.method
        try:
            return Remedy(solve(answer.inputs.changed(method=method)).groups, {"method": method})
        except InputError:
            return None
    if not answer.size:
        return None
    groups = alternatives.size_that_reaches(answer.study, answer.ratio, answer.target, answer.groups.cases)
    if groups is None:
        return None
    return Remedy(groups, {"find": "power", "cases": groups.cases, "controls": groups.controls})
