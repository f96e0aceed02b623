"""From a plan's inputs to the core's study, and back."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from msgspec.structs import replace

from ccplan.core.bias import PERFECT, Misclassification
from ccplan.core.designs.base import Design
from ccplan.core.designs.continuous import Continuous, odds_ratio_per_sd
from ccplan.core.designs.matched import Matched, within_set_odds_ratio
from ccplan.core.designs.stratified import Stratified
from ccplan.core.designs.trend import Trend
from ccplan.core.designs.unmatched import Unmatched
from ccplan.core.odds import odds_ratio_of
from ccplan.core.study import Study
from ccplan.errors import InputError
from ccplan.plan.fields import column, effect_fields, in_use, number, optional_number, tidy
from ccplan.plan.model import Inputs

Changes = dict[str, Any]  # new values, by input name


@contextmanager
def faults_at_their_inputs(inputs: Inputs) -> Iterator[None]:
    """The core knows one `odds_ratio` and one `p0`; the researcher may have typed them another way."""
    try:
        yield
    except InputError as error:
        table = {"stratified": "strata", "trend": "levels"}.get(inputs.design)
        if table and error.field in (("p0", "share") if table == "strata" else ("p0", "odds_ratio")):
            raise InputError(f"{table}.{error.field}", error.message) from None
        if error.field == "odds_ratio":
            raise InputError(effect_fields(inputs)[0], error.message) from None
        raise


def misclassification(inputs: Inputs, with_recall: bool) -> Misclassification:
    sensitivity, specificity = number(inputs, "sensitivity"), number(inputs, "specificity")
    if not with_recall:
        return Misclassification(sensitivity, specificity, sensitivity, specificity)
    return Misclassification(
        sensitivity,
        specificity,
        optional_number(inputs, "case_sensitivity") or sensitivity,
        optional_number(inputs, "case_specificity") or specificity,
    )


def _continuous_odds_ratio(inputs: Inputs) -> float:
    if inputs.continuous_as == "per_sd":
        return number(inputs, "odds_ratio_per_sd")
    sd = number(inputs, "sd")
    if inputs.continuous_as == "per_unit":
        return odds_ratio_per_sd("odds_ratio", math.log(number(inputs, "odds_ratio_per_unit")) * sd)
    return odds_ratio_per_sd(
        "odds_ratio", (number(inputs, "mean_cases") - number(inputs, "mean_controls")) / sd
    )


def stated_odds_ratio(inputs: Inputs) -> float:
    if inputs.design == "continuous":
        return _continuous_odds_ratio(inputs)
    if effect_fields(inputs) != ("p1",):
        return number(inputs, "odds_ratio")
    p1, p0 = number(inputs, "p1"), number(inputs, "p0")
    if inputs.design == "matched":
        return within_set_odds_ratio(p1, p0, number(inputs, "phi"))
    return odds_ratio_of(p1, p0)


def design_of(inputs: Inputs) -> Design:
    """When the odds ratio is the unknown, the design has 1 in its place."""
    if inputs.design == "trend":
        return Trend(column(inputs, "levels", "p0"), column(inputs, "levels", "odds_ratio"))
    odds_ratio = 1.0 if inputs.find == "detect" else stated_odds_ratio(inputs)
    if inputs.design == "continuous":
        return Continuous(odds_ratio)
    if inputs.design == "matched":
        return Matched(number(inputs, "p0"), odds_ratio, number(inputs, "phi"))
    used = in_use(inputs)
    errors = misclassification(inputs, inputs.allow_for_recall) if "sensitivity" in used else PERFECT
    if inputs.design == "stratified":
        return Stratified(
            column(inputs, "strata", "p0"), column(inputs, "strata", "share"), odds_ratio, errors
        )
    return Unmatched(
        number(inputs, "p0"), odds_ratio, inputs.method if "method" in used else "fleiss", errors
    )


def study_of(inputs: Inputs) -> Study:
    sides = inputs.sides if "sides" in in_use(inputs) else 2
    tests = int(number(inputs, "tests"))
    return Study(design_of(inputs), number(inputs, "alpha"), sides, tests, number(inputs, "r2"))


def significant(value: float, digits: int) -> int | float:
    return tidy(float(f"{value:.{digits}g}"))


def effect_changes(inputs: Inputs, design: Design) -> Changes:
    """The edits that give `inputs` the effect of `design`."""
    if isinstance(design, Trend):
        pairs = zip(inputs.levels, design.odds_ratios, strict=True)
        return {"levels": tuple(replace(row, odds_ratio=significant(ratio, 6)) for row, ratio in pairs)}
    odds_ratio = significant(design.odds_ratio, 8)
    if isinstance(design, Continuous):
        return {"continuous_as": "per_sd", "odds_ratio_per_sd": odds_ratio}
    return {"effect_as": "odds_ratio", "odds_ratio": odds_ratio}


def exposure_changes(inputs: Inputs, design: Design) -> Changes:
    """The edits that give `inputs` the controls' exposure of `design`."""
    if isinstance(design, Trend):
        levels = zip(inputs.levels, design.p0, strict=True)
        return {"levels": tuple(replace(row, p0=significant(p0, 7)) for row, p0 in levels)}
    if isinstance(design, Stratified):
        strata = zip(inputs.strata, design.p0, strict=True)
        return {"strata": tuple(replace(row, p0=significant(p0, 6)) for row, p0 in strata)}
    return {"p0": design.exposure}
