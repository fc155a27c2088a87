"""Lemmas 3.20, 3.21 and 3.24 and Theorem 3.25: the complexity of reaching a small gradient."""

from reference_solvers.trace.algorithm import A_SIGMA
from theorems.trace.counting import LONG_AND_TIGHT, Level, first_order_levels, hardest, hardest_first_order_levels
from theorems.trace.counting import levels, sigma_is_bounded, steep, steep_iterations, with_a_floor
from theorems.trace.counting import with_least_sigma_max, within
from theorems.trace.findings import CYCLES
from theorems.trace.instances.runs import TraceRun
from theorems.trace.instances.slopes import long_trace_runs
from theorems.trace.notation import *
from theorems.trace.regimes import RETURNS, each_step

CEILING = "The brackets in (3.18) are read as a ceiling, which is the weaker claim."
FLOOR = (
    "The text that was checked has a ceiling in (3.18), but its extraction may have damaged a floor. This is that case."
)
PROOFS_SIGMA_MAX = (
    r"$\sigma_{\max}$ is the one that the proof of Lemma 3.18 gives: the largest of $\bar\sigma$, "
    r"$(\gamma_\lambda/\gamma_C)(H_{Lip} + 2\eta)$ and the run's $\sigma_k$."
)
LARGE_SIGMA_MAX = (
    r"$\sigma_{\max}$ is any bound on the $\sigma_k$ that is at least $(\gamma_\lambda/\gamma_C)(H_{Lip} + 2\eta)$, as "
    r"the one from the proof of Lemma 3.18 is."
)
BOTH_READINGS = rf"{CEILING} {LARGE_SIGMA_MAX} With a floor, or with the least $\sigma_{{\max}}$, the bound can fail."
ANY_SIGMA_MAX = (
    r"Lemma 3.18 says only that some $\sigma_{\max}$ exists. This reading lets it be any bound on the $\sigma_k$, and "
    r"takes the least, on runs that converged."
)
LONG_RUNS: dict[str, Any] = {"assuming": SECOND_ORDER, "given": long_trace_runs}

steep_arrivals = count(
    r"\mathrm{arr}^\sigma", inside_cap & steep[k + 1], r"the members of $\mathcal K_\epsilon$ up to $k$"
)
steps_at_cap = count(r"\mathrm{cap}", at_cap, r"the members of $\mathcal A_\Delta$ before $k$")


def after_accepted_steps(run: TraceRun) -> list[Level]:
    return hardest(levels(it.next_point.g_norm for it in run.iterations if it.kind == A_SIGMA))


ARRIVALS: dict[str, Any] = LONG_RUNS | {
    "each": after_accepted_steps,
    "uses": ["Theorem 3.14", "Lemma 3.19"],
    "regimes": [LONG_AND_TIGHT],
}


@theorem("Lemma 3.20", equation="3.18", reading=CEILING, **ARRIVALS)
def few_steps_to_large_gradients() -> Checks:
    r"""For any $\epsilon > 0$, the number of $k \ge 1$ with $k - 1 \in \mathcal A_\sigma$ and $\|g_k\| > \epsilon$ is
    at most $$K_\sigma(\epsilon) = \left\lceil\frac{f_0 - f_{\min}}{\eta}
    \left(\frac{H_{Lip} + \sigma_{\max}}{\epsilon}\right)^{3/2}\right\rceil.$$"""
    sigma_is_bounded()
    assume(epsilon > 0)
    yield from within(steep_arrivals[N], K_sigma)


@theorem("Lemma 3.20", equation="3.18", form="floor", reading=FLOOR, **ARRIVALS)
def few_steps_to_large_gradients_with_a_floor() -> Checks:
    r"""The same holds with $K_\sigma(\epsilon)$ rounded down."""
    sigma_is_bounded()
    assume(epsilon > 0)
    yield from within(steep_arrivals[N], K_sigma_floor)


@theorem("Lemma 3.21", equation="3.19", uses=["Lemma 3.5"], regimes=[LONG_AND_TIGHT], **LONG_RUNS)
def few_steps_at_the_cap() -> Checks:
    r"""$|\mathcal A_\Delta| \le K_\Delta = \lfloor(f_0 - f_{\min})/(\eta\Delta_0^3)\rfloor$."""
    assume(N > 0)
    yield from within(steps_at_cap[N], K_Delta)


