"""A design with its test and adjustments, solved for each unknown in turn."""

import math
from dataclasses import dataclass, replace
from typing import Self

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.base import Design
from ccplan.core.precision import Width
from ccplan.core.rounding import Groups, round_up
from ccplan.core.search import first_on_ladder, ladder
from ccplan.core.significance import Analysis, Chance, Criterion
from ccplan.core.simulation.running import can_show
from ccplan.core.work import TooSlow, checkpoint, slow
from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True)
class Size:
    unadjusted: float  # cases, before allowing for covariates and clusters
    unrounded: float
    groups: Groups


@dataclass(frozen=True)
class Study:
    design: Design
    alpha: float = 0.05
    sides: int = 2
    tests: int = 1
    r2: float = 0.0
    scale: float = 1.0  # what a person counts for in a formula that stands in for true power
    design_effect: float = 1.0

    def __post_init__(self) -> None:
        limits.check_alpha("alpha", self.alpha)
        limits.check_tests("tests", self.tests)
        limits.check_r2("r2", self.r2)

    @property
    def criterion(self) -> Criterion:
        if margin := self.design.margin:
            return Criterion(
                self.alpha / self.tests, self.sides, margin.upward, margin=math.log(margin.odds_ratio)
            )
        return Criterion(self.alpha / self.tests, self.sides, self.sides == 2 or self.design.upward)

    @property
    def kept(self) -> float:
        """What one person counts for, given the other covariates and any clusters."""
        return (1 - self.r2) / self.design_effect

    @property
    def is_discounted(self) -> bool:
        """True power is then that of a smaller, plain study, and so approximate."""
        return self.kept != 1

    @property
    def worth(self) -> float:
        return self.kept * self.scale

    def using(self, design: Design) -> Self:
        return type(self)(design, self.alpha, self.sides, self.tests, self.r2, self.scale, self.design_effect)

    def with_odds_ratio(self, odds_ratio: float) -> Self:
        return self.using(self.design.with_odds_ratio(odds_ratio))

    def analysed_by(self, analysis: Analysis) -> Self:
        """For the true power of another test."""
        return self.using(self.design.changed(analysis=analysis))

    def scaled_formula(self, groups: Groups, power: float) -> Self:
        """The formula, with people counting for more or less so that it gives these groups this power."""
        formula = self.using(self.design.as_formula())
        if not (self.design.has_effect and 0.3 < power < 0.999 and power > 2 * self.alpha):
            return formula
        try:
            needed = formula.design.cases_needed(groups.controls / groups.cases, self.criterion, power)
        except InputError:
            return formula
        return (
            replace(formula, scale=needed / (groups.cases * self.worth)) if math.isfinite(needed) else formula
        )

    def size(self, ratio: float, power: float) -> Size:
        self.check_target(power)
        self._check_effect()
        self._check_ratio(ratio)
        return self._rounded(self.design.cases_needed(ratio, self.criterion, power), ratio, "odds_ratio")

    def size_for_precision(self, ratio: float, width: Width, chance: float | None = None) -> Size:
        """For an interval of that width: with the expected counts, or with that `chance`."""
        self._check_ratio(ratio)
        z = self.criterion.interval_z
        widest_error = float(width.log_ratio(self.design.observed_odds_ratio)) / (2 * z)
        cases = self.design.log_odds_ratio_variance(ratio) / widest_error**2
        if chance is not None and cases <= limits.MOST_CASES:
            cases = _cases_for_narrow(self.design, ratio, width, z, chance) or math.inf
        return self._rounded(cases, ratio, "ci_ratio")

    def chance_of_narrow(self, groups: Groups, width: Width) -> float:
        return self.design.chance_of_narrow(self.discounted(groups), width, self.criterion.interval_z)

    def groups(self, cases: int, controls: int) -> Groups:
        limits.check_cases("cases", cases)
        limits.check_controls("controls", controls)
        self.design.check_ratio("controls", controls / cases)
        return self.design.allocated(cases, controls)

    def power(self, cases: float, controls: float) -> float:
        """By the design's own method: its formula, or the true power for an exact method."""
        return self.design.power(cases * self.worth, controls * self.worth, self.criterion)

    def true_power(self, groups: Groups, criterion: Criterion | None = None) -> Chance:
        """May raise TooSlow."""
        return self.design.true_power(self.discounted(groups), criterion or self.criterion)

    def true_alpha(self, groups: Groups) -> Chance:
        """May raise TooSlow."""
        chance = self.design.without_effect().true_power(self.discounted(groups), self.criterion)
        if chance.basis == "simulated" and not can_show(self.criterion.level):
            raise TooSlow(_("A significance level this small cannot be checked by simulation."))
        if chance.basis == "formula":  # which could only repeat the nominal level
            raise TooSlow(_("The true significance would take too long to simulate."))
        return chance

    def expected_interval(self, groups: Groups) -> tuple[float, float]:
        """The confidence interval if the data come out just as assumed."""
        variance = self.design.log_odds_ratio_variance(groups.controls / groups.cases)
        # An interval wider than e^300 says no more than one that wide, and would overflow.
        factor = math.exp(
            min(self.criterion.interval_z * math.sqrt(variance / groups.cases / self.worth), 300)
        )
        return self.design.observed_odds_ratio / factor, self.design.observed_odds_ratio * factor

    def controls_needed(self, cases: int, power: float) -> Groups:
        self.check_target(power)
        self._check_effect()
        limits.check_cases("cases", cases)
        controls = self.design.controls_needed(cases, self.worth, self.criterion, power)
        if controls is None:
            raise self._out_of_reach(cases, power)
        return self.design.allocated(cases, controls)

    def ceiling(self, cases: int) -> float:
        """By formula, the power of these cases with no end of controls."""
        return self.design.power_ceiling(cases, self.worth, self.criterion)

    def _out_of_reach(self, cases: int, power: float) -> InputError:
        ceiling = self.ceiling(cases)
        most = self.design.most_controls(cases)
        if self.design.is_exact or ceiling >= power or most < cases * 100:
            ceiling = self.power(cases, most)
            message = _(
                "{cases} cases cannot reach {power} power with up to {most} controls, the most that this "
                "method takes, where the ceiling is {ceiling}: find more cases, or aim at a larger effect."
            )
        else:
            message = _(
                "{cases} cases cannot reach {power} power with any number of controls, as the ceiling is "
                "{ceiling}: find more cases, or aim at a larger effect."
            )
        shown = message.format(
            cases=formatting.count(cases),
            power=formatting.exact_percent(power),
            most=formatting.count(most),
            ceiling=formatting.percent(ceiling),
        )
        return InputError("cases", shown)

    def discounted(self, groups: Groups) -> Groups:
        """The study that would be as informative with no covariates and no clusters."""
        if not self.is_discounted:
            return groups
        return self.design.nearest_groups(groups.cases * self.kept, groups.controls * self.kept)

    def _rounded(self, cases: float, ratio: float, culprit: str) -> Size:
        unrounded = cases / self.worth
        if not unrounded <= limits.MOST_CASES:
            advice = {
                "odds_ratio": _(
                    "This needs over 10 million cases: aim at a larger effect or a commoner exposure."
                ),
                "ci_ratio": _("This needs over 10 million cases: accept a wider interval."),
            }
            raise InputError(culprit, advice[culprit])
        if round_up(unrounded) * ratio > limits.MOST_CONTROLS:
            raise InputError("ratio", _("This needs over a billion controls: take fewer for each case."))
        return Size(cases, unrounded, self.design.rounded(unrounded, ratio))

    def _check_ratio(self, ratio: float) -> None:
        self.design.check_ratio("ratio", ratio)
        limits.check_ratio("ratio", ratio)

    def check_target(self, power: float) -> None:
        limits.check_power("power", power)
        if power <= self.alpha:
            message = _("Power must be above the significance level of {alpha}; 80% and 90% are usual.")
            raise InputError("power", message.format(alpha=formatting.exact_percent(self.alpha)))

    def _check_effect(self) -> None:
        if self.design.margin and not self.design.has_effect:
            message = _(
                "The margin is the very effect that is expected, so no study can exclude it: move one of "
                "them."
            )
            raise InputError("margin", message)
        if (
            self.design.margin
            and (self.design.odds_ratio > self.design.null_odds_ratio) != self.design.upward
        ):
            raise InputError(
                "margin", _("The effect that is expected falls short of this margin: lower the margin.")
            )
        if not self.design.has_effect:
            raise InputError(
                "odds_ratio",
                _(
                    "An odds ratio of 1 is no effect, which no study can detect: give the smallest that "
                    "matters."
                ),
            )
        if self.design.observed_odds_ratio != self.design.odds_ratio and self.is_reversed:
            message = _(
                "These errors would cancel or reverse the effect (the study would see an odds ratio of "
                "{observed}), so no size can detect it: improve the measurement."
            )
            if self.design.margin:
                message = _(
                    "With these errors the study would see an odds ratio of {observed}, which is short of "
                    "the margin: improve the measurement."
                )
            observed = formatting.odds_ratio(self.design.observed_odds_ratio)
            raise InputError(self.unequal_accuracy, message.format(observed=observed))

    @property
    def unequal_accuracy(self) -> str:
        """The input that sets cases apart from controls; if none does, one that is not perfect."""
        errors = self.design.errors
        if not errors.differs_by_group:
            return "specificity" if errors.sensitivity == 1 else "sensitivity"
        return "case_specificity" if errors.case_sensitivity == errors.sensitivity else "case_sensitivity"

    @property
    def is_reversed(self) -> bool:
        """Whether measurement error turns the effect to the other side of 1, or of the margin."""
        null = self.design.null_odds_ratio
        return (self.design.observed_odds_ratio - null) * (self.design.odds_ratio - null) < 0


@slow
def _cases_for_narrow(design: Design, ratio: float, width: Width, z: float, chance: float) -> int | None:
    """More people can only narrow an interval, so there is no sawtooth."""

    def reaches(cases: int) -> bool:
        checkpoint(0.5)
        return design.chance_of_narrow(design.rounded(cases, ratio), width, z) >= chance

    return first_on_ladder(reaches, ladder(min(limits.MOST_CASES, int(limits.MOST_CONTROLS / ratio)), 2))
