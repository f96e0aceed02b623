"""Sentences that the designs with individually matched controls share."""

from collections.abc import Iterator

from ccplan.core.sets import NO_LOSSES
from ccplan.formatting import exact
from ccplan.i18n import N_, _
from ccplan.report import terms
from ccplan.report.designs.base import DesignText


class InSetsText(DesignText):
    """Comes before the kind of exposure among a text's bases."""

    openings = (N_("Each case will be individually matched to {controls}."),) * 2
    replacement_note = N_(
        "This assumes that controls are sought only for cases who take part, and are replaced if lost."
    )
    regressions = (
        N_("the Wald test of conditional logistic regression"),
        N_("the likelihood-ratio test of conditional logistic regression"),
    )

    def classical_test(self) -> tuple[str, str]:
        return _("Conditional score"), _("the score test of conditional logistic regression")

    def remark(self) -> str:
        text = _("Each set has one case and {controls}, with phi {phi}.")
        return text.format(controls=terms.controls(self.answer.ratio), phi=exact(self.design.phi))

    def likeness(self) -> str:
        return _(
            "The members of a set are taken to share their surroundings, with a correlation of exposure "
            "(phi) of {phi} between any two controls."
        )

    def assumptions(self) -> Iterator[str]:
        yield from super().assumptions()
        yield self.likeness().format(phi=exact(self.design.phi))

    def on_matching(self, matching: str | None) -> str:
        return ""

    def losses(self) -> str:
        if self.design.losses == NO_LOSSES:
            return ""
        cases, controls = map(round, self.design.remaining(self.answer.groups))
        text = _(
            "These are the numbers to invite. Losing {losses}, with none replaced, should leave about "
            "{cases} and {controls} in usable sets."
        )
        return text.format(
            losses=terms.losses(self.answer), cases=terms.cases(cases), controls=terms.controls(controls)
        )
