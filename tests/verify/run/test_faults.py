"""When something dies or hangs, the right thing is blamed and nothing is lost."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import lemmacheck, results_in

from verify.commands.cli import main
from verify.logic.terms import Scalar
from verify.results.folder import alone_in

HEAD = """\
import ctypes, os, time
from types import SimpleNamespace
from hypothesis import strategies as st
from verify import *
from verify.proof import *
def unit(draw):
    return SimpleNamespace(x=draw.real("x", 0, 1))
x = Scalar.symbol("x")
UNIT = Assumption("Unit", (x >= 0) & (x <= 1))
@claim("Innocent", given=unit, effort=0)
def innocent(p):
    yield at_most(p.x, 2)
"""
THEOREM = """\
@theorem("T", given=unit, assuming=[UNIT])
def T():
    yield at_most({left}, 2000)
@proof_of(T)
def _(goal):
    {step}
"""
GUILTY = '@claim("Guilty", given={given}, effort=0)\ndef guilty(p):\n    {line}\n    yield at_most(1, 2)\n'
NATIVE_HANG = "sum(range(10**15))"
RUN = ("run", "draft.py", "--profile=quick", "--no-report", "--jobs=1")


def run(folder, body, *options):
    (folder / "draft.py").write_text(HEAD + body)
    return lemmacheck(*RUN, *options, cwd=folder)


def outcomes(folder):
    return {
        record["id"].split("/")[1]: (record["verdict"], record["reason"])
        for record in results_in(folder / "reports")["claims"]
    }


@pytest.mark.parametrize("given", ["unit", "st.floats(0, 1)"])
def test_an_abort_names_its_line_and_the_run_finishes(tmp_path, given):
    done = run(tmp_path, GUILTY.format(given=given, line="print('last words'); os.abort()"))
    assert outcomes(tmp_path) == {
        "innocent": ("holds", ""),
        "guilty": ("error", "the claim ended its process at draft.py:15, with signal 6 (Aborted)"),
    }
    assert done.returncode == 1 and "last words" in done.stdout and "--resume" not in done.stdout


def test_native_code_is_stopped_at_the_time_limit(tmp_path):
    run(tmp_path, GUILTY.format(given="lambda draw: 1", line=NATIVE_HANG), "--time-limit=0.5")
    assert outcomes(tmp_path)["guilty"] == (
        "inconclusive",
        "the claim was stopped at draft.py:15, past the time limit of 0.5 s",
    )


def test_an_endless_proof_is_stopped(tmp_path):
    run(tmp_path, THEOREM.format(left="x", step="while True: have(goal)"), "--time-limit=1")
    assert outcomes(tmp_path)["t"] == ("inconclusive", "the proof was stopped at the time limit of 1 s")


@pytest.mark.parametrize(
    ("line", "message"),
    [("os._exit(0)", "import of draft.py ended its process"), ("while True: pass", "draft.py:13: TimeUp: its import")],
)
def test_a_deadly_import_is_refused(tmp_path, line, message):
    done = run(tmp_path, line, "--time-limit=1")
    assert done.returncode == 2 and message in done.stderr


def test_a_claim_whose_worker_was_killed_counts_once(tmp_path):
    kills_its_worker = "os.path.exists('done') or (open('done', 'w'), os.kill(os.getppid(), 9))"
    done = run(tmp_path, GUILTY.format(given="lambda draw: 1", line=kills_its_worker), "--jobs=2")
    assert done.returncode == 0 and "3/2" not in done.stdout and outcomes(tmp_path)["guilty"][0] == "holds"


def test_a_long_sum_is_proved_and_shown(tmp_path):
    (tmp_path / "draft.py").write_text(
        HEAD + THEOREM.format(left="sum(x for _ in range(900))", step="return have(goal)")
    )
    done = lemmacheck("run", "draft.py", "draft/t", "--profile=quick", cwd=tmp_path)
    assert done.returncode == 0 and outcomes(tmp_path)["t"][0] == "proved", done.stdout + done.stderr


def test_a_term_that_is_too_deep_names_its_line(tmp_path):
    done = run(tmp_path, THEOREM.format(left="sum(x for _ in range(10**9))", step="return have(goal)"))
    assert "nested at most 1000 deep" in done.stdout and "draft.py:15" in done.stdout
    assert outcomes(tmp_path)["innocent"][0] == "holds"


def test_a_huge_exponent_is_refused_at_once():
    with pytest.raises(OverflowError, match="at most 500"):
        Scalar.symbol("a") ** 10**12


@pytest.mark.parametrize(
    ("claim", "choice", "message"),
    [
        ("guilty", "value=" + "[" * 5000, "the choice value is not a stored value (ValueError: it is nested more than"),
        ("guilty", 'value={"unknown": 1}', "the choice value is not"),
        ("innocent", "x=2", "x must be a number in [0, 1]"),
        ("innocent", "x", "and not as x"),
    ],
    ids=range(4),
)
def test_a_refused_witness_names_its_choice(tmp_path, capsys, claim, choice, message):
    (file := tmp_path / "draft.py").write_text(HEAD + GUILTY.format(given="st.floats(0, 1)", line=""))
    assert main(["replay", f"draft/{claim}", choice, "--file", str(file)]) == 2 and message in capsys.readouterr().err


def test_square_brackets_in_a_path_and_print_in_a_claim(tmp_path):
    (folder := tmp_path / "paper [v2]").mkdir()
    done = run(folder, GUILTY.format(given="unit", line="print('x is', p.x)"), "--jobs=2")
    assert done.returncode == 0 and "x is 0.0\n" in done.stdout and "later lines are not shown" in done.stdout


def test_a_second_run_into_one_folder_is_refused(tmp_path):
    with alone_in(tmp_path / "reports"):
        done = run(tmp_path, "")
    assert done.returncode == 2 and "another lemmacheck is writing" in done.stderr
    assert run(tmp_path, "").returncode == 0


def test_a_full_disk_is_named_and_the_run_can_be_resumed(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "draft.py").write_text(HEAD + GUILTY.format(given="unit", line=""))
    done = subprocess.run(
        [sys.executable, "-B", "-m", "verify", *RUN],
        cwd=tmp_path,
        env={name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")},
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2500, 2500)),
    )
    assert done.returncode == 2 and f"cannot write {Path('reports', 'unfinished.jsonl')}" in done.stderr
    assert "INTERNALERROR" not in done.stderr and lemmacheck(*RUN, "--resume", cwd=tmp_path).returncode == 0


def test_what_a_killed_report_left_is_cleared_up(tmp_path):
    for name in (".html-abcd1234/new/a.html", ".html-abcd1234/old/index.html", ".results.json.77", ".html-mine/b"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(json.dumps(name))
    with alone_in(tmp_path):
        assert {path.name for path in tmp_path.iterdir()} == {"html", ".html-mine", ".lemmacheck-lock"}


def test_the_version(tmp_path):
    assert lemmacheck("--version", cwd=tmp_path).stdout.startswith("lemmacheck 0.")
