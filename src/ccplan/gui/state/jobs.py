"""Slow work off the GUI thread, where only the newest request may deliver."""

import gc
import time
from collections.abc import Callable
from contextvars import copy_context
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from ccplan.core.work import Cancelled, watched_by
from ccplan.errors import InputError

T = TypeVar("T")

_running: set["_Job"] = set()


def collect_when_idle() -> None:
    if not _running:
        gc.enable()


class _Job(QThread):
    progressed = Signal(float)

    def __init__(
        self,
        work: Callable[[], Any],
        deliver: Callable[[Any], None],
        refuse: Callable[[InputError], None] | None,
    ) -> None:
        super().__init__()
        self.work, self.deliver, self.refuse = work, deliver, refuse
        self.context = copy_context()  # so that it speaks in the words of the view that started it
        self.is_cancelled = False
        self.result: Any = None
        self.error: Exception | None = None
        self._reported = time.monotonic() + 0.2  # quick jobs show no progress at all

    def run(self) -> None:
        self.context.copy().run(self._work)

    def _work(self) -> None:
        try:
            with watched_by(self._watch):
                self.result = self.work()
        except Cancelled:
            pass
        except Exception as error:
            self.error = error

    def _watch(self, fraction: float) -> None:
        if self.is_cancelled:
            raise Cancelled
        if time.monotonic() > self._reported + 0.1:
            self._reported = time.monotonic()
            self.progressed.emit(fraction)


class Runner(QObject):
    """Runs one job at a time; starting another cancels it. Results arrive on the GUI thread."""

    progressed = Signal(float)
    stopped = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._current: _Job | None = None
        self._started: set[_Job] = set()
        self._delay = QTimer(self, singleShot=True)
        self._delay.timeout.connect(self._launch)

    @property
    def is_busy(self) -> bool:
        return self._current is not None

    def start(
        self,
        work: Callable[[], T],
        deliver: Callable[[T], None],
        refuse: Callable[[InputError], None] | None = None,
        delay_ms: int = 0,
    ) -> None:
        """`refuse` gets an InputError from `work`. A delay lets the screen paint, and typing go on, first."""
        self.cancel()
        self._current = _Job(work, deliver, refuse)
        self._delay.start(delay_ms)

    def cancel(self) -> None:
        self._delay.stop()
        if self._current:
            self._current.is_cancelled = True
            self._current = None
            self.stopped.emit()

    def close(self) -> None:
        self.cancel()
        for job in list(self._started):
            self._retire(job)

    def _launch(self) -> None:
        job = self._current
        if job is None:
            return
        # A collection set off in the worker could destroy Qt objects on the wrong thread.
        gc.disable()
        _running.add(job)
        self._started.add(job)
        job.progressed.connect(self.progressed)
        job.finished.connect(self._finish)
        job.start()

    def _retire(self, job: _Job) -> None:
        job.wait()
        self._started.discard(job)
        _running.discard(job)
        collect_when_idle()

    def _finish(self) -> None:
        job = self.sender()
        if not isinstance(job, _Job) or job not in self._started:
            return
        self._retire(job)
        if job is not self._current:
            if not self.is_busy:
                self.stopped.emit()
            return
        self._current = None
        self.stopped.emit()
        if job.error is None:
            job.context.run(job.deliver, job.result)
        elif isinstance(job.error, InputError) and job.refuse:
            job.context.run(job.refuse, job.error)
        else:
            raise job.error
