"""What the curves, their axes and their points are called."""

import csv
import io
import math

from ccplan import formatting
from ccplan.core.designs.base import TRUE_POWER
from ccplan.formatting import count, exact, exact_percent, percent, plain
from ccplan.i18n import N_, _
from ccplan.plan.calculation.curves import Curves, Series, axis_of
from ccplan.plan.designs import Inputs
from ccplan.plan.inputs.fields import Changes, significant
from ccplan.report import terms
from ccplan.report.designs import METHODS, TEXTS, text_of

_KINDS = {
    "cases": N_("Power against cases"),
    "odds_ratio": N_("Power against the odds ratio"),
    "ratio": N_("Power against controls per case"),
    "phi": N_("Power against the correlation (phi)"),
    "cases_needed": N_("Cases needed against the odds ratio"),
}


def title(inputs: Inputs, kind: str) -> str:
    titles = _KINDS | {"p0": TEXTS[inputs.design, inputs.exposure].exposure_curve}
    return _(titles[kind])


def input_label(name: str) -> str:
    return _("Nothing") if name == "none" else Inputs.label_of(name)


def value_text(name: str, value: float) -> str:
    if name == "cases":
        return count(int(value))
    rounded = float(f"{value:.{4 if name != 'odds_ratio' or abs(value - 1) > 0.1 else 6}g}")
    if name == "ve":
        return formatting.effectiveness(exact(significant(1 - value, 4)))
    return exact_percent(rounded) if name in ("p0", "alpha", "power") else exact(rounded)


def x_label(curves: Curves) -> str:
    return _label(curves, axis_of(curves.kind))


def _label(curves: Curves, name: str) -> str:
    words = text_of(curves.answer)
    own = {"odds_ratio": words.odds_ratio_axis, "p0": words.exposure_axis}.get(name)
    return _(own) if own else input_label(name)


def y_label(curves: Curves) -> str:
    return _("Cases needed") if curves.kind == "cases_needed" else _("Power")


def series_label(curves: Curves, series: Series) -> str:
    if series.value is None:
        is_scaled = curves.answer.method == TRUE_POWER != curves.method
        own = _("Approximate power") if is_scaled else _(METHODS[curves.method].label)
        return _("True power") if series.is_true_power else own
    text = _("{input} {value}, true power") if series.is_true_power else _("{input} {value}")
    return text.format(
        input=_label(curves, curves.compare), value=value_text(curves.input_for(curves.compare), series.value)
    )


def point_text(curves: Curves, series: Series, index: int) -> str:
    y = series.y[index]
    return _("{curve}\n{x_label}: {x}\n{y_label}: {y}").format(
        curve=series_label(curves, series),
        x_label=x_label(curves),
        x=value_text(curves.input_for(axis_of(curves.kind)), series.x[index]),
        y_label=y_label(curves),
        y=count(int(y)) if curves.kind == "cases_needed" else percent(y),
    )


def held_fixed(curves: Curves) -> str:
    answer = curves.answer
    values = {
        "cases": answer.groups.cases,
        "ratio": answer.ratio,
        "odds_ratio": curves.scale.value(answer.study.design.odds_ratio),
        "p0": answer.study.design.exposure,
        "phi": getattr(answer.study.design, "phi", None),
        "alpha": answer.study.alpha,
    }
    if curves.kind == "cases_needed":
        values |= {"cases": None, "power": answer.target}

    def shown(name: str, value: float) -> str:
        if name == "odds_ratio" and answer.inputs.find == "detect":  # rounded as in the answer
            return curves.scale.shown(terms.odds_ratio(answer))
        return value_text(curves.input_for(name), value)

    fixed = [
        _("{input} {value}").format(input=_label(curves, name).lower(), value=shown(name, value))
        for name, value in values.items()
        if value is not None and name not in (axis_of(curves.kind), curves.compare)
    ]
    text = terms.sentences(
        text_of(answer).subject(),
        _("Other assumptions: {values}.").format(values=formatting.separated(fixed)),
    )
    if answer.study.tests > 1:
        text = terms.sentences(
            text,
            _("The significance level is divided among {tests} tests.").format(
                tests=count(answer.study.tests)
            ),
        )
    if answer.study.design.margin:
        text = terms.sentences(
            text,
            _("Power is the chance that the confidence limit passes {margin}.").format(
                margin=terms.margin(answer)
            ),
        )
    elif answer.study.sides == 1 and "odds_ratio" in (curves.kind, curves.compare):
        text = terms.sentences(text, _("At each odds ratio, the one-sided test looks in its direction."))
    if curves.method == answer.method:
        return text
    stand_in = _(
        "The plotted values come from a formula ({method}), and the marked point from the exact method."
    )
    if answer.method == TRUE_POWER:
        stand_in = _(
            "The plotted values come from a formula scaled to match the planned study, and are less reliable "
            "far from it."
        )
    return terms.sentences(text, stand_in.format(method=_(METHODS[curves.method].label)))


def adopted(curves: Curves, changes: Changes) -> str:
    answer = curves.answer
    if not (answer.parts and answer.design.odds_ratio_input in changes):
        return _("The plan now uses that point. Undo takes it back.")
    text = _(
        "{name} now has those figures, so check its source; another factor may decide. Undo takes it back."
    )
    return text.format(name=answer.design.name_of_part(answer.inputs))


def caption(curves: Curves) -> str:
    return terms.sentences(
        terms.as_sentence(title(curves.answer.inputs, curves.kind)),
        _("The diamond marks the planned study."),
        held_fixed(curves),
    )


def as_csv(curves: Curves) -> bytes:
    """One row a point, at full precision. It holds none of the researcher's text."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    compared = [] if curves.compare == "none" else [curves.input_for(curves.compare)]
    height = "cases_needed" if curves.kind == "cases_needed" else "power"
    writer.writerow(["curve", *compared, curves.input_for(axis_of(curves.kind)), height])
    for series in curves.series:
        label = ["true_power" if series.is_true_power else curves.method]
        label += [] if series.value is None else [plain(series.value)]
        writer.writerows(
            [*label, plain(x), "" if math.isnan(y) else plain(y)]
            for x, y in zip(series.x, series.y, strict=True)
        )
    return stream.getvalue().encode("utf-8")
