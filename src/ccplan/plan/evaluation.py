"""The one function from a plan to everything that is shown about it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import TypeVar

from ccplan.core.cost import Costed
from ccplan.core.work import Deferred, quick_only
from ccplan.errors import InputError
from ccplan.plan.calculation import alternatives
from ccplan.plan.calculation.alternatives import ConfounderCosts, Dips, RatioRow
from ccplan.plan.calculation.answer import Answer, Missing
from ccplan.plan.calculation.bias_picture import Seen, seen_under_biases
from ccplan.plan.calculation.quoted import QuotedSize, quoted_size
from ccplan.plan.calculation.result import Result, result_with
from ccplan.plan.calculation.solving import is_out_of_reach, provisional, solve
from ccplan.plan.calculation.too_few import TooFew, too_few
from ccplan.plan.calculation.uncertainty import Expected, expected
from ccplan.plan.calculation.what_if import WhatIfs, what_ifs
from ccplan.plan.checklist.findings import review
from ccplan.plan.checklist.findings.power import small_remedy
from ccplan.plan.designs import design_of, in_its_words, in_use
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.inputs.records import COSTS
from ccplan.plan.model import StudyPlan

T = TypeVar("T")
Methods = dict[str, Answer | Missing]


class Depth(IntEnum):
    """How much slow work to do. Results still in memory are used at any depth."""

    QUICK = 0  # formulas only
    ANSWER = 1  # the plan's own answer, and its power under each test
    ADVICE = 2  # and the findings' remedies, which may each take a search
    FULL = 3  # and the other methods beside it


@dataclass(frozen=True)
class Evaluation:
    plan: StudyPlan
    depth: Depth
    answer: Answer | None  # None with problems; provisional while a search is under way
    problems: tuple[InputError, ...]  # those that leave no answer
    findings: tuple[Finding, ...]
    # Only one tab shows these three, so a keystroke works them out only if it is asked to.
    _methods: Callable[[], Methods] = dict
    _further_methods: Callable[[], Methods] = dict
    _ratios: Callable[[], tuple[RatioRow, ...]] = tuple
    cheapest: Costed | None = None
    dips: Dips | None = None
    confounder_costs: ConfounderCosts | None = None
    what_ifs: WhatIfs = field(default_factory=WhatIfs)
    small_remedy: tuple[str, Changes] | None = None  # for a shortfall too small to be a finding
    result: Result | None = None  # never of a provisional answer
    expected: Expected | None = None
    quoted: QuotedSize | None = None
    side_problems: tuple[InputError, ...] = ()  # in the inputs behind those two
    too_few: TooFew | None = None
    biased: tuple[Seen, ...] = ()

    @property
    def methods(self) -> Methods:
        return self._methods()

    @property
    def further_methods(self) -> Methods:
        return self._further_methods()

    @property
    def ratios(self) -> tuple[RatioRow, ...]:
        return self._ratios()

    @property
    def is_out_of_reach(self) -> bool:
        """There is no answer, yet no input is wrong."""
        return any(is_out_of_reach(self.plan.inputs, problem) for problem in self.problems)

    @property
    def drawn(self) -> Answer | None:
        """The study that the curves are about."""
        return self.too_few.answer if self.too_few else self.answer

    @property
    def cautions(self) -> list[Finding]:
        """The findings that belong beside the answer."""
        return [finding for finding in self.findings if finding.is_beside_answer]

    @property
    def all_problems(self) -> dict[str, InputError]:
        """By input, with those in costs and what-ifs, which leave the answer standing."""
        inputs = self.plan.inputs
        extras = inputs.faults(
            [*(name for name in COSTS if inputs[name] != ""), *design_of(inputs).extras(inputs)]
        )
        found = (
            *self.side_problems,
            *extras,
            *self.what_ifs.problems,
            *self.problems * (not self.is_out_of_reach),
        )
        return {problem.field: problem for problem in found}


def evaluate(plan: StudyPlan, depth: Depth = Depth.ADVICE) -> Evaluation:
    with in_its_words(plan.inputs):
        return _evaluate(plan, depth)


def _evaluate(plan: StudyPlan, depth: Depth) -> Evaluation:
    side_problems: list[InputError] = []

    def at(needed: Depth) -> AbstractContextManager[None]:
        return nullcontext() if depth >= needed else quick_only()

    def once(needed: Depth, compute: Callable[[Answer], T]) -> T | None:
        try:
            with at(needed):
                return compute(answer) if answer else None
        except Deferred:
            return None

    def extra(compute: Callable[[Answer], T | None]) -> T | None:
        try:
            return once(Depth.ANSWER, compute) if answer and not answer.is_provisional else None
        except InputError as error:
            side_problems.append(error)
            return None

    def on_demand(compute: Callable[[], T]) -> Callable[[], T]:
        @cache
        def remembered() -> T:
            with in_its_words(inputs):
                return compute()

        if depth > Depth.QUICK:
            remembered()  # here, off the window's thread
        return remembered

    def by_method(methods: dict[str, Changes]) -> Methods:
        """Even when the chosen method has no answer, another may."""
        with at(Depth.FULL):
            return alternatives.by_method(inputs, methods) if is_sound and "method" in used else {}

    inputs, answer = plan.inputs, None
    used = in_use(inputs)
    problems = inputs.faults(used)
    if is_sound := not problems:
        try:
            with at(Depth.ANSWER):
                answer = solve(inputs)
        except InputError as error:
            problems = [error]
        except Deferred:
            with suppress(InputError, Deferred), quick_only():
                answer = provisional(inputs)

    few = None
    if problems and is_out_of_reach(inputs, problems[0]):
        for needed in (Depth.ANSWER, Depth.ADVICE):
            with suppress(InputError, Deferred), at(needed):
                few = too_few(inputs, with_others=needed == Depth.ADVICE)

    result, uncertain, quoted = None, extra(expected), extra(quoted_size)
    if answer and not answer.is_provisional:
        result = once(Depth.ANSWER, lambda answer: result_with(answer, uncertain, quoted))
        once(Depth.ANSWER, lambda answer: answer.lowest_power_by("wald"))  # to tell a shortfall without delay
    biases = once(Depth.ANSWER, lambda answer: what_ifs(plan, answer)) or WhatIfs()
    dips = once(Depth.ADVICE, alternatives.dips)
    findings = once(Depth.ADVICE, lambda answer: review(plan, answer, dips, uncertain))
    return Evaluation(
        plan,
        depth,
        answer,
        tuple(problems),
        review(plan, None, None, None) if findings is None else findings,
        on_demand(lambda: by_method(design_of(inputs).compared(inputs))),
        on_demand(lambda: by_method(design_of(inputs).further(inputs))),
        on_demand(lambda: once(Depth.FULL, alternatives.by_ratio) or ()),
        once(Depth.ANSWER, alternatives.cheapest),
        dips,
        once(Depth.ANSWER, alternatives.confounder_costs),
        biases,
        once(Depth.FULL, small_remedy),
        result,
        uncertain,
        quoted,
        tuple(side_problems),
        few,
        once(Depth.ANSWER, lambda answer: seen_under_biases(answer, biases)) or (),
    )
