"""From claims with complete proofs to Coq's word on each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify.coq import build
from verify.coq.certificates.store import Certificates
from verify.coq.paper import papers_of
from verify.coq.replay import arithmetic_of, key_of
from verify.errors import TimeUp
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.logic.judgement import check_proof
from verify.logic.kernel import ProofError, derivation_of
from verify.proof.prover import explained, limits
from verify.proof.tactics import derive_claim

NOT_INSTALLED = "{} is not installed, so the project was written and not checked"

Progress = Callable[[str, int], None]  # told of each thing done: what kind of thing, and how many there are


@dataclass(frozen=True)
class Answer:
    outcome: str
    """`accepted`, or the reason why not."""
    statement: str = ""
    file: str = ""


def certify(claims: Sequence[Claim], folder: Path, jobs: int, advance: Progress) -> dict[Claim, Answer]:
    build.claim_folder(folder)
    certificates = Certificates(folder / "certificates.json")
    broken: dict[Claim, Answer] = {}
    problems = _problems(_derived(claims, broken), set(certificates.known))
    certificates.search(problems, jobs, lambda total: advance("certificates", total))
    papers = papers_of([claim for claim in claims if claim not in broken])
    for paper in papers:
        paper.write(certificates.known)
    if program := build.missing_program():
        build.write_project(papers, folder)
        outcomes = dict.fromkeys(claims, NOT_INSTALLED.format(program))
    else:
        outcomes = build.check(papers, folder, jobs, lambda total: advance("Coq's files", total))
    for key in (key for paper in papers for key in paper.rejected_certificates):
        certificates.known.pop(key, None)
    certificates.save()
    return broken | {
        claim: Answer(outcomes[claim], paper.statements.theorems.get(claim, ("", ""))[1], f"Papers/{paper.name}.v")
        for paper in papers
        for claim in paper.claims
    }


def _derived(claims: Sequence[Claim], broken: dict[Claim, Answer]) -> Iterator[Claim]:
    """Those whose proofs the kernel accepts. The others go into `broken`."""
    for claim in claims:
        try:
            hypotheses = [assumption.formula for assumption in claim.formal.assuming]
            with limits(Settings().seconds):
                check_proof(derive_claim(claim)[0], claim.formal.formula(), hypotheses)
            yield claim
        except (Exception, TimeUp) as error:
            cause = (
                explained(error, in_full=False) if isinstance(error, ProofError) else f"{type(error).__name__}: {error}"
            )
            broken[claim] = Answer(f"the proof does not go through: {cause}")


def _problems(claims: Iterable[Claim], known: set[str]) -> Iterator[tuple[str, Any]]:
    for claim in claims:
        for step in derivation_of(derive_claim(claim)[0]):
            if step.rule == "decide" and (key := key_of(step)) not in known:
                known.add(key)
                yield key, arithmetic_of(step)
