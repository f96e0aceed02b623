"""From options that may be lists to the rows of a table of sizes."""

from collections.abc import Mapping
from typing import Any

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation import grid
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import (
    Rows,
    given_list,
)
from ccplan.plan.inputs.records import COSTS
from ccplan.plan.options.names import LISTED_IN_GRID, option_of, value_of
from ccplan.plan.options.reading import given_options, inputs_from, take_design


def grid_from(options: Mapping[str, Any]) -> tuple[Inputs, list[dict[str, float]]]:
    """The inputs of the first row of a table of sizes, and what each row changes in them."""
    given = given_options(options)
    design = take_design(dict(given))
    tables = (table for name in design.assumed if isinstance(table := Inputs.fields()[name], Rows))
    own_lists = {heading for table in tables for heading in table.columns}
    lists = {
        name: given_list(given[name]) for name in LISTED_IN_GRID if name in given and name not in own_lists
    }
    for name in (name for name, values in lists.items() if not values):
        raise InputError(name, _("Give at least one value."))
    inputs = inputs_from("size", given | {name: values[0] for name, values in lists.items()})
    by_option = {option_of(name): name for name in grid.axes(inputs)}
    if extras := design.extras(inputs) + tuple(name for name in COSTS if name in given):
        raise InputError(extras[0], _("This does not apply to a table of sizes: leave it out."))
    for name in lists.keys() - by_option.keys():
        if len(lists.pop(name)) > 1:
            raise InputError(name, _("With the other options given, this cannot be a list."))
    numbers = {by_option[name]: [value_of(name, one) for one in values] for name, values in lists.items()}
    cells = grid.combinations(inputs, numbers)
    for values in cells:
        design.check_command(inputs.changed(**values))
    return inputs, cells
