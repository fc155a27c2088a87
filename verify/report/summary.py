"""summary.md, for those who browse the repository. It changes only when verdicts do, so CI can diff it."""

import re
from collections.abc import Iterator
from pathlib import Path

from verify.report import bottom_line, standing
from verify.report.model import SEVERITIES, Finding, Paper
from verify.report.run import Run
from verify.report.text import counted
from verify.results.prose import SPANS, plain
from verify.results.storage import write_text

PARTIAL = "**This run is partial: it leaves claims out.**"
INTRODUCTION = """\
# Summary of the verdicts

Written by `lemmacheck run`; do not edit. The full report, `html/index.html` beside this file after a run, has the
statements, counterexamples, constants and provenance.

*Proved* means from the algorithm, the result's hypotheses and the axioms alone. A *conditional* proof also takes
premises that are only tested. *Holds*: the search found no counterexample, which is evidence and not proof. *Refuted*:
the statement is false, by a confirmed counterexample. An id with no `~suffix` is the statement as printed,
unless its row says what it assumes.
"""


def write_summary(run: Run, path: Path) -> None:
    """A full run's summary may be under version control, so a partial run, or one of other papers, leaves it alone."""
    text = "\n".join(_lines(run)) + "\n"
    last = path.read_text("utf-8", "replace") if path.is_file() else PARTIAL
    if PARTIAL in last or (not run.partial and _papers_in(text) >= _papers_in(last)):
        write_text(path, text)


def _papers_in(summary: str) -> set[str]:
    return set(re.findall(r"^\| `([^/`]+)/", summary, re.MULTILINE))


def _lines(run: Run) -> Iterator[str]:
    yield INTRODUCTION
    if run.partial:
        yield PARTIAL + "\n"
    for paper in run.main_papers:
        heading, *results = map(_markdown, bottom_line.lines(run, paper, with_symbols=True))
        yield from (f"- {heading}", *(f"  - {line}" for line in results))
    yield f"\n{_markdown(standing.totals(run))}\n"
    counts = standing.count(run.main_papers)
    yield _row("numbered results", *(standing.WORDS[key] for key in counts))
    yield _row("---", *["--:"] * len(counts))
    for name, papers in [*((paper.name, [paper]) for paper in run.main_papers), ("all", run.main_papers)]:
        yield _row(_markdown(name), *(standing.count(papers)[key] for key in counts))
    for severity, noun in SEVERITIES.items():
        if findings := [finding for finding in run.findings if finding.severity == severity]:
            yield f"\n## {counted(0, noun)[2:].capitalize()}\n"
            yield from map(_finding, findings)
    for paper in run.papers:
        yield from _paper(paper)


def terminal_lines(run: Run) -> list[str]:
    papers = (paper for paper in run.main_papers if paper.details.get("bound") or paper.details.get("main_claims"))
    return [plain(standing.totals(run)), *("\n  ".join(map(plain, bottom_line.lines(run, paper))) for paper in papers)]


def _finding(finding: Finding) -> str:
    text = " ".join(f"In {where}, for {old} read {new}." for where, old, new in finding.corrections) or finding.summary
    cost = f" *Cost of the repair: {_markdown(finding.cost)}.*" if finding.cost and finding.is_major else ""
    credit = f" {_markdown(finding.prior_work)}" if finding.prior_work else ""
    return f"{finding.number}. **{_markdown(finding.title)}.** {_markdown(text)}{cost}{credit}"


def _paper(paper: Paper) -> Iterator[str]:
    yield f"\n## {_markdown(paper.name)}\n"
    if source := [paper.details[key].rstrip(".") for key in ("authors", "title", "citation") if paper.details.get(key)]:
        version = f" Version checked: {paper.details['version']}." if paper.details.get("version") else ""
        yield _markdown(f"{'. '.join(source)}.{version}") + "\n"
    yield _row("claim", "verdict")
    yield _row("---", "---")
    for claim in paper.claims:
        verdict = "proved (conditional)" if claim["status"] == "conditional" else claim["verdict"]
        verdict = f"false as printed; {verdict}" if claim["broken_by"] else verdict
        verdict = "fails on one reading" if verdict == "refuted" and not standing.refutes(claim) else verdict
        verdict += f", {claim['finding'].label.lower()}" if claim["finding"] else ""
        verdict += _markdown(f", assuming {', '.join(claim['assumes'])}") if claim["assumes"] else ""
        yield _row("`" + re.sub(r"[`|\s]", " ", claim["id"]) + "`", verdict)


def _row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def _markdown(text: str) -> str:
    """On one line, with markup escaped and formulas kept."""
    text = " ".join(text.split())
    parts, end = [], 0
    for match in SPANS.finditer(text):
        # Between $` and `$, GitHub typesets a formula and other renderers show it as code.
        body = (match["inline"] or match["display"] or match["code"]).replace("`", "'")
        parts += [_escaped(text[end : match.start()]), f"`{body}`" if match["code"] else f"$`{body}`$"]
        end = match.end()
    return "".join([*parts, _escaped(text[end:])])


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&#~$]", r"\\\g<0>", text)
