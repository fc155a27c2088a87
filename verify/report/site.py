"""Writes the pages."""

import shutil
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader

from verify.report import charts, text
from verify.report.model import WEAKEST_FIRST, Record, stem
from verify.report.run import Run, reading
from verify.results.runs import VERDICTS

FOLDERS = ("papers", "claims", "findings", "rates")


def write_site(run: Run, site: Path) -> None:
    shutil.copytree(Path(__file__).parent / "static", site / "static", copy_function=shutil.copyfile)
    for folder in FOLDERS:
        (site / folder).mkdir()
    notebooks, templates = _run_notebooks(run, site), _templates(run)

    def write(template: str, page: str, **values: Any) -> None:
        with reading(page):
            html = templates.get_template(template).render(page=page, root="../" * page.count("/"), **values)
        (site / page).write_text(html, encoding="utf-8", errors="replace")

    for claim in run.claims.values():
        _plot_rates(claim, site)
        write("claim.html", claim["page"], claim=claim)
    for finding in run.findings:
        write("finding.html", finding.page, finding=finding, notebook=notebooks.get(finding))
    for paper in run.papers:
        write("paper.html", paper.page, paper=paper)
    for page in ("index.html", "constants.html", "strength.html"):
        write(page, page)


def _templates(run: Run) -> Environment:
    templates = Environment(
        loader=PackageLoader("verify.report"), autoescape=True, lstrip_blocks=True, auto_reload=False
    )
    templates.filters |= {"prose": text.prose, "number": text.number, "checker": text.checker, "counted": text.counted}
    templates.globals |= {"run": run, "charts": charts, "rate_plot": _rate_plot}
    templates.globals |= {"VERDICTS": VERDICTS, "WEAKEST_FIRST": WEAKEST_FIRST}
    return templates


def _run_notebooks(run: Run, site: Path) -> dict:
    if not (findings := [finding for finding in run.findings if finding.script]):
        return {}
    from verify.report.notebooks import publish  # slow to import, and a user's report seldom needs it

    return publish(findings, site)


def _plot_rates(claim: Record, site: Path) -> None:
    with reading(f"the rates of {claim['id']}"):
        for index, rate in enumerate(claim["rates"]):
            from verify.report.rates import plot_rate  # likewise

            plot_rate(rate, site / _rate_plot(claim, index))


def _rate_plot(claim: Record, index: int) -> str:
    return f"rates/{stem(claim['id'])}--{index}.svg"
