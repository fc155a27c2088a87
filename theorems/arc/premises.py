"""What the proofs about ARC take for granted. Each is checked on every instance."""

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import CubicStep
from theorems.arc.instances.runs import ArcRun
from theorems.arc.old_constants import L_0
from verify import Checks, applied_to, at_least, at_most, definition, equal, fact, greater, hypothesis, less


@fact("signs")
def signs(step: CubicStep) -> Checks:
    r"""Norms are nonnegative, and $\sigma > 0$."""
    yield greater(step.sigma, 0)
    for norm in (step.norm, step.g_norm, step.B_norm):
        yield at_least(norm, 0)


@definition("the model (1.2)")
def model(step: CubicStep) -> Checks:
    r"""$m(s) - f = g^Ts + \frac12 s^TBs + \frac13\sigma\|s\|^3$."""
    yield equal(-step.decrease, step.gs + step.sBs / 2 + step.sigma * step.norm**3 / 3, scale=step.size)


@fact("Cauchy–Schwarz")
def cauchy_schwarz(step: CubicStep) -> Checks:
    r"""$|g^Ts| \le \|g\|\|s\|$ and $|s^TBs| \le \|B\|\|s\|^2$."""
    yield at_most(abs(step.gs), step.g_norm * step.norm)
    yield at_most(abs(step.sBs), step.B_norm * step.norm**2)


@hypothesis("the Cauchy condition (2.2)")
def cauchy_condition(step: CubicStep) -> Checks:
    r"""$m(s) \le m(s^C)$."""
    yield at_least(step.decrease, step.cauchy.decrease, scale=step.size)


@definition("the Cauchy point (2.3)")
def cauchy_point(step: CubicStep) -> Checks:
    r"""$s^C$ lies along $-g$, is zero only if $g$ is, and the model is stationary there along that line."""
    cauchy, t = step.cauchy, step.cauchy.norm
    yield greater(t, 0) if step.g_norm > 0 else equal(t, 0)
    yield equal(cauchy.decrease, step.g_norm * t - cauchy.sBs / 2 - step.sigma * t**3 / 3, scale=cauchy.size)
    yield equal(step.g_norm * t, cauchy.sBs + step.sigma * t**3, scale=cauchy.size)


@fact("Rayleigh quotient")
def cauchy_curvature(step: CubicStep) -> Checks:
    r"""$(s^C)^TBs^C \le \|B\|\|s^C\|^2$."""
    yield at_most(step.cauchy.sBs, step.B_norm * step.cauchy.norm**2)


@hypothesis("(4.1)")
def stationary(step: CubicStep) -> Checks:
    r"""$g^Ts + s^TBs + \sigma\|s\|^3 = 0$."""
    yield equal(step.gs + step.sBs + step.sigma * step.norm**3, 0, scale=step.size)


@hypothesis("(4.2)")
def curved_upward(step: CubicStep) -> Checks:
    r"""$s^TBs + \sigma\|s\|^3 \ge 0$."""
    yield at_least(step.sigma * step.norm**3, -step.sBs, scale=step.size)


@hypothesis("a global minimiser over a subspace")
def least_along_its_line(step: CubicStep) -> Checks:
    r"""$m(s) \le m(ts)$ for all $t$. The proofs use $t = -1$, and one step of gradient descent in $t$ from $t = 1$."""
    cubic = step.sigma * step.norm**3
    slope, damping = step.gs + step.sBs + cubic, abs(step.gs) + abs(step.sBs) + 2 * cubic
    for t in (-1, 1 - slope / damping) if damping > 0 else (-1,):
        yield at_most(-step.decrease, t * step.gs + t**2 * step.sBs / 2 + abs(t) ** 3 * cubic / 3, scale=step.size)


CAUCHY_STEP = [signs, cauchy_condition, cauchy_point, cauchy_curvature]


def its_step(run: ArcRun, it: ArcIteration) -> CubicStep:
    return it.step


MODEL_OF_ITERATION = applied_to(its_step, signs, model)


@hypothesis("the parameters of Algorithm 2.1")
def parameter_ranges(run: ArcRun) -> Checks:
    r"""$0 < \eta_1 \le \eta_2 < 1 < \gamma_1 \le \gamma_2$."""
    p = run.parameters
    yield from (less(0, p.eta_1), at_most(p.eta_1, p.eta_2), less(p.eta_2, 1), less(1, p.gamma_1))
    yield at_most(p.gamma_1, p.gamma_2)


