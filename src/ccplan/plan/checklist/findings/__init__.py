"""What follows from the checklist's answers and the numbers together."""

from dataclasses import replace
from typing import get_args

from ccplan.plan.calculation.alternatives import Dips
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.uncertainty import Expected
from ccplan.plan.checklist.findings import adjustment, conduct, hopes, matching, numbers, power
from ccplan.plan.finding import Finding, Severity
from ccplan.plan.model import StudyPlan


def review(
    plan: StudyPlan, answer: Answer | None, dips: Dips | None, expected: Expected | None
) -> tuple[Finding, ...]:
    """The gravest first."""
    found = [*conduct.findings(plan), *matching.findings(plan)]
    if answer and not answer.is_provisional:
        found += [
            *power.findings(plan, answer, dips),
            *hopes.findings(answer, expected),
            *adjustment.findings(plan, answer),
            *numbers.findings(plan, answer),
        ]
    directed = (_directed(finding, answer) for finding in found)
    return tuple(sorted(directed, key=lambda finding: get_args(Severity).index(finding.severity)))


def _directed(finding: Finding, answer: Answer | None) -> Finding:
    """A bias that raises the odds ratio exaggerates a harmful exposure, and hides a protective one."""
    if not (finding.raises_odds_ratio and answer and answer.inputs.find != "detect"):
        return finding
    design = answer.study.design
    is_known = design.has_effect and answer.design.has_one_exposure
    return replace(finding, direction="away" if design.upward else "toward") if is_known else finding
