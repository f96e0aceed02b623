"""Planning options, as the command line and the Python API spell them, to inputs and back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.designs import CONTROLS, DESIGNS, Inputs, choices_of, design_of, in_use
from ccplan.plan.designs.base import DesignInputs
from ccplan.plan.edits import with_follower
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.fields import Choice, Field, Number, Record, Rows, given_list, given_number
from ccplan.plan.inputs.records import COSTS, Find


def _options() -> Iterator[tuple[str, Field]]:
    fields = Inputs.fields()
    yield from (
        (name, field) for name, field in fields.items() if field.option == "" and not isinstance(field, Rows)
    )
    for table in fields.values():
        if isinstance(table, Rows):
            yield from ((name, column) for name, column in table.columns.items() if name not in fields)


OPTIONS = dict(_options())
_FLAGS = {"odds_ratio": "--or", "odds_ratio_per_unit": "--or-per-unit"}


def option_of(name: str) -> str:
    """The option behind an input, or behind a cell such as strata.p0.2."""
    field = Inputs.fields().get(name)
    return name.split(".")[1] if "." in name else (field and field.option) or name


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
    inputs = Inputs().changed(
        find=find,
        allow_for_misclassification=any(name in values for name in ACCURACY + CASE_ACCURACY),
        allow_for_recall=any(name in values for name in CASE_ACCURACY),
        **settings,
        **{name: value for name, value in values.items() if name in Inputs.fields()},
    )
    _check_given(inputs, list(values))
    return with_follower(inputs)


def _check_given(inputs: Inputs, given: Sequence[str]) -> None:
    used = in_use(inputs)
    costed = inputs.find in ("size", "precision") and any(name in given for name in COSTS)
    for name in given:
        if name not in used and not (costed and name in COSTS):
            message = _(
                "This does not apply to the {design} design with the other options given: leave it out."
            )
            raise InputError(name, message.format(design=design_of(inputs).name))
    for name in [name for name in used if inputs.fields()[name].is_example] + (list(COSTS) if costed else []):
        if name not in given:
            raise InputError(name, _("This is needed, and was not given."))
    for fault in inputs.faults(used + (COSTS if costed else ())):
        raise fault


def options_of(inputs: Inputs) -> dict[str, str | float | tuple[float, ...]]:
    """The options that give the same answer as valid `inputs`; adjustments not in effect are left out."""
    design, untouched = design_of(inputs), Inputs()
    options: dict[str, str | float | tuple[float, ...]] = {"design": design.name}
    if _named(design.name) is not design:
        options["exposure"] = inputs.exposure
    for name in in_use(inputs):
        field = inputs.fields()[name]
        if isinstance(field, Rows):
            options |= {heading: inputs.column(name, heading) for heading in field.columns}
        elif not field.is_optional or inputs[name] != untouched[name]:
            options[option_of(name)] = inputs.number(name) if isinstance(field, Number) else str(inputs[name])
    return options
