"""Rows that may not be one person each. Each query's last reply lets them stand as they are."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ccplan.core.analysis.model import Codes, Flags
from ccplan.errors import InputError
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot import words
from ccplan.pilot.choices import Choices
from ccplan.pilot.column import Column, ColumnKind
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.questions import Query, Reply, as_it_stands
from ccplan.pilot.rows import counts_in, repeats
from ccplan.pilot.selection import Chosen

_MOST_CELLS_COMPARED = 100_000  # in a larger file, only a column's name can raise a doubt
_FEW_VALUES = 12
_COUNTS = frozenset(
    [
        "freq",
        "frequency",
        "count",
        "counts",
        "n",
        "weight",
        "wt",
        "number",
        "num",
        "people",
        "total",
        "anzahl",
        "frecuencia",
    ]
)
_IDENTIFIERS = frozenset(
    [
        "id",
        "identifier",
        "idno",
        "recno",
        "record",
        "mrn",
        "subject",
        "participant",
        "patient",
        "serial",
        "uniquekey",
    ]
)
_GROUPINGS = frozenset(
    [
        "pair",
        "set",
        "match",
        "matched",
        "stratum",
        "household",
        "family",
        "cluster",
        "site",
        "centre",
        "center",
        "hospital",
        "group",
        "case",
    ]
)
_SIDES = re.compile(r"control|ctrl|case")


def doubts(data: DataFile, choices: Choices, columns: Chosen, kept: Flags) -> Iterator[Query]:
    roles = dict(columns)
    is_small = len(kept) * len(data.names) <= _MOST_CELLS_COMPARED
    everything = {name: data.column(name, choices.notation(name)) for name in data.names}
    spare = [one for one in everything.values() if all(one.name != used.name for _role, used in columns)]
    yield from _deleted(spare, kept)
    yield from _hidden(data, kept)
    if choices.row != "person":
        return
    yield from _pairs(roles["outcome"], roles["exposure"], spare if is_small else [])
    if "sets" in roles and "sets_within" not in roles:
        others = [one for one in everything.values() if one not in (roles["sets"], roles["outcome"])]
        yield from _restarting(roles["sets"], roles["outcome"], others, kept)
    if "count" not in roles:
        if is_small:
            yield from _counts([*everything.values()], spare, kept)
        if not choices.once_by:
            yield from _entered_twice([*everything.values()] if is_small else [], spare, kept)


def _combined(columns: list[Codes]) -> Codes:
    """A code for each combination of values."""
    codes = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        codes = np.unique(codes * (column.max() + 2) + column + 1, return_inverse=True)[1]
    return codes


def _deleted(spare: list[Column], kept: Flags) -> Iterator[Query]:
    for column in spare:
        name = "".join(words.parts(column.name))
        if name not in ("recstatus", "recordstatus", "deleted", "isdeleted"):
            continue
        groups = column.groups
        for at, key in enumerate(groups.keys):
            rows = int((kept & (groups.codes == at)).sum())
            if rows and (key == "deleted" or words.meaning(key) is ("deleted" in name)):
                message = ngettext(
                    "The column {column} marks {rows} row as deleted, with {value}: say whether it counts.",
                    "The column {column} marks {rows} rows as deleted, with {value}: say whether they count.",
                    rows,
                )
                value = groups.labels[at]
                yield Query(
                    "",
                    message.format(
                        column=words.quoted(column.name), rows=count(rows), value=words.quoted(value)
                    ),
                    column.name,
                    [
                        Reply(_("Leave out deleted rows"), {"leave_out": ((column.name, value),)}),
                        as_it_stands(_("Count every row"), column.name, "deleted"),
                    ],
                )


def _hidden(data: DataFile, kept: Flags) -> Iterator[Query]:
    hidden = data.row_numbers[kept & np.isin(data.row_numbers, data.source.hidden_rows)]
    if hidden.size:
        message = ngettext(
            "The sheet has {rows} hidden row, row {row}: say whether it counts.",
            "The sheet has {rows} hidden rows, from row {row}: say whether they count.",
            hidden.size,
        )
        replies = [
            Reply(_("Leave out hidden rows"), {"skip_hidden": True}),
            as_it_stands(_("Count hidden rows"), "", "hidden"),
        ]
        yield Query("", message.format(rows=count(hidden.size), row=int(hidden[0])), "", replies, stops=False)


def _pairs(outcome: Column, exposure: Column, spare: list[Column]) -> Iterator[Query]:
    """Two names that differ only in "case" and "control", or in a number, are one question asked twice."""
    names = ["".join(words.parts(one.name)) for one in (outcome, exposure)]
    sides = [[side == "case" for side in _SIDES.findall(name)] for name in names]
    is_sure = sorted(sides) == [[False], [True]] and _SIDES.sub("", names[0]) == _SIDES.sub("", names[1])
    is_numbered = names[0].rstrip("012") == names[1].rstrip("012") and len(names[0]) > 2
    has_own_numbers = any(
        {"pair", "pairs", "pairid"} & {*words.parts(one.name)}
        and len(one.groups.keys) == len(one.row_numbers)
        for one in spare
    )
    if not (is_sure or is_numbered or has_own_numbers):
        return
    case, control = (exposure, outcome) if sides[1] == [True] else (outcome, exposure)
    message = _(
        "Each row looks like a pair, with {case} for its case and {control} for its control: say what a "
        "row is."
    )
    as_pairs = {"row": "pair", "case_exposure": case.name, "control_exposure": control.name}
    yield Query(
        "",
        message.format(case=words.quoted(case.name), control=words.quoted(control.name)),
        outcome.name,
        [Reply(_("A row is a pair"), as_pairs), as_it_stands(_("A row is a person"), outcome.name, "pairs")],
        stops=is_sure,
    )


def _restarting(sets: Column, outcome: Column, others: list[Column], kept: Flags) -> Iterator[Query]:
    """Whichever value means a case, a true set has just one person with it."""
    kept = kept & (sets.groups.codes >= 0) & (outcome.groups.codes >= 0)
    if not kept.any() or outcome.kind is not ColumnKind.BINARY:
        return
    known = words.meanings(outcome.groups.keys)
    sides = np.array(known if None not in known else [True, False])[outcome.groups.codes[kept]]

    def faults(codes: Codes) -> tuple[int, int]:
        """The sets with several on each side, and those with nobody on one."""
        sizes, some = np.bincount(codes), np.bincount(codes, sides)
        fewer = np.minimum(some, sizes - some)[sizes > 0]
        return int((fewer > 1).sum()), int((fewer == 0).sum())

    numbers = sets.groups.codes[kept]
    crowded, lone = faults(numbers)
    if not crowded:
        return
    stands = as_it_stands(_("They are sets with several cases"), sets.name, "restarting")
    message = _(
        "The numbers in the column {sets} seem to start again for each value of {column}: say whether each "
        "has its own sets."
    )
    for column in sorted(others, key=lambda one: len(one.groups.keys)):
        left, broken = faults(_combined([numbers, column.groups.codes[kept]]))
        if 10 * left < crowded and 4 * (broken - lone) < crowded:
            names = {"sets": words.quoted(sets.name), "column": words.quoted(column.name)}
            nested = Reply(_("Each {column} has its own sets").format(**names), {"sets_within": column.name})
            yield Query("sets", message.format(**names), sets.name, [nested, stands])
            return
    runs = np.cumsum(np.diff(numbers, prepend=numbers[0]) != 0)
    if faults(runs) == (0, lone):
        message = _(
            "The numbers in the column {sets} come round again, so that sets are pooled: say whether that is "
            "meant, or add a column that tells them apart."
        )
        yield Query("sets", message.format(sets=words.quoted(sets.name)), sets.name, [stands], stops=False)


def _counts(everything: list[Column], spare: list[Column], kept: Flags) -> Iterator[Query]:
    """In a table of counts, the other columns give most combinations of their values, each just once."""
    rows = int(kept.sum())
    few = [one for one in everything if len(one.groups.keys) <= min(_FEW_VALUES, rows // 2)]
    for column in sorted(spare, key=lambda one: not _COUNTS & {*words.parts(one.name)}):
        name, others = {*words.parts(column.name)}, [one for one in few if one is not column]
        with suppress(InputError):
            counts = counts_in(column, "")[kept]
            if len(others) < 2 or counts.max() < 2 or name & _IDENTIFIERS or (np.diff(counts) == 1).all():
                continue
            distinct = _combined([one.groups.codes[kept] for one in others]).max() + 1
            share = rows / math.prod(max(len(one.groups.keys), 1) for one in others)
            is_table = distinct == rows and share >= (0.1 if name & _COUNTS else 0.75)
            if is_table or name in ({"freq"}, {"count"}):
                message = _("The column {column} looks like a count of people: say what a row stands for.")
                replies = [
                    Reply(_("A row is that many people"), {"count": column.name}),
                    as_it_stands(_("A row is one person"), column.name, "counts"),
                ]
                is_sure = bool(is_table and name & _COUNTS and share >= 0.5)
                yield Query(
                    "", message.format(column=words.quoted(column.name)), column.name, replies, is_sure
                )
                return


def _entered_twice(everything: list[Column], spare: list[Column], kept: Flags) -> Iterator[Query]:
    """An identifier is known by its name, or as a column that repeats only where the whole row does."""
    rows = int(kept.sum())
    copies = (
        repeats(_combined([one.groups.codes for one in everything]), kept) if everything else ~kept & kept
    )
    for column in sorted(spare, key=lambda one: not _is_identifier(one)):
        if not (_is_identifier(column) or copies.sum() > 2):
            continue
        repeated = repeats(column.identities, kept)
        is_copied = (repeated == copies).all() and rows - copies.sum() >= 20
        filled = int((kept & (column.identities >= 0)).sum())
        if repeated.any() and (is_copied or (_is_identifier(column) and 5 * repeated.sum() < 2 * filled)):
            message = ngettext(
                "Row {row} has the same {column} as an earlier row: say whether somebody was entered twice.",
                "{rows} rows, from row {row}, have the same {column} as an earlier row: say whether people "
                "were entered twice.",
                int(repeated.sum()),
            )
            places = {
                "rows": count(int(repeated.sum())),
                "row": column.first_row(repeated.astype(np.intp), 1),
            }
            replies = [
                Reply(_("Keep the first row of each"), {"once_by": column.name}),
                as_it_stands(_("Count every row"), column.name, "twice"),
            ]
            yield Query(
                "", message.format(column=words.quoted(column.name), **places), column.name, replies, False
            )
            return


def _is_identifier(column: Column) -> bool:
    name = words.parts(column.name)
    if (
        not name
        or (_GROUPINGS & {*name} and name != ["case", "id"])
        or name[0].startswith(tuple(_GROUPINGS - {"case"}))
    ):
        return False
    is_numbered = name[-1] in ("no", "number", "num", "code") and name[0] in (*_IDENTIFIERS, "study")
    return (
        name[-1] in _IDENTIFIERS
        or is_numbered
        or name[-1] in ("pid", "studyid", "patid", "subjid", "patientid")
    )
