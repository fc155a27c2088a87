import json
import re

import nbformat
import pytest
import z3
from bs4 import BeautifulSoup
from report_sample import NOTEBOOK, STRENGTH, sample

from verify.commands.cli import main
from verify.errors import UsageError
from verify.report import bottom_lines, build_report, run_notebooks, site
from verify.results.storage import write_document
from verify.run import catalog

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
    results = sample(NOTEBOOK)
    run_notebooks(results)
    build_report(results, folder)
    return folder


def test_substantive_findings_come_first_and_errata_are_one_line_each(out):
    assert text(out, selector=".findings .where") == "Squares · Theorem 5, Lemma 9"
    assert text(out, selector=".findings .aside").endswith("the repair costs a weaker conclusion")
    assert text(out, selector=".erratum-list").startswith("Squares In Lemma 2, for x≥0 read x≥1")
    assert "no finding written up: Remark: unexplained" in text(out) and "survives" not in text(out)


def test_page_summary_and_terminal_give_the_same_counts_and_bottom_line(out):
    totals, line = bottom_lines(sample())
    assert totals.startswith(
        "11 numbered results: 1 proved as printed, 1 proved after a repair, 1 proved from tested premises, 2 open"
    )
    assert "3 of them are false, 1 by an erratum alone. 1 substantive finding, 1 erratum" in totals
    assert line.startswith("Squares. Squares stay below 1/2")
    for shown in (text(out), (out / "summary.md").read_text("utf-8"), f"{totals} {line}"):
        assert totals in shown and "Theorem 5 is false as printed, and no repair is completely proved" in shown


def test_a_refuted_claim_reads_as_false_and_shows_its_counterexample(out):
    page = text(out, "claims/squares--lemma-2--a.html")
    assert "This statement is false as printed" in page and "expected" not in page
    assert re.search(r"left side is [\d.]+ and the right side is .*, which is false.*replay squares/lemma-2/a x=", page)


def test_a_conditional_proof_is_named_so_and_shows_its_premises(out):
    page = text(out, "claims/squares--lemma-1.html")
    for part in ("read as a ceiling", "constant 4.004 is sharp", "printed as 8", "Conditional proof", "Fact: range"):
        assert part in page


def test_a_complete_proof_shows_its_hypotheses_and_steps_and_z3_checks_its_files(out):
    page = "claims/squares--lemma-9.html"
    assert "Complete proof" in text(out, page) and "taken as mended: the sign" in text(out, page)
    reasons = text(out, page, ".steps .aside:last-child")
    assert reasons == "(9a) by AS.1, the definition of κx · 01.smt2 by line 1 · 02.smt2"
    assert text(out, page, ".statement a") == "AS.1"
    assert "AS.1 added The number is not negative.x≥0" in text(out, "papers/squares.html", ".rules")
    scripts = list((out / "html" / "obligations" / "squares--lemma-9").iterdir())
    for script in scripts:
        solver = z3.Solver()
        solver.from_file(str(script))
        assert solver.check() == z3.unsat
    assert len(scripts) == 2


def test_it_says_where_cvc5_gave_up_and_why_a_proof_failed(tmp_path):
    results = sample()
    claims = {record["id"]: record for record in results["claims"]}
    claims["squares/lemma-9"]["proof"]["steps"][1]["cvc5"] = "unknown"
    claims["squares/lemma-3"]["proof"] = {"status": "the step at draft.py:7 fails"}
    build_report(results, tmp_path)
    assert "cvc5 gave up" in text(tmp_path, "claims/squares--lemma-9.html", "#step-2")
    assert "cvc5 gave up" not in text(tmp_path, "claims/squares--lemma-9.html", "#step-1")
    assert "Lemma 9: line 2" in text(tmp_path, "axioms.html") and "cauchy_schwarz" in text(tmp_path, "axioms.html")
    assert "the step at draft.py:7 fails" in text(tmp_path, "claims/squares--lemma-3.html")


@pytest.mark.parametrize(
    ("verdict", "constant", "shown"),
    [
        ("proved", ("3", "1.61803", "2.6703"), "between 1.618 (attained) and 2.67 (proved); printed as 3."),
        ("proved", ("0.117851", "0.512", "0.436324"), "between 0.4363 (proved) and 0.512 (attained)"),
        ("proved", ("1", "0.995", "1"), "the bound is sharp"),
        ("proved", ("1", "0.985", "1"), "between 0.985 (attained) and 1 (proved)."),
        ("holds", ("1", "0.995"), "attained to within 1%."),
        ("holds", ("1", "0.0163219"), "the best factor on the bound is at least 0.01632 (attained)."),
        ("holds", ("1", "3717.96"), "is at most 3718 (attained)."),
    ],
)
def test_a_constant_is_a_bracket_of_four_digits(tmp_path, verdict, constant, shown):
    record = {"verdict": verdict, "constant": dict(zip(("printed", "empirical", "proved"), constant))}
    build_report(MINIMAL | {"claims": [MINIMAL["claims"][0] | record]}, tmp_path)
    sentence = text(tmp_path, "claims/arc--lemma-3.1--3.3.html", ".sentence")
    assert shown in sentence and "as 1" not in sentence and ("sharp" in sentence) == ("sharp" in shown)


def test_unsettled_claims_give_their_reason(out):
    assert "only 0 of 1 instances met the hypotheses" in text(out, "claims/squares--lemma-6.html")
    assert "KeyError" in text(out, "claims/squares--lemma-7.html")


