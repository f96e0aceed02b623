"""The one document model behind the preview and every export. All its text is plain text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # shown in bold before the text


@dataclass(frozen=True)
class Items:
    items: tuple[str, ...]
    numbered: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""
    text_columns: int = 1  # the columns after these hold numbers
    marked: tuple[tuple[int, int], ...] = ()  # (row, column) of the cells shown in bold


def whole_row(index: int, width: int) -> tuple[tuple[int, int], ...]:
    return tuple((index, column) for column in range(width))


@dataclass(frozen=True)
class Figure:
    caption: str
    png: bytes


@dataclass(frozen=True)
class Command:
    text: str


Block = Heading | Paragraph | Items | Table | Figure | Command


@dataclass(frozen=True)
class Document:
    title: str
    byline: tuple[str, ...]
    blocks: tuple[Block, ...]
    language: str = "en"  # a tag such as "fr" or "pt-BR"
