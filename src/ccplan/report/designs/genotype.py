"""A genotype, in words."""

from collections.abc import Iterator

from ccplan.core.designs.genotype import PerAllele, hardy_weinberg
from ccplan.formatting import listed, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.designs.base import DesignText, Step
from ccplan.report.designs.r_code import Assumption, Lines
from ccplan.report.designs.trend import TrendText, r_levels, r_trend, score_steps, trend_formulas
from ccplan.report.designs.unmatched import UnmatchedText
from ccplan.report.terms import figure


class _OfGene(DesignText):
    if_exposure = N_("Power would fall to about {power} if the allele frequency were {share}.")
    exposure_axis = exposure_heading = N_("Allele frequency")
    exposure_curve = N_("Power against the allele frequency")
    in_model = N_(
        "Genotypes will be coded as for the study size, and we will check the controls for Hardy-Weinberg "
        "proportions."
    )
    comparison: str  # what the odds ratio is for

    def premises(self) -> Iterator[str]:
        yield _("The allele frequency is {frequency}.").format(
            frequency=terms.share(self.design.allele_frequency)
        )

    def assumptions(self) -> Iterator[str]:
        frequency = self.design.allele_frequency
        yield _(
            "We assume an allele frequency of {frequency} among controls, and Hardy-Weinberg proportions, so "
            "that {shares} of them have no, one and two copies."
        ).format(frequency=terms.share(frequency), shares=listed([*map(percent, hardy_weinberg(frequency))]))
        yield _(self.comparison)

    def r_frequency(self, p0: str) -> Assumption:
        meaning = _("The allele frequency among controls, who are in Hardy-Weinberg proportions.")
        return Assumption("allele_frequency", self.design.allele_frequency, meaning, f"p0 <- {p0}")

    def r_odds_ratio(self) -> Assumption:
        return Assumption("odds_ratio", self.design.odds_ratio, _(self.comparison))


class GenotypeText(_OfGene, UnmatchedText):
    """For a dominant or a recessive effect."""

    @classmethod
    def of(cls, answer: Answer) -> DesignText:
        return PerAlleleText(answer) if isinstance(answer.study.design, PerAllele) else cls(answer)

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        if answer.inputs["inheritance"] == "dominant":
            self.unit = N_("{odds_ratio} for one copy or more")
            self.comparison = N_(
                "The effect is dominant: people with one or two copies are compared with those who have none."
            )
            self._levels = {1: _("One or two copies"), 0: _("No copy")}
        else:
            self.unit = N_("{odds_ratio} for two copies")
            self.comparison = N_(
                "The effect is recessive: people with two copies are compared with all others."
            )
            self._levels = {1: _("Two copies"), 0: _("One copy or none")}

    def exposure_steps(self) -> Iterator[Step]:
        frequency = figure(self.answer.inputs.number("allele_frequency"))
        is_dominant = self.answer.inputs["inheritance"] == "dominant"
        share = f"1 − (1 − {frequency})²" if is_dominant else f"{frequency}²"
        yield _("Exposed controls"), f"p₀ = {share} = {figure(self.design.p0)}"
        yield from super().exposure_steps()

    def at_detectable(self) -> str:
        return ""

    def level_names(self) -> dict[int, str]:
        return self._levels

    def r_exposure(self) -> Iterator[Assumption]:
        is_dominant = self.answer.inputs["inheritance"] == "dominant"
        yield self.r_frequency("1 - (1 - allele_frequency)^2" if is_dominant else "allele_frequency^2")
        yield self.r_odds_ratio()


class PerAlleleText(_OfGene):
    design: PerAllele
    methods = TrendText.methods
    unit = N_("{odds_ratio} per allele")
    detectable = N_("Per allele, with {target} power, {cases} and {controls}, {test}.")
    odds_ratio_axis = N_("Odds ratio per allele")
    comparison = N_(
        "Each copy multiplies the odds by the same factor, so the genotypes are scored 0, 1 and 2."
    )
    regressions = (
        N_("the Wald test of the number of copies in logistic regression"),
        N_("the likelihood-ratio test of the number of copies in logistic regression"),
    )

    def classical_test(self) -> tuple[str, str]:
        return _("Trend"), _("the Cochran-Armitage test for trend")

    def exposure_steps(self) -> Iterator[Step]:
        return score_steps(self.design.trend)

    def formulas(self) -> tuple[str, str, str]:
        return trend_formulas(self.answer.ratio)

    def level_names(self) -> dict[int, str]:
        return {0: _("No copy"), 1: _("One copy"), 2: _("Two copies")}

    def r_exposure(self) -> Iterator[Assumption]:
        yield self.r_frequency("dbinom(0:2, 2, allele_frequency)")
        yield self.r_odds_ratio()

    def r_draw(self) -> Lines:
        return ["odds_ratios <- odds_ratio^(0:2)", *r_levels("exposure = 0:2")]

    def r_test(self) -> Lines:
        return r_trend(self.answer.study.criterion) if self.design.analysis == "score" else super().r_test()
