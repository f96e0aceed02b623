"""From the inputs of a plan back to options."""

from collections.abc import Iterator
from typing import Any

from ccplan.plan.designs import Inputs, design_of
from ccplan.plan.inputs.covariates import Confounders, as_option
from ccplan.plan.inputs.fields import (
    Number,
    Rows,
)
from ccplan.plan.options.names import named_design, option_of


def options_of(inputs: Inputs) -> Iterator[tuple[str, Any]]:
    """The options that give the same answer as valid `inputs`; adjustments not in effect are left out."""
    design, untouched = design_of(inputs), Inputs()
    yield "design", design.name
    if named_design(design.name) is not design:
        yield "exposure", inputs.exposure
    low, high = design.scale.interval
    for name in design.in_command(inputs):
        field = inputs.fields()[name]
        if name in (low, high):
            yield from [(option_of(name), (inputs.number(low), inputs.number(high)))] * (name == low)
        elif isinstance(field, Rows) and field.option:
            columns = (inputs.column(name, heading) for heading in field.columns)
            yield from (
                (field.option, row) for row in zip((row.name for row in inputs[name]), *columns, strict=True)
            )
        elif isinstance(field, Rows):
            yield from ((heading, inputs.column(name, heading)) for heading in field.columns)
        elif isinstance(field, Confounders):
            yield from (("confounder", as_option(one)) for one in inputs.covariates.confounders())
        elif name == "method":
            yield name, design.choosing(inputs, design.method(inputs))["method"]
        elif name == "analysis" and inputs[name] != design.default_analysis(inputs):
            yield name, inputs[name]
        elif field.is_example or not field.is_optional or inputs[name] != untouched[name]:
            yield option_of(name), inputs.number(name) if isinstance(field, Number) else inputs[name]
