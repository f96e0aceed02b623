"""Someone else's sample size: which formula or slip gives it, and the power that it would really have.

At most one slip is tried at a time, and only with the plan's own losses: with more, almost any number
would match something. Even so many do, so a match comes with the chance of a coincidence.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

from ccplan.core import limits
from ccplan.core.rounding import Groups, round_up
from ccplan.core.significance import normal_quantile
from ccplan.core.work import TooSlow
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.designs.base import DesignInputs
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
    "one_factor",
    "survey",
]

_ROUNDED_DEVIATES = 0.998  # as 1.96 and 0.84 give
_LARGEST_SEARCHED = 1000
_SURVEY_ERROR = 0.05
_NEARBY = 0.25  # of the number, on each side
_CASES, _CONTROLS, _EVERYONE = (0,), (1,), (0, 1)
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
    cases: float  # as that method gives them, before rounding
    ratio: float
    is_searched: bool = False  # it gives whole people, and has no deviates to round
    slip: Slip = ""
    counted: tuple[int, ...] = _CASES  # the groups in the number
    is_swapped: bool = False  # the method's cases were taken for the controls
    loss_factors: tuple[float, float] = (1, 1)  # for cases and for controls
    part: str = ""  # the one risk factor that it is for

    @property
    def has_losses(self) -> bool:
        return self.loss_factors != (1, 1)

    def _count(self, rounded: Callable[[float], float]) -> float:
        cases = rounded(self.cases)
        groups = (cases, rounded(cases * self.ratio))[:: -1 if self.is_swapped else 1]
        return sum(rounded(groups[place] * self.loss_factors[place]) for place in self.counted)

    @property
    def count(self) -> int:
        return int(self._count(round_up))

    @property
    def least(self) -> int:
        """The number if it is rounded down, and only at the end."""
        return math.floor(self._count(float) * (1 if self.is_searched else _ROUNDED_DEVIATES) + 1e-9)

    def doubts(self, size: int) -> int:
        return bool(self.slip) + (self.count != size)


@dataclass(frozen=True)
class QuotedSize:
    size: int
    is_total: bool
    explanations: tuple[Explanation, ...]  # the simplest that fit
    coincidence: float  # the share of nearby numbers that something as simple fits
    as_run: Answer  # the study of that size at the plan's ratio, after any losses that it allowed for

    def is_exact(self, explanation: Explanation) -> bool:
        return explanation.count == self.size


def quoted_size(answer: Answer) -> QuotedSize | None:
    """May raise InputError."""
    inputs = answer.inputs
    if "quoted_size" not in answer.design.extras(inputs):
        return None
    size, is_total = int(inputs.number("quoted_size")), inputs["quoted_as"] == "total"
    known = [*_explanations(answer, is_total)]
    fitting = [one for one in known if one.least <= size <= one.count]
    fewest = min((one.doubts(size) for one in fitting), default=0)
    simplest = tuple(dict.fromkeys(one for one in fitting if one.doubts(size) == fewest))
    groups = _analysed(answer, size, is_total, bool(simplest) and simplest[0].has_losses)
    try:
        each = [one.with_groups(groups) for one in [part.alone for part in answer.parts] or [answer]]
    except TooSlow as reason:
        raise InputError("quoted_size", str(reason)) from None
    weakest = min(each, key=lambda one: one.lowest_true_power or one.power)
    return QuotedSize(size, is_total, simplest, _coincidence(known, size, fewest), weakest)


def _coincidence(known: list[Explanation], size: int, doubts: int) -> float:
    first, last = math.floor(size * (1 - _NEARBY)), math.ceil(size * (1 + _NEARBY))
    spans = sorted(
        (one.least if bool(one.slip) < doubts else one.count, min(one.count, last))
        for one in known
        if bool(one.slip) <= doubts
    )
    covered, reached = 0, first - 1
    for low, high in spans:
        if high >= max(low, reached + 1):
            covered, reached = covered + high - max(low, reached + 1) + 1, high
    return max(covered - 1, 0) / (last - first)  # the number itself is left out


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


def _alone(inputs: Inputs, part: DesignInputs, ratio: float, with_searches: bool) -> dict[str, Explanation]:
    """By each known method that has an answer."""
    found, study = {}, part.study(inputs)
    for method, design in part.known_methods(inputs).items():
        with suppress(InputError, TooSlow):
            if with_searches or not design.is_exact:
                size = study.using(design).size(ratio, inputs.number("power"))
                cases = size.groups.cases if len(size.groups.cases_by_stratum) > 1 else size.unrounded
                found[method] = Explanation(method, cases, ratio, design.is_exact)
    return found


def _sizes(inputs: Inputs, ratio: float, with_searches: bool = False) -> dict[str, Explanation]:
    """The largest over the plan's parts, by each method that has an answer for them all."""
    each = [_alone(inputs, part, ratio, with_searches) for part in design_of(inputs).parts(inputs)]
    return {
        method: max((found[method] for found in each), key=lambda one: one.cases)
        for method in each[0]
        if all(method in found for found in each)
    }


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
    inputs, ratio, said = answer.inputs, answer.ratio, _EVERYONE if is_total else _CASES

    def by(sizes: dict[str, Explanation], slip: Slip, **how: Any) -> Iterator[Explanation]:
        how.setdefault("counted", said)
        return (replace(one, slip=slip, **how) for one in sizes.values())

    planned = Explanation(answer.method, answer.groups.cases, ratio, answer.study.design.is_exact)
    own = {answer.method: planned} | _sizes(inputs, ratio, answer.groups.cases <= _LARGEST_SEARCHED)
    yield from by(own, "")
    yield from by(_sizes(inputs.changed(sides=3 - inputs.test.sides), ratio), "other_sides")
    if is_total:
        yield from by(own, "group_for_total", counted=_CASES)
    else:
        yield from by(own, "total_for_group", counted=_EVERYONE)
    if ratio != 1:
        inverse = _sizes(inputs, 1 / ratio)
        yield from by(_sizes(inputs, 1), "equal_groups")
        for sizes in (own, inverse):
            yield from by(sizes, "swapped", is_swapped=True, ratio=1 / ratio)
        if not is_total:
            yield from by(own, "swapped", counted=_CONTROLS)
            yield from by(inverse, "swapped")
    plain = inputs.changed(**_NO_ALLOWANCES)
    if answer.design.has_confounders(inputs):
        plain = plain.changed(effect_as="odds_ratio")  # as it is with them
    if answer.design.study(plain) != answer.design.study(inputs):
        yield from by(_sizes(plain, ratio), "unadjusted")
    for part in answer.parts:
        alone = _alone(inputs, part.alone.design, ratio, False).items()
        smaller = {method: one for method, one in alone if method in own and one.cases < own[method].cases}
        yield from by(smaller, "one_factor", part=part.name)
    for share in {0.5, answer.study.design.exposure or 0.5}:
        people = (normal_quantile(0.975) / _SURVEY_ERROR) ** 2 * share * (1 - share)
        yield Explanation("", people, 0, slip="survey")
