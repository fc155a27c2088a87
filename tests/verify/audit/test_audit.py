import io
import re
import subprocess
import sys
from pathlib import Path

import audited_solvers
import numpy as np
import pytest

from verify.audit import adapters
from verify.audit.child import Child
from verify.audit.problems import TrustRegion

SOLVERS = audited_solvers.__file__


@pytest.fixture
def audit(command):
    def run(solver, *options, subproblem="trust-region"):
        target = solver if ":" in solver or "-" in solver else f"{SOLVERS}:{solver}"
        return command(subproblem, target, "--inputs", "12", "--max-dimension", "4", *options)

    return run


def kinds(output):
    return re.findall(r"^# ([a-z-]+): \S+ (?:did|ended|raised|returned|left|fell|changed|printed)", output, re.M)


@pytest.mark.parametrize(
    ("name", "kind", "detail"),
    [
        ("raises", "exception", "ZeroDivisionError"),
        ("exits", "exception", "SystemExit"),
        ("reads_input", "exception", "EOFError"),
        ("returns_nan", "not-finite", "nan"),
        ("returns_nothing", "shape", "None"),
        ("returns_column", "shape", "(2, 1)"),
        ("returns_pair", "shape", "True"),
        ("returns_complex", "shape", "complex128"),
        ("overwrites", "mutation", "changed g"),
        ("prints", "output", r"\x1b[2J"),
        ("prints_natively", "output", "iteration 1"),
    ],
)
def test_misbehaviour_is_reported_and_shrunk(audit, name, kind, detail):
    code, output = audit(name)
    assert code == 1 and kinds(output) == [kind] and detail in output
    assert "g = np.array([1.0, 0.0])\nH = np.array([[0.0, 0.0],\n" in output and "radius = 1.0\n" in output


@pytest.mark.parametrize(
    ("name", "kind", "detail"),
    [("dies", "crash", "exit code 0"), ("aborts", "crash", "signal 6"), ("hangs_with_the_gil", "hang", "<lambda>")],
)
def test_the_child_is_replaced_after_it_is_lost(name, kind, detail):
    with Child(f"{SOLVERS}:{name}") as child:
        assert detail in getattr(
            child.call(TrustRegion([1.0, 0.0], [[1.0, 0.0], [0.0, 1.0]], 1.0), 0.2 if kind == "hang" else 60), kind
        )
        assert child.call(TrustRegion([1.0], [[1.0]], 2.0), 60).step == [-1.0]


def test_repeated_hangs_end_the_search(audit, tmp_path):
    (tmp_path / "stuck.py").write_text("def solve(g, H, radius):\n    while True: pass\n")
    code, output = audit(f"{tmp_path}/stuck.py:solve", "--time-limit", "0.05")
    assert code == 1 and kinds(output) == ["hang"] and "3 inputs" in output and "stopped short of 12" in output


@pytest.mark.parametrize(("name", "kind"), [("overwrites", "mutation"), ("prints", "output")])
def test_harmless_misbehaviour_can_be_allowed(audit, name, kind):
    code, output = audit(name, "--allow", kind)
    assert code == 0 and output.endswith("passed\n")


def test_a_failure_that_needs_earlier_calls_says_so(audit):
    assert "did not recur" in audit("wears_out")[1]


def test_the_printed_script_reproduces_the_failure(audit):
    output = audit("raises")[1]
    replay = subprocess.run([sys.executable, "-c", output[output.index("# exception") :]], capture_output=True)
    assert b"ZeroDivisionError" in replay.stderr


def test_the_seed_decides_the_output(audit):
    first, again, other = (audit("trust_region", "--seed", seed)[1].splitlines()[1:] for seed in (0, 0, -1))
    assert first == again != other


