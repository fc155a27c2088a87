"""Lemma 3.9 to Theorem 3.14: global convergence, through the finite statements behind its limits."""

from reference_solvers.trace.algorithm import A_DELTA
from theorems.trace.counting import halved_levels, hardest_first_order_levels, total
from theorems.trace.instances.limits import Rejections, endless_rejections
from theorems.trace.instances.runs import trace_runs
from theorems.trace.notation import *
from theorems.trace.regimes import EVERY_RETURN, each_step

ENDLESS: dict[str, Any] = {
    "assuming": TRACE,
    "given": endless_rejections,
    "seen_as": Rejections.as_run,
    "uses": ["Lemma 3.4"],
    "finite_horizon": True,
    "note": r"With $\gamma = \min(\gamma_\lambda, 1/\gamma_C)$, the ratio after $j$ contractions is at least "
    r"$r_j = \underline\sigma\gamma^{j-1}$, which grows without bound while $g$ and $H$ stay as they are. By "
    r"Lemma 3.10 no run contracts for ever, so the search rejects each step, whatever its ratio.",
}
WHOLE_RUN: dict[str, Any] = {"assuming": FIRST_ORDER, "given": trace_runs}


@theorem("Lemma 3.9", equation="radius", **ENDLESS)
def radius_vanishes() -> Checks:
    r"""If all iterations are contractions from some point on, then $\delta_k \to 0$: after $j$ of them,
    $r_j\delta^2 - \|H\|\delta \le \|g\|$."""
    assume((k < N) & (contractions >= 1))
    yield at_most(least_ratio * delta**2, norm(H) * delta + norm(g), constant=1)


@theorem("Lemma 3.9", equation="multiplier", **ENDLESS)
def multiplier_diverges() -> Checks:
    r"""And $\lambda_k \to \infty$: after $j$ of them, $\lambda^2 + \|H\|\lambda \ge r_j\|g\|$."""
    assume((k < N) & (contractions >= 1))
    yield at_least(lam**2 + norm(H) * lam, least_ratio * norm(g), constant=1)


@theorem(
    "Lemma 3.10",
    uses=["Lemma 3.7", "Lemma 3.8", "Lemma 3.9"],
    finite_horizon=True,
    note="The bound depends on $k$ only through $g_k$, which rejections leave as it is. So rejections cannot go on.",
    **WHOLE_RUN,
)
def steps_are_accepted_again_and_again() -> Checks:
    r"""$\mathcal A$ is infinite: at most $3 + \lfloor\log(R/\underline\sigma)/\log\min(\gamma_\lambda, 1/\gamma_C)
    \rfloor$, or else 2, steps in a row are rejected. Here $R = c/t + 2\eta$ bounds $\lambda_k/\|s_k\|$ in
    $\mathcal C$, where $c = 2g_{Lip} + H_{\max}$ and $2\eta t^2 + (c + H_{\max})t = \|g_k\|$."""
    assume((k < N) & ~accepted)
    yield at_most(rejections[k + 1], maximum(2, 3 + rungs(ratio_rejected)), constant=1)


SETTLED: dict[str, Any] = {"uses": ["Lemma 3.5", "Lemma 3.10"], **WHOLE_RUN}
FOR_EVERY_N = "The bound does not depend on the length of the run."
raises = count(r"\mathrm{raise}", Delta[k + 1] > Delta, "the changes of the cap before $k$")
cubed_caps = total(r"\mathrm{caps}", at_cap, Delta**3, r"the sum of $\Delta^3$ over $\mathcal A_\Delta$, before $k$")


@theorem("Lemma 3.11", equation="cap", finite_horizon=True, note=FOR_EVERY_N, **SETTLED)
def cap_settles() -> Checks:
    r"""$\Delta_k$ is constant in the end: it changes at most $(f_0 - f_{\min})\gamma_E^3/(\eta\Delta_0^3)$ times."""
    assume(N > 0)
    yield at_most(raises[N], gap * gamma_E**3 / (eta * Delta[0] ** 3), constant=1)


@theorem(
    "Lemma 3.11",
    equation="count",
    finite_horizon=True,
    regimes={A_DELTA: 50},
    note=FOR_EVERY_N + r" Each term is at least $\Delta_0^3$.",
    **SETTLED,
)
def few_steps_reach_the_cap() -> Checks:
    r"""$\mathcal A_\Delta$ is finite: $\eta\sum_{k \in \mathcal A_\Delta}\Delta_k^3 \le f_0 - f_{\min}$."""
    assume(N > 0)
    yield when(cubed_caps[N] > 0, regime(A_DELTA))
    yield at_most(eta * cubed_caps[N], gap, constant=1)


