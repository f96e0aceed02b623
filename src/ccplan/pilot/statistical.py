"""The table in a Stata, SPSS or SAS file, with its value labels and declared missing values."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, readstat, words
from ccplan.pilot.cells import Cells, as_text
from ccplan.pilot.layout import Layout, NoTable
from ccplan.pilot.numerals import read_numeral

_BLOCK_ROWS = 20_000
_TRANSPORT_RECORD = 80


@dataclass(frozen=True)
class Format:
    program: str
    reader: str  # a function of pyreadstat
    signature: re.Pattern[bytes]


_FORMATS = (
    # Before Stata 13: the version, the byte order and the file type.
    Format("Stata", "read_dta", re.compile(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01")),
    Format("SPSS", "read_sav", re.compile(rb"\$FL[23]")),
    Format("SAS", "read_sas7bdat", re.compile(rb"\x00{12}\xc2\xea\x81\x60")),
    Format("SAS", "read_xport", re.compile(rb"HEADER RECORD\*{7}LIB")),
)


def format_of(content: bytes) -> Format | None:
    return next((known for known in _FORMATS if known.signature.match(content)), None)


def read_table(content: bytes, known: Format, encoding: str | None) -> Layout:
    """Rows are numbered as the program numbers them: the first person is row 1."""
    if _is_cut_short(content, known):
        raise _refusal(known, "", encoding)
    # SPSS's declared missing values are blanked here, so that those in text columns are too.
    options: dict[str, object] = {"user_missing": True} if known.program == "SPSS" else {}
    options["encoding"] = encoding
    request = readstat.Request(content, known.reader, options, limits.ROWS, limits.COLUMNS, limits.CELLS)
    reply = readstat.ask(request, lambda: checkpoint(0.0))
    if reply.fault:
        raise _refusal(known, reply.fault, encoding)
    limits.check_size(reply.height, reply.width)
    if not reply.height:
        raise NoTable("FILE", _("The file holds no data."))
    layout = Layout(0, [], [], np.arange(1, reply.height + 1))
    for index, variable in enumerate(reply.variables):
        checkpoint(index / reply.width)
        shown, cells = _shown(variable), Cells()
        for start in range(0, reply.height, _BLOCK_ROWS):
            cells.extend([shown.get(value, "") for value in variable.values[start : start + _BLOCK_ROWS]])
        layout.names.append(words.tidy(variable.name))
        layout.columns.append(cells)
        layout.labels.append(
            {words.key(as_text(code)): str(shown[code]) for code in variable.labels if code in shown}
        )
    return layout


def _is_cut_short(content: bytes, known: Format) -> bool:
    """Where the library would not notice, and would lose the last rows or the labels."""
    if known.reader == "read_xport":
        return len(content) % _TRANSPORT_RECORD != 0
    return content.startswith(b"<stata_dta>") and b"</stata_dta>" not in content[-1000:]


def _shown(variable: readstat.Variable) -> dict[object, object]:
    """The cell for each value that is not missing."""
    shown: dict[object, object] = {}
    labels, missing, is_single = variable.labels, variable.missing, variable.is_single
    for value in set(variable.values):
        if value is None or value != value or any(_is_within(value, span) for span in missing):
            continue
        # Stata's float holds 23.1 as 23.100000381.
        shown[value] = float(str(np.float32(value))) if is_single and isinstance(value, float) else value
    used = {value: label for value in shown if (label := words.tidy(labels.get(value) or ""))}
    if not used:
        return shown
    texts = {value: as_text(cell) for value, cell in shown.items()}
    uses = Counter(words.key(used.get(value, text)) for value, text in texts.items())
    for value, label in used.items():
        key = words.key(label)
        is_shared = uses[key] > 1 and key not in words.MISSING
        is_another_number = len(used) < len(shown) and read_numeral(label) and key != texts[value]
        texts[value] = f"{label} ({texts[value]})" if is_shared or is_another_number else label
    return dict(texts)


def _is_within(value: Any, span: Mapping[str, Any]) -> bool:
    try:
        return bool(span["lo"] <= value <= span["hi"])
    except TypeError:  # a date
        return False


def _refusal(known: Format, fault: str, encoding: str | None) -> InputError:
    if not re.search("unicode|encoding|character set", fault, re.IGNORECASE):
        message = _("The {program} file is damaged or incomplete: save it again, or export it as CSV.")
        return InputError("FILE", message.format(program=known.program))
    if encoding is None:
        message = _("The text in this file could not be read: give its encoding, such as cp1252.")
    else:
        message = _("{name} is not an encoding that fits this file: try one such as utf-8 or cp1252.")
    return InputError("encoding", message.format(name=words.quoted(encoding or "")))
