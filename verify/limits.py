"""Limits on a process that runs a user's code: on time, on the depth of recursion, and on collecting garbage.

A time limit is first kept by SIGALRM, which raises TimeUp and so loses nothing. That cannot stop native code, and
Windows has none. So a process that is ours also has a watchdog, which ends it a little later.
"""

import faulthandler
import gc
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic
from typing import IO, Any

from verify.errors import TimeUp

RECURSION = 10_000  # frames, which is enough for the deepest term
GRACE = 5  # seconds, by which the watchdog comes later
MOST_EXTENSIONS = 30


@dataclass
class _Limit:
    seconds: float
    what: str
    progress: Callable[[], int] | None
    seen: int = 0
    extensions: int = 0


class _Watchdog:
    """faulthandler's thread, which needs no GIL. It writes the stack to a file, and ends the process."""

    file: IO[bytes] | None = None
    deadline = 0.0

    def allow(self, seconds: float | None) -> None:
        """From now; or without end. To set it costs a thread, so a deadline that is right within a second is kept."""
        if self.file and seconds is None:
            faulthandler.cancel_dump_traceback_later()
            self.deadline = 0
        elif self.file and seconds and not 0 <= monotonic() + seconds + GRACE - self.deadline < 1:
            faulthandler.dump_traceback_later(seconds + GRACE, exit=True, file=self.file)
            self.deadline = monotonic() + seconds + GRACE


watchdog = _Watchdog()
_limit = ContextVar[Any]("limit", default=None)
_is_listening = ContextVar("is_listening", default=False)


@contextmanager
def listening() -> Iterator[bool]:
    """Handles SIGALRM, where there is one: not on Windows, nor in a thread. Enter it once around many time limits."""
    if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
        yield False
        return
    previous, token = signal.signal(signal.SIGALRM, _expire), _is_listening.set(True)
    try:
        yield True
    finally:
        _is_listening.reset(token)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def time_limit(
    seconds: float, what: str = "one evaluation", progress: Callable[[], int] | None = None
) -> Iterator[None]:
    """Raises TimeUp in the body after `seconds`. While the count of `progress` grows, it gets that time again."""
    watchdog.allow(seconds)
    if not _is_listening.get():
        with listening() as can_listen, time_limit(seconds, what, progress) if can_listen else nullcontext():
            yield
        return
    token, frames = _limit.set(_Limit(seconds, what, progress, progress() if progress else 0)), sys.getrecursionlimit()
    sys.setrecursionlimit(max(frames, RECURSION))  # Hypothesis lowers it during a test
    outer = signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # and again each second, should a bare `except` swallow it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *outer)
        sys.setrecursionlimit(frames)
        _limit.reset(token)


def _expire(*_: object) -> None:
    if not (limit := _limit.get()):
        return
    if limit.progress and limit.progress() > limit.seen and limit.extensions < MOST_EXTENSIONS:
        limit.seen, limit.extensions = limit.progress(), limit.extensions + 1
        signal.setitimer(signal.ITIMER_REAL, limit.seconds, 1)
        return watchdog.allow(limit.seconds)
    raise TimeUp(f"{limit.what} was stopped at the time limit of {limit.seconds:g} s")


@contextmanager
def deep_recursion() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, RECURSION))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


def collect_garbage_rarely() -> None:
    """Every mpf is an object that the collector tracks, and at its usual pace that takes a twentieth of a run.

    Only for a process that is all ours.
    """
    gc.set_threshold(50_000, 10, 10)
