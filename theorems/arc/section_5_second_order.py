"""Section 5: the complexity of ARC(S)."""

from mpmath import mp

from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs, arc_s_runs, arc_s_runs_from_hilltops
from theorems.arc.notation import *
from theorems.arc.section_3_cauchy import not_yet_critical
from theorems.common.iterations import iterations
from theorems.common.tolerances import JUST_BELOW, Arrival, arrivals, counts_until_arrival, levels

THREE_HALVES = Fraction(3, 2)
ANY_STEPS = [RANGES, MODEL_FALLS, NEXT_POINT, NEXT_SIGMA, AF_6, AM_4]
COUNTED = [ARC_S, AF_4, AF_6, AM_4, BOUNDED_BELOW, SIGMA_FLOOR]


@theorem("Lemma 5.1", equation="5.4", assuming=ANY_STEPS, given=arc_runs, effort=6, regimes=["inexact Hessian"])
def weight_is_bounded_for_good() -> Checks:
    r"""Under AF.6 and AM.4, for any steps that meet (2.6),
    $\sigma_k \le L_0 = \max(\sigma_0, \frac32\gamma_2(C + L))$ for all $k$."""
    assume((k <= N) & (sigma > sigma[0]))
    yield at_most(sigma, gamma_2 * (C + L), constant=THREE_HALVES)


@theorem("Lemma 5.1", equation="5.4", form="sharpened", assuming=ANY_STEPS, given=arc_runs, effort=6)
def weight_is_bounded_for_good_sharpened() -> Checks:
    r"""In (5.4), $L/3$ can stand for $L$: $\sigma_k \le \max(\sigma_0, \frac32\gamma_2(C + L/3))$."""
    assume((k <= N) & (sigma > sigma[0]))
    yield at_most(sigma, gamma_2 * (C + L / 3), constant=THREE_HALVES)


@theorem(
    "Lemma 5.2",
    equation="5.5",
    assuming=[ANY_STEPS, AF_4, TC_S],
    given=arc_s_runs,
    each=iterations,
    uses=["Lemma 5.1"],
    regimes=["inexact Hessian"],
)
def step_is_long() -> Checks:
    r"""Under AF.4, AF.6, AM.4 and TC.s, a successful step has $\|s_k\| \ge \kappa_g\sqrt{\|g_{k+1}\|}$, where
    $\kappa_g^2 = (1 - \kappa_\theta)/(\frac12 L + C + L_0 + \kappa_\theta\kappa_H)$."""
    assume((k < N) & successful)
    yield at_least(norm(s), kappa_g * sqrt(norm(g[k + 1])), constant=1)


def gradients(run: ArcRun) -> list[Real]:
    return [point.g_norm for point in run.points]


def curvatures(run: ArcRun) -> list[Real]:
    """−λ_min(QᵀBQ) at each iteration, or 0 where that is negative or mere rounding."""
    return [-it.step.leftmost if exceeds(0, it.step.leftmost, it.step.B_norm) else 0 for it in run.iterations]


def gradient_levels(run: ArcRun) -> list[Real]:
    return levels(gradients(run), reached=run.points[-1].g_norm)


def small_gradients(run: ArcRun, most: Real = mp.inf) -> list[Arrival]:
    """ε for which (5.14) holds at k = 0. The index j is l₁ + 1."""
    return [arrival for arrival in arrivals(gradients(run), most) if arrival.index > 1]


FIRST_ORDER = ["Theorem 2.2", "Lemma 4.2", "Lemma 5.2"]
stays_steep = successful & (minimum(norm(g), norm(g[k + 1])) > epsilon)
ends_steep = successful & (norm(g[k + 1]) > epsilon)
steep_steps = count(r"|\mathcal{S}_g^\epsilon|", stays_steep, "the iterations before $k$ that (5.19) counts")
steep_arrivals = count(
    r"\mathrm{steep}", ends_steep, r"the successful iterations before $k$ that end with $\|g\| > \epsilon$"
)
L_1_s = ceil(kappa_S_s / epsilon**THREE_HALVES)


@theorem(
    "Corollary 5.3",
    equation="5.15",
    assuming=COUNTED,
    given=arc_s_runs,
    each=gradient_levels,
    uses=FIRST_ORDER,
    reading=CEILING,
)
def few_steps_between_large_gradients() -> Checks:
    r"""Under AF.4, AF.6, AM.4 and (2.11), for any $\epsilon > 0$, at most
    $\tilde L_1^s = \lceil\kappa_S^s\epsilon^{-3/2}\rceil$ successful iterations of ARC(S) have
    $\min(\|g_k\|, \|g_{k+1}\|) > \epsilon$."""
    assume(epsilon > 0)
    yield at_most(steep_steps[N], L_1_s, constant=1)


