"""The inputs of the what-ifs on bias. Only `Measurement` can change the answer, and only on request."""

from ccplan.core import limits
from ccplan.i18n import N_
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import Field, Number, Record, Value


class Measurement(Record, frozen=True):
    sensitivity: Value = Number(
        N_("Sensitivity"),
        N_("The share of the truly exposed who are recorded as exposed, from a validation study."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ).default(1)
    specificity: Value = Number(
        N_("Specificity"),
        N_("The share of the truly unexposed who are recorded as unexposed, from a validation study."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ).default(1)
    allow_for_misclassification: bool = False
    case_sensitivity: Value = Number(
        N_("Sensitivity in cases"),
        N_("Higher than in controls if cases remember better. Leave it blank if it is the same."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ).default("")
    case_specificity: Value = Number(
        N_("Specificity in cases"),
        N_("Lower than in controls if cases over-report. Leave it blank if it is the same."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ).default("")
    allow_for_recall: bool = False


def _response(label: str) -> Number:
    explained = N_("The share of this group who would agree to take part.")
    return Number(label, explained, Kind.SHARE, limits.check_chance, option=None)


class Participation(Record, frozen=True):
    exposed_case_response: Value = _response(N_("Exposed cases taking part")).default("")
    unexposed_case_response: Value = _response(N_("Unexposed cases taking part")).default("")
    exposed_control_response: Value = _response(N_("Exposed controls taking part")).default("")
    unexposed_control_response: Value = _response(N_("Unexposed controls taking part")).default("")


class Population(Record, frozen=True):
    unexposed_risk: Value = Number(
        N_("Risk if unexposed"),
        N_("The share of unexposed people who get the outcome, from a cohort or a registry."),
        Kind.SHARE,
        limits.check_share,
        option=None,
    ).default("")
    population_exposure: Value = Number(
        N_("Population exposed"),
        N_(
            "The share of the whole population who are exposed; if blank, that of the controls. With an "
            "adjusted odds ratio, that of the cases is used instead."
        ),
        Kind.SHARE,
        limits.check_share,
        option=None,
    ).default("")
    report_attributable: bool = Field("", "", option=None).optional(False)


ACCURACY = ("sensitivity", "specificity")
CASE_ACCURACY = ("case_sensitivity", "case_specificity")
RESPONSES = Participation.__struct_fields__
