import pytest

import theorems
from verify.language.sources import Instance
from verify.results.witnesses import pinned_path, read_witness
from verify.run import catalog
from verify.search.judge import judge

CLAIMS = catalog.built_in()
PAPERS = {claim.paper.key: claim.paper for claim in CLAIMS}
FINDINGS = [claim for claim in CLAIMS if claim.finding]
NUMBERED = {
    "arc": "2.1-2 3.1-4 4.1-2 5.1-5",
    "arc-convex": "2.1-8 3.1-7",
    "trace": "3.2-14 3.16-28 3.30-32",
    "cocarc": "3.1-14 4.1-7",
    "short-step": "2.1-2 3.1-6",
}


def numbers(spans):
    for section, span in (part.split(".") for part in spans.split()):
        first, last = map(int, span.split("-"))
        yield from (f"{section}.{i}" for i in range(first, last + 1))


@pytest.mark.parametrize("key", theorems.PAPERS)
def test_every_numbered_result_has_a_claim_as_printed(key):
    assert [result.split()[1] for result in PAPERS[key].results] == list(numbers(NUMBERED[key]))
    assert set(PAPERS[key].results) <= {claim.result for claim in CLAIMS if claim.paper.key == key and not claim.form}


def test_every_claim_is_stated_and_uses_results_that_exist():
    known = {f"{claim.paper.key}/{claim.result}" for claim in CLAIMS}
    for claim in CLAIMS:
        assert claim.statement and claim.given.__doc__, claim.id
        assert {used if "/" in used else f"{claim.paper.key}/{used}" for used in claim.uses} <= known, claim.id


def test_findings_and_pinned_witnesses_go_together():
    on_disk = {path for claim in CLAIMS for path in pinned_path(claim).parent.glob("*.json")}
    assert on_disk == {pinned_path(claim) for claim in FINDINGS}


@pytest.mark.parametrize("claim", FINDINGS, ids=lambda claim: claim.id)
def test_a_finding_has_its_witness_repair_and_notebook(claim):
    witness = read_witness(pinned_path(claim))
    assert judge(claim, Instance.replayed(claim.given, witness.choices, 50)).violations
    assert claim.finding.repairs and set(claim.finding.repairs) <= {other.id for other in CLAIMS if not other.finding}
    assert (claim.path.parent / "notebooks" / claim.finding.notebook).is_file()
