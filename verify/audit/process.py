"""A solver in a process of its own, where nothing that it does can harm the audit."""

import os
import signal
import subprocess
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, Self

from verify.audit.problems import Problem

OUTPUT_BYTES = 2000
LINE_BYTES = 20_000_000
BACKLOG = 200  # lines; a process that prints without end must then wait


@dataclass(frozen=True)
class Reply:
    """What came of one call. Exactly one of the first six is set."""

    step: list[float] | None = None
    run: dict[str, Any] | None = None
    """What the worker saw of a minimiser."""
    hang: str | None = None
    crash: str | None = None
    exception: str | None = None
    shape: str | None = None
    changed: list[str] = field(default_factory=list)
    output: str = ""
    lost: bool = False
    """The next call needs a new process."""
    timed_out: bool = False


class Process:
    """Exchanges lines with a program, and never waits for it without a time limit. It uses threads for that, since they
    work on every operating system."""

    def __init__(self, words: list[str] | str, **environment: str) -> None:
        self._errors = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 (closed in stop)
        self._popen: Any = subprocess.Popen(
            words,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=os.environ | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y"} | environment,
            start_new_session=True,
        )
        self._requests: SimpleQueue[bytes] = SimpleQueue()
        self._lines: SimpleQueue[bytes] = SimpleQueue()
        self._room = threading.Semaphore(BACKLOG)
        for task in (self._write, self._read):
            threading.Thread(target=task, daemon=True).start()

    def send(self, line: str) -> None:
        self._requests.put(line.encode() + b"\n")

    def receive(self, seconds: float) -> str | None:
        """The next line; "" once its output has ended; None if none came in time."""
        try:
            line = self._lines.get(timeout=max(seconds, 0))
        except Empty:
            return None
        if not line:
            self._lines.put(line)
        self._room.release()
        return line.decode(errors="backslashreplace")

    def errors(self) -> str:
        """The end of what it has written to standard error since this was last asked."""
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - OUTPUT_BYTES))
        if text := self._errors.read(OUTPUT_BYTES):
            self._errors.truncate(0)
        return text.decode(errors="backslashreplace")

    def ending(self, seconds: float) -> str | None:
        """How it ended, if it does within this time."""
        try:
            code = self._popen.wait(seconds)
        except subprocess.TimeoutExpired:
            return None
        return f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"

    def stop(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            if hasattr(os, "killpg"):
                os.killpg(self._popen.pid, signal.SIGKILL)  # with whatever the solver started
        self._popen.kill()
        self._popen.wait()
        self._requests.put(b"")
        self._room.release(100_000)
        self._errors.close()

    def _write(self) -> None:
        with suppress(OSError), self._popen.stdin as pipe:
            while line := self._requests.get():
                pipe.write(line)
                pipe.flush()

    def _read(self) -> None:
        with self._popen.stdout as pipe:
            while self._room.acquire() and (line := pipe.readline(LINE_BYTES)):
                self._lines.put(line)
        self._lines.put(b"")


class Solver:
    """Its process starts when needed, and again after it was lost."""

    name: str
    slowest = 0.0
    """The seconds of the longest call that returned."""
    _process: Process | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(self, problem: Problem, seconds: float) -> Reply:
        raise NotImplementedError

    def stop(self) -> None:
        if self._process:
            self._process.stop()
        self._process = None
