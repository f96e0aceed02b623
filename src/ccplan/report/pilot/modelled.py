"""The analysis of a data file."""

from dataclasses import replace

from ccplan import formatting
from ccplan.core.analysis.model import Failure, Obstacle
from ccplan.core.analysis.summary import Sampling
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot.results import DataAnalysis, Levels, Matching, Method, Term
from ccplan.pilot.words import quoted, quoted_list
from ccplan.report.document import Table
from ccplan.report.pilot import counted, file_notes, provenance, wording
from ccplan.report.pilot.description import Description, ForestRow
from ccplan.report.pilot.replies import with_flags

_PEOPLE_PER_TERM = 10
_VERY_WIDE = 100  # the upper limit over the lower
_HIGH_R2 = 0.9
_SIGNIFICANT = 0.05


def describe_data(analysis: DataAnalysis) -> Description:
    if analysis.strata:
        core = counted.describe_strata(analysis.strata)
    elif analysis.table and analysis.method is Method.TABLE:
        core = counted.describe_table(analysis.table)
    else:
        core = _describe_regression(analysis)
    return replace(
        core,
        cautions=(
            *core.cautions,
            *provenance.gap_cautions(analysis),
            *map(with_flags, analysis.doubts),
        ),
        people=(
            *provenance.coding_notes(analysis),
            provenance.rows_note(analysis),
            *provenance.answer_notes(analysis),
        ),
        notes=(
            *file_notes.source_notes(analysis.source),
            *core.notes,
            *_cohort_notes(analysis),
        ),
        summary=analysis.summary,
        origin=provenance.origin(analysis),
        absent=_absent_from_any(analysis) | core.absent,
    )


def _cohort_notes(analysis: DataAnalysis) -> list[str]:
    if analysis.summary.sampling != Sampling.COHORT or analysis.method is Method.TABLE:
        return []
    return [_("A risk ratio is given only for an exposure with two values, without confounders or strata.")]


def _describe_regression(analysis: DataAnalysis) -> Description:
    estimate, matching = analysis.estimate, analysis.matching
    absent = {}
    if analysis.failure:
        absent["odds_ratio"] = _failure_sentence(analysis, analysis.failure)
    elif analysis.levels and estimate is None:
        absent["odds_ratio"] = _(
            "Each category has its own odds ratio, in the table. Put them in order for a test of trend, and "
            "to plan a dose-response study."
        )
    elif estimate is None:
        absent["odds_ratio"] = _(
            "The odds ratio per unit is too extreme to show: record the exposure in smaller units."
        )
    tables = [_terms_table(analysis)]
    if analysis.table:
        tables.append(counted.counts_table(analysis.table))
    if matching and matching.pairs:
        tables += [counted.pairs_table(matching.pairs), counted.pair_tests_table(matching.pairs)]
    if analysis.hosmer_lemeshow:
        row = wording.chi_square_row(_("Fit of the model (Hosmer-Lemeshow)"), analysis.hosmer_lemeshow)
        tables.append(wording.tests_table([row]))
    headline = wording.headline(estimate, _headline_sentence(analysis))
    reading = wording.reading(estimate, analysis.amount is not None) if estimate else absent["odds_ratio"]
    if analysis.levels and not analysis.failure:
        headline, reading = _of_levels(analysis, analysis.levels, reading)
    return Description(
        headline,
        reading,
        tuple(_cautions(analysis)),
        tuple(_notes(analysis)),
        tuple(tables),
        tuple(_forest(analysis)),
        "",
        analysis.summary,
        absent,
    )


def _of_levels(analysis: DataAnalysis, levels: Levels, otherwise: str) -> tuple[str, str]:
    reference, highest = quoted(levels.names[0]), quoted(levels.names[-1])
    if not (levels.trend and analysis.estimate):
        return _("Odds ratios against {reference}.").format(reference=reference), otherwise
    headline = _("{estimate} This is for {highest} against {reference}.")
    reading = _(
        "Test for trend (Wald, with the levels scored 0, 1, 2 …): p {p}; each step up multiplies the odds of "
        "being a case by {step}. An association does not prove a cause."
    )
    estimate = wording.headline(analysis.estimate, _headline_sentence(analysis))
    p, step = wording.p_value(levels.trend.p), wording.ratio_with_interval(levels.trend)
    return (
        headline.format(estimate=estimate, highest=highest, reference=reference),
        reading.format(p=p if p.startswith("<") else f"= {p}", step=step),
    )


def _is_adjusted(analysis: DataAnalysis) -> bool:
    return bool(analysis.adjusted_for or analysis.strata_column)


def _headline_sentence(analysis: DataAnalysis) -> str:
    if analysis.amount is None:
        if _is_adjusted(analysis):
            return _("Adjusted odds ratio {ratio} (95% interval {interval}).")
        return _("Matched odds ratio {ratio} (95% interval {interval}).") if analysis.matching else ""
    if _is_adjusted(analysis):
        return _("Adjusted odds ratio {ratio} per unit (95% interval {interval}).")
    return _("Odds ratio {ratio} per unit (95% interval {interval}).")


