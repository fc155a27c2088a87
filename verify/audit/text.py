"""An audit's results as text. A failure is a Python script, whole, so that it can go into a bug report."""

from pathlib import Path

from verify.audit.child import Child
from verify.audit.promise import KINDS
from verify.audit.search import Failure, Survey
from verify.language.numbers import decimal

MEASURES = {"cauchy": "the Cauchy decrease", "share": "the optimal decrease"}


def summary(survey: Survey, wanted: int) -> str:
    tried = survey.cases.total()
    lines = [f"{tried} inputs: " + ", ".join(f"{count} {case}" for case, count in sorted(survey.cases.items()))]
    if tried < wanted:
        lines.append(f"stopped short of {wanted}, after repeated hangs or crashes")
    if survey.overshoot:
        lines.append(f"furthest beyond the radius: {decimal(survey.overshoot)} of it")
    lines += [f"least share of {MEASURES[kind]}: {decimal(share)}" for kind, share in sorted(survey.shares.items())]
    if not survey.counts:
        return "\n".join([*lines, "", "passed"])
    lines += ["", "failed  with g = 0  kind"]
    for kind in filter(survey.counts.get, KINDS):
        lines.append(f"{survey.counts[kind]:6}  {survey.stationary[kind]:10}  {kind:10}  {KINDS[kind]}")
    return "\n".join(lines)


def script(failure: Failure, child: Child) -> str:
    problem = failure.problem
    notes = [f"{failure.kind}: {child.name} {KINDS[failure.kind]}", *failure.detail.splitlines()]
    if not failure.repeats:
        notes.append("This did not recur in a new process: it may depend on earlier calls, or on chance.")
    rows = ",\n              ".join(map(str, problem.H))
    lines = [
        *(f"# {_printable(note)}".rstrip() for note in notes),
        "import numpy as np",
        _import(child.place, child.name.partition(".")[0]),
        f"g = np.array({problem.g})",
        f"H = np.array([{rows}])",
        f"{problem.size_name} = {problem.size}",
        f"print({child.name}(g, H, {problem.size_name}))",
    ]
    return "\n".join(lines)


def _import(place: str, name: str) -> str:
    if not place.endswith(".py") and all(part.isidentifier() for part in place.split(".")):
        return f"from {place} import {name}"
    folder, module = (str(Path(place).parent), Path(place).stem) if place.endswith(".py") else (".", place)
    path = f"import sys\nsys.path.insert(0, {folder!r})\n"
    if module.isidentifier():
        return f"{path}from {module} import {name}"
    return f"{path}import importlib\n{name} = importlib.import_module({module!r}).{name}"


def _printable(text: str) -> str:
    """A solver's own words must not steer the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)
