"""What the proofs take for granted, beyond theorems.arc.premises. Each is checked on every instance."""

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import CubicStep
from theorems.arc.premises import stationary
from theorems.arc_convex.instances.runs import ConvexRun, GapRun, Iterate
from verify import Checks, at_least, at_most, definition, equal, fact, greater, hypothesis


@definition("Step 3, (4) and (5)")
def acceptance(run: GapRun, it: ArcIteration) -> Checks:
    r"""A step is taken only if $f$ falls by at least $\eta_1$ times as much as the model."""
    fall = it.point.f - it.next_point.f
    yield at_least(fall, run.parameters.eta_1 * it.step.decrease, scale=run.size) if it.successful else equal(fall, 0)


@fact("Fermat's rule along the step")
def fermat(step: CubicStep) -> Checks:
    r"""If $s$ minimises $m$ over a subspace, the derivative of $m(ts)$ vanishes at $t = 1$."""
    yield from stationary(step)


@fact("signs")
def signs(run: GapRun, x: Iterate) -> Checks:
    r"""$\|g_k\| \ge 0$, and $\Delta_k \ge 0$ since $f_*$ is the minimum."""
    yield from (at_least(x.g_norm, 0), at_least(x.gap, 0))


@fact("Cauchy–Schwarz")
def cauchy_schwarz(run: ConvexRun, x: Iterate) -> Checks:
    r"""$|g_k^T(x_* - x_k)| \le \|g_k\|\|x_* - x_k\|$."""
    yield from (at_most(abs(x.slope), x.g_norm * x.distance), at_least(x.distance, 0))


@hypothesis("AF.7")
def convex(run: ConvexRun, x: Iterate) -> Checks:
    r"""$f_* \ge f(x_k) + g_k^T(x_* - x_k)$."""
    yield at_most(x.gap, -x.slope)


@hypothesis("AF.8")
def bounded_level_set(run: ConvexRun, x: Iterate) -> Checks:
    r"""$D \ge 1$, and $\|x_k - x_*\| \le D$, as $x_k$ lies in the level set of $x_0$."""
    yield from (at_least(run.D, 1), at_most(x.distance, run.D))


@hypothesis("AF.9")
def strongly_convex(run: ConvexRun, x: Iterate) -> Checks:
    r"""$\mu > 0$, and $f_* \ge f(x_k) + g_k^T(x_* - x_k) + \frac12\mu\|x_* - x_k\|^2$."""
    yield from (greater(run.mu, 0), at_most(x.gap + run.mu * x.distance**2 / 2, -x.slope))


@hypothesis("AF.4")
def lipschitz_constant(run: GapRun) -> Checks:
    r"""$\kappa_H \ge 1$."""
    yield at_least(run.kappa_H, 1)


@fact("Taylor's bound for a Lipschitz gradient")
def descent(run: GapRun, x: Iterate) -> Checks:
    r"""$f(x) - f(x - \alpha g) \ge (\alpha - \frac12\kappa_H\alpha^2)\|g\|^2$, here for $\alpha = 1/\kappa_H$."""
    alpha = 1 / run.kappa_H
    yield at_least(x.fall(alpha), (alpha - run.kappa_H * alpha**2 / 2) * x.g_norm**2, scale=run.size)


@hypothesis("f is bounded below by f*")
def bounded_below(run: GapRun, x: Iterate) -> Checks:
    r"""$f(x_k - g_k/\kappa_H) \ge f_*$."""
    yield at_most(x.fall(1 / run.kappa_H), x.gap, scale=run.size)


@hypothesis("the ranges of the constants")
def ranges(run: ConvexRun) -> Checks:
    r"""$\sigma_0 > 0$, $\Delta_0 \ge 0$ and $\kappa_B \ge 1$."""
    yield from (greater(run.parameters.sigma_0, 0), at_least(run.gap, 0), at_least(run.kappa_B, 1))


@fact("the modulus is at most the Lipschitz constant")
def modulus(run: ConvexRun) -> Checks:
    r"""$0 < \mu \le \kappa_H$."""
    yield from (greater(run.mu, 0), at_most(run.mu, run.kappa_H))
