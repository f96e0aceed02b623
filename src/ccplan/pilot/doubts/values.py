"""Values that may be codes, or other spellings. Each query's last reply lets the column stand as it is."""

import itertools
import re
import unicodedata
from collections.abc import Iterator

import numpy as np

from ccplan.core.analysis.model import Codes, Flags, Floats
from ccplan.formatting import plain
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.choices import Choices
from ccplan.pilot.coding import as_categories, categories
from ccplan.pilot.column import Column
from ccplan.pilot.questions import Query, Reply, as_it_stands, as_missing, as_same
from ccplan.pilot.selection import EXPOSURES, Chosen, holds_amounts

_LIKE_A_CODE = re.compile(r"-?(?:([5-9])\1+|9+[5-8]|9+\.9+|9+0)|[789]|-[1-9]|-?1111?|10{3,}")
_MOST_CODES = 5
_MOST_CATEGORIES = 20
_AMOUNTS = frozenset(
    {"age", "year", "years", "yrs", "month", "months", "week", "weeks", "day", "days", "hour"}
    | {"hours", "n", "no", "num", "number", "count", "times", "parity", "para", "gravidity", "gravida"}
    | {"children", "births", "pregnancies", "siblings", "partners", "visits", "score", "dose", "doses"}
    | {"drinks", "cups", "packs", "cigarettes", "cigs", "duration", "size", "rooms", "per", "members"}
    | {"order", "hijos", "mg", "units"}
)
_NEVER_ZERO = frozenset({"age", "edad", "alter", "bmi", "imc", "weight", "height", "sbp", "dbp", "glucose"})
_CATEGORIES = frozenset(
    {"occupation", "job", "race", "ethnic", "ethnicity", "region", "district", "site", "centre"}
    | {"center", "hospital", "ward", "village", "clinic", "marital", "religion", "type", "code"}
    | {"category", "cat", "group", "grp", "status", "source", "education", "educ", "class"}
)


def doubts(choices: Choices, columns: Chosen, kept: Flags) -> Iterator[Query]:
    for role, column in columns:
        if holds_amounts(role, column, choices):
            numbers = column.numbers()[kept]
            values, counts = np.unique(numbers[~np.isnan(numbers)], return_counts=True)
            if codes := _missing_codes(values, counts) + _impossible_zero(column, values):
                yield _about_missing_codes(role, column, codes, len(values) - len(codes))
            yield from _category_codes(role, column, values, counts)
        elif column.tick and role in (*EXPOSURES, "outcome", "adjust", "strata"):
            yield from _blanks(role, column, choices)
        elif role in ("adjust", "strata", "exposure", "sets_within"):
            yield from _spellings(role, column)


def _impossible_zero(column: Column, values: Floats) -> list[float]:
    is_apart = len(values) > 2 and values[0] == 0 and values[1] > np.median(values) / 3 > 3
    return [0.0] if is_apart and _NEVER_ZERO & {*words.parts(column.name)} else []


def _missing_codes(values: Floats, counts: Codes) -> list[float]:
    """Among distinct values in order. They are sought as a block, as one would hide the gap to another."""

    def is_like_a_code(value: float) -> bool:
        return bool(_LIKE_A_CODE.fullmatch(plain(value)))

    def stands_apart(block: slice, rest: Floats) -> bool:
        found, people = values[block].tolist(), counts[block].tolist()
        low, high = float(rest[0]), float(rest[-1])
        gap, span = float(min(abs(found[0] - high), abs(low - found[-1]))), high - low
        share, fewest = float(sum(people) / counts.sum()), int(min(people))
        if not all(map(is_like_a_code, found)):
            is_compact = len(rest) > 15 and low > span / 4  # as ages are, and skewed amounts are not
            is_far = gap > 2 * span if is_compact else gap > 3 * span + 1 and sum(people) > len(found)
            return all(map(float.is_integer, found)) and is_far and share < 1 / 3 and len(rest) > 2
        if found[-1] < 0 <= low:
            return bool(found[-1] < -1) or gap > span / 10 + 1 or share < 0.1 or len(rest) == 2
        if 0 < found[0] < low:
            return False
        if max(map(abs, found)) < 10:  # the tail of a count can look like this too
            return gap > span + 1 or (gap >= span and fewest > 2)
        is_heaped = fewest > max(2, float(np.median(counts)))
        return gap > span / (5 if is_heaped else 2) + 1

    sizes = range(min(_MOST_CODES, len(values) - 2), -1, -1)
    for high, low in sorted(itertools.product(sizes, repeat=2), key=sum, reverse=True):
        end = len(values) - high
        blocks = [slice(0, low)] * bool(low) + [slice(end, None)] * bool(high)
        if end - low >= 2 and all(stands_apart(block, values[low:end]) for block in blocks):
            return [value for block in blocks for value in values[block].tolist()]
    return []


