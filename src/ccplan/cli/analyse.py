"""`ccplan analyse`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ccplan.cli.command import Commands, Output
from ccplan.cli.pilot import output_of
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.parsing import Kind, parse
from ccplan.pilot.choices import NEEDED, OPTIONAL, ROLES, Choices, ReadOptions, Row

if TYPE_CHECKING:
    from ccplan.pilot.datafile import DataFile


def register(commands: Commands) -> None:
    add = commands.add("analyse", _("analyse a pilot data file"), _analyse).add_argument
    add("file", metavar="FILE", type=Path, help=_("a text file, a workbook, or a Stata, SPSS or SAS file"))
    for flag, about in {
        "--outcome": _("the column that tells cases from controls"),
        "--exposure": _("the exposure: two values, categories or an amount"),
        "--strata": _("the column that names each person's stratum"),
        "--sets": _("the column that names each person's matched set; A,B for sets B numbered within A"),
        "--sets-within": _("the same as that A"),
        "--count": _("each row stands for this many people"),
        "--case-count": _("with a row a group, its cases; in place of --outcome"),
        "--control-count": _("with a row a group, its controls"),
        "--case-exposure": _("with a row a pair, the case's exposure; in place of --outcome and --exposure"),
        "--control-exposure": _("with a row a pair, the control's exposure"),
        "--once-by": _("keep only the first row with each value of this identifier"),
    }.items():
        add(flag, metavar="COL", help=about)
    for flag, (shape, about) in {
        "--adjust": ("A,B", _("confounders to adjust for")),
        "--case-value": ("VALUE", _("an outcome value that means a case; repeat it for several")),
        "--exposed-value": ("VALUE", _("an exposure value that means exposed; repeat it for several")),
        "--order": ("A,B,C", _("the exposure's categories from the reference upward: adds a test for trend")),
        "--categories": ("A,B", _("confounders whose numbers are codes")),
        "--missing": (
            "A,B",
            _("further codes for a missing value: 999 for every column, or age=999 for one"),
        ),
        "--same": ("COL=A=B", _("count the value A as B")),
        "--leave-out": ("COL=VALUE", _("leave out the rows with this value")),
        "--accept": ("COL", _("take this column as it stands, in spite of a question about it")),
    }.items():
        add(flag, action="append", default=[], metavar=shape, help=about)
    add("--reference", metavar="VALUE", help=_("for an exposure in categories, the one to compare with"))
    add("--skip-hidden", action="store_true", help=_("leave out a sheet's hidden rows"))
    add("--keep-hidden", action="store_true", help=_("count them, with no caution"))
    add("--decimal", choices=("point", "comma"), help=_("the decimal mark, where 1.234 could be either"))
    add("--cohort", action="store_true", help=_("the data are from a cohort: add the risk ratio"))
    add("--sheet", metavar="NAME", help=_("the workbook's sheet; otherwise the first with these columns"))
    add("--encoding", metavar="NAME", help=_("a text file's encoding, such as cp1252"))
    add("--separator", metavar="NAME", help=_("comma, semicolon, tab, bar or space"))
    add("--header-row", metavar="N", help=_("the row of column names; 0 if there is none"))


def _analyse(options: argparse.Namespace) -> Output:
    from ccplan.pilot.analysis import analyse
    from ccplan.pilot.datafile import read_file
    from ccplan.pilot.questions import Query
    from ccplan.report.pilot.replies import with_flags

    header_row = (
        None if options.header_row is None else int(parse(options.header_row, Kind.COUNT, "header_row"))
    )
    reading = ReadOptions(options.sheet, options.encoding, options.separator, header_row)
    row = _row(options)
    named = [getattr(options, role) for role in ROLES if role != "sets"]
    named += _listed([*options.adjust, options.sets or ""])
    data = read_file(options.file, reading, expected=[name for name in named if name])
    try:
        return output_of(analyse(data, _choices(options, row, data)))
    except Query as query:
        raise InputError(query.field, with_flags(query)) from None


def _row(options: argparse.Namespace) -> Row:
    rows: tuple[Row, ...] = ("pair", "group", "person")
    row = next((one for one in rows if any(getattr(options, role) for role in NEEDED[one][:2])), rows[-1])
    unused = [role for role in ROLES if role not in NEEDED[row] + OPTIONAL[row]]
    for name in unused + ["case_value"] * (row != "person") + ["sets_within"] * (not options.sets):
        if getattr(options, name):
            raise InputError(name, _("This does not apply with the other columns given: leave it out."))
    for role in NEEDED[row]:
        if not getattr(options, role):
            raise InputError(role, _("This is needed, and was not given."))
    if options.skip_hidden and options.keep_hidden:
        raise InputError("keep_hidden", _("Skip the hidden rows or keep them, not both."))
    return row


def _choices(options: argparse.Namespace, row: Row, data: "DataFile") -> Choices:
    def columns(lists: list[str]) -> tuple[str, ...]:
        # A name may itself hold a comma.
        return tuple(
            name for text in lists for name in ([text] if data.has_column(text) else _listed([text]))
        )

    roles = {role: getattr(options, role) or getattr(Choices, role) for role in ROLES}
    if len(sets := columns([options.sets] if options.sets else [])) > 1:
        if len(sets) > 2 or options.sets_within:
            raise InputError("sets", _("Give one column, or two: the centre, then the set within it."))
        roles["sets_within"], roles["sets"] = sets
    same = [(name, value, other) for name, value, other in _split(options.same, "same", "COL=A=B")]
    for names, values in (
        (("outcome",), options.case_value),
        (("exposure", *NEEDED["pair"]), options.exposed_value),
    ):
        others = [value for value in values[1:] if value != values[0]]
        same += [(roles[role], value, values[0]) for role in names if roles[role] for value in others]
    codes = [item.rpartition("=") for item in _listed(options.missing)]
    order = tuple(options.order) if len(options.order) > 1 else _listed(options.order)
    return Choices(
        **roles,
        row=row,
        adjust=columns(options.adjust),
        case_value=next(iter(options.case_value), None),
        exposed_value=next(iter(options.exposed_value), None),
        reference=next(iter(order), None) if options.reference is None else options.reference,
        order=order,
        categories=columns(options.categories),
        decimal=options.decimal,
        missing=tuple(code for column, _sign, code in codes if not column),
        missing_in=tuple((column, code) for column, _sign, code in codes if column),
        same=tuple(same),
        leave_out=tuple((name, value) for name, value in _split(options.leave_out, "leave_out", "COL=VALUE")),
        skip_hidden=options.skip_hidden,
        once_by=options.once_by,
        accepted=tuple((name, "") for name in (*columns(options.accept), *[""] * options.keep_hidden)),
        cohort=options.cohort,
    )


def _split(texts: list[str], field: str, shape: str) -> list[list[str]]:
    if any(text.count("=") < shape.count("=") for text in texts):
        raise InputError(field, _("Give this as {shape}.").format(shape=shape))
    return [text.split("=", shape.count("=")) for text in texts]


def _listed(lists: list[str]) -> tuple[str, ...]:
    return tuple(item.strip() for text in lists for item in text.split(",") if item.strip())
