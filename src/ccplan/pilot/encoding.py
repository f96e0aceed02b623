"""Which encoding a text file is in."""

import codecs
import itertools
import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from ccplan import formatting
from ccplan.errors import InputError
from ccplan.i18n import _
from ccplan.pilot import words

_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac-roman")
_OTHER = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "gbk", "cp932", "cp949", "cp950")
ENCODINGS = ("utf-8", "utf-16", *_LATIN, *_OTHER)

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 100_000
_BLOCK_BYTES = 1 << 22
_NOT_ASCII = re.compile(rb"[\x80-\xff]")
_FIELD = re.compile(rb'[^,;\t"\r\n]+')
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_ACCENT_IN_WORD = re.compile(rb"[A-Za-z][\x80-\xff]|(?<![\x80-\xff])[\x80-\xff][A-Za-z]{2}")
_SURELY_UTF8 = re.compile(
    rb"[A-Za-z][\xc3-\xc5][\x80-\xbf]|[\xc3-\xc5][\x80-\xbf][A-Za-z]"
    rb"|(?:[\xce-\xd9][\x80-\xbf]){3}|(?:[\xe0-\xef][\x80-\xbf]{2}){3}"
)
# Polish ł, ą, ż and ść, as a Western code page shows them. Units such as mm³ are left alone.
_MISREAD_POLISH = re.compile(r"[¹³][^\W\d_]|[^\W\d_]{3}³|[^\W\d_]¿|œæ")
# Five Hebrew letters have a form for the end of a word; other alphabets read as Hebrew break that rule.
_MISREAD_AS_HEBREW = re.compile(r"[ךםןףץ][א-ת]|[א-ת]{2}[כמנצ](?![א-ת'׳.])|[^\x00-\x7fא-ת׳״₪–’“”\xa0]")
_HEBREW_ENDING = re.compile(r"[א-ת](?:[ךםןףץ]|[וי]ת)(?![א-ת])")
_FEWEST_HEBREW_LETTERS = 8


@dataclass(frozen=True)
class Encoding:
    name: str
    is_inferred: bool = False  # a code page, which no file states
    alternatives: tuple[str, ...] = ()  # as likely, but they give other letters


def choose_encoding(content: bytes, chosen: str | None, expected: Collection[str] = ()) -> Encoding:
    """`expected` holds words that the file is thought to contain; they settle a doubtful code page."""
    name = chosen or _marked(content)
    if name is None:
        head = content[:_SAMPLE_BYTES]
        if len(_CONTROL.findall(head)) > max(1, len(head) // 200):
            raise InputError(
                "FILE", _("This is not a data file: choose text, a workbook, or Stata, SPSS or SAS.")
            )
        if _first_fault(content, "utf-8") is not None:
            return _code_page(content, expected)
        return Encoding("utf-8")
    try:
        b"\0\0\0\0".decode(name, "ignore")  # refuses codecs that are not for text
        fault = _first_fault(content, name)
    except (LookupError, ValueError) as error:
        message = _("{name} is not an encoding that fits this file: try one such as utf-8 or cp1252.")
        raise InputError("encoding", message.format(name=words.quoted(name))) from error
    if fault is not None:
        message = _("Line {line} is not valid {name} text: choose another encoding, or save the file again.")
        raise InputError("encoding", message.format(line=_line_at(content, fault), name=name))
    return Encoding(name)


def _marked(content: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    head = content[:2000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _first_fault(content: bytes, name: str) -> int | None:
    """Roughly where the first undecodable byte is. Block by block, so as not to hold all the text."""
    decoder = codecs.getincrementaldecoder(name)()
    for start in range(0, len(content), _BLOCK_BYTES):
        try:
            decoder.decode(content[start : start + _BLOCK_BYTES], start + _BLOCK_BYTES >= len(content))
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _line_at(content: bytes, position: int) -> str:
    return formatting.count(1 + max(content.count(end, 0, position) for end in (b"\n", b"\r")))


def _code_page(content: bytes, expected: Collection[str]) -> Encoding:
    fields = _accented_fields(content)
    if any(_SURELY_UTF8.search(field) and _first_fault(field, "utf-8") is None for field in fields):
        # Read in either encoding, one word would be split into two categories.
        message = _("The file mixes UTF-8 with another encoding at line {line}: retype the accents there.")
        raise InputError("FILE", message.format(line=_line_at(content, _first_fault(content, "utf-8") or 0)))
    sample = b"\n".join(fields)
    is_latin = 2 * sum(bool(_ACCENT_IN_WORD.search(field)) for field in fields) > len(fields)
    likely = _LATIN if is_latin else _by_language(sample)
    known = {*map(words.key, expected), *words.POSITIVE, *words.NEGATIVE}
    readings = {
        name: sample.decode(name)
        for name in dict.fromkeys((*likely, *_LATIN, *_OTHER))
        if _first_fault(content, name) is None
    }

    def merit(name: str) -> tuple[int, bool, bool]:
        recognised = sum(words.key(field) in known for field in readings[name].split("\n"))
        return recognised, _is_well_formed(readings[name]), name in likely

    merits = {name: merit(name) for name in readings}
    best = max(merits, key=merits.__getitem__)
    rivals = (name for name in readings if merits[name] == merits[best] and readings[name] != readings[best])
    return Encoding(best, is_inferred=True, alternatives=tuple(rivals))


def _accented_fields(content: bytes) -> list[bytes]:
    first = _NOT_ASCII.search(content)
    position = first.start() if first else 0
    sample = content[max(content.rfind(end, 0, position) for end in (b"\n", b"\r")) + 1 :][:_SAMPLE_BYTES]
    fields = _FIELD.findall(sample)
    whole = fields[:-1] if len(sample) == _SAMPLE_BYTES else fields
    return list(dict.fromkeys(field for field in whole if not field.isascii()))


def _by_language(sample: bytes) -> tuple[str, ...]:
    if _is_hebrew(sample.decode("cp1255", "replace")):  # a few words of it pass for Russian below
        return ("cp1255",)
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    matches = from_bytes(sample, cp_isolation=list(_OTHER))
    return tuple(match.encoding for match in matches if match.encoding in _OTHER) or ("cp1252", *_OTHER)


def _is_hebrew(text: str) -> bool:
    letters = sum(not sign.isascii() for sign in text)
    needed = _FEWEST_HEBREW_LETTERS * (1 if _HEBREW_ENDING.search(text) else 2)
    return letters >= needed and not _MISREAD_AS_HEBREW.search(text)


def _is_well_formed(text: str) -> bool:
    """A wrong code page puts symbols, or capitals, in the middle of words."""
    for before, sign in itertools.pairwise(text):
        if sign.isascii():
            continue
        category = unicodedata.category(sign)
        if category[0] == "C" or (before.islower() and (sign.isupper() or category in ("Sm", "So", "Sk"))):
            return False
    return not _MISREAD_POLISH.search(text)
