"""Nothing stale is reused, and nothing of the user's is overwritten."""

import pytest
from helpers import lemmacheck

from verify.commands.cli import main
from verify.run import catalog, fingerprint

FILES = {
    "stamped.py": """
from stamped_helper import bound
from verify import at_most, claim
FACTOR, DATA = 1, "table.txt"

def numbers(draw):
    return draw.real("x", 0, 5)

@claim("One", given=numbers)
def one(x):
    yield at_most(FACTOR * x, bound())

@claim("Two", given=numbers)
def two(x):
    yield at_most(x, 4)
""",
    "stamped_helper.py": "def bound():\n    from stamped_constants import BOUND\n    return BOUND\n",
    "stamped_constants.py": "BOUND = 6",
    "table.txt": "7",
    "unrelated.py": "8",
}
RUN = ("run", "stamped.py", "--profile", "quick", "--jobs", "1")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("name", "old", "new", "matters"),
    [
        ("stamped.py", "= 1", "= 2", True),
        ("stamped.py", "0, 5", "0, 9", True),
        ("stamped_helper.py", "return", "return -1 *", True),
        ("stamped_constants.py", "6", "3", True),
        ("table.txt", "7", "1", True),
        ("stamped.py", "x, 4", "x, 5", False),
        ("unrelated.py", "8", "9", False),
    ],
)
def test_a_fingerprint_changes_with_all_that_the_claim_depends_on(folder, name, old, new, matters):
    one = catalog.load(folder / "stamped.py")[0]
    before = fingerprint.fingerprints([one])
    (folder / name).write_text(FILES[name].replace(old, new))
    fingerprint._needs.cache_clear()
    assert (fingerprint.fingerprints([one]) != before) == matters


def test_a_run_in_the_folder_of_the_claims_pins_nothing(folder):
    codes = [lemmacheck(*RUN, "--out", ".", "--no-report", cwd=folder).returncode for _ in range(2)]
    assert codes == [1, 1] and (folder / "found-witnesses" / "stamped_two.json").exists()


@pytest.mark.parametrize("name", ["results.json", "summary.md", "unfinished.jsonl", "partial/results.json"])
def test_a_file_that_is_not_ours_is_left_alone(folder, capsys, name):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text('{"format": 1, "mine": true}')
    assert main([*RUN, "--out", "."]) == 2
    assert f"{name} exists" in capsys.readouterr().err and "mine" in (folder / name).read_text()
