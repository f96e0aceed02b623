"""What the designs with individually matched controls share."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache

from ccplan import formatting
from ccplan.core.designs.base import Design, Terms
from ccplan.core.exact.binomial import Floats
from ccplan.core.rounding import Groups, nearest
from ccplan.core.sets import NO_LOSSES, Kinds, Unreplaced, shared_chances
from ccplan.core.significance import Chance, Criterion
from ccplan.errors import InputError
from ccplan.i18n import _

MOST_CONTROLS_IN_SET = 20
SHARED = "shared-sets"


def check_set_size(field: str, controls: float, most: int = MOST_CONTROLS_IN_SET) -> None:
    if controls not in range(1, most + 1):
        message = _(
            "Every matched set has a whole number of controls from 1 to {most}, and this makes {ratio}."
        )
        raise InputError(field, message.format(most=most, ratio=formatting.number(controls, 6)))


def check_shared_phi(phi: float) -> None:
    if not 0 <= phi < 1:
        raise InputError(
            "phi", _("Where sets share their surroundings, the correlation is from 0 to below 1.")
        )


@dataclass(frozen=True, kw_only=True)
class InSets(Design):
    """With losses that are not replaced, its cases and controls are those invited."""

    phi: float = 0.2
    losses: Unreplaced = NO_LOSSES

    @property
    def set_sizes(self) -> range:
        return range(1, MOST_CONTROLS_IN_SET + 1)

    def check_ratio(self, field: str, ratio: float) -> None:
        check_set_size(field, ratio, self.set_sizes[-1])

    def most_controls(self, cases: int) -> int:
        return cases * self.set_sizes[-1]

    def power_ceiling(self, cases: int, worth: float, criterion: Criterion) -> float:
        return self.power(cases * worth, self.most_controls(cases) * worth, criterion)

    def controls_needed(self, cases: int, worth: float, criterion: Criterion, power: float) -> int | None:
        totals = range(cases, self.most_controls(cases) + 1, cases)
        return next((n for n in totals if self.power(cases * worth, n * worth, criterion) >= power), None)

    def nearest_groups(self, cases: float, controls: float) -> Groups:
        sets = max(nearest(cases), 1)
        return self.allocated(sets, sets * nearest(controls / cases))

    def remaining(self, groups: Groups) -> tuple[float, float]:
        """The cases and controls expected in sets that still have both."""
        sizes = self.losses.set_sizes(nearest(groups.controls / groups.cases))
        return groups.cases * sum(sizes.values()), groups.cases * sum(
            n * chance for n, chance in sizes.items()
        )

    def is_simulated(self, ratio: float) -> bool:
        return True


@dataclass(frozen=True, kw_only=True)
class InKindsOfSet(InSets):
    """For an exposure in levels, two or more: Dupont's (1988) formula, with the levels scored 0, 1, 2 ..."""

    @property
    @abstractmethod
    def levels(self) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The controls' shares, and the odds ratios."""

    def chances_with(self, controls: int) -> Floats:
        """Of each composition of a set that has this many controls."""
        return shared_chances(*self.levels, self.phi, controls)

    def kinds(self, ratio: float) -> Kinds:
        return Kinds.of(self.chances_with, self.levels[1], self.losses.set_sizes(nearest(ratio)))

    def terms(self, ratio: float) -> Terms:
        return self.log_odds_terms(ratio) if self.margin else _terms(self, nearest(ratio))

    def log_odds_ratio_variance(self, ratio: float) -> float:
        return self.kinds(ratio).variance_at_highest()

    def expected_counts(self, groups: Groups) -> list[tuple[float, float]]:
        cases, controls = self.remaining(groups)
        return [
            (cases * p1, controls * p0)
            for p1, p0 in zip(self.chances_with(0).tolist(), self.levels[0], strict=True)
        ]

    def rejection_chance(self, groups: Groups, criterion: Criterion) -> Chance:
        return self.kinds(groups.controls / groups.cases).simulated_power(
            groups.cases, criterion, self.analysis
        )


@lru_cache(maxsize=256)
def _terms(design: InKindsOfSet, controls: int) -> Terms:
    kinds = design.kinds(controls)
    (null, null_variance), (true, variance) = kinds.moments(False), kinds.moments(True)
    effect, *variances = (float(kinds.chances @ part) for part in (true - null, null_variance, variance))
    return Terms(effect, *(max(variance, 1e-300) for variance in variances))
