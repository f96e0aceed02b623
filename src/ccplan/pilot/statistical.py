"""The table in a Stata, SPSS or SAS file, with its value labels and declared missing values."""

import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from ccplan.core.work import checkpoint
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import limits, words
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
    import pyreadstat  # slow to import, and seldom needed

    def read(**options: object) -> Any:
        with _refusing_damage(known, encoding):
            reader = getattr(pyreadstat, known.reader)
            return reader(io.BytesIO(content), output_format="dict", encoding=encoding, **options)

    checkpoint(0.0)
    if _is_cut_short(content, known):
        raise _damaged(known)
    about = read(metadataonly=True)[1]
    width = len(about.column_names)
    limits.check_size(about.number_rows or 0, width)
    # Some files do not state their length, so one row more than is allowed is asked for.
    most = min(limits.ROWS, limits.CELLS // max(width, 1)) + 1
    # The library's own blanking misses SPSS's missing values in text columns.
    table, about = read(row_limit=most, **({"user_missing": True} if known.program == "SPSS" else {}))
    height = max(map(len, table.values()), default=0)
    limits.check_size(height, width)
    if not height:
        raise NoTable("FILE", _("The file holds no data."))
    layout = Layout(0, [words.tidy(name or "") for name in table], [], np.arange(1, height + 1))
    for index, (name, values) in enumerate(table.items()):
        checkpoint(index / width)
        labels = about.variable_value_labels.get(name, {})
        is_single = about.readstat_variable_types.get(name) == "float"
        shown = _shown(values, labels, about.missing_ranges.get(name, ()), is_single)
        cells = Cells()
        for start in range(0, height, _BLOCK_ROWS):
            cells.extend([shown.get(value, "") for value in values[start : start + _BLOCK_ROWS]])
        layout.columns.append(cells)
    return layout


def _is_cut_short(content: bytes, known: Format) -> bool:
    """Where the library would not notice, and would lose the last rows or the labels."""
    if known.reader == "read_xport":
        return len(content) % _TRANSPORT_RECORD != 0
    return content.startswith(b"<stata_dta>") and b"</stata_dta>" not in content[-1000:]


def _shown(
    values: Sequence[Any], labels: Mapping[Any, str], missing: Sequence[Mapping[str, Any]], is_single: bool
) -> dict[object, object]:
    """The cell for each value that is not missing."""
    shown: dict[object, object] = {}
    for value in set(values):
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


def _damaged(known: Format) -> InputError:
    message = _("The {program} file is damaged or incomplete: save it again, or export it as CSV.")
    return InputError("FILE", message.format(program=known.program))


@contextmanager
def _refusing_damage(known: Format, encoding: str | None) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # bad bytes surface as errors of many classes
        is_about_letters = re.search("encoding|character set", str(error), re.IGNORECASE)
        if isinstance(error, UnicodeError) or is_about_letters:
            message = _("The text in this file could not be read: give its encoding, such as cp1252.")
            if encoding is not None:
                message = _("{name} is not an encoding that fits this file: try one such as utf-8 or cp1252.")
            raise InputError("encoding", message.format(name=words.quoted(encoding or ""))) from error
        raise _damaged(known) from error