@theorem("Lemma 3.24", uses=[f"Lemma 3.{i}" for i in (4, 5, 17, 18, 22, 23)], **each_step(TRACE, RETURNS))
def few_contractions_in_a_row() -> Checks:
    r"""If $\hat k \in \mathcal A \cup \{0\}$, then $$|\mathcal C \cap \mathcal I(\hat k)| \le K_{\mathcal C} = 1 +
    \left\lfloor\frac{\log(\sigma_{\max}/\underline\sigma)}{\log\min(\gamma_\lambda, 1/\gamma_C)}\right\rfloor.$$"""
    sigma_is_bounded()
    assume((k < N) & contraction)
    yield at_most(intermediate_contractions[k + 1], K_C, constant=1)


@theorem("Lemma 3.24", form="sharpened", **each_step(TRACE))
def few_contractions_at_each_iterate() -> Checks:
    r"""$K_{\mathcal C}$ bounds the contractions at each iterate, although $\mathcal I(0)$ leaves out iteration 0."""
    sigma_is_bounded()
    assume((k < N) & contraction)
    yield at_most(contractions[k + 1], K_C, constant=1)


COUNTS = ["Lemma 3.20", "Lemma 3.21", "Lemma 3.22", "Lemma 3.24"]
NO_ROOM = "K_C = 1, and a rejected step"
THEOREM_3_25: dict[str, Any] = {"equation": "3.22", "given": long_trace_runs, "uses": COUNTS}


def without_room() -> Checks:
    """Marks the runs with K_C = 1 and a rejected step. Only there can an iterate take more than 1 + K_C iterations."""
    yield when((K_C == 1) & (acceptances[N] < N), regime(NO_ROOM))


@theorem(
    "Theorem 3.25",
    assuming=SECOND_ORDER,
    each=hardest_first_order_levels,
    regimes=[NO_ROOM],
    reading=BOTH_READINGS,
    note=r"The paper's proof leaves the accepted steps out of its count, so this one differs. If "
    r"$K_{\mathcal C} \ge 2$, an iterate takes fewer than $K_{\mathcal C}$ contractions, which makes room. If "
    r"$K_{\mathcal C} = 1$, it can take an expansion, a contraction and the accepted step; but after $x_0$ that step "
    r"gains twice what Lemma 3.20 counts on. The ceiling makes room for $x_0$.",
    **THEOREM_3_25,
)
def few_large_gradients() -> Checks:
    r"""For any $\epsilon > 0$, at most $K(\epsilon) = 1 + (K_\sigma(\epsilon) + K_\Delta)(1 + K_{\mathcal C})$
    iterations have $\|g_k\| > \epsilon$."""
    sigma_is_bounded()
    assume((epsilon > 0) & (sigma_max >= sigma_scaled))
    yield from without_room()
    yield from within(steep_iterations[N], K)


REFUTED: dict[str, Any] = {"each": first_order_levels, "finding": CYCLES, **THEOREM_3_25}


@claim("Theorem 3.25", form="any sigma max", reading=f"{CEILING} {ANY_SIGMA_MAX}", effort=40, **REFUTED)
def few_large_gradients_for_any_sigma_max(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.22) holds for every $\sigma_{\max}$ that satisfies Lemma 3.18."""
    yield from with_least_sigma_max(K, run, level)


@claim("Theorem 3.25", form="floor", reading=f"{FLOOR} {PROOFS_SIGMA_MAX}", **REFUTED)
def few_large_gradients_with_a_floor(run: TraceRun, level: Level) -> Checks:
    r"""The bound (3.22) holds with $K_\sigma(\epsilon)$ rounded down."""
    yield from with_a_floor(K, run, level)


@theorem("Theorem 3.25", form="repaired", assuming=SECOND_ORDER, each=hardest_first_order_levels, **THEOREM_3_25)
def few_large_gradients_repaired() -> Checks:
    r"""At most $(1 + K_\sigma(\epsilon) + K_\Delta)(2 + K_{\mathcal C})$ iterations have $\|g_k\| > \epsilon$, even
    with $K_\sigma(\epsilon)$ rounded down and the least $\sigma_{\max}$."""
    sigma_is_bounded()
    assume(epsilon > 0)
    yield from within(steep_iterations[N], (1 + K_sigma_floor + K_Delta) * (2 + K_C))
