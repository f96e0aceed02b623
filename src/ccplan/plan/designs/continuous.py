"""Unmatched controls and an amount of exposure."""

import math
from typing import Any, Literal

from ccplan.core import limits
from ccplan.core.designs.continuous import Continuous, odds_ratio_per_sd
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure
from ccplan.plan.designs.unmatched import UNMATCHED
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Choice, Number, Record, Value, significant
from ccplan.plan.inputs.records import Find

_FORMS = {"per_sd": N_("Odds ratio per SD"), "means": N_("Two means"), "per_unit": N_("Odds ratio per unit")}


class Amount(Record, frozen=True):
    continuous_as: Literal["per_sd", "means", "per_unit"] = Choice(
        N_("Effect as"), N_("Choose the form in which your source reports the effect."), _FORMS, option=None
    ).default("per_sd")
    odds_ratio_per_sd: Value = Number(
        N_("Odds ratio per SD"),
        N_(
            "The odds ratio for one standard deviation (SD) more of the exposure, as earlier studies report "
            "it."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
        option="odds_ratio",
    ).example(1.5)
    odds_ratio_per_unit: Value = Number(
        N_("Odds ratio per unit"),
        N_("The odds ratio for one unit more of the exposure, in the unit of the standard deviation."),
        Kind.NUMBER,
        limits.check_odds_ratio,
    ).example("")
    mean_cases: Value = Number(
        N_("Mean in cases"),
        N_("The mean exposure expected among cases, from a pilot or an earlier study."),
        Kind.AMOUNT,
        limits.check_finite,
    ).example("")
    mean_controls: Value = Number(
        N_("Mean in controls"),
        N_("The mean exposure expected among controls, from a survey or a reference range."),
        Kind.AMOUNT,
        limits.check_finite,
    ).example("")
    sd: Value = Number(
        N_("Standard deviation"),
        N_("The standard deviation of the exposure among all controls, from a survey or a pilot."),
        Kind.AMOUNT,
        limits.check_positive,
    ).example("")


class ContinuousInputs(DesignInputs):
    name = "continuous"
    label = N_("Continuous exposure")
    controls = UNMATCHED
    exposure = Exposure("continuous", N_("An amount"))
    classical_label = N_("Score test")
    manual = "designs.md#continuous-exposure"
    assumed: tuple[str, ...] = ()
    varied: tuple[str, ...] = ()
    odds_ratio_input = "odds_ratio_per_sd"
    formula = "hsieh"
    core_class: type[Continuous] = Continuous

    def core(self, inputs: CommonInputs) -> Continuous:
        return self.core_class(odds_ratio=self.odds_ratio(inputs), **self.shared_fields(inputs))

    def effect(self, inputs: CommonInputs) -> tuple[str, ...]:
        return {
            "per_sd": ("odds_ratio_per_sd",),
            "means": ("mean_cases", "mean_controls", "sd"),
            "per_unit": ("odds_ratio_per_unit", "sd"),
        }[inputs["continuous_as"]]

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        *stated, last = map(inputs.number, self.effect(inputs))
        if inputs["continuous_as"] == "per_unit":
            return odds_ratio_per_sd("odds_ratio", math.log(stated[0]) * last)
        if not stated:
            return last
        return odds_ratio_per_sd(
            "odds_ratio", (stated[0] - stated[1]) / last / self.compared_variance(inputs)
        )

    def compared_variance(self, inputs: CommonInputs) -> float:
        """The share of the exposure's variance that lies among those compared with each other."""
        return 1

    def interval_on_offer(self, inputs: CommonInputs) -> tuple[str, ...]:
        """Its limits are per standard deviation, and beside another form would be taken for that form's."""
        return super().interval_on_offer(inputs) if inputs["continuous_as"] == "per_sd" else ()

    def unasked(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (*super().unasked(inputs), "exposure_source", "empty_cell")

    def on_form(self, inputs: CommonInputs) -> set[str]:
        return super().on_form(inputs) | (set() if inputs.find == "detect" else {"continuous_as"})

    def effect_changes(self, inputs: CommonInputs, design: Continuous) -> Changes:
        return {"continuous_as": "per_sd", "odds_ratio_per_sd": significant(design.odds_ratio, 8)}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        if "odds_ratio" in given:
            given["odds_ratio_per_sd"] = given.pop("odds_ratio")
        elif "odds_ratio_per_unit" in given:
            return {"continuous_as": "per_unit"}
        elif "mean_cases" in given or "mean_controls" in given:
            return {"continuous_as": "means"}
        return {}

    def ignored_matching(self) -> Finding | None:
        return Finding(
            "matching_not_in_size",
            "note",
            "matching",
            _("Matching and the sample size"),
            _(
                "The sample size holds for matched controls only if the standard deviation is that within "
                "sets or strata."
            ),
            _(
                "Use that standard deviation, which is usually the smaller; or, for individual matching, "
                "size the study as matched sets."
            ),
        )
