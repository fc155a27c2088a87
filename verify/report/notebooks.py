"""A finding's script as a notebook. Only `run_notebooks` runs it: the pages show the outputs that it stored."""

import ast
import json
import re
import subprocess
import sys
from base64 import b64encode
from pathlib import Path
from tempfile import TemporaryDirectory

from markupsafe import escape

from verify.errors import ReportError
from verify.report.model import Finding, Record
from verify.report.run import reading

SECONDS = 120  # for each cell, on average
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
RUNNER = Path(__file__).with_name("notebook_runner.py")


def run_notebooks(results: Record) -> int:
    """Run each script once, store what its cells print in its findings' `outputs`, and say how many there were."""
    outputs: dict[str, list[str]] = {}
    with reading("the notebooks"):
        for record in results["claims"]:
            if script := (record.get("finding") or {}).get("script"):
                if script not in outputs:
                    outputs[script] = _outputs(script, record["id"])
                record["finding"]["outputs"] = outputs[script]
    return len(outputs)


def cells(script: str, outputs: list[str] | None = None) -> list[Record]:
    """A script in the percent format, cut into cells. The outputs are those of its cells of code."""
    parts, printed = re.split(r"^# %%(.*)\n?", script, flags=re.MULTILINE), iter(outputs or ())
    return [
        {"type": "markdown", "source": re.sub(r"^# ?", "", body.strip(), flags=re.MULTILINE)}
        if "[markdown]" in heading
        else {"type": "code", "source": body.strip(), "output": next(printed, "")}
        for heading, body in zip(["", *parts[1::2]], parts[::2])
        if body.strip()
    ]


def as_ipynb(finding: Finding) -> str:
    title = {"type": "markdown", "source": f"# {escape(finding.title)}"}  # away from its page, it must say what it is
    entries = []
    for index, cell in enumerate([title, *cells(finding.script, finding.outputs)]):
        entries.append({"id": f"cell-{index}", "cell_type": cell["type"], "metadata": {}, "source": cell["source"]})
        if cell["type"] == "code":
            stream = {"output_type": "stream", "name": "stdout", "text": cell["output"]}
            entries[-1] |= {"execution_count": None, "outputs": [stream] if cell["output"] else []}
    return json.dumps(
        {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": KERNEL}, "cells": entries}, indent=1
    )


def as_link(finding: Finding) -> str:
    """The notebook itself, as a URL. From disk, a browser shows a linked file instead of saving it."""
    return "data:application/x-ipynb+json;base64," + b64encode(as_ipynb(finding).encode()).decode()


def assertions(script: str) -> int:
    try:
        return sum(isinstance(node, ast.Assert) for node in ast.walk(ast.parse(script)))
    except (SyntaxError, ValueError, RecursionError):
        return 0


def _outputs(script: str, claim_id: str) -> list[str]:
    code = [cell["source"] for cell in cells(script) if cell["type"] == "code"]
    with TemporaryDirectory() as folder:
        command, exchange = [sys.executable, "-P", str(RUNNER)], Path(folder, "cells.json")
        exchange.write_text(json.dumps({"code": code}), "ascii")
        try:
            limit = SECONDS * max(len(code), 1)
            done = subprocess.run([*command, str(exchange)], cwd=folder, input=b"", capture_output=True, timeout=limit)
            cause = done.stderr.decode(errors="replace").strip() or "It stopped before its last cell."
        except subprocess.TimeoutExpired as error:
            cause = f"It took more than {error.timeout:.0f} seconds."
        if (outputs := json.loads(exchange.read_text("ascii")).get("outputs")) is not None:
            return outputs
    raise ReportError(f"the notebook for {claim_id} failed, so the report was not replaced.\n{cause}")
