"""A finding's script as a notebook, which nbconvert executes and renders.

Only `run_notebooks` runs it: the pages show the outputs that it stored.
"""

import ast
import re
from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape

from verify.report.model import Finding, Record
from verify.report.run import blaming
from verify.report.text import markdown, python

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
TEMPLATE = Path(__file__).with_name("templates") / "notebook.html.j2"


def run_notebooks(results: Record) -> int:
    """Run each script once, store what its cells print in its findings' `outputs`, and say how many there were."""
    with blaming("the notebooks"):
        records = [record for record in results["claims"] if (record.get("finding") or {}).get("script")]
        first = {record["finding"]["script"]: record for record in reversed(records)}
        # The built-in ones share a kernel, since they leave nothing in it that a fresh start does not clear.
        groups = [[record for record in first.values() if not record.get("file")]]
        groups += [[record] for record in first.values() if record.get("file")]
        outputs = {script: printed for group in groups if group for script, printed in _executed(group).items()}
        for record in records:
            record["finding"]["outputs"] = outputs[record["finding"]["script"]]
    return len(outputs)


def _executed(records: list[Record]) -> dict[str, list[str]]:
    from verify.report.kernel import kernel, outputs_of  # Jupyter is slow to load

    scripts = {record["finding"]["script"]: record["id"] for record in records}
    with kernel() as manager:
        return {script: outputs_of(from_script(script), manager, claim_id) for script, claim_id in scripts.items()}


def from_script(script: str, outputs: list[str] | None = None) -> Any:
    """The notebook of a script in the percent format. The outputs are those of its cells of code."""
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

    parts, printed, cells = re.split(r"^# %%(.*)\n?", script, flags=re.MULTILINE), iter(outputs or ()), []
    for number, (heading, body) in enumerate(zip(["", *parts[1::2]], map(str.strip, parts[::2]))):
        if body and "[markdown]" in heading:
            cells.append(new_markdown_cell(re.sub(r"^# ?", "", body, flags=re.MULTILINE), id=f"cell-{number}"))
        elif body:
            shown = [new_output("stream", text=str(text))] if (text := next(printed, "")) else []
            cells.append(new_code_cell(body, id=f"cell-{number}", outputs=shown))
    return new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def as_html(finding: Finding) -> Markup:
    return Markup(_exporter().from_notebook_node(from_script(finding.script, finding.outputs))[0])


@cache
def _exporter() -> Any:
    """With the report's own filters, so that mathematics is typeset now, and a notebook's text stays text."""
    from nbconvert import TemplateExporter

    filters = {"markdown": markdown, "python": python, "as_text": escape}
    return TemplateExporter(template_file=str(TEMPLATE), filters=filters)


def as_ipynb(finding: Finding) -> str:
    from nbformat import v4, writes

    notebook = from_script(finding.script, finding.outputs)
    # Away from its page, it must say what it is.
    notebook.cells.insert(0, v4.new_markdown_cell(f"# {escape(finding.title)}", id="title"))
    return str(writes(notebook))


def as_link(finding: Finding) -> str:
    """The notebook itself, as a URL. From disk, a browser shows a linked file instead of saving it."""
    return "data:application/x-ipynb+json;base64," + b64encode(as_ipynb(finding).encode()).decode()


def assertions(script: str) -> int:
    try:
        return sum(isinstance(node, ast.Assert) for node in ast.walk(ast.parse(script)))
    except (SyntaxError, ValueError, RecursionError):
        return 0
