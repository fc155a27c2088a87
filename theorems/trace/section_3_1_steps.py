"""Lemmas 3.2–3.8: one step, and what an iteration does to the radius."""

from reference_solvers.trace.algorithm import ACCEPTED, EXITS, EXPANSION
from theorems.trace.instances.steps import one_step, trust_region_steps
from theorems.trace.notation import *
from theorems.trace.regimes import CASES, EVERY_BRANCH, EVERY_RETURN, branches, each_step

ONE_STEP: dict[str, Any] = {"assuming": SUBPROBLEM, "given": trust_region_steps, "seen_as": one_step, "regimes": CASES}
is_posed = all_of(k <= N, norm(g) > 0, delta > 0)


@theorem("Lemma 3.2", equation="3.1", **ONE_STEP)
def step_is_not_short() -> Checks:
    r"""If $g_k \ne 0$, then $\|s_k\| \ge \min(\delta_k, \|g_k\|/\|H_k\|) > 0$."""
    assume(is_posed)
    yield from (at_least(norm(s), shortest, constant=1), greater(shortest, 0))


@theorem("Lemma 3.3", equation="3.2", **ONE_STEP)
def model_decrease() -> Checks:
    r"""If $g_k \ne 0$, then $f_k - q_k(s_k) = \frac12 s_k^T(H_k + \lambda_kI)s_k + \frac12\lambda_k\|s_k\|^2 > 0$."""
    assume(is_posed)
    yield equal(decrease, s @ (H @ s + lam * s) / 2 + lam * norm(s) ** 2 / 2)
    yield greater(decrease, 0)


@theorem("Lemma 3.3", equation="3.3", **ONE_STEP)
def cauchy_decrease() -> Checks:
    r"""If $g_k \ne 0$, then $f_k - q_k(s_k) \ge \frac12\|g_k\|\min(\delta_k, \|g_k\|/\|H_k\|) > 0$."""
    assume(is_posed)
    yield from (at_least(decrease, norm(g) * shortest, constant=Fraction(1, 2)), greater(norm(g) * shortest, 0))


@theorem("Lemma 3.4", equation="radius", uses=["Step 30"], **each_step(TRACE, EVERY_RETURN))
def contraction_shrinks_the_radius() -> Checks:
    r"""If $k \in \mathcal C$, then $\delta_{k+1} < \delta_k$."""
    assume((k < N) & contraction)
    yield less(delta[k + 1], delta, constant=1)


@theorem("Lemma 3.4", equation="multiplier", **each_step(TRACE, EVERY_RETURN))
def contraction_keeps_the_multiplier() -> Checks:
    r"""If $k \in \mathcal C$, then $\lambda_{k+1} \ge \lambda_k$."""
    assume((k < N) & contraction)
    yield at_least(lam[k + 1], lam, constant=1)


@theorem("Lemma 3.5", uses=["Lemma 3.4"], **each_step(TRACE, EVERY_BRANCH))
def radius_stays_within_the_cap() -> Checks:
    r"""For all $k$, $\delta_k \le \Delta_k \le \Delta_{k+1}$."""
    assume(k < N)
    yield from (at_most(delta[index], Delta[index], constant=1) for index in (k, k + 1))
    yield at_most(Delta, Delta[k + 1], constant=1)


@theorem("Lemma 3.6", uses=["Lemma 3.5"], **each_step(TRACE, branches(*ACCEPTED, EXPANSION)))
def only_contractions_shrink_the_radius() -> Checks:
    r"""If $k \in \mathcal A \cup \mathcal E$, then $\delta_{k+1} \ge \delta_k$."""
    assume((k < N) & (accepted | expansion))
    yield at_least(delta[k + 1], delta, constant=1)


@theorem("Lemma 3.7", **each_step(TRACE, branches(EXPANSION, *EXITS)))
def no_expansion_after_a_rejection() -> Checks:
    r"""If $k \in \mathcal C \cup \mathcal E$, then $k + 1 \notin \mathcal E$."""
    assume((k + 1 < N) & (contraction | expansion))
    yield that(~expansion[k + 1])


def beyond_threshold(threshold: Scalar) -> Checks:
    """λ_k ≥ threshold gives ‖s_k‖ = δ_k and ρ_k ≥ η. The steps with ρ_k < η measure the slack."""
    assume(k < N)
    yield when(lam >= threshold, equal(norm(s), delta))
    yield when(lam >= threshold, that(rho >= eta, "ρ ≥ η"))
    yield when(contraction, side_check(at_most(lam, threshold, constant=1)))


@theorem("Lemma 3.8", equation="3.6", uses=["Lemma 3.3"], **each_step(FIRST_ORDER))
def large_multiplier_is_not_contracted() -> Checks:
    r"""If $\lambda_k \ge 2g_{Lip} + H_{\max} + 2\eta\|s_k\|$, then $\|s_k\| = \delta_k$ and $\rho_k \ge \eta$."""
    yield from beyond_threshold(2 * g_Lip + H_max + 2 * eta * norm(s))


@theorem("Lemma 3.8", equation="3.6", form="sharpened", **each_step(FIRST_ORDER))
def large_multiplier_is_not_contracted_sharpened() -> Checks:
    r"""It is enough that $\lambda_k \ge \frac12g_{Lip} + H_{\max} + \eta\|s_k\|$."""
    yield from beyond_threshold(g_Lip / 2 + H_max + eta * norm(s))
