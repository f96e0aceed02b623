"""Files of older formats, rearranged as the present one. It names every key itself, so it never changes."""

from typing import Any

from ccplan.i18n import _
from ccplan.plan.file.strict_json import Unreadable, missing, unknown

_RECORDS = {
    "frequency_matching": "strata",
    "dose_response": "levels",
    "yes_no": "p0 effect_as odds_ratio p1",
    "amount": "continuous_as odds_ratio_per_sd odds_ratio_per_unit mean_cases mean_controls sd",
    "sets": "phi",
    "goal": "find cases controls ratio power ci_ratio",
    "losses": "case_loss control_loss",
    "covariates": "r2",
    "test": "alpha tests sides",
    "costs": "case_cost control_cost",
    "measurement": "sensitivity specificity allow_for_misclassification "
    "case_sensitivity case_specificity allow_for_recall",
    "participation": "exposed_case_response unexposed_case_response "
    "exposed_control_response unexposed_control_response",
    "population": "unexposed_risk population_exposure",
}
_EXPOSURES = {"trend": "levels", "continuous": "continuous"}


def from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Format 1 had one flat list of inputs, one name for each design, and the variables in the checklist."""
    try:
        flat, checklist = dict(data["inputs"]), dict(data["checklist"])
        for key in flat.keys() - {"design", "method", *" ".join(_RECORDS.values()).split()}:
            raise unknown(key)
        design = flat["design"]
        inputs = {
            "design": "unmatched" if design in _EXPOSURES else design,
            "exposure": _EXPOSURES.get(design, "yes-no"),
            "method": flat["method"],
            **{record: {key: flat[key] for key in keys.split()} for record, keys in _RECORDS.items()},
        }
        inputs["covariates"]["variables"] = checklist.pop("variables")
    except KeyError as error:
        raise missing(error.args[0]) from None
    except (TypeError, ValueError):
        raise Unreadable(_("its inputs or its checklist are damaged")) from None
    return data | {"inputs": inputs, "checklist": checklist}
