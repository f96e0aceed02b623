"""The numeric inputs: what each is called, how it is read, and when it applies."""

from collections.abc import Callable
from dataclasses import dataclass

from ccplan.core import limits
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind, parse
from ccplan.plan.model import Inputs, Value


@dataclass(frozen=True)
class Field:
    label: str
    help: str
    kind: Kind
    check: Callable[[str, float], None]

    def read(self, name: str, value: Value) -> float:
        """The number that `value` stands for, or an InputError for the input called `name`."""
        if isinstance(value, int) and abs(value) > 10**300:
            raise InputError(name, _("This must be a finite number."))
        number = parse(value, self.kind, name) if isinstance(value, str) else float(value)
        limits.check_finite(name, number)
        self.check(name, number)
        return number


def entered(text: str, kind: Kind) -> Value:
    """What the plan keeps of typed text: its number if it has one, else the text."""
    try:
        return tidy(parse(text, kind))
    except InputError:
        return text if text.strip() else ""


def tidy(number: float) -> int | float:
    return int(number) if abs(number) < 1e15 and number == int(number) else number


def _response(label: str) -> Field:
    explained = N_("The share of this group who would agree to take part.")
    return Field(label, explained, Kind.SHARE, limits.check_chance)


FIELDS = {
    "p0": Field(
        N_("Exposed controls"),
        N_(
            "The share of controls who are exposed. Take it from a survey of the population or an earlier "
            "study."
        ),
        Kind.SHARE,
        limits.check_share,
    ),
    "odds_ratio": Field(
        N_("Odds ratio"),
        N_(
            "The smallest odds ratio that would matter; below 1 is protective. First reports tend to "
            "overstate it."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ),
    "p1": Field(
        N_("Exposed cases"),
        N_("The share of cases who are exposed. Type this or the odds ratio, and the other follows."),
        Kind.SHARE,
        limits.check_share,
    ),
    "phi": Field(
        N_("Correlation (phi)"),
        N_(
            "How alike a case and its control are in exposure. Keep 0.2 if unknown; use near 0 for loose "
            "matching and 0.4 or more for siblings or spouses. Pilot pairs give an estimate."
        ),
        Kind.NUMBER,
        limits.check_finite,
    ),
    "odds_ratio_per_sd": Field(
        N_("Odds ratio per SD"),
        N_(
            "The odds ratio for one standard deviation (SD) more of the exposure, as earlier studies report "
            "it."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ),
    "odds_ratio_per_unit": Field(
        N_("Odds ratio per unit"),
        N_("The odds ratio for one unit more of the exposure, in the unit of the standard deviation."),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ),
    "mean_cases": Field(
        N_("Mean in cases"),
        N_("The mean exposure expected among cases, from a pilot or an earlier study."),
        Kind.AMOUNT,
        limits.check_finite,
    ),
    "mean_controls": Field(
        N_("Mean in controls"),
        N_("The mean exposure expected among controls, from a survey or a reference range."),
        Kind.AMOUNT,
        limits.check_finite,
    ),
    "sd": Field(
        N_("Standard deviation"),
        N_("The standard deviation of the exposure among controls; with matched sets, that within a set."),
        Kind.AMOUNT,
        limits.check_positive,
    ),
    "ratio": Field(
        N_("Controls per case"),
        N_(
            "Extra controls make up for scarce cases, with little gain past 4. Unless matched, 1.5 or 0.5 "
            "will do."
        ),
        Kind.NUMBER,
        limits.check_ratio,
    ),
    "cases": Field(
        N_("Cases"),
        N_("The cases you will be able to analyse. Clinic or registry counts of recent years are a guide."),
        Kind.COUNT,
        limits.check_cases,
    ),
    "controls": Field(
        N_("Controls"),
        N_("All the controls you will be able to analyse, after refusals and missing data."),
        Kind.COUNT,
        limits.check_controls,
    ),
    "power": Field(
        N_("Power"),
        N_("The chance of a significant result if the effect is real. Committees expect 80% or 90%."),
        Kind.HIGH_SHARE,
        limits.check_power,
    ),
    "ci_ratio": Field(
        N_("Upper ÷ lower limit"),
        N_(
            "How wide the odds ratio’s confidence interval may be: an interval from 1.2 to 3.6 has a ratio "
            "of 3."
        ),
        Kind.NUMBER,
        limits.check_ci_ratio,
    ),
    "alpha": Field(
        N_("Significance"),
        N_("The chance of a false finding that you accept. The usual 5% goes with 95% confidence."),
        Kind.LEVEL,
        limits.check_alpha,
    ),
    "tests": Field(
        N_("Number of tests"),
        N_(
            "How many main exposures will be tested. The significance level is divided among them "
            "(Bonferroni)."
        ),
        Kind.COUNT,
        limits.check_tests,
    ),
    "r2": Field(
        N_("R² with covariates"),
        N_(
            "How much of the exposure the confounders explain, from 0 to 1. Use pilot data, or try 0.1 to "
            "0.3."
        ),
        Kind.PROPORTION,
        limits.check_r2,
    ),
    "case_loss": Field(
        N_("Cases lost"),
        N_(
            "The share of invited cases who refuse or give no usable data. Ask those who ran a similar study."
        ),
        Kind.SHARE,
        limits.check_loss,
    ),
    "control_loss": Field(
        N_("Controls lost"),
        N_("The share of invited controls who refuse or give no usable data; usually more than among cases."),
        Kind.SHARE,
        limits.check_loss,
    ),
    "case_cost": Field(
        N_("Cost of a case"),
        N_("The average cost of each case invited, in money or hours, from your budget."),
        Kind.AMOUNT,
        limits.check_positive,
    ),
    "control_cost": Field(
        N_("Cost of a control"),
        N_("The average cost of each control invited, in the same unit."),
        Kind.AMOUNT,
        limits.check_positive,
    ),
    "sensitivity": Field(
        N_("Sensitivity"),
        N_("The share of the truly exposed who are recorded as exposed, from a validation study."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ),
    "specificity": Field(
        N_("Specificity"),
        N_("The share of the truly unexposed who are recorded as unexposed, from a validation study."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ),
    "case_sensitivity": Field(
        N_("Sensitivity in cases"),
        N_("Higher than in controls if cases remember better. Leave it blank if it is the same."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ),
    "case_specificity": Field(
        N_("Specificity in cases"),
        N_("Lower than in controls if cases over-report. Leave it blank if it is the same."),
        Kind.HIGH_SHARE,
        limits.check_chance,
    ),
    "exposed_case_response": _response(N_("Exposed cases")),
    "unexposed_case_response": _response(N_("Unexposed cases")),
    "exposed_control_response": _response(N_("Exposed controls")),
    "unexposed_control_response": _response(N_("Unexposed controls")),
    "unexposed_risk": Field(
        N_("Risk if unexposed"),
        N_("The share of unexposed people who get the outcome, from a cohort or a registry."),
        Kind.SHARE,
        limits.check_share,
    ),
    "population_exposure": Field(
        N_("Population exposed"),
        N_("The share of the whole population who are exposed. If blank, that of the controls is used."),
        Kind.SHARE,
        limits.check_share,
    ),
}

COLUMNS = {
    "strata": {
        "share": Field(
            N_("Share of cases"),
            N_("The share of all cases who fall in this stratum, from a registry or clinic records."),
            Kind.SHARE,
            limits.check_chance,
        ),
        "p0": FIELDS["p0"],
    },
    "levels": {
        "p0": Field(
            N_("Share of controls"),
            N_("The share of all controls at this level of exposure, from a survey."),
            Kind.SHARE,
            limits.check_share,
        ),
        "odds_ratio": Field(
            N_("Odds ratio"),
            N_("The odds ratio of this level against the first, which has 1."),
            Kind.NUMBER,
            limits.check_odds_ratio,
        ),
    },
}

COSTS = ("case_cost", "control_cost")
ACCURACY = ("sensitivity", "specificity")
CASE_ACCURACY = ("case_sensitivity", "case_specificity")
RESPONSES = tuple(name for name in FIELDS if name.endswith("_response"))
DESIGNS_WITH_MISCLASSIFICATION = ("unmatched", "stratified")

_CONTINUOUS_EFFECT = {
    "per_sd": ("odds_ratio_per_sd",),
    "means": ("mean_cases", "mean_controls", "sd"),
    "per_unit": ("odds_ratio_per_unit", "sd"),
}


def effect_fields(inputs: Inputs) -> tuple[str, ...]:
    """The inputs that state the effect; the first answers for it."""
    if inputs.design == "continuous":
        return _CONTINUOUS_EFFECT[inputs.continuous_as]
    if inputs.design == "trend":
        return ("levels",)
    return ("odds_ratio",) if inputs.design == "stratified" else (inputs.effect_as,)


def in_use(inputs: Inputs) -> tuple[str, ...]:
    """The inputs that the answer depends on, in reading order."""
    design, find = inputs.design, inputs.find
    names = {
        "unmatched": ["p0"],
        "matched": ["p0", "phi"],
        "stratified": ["strata"],
        "trend": ["levels"],
        "continuous": [],
    }[design]
    if find != "detect" and design != "trend":
        names += effect_fields(inputs)
    groups = ["cases", "ratio" if design == "matched" else "controls"]
    names += {
        "size": ["ratio", "power"],
        "power": groups,
        "detect": [*groups, "power"],
        "controls": ["cases", "power"],
        "precision": ["ratio", "ci_ratio"],
    }[find]
    names.append("alpha")
    if find != "precision":
        names += ["sides", "method"] if design == "unmatched" else ["sides"]
    names += ["tests", "r2", "case_loss", "control_loss"]
    if design in DESIGNS_WITH_MISCLASSIFICATION and inputs.allow_for_misclassification:
        names += ACCURACY
        if inputs.allow_for_recall:
            names += [name for name in CASE_ACCURACY if getattr(inputs, name) != ""]
    return tuple(names)


def is_misclassification_dropped(inputs: Inputs) -> bool:
    """The researcher asked to allow for it, and then chose a design that cannot."""
    return inputs.allow_for_misclassification and inputs.design not in DESIGNS_WITH_MISCLASSIFICATION


def number(inputs: Inputs, name: str) -> float:
    return FIELDS[name].read(name, getattr(inputs, name))


def optional_number(inputs: Inputs, name: str) -> float | None:
    return None if getattr(inputs, name) == "" else number(inputs, name)


def column(inputs: Inputs, table: str, name: str) -> tuple[float, ...]:
    """A fault in a cell is named table.column.row, counting rows from 0."""
    field = COLUMNS[table][name]
    return tuple(
        field.read(f"{table}.{name}.{index}", getattr(row, name))
        for index, row in enumerate(getattr(inputs, table))
    )


def faults(inputs: Inputs, names: tuple[str, ...]) -> list[InputError]:
    """Every one of these inputs that is wrong by itself, so that all can be marked at once."""
    cells: list[tuple[Field, str, Value]] = []
    for name in names:
        if name in FIELDS:
            cells.append((FIELDS[name], name, getattr(inputs, name)))
        for heading, field in COLUMNS.get(name, {}).items():
            rows = enumerate(getattr(inputs, name))
            cells += [(field, f"{name}.{heading}.{index}", getattr(row, heading)) for index, row in rows]
    found = []
    for field, name, value in cells:
        try:
            field.read(name, value)
        except InputError as error:
            found.append(error)
    return found


def label_of(name: str) -> str:
    """What the window calls the input, the table or the cell at fault."""
    table, _dot, cell = name.partition(".")
    if table in COLUMNS:
        heading, _dot, row = cell.partition(".")
        label = (
            _(COLUMNS[table][heading].label) if heading else _("Strata") if table == "strata" else _("Levels")
        )
        return _("{column}, row {row}").format(column=label, row=int(row) + 1) if row else label
    return _(FIELDS[name].label) if name in FIELDS else _("Method")
