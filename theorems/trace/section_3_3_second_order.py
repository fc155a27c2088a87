"""Section 3.3: second-order stationarity."""

from collections.abc import Iterator

from mpmath import mp

from reference_solvers.trace.algorithm import A_SIGMA
from theorems.trace.constants import K_2, K_C, K_Delta, K_sigma, K_sigma_2, sigma_max_of_the_proof
from theorems.trace.counting import Level, levels, negative_curvature, second_order_levels, within
from theorems.trace.findings import CYCLES
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.instances.slopes import long_trace_runs
from theorems.trace.section_3_2_counting import ANY_SIGMA_MAX, CEILING, FLOOR, NO_ROOM, PROOFS_SIGMA_MAX, without_room
from verify import Checks, assume, at_most, claim, floor


@claim("Theorem 3.26", given=trace_runs, uses=["Lemma 3.10", "Lemma 3.11", "Lemma 3.18"], finite_horizon=True)
def negative_curvature_vanishes(run: TraceRun) -> Checks:
    r"""$\liminf\xi_{k,1} \ge 0$, since $\mathcal A$ is infinite and
    $\sum_{k \in \mathcal A}\max(0, -\xi_{k,1})^3 \le \sigma_{\max}^3(f_0 - f_{\min})/\eta$."""
    total = mp.fsum(negative_curvature(it) ** 3 for it in run.iterations if it.successful)
    assume(total > 0)
    yield at_most(total, run.sigma_max**3 * run.gap / run.parameters.eta, constant=1)


def curvature_levels(run: TraceRun) -> Iterator[Level]:
    return levels(negative_curvature(it) for it in run.iterations if it.kind == A_SIGMA)


@claim("Lemma 3.27", given=trace_runs, each=curvature_levels, uses=["Lemma 3.18", "Theorem 3.26"])
def few_steps_of_negative_curvature(run: TraceRun, level: Level) -> Checks:
    r"""For any $\epsilon > 0$, at most
    $K_{\sigma,2}(\epsilon) = \lfloor(f_0 - f_{\min})\sigma_{\max}^3/(\eta\epsilon^3)\rfloor$
    iterations in $\mathcal A_\sigma$ have $\xi_{k,1} < -\epsilon$."""
    yield from within(level.count, K_sigma_2(run, level.epsilon, run.sigma_max))


COUNTS = ["Theorem 3.25", "Lemma 3.27"]


@claim(
    "Theorem 3.28",
    equation="3.23",
    given=long_trace_runs,
    each=second_order_levels,
    uses=COUNTS,
    regimes=[NO_ROOM],
    reading=f"{CEILING} {PROOFS_SIGMA_MAX}",
    note="The note on Theorem 3.25 applies here too.",
)
def few_points_far_from_second_order(run: TraceRun, level: Level) -> Checks:
    r"""For any $\epsilon > 0$, at most
    $K_2(\epsilon) = 1 + (K_\sigma(\epsilon) + K_{\sigma,2}(\epsilon) + K_\Delta)(1 + K_{\mathcal C})$ iterations have
    $\|g_k\| > \epsilon$ or $\xi_{k,1} < -\epsilon$."""
    yield from without_room(run)
    yield from within(level.count, K_2(run, level.epsilon, sigma_max_of_the_proof(run)))


@claim(
    "Theorem 3.28",
    equation="3.23",
    form="any sigma max",
    given=long_trace_runs,
    each=second_order_levels,
    uses=COUNTS,
    finding=CYCLES,
    reading=f"{CEILING} {ANY_SIGMA_MAX}",
    effort=20,
)
def few_points_far_from_second_order_for_any_sigma_max(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.23) holds for every $\sigma_{\max}$ that satisfies Lemma 3.18."""
    assume(run.converged)
    yield from within(level.count, K_2(run, level.epsilon, run.sigma_max))


@claim(
    "Theorem 3.28",
    equation="3.23",
    form="floor",
    given=long_trace_runs,
    each=second_order_levels,
    uses=COUNTS,
    finding=CYCLES,
    reading=f"{FLOOR} {PROOFS_SIGMA_MAX}",
)
def few_points_far_from_second_order_with_a_floor(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.23) holds with $K_\sigma(\epsilon)$ rounded down."""
    assume(run.converged)
    yield from within(level.count, K_2(run, level.epsilon, sigma_max_of_the_proof(run), floor))


@claim(
    "Theorem 3.28",
    equation="3.23",
    form="repaired",
    given=long_trace_runs,
    each=second_order_levels,
    uses=COUNTS,
    note=r"Step 9 gives $\lambda_k \le \sigma_{\max}\|s_k\|$ in $\mathcal A_\Delta$ too, so the arguments of Lemmas "
    r"3.20 and 3.27 cover all accepted steps.",
)
def few_points_far_from_second_order_repaired(run: TraceRun, level: Level) -> Checks:
    r"""At most $(1 + K_\sigma(\epsilon) + K_{\sigma,2}(\epsilon) + K_\Delta)(2 + K_{\mathcal C})$ iterations have
    $\|g_k\| > \epsilon$ or $\xi_{k,1} < -\epsilon$, even with $K_\sigma(\epsilon)$ rounded down and the least
    $\sigma_{\max}$."""
    epsilon, sigma_max = level.epsilon, run.sigma_max
    iterates = 1 + K_sigma(run, epsilon, sigma_max, floor) + K_sigma_2(run, epsilon, sigma_max) + K_Delta(run)
    yield from within(level.count, iterates * (2 + K_C(run, sigma_max)))
