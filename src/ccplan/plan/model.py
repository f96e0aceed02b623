"""The study plan: everything the researcher has typed or chosen. An edit makes a new one."""

from typing import Literal

from msgspec import Struct, field

from ccplan.i18n import _

# A number; or, in a draft, the text that could not be read as one. Empty text is a blank field.
Value = int | float | str

DesignName = Literal["unmatched", "matched", "stratified", "trend", "continuous"]
Find = Literal["size", "power", "detect", "controls", "precision"]
Method = Literal["unpooled", "kelsey", "fleiss", "fleiss-cc", "exact-chi2", "exact-fisher"]
Role = Literal["undecided", "confounder", "exposure_only", "causal_path", "under_study"]
Handling = Literal["undecided", "matched", "restricted", "stratified", "adjusted", "not_measured"]
CurveKind = Literal["cases", "odds_ratio", "ratio", "p0", "phi", "cases_needed"]
Compared = Literal["none", "odds_ratio", "p0", "ratio", "cases", "alpha", "power", "phi"]


class Part(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Stratum(Part, frozen=True):
    name: str = ""
    share: Value = ""
    p0: Value = ""


class Level(Part, frozen=True):
    name: str = ""
    p0: Value = ""
    odds_ratio: Value = ""


def _example_strata() -> tuple[Stratum, ...]:
    return Stratum(_("Younger"), 0.4, 0.15), Stratum(_("Older"), 0.6, 0.25)


def _example_levels() -> tuple[Level, ...]:
    return Level(_("None"), 0.5, 1), Level(_("Low"), 0.3, 1.5), Level(_("High"), 0.2, 2.2)


class Inputs(Part, frozen=True):
    """The inputs of every design, so that switching design loses nothing."""

    design: DesignName = "unmatched"
    find: Find = "size"
    method: Method = "fleiss"
    p0: Value = 0.2
    effect_as: Literal["odds_ratio", "p1"] = "odds_ratio"
    odds_ratio: Value = 2
    p1: Value = 0.3333
    phi: Value = 0.2
    strata: tuple[Stratum, ...] = field(default_factory=_example_strata)
    levels: tuple[Level, ...] = field(default_factory=_example_levels)
    continuous_as: Literal["per_sd", "means", "per_unit"] = "per_sd"
    odds_ratio_per_sd: Value = 1.5
    odds_ratio_per_unit: Value = ""
    mean_cases: Value = ""
    mean_controls: Value = ""
    sd: Value = ""
    ratio: Value = 1
    cases: Value = ""
    controls: Value = ""
    power: Value = 0.8
    ci_ratio: Value = 3
    alpha: Value = 0.05
    sides: Literal[1, 2] = 2
    tests: Value = 1
    r2: Value = 0
    case_loss: Value = 0
    control_loss: Value = 0
    case_cost: Value = ""
    control_cost: Value = ""
    sensitivity: Value = 1
    specificity: Value = 1
    allow_for_misclassification: bool = False
    case_sensitivity: Value = ""
    case_specificity: Value = ""
    allow_for_recall: bool = False
    exposed_case_response: Value = ""
    unexposed_case_response: Value = ""
    exposed_control_response: Value = ""
    unexposed_control_response: Value = ""
    unexposed_risk: Value = ""
    population_exposure: Value = ""


class Variable(Part, frozen=True):
    name: str = ""
    role: Role = "undecided"
    handling: Handling = "undecided"
    detail: str = ""  # the matching tolerance, the restriction or the categories
    parameters: Value = 1


def _age_and_sex() -> tuple[Variable, ...]:
    return Variable(_("Age"), "confounder"), Variable(_("Sex"), "confounder")


class Checklist(Part, frozen=True):
    """An item missing from `answers` is not decided."""

    answers: dict[str, str] = {}
    notes: dict[str, str] = {}
    variables: tuple[Variable, ...] = field(default_factory=_age_and_sex)


class CurveSettings(Part, frozen=True):
    kind: CurveKind = "cases"
    compare: Compared = "none"
    values: tuple[Value, ...] = ()
    show_true_power: bool = False


class Source(Part, frozen=True):
    """Where some inputs came from. It is cited for each one that still has the value carried in."""

    description: str
    carried: dict[str, float | tuple[Stratum, ...]]


class StudyPlan(Part, frozen=True):
    title: str = ""
    investigators: str = ""
    inputs: Inputs = field(default_factory=Inputs)
    checklist: Checklist = field(default_factory=Checklist)
    curves: CurveSettings = field(default_factory=CurveSettings)
    sources: tuple[Source, ...] = ()

    def source_of(self, name: str) -> Source | None:
        current = getattr(self.inputs, name)
        return next((s for s in reversed(self.sources) if s.carried.get(name) == current), None)
