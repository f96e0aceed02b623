"""A file's options, choices and summary, to and from the plain JSON that the plan keeps."""

import json
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import msgspec

from ccplan.core.analysis.summary import Summary
from ccplan.report.pilot.description import Description

T = TypeVar("T")


@dataclass(frozen=True)
class _Digest:
    """The parts of a Description that are worth keeping without the file."""

    headline: str
    reading: str
    cautions: tuple[str, ...]
    people: tuple[str, ...]
    origin: str
    origin_gives_odds_ratio: bool
    summary: Summary


def stored(value: object) -> dict[str, Any]:
    """Exactly as it will come back from the plan file: lists for tuples, and no infinity."""
    plain: dict[str, Any] = json.loads(json.dumps(msgspec.to_builtins(value)), parse_constant=lambda _: None)
    return plain


def restored(plain: dict[str, Any] | None, kind: type[T]) -> T | None:
    """None if it is absent or damaged."""
    try:
        return msgspec.convert(plain, kind)
    except (msgspec.ValidationError, UnicodeError, OverflowError):
        return None


def stored_summary(description: Description) -> dict[str, Any]:
    return stored(_Digest(**{part.name: getattr(description, part.name) for part in fields(_Digest)}))


def restored_summary(plain: dict[str, Any] | None) -> Description | None:
    digest = restored(plain, _Digest)
    return Description(notes=(), tables=(), forest=(), absent={}, **vars(digest)) if digest else None