def test_stored_outputs_stand_beside_the_repair(out):
    page = "findings/squares--lemma-2--a"
    assert text(out, f"{page}.html", ".output").startswith("square 1/4")
    assert "Lemma 2 (a), repaired ●holds" in text(out, f"{page}.html", ".beside")
    notebook = nbformat.read(out / "html" / f"{page}.ipynb", 4)
    nbformat.validate(notebook)
    assert notebook.cells[-1].outputs[0].text.startswith("square 1/4")


def test_stored_code_runs_only_when_asked(tmp_path):
    trace, page = tmp_path / "trace", "findings/squares--lemma-2--a.html"
    write_document(tmp_path / "results.json", sample(f"open({str(trace)!r}, 'w').close()\n6 * 7"))
    assert main(["report", str(tmp_path)]) == 0
    assert not trace.exists() and "did not run it" in text(tmp_path, page)
    assert main(["report", str(tmp_path), "--run-notebooks"]) == 0
    assert trace.exists() and text(tmp_path, page, ".output") == "42"


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("assert 1 > 2, 'no violation'", "no violation"),
        ("import verify", "ModuleNotFoundError"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_failing_notebook_exits_with_1_and_leaves_the_last_report(tmp_path, capsys, script, cause):
    build_report(MINIMAL, tmp_path)
    write_document(tmp_path / "results.json", sample(script))
    before = files(tmp_path)
    assert main(["report", str(tmp_path), "--run-notebooks"]) == 1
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
    with pytest.raises(UsageError, match="not written by lemmacheck"):
        build_report(MINIMAL, tmp_path)
    assert (tmp_path / "html" / "index.html").read_text() == "My home page"


def test_the_minimal_fields_are_enough(tmp_path):
    assert build_report(MINIMAL, tmp_path) == tmp_path / "html" / "index.html"
    assert "holds 500 ≥ 0.26" in text(tmp_path, selector=".claims")
    assert text(tmp_path, selector="nav a") == "lemmacheck Findings Claims Constants arc"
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
    assert "| `squares/lemma-2/b` | refuted, erratum 1 |" in first and not re.search(r"(?<!\\)<", first)
    other = sample() | {"commit": "other", "seed": 7, "digits": 80, "versions": {}, "strength": STRENGTH}
    for record in other["claims"]:
        record |= {"instances": 999, "seconds": 9, "tightness": "0.123", "constant": None}
    assert summary(other) == first
    assert summary(MINIMAL | {"partial": True}) == first
    assert summary(MINIMAL) == first  # a run of other papers
    assert summary(json.loads(json.dumps(other).replace('"proved"', '"holds"'))) != first


@pytest.mark.parametrize(("whole", "rows"), [(True, 0), (False, 1)])
def test_a_whole_run_ends_with_bottom_lines_and_a_selection_keeps_its_table(tmp_path, monkeypatch, capsys, whole, rows):
    claims, _ = catalog.select(["arc/theorem-2.1/2.13"])
    monkeypatch.setattr(catalog, "select", lambda targets: (claims[:1], whole))
    assert main(["run", "--profile=quick", "--jobs=1", "--no-report", f"--out={tmp_path}"]) == 0
    printed = capsys.readouterr().out
    assert printed.count("tightness") == rows
    assert printed.splitlines()[-1].startswith("ARC, Part II. 13 numbered results" if whole else "Results: ")
    assert any(json.loads((tmp_path / "results.json").read_text("utf-8"))["claims"][0]["finding"]["outputs"])


@pytest.mark.parametrize(
    ("script", "said"), [("assert 1", "No assertion in it failed"), ("# assert 1", "asserts nothing")]
)
def test_a_notebook_is_said_to_pass_only_the_assertions_that_it_has(tmp_path, script, said):
    results = sample(script)
    run_notebooks(results)
    build_report(results, tmp_path)
    assert said in text(tmp_path, "findings/squares--lemma-2--a.html")


def test_the_summary_credits_prior_work(tmp_path):
    results = sample()
    next(claim for claim in results["claims"] if claim["finding"])["finding"]["prior_work"] = "See the corrigendum."
    build_report(results, tmp_path)
    assert "See the corrigendum." in (tmp_path / "summary.md").read_text("utf-8")


@pytest.mark.parametrize("has_a_gap", [False, True])
def test_a_reading_excuses_a_claim_only_if_no_gap_makes_it_false_too(tmp_path, has_a_gap):
    results = sample()
    gap = next(claim["finding"] for claim in results["claims"] if claim["id"] == "squares/theorem-5")
    gap["also_refutes"] = ["squares/lemma-10"] * has_a_gap
    build_report(results, tmp_path)
    outcome = text(tmp_path, "claims/squares--lemma-10.html", ".outcome")
    assert ("false as printed" in outcome) == has_a_gap == ("not counted against the paper" not in outcome)


def test_notebooks_that_share_a_kernel_leave_nothing_to_each_other():
    script = "import mpmath\nprint(mpmath.mp.dps, 'x' in dir())\nx = mpmath.mp.dps = {}"
    records = [{"id": "a", "file": "", "finding": {"script": script.format(digits)}} for digits in (30, 40)]
    run_notebooks({"claims": records})
    assert [record["finding"]["outputs"] for record in records] == [["15 False\n"]] * 2
