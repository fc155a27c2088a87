"""A solver in a process of its own, so that its crash or hang costs one answer and no more."""

import atexit
import json
import os
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL, PIPE
from time import monotonic
from typing import Any


class Server:
    """Runs a script that answers each line of JSON with another. It starts when asked, and again if it has died."""

    def __init__(self, script: Path) -> None:
        self.command, self.lock = [sys.executable, "-P", str(script)], threading.Lock()
        self.process: Any = None
        self.owner = 0  # a forked process must not share its parent's pipes
        atexit.register(self.stop)

    def ask(self, question: Any, seconds: float) -> Any:
        """Raises TimeoutError after `seconds`, and EOFError if the process dies first."""
        with self.lock:
            if self.owner != os.getpid() or self.process.poll() is not None:
                self._start()
            line, deadline = b"", monotonic() + seconds
            watchdog = threading.Timer(seconds, self.process.kill)
            try:
                watchdog.start()
                with suppress(OSError):
                    self.process.stdin.write(json.dumps(question).encode() + b"\n")
                    self.process.stdin.flush()
                    line = self.process.stdout.readline()
            finally:
                watchdog.cancel()
                if not line.endswith(b"\n"):  # after Ctrl-C too, or a late answer would pass for the next one
                    self.stop()
        if not line.endswith(b"\n"):
            raise TimeoutError if monotonic() >= deadline else EOFError
        return json.loads(line)

    def stop(self) -> None:
        if self.owner == os.getpid():
            self.owner = 0
            self.process.kill()
            self.process.communicate()

    def _start(self) -> None:
        self.stop()
        # A context of z3 takes megabytes. Unless glibc keeps them, fetching them costs more than most steps.
        tuning = {"MALLOC_TRIM_THRESHOLD_": str(64 << 20), "MALLOC_MMAP_THRESHOLD_": str(32 << 20)}
        self.process = subprocess.Popen(self.command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=os.environ | tuning)
        self.owner = os.getpid()
