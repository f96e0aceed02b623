"""Whom to invite, and what follows if things are not as assumed."""

from collections.abc import Iterable, Iterator

from ccplan.formatting import exact, percent
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.sensitivity import Scenario, Sensitivity
from ccplan.plan.evaluation import Evaluation
from ccplan.report import terms
from ccplan.report.answer import notes, quoted_text
from ccplan.report.designs import text_of
from ccplan.report.references import REFERENCES
from ccplan.version import __version__


def outlook(
    evaluation: Evaluation, answer: Answer, departures: Sensitivity | None, pointers: str
) -> Iterator[str]:
    yield _invitations(answer)
    yield notes.recruitment(answer)
    if evaluation.dips and evaluation.dips.sizes:
        yield notes.dips(evaluation.dips)
    if departures and answer.inputs.find != "precision" and answer.study.design.has_effect:
        yield from _departures(answer, departures)
    if found := evaluation.expected:
        text = _(
            "If the log odds ratio is normally distributed, with a 95% interval for the odds ratio of {low} "
            "to {high}, the expected power is {power} ({citation})."
        )
        low, high = exact(found.belief.low), exact(found.belief.high)
        yield text.format(low=low, high=high, power=percent(found.power), citation=REFERENCES["ohagan"].short)
    if evaluation.quoted and answer.inputs.quoted.report_quoted:
        yield quoted_text.in_protocol(evaluation.quoted)
    yield pointers
    yield _("The calculations were made with ccplan {version}.").format(version=__version__)


def _invitations(answer: Answer) -> str:
    words = text_of(answer)
    if not answer.has_losses:
        return words.losses() or _("These numbers make no allowance for losses.")
    text = _(words.invitations)
    return terms.sentences(
        text.format(losses=terms.losses(answer), **terms.people(answer.invited)), _(words.replacement_note)
    )


def _departures(answer: Answer, grid: Sensitivity) -> Iterator[str]:
    """The worst exposure in the table, and the next weaker effect."""
    (row, column), words = grid.planned, text_of(answer)

    def lower(cells: Iterable[tuple[float | None, Scenario]]) -> list[tuple[float, float]]:
        return sorted(
            (cell.power, value)
            for value, cell in cells
            if value and cell.power is not None and cell.power < answer.power - 0.01
        )

    for power, share in lower(zip(grid.exposures, (cells[column] for cells in grid.cells), strict=True))[:1]:
        yield _(words.if_exposure).format(share=terms.share(share), power=percent(power, 0))
    for power, odds_ratio in lower(zip(grid.odds_ratios, grid.cells[row], strict=True))[-1:]:
        yield _(words.if_effect).format(
            odds_ratio=words.with_unit(exact(odds_ratio)), power=percent(power, 0)
        )
