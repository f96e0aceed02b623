"""The points of the power curves, and the edits that adopt one of them."""

import math
from contextlib import nullcontext
from dataclasses import dataclass, replace

import numpy as np

from ccplan.core.designs.base import Design
from ccplan.core.limits import MOST_CASES
from ccplan.core.odds import shifted
from ccplan.core.work import TooSlow, step
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.plan.calculation.answer import Answer
from ccplan.plan.calculation.curve_point import Point, planned_point
from ccplan.plan.calculation.sensitivity import round_odds_ratio
from ccplan.plan.designs import DESIGNS, Inputs, design_of
from ccplan.plan.inputs.effect import Scale
from ccplan.plan.inputs.fields import Changes, significant, tidy
from ccplan.plan.model import Compared, CurveKind, CurveSettings

MOST_SERIES = 6
_POINTS = 60
_MOST_TEETH = 600
_SIMULATED_POINTS = 12


@dataclass(frozen=True)
class Series:
    value: float | None  # of the compared input
    x: tuple[float, ...]
    y: tuple[float, ...]  # NaN where there is no such study
    is_true_power: bool = False


@dataclass(frozen=True)
class Curves:
    answer: Answer
    kind: CurveKind
    compare: Compared
    series: tuple[Series, ...]
    target: float | None
    planned: tuple[float, float]
    method: str  # a formula may stand in for the plan's exact method

    @property
    def scale(self) -> Scale:
        """That of the values, wherever the odds ratio is on the axis or compared."""
        return self.answer.design.scale

    @property
    def is_logarithmic(self) -> bool:
        return axis_of(self.kind) == "odds_ratio" and self.scale.is_logarithmic

    def input_for(self, name: str) -> str:
        return self.scale.effect if name == "odds_ratio" else name


def kinds_for(inputs: Inputs) -> tuple[CurveKind, ...]:
    kinds: tuple[CurveKind, ...] = ("cases", "odds_ratio", "ratio", "p0", "phi", "cases_needed")
    return tuple(kind for kind in kinds if _applies(kind, inputs))


def comparisons_for(inputs: Inputs, kind: CurveKind) -> tuple[Compared, ...]:
    names: list[Compared] = ["none", "odds_ratio", "p0", "ratio", "phi", "alpha"]
    if kind != "cases_needed":
        names.insert(4, "cases")
    elif inputs.find != "precision":
        names.append("power")
    return tuple(name for name in names if name != axis_of(kind) and _applies(name, inputs))


def _applies(name: str, inputs: Inputs) -> bool:
    return name in design_of(inputs).varied or not any(name in other.varied for other in DESIGNS.values())


def axis_of(kind: CurveKind) -> str:
    return "odds_ratio" if kind == "cases_needed" else kind


def in_effect(settings: CurveSettings, inputs: Inputs) -> tuple[CurveKind, Compared]:
    """The settings that this design can show. The others are kept for when the design changes back."""
    kind = settings.kind if settings.kind in kinds_for(inputs) else "cases"
    return kind, settings.compare if settings.compare in comparisons_for(inputs, kind) else "none"


