"""One reply of a solver, judged at 50 digits."""

import math
from dataclasses import dataclass, field

from reference_solvers import Solution
from reference_solvers.numerics.vectors import Vector, norm
from verify.audit.child import Reply
from verify.audit.problems import Problem
from verify.audit.promise import Promise
from verify.language.numbers import Real, decimal


@dataclass
class Judgement:
    failures: dict[str, str] = field(default_factory=dict)
    """For each kind of failure, what happened."""
    overshoot: Real = 0
    shares: dict[str, Real] = field(default_factory=dict)
    """The shares reached of the Cauchy and the optimal decrease, where those stand clear of rounding."""


def judge(problem: Problem, reply: Reply, promise: Promise) -> Judgement:
    seen = {
        "hang": reply.hang,
        "crash": reply.crash,
        "exception": reply.exception,
        "shape": reply.shape and f"it returned {reply.shape}",
        "mutation": reply.changed and f"it changed {' and '.join(reply.changed)}; --allow mutation permits that",
        "output": reply.output and f"it printed {reply.output[-200:]!r}; --allow output permits that",
    }
    judgement = Judgement({kind: text for kind, text in seen.items() if text and kind not in promise.allow})
    if reply.step is None:
        return judgement
    if all(map(math.isfinite, reply.step)):
        _judge_step(problem, reply.step, promise, judgement)
    else:
        judgement.failures["not-finite"] = f"step = {reply.step}"
    return judgement


def _judge_step(problem: Problem, step: list[float], promise: Promise, judgement: Judgement) -> None:
    s = Vector(step)
    length, decrease = norm(s), problem.decrease(s)
    judgement.overshoot = problem.overshoot(length)
    if judgement.overshoot > promise.overshoot + promise.rounding:
        beyond = f"beyond the radius by {decimal(judgement.overshoot)} of it"
        judgement.failures["radius"] = f"step = {step}\n{beyond}; --overshoot allows {promise.overshoot:g}"
        return

    def compare(kind: str, rival: Solution, name: str, needed: float, residual: float = 0) -> None:
        # A step that is right for slightly different data can lose this much, and no more, to the rival.
        lengths = length, norm(rival.step)
        forgiven = sum(promise.rounding * problem.magnitude(a) + residual * problem.g_norm * a for a in lengths)
        forgiven += promise.absolute
        possible = -rival.model_value
        if possible > forgiven:
            judgement.shares[kind] = min((decrease + forgiven) / possible, 1)
        if decrease + forgiven < needed * possible:
            judgement.failures[kind] = (
                f"step = {step}\nthe model falls by {decimal(decrease, 9)}, and at {name} by {decimal(possible, 9)}; "
                f"--{kind} asks for {needed:g} of that"
            )

    compare("cauchy", problem.cauchy, "the Cauchy point", promise.cauchy)
    if not (promise.krylov and problem.hides_curvature(promise.krylov, promise.rounding)):
        compare("share", problem.best, "a global minimiser", promise.share, promise.krylov)
        if "share" in judgement.failures:
            judgement.failures["share"] += f"\nminimiser = {[float(a) for a in problem.best.step]}"
