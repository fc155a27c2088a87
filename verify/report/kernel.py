"""A Jupyter kernel, in which nbconvert executes notebooks."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from nbclient.exceptions import CellExecutionError
from nbconvert.preprocessors import ExecutePreprocessor
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from verify.errors import ReportError

CELL_SECONDS = 120
LONGEST_SOCKET = 80  # characters of a path, to which Jupyter adds a few
# Runs before each notebook. It forgets every name, and mpmath with its precision. The page says that a notebook has no
# help from this project, so such an import fails.
FRESH_START = """\
import sys
for name in [name for name in sys.modules if name.partition(".")[0] == "mpmath"]:
    del sys.modules[name]
sys.modules.update(verify=None, theorems=None, reference_solvers=None)
%reset -f
"""


@contextmanager
def kernel() -> Iterator[KernelManager]:
    """Of this interpreter, in an empty folder, whatever kernels and start-up files the user has."""
    with TemporaryDirectory() as folder:
        manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        manager.connection_file = str(Path(folder, "connection.json"))
        if os.name == "posix" and len(folder.encode()) < LONGEST_SOCKET:  # so that no network port is opened
            manager.transport, manager.ip = "ipc", str(Path(folder, "kernel"))
        options = [f"--ipython-dir={folder}", "--HistoryManager.enabled=False", "--log-level=ERROR"]
        manager.start_kernel(cwd=folder, extra_arguments=options)
        try:
            yield manager
        finally:
            manager.shutdown_kernel(now=True)


def outputs_of(notebook: NotebookNode, manager: KernelManager, claim_id: str) -> list[str]:
    """Executes the notebook, and returns what each cell of code printed, or showed as its value."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    executor = ExecutePreprocessor(timeout=CELL_SECONDS, record_timing=False)
    try:
        executor.preprocess(new_notebook(cells=[new_code_cell(FRESH_START), *code]), km=manager)
    except (CellExecutionError, TimeoutError, RuntimeError) as error:
        cause = re.sub(r"\x1b\[[\d;]*m", "", str(error)).strip()
        raise ReportError(f"the notebook for {claim_id} failed, so the report was not replaced.\n{cause}") from None
    finally:
        if executor.kc:
            executor.kc.stop_channels()
    return ["".join(map(_text, cell.outputs)) for cell in executor.nb.cells[1:]]


def _text(output: NotebookNode) -> str:
    if output.output_type == "stream":
        return str(output.text) if output.name == "stdout" else ""
    return f"{output.data.get('text/plain', '')}\n"
