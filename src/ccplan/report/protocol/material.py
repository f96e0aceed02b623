"""All the numbers of a protocol. Working them out is the slow part."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ccplan.errors import InputError
from ccplan.i18n import _, language, language_codes, language_of, speaking
from ccplan.plan.calculation import grid
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.curves import Curves, curves
from ccplan.plan.calculation.sensitivity import Sensitivity, sensitivity
from ccplan.plan.designs import Inputs, in_its_words
from ccplan.plan.evaluation import Depth, Evaluation, evaluate
from ccplan.plan.model import CurveSettings, StudyPlan
from ccplan.plan.own_words import in_language


@dataclass(frozen=True)
class Material:
    evaluation: Evaluation
    answer: Answer
    sensitivity: Sensitivity
    curves: Curves
    grid: list[grid.GridRow]


@contextmanager
def as_in_protocol(plan: StudyPlan) -> Iterator[None]:
    """In its language, and in the words of its kind of study."""
    code = plan.protocol.language
    if code and code not in language_codes():
        raise InputError(
            "",
            _("This ccplan cannot write a protocol in “{language}”: choose another language.").format(
                language=code[:20]
            ),
        )
    with speaking(language_of(code) if code else language()), in_its_words(plan.inputs):
        yield


def finished(plan: StudyPlan) -> Evaluation:
    """Refuses a draft, in the program's language."""
    with in_its_words(plan.inputs):
        evaluation = evaluate(plan, Depth.ANSWER)
        for problem in (*evaluation.problems, *evaluation.all_problems.values()):
            message = _("The protocol cannot be written until this input is mended. {input}: {problem}")
            raise InputError("", message.format(input=Inputs.label_of(problem.field), problem=problem))
    return evaluation


def material_for(plan: StudyPlan) -> Material:
    finished(plan)
    with in_its_words(plan.inputs):
        cells = _grid_cells(plan)
    with as_in_protocol(plan):
        evaluation = evaluate(plan := in_language(plan))
        answer = evaluation.answer
        assert answer
        try:
            drawn = curves(answer, plan.curves)
        except InputError:
            drawn = curves(answer, CurveSettings())
        return Material(evaluation, answer, sensitivity(answer), drawn, grid.rows_for(plan.inputs, cells))


def _grid_cells(plan: StudyPlan) -> list[dict[str, float]]:
    if not (plan.grid.in_protocol and grid.axes(plan.inputs)):
        return []
    try:
        return grid.combinations(plan.inputs, plan.grid.values)
    except InputError as error:
        message = _("The protocol cannot be written until its table of sizes is mended. {input}: {problem}")
        raise InputError("", message.format(input=Inputs.label_of(error.field), problem=error)) from None
