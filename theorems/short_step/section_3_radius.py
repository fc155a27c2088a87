"""Section 3: the length of Phase 1, and the radius and the progress of Phase 2."""

from dataclasses import replace

from reference_solvers.short_step.algorithm import Iteration
from theorems.short_step import constants, premises
from theorems.short_step.constants import OUR_KAPPA_1, kappa_1, kappa_C, kappa_Delta, safe_radius
from theorems.short_step.findings import FEASIBLE_START
from theorems.short_step.instances.runs import PHASE_2, ShortStepRun, first_steps, iterations, short_step_runs
from theorems.short_step.section_2_targets import INDUCTION, SUCCESS
from verify import Checks, Draw, Real, assume, at_least, at_most, ceil, claim, reaches, regime, side_check, that

PHASE_1 = {"Phase 1 has a success": 20, "Phase 1 has a failure": 10}


def within_bound(count: int, bound: Real, is_final: bool) -> Checks:
    """A count that was cut short can break its bound, but cannot support it."""
    check = at_most(count, bound, constant=1, scale=1)
    yield check if is_final else side_check(check)


def phase_1_bound(run: ShortStepRun, kappa: Real) -> Real:
    """(3.1)."""
    return ceil(run.first_violation * kappa / run.epsilon**2)


@claim(
    "Lemma 3.1",
    equation="3.1",
    given=short_step_runs,
    regimes=PHASE_1,
    reading="One evaluation is counted for each iteration, as after Lemma 2.2, and none for the starting point.",
    note=OUR_KAPPA_1,
)
def phase_1_is_short(run: ShortStepRun) -> Checks:
    r"""Under A.1 and A.2, Phase 1 takes at most $\lceil\|c(x_0)\|\kappa_1/\epsilon^2\rceil$ evaluations of $c$ and its
    Jacobian, where $\kappa_1$ depends on neither $\epsilon$ nor $x_0$."""
    yield from (regime(f"Phase 1 has a {'success' if it.successful else 'failure'}") for it in run.phase_1)
    yield from within_bound(len(run.phase_1), phase_1_bound(run, kappa_1(run)), run.completed_phase_1)


@claim(
    "Lemma 3.1",
    equation="3.1",
    form="counting the start",
    given=short_step_runs,
    finding=FEASIBLE_START,
    reading=r"The evaluation at $x_0$ is counted too. Our $\kappa_1$ is raised by 1 to allow for it.",
)
def phase_1_is_short_counting_the_start(run: ShortStepRun) -> Checks:
    r"""The bound (3.1) holds for all the evaluations of Phase 1, that at $x_0$ included."""
    assume(run.completed_phase_1)
    yield at_most(1 + len(run.phase_1), phase_1_bound(run, kappa_1(run) + 1))


@claim("Lemma 3.1", equation="3.1", form="repaired", given=short_step_runs, note=OUR_KAPPA_1, effort=0)
def phase_1_is_short_repaired(run: ShortStepRun) -> Checks:
    r"""Phase 1 takes at most $\max(1, \lceil\|c(x_0)\|(\kappa_1 + 1)/\epsilon^2\rceil)$ evaluations, that at $x_0$
    included."""
    bound = max(1, phase_1_bound(run, kappa_1(run) + 1))
    yield from within_bound(1 + len(run.phase_1), bound, run.completed_phase_1)


def radii_near_the_threshold(draw: Draw) -> ShortStepRun:
    """The first iteration of Phase 2, with Δ₁ placed at the threshold (3.2) or below it."""
    run = first_steps(draw)
    factor = draw.scale("shortfall", "1e-4", 1)
    return replace(run, parameters=replace(run.parameters, radius=factor * safe_radius(run)))


TRUST_REGION = [*SUCCESS, premises.parameter_ranges, premises.lipschitz_constants, premises.taylor]


def succeeds_within(run: ShortStepRun, it: Iteration, threshold: Real) -> Checks:
    """The slack is measured on the bound behind the lemma: 1 − ρ ≤ (1 − η)Δ/threshold for Δ ≤ 1."""
    if reaches(threshold, it.radius):
        yield that(it.successful)
    if it.radius <= 1:
        shortfall = it.step.decrease - (it.model.phi - it.trial_phi)
        allowed = (1 - run.parameters.eta) * it.step.decrease * it.radius / threshold
        yield side_check(at_least(allowed, shortfall, constant=1, scale=it.model.size, label="1 − ρ"))


@claim(
    "Lemma 3.2",
    equation="3.2",
    given=radii_near_the_threshold,
    each=iterations,
    uses=["Lemma 2.1", "Lemma 2.2"],
    proof=TRUST_REGION,
)
def small_radius_succeeds(run: ShortStepRun, it: Iteration) -> Checks:
    r"""Under A.1 and A.2, a Phase 2 iteration with $\chi(x_k, t_k) \ge \epsilon$ is successful if
    $$\Delta_k \le \frac{(1 - \eta)\epsilon}{L_g + \frac12 L_J}.$$"""
    yield from succeeds_within(run, it, safe_radius(run))


