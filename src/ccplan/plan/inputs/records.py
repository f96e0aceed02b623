"""The inputs that every design has, in small records by subject."""

from typing import Literal

from msgspec import field

from ccplan.core import limits
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import Choice, Number, Record, Value

Find = Literal["size", "power", "detect", "controls", "precision"]
Role = Literal["undecided", "confounder", "exposure_only", "causal_path", "under_study"]
Handling = Literal["undecided", "matched", "restricted", "stratified", "adjusted", "not_measured"]

ADJUSTMENTS = N_("Losses and adjustments")
FOLDS = (ADJUSTMENTS, _COSTS := N_("Costs"))
_FINDS = {
    "size": N_("Sample size"),
    "power": N_("Power"),
    "detect": N_("Detectable odds ratio"),
    "controls": N_("Controls for my cases"),
    "precision": N_("Size for precision"),
}


class Goal(Record, frozen=True):
    find: Find = Choice(
        N_("Find"), N_("What to work out from the other inputs."), _FINDS, option=None
    ).default("size")
    cases: Value = Number(
        N_("Cases"),
        N_("The cases you will be able to analyse. Clinic or registry counts of recent years are a guide."),
        Kind.COUNT,
        limits.check_cases,
    ).example("")
    controls: Value = Number(
        N_("Controls"),
        N_("All the controls you will be able to analyse, after refusals and missing data."),
        Kind.COUNT,
        limits.check_controls,
    ).example("")
    ratio: Value = Number(
        N_("Controls per case"),
        N_(
            "Extra controls make up for scarce cases, with little gain past 4. Unless matched, 1.5 or 0.5 "
            "will do."
        ),
        Kind.NUMBER,
        limits.check_ratio,
    ).default(1)
    power: Value = Number(
        N_("Power"),
        N_("The chance of a significant result if the effect is real. Committees expect 80% or 90%."),
        Kind.HIGH_SHARE,
        limits.check_power,
    ).default(0.8)
    ci_ratio: Value = Number(
        N_("Upper ÷ lower limit"),
        N_(
            "How wide the odds ratio’s confidence interval may be: an interval from 1.2 to 3.6 has a ratio "
            "of 3."
        ),
        Kind.NUMBER,
        limits.check_ci_ratio,
    ).example(3)


class Test(Record, frozen=True):
    alpha: Value = Number(
        N_("Significance"),
        N_("The chance of a false finding that you accept. The usual 5% goes with 95% confidence."),
        Kind.LEVEL,
        limits.check_alpha,
    ).default(0.05)
    tests: Value = Number(
        N_("Number of tests"),
        N_(
            "How many main exposures will be tested. The significance level is divided among them "
            "(Bonferroni)."
        ),
        Kind.COUNT,
        limits.check_tests,
        fold=ADJUSTMENTS,
    ).optional(1)
    sides: Literal[1, 2] = Choice(
        N_("Test"),
        N_("A one-sided test needs fewer people, but cannot show an effect in the other direction."),
        {2: N_("Two-sided"), 1: N_("One-sided")},
        option_help=N_("A one-sided test looks in the direction of the stated effect."),
        fold=ADJUSTMENTS,
    ).default(2)


class Losses(Record, frozen=True):
    case_loss: Value = Number(
        N_("Cases lost"),
        N_(
            "The share of invited cases who refuse or give no usable data. Ask those who ran a similar study."
        ),
        Kind.SHARE,
        limits.check_loss,
        fold=ADJUSTMENTS,
    ).optional(0)
    control_loss: Value = Number(
        N_("Controls lost"),
        N_("The share of invited controls who refuse or give no usable data; usually more than among cases."),
        Kind.SHARE,
        limits.check_loss,
        fold=ADJUSTMENTS,
    ).optional(0)


class Variable(Record, frozen=True):
    name: str = ""
    role: Role = "undecided"
    handling: Handling = "undecided"
    detail: str = ""  # the matching tolerance, the restriction or the categories
    parameters: Value = 1


def _age_and_sex() -> tuple[Variable, ...]:
    return Variable(_("Age"), "confounder"), Variable(_("Sex"), "confounder")


class Covariates(Record, frozen=True):
    variables: tuple[Variable, ...] = field(default_factory=_age_and_sex)  # the checklist's table
    r2: Value = Number(
        N_("R² with covariates"),
        N_(
            "How much of the exposure the confounders explain, from 0 to 1. Use pilot data, or try 0.1 to "
            "0.3."
        ),
        Kind.PROPORTION,
        limits.check_r2,
        fold=ADJUSTMENTS,
    ).optional(0)


class Costs(Record, frozen=True):
    case_cost: Value = Number(
        N_("Cost of a case"),
        N_("The average cost of each case invited, in money or hours, from your budget."),
        Kind.AMOUNT,
        limits.check_positive,
        fold=_COSTS,
    ).optional("")
    control_cost: Value = Number(
        N_("Cost of a control"),
        N_("The average cost of each control invited, in the same unit."),
        Kind.AMOUNT,
        limits.check_positive,
        fold=_COSTS,
    ).optional("")


COSTS = Costs.__struct_fields__
