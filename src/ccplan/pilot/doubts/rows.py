"""Rows that may not be one person each. Each query's last reply lets them stand as they are."""

from collections.abc import Iterator

import numpy as np

from ccplan.core.analysis.model import Codes, Flags
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot import words
from ccplan.pilot.choices import Choices
from ccplan.pilot.column import Column, ColumnKind
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.doubts import layouts
from ccplan.pilot.questions import Query, Reply, as_it_stands, as_missing
from ccplan.pilot.rows import combined, repeats
from ccplan.pilot.selection import Chosen

_MOST_CELLS_COMPARED = 100_000  # in a larger file, only a column's name can raise a doubt
_IDENTIFIERS = frozenset(
    {"id", "identifier", "idno", "recno", "mrn", "serial", "uniquekey", "pid", "studyid", "patid"}
    | {"subjid", "patientid"}
)
_PEOPLE = frozenset({"record", "subject", "participant", "patient", "study", "case", "nhs", "folio"})
_NUMBERS = frozenset({"no", "number", "num", "code"})
_GROUPINGS = frozenset(
    {"pair", "set", "match", "stratum", "household", "family", "mother", "cluster", "site", "centre"}
    | {"center", "clinic", "group", "doctor"}
)


def doubts(data: DataFile, choices: Choices, columns: Chosen, kept: Flags) -> Iterator[Query]:
    roles = dict(columns)
    is_small = len(kept) * len(data.names) <= _MOST_CELLS_COMPARED
    everything = {name: data.column(name, choices.notation(name)) for name in data.names}
    spare = [one for one in everything.values() if all(one.name != used.name for _role, used in columns)]
    yield from _deleted(spare, kept)
    yield from _hidden(data, kept)
    if choices.row == "person":
        yield from layouts.pairs(roles["outcome"], roles["exposure"], spare if is_small else [])
    if "sets" in roles and "sets_within" not in roles:
        others = [one for one in everything.values() if one not in (roles["sets"], roles["outcome"])]
        yield from _restarting(roles["sets"], roles["outcome"], others, kept)
    if "count" in roles or choices.row == "group":
        yield from layouts.totals(columns, kept)
        return
    if is_small:
        yield from layouts.counts([*everything.values()], spare, kept)
    if not choices.once_by:
        yield from _entered_twice([*everything.values()] if is_small else [], spare, kept, choices.row)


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
    sizes = np.bincount(numbers)
    if crowded == 1 and sizes.max() > 3 * np.median(sizes[sizes > 0]):
        value = sets.groups.labels[sizes.argmax()]
        message = _("The set {value} in the column {sets} is far the largest: say whether that means no set.")
        message = message.format(value=words.quoted(value), sets=words.quoted(sets.name))
        yield Query("sets", message, sets.name, [as_missing(sets.name, [value]), stands], stops=False)
        return
    for column in sorted(
        (one for one in others if one.starts_with_repeats), key=lambda one: len(one.groups.keys)
    ):
        left, broken = faults(combined([numbers, column.groups.codes[kept]]))
        if 10 * left < crowded and 4 * (broken - lone) < crowded:
            names = {"sets": words.quoted(sets.name), "column": words.quoted(column.name)}
            nested = Reply(_("Each {column} has its own sets").format(**names), {"sets_within": column.name})
            yield Query("sets", message.format(**names), sets.name, [nested, stands])
            return
    runs = np.cumsum(np.diff(numbers, prepend=numbers[0]) != 0)
    if faults(runs) == (0, lone) or crowded > (sizes > 0).sum() / 2:
        message = _(
            "The numbers in the column {sets} give sets with several cases, as if they were pooled: say "
            "whether that is meant, or add a column that tells them apart."
        )
        yield Query("sets", message.format(sets=words.quoted(sets.name)), sets.name, [stands], stops=False)


def _entered_twice(everything: list[Column], spare: list[Column], kept: Flags, row: str) -> Iterator[Query]:
    """An identifier is known by its name, or as a column that repeats only where the whole row does."""
    rows = int(kept.sum())
    copies = repeats(combined([one.groups.codes for one in everything]), kept) if everything else ~kept & kept
    for column in sorted(spare, key=lambda one: not _is_identifier(one, row)):
        if not (_is_identifier(column, row) or copies.sum() > 1):
            continue
        repeated = repeats(column.identities, kept)
        is_copied = (repeated == copies).all() and rows - copies.sum() >= 20
        filled = int((kept & (column.identities >= 0)).sum())
        if repeated.any() and (is_copied or (_is_identifier(column, row) and 2 * repeated.sum() <= filled)):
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
            if everything and (repeated & ~copies).any():
                message += " " + _("Other cells differ, so they may be different people.")
            replies = [
                Reply(_("Keep the first row of each"), {"once_by": column.name}),
                as_it_stands(_("Count every row"), column.name, "twice"),
            ]
            yield Query(
                "", message.format(column=words.quoted(column.name), **places), column.name, replies, False
            )
            return


def _is_identifier(column: Column, row: str) -> bool:
    name = words.parts(column.name)
    if {*name} & _GROUPINGS or any(part.startswith(tuple(_GROUPINGS)) for part in name[:1]):
        return row == "pair" and name[0].startswith("pair")
    is_numbered = len(name) == 2 and name[-1] in _NUMBERS and name[0] in _PEOPLE
    return bool({*name} & _IDENTIFIERS) or is_numbered or (len(name) == 1 and name[0] in _PEOPLE - {"case"})
