"""JSON as editors save it, read without guessing: no repeated key, no infinity, no endless nesting."""

import json
import re
from typing import Any

from ccplan.i18n import _

_DEEPEST = 12
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


class Unreadable(Exception):
    """Its text is the cause, to follow a colon."""


def parsed(content: bytes) -> Any:
    try:
        # Ctrl-Z ends files written by some old Windows tools.
        text = content.decode(json.detect_encoding(content)).rstrip("\x1a")
    except UnicodeError:
        raise Unreadable(
            _("it is not UTF-8 or UTF-16 text; if it is a plan, save it again as UTF-8")
        ) from None
    if not text.strip():
        raise Unreadable(_("it is empty"))
    if not text.lstrip().startswith(("{", "[")):
        raise Unreadable(_("it is not a ccplan study plan"))
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if depth > _DEEPEST:
            raise Unreadable(_("it is nested more deeply than any plan"))
    try:
        return json.loads(
            text, object_pairs_hook=_without_repeats, parse_float=_finite, parse_constant=_finite
        )
    except json.JSONDecodeError as error:
        cause = _("it is damaged or cut short at line {line}, column {column}")
        raise Unreadable(cause.format(line=error.lineno, column=error.colno)) from None
    except ValueError:
        raise Unreadable(_("it holds a number that is not finite")) from None


def _finite(text: str) -> float:
    if not abs(float(text)) < float("inf"):
        raise ValueError
    return float(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if key in result:
            raise Unreadable(_("the key “{key}” appears twice").format(key=key[:60]))
        result[key] = value
    return result


def missing(key: str) -> Unreadable:
    return Unreadable(_("the key “{key}” is missing").format(key=key))


def unknown(key: str) -> Unreadable:
    return Unreadable(_("it has the unknown key “{key}”").format(key=key[:100]))
