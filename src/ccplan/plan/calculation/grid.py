"""A table of sizes, over lists of values for a few of the inputs."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from ccplan import formatting
from ccplan.core.work import Deferred, quick_only, step
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import PENDING, Answer, Missing
from ccplan.plan.calculation.solving import solve
from ccplan.plan.designs import Inputs, design_of, in_use
from ccplan.plan.inputs.fields import Number, Value, tidy

MOST_CELLS = 5000
_MOMENT = 0.3  # seconds
Lists = Mapping[str, Sequence[Value]]


@dataclass(frozen=True)
class GridRow:
    values: dict[str, float]  # by input
    answer: Answer | Missing


def axes(inputs: Inputs) -> tuple[str, ...]:
    """The inputs that can have a list, the slowest to change first. Only a size is tabulated."""
    design, used = design_of(inputs), design_of(inputs).in_command(inputs)
    if inputs.find not in ("size", "precision"):
        return ()
    shares = (design.share_input, "p1")
    names = dict.fromkeys((*shares, design.effect(inputs)[0], "ratio", "power", design.width_input(inputs)))
    return tuple(name for name in names if name in used and isinstance(inputs.fields()[name], Number))


def combinations(inputs: Inputs, lists: Lists) -> list[dict[str, float]]:
    """Raises InputError for a value that is wrong by itself, or for too many."""
    for fault in inputs.faults(name for name in in_use(inputs) if name not in axes(inputs)):
        raise fault
    given = {name: lists.get(name) or [inputs[name]] for name in axes(inputs)}
    if (cells := math.prod(map(len, given.values()))) > MOST_CELLS:
        message = _("These lists make {cells} rows, and a table can have up to {most}: shorten them.")
        longest = max(given, key=lambda name: len(given[name]))
        raise InputError(
            longest, message.format(cells=formatting.count(cells), most=formatting.count(MOST_CELLS))
        )
    numbers = [
        [tidy(inputs.number_field(name).read(name, value)) for value in values]
        for name, values in given.items()
    ]
    return [dict(zip(given, values, strict=True)) for values in product(*numbers)]


def row_for(inputs: Inputs, values: dict[str, float]) -> GridRow:
    """Where slow work is put off, a search is pending, and so is a formula's true power."""
    try:
        return GridRow(values, solve(inputs.changed(**values)))
    except Deferred:
        return GridRow(values, PENDING)
    except InputError as error:
        return GridRow(values, Missing(error.message))


def rows_for(inputs: Inputs, cells: Sequence[dict[str, float]]) -> list[GridRow]:
    rows = []
    for index, values in enumerate(cells):
        with step(index, len(cells)):
            rows.append(row_for(inputs, values))
    return rows


def changes_direction(inputs: Inputs, rows: Sequence[GridRow]) -> bool:
    """Whether a margin or a one-sided test faces different ways among the rows and the plan."""
    studies = [row.answer.study for row in rows if isinstance(row.answer, Answer)]
    with suppress(InputError):
        studies.append(design_of(inputs).study(inputs))
    return len({study.criterion.upward for study in studies}) > 1


def by_formula(inputs: Inputs, rows: Sequence[GridRow]) -> list[GridRow]:
    """With all slow work put off."""
    with quick_only(math.inf):
        return rows_for(inputs, [row.values for row in rows])


def further(inputs: Inputs, rows: Sequence[GridRow], first: int) -> tuple[list[GridRow], int]:
    """With as many from `first` on worked out in full as a moment allows; and the next to do."""
    filled, until, done = [*rows], time.monotonic() + _MOMENT, first
    while done < len(rows) and (done == first or time.monotonic() < until):
        with step(done, len(rows)):
            filled[done] = row_for(inputs, rows[done].values)
        done += 1
    return filled, done


def answered_rows(inputs: Inputs, cells: Sequence[dict[str, float]]) -> list[GridRow]:
    """A table in which no row has an answer is refused, for the first row's reason."""
    rows = rows_for(inputs, cells)
    if all(isinstance(row.answer, Missing) for row in rows):
        solve(inputs.changed(**cells[0]))
    return rows
