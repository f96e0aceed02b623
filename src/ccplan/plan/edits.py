"""Edits that keep a plan coherent."""

from typing import Any

from msgspec.structs import replace

from ccplan.plan.calculation.answer import Answer
from ccplan.plan.designs import DESIGNS, Inputs, choices_of, design_of, matched_by
from ccplan.plan.inputs.records import Find
from ccplan.plan.model import Checklist, Source, StudyPlan


def with_follower(inputs: Inputs) -> Inputs:
    return inputs.changed(**design_of(inputs).with_follower(inputs))


def coherent(inputs: Inputs, **changes: Any) -> Inputs:
    """The inputs after an edit. A choice that the new design does not have gives way to one that it has."""
    for name in ("odds_ratio", "p1"):
        if name in changes:
            changes.setdefault("effect_as", name)
    inputs = inputs.changed(**changes)
    if (inputs.design, inputs.exposure) not in DESIGNS:
        inputs = inputs.changed(
            exposure=next(kind for controls, kind in DESIGNS if controls == inputs.design)
        )
    if inputs.find not in design_of(inputs).finds:
        inputs = inputs.changed(find="size")
    return with_follower(inputs)


def with_inputs(plan: StudyPlan, **changes: Any) -> StudyPlan:
    """The choice of controls and the checklist's answer on matching are one fact."""
    after = replace(plan, inputs=coherent(plan.inputs, **changes))
    if after.inputs.design != plan.inputs.design:
        return _answered(after, "matching", design_of(after.inputs).controls.matching)
    return after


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
    changed = with_inputs(replace(plan, sources=(*plan.sources, source)), **source.carried, **other_changes)
    cited = [
        s for s in plan.sources if s != source and any(changed.source_of(name) == s for name in s.carried)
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
    return _answered(plan, item, option)


def with_note(plan: StudyPlan, item: str, text: str) -> StudyPlan:
    return with_checklist(plan, notes=_set_or_drop(plan.checklist.notes, item, text))
