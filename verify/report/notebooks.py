"""Runs each finding's script as a notebook, in a kernel of its own, and renders it with nbconvert."""

import os
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory, gettempdir

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync
from markupsafe import Markup, escape
from nbclient.exceptions import CellExecutionError
from nbconvert import TemplateExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbconvert.preprocessors import ExecutePreprocessor
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from verify.errors import ReportError
from verify.report.mathml import typeset
from verify.report.model import Finding
from verify.report.text import displayed, python

CELL_SECONDS = 120
MOST_KERNELS = 4
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
# The page says that a notebook has no help from this project. In its kernel, such an import fails.
NO_PROJECT = "__import__('sys').modules.update(verify=None, theorems=None, reference_solvers=None)"
TEMPLATE = Path(__file__).parent / "templates" / "notebook.html.j2"


def publish(findings: Sequence[Finding], site: Path) -> dict[Finding, Markup]:
    """Write each finding's executed .ipynb into the site, and return its cells as HTML."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        notebooks = dict(zip(findings, pool.map(_executed, findings)))
    finally:
        pool.shutdown(cancel_futures=True)
    filters = {"prose": MarkdownWithMath(_Renderer(escape=True)).render, "python": python, "text": escape}
    exporter = TemplateExporter(template_file=str(TEMPLATE), filters=filters)
    rendered = {finding: Markup(exporter.from_notebook_node(notebook)[0]) for finding, notebook in notebooks.items()}
    for finding, notebook in notebooks.items():
        # Away from its page, the file has to say what it is about.
        notebook.cells.insert(0, new_markdown_cell(f"# {escape(finding.title)}", id="title"))
        (site / finding.notebook).write_text(nbformat.writes(notebook), encoding="utf-8")
    return rendered


def from_script(script: str) -> nbformat.NotebookNode:
    """A script in the percent format, cut into cells."""
    parts = re.split(r"^# %%(.*)\n?", script, flags=re.MULTILINE)
    cells = [
        new_markdown_cell(re.sub(r"^# ?", "", body.strip(), flags=re.MULTILINE), id=f"cell-{index}")
        if "[markdown]" in heading
        else new_code_cell(body.strip(), id=f"cell-{index}")
        for index, (heading, body) in enumerate(zip(["", *parts[1::2]], parts[::2]))
        if body.strip()
    ]
    return new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def _executed(finding: Finding) -> nbformat.NotebookNode:
    notebook = from_script(finding.script)
    with TemporaryDirectory(dir=_short_temporary_folder()) as folder:
        # This interpreter, whatever kernels and start-up files the user has, and if possible on no network port.
        sockets = {"transport": "ipc", "ip": str(Path(folder, "kernel"))} if _short_temporary_folder() else {}
        kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **sockets)
        options = [f"--ipython-dir={folder}", f"--IPKernelApp.exec_lines={NO_PROJECT}"]
        executor = ExecutePreprocessor(timeout=CELL_SECONDS, record_timing=False, extra_arguments=options)
        try:
            executor.preprocess(notebook, {"metadata": {"path": folder}}, kernel)
        except (CellExecutionError, TimeoutError, RuntimeError) as error:
            cause = re.sub(r"\x1b\[[\d;]*m", "", str(error)).strip()
            raise ReportError(
                f"the notebook for {finding.claims[0]['id']} failed, so the report was not replaced.\n{cause}"
            ) from None
        finally:
            if executor.kc:
                executor.kc.stop_channels()
            if kernel.has_kernel:
                run_sync(kernel.shutdown_kernel)(now=True)
    return notebook


def _short_temporary_folder() -> str | None:
    """The path of a Unix socket can have about 100 bytes."""
    usable = (folder for folder in (gettempdir(), "/tmp") if os.name == "posix" and os.access(folder, os.W_OK))
    return next((folder for folder in usable if len(os.fsencode(folder)) < 60), None)


class _Renderer(IPythonRenderer):
    """Markdown with its mathematics typeset now, and with nothing that would load from elsewhere."""

    def inline_math(self, body: str) -> str:
        return str(typeset(body))

    def block_math(self, body: str) -> str:
        return str(displayed(body))

    def latex_environment(self, name: str, body: str) -> str:
        return self.block_math(rf"\begin{{{name}}}{body}\end{{{name}}}")

    def heading(self, text: str, level: int, **attrs: object) -> str:
        return f"<h3>{text}</h3>"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return text
