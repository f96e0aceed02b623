"""Matched sets and ordered levels of exposure, in words."""

from collections.abc import Iterator

from ccplan.i18n import N_, _
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.in_sets import R_WEIGHT, InSetsText
from ccplan.report.designs.r_code import Lines, comment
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

    def r_members(self) -> Lines:
        shares = _(
            "Each set has its own shares, from a Dirichlet distribution. They are drawn as logs of gamma "
            "variables, since at a high phi they can be too small for R to hold."
        )
        return [
            *comment(shares),
            R_WEIGHT,
            "shape <- rep(p0 * weight, each = sets)",
            "logs <- matrix(log(rgamma(shape, shape + 1)) + log(runif(shape)) / shape, sets)",
            *comment(_("The case’s shares are in proportion to its set’s times the odds ratios.")),
            "logs <- logs[set, , drop = FALSE] + outer(case, log(odds_ratios))",
            *comment(_("This draws a level for each person, in proportion to those shares.")),
            'exposure <- max.col(logs - log(rexp(length(logs))), "first") - 1',
        ]
