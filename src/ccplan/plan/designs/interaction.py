"""Unmatched controls, and the interaction of two yes/no exposures."""

from ccplan.core import limits
from ccplan.core.designs.interaction import Interaction
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.core.significance import REGRESSIONS, Analysis
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure
from ccplan.plan.designs.unmatched import UNMATCHED
from ccplan.plan.designs.yes_no import YesNo
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Number, Record, Rows, Value, described


class OneOfTwo(Record, frozen=True):
    name: str = ""
    p0: Value = described(YesNo)["p0"].default("")
    odds_ratio: Value = Number(
        N_("Odds ratio alone"),
        N_("The odds ratio of this exposure among people who lack the other."),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ).default("")


class TwoExposures(Record, frozen=True):
    exposures: tuple[OneOfTwo, ...] = Rows(
        N_("Exposures"),
        "",
        OneOfTwo,
        N_("Exposure"),
        "",
        ("odds_ratio", N_("An interaction is between two exposures: give a value for each.")),
    ).default(lambda: (OneOfTwo(_("First"), 0.4, 1.5), OneOfTwo(_("Second"), 0.3, 1.2)))
    interaction_or: Value = Number(
        N_("Interaction odds ratio"),
        N_(
            "How many times larger either exposure’s odds ratio is in people who have the other. 1 means "
            "that the two odds ratios simply multiply."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ).example(2)


class InteractionInputs(DesignInputs):
    name = "unmatched"
    label = N_("Interaction")
    controls = UNMATCHED
    exposure = Exposure("interaction", N_("Two, and their interaction"))
    classical_label = N_("Classical test")
    manual = "designs.md#interaction"
    assumed = ("exposures",)
    varied = ()
    odds_ratio_input = "interaction_or"
    formula = LOG_ODDS
    has_one_exposure = takes_evidence = False

    def core(self, inputs: CommonInputs) -> Interaction:
        if inputs.test.analysis == "score":
            message = _("An interaction is tested by regression: choose its Wald or likelihood-ratio test.")
            raise InputError("analysis", message)
        p0, alone = inputs.column("exposures", "p0"), inputs.column("exposures", "odds_ratio")
        return Interaction(
            p0=p0, alone=alone, odds_ratio=self.odds_ratio(inputs), **self.shared_fields(inputs)
        )

    def analyses(self, inputs: CommonInputs) -> tuple[Analysis, ...]:
        return REGRESSIONS

    def input_at_fault(self, inputs: CommonInputs, error: InputError) -> InputError:
        if error.field == "odds_ratio" and len(inputs["exposures"]) == 2:
            return InputError("interaction_or", error.message)
        return super().input_at_fault(inputs, error)
