"""The answer beside its alternatives: other methods, other ratios and their costs."""

from collections.abc import Callable

from msgspec import Struct

from ccplan.core.cost import Costed, cheapest_ratio
from ccplan.core.rounding import Groups, round_up
from ccplan.core.study import Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import PENDING, Answer, Missing, invitations
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.inputs.records import COSTS


def by_method(inputs: Inputs, methods: dict[str, Changes]) -> dict[str, Answer | Missing]:
    rows: dict[str, Answer | Missing] = {}
    for method, changes in methods.items():
        try:
            rows[method] = solve(inputs.changed(**changes))
        except Deferred:
            rows[method] = PENDING
        except InputError as error:
            rows[method] = Missing(error.message)
    return rows


class RatioRow(Struct, frozen=True):
    """With the size as the unknown, the cases needed at this ratio; else the power of the cases at hand."""

    ratio: float
    groups: Groups
    power: float
    cost: float | None


def cost_of(inputs: Inputs, groups: Groups) -> float | None:
    if inputs.costs.case_cost == "" or inputs.faults(COSTS):
        return None
    invited = invitations(inputs, groups.pooled)
    case_cost, control_cost = (inputs.number(name) for name in COSTS)
    return invited.cases * case_cost + invited.controls * control_cost


def at_ratio(answer: Answer, study: Study, ratio: float) -> RatioRow:
    if ratio == answer.ratio and study.scale != 1:
        return RatioRow(ratio, answer.groups, answer.power, cost_of(answer.inputs, answer.groups))
    if answer.size:
        groups = answer.size_for(study, ratio)
    else:
        groups = study.design.allocated(answer.groups.cases, round_up(answer.groups.cases * ratio))
    return RatioRow(ratio, groups, study.power(groups.cases, groups.controls), cost_of(answer.inputs, groups))


def hardest_at(answer: Answer, ratio: float, study_of: Callable[[Answer], Study]) -> RatioRow:
    """At another ratio, another of the plan's parts may be the one that decides."""
    each = [part.alone if answer.size else part.as_planned for part in answer.parts] or [answer]
    return max(
        (at_ratio(one, study_of(one), ratio) for one in each), key=lambda row: (row.groups.total, -row.power)
    )


def by_ratio(answer: Answer) -> tuple[RatioRow, ...]:
    rows = []
    for ratio in sorted({1, 2, 3, 4, 5, answer.ratio}):
        try:
            rows.append(hardest_at(answer, ratio, lambda one: one.study_to_explore(any_ratio=True)))
        except (InputError, TooSlow):
            continue
    return tuple(rows)


def cheapest(answer: Answer) -> Costed | None:
    """By formula, even when the plan's method is exact."""
    inputs = answer.inputs
    if not answer.size or cost_of(inputs, answer.groups) is None:
        return None
    each = [(one, one.formula_study) for one in [part.alone for part in answer.parts] or [answer]]
    (case_cost, control_cost), (case_loss, control_loss) = (
        map(inputs.number, COSTS),
        answer.design.losses(inputs),
    )
    return cheapest_ratio(
        answer.study,
        lambda ratio: max(
            (one.size_for(study, ratio) for one, study in each), key=lambda groups: groups.cases
        ),
        lambda groups: cost_of(inputs, groups) or 0,
        case_cost / (1 - case_loss) / (control_cost / (1 - control_loss)),
        answer.ratio,
    )


class Dips(Struct, frozen=True):
    """Larger studies that fall below the target again, counted in cases or, with cases fixed, in controls."""

    sizes: tuple[int, ...]
    checked_to: int
    of_controls: bool


def dips(answer: Answer) -> Dips | None:
    """Not where true power is too approximate to place a tooth, or each part would have its own."""
    study, design, find = answer.study, answer.study.design, answer.inputs.find
    if (
        not (design.searches_own_test and answer.target)
        or find == "detect"
        or study.is_discounted
        or answer.parts
    ):
        return None
    ratio = answer.ratio if find == "size" else None
    found = design.dips(answer.groups, ratio, study.criterion, answer.target)
    return Dips(*found, of_controls=ratio is None) if found else None


class ConfounderCosts(Struct, frozen=True):
    """People who could be spared, by formula, were a confounder not there; and were none there."""

    each: tuple[int, ...]
    together: int


def confounder_costs(answer: Answer) -> ConfounderCosts | None:
    model = answer.study.design.adjusted
    if model is None:
        return None
    count = len(model.confounders)
    dropped = [*(range(place, place + 1) for place in range(count)), range(count)]
    *each, together = (
        round(answer.groups.total * model.share_of_people_for(some, answer.ratio)) for some in dropped
    )
    return ConfounderCosts(tuple(each), together)