def _failure_sentence(analysis: DataAnalysis, failure: Failure) -> str:
    several = len(failure.variables)
    match failure.obstacle:
        case Obstacle.COMPLETE_SEPARATION:
            sentence = ngettext(
                "Complete separation: the column {names} tells every case from every control, so the odds "
                "ratio would be zero or infinite.",
                "Complete separation: together, the columns {names} tell every case from every control, so "
                "the odds ratios would be zero or infinite.",
                several,
            )
        case Obstacle.QUASI_SEPARATION if analysis.one_sided_levels:
            column = analysis.one_sided_levels[0][0]
            levels = [level for name, level in analysis.one_sided_levels if name == column]
            sentence = _(
                "Quasi-complete separation: the people with {levels} in the column {column} are all cases "
                "or all controls, so an odds ratio would be zero or infinite; check the spelling, merge "
                "categories or leave the column out."
            )
            return sentence.format(levels=quoted_list(levels), column=quoted(column))
        case Obstacle.QUASI_SEPARATION:
            sentence = ngettext(
                "Quasi-complete separation: the column {names} tells some cases from controls without a "
                "single exception, so its odds ratio would be zero or infinite.",
                "Quasi-complete separation: together, the columns {names} tell some cases from controls "
                "without a single exception, so their odds ratios would be zero or infinite.",
                several,
            )
        case Obstacle.COLLINEARITY:
            sentence = ngettext(
                "Collinearity: the categories of the column {names} cannot all be compared; merge some.",
                "Collinearity: one of the columns {names} follows from the rest; leave one out.",
                several,
            )
        case Obstacle.NO_VARIATION if analysis.matching:
            sentence = _("Collinearity with the sets: {names} has values that never differ within a set.")
        case Obstacle.NO_VARIATION:
            sentence = _("No variation: everybody used has the same value in {names}; leave it out.")
        case Obstacle.NO_CONVERGENCE:
            sentence = _("The model did not converge: look for extreme values or tiny categories in {names}.")
    return sentence.format(names=quoted_list(failure.variables))


def _label(term: Term) -> str:
    if term.level is None:
        return _("{column}, per unit").format(column=term.column)
    return _("{column}: {level} against {reference}").format(
        column=term.column, level=term.level, reference=term.reference
    )


def _shown_terms(analysis: DataAnalysis) -> list[tuple[str, Term]]:
    exposure, *others = [(_label(term), term) for term in analysis.terms]
    amount, term = analysis.amount, exposure[1]
    scaled = []
    if amount and amount.sd is not None:
        label = _("{column}, per SD among controls ({sd})").format(
            column=term.column, sd=formatting.number(amount.sd)
        )
        scaled.append((label, replace(term, crude=amount.crude_per_sd, adjusted=amount.per_sd)))
    if amount and amount.within_set_sd is not None:
        label = _("{column}, per SD within sets ({sd})")
        label = label.format(column=term.column, sd=formatting.number(amount.within_set_sd))
        scaled.append((label, replace(term, crude=None, adjusted=amount.per_within_set_sd)))
    return [exposure, *scaled, *others]


def _main_rows(analysis: DataAnalysis) -> range:
    return range(len(analysis.levels.names) - 1 if analysis.levels else 1)


def _terms_table(analysis: DataAnalysis) -> Table:
    rows = [
        (
            label,
            wording.ratio_with_interval(term.crude),
            wording.ratio_with_interval(term.adjusted),
            wording.p_value(term.adjusted.p if term.adjusted else None),
        )
        for label, term in _shown_terms(analysis)
    ]
    caption = _("Odds ratios (95% intervals)")
    if analysis.matching:
        fitted = _("Matched and adjusted") if _is_adjusted(analysis) else _("Matched")
        note = _(
            "Conditional logistic regression with Wald intervals; the crude figures ignore the matching."
        )
    elif _is_adjusted(analysis):
        fitted = _("Adjusted")
        note = _(
            "Logistic regression with Wald intervals; each adjusted figure allows for the other columns."
        )
    else:
        without_repeat = tuple((label, crude, p) for label, crude, _same, p in rows)
        return Table(
            caption, ("", _("Crude"), _("p")), without_repeat, _("Logistic regression with Wald intervals.")
        )
    return Table(
        caption,
        ("", _("Crude"), fitted, _("p")),
        tuple(rows),
        note,
        marked=tuple((at, 2) for at in _main_rows(analysis)),
    )