@theorem(
    "Corollary 5.3",
    equation="5.15",
    form="sharpened",
    assuming=COUNTED,
    given=arc_s_runs,
    each=gradient_levels,
    effort=0.3,
)
def few_steps_to_large_gradients() -> Checks:
    r"""The same bound holds for all successful iterations with $\|g_{k+1}\| > \epsilon$, whatever $\|g_k\|$ is."""
    assume(epsilon > 0)
    yield at_most(steep_arrivals[N], L_1_s, constant=1)


@theorem("Corollary 5.3", equation="5.22", assuming=COUNTED, given=arc_s_runs, each=small_gradients, uses=FIRST_ORDER)
def successful_iterations_of_arc_s() -> Checks:
    r"""If $\min(\|g_0\|, \|g_1\|) > \epsilon$, ARC(S) reaches $\|g\| \le \epsilon$ within $\tilde L_1^s + 1$ successful
    iterations."""
    assume((j <= N) & (epsilon > 0))
    counts_until_arrival()
    assume(not_yet_critical)
    yield at_most(successes[j], L_1_s + 1, constant=1)


@theorem(
    "Corollary 5.3",
    equation="5.17",
    assuming=COUNTED,
    given=arc_s_runs,
    each=lambda run: small_gradients(run, most=1),
    uses=[*FIRST_ORDER, "Theorem 2.1", "Lemma 5.1"],
    regimes=OUTCOMES,
)
def all_iterations_of_arc_s() -> Checks:
    r"""If also $\epsilon \le 1$, it takes at most $\lceil\kappa_S\epsilon^{-3/2}\rceil$ iterations in all, with
    $\kappa_S$ from (5.18). Their number is $l_1 + 1$, so this bounds $l_1$ too."""
    assume(all_of(j <= N, epsilon > 0, epsilon <= 1))
    counts_until_arrival()
    assume(not_yet_critical)
    yield at_most(j, ceil(kappa_S / epsilon**THREE_HALVES), constant=1)


def curved_runs(draw: Draw) -> ArcRun:
    """Runs of ARC(S). Most start near a hilltop, where negative curvature is sure to be met, and the rest anywhere."""
    anywhere = draw.choice("origin", ("hilltop", "hilltop", "anywhere")) == "anywhere"
    return arc_s_runs(draw) if anywhere else arc_s_runs_from_hilltops(draw)


def curvature_levels(run: ArcRun) -> list[Real]:
    values = curvatures(run)
    return levels(values, reached=values[-1]) if values else []


CURVATURE = ["Theorem 2.2", "Lemma 4.1", "Lemma 4.2", "Lemma 5.1"]
IN_SUBSPACES: dict[str, Any] = {"assuming": [COUNTED, MINIMISES], "given": curved_runs}
is_curved = successful & (-leftmost > epsilon)
curved_steps = count(
    r"|\mathcal{S}_\lambda^\epsilon|", is_curved, "the successful iterations before $k$ that meet (5.24)"
)
not_yet_flat = all_before(j, -leftmost > epsilon)
L_2_s = ceil(kappa_curv / epsilon**3)


@theorem("Corollary 5.4", equation="5.25", each=curvature_levels, uses=CURVATURE, reading=CEILING, **IN_SUBSPACES)
def few_steps_of_negative_curvature() -> Checks:
    r"""If each step minimises the model over the span of $Q_k$, then for any $\epsilon > 0$ at most
    $L_2^s = \lceil\kappa_{curv}\epsilon^{-3}\rceil$ successful iterations have
    $-\lambda_{\min}(Q_k^TB_kQ_k) > \epsilon$."""
    assume(epsilon > 0)
    yield at_most(curved_steps[N], L_2_s, constant=1)


@theorem("Corollary 5.4", equation="5.31", each=lambda run: arrivals(curvatures(run)), uses=CURVATURE, **IN_SUBSPACES)
def successful_iterations_to_flat_curvature() -> Checks:
    r"""If $-\lambda_{\min}(Q_0^TB_0Q_0) > \epsilon$, that measure falls to $\epsilon$ within $L_2^s$ successful
    iterations."""
    assume((j <= N) & (epsilon > 0))
    counts_until_arrival()
    assume(not_yet_flat)
    yield at_most(successes[j], L_2_s, constant=1)


