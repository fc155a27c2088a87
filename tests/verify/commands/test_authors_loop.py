import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from helpers import COMMAND, lemmacheck, results_in

from verify import Matrix, Vector, at_most, check, claim
from verify.commands.cli import main
from verify.logic.kernel import AXIOMS

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"
FILE = r'''
from types import SimpleNamespace
from verify import assume, at_most, norm
from verify.proof import *

u, v, d = VectorTerm.symbol("u"), VectorTerm.symbol("v"), Scalar.symbol("d", k)
SHORT = Assumption("Short & 100% σ", (norm(u) <= 1) & (norm(v) <= 2 * norm(u)))

def pairs(draw):
    u = draw.vector("u", 1, -1, 1)
    return SimpleNamespace(u=u, v=2 * draw.real("share", 0, 1) * u, d=[0], iterations=range(1))

@lemma(norm(v) <= 2)
def v_is_short(goal):
    return have(goal, SHORT)

@theorem("Lemma 1", given=pairs, assuming=[SHORT])
def product():
    r"""$u^Tv \le 2$, for {any} u_1 ≤ ε. $\input{secret}$ \end{document}"""
    yield at_most(u @ v, 2)

@proof_of(product)
def _(goal):
    bounded = have(u @ v <= norm(u) * norm(v), axioms.cauchy_schwarz(u, v))
    return have(goal, bounded, v_is_short, SHORT)

@theorem("Lemma 2", given=pairs, assuming=[SHORT])
def length():
    yield at_most(norm(v), 3)

@proof_of(length)
def _(goal):
    return have(goal, v_is_short)
'''
BROKEN = FILE.replace(", axioms.cauchy_schwarz(u, v)", "").replace("have(goal, SHORT)", "have(goal)")
FALSE = FILE.replace("at_most(u @ v, 2)", "at_most(u @ v, norm(u) / 3)")


def written(folder, text):
    (folder / "mine.py").write_text(text, "utf-8")
    return folder


def test_prove_tells_of_every_failing_step_once_and_of_what_closes_it(tmp_path):
    assert lemmacheck("prove", "mine.py", cwd=written(tmp_path, FILE)).returncode == 0
    done = lemmacheck("prove", "mine.py", cwd=written(tmp_path, BROKEN))
    assert done.returncode == 1 and "0 of 2 proofs" in done.stdout
    assert [done.stdout.count(text) for text in ("mine.py:15", "mine.py:24", "countermodel")] == [1, 1, 2]
    assert "with axioms.cauchy_schwarz(u, v)" in done.stdout and "with the assumption 'Short" in done.stdout


def test_watch_proves_again_on_save(tmp_path):
    command = [*COMMAND, "prove", "mine.py", "--watch"]
    with subprocess.Popen(command, cwd=written(tmp_path, FILE), stdout=subprocess.PIPE, text=True) as watching:
        try:
            totals = (line for line in watching.stdout if "proofs go through" in line)
            assert next(totals).startswith("2 of 2")
            written(tmp_path, BROKEN)
            assert next(totals).startswith("0 of 2")
        finally:
            watching.kill()


def test_a_broken_proof_fails_only_a_run_that_requires_proofs(tmp_path):
    run = ("run", "mine.py", "--profile=quick", "--no-report", "--jobs=1")
    written(tmp_path, BROKEN)
    assert [lemmacheck(*run, *flag, cwd=tmp_path).returncode for flag in ((), ["--require-proofs"])] == [0, 1]
    in_pytest = [sys.executable, "-m", "pytest", "mine.py", "--claim-profile=quick", "--require-proofs"]
    assert "2 failed" in subprocess.run(in_pytest, cwd=tmp_path, capture_output=True, text=True).stdout


def test_axioms_lists_them_all_or_those_with_a_word(capsys):
    assert main(["axioms"]) == 0
    listed = capsys.readouterr().out
    assert all(f"axioms.{name}(" in listed for name in AXIOMS) and "library.few_gains(" in listed
    assert main(["axioms", "Lipschitz"]) == 0 and "triangle" not in capsys.readouterr().out
    assert main(["axioms", "nothing of the kind"]) == 2


def test_a_counterexample_shows_its_terms_and_a_command_that_runs(tmp_path):
    done = lemmacheck("run", "mine.py", "mine/lemma-1", "--no-report", cwd=written(tmp_path, FALSE), PATH="/usr/bin")
    assert "the check: u^T v ≤ 1/3 ‖u‖" in done.stdout and "‖u‖ = 1" in done.stdout
    command = shlex.split(done.stdout.partition("replay: ")[2].splitlines()[0])
    again = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, env={"PATH": "/usr/bin"})
    assert "mine/lemma-1: refuted" in again.stdout


def test_an_error_in_a_term_names_its_symbol_and_line(tmp_path):
    written(tmp_path, FILE.replace("at_most(norm(v), 3)", "at_most(d[1], 3)"))
    done = lemmacheck("run", "mine.py", "mine/lemma-2", "--no-report", cwd=tmp_path)
    assert "reading the symbol d at index 1, in the check at mine.py:29" in done.stdout


@pytest.mark.parametrize(("text", "heading"), [(FILE, "Proof"), (FALSE, "Counterexample")], ids=["proof", "witness"])
def test_explain_writes_latex_that_compiles(tmp_path, text, heading):
    latex = lemmacheck("explain", "mine/lemma-1", "--file", "mine.py", "--latex", cwd=written(tmp_path, text)).stdout
    assert rf"\paragraph{{{heading}.}}" in latex and r"\input" not in latex and latex.count(r"\end{document}") == 1
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (tmp_path / "claim.tex").write_text(latex, "ascii")
    done = subprocess.run(["pdflatex", "-halt-on-error", "claim.tex"], cwd=tmp_path, input=b"", capture_output=True)
    assert done.returncode == 0, done.stdout[-600:]


def test_check_gives_a_result_that_shows_itself():
    @claim("Halves", given=lambda draw: draw.real("x", 0, 4))
    def halves(x):
        """<b>Half</b> of $x$ is small."""
        yield at_most(x / 2, 1, constant=Fraction(3, 2))

    result = check(halves, profile="quick")
    assert not result and result.verdict == "refuted" and "x / 2 ≤ Fraction(3, 2) * 1" in repr(result)
    assert "x = 4" in repr(result) and "<math" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_a_matrix_solves_and_has_eigenvalues():
    A = Matrix([[0, 2], [2, 3]])
    assert A.solve([2, 5]) == Vector([1, 1]) and Matrix.identity(2) @ A == A
    assert all(abs(a - b) < 1e-14 for a, b in zip(A.eigenvalues(), (-1, 4)))
    with pytest.raises(ZeroDivisionError):
        Matrix([[1, 2], [2, 4]]).solve([1, 1])
    with pytest.raises(ValueError, match="symmetric"):
        Matrix([[1, 2], [0, 1]]).eigenvalues()


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_an_example_is_proved(tmp_path, example):
    done = lemmacheck("run", example, "--profile=quick", "--no-report", cwd=tmp_path)
    assert [record["verdict"] for record in results_in(tmp_path / "reports")["claims"]] == ["proved"], done.stdout
