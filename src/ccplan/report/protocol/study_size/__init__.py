"""The study size in three paragraphs: the decision, its basis, and what may go otherwise.

A statistician must be able to redo the calculation from them alone.
"""

from ccplan.plan.calculation.sensitivity import Sensitivity
from ccplan.plan.evaluation import Evaluation
from ccplan.report import terms
from ccplan.report.protocol.material import as_in_protocol
from ccplan.report.protocol.study_size.basis import basis
from ccplan.report.protocol.study_size.decision import decision
from ccplan.report.protocol.study_size.outlook import outlook


def paragraphs(
    evaluation: Evaluation, departures: Sensitivity | None = None, to_basis: str = "", to_outlook: str = ""
) -> list[str]:
    """The last two arguments are sentences that point to tables."""
    plan, answer = evaluation.plan, evaluation.answer
    assert answer
    with as_in_protocol(plan):
        parts = (
            decision(plan, answer),
            (*basis(plan, answer), to_basis),
            outlook(evaluation, answer, departures, to_outlook),
        )
        return [terms.sentences(*part) for part in parts]
