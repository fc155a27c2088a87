"""Lemmas 3.20, 3.21 and 3.24 and Theorem 3.25: the complexity of reaching a small gradient."""

from collections import Counter
from collections.abc import Iterator

from reference_solvers.trace.algorithm import A_DELTA, A_SIGMA, CONTRACTION
from theorems.trace.constants import K_C, K, K_Delta, K_sigma, sigma_max_of_the_proof
from theorems.trace.counting import LONG_AND_TIGHT, Level, first_order_levels, levels, within
from theorems.trace.findings import CYCLES
from theorems.trace.instances.runs import TraceRun, trace_runs
from theorems.trace.instances.slopes import long_trace_runs
from theorems.trace.regimes import RETURNS
from verify import Checks, assume, at_most, ceil, claim, floor, regime

CEILING = "The brackets in (3.18) are read as a ceiling, which is the weaker claim."
FLOOR = (
    "The text that was checked has a ceiling in (3.18), but its extraction may have damaged a floor. This is that case."
)
PROOFS_SIGMA_MAX = (
    r"$\sigma_{\max}$ is the one that the proof of Lemma 3.18 gives: the largest of $\bar\sigma$, "
    r"$(\gamma_\lambda/\gamma_C)(H_{Lip} + 2\eta)$ and the run's $\sigma_k$."
)
ANY_SIGMA_MAX = (
    r"Lemma 3.18 says only that some $\sigma_{\max}$ exists. This reading lets it be any bound on the $\sigma_k$, and "
    r"takes the least, on runs that converged."
)


def after_accepted_steps(run: TraceRun) -> Iterator[Level]:
    return levels(it.next_point.g_norm for it in run.iterations if it.kind == A_SIGMA)


STEP_LENGTH = ["Theorem 3.14", "Lemma 3.19"]


@claim(
    "Lemma 3.20",
    equation="3.18",
    given=long_trace_runs,
    each=after_accepted_steps,
    uses=STEP_LENGTH,
    regimes=[LONG_AND_TIGHT],
    reading=CEILING,
)
def few_steps_to_large_gradients(run: TraceRun, level: Level) -> Checks:
    r"""For any $\epsilon > 0$, the number of $k \ge 1$ with $k - 1 \in \mathcal A_\sigma$ and $\|g_k\| > \epsilon$ is
    at most $$K_\sigma(\epsilon) = \left\lceil\frac{f_0 - f_{\min}}{\eta}
    \left(\frac{H_{Lip} + \sigma_{\max}}{\epsilon}\right)^{3/2}\right\rceil.$$"""
    yield from within(level.count, K_sigma(run, level.epsilon, run.sigma_max, ceil))


@claim(
    "Lemma 3.20",
    equation="3.18",
    form="floor",
    given=long_trace_runs,
    each=after_accepted_steps,
    uses=STEP_LENGTH,
    regimes=[LONG_AND_TIGHT],
    reading=FLOOR,
)
def few_steps_to_large_gradients_with_a_floor(run: TraceRun, level: Level) -> Checks:
    r"""The same holds with $K_\sigma(\epsilon)$ rounded down."""
    yield from within(level.count, K_sigma(run, level.epsilon, run.sigma_max, floor))


@claim("Lemma 3.21", equation="3.19", given=long_trace_runs, uses=["Lemma 3.5"], regimes=[LONG_AND_TIGHT])
def few_steps_at_the_cap(run: TraceRun) -> Checks:
    r"""$|\mathcal A_\Delta| \le K_\Delta = \lfloor(f_0 - f_{\min})/(\eta\Delta_0^3)\rfloor$."""
    yield from within(sum(it.kind == A_DELTA for it in run.iterations), K_Delta(run))


@claim("Lemma 3.24", given=trace_runs, uses=[f"Lemma 3.{i}" for i in (4, 5, 17, 18, 22, 23)], regimes=RETURNS)
def few_contractions_in_a_row(run: TraceRun) -> Checks:
    r"""If $\hat k \in \mathcal A \cup \{0\}$, then $$|\mathcal C \cap \mathcal I(\hat k)| \le K_{\mathcal C} = 1 +
    \left\lfloor\frac{\log(\sigma_{\max}/\underline\sigma)}{\log\min(\gamma_\lambda, 1/\gamma_C)}\right\rfloor.$$"""
    contractions = [it for it in run.iterations[1:] if it.kind == CONTRACTION]
    yield from (regime(name) for it in contractions for name in it.regimes)
    for anchor, count in Counter(run.anchors[it.k] for it in contractions).items():
        yield at_most(count, K_C(run, run.sigma_max), constant=1, label=f"k̂ = {anchor}")


