"""A solver in a process of its own, where nothing that it does can harm the audit."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from verify.errors import UsageError

WORKER = str(Path(__file__).with_name("worker.py"))
IMPORT_SECONDS = 60
GRACE_SECONDS = 2  # for the child's own watchdog, which goes first
OUTPUT_BYTES = 2000


@dataclass(frozen=True)
class Reply:
    """What came of one call. Exactly one of the first five is set."""

    step: list[float] | None = None
    hang: str | None = None
    crash: str | None = None
    exception: str | None = None
    shape: str | None = None
    changed: list[str] = field(default_factory=list)
    output: str = ""


class Child:
    """Calls `MODULE:FUNCTION` or `FILE.py:FUNCTION`. The process starts when needed, and again after it has ended."""

    def __init__(self, target: str) -> None:
        self.place, _, self.name = target.rpartition(":")
        if not self.place or not all(part.isidentifier() for part in self.name.split(".")):
            raise UsageError(f"name the solver as MODULE:FUNCTION or FILE.py:FUNCTION, not as {target!r}")
        if (self.place.endswith(".py") or "/" in self.place) and not Path(self.place).is_file():
            raise UsageError(f"there is no file {self.place}")
        self.slowest = 0.0
        """The seconds of the longest call that returned."""
        self._process: Any = None

    def __enter__(self) -> "Child":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def call(self, g: list[float], H: list[list[float]], size: float, seconds: float) -> Reply:
        if self._process is None:
            self._start()
        started = time.monotonic()
        reply = self._ask(seconds, g, H, size)
        if not reply.hang:
            self.slowest = max(self.slowest, time.monotonic() - started)
        return reply

    def stop(self) -> None:
        if self._process is None:
            return
        process, self._process = self._process, None
        with suppress(ProcessLookupError, PermissionError):
            if hasattr(os, "killpg"):
                os.killpg(process.pid, signal.SIGKILL)  # with whatever the solver started
        process.kill()
        process.wait()
        with suppress(OSError):
            process.stdin.close()
        self._output.close()

    def _start(self) -> None:
        self._output = tempfile.TemporaryFile("a+b", buffering=0)  # noqa: SIM115 (closed in stop)
        self._process = subprocess.Popen(
            [sys.executable, "-u", "-P", WORKER, self.place, self.name],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._output,
            env=os.environ | {"GFORTRAN_UNBUFFERED_PRECONNECTED": "y", "PYTHONIOENCODING": "utf-8"},
            start_new_session=True,
        )
        self._lines: SimpleQueue[bytes] = SimpleQueue()
        threading.Thread(target=_forward, args=(self._process.stdout, self._lines), daemon=True).start()
        reply = self._ask(IMPORT_SECONDS)
        if cause := reply.exception or reply.crash or reply.hang:
            self.stop()
            raise UsageError(f"cannot load {self.place}:{self.name}:\n{cause}")

    def _ask(self, seconds: float, *arguments: Any) -> Reply:
        self._output.truncate(0)
        with suppress(OSError, Empty):
            self._process.stdin.write(json.dumps([seconds, *arguments]).encode() + b"\n")
            self._process.stdin.flush()
            if line := self._lines.get(timeout=seconds + GRACE_SECONDS):
                return Reply(**json.loads(line), output=self._printed())
        return self._post_mortem(seconds)

    def _post_mortem(self, seconds: float) -> Reply:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(GRACE_SECONDS)
        code, printed = self._process.returncode, self._printed()
        self.stop()
        theirs = "".join(line for line in printed.splitlines(keepends=True) if WORKER not in line).strip()
        if code is None or (code == 1 and "Timeout (" in printed):
            stack = theirs.partition("(most recent call first):")[2]
            return Reply(hang=f"no answer within {seconds:g} s{stack}")
        ending = f"signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exit code {code}"
        return Reply(crash=f"{ending}\n{theirs.partition('Extension modules:')[0]}".strip())

    def _printed(self) -> str:
        """The end of what the process printed during this call."""
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - OUTPUT_BYTES))
        return self._output.read(OUTPUT_BYTES).decode(errors="replace")


def _forward(pipe: IO[bytes], lines: SimpleQueue[bytes]) -> None:
    """A pipe cannot be read with a timeout on every system, but a queue can."""
    with pipe:
        for line in pipe:
            lines.put(line)
    lines.put(b"")
