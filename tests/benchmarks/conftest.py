"""Prints the ratios between the times of this run."""

import math
from collections import defaultdict

import pytest

COLUMNS = ("ours", "ours on mpf", "textbook", "scipy", "galahad")
RATIOS = (("textbook", "ours"), ("textbook", "ours on mpf"), ("ours", "scipy"), ("ours", "galahad"))
MIX = (4, 8, 16)
PASSES = 3

milliseconds = defaultdict(dict)


def pytest_collection_modifyitems(items):
    """Even CPU time varies with the load. So rivals run side by side, and every benchmark runs in each pass."""
    items.sort(key=lambda item: [item.callspec.params.get(name, 50) for name in ("passes", "digits", "n")])


@pytest.fixture(autouse=True, params=range(PASSES))
def passes(benchmark):
    """Keeps the fastest round of all passes."""
    yield
    if benchmark.stats:
        info = benchmark.extra_info
        times, solver = milliseconds[info["subproblem"], info["digits"], info["n"]], info["solver"]
        times[solver] = min(times.get(solver, math.inf), 1000 * benchmark.stats.stats.min / info["solves"])


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("milliseconds of CPU per solve, and their ratios")
    rows = [["subproblem", "digits", "n", *COLUMNS, *(f"{a} / {b}" for a, b in RATIOS)]]
    rows += [[*map(str, key), *_cells(times)] for key, times in sorted(milliseconds.items())]
    for subproblem in sorted({key[0] for key in milliseconds}):
        parts = [milliseconds.get((subproblem, 50, n), {}) for n in MIX]
        shared = [name for name in COLUMNS if all(name in part for part in parts)]
        mean = {name: sum(part[name] for part in parts) / len(MIX) for name in shared}
        rows.append([subproblem, "50", "mix", *_cells(mean)])
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        terminalreporter.write_line("  ".join(cell.rjust(width) for cell, width in zip(row, widths)))


def _cells(times):
    ratios = [f"{times[a] / times[b]:.3g}" if a in times and b in times else "" for a, b in RATIOS]
    return [f"{times[name]:.3g}" if name in times else "" for name in COLUMNS] + ratios
