"""Results as plain text, for the terminal and for pytest."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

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


def failure(record: Mapping[str, Any]) -> str:
    lines = [f"{record['id']} ({record['location']}): {record['verdict']}"]
    lines += [f"  {record['reason']}"] if record["reason"] else []
    if witness := record.get("witness"):
        lines.append(case(witness))
        lines += ["  If the claim really is false, add --pin to that command to keep the witness."] * bool(
            witness["replay"]
        )
    elif error := record.get("error"):
        lines += [*(f"  {line}" for line in error["traceback"]), f"  replay: {error['replay']}"]
    return "\n".join(lines)


def case(entry: Mapping[str, Any]) -> str:
    """An instance, both sides of its check, and the command that replays it."""
    lines = [f"  {name}: {value}" for name, value in entry["description"].items()]
    where = f" at {entry['where']}" if entry["where"] else ""
    if entry["relation"] == "is":
        lines.append(f"  the conclusion is false{where}")
    else:
        lines.append(f"  claimed{where}: {entry['left']} {entry['relation']} {entry['right']}")
    return "\n".join(lines + [f"  replay: {entry['replay']}"] * bool(entry["replay"]))
