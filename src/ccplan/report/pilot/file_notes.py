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
    if source.header_row > 1:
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
    return notes


def row_list(first: tuple[int, ...], total: int) -> str:
    shown = [str(row) for row in first[:_ROWS_NAMED]]
    if total > len(shown):
        shown.append(_("{count} more").format(count=count(total - len(shown))))
    return formatting.listed(shown)
