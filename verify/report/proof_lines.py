"""A proof as the lines that a reader sees: each induction has a line of its own, and no line repeats another."""

from dataclasses import dataclass, field

from verify.report.model import Record


@dataclass(eq=False)
class Line:
    number: int
    formula: str
    supposing: list[str] = field(default_factory=list)
    label: str = ""
    by: list[Record] = field(default_factory=list)
    """Its reasons. An earlier line is cited as {"line": number}."""
    steps: list[tuple[int, Record]] = field(default_factory=list)
    """The obligations that it stands for, each with its number."""
    induction_on: str = ""
    """The index, if it concludes an induction."""


def of_proof(steps: list[Record]) -> list[Line]:
    lines: list[Line] = []
    places: dict[tuple[int, bool], Line] = {}  # of each step, and of the induction that it completes
    for number, step in enumerate(steps, 1):
        if step.get("routine"):
            continue
        earlier = [places.get((cited.get("step", 0), "induction" in cited)) for cited in step["by"]]
        by = [{"line": place.number} if place else cited for cited, place in zip(step["by"], earlier)]
        if not (line := _repeated(step, earlier, lines)):
            lines.append(line := Line(len(lines) + 1, step["formula"], step["supposing"], step["label"]))
        by = [cited for cited in (*line.by, *by) if cited != {"line": line.number}]
        line.by = [cited for n, cited in enumerate(by) if cited not in by[:n]]
        line.steps.append((number, step))
        places[number, False] = line
        if induction := step.get("induction"):
            parts = {"Base case.": places[induction["base"], False], "Inductive step.": line}
            for role, part in parts.items():
                part.label = f"{role} {part.label}"
            by = [{"line": part.number} for part in parts.values()]
            lines.append(Line(len(lines) + 1, induction["formula"], by=by, induction_on=induction.get("index", "k")))
            places[number, True] = lines[-1]
    return lines


def _repeated(step: Record, earlier: list[Line | None], lines: list[Line]) -> Line | None:
    """The line that the step says again: the only one that it cites, or the last if that supposes the same."""
    last = lines[-1] if lines and lines[-1].supposing == step["supposing"] and not lines[-1].induction_on else None
    candidates = [*earlier[: len(earlier) == 1], last] if "induction" not in step else []
    return next((line for line in candidates if line and line.formula == step["formula"]), None)
