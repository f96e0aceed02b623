"""Unmatched controls and a yes/no exposure."""

from ccplan.core.designs.base import TRUE_POWER, Design
from ccplan.core.designs.unmatched import ARCSINE, CONTROL_VARIANCE, LOG_ODDS, METHODS, Unmatched
from ccplan.i18n import N_
from ccplan.plan.designs.base import Controls, DesignInputs
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes
from ccplan.plan.inputs.records import Find

UNMATCHED = Controls("unmatched", N_("Unmatched"), "none", "logistic", N_("Switch to the unmatched design"))


class TwoByTwoInputs(DesignInputs):
    """A study that ends in one 2×2 table has many formulas."""

    name = "unmatched"
    controls = UNMATCHED
    classical_label = N_("Chi-square or Fisher")
    formula = "fleiss"
    classical_answer = "crude"

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        return super().formulas(inputs) + (
            () if self.has_log_odds_only(inputs) else (*METHODS, CONTROL_VARIANCE, LOG_ODDS)
        )

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        chosen, methods = self.method(inputs), [*METHODS]
        if inputs.test.analysis != "score":
            methods = [self.formulas(inputs)[0], LOG_ODDS, TRUE_POWER]
        elif chosen == TRUE_POWER:
            methods.remove("exact-chi2")  # the same thing
        return {method: self.choosing(inputs, method) for method in (*methods, chosen)}

    def further(self, inputs: CommonInputs) -> dict[str, Changes]:
        if inputs.test.analysis != "score":
            return {}
        taught = {
            CONTROL_VARIANCE: {"method": CONTROL_VARIANCE},
            LOG_ODDS: {"method": LOG_ODDS, "analysis": "wald"},
        }
        return {method: changes for method, changes in taught.items() if method != self.method(inputs)}

    def known_methods(self, inputs: CommonInputs) -> dict[str, Design]:
        known = super().known_methods(inputs)
        return known | ({ARCSINE: known["fleiss"].changed(method=ARCSINE)} if "fleiss" in known else {})


class UnmatchedInputs(TwoByTwoInputs, OneShareInputs):
    label = N_("Unmatched")
    manual = "first-plan.md#type-what-you-expect"
    assumed: tuple[str, ...] = ("p0",)
    finds: tuple[Find, ...] = (*OneShareInputs.finds, "precision")
    takes_biases = True

    def core(self, inputs: CommonInputs) -> Unmatched:
        return Unmatched(p0=self.p0(inputs), odds_ratio=self.odds_ratio(inputs), **self.shared_fields(inputs))
