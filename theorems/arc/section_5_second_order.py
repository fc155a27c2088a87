"""Section 5: the complexity of ARC(S)."""

from fractions import Fraction

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration
from theorems.arc import premises
from theorems.arc.constants import CEILING, kappa_curv, kappa_fs_s, kappa_g, kappa_S, kappa_S_s, with_unsuccessful
from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs, arc_s_runs, arc_s_runs_from_hilltops
from theorems.common.iterations import iterations
from theorems.common.tolerances import JUST_BELOW, Arrival, arrivals, levels
from verify import Checks, Draw, Real, applied_to, assume, at_least, at_most, ceil, claim, exceeds, sqrt

THREE_HALVES = Fraction(3, 2)
RECORDS = (
    r"It is enough to check each $\sigma_{k+1}$ that exceeds both $\sigma_0$ and $\sigma_k$, and the proof is of that."
)
BOUNDED_WEIGHT = [
    *premises.MODEL_OF_ITERATION,
    *(premises.parameter_ranges, premises.model_falls, premises.classification, premises.sigma_update),
    *(premises.second_order_bounds, premises.second_order_taylor),
]


@claim(
    "Lemma 5.1",
    equation="5.4",
    given=arc_runs,
    each=iterations,
    proof=BOUNDED_WEIGHT,
    note=RECORDS,
    effort=6,
    regimes=["inexact Hessian"],
)
def weight_is_bounded_for_good(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under AF.6 and AM.4, for any steps that meet (2.6),
    $\sigma_k \le L_0 = \max(\sigma_0, \frac32\gamma_2(C + L))$ for all $k$."""
    assume(exceeds(it.next_sigma, max(run.parameters.sigma_0, it.step.sigma)))
    yield at_most(it.next_sigma, run.parameters.gamma_2 * (run.C + run.L), constant=THREE_HALVES)


@claim(
    "Lemma 5.1",
    equation="5.4",
    form="sharpened",
    given=arc_runs,
    each=iterations,
    proof=BOUNDED_WEIGHT,
    note=RECORDS,
    effort=6,
)
def weight_is_bounded_for_good_sharpened(run: ArcRun, it: ArcIteration) -> Checks:
    r"""In (5.4), $L/3$ can stand for $L$: $\sigma_k \le \max(\sigma_0, \frac32\gamma_2(C + L/3))$."""
    assume(exceeds(it.next_sigma, max(run.parameters.sigma_0, it.step.sigma)))
    yield at_most(it.next_sigma, run.parameters.gamma_2 * (run.C + run.L / 3), constant=THREE_HALVES)


LONG_STEP = [
    *applied_to(premises.its_step, premises.signs),
    *(premises.terminated, premises.gradient_changes_slowly, premises.second_order_bounds),
    *(premises.gradient_taylor, weight_is_bounded_for_good, premises.weight_below_L_0),
]


@claim(
    "Lemma 5.2",
    equation="5.5",
    given=arc_s_runs,
    each=iterations,
    uses=["Lemma 5.1"],
    proof=LONG_STEP,
    regimes=["inexact Hessian"],
)
def step_is_long(run: ArcRun, it: ArcIteration) -> Checks:
    r"""Under AF.4, AF.6, AM.4 and TC.s, a successful step has $\|s_k\| \ge \kappa_g\sqrt{\|g_{k+1}\|}$, where
    $\kappa_g^2 = (1 - \kappa_\theta)/(\frac12 L + C + L_0 + \kappa_\theta\kappa_H)$."""
    assume(it.successful)
    yield at_least(it.step.norm, kappa_g(run) * sqrt(it.trial.g_norm), constant=1)


def gradients(run: ArcRun) -> list[Real]:
    return [point.g_norm for point in run.points]


def curvatures(run: ArcRun) -> list[Real]:
    """−λ_min(QᵀBQ) at each iteration, or 0 where that is negative or mere rounding."""
    return [-it.step.leftmost if exceeds(0, it.step.leftmost, it.step.B_norm) else 0 for it in run.iterations]


def gradient_levels(run: ArcRun) -> list[Real]:
    return levels(gradients(run), reached=run.points[-1].g_norm)


def small_gradients(run: ArcRun, most: Real = mp.inf) -> list[Arrival]:
    """ε for which (5.14) holds at k = 0. The index is l₁ + 1."""
    return [arrival for arrival in arrivals(gradients(run), most) if arrival.index > 1]


FIRST_ORDER = ["Theorem 2.2", "Lemma 4.2", "Lemma 5.2"]


@claim("Corollary 5.3", equation="5.15", given=arc_s_runs, each=gradient_levels, uses=FIRST_ORDER, reading=CEILING)
def few_steps_between_large_gradients(run: ArcRun, epsilon: Real) -> Checks:
    r"""Under AF.4, AF.6, AM.4 and (2.11), for any $\epsilon > 0$, at most
    $\tilde L_1^s = \lceil\kappa_S^s\epsilon^{-3/2}\rceil$ successful iterations of ARC(S) have
    $\min(\|g_k\|, \|g_{k+1}\|) > \epsilon$."""
    count = sum(it.successful and min(it.point.g_norm, it.trial.g_norm) > epsilon for it in run.iterations)
    yield at_most(count, ceil(kappa_S_s(run) / epsilon**THREE_HALVES), constant=1)


@claim("Corollary 5.3", equation="5.15", form="sharpened", given=arc_s_runs, each=gradient_levels, effort=0.3)
def few_steps_to_large_gradients(run: ArcRun, epsilon: Real) -> Checks:
    r"""The same bound holds for all successful iterations with $\|g_{k+1}\| > \epsilon$, whatever $\|g_k\|$ is."""
    count = sum(it.successful and it.trial.g_norm > epsilon for it in run.iterations)
    yield at_most(count, ceil(kappa_S_s(run) / epsilon**THREE_HALVES), constant=1)


@claim("Corollary 5.3", equation="5.22", given=arc_s_runs, each=small_gradients, uses=FIRST_ORDER)
def successful_iterations_of_arc_s(run: ArcRun, arrival: Arrival) -> Checks:
    r"""If $\min(\|g_0\|, \|g_1\|) > \epsilon$, ARC(S) reaches $\|g\| \le \epsilon$ within $\tilde L_1^s + 1$ successful
    iterations."""
    yield at_most(
        run.successes[arrival.index - 1], ceil(kappa_S_s(run) / arrival.epsilon**THREE_HALVES) + 1, constant=1
    )


@claim(
    "Corollary 5.3",
    equation="5.17",
    given=arc_s_runs,
    each=lambda run: small_gradients(run, most=1),
    uses=[*FIRST_ORDER, "Theorem 2.1", "Lemma 5.1"],
    regimes=OUTCOMES,
)
def all_iterations_of_arc_s(run: ArcRun, arrival: Arrival) -> Checks:
    r"""If also $\epsilon \le 1$, it takes at most $\lceil\kappa_S\epsilon^{-3/2}\rceil$ iterations in all, with
    $\kappa_S$ from (5.18). Their number is $l_1 + 1$, so this bounds $l_1$ too."""
    yield at_most(arrival.index, ceil(kappa_S(run) / arrival.epsilon**THREE_HALVES), constant=1)


def curved_runs(draw: Draw) -> ArcRun:
    """Runs of ARC(S). Most start near a hilltop, where negative curvature is sure to be met, and the rest anywhere."""
    anywhere = draw.choice("origin", ("hilltop", "hilltop", "anywhere")) == "anywhere"
    return arc_s_runs(draw) if anywhere else arc_s_runs_from_hilltops(draw)


def curvature_levels(run: ArcRun) -> list[Real]:
    values = curvatures(run)
    return levels(values, reached=values[-1]) if values else []


SECOND_ORDER = ["Theorem 2.2", "Lemma 4.1", "Lemma 4.2", "Lemma 5.1"]


@claim(
    "Corollary 5.4",
    equation="5.25",
    given=curved_runs,
    each=curvature_levels,
    uses=SECOND_ORDER,
    reading=CEILING,
)
def few_steps_of_negative_curvature(run: ArcRun, epsilon: Real) -> Checks:
    r"""If each step minimises the model over the span of $Q_k$, then for any $\epsilon > 0$ at most
    $L_2^s = \lceil\kappa_{curv}\epsilon^{-3}\rceil$ successful iterations have
    $-\lambda_{\min}(Q_k^TB_kQ_k) > \epsilon$."""
    count = sum(it.successful and -it.step.leftmost > epsilon for it in run.iterations)
    yield at_most(count, ceil(kappa_curv(run) / epsilon**3), constant=1)


@claim(
    "Corollary 5.4",
    equation="5.31",
    given=curved_runs,
    each=lambda run: arrivals(curvatures(run)),
    uses=SECOND_ORDER,
)
def successful_iterations_to_flat_curvature(run: ArcRun, arrival: Arrival) -> Checks:
    r"""If $-\lambda_{\min}(Q_0^TB_0Q_0) > \epsilon$, that measure falls to $\epsilon$ within $L_2^s$ successful
    iterations."""
    yield at_most(run.successes[arrival.index - 1], ceil(kappa_curv(run) / arrival.epsilon**3), constant=1)


@claim(
    "Corollary 5.4",
    equation="5.27",
    given=curved_runs,
    each=lambda run: arrivals(curvatures(run), most=1),
    uses=[*SECOND_ORDER, "Theorem 2.1"],
)
def all_iterations_to_flat_curvature(run: ArcRun, arrival: Arrival) -> Checks:
    r"""If also $\epsilon \le 1$, that takes at most $\lceil((1 + \kappa_S^u)\kappa_{curv} +
    \kappa_S^u)\epsilon^{-3}\rceil$ iterations in all. Their number is $l_2 + 1$, so this bounds $l_2$ too."""
    yield at_most(arrival.index, ceil(with_unsuccessful(run, kappa_curv(run)) / arrival.epsilon**3), constant=1)


def step_curvatures(run: ArcRun) -> list[Real]:
    """−sᵀBs/‖s‖² at each successful iteration where that is positive."""
    steps = (it.step for it in run.iterations if it.successful)
    return [-step.sBs / step.norm**2 for step in steps if exceeds(0, step.sBs, step.size)]


@claim("Remark curvature along the step", given=curved_runs, uses=["Corollary 5.4"], effort=0.3)
def few_steps_along_negative_curvature(run: ArcRun) -> Checks:
    r"""For any $\epsilon > 0$, at most $L_2^s$ successful iterations of ARC(S) have
    $-s_k^TB_ks_k > \epsilon\|s_k\|^2$."""
    values = step_curvatures(run)
    for epsilon in levels(values):
        yield at_most(sum(value > epsilon for value in values), ceil(kappa_curv(run) / epsilon**3), constant=1)


def second_order_points(run: ArcRun) -> list[Arrival]:
    """ε < 1. The index is l₃ + 1 ≥ 1, so the measure at x₀ plays no part."""
    measures = [max(pair) for pair in zip(gradients(run), curvatures(run))]
    return list(arrivals([mp.inf, *measures[1:]], most=JUST_BELOW))


BOTH = ["Corollary 5.3", "Corollary 5.4"]
RECURRING = (
    r"Steps from $\|g_k\| > \epsilon$ to $\|g_{k+1}\| \le \epsilon$ can recur here, and (5.14) does not count them. "
    r"Each but the first follows a step that the sharpened form of (5.15) counts, so the constant is enough."
)


@claim(
    "Corollary 5.5",
    equation="5.39",
    given=arc_s_runs,
    each=second_order_points,
    uses=BOTH,
    regimes=["zero gradient"],
    note=RECURRING,
)
def successful_iterations_to_second_order(run: ArcRun, arrival: Arrival) -> Checks:
    r"""For $\epsilon \in (0, 1)$, ARC(S) reaches $\max(\|g\|, -\lambda_{\min}(Q^TBQ)) \le \epsilon$ within
    $\lceil\kappa_{fs}^s\epsilon^{-3}\rceil$ successful iterations, where
    $\kappa_{fs}^s = \kappa_S^s + \kappa_{curv} + 1$."""
    yield at_most(run.successes[arrival.index - 1], ceil(kappa_fs_s(run) / arrival.epsilon**3), constant=1)


@claim(
    "Corollary 5.5",
    equation="total",
    given=arc_s_runs,
    each=second_order_points,
    uses=[*BOTH, "Theorem 2.1"],
    regimes=OUTCOMES,
)
def all_iterations_to_second_order(run: ArcRun, arrival: Arrival) -> Checks:
    r"""That takes at most $\lceil((1 + \kappa_S^u)\kappa_{fs}^s + \kappa_S^u)\epsilon^{-3}\rceil$ iterations in all.
    Their number is $l_3 + 1$, so this bounds $l_3$ too."""
    yield at_most(arrival.index, ceil(with_unsuccessful(run, kappa_fs_s(run)) / arrival.epsilon**3), constant=1)
