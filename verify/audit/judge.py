"""One reply of a solver, judged at 50 digits."""

import math
from dataclasses import dataclass, field

from reference_solvers.numerics.vectors import Vector, norm
from verify.audit.paths import Point, own_point
from verify.audit.problems import Problem
from verify.audit.process import Reply
from verify.audit.promise import Promise, flag
from verify.language.numbers import Real, decimal

SHARES = {"cauchy": "cauchy", "method": "method_share", "share": "share"}  # each kind's field of the promise


@dataclass
class Judgement:
    failures: dict[str, str] = field(default_factory=dict)
    """For each kind of failure, what happened."""
    overshoot: Real = 0
    shares: dict[str, Real] = field(default_factory=dict)
    """For each rival step, the share of its decrease that the step reached. Decreases within rounding are left out."""
    point: Point | None = None
    """The method's own point."""

    def loss(self, kind: str) -> float:
        """How far the step is from perfect, in the measure of this kind of failure."""
        return float(self.overshoot if kind == "radius" else 1 - self.shares.get(kind, 1))

    def strain(self, promise: Promise) -> float:
        """The largest ratio of the step's loss to the loss that the promise allows. The step fails at about 1."""
        allowed = {kind: 1 - getattr(promise, name) for kind, name in SHARES.items() if getattr(promise, name)}
        allowed["radius"] = promise.overshoot
        return max(max(self.loss(kind) - promise.rounding, 0) / (most + 1e-9) for kind, most in allowed.items())


def judge(problem: Problem, reply: Reply, promise: Promise, predicted: float | None = None) -> Judgement:
    seen = {
        "hang": reply.hang,
        "crash": reply.crash,
        "exception": reply.exception,
        "shape": reply.shape and f"it returned {reply.shape}",
        "mutation": reply.changed and f"it changed {' and '.join(reply.changed)}; --allow mutation permits that",
        "output": reply.output and f"it printed {reply.output[-200:]!r}; --allow output permits that",
    }
    failures = {kind: text for kind, text in seen.items() if text and kind not in promise.allow}
    judgement = Judgement(failures, point=own_point(problem, promise))
    if reply.step is None:
        return judgement
    if all(map(math.isfinite, reply.step)):
        _judge_step(problem, Vector(reply.step), promise, judgement)
        if predicted is not None:
            _judge_prediction(problem, Vector(reply.step), predicted, promise, judgement)
    else:
        judgement.failures["not-finite"] = "the step holds NaN or infinity"
    return judgement


def _judge_prediction(problem: Problem, s: Vector, predicted: float, promise: Promise, judgement: Judgement) -> None:
    decrease = problem.decrease(s)
    forgiven = (1 - Promise.share) * abs(decrease) + promise.rounding * problem.magnitude(norm(s)) + promise.absolute
    if not abs(predicted - decrease) <= forgiven:
        hint = "; it should be the decrease, not the model's value" * bool(abs(predicted + decrease) <= forgiven)
        judgement.failures["predicted"] = f"it is {predicted!r}, and the model falls by {decimal(decrease, 9)}{hint}"


def _judge_step(problem: Problem, s: Vector, promise: Promise, judgement: Judgement) -> None:
    length, decrease = norm(s), problem.decrease(s)
    judgement.overshoot = problem.overshoot(length)
    if judgement.overshoot > promise.overshoot + promise.rounding:
        beyond = f"beyond the radius by {decimal(judgement.overshoot)} of it"
        judgement.failures["radius"] = f"{beyond}; --overshoot allows {promise.overshoot:g}"
        return
    blur = promise.rounding * (length + problem.blur)
    for i, (a, low, high) in enumerate(zip(s, problem.lower, problem.upper)):
        if not low - blur <= a <= high + blur:
            judgement.failures["bounds"] = f"s[{i}] = {float(a)!r} is outside its bounds, {low!r} to {high!r}"
            return

    def compare(kind: str, name: str, rival: Vector, possible: Real, doubt: Real = 0, residual: float = 0) -> None:
        # A step that is right for slightly different data can lose this much, and no more, to the rival.
        lengths, needed = (length, norm(rival)), getattr(promise, SHARES[kind])
        forgiven = sum(promise.rounding * problem.magnitude(a) + residual * problem.g_norm * a for a in lengths)
        forgiven += promise.absolute + doubt * possible
        if possible > forgiven:
            judgement.shares[kind] = min((decrease + forgiven) / possible, 1)
        if decrease + forgiven < needed * possible:
            judgement.failures[kind] = (
                f"the model falls by {decimal(decrease, 9)}, and at {name} by {decimal(possible, 9)}; "
                f"{flag(SHARES[kind])} asks for {needed:g} of that"
            )

    if problem.lower and (point := judgement.point):
        return compare("cauchy", point.name, point.step, problem.decrease(point.step))
    compare("cauchy", "the Cauchy point", problem.cauchy.step, -problem.cauchy.model_value)
    if point := judgement.point:
        compare("method", point.name, point.step, problem.decrease(point.step), point.doubt)
        if not promise.share:
            return
    if not (promise.krylov and problem.hides_curvature(promise.krylov, promise.rounding)):
        compare("share", "a global minimiser", problem.best.step, -problem.best.model_value, residual=promise.krylov)
