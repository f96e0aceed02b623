"""Progress, cancellation and putting off slow work, without an argument on every function."""

import functools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import ParamSpec, TypeVar, cast

P = ParamSpec("P")
T = TypeVar("T")

_watcher: ContextVar[Callable[[float], None] | None] = ContextVar("watcher", default=None)
_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


class Cancelled(Exception):
    """Raised by a watcher to stop work that nobody is waiting for."""


class Deferred(Exception):
    """The result is slow to get, and the caller asked for quick ones only."""


class TooSlow(Exception):
    """A figure that would take too long to be worth computing. Its text says why."""


def checkpoint(fraction_done: float) -> None:
    """Called inside long loops. May raise Cancelled or Deferred."""
    deadline = _deadline.get()
    if deadline is not None and time.perf_counter() > deadline:
        raise Deferred
    watcher = _watcher.get()
    if watcher is not None:
        watcher(fraction_done)


@contextmanager
def _setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def watched_by(watcher: Callable[[float], None]) -> Iterator[None]:
    """Send this thread's checkpoints to `watcher`, which may raise Cancelled."""
    with _setting(_watcher, watcher):
        yield


@contextmanager
def step(index: int, steps: int) -> Iterator[None]:
    """Report the checkpoints inside as one of several equal parts of the whole."""
    checkpoint(index / steps)
    outer = _watcher.get()
    with _setting(_watcher, outer and (lambda fraction: outer((index + fraction) / steps))):
        yield


@contextmanager
def quick_only(seconds: float = 0.02) -> Iterator[None]:
    """Inside, `slow` functions answer from memory only, and loops get `seconds` in all."""
    with _setting(_deadline, time.perf_counter() + seconds):
        yield


def slow(function: Callable[P, T]) -> Callable[P, T]:
    """Remember recent results, and raise Deferred for a new one under `quick_only`."""

    @functools.wraps(function)
    def unless_deferred(*args: P.args, **kwargs: P.kwargs) -> T:
        if _deadline.get() is not None:
            raise Deferred
        return function(*args, **kwargs)

    return cast(Callable[P, T], functools.lru_cache(maxsize=256)(unless_deferred))
