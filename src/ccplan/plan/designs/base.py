"""What the rest of the program may ask of a design's inputs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import TRUE_POWER, Design
from ccplan.core.designs.unmatched import CONTROL_VARIANCE, LOG_ODDS, METHODS
from ccplan.core.rounding import Groups
from ccplan.core.significance import REGRESSIONS, Analysis
from ccplan.core.study import Study
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.designs.stated_effect import StatedEffect
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Rows
from ccplan.plan.inputs.records import COSTS, Find

FORMULA = "formula"
CHOSEN_BY_NAME = (
    *METHODS,
    CONTROL_VARIANCE,
    LOG_ODDS,
    TRUE_POWER,
)  # every other method is its design's one `formula`


@dataclass(frozen=True)
class Controls:
    """A way to choose controls."""

    name: str
    label: str
    matching: str  # the checklist's answer that says the same
    regression: str  # the checklist's name for the regression that suits them
    switch: str  # the button that changes a plan to it


@dataclass(frozen=True)
class Exposure:
    """A kind of exposure."""

    name: str
    label: str
    implied_by: tuple[str, ...] = ()  # options that make a yes/no exposure this kind


@dataclass(frozen=True)
class Planned:
    """The part of an answer that a design's own findings rest on."""

    inputs: CommonInputs
    study: Study
    groups: Groups
    target: float | None


