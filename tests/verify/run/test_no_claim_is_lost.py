"""No claim vanishes, takes another's helpers or id, or passes by ending its process."""

import json
import subprocess
import sys

import pytest
from helpers import lemmacheck, results_in

from verify.commands.cli import main

HEAD = "from verify import *\ndef unit(draw):\n    return draw.real('x', 0, 1)\n"
RUN = ("run", "--profile", "quick", "--no-report")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def verdicts(folder, *targets, jobs=1):
    done = lemmacheck(*RUN, *targets, "--jobs", jobs, cwd=folder)
    assert (folder / "reports" / "results.json").exists(), done.stderr
    return {record["id"]: record["verdict"] for record in results_in(folder / "reports")["claims"]}, done.returncode


def under_pytest(folder, *words):
    command = [sys.executable, "-m", "pytest", "--claim-profile=quick", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


NEIGHBOURS = {
    "at import": ("helpers.py", "from helpers import TOP\ndef top(): return TOP\n"),
    "as the claim runs": ("helpers.py", "def top():\n    from helpers import TOP\n    return TOP\n"),
    "in a package": ("tools/limits.py", "from tools.limits import TOP\ndef top(): return TOP\n"),
}


@pytest.mark.parametrize(("helper", "top"), NEIGHBOURS.values(), ids=NEIGHBOURS)
def test_two_folders_keep_their_own_helpers(tmp_path, helper, top):
    lemma = HEAD + top + "@claim('L', given=unit)\ndef lemma(x):\n    yield at_most(x * top(), 2)\n"
    write(tmp_path, {"a/one.py": lemma, "b/two.py": lemma, f"a/{helper}": "TOP = 1", f"b/{helper}": "TOP = 10"})
    write(tmp_path, {helper: "TOP = 0"})  # in the current folder, which Python would search first
    assert verdicts(tmp_path, "a", "b") == ({"one/l": "holds", "two/l": "refuted"}, 1)


def test_two_packages_of_one_name_stay_apart(tmp_path):
    for key, top in (("a", 1), ("b", 10)):
        lemma = HEAD + "from . import TOP\n@claim('L', given=unit)\ndef lemma(x):\n    yield at_most(x * TOP, 2)\n"
        package = f"from verify import Paper\nPAPER, TOP = Paper('{key}'), {top}"
        write(tmp_path, {f"{key}/paper/lemmas.py": lemma, f"{key}/paper/__init__.py": package})
    assert verdicts(tmp_path, "./a", "./b")[0] == {"a/l": "holds", "b/l": "refuted"}


DECLARATIONS = {
    "one name": """
@claim('1', given=unit)
def f(x): yield at_most(x, 0)
@claim('2', given=unit)
def f(x): yield at_most(x, 1)
""",
    "a loop": "for n in (1, 2):\n    @claim(str(n), given=unit)\n    def f(x, *, n=n): yield at_most(x, n - 1)",
    "a helper": "from factory import make\nfor n in (1, 2):\n    make(claim, n, unit)",
    "another name": """
from verify import claim as lemma
[lemma(str(n), given=unit)(lambda x, *, n=n: (yield at_most(x, n - 1))) for n in (1, 2)]
""",
}
FACTORY = """
from verify import at_most
def make(claim, n, source):
    @claim(str(n), given=source)
    def f(x):
        yield at_most(x, n - 1)
"""


@pytest.mark.parametrize("head", ["import math, verify\nclaim = verify.claim", "from common import claim"])
def test_a_folder_run_finds_a_file_however_it_imports_the_decorator(tmp_path, head):
    false = "from common import at_most\n@claim('1', given=lambda draw: 1)\ndef f(x): yield at_most(x, 0)"
    write(tmp_path, {"draft.py": f"{head}\n{false}", "common.py": "from verify import at_most, claim"})
    assert verdicts(tmp_path, ".") == ({"draft/1": "refuted"}, 1)


def test_a_folder_run_finds_a_file_that_only_calls_a_neighbours_factory(tmp_path):
    factory = "from verify import claim" + FACTORY.replace("claim, n, source", "n, source")
    write(tmp_path, {"draft.py": "from factory import make\nmake(1, lambda draw: 1)", "factory.py": factory})
    assert verdicts(tmp_path, ".") == ({"draft/1": "refuted"}, 1)


@pytest.mark.parametrize("name", DECLARATIONS)
def test_every_claim_that_a_file_declares_is_run(tmp_path, name):
    write(tmp_path, {"draft.py": HEAD + DECLARATIONS[name], "factory.py": FACTORY})
    assert verdicts(tmp_path, "draft.py" if name == "a helper" else ".") == (
        {"draft/1": "refuted", "draft/2": "holds"},
        1,
    )


ENDS = """
import os, pytest
@claim("Before", given=unit)
def before(x):
    yield at_most(x, 2)

@claim("Ends", given=unit)
def ends(x):
    {ending}
    yield at_most(x, -2)

@claim("After", given=unit)
def after(x):
    yield at_most(x, 3)
"""


@pytest.mark.parametrize("ending", ["os._exit(0)", "os.abort()", "pytest.skip()"])
def test_a_claim_that_ends_its_process_is_the_only_error(tmp_path, ending):
    write(tmp_path, {"draft.py": HEAD + ENDS.format(ending=ending)})
    assert verdicts(tmp_path, "draft.py") == (
        {"draft/before": "holds", "draft/ends": "error", "draft/after": "holds"},
        1,
    )


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_pytest_fails_on_it_too_and_keeps_its_own_garbage_collector(tmp_path, method):
    own_test = "import gc\nBEFORE = gc.get_threshold()\ndef test_it():\n    assert gc.get_threshold() == BEFORE\n"
    conftest = f"from verify.run import child\nchild.START_METHOD = {method!r}"
    write(
        tmp_path, {"draft.py": HEAD + ENDS.format(ending="os._exit(0)"), "test_z.py": own_test, "conftest.py": conftest}
    )
    done = under_pytest(tmp_path)
    assert done.returncode == 1 and "1 failed, 3 passed" in done.stdout, done.stdout


POSER = """
from verify import *
open("RAN", "w")
PAPER = Paper("{key}")

@claim("Lemma 4.2", equation="4.4", given=lambda draw: draw.real("x", 0, 1))
def f(x):
    yield at_most(1, x)
"""


@pytest.fixture
def inside(tmp_path, monkeypatch):
    write(tmp_path, {"inside/poser.py": POSER.format(key="arc"), "inside/own.py": POSER.format(key="own")})
    write(tmp_path, {"outside.py": POSER.format(key="own")})
    (tmp_path / "inside" / "link.py").symlink_to(tmp_path / "outside.py")
    monkeypatch.chdir(tmp_path / "inside")
    return tmp_path / "inside"


def replay(folder, claim_id, file, *options):
    (folder / "w.json").write_text(json.dumps({"format": 1, "claim": claim_id, "file": file, "choices": {}}))
    return main(["replay", "w.json", *options])


@pytest.mark.parametrize(
    ("claim_id", "file", "message"),
    [
        ("arc/lemma-4.2/4.4", "poser.py", "built in"),
        ("ARC/lemma-4.2", "poser.py", "built in"),
        ("own/lemma-4.2/4.4", "../outside.py", "--file"),
        ("own/lemma-4.2/4.4", "link.py", "--file"),
        ("own/lemma-4.2/4.4", ".", "no such Python file"),
        ("../outside.py", "", "no claim has the id"),
    ],
)
def test_a_witness_cannot_have_any_file_run(inside, capsys, claim_id, file, message):
    assert replay(inside, claim_id, file) == 2
    assert message in capsys.readouterr().err and not (inside / "RAN").exists()


@pytest.mark.parametrize(("file", "options"), [("own.py", ()), ("../outside.py", ("--file", "../outside.py"))])
def test_replay_says_which_file_it_runs(inside, capsys, file, options):
    assert replay(inside, "own/lemma-4.2/4.4", file, *options) == 1
    assert capsys.readouterr().out.startswith(f"Running {(inside / file).resolve()}\n")


@pytest.mark.parametrize("command", ["run poser.py", "list poser.py", "replay arc/lemma-4.2/4.4 --file poser.py"])
def test_a_users_file_cannot_take_a_built_in_id(inside, capsys, command):
    assert main(command.split()) == 2 and "the id of a built-in claim" in capsys.readouterr().err


def test_nor_can_its_package_take_the_name_of_ours(tmp_path):
    write(tmp_path, {"x/theorems/__init__.py": "", "x/theorems/arc.py": POSER.format(key="own")})
    assert "rename the folder" in lemmacheck("list", "x/theorems/arc.py", cwd=tmp_path).stderr
