"""The audit of a minimiser as text. A failure is a script, whole, so that it can go into a bug report."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.linalg import norm

from verify.audit.child import Child
from verify.audit.minimisers.constants import HIGH, LOW, WIDEST, Breach, Ranges, Unexplained
from verify.audit.minimisers.intervals import constants_in
from verify.audit.minimisers.judge import Fault, Run
from verify.audit.minimisers.trial import Trial
from verify.audit.text import commented, import_of
from verify.logic.terms import Term
from verify.proof.notation import plain
from verify.results import prose

KINDS = {
    "hang": "did not return",
    "crash": "ended its process",
    "exception": "raised an exception",
    "record": "gave records that do not fit together",
    "predicted": "recorded a wrong prediction",
    "rho": "recorded a wrong ratio",
    "uphill": "ended higher than it began, or outside the domain",
    "stall": "stalled",
    "early stop": "stopped far from a critical point",
    "slow": "seldom reached a critical point",
}


def deed(kind: str) -> str:
    return KINDS.get(kind, f"broke the rule '{kind}'")


def range_of(constant: Term, ranges: Ranges) -> str:
    """An end that no run has cut is the algorithm's own, and is open if its rule is strict."""
    low, high = (_end(constant, ranges, end) for end in (LOW, HIGH))
    return f"{low[0]} {low[1]} {plain(constant)}" + f" {high[1]} {high[0]}" * (ranges.box[constant].high < WIDEST.high)


def _end(constant: Term, ranges: Ranges, end: int) -> tuple[str, str]:
    value = ranges.box[constant][end]
    if value <= WIDEST.low:
        return "0", "<"
    is_open = (constant, end) not in ranges.causes and abs(float(short := f"{value:.2g}") / value - 1) > 1e-7
    return (short, "<") if is_open else (f"{value:.5g}", "<=")


def all_ranges(ranges: Ranges, run: Run) -> Iterator[str]:
    about_runs = {c for clause in run.method.clauses if clause.formula.free for c in constants_in(clause.formula)}
    shown = {range_of(constant, ranges): constant for constant in sorted(about_runs, key=plain)}
    width = max(map(len, shown))
    yield from (f"  {line:{width}}  {prose.plain(constant.head.about)}" for line, constant in shown.items())


def numbers(run: Run, k: int) -> str:
    log, size = run.log, run.method.size
    following = f" -> {log[size][k + 1]:.9g}" if k + 1 < len(log) else ""
    shown = f"rho = {run.middle(run.method.rho)[k]:.9g}" if np.isfinite(log["f_trial"][k]) else "f(x + s) is not known"
    shown = "f(x + s) is not finite" if run.problem and np.isinf(log["f_trial"][k]) else shown
    step = f"||s|| = {norm(log['step'][k]):.9g}, the model falls by {run.middle(run.method.decrease)[k]:.9g}"
    return f"{size} {log[size][k]:.9g}{following}, {step}, {shown}, {'accepted' if log['accepted'][k] else 'rejected'}"


def explanation(fault: Fault, run: Run | None) -> list[str]:
    lines = fault.what.splitlines()
    if run and fault.iteration is not None:
        lines.insert(0, f"iteration {fault.iteration}: {numbers(run, fault.iteration)}")
    if error := fault.unexplained:
        formula = error.breach.clause.formula
        ranges = [range_of(constant, error.ranges) for constant in constants_in(formula)]
        lines += [
            f"the rule asks: {error.breach.clause}",
            *[f"and that fails for all {', '.join(ranges)}"] * bool(ranges),
        ]
        lines += [_cause(error.ranges.causes[end], *end, error) for end in error.needed]
    return lines


def _cause(cause: Breach, constant: Term, end: int, error: Unexplained) -> str:
    where = f"iteration {cause.iteration}" + " of another run" * (cause.run is not error.breach.run)
    bound = f"{plain(constant)} {'>=' if end == LOW else '<='} {error.ranges.box[constant][end]:.5g}"
    return f"'{cause.clause.rule}' needs {bound} at {where}: {numbers(cause.run, cause.iteration)}"


def breach_in_brief(error: Unexplained, runs: Sequence[Run]) -> str:
    breach = error.breach
    if not breach.clause.formula.free:
        return f"'{breach.clause.rule}' fails: no values that explain the runs have {breach.clause}"
    of_run = f" of run {runs.index(breach.run) + 1}" * (len(runs) > 1)
    return f"{breach.clause.rule} fails at iteration {breach.iteration}{of_run}: {breach.clause}"


def script(trial: Trial, minimiser: Child) -> str:
    assert trial.fault
    notes = [f"{trial.fault.kind}: {minimiser.name} {deed(trial.fault.kind)}", *explanation(trial.fault, trial.run)]
    if trial.problem.is_smooth:
        notes.append(
            "f >= 0, and its gradient and Hessian are {:.3g}- and {:.3g}-Lipschitz".format(*trial.problem.lipschitz)
        )
    call = f"{minimiser.name}(f, gradient, hessian, x0)"
    if trial.run:
        last = len(trial.run.log) if trial.fault.iteration is None else trial.fault.iteration + 2
        call = f"for k, record in zip(range({last}), {call}):\n    print(k, record)"
    else:
        call = f"result = {call}\nprint(list(result) if hasattr(result, '__next__') else result)"
    return "\n".join([commented(notes), "import numpy as np", import_of(minimiser), trial.problem.source, call])
