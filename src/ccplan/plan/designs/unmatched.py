"""Unmatched controls and a yes/no exposure."""

from ccplan.core.designs.unmatched import METHODS, Unmatched
from ccplan.i18n import N_
from ccplan.plan.designs.base import Controls
from ccplan.plan.designs.yes_no import OneShareInputs
from ccplan.plan.inputs.common import CommonInputs

UNMATCHED = Controls("unmatched", N_("Unmatched"), "none", N_("Switch to the unmatched design"))


class UnmatchedInputs(OneShareInputs):
    name = "unmatched"
    label = N_("Unmatched")
    controls = UNMATCHED
    manual = "first-plan.md#type-what-you-expect"
    assumed = ("p0",)
    finds = (*OneShareInputs.finds, "precision")
    methods = METHODS
    allows_misclassification = True

    def core(self, inputs: CommonInputs) -> Unmatched:
        odds_ratio, errors = self.odds_ratio(inputs), self.errors(inputs)
        method = inputs["method"] if "method" in self.in_use(inputs) else "fleiss"
        return Unmatched(inputs.number("p0"), odds_ratio, method, errors)
