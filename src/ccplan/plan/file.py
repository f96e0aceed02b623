"""The plan file: versioned UTF-8 JSON. docs/plan-file.md describes it."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from ccplan.errors import InputError
from ccplan.files import cause_of, write_atomically
from ccplan.i18n import _
from ccplan.plan.fields import FIELDS
from ccplan.plan.model import StudyPlan
from ccplan.plan.questions import ITEMS
from ccplan.plan.result import Result
from ccplan.version import __version__

FORMAT = "ccplan-plan"
VERSION = 1
LARGEST_FILE = 2_000_000
_DEEPEST = 12
_MOST_ROWS = 200
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


@dataclass(frozen=True)
class SavedPlan:
    plan: StudyPlan
    results: Result | None
    program_version: str


class _Stamp(msgspec.Struct):
    program_version: str
    results: Result | None = None


class _Unreadable(Exception):
    """Its text is the cause, to follow a colon."""


def encode(plan: StudyPlan, results: Result | None) -> bytes:
    content = {"format": FORMAT, "version": VERSION, "program_version": __version__}
    content |= msgspec.to_builtins(plan) | {"results": msgspec.to_builtins(results)}
    # Half of a surrogate pair cannot be UTF-8; its backslash form is the JSON escape for it.
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")


def save(path: Path, plan: StudyPlan, results: Result | None) -> bytes:
    """Returns what was written. A plan that could not be opened again is not written."""
    content = encode(plan, results)
    try:
        _decode(content)
    except _Unreadable as cause:
        message = _("“{name}” could not be written: {cause}.")
        raise InputError("", message.format(name=path.name, cause=cause)) from None
    write_atomically(path, content)
    return content


def read_bytes(path: Path) -> bytes:
    """Enough of the file to open it, or to know that it is too large."""
    try:
        if path.exists() and not path.is_file():
            raise OSError(_("it is not an ordinary file"))
        with path.open("rb") as stream:
            return stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise _refusal(path.name, cause_of(error)) from error


def decode(content: bytes, name: str, any_size: bool = False) -> SavedPlan:
    try:
        return _decode(content, any_size)
    except _Unreadable as cause:
        raise _refusal(name, str(cause)) from None


def load(path: Path) -> SavedPlan:
    return decode(read_bytes(path), path.name)


def _refusal(name: str, cause: str) -> InputError:
    return InputError("", _("“{name}” could not be opened: {cause}.").format(name=name, cause=cause))


def _decode(content: bytes, any_size: bool = False) -> SavedPlan:
    if len(content) > LARGEST_FILE and not any_size:
        raise _Unreadable(_("it is larger than the 2 MB that a plan may be"))
    data = _json(content)
    if not isinstance(data, dict) or data.pop("format", None) != FORMAT:
        raise _Unreadable(_("it is not a ccplan study plan"))
    version = data.pop("version", None)
    if type(version) is not int or version < 1:
        raise _Unreadable(_("its format version is missing or damaged"))
    if version > VERSION:
        cause = _(
            "it was saved by a newer ccplan (format {found}; this one reads up to {known}), so update ccplan"
        )
        raise _Unreadable(cause.format(found=version, known=VERSION))
    try:
        stamp = msgspec.convert({k: data.pop(k) for k in _Stamp.__struct_fields__ if k in data}, _Stamp)
        plan = msgspec.convert(data, StudyPlan)
    except (msgspec.ValidationError, UnicodeError, OverflowError) as error:
        raise _Unreadable(
            _("it holds something that a plan cannot ({detail})").format(detail=error)
        ) from None
    _check_complete(data, msgspec.to_builtins(plan), "$")
    _check_names(plan)
    return SavedPlan(plan, stamp.results, stamp.program_version)


def _json(content: bytes) -> Any:
    try:
        # Ctrl-Z ends files written by some old Windows tools.
        text = content.decode(json.detect_encoding(content)).rstrip("\x1a")
    except UnicodeError:
        raise _Unreadable(
            _("it is not UTF-8 or UTF-16 text; if it is a plan, save it again as UTF-8")
        ) from None
    if not text.strip():
        raise _Unreadable(_("it is empty"))
    if not text.lstrip().startswith(("{", "[")):
        raise _Unreadable(_("it is not a ccplan study plan"))
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if depth > _DEEPEST:
            raise _Unreadable(_("it is nested more deeply than any plan"))
    try:
        return json.loads(
            text, object_pairs_hook=_without_repeats, parse_float=_finite, parse_constant=_finite
        )
    except json.JSONDecodeError as error:
        cause = _("it is damaged or cut short at line {line}, column {column}")
        raise _Unreadable(cause.format(line=error.lineno, column=error.colno)) from None
    except ValueError:
        raise _Unreadable(_("it holds a number that is not finite")) from None


def _finite(text: str) -> float:
    if not abs(float(text)) < float("inf"):
        raise ValueError
    return float(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if key in result:
            raise _Unreadable(_("the key “{key}” appears twice").format(key=key[:60]))
        result[key] = value
    return result


def _check_complete(found: Any, whole: Any, place: str) -> None:
    """A missing key would otherwise take the value of the opening example, unseen."""
    if isinstance(whole, dict):
        for key, value in whole.items():
            if key not in found:
                raise _Unreadable(_("the key “{key}” is missing").format(key=f"{place}.{key}"))
            _check_complete(found[key], value, f"{place}.{key}")
    elif isinstance(whole, list | tuple):
        if len(whole) > _MOST_ROWS:
            raise _Unreadable(_("“{key}” has over 200 rows").format(key=place))
        for index, value in enumerate(whole):
            _check_complete(found[index], value, f"{place}[{index}]")


def _check_names(plan: StudyPlan) -> None:
    checklist = plan.checklist
    unknown = [item for item in (*checklist.answers, *checklist.notes) if item not in ITEMS]
    unknown += [name for s in plan.sources for name in s.carried if name not in (*FIELDS, "strata")]
    if unknown:
        raise _Unreadable(_("it has the unknown key “{key}”").format(key=unknown[0][:60]))
    for item, option in checklist.answers.items():
        if option not in ITEMS[item].options:
            raise _Unreadable(
                _("“{answer}” is not an answer to “{key}”").format(answer=option[:60], key=item)
            )
