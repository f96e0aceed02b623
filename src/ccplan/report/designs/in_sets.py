"""Sentences that the designs with individually matched controls share."""

from abc import abstractmethod
from collections.abc import Iterator

from ccplan.core.sets import NO_LOSSES
from ccplan.formatting import exact
from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText
from ccplan.report.designs.r_analysis import Conditional, Logistic
from ccplan.report.designs.r_code import Assumption, Lines, comment

# The sum of the beta or Dirichlet parameters, which R cannot take as infinite.
R_WEIGHT = "weight <- (1 - phi) / max(phi, 1e-9)"


class InSetsText(DesignText):
    """Comes before the kind of exposure among a text's bases."""

    in_analysis = N_("Cases will be compared only with their own controls.")
    replacement_note = N_("Controls will be sought only for cases who take part, and replaced if lost.")
    regressions = (
        N_("the Wald test of conditional logistic regression"),
        N_("the likelihood-ratio test of conditional logistic regression"),
    )

    def classical_test(self) -> tuple[str, str]:
        return _("Conditional score"), _("the score test of conditional logistic regression")

    def decision(self) -> str:
        text = _("We will analyse {cases}, each matched to {per_case} ({total} people).")
        if self.design.losses != NO_LOSSES:
            text = _("We will invite {cases}, each matched to {per_case} ({total} people).")
        return text.format(per_case=terms.controls(self.answer.ratio), **terms.people(self.answer.groups))

    def premises(self) -> Iterator[str]:
        yield from super().premises()
        text = _("Each case has {controls}, with phi {phi}.")
        yield text.format(controls=terms.controls(self.answer.ratio), phi=exact(self.design.phi))

    def likeness(self) -> str:
        return _(
            "The members of a set share their surroundings, with a correlation of exposure (phi) of {phi} "
            "between any two possible controls for a case."
        )

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        yield self.likeness().format(phi=exact(self.design.phi))

    def losses(self) -> str:
        if self.design.losses == NO_LOSSES:
            return ""
        cases, controls = map(round, self.design.remaining(self.answer.groups))
        text = _(
            "Losing {losses} from those invited, with none replaced, should leave about {cases} and "
            "{controls} in usable sets."
        )
        return text.format(
            losses=terms.losses(self.answer), cases=terms.cases(cases), controls=terms.controls(controls)
        )

    def r_assumptions(self) -> Iterator[Assumption]:
        yield from super().r_assumptions()
        yield Assumption("phi", self.design.phi, self.likeness().format(phi=exact(self.design.phi)))

    def r_sizes(self) -> Iterator[Assumption]:
        groups, losses = self.r_groups, self.design.losses
        yield Assumption("sets", groups.cases, _("The matched sets, each with one case."))
        yield Assumption("ratio", groups.controls // groups.cases, _("The controls in each set."))
        if losses != NO_LOSSES:
            yield Assumption("case_loss", losses.cases, _("The share of those cases who are lost."))
            yield Assumption("control_loss", losses.controls, _("The share of those controls who are lost."))

    def r_setup(self) -> Lines:
        return ["library(survival)"]

    @abstractmethod
    def r_members(self) -> Lines:
        """Draws `exposure` for everyone, whose `set` and whether a `case` are known."""

    def r_draw(self) -> Lines:
        lines = [
            "set <- rep(seq_len(sets), 1 + ratio)",
            "case <- rep(1:0, c(sets, sets * ratio))",
            *self.r_members(),
        ]
        if self.design.losses == NO_LOSSES:
            return [*lines, "data.frame(set, case, exposure)"]
        return [
            *lines,
            *comment(
                _("Nobody is replaced. A set that loses its case, or every control, tells clogit nothing.")
            ),
            "stays <- runif(length(case)) >= ifelse(case, case_loss, control_loss)",
            "data.frame(set, case, exposure)[stays, ]",
        ]

    def r_model(self) -> Logistic:
        return Conditional()

    def r_test(self) -> Lines:
        guard = ["if (!any(study$set[study$case == 1] %in% study$set[study$case == 0])) return(FALSE)"]
        test = self.r_model().test(self.design.analysis, self.answer.study.criterion)
        return test if self.design.losses == NO_LOSSES else guard + test

    def r_rows(self) -> float:
        return self.r_groups.total
