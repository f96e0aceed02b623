"""A copy of unsaved work that outlives a kill or a power cut.

Each window holds a lock beside its copy. A copy whose lock is free belongs to a window that is gone.
"""

import contextlib
import json
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Signal

from ccplan.errors import InputError
from ccplan.files import write_atomically
from ccplan.gui.state.error_log import carrying_on, explained
from ccplan.gui.state.storage import home
from ccplan.plan import file
from ccplan.plan.model import StudyPlan


@dataclass(frozen=True)
class Draft:
    plan: StudyPlan
    path: Path | None  # the file that it was a change to
    fingerprint: str | None  # of that file as it was then


class RecoveryCopy(QObject):
    failed = Signal(str)

    def __init__(self, name: str | None = None) -> None:
        super().__init__()
        self.path = home() / "recovery" / f"{name or os.urandom(8).hex()}.draft"
        self.is_behind = False  # the last write failed
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # stale only when its process is gone, however old
        # One thread keeps writes and removals in order, and a slow disk away from the window.
        self._disk = ThreadPoolExecutor(1)

    def claim(self) -> bool:
        with contextlib.suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt never calls a lock stale that is garbled, as by a power cut, or names another computer.
        # The system refuses this removal while a living process holds the lock.
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def is_in_use(self) -> bool:
        """Claims it if it can. A lock that a full or read-only disk denies is no sign of another window."""
        if self.claim():
            return False
        lock = Path(self._lock.fileName())
        return lock.is_file() and all(os.access(each, os.W_OK) for each in (lock, lock.parent))

    def keep(self, draft: Draft) -> None:
        with carrying_on():  # a copy with no lock is better than none
            self.claim()
        self._disk.submit(self._write, draft)

    def discard(self) -> None:
        self.is_behind = False
        self._disk.submit(self.path.unlink, missing_ok=True)

    def flush(self) -> None:
        self._disk.submit(int).result()

    def release(self) -> None:
        self.flush()
        self._lock.unlock()

    def read(self) -> Draft:
        """Raises InputError or OSError if it cannot be read."""
        origin, _newline, content = self.path.read_bytes().partition(b"\n")
        plan = file.decode(content, self.path.name, any_size=True).plan
        with contextlib.suppress(ValueError, TypeError):
            path, fingerprint = json.loads(origin)
            return Draft(plan, path and Path(path), fingerprint)
        return Draft(plan, None, None)

    def _write(self, draft: Draft) -> None:
        try:
            origin = json.dumps([draft.path and str(draft.path), draft.fingerprint]).encode()
            write_atomically(self.path, origin + b"\n" + file.encode(draft.plan, None))
            self.is_behind = False
        except Exception as error:  # the executor would keep it to itself
            self.is_behind = True
            self.failed.emit(explained(error))


def abandoned() -> tuple[list[tuple[RecoveryCopy, Draft]], list[Path]]:
    """The copies left by windows that are gone, now claimed; and where those are that could not be read."""
    folder = home() / "recovery"
    try:
        paths = sorted(path for path in folder.iterdir() if path.suffix == ".draft")
    except (FileNotFoundError, NotADirectoryError):
        return [], []
    except OSError:
        return [], [folder]
    found, unreadable = [], []
    for path in paths:
        copy, is_in_use = RecoveryCopy(path.stem), False
        with carrying_on():
            is_in_use = copy.is_in_use()
        if is_in_use:
            continue
        with carrying_on():
            try:
                found.append((copy, copy.read()))
                continue
            except InputError:  # damaged for good; after any other failure, the next start tries again
                path = path.rename(path.with_suffix(".unreadable"))
        unreadable.append(path)
        copy.release()
    return found, unreadable
