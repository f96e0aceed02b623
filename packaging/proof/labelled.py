"""The proof's study as Stata and SPSS files, written by hand so that the proof needs no library."""

import struct

from proof.documents import PEOPLE

_NAMES = (b"case", b"exposed")
_LABELS = {1: b"Yes", 2: b"No"}


def _rows(missing: int) -> list[tuple[int, int]]:
    return [(2 - case, 2 - exposed) for case, exposed in PEOPLE] + [(1, missing)] * 3


def stata() -> bytes:
    """Format 114, with a byte for each value. 102 is the missing value .a."""
    rows = _rows(102)
    head = struct.pack("<4BHI81s18s", 114, 2, 1, 0, 2, len(rows), b"", b"01 Jan 2020 00:00")
    columns = struct.pack("<2B33s33s6x49s49s33s33s162x5x", 251, 251, *_NAMES, *[b"%8.0g"] * 2, *[b"yn"] * 2)
    texts = b"".join(label.ljust(4, b"\0") for label in _LABELS.values())
    labels = struct.pack("<6i", 2, len(texts), 0, 4, *_LABELS) + texts
    values = b"".join(map(bytes, rows))
    return head + columns + values + struct.pack("<i33s3x", len(labels), b"yn") + labels


def spss() -> bytes:
    """Not compressed. 9 is declared missing."""
    rows = _rows(9)
    head = struct.pack("<4s60s5id", b"$FL2", b"@(#) SPSS DATA FILE".ljust(60), 2, 2, 0, 0, len(rows), 100)
    parts = [head, b"01 Jan 2000:00:00".ljust(84)]
    parts += [
        struct.pack("<6i8sd", 2, 0, 0, 1, 0x50800, 0x50800, name.upper().ljust(8), 9) for name in _NAMES
    ]
    parts.append(struct.pack("<2i", 3, len(_LABELS)))
    parts += [struct.pack("<dB7s", code, len(label), label.ljust(7)) for code, label in _LABELS.items()]
    parts.append(struct.pack("<6i", 4, 2, 1, 2, 999, 0))
    return b"".join(parts + [struct.pack("<2d", *row) for row in rows])
