"""The regressions in R. Each test is the body of a function that says whether `study` rejects."""

from dataclasses import dataclass

from ccplan.core.significance import Analysis, Criterion
from ccplan.i18n import _
from ccplan.report.designs.r_code import Lines, comment

COUNTS = "cbind(cases, controls)"  # the outcome where a row is a kind of person, and not one person


def verdict(criterion: Criterion) -> str:
    """On the statistic `z`, which is missing in a study with nothing to test."""
    if criterion.looks_both_ways:
        return "isTRUE(abs(z) >= qnorm(level / 2, lower.tail = FALSE))"
    tail = "level" if criterion.margin is None else "level / sides"
    return f"isTRUE(direction * z >= qnorm({tail}, lower.tail = FALSE))"


@dataclass(frozen=True)
class Logistic:
    outcome: str = COUNTS
    others: tuple[str, ...] = ()
    term: str = "exposure"  # the one tested

    @property
    def fit(self) -> str:
        # The tested term is last, so that it is the one that R drops if it copies another.
        return self._glm(*self.others, self.term)

    def _glm(self, *terms: str) -> str:
        return f"glm({self.outcome} ~ {' + '.join(terms) or 1}, binomial, study)"

    def chi_square(self, analysis: Analysis) -> Lines:
        """Of the score test or the likelihood-ratio test."""
        statistic = (
            "deviance(without) - deviance(fit)"
            if analysis == "lr"
            else 'anova(without, fit, test = "Rao")$Rao[2]'
        )
        return [f"without <- {self._glm(*self.others)}", f"chi_square <- {statistic}"]

    def test(self, analysis: Analysis, criterion: Criterion) -> Lines:
        lines = [f"fit <- {self.fit}", f'estimate <- coef(fit)[["{self.term}"]]']
        if analysis != "wald":
            signed_root = "z <- sign(estimate) * sqrt(max(chi_square, 0))"
            return [*lines, *self.chi_square(analysis), signed_root, verdict(criterion)]
        return [
            *lines,
            f'se <- sqrt(vcov(fit)["{self.term}", "{self.term}"])',
            *comment(_("An infinite estimate, which shows as a vast standard error, does not reject.")),
            "if (!isTRUE(se > 0 && se < 100)) return(FALSE)",
            "z <- estimate / se" if criterion.margin is None else "z <- (estimate - log(margin)) / se",
            verdict(criterion),
        ]


class Conditional(Logistic):
    @property
    def fit(self) -> str:
        return "clogit(case ~ exposure + strata(set), study)"

    def chi_square(self, analysis: Analysis) -> Lines:
        return [f"chi_square <- {'2 * diff(fit$loglik)' if analysis == 'lr' else 'fit$score'}"]
