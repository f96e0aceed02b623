"""Signs that a row stands for a pair or a group. Each query's last reply lets it stand for a person."""

import re
from collections.abc import Iterator

import numpy as np

from ccplan.core.analysis.model import Flags
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import words
from ccplan.pilot.column import Column, ColumnKind
from ccplan.pilot.questions import Query, Reply, as_it_stands
from ccplan.pilot.rows import combined
from ccplan.pilot.selection import Chosen

_FEW_VALUES = 12
_SURE_COUNTS = frozenset({"freq", "frequency", "count", "counts", "n"})
_COUNTS = _SURE_COUNTS | {"weight", "wt", "number", "people", "patients", "total", "anzahl", "frecuencia"}
_CASES = words.CASE | {"patient", "index", "proband", "ill"}
_CONTROLS = words.CONTROL | {"ctl", "temoin", "kontrol", "sibling", "sib", "spouse", "neighbour", "referent"}
_RUN_TOGETHER = re.compile(r"(control|ctrl|case)s?")


def _side_and_subject(column: Column) -> tuple[bool | None, str]:
    """Whether the name is about cases or controls, and the rest of it."""
    parts = [part for part in words.parts(column.name) if not part.isdecimal()]
    if not {*parts} & (_CASES | _CONTROLS):
        parts = [piece for part in parts for piece in _RUN_TOGETHER.split(part)]
    sides = {part in _CASES for part in parts if part in _CASES | _CONTROLS}
    return sides.pop() if len(sides) == 1 else None, "".join(p for p in parts if p not in _CASES | _CONTROLS)


def pairs(outcome: Column, exposure: Column, spare: list[Column]) -> Iterator[Query]:
    """Two names that differ only in "case" and "control", or in a number, are one question asked twice."""
    (side, subject), (other_side, other_subject) = map(_side_and_subject, (outcome, exposure))
    is_sure = subject == other_subject and {side, other_side} == {True, False}
    is_numbered = subject == other_subject and len(subject) > 3 and subject not in ("column", "item", "field")
    has_own_numbers = any(
        {"pair", "pairs", "pairid"} & {*words.parts(one.name)}
        and len(one.groups.keys) == len(one.row_numbers)
        for one in spare
    )
    if not (is_sure or is_numbered or has_own_numbers):
        return
    case, control = (exposure.name, outcome.name) if other_side else (outcome.name, exposure.name)
    message = _(
        "Each row looks like a pair or a group, with {case} for cases and {control} for controls: say what a "
        "row is."
    )
    replies = [
        Reply(_("A row is a pair"), {"row": "pair", "case_exposure": case, "control_exposure": control}),
        Reply(_("A row is a group"), {"row": "group", "case_count": case, "control_count": control}),
        as_it_stands(_("A row is a person"), outcome.name, "pairs"),
    ]
    names = {"case": words.quoted(case), "control": words.quoted(control)}
    yield Query("", message.format(**names), outcome.name, replies, stops=is_sure)


def _could_count(column: Column, kept: Flags) -> bool:
    if column.kind not in (ColumnKind.NUMERIC, ColumnKind.BINARY):
        return False
    try:
        numbers = column.numbers()[kept]
    except InputError:
        return column.kind is ColumnKind.NUMERIC  # as with 1,040, or a stray word
    numbers = numbers[~np.isnan(numbers)]
    is_whole = numbers.size > 0 and numbers.min() >= 0 and (numbers == numbers.round()).all()
    return bool(is_whole and numbers.max() > 1 and not (np.diff(numbers) == 1).all())


def counts(everything: list[Column], spare: list[Column], kept: Flags) -> Iterator[Query]:
    """In a table of counts, the other columns give most combinations of their values, each just once."""
    rows = int(kept.sum())
    few = [one for one in everything if len(one.groups.keys) <= min(_FEW_VALUES, rows // 2)]
    for column in sorted(spare, key=lambda one: not _COUNTS & {*words.parts(one.name)}):
        name, others = {*words.parts(column.name)}, [one for one in few if one is not column]
        if len(others) < 2 or "id" in name or not _could_count(column, kept):
            continue
        codes, possible = np.zeros(rows, np.intp), 1
        for one in others:
            finer = combined([codes, one.groups.codes[kept]])
            if finer.max() > codes.max():  # a label beside its code adds nothing
                possible *= len(one.groups.keys)
            codes = finer
            if codes.max() + 1 == rows:
                break
        share = rows / max(possible, 1) if codes.max() + 1 == rows else 0
        is_bare = len(others) + 1 == len(everything)
        is_sure = share >= 0.5 if name & _COUNTS else share == 1 and is_bare
        is_likely = (
            share >= 0.1
            if name & _COUNTS - {"weight", "wt"}
            else share == 1 and len(others) + 2 >= len(everything)
        )
        if is_sure or is_likely or (name <= _SURE_COUNTS and is_bare) or name == {"freq"}:
            message = _("The column {column} looks like a count of people: say what a row stands for.")
            replies = [
                Reply(_("A row stands for that many"), {"count": column.name}),
                as_it_stands(_("A row counts once"), column.name, "counts"),
            ]
            yield Query("", message.format(column=words.quoted(column.name)), column.name, replies, is_sure)
            return


def totals(columns: Chosen, kept: Flags) -> Iterator[Query]:
    """Among counts, a total would count its people again."""
    for role, column in columns:
        stands = as_it_stands(_("It is not a total"), column.name, "totals")
        if role == "control_count" and words.key(column.name) in words.TOTAL:
            message = _(
                "The column {column} looks like cases and controls together: choose the controls alone."
            )
            yield Query(role, message.format(column=words.quoted(column.name)), column.name, [stands])
        if column.kind is ColumnKind.NUMERIC:
            continue
        for at, label in enumerate(column.groups.labels):
            if (
                words.key(label) in words.TOTAL | {"all", "overall", "subtotal"}
                and kept[column.groups.codes == at].any()
            ):
                message = _(
                    "The rows with {value} in the column {column} look like totals: say whether they are."
                )
                message = message.format(value=words.quoted(label), column=words.quoted(column.name))
                leave = Reply(_("Leave out the totals"), {"leave_out": ((column.name, label),)})
                yield Query("", message, column.name, [leave, stands])
