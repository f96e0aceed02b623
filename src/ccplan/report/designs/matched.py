"""Matched sets and a yes/no exposure, in words."""

from collections.abc import Iterator

from ccplan.core.designs.in_sets import SHARED
from ccplan.core.designs.matched import Matched
from ccplan.core.sets import NO_LOSSES
from ccplan.formatting import count, percent
from ccplan.i18n import N_, _
from ccplan.plan.designs.matched import by_dupont
from ccplan.report import terms
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.in_sets import InSetsText
from ccplan.report.designs.yes_no import OneShareText
from ccplan.report.document import Table
from ccplan.report.references import REFERENCES
from ccplan.report.terms import figure

_METHODS = {
    "dupont": Method(N_("Dupont"), N_("We used Dupont’s method for matched sets ({citation})."), "dupont"),
    SHARED: Method(
        N_("Shared surroundings"),
        N_(
            "We used Dupont’s formula ({citation}), with the chance of each kind of set taken from that "
            "model."
        ),
        "dupont",
    ),
}


class MatchedText(InSetsText, OneShareText):
    design: Matched
    methods = _METHODS
    methods_note = N_(
        "Each formula’s true power is under its own model of the sets; the last row is for the plan’s."
    )
    table_pointer = N_("Table {number} gives the sets to be expected.")

    def classical_test(self) -> tuple[str, str]:
        if self.answer.ratio == 1:
            return _("McNemar"), _("McNemar’s test without continuity correction")
        name = _("the Mantel-Haenszel test without continuity correction ({citation})")
        return _("Mantel-Haenszel"), name.format(citation=REFERENCES["mantel_haenszel"].short)

    def likeness(self) -> str:
        if self.design.is_shared:
            return _(
                "Each set is taken to have its own chance of exposure, from a beta distribution that gives a "
                "correlation (phi) of {phi} between any two of its controls."
            )
        return _(
            "The correlation of exposure between a case and its matched control (phi) is taken to be {phi}."
        )

    def beside(self) -> str:
        dupont = by_dupont(self.answer.inputs) if self.design.is_shared else None
        if dupont is None:
            return ""
        text = _(
            "Dupont’s own model, in which the controls of a set resemble only their case, gives {cases} by "
            "formula."
        )
        return text.format(cases=terms.cases(dupont.cases))

    def exposure_steps(self) -> Iterator[Step]:
        design, controls = self.design, int(self.answer.ratio)
        ratio, phi, p0, p1 = map(figure, (design.odds_ratio, design.phi, design.p0, design.p1))
        model = f"(p₁q₀ − c) / (p₀q₁ − c) = {ratio}, c = {phi} × √(p₁q₁p₀q₀), p₀ = {p0}"
        if design.is_shared:
            model = f"E(π) = {p0}, V(π) = {phi} p₀q₀, p₁ = E[{ratio} π / (1 − π + {ratio} π)]"
        yield _("Exposed cases"), f"{model}  ⇒  p₁ = {p1}"
        shares = enumerate(design.chances_with(controls)[1:-1].tolist(), 1)
        yield _("Chance of m exposed in a set"), ", ".join(f"t({m}) = {figure(t)}" for m, t in shares)
        yield _("Chance that the case is one of them"), f"h(ψ) = mψ / (mψ + {controls + 1} − m)"
        if design.losses != NO_LOSSES:
            sizes = design.losses.set_sizes(controls).items()
            left = ", ".join(f"P({left}) = {figure(chance)}" for left, chance in sizes)
            yield _("Controls left in a set; each sum below is averaged over these"), left

    def formulas(self) -> tuple[str, str, str]:
        return "Σ t h(OR) − Σ t h(1)", "Σ t h(1) (1 − h(1))", "Σ t h(OR) (1 − h(OR))"

    def table(self) -> Table:
        case_exposed, case_unexposed = self.design.discordant_sets(self.answer.groups)
        sets, usable = self.answer.groups.cases, self.design.remaining(self.answer.groups)[0]
        rows = [
            (_("Discordant, case exposed"), case_exposed),
            (_("Discordant, case unexposed"), case_unexposed),
            (_("All alike in exposure"), max(usable - case_exposed - case_unexposed, 0)),
        ]
        rows += [(_("Lost"), sets - usable)] if self.design.losses != NO_LOSSES else []
        return Table(
            _("Expected matched sets"),
            (_("Kind of set"), _("Sets"), _("Share")),
            (
                *((name, terms.expected_count(value), percent(value / sets)) for name, value in rows),
                (_("Total"), count(sets), ""),
            ),
            _("Only discordant sets, whose members differ in exposure, say anything about the odds ratio."),
        )