def test_a_module_in_the_current_folder_is_found(audit, monkeypatch):
    monkeypatch.chdir(Path(SOLVERS).parent)
    assert audit("audited_solvers:cubic", subproblem="cubic")[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["scipy-exakt"], "one of scipy-exact"),
        (["galahad-rqs"], "solves the cubic subproblem"),
        (["math:"], "MODULE:FUNCTION"),
        (["missing.py:solve"], "there is no file missing.py"),
        (["missing_module:solve"], "No module named 'missing_module'"),
        (["math:solve"], "no attribute 'solve'"),
        (["math:pi"], "not a function"),
        (["math:sqrt"], "must take (g, H, radius or sigma)"),
        (["trust_region", "--share", "nan"], "--share must be from 0 to 1"),
        (["trust_region", "--inputs", "0"], "--inputs must be"),
        (["trust_region", "--time-limit", "0"], "--time-limit must be"),
        (["trust_region", "--command", "true"], "exactly one of"),
        (["trust_region", "--method-share", "0.5"], "needs --method dogleg or cg"),
        (["trust_region", "--max-dimension", "51"], "--max-dimension must be from 1 to 50"),
        (["trust_region", "--min-dimension", "5"], "--min-dimension must be from 1 to 4"),
        (["trust_region", "--min-scale", "0"], "--min-scale must be"),
        (["trust_region", "--min-scale", "1", "--max-scale", "2"], "ten times --min-scale"),
    ],
)
def test_wrong_use(audit, words, message):
    code, output = audit(*words)
    assert code == 2 and message in output


@pytest.mark.parametrize("text", ["def solve(:", "raise SystemExit", "import os; os._exit(3)"])
def test_a_module_that_does_not_import_is_wrong_use(audit, tmp_path, text):
    (tmp_path / "broken.py").write_text(text)
    code, output = audit(f"{tmp_path}/broken.py:solve")
    assert code == 2 and "cannot load" in output


@pytest.mark.parametrize("name", ["scipy_exact", "scipy_krylov"])
def test_scipy_adapters_solve_an_easy_case(name):
    problem = TrustRegion([3.0, 4.0], [[1.0, 2.0], [2.0, -1.0]], 1.0)
    step = getattr(adapters, name)(np.array(problem.g), np.array(problem.H), problem.size)
    assert step == pytest.approx([float(a) for a in problem.best.step], abs=0.1)


def test_a_method_is_only_for_the_trust_region(audit):
    code, output = audit("cubic", "--method", "cg", subproblem="cubic")
    assert code == 2 and "not the cubic one" in output


def test_a_dogleg_is_given_indefinite_matrices_only_if_it_asks(audit):
    code, output = audit("dogleg", "--method", "dogleg")
    assert code == 0 and " 0  indefinite H" in output and re.search(r"[1-9]  second leg", output)
    assert audit("dogleg", "--method", "dogleg", "--hessian", "any")[0] == 1


def test_a_folder_with_its_own_verify_module(audit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("verify.py").write_text("def step(g, H, radius):\n    return 0 * g\n")
    assert kinds(audit("verify:step", "--share", "0")[1]) == ["cauchy"]
    output = audit("scipy-dogleg", "--share", "1", "--max-dimension", "2")[1]
    assert kinds(output) == ["share"]
    subprocess.run([sys.executable, "-c", output[output.index("# share") :]], check=True)


def test_output_that_is_not_utf8(audit, tmp_path, monkeypatch):
    source = "import os\ndef step(g, H, radius):\n    os.write(1, b'caf\\xe9')\n    raise ValueError('σ ≤ 0')\n"
    (tmp_path / "latin.py").write_text(source, "utf-8")
    stream = io.TextIOWrapper(io.BytesIO(), "ascii", "surrogateescape")
    monkeypatch.setattr(sys, "stdout", stream)
    assert audit(f"{tmp_path}/latin.py:step")[0] == 1
    assert rb"\u03c3 \u2264 0" in stream.buffer.getvalue() and rb"xe9" in stream.buffer.getvalue()
