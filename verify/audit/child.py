"""A solver written in Python, which `worker.py` calls in a child process."""

import json
import sys
import time
from pathlib import Path
from typing import Any

from verify.audit import adapters
from verify.audit.problems import Problem
from verify.audit.process import Process, Reply, Solver
from verify.errors import UsageError

WORKER = str(Path(__file__).with_name("worker.py"))
IMPORT_SECONDS = 60
GRACE_SECONDS = 2  # for the child's own watchdog, which goes first


class Child(Solver):
    """Calls `MODULE:FUNCTION` or `FILE.py:FUNCTION`."""

    def __init__(self, target: str, parameters: str = "g, H, radius or sigma") -> None:
        self.parameters = parameters
        self.place, _, self.name = target.rpartition(":")
        if not self.place or not all(part.isidentifier() for part in self.name.split(".")):
            raise UsageError(f"name the solver as MODULE:FUNCTION or FILE.py:FUNCTION, not as {target!r}")
        if (self.place.endswith(".py") or "/" in self.place) and not Path(self.place).is_file():
            raise UsageError(f"there is no file {self.place}")
        self.folder = Path(__file__).parents[2] if self.place == adapters.__name__ else Path.cwd()
        """Where modules are looked for first. A user's own verify.py must not hide the adapters."""

    def call(self, problem: Problem, seconds: float) -> Reply:
        return self.ask(seconds, problem.arguments)

    def ask(self, seconds: float, request: dict[str, Any] | str) -> Reply:
        """A subproblem's arguments, or the source of a whole problem."""
        process = self._process or self._start()
        started = time.monotonic()
        reply = self._ask(process, seconds, request)
        if not reply.hang:
            self.slowest = max(self.slowest, time.monotonic() - started)
        return reply

    def _start(self) -> Process:
        words = [sys.executable, "-u", "-P", WORKER, self.place, self.name, str(self.folder), self.parameters]
        process = self._process = Process(words, PYTHONIOENCODING="utf-8")
        reply = self._ask(process, IMPORT_SECONDS)
        if cause := reply.exception or reply.crash or reply.hang:
            self.stop()
            raise UsageError(f"cannot load {self.place}:{self.name}:\n{cause}")
        return process

    def _ask(self, process: Process, seconds: float, request: Any = None) -> Reply:
        process.send(json.dumps([seconds, request]))
        if line := process.receive(seconds + GRACE_SECONDS):
            return Reply(**json.loads(line), output=process.errors())
        ending, printed = process.ending(GRACE_SECONDS), process.errors()
        self.stop()
        theirs = "".join(line for line in printed.splitlines(keepends=True) if WORKER not in line).strip()
        if ending is None or (ending == "exit code 1" and "Timeout (" in printed):
            stack = theirs.partition("(most recent call first):")[2]
            return Reply(hang=f"no answer within {seconds:g} s{stack}", lost=True, timed_out=True)
        return Reply(crash=f"{ending}\n{theirs.partition('Extension modules:')[0]}".strip(), lost=True)