@theorem("Lemma 3.11", equation="steps", **SETTLED)
def steps_are_bounded() -> Checks:
    r"""For all $k$, $\|s_k\| \le s_{\max} = \max(\Delta_0, \gamma_E((f_0 - f_{\min})/\eta)^{1/3})$."""
    assume(k < N)
    yield at_most(norm(s), s_max, constant=1)


stays_steep = all_before(k + 1, norm(g) >= g_min)


@theorem(
    "Lemma 3.12",
    uses=["Step 30", "Lemma 3.3", "Lemma 3.6", "Lemma 3.11"],
    reading=r"Each $\sigma$ in the proof has the bar that it has in Steps 24 and 27.",
    **each_step(FIRST_ORDER, EVERY_RETURN),
)
def radius_stays_away_from_zero() -> Checks:
    r"""While $\|g_k\| \ge g_{\min}$, $\delta_k \ge \min(\delta_0, \delta_{\min})$, where the proof gives
    $$\delta_{\min} = \min\left(\frac{\sqrt{\underline\sigma g_{\min}}}{\bar\sigma}, \gamma_C\delta_{thresh},
    \frac{g_{\min}}{H_{\max} + \underline\sigma s_{\max} + \sqrt{\underline\sigma g_{\max}}}\right).$$"""
    assume(k < N)
    assume((g_min > 0) & stays_steep)
    yield from (at_least(delta[k + 1], minimum(delta[0], delta_min)), greater(delta_min, 0))
    yield when(contraction, at_least(delta[k + 1], delta_min, constant=1))


@theorem(
    "Lemma 3.13",
    uses=["Lemma 3.2", "Lemma 3.10", "Lemma 3.12"],
    finite_horizon=True,
    note=r"$\mathcal A$ is infinite, so $\|g_k\|$ falls below every $\epsilon$. As no $g_k$ is 0, that recurs.",
    **WHOLE_RUN,
)
def gradient_gets_small() -> Checks:
    r"""$\liminf\|g_k\| = 0$: before $\|g_k\| < \epsilon$, at most $(f_0 - f_{\min})/(\eta t^3)$ steps are accepted,
    where $t = \min(\delta_0, \delta_{\min}, \epsilon/H_{\max})$ with $g_{\min} = \epsilon$."""
    assume((k < N) & accepted)
    assume((g_min > 0) & stays_steep)
    yield at_most(acceptances[k + 1], gap / (eta * least_length**3), constant=1)


variation = total(
    r"\mathrm{var}",
    norm(g) >= epsilon,
    norm(g[k + 1] - g),
    r"the sum of $\|g_{i+1} - g_i\|$ over the $i < k$ with $\|g_i\| \ge \epsilon$",
)


@theorem(
    "Theorem 3.14",
    equation="3.11",
    each=hardest_first_order_levels,
    uses=["Lemma 3.2", "Lemma 3.10", "Lemma 3.13"],
    finite_horizon=True,
    note=r"By Lemma 3.13, each $\|g_k\| \ge 2\epsilon$ is followed by a fall below $\epsilon$, which adds at least "
    r"$\epsilon$ to the sum. So that happens finitely often.",
    **WHOLE_RUN,
)
def gradient_vanishes() -> Checks:
    r"""The paper's argument for $\|g_k\| \to 0$: the gradient varies by a finite amount while it is large,
    $$\sum_{\|g_k\| \ge \epsilon}\|g_{k+1} - g_k\| \le \frac{g_{Lip}(f_0 - f_{\min})}{\min(\epsilon/4, \eta t^2)},
    \quad t = \frac{\epsilon}{4g_{Lip} + 2H_{\max}}.$$"""
    assume((N > 0) & (epsilon > 0))
    yield at_most(variation[N], g_Lip * gap / least_slope, constant=1)


@theorem(
    "Theorem 3.14",
    equation="limit",
    each=halved_levels,
    finite_horizon=True,
    note=r"The bound is ours, and is free of $N$. It rests on this: the radius grows with the gradient, so that "
    r"$\delta_k \ge \min(t_{\min}, (\gamma_E - 1)(\|g_k\| - g_{\min})/g_{Lip})$ for all $k$.",
    **WHOLE_RUN,
)
def few_gradients_are_large() -> Checks:
    r"""$\|g_k\| \to 0$: for each $g_{\min} > 0$, at most $K^+$ iterations have $\|g_k\| > 2g_{\min}$."""
    assume((N > 0) & (g_min > 0))
    yield at_most(very_steep_iterations[N], K_steep, constant=1)
