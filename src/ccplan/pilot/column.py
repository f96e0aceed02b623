"""What one column holds: numbers, or words that put people into groups."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Codes, Flags, Floats
from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import words
from ccplan.pilot.cells import Cells
from ccplan.pilot.choices import Notation
from ccplan.pilot.numerals import COMMA, MARKS, POINT, Numeral, read_numeral
from ccplan.pilot.questions import Question, StrayValue

_USUAL_GAPS = frozenset({"", " ", "NA", "N/A", "n/a", ".", "NaN", "nan", "NULL"})
_MAYBE_THOUSANDS = re.compile(r"\.[0-9]{3}(?![0-9eE])")
_SURELY_DECIMAL = re.compile(r"\.(?:[0-9]{1,2}(?![0-9])|[0-9]{4})|(?<![0-9])0\.[0-9]")


class ColumnKind(Enum):
    EMPTY = "empty"
    BINARY = "binary"  # two values, or several spellings of yes and no
    NUMERIC = "numeric"  # perhaps with stray words, which `numbers` reports
    TEXT = "text"


@dataclass(frozen=True, eq=False)
class Groups:
    codes: Codes  # a person's place in `labels`, or -1 where the value is missing
    labels: tuple[str, ...]
    keys: tuple[str, ...]

    @property
    def sizes(self) -> Codes:
        return np.bincount(self.codes[self.codes >= 0], minlength=len(self.labels))


class Column:
    """Cells are interpreted when first asked for, so columns that are never used cost little."""

    def __init__(
        self, name: str, cells: Cells, row_numbers: Codes, notation: Notation, file_mark: Callable[[], str]
    ) -> None:
        self.name = name
        self.row_numbers = row_numbers
        self._cells = cells
        self._notation = notation
        self._file_mark = file_mark
        self._gaps = words.MISSING | {words.key(word) for word in notation.missing}

    @cached_property
    def kind(self) -> ColumnKind:
        if self._plain_numbers is not None and (distinct := len(_first_distinct(self._plain_numbers))) != 1:
            return {0: ColumnKind.EMPTY, 2: ColumnKind.BINARY}.get(distinct, ColumnKind.NUMERIC)
        groups = self.groups
        if not groups.keys:
            return ColumnKind.EMPTY
        is_number = np.array([read_numeral(label) is not None for label in groups.labels])
        if self.tick or set(words.meanings(groups.keys)) == {True, False}:
            return ColumnKind.BINARY
        if len(groups.keys) == 2 and is_number[0] == is_number[1]:
            return ColumnKind.BINARY
        mostly_numbers = 2 * groups.sizes[is_number].sum() >= groups.sizes.sum() or is_number.mean() > 0.5
        return ColumnKind.NUMERIC if mostly_numbers else ColumnKind.TEXT

    @cached_property
    def tick(self) -> str | None:
        """Its one value, where that could be a tick and the other cells are blank."""
        groups = self._typed_groups
        if len(groups.keys) != 1 or not (groups.keys[0] in words.TICKS or words.meaning(groups.keys[0])):
            return None
        return groups.labels[0] if self._is_blank.any() else None

    @cached_property
    def groups(self) -> Groups:
        """People by value, with spellings of one word merged under the commonest."""
        groups = self._typed_groups
        if self.tick is None:
            return groups
        return Groups(np.where(self._is_blank, 1, groups.codes), (self.tick, _("(blank)")), ("yes", "no"))

    @cached_property
    def identities(self) -> Codes:
        """As the codes of `groups`, but quicker for a long column of numbers."""
        if (numbers := self._plain_numbers) is None:
            return self.groups.codes
        return np.where(np.isnan(numbers), -1, np.unique(numbers, return_inverse=True)[1])

    @property
    def starts_with_repeats(self) -> bool:
        """A quick sign that it puts people into groups."""
        first = next(self._cells.text_blocks())
        return 2 * len({*first}) <= len(first)

    def merged_into(self, label: str) -> list[str]:
        """The values that the researcher has said count as this one."""
        return [value for value, other in self._notation.same if words.key(other) == words.key(label)]

    @property
    def _is_blank(self) -> Flags:
        spellings, codes = self.spellings
        blank: Flags = np.array([not spelling.strip() for spelling in spellings])[codes]
        return blank

    def _merged(self, keys: list[str]) -> list[str]:
        for pair in self._notation.same:
            for value in pair:
                if words.key(value) not in keys:
                    message = _("The column {column} has no value {value}.")
                    raise InputError(
                        "", message.format(column=words.quoted(self.name), value=words.quoted(value))
                    )
        for value, other in (map(words.key, pair) for pair in self._notation.same):
            keys = [other if key == value else key for key in keys]
        found = set(keys) - self._gaps
        # Alone, M and F or M and W are two values already; among others, they may be Married and Widowed.
        if len(found) > 2 and found - words.UNKNOWN - {"other"} <= words.SEXES[0] | words.SEXES[1]:
            for sex in words.SEXES:
                full = max(sorted(found & sex), key=len, default="")
                keys = [full if key in sex and len(full) > 1 else key for key in keys]
        # Beside "+", a dash means no, not a missing value.
        return ["negative" if key in ("-", "−") else key for key in keys] if "+" in keys else keys

    @cached_property
    def _typed_groups(self) -> Groups:
        if self._plain_numbers is not None and len(few := _first_distinct(self._plain_numbers)) <= 2:
            codes = np.full(len(self.row_numbers), -1, dtype=np.intp)
            for code, number in enumerate(few):
                codes[self._plain_numbers == number] = code
            labels = tuple(formatting.plain(number + 0.0) for number in few)
            return Groups(codes, labels, labels)
        spellings, codes = self.spellings
        typed = [words.key(spelling) for spelling in spellings]
        keys = self._merged(typed)
        replaced = {words.key(value) for value, _other in self._notation.same}
        by_use = np.argsort(-np.bincount(codes), kind="stable").tolist()
        places: dict[str, int] = {}
        commonest: list[str] = []
        merged = np.full(len(keys), -1, dtype=np.intp)
        for at in sorted(by_use, key=lambda at: typed[at] in replaced) if replaced else by_use:
            if keys[at] not in self._gaps:
                merged[at] = places.setdefault(keys[at], len(places))
                if len(places) > len(commonest):
                    commonest.append(
                        spellings[at] if spellings[at] == keys[at] else words.tidy(spellings[at])
                    )
        return Groups(merged[codes], tuple(commonest), tuple(places))

    @cached_property
    def spellings(self) -> tuple[list[str], Codes]:
        """The distinct cells exactly as typed, and each person's place among them."""
        places: dict[str, int] = {}
        blocks = []
        for index, block in enumerate(self._cells.text_blocks()):
            checkpoint(index / self._cells.block_count)
            blocks.append(np.array([places.setdefault(cell, len(places)) for cell in block], dtype=np.intp))
        return list(places), np.concatenate(blocks)

    def numbers(self) -> Floats:
        """NaN where a value is missing. Raises StrayValue for a word, and Question for 1.234 or 1,234."""
        return self._careful_numbers if self._plain_numbers is None else self._plain_numbers

    def first_row(self, codes: Codes, code: int) -> str:
        return formatting.count(int(self.row_numbers[np.argmax(codes == code)]))

    @cached_property
    def _plain_numbers(self) -> Floats | None:
        """The quick way, for a column of ordinary numbers with one decimal mark; otherwise None."""
        if self._notation.same:
            return None
        blocks, marks = [], set[str]()
        is_doubtful = is_settled = False
        gaps = _USUAL_GAPS | set(self._notation.missing)
        for index, block in enumerate(self._cells.blocks()):
            checkpoint(index / self._cells.block_count)
            if not isinstance(block, list):
                blocks.append(block)
                continue
            text = "\x00".join(["nan" if cell in gaps else cell for cell in block])
            if "_" in text or not text.isascii():  # float() is too forgiving of these
                return None
            marks.update(mark for mark in ".," if mark in text)
            text = text.replace(",", ".")
            is_settled = is_settled or bool(_SURELY_DECIMAL.search(text))
            is_doubtful = is_doubtful or (not is_settled and bool(_MAYBE_THOUSANDS.search(text)))
            try:
                blocks.append(np.fromiter(map(float, text.split("\x00")), np.float64, len(block)))
            except ValueError:
                return None
        numbers = np.concatenate(blocks)
        if len(marks) > 1 or np.isinf(numbers).any():
            return None
        if is_doubtful and not is_settled:
            has_whole_hundreds = ((np.abs(numbers) >= 100) & (numbers == numbers.round())).any()
            if has_whole_hundreds or marks != {self._assumed_mark()}:
                return None
        if marks and self._notation.decimal and marks != {self._assumed_mark()}:
            return None
        # Identifiers of 16 digits or more would be merged as floating point.
        return None if (np.abs(numbers) > 1e15).any() else self._without_codes(numbers)

    @cached_property
    def _careful_numbers(self) -> Floats:
        spellings, codes = self.spellings
        numerals: list[Numeral | None] = []
        for at, spelling in enumerate(spellings):
            if at % 10_000 == 0:
                checkpoint(at / len(spellings))
            numerals.append(read_numeral(spelling) or read_numeral(words.tidy(spelling)))
            if numerals[-1] is None and words.key(spelling) not in self._gaps:
                message = _(
                    "Row {row} has {word} in the numeric column {column}: correct it, declare it a "
                    "code for a missing value, or treat the column as categories."
                )
                raise StrayValue("", self._about(message, at), self.name, words.tidy(spelling))
        is_decimal = self._roles_of_marks([numeral for numeral in numerals if numeral])
        values = [
            math.nan if numeral is None else self._value(numeral, is_decimal, at)
            for at, numeral in enumerate(numerals)
        ]
        return self._without_codes(np.array(values)[codes])

    def _roles_of_marks(self, numerals: list[Numeral]) -> dict[str, bool]:
        """Whether each mark is the decimal one, for the marks about which there is no doubt."""
        if self._notation.decimal:
            return {mark: mark == self._assumed_mark() for mark in MARKS.values()}
        certain = [numeral for numeral in numerals if numeral.as_thousands is None]
        decimal = {numeral.mark for numeral in certain} - {""}
        thousands = {numeral.thousands_mark for numeral in certain} - {""}
        # Other columns are a guide, but not where 1.234 stands beside 850.
        if not decimal and not thousands and all(abs(numeral.value) < 100 for numeral in certain):
            decimal = {self._assumed_mark()}
        roles = dict.fromkeys(thousands - decimal, False)
        return roles | dict.fromkeys(decimal - thousands, True) if len(decimal) == 1 else roles

    def _value(self, numeral: Numeral, is_decimal: dict[str, bool], at: int) -> float:
        if numeral.as_thousands is None:
            return numeral.value
        if numeral.mark in is_decimal:
            return numeral.value if is_decimal[numeral.mark] else numeral.as_thousands
        message = _(
            "Row {row} has {word} in the column {column}, which could be a decimal or thousands: say "
            "whether the decimal mark is a point or a comma."
        )
        raise Question("decimal", self._about(message, at), (POINT, COMMA))

    def _assumed_mark(self) -> str:
        return MARKS[self._notation.decimal] if self._notation.decimal else self._file_mark()

    def _without_codes(self, numbers: Floats) -> Floats:
        codes = [numeral.value for word in self._notation.missing if (numeral := read_numeral(word))]
        numbers[np.isin(numbers, codes)] = np.nan
        return numbers

    def _about(self, message: str, at: int) -> str:
        spellings, codes = self.spellings
        word, column = words.quoted(spellings[at]), words.quoted(self.name)
        return message.format(row=self.first_row(codes, at), word=word, column=column)


def natural_order(label: str) -> list[tuple[int, str]]:
    """Sorts 5-9 before 10-14."""
    parts = re.findall(r"([0-9]{1,18})|([^0-9]+)", label.casefold())
    return [(int(digits), "") if digits else (-1, letters) for digits, letters in parts]


def _first_distinct(numbers: Floats) -> list[float]:
    """The three smallest values, or as many as there are, without sorting them all."""
    found: list[float] = []
    rest = numbers[~np.isnan(numbers)]
    while rest.size and len(found) < 3:
        found.append(float(rest.min()))
        rest = rest[rest > found[-1]]
    return found
