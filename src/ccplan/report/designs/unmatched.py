"""Unmatched controls and a yes/no exposure, in words."""

import math
from collections.abc import Iterator

from ccplan.core.designs.unmatched import ARCSINE, CONTROL_VARIANCE, LOG_ODDS, Unmatched
from ccplan.core.significance import normal_quantile
from ccplan.formatting import percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.r_analysis import verdict
from ccplan.report.designs.r_code import Lines, comment
from ccplan.report.designs.r_groups import InGroupsText
from ccplan.report.designs.yes_no import OneShareText, log_odds_formulas
from ccplan.report.references import REFERENCES
from ccplan.report.terms import figure

_METHODS = {
    "unpooled": Method(
        N_("Unpooled variance"), N_("the formula with unpooled variance ({citation})"), "chow"
    ),
    "kelsey": Method(N_("Kelsey"), N_("Kelsey’s formula ({citation})"), "kelsey"),
    "fleiss": Method(
        N_("Fleiss"), N_("Fleiss’s formula without continuity correction ({citation})"), "fleiss"
    ),
    "fleiss-cc": Method(
        N_("Fleiss, corrected"),
        N_("Fleiss’s formula with continuity correction ({citation})"),
        "fleiss_tytun_ury",
    ),
    "exact-chi2": Method(
        N_("Exact, chi-square"), N_("exact enumeration for the chi-square test ({citation})"), "chernick_liu"
    ),
    "exact-fisher": Method(
        N_("Exact, Fisher"), N_("exact enumeration for Fisher’s test ({citation})"), "chernick_liu"
    ),
    CONTROL_VARIANCE: Method(
        N_("Control variance (WHO)"),
        N_("the formula of the WHO manual, with the controls’ variance ({citation})"),
        "lwanga_lemeshow",
    ),
    ARCSINE: Method(N_("Arcsine"), N_("the arcsine formula of R’s pwr package")),
    "woolf": Method(N_("Woolf interval"), N_("Woolf’s variance of the log odds ratio ({citation})"), "woolf"),
}


