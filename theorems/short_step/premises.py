"""What the proofs about short-step take for granted. Each is checked on every instance."""

from dataclasses import replace
from functools import cache, wraps

from reference_solvers.short_step.algorithm import Iterate, Iteration
from reference_solvers.short_step.model import ModelStep
from theorems.short_step.constants import kappa_Delta
from theorems.short_step.instances.runs import ShortStepRun
from verify import Checks, Real, at_least, at_most, definition, equal, fact, greater, hypothesis, less
from verify.language.claims import Claim, Premise, arity


@definition("the measure χ and the model decrease")
def decreases(step: ModelStep) -> Checks:
    r"""$\chi = \ell_\phi(0) - \ell_\phi(d)$, where $d$ minimises $\ell_\phi$ in the unit ball. The decrease of a step
    $s$ is $\ell_\phi(0) - \ell_\phi(s)$."""
    yield equal(step.model.chi, step.model.phi - step.model.unit_step.value, scale=step.size)
    yield equal(step.decrease, step.model.phi - step.value, scale=step.size)


@definition("the subproblem (2.10)")
def best_in_the_ball(step: ModelStep) -> Checks:
    r"""$\Delta > 0$, $\|s\| \le \Delta$, and $s$ does as well as $\min(\Delta, 1)d$, which is in the ball too."""
    yield from (greater(step.radius, 0), at_least(step.norm, 0), at_most(step.norm, step.radius))
    yield at_most(step.value, step.model.along_unit_step(min(step.radius, 1)), scale=step.size)


@fact("convexity of a norm of an affine map")
def convexity(step: ModelStep) -> Checks:
    r"""$\ell_\phi(\alpha d) \le (1 - \alpha)\ell_\phi(0) + \alpha\ell_\phi(d)$ for $\alpha = \min(\Delta, 1)$."""
    model, share = step.model, min(step.radius, 1)
    yield at_most(
        model.along_unit_step(share), (1 - share) * model.phi + share * model.unit_step.value, scale=step.size
    )


@fact("duality for the subproblem")
def duality(step: ModelStep) -> Checks:
    r"""The least value of $\ell_\phi$ in the unit ball is the largest of $y^Tc + w(f - t) - \|J^Ty + wg\|$ over
    $\|y\| \le 1$ and $|w| \le 1$. So it is attained, and is not exceeded when $(y, w)$ is scaled up to the boundary."""
    length, dual = max(step.y_norm, abs(step.w)), step.yc + step.w * step.model.r - step.stationarity
    yield from (at_least(step.y_norm, 0), at_most(length, 1), equal(step.value, dual, scale=step.size))
    yield at_most(dual, length * step.value, scale=step.size)


@fact("Cauchy–Schwarz")
def cauchy_schwarz(step: ModelStep) -> Checks:
    r"""$y^Tc \le \|y\|\|c\|$."""
    yield from (at_least(step.model.c_norm, 0), at_most(step.yc, step.y_norm * step.model.c_norm))


@definition("the model at s = 0")
def model_at_zero(step: ModelStep) -> Checks:
    r"""$\ell_\phi(0) = \|c\| + |f - t|$, and the decrease in the unit ball is $\chi = \ell_\phi(0) - \ell_\phi(s)$."""
    yield equal(step.model.phi, step.model.c_norm + abs(step.model.r))
    yield equal(step.decrease, step.model.phi - step.value, scale=step.size)


@cache
def of_previous(premise: Premise | Claim) -> Premise | Claim:
    """A premise about an iteration, said of iteration k − 1 if there is one. One about the run stays as it is."""
    if arity(premise.function) == 1:
        return premise

    @wraps(premise.function)
    def function(run: ShortStepRun, it: Iterate) -> Checks:
        if it.k > 1:
            yield from premise(run, run.before(it))

    if isinstance(premise, Claim):
        return replace(premise, function=function, proof=[of_previous(earlier) for earlier in premise.proof])
    return replace(premise, function=function)


def its_step(run: ShortStepRun, it: Iteration) -> ModelStep:
    return it.step


@hypothesis("the parameters of Algorithm 2.1")
def parameter_ranges(run: ShortStepRun) -> Checks:
    r"""$0 < \epsilon \le 1$, $\Delta_1 > 0$, and $\kappa_f$, $\eta$ and $\gamma$ lie in $(0, 1)$."""
    p = run.parameters
    yield from (greater(run.epsilon, 0), at_most(run.epsilon, 1), greater(p.radius, 0))
    for share in (p.kappa_f, p.eta, p.gamma):
        yield from (greater(share, 0), less(share, 1))


@hypothesis("A.2")
def lipschitz_constants(run: ShortStepRun) -> Checks:
    r"""$L_g \ge 1$ and $L_J > 0$."""
    yield from (at_least(run.L_g, 1), greater(run.L_J, 0))


@definition("the merit function (2.6)")
def merit(run: ShortStepRun, it: Iterate) -> Checks:
    r"""$\phi(x_k, t_k) = \|c(x_k)\| + |f(x_k) - t_k|$."""
    yield at_least(it.point.c_norm, 0)
    yield equal(it.model.phi, it.point.c_norm + abs(it.point.f - it.target))


