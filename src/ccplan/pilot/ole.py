"""One stream of an OLE compound file, which is what holds an xls workbook."""

import struct
from collections.abc import Collection, Sequence

_LAST_SECTOR = 0xFFFFFFFA  # higher numbers end a chain or mark a free sector
_ENTRY_BYTES = 128
_SMALL_SECTOR_BYTES = 64


def stream(content: bytes, names: Collection[str]) -> bytes:
    """Raises KeyError, IndexError or struct.error if it is absent or the file is damaged."""
    size = 1 << struct.unpack_from("<H", content, 30)[0]
    directory_at, _unused, cutoff, small_table_at, _count, more_at = struct.unpack_from("<6I", content, 48)
    body = content[size:]
    table_sectors = list(_integers(content[76:512]))
    for _each in range(len(body) // size):
        if more_at > _LAST_SECTOR or not (more := _integers(body[more_at * size : (more_at + 1) * size])):
            break
        table_sectors += more[:-1]
        more_at = more[-1]
    table_sectors = table_sectors[: len(body) // size + 1]
    table = _integers(b"".join(body[at * size : (at + 1) * size] for at in table_sectors))
    directory = _chain(body, size, table, directory_at)
    wanted = {name.lower() for name in names}
    for at in range(0, len(directory), _ENTRY_BYTES):
        if directory[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0].lower() in wanted:
            start, length = struct.unpack_from("<II", directory, at + 116)
            if length >= cutoff:
                return _chain(body, size, table, start)[:length]
            small = _chain(body, size, table, struct.unpack_from("<I", directory, 116)[0])
            small_table = _integers(_chain(body, size, table, small_table_at))
            return _chain(small, _SMALL_SECTOR_BYTES, small_table, start)[:length]
    raise KeyError(names)


def _integers(content: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(content) // 4}I", content)


def _chain(body: bytes, size: int, table: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at <= _LAST_SECTOR and len(parts) * size < len(body):  # a damaged chain may loop
        parts.append(body[at * size : (at + 1) * size])
        at = table[at]
    return b"".join(parts)
