"""The inputs that every design has, in small records by subject."""

from typing import Literal

from ccplan.core import limits
from ccplan.core.significance import Analysis
from ccplan.i18n import N_
from ccplan.parsing import Kind
from ccplan.plan.inputs.fields import Choice, Field, Number, Record, Value

Find = Literal["size", "power", "detect", "controls", "precision"]

CONFOUNDERS = N_("Confounders")
ADJUSTMENTS = N_("Losses, time and more")
EFFECT, CLUSTERS = N_("More about the effect"), N_("Clusters")
FOLDS = {
    CONFOUNDERS: "",
    ADJUSTMENTS: "",
    EFFECT: ADJUSTMENTS,
    CLUSTERS: ADJUSTMENTS,
}  # and the one each is in
_ANALYSES = {
    "score": N_("Classical test"),
    "wald": N_("Regression, Wald"),
    "lr": N_("Regression, likelihood ratio"),
}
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
    precision_as: Literal["ci_ratio", "relative_precision", "ve_width"] = Choice(
        N_("Precision as"),
        N_("How you want to say how narrow the confidence interval must be."),
        {
            "ci_ratio": N_("Ratio of the limits"),
            "relative_precision": N_("Relative precision"),
            "ve_width": N_("Width"),
        },
        option=None,
    ).optional("ci_ratio")
    ci_ratio: Value = Number(
        N_("Upper ÷ lower limit"),
        N_(
            "How wide the odds ratio’s confidence interval may be: an interval from 1.2 to 3.6 has a ratio "
            "of 3."
        ),
        Kind.NUMBER,
        limits.check_ci_ratio,
    ).example(3)
    relative_precision: Value = Number(
        N_("Relative precision"),
        N_(
            "How far below the odds ratio its lower limit may lie: with 25%, an odds ratio of 2 has a lower "
            "limit of 1.5."
        ),
        Kind.SHARE,
        limits.check_relative_precision,
        is_optional=True,
    ).example(0.25)
    ve_width: Value = Number(
        N_("Width of the interval"),
        N_("From the lower limit of effectiveness to the upper: an interval from 45% to 75% is 30% wide."),
        Kind.SHARE,
        limits.check_effectiveness_width,
        is_optional=True,
    ).example(0.3)
    ci_chance: Value = Number(
        N_("Chance of that width"),
        N_(
            "How sure you want to be of an interval that narrow. If blank, the size is that for the expected "
            "counts, and the chance is about half."
        ),
        Kind.HIGH_SHARE,
        limits.check_ci_chance,
    ).optional("")


class Test(Record, frozen=True):
    analysis: Analysis = Choice(
        N_("Analysis"),
        N_(
            "The test that you will report. Logistic regression prints Wald’s test and interval; its "
            "likelihood-ratio test keeps more power when few are exposed."
        ),
        _ANALYSES,
        option_help=N_(
            "The test that true power is for: the design’s classical one, or regression’s Wald or "
            "likelihood-ratio test. With confounders it is wald unless given."
        ),
    ).optional("score")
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
    cases_per_month: Value = Number(
        N_("Eligible cases a month"),
        N_(
            "How many you could invite each month, before any losses. It gives the time that recruiting will "
            "take."
        ),
        Kind.NUMBER,
        limits.check_positive,
        fold=ADJUSTMENTS,
    ).optional("")


class Clusters(Record, frozen=True):
    design_effect: Value = Number(
        N_("Design effect"),
        N_("How many times larger a sample of clusters must be. Give this, or the two figures below."),
        Kind.NUMBER,
        limits.check_design_effect,
        option_help=N_(
            "How many times larger a sample of clusters must be. Or give --cluster-size and --icc."
        ),
        fold=CLUSTERS,
    ).optional("")
    cluster_size: Value = Number(
        N_("People in a cluster"),
        N_("The average number that the study takes from each village, school or clinic."),
        Kind.AMOUNT,
        limits.check_cluster_size,
        fold=CLUSTERS,
    ).optional("")
    icc: Value = Number(
        N_("Correlation (ICC)"),
        N_("How alike the people of a cluster are in exposure, from 0 to 1, as a like survey found."),
        Kind.PROPORTION,
        limits.check_icc,
        fold=CLUSTERS,
    ).optional("")

    @property
    def in_use(self) -> tuple[str, ...]:
        if (self.cluster_size, self.icc) != ("", ""):
            return "cluster_size", "icc"
        return ("design_effect",) if self.design_effect != "" else ()


class Quoted(Record, frozen=True):
    """Someone else's sample size, to be explained. It changes nothing."""

    quoted_size: Value = Number(
        N_("Number to check"),
        N_("A sample size from a supervisor, a paper or another program, for the same assumptions."),
        Kind.COUNT,
        limits.check_cases,
    ).optional("")
    quoted_as: Literal["cases", "total"] = Choice(
        N_("It counts"),
        N_("What that number is said to count."),
        {"cases": N_("Cases"), "total": N_("Everyone")},
    ).optional("cases")
    report_quoted: bool = Field("", "", option=None).optional(False)


class Costs(Record, frozen=True):
    case_cost: Value = Number(
        N_("Cost of a case"),
        N_("The average cost of each case invited, in money or hours, from your budget."),
        Kind.AMOUNT,
        limits.check_positive,
        fold=ADJUSTMENTS,
    ).optional("")
    control_cost: Value = Number(
        N_("Cost of a control"),
        N_("The average cost of each control invited, in the same unit."),
        Kind.AMOUNT,
        limits.check_positive,
        fold=ADJUSTMENTS,
    ).optional("")


COSTS = Costs.__struct_fields__
