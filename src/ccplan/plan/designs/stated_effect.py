"""How a design reads its effect from the inputs: its value, any margin or interval, and its precision."""

from typing import Any

from ccplan.core.expected_power import Belief
from ccplan.core.precision import Width
from ccplan.core.significance import Margin
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.effect import Scale
from ccplan.plan.inputs.fields import Changes, significant


class StatedEffect:
    odds_ratio_input: str = "odds_ratio"
    scale = Scale()
    takes_margin: bool = False
    takes_interval: bool = True

    def effect(self, inputs: CommonInputs) -> tuple[str, ...]:
        """The inputs that state the effect; the first answers for it."""
        return (self.odds_ratio_input,)

    def stated_odds_ratio(self, inputs: CommonInputs) -> float:
        return self.scale.odds_ratio(inputs.number(self.odds_ratio_input))

    def is_typed(self, inputs: CommonInputs) -> bool:
        """Whether the odds ratio was typed, and not worked out from other inputs."""
        return self.effect(inputs)[0] == self.odds_ratio_input

    def odds_ratio(self, inputs: CommonInputs) -> float:
        if inputs.find != "detect":
            return self.stated_odds_ratio(inputs)
        return self.scale.odds_ratio(inputs.number(self.scale.margin)) if self.has_margin(inputs) else 1.0

    def has_margin(self, inputs: CommonInputs) -> bool:
        return self.takes_margin and inputs.find != "precision" and inputs[self.scale.margin] != ""

    def margin(self, inputs: CommonInputs) -> Margin | None:
        if not self.has_margin(inputs):
            return None
        margin = self.scale.odds_ratio(inputs.number(self.scale.margin))
        return Margin(margin, self.scale.is_upward(self.odds_ratio(inputs), margin))

    def has_interval(self, inputs: CommonInputs) -> bool:
        return any(inputs[name] != "" for name in self.interval_on_offer(inputs))

    def belief(self, inputs: CommonInputs) -> Belief | None:
        """The interval of an uncertain odds ratio."""
        if not self.has_interval(inputs):
            return None
        low, high = map(inputs.number, self.scale.interval)
        if low >= high:
            raise InputError(self.scale.interval[1], _("The upper limit must be above the lower one."))
        return Belief(*sorted(map(self.scale.odds_ratio, (low, high))))

    def width_input(self, inputs: CommonInputs) -> str:
        chosen = inputs.goal.precision_as
        return chosen if chosen in self.scale.widths else self.scale.widths[0]

    def width(self, inputs: CommonInputs) -> Width:
        value = inputs.number(name := self.width_input(inputs))
        return (
            Width.of_relative_precision(value)
            if name == "relative_precision"
            else Width(value, name == "ve_width")
        )

    def interval_on_offer(self, inputs: CommonInputs) -> tuple[str, ...]:
        return (
            self.scale.interval if self.takes_interval and inputs.find not in ("detect", "precision") else ()
        )

    def implied_by_edit(self, inputs: CommonInputs, changes: Changes) -> Changes:
        """What typing into these inputs says of how the effect is stated."""
        return {"effect_as": "odds_ratio"} if "odds_ratio" in changes else {}

    def with_follower(self, inputs: CommonInputs) -> Changes:
        """New values for the inputs that only mirror others."""
        return {}

    def effect_changes(self, inputs: CommonInputs, design: Any) -> Changes:
        """The edits that give `inputs` the effect of the core `design`."""
        return {self.odds_ratio_input: significant(self.scale.value(design.odds_ratio), 8)}
