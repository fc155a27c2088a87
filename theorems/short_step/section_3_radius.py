"""Section 3: the length of Phase 1, and the radius and the progress of Phase 2."""

from dataclasses import replace

from theorems.short_step.findings import FEASIBLE_START
from theorems.short_step.instances.runs import PHASE_2, ShortStepRun, first_steps
from theorems.short_step.notation import *
from theorems.short_step.section_2_targets import EACH_ITERATE, EACH_ITERATION, RUNS

PHASE_1 = {"Phase 1 has a success": 20, "Phase 1 has a failure": 10}
FEASIBILITY, SMOOTH = [PHASE_ONE, AS_PRINTED, A_2_J], [PHASE_TWO, A_2]
PHASE_1_RULE = "Phase 1, which the paper leaves to a reference, is read as using (2.12), so its radius never grows."


def within_bound(count: Scalar, bound: Scalar, is_final: Formula) -> Checks:
    """The bound holds however far the run has gone. A count that was cut short can break it, but cannot support it."""
    yield when(is_final, at_most(count, bound, constant=1))
    yield when(~is_final, side_check(at_most(count, bound, constant=1)))


@theorem(
    "Lemma 3.1",
    equation="3.1",
    regimes=PHASE_1,
    reading=f"One evaluation is counted an iteration, as after Lemma 2.2, and none for the start. {PHASE_1_RULE}",
    note=OUR_KAPPA_1,
    assuming=FEASIBILITY,
    **RUNS,
)
def phase_1_is_short() -> Checks:
    r"""Under A.1 and A.2, Phase 1 takes at most $\lceil\|c(x_0)\|\kappa_1/\epsilon^2\rceil$ evaluations of $c$ and its
    Jacobian, where $\kappa_1$ depends on neither $\epsilon$ nor $x_0$."""
    for name, counter in (("success", ONE.successes), ("failure", ONE.failures)):
        yield when(counter[M] >= 1, regime(f"Phase 1 has a {name}"))
    yield from within_bound(M, bound_3_1(kappa_1), phase_1_is_complete)


@theorem(
    "Lemma 3.1",
    equation="3.1",
    form="counting the start",
    finding=FEASIBLE_START,
    reading=r"The evaluation at $x_0$ is counted too. Our $\kappa_1$ is raised by 1 to allow for it.",
    assuming=FEASIBILITY,
    **RUNS,
)
def phase_1_is_short_counting_the_start() -> Checks:
    r"""The bound (3.1) holds for all the evaluations of Phase 1, that at $x_0$ included."""
    assume(phase_1_is_complete)
    yield at_most(1 + M, bound_3_1(kappa_1 + 1))


@theorem(
    "Lemma 3.1",
    equation="3.1",
    form="repaired",
    reading=PHASE_1_RULE,
    note=OUR_KAPPA_1,
    effort=0,
    assuming=FEASIBILITY,
    **RUNS,
)
def phase_1_is_short_repaired() -> Checks:
    r"""Phase 1 takes at most $\max(1, \lceil\|c(x_0)\|(\kappa_1 + 1)/\epsilon^2\rceil)$ evaluations, that at $x_0$
    included."""
    yield from within_bound(1 + M, maximum(1, bound_3_1(kappa_1 + 1)), phase_1_is_complete)


def radii_near_the_threshold(draw: Draw) -> ShortStepRun:
    """The first iteration of Phase 2, with Δ₁ placed at the threshold (3.2) or below it."""
    run = first_steps(draw)
    factor = draw.scale("shortfall", "1e-4", 1)
    return replace(run, parameters=replace(run.parameters, radius=factor * value_of(safe_radius, run)))


NEAR_THE_THRESHOLD: dict[str, Any] = {**EACH_ITERATION, "given": radii_near_the_threshold}
sharper_radius = named(r"\Delta_{\mathrm{sharp}}", minimum(1, 2 * (1 - eta) * epsilon / (L_g + L_J)), "ours, for (3.2)")


def succeeds_within(threshold: Scalar) -> Checks:
    """Δ ≤ threshold makes the iteration successful. The tightness is measured on the bound behind that: 1 − ρ ≤ (1 −
    η)Δ/threshold for Δ ≤ 1."""
    assume(is_iteration)
    yield when(Delta <= threshold, that(successful))
    allowed, shortfall = (1 - eta) * TWO.decrease * Delta / threshold, TWO.decrease - TWO.gain
    yield when(Delta <= 1, side_check(at_least(allowed, shortfall, constant=1, label="1 − ρ")))


