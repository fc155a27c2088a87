"""The terminal: progress, tables and plain text. Nothing that a claim says is read as markup."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

STYLES = {"proved": "bold green", "holds": "green", "refuted": "bold red", "inconclusive": "yellow", "error": "magenta"}


def _console() -> Console:
    width = None if sys.stdout.isatty() else 160  # a log must not fold an id
    return Console(file=sys.stdout, markup=False, highlight=False, emoji=False, width=width)


def say(text: str) -> None:
    _console().print(text, soft_wrap=True)


def say_as_script(lines: str) -> None:
    """Python reads a script as UTF-8, so on any other stream it must be plain ASCII."""
    encoding = "utf-8" if (sys.stdout.encoding or "utf-8").lower() == "utf-8" else "ascii"
    print(lines.encode(encoding, "backslashreplace").decode(), flush=True)


def heading(text: str) -> None:
    _console().print(Text(f"\n{text}\n", style="bold"))


def code(source: str) -> None:
    from rich.syntax import Syntax

    if sys.stdout.isatty():
        _console().print(Syntax(source, "python", theme="ansi_light", word_wrap=True))
    else:
        say(source)


def bottom_lines(totals: str, *papers: str) -> None:
    """A line for each paper, which begins with its name."""
    say(f"\n{totals}\n")
    for line in papers:
        name, stop, rest = line.partition(". ")
        _console().print(Text.assemble((name + stop, "bold"), rest), soft_wrap=True)


def listing(rows: Sequence[tuple[str, str]]) -> None:
    width = max(len(name) for name, _ in rows)
    print("\n".join(f"{name:{width}}  {text}" for name, text in rows))


def table(records: Sequence[Mapping[str, Any]]) -> None:
    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    grid.add_column("claim", overflow="fold")
    grid.add_column("verdict", no_wrap=True)
    for name in ("instances", "tightness", "printed", "empirical"):
        grid.add_column(name, justify="right", overflow="fold")
    for record in records:
        constant = record["constant"] or {}
        verdict = Text(record["verdict"] + _qualifier(record), STYLES[record["verdict"]])
        constants = constant.get("printed", ""), constant.get("empirical", "")
        grid.add_row(record["id"], verdict, *map(str, (record["instances"], record["tightness"] or "", *constants)))
    _console().print(grid)


def _qualifier(record: Mapping[str, Any]) -> str:
    if (record.get("proof") or {}).get("kind") == "conditional":
        return " (conditional)"
    return "" if record["passed"] else " (fails)"


@contextmanager
def progress(total: int, done: int) -> Iterator[Callable[[Mapping[str, Any]], None]]:
    """A bar on a terminal; elsewhere, a line per claim."""
    console = _console()
    columns = BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    quiet = not console.is_terminal
    with Progress(*columns, console=console, transient=True, disable=quiet, redirect_stdout=False) as bar:
        task, seen = bar.add_task("drawing instances", total=total, completed=done), set[str]()

        def advance(record: Mapping[str, Any]) -> None:
            seen.add(record["id"])  # a claim whose worker died comes twice
            bar.update(task, completed=done + len(seen), description=f"{record['id']}: {record['verdict']}")
            if quiet:
                console.print(f"[{bar.tasks[0].completed:.0f}/{total}] {bar.tasks[0].description}", soft_wrap=True)

        yield advance


@contextmanager
def stages() -> Iterator[Callable[[str, int], None]]:
    """A bar for each stage of a long job; elsewhere than on a terminal, a line for each tenth of it."""
    console, tasks = _console(), dict[str, Any]()
    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bars:

        def advance(stage: str, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total)
            bars.advance(tasks[stage])
            done = int(bars.tasks[tasks[stage]].completed)
            if not console.is_terminal and done <= total and 10 * done // total > 10 * (done - 1) // total:
                console.print(f"[{done}/{total}] {stage}")

        yield advance
