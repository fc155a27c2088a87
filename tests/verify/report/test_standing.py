"""How results are counted, and what the graph draws."""

from itertools import combinations

import pytest

from verify.report import bottom_line, graph, standing
from verify.report.run import Run

COMPLETE = {"verdict": "proved", "proof": {"status": "proved", "kind": "complete"}}
CONDITIONAL = {"verdict": "proved", "proof": {"status": "proved", "kind": "conditional"}}
HOLDS = {"verdict": "holds"}


def refuted(severity):
    finding = {"kind": "boundary case", "summary": "", "severity": severity, "name": "the index"}
    return {"verdict": "refuted", "finding": finding | {"repairs": ["p/lemma-1/a~repaired", "p/lemma-1/b~repaired"]}}


def run_of(claims):
    paper = {"key": "p", "results": ["Lemma 1"], "bound": "A bound.", "main_claims": ["p/lemma-1/a"]}
    return Run({"papers": [paper], "claims": [{"id": f"p/lemma-1/{key}"} | entry for key, entry in claims.items()]})


@pytest.mark.parametrize(
    ("claims", "key", "words"),
    [
        ({"a": COMPLETE}, "proved", "is proved as printed"),
        ({"a": COMPLETE, "b": HOLDS}, "holds", "1 open"),
        ({"a": COMPLETE, "b": HOLDS | {"fixed": True}, "a~sharpened": HOLDS}, "proved", "is proved as printed"),
        ({"a": HOLDS | {"fixed": True}}, "holds", "is open"),
        ({"a": COMPLETE | {"assumes": ["a gap"]}}, "repaired", "is proved after a repair (a gap)"),
        ({"a": COMPLETE, "b": COMPLETE | {"assumes": ["a gap"]}}, "repaired", "and after a repair in another part"),
        ({"a": CONDITIONAL}, "conditional", "is proved from tested premises"),
        ({"a": {"verdict": "proved", "proof": {"status": "proved"}}}, "conditional", "is proved from tested premises"),
        ({"a": HOLDS, "a~repaired": COMPLETE}, "holds", "is open as printed, and proved in a repaired form"),
        ({"a": refuted("erratum"), "a~repaired": COMPLETE}, "repaired", "proved after a repair (the index)"),
        ({"a": refuted("erratum"), "a~repaired": HOLDS, "b~repaired": COMPLETE}, "refuted", "is off by an erratum"),
        ({"a": refuted("erratum"), "b~repaired": COMPLETE}, "refuted", "is off by an erratum"),
        ({"a": refuted("substantive"), "a~repaired": CONDITIONAL}, "refuted", "no repair is completely proved"),
        ({"a": refuted("reading"), "a~repaired": COMPLETE}, "proved", "is proved as printed"),
        ({"a": refuted("reading"), "a~repaired": HOLDS}, "holds", "is open"),
        ({"a": COMPLETE, "b": {"verdict": "error"}}, "inconclusive", "1 not settled"),
        ({"a~sharpened": COMPLETE}, "unchecked", "1 not checked"),
    ],
)
def test_a_result_stands_as_its_weakest_printed_claim(claims, key, words):
    run = run_of(claims)
    assert standing.count(run.papers) == {key: 1}
    assert words in " ".join(bottom_line.lines(run, run.papers[0]))


@pytest.mark.parametrize(("severity", "counts"), [("substantive", True), ("erratum", True), ("reading", False)])
def test_a_reading_refutes_no_paper(severity, counts):
    assert ("1 of them is false" in standing.totals(run_of({"a": refuted(severity)}))) == counts


def test_a_claim_that_is_proved_with_a_gap_mended_is_false_as_printed_only_if_its_finding_shows_that():
    gap, mended = refuted("substantive"), COMPLETE | {"assumes": ["the index"]}
    assert "false" not in standing.totals(run_of({"a": mended, "a~literal": gap}))
    gap["finding"]["also_refutes"] = ["p/lemma-1/a"]
    run = run_of({"a": mended, "a~literal": gap})
    assert "1 of them is false" in standing.totals(run)
    assert "is false as printed, and proved after a repair (the index)" in " ".join(
        bottom_line.lines(run, run.papers[0])
    )


def proved_from(*numbers):
    return {"verdict": "proved", "proof": COMPLETE["proof"] | {"rests_on": [f"p/lemma-{n}" for n in numbers]}}


def paper_of(*claims):
    return Run({"claims": [{"id": f"p/lemma-{n}"} | entry for n, entry in enumerate(claims, 1)]}).papers[0]


def edges(paper):
    uses = graph.essential(paper)
    return {(user.name[-1], used.name[-1], checked) for user in uses for used, checked in uses[user].items()}


def test_the_graph_draws_what_proofs_use_and_leaves_out_what_is_implied():
    cites = {"uses": ["Lemma 4"]}
    paper = paper_of(proved_from(), proved_from(1), proved_from(1, 2) | cites, HOLDS | {"uses": ["Lemma 1"]})
    assert edges(paper) == {("2", "1", True), ("3", "2", True), ("4", "1", False)}


def test_a_citation_does_not_stand_for_a_checked_use():
    paper = paper_of(proved_from(), HOLDS | {"uses": ["Lemma 1"]}, proved_from(1, 2))
    assert ("3", "1", True) in edges(paper)


def test_a_cycle_and_another_paper_are_drawn_with_no_node_on_another():
    paper = paper_of(HOLDS | {"uses": ["Lemma 2", "q/Lemma 9"]}, HOLDS | {"uses": ["Lemma 1"]}, proved_from(2))
    nodes = graph.layout(paper)["nodes"]
    assert len(nodes) == 4
    assert all(a.y != b.y or abs(a.x - b.x) > (a.width + b.width) / 2 for a, b in combinations(nodes, 2))
