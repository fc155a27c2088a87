import os
import shlex
import subprocess
import sys

import pytest
from helpers import COMMAND, lemmacheck, results_in

from verify.commands.cli import main

LEMMAS = """
import os, pathlib, signal
from verify import at_most, claim

signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background jobs start with it ignored

def numbers(draw):
    return draw.real("x", -10, 10)

def digits(draw):
    return draw.real("x", 0, 9)

def pairs(draw):
    return draw.vector("v", 2, 0, 10)

@claim("Lemma 1", given=numbers)
def true(x):
    yield at_most(x, x * x + 1, constant=1)

@claim("Lemma 2", given=digits)
def trap(x):
    for name in ("SIGINT", "SIGKILL"):
        if pathlib.Path(name).exists():
            os.kill(os.getpid() if name == "SIGINT" else os.getppid(), getattr(signal, name))
            os._exit(1)
    yield at_most(x, 11)

@claim("Lemma 3", given=pairs)
def false(v):
    yield at_most(v[0] * v[1], 50)
"""
RUN = ("run", "lemmas.py", "--profile", "quick", "--no-report")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "lemmas.py").write_text(LEMMAS)
    return tmp_path


def measured(folder):
    return {record.pop("id"): record | {"seconds": None} for record in results_in(folder)["claims"]}


def test_a_refutation_fails_until_it_is_pinned_and_again_when_it_is_stale(folder):
    def under_pytest():
        command = [sys.executable, "-m", "pytest", "lemmas.py", "--claim-profile=quick"]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout

    run = lemmacheck(*RUN, "--jobs", 1, cwd=folder)
    assert run.returncode == 1 and "claimed: 100 ≤ 50" in run.stdout
    replay = shlex.split(run.stdout.split("replay: ")[1].splitlines()[0])[1:]
    assert lemmacheck("replay", "reports/witnesses/lemmas_lemma-3.json", cwd=folder).returncode == 1
    assert lemmacheck(*replay, "--pin", cwd=folder).returncode == 0
    assert "2 passed, 1 xfailed" in under_pytest()
    assert lemmacheck(*RUN, "lemmas/lemma-3", "--no-witnesses", cwd=folder).returncode == 1
    (folder / "lemmas.py").write_text(LEMMAS.replace("50", "100"))
    assert "no longer refutes" in under_pytest()


def test_results_do_not_depend_on_workers_selection_or_ci(folder):
    lemmacheck(*RUN, "--jobs", 1, "--out", "serial", cwd=folder)
    lemmacheck(*RUN, "--tx", "popen", "--tx", "popen", "--out", "workers", cwd=folder, CI="true")
    lemmacheck(*RUN, "lemmas/lemma-2", "--out", "serial", cwd=folder, PYTHONHASHSEED="7")
    whole = measured(folder / "serial")
    assert len(whole) == 3 and whole == measured(folder / "workers")
    assert measured(folder / "serial" / "partial") == {"lemmas/lemma-2": whole["lemmas/lemma-2"]}


def test_a_worker_that_xdist_treats_as_remote_gives_the_same_results(tmp_path):
    run = ("run", "arc/lemma-4.2", "--profile", "quick", "--no-report")
    lemmacheck(*run, "--out", "here", cwd=tmp_path)
    lemmacheck(*run, "--out", "there", "--tx", f"popen//chdir={tmp_path / 'elsewhere'}", cwd=tmp_path)
    assert measured(tmp_path / "here") == measured(tmp_path / "there") != {}
    assert not list((tmp_path / "elsewhere").rglob("*.json*"))


@pytest.mark.parametrize(("trap", "jobs"), [("SIGINT", 1), ("SIGKILL", 1), ("SIGKILL", 2)])
def test_an_interrupted_run_is_resumed(folder, trap, jobs):
    (folder / trap).touch()
    assert lemmacheck(*RUN, "--jobs", jobs, cwd=folder).returncode != 0
    if (trap, jobs) != ("SIGKILL", 1):  # the controlling process lived to write what it had
        assert measured(folder / "reports")["lemmas/lemma-1"]["verdict"] == "holds"
    (folder / trap).unlink()
    resumed = lemmacheck(*RUN, "--jobs", 1, "--resume", cwd=folder).stdout
    assert "lemma-2: holds" in resumed and "lemma-1: holds" not in resumed
    assert [record["verdict"] for record in measured(folder / "reports").values()] == ["holds", "holds", "refuted"]
    assert not (folder / "reports" / "unfinished.jsonl").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("explain arc/lema-3.1", "did you mean arc/lemma-3.1"),
        ("run --digits 100000", "digits must be"),
        ("run missing.py", "no file missing.py"),
        ("run broken.py", "broken.py:3: UsageError: false must yield"),
        ("run empty.py", "declares no claim"),
        ("replay arc/lemma-3.1/3.3 n=9", "n must be one of"),
        ("replay arc/lemma-3.1", "several claims"),
        ("report", "cannot read the results file"),
    ],
)
def test_wrong_use_names_its_cause(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.py").touch()
    (tmp_path / "broken.py").write_text("from verify import claim\n\n@claim('A', given=len)\ndef false(x): return x\n")
    assert main(words.split()) == 2
    assert message in capsys.readouterr().err


def test_a_prefix_ends_at_a_boundary(capsys):
    assert main(["list", "arc"]) == main(["list", "trace/lemma-3.2"]) == 0
    ids = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert {"/".join(i.split("/")[:2]) for i in ids if not i.startswith("arc/")} == {"trace/lemma-3.2"}


def test_explain_shows_the_statement_the_finding_and_the_code(tmp_path, capsys):
    assert main(["explain", "arc/theorem-2.1/2.13", "--out", str(tmp_path)]) == 0
    output = capsys.readouterr().out
    assert all(part in output for part in ("Statement: Under (2.10)", "(boundary case)", "yield at_most("))


def test_listing_does_not_load_the_search():
    run = subprocess.run(
        [*COMMAND, "list"], env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "arc/lemma-3.1/3.3" in run.stdout and not imported & {"scipy", "z3", "hypothesis", "matplotlib"}
