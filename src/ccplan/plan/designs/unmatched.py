"""Unmatched controls and a yes/no exposure."""

from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.designs.unmatched import LOG_ODDS, METHODS, Unmatched
from ccplan.i18n import N_
from ccplan.plan.designs.base import Controls, DesignInputs
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.inputs.common import CommonInputs
from ccplan.plan.inputs.fields import Changes

UNMATCHED = Controls("unmatched", N_("Unmatched"), "none", "logistic", N_("Switch to the unmatched design"))


class TwoByTwoInputs(DesignInputs):
    """A study that ends in one 2×2 table has many formulas."""

    name = "unmatched"
    controls = UNMATCHED
    classical_label = N_("Chi-square or Fisher")
    formula = "fleiss"
    classical_answer = "crude"

    def formulas(self, inputs: CommonInputs) -> tuple[str, ...]:
        return super().formulas(inputs) + (() if self.has_confounders(inputs) else (*METHODS, LOG_ODDS))

    def compared(self, inputs: CommonInputs) -> dict[str, Changes]:
        chosen, methods = self.method(inputs), [*METHODS]
        if inputs.test.analysis != "score":
            methods = [self.formulas(inputs)[0], LOG_ODDS, TRUE_POWER]
        elif chosen == TRUE_POWER:
            methods.remove("exact-chi2")  # the same thing
        return {method: self.choosing(inputs, method) for method in (*methods, chosen)}


class UnmatchedInputs(TwoByTwoInputs, OneShareInputs):
    label = N_("Unmatched")
    manual = "first-plan.md#type-what-you-expect"
    assumed: tuple[str, ...] = ("p0",)
    finds = (*OneShareInputs.finds, "precision")
    takes_biases = True

    def core(self, inputs: CommonInputs) -> Unmatched:
        return Unmatched(
            p0=inputs.number("p0"), odds_ratio=self.odds_ratio(inputs), **self.shared_fields(inputs)
        )
