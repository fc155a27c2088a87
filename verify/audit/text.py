"""An audit's results as text. A failure is a script, whole, so that it can go into a bug report."""

import math
from collections.abc import Iterable
from pathlib import Path

from reference_solvers.numerics.vectors import Vector, norm
from verify.audit.child import Child
from verify.audit.process import Solver
from verify.audit.program import request
from verify.audit.promise import KINDS, TOLERANCES, Promise, flag
from verify.audit.search import Failure, Survey, Trial
from verify.language.numbers import decimal

WITH_BOUNDS = ("overshoot", "cauchy", "rounding", "absolute")
MEASURES = {"cauchy": "the Cauchy decrease", "method": "its method's decrease", "share": "the optimal decrease"}


def terms(promise: Promise) -> str:
    if promise.bounds:
        return " ".join(["--bounds", *(f"{flag(name)} {getattr(promise, name):g}" for name in WITH_BOUNDS)])
    names = [name for name in TOLERANCES if name != "method_share" or promise.method != "exact"]
    return " ".join([f"--method {promise.method}", *(f"{flag(name)} {getattr(promise, name):g}" for name in names)])


def restrictions(promise: Promise) -> str:
    least, most = promise.scales
    dimensions = f"n from {promise.min_dimension} to {promise.max_dimension}, scales from {least:g} to {most:g}"
    smaller = "" if promise.min_scale else " (some g are smaller)"
    return f"given --hessian {promise.hessian} --gradient {promise.gradient}, {dimensions}{smaller}"


def summary(survey: Survey, wanted: int) -> str:
    tried = survey.drawn + survey.searched
    lines = [f"{tried} inputs: {survey.drawn} drawn, {survey.searched} from a search for the worst share"]
    if tried < wanted:
        lines.append(f"stopped short of {wanted}, after repeated hangs, crashes or malformed answers")
    lines += ["", "inputs  regime", *(f"{count:6}  {name}" for name, count in survey.regimes.items()), ""]
    if survey.overshoot:
        lines.append(f"furthest beyond the radius: {decimal(survey.overshoot)} of it")
    lines += [f"least share of {MEASURES[kind]}: {decimal(share)}" for kind, share in sorted(survey.shares.items())]
    if not survey.counts:
        return "\n".join([*lines, "", "passed"])
    lines += ["", "failed  with g = 0  in the search  kind"]
    for kind in filter(survey.counts.get, KINDS):
        counts = f"{survey.counts[kind]:6}  {survey.stationary[kind]:10}  {survey.by_search[kind]:13}"
        lines.append(f"{counts}  {kind:10}  {KINDS[kind]}")
    return "\n".join(lines)


def script(failure: Failure, solver: Solver) -> str:
    """In Python for a function, and for the shell for a program."""
    kind, problem, step = failure.kind, failure.trial.problem, failure.trial.reply.step
    notes = [f"{kind}: {solver.name} {KINDS[kind]}", *failure.trial.judgement.failures[kind].splitlines()]
    if step and kind in ("not-finite", "radius", "bounds", *MEASURES):
        name, right = _right_step(failure.trial, kind)
        notes += [f"step = {step}", f"{name} = {[float(a) for a in right]}"]
    if not failure.repeats:
        notes.append("This did not recur in a new process: it may depend on earlier calls, or on chance.")
    lines = [commented(notes)]
    if not isinstance(solver, Child):
        return "\n".join([*lines, f"echo {request(problem)} | {solver.name}"])
    rows = ",\n              ".join(map(str, problem.H))
    lines += [
        "import numpy as np",
        import_of(solver),
        f"g = np.array({problem.g})",
        f"H = np.array([{rows}])",
        f"{problem.size_name} = {problem.size}",
        *(f"{name} = np.array({bounds})".replace("inf", "np.inf") for name, bounds in [*problem.arguments.items()][3:]),
        f"print({solver.name}({', '.join(problem.arguments)}))",
    ]
    return "\n".join(lines)


def comparison(index: int, trial: Trial) -> str:
    """A recorded step beside the right one."""
    problem, step, failures = trial.problem, trial.reply.step or [], trial.judgement.failures
    name, right = _right_step(trial, "share" if "share" in failures else "method")
    rows = [("", "recorded", name)]
    rows += [(f"s[{i}]", repr(a), repr(float(b))) for i, (a, b) in enumerate(zip(step, right))]
    for label, measure in (("length", norm), ("decrease", problem.decrease)):
        recorded = decimal(measure(Vector(step)), 12) if all(map(math.isfinite, step)) else "nan"
        rows.append((label, recorded, decimal(measure(right), 12)))
    verdict = "failed" if failures else "passed"
    lines = [f"record {index}, n = {len(step)}, {problem.size_name} = {problem.size}: {verdict}"]
    lines += [f"  {kind}: {detail}" for kind, detail in failures.items()]
    return "\n".join([*lines, *(f"  {label:8}  {ours:>24}  {theirs:>24}" for label, ours, theirs in rows)])


def _right_step(trial: Trial, kind: str) -> tuple[str, Vector]:
    point = trial.judgement.point
    if point and (kind != "share" or trial.problem.lower):
        return point.name.removeprefix("the ").partition(",")[0], point.step
    return "minimiser", trial.problem.best.step


def import_of(child: Child) -> str:
    place, name = child.place, child.name.partition(".")[0]
    if child.folder != Path.cwd() and any(Path().glob("verify*")):  # the user's own would hide the adapters
        return f"import sys\nsys.path.insert(0, {str(child.folder)!r})\nfrom {place} import {name}"
    if not place.endswith(".py") and all(part.isidentifier() for part in place.split(".")):
        return f"from {place} import {name}"
    folder, module = (str(Path(place).parent), Path(place).stem) if place.endswith(".py") else (".", place)
    path = f"import sys\nsys.path.insert(0, {folder!r})\n"
    if module.isidentifier():
        return f"{path}from {module} import {name}"
    return f"{path}import importlib\n{name} = importlib.import_module({module!r}).{name}"


def commented(notes: Iterable[str]) -> str:
    return "\n".join(f"# {_printable(note)}".rstrip() for note in notes)


def _printable(text: str) -> str:
    """A solver's own words must not steer the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)
