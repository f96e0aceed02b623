"""Solve a plan's inputs for whatever it asks to find."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ccplan.core.designs.base import Chance
from ccplan.core.rounding import Groups, round_up, to_invite
from ccplan.core.study import Size, Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.designs import Inputs, design_of, in_use
from ccplan.plan.designs.base import DesignInputs

_LARGEST_EXPLORED_EXACTLY = 400


@dataclass(frozen=True)
class Missing:
    """A figure that is not there: still being worked out, or, with a reason, left out."""

    reason: str = ""


PENDING = Missing()


@dataclass(frozen=True)
class Answer:
    inputs: Inputs
    study: Study  # when the odds ratio was the unknown, it has the detectable one, above 1 if there is one
    groups: Groups
    ratio: float
    target: float | None
    power: float
    true_power: Chance | Missing
    true_alpha: Chance | Missing
    size: Size | None = None
    detectable: tuple[float | None, float | None] = (None, None)
    true_power_below: Chance | Missing | None = None  # at the detectable odds ratio below 1

    @property
    def design(self) -> DesignInputs:
        return design_of(self.inputs)

    @property
    def method(self) -> str:
        return "woolf" if self.inputs.find == "precision" else self.study.design.method

    @property
    def invited(self) -> Groups:
        return invitations(self.inputs, self.groups.pooled)

    @property
    def invited_by_stratum(self) -> Groups:
        """Rounded up in each, so the sum can pass `invited`."""
        return invitations(self.inputs, self.groups)

    @property
    def has_losses(self) -> bool:
        return self.invited != self.groups.pooled

    @property
    def interval(self) -> tuple[float, float]:
        return self.study.expected_interval(self.groups)

    @property
    def lowest_true_power(self) -> float | None:
        """The two detectable odds ratios share the formula's power, but not the true power."""
        chances = (self.true_power, self.true_power_below)
        return min((chance.value for chance in chances if isinstance(chance, Chance)), default=None)

    @property
    def shortfall(self) -> float:
        """How far the true power lies below the target; 0 where either is unknown."""
        if self.target is None or self.lowest_true_power is None or not self.study.design.has_effect:
            return 0
        return max(self.target - self.lowest_true_power, 0)

    @property
    def study_to_explore(self) -> Study:
        """For tables of many alternatives: past a modest size, a formula stands in for an exact search."""
        if self.groups.cases > _LARGEST_EXPLORED_EXACTLY:
            return self.study.using(self.study.design.as_formula())
        return self.study

    def size_for(self, study: Study, ratio: float) -> Groups:
        """What another study would need to meet this plan's aim."""
        if self.inputs.find == "precision":
            return study.size_for_precision(ratio, self.inputs.number("ci_ratio")).groups
        return study.size(ratio, self.target or self.inputs.number("power")).groups


def invitations(inputs: Inputs, groups: Groups) -> Groups:
    return Groups(
        tuple(to_invite(count, inputs.number("case_loss")) for count in groups.cases_by_stratum),
        tuple(to_invite(count, inputs.number("control_loss")) for count in groups.controls_by_stratum),
    )


def chance_or_missing(compute: Callable[[], Chance]) -> Chance | Missing:
    try:
        return compute()
    except Deferred:
        return PENDING
    except TooSlow as reason:
        return Missing(str(reason))


def solve(inputs: Inputs) -> Answer:
    """Raises InputError for inputs with no answer."""
    design = design_of(inputs)
    if inputs.find not in design.finds:
        raise InputError("ci_ratio", _("Only the unmatched design can be sized for precision."))
    try:
        return _solve(inputs, design.study(inputs))
    except InputError as error:
        raise design.input_at_fault(inputs, error) from None
    except TooSlow as reason:
        message = _("This study is too large for an exact method, so choose a formula. {reason}")
        raise InputError("method", message.format(reason=reason)) from None


def _solve(inputs: Inputs, study: Study) -> Answer:
    target = inputs.number("power") if "power" in in_use(inputs) else None
    size, detectable, true_power_below = None, None, None
    if inputs.find == "size" and target:
        size = study.size(inputs.number("ratio"), target)
        groups = size.groups
    elif inputs.find == "precision":
        size = study.size_for_precision(inputs.number("ratio"), inputs.number("ci_ratio"))
        groups = size.groups
    elif inputs.find == "controls" and target:
        groups = study.controls_needed(int(inputs.number("cases")), target)
    else:
        groups = _given_groups(inputs, study)
    if inputs.find == "detect" and target:
        detectable = study.detectable(groups, target)
        if below := detectable[0]:
            true_power_below = chance_or_missing(partial(study.with_odds_ratio(below).true_power, groups))
        study = study.with_odds_ratio(detectable[1] or detectable[0] or 1)
    ratio = inputs.number("ratio") if size else groups.controls / groups.cases

    tested, analysed = study, groups
    if size and study.design.is_exact:
        # Scaling up for R² and back down again could land in a neighbouring dip of the sawtooth.
        tested, analysed = replace(study, r2=0), study.design.rounded(size.unadjusted, ratio)
    return Answer(
        inputs,
        study,
        groups,
        ratio,
        target,
        tested.power(analysed.cases, analysed.controls),
        chance_or_missing(lambda: tested.true_power(analysed)),
        chance_or_missing(lambda: tested.true_alpha(analysed)),
        size,
        detectable or (None, None),
        true_power_below,
    )


def _given_groups(inputs: Inputs, study: Study) -> Groups:
    cases = int(inputs.number("cases"))
    if "controls" in in_use(inputs):
        return study.groups(cases, int(inputs.number("controls")))
    study.design.check_ratio("ratio", inputs.number("ratio"))
    return study.groups(cases, round_up(cases * inputs.number("ratio")))