class UnmatchedText(InGroupsText, OneShareText):
    design: Unmatched
    methods = _METHODS

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        if self.design.is_split_random:
            self.invitations = N_("To allow for losing {losses}, we will invite {total} people.")
            self.invite_briefly = N_("Invite {total} people.")
            self.invite_on_tab = N_("Invite {total} people, to allow for losing {losses}.")

    def decision(self) -> str:
        if not self.design.is_split_random:
            return super().decision()
        text = _("We will analyse {total} people, and expect about {cases} and {controls} among them.")
        return text.format(**terms.people(self.answer.groups))

    def premises(self) -> Iterator[str]:
        yield from super().premises()
        if self.design.is_split_random:
            yield _("Only the total is fixed.")

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        if self.design.is_split_random:
            text = _(
                "Only the total is fixed: each participant has a chance of {share} of being a case, and the "
                "power given below allows for that."
            )
            yield text.format(share=percent(self.answer.groups.cases / self.answer.groups.total))
        if self.design.method == "unpooled" and self.answer.ratio != 1:
            yield _(
                "The cases needed with equal groups are multiplied by (1 + r)/2r, for r controls per case."
            )

    def classical_test(self) -> tuple[str, str]:
        if self.design.test == "fisher":
            return _("Fisher"), _("Fisher’s exact test ({citation})").format(
                citation=REFERENCES["fisher"].short
            )
        return _("Chi-square"), _("Pearson’s chi-square test without continuity correction")

    def exposure_steps(self) -> Iterator[Step]:
        if self.design.confounders:
            return
        ratio, p0, errors = figure(self.design.odds_ratio), figure(self.design.p0), self.design.errors
        filled = f"{ratio} × {p0} / (1 + {p0} × ({ratio} − 1)) = {figure(self.design.p1)}"
        yield (_("Exposed cases"), f"p₁ = OR p₀ / (1 + p₀ (OR − 1)) = {filled}")
        if self.design.recorded != (self.design.p1, self.design.p0):
            cases = (
                self.design.p1,
                errors.case_sensitivity,
                1 - self.design.p1,
                errors.case_specificity,
                self.design.recorded[0],
            )
            controls = (
                self.design.p0,
                errors.sensitivity,
                1 - self.design.p0,
                errors.specificity,
                self.design.recorded[1],
            )
            recorded = "{} = {} × {} + {} × (1 − {}) = {}"
            yield _("Cases recorded as exposed"), recorded.format("p₁", *map(figure, cases))
            yield _("Controls recorded as exposed"), recorded.format("p₀", *map(figure, controls))
        if not (
            self.design.is_exact
            or self.design.method in ("unpooled", CONTROL_VARIANCE, LOG_ODDS)
            or self.answer.inputs.find == "precision"
        ):
            p1, p0, r = map(figure, (*self.design.recorded, self.answer.ratio))
            pooled = f"({p1} + {r} × {p0}) / (1 + {r}) = {figure(_pooled(self.design, self.answer.ratio))}"
            yield _("Exposure in both groups together"), f"p̄ = (p₁ + r p₀) / (1 + r) = {pooled}"

    def formulas(self) -> tuple[str, str, str]:
        p1, q1, p0, q0 = _shares(self.design)
        r, pooled = figure(self.answer.ratio), _pooled(self.design, self.answer.ratio)
        effect = f"p₁ − p₀ = {p1} − {p0}"
        if self.design.method == LOG_ODDS:
            variance = f"1/(p₁q₁) + 1/(r p₀q₀) = 1/({p1} × {q1}) + 1/({r} × {p0} × {q0})"
            return log_odds_formulas(self.design, variance)
        if self.design.method == "unpooled":
            return effect, f"(p₁q₁ + p₀q₀)(1 + r) / 2r, r = {r}  ⇒  A", "A"
        null = f"p̄q̄ (1 + 1/r) = {figure(pooled)} × {figure(1 - pooled)} × (1 + 1/{r})"
        if self.design.method == CONTROL_VARIANCE:
            null = f"p₀q₀ (1 + 1/r) = {p0} × {q0} × (1 + 1/{r})"
        true = f"p₁q₁ + p₀q₀ / r = {p1} × {q1} + {p0} × {q0} / {r}"
        return effect, null, "A" if self.design.method == "kelsey" else true

    def own_size_steps(self) -> list[Step]:
        assert self.answer.size
        p1, q1, p0, q0 = _shares(self.design)
        criterion = self.answer.study.criterion
        za, r, cases = map(figure, (criterion.z, self.answer.ratio, self.answer.size.unadjusted))
        if self.answer.inputs["ci_chance"] != "" and self.answer.target is None:
            text = _(
                "The chances of the 2×2 tables with an interval that narrow first reach the target at "
                "{cases}."
            )
            return [(_("Search"), text.format(cases=terms.cases(int(self.answer.size.unadjusted))))]
        if self.answer.target is None:
            aim, odds_ratio = self.answer.design.width(self.answer.inputs), self.design.observed_odds_ratio
            width = figure(math.exp(aim.log_ratio(odds_ratio)))
            stated = figure(
                self.answer.inputs.number(name := self.answer.design.width_input(self.answer.inputs))
            )
            limits = {
                "relative_precision": f"F = 1 / (1 − {stated})² = {width}",
                "ve_width": f"F = exp(2 asinh({stated} / (2 × {figure(odds_ratio)}))) = {width}",
            }.get(name, f"F = {width}")
            filled = f"(2 × {za} / ln {width})² × [1/({p1} × {q1}) + 1/({r} × {p0} × {q0})]"
            return [
                (_("Ratio of the limits"), limits),
                (_("Cases"), f"n = (2 zα / ln F)² [1/(p₁q₁) + 1/(r p₀q₀)] = {filled} = {cases}"),
            ]
        if self.design.method != "unpooled":
            return []
        equal = self.design.terms(1)
        zb, d, n_c = map(
            figure,
            (
                normal_quantile(self.answer.target),
                abs(equal.effect),
                equal.cases(criterion, self.answer.target),
            ),
        )
        filled = f"({p1} × {q1} + {p0} × {q0}) × ({za} + {zb})² / {d}² = {n_c}"
        return [
            (_("Effect"), f"d = p₁ − p₀ = {p1} − {p0} = {figure(equal.effect)}"),
            (_("Cases with equal groups"), f"n_c = (p₁q₁ + p₀q₀)(zα + zβ)² / d² = {filled}"),
            (
                _("Cases, adjusted for the ratio"),
                f"n = n_c (1 + r) / 2r = {n_c} × (1 + {r}) / (2 × {r}) = {cases}",
            ),
        ]

    def r_draw(self) -> Lines:
        if not self.design.is_split_random:
            return super().r_draw()
        return [
            *comment(_("Only the total is fixed, and chance decides who is a case.")),
            "total <- cases + controls",
            "cases <- rbinom(1, total, cases / total)",
            "controls <- total - cases",
            *super().r_draw(),
        ]

    def r_test(self) -> Lines:
        criterion, counts = self.answer.study.criterion, "counts <- cbind(study$cases, study$controls)"
        if self.design.test == "fisher":
            side = (
                ""
                if criterion.looks_both_ways
                else ', alternative = if (direction > 0) "greater" else "less"'
            )
            return [
                counts,
                f"p <- fisher.test(counts, conf.int = FALSE{side})$p.value",
                "signif(p, 10) <= level",
            ]
        if self.design.test != "score":
            return super().r_test()
        return [
            counts,
            "z <- sign(det(counts)) * sqrt(chisq.test(counts, correct = FALSE)$statistic)",
            verdict(criterion),
        ]

    def r_rows(self) -> float:
        # R's fisher.test goes through every table that has the same margins.
        return self.r_groups.cases / 5 if self.design.test == "fisher" else super().r_rows()


def _shares(design: Unmatched) -> list[str]:
    return [figure(share) for exposed in design.recorded for share in (exposed, 1 - exposed)]


def _pooled(design: Unmatched, ratio: float) -> float:
    return (design.recorded[0] + ratio * design.recorded[1]) / (1 + ratio)