@theorem(
    "Corollary 5.4",
    equation="5.27",
    each=lambda run: arrivals(curvatures(run), most=1),
    uses=[*CURVATURE, "Theorem 2.1"],
    **IN_SUBSPACES,
)
def all_iterations_to_flat_curvature() -> Checks:
    r"""If also $\epsilon \le 1$, that takes at most $\lceil((1 + \kappa_S^u)\kappa_{curv} +
    \kappa_S^u)\epsilon^{-3}\rceil$ iterations in all. Their number is $l_2 + 1$, so this bounds $l_2$ too."""
    assume(all_of(j <= N, epsilon > 0, epsilon <= 1))
    counts_until_arrival()
    assume(not_yet_flat)
    yield at_most(j, ceil(kappa_curv_t / epsilon**3), constant=1)


def step_curvature_levels(run: ArcRun) -> list[Real]:
    """Just below −sᵀBs/‖s‖² at each successful iteration where that is positive."""
    steps = (it.step for it in run.iterations if it.successful)
    return levels(-step.sBs / step.norm**2 for step in steps if exceeds(0, step.sBs, step.size))


bends_down = successful & (-(s @ (B @ s)) > epsilon * norm(s) ** 2)
bent_steps = count(r"\mathrm{bent}", bends_down, "the successful steps before $k$ along negative curvature")


@theorem(
    "Remark curvature along the step",
    assuming=COUNTED,
    given=curved_runs,
    each=step_curvature_levels,
    uses=["Corollary 5.4"],
    effort=0.3,
)
def few_steps_along_negative_curvature() -> Checks:
    r"""For any $\epsilon > 0$, at most $L_2^s$ successful iterations of ARC(S) have
    $-s_k^TB_ks_k > \epsilon\|s_k\|^2$."""
    assume(epsilon > 0)
    yield at_most(bent_steps[N], L_2_s, constant=1)


def second_order_points(run: ArcRun) -> list[Arrival]:
    """ε < 1. The index j is l₃ + 1 ≥ 1, so the measure at x₀ plays no part."""
    measures = [max(pair) for pair in zip(gradients(run), curvatures(run))]
    return list(arrivals([mp.inf, *measures[1:]], most=JUST_BELOW))


BOTH = ["Corollary 5.3", "Corollary 5.4"]
RECURRING = (
    r"Steps from $\|g_k\| > \epsilon$ to $\|g_{k+1}\| \le \epsilon$ can recur here, and (5.14) does not count them. "
    r"Each but the first follows a step that the sharpened form of (5.15) counts, so the constant is enough."
)


TO_SECOND_ORDER: dict[str, Any] = {"assuming": [COUNTED, MINIMISES], "given": arc_s_runs, "each": second_order_points}
not_yet_second_order = all_before(j, (k == 0) | (maximum(norm(g), -leftmost) > epsilon))


@theorem("Corollary 5.5", equation="5.39", uses=BOTH, regimes=["zero gradient"], note=RECURRING, **TO_SECOND_ORDER)
def successful_iterations_to_second_order() -> Checks:
    r"""For $\epsilon \in (0, 1)$, ARC(S) reaches $\max(\|g\|, -\lambda_{\min}(Q^TBQ)) \le \epsilon$ within
    $\lceil\kappa_{fs}^s\epsilon^{-3}\rceil$ successful iterations, where
    $\kappa_{fs}^s = \kappa_S^s + \kappa_{curv} + 1$."""
    assume(all_of(j <= N, epsilon > 0, epsilon < 1))
    counts_until_arrival()
    assume(not_yet_second_order)
    yield at_most(successes[j], ceil(kappa_fs_s / epsilon**3), constant=1)


@theorem("Corollary 5.5", equation="total", uses=[*BOTH, "Theorem 2.1"], regimes=OUTCOMES, **TO_SECOND_ORDER)
def all_iterations_to_second_order() -> Checks:
    r"""That takes at most $\lceil((1 + \kappa_S^u)\kappa_{fs}^s + \kappa_S^u)\epsilon^{-3}\rceil$ iterations in all.
    Their number is $l_3 + 1$, so this bounds $l_3$ too."""
    assume(all_of(j <= N, epsilon > 0, epsilon < 1))
    counts_until_arrival()
    assume(not_yet_second_order)
    yield at_most(j, ceil(kappa_fs / epsilon**3), constant=1)
