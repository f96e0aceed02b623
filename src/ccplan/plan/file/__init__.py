"""Opening and saving the plan file: versioned UTF-8 JSON. docs/plan-file.md describes it."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from ccplan.errors import InputError
from ccplan.files import cause_of, write_atomically
from ccplan.i18n import _
from ccplan.plan.calculation.result import Result
from ccplan.plan.checklist.questions import ITEMS
from ccplan.plan.designs import DESIGNS, Inputs, in_use
from ccplan.plan.file.conversion import converted
from ccplan.plan.file.migration import from_format_1
from ccplan.plan.file.strict_json import Unreadable, missing, parsed, unknown
from ccplan.plan.inputs.covariates import Covariates
from ccplan.plan.inputs.fields import Choice, Record, described
from ccplan.plan.model import StudyPlan
from ccplan.version import __version__

FORMAT = "ccplan-plan"
VERSION = 2
LARGEST_FILE = 2_000_000
_MOST_ROWS = 200


@dataclass(frozen=True)
class SavedPlan:
    plan: StudyPlan
    results: Result | None
    program_version: str
    format_version: int


class _Stamp(msgspec.Struct):
    program_version: str
    results: Result | None = None


def encode(plan: StudyPlan, results: Result | None) -> bytes:
    content = {"format": FORMAT, "version": VERSION, "program_version": __version__}
    content |= msgspec.to_builtins(plan) | {"results": msgspec.to_builtins(results)}
    if plan.pilot is None:
        del content["pilot"]
    # Half of a surrogate pair cannot be UTF-8; its backslash form is the JSON escape for it.
    return (json.dumps(content, indent=2, ensure_ascii=False) + "\n").encode("utf-8", "backslashreplace")


def save(path: Path, plan: StudyPlan, results: Result | None) -> bytes:
    """Returns what was written. A plan that could not be opened again is not written."""
    content = encode(plan, results)
    try:
        _decode(content)
    except Unreadable as cause:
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
    except Unreadable as cause:
        raise _refusal(name, str(cause)) from None


def load(path: Path) -> SavedPlan:
    return decode(read_bytes(path), path.name)


def is_of_older_format(path: Path) -> bool:
    try:
        return load(path).format_version < VERSION
    except (InputError, OSError):
        return False


def _refusal(name: str, cause: str) -> InputError:
    return InputError("", _("“{name}” could not be opened: {cause}.").format(name=name, cause=cause))


def _decode(content: bytes, any_size: bool = False) -> SavedPlan:
    if len(content) > LARGEST_FILE and not any_size:
        raise Unreadable(_("it is larger than the 2 MB that a plan may be"))
    data = parsed(content)
    if not isinstance(data, dict) or data.pop("format", None) != FORMAT:
        raise Unreadable(_("it is not a ccplan study plan"))
    version = data.pop("version", None)
    if type(version) is not int or version < 1:
        raise Unreadable(_("its format version is missing or damaged"))
    if version > VERSION:
        cause = _(
            "it was saved by a newer ccplan (format {found}; this one reads up to {known}), so update ccplan"
        )
        raise Unreadable(cause.format(found=version, known=VERSION))
    if version == 1:
        data = from_format_1(data)
    stamp = converted({key: data.pop(key) for key in _Stamp.__struct_fields__ if key in data}, _Stamp)
    plan = converted(data, StudyPlan)
    _check_names(plan)
    _check_complete(data, plan, "", in_use(plan.inputs))
    return SavedPlan(plan, stamp.results, stamp.program_version, version)


def _check_complete(found: Any, part: Any, place: str, used: tuple[str, ...]) -> None:
    """A missing key would otherwise take the value of the opening example, unseen."""
    if isinstance(part, Record):
        about = described(type(part))
        for key, value in msgspec.structs.asdict(part).items():
            if key in found:
                _check_complete(found[key], value, f"{place}.{key}", used)
            elif not (about[key].is_optional if key in about else _is_idle(value, used)):
                raise missing(f"{place}.{key}".lstrip("."))
    elif isinstance(part, dict):
        for key, value in part.items():
            _check_complete(found[key], value, f"{place}.{key}", used)
    elif isinstance(part, tuple):
        if len(part) > _MOST_ROWS and not place.startswith(".grid."):
            raise Unreadable(_("“{key}” has over 200 rows").format(key=place.lstrip(".")))
        for index, value in enumerate(part):
            _check_complete(found[index], value, f"{place}[{index}]", used)


def _is_idle(part: object, used: tuple[str, ...]) -> bool:
    """Whether this is a record of inputs that the answer can do without, as one added later would be."""
    about = described(type(part)) if isinstance(part, Record) else {}
    is_whole = bool(about) and not isinstance(part, Inputs | Covariates)
    return is_whole and all(field.is_optional or name not in used for name, field in about.items())


def _check_names(plan: StudyPlan) -> None:
    checklist, inputs = plan.checklist, plan.inputs
    carried = (name for source in plan.sources for name in source.carried)
    for name in ({*checklist.answers, *checklist.notes} - ITEMS.keys()) | {
        *carried,
        *plan.grid.values,
    } - inputs.fields().keys():
        raise unknown(name)
    for name, field in inputs.fields().items():
        if isinstance(field, Choice) and inputs[name] not in field.options:
            raise Unreadable(
                _("“{answer}” is not an answer to “{key}”").format(answer=inputs[name][:60], key=name)
            )
    if (inputs.design, inputs.exposure) not in DESIGNS:
        raise Unreadable(_("there is no design with these controls and this exposure"))
    for item, option in checklist.answers.items():
        if option not in ITEMS[item].options:
            raise Unreadable(_("“{answer}” is not an answer to “{key}”").format(answer=option[:60], key=item))
