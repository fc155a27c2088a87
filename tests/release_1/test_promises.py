"""Release 1's programs keep working and its files keep opening. program.py and stored/ never change."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import lemmacheck, results_in
from mpmath import mp

from verify.commands.cli import main
from verify.language.sources import Instance
from verify.run import catalog
from verify.run.records import describe

HERE = Path(__file__).parent
STORED = HERE / "stored"
CLAIMS = {claim.id: claim for claim in catalog.built_in()}
INSTANCES = [json.loads(line) for line in (STORED / "instances.jsonl").read_text("utf-8").splitlines()]
QUICK = ("--profile", "quick")


@pytest.fixture
def folder(tmp_path):
    shutil.copy(HERE / "program.py", tmp_path)
    return tmp_path


def test_every_claim_id_still_exists():
    assert set((STORED / "claim_ids.txt").read_text().split()) <= set(CLAIMS)


def test_every_make_target_still_exists():
    targets = re.findall(r"^(\w+):", (HERE.parent.parent / "Makefile").read_text(), re.MULTILINE)
    assert {"verify", "test", "lint", "bench", "mutants", "peers", "lock"} <= set(targets)


def test_the_program_gets_its_verdicts(folder):
    options = ("--seed", 3, "--digits", 60, "--jobs", 1, "--out", "out", "--time-limit", 50, "--no-witnesses")
    done = lemmacheck("run", "program.py", *QUICK, *options, "--resume", cwd=folder)
    verdicts = {record["id"]: record["verdict"] for record in results_in(folder / "out")["claims"]}
    others = {"means": "proved", "decrease": "proved", "each-decrease": "proved", "false-means": "refuted"}
    assert {key[5:]: verdict for key, verdict in verdicts.items() if verdict != "holds"} == others, done.stdout
    assert done.returncode == 1 and len(verdicts) == 13 and (folder / "out" / "html" / "index.html").exists()


@pytest.mark.parametrize(
    ("commands", "codes"),
    [
        (["list program.py mine/means", "explain mine/means --file program.py --out out"], [0, 0]),
        (["replay mine/false-means a=2 --file program.py --digits 60 --pin"], [0]),
        (
            [
                "run program.py mine/means --profile quick --tx popen --no-report",
                "mutants program.py mine/means --only tightened --seed 2 --jobs 1 --out reports --no-report",
                "report reports/results.json --out site",
            ],
            [0, 0, 0],
        ),
        (
            [
                "audit cubic program.py:zero_step --seed 1 --inputs 20 --time-limit 9 --overshoot 0 --cauchy 0 "
                "--share 0 --rounding 1e-9 --absolute 0 --krylov 0 --allow output --allow mutation",
                "audit trust-region program:zero_step --inputs 20",
            ],
            [0, 1],
        ),
    ],
    ids=["explain", "replay", "mutants", "audit"],
)
def test_every_flag_is_still_taken(folder, commands, codes):
    runs = [lemmacheck(*command.split(), cwd=folder) for command in commands]
    assert [run.returncode for run in runs] == codes, [run.stderr for run in runs]


def test_every_pytest_flag_is_still_taken(folder):
    flags = "--claim-seed 1 --claim-profile quick --claim-digits 45 --claim-time-limit 9 --no-witnesses"
    command = [sys.executable, "-m", "pytest", "program.py", *flags.split(), "--claim", "mine/means"]
    assert "1 passed" in subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


@pytest.mark.parametrize("path", sorted((STORED / "witnesses").iterdir()), ids=lambda path: path.stem)
def test_a_stored_witness_still_refutes(path, capsys):
    assert main(["replay", str(path)]) == 0
    assert ": refuted" in capsys.readouterr().out


@pytest.mark.parametrize("case", INSTANCES, ids=lambda case: case["claim"])
def test_stored_choices_replay_to_the_same_instance(case):
    instance = Instance.replayed(CLAIMS[case["claim"]].given, case["choices"], 50)
    described = describe(instance.subject(50))
    for name, text in case["description"].items():
        then, now = numbers_in(text), numbers_in(described[name])
        noise = 1e-30 * max([1, *map(abs, then)])
        assert len(then) == len(now) and all(mp.almosteq(a, b, 1e-6, noise) for a, b in zip(then, now)), name


def numbers_in(text):
    text = re.sub(r"0x[0-9a-f]+", "", text)  # a function's address
    return [mp.mpf(word) for word in re.findall(r"(?<![\w.])-?\d+\.?\d*(?:e[-+]?\d+)?", text)]


def test_stored_results_still_build_every_page(tmp_path):
    assert main(["report", str(STORED / "results.json"), "--out", str(tmp_path)]) == 0
    assert [
        page for page in (STORED / "pages.txt").read_text().split() if not (tmp_path / "html" / page).exists()
    ] == []
