"""The two solvers. Each reads an obligation's text afresh, and is bounded by its own count of work."""

import atexit
import ctypes
import json
import platform
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from math import ceil
from pathlib import Path
from subprocess import DEVNULL, PIPE
from typing import Any

from verify.errors import TimeUp

# A tactic, the seed of its order of variables, and its work. nlsat's cost depends wildly on that order.
ATTEMPTS = (
    ("qfnra-nlsat", 0, 20_000),
    ("smt", 0, 20_000),
    *(("qfnra-nlsat", seed, 30_000) for seed in (1, 2, 3)),
    *(("qfnra-nlsat", seed, 300_000) for seed in (0, 4, 5, 1)),
)
BRIEF = 5  # attempts, for a step that is expected to fail
CVC5_SECONDS = 10
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # from malloc.h

_limits = ContextVar("limits", default=(60.0, len(ATTEMPTS)))


@contextmanager
def limits(seconds: float | None = None, attempts: int = len(ATTEMPTS)) -> Iterator[None]:
    token = _limits.set((seconds or _limits.get()[0], attempts))
    try:
        yield
    finally:
        _limits.reset(token)


def z3_answer(script: str) -> tuple[str, dict[str, str]]:
    """sat with a model, unsat, or unknown."""
    seconds, attempts = _limits.get()
    answers = (_attempt(script, *attempt, seconds) for attempt in ATTEMPTS[:attempts])
    return next((answer for answer in answers if answer[0] != "unknown"), ("unknown", {}))


@lru_cache(maxsize=8192)
def _attempt(script: str, tactic: str, seed: int, work: int, seconds: float) -> tuple[str, dict[str, str]]:
    import z3

    _keep_freed_memory()
    context = z3.Context()  # its own, since z3's choices depend on what a context has seen
    core = z3.With(z3.Tactic(tactic, context), ctx=context, **({"shuffle_vars": True, "seed": seed} if seed else {}))
    solver = z3.Then("simplify", "propagate-values", "solve-eqs", core, ctx=context).solver()
    solver.set(rlimit=work, timeout=ceil(1000 * seconds))
    solver.from_string(script)
    answer = str(solver.check())
    # z3 does not count its arithmetic on huge numbers, so it can hang within its resources. That must not pass for
    # "unknown", or the clock would choose between `proved` and `holds`.
    reason = solver.reason_unknown() if answer == "unknown" else ""
    if reason == "timeout":
        raise TimeUp(f"z3 was stopped at the time limit of {seconds:g} s; simplify the proof")
    if "keyboard" in reason:  # z3 takes Ctrl-C for itself
        raise KeyboardInterrupt
    model = solver.model() if answer == "sat" else {}
    values = {str(name): model[name] for name in model}
    return answer, {
        name: v.as_decimal(6).rstrip("?") if hasattr(v, "as_decimal") else str(v) for name, v in values.items()
    }


@cache
def _keep_freed_memory() -> None:
    """A context of z3 takes megabytes. Fetching them from the system for each step would cost more than the step."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(M_TRIM_THRESHOLD, 64 << 20)
        ctypes.CDLL(None).mallopt(M_MMAP_THRESHOLD, 32 << 20)


@lru_cache(maxsize=8192)
def cvc5_answer(script: str) -> str:
    """sat, unsat, or unknown if it gives up, which changes no verdict.

    cvc5 does not count all its work, and cannot be interrupted in it. So it runs in a process that can be ended.
    """
    server = _cvc5_server()
    watchdog = threading.Timer(CVC5_SECONDS, server.kill)
    watchdog.start()
    try:
        server.stdin.write(json.dumps(script) + "\n")
        answer = server.stdout.readline().strip()
    finally:
        watchdog.cancel()
    if not answer:
        server.communicate()
        _cvc5_server.cache_clear()
    return answer or "unknown"


@cache
def _cvc5_server() -> Any:
    command = [sys.executable, "-P", str(Path(__file__).with_name("cvc5_server.py"))]
    server = subprocess.Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True, bufsize=1)
    atexit.register(lambda: server.poll() is None and server.communicate())
    return server
