"""Section 2.4: basic ARC on strongly convex objectives, and the condition numbers in its bounds."""

from fractions import Fraction

from mpmath import mp

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.old_constants import kappa_HB
from theorems.arc.premises import parameter_ranges
from theorems.arc_convex import premises
from theorems.arc_convex.constants import kappa_m_c, kappa_m_sc, kappa_s_sc, linear_phase, simplified_rate
from theorems.arc_convex.counts import counts_within
from theorems.arc_convex.findings import ONE_STEP_EARLY, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import (
    ConvexRun,
    Iterate,
    convex_runs,
    every_tolerance,
    iterates,
    strongly_convex_runs,
)
from verify import Checks, Real, assume, at_least, at_most, ceil, claim, equal, greater, less, reaches, sqrt

LINEAR = ["Lemma 2.3", "Lemma 2.6"]
KAPPA = (
    r"(44) is read as $\kappa_m^{sc} = \frac{\mu}{6\sqrt2}\min(1/\sqrt{\sigma_0\sqrt{2\mu\Delta_0}}, "
    r"1/(\sqrt{\gamma_2}\kappa_{HB}))$."
)


@claim(
    "Lemma 2.6",
    equation="42",
    given=strongly_convex_runs,
    each=iterates,
    proof=[premises.strongly_convex, premises.cauchy_schwarz],
)
def squared_gradient_bounds_the_gap(run: ConvexRun, x: Iterate) -> Checks:
    r"""If $f$ is strongly convex with modulus $\mu$, then $\Delta_k \le \|g_k\|^2/(2\mu)$ for all $k$."""
    yield at_most(x.gap, x.g_norm**2 / run.mu, constant=Fraction(1, 2))


def falls_linearly(run: ConvexRun, rate: Real, ahead: int) -> Checks:
    """Δ_{j + ahead} ≤ (1 − rate)^|S_j| Δ_0, as a bound on the logarithm of the fall, where the rate's slack shows."""
    per_success = -mp.log1p(-rate)
    for j, (gap, successes) in enumerate(zip(run.gaps[ahead:], run.successes)):
        if successes and gap:
            yield at_least(mp.log(run.gap / gap), successes * per_success, constant=1, scale=1, label=f"j = {j}")


@claim("Theorem 2.7", equation="43", given=strongly_convex_runs, uses=LINEAR, reading=KAPPA, finding=ONE_STEP_EARLY)
def gap_falls_linearly(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.9 and AM.1, $\Delta_j \le (1 - \eta_1\kappa_m^{sc})^{|\mathcal S_j|}\Delta_0$ for all $j \ge 0$,
    with $\kappa_m^{sc}$ from (44)."""
    yield from falls_linearly(run, 1 / kappa_s_sc(run), ahead=0)


@claim("Theorem 2.7", equation="43", form="repaired", given=strongly_convex_runs, regimes=OUTCOMES, effort=0.5)
def gap_falls_linearly_repaired(run: ConvexRun) -> Checks:
    r"""(43) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    yield from falls_linearly(run, 1 / kappa_s_sc(run), ahead=1)


@claim(
    "Theorem 2.7",
    equation="44",
    given=strongly_convex_runs,
    reading=KAPPA,
    proof=[parameter_ranges, premises.ranges, premises.modulus],
    effort=0.3,
)
def rate_is_a_fraction(run: ConvexRun) -> Checks:
    r"""Under AF.4, AF.9 and AM.1, $0 < \kappa_m^{sc} < 1$."""
    yield from (greater(kappa_m_sc(run, run.gap), 0), less(kappa_m_sc(run, run.gap), 1, constant=1))


@claim("Theorem 2.7", equation="45", given=strongly_convex_runs, uses=LINEAR, finding=TOLERANCE_ALREADY_MET)
def successful_iterations_on_strongly_convex_objectives(run: ConvexRun) -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, ARC reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_s^{sc}\log(\Delta_0/\epsilon)\rceil$ successful iterations, where
    $\kappa_s^{sc} = 1/(\eta_1\kappa_m^{sc})$."""
    assume(run.gap)
    kappa = kappa_s_sc(run)
    yield from counts_within(run, every_tolerance(run.gaps), lambda epsilon: ceil(kappa * mp.log(run.gap / epsilon)))


@claim("Theorem 2.7", equation="45", form="repaired", given=strongly_convex_runs, regimes=OUTCOMES, effort=0.2)
def successful_iterations_on_strongly_convex_objectives_repaired(run: ConvexRun) -> Checks:
    r"""The count (45) holds if it is read as 0 for $\epsilon \ge \Delta_0$."""
    yield from counts_within(run, every_tolerance(run.gaps), lambda epsilon: linear_phase(run, run.gap / epsilon))


def assume_light_start(run: ConvexRun) -> None:
    assume(reaches(1, run.parameters.sigma_0 * run.gradients[0]))


ROOT = r"The root in front of $\kappa_{HB}$ is read as $\sqrt{2\gamma_2}$."


@claim("Remark condition number", equation="convex", given=convex_runs, uses=["Lemma 2.4"], reading=ROOT)
def convex_constant_for_a_light_start(run: ConvexRun) -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\kappa_m^c = 1/(12\sqrt{2\gamma_2}\kappa_{HB}D^2)$."""
    assume_light_start(run)
    yield equal(1 / kappa_m_c(run, run.gap), 12 * sqrt(2 * run.parameters.gamma_2) * kappa_HB(run) * run.D**2)


@claim(
    "Remark condition number", equation="strongly convex", given=strongly_convex_runs, uses=["Lemma 2.6"], reading=ROOT
)
def strongly_convex_constant_for_a_light_start(run: ConvexRun) -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\kappa_m^{sc} = \mu/(6\sqrt{2\gamma_2}\kappa_{HB})$."""
    assume_light_start(run)
    yield equal(run.mu / kappa_m_sc(run, run.gap), 6 * sqrt(2 * run.parameters.gamma_2) * kappa_HB(run))


@claim(
    "Remark condition number", equation="46", given=strongly_convex_runs, uses=["Theorem 2.7"], finding=ONE_STEP_EARLY
)
def condition_number_sets_the_rate(run: ConvexRun) -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\Delta_j \le (1 - \eta/c(H))^{|\mathcal S_j|}\Delta_0$, where
    $\eta = \eta_1(1 - \eta_2)/(2592\sqrt{\gamma_2})$ and $c(H) = \max(\kappa_H, \kappa_B)/\mu$."""
    assume_light_start(run)
    yield from falls_linearly(run, simplified_rate(run), ahead=0)


@claim(
    "Remark condition number", equation="46", form="repaired", given=strongly_convex_runs, regimes=OUTCOMES, effort=0.5
)
def condition_number_sets_the_rate_repaired(run: ConvexRun) -> Checks:
    r"""(46) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    assume_light_start(run)
    yield from falls_linearly(run, simplified_rate(run), ahead=1)
