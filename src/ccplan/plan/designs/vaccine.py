"""A vaccine: a yes/no exposure whose effect is stated as effectiveness, 1 − the odds ratio."""

import math
from decimal import Decimal
from typing import Any

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.designs.unmatched import Unmatched
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure
from ccplan.plan.designs.matched import MatchedInputs
from ccplan.plan.designs.stratified import StratifiedInputs
from ccplan.plan.designs.unmatched import UnmatchedInputs
from ccplan.plan.designs.vaccine_wording import reworded
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.effect import Scale
from ccplan.plan.inputs.fields import Changes, Number, Record, Switch, Value, given_number, tidy
from ccplan.plan.inputs.records import EFFECT, Find

VACCINE = Exposure("vaccine", N_("A vaccine"), ("ve", "null_ve", "ve_width", "ve_interval", "random_split"))


def _effectiveness(label: str, explained: str, **more: Any) -> Number:
    return Number(label, explained, Kind.SHARE, limits.check_effectiveness, **more)


class Vaccine(Record, frozen=True):
    ve: Value = _effectiveness(
        N_("Effectiveness"),
        N_("The share of cases that the vaccine prevents among the vaccinated: 1 minus the odds ratio."),
        option_help=N_("Vaccine effectiveness, in place of --or. --p0 is then the coverage among controls."),
    ).example(0.6)
    null_ve: Value = _effectiveness(
        N_("Lower limit to exceed"),
        N_(
            "A margin, such as 30%: the study succeeds only if the lower confidence limit of effectiveness "
            "is above it. If blank, it tests for any effect."
        ),
    ).optional("")
    random_split: bool = Switch(
        N_("Fixed ahead"),
        N_(
            "In a test-negative study only the number tested is fixed, and chance decides how many are "
            "positive. True power then allows for that."
        ),
        {False: N_("Both groups"), True: N_("Only the total")},
    ).optional(False)
    ve_low: Value = _effectiveness(
        N_("Lower 95% limit"),
        N_(
            "If the effectiveness is an estimate, give its 95% interval, to see the power to expect over "
            "that range."
        ),
        option="ve_interval",
        option_help=N_("The 95% interval of an uncertain effectiveness, as L,U. It adds the expected power."),
        fold=EFFECT,
    ).optional("")
    ve_high: Value = _effectiveness(
        N_("Upper 95% limit"),
        N_("The other end of that interval. Pilot data or a published figure can fill in both."),
        option="ve_interval",
        fold=EFFECT,
    ).optional("")


def _complement(value: float) -> float:
    """In decimals, as 1 − 0.9 must be 0.1."""
    return tidy(float(1 - Decimal(repr(value))))


class Effectiveness(Scale):
    effect = "ve"
    margin = "null_ve"
    interval = "ve_low", "ve_high"
    widths = ("ve_width", *Scale.widths)
    wording = staticmethod(reworded)
    is_logarithmic = False
    expects_protection = True

    def odds_ratio(self, value: float) -> float:
        return _complement(value)

    def value(self, odds_ratio: float) -> float:
        return _complement(odds_ratio)

    def shown(self, odds_ratio: str) -> str:
        return formatting.effectiveness(odds_ratio)

    def is_upward(self, odds_ratio: float, margin: float) -> bool:
        return False

    def axis(self, now: float) -> list[float]:
        return sorted({now, 0.99, *(n / 50 for n in range(max(min(math.floor(now * 50), 0), -150), 50))})


class _OfVaccine(DesignInputs):
    """Comes before the design for any yes/no exposure among a design's bases."""

    exposure = VACCINE
    manual = "designs.md#vaccine-effectiveness"
    odds_ratio_input = "ve"
    scale = Effectiveness()

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        """Odds ratios may stand beside effectiveness."""
        for name, twin in (
            ("odds_ratio", "ve"),
            ("null_or", "null_ve"),
            ("or_low", "ve_high"),
            ("or_high", "ve_low"),
        ):
            if name in given and twin in given:
                raise InputError(name, _("This is given as an effectiveness too: leave one of them out."))
            if name in given:
                odds_ratio = given_number(name, given.pop(name), Kind.NUMBER)
                limits.check_odds_ratio(name, odds_ratio)
                given[twin] = _complement(odds_ratio)
        return super().take_options(find, given)


class VaccineInputs(_OfVaccine, UnmatchedInputs):
    label = N_("Vaccine effectiveness")

    def core(self, inputs: CommonInputs) -> Unmatched:
        return (
            super().core(inputs).changed(is_split_random=inputs["random_split"] and inputs.find != "controls")
        )

    def in_use(self, inputs: CommonInputs) -> tuple[str, ...]:
        return super().in_use(inputs) + ("random_split",) * (inputs.find != "controls")


class MatchedVaccineInputs(_OfVaccine, MatchedInputs):
    label = N_("Vaccine effectiveness in matched sets")


class StratifiedVaccineInputs(_OfVaccine, StratifiedInputs):
    label = N_("Vaccine effectiveness, frequency-matched")
