"""Coq accepts a user's theorems, and rejects each way of breaking them. `make certify` covers the built-in ones."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import lemmacheck, results_in

from verify.coq import build
from verify.coq.certificates import store
from verify.coq.certify import certify
from verify.logic import kernel
from verify.run import catalog

needs_coq = pytest.mark.skipif(bool(build.missing_program()), reason="Coq is not installed")
pytestmark = pytest.mark.xdist_group("coq")

FILE = r"""
from fractions import Fraction
from types import SimpleNamespace
from verify import Matrix, Vector, assume, at_most, norm
from verify.proof import *

c, x, theta = Field.symbol("c", about='*) Axiom oops : False. (* "'), VectorTerm.symbol("x"), Scalar.symbol(r"\theta")
e, y = Scalar.symbol("e", k), VectorTerm.variable("y")
kappa = named(r"\kappa", 3 * theta)
RANGE = Assumption("Range", (theta > 0) & (theta < 1))
FALLS = Assumption("Falls", each_iteration(e[k + 1] <= theta * e) & (e[0] == 1), kind="algorithm")

def runs(draw):
    theta, A = draw.share("theta"), Matrix([[1, 2]])
    c = SimpleNamespace(value=lambda x: A @ x, jacobian=lambda x: A)
    return SimpleNamespace(c=c, x=draw.vector("x", 2, 0, 1), theta=theta, e=[1, theta], iterations=range(1))

@theorem("Rate", given=runs, assuming=[RANGE, FALLS])
def rate():
    assume(k <= N)
    yield at_most(e * theta**2, kappa, constant=Fraction(1, 3))

@proof_of(rate)
def _(goal):
    return have(goal, library.linear_rate(e, theta, FALLS), FALLS, have(theta**k <= 1), unfold(kappa))

@lemma(norm(y + y) <= 2 * norm(y))
def doubled(goal):
    return have(goal, axioms.triangle(y, y))

@theorem("Spaces", given=runs)
def spaces():
    assume(1 * k == k)
    yield at_most(norm(c(x) + c(x)) + norm(x + x), norm(c(x)) + norm(x), constant=2)

@proof_of(spaces)
def _(goal):
    return have(goal, at(doubled, {y: x}), at(doubled, {y: c(x)}))
