"""The phrases that every kind of evidence shares."""

import math

from ccplan import formatting
from ccplan.core.analysis.estimate import ChiSquare, Estimate
from ccplan.core.analysis.summary import Summary
from ccplan.i18n import _
from ccplan.report.document import Table
from ccplan.report.pilot.description import ForestRow

DASH = "–"
_CONFOUNDING = 0.1  # the customary change in the odds ratio


def ratio(estimate: Estimate | None) -> str:
    return DASH if estimate is None or estimate.value is None else _limit(estimate.value)


def interval(estimate: Estimate | None) -> str:
    if estimate is None:
        return DASH
    return _("{low} to {high}").format(low=_limit(estimate.low), high=_limit(estimate.high))


def ratio_with_interval(estimate: Estimate | None) -> str:
    if estimate is None:
        return DASH
    return _("{ratio} ({interval})").format(ratio=ratio(estimate), interval=interval(estimate))


def p_value(p: float | None) -> str:
    if p is None:
        return DASH
    if p < 0.001:
        return formatting.local("<0.001")
    if 0.045 < p < 0.055:
        return formatting.fixed(p, 4)  # 0.0496 must not read as 0.05
    return formatting.fixed(p, 3 if p < 0.1 else 2)


def estimate_row(label: str, estimate: Estimate | None) -> tuple[str, ...]:
    return label, ratio(estimate), interval(estimate)


def estimates_table(rows: list[tuple[str, ...]], note: str = "") -> Table:
    return Table(_("Estimates"), (_("Measure"), _("Estimate"), _("95% interval")), tuple(rows), note)


def chi_square_row(label: str, test: ChiSquare | None) -> tuple[str, ...]:
    if test is None:
        return label, DASH, DASH, DASH
    return label, formatting.fixed(test.statistic, 2), str(test.degrees_of_freedom), p_value(test.p)


def exact_test_row(label: str, estimate: Estimate) -> tuple[str, ...]:
    return label, "", "", p_value(estimate.p)


def tests_table(rows: list[tuple[str, ...]], note: str = "") -> Table:
    return Table(_("Tests"), (_("Test"), _("Chi-square"), _("Degrees of freedom"), _("p")), tuple(rows), note)


def forest_row(label: str, estimate: Estimate | None, is_main: bool = False) -> tuple[ForestRow, ...]:
    """The row, or none where there is no odds ratio."""
    if estimate is None or estimate.value is None:
        return ()
    return (ForestRow(label, estimate.value, estimate.low, estimate.high, is_main),)


def forest_text(rows: tuple[ForestRow, ...]) -> str:
    """The plot, for someone who cannot see it."""
    return " ".join(
        _("{label}: {estimate}.").format(
            label=row.label, estimate=ratio_with_interval(Estimate(row.odds_ratio, row.low, row.high))
        )
        for row in rows
    )


def headline(estimate: Estimate | None, sentence: str = "") -> str:
    if estimate is None:
        return _("No odds ratio can be estimated.")
    if estimate.value is None:
        sentence = _("The odds ratio cannot be estimated; its exact 95% interval is {interval}.")
    sentence = sentence or _("Odds ratio {ratio} (95% interval {interval}).")
    return sentence.format(ratio=ratio(estimate), interval=interval(estimate))


def reading(estimate: Estimate, is_amount: bool = False) -> str:
    if estimate.low > 1:
        verdict = _("The whole interval is above 1, so the exposure looks like a risk factor.")
    elif estimate.high < 1:
        verdict = _("The whole interval is below 1, so the exposure looks protective.")
    else:
        verdict = _(
            "This is inconclusive: the interval includes 1, which neither shows an effect nor rules one out."
        )
    if is_amount:
        size = _("Each further unit of the exposure multiplies the odds of being a case by {ratio}.")
    else:
        size = _("The odds of being a case among the exposed are {ratio} times those among the unexposed.")
    sentences = [
        verdict,
        size.format(ratio=ratio(estimate)) if estimate.value is not None else "",
        _("An association does not prove a cause: confounding or bias could produce it or hide it."),
        _("An odds ratio compares odds, not risks; the two are close only when the disease is rare."),
    ]
    return " ".join(filter(None, sentences))


def confounding_notes(crude: Estimate | None, adjusted: Estimate | None) -> list[str]:
    if not (crude and crude.value and adjusted and adjusted.value):
        return []
    if abs(crude.value / adjusted.value - 1) <= _CONFOUNDING:
        return []
    sentence = _(
        "The crude odds ratio, {crude}, differs from the adjusted one, {adjusted}, by more than 10%, which "
        "may be a sign of confounding."
    )
    return [sentence.format(crude=ratio(crude), adjusted=ratio(adjusted))]


def disagreement(usual: Estimate | None, exact: Estimate) -> list[str]:
    if usual is None or (usual.limit_nearer_one is None) == (exact.limit_nearer_one is None):
        return []
    return [
        _("The result is borderline: the usual and the exact interval disagree on whether 1 is included.")
    ]


def planning_tables(summary: Summary) -> tuple[Table, ...]:
    """What "Use in plan" would carry over."""
    rows = [
        (label, show(value))
        for label, value, show in (
            (_("Controls exposed"), summary.p0, formatting.percent),
            (_("Odds ratio") if summary.sd is None else _("Odds ratio per SD"), summary.odds_ratio, _limit),
            (_("Its limit nearer 1"), summary.limit_nearer_one, _limit),
            (_("Standard deviation (SD)"), summary.sd, formatting.number),
            (_("R² of exposure on the confounders"), summary.r2, "{:.3f}".format),
            (_("Correlation within sets (phi)"), summary.phi, "{:.3f}".format),
            (_("Controls per case"), summary.controls_per_case, formatting.number),
        )
        if value is not None
    ]
    return (Table(_("For the plan"), (_("Assumption"), _("Value")), tuple(rows)),) if rows else ()


def _limit(value: float) -> str:
    if math.isinf(value):
        return _("infinity")
    return formatting.local(f"{value:.1e}") if value >= 1e9 else formatting.odds_ratio(value)
