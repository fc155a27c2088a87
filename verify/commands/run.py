"""`lemmacheck run`: hands the claims to pytest, and records what comes back."""

import contextlib
import io
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pytest

from verify.commands import console
from verify.language.claims import Claim, file_stem
from verify.language.policy import BUILT_IN
from verify.language.settings import Settings
from verify.language.sources import source_name
from verify.results.folder import alone_in, refuse_foreign_files, witness_folder
from verify.results.journal import Journal
from verify.results.runs import RESULTS_FILE, Results, assemble, destination, passes, provenance
from verify.results.storage import write_document
from verify.results.witnesses import Witness, write_witness
from verify.run import catalog, messages
from verify.run.child import refuse_deadly_imports
from verify.run.fingerprint import fingerprints
from verify.run.plugin import record_in

# The user's own pytest configuration and plugins must not change a verdict.
ISOLATION = [
    f"--rootdir={BUILT_IN.parent}",
    *(f"--config-file={os.devnull}", "--noconftest", "--disable-plugin-autoload", "--assert=plain", "--capture=sys"),
    *(f"-p{plugin}" for plugin in ("xdist.plugin", "lemmacheck_pytest", "no:cacheprovider", "no:python")),
    "-pno:unraisableexception",  # it ends each process with several rounds of garbage collection
]


def main(arguments: Namespace) -> int:
    settings = Settings(
        arguments.seed, arguments.profile, arguments.digits, not arguments.no_witnesses, arguments.time_limit
    )
    refuse_deadly_imports(arguments.targets, settings.seconds)
    claims, whole = catalog.select(arguments.targets)
    refuse_foreign_files(arguments.out, report=not arguments.no_report)
    with alone_in(arguments.out):
        return _run(claims, whole, settings, arguments)


def _run(claims: list[Claim], whole: bool, settings: Settings, arguments: Namespace) -> int:
    header = provenance(settings)
    journal = Journal(arguments.out, header, fingerprints(claims))
    records = _resumed(journal, claims) if arguments.resume else {}
    journal.start(records)
    waiting = [claim for claim in claims if claim.id not in records]
    with console.progress(len(claims), len(claims) - len(waiting)) as advance:
        recorder = _Recorder(waiting, records, journal, advance)
        interrupted = bool(waiting) and _run_pytest(waiting, settings, arguments, recorder)
    if recorder.write_error:
        raise OSError(f"{recorder.write_error}. With room to write, --resume goes on from {journal.path}")
    for claim_id, text in recorder.printed.items():
        console.say(f"\nPrinted while {claim_id} was checked, with the other claims of its source:\n{text.rstrip()}")
    results = assemble(header, claims, records, whole)
    if results["claims"]:
        out = destination(arguments.out, results)
        _store(results, claims, out)
        is_whole = not results["partial"] and all(claim.policy.is_shipped for claim in claims)
        _show(results, out, with_table=not is_whole)
        if not interrupted:
            _publish(results, out, report=not arguments.no_report, with_bottom_lines=is_whole)
    if interrupted or len(results["claims"]) < len(claims):
        console.say(f"Unfinished. Repeat the command with --resume to go on from {journal.path}.")
        return 1
    if recorder.lost:
        console.say(f"Repeat the command with --resume to try again: {', '.join(recorder.lost)}.")
        return 1
    journal.path.unlink(missing_ok=True)
    return 0 if all(passes(record, arguments.require_proofs) for record in results["claims"]) else 1


def _resumed(journal: Journal, claims: Sequence[Claim]) -> dict[str, Results]:
    """The finished claims for which nothing has changed since, but perhaps their place in the file."""
    if not journal.path.exists():
        console.say(f"There is no unfinished run in {journal.path.parent}, so this one starts afresh.")
        return {}
    finished = journal.read()
    for claim in claims:
        if claim.id in finished:
            finished[claim.id]["location"] = claim.location
    return finished


