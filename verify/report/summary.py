"""summary.md, for those who browse the repository. It changes only when verdicts do, so CI can diff it."""

import re
from collections.abc import Iterator
from pathlib import Path

from verify.report.model import Finding, Paper
from verify.report.run import Run
from verify.report.text import SPANS
from verify.results.runs import VERDICTS
from verify.results.storage import write_text

PARTIAL = "**This run is partial: it leaves claims out.**"
INTRODUCTION = """\
# Summary of the verdicts

Written by `lemmacheck run`; do not edit. The full report, `html/index.html` beside this file after a run, has the
statements, counterexamples, constants and provenance.

*Proved*: z3 derived the claim from listed premises, and no instance violates it. *Holds*: the search found no
counterexample, which is evidence and not proof. *Refuted*: the statement is false, by a confirmed counterexample.
An id with no `~suffix` is the statement as printed.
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
    yield _row("paper", *VERDICTS)
    yield _row("---", *["--:"] * len(VERDICTS))
    for name, counts in [*((_markdown(paper.name), paper.counts) for paper in run.papers), ("all", run.counts)]:
        yield _row(name, *(counts[verdict] for verdict in VERDICTS))
    if run.findings:
        yield "\n## Findings, the most serious first\n"
        yield from map(_finding, run.findings)
    for paper in run.papers:
        yield from _paper(paper)


def _finding(finding: Finding) -> str:
    order = "survives" if finding.order_survives else "does not survive"
    return (
        f"{finding.number}. **{_markdown(finding.title)}.** {_markdown(finding.summary)} "
        f"*{_markdown(finding.kind.capitalize())}; the order of complexity {order}.*"
    )


def _paper(paper: Paper) -> Iterator[str]:
    yield f"\n## {_markdown(paper.name)}\n"
    if source := [paper.details[key].rstrip(".") for key in ("authors", "title", "citation") if paper.details.get(key)]:
        version = f" Version checked: {paper.details['version']}." if paper.details.get("version") else ""
        yield _markdown(f"{'. '.join(source)}.{version}") + "\n"
    yield _row("claim", "verdict")
    yield _row("---", "---")
    for claim in paper.claims:
        verdict = "**refuted**" if claim["verdict"] == "refuted" else claim["verdict"]
        verdict += f", finding {claim['finding'].number}" if claim["finding"] else ""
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
