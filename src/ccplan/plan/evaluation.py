"""The one function from a plan to everything that is shown about it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TypeVar

from ccplan.core.alternatives import Costed
from ccplan.core.designs.base import Chance
from ccplan.core.work import Deferred, quick_only
from ccplan.errors import InputError
from ccplan.plan.calculation import alternatives
from ccplan.plan.calculation.alternatives import Dips, RatioRow, Remedy
from ccplan.plan.calculation.answer import Answer, Missing, solve
from ccplan.plan.calculation.result import Result, result_of
from ccplan.plan.calculation.what_if import WhatIfs, what_ifs
from ccplan.plan.checklist.findings import review
from ccplan.plan.checklist.findings.numbers import NOTABLE_SHORTFALL
from ccplan.plan.designs import in_use
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.records import COSTS
from ccplan.plan.model import StudyPlan

T = TypeVar("T")


class Depth(IntEnum):
    """How much slow work to do. Results still in memory are used at any depth."""

    QUICK = 0  # formulas only
    ANSWER = 1  # all that the plan's own answer and findings need
    FULL = 2  # and the exact alternatives to it


@dataclass(frozen=True)
class Evaluation:
    plan: StudyPlan
    depth: Depth
    answer: Answer | None  # None with problems, or while an exact answer is being worked out
    problems: tuple[InputError, ...]  # those that leave no answer
    findings: tuple[Finding, ...]
    methods: dict[str, Answer | Missing] = field(default_factory=dict)
    ratios: tuple[RatioRow, ...] = ()
    cheapest: Costed | None = None
    dips: Dips | None = None
    remedy: Remedy | None = None
    what_ifs: WhatIfs = field(default_factory=WhatIfs)

    @property
    def result(self) -> Result | None:
        return result_of(self.answer) if self.answer else None

    @property
    def all_problems(self) -> dict[str, InputError]:
        """By input, with those in costs and what-ifs, which leave the answer standing."""
        inputs = self.plan.inputs
        costs = inputs.faults(tuple(name for name in COSTS if inputs[name] != ""))
        return {problem.field: problem for problem in (*costs, *self.what_ifs.problems, *self.problems)}


def evaluate(plan: StudyPlan, depth: Depth = Depth.ANSWER) -> Evaluation:
    def at(needed: Depth) -> AbstractContextManager[None]:
        return nullcontext() if depth >= needed else quick_only()

    def once(needed: Depth, compute: Callable[[Answer], T]) -> T | None:
        try:
            with at(needed):
                return compute(answer) if answer else None
        except Deferred:
            return None

    inputs, answer, methods = plan.inputs, None, {}
    used = in_use(inputs)
    problems = inputs.faults(used)
    if not problems:
        try:
            with at(Depth.ANSWER):
                answer = solve(inputs)
        except InputError as error:
            problems = [error]
        except Deferred:
            pass
        if "method" in used:
            # Even when the chosen method has no answer, another may.
            with at(Depth.FULL):
                methods = alternatives.by_method(inputs)

    remedy = None
    if answer and answer.shortfall > NOTABLE_SHORTFALL:
        remedy = once(Depth.ANSWER, alternatives.remedy)
    elif answer and answer.shortfall and isinstance(answer.true_power, Chance) and methods:
        remedy = once(Depth.FULL, alternatives.remedy)
    return Evaluation(
        plan,
        depth,
        answer,
        tuple(problems),
        review(plan, answer, remedy),
        methods,
        once(Depth.FULL, alternatives.by_ratio) or (),
        once(Depth.QUICK, alternatives.cheapest),
        once(Depth.ANSWER, alternatives.dips),
        remedy,
        once(Depth.ANSWER, lambda answer: what_ifs(plan, answer)) or WhatIfs(),
    )
