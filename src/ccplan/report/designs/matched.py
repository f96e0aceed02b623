"""Matched sets and a yes/no exposure, in words."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ccplan import formatting
from ccplan.core.designs.in_sets import SHARED
from ccplan.core.designs.matched import Matched
from ccplan.core.rounding import round_up
from ccplan.core.sets import NO_LOSSES
from ccplan.core.study import Size
from ccplan.errors import InputError
from ccplan.formatting import count, percent
from ccplan.i18n import N_, _
from ccplan.plan.designs.matched import AS_UNMATCHED, UNCORRELATED
from ccplan.report import terms
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.in_sets import R_WEIGHT, InSetsText
from ccplan.report.designs.r_code import Lines, block, comment
from ccplan.report.designs.yes_no import OneShareText, log_odds_formulas
from ccplan.report.document import Table
from ccplan.report.references import REFERENCES
from ccplan.report.terms import figure

_METHODS = {
    "dupont": Method(N_("Dupont"), N_("Dupont’s method for matched sets ({citation})"), "dupont"),
    SHARED: Method(
        N_("Shared surroundings"),
        N_("Dupont’s formula ({citation}) applied to sets that share their surroundings"),
        "dupont",
    ),
    UNCORRELATED: Method(
        N_("Discordant pairs"),
        N_("the textbook formula for discordant pairs or sets, which takes phi to be 0"),
    ),
    AS_UNMATCHED: Method(
        N_("Fleiss"), N_("Fleiss’s formula for unmatched groups, which ignores the matching")
    ),
}
_R_DUPONT_GAP = [
    "covariance <- phi * sqrt(p1 * (1 - p1) * p0 * (1 - p0))",
    "p1 * (1 - p0) - covariance - odds_ratio * (p0 * (1 - p1) - covariance)",
]
_R_SHARED_GAP = [
    R_WEIGHT,
    "above <- function(x) pbeta(plogis(log(odds_ratio) - x), (1 - p0) * weight, p0 * weight)",
    "exposed <- function(x) dlogis(x) * above(x)",
    "integrate(exposed, -Inf, Inf, rel.tol = 1e-8, stop.on.error = FALSE)$value - p1",
]


class MatchedText(InSetsText, OneShareText):
    design: Matched
    methods = _METHODS
    table_pointer = N_("Table {number} gives the sets to be expected.")

    def classical_test(self) -> tuple[str, str]:
        if self.answer.ratio == 1:
            return _("McNemar"), _("McNemar’s test without continuity correction")
        name = _("the Mantel-Haenszel test without continuity correction ({citation})")
        return _("Mantel-Haenszel"), name.format(citation=REFERENCES["mantel_haenszel"].short)

    def likeness(self) -> str:
        if self.design.is_shared:
            return _(
                "The chance of exposure varies between sets, following a beta distribution, with a "
                "correlation (phi) of {phi} between any two possible controls for a case; the odds ratio "
                "applies within each set."
            )
        return _("The correlation of exposure between a case and its matched control (phi) is {phi}.")

    def on_methods(self) -> str:
        if self.design.margin:
            return ""
        note = _(
            "Each formula’s true power is under its own model of the sets; the last row is for the plan’s."
        )
        textbook = self._by_formula(phi=0) if self.answer.ratio == 1 else None
        if textbook is None or self.design.phi == 0:
            return terms.sentences(note, self._discordant_pairs())
        text = _("Textbooks take phi to be 0, which gives {pairs} pairs.").format(
            pairs=count(textbook.groups.cases)
        )
        return terms.sentences(note, self._discordant_pairs(), text)

    def beside(self) -> str:
        pairs = "" if self.design.is_exact else self._discordant_pairs()
        dupont = self._by_formula(is_shared=False) if self.design.is_shared else None
        if dupont is None or dupont.groups == self.answer.groups:
            return pairs
        text = _(
            "For comparison, a model in which controls resemble their case but not each other gives {cases} "
            "by formula ({citation})."
        )
        return terms.sentences(
            pairs, text.format(cases=terms.cases(dupont.groups.cases), citation=REFERENCES["dupont"].short)
        )

    def _by_formula(self, **changes: Any) -> Size | None:
        """For the same odds ratio, as other tools would give it."""
        answer = self.answer
        if answer.inputs.find != "size" or not answer.target or answer.parts or self.design.margin:
            return None
        with suppress(InputError):
            return answer.study.using(self.design.as_formula().changed(**changes)).size(
                answer.ratio, answer.target
            )
        return None

    def _discordant_pairs(self) -> str:
        size = self._by_formula() if self.answer.ratio == 1 else None
        if size is None:
            return ""
        share = sum(self.design.discordant_sets(size.groups)) / size.groups.cases
        text = _(
            "For pairs this is the discordant-pairs formula ({citation}): {pairs} such pairs are needed, and "
            "{share} of all pairs should be discordant."
        )
        pairs = count(round_up(size.unrounded * share))
        return text.format(citation=REFERENCES["schlesselman"].short, pairs=pairs, share=percent(share))

    def exposure_steps(self) -> Iterator[Step]:
        design, controls = self.design, int(self.answer.ratio)
        ratio, phi, p0, p1 = map(figure, (design.odds_ratio, design.phi, design.p0, design.p1))
        model = f"(p₁q₀ − c) / (p₀q₁ − c) = {ratio}, c = {phi} × √(p₁q₁p₀q₀), p₀ = {p0}"
        if design.is_shared:
            model = f"E(π) = {p0}, V(π) = {phi} p₀q₀, p₁ = E[{ratio} π / (1 − π + {ratio} π)]"
        yield _("Exposed cases"), f"{model}  ⇒  p₁ = {p1}"
        shares = enumerate(design.chances_with(controls)[1:-1].tolist(), 1)
        yield (
            _("Chance of m exposed in a set"),
            formatting.separated(f"t({m}) = {figure(t)}" for m, t in shares),
        )
        yield _("Chance that the case is one of them"), f"h(ψ) = mψ / (mψ + {controls + 1} − m)"
        if design.losses != NO_LOSSES:
            sizes = design.losses.set_sizes(controls).items()
            left = formatting.separated(f"P({left}) = {figure(chance)}" for left, chance in sizes)
            yield _("Controls left in a set; each sum below is averaged over these"), left

    def formulas(self) -> tuple[str, str, str]:
        if self.design.margin:
            return log_odds_formulas(self.design, "1 / Σ t h(OR) (1 − h(OR))")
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

    def r_solved(self, unknown: str) -> Lines:
        gap = _R_SHARED_GAP if self.design.is_shared else _R_DUPONT_GAP
        root = (
            "p0 <- plogis(uniroot(function(x) gap(plogis(x), odds_ratio), c(-25, 25), tol = 1e-9)$root)"
            if unknown == "p0"
            else "odds_ratio <- exp(uniroot(function(x) gap(p0, exp(x)), c(-15, 15), tol = 1e-9)$root)"
        )
        meaning = comment(_("This is 0 where p0 and the odds ratio agree with p1."))
        return [*meaning, *block("gap <- function(p0, odds_ratio)", gap), root]

    def r_members(self) -> Lines:
        if self.design.is_shared:
            return [
                *comment(
                    _("Each set has its own odds of exposure; its case’s are those times the odds ratio.")
                ),
                R_WEIGHT,
                "chance <- rbeta(sets, p0 * weight, (1 - p0) * weight)",
                "exposure <- rbinom(length(set), 1, plogis(qlogis(chance[set]) + case * log(odds_ratio)))",
            ]
        whose = _(
            "The model keeps only that number exposed in each set. Whether the case is among them is drawn "
            "from the odds ratio, so that it holds within sets of any size."
        )
        return [
            *comment(
                _("In Dupont’s model, the odds ratio is that between the two kinds of discordant pair.")
            ),
            "covariance <- function(p1) phi * sqrt(p1 * (1 - p1) * p0 * (1 - p0))",
            "discordant <- function(p1) c(p1 * (1 - p0), p0 * (1 - p1)) - covariance(p1)",
            "excess <- function(p1) discordant(p1)[1] - odds_ratio * discordant(p1)[2]",
            "p1 <- uniroot(excess, 0:1, tol = 1e-14)$root",
            *comment(_("A control’s chance of exposure depends only on its case.")),
            "of_case <- rbinom(sets, 1, p1)",
            "chance <- p0 + covariance(p1) / ifelse(of_case, p1, p1 - 1)",
            "exposed <- of_case + rbinom(sets, ratio, pmin(pmax(chance, 0), 1))",
            *comment(whose),
            "of_case <- rbinom(sets, 1, plogis(qlogis(exposed / (1 + ratio)) + log(odds_ratio)))",
            "exposure <- c(of_case, rep(seq_len(ratio), each = sets) <= exposed - of_case)",
        ]

    def r_test(self) -> Lines:
        same = _("The score test of this model is the Mantel-Haenszel test, and for pairs McNemar’s.")
        return comment(same) * (self.design.analysis == "score") + super().r_test()
