"""The pieces of an R script. Words enter only through `comment` and `string`, which make them inert."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass

Lines = list[str]
Figure = float | None | tuple["Figure", ...]  # None is R's NA

_WIDTH = 98
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and Indic scripts


@dataclass(frozen=True)
class Assumption:
    """A variable at the top of the script."""

    name: str
    value: Figure
    meaning: str
    then: str = ""  # code that follows from it, and runs once all are set


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() or c in _JOINERS else " " for c in text).split())


def comment(text: str) -> Lines:
    return [f"# {line}" for line in textwrap.wrap(_one_line(text), _WIDTH, break_on_hyphens=False)]


def string(text: str) -> str:
    """In ASCII, so that no locale can take part of a letter for a quote or a backslash."""
    escaped = (c if c.isascii() and c not in '"\\' else f"\\U{{{ord(c):x}}}" for c in _one_line(text))
    return f'"{"".join(escaped)}"'


def literal(value: Figure) -> str:
    """Never in the reader's language: a decimal comma would be another number to R."""
    if isinstance(value, tuple):
        kind = "list" if isinstance(value[0], tuple) else "c"
        return f"{kind}({', '.join(map(literal, value))})" if len(value) > 1 else literal(value[0])
    return "NA" if value is None else repr(float(value)).removesuffix(".0")


def assignment(name: str, value: Figure, meaning: str) -> Lines:
    code, remark = f"{name} <- {literal(value)}", comment(meaning)
    beside = f"{code:<24}  {''.join(remark)}"
    return [beside] if len(remark) == 1 and len(beside) <= _WIDTH + 2 else [*remark, code]


def block(opening: str, body: Iterable[str]) -> Lines:
    return [f"{opening} {{", *(f"  {line}" for line in body), "}"]
