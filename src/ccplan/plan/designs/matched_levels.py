"""Matched sets and ordered levels of exposure."""

from ccplan.core.designs.base import TRUE_POWER
from ccplan.core.designs.matched_levels import MatchedLevels
from ccplan.i18n import N_
from ccplan.plan.designs.in_sets import InSetsInputs
from ccplan.plan.designs.trend import TrendInputs
from ccplan.plan.inputs.common import CommonInputs


class MatchedLevelsInputs(InSetsInputs, TrendInputs):
    label = N_("Dose-response in matched sets")
    manual = "designs.md#levels-and-amounts-in-sets"
    assumed = ("levels", "phi")
    varied = ("p0", "phi")
    formula = "trend-in-sets"
    core_class = MatchedLevels

    def default_method(self, inputs: CommonInputs) -> str:
        return TRUE_POWER
