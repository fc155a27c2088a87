"""Release 2's programs keep working and its files keep opening. program.py and stored/ never change."""

import re
import shutil
from pathlib import Path

import pytest
from helpers import lemmacheck, results_in

from verify.commands.cli import main
from verify.run import catalog

HERE = Path(__file__).parent
STORED = HERE / "stored"


@pytest.fixture
def folder(tmp_path):
    shutil.copy(HERE / "program.py", tmp_path)
    return tmp_path


def test_every_claim_id_still_exists():
    assert set((STORED / "claim_ids.txt").read_text().split()) <= {claim.id for claim in catalog.built_in()}


def test_its_new_make_target_still_exists():
    assert re.search(r"^old-mpmath:", (HERE.parent.parent / "Makefile").read_text(), re.MULTILINE)


def test_the_program_gets_its_verdicts(folder):
    done = lemmacheck("run", "program.py", "--profile", "quick", "--jobs", 1, cwd=folder)
    verdicts = {record["id"]: record["verdict"] for record in results_in(folder / "reports")["claims"]}
    assert verdicts.pop("program/false-means") == "refuted"
    assert list(verdicts.values()) == ["proved"] * 10, done.stdout


def test_the_programs_witness_still_refutes(folder):
    assert ": refuted" in lemmacheck("replay", STORED / "user_witness.json", cwd=folder).stdout


@pytest.mark.parametrize("path", sorted((STORED / "witnesses").iterdir()), ids=lambda path: path.stem)
def test_a_stored_witness_still_refutes(path, capsys):
    assert main(["replay", str(path)]) == 0
    assert ": refuted" in capsys.readouterr().out


def test_stored_results_still_build_every_page(tmp_path):
    assert main(["report", str(STORED / "results.json"), "--out", str(tmp_path)]) == 0
    pages = (STORED / "pages.txt").read_text().split()
    assert [page for page in pages if not (tmp_path / "html" / page).exists()] == []
