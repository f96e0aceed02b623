"""Markdown in one file: the figure is embedded at the end."""

import base64
import re

from ccplan.report.document import Block, Command, Document, Figure, Heading, Items, Paragraph, Table
from ccplan.report.formats.shared import numbered, writable

_MARKUP = re.compile(r"[\\`*_\[\]<>|#&~$^]")
_LINE_START = re.compile(r"^(\d*)([-+=:]|(?<=\d)[.)](?=\s|$))", re.MULTILINE)


def _text(plain: str, line_break: str = "  \n") -> str:
    lines = "\n".join(line.strip() for line in writable(plain).split("\n"))
    return _LINE_START.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", lines)).replace("\n", line_break)


def as_markdown(document: Document) -> str:
    parts = [f"# {_text(document.title, ' ')}", *map(_text, document.byline)]
    pictures: list[str] = []
    for block in numbered(document):
        if isinstance(block, Figure):
            name = f"figure-{len(pictures) + 1}"
            pictures.append(f"[{name}]: data:image/png;base64,{base64.b64encode(block.png).decode()}")
            parts += [f"![{_text(block.caption)}][{name}]", f"*{_text(block.caption)}*"]
        else:
            parts.append(_block(block))
    return "\n\n".join(parts + pictures) + "\n"


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"{'#' * (level + 1)} {_text(text, ' ')}"
        case Paragraph(text, lead):
            return f"**{_text(lead)}** {_text(text)}" if lead else _text(text)
        case Items(items, is_numbered):
            return "\n".join(
                f"{f'{n}.' if is_numbered else '-'} {_text(item, ' ')}" for n, item in enumerate(items, 1)
            )
        case Table():
            return "\n\n".join(
                filter(None, [f"**{_text(block.caption)}**", _table(block), _text(block.note)])
            )
        case Command(text) | Figure(text):
            return f"```\n{text}\n```"


def _table(table: Table) -> str:
    rows = [[_text(cell, " ") for cell in row] for row in table.rows]
    for row, column in table.marked:
        rows[row][column] = rows[row][column] and f"**{rows[row][column]}**"
    rule = [":--" if column < table.text_columns else "--:" for column in range(len(table.header))]
    return "\n".join(
        f"| {' | '.join(row)} |" for row in ([_text(cell, " ") for cell in table.header], rule, *rows)
    )
