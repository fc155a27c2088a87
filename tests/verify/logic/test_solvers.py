"""A solver that is missing, crashes or hangs costs one answer, and the results say what happened."""

import os
import signal

import pytest
from helpers import lemmacheck, results_in

from verify.logic import solver
from verify.logic.kernel import decide
from verify.logic.process import Server
from verify.proof import Scalar, second_opinion

CLAIMS = """
from types import SimpleNamespace
from verify import at_least
from verify.proof import Scalar, have, proof_of, theorem

a = Scalar.symbol("a")

@theorem("Square", given=lambda draw: SimpleNamespace(a=draw.real("a", 0, 1)), effort=0)
def square():
    yield at_least(a**2 + 1, a)

proof_of(square)(have)
"""
ON_Z3 = """
import os, sys, time
if sys.argv[0].endswith("z3_server.py") or "z3_server" in " ".join(sys.orig_argv):
    import z3
    check = z3.Solver.check
    def faulty(self):
        {fault}
        return check(self)
    z3.Solver.check = faulty
"""


def run(folder, module, text, *options):
    (folder / "lemmas.py").write_text(CLAIMS)
    (folder / "faults").mkdir()
    (folder / "faults" / f"{module}.py").write_text(text)
    done = lemmacheck("run", "lemmas.py", "--profile", "quick", *options, cwd=folder, PYTHONPATH=str(folder / "faults"))
    return results_in(folder / "reports")["claims"][0], done.stdout


@pytest.mark.parametrize(
    ("fault", "verdict", "reason"),
    [
        ("os.path.exists('once') or (open('once', 'w'), os.abort())", "proved", ""),
        ("os.abort()", "holds", "crashed, at each attempt"),
        ("time.sleep(99)", "inconclusive", "z3 was stopped at the time limit of 2 s"),
    ],
)
def test_a_fault_of_z3_never_costs_the_worker(tmp_path, fault, verdict, reason):
    record, _ = run(tmp_path, "sitecustomize", ON_Z3.format(fault=fault), "--time-limit", 2, "--no-report")
    assert record["verdict"] == verdict and reason in record["reason"]


@pytest.mark.parametrize(
    ("text", "answer", "words"),
    [("raise ImportError", "missing", "not installed"), ("import os; os.abort()", "crashed", "crashed")],
)
def test_the_terminal_and_the_report_say_why_cvc5_gave_no_answer(tmp_path, text, answer, words):
    record, output = run(tmp_path, "cvc5", text)
    assert record["verdict"] == "proved" and record["proof"]["steps"][0]["cvc5"] == answer and words in output
    for page in ("axioms.html", "claims/lemmas--square.html"):
        html = (tmp_path / "reports" / "html" / page).read_text("utf-8")
        assert words in html and "out of work" not in html


def test_a_solver_that_was_killed_is_started_again():
    a = Scalar.symbol("a")
    for n in range(3):
        script = decide(a**2 + 777 + n > 0).arguments["obligation"].script
        assert second_opinion.cvc5_answer(script) == "unsat"
        for server in (solver._z3, second_opinion._cvc5):
            os.kill(server.process.pid, signal.SIGKILL)


def test_an_interrupted_question_leaves_no_answer_for_the_next(tmp_path):
    script = (
        "import sys, time\nfor line in sys.stdin:\n    time.sleep(float(line))\n    print(line, end='', flush=True)"
    )
    (tmp_path / "slow.py").write_text(script)
    server, before = Server(tmp_path / "slow.py"), signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        server.ask(1, 30)
    signal.signal(signal.SIGALRM, before)
    assert server.ask(0, 30) == 0
