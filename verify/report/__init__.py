"""The report: a static site and a Markdown summary. It reads results and computes no verdict."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from verify.errors import UsageError
from verify.report.run import Run, reading
from verify.report.site import write_site
from verify.report.summary import write_summary

__all__ = ["build_report"]


def build_report(results: dict[str, Any], out: Path) -> Path:
    """Write out/html/ and out/summary.md, and return the first page. A failure leaves the last report whole."""
    site = out / "html"
    _refuse_foreign(site)
    with reading("the list of claims"):
        run = Run(results)
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".html-", dir=out) as aside:
        write_site(run, Path(aside, "new"))
        _swap(Path(aside, "new"), site, Path(aside, "old"))
    write_summary(run, out / "summary.md")
    return site / "index.html"


def _refuse_foreign(site: Path) -> None:
    """The folder is replaced whole, so it must hold nothing but an earlier report."""
    if not site.exists() or (site.is_dir() and not any(site.iterdir())):
        return
    page = site / "index.html"
    if not (page.is_file() and b"lemmacheck" in page.read_bytes()):
        raise UsageError(f"{site} exists and is not a lemmacheck report; move it, or choose another --out")


def _swap(new: Path, site: Path, old: Path) -> None:
    try:
        if site.exists():
            site.rename(old)
        new.rename(site)
    finally:
        if old.exists() and not site.exists():
            old.rename(site)
