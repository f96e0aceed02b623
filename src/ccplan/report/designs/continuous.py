"""Unmatched controls and an amount of exposure, in words."""

from collections.abc import Iterator

from ccplan.formatting import exact
from ccplan.i18n import N_, _
from ccplan.report.designs.base import DesignText, Method, Step
from ccplan.report.designs.r_analysis import Logistic
from ccplan.report.designs.r_code import Assumption, Lines, comment
from ccplan.report.terms import figure

_METHODS = {"hsieh": Method(N_("Hsieh"), N_("Hsieh’s formula ({citation})"), "hsieh")}
_ASSUMED = {
    "per_sd": N_("We assume that the exposure is normally distributed."),
    "means": N_(
        "We assume a normally distributed exposure with a mean of {mean_cases} in cases and {mean_controls} "
        "in controls and a standard deviation of {sd}, which gives that odds ratio."
    ),
    "per_unit": N_(
        "We assume a normally distributed exposure with a standard deviation of {sd} and an odds ratio "
        "of {odds_ratio_per_unit} per unit."
    ),
}
_R_MEANINGS = {
    "mean_cases": N_("The mean exposure among cases."),
    "mean_controls": N_("The mean exposure among controls."),
    "odds_ratio_per_unit": N_("The odds ratio for one unit more."),
    "sd": N_("The standard deviation among controls."),
}


class ContinuousText(DesignText):
    methods = _METHODS
    unit = N_("{odds_ratio} per standard deviation")
    detectable = N_("Per standard deviation, with {target} power, {cases} and {controls}, {test}.")
    odds_ratio_axis = N_("Odds ratio per standard deviation")
    in_model = N_(
        "The exposure will enter as a linear term, with its odds ratio given per standard deviation among "
        "controls."
    )
    exposure_heading = N_("Exposure")
    r_effect = N_("The odds ratio per standard deviation among controls.")
    r_of_means = "exp((mean_cases - mean_controls) / sd)"

    def classical_test(self) -> tuple[str, str]:
        return _("Logistic score"), _("the score test of logistic regression")

    def assumptions(self) -> Iterator[str]:
        inputs = self.answer.inputs
        if inputs.find == "detect":
            yield _("We assume that the exposure is normally distributed.")
        else:
            typed = {name: exact(inputs.number(name)) for name in self.answer.design.effect(inputs)}
            yield _(_ASSUMED[inputs["continuous_as"]]).format(**typed)

    def of_means(self) -> str:
        """The formula for the odds ratio, with blanks for the two means and the standard deviation."""
        return "exp(({} − {}) / {})"

    def exposure_steps(self) -> Iterator[Step]:
        inputs = self.answer.inputs
        formula = {"means": self.of_means(), "per_unit": "{} ^ {}"}.get(inputs["continuous_as"])
        if formula and inputs.find != "detect":
            filled = formula.format(
                *(figure(inputs.number(name)) for name in self.answer.design.effect(inputs))
            )
            yield _("Odds ratio per SD"), f"OR = {filled} = {figure(self.design.odds_ratio)}"

    def formulas(self) -> tuple[str, str, str]:
        return f"ln {figure(self.design.odds_ratio)}", f"1 + 1/{figure(self.answer.ratio)}", "A"

    def r_exposure(self) -> Iterator[Assumption]:
        inputs = self.answer.inputs
        if inputs.find == "detect" or inputs["continuous_as"] == "per_sd":
            yield self.r_odds_ratio()
            return
        *effect, sd = self.answer.design.effect(inputs)
        for name in effect:
            yield Assumption(name, inputs.number(name), _(_R_MEANINGS[name]))
        per_sd = self.r_of_means if inputs["continuous_as"] == "means" else "odds_ratio_per_unit^sd"
        yield Assumption(sd, inputs.number(sd), _(_R_MEANINGS[sd]), f"odds_ratio <- {per_sd}")

    def r_draw(self) -> Lines:
        return [
            *comment(_("The exposure is in standard deviations from the controls’ mean.")),
            "case <- rep(1:0, c(cases, controls))",
            "data.frame(case, exposure = rnorm(length(case), case * log(odds_ratio)))",
        ]

    def r_model(self) -> Logistic:
        return Logistic("case")

    def r_rows(self) -> float:
        return self.r_groups.total
