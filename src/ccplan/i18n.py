"""Translation. Every sentence a user reads passes through `_` or `ngettext`."""

import gettext
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ccplan.shipped import LOCALE

Wording = Callable[[str], str]  # gives the translated sentence to use in place of a general one

_catalogue = gettext.translation("ccplan", LOCALE, fallback=True)
_wording: ContextVar[Wording | None] = ContextVar("wording", default=None)


def use_catalogue(catalogue: gettext.NullTranslations) -> None:
    global _catalogue
    _catalogue = catalogue


def use_languages(languages: list[str]) -> None:
    use_catalogue(gettext.translation("ccplan", LOCALE, languages, fallback=True))


@contextmanager
def worded(wording: Wording | None) -> Iterator[None]:
    """Inside, this thread's sentences are in the words of a kind of study, where it has its own."""
    token = _wording.set(wording)
    try:
        yield
    finally:
        _wording.reset(token)


def translated(message: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalogue.gettext(message) if message else ""


def _(message: str) -> str:
    return (_wording.get() or translated)(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Mark a constant for extraction; it is passed to `_` where it is shown."""
    return message
