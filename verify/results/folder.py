"""The output folder, in which a run may replace only what an earlier run wrote."""

import re
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from lemmacheck_files import declares_claims
from verify.errors import UsageError
from verify.language.claims import Claim
from verify.results.journal import JOURNAL_FILE
from verify.results.runs import RESULTS_FILE
from verify.results.witnesses import pinned_path

SUMMARY_FILE, LOCK_FILE = "summary.md", ".lemmacheck-lock"
ASIDE = ".html-"  # begins the name of a folder in which a report is being built
# How each of our files begins, so that one which was cut short is still known.
_MARKS = {
    RESULTS_FILE: r'"format": ?\d.*"seed".*"profile"|"lemmacheck": ?"',
    JOURNAL_FILE: r'"seed".*"profile"',
    SUMMARY_FILE: r"Written by `lemmacheck",
    "html/index.html": r"lemmacheck",
}


@contextmanager
def alone_in(out: Path) -> Iterator[None]:
    """Keeps other commands out of the folder, and clears up after any that was killed there.

    SQLite's lock works on every system, ends with its process, and does not pass to a fork.
    """
    out.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            lock = stack.enter_context(closing(sqlite3.connect(out / LOCK_FILE, timeout=0.2)))
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if (
                error.sqlite_errorname == "SQLITE_BUSY"
            ):  # on any other error there is no lock, and a write will tell why
                raise UsageError(
                    f"another lemmacheck is writing to {out}; wait for it, or choose another --out"
                ) from None
        for folder in (out, out / "partial"):
            _clear_up(folder)
        yield


def _clear_up(out: Path) -> None:
    for aside in out.glob(f"{ASIDE}????????"):
        if aside.is_dir() and {entry.name for entry in aside.iterdir()} <= {"new", "old"}:
            if (aside / "old").exists() and not (out / "html").exists():
                (aside / "old").rename(out / "html")
            shutil.rmtree(aside)
    for draft in (draft for name in (RESULTS_FILE, JOURNAL_FILE, SUMMARY_FILE) for draft in out.glob(f".{name}.*")):
        if draft.suffix[1:].isdecimal():
            draft.unlink()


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
