"""What the formats have in common."""

import re
import struct
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ccplan.i18n import _
from ccplan.report.document import Block, Command, Document, Figure, Items, Paragraph, Table

_UNWRITABLE = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LINE_BREAK = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")


def writable(text: str) -> str:
    """Control characters, which XML forbids, become a visible replacement sign."""
    return _UNWRITABLE.sub("\ufffd", _LINE_BREAK.sub("\n", text))


def reads_right_to_left(text: str) -> bool:
    """As its first letter does."""
    directions = map(unicodedata.bidirectional, text)
    return next((found for found in directions if found in ("L", "R", "AL")), "L") != "L"


def numbered(document: Document) -> Iterator[Block]:
    """The blocks, with tables and figures numbered in their captions."""
    seen: Counter[type] = Counter()
    for block in document.blocks:
        if isinstance(block, Table | Figure):
            seen[type(block)] += 1
            yield replace(
                block, caption=caption_pattern(block).format(number=seen[type(block)], caption=block.caption)
            )
        else:
            yield block


def caption_pattern(block: Table | Figure) -> str:
    return _("Table {number}. {caption}") if isinstance(block, Table) else _("Figure {number}. {caption}")


def caption_label(block: Table | Figure) -> str:
    """The "Table 2. " that begins the caption of a numbered block."""
    start = re.escape(caption_pattern(block).split("{caption}")[0]).replace(re.escape("{number}"), r"\d+")
    label = re.match(start, block.caption)
    return label[0] if label else ""


def png_size(png: bytes) -> tuple[int, int]:
    width, height = struct.unpack(">II", png[16:24])
    return width, height


def introduces(block: Block, following: Block | None) -> bool:
    """Whether it is a paragraph that must not end a page."""
    return isinstance(block, Paragraph) and isinstance(following, Items | Command)


def command_lines(command: str, width: int = 80) -> list[str]:
    """Each flag beside its value. Joined by spaces, the lines are the command again."""
    lines: list[str] = []
    for option in re.split(r" (?=--)", command):
        for part in [option] if len(option) <= width else option.split(" "):
            if lines and len(lines[-1]) + 1 + len(part) <= width:
                lines[-1] += " " + part
            else:
                lines.append(part)
    return lines
