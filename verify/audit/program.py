"""A solver in any language: a program that answers each line `n size g H` with a line of n numbers."""

import os
import re
import shlex
import time
from dataclasses import replace

from verify.audit.problems import Problem
from verify.audit.process import OUTPUT_BYTES, Process, Reply, Solver
from verify.errors import UsageError

START_SECONDS = 10  # added to the time limit of the very first call
EXIT_SECONDS = 2
LINGER_SECONDS, FIRST_LINGER_SECONDS = 0.001, 0.05  # how long to listen for more after an answer
# Fortran may write D or Q for E, and drops the letter before an exponent of three digits.
NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d{3}))?", re.ASCII | re.IGNORECASE)
NOT_FINITE = re.compile(r"([-+]?(?:nan|inf))(?:inity|\(\w*\))?", re.ASCII | re.IGNORECASE)
REPEATED = re.compile(r"(?:([1-9]\d?)\*)?(.*)", re.ASCII)  # list-directed output may write 2*0.5 for 0.5 0.5


def request(problem: Problem) -> str:
    entries = [entry for row in (problem.g, *problem.H, problem.lower, problem.upper) for entry in row]
    return " ".join(map(repr, [len(problem.g), problem.size, *entries]))


def number(word: str) -> float | None:
    if found := NUMBER.fullmatch(word):
        return float(f"{found[1]}e{found[2] or found[3] or 0}")
    return float(found[1]) if (found := NOT_FINITE.fullmatch(word)) else None


def numbers(line: str) -> list[float]:
    """Empty unless the line holds numbers and nothing else."""
    entries: list[float] = []
    for count, word in (REPEATED.findall(word)[0] for word in line.replace(",", " ").split()):
        if (entry := number(word)) is None:
            return []
        entries += [entry] * int(count or 1)
    return entries


class Program(Solver):
    def __init__(self, command: str) -> None:
        try:
            words = shlex.split(command)
        except ValueError as error:
            raise UsageError(f"cannot split --command into words: {error}") from None
        if not words:
            raise UsageError("--command names no program")
        self.name, self._words = command, command if os.name == "nt" else words
        self._start_seconds: float = START_SECONDS

    def call(self, problem: Problem, seconds: float) -> Reply:
        started, is_new = time.monotonic(), self._process is None
        process = self._process = self._process or self._start()
        early = "" if is_new else _rest(process, 0)  # left from the last call, and never this one's answer
        process.send(request(problem))
        reply = _answer(process, len(problem.g), seconds + is_new * self._start_seconds)
        spent = time.monotonic() - started
        if is_new:
            self._start_seconds = 0 if reply.timed_out else 3 * spent
        if reply.lost:  # there is no telling which line answers which request any more
            self.stop()
            return reply
        self.slowest = max(self.slowest, 0 if is_new else spent)
        late = _rest(process, FIRST_LINGER_SECONDS if is_new else LINGER_SECONDS)
        return replace(reply, output=early + reply.output + late + process.errors())

    def _start(self) -> Process:
        try:
            return Process(self._words)
        except OSError as error:
            here = f"; for the one in this folder write ./{self._words[0]}" if os.path.isfile(self._words[0]) else ""
            advice = here if isinstance(error, FileNotFoundError) and os.sep not in self._words[0] else ""
            raise UsageError(f"cannot start {self.name}: {error.strerror}{advice}") from None


def _answer(process: Process, n: int, seconds: float) -> Reply:
    """The first line of numbers is the answer. Other lines are stray output, unless no answer follows them."""
    deadline, stray, line = time.monotonic() + seconds, "", None
    while time.monotonic() < deadline and (line := process.receive(deadline - time.monotonic())):
        if len(step := numbers(line)) == n:
            return Reply(step=step, output=stray)
        if step:
            return Reply(shape=f"{line.strip()[:200]!r}, of length {len(step)} where n is {n}", lost=True)
        stray = (stray + line)[-OUTPUT_BYTES:] if line.strip() else stray
    if ending := process.ending(EXIT_SECONDS if line == "" else 0):
        advice = "; it must answer line after line until its input ends" if ending == "exit code 0" else ""
        return Reply(crash=f"{ending}{advice}\n{stray}{process.errors()}".strip(), lost=True)
    waited = f"no answer within {seconds:.3g} s"
    if stray:
        return Reply(shape=f"{stray.strip()[-200:]!r}, and then {waited}", lost=True, timed_out=True)
    advice = "Does it end each answer with a newline, and flush it?"
    return Reply(hang=f"{waited}. {advice}\n{process.errors()}".strip(), lost=True, timed_out=True)


def _rest(process: Process, seconds: float) -> str:
    """What else it prints within this time."""
    lines: list[str] = []
    while len(lines) < 100 and (line := process.receive(0 if lines else seconds)):
        lines.append(line)
    return "".join(filter(str.strip, lines))[-OUTPUT_BYTES:]
