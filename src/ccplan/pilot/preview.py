"""What the columns chosen so far hold, for a form that is still being filled in."""

from dataclasses import dataclass

from ccplan.errors import InputError
from ccplan.pilot.choices import Choices
from ccplan.pilot.coding import dichotomy
from ccplan.pilot.column import ColumnKind
from ccplan.pilot.datafile import DataFile


@dataclass(frozen=True)
class Sides:
    values: tuple[str, ...]
    positive: str | None  # the one taken for a case, or for exposed; None until that is settled


@dataclass(frozen=True)
class Preview:
    sides: dict[str, Sides]  # for "case_value" and "exposed_value", where the column has two values
    amounts: tuple[str, ...]  # the chosen columns that hold numbers
    problem: InputError | None


def preview(data: DataFile, choices: Choices) -> Preview:
    """An outcome or exposure that is empty text has not been chosen yet."""
    columns = {
        name: data.column(name, choices.notation(name))
        for name in (choices.outcome, choices.exposure, *choices.adjust)
        if name
    }
    amounts = tuple(name for name, column in columns.items() if column.kind is ColumnKind.NUMERIC)
    sides, problems = {}, []
    for role, field in (("outcome", "case_value"), ("exposure", "exposed_value")):
        column = columns.get(getattr(choices, role))
        if column is None or (role == "exposure" and column.name in amounts):
            continue
        positive = None
        try:
            chosen = getattr(choices, field)
            positives = dichotomy(column, role, field, chosen)[1].positive
            positive = chosen if chosen in positives else positives[0]
        except InputError as error:
            problems.append(error)
        if column.kind is ColumnKind.BINARY:
            sides[field] = Sides(tuple(sorted(column.groups.labels)), positive)
    return Preview(sides, amounts, next(iter(problems), None))
