"""The output folder, in which a run may replace only what an earlier run wrote."""

import re
from collections.abc import Sequence
from pathlib import Path

from lemmacheck_files import declares_claims
from verify.errors import UsageError
from verify.language.claims import Claim
from verify.results.journal import JOURNAL_FILE
from verify.results.runs import RESULTS_FILE
from verify.results.witnesses import pinned_path

SUMMARY_FILE = "summary.md"
# How each of our files begins, so that one which was cut short is still known.
_MARKS = {
    RESULTS_FILE: r'"format": ?\d.*"seed".*"profile"|"lemmacheck": ?"',
    JOURNAL_FILE: r'"seed".*"profile"',
    SUMMARY_FILE: r"Written by `lemmacheck",
    "html/index.html": r"lemmacheck",
}


def refuse_foreign_files(out: Path, report: bool) -> None:
    for folder in (out, out / "partial"):
        for name in (RESULTS_FILE, JOURNAL_FILE):
            _refuse(folder / name, folder / name, _MARKS[name])
        if report:
            refuse_foreign_report(folder)


def refuse_foreign_report(out: Path) -> None:
    _refuse(out / SUMMARY_FILE, out / SUMMARY_FILE, _MARKS[SUMMARY_FILE])
    if not (out / "html").is_dir() or any((out / "html").iterdir()):
        _refuse(out / "html", out / "html" / "index.html", _MARKS["html/index.html"])


def witness_folder(out: Path, claims: Sequence[Claim]) -> Path:
    """Where a run writes witnesses: never among pinned ones, since only `replay --pin` may accept a refutation."""
    pinned = {pinned_path(claim).parent.resolve() for claim in claims}
    is_taken = (out / "witnesses").resolve() in pinned or any(map(declares_claims, out.glob("*.py")))
    return out / ("found-witnesses" if is_taken else "witnesses")


def _refuse(path: Path, marked: Path, mark: str) -> None:
    if not path.exists():
        return
    text = marked.read_bytes().replace(b"\0", b"").decode(errors="replace") if marked.is_file() else ""
    if not re.search(mark, text[:20_000], re.DOTALL):
        raise UsageError(f"{path} exists and was not written by lemmacheck; move it, or choose another --out")
