"""A solved plan: its study, its sizes, and the power that they really have."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.rounding import Groups, to_invite
from ccplan.core.significance import Analysis, Chance
from ccplan.core.simulation.running import noise_near
from ccplan.core.study import Size, Study
from ccplan.core.work import Deferred, TooSlow
from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.designs.base import DesignInputs
from ccplan.plan.finding import NOTABLE_LOSS

_LARGEST_EXPLORED_EXACTLY = 400
_LOW_COUNT = 20


@dataclass(frozen=True)
class Missing:
    """A figure that is not there: still being worked out, or, with a reason, left out."""

    reason: str = ""


PENDING = Missing()


@dataclass(frozen=True)
class Answer:
    inputs: Inputs
    design: DesignInputs  # where it has parts, the one that decides
    study: Study  # when the odds ratio was the unknown, it has one of those in `detectable`
    groups: Groups
    ratio: float
    target: float | None
    power: float
    true_power: Chance | Missing
    true_alpha: Chance | Missing
    size: Size | None = None
    detectable: tuple[float | None, float | None] = (None, None)
    detectable_powers: tuple[Chance | Missing | None, ...] = (None, None)  # the true power at each
    ci_chance: Chance | Missing | None = None
    is_provisional: bool = False  # a formula's answer, while the plan's own is being searched for
    parts: "tuple[Part, ...]" = ()

    @property
    def method(self) -> str:
        return "woolf" if self.inputs.find == "precision" else self.study.design.method_name

    @property
    def invited(self) -> Groups:
        return invitations(self.inputs, self.groups.pooled)

    @property
    def invited_by_stratum(self) -> Groups:
        """Rounded up in each, so the sum can pass `invited`."""
        return invitations(self.inputs, self.groups)

    def months_for(self, groups: Groups) -> float | None:
        """To invite these cases, if the researcher has said how many there are each month."""
        if self.inputs.faults(["cases_per_month"]):
            return None
        return invitations(self.inputs, groups.pooled).cases / self.inputs.number("cases_per_month")

    @property
    def has_losses(self) -> bool:
        return self.invited != self.groups.pooled

    @property
    def interval(self) -> tuple[float, float]:
        return self.study.expected_interval(self.groups)

    @property
    def lowest_true_power(self) -> float | None:
        """The two detectable odds ratios share the formula's power, but not the true power."""
        chances = (self.true_power, *self.detectable_powers)
        return min((chance.value for chance in chances if isinstance(chance, Chance)), default=None)

    def power_by(self, analysis: Analysis) -> Chance | Missing:
        """The true power of this same study under another test."""
        study, groups = self.tested
        return chance_or_missing(partial(study.analysed_by(analysis).true_power, groups))

    def lowest_power_by(self, analysis: Analysis) -> float | None:
        """Over both detectable odds ratios, where there are two. None while it is being worked out."""
        chances = [side.power_by(analysis) for side in self.sides]
        values = [chance.value for chance in chances if isinstance(chance, Chance)]
        return min(values) if len(values) == len(chances) else None

    def weaker_side(self, analysis: Analysis) -> float | None:
        """Of two detectable odds ratios, the one at which that test has less power."""
        powers = [(side.power_by(analysis), side.study.design.odds_ratio) for side in self.sides]
        known = [(power.value, value) for power, value in powers if isinstance(power, Chance)]
        return min(known)[1] if len(known) > 1 else None

    @property
    def sides(self) -> "list[Answer]":
        """This answer; then the same study at the other detectable odds ratio, if there are two."""
        others = (
            replace(self, study=self.study.with_odds_ratio(value), true_power=power or PENDING)
            for value, power in zip(self.detectable, self.detectable_powers, strict=True)
            if value and value != self.study.design.odds_ratio
        )
        return [self, *others]

    @property
    def notable_wald_power(self) -> float | None:
        """The Wald test's, where it is notably below that of the plan's own test."""
        own, wald = self.lowest_true_power, self.lowest_power_by("wald")
        is_lower = own is not None and wald is not None and wald < own - NOTABLE_LOSS
        return wald if is_lower and self.study.design.has_effect else None

    @property
    def tested(self) -> tuple[Study, Groups]:
        return _tested(self.study, self.groups, self.size, self.ratio)

    @property
    def shortfall(self) -> float:
        """How far the true power lies below the target; 0 where either is unknown."""
        if self.target is None or self.lowest_true_power is None or not self.study.design.has_effect:
            return 0
        return max(self.target - self.lowest_true_power, 0)

    @property
    def excess_alpha(self) -> float | None:
        """The true significance, where it is over 1.2 times the level, and by more than simulation error."""
        chance, level = self.true_alpha, self.study.criterion.level
        if not isinstance(chance, Chance):
            return None
        noise = noise_near(level) if chance.basis == "simulated" else 0
        return chance.value if chance.value > 1.2 * level + noise else None

    @property
    def formula_study(self) -> Study:
        """By formula; for `true-power`, scaled to agree with it at the planned study."""
        if self.method == TRUE_POWER:
            return self.study.scaled_formula(self.groups, self.power)
        return self.study.using(self.study.design.as_formula())

    def study_to_explore(self, any_ratio: bool = False) -> Study:
        """For many alternatives, where a formula stands in for a search that would be slow."""
        design = self.study.design
        is_simulated = design.is_simulated(2 if any_ratio else self.ratio)
        is_slow = is_simulated or self.groups.cases > _LARGEST_EXPLORED_EXACTLY
        return self.formula_study if is_slow and design.is_exact else self.study

    @property
    def study_to_tabulate(self) -> Study:
        """With low counts, no formula for a classical test follows the Wald test, so the time is spent."""
        design = self.study.design
        is_sparse = (design.smallest_count(self.groups) or self.groups.cases) < _LOW_COUNT
        is_needed = is_sparse and design.analysis == "wald" and not design.confounders
        return self.study if is_needed and self.method == TRUE_POWER else self.study_to_explore()

    def size_for(self, study: Study, ratio: float) -> Groups:
        """What another study would need to meet this plan's aim."""
        if self.inputs.find == "precision":
            return size_for_precision(self.inputs, study, ratio).groups
        return study.size(ratio, self.target or self.inputs.number("power")).groups

    def with_groups(self, groups: Groups) -> "Answer":
        """The same assumptions in a study of another size."""
        return measured(self.inputs, self.design, self.study, groups, self.target)


