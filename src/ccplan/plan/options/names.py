"""The options that exist, their flags, and how the value of one is read."""

from collections.abc import Iterable, Iterator
from typing import Any

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.designs import DESIGNS, Inputs
from ccplan.plan.designs.base import DesignInputs
from ccplan.plan.inputs.covariates import Confounders, given_confounders
from ccplan.plan.inputs.fields import (
    Choice,
    Field,
    Number,
    Record,
    Rows,
    given_list,
    given_number,
    tidy,
)


def _options() -> Iterator[tuple[str, Field]]:
    """An input that shares its option with one before it, as a column may, adds none."""
    fields = Inputs.fields()
    found = [(field.option or name, field) for name, field in fields.items() if field.option is not None]
    found += [column for _name, table in found if isinstance(table, Rows) for column in table.columns.items()]
    for name in dict.fromkeys(name for name, field in found if field.option or not isinstance(field, Rows)):
        yield name, next(field for other, field in found if other == name)


OPTIONS = dict(_options())
LISTED_IN_GRID = (
    *("p0", "p1", "allele_frequency", "odds_ratio", "odds_ratio_per_sd", "odds_ratio_per_unit", "ve"),
    *("interaction_or", "mean_cases", "ratio", "power", "ci_ratio", "relative_precision", "ve_width"),
)
_FLAGS = {"odds_ratio": "--or", "odds_ratio_per_unit": "--or-per-unit"}


def option_of(name: str) -> str:
    """The option behind an input, or behind a cell such as strata.p0.2."""
    table, _dot, cell = name.partition(".")
    field = Inputs.fields().get(table)
    return (field and field.option) or cell.partition(".")[0] or name


def flag_of(field: str) -> str:
    """A name in capitals is a positional argument, and stays as it is."""
    name = option_of(field)
    return name if name.isupper() else _FLAGS.get(name, "--" + name.replace("_", "-"))


def choice_of(name: str, value: object, choices: Iterable[Any]) -> Any:
    for choice in choices:
        if str(choice) == str(value):
            return choice
    raise InputError(name, _("Choose one of {choices}.").format(choices=", ".join(sorted(map(str, choices)))))


def value_of(name: str, value: object) -> Any:
    field = OPTIONS.get(name) or Inputs.fields()[name]
    if isinstance(field, Number):
        if name in LISTED_IN_GRID and isinstance(value, str) and "," in value:
            message = _(
                "This takes one number. For a table over a list of them, use “ccplan grid”; for a decimal, "
                "write 1.5, not 1,5."
            )
            raise InputError(name, message)
        return given_number(name, value, field.kind)
    if isinstance(field, Confounders):
        return (*Inputs().covariates.variables, *given_confounders(value))
    if isinstance(field, Rows):
        return _listed_rows(name, field, value)
    assert isinstance(field, Choice)
    return choice_of(name, value, field.options)


def _listed_rows(option: str, table: Rows, given: Any) -> tuple[Record, ...]:
    """Each is a name, its numbers and any remark: as one text with commas, or as a sequence."""
    rows, width = [], 1 + len(table.columns)
    for item in [given] if isinstance(given, str) else given_list(given):
        parts = item.split(",", width) if isinstance(item, str) else given_list(item)
        if not width <= len(parts) <= width + len(table.remarks):
            message = _(
                "Each takes a name, the share of controls exposed and an odds ratio, as in smoking,0.2,1.9."
            )
            raise InputError(option, message)
        name, columns = str(parts[0]).strip(), zip(table.columns.values(), parts[1:], strict=False)
        try:
            numbers = [
                tidy(column.read(option, given_number(option, part, column.kind))) for column, part in columns
            ]
        except InputError as error:
            raise InputError(
                option, _("{name}: {problem}").format(name=name, problem=error.message)
            ) from None
        rows.append(table.row(name, *numbers, *(str(part).strip() for part in parts[width:])))
    return tuple(rows)


def named_design(name: str) -> DesignInputs:
    return next(design for design in DESIGNS.values() if design.name == name)
