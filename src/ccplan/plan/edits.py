"""Edits that keep a plan coherent."""

from typing import Any

from msgspec.structs import replace

from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.questions import REGRESSION_ANSWERS
from ccplan.plan.designs import DESIGNS, Inputs, choices_of, design_of, matched_by
from ccplan.plan.inputs.records import Find
from ccplan.plan.model import Checklist, Source, StudyPlan


def with_follower(inputs: Inputs) -> Inputs:
    return inputs.changed(**design_of(inputs).with_follower(inputs))


def coherent(inputs: Inputs, **changes: Any) -> Inputs:
    """The inputs after an edit. A choice that the new design does not have gives way to one that it has."""
    before, inputs = inputs, inputs.changed(**changes)
    if (inputs.design, inputs.exposure) not in DESIGNS:
        inputs = inputs.changed(
            exposure=next(kind for controls, kind in DESIGNS if controls == inputs.design)
        )
    if inputs.find not in design_of(inputs).finds:
        inputs = inputs.changed(find="size")
    design = design_of(inputs)
    implied = design.implied_by_edit(before, changes)
    if design.scale.widths != design_of(before).scale.widths:
        implied["precision_as"] = design.scale.widths[0]
    if design.exposure != design_of(before).exposure:  # the interval was that of another odds ratio
        implied |= dict.fromkeys(design_of(before).scale.interval, "")
    inputs = inputs.changed(**implied | {name: changes[name] for name in implied.keys() & changes.keys()})
    if inputs.test.analysis not in design.analyses(inputs):
        inputs = inputs.changed(analysis=design.analyses(inputs)[0])
    if inputs.test.analysis != before.test.analysis and "method" not in changes:
        inputs = inputs.changed(**design.choosing(inputs, design.default_method(inputs)))
    return with_follower(inputs)


def with_inputs(plan: StudyPlan, **changes: Any) -> StudyPlan:
    return with_all_inputs(plan, coherent(plan.inputs, **changes))


def with_all_inputs(plan: StudyPlan, inputs: Inputs) -> StudyPlan:
    """The choices of controls and analysis are the same facts as the checklist's answers on them."""
    after = replace(plan, inputs=inputs)
    was, design = design_of(plan.inputs), design_of(after.inputs)
    if design.scale.effect != was.scale.effect and plan.curves.compare == "odds_ratio":
        after = replace(after, curves=replace(plan.curves, compare="none", values=()))
    if design.controls != was.controls:
        after = _answered(after, "matching", design.controls.matching)
    named, is_classical = plan.checklist.answers.get("analysis"), after.inputs.test.analysis == "score"
    suited = design.classical_answer if is_classical else design.controls.regression
    has_crossed = is_classical != (plan.inputs.test.analysis == "score")
    followed = named == (was.classical_answer if is_classical else was.controls.regression)
    return _answered(after, "analysis", suited) if suited and (has_crossed or followed) else after


def with_variable(plan: StudyPlan, index: int, **changes: Any) -> StudyPlan:
    """To give a variable figures is to say that it is a confounder, and will be adjusted for."""
    variables = [*plan.inputs.covariates.variables]
    one = variables[index] = replace(variables[index], **changes)
    if any(changes.get(name, "") != "" for name in one.figures):
        role = "confounder" if one.role == "undecided" else one.role
        variables[index] = replace(
            one, role=role, handling="adjusted" if one.handling == "undecided" else one.handling
        )
    return with_inputs(plan, variables=tuple(variables))


def with_find(plan: StudyPlan, find: Find, answer: Answer | None) -> StudyPlan:
    """Numbers of cases and controls that were never typed, or were just found, start from the answer."""
    sizes = {}
    if answer and find in ("power", "detect", "controls"):
        sizes = {
            name: getattr(answer.groups, name)
            for name in ("cases", "controls")
            if plan.inputs[name] == "" or (name == plan.inputs.find == "controls")
        }
    return with_inputs(plan, find=find, **sizes)


def with_source(plan: StudyPlan, source: Source, **other_changes: Any) -> StudyPlan:
    """Carry values in from evidence, and record it; earlier evidence that is no longer cited is dropped."""
    changed = with_inputs(replace(plan, sources=(*plan.sources, source)), **source.values | other_changes)
    cited = [
        s
        for s in plan.sources
        if s != source
        and (changed.confounders_from(s) or any(changed.source_of(name) == s for name in s.values))
    ]
    return replace(changed, sources=(*cited, source))


def with_checklist(plan: StudyPlan, **changes: Any) -> StudyPlan:
    checklist: Checklist = replace(plan.checklist, **changes)
    return replace(plan, checklist=checklist)


def _set_or_drop(mapping: dict[str, str], key: str, text: str) -> dict[str, str]:
    return {name: value for name, value in {**mapping, key: text}.items() if value}


def _answered(plan: StudyPlan, item: str, option: str) -> StudyPlan:
    return with_checklist(plan, answers=_set_or_drop(plan.checklist.answers, item, option))


def with_answer(plan: StudyPlan, item: str, option: str) -> StudyPlan:
    """An empty option is "not decided"."""
    if item == "matching" and (design := matched_by(plan.inputs, option)):
        plan = with_inputs(plan, **choices_of(design))
    makes_sets = (
        Checklist({item: option}).intended_matching if "matching" not in plan.checklist.answers else None
    )
    if item != "matching" and makes_sets:
        plan = with_answer(plan, "matching", makes_sets)
    if item == "analysis" and option:
        is_regression = option in REGRESSION_ANSWERS
        if is_regression == (plan.inputs.test.analysis == "score"):
            plan = with_inputs(plan, analysis="wald" if is_regression else "score")
    return _answered(plan, item, option)


def with_note(plan: StudyPlan, item: str, text: str) -> StudyPlan:
    return with_checklist(plan, notes=_set_or_drop(plan.checklist.notes, item, text))