class _Recorder:
    """A plugin for the controlling process. Workers send it their records through xdist, and write nothing."""

    def __init__(
        self, claims: list[Claim], records: dict[str, Results], journal: Journal, advance: Callable[..., None]
    ):
        self.claims = {claim.id: claim for claim in claims}
        self.records, self.journal, self.advance = records, journal, advance
        self.lost: dict[str, None] = {}
        """The claims whose worker died, until another gives them a verdict."""
        self.printed: dict[str, str] = {}
        self.write_error: OSError | None = None

    def pytest_runtest_logreport(self, report: Any) -> None:
        if record := record_in(report):
            self._keep(record)
            self.printed |= {record["id"]: report.capstdout} if report.capstdout else {}
        elif report.failed:
            from verify.run.records import declaration

            claim = self.claims[report.nodeid.split("::")[-1].split("@")[0]]
            record = declaration(claim, reason=f"its process broke: {str(report.longrepr).splitlines()[-1]}")
            self.lost[claim.id] = None
        else:
            return
        self.records[record["id"]] = record
        self.advance(record)

    def _keep(self, record: Results) -> None:
        self.lost.pop(record["id"], None)
        try:
            self.journal.append(record)
        except OSError as error:
            self.write_error = error
            raise KeyboardInterrupt from None  # which pytest takes for a clean end, with workers too


def _run_pytest(claims: list[Claim], settings: Settings, arguments: Namespace, recorder: _Recorder) -> bool:
    """Returns whether the run was interrupted."""
    files = list(dict.fromkeys(str(claim.path) for claim in claims))
    options = [*ISOLATION, *(f"--claim-file={file}" for file in files)]
    options += [f"--claim-seed={settings.seed}", f"--claim-profile={settings.profile}"]
    options += [f"--claim-digits={settings.digits}", f"--claim-time-limit={settings.seconds}"]
    options += ["--no-witnesses"] * (not settings.witnesses)
    if workers := _workers(claims, arguments):
        options += [*workers, "--claim-workers-are-ours"]
    os.environ.pop("PYTEST_ADDOPTS", None)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.redirect_stdout(io.StringIO()) as output:
        code = pytest.main([*options, *(f"--claim={claim.id}" for claim in claims)], plugins=[recorder])
    if code not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) and "KeyboardInterrupt" not in output.getvalue():
        print(output.getvalue()[-4000:], file=sys.stderr)
    return code == pytest.ExitCode.INTERRUPTED


def _workers(claims: list[Claim], arguments: Namespace) -> list[str]:
    if arguments.tx:
        return ["--dist=loadgroup", *(f"--tx={spec}" for spec in arguments.tx)]
    jobs = min(arguments.jobs, len({source_name(claim.given) for claim in claims}))
    return ["--dist=loadgroup", f"--numprocesses={jobs}"] if jobs > 1 else []


def _store(results: Results, claims: Sequence[Claim], out: Path) -> None:
    write_document(out / RESULTS_FILE, results)
    for record in results["claims"]:
        if (witness := record.get("witness")) and witness["replay"]:
            kept = Witness(record["id"], witness["choices"], results["digits"], record["file"])
            write_witness(witness_folder(out, claims) / f"{file_stem(record['id'])}.json", kept)


def _show(results: Results, out: Path, with_table: bool) -> None:
    if with_table:
        console.table(results["claims"])
    for record in results["claims"]:
        if not passes(record, require_proofs=True):
            console.say("\n" + messages.failure(record))
    if warning := messages.second_opinion(results["claims"]):
        console.say(f"\n{warning}")
    console.say(f"\n{messages.verdict_counts(results['claims'])}" if with_table else "")
    console.say(f"Results: {out / RESULTS_FILE}")


def _publish(results: Results, out: Path, report: bool, with_bottom_lines: bool) -> None:
    """The verdicts are stored by now, so a notebook that fails loses none."""
    if not (report or with_bottom_lines or any(record.get("finding") for record in results["claims"])):
        return
    from verify.report import bottom_lines, build_report, run_notebooks  # slow to import

    if run_notebooks(results):
        write_document(out / RESULTS_FILE, results)
    if report:
        console.say(f"Report:  {build_report(results, out)}")
    if with_bottom_lines:
        console.bottom_lines(*bottom_lines(results))
