"""Matched sets and an amount of exposure, in words."""

from ccplan.core.sets import NO_LOSSES
from ccplan.i18n import N_, _
from ccplan.report.designs.base import Method
from ccplan.report.designs.continuous import ContinuousText
from ccplan.report.designs.in_sets import InSetsText
from ccplan.report.designs.r_code import Lines, comment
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
    r_of_means = "exp((mean_cases - mean_controls) / (sd * (1 - phi)))"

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

    def r_members(self) -> Lines:
        return [
            *comment(_("The exposure is in standard deviations among all controls.")),
            "centre <- rnorm(sets, 0, sqrt(phi))[set] + case * (1 - phi) * log(odds_ratio)",
            "exposure <- rnorm(length(set), centre, sqrt(1 - phi))",
        ]
