"""`ccplan table` and `ccplan analyse`."""

import argparse
from dataclasses import fields
from pathlib import Path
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
    _register_table(commands)
    _register_analyse(commands)


def _register_table(commands: Commands) -> None:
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


def _register_analyse(commands: Commands) -> None:
    parser = commands.add("analyse", _("analyse a pilot data file with a row a person"), _analyse)
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help=_("a CSV, TSV, xlsx, xls or ods file"))
    add("--outcome", required=True, metavar="COL", help=_("the column that tells cases from controls"))
    add("--exposure", required=True, metavar="COL", help=_("the exposure: two values, or an amount"))
    add("--adjust", action="append", default=[], metavar="A,B", help=_("confounders to adjust for"))
    add("--strata", metavar="COL", help=_("the column that names each person's stratum"))
    add("--sets", metavar="COL", help=_("the column that names each person's matched set"))
    add("--case-value", metavar="VALUE", help=_("the outcome value that means a case"))
    add("--exposed-value", metavar="VALUE", help=_("the exposure value that means exposed"))
    add(
        "--categories",
        action="append",
        default=[],
        metavar="A,B",
        help=_("confounders whose numbers are codes"),
    )
    add(
        "--missing",
        action="append",
        default=[],
        metavar="A,B",
        help=_("further codes for a missing value: 999 for every column, or age=999 for one"),
    )
    add("--decimal", choices=("point", "comma"), help=_("the decimal mark, where 1.234 could be either"))
    add("--cohort", action="store_true", help=_("the data are from a cohort: add the risk ratio"))
    add("--sheet", metavar="NAME", help=_("the workbook's sheet; otherwise the first with these columns"))
    add("--encoding", metavar="NAME", help=_("a text file's encoding, such as cp1252"))
    add("--separator", metavar="NAME", help=_("comma, semicolon, tab or bar"))
    add("--header-row", metavar="N", help=_("the row of column names; 0 if there is none"))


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
        return _output(analyse_pairs(_counts(PairCounts, texts, "")))
    if len(texts) == len(_CELLS):
        return _output(analyse_table(_counts(Counts, texts, ""), options.cohort))
    strata = [
        Stratum(_("Stratum {number}").format(number=number), _counts(Counts, texts[at : at + 4], str(number)))
        for number, at in enumerate(range(0, len(texts), len(_CELLS)), 1)
    ]
    try:
        return _output(analyse_strata(strata))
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
        return _output(analyse_published(*(parse(text, Kind.NUMBER) for text in options.published)))
    except InputError as error:
        raise InputError("published", error.message) from error


def _analyse(options: argparse.Namespace) -> Output:
    from ccplan.pilot.analysis import analyse
    from ccplan.pilot.choices import Choices, ReadOptions
    from ccplan.pilot.datafile import read_file

    header_row = (
        None if options.header_row is None else int(parse(options.header_row, Kind.COUNT, "header_row"))
    )
    reading = ReadOptions(options.sheet, options.encoding, options.separator, header_row)
    named = [options.outcome, options.exposure, *_listed(options.adjust), options.strata, options.sets]
    data = read_file(options.file, reading, expected=[name for name in named if name])

    def columns(lists: list[str]) -> tuple[str, ...]:
        # A name may itself hold a comma.
        return tuple(
            name for text in lists for name in ([text] if data.has_column(text) else _listed([text]))
        )

    codes = [item.rpartition("=") for item in _listed(options.missing)]
    choices = Choices(
        options.outcome,
        options.exposure,
        adjust=columns(options.adjust),
        strata=options.strata,
        sets=options.sets,
        case_value=options.case_value,
        exposed_value=options.exposed_value,
        categories=columns(options.categories),
        decimal=options.decimal,
        missing=tuple(code for column, _sign, code in codes if not column),
        missing_in=tuple((column, code) for column, _sign, code in codes if column),
        cohort=options.cohort,
    )
    return _output(analyse(data, choices))


def _listed(lists: list[str]) -> tuple[str, ...]:
    return tuple(item.strip() for text in lists for item in text.split(",") if item.strip())


def _output(evidence: "Evidence") -> Output:
    from ccplan.report.formats.plain import as_text
    from ccplan.report.pilot.evidence import describe
    from ccplan.report.pilot.record import as_record
    from ccplan.report.pilot.wording import planning_tables

    description = describe(evidence)
    return Output(as_record(evidence), as_text([*description.blocks, *planning_tables(description.summary)]))
