"""Parsed JSON as records. What does not fit is refused in our own words, with the name of its key."""

import bisect
import json
import re
from typing import Any, TypeVar

import msgspec

from ccplan.i18n import N_, _
from ccplan.plan.file.strict_json import Unreadable, missing, unknown

T = TypeVar("T")

# msgspec tells what is wrong, and where, only in the text of its error.
_COMPLAINT = re.compile(r"(.*?)(?: - at `\$([\w.\[\]]*)`)?", re.DOTALL)
_FIELD = re.compile(r"Object (contains unknown|missing required) field `(.*)`", re.DOTALL)
_EXPECTED = re.compile(r"Expected `([^`]*)`, got `.*")
_STEP = re.compile(r"\.(\w+)|\[(\d+)\]|\[\.\.\.\]")
_WANTED = {
    "int": N_("“{key}” must be a whole number"),
    "float": N_("“{key}” must be a number"),
    "int | float | str": N_("“{key}” must be a number"),  # text is a draft, which nobody sets out to write
    "str": N_("“{key}” must be text in quotation marks"),
    "bool": N_("“{key}” must be true or false"),
    "array": N_("“{key}” must be a list in square brackets"),
    "object": N_("“{key}” must be a group of keys in curly brackets"),
}


def converted(data: dict[str, Any], kind: type[T]) -> T:
    try:
        return msgspec.convert(data, kind)
    except (msgspec.ValidationError, UnicodeError, OverflowError):
        # A copy to cut up, and without the halves of surrogate pairs that msgspec cannot name.
        copy = json.loads(json.dumps(data, ensure_ascii=False).encode("utf-8", "replace"))
        raise _refusal(copy, kind) from None


def _complaint(data: dict[str, Any], kind: type) -> str:
    try:
        msgspec.convert(data, kind)
    except (msgspec.ValidationError, OverflowError) as error:
        return str(error)
    return ""


def _refusal(data: dict[str, Any], kind: type) -> Unreadable:
    parts = _COMPLAINT.fullmatch(_complaint(data, kind))
    fault, place = parts.groups("") if parts else ("", "")
    key, value = _located(data, kind, place)
    if field := _FIELD.fullmatch(fault):
        return (missing if field[1] == "missing required" else unknown)(f"{key}.{field[2]}".lstrip("."))
    if not key:
        return Unreadable(_("it holds something that a plan cannot"))
    if (expected := _EXPECTED.fullmatch(fault)) and (
        wanted := expected[1].removesuffix(" | null")
    ) in _WANTED:
        return Unreadable(_(_WANTED[wanted]).format(key=key))
    shown = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return Unreadable(_("“{answer}” is not an answer to “{key}”").format(answer=shown[:60], key=key))


def _located(data: dict[str, Any], kind: type, place: str) -> tuple[str, Any]:
    key = ""
    part: Any = data
    for name, index in _STEP.findall(place):
        if index:
            key, part = f"{key}[{index}]", part[int(index)]
        else:
            name = name or _faulty_entry(data, kind, part)
            key, part = f"{key}.{name[:60]}", part[name]
    return key.lstrip("."), part


def _faulty_entry(data: dict[str, Any], kind: type, table: dict[str, Any]) -> str:
    """msgspec writes [...] for a key that the file chose: it ends the shortest table with this fault."""
    complaint, entries = _complaint(data, kind), list(table.items())

    def has_fault(last: int) -> bool:
        table.clear()
        table.update(entries[: last + 1])
        return _complaint(data, kind) == complaint

    last = bisect.bisect_left(range(len(entries) - 1), True, key=has_fault)
    table.update(entries)
    return entries[last][0]
