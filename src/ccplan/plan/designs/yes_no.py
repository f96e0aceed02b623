"""What the designs with a yes/no exposure share."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Literal

from ccplan import formatting
from ccplan.core import limits
from ccplan.core.odds import odds_ratio_of, shifted
from ccplan.errors import InputError
from ccplan.i18n import N_, _
from ccplan.parsing import Kind
from ccplan.plan.designs.base import DesignInputs, Exposure, Planned
from ccplan.plan.finding import Finding
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes, Choice, Number, Record, Value, significant
from ccplan.plan.inputs.records import EFFECT, Find

YES_NO = Exposure("yes-no", N_("Yes or no"))
_NO_P0, _ALL = "p1_and_odds_ratio", "all"  # each value of `effect_as` names what is typed
_AGREEING = 0.025  # of the log odds ratio; rounded figures differ by less, and sizes then by under 5%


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
    effect_as: Literal["odds_ratio", "p1", "p1_and_odds_ratio", "all"] = Choice(
        N_("Worked out"),
        N_(
            "Any two of the exposed controls, the exposed cases and the odds ratio give the third. If your "
            "source has all three, compare them."
        ),
        {
            "odds_ratio": N_("Exposed cases"),
            "p1": N_("Odds ratio"),
            _NO_P0: N_("Exposed controls"),
            _ALL: N_("None: compare them"),
        },
        option=None,
        fold=EFFECT,
    ).default("odds_ratio")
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
        N_(
            "The share of cases who are exposed. Type this or the odds ratio, and the other follows. To work "
            "out the exposed controls instead, clear them first."
        ),
        Kind.SHARE,
        limits.check_share,
        option_help=N_("The share of cases exposed. Any two of --p0, --p1 and --or give the third."),
    ).example(0.3333)


class OneShareInputs(DesignInputs):
    """One share of controls is exposed, so the effect can be an odds ratio or the share of cases."""

    exposure = YES_NO
    is_yes_no = takes_margin = True

    def odds_ratio_for(self, inputs: CommonInputs, p1: float) -> float:
        return odds_ratio_of(p1, inputs.number("p0"))

    def p1_for(self, inputs: CommonInputs, p0: float, odds_ratio: float) -> float:
        return shifted(p0, odds_ratio)

    def p0_for(self, inputs: CommonInputs, p1: float, odds_ratio: float) -> float:
        return shifted(p1, 1 / odds_ratio)

    def typed(self, inputs: CommonInputs) -> str:
        """With confounders the odds ratio is the adjusted one, which two shares cannot give."""
        is_free = inputs.find != "detect" and not self.has_confounders(inputs)
        return str(inputs["effect_as"]) if is_free else "odds_ratio"

    def effect(self, inputs: CommonInputs) -> tuple[str, ...]:
        own = self.odds_ratio_input
        return {"odds_ratio": (own,), "p1": ("p1",)}.get(self.typed(inputs), (own, "p1"))

    def p0(self, inputs: CommonInputs) -> float:
        if self.typed(inputs) != _NO_P0:
            return inputs.number("p0")
        p0 = self.p0_for(inputs, inputs.number("p1"), self.stated_odds_ratio(inputs))
        if not limits.LEAST_SHARE <= p0 <= 1 - limits.LEAST_SHARE:
            raise InputError(
                "p1", _("With this odds ratio, that leaves next to no controls in one of the groups.")
            )
        return p0

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        if self.typed(inputs) == "p1":
            return self.odds_ratio_for(inputs, inputs.number("p1"))
        return super().stated_odds_ratio(inputs)

    def in_use(self, inputs: CommonInputs) -> tuple[str, ...]:
        left_out = "p0" if self.typed(inputs) == _NO_P0 else ""
        return tuple(name for name in super().in_use(inputs) if name != left_out)

    def in_command(self, inputs: CommonInputs) -> tuple[str, ...]:
        return tuple(
            name for name in super().in_command(inputs) if (name, self.typed(inputs)) != ("p1", _ALL)
        )

    def on_form(self, inputs: CommonInputs) -> set[str]:
        has_all = inputs.find != "detect" and not self.has_confounders(inputs)
        return super().on_form(inputs) | (
            {"p0", self.odds_ratio_input, "p1", "effect_as"} if has_all else set()
        )

    def implied_by_edit(self, inputs: CommonInputs, changes: Changes) -> Changes:
        was, has_effect = inputs["effect_as"], self.odds_ratio_input in changes
        if was == _ALL or not (has_effect or {"p0", "p1"} & changes.keys()):
            return {}
        if "p0" in changes:
            typed = (
                "odds_ratio" if has_effect else "p1" if "p1" in changes else _ALL if was == _NO_P0 else was
            )
            return {"effect_as": typed}
        is_p0_wanted = was == _NO_P0 or (inputs["p0"] == "" and has_effect == (was == "p1"))
        return {"effect_as": _NO_P0 if is_p0_wanted else "odds_ratio" if has_effect else "p1"}

    def with_follower(self, inputs: CommonInputs) -> Changes:
        """The follower is only shown, so four figures do."""
        typed = inputs["effect_as"]
        if typed == _ALL or self.has_confounders(inputs) or (typed == _NO_P0 and inputs.find == "detect"):
            return {}
        name = {"odds_ratio": "p1", "p1": self.odds_ratio_input, _NO_P0: "p0"}[typed]
        try:
            value = self._implied(inputs, name)
        except InputError:
            return {name: ""}
        return {name: significant(value, 12 if name != "odds_ratio" and value >= 0.9999 else 4)}

    def _implied(self, inputs: CommonInputs, name: str) -> float:
        """One of the three, from the other two."""
        if name == self.odds_ratio_input:
            return self.scale.value(self.odds_ratio_for(inputs, inputs.number("p1")))
        odds_ratio = super().stated_odds_ratio(inputs)
        if name == "p1":
            return self.p1_for(inputs, inputs.number("p0"), odds_ratio)
        return self.p0_for(inputs, inputs.number("p1"), odds_ratio)

    def disagreement(self, inputs: CommonInputs) -> str:
        """What each pair implies, where all three were typed and they differ by more than rounding."""
        if self.typed(inputs) != _ALL:
            return ""
        stated, implied = self.stated_odds_ratio(inputs), self.odds_ratio_for(inputs, inputs.number("p1"))
        if abs(math.log(implied / stated)) <= _AGREEING * abs(math.log(stated)) + 1e-9:
            return ""
        return _(
            "These three disagree, as they may when the odds ratio is adjusted. The two shares imply an odds "
            "ratio of {odds_ratio}; the exposed controls and the odds ratio imply {p1} of cases exposed; the "
            "exposed cases and the odds ratio imply {p0} of controls exposed."
        ).format(
            odds_ratio=formatting.odds_ratio(implied),
            **{name: formatting.percent(self._implied(inputs, name)) for name in ("p0", "p1")},
        )

    def effect_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        held = self.exposure_changes(inputs, design) if self.typed(inputs) == _NO_P0 else {}
        return held | super().effect_changes(inputs, design) | {"effect_as": "odds_ratio"}

    def exposure_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        return {"p0": significant(design.exposure, 8)}

    def take_options(self, find: Find, given: dict[str, Any]) -> Changes:
        if "p1" not in given or find == "detect":
            return {}
        return {
            "effect_as": "p1" if self.odds_ratio_input not in given else _ALL if "p0" in given else _NO_P0
        }

    def check_command(self, inputs: CommonInputs) -> None:
        if disagreement := self.disagreement(inputs):
            raise InputError("p1", " ".join([disagreement, _("Give only two of them.")]))

    def findings(self, planned: Planned, answers: Mapping[str, str]) -> Iterator[Finding]:
        yield from super().findings(planned, answers)
        try:
            disagreement = self.disagreement(planned.inputs)
        except InputError as error:
            disagreement = error.message
        if disagreement:
            yield Finding(
                "figures_disagree",
                "caution",
                "p1",
                _("The three figures disagree"),
                " ".join([disagreement, _("The answer is for the exposed controls and the odds ratio.")]),
                _("Keep the two that you trust. For an adjusted odds ratio, describe the confounders too."),
                is_limitation=False,
                action=_("Keep those two"),
                changes={"effect_as": "odds_ratio"},
                other_action=_("Use the two shares"),
                other_changes={"effect_as": "p1"},
                is_beside_answer=True,
            )
