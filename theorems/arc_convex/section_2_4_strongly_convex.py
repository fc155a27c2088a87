"""Section 2.4: basic ARC on strongly convex objectives, and the condition numbers in its bounds."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc_convex.counts import evidence_if, gap_tolerances, reached_within
from theorems.arc_convex.findings import ONE_STEP_EARLY, TOLERANCE_ALREADY_MET
from theorems.arc_convex.instances.runs import convex_runs, strongly_convex_runs
from theorems.arc_convex.notation import *
from verify.proof import sqrt

LINEAR = ["Lemma 2.3", "Lemma 2.6"]
KAPPA = (
    r"(44) is read as $\kappa_m^{sc} = \frac{\mu}{6\sqrt2}\min(1/\sqrt{\sigma_0\sqrt{2\mu\Delta_0}}, "
    r"1/(\sqrt{\gamma_2}\kappa_{HB}))$."
)
STRONGLY: dict[str, Any] = {"assuming": STRONGLY_CONVEX, "given": strongly_convex_runs}
REPAIRED: dict[str, Any] = {"form": "repaired", "regimes": OUTCOMES, **STRONGLY}


@theorem("Lemma 2.6", equation="42", assuming=[MINIMUM, AF_9], given=strongly_convex_runs)
def squared_gradient_bounds_the_gap() -> Checks:
    r"""If $f$ is strongly convex with modulus $\mu$, then $\Delta_k \le \|g_k\|^2/(2\mu)$ for all $k$."""
    assume(k <= N)
    yield at_most(Delta, norm(g) ** 2 / mu, constant=Fraction(1, 2))


def falls_linearly(gap: Scalar, rate: Scalar) -> Checks:
    """gap ≤ (1 − rate)^|S_k| Δ_0, checked in logarithms, so that the tightness measures the slack in the rate."""
    assume(k < N)
    assume(gap > 0)
    yield from evidence_if(successes[k + 1] > 0, log(Delta[0] / gap), -successes[k + 1] * log(1 - rate), at_least)


@theorem("Theorem 2.7", equation="43", uses=LINEAR, reading=KAPPA, finding=ONE_STEP_EARLY, **STRONGLY)
def gap_falls_linearly() -> Checks:
    r"""Under AF.4, AF.9 and AM.1, $\Delta_j \le (1 - \eta_1\kappa_m^{sc})^{|\mathcal S_j|}\Delta_0$ for all $j \ge 0$,
    with $\kappa_m^{sc}$ from (44)."""
    yield from falls_linearly(Delta, eta_1 * kappa_m_sc)


@theorem("Theorem 2.7", equation="43", effort=0.5, **REPAIRED)
def gap_falls_linearly_repaired() -> Checks:
    r"""(43) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    yield from falls_linearly(Delta[k + 1], eta_1 * kappa_m_sc)


A_STEP = r"(44) divides by $\Delta_0$, so $x_0$ is no minimiser and the run takes a step. The proof uses that step."


@theorem("Theorem 2.7", equation="44", reading=KAPPA, note=A_STEP, effort=0.3, **STRONGLY)
def rate_is_a_fraction() -> Checks:
    r"""Under AF.4, AF.9 and AM.1, $0 < \kappa_m^{sc} < 1$."""
    assume(N > 0)
    yield from (greater(kappa_m_sc, 0), less(kappa_m_sc, 1, constant=1))


@theorem("Theorem 2.7", equation="44", form="sharpened", reading=KAPPA, note=A_STEP, effort=0.3, **STRONGLY)
def rate_is_a_small_fraction() -> Checks:
    r"""In fact $\kappa_m^{sc} < 1/1296$, whatever the condition number is."""
    assume(N > 0)
    yield from (greater(kappa_m_sc, 0), less(kappa_m_sc, 1, constant=Fraction(1, 1296)))


@theorem("Theorem 2.7", equation="45", each=gap_tolerances, uses=LINEAR, finding=TOLERANCE_ALREADY_MET, **STRONGLY)
def successful_iterations_on_strongly_convex_objectives() -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, ARC reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_s^{sc}\log(\Delta_0/\epsilon)\rceil$ successful iterations, where
    $\kappa_s^{sc} = 1/(\eta_1\kappa_m^{sc})$."""
    assume(Delta[0] > 0)
    yield from reached_within(Delta, ceil(kappa_s_sc * log(Delta[0] / epsilon)))


AS_ZERO = r"The count is read as 0 if $\Delta_0 \le \epsilon$."


@theorem("Theorem 2.7", equation="45", each=gap_tolerances, reading=AS_ZERO, effort=0.2, **REPAIRED)
def successful_iterations_on_strongly_convex_objectives_repaired() -> Checks:
    r"""The count (45) holds if it is read as 0 for $\epsilon \ge \Delta_0$."""
    yield from reached_within(Delta, ceil(linear_phase(Delta[0] / epsilon)))


REMARK = "Remark condition number"
ROOT = r"The root in front of $\kappa_{HB}$ is read as $\sqrt{2\gamma_2}$."
light_start = sigma[0] * norm(g[0]) <= 1


@theorem(REMARK, equation="convex", assuming=CONVEX, given=convex_runs, uses=["Lemma 2.4"], reading=ROOT)
def convex_constant_for_a_light_start() -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\kappa_m^c = 1/(12\sqrt{2\gamma_2}\kappa_{HB}D^2)$."""
    assume(light_start)
    yield equal(1 / kappa_m_c, 12 * sqrt(2) * sqrt(gamma_2) * kappa_HB * D**2)


@theorem(REMARK, equation="strongly convex", uses=["Lemma 2.6"], reading=ROOT, **STRONGLY)
def strongly_convex_constant_for_a_light_start() -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\kappa_m^{sc} = \mu/(6\sqrt{2\gamma_2}\kappa_{HB})$."""
    assume(light_start)
    yield equal(mu / kappa_m_sc, 6 * sqrt(2) * sqrt(gamma_2) * kappa_HB)


@theorem(REMARK, equation="46", uses=["Theorem 2.7"], finding=ONE_STEP_EARLY, **STRONGLY)
def condition_number_sets_the_rate() -> Checks:
    r"""If $\sigma_0\|g_0\| \le 1$, then $\Delta_j \le (1 - \eta/c(H))^{|\mathcal S_j|}\Delta_0$, where
    $\eta = \eta_1(1 - \eta_2)/(2592\sqrt{\gamma_2})$ and $c(H) = \max(\kappa_H, \kappa_B)/\mu$."""
    assume(light_start)
    yield from falls_linearly(Delta, eta / condition_number)


@theorem(REMARK, equation="46", effort=0.5, **REPAIRED)
def condition_number_sets_the_rate_repaired() -> Checks:
    r"""(46) holds with $\Delta_{j+1}$ for $\Delta_j$."""
    assume(light_start)
    yield from falls_linearly(Delta[k + 1], eta / condition_number)
