"""Errors that nobody foresaw: logged, and put into words."""

import platform
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from ccplan.errors import InputError
from ccplan.gui.state.storage import home
from ccplan.i18n import _
from ccplan.report.terms import sentences
from ccplan.version import __version__

_LARGEST_LOG = 1_000_000


def explained(error: BaseException, advice: str = "") -> str:
    """A refusal speaks for itself; anything else is logged."""
    if isinstance(error, InputError):
        return sentences(str(error), advice)
    log = _log(error)
    return sentences(
        _("ccplan met an error that it did not expect ({error}).").format(
            error=f"{type(error).__name__}: {error}"[:200]
        ),
        advice,
        _("The details are in {path}.").format(path=log) if log else "",
    )


@contextmanager
def carrying_on(causes: list[str] | None = None) -> Iterator[None]:
    """For a step whose failure must not stop the next. Its explanation is added to `causes`."""
    try:
        yield
    except Exception as error:
        cause = explained(error)
        if causes is not None:
            causes.append(cause)


def _log(error: BaseException) -> Path | None:
    try:
        path = home() / "errors.log"
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            when = datetime.now().astimezone().isoformat(timespec="seconds")
            details = "".join(traceback.format_exception(error))
            log.write(f"{when}  ccplan {__version__}  {platform.platform()}\n{details}\n")
    except OSError:
        return None
    return path
