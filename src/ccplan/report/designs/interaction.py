"""The interaction of two exposures, in words."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.designs.interaction import Interaction
from ccplan.formatting import exact, listed, percent
from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText, Step
from ccplan.report.designs.r_analysis import Logistic
from ccplan.report.designs.r_code import Assumption, Lines
from ccplan.report.designs.trend import r_levels
from ccplan.report.designs.yes_no import log_odds_formulas
from ccplan.report.document import Table
from ccplan.report.terms import figure


class InteractionText(DesignText):
    design: Interaction
    unit = N_("{odds_ratio} for the interaction")
    detectable = N_("For the interaction, with {target} power, {cases} and {controls}, {test}.")
    odds_ratio_axis = N_("Interaction odds ratio")
    exposure_heading = without_exposure = ""
    variation_note = N_("The odds ratio is that of the interaction.")
    in_model = N_(
        "The model will hold both exposures and their product, and we will report the odds ratio of each "
        "combination."
    )
    table_pointer = N_("Table {number} gives the four combinations of exposure.")
    regressions = (
        N_("the Wald test of the product term in logistic regression"),
        N_("the likelihood-ratio test of the product term in logistic regression"),
    )

    def premises(self) -> Iterator[str]:
        yield _("Among controls, the two exposures have shares of {p0}.").format(
            p0=listed([*map(terms.share, self.design.p0)])
        )

    def assumptions(self) -> Iterator[str]:
        names = self._names()
        yield _(
            "We assume two exposures ({names}), independent among controls, of whom {p0} have them; each in "
            "the absence of the other, they have odds ratios of {alone}."
        ).format(
            names="; ".join(names),
            p0=listed([*map(terms.share, self.design.p0)]),
            alone=listed([*map(exact, self.design.alone)]),
        )
        if self.answer.inputs.find != "detect":
            text = _(
                "The interaction multiplies their product by {odds_ratio}, so that both together have an "
                "odds ratio of {both}."
            )
            yield text.format(
                odds_ratio=terms.odds_ratio(self.answer),
                both=formatting.odds_ratio(self.design.odds_ratios[-1]),
            )

    def exposure_steps(self) -> Iterator[Step]:
        shares = zip(
            self.level_names().values(), self.design.case_shares, self.design.control_shares, strict=True
        )
        for name, w1, w0 in shares:
            yield name, f"w₁ = {figure(w1)}, w₀ = {figure(w0)}"

    def formulas(self) -> tuple[str, str, str]:
        return log_odds_formulas(self.design, f"Σ [1/w₁ + 1/({figure(self.answer.ratio)} w₀)]")

    def level_names(self) -> dict[int, str]:
        alone = (_("{name} only").format(name=name) for name in self._names())
        return dict(enumerate([_("Neither"), *alone, _("Both")]))

    def table(self) -> Table:
        design = self.design
        figures = (
            map(formatting.odds_ratio, design.odds_ratios),
            map(percent, design.control_shares),
            map(percent, design.case_shares),
        )
        return Table(
            _("Combinations of exposure"),
            (_("Exposure"), _("Odds ratio"), _("Share of controls"), _("Share of cases")),
            tuple(zip(self.level_names().values(), *figures, strict=True)),
            _(
                "The interaction is on the scale of odds ratios: 1 means that they multiply, not that risks "
                "add."
            ),
        )

    def _names(self) -> list[str]:
        rows = enumerate(self.answer.inputs["exposures"], 1)
        return [row.name.strip() or _("Exposure {number}").format(number=number) for number, row in rows]

    def r_exposure(self) -> Iterator[Assumption]:
        shares = _("The shares of controls with each of two independent exposures: {names}.")
        yield Assumption("p0", self.design.p0, shares.format(names="; ".join(self._names())))
        yield Assumption("alone", self.design.alone, _("Each one’s odds ratio in the absence of the other."))
        yield Assumption(
            "interaction", self.design.odds_ratio, _("With both, this multiplies their product.")
        )

    def r_draw(self) -> Lines:
        return [
            "first <- c(0, 1, 0, 1)",
            "second <- c(0, 0, 1, 1)",
            "shares <- dbinom(first, 1, p0[1]) * dbinom(second, 1, p0[2])",
            "odds_ratios <- alone[1]^first * alone[2]^second * interaction^(first * second)",
            *r_levels("first, second", "shares"),
        ]

    def r_model(self) -> Logistic:
        return Logistic(others=("first", "second"), term="first:second")
