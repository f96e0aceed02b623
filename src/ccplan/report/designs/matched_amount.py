"""Matched sets and an amount of exposure, in words."""

from ccplan.core.sets import NO_LOSSES
from ccplan.i18n import N_, _
from ccplan.report.designs.base import Method
from ccplan.report.designs.continuous import ContinuousText
from ccplan.report.designs.in_sets import InSetsText
from ccplan.report.terms import figure

_METHODS = {
    "lachin": Method(
        N_("Lachin"),
        N_("Lachin’s formula for matched sets ({citation})"),
        "lachin",
    )
}


class MatchedAmountText(InSetsText, ContinuousText):
    methods = _METHODS

    def likeness(self) -> str:
        return _(
            "The standard deviation is that among all controls, and a share of {phi} of their variance (phi) "
            "lies between sets."
        )

    def of_means(self) -> str:
        return f"exp(({{}} − {{}}) / ({{}} × (1 − {figure(self.design.phi)})))"

    def formulas(self) -> tuple[str, str, str]:
        variance = f"(1 + 1/{figure(self.answer.ratio)}) / (1 − {figure(self.design.phi)})"
        if self.design.losses != NO_LOSSES:
            variance = f"1 / [(1 − {figure(self.design.phi)}) Σ P(j) j / (j + 1)]"
        return f"ln {figure(self.design.odds_ratio)}", variance, "A"
