"""Matched sets and a yes/no exposure, in words."""

from collections.abc import Iterator

from ccplan.core.designs.matched import Matched
from ccplan.formatting import count, exact, percent
from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.yes_no import OneShareText
from ccplan.report.document import Table
from ccplan.report.references import REFERENCES
from ccplan.report.terms import figure

METHODS = {
    "dupont": Method(N_("Dupont"), N_("We used Dupont’s method for matched sets ({citation})."), "dupont")
}


class MatchedText(OneShareText):
    design: Matched
    openings = (N_("Each case will be individually matched to {controls}."),) * 2
    table_pointer = N_("Table {number} gives the sets to be expected.")
    replacement_note = N_(
        "This assumes that controls are sought only for cases who take part, and are replaced if lost."
    )

    def test(self) -> tuple[str, str]:
        if self.answer.ratio == 1:
            return _("McNemar"), _("McNemar’s test without continuity correction")
        name = _("the Mantel-Haenszel test without continuity correction ({citation})")
        return _("Mantel-Haenszel"), name.format(citation=REFERENCES["mantel_haenszel"].short)

    def remark(self) -> str:
        return _("Each set has one case and {controls}.").format(controls=terms.controls(self.answer.ratio))

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        text = _(
            "The correlation of exposure between a case and its matched control (phi) is taken to be {phi}."
        )
        yield text.format(phi=exact(self.design.phi))

    def exposure_steps(self) -> Iterator[Step]:
        ratio, phi, p0, p1 = map(
            figure, (self.design.odds_ratio, self.design.phi, self.design.p0, self.design.p1)
        )
        yield (
            _("Exposed cases"),
            f"(p₁q₀ − c) / (p₀q₁ − c) = {ratio}, c = {phi} × √(p₁q₁p₀q₀), p₀ = {p0}  ⇒  p₁ = {p1}",
        )
        shares = enumerate(self.design.discordant(int(self.answer.ratio)), 1)
        yield _("Chance of m exposed in a set"), ", ".join(f"t({m}) = {figure(t)}" for m, t in shares)
        yield _("Chance that the case is one of them"), f"h(ψ) = mψ / (mψ + {int(self.answer.ratio) + 1} − m)"

    def formulas(self) -> tuple[str, str, str]:
        return "Σ t h(OR) − Σ t h(1)", "Σ t h(1) (1 − h(1))", "Σ t h(OR) (1 − h(OR))"

    def table(self) -> Table:
        case_exposed, case_unexposed = self.design.discordant_sets(self.answer.groups)
        sets = self.answer.groups.cases
        rows = (
            (_("Discordant, case exposed"), case_exposed),
            (_("Discordant, case unexposed"), case_unexposed),
            (_("All alike in exposure"), max(sets - case_exposed - case_unexposed, 0)),
        )
        return Table(
            _("Expected matched sets"),
            (_("Kind of set"), _("Sets"), _("Share")),
            (
                *((name, terms.expected_count(value), percent(value / sets)) for name, value in rows),
                (_("Total"), count(sets), ""),
            ),
            _("Only discordant sets, whose members differ in exposure, say anything about the odds ratio."),
        )
