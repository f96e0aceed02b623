"""What follows from the checklist's answers and the numbers together."""

from typing import get_args

from ccplan.plan.calculation.alternatives import Remedy
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.checklist.findings import conduct, matching, numbers
from ccplan.plan.finding import Finding, Severity
from ccplan.plan.model import StudyPlan


def review(plan: StudyPlan, answer: Answer | None, remedy: Remedy | None) -> tuple[Finding, ...]:
    """The gravest first."""
    found = [*conduct.findings(plan.checklist.answers), *matching.findings(plan)]
    if answer:
        found += numbers.findings(plan, answer, remedy)
    return tuple(sorted(found, key=lambda finding: get_args(Severity).index(finding.severity)))