def _about_missing_codes(role: str, column: Column, codes: list[float], others: int) -> Query:
    """Beside just two other values, the column is almost surely a yes or no."""
    texts = [plain(code) for code in codes]
    message = _(
        "The column {column} has {values}, far from its other values: say whether that is an amount or a "
        "code for a missing value."
    )
    return Query(
        role,
        message.format(column=words.quoted(column.name), values=words.quoted_list(texts)),
        column.name,
        [as_missing(column.name, texts), as_it_stands(_("These are real amounts"), column.name, "codes")],
        stops=others == 2 and role in EXPOSURES and not _AMOUNTS & {*words.parts(column.name)},
    )


def _category_codes(role: str, column: Column, values: Floats, counts: Codes) -> Iterator[Query]:
    if not 3 <= len(values) <= _MOST_CATEGORIES or (values != values.round()).any() or values[0] < 0:
        return
    name = {*words.parts(column.name)}
    is_run = values[0] <= 1 and values[-1] <= _MOST_CATEGORIES
    is_run = is_run or (values[0] > 0 and len(values) <= 12 and counts.mean() >= 8)
    # Counts of things start at 0 and tail off; numbered categories mostly do neither.
    is_like_a_count = values[0] == 0 and 3 * counts[-1] < counts.mean() and len(values) > 3
    is_named = name & _CATEGORIES and words.parts(column.name)[-1] not in _AMOUNTS
    if not is_named and (name & _AMOUNTS or not is_run or is_like_a_count):
        return
    texts = [plain(value) for value in values.tolist()]
    replies = [Reply(_("They are codes for categories"), {"categories": (column.name,)})]
    if role in EXPOSURES:
        replies = [as_categories(texts)] if role == "exposure" else []
        replies += [as_missing(column.name, texts[-1:])] if len(texts) == 3 else []
    message = _(
        "The column {column} holds only {values}: say whether those are amounts, to be fitted as a straight "
        "line, or codes for categories."
    )
    yield Query(
        role,
        message.format(column=words.quoted(column.name), values=words.quoted_list(texts)),
        column.name,
        [*replies, as_it_stands(_("They are amounts"), column.name, "categories")],
        stops=False,
    )


def _blanks(role: str, column: Column, choices: Choices) -> Iterator[Query]:
    """To name the tick as the case's or the exposed's value is to say that a blank is the other one."""
    named = choices.case_value if role == "outcome" else choices.exposed_value if role in EXPOSURES else None
    rows = column.row_numbers
    if role == "outcome" and rows[-1] - rows[0] >= len(rows):
        message = _(
            "A blank in the column {column} would mean a control, so the empty rows in the table may be "
            "people: number the people in a new column if they are."
        )
        stands = as_it_stands(_("They are not people"), column.name, "empty rows")
        yield Query(role, message.format(column=words.quoted(column.name)), column.name, [stands])
    if named is None and column.tick:
        message = _("The column {column} holds only {value} and blanks: confirm that a blank means no.")
        yield Query(
            role,
            message.format(column=words.quoted(column.name), value=words.quoted(column.tick)),
            column.name,
            [as_it_stands(_("A blank means no"), column.name, "blanks")],
            stops=words.key(column.tick) not in words.TICKS,
        )


def _spellings(role: str, column: Column) -> Iterator[Query]:
    if not 2 < len(column.groups.keys) <= 2 * limits.CATEGORIES:
        return
    groups = categories(column)
    sizes = groups.sizes
    for one, other in itertools.permutations(range(len(sizes)), 2):
        if _could_be_same(groups.keys[one], groups.keys[other], 4 * sizes[one] < sizes[other]):
            value, label = groups.labels[one], groups.labels[other]
            message = _("The column {column} has both {value} and {other}: say whether they are the same.")
            yield Query(
                role,
                message.format(
                    column=words.quoted(column.name), value=words.quoted(value), other=words.quoted(label)
                ),
                column.name,
                [
                    as_same(column.name, value, label),
                    as_it_stands(_("They differ"), column.name, f"{value}|{label}"),
                ],
                stops=False,
            )


def _could_be_same(key: str, other: str, is_rare: bool) -> bool:
    """An abbreviation, other accents or hyphens, or a rare slip of one letter."""
    bare, full = ("".join(filter(str.isalpha, unicodedata.normalize("NFKD", one))) for one in (key, other))
    if re.search(r"[\d+<>]|-$", key + " " + other) or key.endswith("-") or not bare:
        return False
    if bare == full:
        return key < other
    if len(bare) <= 3 < len(full) and full.startswith(bare) and " " not in other:
        return words.meaning(key) is None or len(bare) == 1
    if not is_rare or min(len(bare), len(full)) < 4 or len(key.split()[-1]) < 4:
        return False
    shortened = [{text, *(text[:at] + text[at + 1 :] for at in range(len(text)))} for text in (bare, full)]
    return bare[0] == full[0] and bool(shortened[0] & shortened[1])
