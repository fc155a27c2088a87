"""`lemmacheck report`: builds the report again from stored results, and runs none of their code unless asked."""

from argparse import Namespace
from pathlib import Path

from verify.commands import console
from verify.report import bottom_lines, build_report, run_notebooks
from verify.results.folder import alone_in
from verify.results.runs import RESULTS_FILE, read_results


def main(arguments: Namespace) -> int:
    path = arguments.results or arguments.out or Path("reports")
    path = path if path.is_file() or path.suffix == ".json" else path / RESULTS_FILE
    results = read_results(path)
    if arguments.run_notebooks:
        run_notebooks(results)
    with alone_in(out := arguments.out or path.parent):
        page = build_report(results, out)
    console.say(f"Report: {page}")
    console.bottom_lines(*bottom_lines(results))
    return 0