@theorem("Lemma 3.2", equation="3.2", uses=["Lemma 2.1", "Lemma 2.2"], assuming=SMOOTH, **NEAR_THE_THRESHOLD)
def small_radius_succeeds() -> Checks:
    r"""Under A.1 and A.2, a Phase 2 iteration with $\chi(x_k, t_k) \ge \epsilon$ is successful if
    $$\Delta_k \le \frac{(1 - \eta)\epsilon}{L_g + \frac12 L_J}.$$"""
    yield from succeeds_within(safe_radius)


@theorem("Lemma 3.2", equation="3.2", form="sharpened", assuming=SMOOTH, **NEAR_THE_THRESHOLD)
def small_radius_succeeds_sharpened() -> Checks:
    r"""$L_g$ can be halved in (3.2): it is enough that $\Delta_k \le \min(1, 2(1 - \eta)\epsilon/(L_g + L_J))$."""
    yield from succeeds_within(sharper_radius)


@theorem("Lemma 3.2", equation="3.3", regimes=PHASE_2, assuming=SMOOTH, **EACH_ITERATE)
def radius_stays_large() -> Checks:
    r"""Under A.1 and A.2, while $\chi(x_k, t_k) \ge \epsilon$, Phase 2 has $\Delta_k \ge \kappa_\Delta\epsilon$, where
    $$\kappa_\Delta = \min\left(\Delta_1, \frac{(1 - \eta)\gamma}{L_g + \frac12 L_J}\right).$$"""
    assume(is_iterate & (TWO.chi >= epsilon))
    yield at_least(Delta, kappa_Delta * epsilon, constant=1)


@theorem(
    "Lemma 3.3",
    equation="order",
    uses=["Lemma 3.2"],
    regimes={"unsuccessful": 20},
    note=r"The explicit form is ours. The order is for $\epsilon \to 0$: iterations can fail at $\epsilon = 1$ too.",
    assuming=SMOOTH,
    **RUNS,
)
def failures_are_logarithmic() -> Checks:
    r"""Under A.1 and A.2, Phase 2 has $O(|\log\epsilon|)$ unsuccessful iterations: at most
    $(|\log\epsilon| + \log(\Delta_1/\kappa_\Delta))/|\log\gamma|$."""
    assume(N >= 1)
    yield from within_bound(TWO.failures[N], reductions(kappa_Delta, abs(log(epsilon))), has_ended)


@theorem(
    "Lemma 3.3",
    equation="3.5",
    uses=["Lemma 3.2"],
    regimes={"unsuccessful": 20},
    effort=0.5,
    assuming=SMOOTH,
    **RUNS,
)
def failures_are_few() -> Checks:
    r"""Under A.1 and A.2, the unsuccessful iterations of Phase 2 number at most
    $$\left\lceil \frac{|\log\epsilon + \log(1 - \eta) - \log\Delta_1 - \log(L_g + \frac12 L_J)|}{|\log\gamma|}
    \right\rceil.$$"""
    assume(N >= 1)
    yield from within_bound(TWO.failures[N], bound_3_5, has_ended)


EVERY_K = "The extracted text has k > 1. It is read as k ≥ 1, which the proof covers and Theorem 3.6 uses."


@theorem(
    "Lemma 3.4", equation="3.6", uses=["Lemma 2.1", "Lemma 3.2"], reading=EVERY_K, assuming=SMOOTH, **EACH_ITERATION
)
def merit_falls() -> Checks:
    r"""Under A.1 and A.2, a successful Phase 2 iteration has
    $\phi(x_k + s_k, t_k) \le \phi(x_k, t_k) - \kappa_C\epsilon^2$, where $\kappa_C = \eta\kappa_\Delta$."""
    assume(is_iteration & successful)
    yield at_least(TWO.gain, kappa_C * epsilon**2, constant=1)


@theorem("Lemma 3.4", equation="3.7", regimes=["target overshot"], reading=EVERY_K, assuming=SMOOTH, **EACH_ITERATION)
def target_falls() -> Checks:
    r"""Under A.1 and A.2, a successful Phase 2 iteration has $t_k - t_{k+1} \ge \kappa_C\epsilon^2$."""
    assume(is_iteration & successful)
    yield at_least(t - t[k + 1], kappa_C * epsilon**2, constant=1)
