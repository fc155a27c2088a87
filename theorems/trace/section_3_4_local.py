"""Section 3.4: convergence to a strict minimiser x*, which is the origin in these runs."""

from theorems.common.notation import m
from theorems.trace.instances.limits import approaches
from theorems.trace.instances.runs import TraceRun
from theorems.trace.notation import *

DOUBLINGS = "five or more Newton steps, to within 1e-75 of x*"
LOCAL = r"Here $\mu$ is the least eigenvalue of $H(x_*)$, $L = H_{Loc}$ and $e_k = \|x_k - x_*\|$."
NEAR: dict[str, Any] = {
    "assuming": [TRACE, STRICT],
    "given": approaches,
    "finite_horizon": True,
    "regimes": {DOUBLINGS: 50},
}
NEWTON: dict[str, Any] = NEAR | {
    "uses": ["Lemma 3.30", "Lemma 3.31"],
    "note": LOCAL + r" By Lemma 3.30, $\mu - Le_k \to \mu$.",
}

is_stationary = norm(f.gradient(x_star)) == 0
is_captured = error <= minimum(R, mu / (2 * H_Loc))
is_near = is_stationary & (error <= reach)
has_room = 2 * error <= delta
newton_steps = count(r"\mathrm{newton}", accepted & (lam == 0), "the accepted Newton steps before $k$")


def doublings() -> Checks:
    yield when((newton_steps[N] >= 5) & (error[N] < Fraction(1, 10**75)), regime(DOUBLINGS))


@theorem(
    "Lemma 3.30",
    uses=["Theorem 3.14"],
    note=LOCAL + r" Along the subsequence $e_k \to 0$, and $g_k \to 0$ by Theorem 3.14, so the first bound gives "
    r"$g(x_*) = 0$. By the second, $e_k$ then never rises again. The paper cites a textbook for this.",
    **NEAR,
)
def iterates_converge() -> Checks:
    r"""One step toward a limit point $x_*$ with $H(x_*) \succ 0$. Once
    $e_k \le \min(R_*, \mu/(2L))$, $\|g(x_*)\| \le \|g_k\| + \|H(x_*)\|e_k + \frac12Le_k^2$; and if $g(x_*) = 0$, then
    $e_{k+1} \le e_k$."""
    assume((k < N) & is_captured)
    yield from doublings()
    yield at_most(norm(f.gradient(x_star)), norm(g) + norm(f.hessian(x_star)) * error + H_Loc * error**2 / 2)
    yield when(is_stationary, at_most(error[k + 1], error))


slope_bound = 2 * g_min + norm(f.hessian(x_star)) * error + H_Loc * error**2 / 2
loose_iterations = count(
    r"\mathrm{loose}",
    is_captured & (norm(f.gradient(x_star)) > slope_bound),
    r"the iterations before $k$, near $x_*$, at which $g(x_*)$ is not small",
)


def starts_and_levels(run: TraceRun) -> list[dict[Any, Any]]:
    starts = range(0, len(run.iterations), 2)
    return [{m: start, g_min: run.points[start].g_norm / 4} for start in starts]


@theorem(
    "Lemma 3.30",
    equation="limit",
    assuming=[FIRST_ORDER, STRICT],
    given=approaches,
    each=starts_and_levels,
    finite_horizon=True,
    note=LOCAL + r" Along the subsequence of Assumption 3.29, $e_k \to 0$. The first bound is free of $N$, so it gives "
    r"$\|g(x_*)\| \le 2g_{\min}$ for every $g_{\min}$. The second then carries the limit to the whole sequence.",
)
def the_whole_sequence_converges() -> Checks:
    r"""$g(x_*) = 0$ and $x_k \to x_*$. Call $x_k$ near if $e_k \le \min(R_*, \mu/(2L))$. At most $K^+$ near iterates
    have $\|g(x_*)\| > 2g_{\min} + \|H(x_*)\|e_k + \frac12Le_k^2$. And if $g(x_*) = 0$ and $x_m$ is near, then
    $e_N \le e_m$ for every $N > m$."""
    assume((m < N) & (g_min > 0))
    yield at_most(loose_iterations[N], K_steep)
    yield when(is_stationary & is_captured[m], at_most(error[N], error[m]))


@theorem(
    "Lemma 3.31",
    uses=["Lemma 3.3", "Lemma 3.6", "Lemma 3.30"],
    note=LOCAL + r" By Lemma 3.30, $g(x_*) = 0$ and $e_k \to 0$. So both conditions are met in the end, and stay so.",
    **NEAR,
)
def newton_steps_are_accepted() -> Checks:
    r"""From some $k_{\mathcal A}$ on, $s_k = -H_k^{-1}g_k$, $\lambda_k = 0$ and $k \in \mathcal A$. Once
    $e_k \le \min(R_*, \mu/(2L + 4\eta))$, $H_k \succ 0$, $e_k$ does not rise and $\delta_k$ does not fall. The first
    such $k$ with $e_k \le \frac12\delta_k$ will do."""
    assume((k < N) & is_near)
    yield from doublings()
    yield from (greater(xi, 0), at_most(error[k + 1], error), at_least(delta[k + 1], delta))
    yield when(has_room, that(accepted & (lam == 0), "accepted, with λ = 0"))
    yield when(has_room, equal(norm(g + H @ s), 0))


@theorem("Theorem 3.32", equation="gradient", **NEWTON)
def gradient_falls_quadratically() -> Checks:
    r"""$\|g_{k+1}\| = O(\|g_k\|^2)$: from $k_{\mathcal A}$ on, $\|g_{k+1}\| \le \frac12L\|g_k\|^2/(\mu - Le_k)^2$."""
    assume(all_of(k < N, is_near, has_room))
    yield from doublings()
    yield at_most(norm(g[k + 1]), H_Loc * (norm(g) / least_curvature) ** 2, constant=Fraction(1, 2))


@theorem("Theorem 3.32", equation="iterates", **NEWTON)
def error_falls_quadratically() -> Checks:
    r"""$e_{k+1} = O(e_k^2)$: from $k_{\mathcal A}$ on, $e_{k+1} \le \frac12Le_k^2/(\mu - Le_k)$."""
    assume(all_of(k < N, is_near, has_room))
    yield from doublings()
    yield at_most(error[k + 1], H_Loc * error**2 / least_curvature, constant=Fraction(1, 2))
