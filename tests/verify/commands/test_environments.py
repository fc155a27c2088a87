"""lemmacheck beside other people's projects, libraries and terminals."""

import ast
import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from helpers import lemmacheck

ROOT = Path(__file__).parents[3]
ONE_CLAIM = ("arc/lemma-4.2", "--profile", "quick")
OWN_CLAIMS = "from verify import claim\n\n@claim\ndef flood(): ...\n"
OWN_OPTION = "def pytest_addoption(parser):\n    parser.addoption('--claim')\n"
OWN_TEST = """
import sys

def test_nothing_of_lemmacheck_was_loaded(pytestconfig):
    assert not {"mpmath", "reference_solvers", "verify.language"} & set(sys.modules)
    import verify
    assert verify.OURS and pytestconfig.getoption("claim") == "7"
"""


def run_pytest(*words, cwd):
    return subprocess.run([sys.executable, "-m", "pytest", *words], cwd=cwd, capture_output=True, text=True)


def test_a_project_with_its_own_verify_and_its_own_options_notices_nothing(tmp_path):
    files = {"verify.py": "OURS = True", "flood.py": OWN_CLAIMS, "conftest.py": OWN_OPTION, "test_it.py": OWN_TEST}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = run_pytest("--claim=7", cwd=tmp_path)
    assert done.returncode == 0 and "1 passed" in done.stdout, done.stdout + done.stderr


def test_pytest_needs_no_xdist():
    words = ("theorems/arc", "-p", "no:xdist", "-W", "error", "--claim=arc/lemma-4.2/4.4", "--claim-profile=quick")
    assert "1 passed" in run_pytest(*words, cwd=ROOT).stdout


def test_mpmath_need_not_use_gmpy(tmp_path):
    done = lemmacheck("run", *ONE_CLAIM, "trace/lemma-3.3", "--no-report", cwd=tmp_path, MPMATH_NOGMPY="1")
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("command", ["explain arc/lemma-3.2/3.5", "replay trace/step-30"])
def test_output_needs_no_unicode(tmp_path, command):
    done = lemmacheck(*command.split(), cwd=tmp_path, PYTHONIOENCODING="ascii")
    assert done.returncode == 0 and re.search("sigma|lambda", done.stdout), done.stderr


def test_notebooks_run_from_a_long_temporary_folder(tmp_path):
    (long := tmp_path / ("x" * 100)).mkdir()
    done = lemmacheck("run", "arc/remark-af4-segments", "--profile", "quick", cwd=tmp_path, TMPDIR=os.fspath(long))
    assert done.returncode == 0, done.stderr


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["peers"]
    declared = {re.split("[<>=]", requirement)[0].replace("_", "-") for requirement in requirements} | {"lemmacheck"}
    files = [file for package in ("verify", "theorems", "reference_solvers") for file in (ROOT / package).rglob("*.py")]
    nodes = [node for file in files for node in ast.walk(ast.parse(file.read_bytes()))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    owners = packages_distributions()
    used = {owners[top][0] for module in modules if (top := module.split(".")[0]) in owners}
    assert {name.lower().replace("_", "-") for name in used} <= declared