@claim(
    "Lemma 3.2", equation="3.2", form="sharpened", given=radii_near_the_threshold, each=iterations, proof=TRUST_REGION
)
def small_radius_succeeds_sharpened(run: ShortStepRun, it: Iteration) -> Checks:
    r"""$L_g$ can be halved in (3.2): it is enough that $\Delta_k \le \min(1, 2(1 - \eta)\epsilon/(L_g + L_J))$."""
    yield from succeeds_within(run, it, min(1, 2 * (1 - run.parameters.eta) * run.epsilon / (run.L_g + run.L_J)))


@claim(
    "Lemma 3.2",
    equation="3.3",
    given=short_step_runs,
    each=iterations,
    regimes=PHASE_2,
    proof=[
        premises.of_previous(small_radius_succeeds),
        *(premises.parameter_ranges, premises.lipschitz_constants, premises.radius_update, premises.radius_was_large),
    ],
    note=INDUCTION,
)
def radius_stays_large(run: ShortStepRun, it: Iteration) -> Checks:
    r"""Under A.1 and A.2, while $\chi(x_k, t_k) \ge \epsilon$, Phase 2 has $\Delta_k \ge \kappa_\Delta\epsilon$, where
    $$\kappa_\Delta = \min\left(\Delta_1, \frac{(1 - \eta)\gamma}{L_g + \frac12 L_J}\right).$$"""
    yield at_least(it.radius, kappa_Delta(run) * run.epsilon, constant=1)


def failures(run: ShortStepRun) -> int:
    """Those of Phase 2, in a run that has reached it."""
    assume(run.phase_2)
    return sum(not it.successful for it in iterations(run))


@claim(
    "Lemma 3.3",
    equation="order",
    given=short_step_runs,
    uses=["Lemma 3.2"],
    regimes={"unsuccessful": 20},
    reading="The lemma states no assumptions. Its proof uses Lemma 3.2, so it is checked under A.1 and A.2.",
    note=r"The explicit form is ours. The order is for $\epsilon \to 0$: iterations can fail at $\epsilon = 1$ too.",
)
def failures_are_logarithmic(run: ShortStepRun) -> Checks:
    r"""Under A.1 and A.2, Phase 2 has $O(|\log\epsilon|)$ unsuccessful iterations: at most
    $(|\log\epsilon| + \log(\Delta_1/\kappa_\Delta))/|\log\gamma|$."""
    yield from within_bound(failures(run), constants.reductions(run, kappa_Delta(run) * run.epsilon), run.has_ended)


@claim("Lemma 3.3", equation="3.5", given=short_step_runs, uses=["Lemma 3.2"], regimes={"unsuccessful": 20}, effort=0.5)
def failures_are_few(run: ShortStepRun) -> Checks:
    r"""The unsuccessful iterations of Phase 2 number at most
    $$\left\lceil \frac{|\log\epsilon + \log(1 - \eta) - \log\Delta_1 - \log(L_g + \frac12 L_J)|}{|\log\gamma|}
    \right\rceil.$$"""
    yield from within_bound(failures(run), constants.unsuccessful_bound(run), run.has_ended)


EVERY_K = "The extracted text has k > 1. It is read as k ≥ 1, which the proof covers and Theorem 3.6 uses."


@claim(
    "Lemma 3.4",
    equation="3.6",
    given=short_step_runs,
    each=iterations,
    uses=["Lemma 2.1", "Lemma 3.2"],
    proof=[*SUCCESS, radius_stays_large, premises.parameter_ranges, premises.lipschitz_constants],
    reading=EVERY_K,
)
def merit_falls(run: ShortStepRun, it: Iteration) -> Checks:
    r"""Under A.1 and A.2, a successful Phase 2 iteration has
    $\phi(x_k + s_k, t_k) \le \phi(x_k, t_k) - \kappa_C\epsilon^2$, where $\kappa_C = \eta\kappa_\Delta$."""
    assume(it.successful)
    yield at_least(it.model.phi - it.trial_phi, kappa_C(run) * run.epsilon**2, constant=1, scale=it.model.size)


@claim(
    "Lemma 3.4",
    equation="3.7",
    given=short_step_runs,
    each=iterations,
    regimes=["target overshot"],
    proof=[merit_falls, premises.target_update],
    reading=EVERY_K,
)
def target_falls(run: ShortStepRun, it: Iteration) -> Checks:
    r"""Under A.1 and A.2, a successful Phase 2 iteration has $t_k - t_{k+1} \ge \kappa_C\epsilon^2$."""
    assume(it.successful)
    yield at_least(it.target - run.next_target(it), kappa_C(run) * run.epsilon**2, constant=1, scale=it.model.size)
