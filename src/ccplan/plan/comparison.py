"""The answer beside its alternatives: other methods, other ratios, other assumptions."""

import math
from dataclasses import dataclass

from msgspec.structs import replace

from ccplan.core import alternatives
from ccplan.core.alternatives import Costed
from ccplan.core.designs.base import Design
from ccplan.core.designs.unmatched import METHODS, Unmatched
from ccplan.core.odds import shifted
from ccplan.core.rounding import Groups, round_up
from ccplan.core.study import Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.errors import InputError
from ccplan.plan import fields
from ccplan.plan.answer import PENDING, Answer, Missing, invitations, solve
from ccplan.plan.model import Inputs
from ccplan.plan.studies import Changes, significant


def by_method(inputs: Inputs) -> dict[str, Answer | Missing]:
    rows: dict[str, Answer | Missing] = {}
    for method in METHODS:
        try:
            rows[method] = solve(replace(inputs, method=method))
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
    if fields.faults(inputs, fields.COSTS):
        return None
    invited = invitations(inputs, groups.pooled)
    case_cost, control_cost = (fields.number(inputs, name) for name in fields.COSTS)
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
    names = (*fields.COSTS, "case_loss", "control_loss")
    case_cost, control_cost, case_loss, control_loss = (fields.number(inputs, name) for name in names)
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
    if (
        not (isinstance(design, Unmatched) and design.is_exact and answer.target)
        or find == "detect"
        or study.r2
    ):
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
    if isinstance(design, Unmatched):
        method = design.as_exact().method
        try:
            return Remedy(solve(replace(answer.inputs, method=method)).groups, {"method": method})
        except InputError:
            return None
    if not answer.size:
        return None
    groups = alternatives.size_that_reaches(answer.study, answer.ratio, answer.target, answer.groups.cases)
    if groups is None:
        return None
    return Remedy(groups, {"find": "power", "cases": groups.cases, "controls": groups.controls})


@dataclass(frozen=True)
class Scenario:
    """The planned study under other assumptions."""

    cases_needed: int | None
    power: float | None


@dataclass(frozen=True)
class Sensitivity:
    exposures: tuple[float | None, ...]
    odds_ratios: tuple[float, ...]
    cells: tuple[tuple[Scenario, ...], ...]  # a row for each exposure
    planned: tuple[int, int]


def scenario(answer: Answer, odds_ratio: float, exposure: float | None = None) -> Scenario:
    study, needed, power = answer.study_to_explore, None, None
    try:
        if exposure is not None and exposure != study.design.exposure:
            study = study.using(study.design.with_exposure(exposure))
        if odds_ratio != study.design.odds_ratio:
            study = study.with_odds_ratio(odds_ratio)
        power = study.power(answer.groups.cases, answer.groups.controls)
        needed = answer.size_for(study, answer.ratio).cases if answer.size else None
    except (InputError, TooSlow):
        pass
    return Scenario(needed, power)


def round_odds_ratio(value: float) -> float:
    """Two figures, or as many more as keep two of its distance from 1."""
    distance = abs(value - 1)
    return significant(value, 2 if not 0 < distance < 0.4 else 2 - math.floor(math.log10(distance * 2.4)))


def _can_have(design: Design, odds_ratio: float) -> bool:
    try:
        design.with_odds_ratio(odds_ratio)
    except InputError:
        return False
    return True


def sensitivity(answer: Answer) -> Sensitivity:
    design = answer.study.design
    odds_ratio, exposure = design.odds_ratio, design.exposure
    others = [odds_ratio**power for power in (0.6, 0.8, 1.25)] if odds_ratio != 1 else [0.5, 1.5, 2]
    possible = (other for other in map(round_odds_ratio, others) if _can_have(design, other))
    odds_ratios = tuple(sorted({odds_ratio, *possible}))
    exposures: tuple[float | None, ...] = (None,)
    if exposure is not None:
        near = (shifted(exposure, factor) for factor in (1 / 2, 3 / 4, 4 / 3, 2))
        exposures = tuple(sorted({exposure, *(significant(p, 2 if p < 0.95 else 4) for p in near)}))
    cells = tuple(tuple(scenario(answer, ratio, share) for ratio in odds_ratios) for share in exposures)
    return Sensitivity(
        exposures, odds_ratios, cells, (exposures.index(exposure), odds_ratios.index(odds_ratio))
    )
