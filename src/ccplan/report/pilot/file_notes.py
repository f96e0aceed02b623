"""How a file was read."""

from ccplan import formatting
from ccplan.formatting import count
from ccplan.i18n import _, ngettext
from ccplan.pilot.datafile import Source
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
    if source.second_header_row:
        sentence = _("The column names were taken from rows {upper} and {lower}.")
        notes.append(sentence.format(upper=count(source.header_row), lower=count(source.second_header_row)))
    elif source.header_row > 1:
        notes.append(_("The column names were taken from row {row}.").format(row=count(source.header_row)))
    if source.skipped_rows:
        sentence = ngettext(
            "Row {rows} holds totals or column names, and was passed over.",
            "Rows {rows} hold totals or column names, and were passed over.",
            len(source.skipped_rows),
        )
        notes.append(sentence.format(rows=row_list(source.skipped_rows, len(source.skipped_rows))))
    if source.short_rows:
        sentence = ngettext(
            "Row {rows} has too few cells; its last columns count as missing.",
            "Rows {rows} have too few cells; their last columns count as missing.",
            len(source.short_rows),
        )
        notes.append(sentence.format(rows=row_list(source.short_rows, len(source.short_rows))))
    return notes + _layout_notes(source)


def _layout_notes(source: Source) -> list[str]:
    notes = []
    if source.has_row_names:
        notes.append(
            _("One column name was lacking, so the first column was taken as row names, as R writes them.")
        )
    if source.filled_rows:
        sentence = ngettext(
            "Row {rows} took the value of a merged cell that starts above it.",
            "Rows {rows} took the values of merged cells that start above them.",
            len(source.filled_rows),
        )
        notes.append(sentence.format(rows=row_list(source.filled_rows, len(source.filled_rows))))
    if source.sums_row:
        sentence = _("Row {row} holds the sums of the columns, and was passed over.")
        notes.append(sentence.format(row=source.sums_row))
    if source.footnote_rows:
        sentence = ngettext(
            "Row {rows} is a note under the table, and was passed over.",
            "Rows {rows} are notes under the table, and were passed over.",
            len(source.footnote_rows),
        )
        notes.append(sentence.format(rows=row_list(source.footnote_rows, len(source.footnote_rows))))
    return notes


def row_list(first: tuple[int, ...], total: int) -> str:
    shown = [str(row) for row in first[:_ROWS_NAMED]]
    if total > len(shown):
        shown.append(_("{count} more").format(count=count(total - len(shown))))
    return formatting.listed(shown)
