"""A table as Word and spreadsheets take it from the clipboard."""

import re
from dataclasses import replace

from ccplan.i18n import language
from ccplan.report.document import Table
from ccplan.report.formats import html
from ccplan.report.formats.shared import writable

# Excel and LibreOffice each have their own way to be told that a cell is text, not a formula or a date.
_AS_TEXT = ' style="mso-number-format:\'\\@\'" sdnum="1033;0;@"'


def _with_plain_numbers(table: Table) -> Table:
    """In half the world a spreadsheet would read 1,234 as a little over one."""
    thousands = rf"(?<=\d){re.escape(language().thousands_mark)}(?=\d{{3}})"
    rows = tuple(
        tuple(
            cell if column < table.text_columns else re.sub(thousands, "", cell).replace("−", "-")
            for column, cell in enumerate(row)
        )
        for row in table.rows
    )
    return replace(table, rows=rows)


def as_html(table: Table) -> str:
    cells = html.table(_with_plain_numbers(table), 'border="1" cellspacing="0" cellpadding="4"', _AS_TEXT)
    return f'<html><head><meta charset="utf-8"></head><body>{cells}</body></html>'


def as_tabbed_text(table: Table) -> str:
    def cell(text: str, is_text: bool) -> str:
        text = " ".join(writable(text).split())
        return "'" + text if is_text and text.startswith(("=", "+", "-", "@", '"')) else text

    rows = (table.header, *_with_plain_numbers(table).rows)
    return "".join(
        "\t".join(cell(text, index == 0 or column < table.text_columns) for column, text in enumerate(row))
        + "\n"
        for index, row in enumerate(rows)
    )
