"""What can be had when no number of controls gives the cases at hand the target power."""

from contextlib import suppress

from msgspec import Struct

from ccplan.core.detectable import detectable
from ccplan.core.rounding import Groups
from ccplan.core.work import TooSlow, step
from ccplan.errors import InputError
from ccplan.plan.calculation.answer import USUAL_MOST_CONTROLS, Answer, solve, with_ratio
from ccplan.plan.designs import Inputs

_RATIOS = (1, 2, USUAL_MOST_CONTROLS, 10)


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
        return next(option for option in self.options if option.ratio == USUAL_MOST_CONTROLS)


def too_few(inputs: Inputs, with_others: bool) -> TooFew:
    """May raise InputError. Where each ratio takes several searches, the others can wait."""
    target = inputs.number("power")

    def option(ratio: int) -> Option:
        found, needed, effect = with_ratio(inputs, ratio), None, None
        with suppress(InputError):
            needed = solve(found.inputs.changed(find="size")).groups
        with suppress(InputError, TooSlow):
            effect = detectable(found.study, found.groups, target)[found.study.design.upward]
        return Option(ratio, found.power, effect, needed)

    options, ratios = [], _RATIOS if with_others else (USUAL_MOST_CONTROLS,)
    for index, ratio in enumerate(ratios):
        with step(index, len(ratios)):
            options.append(option(ratio))
    return TooFew(with_ratio(inputs, USUAL_MOST_CONTROLS), target, tuple(options))