@dataclass(frozen=True)
class Part:
    """One of several questions that the study must answer."""

    name: str
    alone: Answer
    as_planned: Answer


def size_for_precision(inputs: Inputs, study: Study, ratio: float) -> Size:
    return study.size_for_precision(
        ratio, design_of(inputs).width(inputs), inputs.optional_number("ci_chance")
    )


def _tested(study: Study, groups: Groups, size: Size | None, ratio: float) -> tuple[Study, Groups]:
    """Scaling a searched size up and back down again could land in a dip of the sawtooth."""
    if size and study.design.is_exact:
        return replace(study, r2=0, design_effect=1), study.design.rounded(size.unadjusted, ratio)
    return study, groups


def invitations(inputs: Inputs, groups: Groups) -> Groups:
    case_loss, control_loss = design_of(inputs).losses(inputs)
    return Groups(
        tuple(to_invite(count, case_loss) for count in groups.cases_by_stratum),
        tuple(to_invite(count, control_loss) for count in groups.controls_by_stratum),
    )


def chance_or_missing(compute: Callable[[], Chance]) -> Chance | Missing:
    try:
        return compute()
    except Deferred:
        return PENDING
    except TooSlow as reason:
        return Missing(str(reason))


def measured(
    inputs: Inputs,
    design: DesignInputs,
    study: Study,
    groups: Groups,
    target: float | None,
    size: Size | None = None,
) -> Answer:
    ratio = inputs.number("ratio") if size else groups.controls / groups.cases
    tested, analysed = _tested(study, groups, size, ratio)
    return Answer(
        inputs,
        design,
        study,
        groups,
        ratio,
        target,
        tested.power(analysed.cases, analysed.controls),
        chance_or_missing(lambda: tested.true_power(analysed)),
        chance_or_missing(lambda: tested.true_alpha(analysed)),
        size,
    )
