"""Blocks as text for a terminal."""

import textwrap
from collections.abc import Iterable

from ccplan.report.document import Block, Command, Figure, Heading, Items, Paragraph, Table

_WIDTH = 88


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(_block(block) for block in blocks)


def _wrapped(text: str, first: str = "") -> str:
    indent = " " * len(first)
    return textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)


def _block(block: Block) -> str:
    match block:
        case Heading(text) | Command(text) | Figure(text):
            return text
        case Paragraph(text, lead):
            return _wrapped(f"{lead} {text}".strip())
        case Items(items, numbered):
            return "\n".join(
                _wrapped(item, f"{n}. " if numbered else "- ") for n, item in enumerate(items, 1)
            )
        case Table():
            return _table(block)


def _table(table: Table) -> str:
    rows = (table.header, *table.rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if column < table.text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]
    return "\n".join(filter(None, [table.caption, *lines, _wrapped(table.note)]))
