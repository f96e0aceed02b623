"""What the columns chosen so far hold, for a form that is still being filled in."""

from dataclasses import dataclass

from ccplan.errors import InputError
from ccplan.pilot import limits
from ccplan.pilot.choices import Choices
from ccplan.pilot.coding import categories, dichotomy
from ccplan.pilot.column import ColumnKind
from ccplan.pilot.datafile import DataFile

_VALUES = {"outcome": "case_value", "exposure": "exposed_value", "case_exposure": "exposed_value"}


@dataclass(frozen=True)
class Sides:
    values: tuple[str, ...]
    positive: str | None  # the one taken for a case, or for exposed; None until that is settled


@dataclass(frozen=True)
class Preview:
    sides: dict[str, Sides]  # for "case_value" and "exposed_value", where the column has two values
    amounts: tuple[str, ...]  # the chosen columns that hold numbers
    problem: InputError | None
    levels: tuple[str, ...] = ()  # of an exposure that has been said to be in categories


def preview(data: DataFile, choices: Choices) -> Preview:
    columns = [(role, data.column(name, choices.notation(name))) for role, name in choices.columns]
    amounts = tuple(column.name for _role, column in columns if column.kind is ColumnKind.NUMERIC)
    sides, problems = {}, []
    levels: tuple[str, ...] = ()
    for role, column in columns:
        if role == "exposure" and choices.reference is not None:
            levels = categories(column).labels[: limits.CATEGORIES]
            continue
        if role not in _VALUES or (role != "outcome" and column.name in amounts):
            continue
        field, positive = _VALUES[role], None
        try:
            chosen = getattr(choices, field)
            positives = dichotomy(column, role, field, chosen)[1].positive
            positive = chosen if chosen in positives else positives[0]
        except InputError as error:
            problems.append(error)
        if column.kind is ColumnKind.BINARY:
            sides[field] = Sides(tuple(sorted(column.groups.labels)), positive)
    return Preview(sides, amounts, next(iter(problems), None), levels)
