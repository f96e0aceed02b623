"""Writing a file so that a failure, or a kill, leaves the older one whole."""

import contextlib
import errno
import os
import stat
from pathlib import Path

from ccplan.errors import InputError
from ccplan.i18n import _


def cause_of(error: OSError) -> str:
    """The reason for a failed read or write, to follow a colon."""
    causes = {
        errno.ENOSPC: _("the disk is full"),
        errno.EACCES: _("permission was refused, or another program has the file open"),
        errno.EPERM: _("permission was refused"),
        errno.EROFS: _("the disk is read-only"),
        errno.ENOENT: _("there is no such file or folder"),
        errno.EISDIR: _("that is a folder"),
    }
    return causes.get(error.errno or 0, error.strerror or str(error))


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` with `content` in one step, or raise InputError with the cause."""
    try:
        _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        message = _("“{name}” could not be written: {cause}.")
        raise InputError("", message.format(name=path.name, cause=cause_of(error))) from error


def _replace(target: Path, content: bytes) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
    if mode is not None and not target.is_file():
        raise OSError(_("it is not an ordinary file"))
    # A rename would succeed over a read-only file, against its owner's wish.
    if mode is not None and not (mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError(_("the file is read-only"))
    draft = target.with_name(f".ccplan-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if mode is not None:
            with contextlib.suppress(OSError):  # FAT memory sticks have no modes
                draft.chmod(mode)
        draft.replace(target)
    except BaseException:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise
    _flush_folder(target.parent)


def _flush_folder(folder: Path) -> None:
    """Make the rename survive a power cut. Windows cannot open a folder, and does not need to."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
