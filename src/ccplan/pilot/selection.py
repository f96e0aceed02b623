"""From the researcher's choice of columns to the people who have every value."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ccplan.core.analysis.model import Codes, Flags, Floats
from ccplan.core.work import step
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import words
from ccplan.pilot.choices import NEEDED, Choices
from ccplan.pilot.coding import Coding, categories, check_code_page, check_no_unknowns, dichotomy, levels
from ccplan.pilot.column import Column, ColumnKind, Groups
from ccplan.pilot.datafile import DataFile
from ccplan.pilot.people import Gap, People, Some, Variable
from ccplan.pilot.rows import counts_in

Chosen = list[tuple[str, Column]]  # each with the part that it plays

EXPOSURES = ("exposure", "case_exposure", "control_exposure")
COUNTS = ("count", "case_count", "control_count")
_ROWS_NAMED = 5
_LARGEST_VALUE = 1e100  # squares of larger ones overflow


def chosen_columns(data: DataFile, choices: Choices) -> Chosen:
    _check_together(choices)
    for field, named in (
        ("missing", choices.missing_in),
        ("same", choices.same),
        ("accept", choices.accepted),
    ):
        for name in filter(None, (one[0] for one in named)):
            data.find(name, field)
    columns: Chosen = []
    for role, name in choices.columns:
        column = data.column(name, choices.notation(name), role)
        if any(column.name == other.name for _role, other in columns):
            message = _("The column {column} is chosen twice: each column can play one part.")
            raise InputError(role, message.format(column=words.quoted(column.name)))
        if column.kind is ColumnKind.EMPTY:
            raise InputError(
                role, _("The column {column} is empty.").format(column=words.quoted(column.name))
            )
        columns.append((role, column))
    as_categories = {data.find(name, "categories") for name in choices.categories}
    if not as_categories <= {column.name for role, column in columns if role == "adjust"}:
        raise InputError("categories", _("Only a column that is adjusted for can be treated as categories."))
    return columns


def _check_together(choices: Choices) -> None:
    for role in NEEDED[choices.row]:
        if not getattr(choices, role):
            raise InputError(role, _("This is needed, and was not given."))
    roles = {role for role, _name in choices.columns}
    if {"strata", "sets"} <= roles:
        raise InputError("sets", _("Choose strata or matched sets, not both."))
    if {"count", "sets"} <= roles:
        raise InputError("count", _("Matched sets need a row for each person, with no counts."))
    if choices.cohort and ("sets" in roles or choices.row == "pair"):
        raise InputError("cohort", _("Matched sets of cases and controls cannot be analysed as a cohort."))
    if choices.row == "pair" and (choices.adjust or choices.reference):
        message = _("This needs a row for each person, and a column that numbers the pairs.")
        raise InputError("adjust" if choices.adjust else "reference", message)
    if choices.reference is not None and choices.exposed_value is not None:
        raise InputError("reference", _("Give the exposed value or the reference, not both."))


def holds_amounts(role: str, column: Column, choices: Choices) -> bool:
    is_coded = words.key(column.name) in map(words.key, choices.categories)
    may_be = (role in EXPOSURES and choices.reference is None) or (role == "adjust" and not is_coded)
    is_grouped = role in EXPOSURES and choices.exposed_value and choices.notation(column.name).same
    return may_be and not is_grouped and column.kind is ColumnKind.NUMERIC


def select_people(data: DataFile, choices: Choices, columns: Chosen, kept: Flags) -> People:
    found: dict[str, list[Variable]] = defaultdict(list)
    codings: dict[str, Coding | None] = {}
    for index, (role, column) in enumerate(columns):
        with step(index, len(columns)):
            if column.kind is not ColumnKind.NUMERIC or role in ("strata", "sets", "sets_within"):
                check_code_page(column, data.source.encoding)
            variable, codings[role] = _variable(role, column, choices)
        found[role].append(variable)
    absent = {one.name: np.isnan(one.values) & kept for group in found.values() for one in group}
    gaps = tuple(
        Gap(name, int(rows.sum()), tuple(data.row_numbers[rows][:_ROWS_NAMED].tolist()))
        for name, rows in absent.items()
        if rows.any()
    )
    is_complete, one = kept & ~np.any(list(absent.values()), axis=0), {role: found[role][0] for role in found}
    used, (rows, is_case) = int(is_complete.sum()), _each_person(one, is_complete)
    if is_case.all() or not is_case.any():
        message = _(
            "Once rows with missing values in {columns} are left out, no cases or no controls remain."
        )
        if not gaps:
            message = _("The rows that are kept hold no cases or no controls.")
        raise InputError("", message.format(columns=words.quoted_list([gap.column for gap in gaps])))
    if choices.row == "pair":
        exposure, coding = _paired(one, codings, rows, is_case)
        sets: Variable | None = Variable(exposure.name, np.tile(np.arange(len(is_case) / 2), 2))
    else:
        exposure, coding = replace(one["exposure"], values=one["exposure"].values[rows]), codings["exposure"]
        sets = _nested(one["sets"], one.get("sets_within"), rows) if "sets" in one else None
    confounders = tuple(variable.of(rows) for variable in found["adjust"])
    strata = one["strata"].of(rows) if "strata" in one else None
    return People(is_case, exposure, confounders, strata, sets, codings.get("outcome"), coding, gaps, used)


def _each_person(one: dict[str, Variable], is_complete: Flags) -> tuple[Some, Flags]:
    """Their rows, which repeat where one stands for several people, and whether each is a case."""

    def repeated(role: str) -> Codes:
        rows = np.flatnonzero(is_complete)
        role = role if role in one else "count"
        return np.repeat(rows, one[role].values[rows].astype(np.intp)) if role in one else rows

    if "outcome" in one:
        rows = slice(None) if is_complete.all() and "count" not in one else repeated("count")
        return rows, one["outcome"].values[rows] == 1
    cases, controls = repeated("case_count"), repeated("control_count")
    return np.concatenate([cases, controls]), np.arange(len(cases) + len(controls)) < len(cases)


def _paired(
    one: dict[str, Variable], codings: dict[str, Coding | None], rows: Some, is_case: Flags
) -> tuple[Variable, Coding | None]:
    case, control = one["case_exposure"], one["control_exposure"]
    if bool(case.labels) != bool(control.labels):
        message = _("One of {names} holds two values and the other holds more: look for a stray code.")
        raise InputError(
            "control_exposure", message.format(names=words.quoted_list([case.name, control.name]))
        )
    name, coding, other = f"{case.name} / {control.name}", *(codings[role] for role in EXPOSURES[1:])
    if coding and other:
        sides = (coding.positive + other.positive, coding.negative + other.negative)
        coding = Coding(name, *(tuple(dict.fromkeys(side)) for side in sides))
    return Variable(name, np.where(is_case, case.values[rows], control.values[rows]), case.labels), coding


def _nested(sets: Variable, within: Variable | None, rows: Some) -> Variable:
    """Sets need no labels, only numbers from 0 with none left out."""
    numbers = sets.values[rows] + (within.values[rows] * len(sets.labels) if within else 0)
    name = f"{within.name}, {sets.name}" if within else sets.name
    return Variable(name, np.unique(numbers, return_inverse=True)[1].astype(np.float64))


def _variable(role: str, column: Column, choices: Choices) -> tuple[Variable, Coding | None]:
    if role == "outcome":
        values, coding = dichotomy(column, role, "case_value", choices.case_value)
        return Variable(column.name, values), coding
    if role in COUNTS:
        return Variable(column.name, counts_in(column, role)), None
    if holds_amounts(role, column, choices):
        return Variable(column.name, _amounts(role, column, choices)), None
    if role in EXPOSURES and choices.reference is not None:
        groups = levels(column, choices.reference, choices.order)
        is_yes_or_no = len(groups.labels) == 2
        return _grouped(column, groups), Coding(
            column.name, groups.labels[1:], groups.labels[:1]
        ) if is_yes_or_no else None
    if role in EXPOSURES:
        values, coding = dichotomy(column, role, "exposed_value", choices.exposed_value)
        return Variable(column.name, values, (coding.negative[0], coding.positive[0])), coding
    if role in ("sets", "sets_within"):
        return _grouped(column, column.groups), None
    if words.key(column.name) not in map(words.key, choices.categories):
        check_no_unknowns(column, role)
    return _grouped(column, categories(column)), None


def _amounts(role: str, column: Column, choices: Choices) -> Floats:
    values = column.numbers()
    if np.nanmax(np.abs(values), initial=0) > _LARGEST_VALUE:
        message = _("The column {column} has a value too large to compute with.")
        raise InputError(role, message.format(column=words.quoted(column.name)))
    if role in EXPOSURES and choices.exposed_value is not None:
        message = _("This needs an exposure with two values, and the column {column} holds amounts.")
        raise InputError("exposed_value", message.format(column=words.quoted(column.name)))
    return values


def _grouped(column: Column, groups: Groups) -> Variable:
    return Variable(column.name, np.where(groups.codes < 0, np.nan, groups.codes), groups.labels)
