"""Matched sets and ordered levels of exposure, in words."""

from collections.abc import Iterator

from ccplan.i18n import N_, _
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.in_sets import InSetsText
from ccplan.report.designs.trend import TrendText

_METHODS = {
    "trend-in-sets": Method(
        N_("Dupont, by score"),
        N_("Dupont’s formula ({citation}) applied to the score"),
        "dupont",
    )
}


class MatchedLevelsText(InSetsText, TrendText):
    methods = _METHODS
    regressions = (
        N_("the Wald test of the score in conditional logistic regression"),
        N_("the likelihood-ratio test of the score in conditional logistic regression"),
    )

    def classical_test(self) -> tuple[str, str]:
        return _("Conditional trend"), _(
            "the test for trend within sets (the score test of conditional logistic regression)"
        )

    def likeness(self) -> str:
        return _(
            "Each set has its own shares of the levels, from a Dirichlet distribution, with a correlation "
            "(phi) of {phi} between any two of its controls."
        )

    def exposure_steps(self) -> Iterator[Step]:
        yield (
            _("Kinds of set"),
            _(
                "t is the chance of each mix of levels; μ and V are the mean and variance of its case’s "
                "score."
            ),
        )

    def formulas(self) -> tuple[str, str, str]:
        return "Σ t μ(OR) − Σ t μ(1)", "Σ t V(1)", "Σ t V(OR)"
