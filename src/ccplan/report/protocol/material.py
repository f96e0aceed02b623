"""All the numbers of a protocol. Working them out is the slow part."""

from dataclasses import dataclass

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.curves import Curves, curves
from ccplan.plan.calculation.sensitivity import Sensitivity, sensitivity
from ccplan.plan.designs import Inputs, in_its_words
from ccplan.plan.evaluation import Evaluation, evaluate
from ccplan.plan.model import CurveSettings, StudyPlan


@dataclass(frozen=True)
class Material:
    evaluation: Evaluation
    answer: Answer
    sensitivity: Sensitivity
    curves: Curves
    grid: list[grid.GridRow]


def material_for(plan: StudyPlan) -> Material:
    with in_its_words(plan.inputs):
        return _material_for(plan)


def _material_for(plan: StudyPlan) -> Material:
    evaluation = evaluate(plan)
    answer = evaluation.answer
    for problem in (*evaluation.problems, *evaluation.all_problems.values()):
        message = _("The protocol cannot be written until this input is mended. {input}: {problem}")
        raise InputError("", message.format(input=Inputs.label_of(problem.field), problem=problem))
    assert answer
    try:
        drawn = curves(answer, plan.curves)
    except InputError:
        drawn = curves(answer, CurveSettings())
    return Material(evaluation, answer, sensitivity(answer), drawn, _grid(plan))


def _grid(plan: StudyPlan) -> list[grid.GridRow]:
    if not (plan.grid.in_protocol and grid.axes(plan.inputs)):
        return []
    try:
        return grid.rows_for(plan.inputs, grid.combinations(plan.inputs, plan.grid.values))
    except InputError as error:
        message = _("The protocol cannot be written until its table of sizes is mended. {input}: {problem}")
        raise InputError("", message.format(input=Inputs.label_of(error.field), problem=error)) from None
