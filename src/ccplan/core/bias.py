"""What measurement error, selection and confounding would do to an odds ratio."""

import math
from dataclasses import dataclass

from ccplan.core.limits import check_chance
from ccplan.errors import InputError
from ccplan.i18n import _


@dataclass(frozen=True)
class Misclassification:
    """The accuracy of the exposure measure among controls, and among cases."""

    sensitivity: float = 1.0
    specificity: float = 1.0
    case_sensitivity: float = 1.0
    case_specificity: float = 1.0

    def __post_init__(self) -> None:
        for prefix in ("", "case_"):
            pair = {prefix + name: getattr(self, prefix + name) for name in ("sensitivity", "specificity")}
            for field, value in pair.items():
                check_chance(field, value)
            if sum(pair.values()) <= 1 + 1e-12:
                raise InputError(
                    min(pair, key=pair.__getitem__),
                    _("Sensitivity and specificity must add up to over 100%, or a coin would do as well."),
                )

    @property
    def differs_by_group(self) -> bool:
        return (self.sensitivity, self.specificity) != (self.case_sensitivity, self.case_specificity)

    @property
    def as_in_controls(self) -> "Misclassification":
        return Misclassification(self.sensitivity, self.specificity, self.sensitivity, self.specificity)

    def among_controls(self, share: float) -> float:
        return share * self.sensitivity + (1 - share) * (1 - self.specificity)

    def among_cases(self, share: float) -> float:
        return share * self.case_sensitivity + (1 - share) * (1 - self.case_specificity)


PERFECT = Misclassification()


def selected_odds_ratio(
    odds_ratio: float,
    exposed_cases: float,
    unexposed_cases: float,
    exposed_controls: float,
    unexposed_controls: float,
) -> float:
    """The odds ratio seen when the four groups take part with these chances."""
    return odds_ratio * exposed_cases * unexposed_controls / (unexposed_cases * exposed_controls)


def e_value(odds_ratio: float, common_outcome: bool, is_hazard_ratio: bool = False) -> float:
    """VanderWeele and Ding (2017). An odds ratio of 3.9 for a rare outcome gives 7.26."""
    ratio, root = odds_ratio, math.sqrt(odds_ratio)
    if common_outcome:
        ratio = math.expm1(-math.log(2) * root) / math.expm1(-math.log(2) / root) if is_hazard_ratio else root
    ratio = max(ratio, 1 / ratio)
    return ratio + math.sqrt(ratio * (ratio - 1))


def risk_ratio(odds_ratio: float, unexposed_risk: float) -> float:
    return odds_ratio / (1 - unexposed_risk + unexposed_risk * odds_ratio)


def attributable_fraction(odds_ratio: float, exposed: float) -> float:
    """Levin (1953), from the share of the population `exposed`; negative for a protective exposure."""
    excess = exposed * (odds_ratio - 1)
    return excess / (excess + 1)


def adjusted_attributable_fraction(odds_ratio: float, exposed: float) -> float:
    """Miettinen (1974), from the share of the cases `exposed`; it holds for an adjusted odds ratio too."""
    return exposed * (odds_ratio - 1) / odds_ratio
