"""Solve a plan's inputs for whatever it asks to find."""

from dataclasses import replace
from functools import partial

from ccplan.core.detectable import detectable
from ccplan.core.rounding import Groups, round_up
from ccplan.core.significance import Chance
from ccplan.core.study import Study
from ccplan.core.work import TooSlow
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer, Part, chance_or_missing, measured, size_for_precision
from ccplan.plan.designs import Inputs, design_of, in_use
from ccplan.plan.designs.base import DesignInputs


def solve(inputs: Inputs) -> Answer:
    """Raises InputError for inputs with no answer."""
    if inputs.find not in design_of(inputs).finds:
        if inputs.find == "precision":
            raise InputError("ci_ratio", _("Only the unmatched design can be sized for precision."))
        raise InputError(
            "exposure", _("This cannot be found for that kind of exposure: take one exposure at a time.")
        )
    each = _solve_parts(inputs)
    hardest = max(each, key=lambda one: (one.groups.total, -one.power))
    if not hardest.design.name_of_part(inputs):
        return hardest
    parts = (
        Part(
            one.design.name_of_part(inputs),
            one,
            one if one.groups == hardest.groups else one.with_groups(hardest.groups),
        )
        for one in each
    )
    return replace(hardest, parts=tuple(parts))


def is_out_of_reach(inputs: Inputs, problem: InputError) -> bool:
    """Whether the problem is only that no number of controls is enough for these cases."""
    return inputs.find == "controls" and problem.field == "cases" and not inputs.faults(["cases"])


def _solve_parts(inputs: Inputs) -> list[Answer]:
    parts = design_of(inputs).parts(inputs)
    try:
        return [_solve_part(inputs, part) for part in parts]
    except InputError as problem:
        if len(parts) > 1 and is_out_of_reach(inputs, problem):
            # The ceiling that counts is the lowest, which may be a later part's.
            _solve_part(inputs, min(parts, key=partial(_ceiling, inputs)))
        raise


def _ceiling(inputs: Inputs, design: DesignInputs) -> float:
    try:
        return design.study(inputs).ceiling(int(inputs.number("cases")))
    except InputError as error:
        raise design.input_at_fault(inputs, error) from None


def _solve_part(inputs: Inputs, design: DesignInputs) -> Answer:
    try:
        return _solve(inputs, design, design.study(inputs))
    except InputError as error:
        raise design.input_at_fault(inputs, error) from None
    except TooSlow as reason:
        message = _("This study is too large for an exact method, so choose a formula. {reason}")
        raise InputError("method", message.format(reason=reason)) from None


def provisional(inputs: Inputs) -> Answer:
    """By the formula that is nearest to the plan's search."""
    design = design_of(inputs)
    formula = design.choosing(inputs, design.core(inputs).formula)
    return replace(solve(inputs.changed(**formula, ci_chance="")), is_provisional=True)


def _solve(inputs: Inputs, design: DesignInputs, study: Study) -> Answer:
    target = inputs.number("power") if "power" in in_use(inputs) else None
    size = None
    if inputs.find == "size" and target:
        size = study.size(inputs.number("ratio"), target)
        groups = size.groups
    elif inputs.find == "precision":
        size = size_for_precision(inputs, study, inputs.number("ratio"))
        groups = size.groups
    elif inputs.find == "controls" and target:
        groups = study.controls_needed(int(inputs.number("cases")), target)
    else:
        groups = _given_groups(inputs, study)
    if inputs.find == "detect" and target:
        below, above = detectable(study, groups, target)
        shown = (below or above) if design.scale.expects_protection else (above or below)
        answer = measured(
            inputs, design, study.with_odds_ratio(shown or study.design.null_odds_ratio), groups, target
        )
        powers = tuple(
            chance_or_missing(partial(study.with_odds_ratio(value).true_power, groups)) if value else None
            for value in (below, above)
        )
        return replace(answer, detectable=(below, above), detectable_powers=powers)
    answer = measured(inputs, design, study, groups, target, size)
    if inputs.find != "precision":
        return answer
    narrow = chance_or_missing(
        lambda: Chance(study.chance_of_narrow(groups, design.width(inputs)), "enumerated")
    )
    return replace(answer, ci_chance=narrow)


def _given_groups(inputs: Inputs, study: Study) -> Groups:
    cases = int(inputs.number("cases"))
    if "controls" in in_use(inputs):
        return study.groups(cases, int(inputs.number("controls")))
    study.design.check_ratio("ratio", inputs.number("ratio"))
    return study.groups(cases, round_up(cases * inputs.number("ratio")))
