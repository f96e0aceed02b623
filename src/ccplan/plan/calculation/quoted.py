"""Someone else's sample size: which formula or slip gives it, and the power that it would really have.

At most one slip is tried at a time, and only with the plan's own losses: with more, almost any number
would match something.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

from ccplan.core import limits
from ccplan.core.rounding import Groups, round_up
from ccplan.core.significance import normal_quantile
from ccplan.core.work import TooSlow
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.inputs.fields import Changes

Slip = Literal[
    "",
    "other_sides",
    "total_for_group",
    "group_for_total",
    "swapped",
    "equal_groups",
    "losses_multiplied",
    "unadjusted",
    "survey",
]

_ROUNDED_DEVIATES = 0.998  # as 1.96 and 0.84 give
_LARGEST_SEARCHED = 1000
_SURVEY_ERROR = 0.05
_NO_ALLOWANCES: Changes = {
    "variables": (),
    "r2": 0,
    "tests": 1,
    "allow_for_misclassification": False,
    **dict.fromkeys(("design_effect", "cluster_size", "icc"), ""),
}


@dataclass(frozen=True)
class Explanation:
    method: str
    slip: Slip
    cases: float  # as that route gives them, before rounding
    ratio: float
    loss_factors: tuple[float, float] = (1, 1)  # for cases and for controls

    @property
    def has_losses(self) -> bool:
        return self.loss_factors != (1, 1)

    def count(self, is_total: bool, rounded: Callable[[float], float] = round_up) -> float:
        cases = rounded(self.cases)
        groups = (cases, rounded(cases * self.ratio))[: 1 + is_total]
        return sum(
            rounded(people * factor) for people, factor in zip(groups, self.loss_factors, strict=False)
        )


@dataclass(frozen=True)
class QuotedSize:
    size: int
    is_total: bool
    explanations: tuple[Explanation, ...]  # the simplest that fit
    as_run: Answer  # the study of that size at the plan's ratio, after any losses that it allowed for

    def is_exact(self, explanation: Explanation) -> bool:
        return explanation.count(self.is_total) == self.size


def quoted_size(answer: Answer) -> QuotedSize | None:
    """May raise InputError."""
    inputs = answer.inputs
    if "quoted_size" not in answer.design.extras(inputs):
        return None
    size, is_total = int(inputs.number("quoted_size")), inputs["quoted_as"] == "total"
    fitting = [
        (bool(one.slip) + (one.count(is_total) != size), one)
        for one in _explanations(answer, is_total)
        if math.floor(one.count(is_total, float) * _ROUNDED_DEVIATES) <= size <= one.count(is_total)
    ]
    simplest = tuple(
        dict.fromkeys(one for rank, one in fitting if rank == min(rank for rank, _one in fitting))
    )
    groups = _analysed(answer, size, is_total, bool(simplest) and simplest[0].has_losses)
    each = [one.with_groups(groups) for one in [part.alone for part in answer.parts] or [answer]]
    return QuotedSize(size, is_total, simplest, min(each, key=lambda one: one.lowest_true_power or one.power))


def _analysed(answer: Answer, size: int, is_total: bool, has_losses: bool) -> Groups:
    design, ratio = answer.study.design, answer.ratio
    cases = math.floor(size / (1 + ratio) + 1e-9) if is_total else size
    controls = size - cases if is_total else round_up(cases * ratio)
    if has_losses:
        losses = zip((cases, controls), answer.design.losses(answer.inputs), strict=True)
        cases, controls = (math.floor(people * (1 - loss) + 1e-9) for people, loss in losses)
    if min(cases, controls) < 1 or controls > limits.MOST_CONTROLS:
        raise InputError(
            "quoted_size", _("At the plan’s controls per case, this makes no study that can be run.")
        )
    return design.allocated(cases, round(cases * ratio) if design.set_sizes else controls)


def _sizes(inputs: Inputs, ratio: float, with_searches: bool = False) -> dict[str, float]:
    """By each known method that has an answer: the cases, before rounding."""
    found: dict[str, float] = {}
    for part in design_of(inputs).parts(inputs):
        study = part.study(inputs)
        for method, design in part.known_methods(inputs).items():
            with suppress(InputError, TooSlow):
                if with_searches or not design.is_exact:
                    size = study.using(design).size(ratio, inputs.number("power"))
                    cases = size.groups.cases if len(size.groups.cases_by_stratum) > 1 else size.unrounded
                    found[method] = max(found.get(method, 0), cases)
    return found


def _explanations(answer: Answer, is_total: bool) -> Iterator[Explanation]:
    losses = answer.design.losses(answer.inputs)
    divided, multiplied = [1 / (1 - loss) for loss in losses], [1 + loss for loss in losses]
    for one in _before_losses(answer, is_total):
        yield one
        if any(losses):
            yield replace(one, loss_factors=(divided[0], divided[1]))
        if any(losses) and not one.slip:
            yield replace(one, slip="losses_multiplied", loss_factors=(multiplied[0], multiplied[1]))


def _before_losses(answer: Answer, is_total: bool) -> Iterator[Explanation]:
    inputs, ratio = answer.inputs, answer.ratio
    own = {answer.method: float(answer.groups.cases)} | _sizes(
        inputs, ratio, answer.groups.cases <= _LARGEST_SEARCHED
    )
    routes: list[tuple[Slip, dict[str, float], float, float]] = [  # and a factor for the cases, and the ratio
        ("", own, 1, ratio),
        ("other_sides", _sizes(inputs.changed(sides=3 - inputs.test.sides), ratio), 1, ratio),
        ("group_for_total", own, 1 / (1 + ratio), ratio)
        if is_total
        else ("total_for_group", own, 1 + ratio, ratio),
    ]
    if ratio != 1:
        inverse = _sizes(inputs, 1 / ratio)
        routes += [("equal_groups", _sizes(inputs, 1), 1, 1), ("swapped", own, 1 / ratio, ratio)]
        routes += [("swapped", inverse, 1 / ratio, ratio)]
        routes += [] if is_total else [("swapped", own, ratio, 1 / ratio), ("swapped", inverse, 1, 1 / ratio)]
    plain = inputs.changed(**_NO_ALLOWANCES)
    if answer.design.study(plain) != answer.design.study(inputs):
        routes.append(("unadjusted", _sizes(plain, ratio), 1, ratio))
    for slip, sizes, factor, at_ratio in routes:
        yield from (Explanation(method, slip, cases * factor, at_ratio) for method, cases in sizes.items())
    for share in {0.5, answer.study.design.exposure or 0.5}:
        people = (normal_quantile(0.975) / _SURVEY_ERROR) ** 2 * share * (1 - share)
        yield Explanation("", "survey", people, 0)
