"""Planning options, as the command line and the Python API spell them, to inputs and back."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import numpy as np
from msgspec.structs import replace

from ccplan.core import limits
from ccplan.core.designs.matched import Matched
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.parsing import PERCENT_KINDS, Kind, parse
from ccplan.plan import fields
from ccplan.plan.edits import with_follower
from ccplan.plan.fields import ACCURACY, CASE_ACCURACY, COSTS, FIELDS, tidy
from ccplan.plan.model import DesignName, Find, Inputs, Level, Method, Stratum

OPTIONS = (
    *(
        "design",
        "p0",
        "share",
        "odds_ratio",
        "p1",
        "phi",
        "odds_ratio_per_unit",
        "mean_cases",
        "mean_controls",
    ),
    *("sd", "ratio", "cases", "controls", "power", "ci_ratio", "alpha", "sides", "method", "tests", "r2"),
    *("case_loss", "control_loss", *COSTS, *ACCURACY, *CASE_ACCURACY),
)
_REQUIRED = (
    "p0",
    "odds_ratio",
    "odds_ratio_per_sd",
    "mean_cases",
    "mean_controls",
    "sd",
    "cases",
    "controls",
)
CHOICES = {"design": get_args(DesignName), "method": get_args(Method), "sides": (1, 2)}
_FLAGS = {"odds_ratio": "--or", "odds_ratio_per_sd": "--or", "odds_ratio_per_unit": "--or-per-unit"}


def option_of(field: str) -> str:
    """The option behind an input, or behind a cell such as strata.p0.2."""
    name = field.split(".")[1] if "." in field else field
    return "odds_ratio" if name == "odds_ratio_per_sd" else name


def flag_of(field: str) -> str:
    """A name in capitals is a positional argument, and stays as it is."""
    name = option_of(field)
    return name if name.isupper() else _FLAGS.get(name, "--" + name.replace("_", "-"))


def _number(name: str, value: object) -> int | float:
    if isinstance(value, str):
        kind = FIELDS[name].kind if name in FIELDS else Kind.SHARE
        if "," in value and kind is not Kind.COUNT:
            raise InputError(name, _("This takes one number, and a comma makes a list: write 1.5, not 1,5."))
        return tidy(parse(value, Kind.PROPORTION if kind in PERCENT_KINDS else kind, name))
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float | np.integer | np.floating)
        or not -1e300 < value < 1e300
    ):
        raise InputError(name, _("This must be a finite number."))
    return tidy(float(value))


def _numbers(name: str, given: dict[str, Any]) -> list[int | float]:
    if name not in given:
        raise InputError(name, _("This design needs it, as a list with a value for each row."))
    value = given.pop(name)
    values = (
        value.split(",") if isinstance(value, str) else list(value) if hasattr(value, "__len__") else [value]
    )
    return [_number(name, item) for item in values]


def _choice(name: str, value: object) -> Any:
    for choice in CHOICES[name]:
        if str(choice) == str(value):
            return choice
    raise InputError(name, _("Choose one of {choices}.").format(choices=", ".join(map(str, CHOICES[name]))))


def _tables(design: str, find: Find, given: dict[str, Any]) -> dict[str, Any]:
    if design == "stratified":
        p0, shares = _numbers("p0", given), _numbers("share", given)
        if len(p0) != len(shares):
            raise InputError("share", _("Give one share of the cases for each stratum’s exposure."))
        return {"strata": tuple(Stratum("", *pair) for pair in zip(shares, p0, strict=True))}
    if design == "trend":
        p0 = _numbers("p0", given)
        if find == "detect":
            given.setdefault("odds_ratio", [1] * len(p0))
        odds_ratios = _numbers("odds_ratio", given)
        if len(p0) != len(odds_ratios):
            raise InputError("odds_ratio", _("Give one odds ratio for each level, starting with 1."))
        return {"levels": tuple(Level("", *pair) for pair in zip(p0, odds_ratios, strict=True))}
    return {}


def _match_sets_to_controls(given: dict[str, Any]) -> None:
    """A matched plan holds the controls in each set, where other designs hold their total."""
    if "cases" not in given or "controls" not in given:
        return
    cases, controls = _number("cases", given["cases"]), _number("controls", given.pop("controls"))
    limits.check_cases("cases", cases)
    Matched(0.5, 1).check_ratio("controls", controls / cases)
    if _number("ratio", given.setdefault("ratio", controls / cases)) != controls / cases:
        raise InputError("ratio", _("This disagrees with the numbers of cases and controls: leave it out."))


def inputs_from(find: Find, options: Mapping[str, Any]) -> Inputs:
    """Options that are None are not given. One that does not apply is refused, never ignored."""
    given = {name: value for name, value in options.items() if value is not None}
    design = _choice("design", given.pop("design", "unmatched"))
    inputs = Inputs(design=design, find=find, **_tables(design, find, given))
    if "ci_ratio" in given and find == "size" and design == "unmatched":
        inputs = replace(inputs, find="precision")
        if str(given.get("sides")) == "2":
            del given["sides"]
    if "p1" in given and design in ("unmatched", "matched") and find != "detect":
        if "odds_ratio" in given:
            raise InputError("p1", _("Give the odds ratio or the exposure among cases, not both."))
        inputs = replace(inputs, effect_as="p1")
    if design == "matched" and find in ("power", "detect"):
        if "controls" not in given and "ratio" not in given:
            raise InputError("controls", _("This is needed, and was not given."))
        _match_sets_to_controls(given)
    if design == "continuous":
        if "odds_ratio" in given:
            given["odds_ratio_per_sd"] = given.pop("odds_ratio")
        elif "odds_ratio_per_unit" in given:
            inputs = replace(inputs, continuous_as="per_unit")
        elif "mean_cases" in given or "mean_controls" in given:
            inputs = replace(inputs, continuous_as="means")
    values = {
        name: _choice(name, value) if name in CHOICES else _number(name, value)
        for name, value in given.items()
    }
    inputs = replace(
        inputs,
        allow_for_misclassification=any(name in values for name in ACCURACY + CASE_ACCURACY),
        allow_for_recall=any(name in values for name in CASE_ACCURACY),
        **{name: value for name, value in values.items() if name != "share"},
    )
    _check_given(inputs, list(values))
    return with_follower(inputs)


def _check_given(inputs: Inputs, given: Sequence[str]) -> None:
    used = fields.in_use(inputs)
    costed = inputs.find in ("size", "precision") and any(name in given for name in COSTS)
    for name in given:
        if name not in used and not (costed and name in COSTS):
            message = _(
                "This does not apply to the {design} design with the other options given: leave it out."
            )
            raise InputError(name, message.format(design=inputs.design))
    for name in [name for name in used if name in _REQUIRED] + (list(COSTS) if costed else []):
        if name not in given:
            raise InputError(name, _("This is needed, and was not given."))
    for fault in fields.faults(inputs, used + (COSTS if costed else ())):
        raise fault


def options_of(inputs: Inputs) -> dict[str, str | float | tuple[float, ...]]:
    """The options that give the same answer as valid `inputs`; adjustments not in effect are left out."""
    options: dict[str, str | float | tuple[float, ...]] = {"design": inputs.design}
    unadjusted = Inputs()
    for name in fields.in_use(inputs):
        if name in fields.COLUMNS:
            options |= {heading: fields.column(inputs, name, heading) for heading in fields.COLUMNS[name]}
        elif name in CHOICES:
            options[name] = str(getattr(inputs, name))
        elif name not in ("tests", "r2", "case_loss", "control_loss") or (
            getattr(inputs, name) != getattr(unadjusted, name)
        ):
            options[option_of(name)] = fields.number(inputs, name)
    return options
