"""R for a yes/no exposure in cases and controls who are not in sets: in one stratum, or in several."""

from collections.abc import Iterator

from ccplan.core.bias import PERFECT
from ccplan.i18n import _
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.r_analysis import COUNTS, Logistic
from ccplan.report.designs.r_code import Assumption, Lines, comment

_COUNTED = """\
a <- rbinom(length(cases), cases, plogis(qlogis(p0) + log(odds_ratio)))
b <- rbinom(length(controls), controls, p0)""".splitlines()
_RECORDED = """\
recorded <- function(exposed, people, sensitivity, specificity) {
  n <- length(exposed)
  rbinom(n, exposed, sensitivity) + rbinom(n, people - exposed, 1 - specificity)
}""".splitlines()
_CONFOUNDERS = """\
draw_confounders <- function(n, shift = 0 * with_outcome) {
  one <- function(p, by) if (is.na(p)) rnorm(n, by) else rbinom(n, 1, plogis(qlogis(p) + by))
  mapply(one, setNames(confounder_share, paste0("z", seq_along(shift))), shift)
}""".splitlines()
_INTERCEPTS = """\
ties <- draw_confounders(500000) %*% log(with_exposure)
intercept <- sapply(p0, function(p) {
  uniroot(function(a) mean(plogis(a + ties)) - p, c(-20, 20), extendInt = "upX")$root
})""".splitlines()
_GROUP = """\
draw_group <- function(n, case, stratum) {
  people <- NULL
  while (NROW(people) <= n) {
    z <- draw_confounders(n + 100, case * log(with_outcome))
    exposure <- rbinom(nrow(z), 1, plogis(intercept[stratum] + z %*% log(with_exposure)))
    kept <- case == 0 | runif(nrow(z)) < odds_ratio^exposure / max(odds_ratio, 1)
    people <- rbind(people, cbind(case, stratum, exposure, z)[kept, , drop = FALSE])
  }
  head(people, n)
}""".splitlines()
_PEOPLE = """\
groups <- c(Map(draw_group, cases, 1, seq_along(p0)), Map(draw_group, controls, 0, seq_along(p0)))
study <- as.data.frame(do.call(rbind, groups))""".splitlines()
_PEOPLE_RECORDED = """\
study$exposure <- with(study, recorded(exposure, 1, ifelse(case, case_sensitivity, sensitivity),
                                       ifelse(case, case_specificity, specificity)))""".splitlines()


class InGroupsText(DesignText):
    """It draws only the counts of each table, unless there are confounders."""

    def r_assumptions(self) -> Iterator[Assumption]:
        yield from super().r_assumptions()
        if confounders := self.design.confounders:
            shares = _(
                "The confounders, z1 onward, are: {names}. This is the share of controls who have each, or "
                "NA for a standard normal amount."
            ).format(names="; ".join(self.answer.inputs.covariates.names))
            yield Assumption("confounder_share", tuple(one.share for one in confounders), shares)
            for name, meaning in (
                ("with_exposure", _("Their odds ratios with exposure, among controls.")),
                ("with_outcome", _("Their odds ratios with the outcome.")),
            ):
                yield Assumption(name, tuple(getattr(one, name) for one in confounders), meaning)
        if self.design.errors != PERFECT:
            for name, meaning in (
                ("sensitivity", _("The share of exposed controls who are recorded as exposed.")),
                ("specificity", _("The share of unexposed controls who are recorded as unexposed.")),
                ("case_sensitivity", _("The sensitivity among cases.")),
                ("case_specificity", _("The specificity among cases.")),
            ):
                yield Assumption(name, getattr(self.design.errors, name), meaning)

    def r_setup(self) -> Lines:
        lines = []
        if self.design.errors != PERFECT:
            lines += [*comment(_("This draws how many are recorded as exposed.")), *_RECORDED]
        if self.design.confounders:
            weights = _(
                "Cases are like controls, weighted by their odds of disease. The confounders’ part of that "
                "weight shifts their means or log odds, and the exposure’s part decides who is kept."
            )
            lines += [*comment(_("Among controls, the confounders are independent.")), *_CONFOUNDERS]
            lines += comment(
                _("The log odds of exposure has the intercept at which p0 of controls are exposed.")
            )
            lines += [*_INTERCEPTS, *comment(weights), *_GROUP]
        return lines

    def r_draw(self) -> Lines:
        has_errors = self.design.errors != PERFECT
        if self.design.confounders:
            return [*_PEOPLE, *_PEOPLE_RECORDED * has_errors, "study"]
        recorded = [
            "a <- recorded(a, cases, case_sensitivity, case_specificity)",
            "b <- recorded(b, controls, sensitivity, specificity)",
        ]
        rows = "exposure = 1:0"
        if len(self.r_groups.cases_by_stratum) > 1:
            rows = "stratum = seq_along(p0), exposure = rep(1:0, each = length(p0))"
        return [
            *comment(_("The exposed cases are a, and the exposed controls b.")),
            *_COUNTED,
            *recorded * has_errors,
            f"data.frame({rows},",
            "           cases = c(a, cases - a), controls = c(b, controls - b))",
        ]

    def r_model(self) -> Logistic:
        filled = [count for count in self.r_groups.cases_by_stratum if count]
        confounders = [f"z{number}" for number, _one in enumerate(self.design.confounders, 1)]
        return Logistic(
            "case" if confounders else COUNTS, (*["factor(stratum)"] * (len(filled) > 1), *confounders)
        )

    def r_rows(self) -> float:
        if not self.design.confounders:
            return 0
        # Far from an odds ratio of 1, many are drawn for each case that is kept.
        odds_ratio, groups = self.design.odds_ratio, self.r_groups
        exposed = self.design.expected_counts(groups)[1][0]
        drawn = max(odds_ratio, 1) * (exposed / odds_ratio + groups.cases - exposed)
        return float((groups.total + drawn / 5) * (1 + len(self.r_model().others) / 5))
