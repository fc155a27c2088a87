"""Results as plain text, for the terminal and for pytest."""

import os
import shlex
import shutil
import sys
import sysconfig
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from verify.results.prose import plain
from verify.results.runs import VERDICTS


def verdict_counts(records: Iterable[Mapping[str, Any]]) -> str:
    counts = Counter(record["verdict"] for record in records)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]) or "no claim finished"


def second_opinion(records: Iterable[Mapping[str, Any]]) -> str:
    """A warning if cvc5 was not there to decide the steps again."""
    answers = Counter(step["cvc5"] for record in records for step in (record.get("proof") or {}).get("steps", ()))
    faults = {"missing": "cvc5 is not installed", "crashed": "cvc5 crashed"}
    return " ".join(
        f"{fault}, so z3 alone decided {answers[key]} of the steps." for key, fault in faults.items() if answers[key]
    )


def failure(record: Mapping[str, Any], is_stored: bool = True) -> str:
    """A claim that is not stored in a file, as in a notebook, cannot be replayed by a command."""
    lines = [f"{record['id']} ({record['location']}): {record['verdict']}"]
    lines += [f"  {record['reason']}"] if record["reason"] else []
    if witness := record.get("witness"):
        lines.append(case(witness if is_stored else witness | {"replay": ""}))
        if witness["replay"] and is_stored:
            lines.append("  If the claim really is false, add --pin to that command to keep the witness.")
    elif error := record.get("error"):
        lines += [f"  {line}" for line in error["traceback"]] + [f"  replay: {runnable(error['replay'])}"] * is_stored
    return "\n".join(lines)


def case(entry: Mapping[str, Any]) -> str:
    """An instance, its check, and the command that replays it."""
    lines = [f"  {plain(line)}" for line in in_prose(entry)]
    return "\n".join(lines + [f"  replay: {runnable(entry['replay'])}"] * bool(entry["replay"]))


def in_prose(entry: Mapping[str, Any]) -> list[str]:
    """The lines of an instance and its check."""

    def shown(part: Mapping[str, Any]) -> str:
        value = f" = {part['value']}" if "value" in part else ""
        return f"${part['latex']}{value}$" if "latex" in part else f"`{part['code']}{value}`"

    lines = [f"{name}: {value}" for name, value in entry["description"].items()]  # all that release 1 stored
    if "formulas" in entry:
        lines = [": ".join(filter(None, (line["label"], ", ".join(line["items"])))) for line in entry["formulas"]]
    where, check = f" at {entry['where']}" if entry["where"] else "", entry.get("check")
    lines += [f"the check: {shown(check)}"] if check else []
    if check and check["terms"]:
        lines.append("its terms: " + ", ".join(map(shown, check["terms"])))
    if entry["relation"] == "is":
        return [*lines, f"the conclusion is false{where}"]
    return [*lines, f"claimed{where}: {entry['left']} {entry['relation']} {entry['right']}"]


def runnable(command: str) -> str:
    """With this very lemmacheck in front, if the shell would not find it by name, as after `make verify`."""
    ours = Path(sysconfig.get_path("scripts"), "lemmacheck")
    if (found := shutil.which("lemmacheck")) and Path(found).parent == ours.parent:
        return command
    nearby = os.path.join(".", ours.relative_to(Path.cwd())) if ours.is_relative_to(Path.cwd()) else str(ours)
    return shlex.join([nearby] if ours.exists() else [sys.executable, "-m", "verify"]) + command.removeprefix(
        "lemmacheck"
    )
