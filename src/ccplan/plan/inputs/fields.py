"""How an input is described. The form, the flags and the checks of a file are built from these."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from msgspec import Struct, field, structs

from ccplan.core import limits
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.parsing import PERCENT_KINDS, Kind, parse

# A number; or, in a draft, the text that could not be read as one. Empty text is a blank field.
Value = int | float | str
Changes = dict[str, Any]  # new values, by input name


@dataclass(frozen=True)
class Field:
    label: str
    help: str
    _rest: KW_ONLY
    option: str | None = ""  # its keyword, where that is not its name; None if it has none
    option_help: str = ""  # where the command line needs other words than the form
    fold: str = ""  # the folded group that holds it in the form
    start: Any = ""  # in a new plan; or a function that gives it, where it has words to translate
    is_example: bool = False
    is_optional: bool = False

    def default(self, start: Any, **more: Any) -> Any:
        """Declares an input of a record. It is kept as the default factory, for `described` to find."""
        return field(default_factory=replace(self, start=start, **more))

    def example(self, start: Any) -> Any:
        """An input whose default only shows the way, so that a command must give it."""
        return self.default(start, is_example=True)

    def optional(self, start: Any) -> Any:
        """An input whose default changes nothing, so that a file may lack it."""
        return self.default(start, is_optional=True)

    def cells(self, name: str, value: Any) -> Iterator[tuple["Number", str, Value]]:
        """The numbers typed for this input. A table's are named table.column.row, counting rows from 0."""
        yield from ()

    def __call__(self) -> Any:
        return self.start() if callable(self.start) else self.start


@dataclass(frozen=True)
class Number(Field):
    kind: Kind
    check: Callable[[str, float], None]

    def cells(self, name: str, value: Value) -> Iterator[tuple["Number", str, Value]]:
        yield self, name, value

    def read(self, name: str, value: Value) -> float:
        """The number that `value` stands for, or an InputError for the input called `name`."""
        if isinstance(value, int) and abs(value) > 10**300:
            value = float("inf")
        number = parse(value, self.kind, name) if isinstance(value, str) else float(value)
        limits.check_finite(name, number)
        self.check(name, number)
        return number


@dataclass(frozen=True)
class Choice(Field):
    options: Mapping[Any, str]


@dataclass(frozen=True)
class Switch(Choice):
    """A choice of False or True, whose flag takes no value."""


class Record(Struct, frozen=True, forbid_unknown_fields=True):
    """A part of the plan. Each input is declared through its `Field`."""


@dataclass(frozen=True)
class Listed(Field):
    """An input that is a list of records."""

    row: type[Record]

    @property
    def columns(self) -> dict[str, Number]:
        return {name: one for name, one in described(self.row).items() if isinstance(one, Number)}


@dataclass(frozen=True)
class Rows(Listed):
    """A design's table of named rows.

    On the command line each column of numbers is a list; or, if it has an `option`, each row is one flag.
    """

    row_label: str
    add_label: str  # empty if the number of rows is fixed
    mismatch: tuple[str, str] = ("", "")  # the option to blame for lists of unequal length, and what to say

    def cells(self, name: str, value: Any) -> Iterator[tuple[Number, str, Value]]:
        for heading, column in self.columns.items():
            for index, row in enumerate(value):
                yield column, f"{name}.{heading}.{index}", getattr(row, heading)

    @property
    def remarks(self) -> dict[str, Field]:
        """The columns of text that follow the numbers."""
        return {name: one for name, one in described(self.row).items() if name not in self.columns}


@cache
def described(record: type[Record]) -> dict[str, Field]:
    factories = {one.name: one.default_factory for one in structs.fields(record)}
    return {name: factory for name, factory in factories.items() if isinstance(factory, Field)}


def entered(text: str, kind: Kind) -> Value:
    """What the plan keeps of typed text: its number if it has one, else the text."""
    try:
        return tidy(parse(text, kind))
    except InputError:
        return text if text.strip() else ""


def tidy(number: float) -> int | float:
    return int(number) if abs(number) < 1e15 and number == int(number) else number


def significant(value: float, digits: int) -> int | float:
    return tidy(float(f"{value:.{digits}g}"))


def given_number(name: str, value: Any, kind: Kind) -> int | float:
    """The number after a flag or a keyword, where a share is a proportion or has a % sign."""
    if isinstance(value, str):
        if "," in value and kind is not Kind.COUNT:
            raise InputError(name, _("This takes one number, and a comma makes a list: write 1.5, not 1,5."))
        return tidy(parse(value, Kind.PROPORTION if kind in PERCENT_KINDS else kind, name))
    is_number = isinstance(value, int | float | np.integer | np.floating) and not isinstance(value, bool)
    if not (is_number and -1e300 < value < 1e300):
        raise InputError(name, _("This must be a finite number."))
    return tidy(float(value))


def given_list(value: Any) -> list[Any]:
    return (
        value.split(",") if isinstance(value, str) else list(value) if hasattr(value, "__len__") else [value]
    )