def suggested_values(answer: Answer, name: Compared) -> tuple[float, ...]:
    """Values around the plan's own, to start a comparison with."""
    if name == "none":
        return ()
    now = planned_point(answer).value_of(name)
    if name == "odds_ratio":
        scale, design = answer.design.scale, answer.study.design
        null, effect = design.null_odds_ratio, design.odds_ratio / design.null_odds_ratio
        effects = (effect**0.6, effect**1.5) if effect != 1 else (1.5, 2) if design.upward else (0.5, 0.7)
        others = [scale.value(round_odds_ratio(null * one, null)) for one in effects]
    elif name == "p0":
        others = [significant(shifted(now, factor), 2 if now < 0.9 else 4) for factor in (0.5, 2)]
    elif name == "cases":
        others = [max(significant(now / 2, 2), 1) // 1, min(significant(now * 2, 2), MOST_CASES)]
    else:
        others = {"ratio": [1, 2, 4.0], "alpha": [0.01, 0.05], "power": [0.8, 0.9], "phi": [0, 0.2, 0.4]}[
            name
        ]
    return tuple(tidy(float(value)) for value in sorted({significant(now, 8), *others}))


def _compared_values(settings: CurveSettings, name: Compared, planned: Point) -> list[float | None]:
    if name == "none":
        return [None]
    if not 1 <= len(settings.values) <= MOST_SERIES:
        raise InputError(
            "values", _("Type from 1 to 6 values to compare, with spaces or semicolons between them.")
        )
    values: list[float | None] = []
    for entry in settings.values:
        try:
            values.append(
                Inputs.number_field(planned.scale.effect if name == "odds_ratio" else name).read(
                    "values", entry
                )
            )
            planned.with_value(name, values[-1] or 0)
        except InputError as error:
            raise InputError("values", error.message) from None
    return list(dict.fromkeys(values))


def _spread(low: float, high: float, digits: int, also: float) -> list[float]:
    return sorted({also, *(significant(x, digits) for x in np.linspace(low, high, _POINTS))})


def _case_axis(planned: Point, starts: list[Point]) -> list[float]:
    top = 2.0 * planned.cases
    for start in starts:
        try:
            formula = start.study.using(start.study.design.as_formula())
            top = max(
                top, min(1.25 * formula.size(start.ratio, start.target or 0.8).unrounded, 6 * planned.cases)
            )
        except InputError:
            continue
    top = min(max(top, 20), MOST_CASES)
    stride = next(s for power in range(8) for n in (1, 2, 5) if (s := n * 10**power) >= top / (1.5 * _POINTS))
    return sorted({planned.cases, *range(max(stride, 2), int(top) + 1, stride)})


def _odds_ratio_axis(kind: CurveKind, design: Design, scale: Scale) -> list[float]:
    now, null = design.odds_ratio, design.null_odds_ratio
    log = math.log(now / null) or math.log(2 if design.upward else 0.5)
    if whole := scale.axis(scale.value(now)):
        nearest = 0.45 if kind == "cases_needed" else -math.inf
        return [x for x in whole if math.log(scale.odds_ratio(x) / null) / log >= nearest]
    if kind == "cases_needed":
        logs = np.linspace(0.45 * log, 2 * log, _POINTS)
    else:
        logs = np.linspace(-1.7 * abs(log), 1.7 * abs(log), _POINTS + 1)
    if design.margin:  # a point across it, once adopted, would ask the opposite question
        logs = np.linspace(0.45 * log if kind == "cases_needed" else log / 20, 2 * log, _POINTS)
    digits = 3 if abs(log) > 0.25 else 3 - math.floor(math.log10(abs(log) * 4))
    return sorted({now, *(significant(null * math.exp(x), digits) for x in logs)})


def _axis(kind: CurveKind, planned: Point, starts: list[Point]) -> list[float]:
    now = planned.value_of(axis_of(kind))
    if kind == "cases":
        return _case_axis(planned, starts)
    if kind == "ratio" and (sizes := planned.study.design.set_sizes):
        return list(sizes[: max(10, int(now) + 2)])
    if kind == "ratio":
        stride = 0.25 * max(math.ceil(now / 6), 1)
        return sorted({now, *(stride * n for n in range(1, 33))})
    if kind == "p0":
        if now < 0.05:
            return _spread(now / 10, now * 5, 2, now)
        return sorted({now, 0.01, 0.99, *(n / 50 for n in range(1, 50))})
    if kind == "phi":
        return sorted({now, *(n / 50 for n in range(min(math.floor(now * 50), 0), 46))})
    return _odds_ratio_axis(kind, planned.study.design, planned.scale)


def _height(answer: Answer, kind: CurveKind, point: Point) -> float:
    if kind != "cases_needed":
        return point.study.power(point.cases, point.controls)
    return replace(answer, target=point.target).size_for(point.study, point.ratio).cases


def _trace(
    answer: Answer, kind: CurveKind, start: Point, xs: list[float], true_power: bool
) -> tuple[float, ...]:
    heights = []
    is_slow = true_power or start.study.design.is_exact or start.study.design.confounders
    for index, x in enumerate(xs):
        try:
            with step(index, len(xs)) if is_slow else nullcontext():
                point = start.with_value(axis_of(kind), x)
                height = (
                    point.study.true_power(point.groups).value if true_power else _height(answer, kind, point)
                )
        except (InputError, TooSlow):
            height = math.nan
        heights.append(height)
    return tuple(heights)


def _true_power_axis(answer: Answer, kind: CurveKind, xs: list[float]) -> list[float]:
    """Every size where that is affordable, so that no tooth is missed; a few where each is simulated."""
    design, low, high = answer.study.design, int(xs[0]), int(xs[-1])
    if kind != "cases":
        is_simulated = design.is_simulated(2 if kind == "ratio" else answer.ratio)
        return xs[:: math.ceil(len(xs) / _SIMULATED_POINTS)] if is_simulated else xs
    points = (
        _SIMULATED_POINTS if design.is_simulated(answer.ratio) else _MOST_TEETH if high <= 5000 else _POINTS
    )
    return sorted({answer.groups.cases, *range(low, high + 1, math.ceil((high - low + 1) / points))})


def curves(answer: Answer, settings: CurveSettings, with_true_power: bool = True) -> Curves:
    """Raises InputError for values that cannot be compared, or a curve that cannot be drawn."""
    kind, compare = in_effect(settings, answer.inputs)
    study = answer.study_to_explore(any_ratio="ratio" in (kind, compare))
    if axis_of(kind) == "odds_ratio":
        study.design.check_scalable()
    if kind == "cases_needed":
        study = answer.formula_study
    planned = replace(planned_point(answer), study=study)
    values = _compared_values(settings, compare, planned)
    starts = [planned if value is None else planned.with_value(compare, value) for value in values]
    xs = _axis(kind, planned, starts)
    jobs = [(value, start, xs, False) for value, start in zip(values, starts, strict=True)]
    if kind != "cases_needed" and settings.show_true_power and with_true_power:
        jobs += [(value, start, _true_power_axis(answer, kind, xs), True) for value, start, *_rest in jobs]
    series = []
    for index, (value, start, axis, is_true) in enumerate(jobs):
        with step(index, len(jobs)):
            series.append(Series(value, tuple(axis), _trace(answer, kind, start, axis, is_true), is_true))
    height = answer.power if kind != "cases_needed" else answer.groups.cases
    return Curves(
        answer,
        kind,
        compare,
        tuple(series),
        None if kind == "cases_needed" else planned.target,
        (planned.value_of(axis_of(kind)), height),
        study.design.method_name if study.design.is_exact != answer.study.design.is_exact else answer.method,
    )


def adoption(shown: Curves, series: Series, x: float) -> Changes:
    """The edits that make this point the plan's design."""
    answer, inputs = shown.answer, shown.answer.inputs
    point = planned_point(answer)
    varied = [axis_of(shown.kind), shown.compare]
    if series.value is not None:
        point = point.with_value(shown.compare, series.value)
    point = point.with_value(axis_of(shown.kind), x)
    changes: Changes = {
        name: tidy(point.value_of(name)) for name in varied if name in ("alpha", "phi", "power")
    }
    if "p0" in varied:
        changes |= answer.design.exposure_changes(inputs, point.study.design)
    # The curve holds the odds ratio fixed, which exposed cases typed in its place would not do.
    is_derived = answer.design.effect(inputs) != (answer.design.odds_ratio_input,)
    if "odds_ratio" in varied or inputs.find == "detect" or (is_derived and {"p0", "phi"} & {*varied}):
        changes |= answer.design.effect_changes(inputs.changed(**changes), point.study.design)
    if shown.kind == "cases_needed":
        return changes | {
            "find": "precision" if inputs.find == "precision" else "size",
            "ratio": tidy(point.ratio),
        }
    changes |= {"find": "power", "cases": point.cases}
    return changes | (
        {"ratio": int(point.ratio)} if answer.study.design.set_sizes else {"controls": point.controls}
    )
