"""What File > New offers: each question that people bring, with inputs that already give an answer."""

from dataclasses import dataclass

from ccplan.i18n import _
from ccplan.plan.inputs.covariates import Variable
from ccplan.plan.inputs.fields import Changes


@dataclass(frozen=True)
class StartingPoint:
    title: str
    about: str
    changes: Changes  # to the opening plan


def starting_points() -> dict[str, StartingPoint]:
    age, sex = _("Age"), _("Sex")
    matched = (
        Variable(age, "confounder", "matched", _("Within 5 years"), is_amount=True),
        Variable(sex, "confounder", "matched"),
    )
    adjusted = (
        Variable(age, "confounder", "adjusted", "", 1, True, "", 1.3, 1.5),
        Variable(sex, "confounder", "adjusted", "", 1, False, 0.5, 1.5, 1.5),
    )
    return {
        "one": StartingPoint(
            _("One exposure"), _("People have it or not, and controls are not matched."), {}
        ),
        "factors": StartingPoint(
            _("Several risk factors"),
            _("As in most theses: a row for each, and a study large enough for all."),
            {"exposure": "factors", "ratio": 2},
        ),
        "vaccine": StartingPoint(
            _("Vaccine effectiveness"),
            _("A test-negative study, from the coverage and the effectiveness that you expect."),
            {"exposure": "vaccine", "p0": 0.5, "ve": 0.6, "ratio": 3, "random_split": True},
        ),
        "matched": StartingPoint(
            _("Matched on age and sex"),
            _("Each case has its own controls, as in a nested study too."),
            {"design": "matched", "ratio": 2, "variables": matched},
        ),
        "adjusted": StartingPoint(
            _("Adjusted for confounders"),
            _("Logistic regression, with figures for age and sex."),
            {"variables": adjusted},
        ),
        "few": StartingPoint(
            _("Only so many cases"),
            _("The odds ratios that the cases you have could show."),
            {"find": "detect", "cases": 60, "controls": 240},
        ),
        "dose": StartingPoint(
            _("A dose and its response"),
            _("Ordered levels of exposure, tested for trend."),
            {"exposure": "levels"},
        ),
        "gene": StartingPoint(
            _("A gene"),
            _("From an allele’s frequency: dominant, recessive or per allele."),
            {"exposure": "genotype", "odds_ratio": 1.5},
        ),
        "interaction": StartingPoint(
            _("Two exposures together"),
            _("Whether one changes the effect of the other: their interaction."),
            {"exposure": "interaction"},
        ),
        "check": StartingPoint(
            _("Check someone’s number"),
            _("Find which formula, or which slip, gave a sample size."),
            {"quoted_size": 135},
        ),
    }
