"""Translation. Every sentence a user reads passes through `_` or `ngettext`."""

import gettext

from ccplan.shipped import LOCALE

_catalogue = gettext.translation("ccplan", LOCALE, fallback=True)


def use_catalogue(catalogue: gettext.NullTranslations) -> None:
    global _catalogue
    _catalogue = catalogue


def use_languages(languages: list[str]) -> None:
    use_catalogue(gettext.translation("ccplan", LOCALE, languages, fallback=True))


def _(message: str) -> str:
    # gettext answers the empty string with the catalogue's header.
    return _catalogue.gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue.ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Mark a constant for extraction; it is passed to `_` where it is shown."""
    return message
