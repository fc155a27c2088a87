"""Section 3.3: second-order stationarity."""

from reference_solvers.trace.algorithm import A_SIGMA
from theorems.trace.counting import Level, curved, curved_iterations, far_iterations, hardest, levels
from theorems.trace.counting import negative_curvature, second_order_levels, sigma_is_bounded, total, with_a_floor
from theorems.trace.counting import with_least_sigma_max, within
from theorems.trace.findings import CYCLES
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.instances.slopes import long_trace_runs
from theorems.trace.notation import *
from theorems.trace.section_3_2_counting import ANY_SIGMA_MAX, BOTH_READINGS, CEILING, FLOOR, NO_ROOM, PROOFS_SIGMA_MAX
from theorems.trace.section_3_2_counting import without_room
from theorems.trace.section_3_2_ratios import sigma_explicit

cubed_curvatures = total(
    r"\mathrm{curv}", accepted & (xi < 0), -(xi**3), r"the sum of $\max(0, -\xi_1)^3$ over $\mathcal A$, before $k$"
)
curved_steps = count(
    r"\mathrm{dep}^\sigma", inside_cap & curved, r"the members of $\mathcal K_{\epsilon,2}$ before $k$"
)


@theorem(
    "Theorem 3.26",
    assuming=SECOND_ORDER,
    given=trace_runs,
    uses=["Lemma 3.10", "Lemma 3.11", "Lemma 3.18"],
    finite_horizon=True,
    reading="Only a positive sum is bounded. A sum that is zero needs no bound.",
    note="The terms of a bounded sum tend to 0, and a rejected step has the Hessian of the next accepted one.",
)
def negative_curvature_vanishes() -> Checks:
    r"""A sum behind $\liminf\xi_{k,1} \ge 0$:
    $\sum_{k \in \mathcal A}\max(0, -\xi_{k,1})^3 \le \sigma_{\max}^3(f_0 - f_{\min})/\eta$."""
    sigma_is_bounded()
    assume(cubed_curvatures[N] > 0)
    yield at_most(cubed_curvatures[N], sigma_max**3 * gap / eta, constant=1)


def with_the_explicit_sigma_max(run: TraceRun) -> list[dict[Any, Any]]:
    deepest = hardest(levels(map(negative_curvature, run.iterations)))
    return [{epsilon: level.epsilon, sigma_max: value_of(sigma_explicit, run)} for level in deepest]


@theorem(
    "Theorem 3.26",
    equation="limit",
    assuming=SECOND_ORDER,
    given=trace_runs,
    each=with_the_explicit_sigma_max,
    finite_horizon=True,
    note="The bound is ours, and is free of $N$.",
)
def few_hessians_are_far_from_semidefinite() -> Checks:
    r"""$\liminf\xi_{k,1} \ge 0$: for each $\epsilon > 0$, at most $(1 + K_{\sigma,2})(2 + K_{\mathcal C})$ iterations
    have $\xi_{k,1} < -\epsilon$, where $\sigma_{\max}$ is at least the constant of Lemma 3.18."""
    assume(all_of(N > 0, epsilon > 0, sigma_max >= sigma_explicit))
    yield at_most(curved_iterations[N], (1 + K_sigma_2) * (2 + K_C), constant=1)


def curvature_levels(run: TraceRun) -> list[Level]:
    return hardest(levels(negative_curvature(it) for it in run.iterations if it.kind == A_SIGMA))


@theorem(
    "Lemma 3.27", assuming=SECOND_ORDER, given=trace_runs, each=curvature_levels, uses=["Lemma 3.18", "Theorem 3.26"]
)
def few_steps_of_negative_curvature() -> Checks:
    r"""For any $\epsilon > 0$, at most
    $K_{\sigma,2}(\epsilon) = \lfloor(f_0 - f_{\min})\sigma_{\max}^3/(\eta\epsilon^3)\rfloor$
    iterations in $\mathcal A_\sigma$ have $\xi_{k,1} < -\epsilon$."""
    sigma_is_bounded()
    assume(epsilon > 0)
    yield from within(curved_steps[N], K_sigma_2)


def up_to_the_last_acceptance(run: TraceRun) -> list[dict[Any, Any]]:
    ends = [it.k + 1 for it in run.iterations if it.successful][-1:]
    return [{epsilon: level.epsilon, k: end} for level in hardest(second_order_levels(run)) for end in ends]


THEOREM_3_28: dict[str, Any] = {"equation": "3.23", "given": long_trace_runs, "uses": ["Theorem 3.25", "Lemma 3.27"]}
PROVED: dict[str, Any] = THEOREM_3_28 | {
    "assuming": SECOND_ORDER,
    "each": up_to_the_last_acceptance,
    "finite_horizon": True,
}
REFUTED: dict[str, Any] = THEOREM_3_28 | {"each": second_order_levels, "finding": CYCLES}
EACH_PREFIX = r"The count is up to any accepted step. By Lemma 3.10 that covers every iteration."


@theorem(
    "Theorem 3.28",
    regimes=[NO_ROOM],
    reading=f"{BOTH_READINGS} {EACH_PREFIX}",
    note="The note on Theorem 3.25 applies here too, and to the gain in Lemma 3.27.",
    **PROVED,
)
def few_points_far_from_second_order() -> Checks:
    r"""For any $\epsilon > 0$, at most
    $K_2(\epsilon) = 1 + (K_\sigma(\epsilon) + K_{\sigma,2}(\epsilon) + K_\Delta)(1 + K_{\mathcal C})$ iterations have
    $\|g_k\| > \epsilon$ or $\xi_{k,1} < -\epsilon$."""
    sigma_is_bounded()
    assume(all_of(k <= N, rejections == 0, epsilon > 0, sigma_max >= sigma_scaled))
    yield from without_room()
    yield from within(far_iterations, K_2)


@claim("Theorem 3.28", form="any sigma max", reading=f"{CEILING} {ANY_SIGMA_MAX}", effort=40, **REFUTED)
def few_points_far_from_second_order_for_any_sigma_max(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.23) holds for every $\sigma_{\max}$ that satisfies Lemma 3.18."""
    yield from with_least_sigma_max(K_2, run, level)


@claim("Theorem 3.28", form="floor", reading=f"{FLOOR} {PROOFS_SIGMA_MAX}", **REFUTED)
def few_points_far_from_second_order_with_a_floor(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.23) holds with $K_\sigma(\epsilon)$ rounded down."""
    yield from with_a_floor(K_2, run, level)


@theorem(
    "Theorem 3.28",
    form="repaired",
    note=EACH_PREFIX + r" Step 9 gives $\lambda_k \le \sigma_{\max}\|s_k\|$ in $\mathcal A_\Delta$ too, so the "
    r"arguments of Lemmas 3.20 and 3.27 cover all accepted steps.",
    **PROVED,
)
def few_points_far_from_second_order_repaired() -> Checks:
    r"""At most $(1 + K_\sigma(\epsilon) + K_{\sigma,2}(\epsilon) + K_\Delta)(2 + K_{\mathcal C})$ iterations have
    $\|g_k\| > \epsilon$ or $\xi_{k,1} < -\epsilon$, even with $K_\sigma(\epsilon)$ rounded down and the least
    $\sigma_{\max}$."""
    sigma_is_bounded()
    assume(all_of(k <= N, rejections == 0, epsilon > 0))
    yield from within(far_iterations, (1 + K_sigma_floor + K_sigma_2 + K_Delta) * (2 + K_C))
