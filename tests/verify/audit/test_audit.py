import re
import subprocess
import sys
from pathlib import Path

import audited_solvers
import numpy as np
import pytest

from verify.audit.child import Child, Reply
from verify.audit.judge import judge
from verify.audit.problems import Cubic, TrustRegion
from verify.audit.promise import Promise
from verify.audit.search import Audit
from verify.commands import cli

SOLVERS = audited_solvers.__file__


@pytest.fixture
def audit(capsys):
    """The exit code and all that was printed."""

    def run(solver, *options, subproblem="trust-region"):
        target = solver if ":" in solver or "-" in solver else f"{SOLVERS}:{solver}"
        code = cli.main(["audit", subproblem, target, "--inputs", "40", *options])
        return code, "".join(capsys.readouterr())

    return run


class InProcess:
    """Stands in for the child where only the judging is under test."""

    def __init__(self, solver):
        self.solver = solver

    def call(self, g, H, size, seconds):
        return Reply(step=self.solver(np.array(g), np.array(H), size).tolist())


def survey(name, subproblem=TrustRegion, count=100, **promise):
    return Audit(InProcess(getattr(audited_solvers, name)), Promise(**promise), 5).survey(subproblem, count, seed=0)


def kinds(output):
    return re.findall(r"^# ([a-z-]+): \S+ (?:did|ended|raised|returned|left|fell|changed|printed)", output, re.M)


@pytest.mark.parametrize(("name", "subproblem"), [("trust_region", TrustRegion), ("cubic", Cubic)])
def test_a_correct_solver_passes_with_far_less_than_the_default_tolerances(name, subproblem):
    seen = survey(name, subproblem, 400, overshoot=0, cauchy=1, share=1, rounding=1e-14)
    assert not seen.counts
    assert min(seen.cases[case] for case in ("easy", "hard", "interior")) >= 10


@pytest.mark.parametrize(
    ("name", "subproblem", "failures", "promise"),
    [
        ("too_long", TrustRegion, {"radius"}, {"overshoot": 0.002}),
        ("too_short", TrustRegion, {"cauchy", "share"}, {"cauchy": 0.98, "share": 0.98}),
        ("cauchy_point", TrustRegion, {"share"}, {"share": 0}),
        ("lanczos", TrustRegion, {"share"}, {"krylov": 1e-8}),
        ("wrong_weight", Cubic, {"cauchy", "share"}, {"cauchy": 0.7, "share": 0.7}),
    ],
)
def test_a_solver_is_judged_by_its_promise(name, subproblem, failures, promise):
    assert set(survey(name, subproblem).counts) == failures
    assert not survey(name, subproblem, **promise).counts


def test_the_krylov_promise_still_asks_for_more_than_the_cauchy_point():
    assert set(survey("cauchy_point", krylov=1e-8).counts) == {"share"}


def test_a_tiny_decrease_counts_unless_it_is_forgiven():
    problem, reply = TrustRegion([1e-30], [[1.0]], 1.0), Reply(step=[0.0])
    assert set(judge(problem, reply, Promise()).failures) == {"cauchy", "share"}
    assert not judge(problem, reply, Promise(absolute=1e-60)).failures


def test_curvature_within_rounding_of_zero_may_be_missed():
    def failures(eigenvalue):
        return judge(TrustRegion([1, 0], [[1, 0], [0, eigenvalue]], 1e8), Reply(step=[-1, 0]), Promise()).failures

    assert not failures(-1e-16) and failures(-1e-10)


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
            child.call([1.0, 0.0], [[1.0, 0.0], [0.0, 1.0]], 1.0, 0.2 if kind == "hang" else 60), kind
        )
        assert child.call([1.0], [[1.0]], 2.0, 60).step == [-1.0]


def test_repeated_hangs_end_the_search(audit, tmp_path):
    (tmp_path / "stuck.py").write_text("def solve(g, H, radius):\n    while True: pass\n")
    code, output = audit(f"{tmp_path}/stuck.py:solve", "--time-limit", "0.05")
    assert code == 1 and kinds(output) == ["hang"] and "3 inputs" in output and "stopped short of 40" in output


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
    assert audit("too_short") == audit("too_short")
    assert audit("too_short")[1].splitlines()[1:] != audit("too_short", "--seed", "1")[1].splitlines()[1:]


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
        (["math:sqrt"], "must take g, H and the radius"),
        (["trust_region", "--share", "nan"], "--share must be from 0 to 1"),
        (["trust_region", "--inputs", "0"], "--inputs must be"),
        (["trust_region", "--time-limit", "0"], "--time-limit must be"),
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
    with Child(f"verify.audit.adapters:{name}") as child:
        step = child.call(problem.g, problem.H, problem.size, 60).step
    assert step == pytest.approx([float(a) for a in problem.best.step], abs=0.1)
