"""What the designs with a yes/no exposure share."""

from typing import Any, Literal

from ccplan.core import limits
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Number, Record, Value, significant
from ccplan.plan.inputs.records import Find

YES_NO = Exposure("yes-no", N_("Yes or no"))


class YesNo(Record, frozen=True):
    p0: Value = Number(
        N_("Exposed controls"),
        N_(
            "The share of controls who are exposed. Take it from a survey of the population or an earlier "
            "study."
        ),
        Kind.SHARE,
        limits.check_share,
        option_help=N_(
            "The share of controls exposed, as 0.2 or 20%. A list for strata; for levels, the controls’ "
            "shares."
        ),
    ).example(0.2)
    effect_as: Literal["odds_ratio", "p1"] = "odds_ratio"  # the one that was typed; the other follows
    odds_ratio: Value = Number(
        N_("Odds ratio"),
        N_(
            "The smallest odds ratio that would matter; below 1 is protective. First reports tend to "
            "overstate it."
        ),
        Kind.NUMBER,
        limits.check_odds_ratio,
        option_help=N_(
            "The odds ratio. Per standard deviation for a continuous exposure; a list for levels."
        ),
    ).example(2)
    p1: Value = Number(
        N_("Exposed cases"),
        N_("The share of cases who are exposed. Type this or the odds ratio, and the other follows."),
        Kind.SHARE,
        limits.check_share,
        option_help=N_("The share of cases exposed, in place of --or."),
    ).example(0.3333)


class OneShareInputs(DesignInputs):
    """One share of controls is exposed, so the effect can be an odds ratio or the share of cases."""

    exposure = YES_NO
    is_yes_no = True

    def odds_ratio_for(self, inputs: CommonInputs, p1: float) -> float:
        return odds_ratio_of(p1, inputs.number("p0"))

    def p1_for(self, inputs: CommonInputs, odds_ratio: float) -> float:
        return shifted(inputs.number("p0"), odds_ratio)

    def effect(self, inputs: CommonInputs) -> tuple[str, ...]:
        """With confounders the odds ratio is the adjusted one, which two shares cannot give."""
        return ("odds_ratio" if self.has_confounders(inputs) else inputs["effect_as"],)

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        if self.effect(inputs) == ("p1",):
            return self.odds_ratio_for(inputs, inputs.number("p1"))
        return inputs.number("odds_ratio")

    def on_form(self, inputs: CommonInputs) -> set[str]:
        has_both = inputs.find != "detect" and not self.has_confounders(inputs)
        return super().on_form(inputs) | ({"odds_ratio", "p1"} if has_both else set())

    def with_follower(self, inputs: CommonInputs) -> Changes:
        """The follower is only shown, so four figures do."""
        if self.has_confounders(inputs):
            return {}
        is_from_p1 = self.effect(inputs) == ("p1",)
        try:
            odds_ratio = self.stated_odds_ratio(inputs)
            if is_from_p1:
                return {"odds_ratio": significant(odds_ratio, 4)}
            p1 = self.p1_for(inputs, odds_ratio)
            return {"p1": significant(p1, 4 if p1 < 0.9999 else 12)}
        except InputError:
            return {"odds_ratio" if is_from_p1 else "p1": ""}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        if "p1" not in given or find == "detect":
            return {}
        if "odds_ratio" in given:
            raise InputError("p1", _("Give the odds ratio or the exposure among cases, not both."))
        return {"effect_as": "p1"}
