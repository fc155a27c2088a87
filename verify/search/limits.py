"""Limits on a worker process: it stops code that hangs, and spends little on collecting garbage."""

import gc
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar

from verify.errors import TimeUp

_limit = ContextVar("limit", default=0.0)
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
def time_limit(seconds: float) -> Iterator[None]:
    """Raise TimeUp in the body after `seconds`."""
    if not _is_listening.get():
        with listening() as can_listen, time_limit(seconds) if can_listen else nullcontext():
            yield
        return
    _limit.set(seconds)
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # and again each second, should a bare `except` swallow it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def _expire(*_: object) -> None:
    raise TimeUp(f"one evaluation was stopped at the time limit of {_limit.get():g} s")


def collect_garbage_rarely() -> None:
    """Every mpf is an object that the collector tracks, and at its usual pace that takes a twentieth of a run.

    Only for a process that is all ours.
    """
    gc.set_threshold(50_000, 10, 10)
