"""A vaccine in the R script. Its sentences elsewhere are reworded by resources/vaccine-wording.json."""

from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.matched import MatchedText
from ccplan.report.designs.r_code import Assumption
from ccplan.report.designs.stratified import StratifiedText
from ccplan.report.designs.unmatched import UnmatchedText


class _OfVaccine(DesignText):
    r_p0 = N_("The share of controls who are vaccinated, which is the exposure.")
    r_p1 = N_("The share of cases who are vaccinated.")

    def r_label(self) -> str:
        shown = self.answer.design.scale.shown(terms.odds_ratio(self.answer))
        return _("At an effectiveness of {effectiveness}").format(effectiveness=shown)

    def r_odds_ratio(self) -> Assumption:
        value = self.answer.design.scale.value(self.design.odds_ratio)
        return Assumption(
            "effectiveness", value, _("The vaccine’s effectiveness."), "odds_ratio <- 1 - effectiveness"
        )

    def r_margin(self) -> Assumption:
        value = self.answer.design.scale.value(self.design.null_odds_ratio)
        meaning = _("The lower confidence limit of effectiveness must exceed this.")
        return Assumption("least_effectiveness", value, meaning, "margin <- 1 - least_effectiveness")


class VaccineText(_OfVaccine, UnmatchedText):
    pass


class MatchedVaccineText(_OfVaccine, MatchedText):
    pass


class StratifiedVaccineText(_OfVaccine, StratifiedText):
    pass