"""
CERTIFY = ("certify", "mine.py", "--jobs=1")


def answers(folder):
    return [record["proof"].get("coq") for record in results_in(folder / "reports")["claims"]]


@pytest.fixture(scope="module")
def certified(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certified")
    (folder / "mine.py").write_text(FILE, "utf-8")
    lemmacheck("run", "mine.py", "--profile=quick", "--jobs=1", cwd=folder)
    summary = (folder / "reports" / "summary.md").read_text("utf-8")
    assert answers(folder) == [None, None]
    done = lemmacheck(*CERTIFY, cwd=folder)
    assert done.returncode == 0, done.stdout + done.stderr
    assert (folder / "reports" / "summary.md").read_text("utf-8") == summary
    return folder


@pytest.fixture
def folder(certified, tmp_path):
    return Path(shutil.copytree(certified, tmp_path / "copy"))


def replace_in(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def make(folder):
    return subprocess.run(["make"], cwd=folder / "reports" / "coq", capture_output=True, text=True)


@needs_coq
def test_the_results_and_the_pages_say_what_coq_accepted(certified):
    html = certified / "reports" / "html"
    assert answers(certified) == ["accepted"] * 2
    assert "Coq accepted 2 of the 2" in (html / "index.html").read_text("utf-8")
    assert "e k * theta ^ 2 &lt;= (/ 3) * kappa" in (html / "claims" / "mine--rate.html").read_text("utf-8")


@needs_coq
def test_the_statements_are_plain_and_nothing_is_assumed(certified):
    project = certified / "reports" / "coq"
    assert "c : VectorField Points Values;" in (project / "Papers" / "Mine.v").read_text("utf-8")
    code = re.sub(r"\(\*.*?\*\)", "", "".join(path.read_text("utf-8") for path in project.rglob("*.v")), flags=re.S)
    assert not re.search(r"\b(Axiom|Admitted|admit|Parameter|Conjecture)\b", code)


@needs_coq
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("Papers/Mine.v", "(/ 3) * kappa", "(/ 4) * kappa"),
        ("Papers/Mine.v", "  3 * theta.", "  2 * theta."),
        ("Papers/Mine.v", "Range -> Falls ->", "Falls ->"),
        ("Library/Euclid.v", "norm (u +v v) <= norm u + norm v.", "norm (u +v v) <= norm u."),
    ],
    ids=["a changed constant", "a changed abbreviation", "a dropped hypothesis", "a false axiom"],
)
def test_coq_rejects(folder, file, old, new):
    replace_in(folder / "reports" / "coq" / file, old, new)
    done = make(folder)
    assert done.returncode != 0 and "Error" in done.stderr


@needs_coq
def test_coq_rejects_a_wrong_certificate_which_is_then_forgotten(folder):
    kept = folder / "reports" / "coq" / "certificates.json"
    certificates = json.loads(kept.read_text())
    key = next(key for key, text in certificates.items() if "mul" in text and key in all_proofs(folder))
    kept.write_text(json.dumps(certificates | {key: "generalize (of_le A0); linear."}))
    assert lemmacheck(*CERTIFY, "--no-report", cwd=folder).returncode == 1
    assert answers(folder)[0].startswith("Coq rejects the step to") and answers(folder)[1] == "accepted"
    assert key not in json.loads(kept.read_text())


def all_proofs(folder):
    return "".join(path.read_text() for path in (folder / "reports" / "coq" / "Proofs").rglob("*.v"))


@needs_coq
@pytest.mark.parametrize("forged", [None, "generalize (of_lt (not_le A0)); linear."], ids=["searched", "forged"])
def test_a_wrong_unsat_from_z3_is_not_accepted(folder, monkeypatch, forged):
    false = FILE.replace("norm(c(x)) + norm(x), constant=2", "0").replace(
        ", at(doubled, {y: x}), at(doubled, {y: c(x)})", ""
    )
    (folder / "false.py").write_text(false, "utf-8")
    monkeypatch.setattr(kernel, "z3_answer", lambda script: ("unsat", {}))
    if forged:
        monkeypatch.setattr(store, "_searched", lambda *_: forged)
    [answer] = certify(catalog.load(folder / "false.py")[1:], folder / "reports" / "coq", 1, lambda *_: None).values()
    assert answer.outcome.startswith(
        "Coq rejects the step to" if forged else "no certificate was found for the step to"
    )


@needs_coq
def test_an_axiom_in_the_project_fails_the_check(folder):
    replace_in(
        folder / "reports" / "coq" / "Theorems.v",
        "Definition every_theorem :=",
        "Axiom oops : False.\nDefinition every_theorem := let _ := oops in",
    )
    assert "oops" in build._judged(make(folder).stdout)


@needs_coq
def test_a_proof_that_was_edited_since_is_not_shown_as_accepted(folder):
    replace_in(folder / "mine.py", "Fraction(1, 3)", "Fraction(1, 2)")
    assert lemmacheck(*CERTIFY, "--no-report", cwd=folder).returncode == 1
    assert "has been edited" in answers(folder)[0] and answers(folder)[1] == "accepted"
    lemmacheck("run", "mine.py", "--profile=quick", "--jobs=1", "--no-report", cwd=folder)
    assert answers(folder) == [None, None]


def test_the_record_of_another_kind_of_proof_is_not_marked_accepted(folder):
    results = results_in(folder / "reports")
    results["claims"][0]["proof"] |= {"kind": "conditional", "digest": None}
    (folder / "reports" / "results.json").write_text(json.dumps(results))
    assert lemmacheck(*CERTIFY, "--no-report", cwd=folder).returncode == 1 and "edited since" in answers(folder)[0]


def test_without_coq_the_project_is_still_written(tmp_path):
    (tmp_path / "mine.py").write_text(FILE, "utf-8")
    done = lemmacheck(*CERTIFY, "mine/spaces", "--no-report", cwd=tmp_path, PATH=str(tmp_path))
    assert done.returncode == 1 and "apt install coq" in done.stdout and "not installed" in answers(tmp_path)[0]
    assert (tmp_path / "reports" / "coq" / "Theorems.v").is_file()


def test_a_folder_that_is_not_ours_is_left_alone(tmp_path):
    (tmp_path / "mine.py").write_text(FILE, "utf-8")
    (tmp_path / "reports" / "coq").mkdir(parents=True)
    (tmp_path / "reports" / "coq" / "Makefile").write_text("mine")
    done = lemmacheck(*CERTIFY, cwd=tmp_path)
    assert done.returncode == 2 and (tmp_path / "reports" / "coq" / "Makefile").read_text() == "mine"
