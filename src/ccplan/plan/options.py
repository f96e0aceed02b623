"""Planning options, as the command line and the Python API spell them, to inputs and back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ccplan.core.designs.base import TRUE_POWER
from ccplan.errors import InputError
from ccplan.i18n import _, worded
from ccplan.plan.calculation import grid
from ccplan.plan.designs import CONTROLS, DESIGNS, Inputs, choices_of, design_of, in_use
from ccplan.plan.designs.base import FORMULA, DesignInputs
from ccplan.plan.edits import with_follower
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.covariates import Confounders, as_option, given_confounders
from ccplan.plan.inputs.fields import (
    Changes,
    Choice,
    Field,
    Number,
    Record,
    Rows,
    Switch,
    given_list,
    given_number,
    tidy,
)
from ccplan.plan.inputs.records import COSTS, Find


def _options() -> Iterator[tuple[str, Field]]:
    """An input that shares its option with one before it, as a column may, adds none."""
    fields = Inputs.fields()
    found = [(field.option or name, field) for name, field in fields.items() if field.option is not None]
    found += [column for _name, table in found if isinstance(table, Rows) for column in table.columns.items()]
    for name in dict.fromkeys(name for name, field in found if field.option or not isinstance(field, Rows)):
        yield name, next(field for other, field in found if other == name)


OPTIONS = dict(_options())
_LISTED_IN_GRID = (
    *(
        "p0",
        "p1",
        "allele_frequency",
        "odds_ratio",
        "odds_ratio_per_sd",
        "odds_ratio_per_unit",
        "ve",
        "interaction_or",
    ),
    *("mean_cases", "ratio", "power", "ci_ratio", "relative_precision", "ve_width"),
)
_INTERVALS = {"or_interval": ("or_low", "or_high"), "ve_interval": ("ve_low", "ve_high")}
_WIDTHS = ("ci_ratio", "relative_precision", "ve_width")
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
        if name in _LISTED_IN_GRID and isinstance(value, str) and "," in value:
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
    return _choice(name, value, field.options)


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
    blamed = "exposure"
    if exposure == Inputs().exposure:
        implied = (
            (option, one.exposure.name) for one in DESIGNS.values() for option in one.exposure.implied_by
        )
        blamed, exposure = next((pair for pair in implied if pair[0] in given), (blamed, exposure))
    if (named.controls.name, exposure) not in DESIGNS:
        message = _("There is no {design} design for this exposure: use --design {designs}.")
        others = (controls for controls, kind in DESIGNS if kind == exposure)
        raise InputError(blamed, message.format(design=named.name, designs="|".join(others)))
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
    with worded(design.scale.wording):
        return _inputs_for(design, find, given)


def _inputs_for(design: DesignInputs, find: Find, given: dict[str, Any]) -> Inputs:
    settings: Changes = {**choices_of(design)}
    if find not in design.finds:
        raise InputError(
            design.assumed[0],
            _("This cannot be found for that kind of exposure: take one exposure at a time."),
        )
    if (
        (width := next(filter(given.__contains__, _WIDTHS), None))
        and find == "size"
        and "precision" in design.finds
    ):
        find, settings["precision_as"] = "precision", width
        if str(given.get("sides")) == "2":
            del given["sides"]
    for option in given.keys() & _INTERVALS.keys():
        if len(both := given_list(given.pop(option))) != 2:
            raise InputError(
                option, _("This takes the lower and the upper limit, with a comma between them.")
            )
        given |= zip(_INTERVALS[option], both, strict=True)
    settings |= design.take_options(find, given)
    for name in design.assumed:
        if isinstance(table := Inputs.fields()[name], Rows) and not table.option:
            settings[name] = _take_rows(table, given)
    values = {name: _value(name, value) for name, value in given.items()}
    if "factor" in values:
        values["factors"] = values.pop("factor")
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
    design = design_of(inputs)
    used = in_use(inputs) + design.extras(inputs)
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
    if "design_effect" in given and "icc" in used:
        raise InputError(
            "design_effect", _("The cluster size and the correlation take its place: leave it out.")
        )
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
    needed = [
        name for name in used if inputs.fields()[name].is_example or inputs[name] == "" or name == "factors"
    ]
    for name in needed + (list(COSTS) if costed else []):
        if name not in given:
            raise InputError(name, _("This is needed, and was not given."))
    for fault in inputs.faults(used + (COSTS if costed else ())):
        raise fault
    design.belief(inputs)
    design.check_command(inputs)


def options_of(inputs: Inputs) -> Iterator[tuple[str, Any]]:
    """The options that give the same answer as valid `inputs`; adjustments not in effect are left out."""
    design, untouched = design_of(inputs), Inputs()
    yield "design", design.name
    if _named(design.name) is not design:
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


def grid_from(options: Mapping[str, Any]) -> tuple[Inputs, list[dict[str, float]]]:
    """The inputs of the first row of a table of sizes, and what each row changes in them."""
    given = {name: value for name, value in options.items() if value is not None}
    design = _take_design(dict(given))
    tables = (table for name in design.assumed if isinstance(table := Inputs.fields()[name], Rows))
    own_lists = {heading for table in tables for heading in table.columns}
    lists = {
        name: given_list(given[name]) for name in _LISTED_IN_GRID if name in given and name not in own_lists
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
    numbers = {by_option[name]: [_value(name, one) for one in values] for name, values in lists.items()}
    cells = grid.combinations(inputs, numbers)
    for values in cells:
        design.check_command(inputs.changed(**values))
    return inputs, cells
