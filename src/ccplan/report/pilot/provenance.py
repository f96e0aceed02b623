"""Which of a file's rows were used, and as what."""

from ccplan import formatting
from ccplan.core.analysis.summary import Sampling
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot.people import Gap
from ccplan.pilot.results import DataAnalysis, Method
from ccplan.pilot.selection import COUNTS
from ccplan.pilot.words import quoted
from ccplan.report.pilot.file_notes import row_list


def coding_notes(analysis: DataAnalysis) -> list[str]:
    sentences = (
        (analysis.outcome, _("In the column {column}, cases have {positive} and controls {negative}.")),
        (
            analysis.exposure,
            _("In the column {column}, the exposed have {positive} and the unexposed {negative}."),
        ),
    )
    return [
        sentence.format(
            column=quoted(coding.column), positive=_either(coding.positive), negative=_either(coding.negative)
        )
        for coding, sentence in sentences
        if coding
    ]


def _either(spellings: tuple[str, ...]) -> str:
    return "/".join(map(quoted, spellings))


def rows_note(analysis: DataAnalysis) -> str:
    sentence = _("Rows used: {used} of {rows} (cases: {cases}; controls: {controls}).")
    return sentence.format(
        used=count(analysis.rows_used),
        rows=count(analysis.source.rows),
        cases=count(analysis.cases),
        controls=count(analysis.controls),
    )


def gap_cautions(analysis: DataAnalysis) -> list[str]:
    if not analysis.rows_left_out:
        return []
    sentence = ngettext(
        "{count} row was left out for a missing value: {gaps}.",
        "{count} rows were left out for missing values: {gaps}.",
        analysis.rows_left_out,
    )
    if any(role in COUNTS for role, _name in analysis.choices.columns):
        sentence += " " + _("Each such row takes all the people counted in it.")
    return [sentence.format(count=count(analysis.rows_left_out), gaps="; ".join(map(_gap, analysis.gaps)))]


def answer_notes(analysis: DataAnalysis) -> list[str]:
    """What the researcher has said a row stands for, and which rows are not to count."""
    choices, notes = analysis.choices, []
    if counts := [quoted(name) for role, name in choices.columns if role in COUNTS]:
        notes.append(
            _("The numbers of people come from {columns}.").format(columns=formatting.listed(counts))
        )
    if analysis.rows_set_aside:
        text = _("those with {value} in {column}")
        reasons = [text.format(value=quoted(value), column=quoted(name)) for name, value in choices.leave_out]
        reasons += [_("hidden ones")] * choices.skip_hidden
        reasons += [
            _("repeats of {column}").format(column=quoted(name)) for name in [choices.once_by] if name
        ]
        text = _("Rows left out as asked: {rows} ({reasons}).")
        notes.append(text.format(rows=count(analysis.rows_set_aside), reasons=formatting.listed(reasons)))
    return notes


def origin(analysis: DataAnalysis) -> str:
    names = [*analysis.adjusted_for, *filter(None, [analysis.strata_column])]
    match analysis.method, bool(names):
        case Method.CONDITIONAL, True:
            sentence = _(
                "That evidence comes from a conditional logistic regression on {exposure}, adjusted for "
                "{names}, in matched pilot data ({file}; {cases} cases and {controls} controls)."
            )
        case Method.CONDITIONAL, False:
            sentence = _(
                "That evidence comes from a conditional logistic regression on {exposure} in matched "
                "pilot data ({file}; {cases} cases and {controls} controls)."
            )
        case Method.MANTEL_HAENSZEL, _:
            sentence = _(
                "That evidence comes from a Mantel-Haenszel analysis of {exposure}, stratified by {names}, "
                "in pilot data ({file}; {cases} cases and {controls} controls)."
            )
        case Method.LOGISTIC, True:
            sentence = _(
                "That evidence comes from a logistic regression on {exposure}, adjusted for {names}, in "
                "pilot data ({file}; {cases} cases and {controls} controls)."
            )
        case _:
            sentence = _(
                "That evidence comes from an unadjusted analysis of {exposure} in pilot data ({file}; "
                "{cases} cases and {controls} controls)."
            )
    text = sentence.format(
        exposure=quoted(analysis.terms[0].column),
        names=formatting.listed([quoted(name) for name in names]),
        file=analysis.source.file_name,
        cases=count(analysis.cases),
        controls=count(analysis.controls),
    )
    if analysis.summary.sampling == Sampling.COHORT:
        return " ".join([text, _("The data are from a cohort, whose non-cases served as the controls.")])
    return text


def _gap(gap: Gap) -> str:
    phrase = ngettext("{column} in row {rows}", "{column} in rows {rows}", gap.rows)
    return phrase.format(column=quoted(gap.column), rows=row_list(gap.first_rows, gap.rows))
