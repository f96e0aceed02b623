"""Formats that cannot be read: each is named, with the way to export from it."""

import re
import zlib

from ccplan.errors import InputError
from ccplan.i18n import N_, _

_HEAD_BYTES = 2_000
_OLE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_R_HEAD = rb"RD[XAB][23]\n|[XB]\n[\x00\x02\x03]\x00\x00[\x00\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n"
_R = N_(
    "This is an R data file (.rds or .RData), which cannot be read. In R, load it and export the table "
    'with write.csv(data, "pilot.csv").'
)
_COMPRESSED = N_(
    "This is a compressed file, which cannot be read: unpack it first. If it is an R data file (.rds or "
    '.RData), load it in R and export the table with write.csv(data, "pilot.csv").'
)
PASSWORD = N_(
    "The workbook has a password. Open it, and save a copy without one (in Excel: File, Info, Protect "
    "Workbook, Encrypt with Password), or export the sheet as CSV."
)
_FORMATS = (
    (
        rb"(?s).{4}Standard (Jet|ACE) DB",
        N_(
            "This is a Microsoft Access database (.mdb or .accdb), which cannot be read. In Access, export "
            "the table with External Data, Excel; in Epi Info, use Write (Export) to save it as CSV."
        ),
    ),
    (
        # The number of fields, then a field's name with its places and colours on the screen.
        rb" *\d+ +\d+[^\r\n]*\r?\n[ _#]?[A-Za-z]\w*( +\d+){8}",
        N_(
            "This is an Epi Info or EpiData file (.rec), which cannot be read. In Epi Info, use Read and "
            "then Write (Export) to save it as CSV; in EpiData, export it for Stata or Excel."
        ),
    ),
    (_R_HEAD, _R),
    (rb"BZh[1-9]1AY&SY|\xfd7zXZ\x00|\x1f\x8b\x08|\x28\xb5\x2f\xfd", _COMPRESSED),
    (
        rb"(?s).{8}ENCRYPTEDSAV",
        N_("This SPSS file has a password. In SPSS, save a copy without one, or export it as CSV."),
    ),
    (
        rb"(?s).{40}ASCII SPSS PORT FILE",
        N_("This is an SPSS portable file (.por), which cannot be read. In SPSS, save or export it as .sav."),
    ),
    (
        rb"\*\*COMPRESSED\*\* |\x00{12}\xc2\xea\x81\x63",
        N_("This is a SAS catalogue or CPORT file, which cannot be read. In SAS, export the table as CSV."),
    ),
    (
        rb"SQLite format 3\x00",
        N_("This is an SQLite database, which cannot be read. Export the table as CSV."),
    ),
)


def refuse_foreign(content: bytes) -> None:
    head = content[:_HEAD_BYTES]
    if head.startswith(_OLE) and _ENCRYPTED in content:
        raise InputError("FILE", _(PASSWORD))
    if re.match(_R_HEAD, _unzipped(head)):
        raise InputError("FILE", _(_R))
    for signature, message in _FORMATS:
        if re.match(signature, head):
            raise InputError("FILE", _(message))


def _unzipped(head: bytes) -> bytes:
    try:
        return zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(head, _HEAD_BYTES)
    except zlib.error:
        return b""
