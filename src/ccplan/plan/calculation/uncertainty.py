"""The power to expect when the odds ratio is known only by its interval."""

from msgspec import Struct

from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.expected_power import Belief, cases_for_expected_power, expected_power
from ccplan.core.rounding import Groups
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer

_MOST_TRIES = 5


class Expected(Struct, frozen=True):
    belief: Belief
    power: float
    ceiling: float  # of a study of any size


def expected(answer: Answer) -> Expected | None:
    """None without an interval, or an effect whose direction would count. May raise InputError."""
    belief, study = answer.design.belief(answer.inputs), answer.formula_study
    if belief is None or not study.design.has_effect:
        return None
    try:
        power = expected_power(study, belief, answer.groups.cases, answer.groups.controls)
    except InputError as error:
        message = _("Power cannot be worked out over the whole of this interval. {reason}")
        raise InputError(answer.design.scale.interval[0], message.format(reason=error.message)) from None
    return Expected(belief, power, belief.ceiling(study))


def size_for_expected(answer: Answer, found: Expected, target: float) -> Groups | None:
    """A formula that stands in for true power is scaled afresh at each size, so that size is tried again."""
    groups, trial = None, answer
    for _try in range(_MOST_TRIES if answer.method == TRUE_POWER else 1):
        cases = cases_for_expected_power(trial.formula_study, found.belief, answer.ratio, target)
        if not cases:
            return None
        if groups and cases <= groups.cases:
            break
        groups = answer.study.design.rounded(cases, answer.ratio)
        trial = answer.with_groups(groups) if answer.method == TRUE_POWER else answer
    return groups
