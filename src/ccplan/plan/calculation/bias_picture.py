"""The odds ratio that the study would see under each assumed bias, and the power that is left."""

from contextlib import suppress
from dataclasses import replace
from typing import Literal

from msgspec import Struct

from ccplan.core.bias import PERFECT
from ccplan.core.designs.base import Design
from ccplan.core.odds import shifted
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.what_if import WhatIfs

Bias = Literal["none", "measurement", "recall", "selection", "confounders"]


class Seen(Struct, frozen=True):
    bias: Bias
    odds_ratio: float
    power: float | None  # of a significant result in the direction of the true effect


def _power_left(answer: Answer, design: Design) -> float:
    """By formula. A bias that reverses the effect leaves no power, however significant the result."""
    study = answer.formula_study
    level = study.criterion.alpha / study.sides
    criterion = replace(study.criterion, alpha=level, sides=1, upward=study.design.upward)
    return design.terms(answer.ratio).power(answer.groups.cases * study.worth, criterion)


def seen_under_biases(answer: Answer, what_ifs: WhatIfs) -> tuple[Seen, ...]:
    """Each bias alone; the first is the truth."""
    if not (answer.design.has_one_exposure and answer.study.design.has_effect):
        return ()
    design, measurement = answer.formula_study.design.changed(errors=PERFECT), what_ifs.measurement
    is_planned = answer.study.design.errors == PERFECT
    unbiased = (
        answer.power
        if is_planned
        else measurement.power_if_perfect
        if measurement
        else _power_left(answer, design)
    )
    seen = [Seen("none", design.odds_ratio, unbiased)]
    if measurement:
        seen.append(Seen("measurement", measurement.observed_odds_ratio, measurement.power))
    if recall := what_ifs.recall:
        seen.append(
            Seen(
                "recall",
                recall.observed_odds_ratio,
                _power_left(answer, design.changed(errors=recall.errors)),
            )
        )
    if selection := what_ifs.selection:
        power = None
        with suppress(InputError):
            if answer.design.is_yes_no and design.exposure:
                *_cases, exposed, unexposed = selection.responses
                sampled = design.with_exposure(shifted(design.exposure, exposed / unexposed))
                power = _power_left(answer, sampled.with_odds_ratio(selection.observed_odds_ratio))
        seen.append(Seen("selection", selection.observed_odds_ratio, power))
    if crude := design.crude_odds_ratio:
        seen.append(Seen("confounders", crude, None))
    return tuple(seen)
