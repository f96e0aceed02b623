"""Planning options, as the command line and the Python API spell them, to inputs and back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ccplan.core.designs.base import TRUE_POWER
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.designs import CONTROLS, DESIGNS, Inputs, choices_of, design_of, in_use
from ccplan.plan.designs.base import FORMULA, DesignInputs
from ccplan.plan.edits import with_follower
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.covariates import Confounders, as_option, given_confounders
from ccplan.plan.inputs.fields import Choice, Field, Number, Record, Rows, Switch, given_list, given_number
from ccplan.plan.inputs.records import COSTS, Find


def _options() -> Iterator[tuple[str, Field]]:
    """An input that shares its option with one before it, as a column may, adds none."""
    fields = Inputs.fields()
    found = [(field.option or name, field) for name, field in fields.items() if field.option is not None]
    found += [column for _name, table in found if isinstance(table, Rows) for column in table.columns.items()]
    for name in dict.fromkeys(name for name, field in found if not isinstance(field, Rows)):
        yield name, next(field for other, field in found if other == name)


OPTIONS = dict(_options())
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


def _choice(name: str, value: object, choices: Iterable[Any]) -> Any:
    for choice in choices:
        if str(choice) == str(value):
            return choice
    raise InputError(name, _("Choose one of {choices}.").format(choices=", ".join(sorted(map(str, choices)))))


def _value(name: str, value: object) -> Any:
    field = OPTIONS.get(name) or Inputs.fields()[name]
    if isinstance(field, Number):
        return given_number(name, value, field.kind)
    if isinstance(field, Confounders):
        return (*Inputs().covariates.variables, *given_confounders(value))
    assert isinstance(field, Choice)
    return _choice(name, value, field.options)


def _named(name: str) -> DesignInputs:
    return next(design for design in DESIGNS.values() if design.name == name)


def _take_design(given: dict[str, Any]) -> DesignInputs:
    """--design takes a kind of controls, or the name of a whole design."""
    names = dict.fromkeys(design.name for design in DESIGNS.values())
    named = _named(_choice("design", given.pop("design", Inputs().design), names))
    exposure = _value("exposure", given.pop("exposure", named.exposure.name))
    if exposure != named.exposure.name and named.name not in CONTROLS:
        message = _(
            "The {design} design has its own kind of exposure: leave this out, or give --design {controls}."
        )
        raise InputError("exposure", message.format(design=named.name, controls=named.controls.name))
    if (named.controls.name, exposure) not in DESIGNS:
        message = _("There is no {design} design for this exposure: use --design {designs}.")
        others = (controls for controls, kind in DESIGNS if kind == exposure)
        raise InputError("exposure", message.format(design=named.name, designs="|".join(others)))
    return DESIGNS[named.controls.name, exposure]


def _take_rows(table: Rows, given: dict[str, Any]) -> tuple[Record, ...]:
    columns = {}
    for name in sorted(table.columns, key=list(OPTIONS).index):
        if name not in given:
            raise InputError(name, _("This design needs it, as a list with a value for each row."))
        columns[name] = [_value(name, item) for item in given_list(given.pop(name))]
    if len({*map(len, columns.values())}) > 1:
        raise InputError(table.mismatch[0], _(table.mismatch[1]))
    return tuple(
        table.row(**dict(zip(columns, cells, strict=True))) for cells in zip(*columns.values(), strict=True)
    )


def inputs_from(find: Find, options: Mapping[str, Any]) -> Inputs:
    """Options that are None are not given. One that does not apply is refused, never ignored."""
    given = {name: value for name, value in options.items() if value is not None}
    for name, value in list(given.items()):
        if isinstance(OPTIONS.get(name), Switch) and str(value) == "False":
            del given[name]
    design = _take_design(given)
    if "ci_ratio" in given and find == "size" and "precision" in design.finds:
        find = "precision"
        if str(given.get("sides")) == "2":
            del given["sides"]
    settings = choices_of(design) | design.take_options(find, given)
    for name in design.assumed:
        if isinstance(table := Inputs.fields()[name], Rows):
            settings[name] = _take_rows(table, given)
    values = {name: _value(name, value) for name, value in given.items()}
    if "confounder" in values:
        values["variables"] = values.pop("confounder")
        if not any(variable.is_sized_for for variable in values["variables"]):
            del values["variables"]  # an empty list
    inputs = Inputs().changed(
        find=find,
        allow_for_misclassification=any(name in values for name in ACCURACY + CASE_ACCURACY),
        allow_for_recall=any(name in values for name in CASE_ACCURACY),
        **settings,
        **{name: value for name, value in values.items() if name in Inputs.fields()},
    )
    if "analysis" not in values:
        inputs = inputs.changed(analysis=design.default_analysis(inputs))
    if "method" not in values:
        inputs = inputs.changed(**design.choosing(inputs, design.default_method(inputs)))
    _check_given(inputs, list(values))
    return with_follower(inputs)


def _check_given(inputs: Inputs, given: Sequence[str]) -> None:
    used, design = in_use(inputs), design_of(inputs)
    if inputs.method not in (*design.formulas(inputs), FORMULA, TRUE_POWER):
        used = tuple(name for name in used if name != "method")
    if "r2" in given and "variables" in used:
        raise InputError("r2", _("The confounders that are described take the place of R²: leave it out."))
    if "variables" in given and "variables" not in used:
        message = _(
            "Confounders are for the power of a yes/no exposure, unmatched or frequency-matched: here, use "
            "--r2."
        )
        raise InputError("variables", message)
    if "p1" in given and "variables" in used:
        raise InputError(
            "p1", _("With confounders the effect is the adjusted odds ratio: give that instead.")
        )
    costed = inputs.find in ("size", "precision") and any(name in given for name in COSTS)
    for name in given:
        if name not in used and not (costed and name in COSTS):
            message = _(
                "This does not apply to the {design} design with the other options given: leave it out."
            )
            raise InputError(name, message.format(design=design.name))
    for name in [name for name in used if inputs.fields()[name].is_example] + (list(COSTS) if costed else []):
        if name not in given:
            raise InputError(name, _("This is needed, and was not given."))
    for fault in inputs.faults(used + (COSTS if costed else ())):
        raise fault


def options_of(inputs: Inputs) -> Iterator[tuple[str, Any]]:
    """The options that give the same answer as valid `inputs`; adjustments not in effect are left out."""
    design, untouched = design_of(inputs), Inputs()
    yield "design", design.name
    if _named(design.name) is not design:
        yield "exposure", inputs.exposure
    for name in in_use(inputs):
        field = inputs.fields()[name]
        if isinstance(field, Rows):
            yield from ((heading, inputs.column(name, heading)) for heading in field.columns)
        elif isinstance(field, Confounders):
            yield from (("confounder", as_option(one)) for one in inputs.covariates.confounders())
        elif name == "method":
            yield name, design.choosing(inputs, design.method(inputs))["method"]
        elif name == "analysis" and inputs[name] != design.default_analysis(inputs):
            yield name, inputs[name]
        elif not field.is_optional or inputs[name] != untouched[name]:
            yield option_of(name), inputs.number(name) if isinstance(field, Number) else inputs[name]
