"""Frequency-matched controls and a yes/no exposure, in words."""

from collections.abc import Iterator

from ccplan import formatting
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.unmatched import LOG_ODDS
from ccplan.formatting import count, listed, percent
from ccplan.i18n import N_, _
from ccplan.plan.calculation.answer import Answer
from ccplan.report import terms
from ccplan.report.designs.base import Method, Step
from ccplan.report.designs.r_analysis import verdict
from ccplan.report.designs.r_code import Assumption, Lines, comment
from ccplan.report.designs.r_groups import InGroupsText
from ccplan.report.designs.yes_no import log_odds_formulas
from ccplan.report.document import Table, whole_row
from ccplan.report.references import REFERENCES
from ccplan.report.terms import figure

_METHODS = {
    "woolson": Method(N_("Woolson"), N_("Woolson’s formula for stratified studies ({citation})"), "woolson")
}


class StratifiedText(InGroupsText):
    design: Stratified
    methods = _METHODS
    if_exposure = N_("Power would fall to about {power} if {share} of controls were exposed over all strata.")
    regressions = (
        N_("the Wald test of logistic regression with a term for each stratum"),
        N_("the likelihood-ratio test of logistic regression with a term for each stratum"),
    )
    exposure_axis = N_("Exposed controls over all strata")
    variation_note = N_(
        "Exposure is the average over the strata, whose odds of exposure all change by one factor."
    )
    in_analysis = N_("Cases and controls will be compared within the matching strata.")
    table_pointer = N_("Table {number} gives the recruitment target in each stratum.")

    def classical_test(self) -> tuple[str, str]:
        name = _("the Cochran-Mantel-Haenszel test without continuity correction ({citation})")
        return _("Mantel-Haenszel"), name.format(citation=REFERENCES["mantel_haenszel"].short)

    def decision(self) -> str:
        text = _(
            "We will analyse {cases} and {controls}, frequency-matched in the same ratio in every stratum "
            "({total} people)."
        )
        return text.format(**terms.people(self.answer.groups))

    def premises(self) -> Iterator[str]:
        least, most = min(self.design.p0), max(self.design.p0)
        text = (
            _("Assumes that {p0} of controls are exposed.")
            if least == most
            else _("From {p0} to {most} of controls are exposed, by stratum.")
        )
        yield text.format(p0=terms.share(least), most=terms.share(most))

    def assumptions(self) -> Iterator[str]:
        yield _(
            "We assume that the strata ({names}) hold {shares} of the cases, and that {p0} of their "
            "controls, respectively, are exposed."
        ).format(
            names="; ".join(_names(self.answer)),
            shares=listed([*map(terms.share, self.design.shares)]),
            p0=listed([*map(terms.share, self.design.p0)]),
        )
        if self.answer.inputs.find != "detect":
            yield _("With the same odds ratio in every stratum, {p1} of their cases are exposed.").format(
                p1=listed([*map(percent, self.design.p1)])
            )
        if self.answer.size and not self.design.is_exact:
            yield _("The numbers are rounded up in each stratum.")

    def exposure_steps(self) -> Iterator[Step]:
        for name, stratum in zip(_names(self.answer), self.design.recorded, strict=True):
            yield (
                name,
                formatting.separated(
                    f"{sign} = {figure(value)}"
                    for sign, value in zip(("w", "p₁", "p₀"), stratum, strict=True)
                ),
            )

    def formulas(self) -> tuple[str, str, str]:
        r = figure(self.answer.ratio)
        if self.design.method == LOG_ODDS:
            return log_odds_formulas(self.design, f"1 / Σ w [1/(p₁q₁) + 1/({r} p₀q₀)]⁻¹")
        return "Σ w (p₁ − p₀)", f"Σ w p̄q̄ (1 + 1/{r})", f"Σ w (p₁q₁ + p₀q₀ / {r})"

    def table(self) -> Table:
        groups, invited = self.answer.groups, self.answer.invited_by_stratum
        header = [_("Stratum"), _("Share of cases"), _("Exposed controls"), _("Exposed cases")]
        header += [_("Cases"), _("Controls")]
        columns = [groups.cases_by_stratum, groups.controls_by_stratum]
        if invited != groups:
            header += [_("Cases to invite"), _("Controls to invite")]
            columns += [invited.cases_by_stratum, invited.controls_by_stratum]
        given = (map(terms.share, shares) for shares in (self.design.shares, self.design.p0))
        counts = (map(count, column) for column in columns)
        rows = list(zip(_names(self.answer), *given, map(percent, self.design.p1), *counts, strict=True))
        rows.append((_("Total"), "", "", "", *(count(sum(column)) for column in columns)))
        note = _(
            "Invitations are rounded up in each stratum, so they come to more than the {cases} and "
            "{controls} needed overall."
        )
        return Table(
            _("Recruitment targets by stratum"),
            tuple(header),
            tuple(rows),
            note.format(**terms.people(self.answer.invited)) if invited.pooled != self.answer.invited else "",
            marked=whole_row(len(rows) - 1, len(header)),
        )

    def r_exposure(self) -> Iterator[Assumption]:
        strata = _("Each stratum has its own figure, in this order: {names}.")
        meaning = terms.sentences(_(self.r_p0), strata.format(names="; ".join(_names(self.answer))))
        yield Assumption("p0", self.design.p0, meaning)
        yield self.r_odds_ratio()

    def r_test(self) -> Lines:
        if self.design.analysis != "score":
            return super().r_test()
        lines = [
            "counts <- array(rbind(study$cases, study$controls), c(2, length(p0), 2))",
            "counts <- aperm(counts, c(1, 3, 2))[, , cases > 0 & controls > 0]",
        ]
        sizes = zip(self.r_groups.cases_by_stratum, self.r_groups.controls_by_stratum, strict=True)
        if sum(map(all, sizes)) < 2:
            lines += comment(_("R needs two strata. One in which nobody is exposed changes nothing."))
            lines += ["counts <- array(c(counts, 0, 0, 1, 1), c(2, 2, 2))"]
        return [
            *lines,
            "test <- mantelhaen.test(counts, correct = FALSE)",
            "z <- sign(test$estimate - 1) * sqrt(test$statistic)",
            verdict(self.answer.study.criterion),
        ]


def _names(answer: Answer) -> list[str]:
    rows = enumerate(answer.inputs["strata"], 1)
    return [row.name.strip() or _("Stratum {number}").format(number=number) for number, row in rows]
