"""Sentences that the designs with individually matched controls share."""

from collections.abc import Iterator

from ccplan.core.sets import NO_LOSSES
from ccplan.formatting import exact
from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText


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
            "between any two controls."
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