@hypothesis("(2.6)")
def model_falls(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$m_k(s_k) < f(x_k)$ until the algorithm ends."""
    yield greater(it.step.decrease, 0)


@definition("Step 2 and (2.5)")
def classification(run: ArcRun, it: ArcIteration) -> Checks:
    r"""An iteration that is not very successful has $\rho_k \le \eta_2$."""
    if not it.very_successful:
        yield at_most(
            it.point.f - it.trial.f, run.parameters.eta_2 * it.step.decrease, scale=run.points[0].size + it.point.size
        )


@definition("Step 4")
def sigma_update(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$\sigma_{k+1} \le \sigma_k$ after a very successful iteration, and $\sigma_{k+1} \le \gamma_2\sigma_k$
    always."""
    yield at_most(it.next_sigma, it.step.sigma * (1 if it.very_successful else run.parameters.gamma_2))


@hypothesis("AF.4 and AM.1")
def first_order_bounds(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$\kappa_H \ge 1$ and $\|B_k\| \le \kappa_B$."""
    yield from (at_least(run.kappa_H, 1), at_most(it.step.B_norm, run.kappa_B))


@fact("Taylor's bound for a Lipschitz gradient")
def first_order_taylor(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$f(x+s) - m(s) \le \frac12(\kappa_H + \|B\|)\|s\|^2$."""
    step = it.step
    error = it.trial.f - it.point.f + step.decrease
    yield at_most(error, (run.kappa_H + step.B_norm) * step.norm**2 / 2, scale=it.point.size + step.size)


@hypothesis("AF.6 and AM.4")
def second_order_bounds(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$L > 0$ and $\|(H(x_k) - B_k)s_k\| \le C\|s_k\|^2$, with $C \ge 0$."""
    yield from (greater(run.L, 0), at_least(run.C, 0), at_most(it.hessian_error, run.C * it.step.norm**2))


@fact("Taylor's bound for a Lipschitz Hessian, and Cauchy–Schwarz")
def second_order_taylor(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$f(x+s) \le f(x) + g^Ts + \frac12 s^TBs + \frac12\|(H-B)s\|\|s\| + \frac16 L\|s\|^3$."""
    step = it.step
    error = it.hessian_error * step.norm / 2 + run.L * step.norm**3 / 6
    yield at_most(it.trial.f - it.point.f, step.gs + step.sBs / 2 + error, scale=it.point.size + step.size)


@hypothesis("TC.s")
def terminated(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$\|\nabla m_k(s_k)\| \le \kappa_\theta\min(1, \|s_k\|)\|g_k\|$, with $0 < \kappa_\theta < 1$."""
    step = it.step
    yield from (less(0, run.kappa_theta), less(run.kappa_theta, 1))
    allowed = run.kappa_theta * min(1, step.norm) * step.g_norm
    yield at_most(step.gradient_norm, allowed, scale=step.size / step.norm, label="TC.s")


@hypothesis("AF.4, and the triangle inequality")
def gradient_changes_slowly(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$\kappa_H \ge 1$, and a successful step has $\|g_k\| \le \|g_{k+1}\| + \kappa_H\|s_k\|$."""
    yield at_least(run.kappa_H, 1)
    if it.successful:
        yield at_most(it.step.g_norm, it.trial.g_norm + run.kappa_H * it.step.norm)


@fact("Taylor's bound for the gradient, and the triangle inequality")
def gradient_taylor(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$0 \le \|g(x+s)\| \le \|\nabla m(s)\| + \|(H-B)s\| + (\frac12 L + \sigma)\|s\|^2$."""
    step = it.step
    error = it.hessian_error + (run.L / 2 + step.sigma) * step.norm**2
    yield at_least(it.trial.g_norm, 0)
    yield at_most(it.trial.g_norm, step.gradient_norm + error, scale=step.size / step.norm)


@hypothesis("Lemma 5.1, by induction on k from its proved step")
def weight_below_L_0(run: ArcRun, it: ArcIteration) -> Checks:
    r"""$\sigma_k \le L_0$."""
    yield at_most(it.step.sigma, L_0(run))
