"""What the rest of the program may ask of a design's inputs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import Design
from ccplan.core.study import Study
from ccplan.errors import InputError
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Rows, significant
from ccplan.plan.inputs.records import COSTS, Find


@dataclass(frozen=True)
class Controls:
    """A way to choose controls."""

    name: str
    label: str
    matching: str  # the checklist's answer that says the same
    switch: str  # the button that changes a plan to it


@dataclass(frozen=True)
class Exposure:
    """A kind of exposure."""

    name: str
    label: str


class DesignInputs(ABC):
    name: str  # in results, and after --design
    label: str
    controls: Controls
    exposure: Exposure
    manual: str
    assumed: tuple[str, ...]  # the inputs that describe exposure among controls
    varied: tuple[str, ...] = ("p0",)  # those that a curve can vary
    finds: tuple[Find, ...] = ("size", "power", "detect", "controls")
    methods: tuple[str, ...] = ()  # to choose from
    count_of_controls: str = "controls"  # the input that gives them for a study of fixed size
    odds_ratio_input: str = "odds_ratio"
    is_yes_no: bool = False
    allows_misclassification: bool = False

    @abstractmethod
    def core(self, inputs: CommonInputs) -> Design:
        """When the odds ratio is the unknown, the design has 1 in its place."""

    def effect(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs that state the effect; the first answers for it."""
        return (self.odds_ratio_input,)

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        return inputs.number(self.odds_ratio_input)

    def odds_ratio(self, inputs: CommonInputs) -> float:
        return 1.0 if inputs.find == "detect" else self.stated_odds_ratio(inputs)

    def errors(self, inputs: CommonInputs) -> Misclassification:
        is_used = "sensitivity" in self.in_use(inputs)
        return inputs.misclassification(inputs.measurement.allow_for_recall) if is_used else PERFECT

    def drops_misclassification(self, inputs: CommonInputs) -> bool:
        """The researcher asked to allow for it, and then chose a design that cannot."""
        return inputs.measurement.allow_for_misclassification and not self.allows_misclassification

    def study(self, inputs: CommonInputs) -> Study:
        sides = inputs.test.sides if "sides" in self.in_use(inputs) else 2
        tests = int(inputs.number("tests"))
        return Study(self.core(inputs), inputs.number("alpha"), sides, tests, inputs.number("r2"))

    def in_use(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs that the answer depends on, in reading order."""
        names = [*self.assumed, *(self.effect(inputs) if inputs.find != "detect" else ())]
        names += {
            "size": ["ratio", "power"],
            "power": ["cases", self.count_of_controls],
            "detect": ["cases", self.count_of_controls, "power"],
            "controls": ["cases", "power"],
            "precision": ["ratio", "ci_ratio"],
        }[inputs.find]
        names.append("alpha")
        if inputs.find != "precision":
            names += ["sides", "method"] if self.methods else ["sides"]
        names += ["tests", "r2", "case_loss", "control_loss"]
        if self.allows_misclassification and inputs.measurement.allow_for_misclassification:
            names += ACCURACY
            if inputs.measurement.allow_for_recall:
                names += [name for name in CASE_ACCURACY if inputs[name] != ""]
        return tuple(dict.fromkeys(names))

    def on_form(self, inputs: CommonInputs) -> set[str]:
        """The method and the accuracy are chosen on their own tabs."""
        return {*self.in_use(inputs), *COSTS} - {"method", *ACCURACY, *CASE_ACCURACY}

    def with_follower(self, inputs: CommonInputs) -> Changes:
        """New values for the inputs that only mirror others."""
        return {}

    def input_at_fault(self, inputs: CommonInputs, error: InputError) -> InputError:
        """The core knows one `odds_ratio` and one `p0`; the researcher may have typed them another way."""
        for name in self.assumed:
            if isinstance(table := inputs.fields()[name], Rows) and error.field in table.columns:
                return InputError(f"{name}.{error.field}", error.message)
        return InputError(self.effect(inputs)[0], error.message) if error.field == "odds_ratio" else error

    def effect_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        """The edits that give `inputs` the effect of the core `design`."""
        return {"effect_as": "odds_ratio", "odds_ratio": significant(design.odds_ratio, 8)}

    def exposure_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        """The edits that give `inputs` the controls' exposure of the core `design`."""
        return {"p0": design.exposure}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        """Rewrites any options that this design spells its own way, and gives the settings they imply."""
        return {}

    def findings(self, design: Any, answers: Mapping[str, str]) -> Iterator[Finding]:
        """Those that only this design can have, from its core `design` and the checklist's answers."""
        yield from ()

    def ignored_matching(self) -> Finding | None:
        """What to say where the controls are matched in a way that no design offers for this exposure."""
        return None
