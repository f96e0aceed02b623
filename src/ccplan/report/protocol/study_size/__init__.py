"""The study size in three paragraphs: the decision, its basis, and what may go otherwise.

A statistician must be able to redo the calculation from them alone.
"""

from ccplan.plan.calculation.sensitivity import Sensitivity
from ccplan.plan.designs import in_its_words
from ccplan.plan.evaluation import Evaluation
from ccplan.report import terms
from ccplan.report.protocol.study_size.basis import basis
from ccplan.report.protocol.study_size.decision import decision
from ccplan.report.protocol.study_size.outlook import outlook


def paragraphs(evaluation: Evaluation, departures: Sensitivity | None = None) -> list[str]:
    plan, answer = evaluation.plan, evaluation.answer
    assert answer
    with in_its_words(plan.inputs):
        parts = decision(plan, answer), basis(plan, answer), outlook(evaluation, answer, departures)
        return [terms.sentences(*part) for part in parts]
