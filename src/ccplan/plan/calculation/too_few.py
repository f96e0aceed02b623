"""What can be had when no number of controls gives the cases at hand the target power."""

from contextlib import suppress

from msgspec import Struct

from ccplan.core.detectable import detectable
from ccplan.core.rounding import Groups
from ccplan.core.work import TooSlow, step
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import Inputs

_USUAL_MOST = 4  # controls per case
_RATIOS = (1, 2, _USUAL_MOST, 10)


class Option(Struct, frozen=True):
    """The cases at hand, with this many controls each."""

    ratio: int
    power: float
    detectable: float | None  # on the side of the stated effect
    needed: Groups | None


class TooFew(Struct, frozen=True):
    answer: Answer  # their power, with the usual most controls
    target: float
    options: tuple[Option, ...]

    @property
    def usual(self) -> Option:
        return next(option for option in self.options if option.ratio == _USUAL_MOST)


def too_few(inputs: Inputs, with_others: bool) -> TooFew:
    """May raise InputError. Where each ratio takes several searches, the others can wait."""
    cases, target = int(inputs.number("cases")), inputs.number("power")

    def with_ratio(ratio: int) -> Answer:
        return solve(inputs.changed(find="power", controls=cases * ratio, ratio=ratio))

    def option(ratio: int) -> Option:
        found, needed, effect = with_ratio(ratio), None, None
        with suppress(InputError):
            needed = solve(found.inputs.changed(find="size")).groups
        with suppress(InputError, TooSlow):
            effect = detectable(found.study, found.groups, target)[found.study.design.upward]
        return Option(ratio, found.power, effect, needed)

    options, ratios = [], _RATIOS if with_others else (_USUAL_MOST,)
    for index, ratio in enumerate(ratios):
        with step(index, len(ratios)):
            options.append(option(ratio))
    return TooFew(with_ratio(_USUAL_MOST), target, tuple(options))
