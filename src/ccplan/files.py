"""Writing a file so that a failure, or a kill, leaves the older one whole."""

import contextlib
import errno
import os
import stat
import sys
import time
from pathlib import Path

from ccplan.errors import InputError
from ccplan.i18n import _

_PAUSES_BEFORE_RETRY = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds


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
    older = target.stat() if target.exists() else None
    if older and not stat.S_ISREG(older.st_mode):
        raise OSError(_("it is not an ordinary file"))
    # A rename would succeed over a read-only file, against its owner's wish.
    if older and not (older.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise OSError(_("the file is read-only"))
    draft = target.with_name(f".ccplan-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            if older:
                _keep_access(target, older, stream.fileno())
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        _rename_patiently(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise
    _flush_folder(target.parent)


def _keep_access(target: Path, older: os.stat_result, draft: int) -> None:
    """Whoever could use the older file can use the new one, as far as this user and this disk allow."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            for name in os.listxattr(target):  # access control lists are among these
                with contextlib.suppress(OSError):
                    os.setxattr(draft, name, os.getxattr(target, name))
    if sys.platform != "win32":  # there, a new file takes its folder's permissions
        # One at a time: any member of the group may keep it, but only root may keep another's ownership.
        for owner, group in ((-1, older.st_gid), (older.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.fchown(draft, owner, group)
        with contextlib.suppress(OSError):  # FAT memory sticks have no modes
            os.fchmod(draft, stat.S_IMODE(older.st_mode))


def _rename_patiently(draft: Path, target: Path) -> None:
    """A virus scanner or a sync client may hold either file for a moment."""
    for pause in _PAUSES_BEFORE_RETRY:
        try:
            draft.replace(target)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EBUSY):
                raise
            time.sleep(pause)
        else:
            return
    draft.replace(target)


def _flush_folder(folder: Path) -> None:
    """Make the rename survive a power cut. Windows cannot open a folder, and does not need to."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
