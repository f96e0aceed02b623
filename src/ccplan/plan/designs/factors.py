"""Several yes/no risk factors in one study. Each is sized alone, and the hardest decides."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from ccplan.core import limits
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.plan.designs.base import DesignInputs, Exposure, Planned
from ccplan.plan.designs.matched import MatchedInputs
from ccplan.plan.designs.unmatched import UnmatchedInputs
from ccplan.plan.designs.yes_no import OneShareInputs, YesNo
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Field, Record, Rows, Value, described, significant
from ccplan.plan.inputs.records import Find

FACTORS = Exposure("factors", N_("Several risk factors"), ("factor",))


class Factor(Record, frozen=True):
    name: str = ""
    p0: Value = described(YesNo)["p0"].default("")
    odds_ratio: Value = described(YesNo)["odds_ratio"].default("")
    source: str = Field(
        N_("Source"), N_("Where these two figures come from. It goes into the protocol.")
    ).default("")


def _example() -> tuple[Factor, ...]:
    return Factor(_("Smoking"), 0.22, 1.9), Factor(_("Anaemia"), 0.1, 3.2), Factor(_("Low income"), 0.35, 2)


class Factors(Record, frozen=True):
    factors: tuple[Factor, ...] = Rows(
        N_("Risk factors"),
        N_(
            "A risk factor: its name, the share of controls exposed and its odds ratio. Repeat for each; the "
            "largest size is taken."
        ),
        Factor,
        N_("Risk factor"),
        N_("Add a risk factor"),
        option="factor",
    ).default(_example)


class _OfFactors(OneShareInputs):
    """Comes before the design for one exposure among a design's bases. It stands for one `row`.

    Confounders, errors of measurement, margins and intervals would differ from factor to factor.
    """

    exposure = FACTORS
    manual = "designs.md#several-risk-factors"
    odds_ratio_input = "factors"
    finds: tuple[Find, ...] = ("size", "power", "controls")
    takes_biases = takes_margin = takes_interval = takes_evidence = False

    def __init__(self, row: int = 0) -> None:
        self.row = row

    def parts(self, inputs: CommonInputs) -> Sequence[DesignInputs]:
        if not 1 <= len(inputs["factors"]) <= limits.MOST_ROWS:
            raise InputError("factors", _("Give from 1 to 30 risk factors."))
        return [type(self)(row) for row in range(len(inputs["factors"]))]

    def name_of_part(self, inputs: CommonInputs) -> str:
        return str(inputs["factors"][self.row].name.strip()) or _("Factor {number}").format(
            number=self.row + 1
        )

    def typed(self, inputs: CommonInputs) -> str:
        return "odds_ratio"

    def p0(self, inputs: CommonInputs) -> float:
        return inputs.column("factors", "p0")[self.row]

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        return inputs.column("factors", "odds_ratio")[self.row]

    def on_form(self, inputs: CommonInputs) -> set[str]:
        return super().on_form(inputs) - {"p0", "p1", "effect_as"}

    def implied_by_edit(self, inputs: CommonInputs, changes: Changes) -> Changes:
        return {}

    def with_follower(self, inputs: CommonInputs) -> Changes:
        return {}

    def input_at_fault(self, inputs: CommonInputs, error: InputError) -> InputError:
        if error.field in ("p0", "odds_ratio"):
            return InputError(f"factors.{error.field}.{self.row}", error.message)
        if error.field in ("cases", "method"):
            text = _("{name}: {problem}").format(name=self.name_of_part(inputs), problem=error.message)
            return InputError(error.field, text)
        return error

    def effect_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        rows = [*inputs["factors"]]
        figures = {"p0": significant(design.p0, 8), "odds_ratio": significant(design.odds_ratio, 8)}
        rows[self.row] = replace(rows[self.row], **figures)
        return {"factors": tuple(rows)}

    exposure_changes = effect_changes

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        count = len(planned.inputs["factors"])
        if count > 1 and planned.study.tests == 1 and answers.get("exposure_count") != "one":
            text = _(
                "Each of the {count} risk factors is tested at the full level, so the chance of at least one "
                "false finding is higher than that level."
            )
            yield Finding(
                "multiple_tests",
                "caution",
                "tests",
                _("Several exposures, one significance level"),
                text.format(count=count),
                _("Divide the level among them, or name one as the main question."),
                action=_("Divide it among {count} tests").format(count=count),
                changes={"tests": count},
            )


class FactorsInputs(_OfFactors, UnmatchedInputs):
    label = N_("Several risk factors")
    assumed = ("factors",)


class MatchedFactorsInputs(_OfFactors, MatchedInputs):
    label = N_("Several risk factors in matched sets")
    assumed = ("factors", "phi", "set_model")