class DesignInputs(StatedEffect, ABC):
    name: str  # in results, and after --design
    label: str
    controls: Controls
    exposure: Exposure
    manual: str
    assumed: tuple[str, ...]  # the inputs that describe exposure among controls
    varied: tuple[str, ...] = ("p0",)  # those that a curve can vary
    finds: tuple[Find, ...] = ("size", "power", "detect", "controls")
    formula: str  # the name of its usual one
    count_of_controls: str = "controls"  # the input that gives them for a study of fixed size
    share_input: str = "p0"  # the one number for exposure among controls, if it is in use
    is_yes_no: bool = False
    has_one_exposure: bool = True  # else the what-ifs on bias do not apply
    takes_evidence: bool = True  # else pilot data, which it cannot be given, are not its source
    takes_biases: bool = False  # whether it can allow for confounders and for misclassification
    classical_label: str  # its classical test, among the analyses
    classical_answer: str = ""  # the checklist's name for its classical analysis, if it has one

    @abstractmethod
    def core(self, inputs: CommonInputs) -> Design:
        """When the odds ratio is the unknown, the design has 1 in its place."""

    def parts(self, inputs: CommonInputs) -> "Sequence[DesignInputs]":
        """The questions that one study must answer. Each is solved alone, and the hardest decides."""
        return [self]

    def name_of_part(self, inputs: CommonInputs) -> str:
        """Empty unless the design has parts."""
        return ""

    def has_log_odds_only(self, inputs: CommonInputs) -> bool:
        """Whether the classical formulas are of no use."""
        return self.has_confounders(inputs) or self.has_margin(inputs)

    def takes_selection(self, inputs: CommonInputs) -> bool:
        """Whether its odds ratio compares some who are exposed with those who are not."""
        return self.has_one_exposure and "p0" in self.varied

    def has_confounders(self, inputs: CommonInputs) -> bool:
        return self.takes_confounders(inputs) and bool(inputs.covariates.sized_for)

    def takes_confounders(self, inputs: CommonInputs) -> bool:
        return self.takes_biases and inputs.find != "precision"

    def analyses(self, inputs: CommonInputs) -> tuple[Analysis, ...]:
        if self.has_margin(inputs):
            return ("wald",)
        return REGRESSIONS if self.has_confounders(inputs) else ("score", *REGRESSIONS)

    def default_analysis(self, inputs: CommonInputs) -> Analysis:
        """For a command that names none."""
        return "wald" if inputs["method"] == LOG_ODDS else self.analyses(inputs)[0]

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        """Those that can be chosen. The first is what `formula` stands for."""
        return (LOG_ODDS,) if self.has_log_odds_only(inputs) else (self.formula,)

    def default_method(self, inputs: CommonInputs) -> str:
        return self.formulas(inputs)[0] if inputs.test.analysis == "score" else TRUE_POWER

    def method(self, inputs: CommonInputs) -> str:
        """The plan keeps a method that this design lacks, for when the design changes back."""
        chosen, formulas = inputs["method"], self.formulas(inputs)
        if chosen == FORMULA or inputs.find == "precision":
            return formulas[0]
        return str(chosen) if chosen in (*formulas, TRUE_POWER) else self.default_method(inputs)

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        """The methods shown side by side, with the edits that choose each."""
        methods = (self.formulas(inputs)[0], TRUE_POWER, self.method(inputs))
        return {method: self.choosing(inputs, method) for method in methods}

    def further(self, inputs: CommonInputs) -> dict[str, Changes]:
        """Those that are folded under them."""
        return {}

    def known_methods(self, inputs: CommonInputs) -> dict[str, Design]:
        """Those by which someone else may have sized this study."""
        design = self.core(inputs)
        return {method: design.changed(method=method) for method in self.formulas(inputs)}

    def choosing(self, inputs: CommonInputs, method: str) -> Changes:
        return {"method": method if method in CHOSEN_BY_NAME else FORMULA}

    def shared_fields(self, inputs: CommonInputs) -> dict[str, Any]:
        """What every core design takes."""
        confounders = inputs.covariates.confounders() if self.has_confounders(inputs) else ()
        if self.has_margin(inputs) and inputs.test.analysis != "wald":
            raise InputError(
                "analysis", _("A margin is judged by Wald’s confidence limit: choose that test.")
            )
        if inputs.test.analysis not in self.analyses(inputs):
            raise InputError(
                "analysis",
                _("Adjusting for confounders takes regression: choose its Wald or likelihood-ratio test."),
            )
        how = {"method": self.method(inputs), "analysis": inputs.test.analysis}
        return how | {
            "errors": self.errors(inputs),
            "confounders": confounders,
            "margin": self.margin(inputs),
        }

    def losses(self, inputs: CommonInputs) -> tuple[float, float]:
        """The shares of cases and controls that invitations make up for."""
        return inputs.number("case_loss"), inputs.number("control_loss")

    def errors(self, inputs: CommonInputs) -> Misclassification:
        is_used = "sensitivity" in self.in_use(inputs)
        return inputs.misclassification(inputs.measurement.allow_for_recall) if is_used else PERFECT

    def drops_misclassification(self, inputs: CommonInputs) -> bool:
        """The researcher asked to allow for it, and then chose a design that cannot."""
        return inputs.measurement.allow_for_misclassification and not self.takes_biases

    def study(self, inputs: CommonInputs) -> Study:
        sides = inputs.test.sides if "sides" in self.in_use(inputs) else 2
        tests = int(inputs.number("tests"))
        r2 = 0 if self.has_confounders(inputs) else inputs.number("r2")
        return Study(
            self.core(inputs), inputs.number("alpha"), sides, tests, r2, design_effect=inputs.design_effect()
        )

    def in_use(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs that the answer depends on, in reading order."""
        names = [*self.assumed, *(self.effect(inputs) if inputs.find != "detect" else ())]
        names += [self.scale.margin] * self.has_margin(inputs)
        names += {
            "size": ["ratio", "power"],
            "power": ["cases", self.count_of_controls],
            "detect": ["cases", self.count_of_controls, "power"],
            "controls": ["cases", "power"],
            "precision": [
                "ratio",
                self.width_input(inputs),
                *(["ci_chance"] if inputs["ci_chance"] != "" else []),
            ],
        }[inputs.find]
        names.append("alpha")
        if inputs.find != "precision":
            names += ["sides", "method"]
        names += [
            "analysis",
            "tests",
            "variables" if self.has_confounders(inputs) else "r2",
            "case_loss",
            "control_loss",
            *inputs.clusters.in_use,
        ]
        if self.takes_biases and inputs.measurement.allow_for_misclassification:
            names += ACCURACY
            if inputs.measurement.allow_for_recall:
                names += [name for name in CASE_ACCURACY if inputs[name] != ""]
        return tuple(dict.fromkeys(names))

    def extras(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs in use that add to the answer, and cannot change it."""
        is_quoted = inputs.find == "size" and inputs.quoted.quoted_size != ""
        return (
            *self.scale.interval * self.has_interval(inputs),
            *("quoted_size", "quoted_as") * is_quoted,
            *("cases_per_month",) * (inputs.losses.cases_per_month != ""),
        )

    def in_command(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs that the command for this plan must give."""
        return self.in_use(inputs) + self.extras(inputs)

    def on_form(self, inputs: CommonInputs) -> set[str]:
        """The method and the accuracy are chosen on their own tabs."""
        ready = (
            ["precision_as", "ci_chance"]
            if inputs.find == "precision"
            else [self.scale.margin] * self.takes_margin
        )
        ready += ["variables"] * self.takes_confounders(inputs)
        ready += [*self.interval_on_offer(inputs), "cluster_size", "icc", "cases_per_month"]
        ready += ["design_effect"] * ("icc" not in inputs.clusters.in_use)
        return {*self.in_use(inputs), *COSTS, *ready} - {"method", *ACCURACY, *CASE_ACCURACY}

    def input_at_fault(self, inputs: CommonInputs, error: InputError) -> InputError:
        """The core knows one `odds_ratio` and one `p0`; the researcher may have typed them another way."""
        for name in self.assumed:
            if isinstance(table := inputs.fields()[name], Rows) and error.field in table.columns:
                return InputError(f"{name}.{error.field}", error.message)
        typed_as = {
            "odds_ratio": self.effect(inputs)[0],
            "margin": self.scale.margin,
            "ci_ratio": self.width_input(inputs),
        }
        return InputError(typed_as[error.field], error.message) if error.field in typed_as else error

    def exposure_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        """The edits that give `inputs` the controls' exposure of the core `design`."""
        return {self.share_input: design.exposure}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        """Rewrites any options that this design spells its own way, and gives the settings they imply."""
        return {}

    def check_command(self, inputs: CommonInputs) -> None:
        """Refuses what the window would only query."""
        return

    def unasked(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The checklist's questions that do not arise."""
        return ("effect_source",) * (inputs.find == "detect")

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        """Those that only this design can have. `answers` are the checklist's."""
        yield from ()

    def ignored_matching(self) -> Finding | None:
        """What to say of a size that takes no account of the matching, where it may still be of use."""
        return None
