import json

import pytest
from helpers import lemmacheck, results_in

FILE = """
from types import SimpleNamespace
from verify import assume, at_most
from verify.proof import GIVEN, Scalar, have, proof_of, theorem

x = Scalar.symbol("x")

def numbers(draw):
    print(file=open("calls.txt", "a"))
    return SimpleNamespace(x=draw.real("x", 0, 7))

@theorem("Lemma", given=numbers)
def parabola():
    assume(x >= 0)
    yield at_most(x * (9 - 7 * x), 1, constant=3)

@proof_of(parabola)
def _(goal):
    return have(goal, GIVEN)
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "mine.py").write_text(FILE)
    return tmp_path


def run(folder, *options):
    (folder / "calls.txt").write_text("")
    lemmacheck("run", "mine.py", "--no-report", *options, cwd=folder)
    return results_in(folder / "reports")["claims"][0] | {"calls": len((folder / "calls.txt").read_text())}


def pin(folder, **choices):
    (folder / "extremes").mkdir(exist_ok=True)
    (folder / "extremes" / "mine_lemma.json").write_text(
        json.dumps({"format": 1, "claim": "mine/lemma", "choices": choices})
    )


def test_a_pinned_extreme_keeps_the_constant_and_shortens_the_search(folder):
    first = run(folder)
    assert (first["verdict"], first["instances"], first["extremal"]["pinned"]) == ("proved", 100, False)
    assert "mine/lemma: tightness 0.964286" in lemmacheck("extremes", "mine.py", cwd=folder).stdout
    again, ignoring = run(folder, "--seed", 1), run(folder, "--no-witnesses")
    assert again["constant"]["empirical"] == first["constant"]["empirical"] and again["calls"] < first["calls"]
    assert ignoring["calls"] == first["calls"]
    assert "No extreme has improved" in lemmacheck("extremes", "mine.py", cwd=folder).stdout


def test_an_extreme_that_the_source_no_longer_allows_is_searched_for_again(folder):
    pin(folder, x="8")
    assert run(folder)["tightness"] == "0.964286"
    assert "mine/lemma" in lemmacheck("extremes", "mine.py", cwd=folder).stdout


def test_an_extreme_refutes_a_claim_that_is_tightened_past_it(folder):
    pin(folder, x="9/14")
    (folder / "mine.py").write_text(
        "from fractions import Fraction"
        + FILE.replace("=3", "=Fraction('2.892857142')").replace("s)\nd", "s, effort=0)\nd")
    )
    assert run(folder)["verdict"] == "refuted"


def test_a_claim_whose_proof_fails_needs_all_its_instances(folder):
    (folder / "mine.py").write_text(FILE.replace("have(goal, GIVEN)", "have(x > 1)"))
    record = run(folder)
    assert (record["verdict"], record["instances"]) == ("holds", 200)


def test_a_damaged_extreme_is_named(folder):
    pin(folder, x=1)
    assert "mine_lemma.json is damaged" in run(folder, "--profile", "quick")["reason"]
