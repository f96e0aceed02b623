"""Sentences for the designs with one share of controls exposed."""

from collections.abc import Iterator

from ccplan.core.designs.base import Design
from ccplan.formatting import percent
from ccplan.i18n import _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText
from ccplan.report.terms import figure


class OneShareText(DesignText):
    def assumptions(self) -> Iterator[str]:
        p1 = percent(self.design.p1)
        if self.answer.inputs.find == "detect":
            text = _("We assume that {p0} of controls are exposed.")
        elif self.answer.design.effect(self.answer.inputs) == ("p1",):
            text = _(
                "We assume that {p0} of controls and {p1} of cases are exposed, an odds ratio of "
                "{odds_ratio}."
            )
            p1 = terms.share(self.answer.inputs.number("p1"))
        else:
            text = _(
                "We assume that {p0} of controls are exposed and that the odds ratio is {odds_ratio}, so "
                "that {p1} of cases are exposed."
            )
        yield text.format(p0=terms.share(self.design.p0), p1=p1, odds_ratio=terms.odds_ratio(self.answer))

    def at_detectable(self) -> str:
        text = _("At an odds ratio of {odds_ratio}, {p1} of cases would be exposed.")
        return text.format(odds_ratio=terms.odds_ratio(self.answer), p1=percent(self.design.p1))


def log_odds_formulas(design: Design, unadjusted_variance: str) -> tuple[str, str, str]:
    adjusted = "[Σ x xᵀ w₁ r w₀ / (w₁ + r w₀)]⁻¹"
    return (
        f"ln {figure(design.observed_odds_ratio)}",
        adjusted if design.confounders else unadjusted_variance,
        "A",
    )
