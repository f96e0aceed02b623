"""Self-contained HTML, plain enough for Qt to lay out as the preview and the PDF."""

import base64
import re
from html import escape

from ccplan.report.document import Block, Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.formats import table_layout
from ccplan.report.formats.shared import caption_label, numbered, png_size, reads_right_to_left, writable

FIGURE_WIDTH = 590
_CELL_SIZE = 12  # pixels
_TABLE_WIDTH = 53  # in the cells' ems

_STYLE = """
body { font-family: Arial, "Liberation Sans", Helvetica, sans-serif; font-size: 10pt;
  color: #1a1a1a; background: #ffffff; }
main { max-width: 48em; margin: 0 auto; padding: 1.5em; }
h1, h2, h3 { color: #17405c; font-weight: 600; }
h1 { font-size: 19pt; margin-bottom: 4px; }
h2 { font-size: 13pt; margin-top: 18px; margin-bottom: 4px; }
h3 { font-size: 11pt; margin-top: 10px; margin-bottom: 2px; }
p, li { line-height: 125%; margin-top: 3px; margin-bottom: 6px; }
li { margin-top: 0; margin-bottom: 2px; }
p.caption { font-size: 9pt; color: #17405c; margin-top: 16px; margin-bottom: 4px; }
p.legend { font-size: 9pt; color: #17405c; margin-top: 4px; margin-bottom: 14px; }
p.note { font-size: 8.5pt; color: #4a4a4a; margin-top: 5px; margin-bottom: 14px; }
p.figure { line-height: 100%; margin-top: 12px; margin-bottom: 0; }
p.command { font-family: Consolas, "DejaVu Sans Mono", Menlo, monospace; font-size: 9pt; }
table { border-collapse: collapse; font-size: 9pt; }
table.spaced { margin-bottom: 12px; }
p.command span { display: inline-block; }
th, td { padding: 3px 6px; vertical-align: top; font-variant-numeric: tabular-nums; }
th { padding: 5px 6px; vertical-align: bottom;
  border-top: 1px solid #1a1a1a; border-bottom: 1px solid #1a1a1a; }
h1, h2, h3, p.caption, p.figure { break-after: avoid; }
tr { break-inside: avoid; }
main { overflow-wrap: break-word; }
img { max-width: 100%; height: auto; }
"""


def text(plain: str) -> str:
    return escape(writable(plain)).replace("\n", "<br>")


def _direction(plain: str) -> str:
    return ' dir="rtl"' if reads_right_to_left(plain) else ""  # Qt ignores dir="auto"


def as_html(document: Document, figure_source: str | None = None) -> str:
    """`figure_source` stands in for the embedded picture where the viewer holds it already."""
    body = [f"<h1{_direction(document.title)}>{text(document.title)}</h1>"]
    body += [f"<p{_direction(line)}>{text(line)}</p>" for line in document.byline]
    body += [_block(block, figure_source) for block in numbered(document)]
    head = (
        '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(writable(document.title))}</title>\n<style>{_STYLE}</style>"
    )
    language = escape(document.language.replace("_", "-"))
    return (
        f'<!DOCTYPE html>\n<html lang="{language}">\n<head>\n{head}\n</head>\n<body>\n<main>\n'
        + "\n".join(body)
        + "\n</main>\n</body>\n</html>\n"
    )


def _block(block: Block, figure_source: str | None) -> str:
    match block:
        case Heading(title, level):
            return f"<h{level + 1}>{text(title)}</h{level + 1}>"
        case Paragraph(words, lead):
            return f"<p{_direction(lead + words)}>{f'<b>{text(lead)}</b> ' if lead else ''}{text(words)}</p>"
        case Items(items, is_numbered):
            tag = "ol" if is_numbered else "ul"
            return f"<{tag}>{''.join(f'<li>{text(item)}</li>' for item in items)}</{tag}>"
        case Command(words):
            unbroken = re.sub(r"--[\w-]+", r"<span>\g<0></span>", text(words))
            return f'<p class="command">{unbroken}</p>'
        case Figure(caption, png):
            source = figure_source or "data:image/png;base64," + base64.b64encode(png).decode()
            width, height = png_size(png)
            size = f'width="{FIGURE_WIDTH}" height="{FIGURE_WIDTH * height // width}"'
            image = f'<img src="{source}" alt="{escape(caption)}" {size}>'
            return f'<p class="figure" align="center">{image}</p>\n<p class="legend">{_caption(block)}</p>'
        case Table():
            # At 100%, Qt rounds the columns up past the edge and scrolls sideways.
            layout = 'width="99%" cellspacing="0"' + ("" if block.note else ' class="spaced"')
            note = f'\n<p class="note">{text(block.note)}</p>' if block.note else ""
            return f'<p class="caption">{_caption(block)}</p>\n{table(block, layout, is_typeset=True)}{note}'


def _caption(block: Table | Figure) -> str:
    label = caption_label(block)
    return f"<b>{text(label)}</b>{text(block.caption.removeprefix(label))}"


def table(content: Table, attributes: str, text_style: str = "", is_typeset: bool = False) -> str:
    """Unless `is_typeset`, the widths and the spacing are left to the program that it is pasted into."""

    def cell(tag: str, words: str, column: int, layout: str, is_marked: bool = False) -> str:
        how = f'align="left"{text_style}' if column < content.text_columns else 'align="right"'
        shown = f"<b>{text(words)}</b>" if is_marked else text(words)
        return f"<{tag} {how}{layout if is_typeset else ''}>{shown}</{tag}>"

    def spacing(indent: float, is_last: bool) -> str:
        """Written on the cell, as Qt knows no :last-child."""
        right = (table_layout.PADDING + indent) * _CELL_SIZE
        style = f"padding-right:{right:.0f}px;" if indent else ""
        style += "padding-bottom:5px;border-bottom:1px solid #1a1a1a;" if is_last else ""
        return style and f' style="{style}"'

    widths = table_layout.widths(content, _TABLE_WIDTH)
    head = "".join(
        cell("th", words, column, f' scope="col" width="{widths[column] / _TABLE_WIDTH:.1%}"')
        for column, words in enumerate(content.header)
    )
    rows = []
    for index, indents in enumerate(table_layout.indents(content)):
        is_last = index == len(content.rows) - 1
        cells = "".join(
            cell("td", words, column, spacing(indents[column], is_last), (index, column) in content.marked)
            for column, words in enumerate(content.rows[index])
        )
        rows.append(f"<tr>{cells}</tr>")
    body = "\n".join(rows)
    return f"<table {attributes}>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody>\n</table>"
