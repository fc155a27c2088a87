"""`lemmacheck explain`: one claim in full, with its last verdict if there is one."""

import inspect
from argparse import Namespace
from typing import Any

from verify.commands import console
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import source_text
from verify.results.runs import PARTIAL, RESULTS_FILE, read_results
from verify.results.witnesses import pinned_path, replay_command
from verify.run import catalog, messages


def main(arguments: Namespace) -> int:
    claims, _ = catalog.select([*filter(None, [arguments.file]), arguments.id])
    claims = [claim for claim in claims if claim.id == arguments.id] or claims
    if arguments.latex:
        from verify.report.manuscript import as_document
        from verify.run.runner import Runner

        runner = Runner(claims, Settings())  # stored results could be of an older statement
        print(as_document([runner.check(claim) for claim in claims]))
        return 0
    files = [arguments.out / RESULTS_FILE, arguments.out / PARTIAL / RESULTS_FILE]
    oldest_first = sorted((file for file in files if file.exists()), key=lambda file: file.stat().st_mtime)
    last = {record["id"]: record for file in oldest_first for record in read_results(file)["claims"]}
    for claim in claims:
        console.heading(claim.id)
        for name, text in (_declared(claim) | _measured(last.get(claim.id))).items():
            if text:
                console.say(f"{name}: {text}\n")
        console.code(inspect.getsource(claim.function))
    return 0


def _declared(claim: Claim) -> dict[str, str]:
    finding = claim.finding
    return {
        "Statement": claim.statement,
        "From": ", ".join(filter(None, (claim.result, claim.paper.citation, claim.paper.version))),
        "Reading": claim.reading,
        "Note": claim.note,
        "Uses": ", ".join(claim.uses),
        "Instances": source_text(claim.given),
        "Premises of the proof": ", ".join(p.id if isinstance(p, Claim) else p.name for p in claim.proof),
        "Hypotheses": ", ".join(assumption.name for assumption in claim.formal.assuming) if claim.formal else "",
        "Assumes": ", ".join(claim.assumes),
        "Finding": f"({finding.kind}) {finding.summary} {finding.explanation}" if finding else "",
        "Repair": ", ".join(finding.repairs) if finding else "",
        "Pinned witness": messages.runnable(replay_command(claim, {}, 50)) if pinned_path(claim).exists() else "",
        "Declared at": claim.location,
    }


def _measured(record: dict[str, Any] | None) -> dict[str, str]:
    if not record:
        return {}
    case = record.get("witness") or record.get("extremal")
    return {
        "Last verdict": f"{record['verdict']}, on {record['instances']} instances. {record.get('reason', '')}".strip(),
        "Constant": ", ".join(f"{name} {value}" for name, value in (record.get("constant") or {}).items() if value),
        "Regimes": ", ".join(f"{name} ({count})" for name, count in record.get("regimes", {}).items()),
        "Witness" if record.get("witness") else "Tightest instance": "\n" + messages.case(case) if case else "",
    }
