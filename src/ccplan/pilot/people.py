"""From the user's choice of columns to arrays, for the people who have every value."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ccplan import formatting
from ccplan.core.analysis.model import Codes, Design, Flags, Floats
from ccplan.core.work import step
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
from ccplan.pilot.choices import Choices
from ccplan.pilot.coding import Coding, categories, check_code_page, check_no_unknowns, dichotomy
from ccplan.pilot.column import Column, ColumnKind, Groups
from ccplan.pilot.datafile import DataFile

_ROWS_NAMED = 5
_LARGEST_VALUE = 1e100  # squares of larger ones overflow


@dataclass(frozen=True, eq=False)
class Variable:
    """Amounts, or else places in `labels`, whose first is the reference. NaN is a missing value."""

    name: str
    values: Floats
    labels: tuple[str, ...] = ()

    @property
    def codes(self) -> Codes:
        return self.values.astype(np.intp)

    def of(self, people: Flags) -> Self:
        """For some of the people, without the categories that none of them is in."""
        values = self.values if people.all() else self.values[people]
        if not self.labels:
            return replace(self, values=values)
        codes = values.astype(np.intp)
        present = np.bincount(codes, minlength=len(self.labels)) > 0
        labels = tuple(label for label, wanted in zip(self.labels, present, strict=True) if wanted)
        return replace(self, values=(np.cumsum(present, dtype=np.float64) - 1)[codes], labels=labels)

    @property
    def terms(self) -> int:
        return max(1, len(self.labels) - 1)


@dataclass(frozen=True)
class Gap:
    column: str
    rows: int
    first_rows: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class People:
    is_case: Flags
    exposure: Variable  # two labels if it is yes or no, else none
    confounders: tuple[Variable, ...]
    strata: Variable | None
    sets: Variable | None
    outcome_coding: Coding
    exposure_coding: Coding | None
    gaps: tuple[Gap, ...]

    def of(self, people: Flags) -> Self:
        return replace(
            self,
            is_case=self.is_case[people],
            exposure=replace(self.exposure, values=self.exposure.values[people]),
            confounders=tuple(variable.of(people) for variable in self.confounders),
            strata=self.strata and self.strata.of(people),
            sets=self.sets and self.sets.of(people),
        )


def select_people(data: DataFile, choices: Choices) -> People:
    columns = _columns(data, choices)
    as_categories = {data.find(name, "categories") for name in choices.categories}
    if not as_categories <= {column.name for role, column in columns if role == "adjust"}:
        raise InputError("categories", _("Only a column that is adjusted for can be treated as categories."))
    variables: dict[str, list[Variable]] = defaultdict(list)
    codings: dict[str, Coding] = {}
    for index, (role, column) in enumerate(columns):
        with step(index, len(columns)):
            if column.kind is ColumnKind.EMPTY:
                raise InputError(
                    role, _("The column {column} is empty.").format(column=words.quoted(column.name))
                )
            if column.kind is not ColumnKind.NUMERIC or role in ("strata", "sets"):
                check_code_page(column, data.source.encoding)
            variable, coding = _variable(role, column, choices, column.name in as_categories)
        variables[role].append(variable)
        if coding:
            codings[role] = coding
    used = [variable for group in variables.values() for variable in group]
    absent = {variable.name: np.isnan(variable.values) for variable in used}
    gaps = tuple(
        Gap(name, int(rows.sum()), tuple(data.row_numbers[rows][:_ROWS_NAMED].tolist()))
        for name, rows in absent.items()
        if rows.any()
    )
    is_complete = ~np.any(list(absent.values()), axis=0)
    people = People(
        variables["outcome"][0].values == 1,
        variables["exposure"][0],
        tuple(variables["adjust"]),
        next(iter(variables["strata"]), None),
        next(iter(variables["sets"]), None),
        codings["outcome"],
        codings.get("exposure"),
        gaps,
    ).of(is_complete)
    if people.is_case.all() or not people.is_case.any():
        message = _(
            "Once rows with missing values in {columns} are left out, no cases or no controls remain."
        )
        raise InputError("", message.format(columns=words.quoted_list([gap.column for gap in gaps])))
    return people


def design_of(variables: Sequence[Variable]) -> Design:
    """Amounts enter as they are; each category after the first gets a column of 0 and 1."""
    rows, terms = len(variables[0].values), sum(variable.terms for variable in variables)
    most = min(limits.TERMS, limits.MODEL_CELLS // rows)
    if terms > most:
        message = _("The model has {terms} terms, and with {rows} rows the most is {most}: adjust for less.")
        raise InputError("adjust", message.format(terms=terms, rows=formatting.count(rows), most=most))
    matrix = np.empty((rows, terms), order="F")
    names: list[str] = []
    for variable in variables:
        for term in range(variable.terms):
            matrix[:, len(names)] = variable.values == term + 1 if variable.labels else variable.values
            names.append(variable.name)
    return Design(matrix, tuple(names))


def _columns(data: DataFile, choices: Choices) -> list[tuple[str, Column]]:
    if choices.strata is not None and choices.sets is not None:
        raise InputError("sets", _("Choose strata or matched sets, not both."))
    if choices.cohort and choices.sets is not None:
        raise InputError("cohort", _("Matched sets of cases and controls cannot be analysed as a cohort."))
    for column_name, _code in choices.missing_in:
        data.find(column_name, "missing")
    roles = [
        ("outcome", choices.outcome),
        ("exposure", choices.exposure),
        *(("adjust", name) for name in choices.adjust),
        ("strata", choices.strata),
        ("sets", choices.sets),
    ]
    columns: list[tuple[str, Column]] = []
    for role, name in roles:
        if name is not None:
            column = data.column(name, choices.notation(name), role)
            if any(column.name == other.name for _role, other in columns):
                message = _("The column {column} is chosen twice: each column can play one part.")
                raise InputError(role, message.format(column=words.quoted(column.name)))
            columns.append((role, column))
    return columns


def _variable(
    role: str, column: Column, choices: Choices, as_categories: bool
) -> tuple[Variable, Coding | None]:
    is_amount = column.kind is ColumnKind.NUMERIC and not as_categories
    if role == "outcome":
        values, coding = dichotomy(column, role, "case_value", choices.case_value)
        return Variable(column.name, values), coding
    if role == "exposure" and not is_amount:
        values, coding = dichotomy(column, role, "exposed_value", choices.exposed_value)
        return Variable(column.name, values, (coding.negative[0], coding.positive[0])), coding
    if role == "sets":
        return _grouped(column, column.groups), None
    if role == "strata" or not is_amount:
        if not as_categories:
            check_no_unknowns(column, role)
        return _grouped(column, categories(column)), None
    values = column.numbers()
    if np.nanmax(np.abs(values), initial=0) > _LARGEST_VALUE:
        message = _("The column {column} has a value too large to compute with.")
        raise InputError(role, message.format(column=words.quoted(column.name)))
    if role == "exposure" and choices.exposed_value is not None:
        message = _("This needs an exposure with two values, and the column {column} holds amounts.")
        raise InputError("exposed_value", message.format(column=words.quoted(column.name)))
    return Variable(column.name, values), None


def _grouped(column: Column, groups: Groups) -> Variable:
    return Variable(column.name, np.where(groups.codes < 0, np.nan, groups.codes), groups.labels)
