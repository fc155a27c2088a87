import json
import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from report_sample import NOTEBOOK, STRENGTH, sample

from verify.commands.cli import main
from verify.errors import UsageError
from verify.report import build_report, site
from verify.report.run import Run
from verify.results.storage import write_document

MINIMAL = {
    **{"commit": "abc", "seed": 0, "profile": "default", "digits": 50, "versions": {"mpmath": "1.4"}},
    "claims": [
        {
            **{"id": "arc/lemma-3.1/3.3", "verdict": "holds", "instances": 500, "seconds": 1.2},
            **{"constant": {"printed": "0.117851", "empirical": "0.437931"}, "tightness": "0.269109"},
        },
        {"id": "arc/lemma-3.2", "verdict": "refuted", "instances": 1, "constant": None, "tightness": "+inf"},
    ],
}


def text(out, page="index.html", selector="main"):
    soup = BeautifulSoup((out / "html" / page).read_text("utf-8"), "html.parser")
    return " ".join(" ".join(element.get_text() for element in soup.select(selector)).split())


def files(out):
    return {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    build_report(sample(NOTEBOOK), folder)
    return folder


def test_findings_are_listed_once_and_the_most_serious_first(out):
    assert text(out, selector=".findings .where") == "Squares · Theorem 5 Squares · Lemma 2"
    assert text(out, selector=".findings .aside") == (
        "False conclusion · the order of complexity does not survive Boundary case · the order of complexity survives"
    )
    assert "Of 9 statements checked as printed, 4 are refuted, 1 proved, and 2 held" in text(out)
    assert "no finding written up: Remark: unexplained" in text(out)


def test_a_refuted_claim_reads_as_false_and_shows_its_counterexample(out):
    page = text(out, "claims/squares--lemma-2--a.html")
    assert "This statement is false as printed" in page and "expected" not in page
    assert re.search(r"reads [\d.]+ ≤ [\d.]+, which is false.*lemmacheck replay squares/lemma-2/a x=", page)


def test_a_proved_claim_shows_its_reading_constant_premises_and_code(out):
    page = text(out, "claims/squares--lemma-1.html")
    for part in ("read as a ceiling", "Printed as 8", "instances allow is 4", "Fact: range", "def square_is_linear"):
        assert part in page


def test_unsettled_claims_give_their_reason(out):
    assert "only 0 of 1 instances met the hypotheses" in text(out, "claims/squares--lemma-6.html")
    assert "KeyError" in text(out, "claims/squares--lemma-7.html")


def test_the_graph_follows_the_paper_and_traces_what_leans_on_a_refuted_result(out):
    rows = text(out, "papers/squares.html", ".graph li")
    assert rows.startswith("Lemma 1 ■proved Lemma 2 ✕refuted Lemma 3 ●holds")
    assert "Theorem 4 ●holds Uses Lemma 1, Lemma 3. Leans on Lemma 2, but survives." in rows
    assert "Theorem 5 ✕refuted Uses Lemma 2. Leans on Lemma 2, and is refuted too." in rows
    assert "Lemma 8 ○not checked" in rows


def test_dependencies_may_form_a_cycle_and_leave_the_paper():
    claims = [
        {"id": "a/lemma-1", "verdict": "holds", "uses": ["Lemma 2"]},
        {"id": "a/lemma-2", "verdict": "holds", "uses": ["Lemma 1", "b/Lemma 1", "c/Lemma 9"]},
        {"id": "b/lemma-1", "verdict": "refuted"},
    ]
    run = Run({"claims": claims})
    assert run.claims["a/lemma-1"]["result"].leans_on == [run.claims["b/lemma-1"]["result"]]
    assert [paper.key for paper in run.papers] == ["a", "b"]


def test_the_notebook_is_executed_and_stands_beside_the_repair(out):
    page = "findings/squares--lemma-2--a"
    assert text(out, f"{page}.html", ".output").startswith("square 1/4")
    assert "Lemma 2 (a), repaired ●holds" in text(out, f"{page}.html", ".beside")
    notebook = nbformat.read(out / "html" / f"{page}.ipynb", 4)
    nbformat.validate(notebook)
    assert notebook.cells[-1].outputs[0].text.startswith("square 1/4")


@pytest.mark.parametrize(
    ("script", "cause"), [("assert 1 > 2, 'no violation'", "no violation"), ("import verify", "ModuleNotFoundError")]
)
def test_a_failing_notebook_exits_with_1_and_leaves_the_last_report(tmp_path, capsys, script, cause):
    build_report(MINIMAL, tmp_path)
    write_document(tmp_path / "results.json", sample(script))
    before = files(tmp_path)
    assert main(["report", str(tmp_path)]) == 1
    message = capsys.readouterr().err
    assert "the notebook for squares/lemma-2/a failed" in message and cause in message
    assert files(tmp_path) == before


def test_an_interruption_leaves_the_last_report(tmp_path, monkeypatch):
    def interrupt(claim):
        raise KeyboardInterrupt

    build_report(MINIMAL, tmp_path)
    before = files(tmp_path)
    monkeypatch.setattr(site.charts, "closeness", interrupt)
    with pytest.raises(KeyboardInterrupt):
        build_report(sample(), tmp_path)
    assert files(tmp_path) == before


def test_a_new_report_drops_old_pages_but_spares_a_folder_that_is_not_a_report(tmp_path):
    build_report(sample(), tmp_path)
    build_report(MINIMAL, tmp_path)
    assert not list(tmp_path.rglob("squares*"))
    (tmp_path / "html" / "index.html").write_text("My home page")
    with pytest.raises(UsageError, match="not a lemmacheck report"):
        build_report(MINIMAL, tmp_path)
    assert (tmp_path / "html" / "index.html").read_text() == "My home page"


def test_the_minimal_fields_are_enough(tmp_path):
    assert build_report(MINIMAL, tmp_path) == tmp_path / "html" / "index.html"
    assert "holds 500 0.117851 0.437931 0.269109" in text(tmp_path, selector=".claims")
    assert "make mutants" in text(tmp_path, "strength.html")


def test_an_odd_id_stays_inside_the_site(tmp_path):
    build_report(MINIMAL | {"claims": [{"id": "../../ε #?", "verdict": "holds", "instances": 1}]}, tmp_path)
    assert len(list((tmp_path / "html" / "claims").iterdir())) == 1


@pytest.mark.parametrize("damage", [{"tightness": "much"}, {"finding": {"kind": 1}}, {"statement": 3}, {"rates": [1]}])
def test_a_malformed_optional_field_is_named_as_damage(tmp_path, damage):
    with pytest.raises(UsageError, match="the results are damaged: cannot show"):
        build_report(MINIMAL | {"claims": [MINIMAL["claims"][0] | damage]}, tmp_path)


def test_every_page_has_the_provenance_and_says_if_the_run_is_partial(tmp_path, out):
    build_report(MINIMAL | {"partial": True}, tmp_path)
    for page in (tmp_path / "html").rglob("*.html"):
        assert "Commit abc · seed 0 · profile default · 50 digits · partial run mpmath 1.4" in text(
            tmp_path, page, "footer"
        )
        assert "This run is partial" in text(tmp_path, page)
    assert "partial" in (tmp_path / "summary.md").read_text("utf-8") and "partial" not in text(out)


def test_strength_is_shown_with_its_misses(tmp_path):
    build_report(sample() | {"strength": STRENGTH}, tmp_path)
    page = text(tmp_path, "strength.html")
    for part in ("1 of 2 were refuted", "1 of 3 refuted a claim", "Survives. Sums commute.", "another/lemma-1"):
        assert part in page


def test_the_summary_changes_with_the_verdicts_and_with_nothing_measured(tmp_path, out):
    def summary(results):
        build_report(results, tmp_path)
        return (tmp_path / "summary.md").read_text("utf-8")

    first = (out / "summary.md").read_text("utf-8")
    assert "| `squares/lemma-2/b` | **refuted**, finding 2 |" in first and not re.search(r"(?<!\\)<", first)
    other = sample() | {"commit": "other", "seed": 7, "digits": 80, "versions": {}, "strength": STRENGTH}
    for record in other["claims"]:
        record |= {"instances": 999, "seconds": 9, "tightness": "0.123", "constant": None}
    assert summary(other) == first
    assert summary(MINIMAL | {"partial": True}) == first
    assert summary(MINIMAL) == first  # a run of other papers
    assert summary(json.loads(json.dumps(other).replace('"proved"', '"holds"'))) != first
