"""Sentences for the designs with one share of controls exposed."""

from collections.abc import Iterator

from ccplan.core.designs.base import Design
from ccplan.formatting import percent
from ccplan.i18n import _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.r_code import Assumption, Lines
from ccplan.report.terms import figure


class OneShareText(DesignText):
    def _shown(self, name: str) -> str:
        """In full if it was typed."""
        inputs, value = self.answer.inputs, getattr(self.design, name)
        is_typed = name in self.answer.design.in_command(inputs) or (name == "p0" and bool(self.answer.parts))
        return terms.share(value) if is_typed else percent(value)

    def premises(self) -> Iterator[str]:
        yield _("Assumes that {p0} of controls are exposed.").format(p0=self._shown("p0"))

    def assumptions(self) -> Iterator[str]:
        stated = self.answer.design.in_command(self.answer.inputs)
        if self.answer.inputs.find == "detect":
            text = _("We assume that {p0} of controls are exposed.")
        elif "p1" in stated and "p0" in stated:
            text = _(
                "We assume that {p0} of controls and {p1} of cases are exposed, which gives that odds ratio."
            )
        elif "p1" in stated:
            text = _("We assume that {p1} of cases are exposed, and so {p0} of controls.")
        else:
            text = _("We assume that {p0} of controls are exposed, and so {p1} of cases.")
        yield text.format(p0=self._shown("p0"), p1=self._shown("p1"))

    def at_detectable(self) -> str:
        text = _("At an odds ratio of {odds_ratio}, {p1} of cases would be exposed.")
        return text.format(odds_ratio=terms.odds_ratio(self.answer), p1=percent(self.design.p1))

    def r_exposure(self) -> Iterator[Assumption]:
        """Any two of p0, p1 and the odds ratio can be typed, and the script then works out the third."""
        stated = self.answer.design.in_command(self.answer.inputs)
        p0 = Assumption("p0", self.design.p0, _(self.r_p0))
        if "p1" not in stated:
            yield from (p0, self.r_odds_ratio())
            return
        yield p0 if "p0" in stated else self.r_odds_ratio()
        solved = "\n".join(self.r_solved("odds_ratio" if "p0" in stated else "p0"))
        yield Assumption("p1", self.answer.inputs.number("p1"), _(self.r_p1), solved)

    def r_solved(self, unknown: str) -> Lines:
        """Finds p0 or the odds ratio from the other and p1."""
        if unknown == "p0":
            return ["p0 <- plogis(qlogis(p1) - log(odds_ratio))"]
        return ["odds_ratio <- exp(qlogis(p1) - qlogis(p0))"]


def log_odds_formulas(design: Design, unadjusted_variance: str) -> tuple[str, str, str]:
    adjusted = "[Σ x xᵀ w₁ r w₀ / (w₁ + r w₀)]⁻¹"
    return (
        f"ln {figure(design.observed_odds_ratio)}"
        + (f" − ln {figure(design.null_odds_ratio)}" if design.margin else ""),
        adjusted if design.confounders else unadjusted_variance,
        "A",
    )
