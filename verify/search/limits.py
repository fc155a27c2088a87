"""Limits on a worker process: it stops code that hangs, and spends little on collecting garbage."""

import gc
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from verify.errors import TimeUp


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise TimeUp in the body after `seconds`. This needs SIGALRM, so it does nothing on Windows or in a thread."""
    if not hasattr(signal, "SIGALRM") or threading.current_thread() is not threading.main_thread():
        yield
        return

    def expire(*_: object) -> None:
        raise TimeUp(f"one evaluation was stopped at the time limit of {seconds:g} s")

    previous = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds, 1)  # and again each second, should a bare `except` swallow it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def collect_garbage_rarely() -> None:
    """Every mpf is an object that the collector tracks, and at its usual pace that takes a twentieth of a run."""
    gc.set_threshold(50_000, 10, 10)
