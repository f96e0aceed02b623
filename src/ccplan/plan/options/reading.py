"""From options to the inputs of a plan."""

from collections.abc import Mapping, Sequence
from typing import Any

from ccplan.core.designs.base import TRUE_POWER
from ccplan.errors import InputError
from ccplan.i18n import _, worded
from ccplan.plan.designs import CONTROLS, DESIGNS, Inputs, choices_of, design_of, in_use
from ccplan.plan.designs.base import FORMULA, DesignInputs
from ccplan.plan.edits import with_follower
from ccplan.plan.inputs.biases import ACCURACY, CASE_ACCURACY
from ccplan.plan.inputs.fields import (
    Changes,
    Record,
    Rows,
    Switch,
    given_list,
)
from ccplan.plan.inputs.records import COSTS, Find
from ccplan.plan.options.names import OPTIONS, choice_of, named_design, value_of

_INTERVALS = {"or_interval": ("or_low", "or_high"), "ve_interval": ("ve_low", "ve_high")}
_WIDTHS = ("ci_ratio", "relative_precision", "ve_width")


def take_design(given: dict[str, Any]) -> DesignInputs:
    """--design takes a kind of controls, or the name of a whole design."""
    names = dict.fromkeys(design.name for design in DESIGNS.values())
    named = named_design(choice_of("design", given.pop("design", Inputs().design), names))
    exposure = value_of("exposure", given.pop("exposure", named.exposure.name))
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
        columns[name] = [value_of(name, item) for item in given_list(given.pop(name))]
    if len({*map(len, columns.values())}) > 1:
        raise InputError(table.mismatch[0], _(table.mismatch[1]))
    return tuple(
        table.row(**dict(zip(columns, cells, strict=True))) for cells in zip(*columns.values(), strict=True)
    )


def given_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Without those that are None, and switches that are off."""
    return {
        name: value
        for name, value in options.items()
        if value is not None and not (isinstance(OPTIONS.get(name), Switch) and str(value) == "False")
    }


def inputs_from(find: Find, options: Mapping[str, Any]) -> Inputs:
    """An option that does not apply is refused, never ignored."""
    given = given_options(options)
    design = take_design(given)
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
    values = {name: value_of(name, value) for name, value in given.items()}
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