@definition("the merit function at the trial point")
def trial_merit(run: ShortStepRun, it: Iteration) -> Checks:
    r"""$\phi(x_k + s_k, t_k) = \|c(x_k + s_k)\| + |f(x_k + s_k) - t_k|$."""
    yield equal(it.trial_phi, it.trial.c_norm + abs(it.trial.f - it.target))


@definition("Steps 2 and 2(a)")
def loop(run: ShortStepRun, it: Iteration) -> Checks:
    r"""A step is computed only while $\chi(x_k, t_k) \ge \epsilon$, from the model at $(x_k, t_k)$ and the radius
    $\Delta_k > 0$."""
    yield at_least(it.step.model.chi, run.epsilon, scale=it.model.size)
    yield from (equal(it.step.radius, it.radius), greater(it.radius, 0))


@definition("Step 2(b)")
def acceptance(run: ShortStepRun, it: Iteration) -> Checks:
    r"""Iteration $k$ is successful just if $\rho_k \ge \eta$, with $\rho_k$ from (2.11)."""
    compared = at_least if it.successful else less
    yield compared(it.model.phi - it.trial_phi, run.parameters.eta * it.step.decrease, scale=it.step.size)


@fact("Taylor's bounds for f and c, and the triangle inequality")
def taylor(run: ShortStepRun, it: Iteration) -> Checks:
    r"""$\phi(x_k + s_k, t_k) \le \ell_\phi(x_k, t_k, s_k) + \frac12(L_g + L_J)\|s_k\|^2$, where
    $\|s_k\| \le \Delta_k$."""
    yield from (at_least(it.step.norm, 0), at_most(it.step.norm, it.radius))
    error = (run.L_g + run.L_J) * it.step.norm**2 / 2
    yield at_most(it.trial_phi, it.model.phi - it.step.decrease + error, scale=it.step.size)


@definition("Step 1, and the test that ends Phase 1")
def first_iterate(run: ShortStepRun, it: Iterate) -> Checks:
    r"""$\|c(x_1)\| \le \kappa_f\epsilon$ and $t_1 = \|c(x_1)\| + f(x_1) - \epsilon$."""
    if it.k <= 1:
        yield at_most(it.point.c_norm, run.parameters.kappa_f * run.epsilon, scale=it.model.size)
        yield equal(it.target, it.point.c_norm + it.point.f - run.epsilon, scale=it.model.size)


def updated_target(it: Iteration) -> Real:
    if it.trial.f >= it.target:
        return it.target - it.model.phi + it.trial_phi
    return 2 * it.trial.f - it.target - it.model.phi + it.trial_phi


@definition("Steps 2(b) and 2(d)")
def later_iterate(run: ShortStepRun, it: Iterate) -> Checks:
    r"""A success moves to the trial point and to the target (2.13). A failure keeps both $x$ and $t$."""
    if it.k > 1:
        last = run.before(it)
        point, target = (last.trial, updated_target(last)) if last.successful else (last.point, last.target)
        yield from (equal(it.point.f, point.f), equal(it.point.c_norm, point.c_norm))
        yield equal(it.target, target, scale=last.model.size)


@definition("(2.13)")
def target_update(run: ShortStepRun, it: Iteration) -> Checks:
    r"""After a success, $t_{k+1}$ is given by (2.13)."""
    if it.successful:
        yield equal(run.next_target(it), updated_target(it), scale=it.model.size)


@definition("(2.12)")
def radius_update(run: ShortStepRun, it: Iterate) -> Checks:
    r"""The radius starts at $\Delta_1$, stays after a success, and is multiplied by $\gamma$ after a failure."""
    if it.k > 1:
        last = run.before(it)
        yield equal(it.radius, last.radius if last.successful else run.parameters.gamma * last.radius)
    else:
        yield equal(it.radius, run.parameters.radius)


@hypothesis("the induction hypothesis: (2.15) at k − 1")
def was_above_target(run: ShortStepRun, it: Iterate) -> Checks:
    r"""If $k > 1$, then $f(x_{k-1}) > t_{k-1}$."""
    if it.k > 1:
        yield greater(run.before(it).point.f, run.before(it).target)


@hypothesis("the induction hypothesis: (2.16) at k − 1")
def merit_was_epsilon(run: ShortStepRun, it: Iterate) -> Checks:
    r"""If $k > 1$, then $\phi(x_{k-1}, t_{k-1}) = \epsilon$."""
    if it.k > 1:
        yield equal(run.before(it).model.phi, run.epsilon, scale=it.model.size)


@hypothesis("the induction hypothesis: (3.3) at k − 1")
def radius_was_large(run: ShortStepRun, it: Iterate) -> Checks:
    r"""If $k > 1$, then $\Delta_{k-1} \ge \kappa_\Delta\epsilon$."""
    if it.k > 1:
        yield at_least(run.before(it).radius, kappa_Delta(run) * run.epsilon)
