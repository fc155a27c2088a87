"""One call of a minimiser, and how it is judged."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.linalg import norm

from verify.audit import fields
from verify.audit.minimisers import judge
from verify.audit.minimisers.constants import Ranges
from verify.audit.minimisers.judge import Fault, Run, Standard
from verify.audit.minimisers.log import NAMES, Log
from verify.audit.minimisers.methods import Method, method_named
from verify.audit.minimisers.problems import Problem
from verify.audit.process import Reply

FROM_THE_PROBLEM = ("f", "f_trial", "g")


@dataclass(frozen=True)
class Trial:
    problem: Problem
    fault: Fault | None = None
    run: Run | None = None
    """If it gave records."""
    ranges: Ranges | None = None
    """Those that explain it and the runs before it."""
    distance: float = 0
    """Of its last point from a critical one. Above 1 it has not arrived."""
    length: int = 0
    """Its iterations, or the points at which it evaluated f."""
    unused: tuple[str, ...] = ()


def tried(problem: Problem, reply: Reply, standard: Standard, algorithm: str | None, ranges: Ranges | None) -> Trial:
    """Raises ValueError if the records are malformed."""
    for kind in ("hang", "crash", "exception"):
        if what := getattr(reply, kind):
            return Trial(problem, Fault(kind, what), ranges=ranges)
    if reply.run is None:
        raise ValueError(f"it must yield records, or return its last point, but returned {reply.shape}")
    if not reply.run["records"]:
        return _ending(Trial(problem, ranges=ranges, length=reply.run["points"]), reply.run, standard)
    records, unused = proper_records(reply.run["records"], [name for name in NAMES if name not in FROM_THE_PROBLEM])
    run = _run(Log.of(records, len(problem.x0)), problem, method_of(records, algorithm), standard)
    fault, ranges = judge.against_the_rules(run, ranges or run.admissible())
    trial = Trial(problem, fault, run, ranges, length=len(run.log), unused=unused)
    return trial if fault else _ending(trial, reply.run, standard)


def proper_records(raw: list[Any], names: Any, needed: Any = ()) -> tuple[list[dict[str, Any]], tuple[str, ...]]:
    """With their fields under their proper names; and the names of the fields that are not used."""
    records, unused = [], dict[str, None]()
    for number, record in enumerate(raw):
        try:
            found, others = fields.resolved(record, names, ("x", "step", "accepted", *needed))
        except ValueError as error:
            raise ValueError(f"iteration {number}: {error}") from None
        records.append(found)
        unused.update(dict.fromkeys(others))
    return records, tuple(unused)


def method_of(records: list[dict[str, Any]], algorithm: str | None) -> Method:
    sizes = [name for name in ("radius", "sigma") if all(name in record for record in records)]
    if not algorithm and len(sizes) != 1:
        both = "has both radius and sigma; say which counts, with --algorithm"
        raise ValueError(f"each record {both if sizes else 'needs a radius, or each a sigma'}")
    method = method_named(algorithm or {"radius": "trust-region", "sigma": "arc"}[sizes[0]])
    if method.size not in sizes:
        raise ValueError(f"each record of {method.title} needs a {method.size}")
    return method


def _run(log: Log, problem: Problem, method: Method, standard: Standard) -> Run:
    true = np.array([problem.hessian(x) for x in log["x"]])
    H = np.where(np.isnan(log["H"]), true, log["H"])
    values: dict[str, Any] = {
        "f": map(problem.f, log["x"]),
        "f_trial": map(problem.f, log.trials),
        "g": map(problem.gradient, log["x"]),
    }
    columns = log.columns | {name: np.array(list(column)) for name, column in values.items()} | {"H": H}
    return Run(
        Log(columns), method, standard, problem, bool(abs(H - true).max() <= standard.rounding * abs(true).max())
    )


def _ending(trial: Trial, seen: dict[str, Any], standard: Standard) -> Trial:
    problem, run = trial.problem, trial.run
    x = np.array(seen["end"] or (run.log.ends[-1] if run else seen["best"] if seen["is_cut"] else problem.x0))
    value, first = problem.f(x), problem.f(problem.x0)
    if not value <= first + standard.rounding * problem.noise(problem.x0):
        return replace(
            trial, fault=Fault("uphill", f"it ends at x = {x.tolist()}, where f = {value:.9g}; at x0, f = {first:.9g}")
        )
    trial = replace(trial, distance=judge.distance_from_critical(problem, x, standard))
    if trial.distance <= 1:
        return trial
    where = f"at x = {x.tolist()}, where ||g|| = {norm(problem.gradient(x)):.3g}"
    if run and (stalled := judge.stall(run.log, run.method.size)):
        return replace(trial, fault=replace(stalled, what=f"{stalled.what}, {where}"))
    if not run and seen["repeats"] >= 5 * judge.REPEATS:
        return replace(
            trial, fault=Fault("stall", f"its last {seen['repeats']} evaluations were at no new point, {where}")
        )
    if seen["is_cut"] or trial.length >= standard.iterations:
        return trial
    ran = f"{trial.length} iterations" if run else f"evaluating f at {trial.length} points"
    outside = "" if run or seen["ends_finite"] else " The last value of f that it saw was not finite."
    hint = "--tolerance sets the gradient at which it may stop, and --iterations its own limit."
    return replace(trial, fault=Fault("early stop", f"after {ran} it stops {where}.{outside}\n{hint}"))