@claim("Lemma 3.24", form="sharpened", given=trace_runs)
def few_contractions_at_each_iterate(run: TraceRun) -> Checks:
    r"""$K_{\mathcal C}$ bounds the contractions at each iterate, although $\mathcal I(0)$ leaves out iteration 0."""
    for count in Counter(it.point.x for it in run.iterations if it.kind == CONTRACTION).values():
        yield at_most(count, K_C(run, run.sigma_max), constant=1)


COUNTS = ["Lemma 3.20", "Lemma 3.21", "Lemma 3.22", "Lemma 3.24"]
NO_ROOM = "K_C = 1, and a rejected step"


def without_room(run: TraceRun) -> Checks:
    """The case in which the σ_max of the proof does not make up for the iteration that (3.22) leaves out."""
    if K_C(run, sigma_max_of_the_proof(run)) == 1 and not all(it.successful for it in run.iterations):
        yield regime(NO_ROOM)


@claim(
    "Theorem 3.25",
    equation="3.22",
    given=long_trace_runs,
    each=first_order_levels,
    uses=COUNTS,
    regimes=[NO_ROOM],
    reading=f"{CEILING} {PROOFS_SIGMA_MAX}",
    note=r"The paper's proof leaves the accepted steps out of its count. This $\sigma_{\max}$ makes up for that if "
    r"$K_{\mathcal C} \ge 2$: by Lemmas 3.16, 3.17 and 3.23, an iterate then takes fewer than $K_{\mathcal C}$ "
    r"contractions. The ceiling makes room for $x_0$. For $K_{\mathcal C} = 1$ the search is the only evidence.",
)
def few_large_gradients(run: TraceRun, level: Level) -> Checks:
    r"""For any $\epsilon > 0$, at most $K(\epsilon) = 1 + (K_\sigma(\epsilon) + K_\Delta)(1 + K_{\mathcal C})$
    iterations have $\|g_k\| > \epsilon$."""
    yield from without_room(run)
    yield from within(level.count, K(run, level.epsilon, sigma_max_of_the_proof(run)))


@claim(
    "Theorem 3.25",
    equation="3.22",
    form="any sigma max",
    given=long_trace_runs,
    each=first_order_levels,
    uses=COUNTS,
    finding=CYCLES,
    reading=f"{CEILING} {ANY_SIGMA_MAX}",
    effort=20,
)
def few_large_gradients_for_any_sigma_max(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.22) holds for every $\sigma_{\max}$ that satisfies Lemma 3.18."""
    assume(run.converged)
    yield from within(level.count, K(run, level.epsilon, run.sigma_max))


@claim(
    "Theorem 3.25",
    equation="3.22",
    form="floor",
    given=long_trace_runs,
    each=first_order_levels,
    uses=COUNTS,
    finding=CYCLES,
    reading=f"{FLOOR} {PROOFS_SIGMA_MAX}",
)
def few_large_gradients_with_a_floor(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.22) holds with $K_\sigma(\epsilon)$ rounded down."""
    assume(run.converged)
    yield from within(level.count, K(run, level.epsilon, sigma_max_of_the_proof(run), floor))


@claim(
    "Theorem 3.25",
    equation="3.22",
    form="repaired",
    given=long_trace_runs,
    each=first_order_levels,
    uses=COUNTS,
)
def few_large_gradients_repaired(run: TraceRun, level: Level) -> Checks:
    r"""At most $(1 + K_\sigma(\epsilon) + K_\Delta)(2 + K_{\mathcal C})$ iterations have $\|g_k\| > \epsilon$, even
    with $K_\sigma(\epsilon)$ rounded down and the least $\sigma_{\max}$."""
    iterates = 1 + K_sigma(run, level.epsilon, run.sigma_max, floor) + K_Delta(run)
    yield from within(level.count, iterates * (2 + K_C(run, run.sigma_max)))
