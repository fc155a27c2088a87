"""Writes the pages."""

import inspect
import shutil
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader

from verify.logic.kernel import AXIOMS
from verify.report import bottom_line, charts, constants, graph, notebooks, proof_lines, standing, text
from verify.report.mathml import typeset
from verify.report.model import WEAKEST_FIRST, Record, anchor, stem
from verify.report.run import Run, blaming
from verify.results.runs import VERDICTS


def write_site(run: Run, site: Path) -> None:
    shutil.copytree(Path(__file__).parent / "static", site / "static", copy_function=shutil.copyfile)
    templates = _templates(run)

    def save(page: str, content: str) -> None:
        (site / page).parent.mkdir(parents=True, exist_ok=True)
        (site / page).write_text(content, encoding="utf-8", errors="replace")

    def write(template: str, page: str, **values: Any) -> None:
        with blaming(page):
            save(page, templates.get_template(template).render(page=page, root="../" * page.count("/"), **values))

    for claim in run.claims.values():
        write("claim.html", claim["page"], claim=claim)
        for index, rate in enumerate(claim["rates"]):
            write("rate.svg", _rate_plot(claim, index), rate=rate)
        with blaming(f"the proof of {claim['id']}"):
            for number, step in enumerate((claim["proof"] or {}).get("steps", ()), 1):
                save(f"{_obligations(claim)}/{number:02}.smt2", step["smtlib"])
    for finding in run.findings:
        write("finding.html", finding.page, finding=finding)
        for claim in finding.claims[1:]:  # a link outlives a change in which claim comes first
            write("moved.html", f"findings/{stem(claim['id'])}.html", target=finding.page)
        if finding.script:
            save(finding.notebook, notebooks.as_ipynb(finding))
    for paper in run.papers:
        write("paper.html", paper.page, paper=paper)
    for page in ("index.html", "constants.html", "strength.html", "axioms.html"):
        write(page, page)


def _templates(run: Run) -> Environment:
    templates = Environment(
        loader=PackageLoader("verify.report"), autoescape=True, lstrip_blocks=True, auto_reload=False
    )
    filters = (text.prose, text.markdown, text.number, text.rough, text.python, text.checker, text.counted, typeset)
    templates.filters |= {function.__name__: function for function in (*filters, anchor)}
    templates.filters["standing"] = lambda result: standing.of_result(result).key
    templates.filters["taken"] = standing.taken
    templates.tests["has_constant"] = constants.of_claim
    helpers = (bottom_line, charts, constants, graph, notebooks, proof_lines, standing)
    templates.globals |= {"run": run} | {module.__name__.rpartition(".")[2]: module for module in helpers}
    templates.globals |= {"rate_plot": _rate_plot, "obligations": _obligations, "axioms": _axioms}
    templates.globals |= {"VERDICTS": VERDICTS, "WEAKEST_FIRST": WEAKEST_FIRST}
    templates.globals["is_measured"] = any(claim["tightness"] or claim["rates"] for claim in run.claims.values())
    return templates


def _rate_plot(claim: Record, index: int) -> str:
    return f"rates/{stem(claim['id'])}--{index}.svg"


def _obligations(claim: Record) -> str:
    return f"obligations/{stem(claim['id'])}"


def _axioms() -> dict[str, Record]:
    return {
        name: {"statement": inspect.getdoc(function) or "", "code": inspect.getsource(function)}
        for name, function in AXIOMS.items()
    }
