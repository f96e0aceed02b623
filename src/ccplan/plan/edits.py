"""Edits that keep a plan coherent."""

from typing import Any

from msgspec.structs import replace

from ccplan.core.designs.matched import Matched
from ccplan.core.odds import shifted
from ccplan.errors import InputError
from ccplan.plan.answer import Answer
from ccplan.plan.fields import number
from ccplan.plan.model import Checklist, Find, Inputs, Source, StudyPlan
from ccplan.plan.studies import significant, stated_odds_ratio


def with_follower(inputs: Inputs) -> Inputs:
    """Odds ratio and exposed cases follow each other. The follower is only shown, so four figures do."""
    if inputs.design not in ("unmatched", "matched"):
        return inputs
    try:
        odds_ratio = stated_odds_ratio(inputs)
        if inputs.effect_as == "p1":
            return replace(inputs, odds_ratio=significant(odds_ratio, 4))
        p0 = number(inputs, "p0")
        p1 = Matched(p0, odds_ratio, number(inputs, "phi")).p1 if inputs.design == "matched" else None
        p1 = p1 or shifted(p0, odds_ratio)
        return replace(inputs, p1=significant(p1, 4 if p1 < 0.9999 else 12))
    except InputError:
        return replace(inputs, odds_ratio="") if inputs.effect_as == "p1" else replace(inputs, p1="")


def with_inputs(plan: StudyPlan, **changes: Any) -> StudyPlan:
    for name in ("odds_ratio", "p1"):
        if name in changes:
            changes.setdefault("effect_as", name)
    inputs = replace(plan.inputs, **changes)
    if inputs.find == "precision" and inputs.design != "unmatched":
        inputs = replace(inputs, find="size")
    return replace(plan, inputs=with_follower(inputs))


def with_find(plan: StudyPlan, find: Find, answer: Answer | None) -> StudyPlan:
    """Numbers of cases and controls that were never typed, or were just found, start from the answer."""
    sizes = {}
    if answer and find in ("power", "detect", "controls"):
        sizes = {
            name: getattr(answer.groups, name)
            for name in ("cases", "controls")
            if getattr(plan.inputs, name) == "" or (name == plan.inputs.find == "controls")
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


def with_answer(plan: StudyPlan, item: str, option: str) -> StudyPlan:
    """An empty option is "not decided"."""
    return with_checklist(plan, answers=_set_or_drop(plan.checklist.answers, item, option))


def with_note(plan: StudyPlan, item: str, text: str) -> StudyPlan:
    return with_checklist(plan, notes=_set_or_drop(plan.checklist.notes, item, text))
