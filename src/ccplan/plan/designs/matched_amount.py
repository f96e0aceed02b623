"""Matched sets and an amount of exposure."""

from ccplan.core.designs.in_sets import check_shared_phi
from ccplan.core.designs.matched_amount import MatchedAmount
from ccplan.i18n import N_
from ccplan.plan.designs.continuous import ContinuousInputs
from ccplan.plan.designs.in_sets import InSetsInputs
from ccplan.plan.inputs.common import CommonInputs


class MatchedAmountInputs(InSetsInputs, ContinuousInputs):
    label = N_("Continuous exposure in matched sets")
    manual = "designs.md#levels-and-amounts-in-sets"
    assumed = varied = ("phi",)
    formula = "lachin"
    core_class = MatchedAmount

    def compared_variance(self, inputs: CommonInputs) -> float:
        check_shared_phi(phi := inputs.number("phi"))
        return 1 - phi
