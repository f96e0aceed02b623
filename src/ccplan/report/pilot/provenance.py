"""How a file was read, and which of its rows were used."""

from ccplan import formatting
from ccplan.core.analysis.summary import Sampling
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot.datafile import Source
from ccplan.pilot.people import Gap
from ccplan.pilot.results import DataAnalysis, Doubt, Method
from ccplan.pilot.words import quoted, quoted_list

_ROWS_NAMED = 5


def source_notes(source: Source) -> list[str]:
    """Only what is out of the ordinary."""
    notes = []
    if source.sheet is not None and len(source.sheets) > 1:
        sentence = _("The sheet {sheet} was read; the workbook has {sheets}.")
        notes.append(sentence.format(sheet=quoted(source.sheet), sheets=quoted_list(source.sheets)))
    if source.encoding and source.encoding.is_inferred:
        sentence = _(
            "The file does not state its encoding and was read as {name}; if words look wrong, choose "
            "another."
        )
        notes.append(sentence.format(name=source.encoding.name))
    if source.header_row > 1:
        notes.append(_("The column names were taken from row {row}.").format(row=count(source.header_row)))
    if source.skipped_rows:
        sentence = ngettext(
            "Row {rows} holds totals or column names, and was passed over.",
            "Rows {rows} hold totals or column names, and were passed over.",
            len(source.skipped_rows),
        )
        notes.append(sentence.format(rows=_rows(source.skipped_rows, len(source.skipped_rows))))
    if source.short_rows:
        sentence = ngettext(
            "Row {rows} has too few cells; its last columns count as missing.",
            "Rows {rows} have too few cells; their last columns count as missing.",
            len(source.short_rows),
        )
        notes.append(sentence.format(rows=_rows(source.short_rows, len(source.short_rows))))
    return notes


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
    return [sentence.format(count=count(analysis.rows_left_out), gaps="; ".join(map(_gap, analysis.gaps)))]


def doubt_sentence(doubt: Doubt) -> str:
    if doubt.is_missing_code:
        sentence = _(
            "The value {values} in the column {column} was taken as an amount; if it stands for a missing "
            "value, have it treated as missing."
        )
    else:
        sentence = _(
            "The column {column} holds only {values}, which were taken as amounts, not as codes for "
            "categories."
        )
    values = formatting.listed([formatting.exact(value) for value in doubt.values])
    return sentence.format(column=quoted(doubt.column), values=values)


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
    return phrase.format(column=quoted(gap.column), rows=_rows(gap.first_rows, gap.rows))


def _rows(first: tuple[int, ...], total: int) -> str:
    shown = [str(row) for row in first[:_ROWS_NAMED]]
    if total > len(shown):
        shown.append(_("{count} more").format(count=count(total - len(shown))))
    return formatting.listed(shown)
