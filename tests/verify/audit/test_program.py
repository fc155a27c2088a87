import math
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from verify.audit import program
from verify.audit.problems import TrustRegion
from verify.audit.program import Program, numbers, request

LOOP = """import os, sys, time
for line in sys.stdin:
    n = int(line.split()[0])
    zeros = "0 " * n
    {}
"""


def python(body):
    return shlex.join([sys.executable, "-uISc", LOOP.format(body)])


def test_the_request():
    assert request(TrustRegion([1.0, -2.0], [[3.0, 1e-9], [1e-9, 4.0]], 0.5)) == "2 0.5 1.0 -2.0 3.0 1e-09 1e-09 4.0"
    assert request(TrustRegion([1.0], [[2.0]], 3.0, [-0.5], [float("inf")])) == "1 3.0 1.0 2.0 -0.5 inf"


@pytest.mark.parametrize(
    ("line", "entries"),
    [
        ("  1.0D-3  -2.5d+2 .5 7. 1E2\r\n", [1e-3, -250, 0.5, 7, 100]),
        ("0.1234-100,\t2*0.5", [0.1234e-100, 0.5, 0.5]),
        ("-Infinity +inf", [-math.inf, math.inf]),
        ("step 1", []),
        ("1.0 *******", []),
        ("1_000", []),
        ("1-2", []),
    ],
)
def test_numbers_as_programs_write_them(line, entries):
    assert numbers(line) == entries


def test_nan_as_programs_write_it():
    assert list(map(math.isnan, numbers("NaN -nan(ind)"))) == [True, True]


@pytest.mark.parametrize(
    ("body", "kind", "detail"),
    [
        ("time.sleep(1000)", "hang", "flush"),
        ("os.abort()", "crash", "signal 6"),
        ("sys.exit('not definite')", "crash", "not definite"),
        ("break", "crash", "line after line"),
        ("print(zeros, 0)", "shape", "of length 2 where n is 1"),
        ("print('failed')", "shape", "'failed', and then no answer"),
        ("while True: print('x' * 50)", "shape", "and then no answer"),
        ("print('iteration 1'); print(zeros)", "output", "iteration 1"),
        ("os.write(1, f'{zeros}\\ndone\\n'.encode())", "output", "done"),
        ("os.write(2, b'caf\\xe9'); print(zeros)", "output", r"caf\xe9"),
    ],
)
def test_misbehaviour(monkeypatch, body, kind, detail):
    waits = kind == "hang" or "no answer" in detail
    monkeypatch.setattr(program, "START_SECONDS", 0)
    with Program(python(body)) as solver:
        reply = solver.call(TrustRegion([1.0], [[1.0]], 1.0), 0.5 if waits else 60)
    assert detail in getattr(reply, kind)
    assert reply.step == ([0] if kind == "output" else None)


def test_a_program_that_never_reads_cannot_block_the_audit(monkeypatch):
    monkeypatch.setattr(program, "START_SECONDS", 0)
    with Program(shlex.join([sys.executable, "-ISc", "import time; time.sleep(1000)"])) as solver:
        assert solver.call(TrustRegion([1 / 3] * 99, [[1 / 3] * 99] * 99, 1.0), 0.1).hang


def test_the_program_is_started_once(command, tmp_path):
    body = f"print(os.getpid(), file=open({str(tmp_path / 'log')!r}, 'a'), flush=True); print(zeros)"
    options = "--cauchy", 0, "--share", 0, "--inputs", 20, "--max-dimension", 4
    assert command("cubic", "--command", python(body), *options)[0] == 0
    calls = (tmp_path / "log").read_text().split()
    assert len(calls) == 20 and len(set(calls)) == 1


@pytest.mark.parametrize(
    ("text", "message"), [("./missing", "cannot start ./missing"), ("", "names no program"), ("a 'b", "cannot split")]
)
def test_wrong_use(command, text, message):
    code, output = command("cubic", "--command", text)
    assert code == 2 and message in output


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_example_in_the_manual(command, tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs" / "audit-steps.md").read_text("utf-8")
    source, rest = page.split("```c\n")[1].split("```", 1)
    build, audit = map(shlex.split, rest.split("```sh\n")[1].splitlines()[:2])
    monkeypatch.chdir(tmp_path)
    Path("cg.c").write_text(source, "utf-8")
    subprocess.run(build, check=True)
    assert command(*audit[2:], "--inputs", 100)[0] == 0

    code, output = command("trust-region", "--command", "./cg", "--inputs", 20, "--max-dimension", 3)
    step, echo = (next(line for line in output.splitlines() if line.startswith(s)) for s in ("# step", "echo"))
    replayed = subprocess.run(echo, shell=True, capture_output=True, text=True).stdout
    assert code == 1 and step == f"# step = {numbers(replayed)}"
