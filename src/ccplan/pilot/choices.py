"""What the researcher has said about a file. It holds no person's row."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from ccplan.pilot import words

Row = Literal["person", "group", "pair"]
# The options that each name one column, by what a row stands for. The first ones cannot be done without.
NEEDED: dict[Row, tuple[str, ...]] = {
    "person": ("outcome", "exposure"),
    "group": ("case_count", "control_count", "exposure"),
    "pair": ("case_exposure", "control_exposure"),
}
OPTIONAL: dict[Row, tuple[str, ...]] = {
    "person": ("strata", "sets", "sets_within", "count"),
    "group": ("strata",),
    "pair": ("count",),
}
ROLES = tuple(
    dict.fromkeys(role for table in (NEEDED, OPTIONAL) for roles in table.values() for role in roles)
)
_BY_COLUMN = ("missing_in", "same", "leave_out", "accepted")


@dataclass(frozen=True)
class ReadOptions:
    """None leaves the matter to the reader."""

    sheet: str | None = None
    encoding: str | None = None  # one of encoding.ENCODINGS, or any other that Python knows
    separator: str | None = None  # a key of delimited.SEPARATORS
    header_row: int | None = None  # counted from 1; 0 for a file without column names


@dataclass(frozen=True)
class Notation:
    """How to read a column's cells where the file does not settle it."""

    decimal: str | None = None  # "point" or "comma": the mark that 1.234 or 1,234 takes as decimal
    missing: tuple[str, ...] = ()  # further words or codes for a missing value, such as 999
    same: tuple[tuple[str, str], ...] = ()  # a value, and the one that it counts as


@dataclass(frozen=True)
class Choices:
    """Empty text, or None, is no column."""

    outcome: str = ""
    exposure: str = ""
    adjust: tuple[str, ...] = ()
    strata: str | None = None
    sets: str | None = None
    case_value: str | None = None
    exposed_value: str | None = None
    categories: tuple[str, ...] = ()  # those of `adjust` whose numbers are codes, not amounts
    decimal: str | None = None
    missing: tuple[str, ...] = ()  # further codes for a missing value, in every column
    missing_in: tuple[tuple[str, str], ...] = ()  # (column, code): 99 may be a code here and an age there
    cohort: bool = False
    row: Row = "person"
    count: str | None = None  # of the people that a row stands for
    case_count: str | None = None
    control_count: str | None = None
    case_exposure: str | None = None
    control_exposure: str | None = None
    sets_within: str | None = None  # such as the centre, in each of which the sets are numbered afresh
    reference: str | None = None  # makes the exposure one of categories
    order: tuple[str, ...] = ()  # of those categories, from the reference upward
    same: tuple[tuple[str, str, str], ...] = ()  # (column, value, the value that it counts as)
    leave_out: tuple[tuple[str, str], ...] = ()  # (column, value), whether or not the column is analysed
    skip_hidden: bool = False
    once_by: str | None = None  # an identifier: only the first row with each is kept
    accepted: tuple[tuple[str, str], ...] = ()  # (column, kind of doubt or "" for any) that is to stand

    @property
    def columns(self) -> list[tuple[str, str]]:
        """Each part that is played, with its column."""
        named = [(role, getattr(self, role)) for role in NEEDED[self.row]]
        named += [("adjust", name) for name in self.adjust]
        return [one for one in named + [(role, getattr(self, role)) for role in OPTIONAL[self.row]] if one[1]]

    def notation(self, column: str) -> Notation:
        def is_meant(name: str | None) -> bool:
            return name is not None and words.key(name) == words.key(column)

        # In a set's number or a count of people, 9 is just 9.
        numbered = self.sets, self.sets_within, self.count, self.case_count, self.control_count, self.once_by
        is_numbered = any(map(is_meant, numbered))
        general = (code for code in self.missing if not (is_numbered and code.strip().isdecimal()))
        own = (code for name, code in self.missing_in + self.leave_out if is_meant(name))
        same = tuple((value, other) for name, value, other in self.same if is_meant(name))
        return Notation(self.decimal, (*general, *own), same)

    def with_option(self, field: str, value: Any) -> Self:
        """One option changed, without the others that it makes void."""
        coding = {"exposed_value": None, "reference": None, "order": ()}
        void: dict[str, dict[str, Any]] = {
            "outcome": {"case_value": None},
            "exposure": coding,
            "case_exposure": coding,
            "strata": {"sets": None, "sets_within": None} if value else {},
            "sets": {"strata": None, "count": None} if value else {"sets_within": None},
            "count": {"sets": None, "sets_within": None} if value else {},
            "reference": {"exposed_value": None, "order": ()},
            "row": {**coding, "adjust": (), "cohort": False} if value == "pair" else {},
        }
        changed = replace(self, **{field: value}, **void.get(field, {}))
        taken = {name for role, name in changed.columns if role != "adjust"}
        adjust = tuple(name for name in changed.adjust if name not in taken)
        return replace(changed, adjust=adjust, categories=tuple(n for n in changed.categories if n in adjust))

    def answered(self, changes: Mapping[str, Any]) -> Self:
        """With a reply to a question. What it gives for a list is added to that list."""
        for field, value in changes.items():
            self = self.with_option(
                field, getattr(self, field) + value if isinstance(value, tuple) else value
            )
        return self

    def without(self, field: str, answer: Any) -> Self:
        """With a reply taken back."""
        held = getattr(self, field)
        kept = (
            tuple(one for one in held if one != answer)
            if isinstance(held, tuple)
            else getattr(Choices, field)
        )
        return self.with_option(field, kept)

    def within(self, names: Collection[str]) -> Self:
        """Without the columns that a file, read anew, no longer has."""
        kept = self.with_option("adjust", tuple(name for name in self.adjust if name in names))
        for role in (*ROLES, "once_by"):
            if getattr(self, role) and getattr(self, role) not in names:
                kept = kept.with_option(role, getattr(Choices, role))
        for field in _BY_COLUMN:
            kept = kept.with_option(
                field, tuple(one for one in getattr(self, field) if one[0] in {*names, ""})
            )
        return kept
