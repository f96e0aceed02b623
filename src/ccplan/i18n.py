"""Translation. Every sentence a user reads passes through `_` or `ngettext`.

A language is one file in resources/locale. docs/translation.md describes it.
"""

import gettext
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache

from ccplan.shipped import LOCALE

Wording = Callable[[str], str]  # gives the translated sentence to use in place of a general one


@dataclass(frozen=True, eq=False)
class Language:
    code: str = "en"
    name: str = "English"
    decimal_mark: str = "."
    thousands_mark: str = ","
    plural_rule: str = "n != 1"  # as in gettext
    provenance: str = ""  # who translated it, and who has checked it
    list_spellings: dict[str, str] = field(default_factory=dict)  # patterns to replace in "a, b and c"
    messages: dict[str, str] = field(default_factory=dict)
    plurals: dict[str, list[str]] = field(default_factory=dict)  # by the English singular


ENGLISH = Language()

_program = ENGLISH
_spoken: ContextVar[Language | None] = ContextVar("spoken", default=None)
_wording: ContextVar[Wording | None] = ContextVar("wording", default=None)
_plural_form = cache(gettext.c2py)


def language_codes() -> list[str]:
    return [ENGLISH.code, *sorted(path.stem for path in LOCALE.glob("*.json"))]


@cache
def language_of(code: str) -> Language:
    if code == ENGLISH.code:
        return ENGLISH
    return Language(code, **json.loads((LOCALE / f"{code}.json").read_bytes()))


def first_known(names: Iterable[str]) -> Language:
    """From names such as es-MX or es_ES.UTF-8, the most wanted first."""
    known = language_codes()
    tags = (name.partition(".")[0].partition("@")[0].replace("_", "-") for name in names)
    codes = (code for tag in tags for code in (tag, tag.partition("-")[0]))
    return language_of(next((code for code in codes if code in known), ENGLISH.code))


def use_language(chosen: Language) -> None:
    global _program
    _program = chosen


def language() -> Language:
    return _spoken.get() or _program


@contextmanager
def speaking(other: Language) -> Iterator[None]:
    """Inside, this thread's sentences and numbers are in another language than the program's."""
    token = _spoken.set(other)
    try:
        yield
    finally:
        _spoken.reset(token)


@contextmanager
def worded(wording: Wording | None) -> Iterator[None]:
    """Inside, this thread's sentences are in the words of a kind of study, where it has its own."""
    token = _wording.set(wording)
    try:
        yield
    finally:
        _wording.reset(token)


def translated(message: str) -> str:
    return language().messages.get(message) or message


def _(message: str) -> str:
    return (_wording.get() or translated)(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    spoken = language()
    if all(forms := spoken.plurals.get(singular, [""])):
        return forms[_plural_form(spoken.plural_rule)(count)]
    return singular if count == 1 else plural


def N_(message: str) -> str:
    """Mark a constant for extraction; it is passed to `_` where it is shown."""
    return message
