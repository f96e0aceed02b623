"""`ccplan table`."""

import argparse
from dataclasses import fields
from typing import TYPE_CHECKING, TypeVar

from ccplan.cli.command import Commands, Output
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.parsing import Kind, parse

if TYPE_CHECKING:
    from ccplan.core.analysis.counts import Counts, PairCounts
    from ccplan.report.pilot.evidence import Evidence

Counted = TypeVar("Counted", "Counts", "PairCounts")

_CELLS = "ABCD"


def register(commands: Commands) -> None:
    parser = commands.add("table", _("analyse a 2x2 table, strata, pairs or a published odds ratio"), _table)
    parser.add_argument(
        "counts",
        nargs="*",
        metavar="COUNT",
        help=_(
            "A B C D: exposed cases, exposed controls, unexposed cases, unexposed controls; four more for "
            "each further stratum"
        ),
    )
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument(
        "--cohort", action="store_true", help=_("the table is from a cohort: add the risk ratio")
    )
    kinds.add_argument(
        "--pairs",
        action="store_true",
        help=_("the counts are matched pairs: both exposed, case only, control only, neither"),
    )
    kinds.add_argument(
        "--published",
        nargs=3,
        metavar=("OR", "LOW", "HIGH"),
        help=_("a published odds ratio and its confidence limits, in place of counts"),
    )


def _table(options: argparse.Namespace) -> Output:
    from ccplan.core.analysis.counts import Counts, PairCounts
    from ccplan.core.analysis.pairs import analyse_pairs
    from ccplan.core.analysis.strata import Stratum, analyse_strata
    from ccplan.core.analysis.two_by_two import analyse_table

    texts = options.counts
    if options.published:
        return _published(options)
    if not texts or len(texts) % len(_CELLS):
        raise InputError("", _("Give four counts, A B C D, and four more for each further stratum."))
    if len(texts) > len(_CELLS) and (options.pairs or options.cohort):
        raise InputError("pairs" if options.pairs else "cohort", _("This needs exactly four counts."))
    if options.pairs:
        return output_of(analyse_pairs(_counts(PairCounts, texts, "")))
    if len(texts) == len(_CELLS):
        return output_of(analyse_table(_counts(Counts, texts, ""), options.cohort))
    strata = [
        Stratum(_("Stratum {number}").format(number=number), _counts(Counts, texts[at : at + 4], str(number)))
        for number, at in enumerate(range(0, len(texts), len(_CELLS)), 1)
    ]
    try:
        return output_of(analyse_strata(strata))
    except InputError as error:
        raise InputError("", error.message) from error  # this command has no --strata


def _counts(kind: type[Counted], texts: list[str], stratum: str) -> Counted:
    """A refusal names the count by its letter, and by its stratum's number: B, or B2."""
    letters = {field.name: letter + stratum for field, letter in zip(fields(kind), _CELLS, strict=True)}
    try:
        return kind(*(int(parse(text, Kind.COUNT, name)) for text, name in zip(texts, letters, strict=True)))
    except InputError as error:
        raise InputError(letters[error.field], error.message) from error


def _published(options: argparse.Namespace) -> Output:
    from ccplan.core.analysis.published import analyse_published

    if options.counts:
        raise InputError("published", _("Give counts or a published odds ratio, not both."))
    try:
        return output_of(analyse_published(*(parse(text, Kind.NUMBER) for text in options.published)))
    except InputError as error:
        raise InputError("published", error.message) from error


def output_of(evidence: "Evidence") -> Output:
    from ccplan.report.formats.plain import as_text
    from ccplan.report.pilot.evidence import describe
    from ccplan.report.pilot.record import as_record
    from ccplan.report.pilot.wording import planning_tables

    description = describe(evidence)
    return Output(as_record(evidence), as_text([*description.blocks, *planning_tables(description.summary)]))
