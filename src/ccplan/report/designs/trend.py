"""Unmatched controls and ordered levels of exposure, in words."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.designs.trend import Trend, score_moments
from ccplan.core.significance import Criterion
from ccplan.formatting import exact, listed, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.designs.base import DesignText, Method, Step
from ccplan.report.designs.r_analysis import verdict
from ccplan.report.designs.r_code import Assumption, Lines, comment
from ccplan.report.document import Table
from ccplan.report.terms import figure

_METHODS = {
    "cochran-armitage": Method(
        N_("Cochran-Armitage"),
        N_("the normal approximation to the test for trend, without continuity correction ({citation})"),
        "armitage",
    )
}


class TrendText(DesignText):
    methods = _METHODS
    if_exposure = N_("Power would fall to about {power} if {share} of controls were above the lowest level.")
    if_effect = N_(
        "An odds ratio of {odds_ratio}, with every level’s log odds ratio shrunk in proportion, would leave "
        "about {power} power."
    )
    unit = N_("{odds_ratio} at the highest level")
    detectable = N_("At the highest level, with {target} power, {cases} and {controls}, {test}.")
    odds_ratio_axis = N_("Odds ratio at the highest level")
    exposure_axis = exposure_heading = N_("Controls above the lowest level")
    variation_note = N_(
        "The odds ratio is that of the highest level; the other levels change in step with it."
    )
    in_model = N_(
        "The levels will be scored 0, 1, 2 and so on, and each level’s odds ratio against the first will be "
        "reported too."
    )
    table_pointer = N_("Table {number} gives the levels of exposure.")
    regressions = (
        N_("the Wald test of the score in logistic regression"),
        N_("the likelihood-ratio test of the score in logistic regression"),
    )
    one_sided = (
        N_("The test looks only for a falling trend."),
        N_("The test looks only for a rising trend."),
    )

    def classical_test(self) -> tuple[str, str]:
        return _("Trend"), _("the Cochran-Armitage test for trend")

    def aim(self) -> str:
        if self.design.is_steady or self.answer.inputs.find == "detect":
            return ""
        if self.answer.inputs.find == "power":
            return _("For a trend in these uneven odds ratios, with {cases} and {controls}, {test}.")
        return _("{target} power to detect a trend in these uneven odds ratios, {test}.")

    def claim(self) -> str:
        if self.design.is_steady or self.answer.inputs.find == "detect":
            return ""
        return _("This gives {power} power to detect a trend in the uneven odds ratios below, at {level}.")

    def premises(self) -> Iterator[str]:
        yield _("Assumes that {share} of controls are above the lowest level.").format(
            share=terms.share(self.design.exposure)
        )

    def assumptions(self) -> Iterator[str]:
        design, is_stated = self.design, self.answer.inputs.find != "detect"
        yield _(
            "We assume that the levels of exposure ({names}), scored {scores}, hold {p0} of the controls."
        ).format(
            names="; ".join(_names(self.answer)),
            scores=listed([str(score) for score in range(len(self.design.p0))]),
            p0=listed([*map(terms.share, self.design.p0)]),
        )
        if is_stated:
            yield _(
                "With odds ratios of {odds_ratios} against the first level, they hold {p1} of the cases."
            ).format(
                odds_ratios=listed([*map(exact, design.odds_ratios)]), p1=listed([*map(percent, design.p1)])
            )
        elif design.has_effect:
            yield _(
                "Their log odds ratios against the first level are proportional to those of {odds_ratios}."
            ).format(odds_ratios=listed([*map(formatting.detectable, design.odds_ratios)]))

    def exposure_steps(self) -> Iterator[Step]:
        return score_steps(self.design)

    def formulas(self) -> tuple[str, str, str]:
        return trend_formulas(self.answer.ratio)

    def level_names(self) -> dict[int, str]:
        return dict(enumerate(_names(self.answer)))

    def table(self) -> Table:
        shown = formatting.detectable if self.answer.inputs.find == "detect" else exact
        names, design = _names(self.answer), self.design
        figures = map(shown, design.odds_ratios), map(terms.share, design.p0), map(percent, design.p1)
        rows = tuple(zip(names, map(str, range(len(names))), *figures, strict=True))
        header = (_("Level"), _("Score"), _("Odds ratio"), _("Share of controls"), _("Share of cases"))
        return Table(_("Levels of exposure"), header, rows)

    def r_exposure(self) -> Iterator[Assumption]:
        shares = _("The controls’ shares at each level, scored from 0 in this order: {names}.")
        yield Assumption("p0", self.design.p0, shares.format(names="; ".join(_names(self.answer))))
        yield Assumption(
            "odds_ratios", self.design.odds_ratios, _("Each level’s odds ratio against the first.")
        )

    def r_draw(self) -> Lines:
        return r_levels("exposure = seq_along(p0) - 1")

    def r_test(self) -> Lines:
        return r_trend(self.answer.study.criterion) if self.design.analysis == "score" else super().r_test()


def _names(answer: Answer) -> list[str]:
    rows = enumerate(answer.inputs["levels"])
    return [row.name.strip() or _("Level {number}").format(number=number) for number, row in rows]


def score_steps(design: Trend) -> Iterator[Step]:
    for label, mark, levels in (
        (_("Score among cases"), "₁", design.p1),
        (_("Score among controls"), "₀", design.p0),
    ):
        mean, variance = map(figure, score_moments(levels))
        yield (
            label,
            f"p = ({formatting.separated(map(figure, levels))}); μ{mark} = {mean}, V{mark} = {variance}",
        )


def trend_formulas(ratio: float) -> tuple[str, str, str]:
    return "μ₁ − μ₀", f"V̄ (1 + 1/{figure(ratio)})", f"V₁ + V₀ / {figure(ratio)}"


def r_levels(columns: str, shares: str = "p0") -> Lines:
    """Draws how many are at each level, from the controls' `shares` and the `odds_ratios`."""
    return [
        *comment(_("The cases’ shares are in proportion to the controls’ shares times the odds ratios.")),
        f"data.frame({columns},",
        f"           cases = rmultinom(1, cases, {shares} * odds_ratios),",
        f"           controls = rmultinom(1, controls, {shares}))",
    ]


def r_trend(criterion: Criterion) -> Lines:
    return [
        "study <- subset(study, cases + controls > 0)",
        "if (nrow(study) < 2) return(FALSE)",
        "test <- with(study, prop.trend.test(cases, cases + controls, exposure))",
        "rise <- with(study, weighted.mean(exposure, cases) - weighted.mean(exposure, controls))",
        "z <- sign(rise) * sqrt(test$statistic)",
        verdict(criterion),
    ]