def _forest(analysis: DataAnalysis) -> list[ForestRow]:
    rows: list[ForestRow] = []
    fitted = _("{term}, adjusted") if _is_adjusted(analysis) else _("{term}, matched")
    for index, (label, term) in enumerate(_shown_terms(analysis)):
        if _is_adjusted(analysis) or analysis.matching:
            rows += wording.forest_row(_("{term}, crude").format(term=label), term.crude)
            label = fitted.format(term=label)
        rows += wording.forest_row(label, term.adjusted, is_main=index in _main_rows(analysis))
    return rows


def _cautions(analysis: DataAnalysis) -> list[str]:
    if analysis.failure:
        return []
    cautions = []
    terms = len(analysis.terms)
    if min(analysis.cases, analysis.controls) < _PEOPLE_PER_TERM * terms:
        cautions.append(
            _(
                "There are fewer than 10 cases or controls for each term of the model, so its odds ratios "
                "may be exaggerated."
            )
        )
    summary = analysis.summary
    if summary.ci_low and summary.ci_high and summary.ci_high / summary.ci_low > _VERY_WIDE:
        cautions.append(_("The interval is so wide that the estimate should not be used for planning."))
    if summary.r2 is not None and summary.r2 > _HIGH_R2:
        sentence = _("Near collinearity: the other columns explain {share} of the variation in the exposure.")
        cautions.append(sentence.format(share=formatting.percent(summary.r2)))
    if analysis.hosmer_lemeshow and analysis.hosmer_lemeshow.p < _SIGNIFICANT:
        cautions.append(_("The Hosmer-Lemeshow test suggests that the model fits the data poorly."))
    return cautions


def _notes(analysis: DataAnalysis) -> list[str]:
    notes = []
    if analysis.matching:
        notes += _matching_notes(analysis, analysis.matching)
    elif analysis.amount:
        notes += wording.confounding_notes(analysis.amount.crude_per_sd, analysis.amount.per_sd)
    else:
        notes += wording.confounding_notes(analysis.crude, analysis.estimate)
    if analysis.strata_column:
        sentence = _("The strata in the column {column} entered the regression as categories.")
        notes.append(sentence.format(column=quoted(analysis.strata_column)))
    if analysis.method is Method.LOGISTIC and not analysis.failure and not analysis.hosmer_lemeshow:
        notes.append(_absent_from_any(analysis)["hosmer_lemeshow_chi2"])
    return notes


def _matching_notes(analysis: DataAnalysis, matching: Matching) -> list[str]:
    sentence = ngettext(
        "The column {column} gives {count} set with a case and a control.",
        "The column {column} gives {count} sets with a case and a control.",
        matching.sets,
    )
    notes = [sentence.format(column=quoted(matching.column), count=count(matching.sets))]
    if analysis.choices.row == "pair":
        notes = [_("Each row was taken for a case and its control.")]
    if matching.sets_left_out:
        sentence = ngettext(
            "{count} set has no case or no control, and adds nothing to the matched estimate (rows: {rows}).",
            "{count} sets have no case or no control, and add nothing to the matched estimate (rows: "
            "{rows}).",
            matching.sets_left_out,
        )
        notes.append(sentence.format(count=count(matching.sets_left_out), rows=count(matching.rows_left_out)))
    if matching.matched_on:
        sentence = ngettext(
            "The column {names} is collinear with the sets: the matching already allows for it.",
            "The columns {names} are collinear with the sets: the matching already allows for them.",
            len(matching.matched_on),
        )
        notes.append(sentence.format(names=quoted_list(matching.matched_on)))
    if matching.unadjusted and len(analysis.terms) > 1:
        sentence = _("Before adjustment, the matched odds ratio is {estimate}.")
        notes.append(sentence.format(estimate=wording.ratio_with_interval(matching.unadjusted)))
    return notes


def _absent_from_any(analysis: DataAnalysis) -> dict[str, str]:
    absent = {}
    if analysis.levels and not analysis.levels.is_ordered:
        absent["crude_odds_ratio"] = _("Each category has its own odds ratio.")
    elif analysis.crude is None or analysis.crude.value is None:
        absent["crude_odds_ratio"] = _(
            "The exposure alone separates cases from controls, or a count is zero, so the crude odds ratio "
            "would be zero or infinite."
        )
    if analysis.method is not Method.LOGISTIC:
        absent["hosmer_lemeshow_chi2"] = _(
            "The Hosmer-Lemeshow test belongs to unmatched logistic regression."
        )
    elif analysis.failure:
        absent["hosmer_lemeshow_chi2"] = _("The Hosmer-Lemeshow test needs a model that could be fitted.")
    elif analysis.levels and not _is_adjusted(analysis):
        absent["hosmer_lemeshow_chi2"] = _("Categories alone always fit exactly, so there is no test of fit.")
    elif analysis.hosmer_lemeshow is None:
        absent["hosmer_lemeshow_chi2"] = _(
            "The Hosmer-Lemeshow test needs three groups of fitted risk, and there are fewer."
        )
    return absent
