"""The planned study if the exposure or the odds ratio is not as assumed."""

import math

from msgspec import Struct

from ccplan.core.designs.base import Design
from ccplan.core.odds import shifted
from ccplan.core.study import Study
from ccplan.core.work import TooSlow, step
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.inputs.fields import significant


class Scenario(Struct, frozen=True):
    """The planned study under other assumptions."""

    cases_needed: int | None
    power: float | None


class Sensitivity(Struct, frozen=True):
    exposures: tuple[float | None, ...]
    odds_ratios: tuple[float, ...]
    cells: tuple[tuple[Scenario, ...], ...]  # a row for each exposure
    planned: tuple[int, int]


def _scenario(answer: Answer, study: Study, odds_ratio: float, exposure: float | None) -> Scenario:
    if (odds_ratio, exposure) == (study.design.odds_ratio, study.design.exposure):
        return Scenario(answer.groups.cases if answer.size else None, answer.power)
    needed, power = None, None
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


def round_odds_ratio(value: float, null: float) -> float:
    """Two figures, or as many more as keep two of its distance from 1, or from the margin."""
    distance = abs(value - null)
    if not 0 < distance < 0.4:
        return significant(value, 2)
    return significant(
        value, 2 + max(math.floor(math.log10(value)) - math.floor(math.log10(distance * 2.4)), 0)
    )


def _can_have(design: Design, odds_ratio: float) -> bool:
    try:
        design.with_odds_ratio(odds_ratio)
    except InputError:
        return False
    return True


def sensitivity(answer: Answer) -> Sensitivity:
    design = answer.study.design
    odds_ratio, exposure = design.odds_ratio, design.exposure
    null = design.null_odds_ratio
    others = [null * (odds_ratio / null) ** power for power in (0.6, 0.8, 1.25)]
    if odds_ratio == null:
        criterion = answer.study.criterion
        others = [0.5 * null] * criterion.looks_down + [1.5 * null, 2 * null] * criterion.looks_up
    rounded = (round_odds_ratio(other, null) for other in others)
    possible = (other for other in rounded if _can_have(design, other))
    odds_ratios = tuple(sorted({odds_ratio, *possible}, key=answer.design.scale.value))
    exposures: tuple[float | None, ...] = (None,)
    if exposure is not None:
        near = (shifted(exposure, factor) for factor in (1 / 2, 3 / 4, 4 / 3, 2))
        exposures = tuple(sorted({exposure, *(significant(p, 2 if p < 0.95 else 4) for p in near)}))
    study = answer.study_to_tabulate
    rows = []
    for index, share in enumerate(exposures):
        with step(index, len(exposures)):
            rows.append(tuple(_scenario(answer, study, ratio, share) for ratio in odds_ratios))
    return Sensitivity(
        exposures, odds_ratios, tuple(rows), (exposures.index(exposure), odds_ratios.index(odds_ratio))
    )
