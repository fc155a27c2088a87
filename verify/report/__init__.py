"""The report: a static site and a Markdown summary. It reads results, computes no verdict and runs no code."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from verify.report.notebooks import run_notebooks
from verify.report.run import Run, blaming
from verify.report.site import write_site
from verify.report.summary import terminal_lines, write_summary
from verify.results.folder import ASIDE, SUMMARY_FILE, refuse_foreign_report

__all__ = ["bottom_lines", "build_report", "run_notebooks"]


def build_report(results: dict[str, Any], out: Path) -> Path:
    """Write out/html/ and out/summary.md, and return the first page. A failure leaves the last report whole."""
    site = out / "html"
    refuse_foreign_report(out)
    with blaming("the list of claims"):
        run = Run(results)
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=ASIDE, dir=out) as aside:
        write_site(run, Path(aside, "new"))
        _swap(Path(aside, "new"), site, Path(aside, "old"))
    write_summary(run, out / SUMMARY_FILE)
    return site / "index.html"


def bottom_lines(results: dict[str, Any]) -> list[str]:
    """In plain text: the counts of all papers together, and then a line for each paper that names a main bound."""
    with blaming("the list of claims"):
        return terminal_lines(Run(results))


def _swap(new: Path, site: Path, old: Path) -> None:
    try:
        if site.exists():
            site.rename(old)
        new.rename(site)
    finally:
        if old.exists() and not site.exists():
            old.rename(site)
