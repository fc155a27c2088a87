"""`lemmacheck report`: builds the report again from stored results."""

from argparse import Namespace
from pathlib import Path

from verify.commands import console
from verify.report import build_report
from verify.results.runs import RESULTS_FILE, read_results


def main(arguments: Namespace) -> int:
    path = arguments.results or arguments.out or Path("reports")
    path = path if path.is_file() or path.suffix == ".json" else path / RESULTS_FILE
    console.say(f"Report: {build_report(read_results(path), arguments.out or path.parent)}")
    return 0
