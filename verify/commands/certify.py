"""`lemmacheck certify`: exports the complete proofs to Coq, has Coq check them, and records its answers."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from verify.commands import cli, console
from verify.coq.build import ACCEPTED, claim_folder, missing_program
from verify.coq.certify import Answer, certify
from verify.errors import UsageError
from verify.language.claims import Claim
from verify.proof.export import digest_of
from verify.proof.prover import has_proof
from verify.results.folder import alone_in, refuse_foreign_report
from verify.results.runs import PARTIAL, RESULTS_FILE, Results, read_results
from verify.results.storage import write_document
from verify.run import catalog

FOLDER = "coq"
EDITED = "the proof has been edited since these results were made; run `lemmacheck run` and certify it again"
INSTALL = """\
Install Coq 8.16 and make: on Debian or Ubuntu `apt install coq make`, and elsewhere see https://rocq-prover.org.
Then run this again, or `make` in that folder."""


def main(arguments: Namespace) -> int:
    claims = [claim for claim in catalog.select(arguments.targets)[0] if claim.formal and has_proof(claim)]
    if not claims:
        raise UsageError("none of these claims is a @theorem with a proof, and only those can be exported")
    out = _folder_with_results(claims, arguments)
    with alone_in(arguments.out):
        return _certify(claims, out, arguments)


def _certify(claims: Sequence[Claim], out: Path, arguments: Namespace) -> int:
    claim_folder(out / FOLDER)
    if not arguments.no_report:
        refuse_foreign_report(out)
    with console.stages() as advance:
        answers = certify(claims, out / FOLDER, arguments.jobs, advance)
    results = read_results(out / RESULTS_FILE)
    answers = _recorded(answers, results)
    write_document(out / RESULTS_FILE, results)
    failed = {claim: answer for claim, answer in answers.items() if answer.outcome != ACCEPTED}
    if program := missing_program():
        console.say(
            f"The project is in {out / FOLDER}, but {program} was not found, so nothing was checked.\n{INSTALL}"
        )
    else:
        for claim, answer in failed.items():
            console.say(f"{claim.id}: {answer.outcome}")
        console.say(f"\nCoq accepted {len(answers) - len(failed)} of {len(answers)} proofs.\nProject: {out / FOLDER}")
    if not arguments.no_report:
        from verify.report import build_report

        console.say(f"Report:  {build_report(results, out)}")
    return int(bool(failed))


def _folder_with_results(claims: Sequence[Claim], arguments: Namespace) -> Path:
    """The one with the latest results of all these claims. If there are none, the claims are run first."""

    def latest() -> Path | None:
        files = [file for name in ("", PARTIAL) if (file := arguments.out / name / RESULTS_FILE).exists()]
        wanted = {claim.id for claim in claims}
        whole = [file for file in files if wanted <= {record["id"] for record in read_results(file)["claims"]}]
        return max(whole, key=lambda file: file.stat().st_mtime).parent if whole else None

    if not latest():
        console.say(f"{arguments.out} has no results for these claims, so they are run first.")
        options = [f"--out={arguments.out}", f"--jobs={arguments.jobs}", *["--no-report"] * arguments.no_report]
        cli.main(["run", *options, *arguments.targets])
    if not (folder := latest()):
        raise UsageError("that run did not finish, so there are no results to add Coq's answers to")
    return folder


def _recorded(answers: dict[Claim, Answer], results: Results) -> dict[Claim, Answer]:
    """Writes each answer into its claim's record. It counts only if that record is of the very proof that Coq saw."""
    records, recorded = {record["id"]: record for record in results["claims"]}, {}
    for claim, answer in answers.items():
        record = records[claim.id]
        proof = record.get("proof") or {}
        if answer.statement and record["verdict"] == "proved" and proof.get("digest") != digest_of(claim):
            answer = Answer(EDITED)
        elif answer.outcome == ACCEPTED and record["verdict"] != "proved":
            answer = Answer(f"its verdict in these results is `{record['verdict']}`; run `lemmacheck run` again")
        proof |= {"coq": answer.outcome, "coq_statement": answer.statement, "coq_file": answer.file}
        recorded[claim] = answer
    return recorded
