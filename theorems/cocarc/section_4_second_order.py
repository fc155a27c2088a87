"""Section 4.2, Lemma 4.3 and Theorem 4.7: the complexity of COCARC-S."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.cocarc.instances.runs import CocarcRun, cocarc_s_runs, hasty_runs
from theorems.cocarc.notation import *
from theorems.cocarc.section_3_convergence import EFFORT, tolerable
from theorems.common.iterations import iterations
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals, levels
from verify.proof import sqrt

BRIEF = 0.1
PATHS = [*KINDS, "several segments"]
ASSUMED = (
    "The paper assumes this, and leaves open whether a path of boundedly many segments always exists. A run ends where "
    "our inner solver finds none within 24 segments. So this confirms, on the recorded path, that the runs meet the "
    "hypothesis, and not that such a step always exists."
)
RATIO = (
    r"The ratio (2.8) is taken to have a positive denominator. That is proved from (2.9), and for Theorem 4.7 from AS7 "
    "and AS8."
)
EACH_ITERATION: dict[str, Any] = {"given": cocarc_s_runs, "each": iterations}
ACCURATE = [UPDATES, AS5, AS6]
LONG_STEPS = [FRAMEWORK, AS2, AS3B, AS4_H, AS5, AS6, AS7]
COCARC_S = [LONG_STEPS, AS8, ROOT, SIGMA_FLOOR]
ratio_is_defined = all_before(N, decrease > 0)


@theorem("Algorithm COCARC-S", equation="AS7", given=cocarc_s_runs, regimes=PATHS, note=ASSUMED, effort=BRIEF)
def the_subproblem_is_solved_well_enough() -> Checks:
    r"""Each step has $\chi_k^m(x_k^+) \le \min(\kappa_{stop}, \|s_k\|)\chi_k$."""
    assume(N > 0)
    yield that(AS7.formula)


@theorem("Algorithm COCARC-S", equation="AS8", given=cocarc_s_runs, regimes=PATHS, note=ASSUMED, effort=BRIEF)
def the_path_descends() -> Checks:
    r"""Each step is the end of a feasible path whose segments meet (4.31): the model does not rise from one corner to
    the next, and its slope along the segment is at most 0 at both."""
    assume(N > 0)
    yield that(AS8.formula)


@theorem(
    "Lemma 4.3",
    equation="4.15",
    assuming=ACCURATE,
    given=hasty_runs,
    regimes=["inexact Hessian"],
    reading=RATIO,
    effort=5,
)
def weight_is_bounded_for_good() -> Checks:
    r"""Under AS5 and AS6,
    $\sigma_k \le \sigma_{\max} = \max(\sigma_0, \frac32\gamma_2(\kappa_{BH} + \kappa_{LH}))$ for all $k$."""
    assume(all_of(ratio_is_defined, k <= N, sigma > sigma[0]))
    yield at_most(sigma, gamma_2 * (kappa_BH + kappa_LH), constant=THREE_HALVES)


@theorem(
    "Lemma 4.3",
    equation="4.17",
    assuming=ACCURATE,
    regimes=["inexact Hessian"],
    reading=RATIO,
    effort=3 * BRIEF,
    **EACH_ITERATION,
)
def the_models_gradient_is_accurate() -> Checks:
    r"""Under AS5 and AS6, a successful iteration has
    $\|\nabla f(x_k^+) - \nabla m_k(x_k^+)\| \le (\kappa_{LH} + \kappa_{BH} + \sigma_{\max})\|s_k\|^2$."""
    assume(all_of(ratio_is_defined, k < N, successful))
    yield at_most(
        norm(f.gradient(x + s) - model_gradient), (kappa_LH + kappa_BH + sigma_max) * norm(s) ** 2, constant=1
    )


@theorem(
    "Lemma 4.3",
    equation="4.16",
    assuming=LONG_STEPS,
    uses=["Theorem 3.4"],
    regimes=[*PATHS, "inexact Hessian"],
    reading=RATIO,
    note=(
        r"$\kappa_{L\chi}$ is our constant for Theorem 3.4: $\kappa_H$ plus the largest gradient at an iterate. The "
        r"paper names another $\kappa_s$ for the case (4.18). That of (4.24) serves in both cases."
    ),
    effort=EFFORT,
    **EACH_ITERATION,
)
def a_successful_step_is_long() -> Checks:
    r"""Under AS1–AS7, a successful step has $\|s_k\| \ge \kappa_s\sqrt{\chi_{k+1}}$, where
    $\kappa_s^2 = (1 - \kappa_{stop})/(\kappa_{LH} + \kappa_{L\chi} + \kappa_{BH} + \sigma_{\max}) < 1$."""
    assume(all_of(ratio_is_defined, k < N, successful))
    yield that((kappa_s > 0) & (kappa_s < 1), "the range of κ_s")
    yield at_least(norm(s), kappa_s * sqrt(chi[k + 1]), constant=1)


@theorem("Theorem 4.7", equation="4.48", assuming=COCARC_S, regimes=PATHS, effort=EFFORT, **EACH_ITERATION)
def each_success_gains_chi_to_three_halves() -> Checks:
    r"""Under AS1–AS8 and (4.3), a successful iteration lowers $f$ by at least $\kappa_{df2}\chi_{k+1}^{3/2}$, where
    $\kappa_{df2} = \frac16\eta_1\sigma_{\min}\kappa_{red}\kappa_s^3 \in (0, 1)$."""
    assume((k < N) & successful)
    yield that((kappa_df2 > 0) & (kappa_df2 < 1), "the range of κ_df2")
    yield at_least(f(x) - f(x[k + 1]), kappa_df2 * chi[k + 1] ** THREE_HALVES, constant=1)


@theorem("Theorem 4.7", equation="4.48", form="sharpened", assuming=COCARC_S, effort=EFFORT, **EACH_ITERATION)
def each_success_gains_six_times_as_much() -> Checks:
    r"""$\kappa_{red}$ already holds the $\frac16$ of Lemma 4.4, so $\kappa_{df2}$ can be
    $\eta_1\sigma_{\min}\kappa_{red}\kappa_s^3$."""
    assume((k < N) & successful)
    yield at_least(f(x) - f(x[k + 1]), kappa_df2 * chi[k + 1] ** THREE_HALVES, constant=6)


def levels_reached(run: CocarcRun) -> list[Real]:
    return levels(run.chis, reached=run.chis[-1], most=1) if run.chis else []


COUNTED: dict[str, Any] = {"assuming": [COCARC_S, AS3A], "given": cocarc_s_runs, "effort": EFFORT}
stays_steep = successful & (minimum(chi, chi[k + 1]) > epsilon)
steep_steps = count(r"\mathrm{steep}", stays_steep, "the successful iterations before $k$ that meet (4.49)")


@theorem("Theorem 4.7", equation="4.50", each=levels_reached, **COUNTED)
def few_steps_between_large_measures() -> Checks:
    r"""For $\epsilon \in (0, 1]$, at most $I_{\mathcal S_2} = \lceil\kappa_{\mathcal S_2}\epsilon^{-3/2}\rceil$
    successful iterations have $\min(\chi_k, \chi_{k+1}) > \epsilon$, where
    $\kappa_{\mathcal S_2} = (f(x_0) - f_{low})/\kappa_{df2}$."""
    assume(tolerable & (N > 0))
    yield at_most(steep_steps[N], I_S2, constant=1)


@theorem("Theorem 4.7", equation="4.50", form="sharpened", each=levels_reached, **COUNTED)
def few_steps_between_large_measures_sharpened() -> Checks:
    r"""At most $I_{\mathcal S_2}/6$ successful iterations have $\min(\chi_k, \chi_{k+1}) > \epsilon$."""
    assume(tolerable & (N > 0))
    yield at_most(steep_steps[N], I_S2, constant=Fraction(1, 6))


def tolerances(run: CocarcRun) -> list[Arrival]:
    """ε ≤ 1 for which (4.49) holds at k = 0. The index is j₂."""
    return [Arrival(first.epsilon, first.index - 1) for first in arrivals(run.chis, most=1) if first.index > 1]


goes_on = all_before(j + 1, chi > epsilon)


@theorem("Theorem 4.7", equation="successful", each=tolerances, **COUNTED)
def successful_iterations_of_cocarc_s() -> Checks:
    r"""If $\min(\chi_0, \chi_1) > \epsilon$, COCARC-S reaches $\chi \le \epsilon$ within $I_{\mathcal S_2} + 1$
    successful iterations."""
    assume(all_of(j < N, tolerable, goes_on))
    means(j, "an iteration up to which the tolerance is still unmet")
    yield at_most(successes[j + 1], I_S2 + 1, constant=1)


@theorem(
    "Theorem 4.7",
    equation="total",
    each=tolerances,
    uses=["Theorem 4.1"],
    regimes=OUTCOMES,
    reading=r"AS7 and AS8 make the algorithm COCARC-S. The paper only says that $\kappa_{L\chi}$ exists, and "
    r"$\kappa_{*2}$ takes ours.",
    note=(
        r"The iterations number $j_2 + 1$, and that is what is bounded, so $j_2$ is too. The paper's proof "
        r"counts $I_{\mathcal S_2}$ successes where the statement allows one more. $J_2$ has room for it: each "
        r"success follows at most $\log(\sigma_{\max}/\sigma_{\min})/\log\gamma_1$ failures, and all but the last "
        r"meet (4.49), which fewer than $\kappa_{\mathcal S_2}\epsilon^{-3/2}$ do."
    ),
    **COUNTED,
)
def all_iterations_of_cocarc_s() -> Checks:
    r"""It takes at most $J_2 = \lceil\kappa_{*2}\epsilon^{-3/2}\rceil$ iterations in all, where
    $\kappa_{*2} = \kappa_{\mathcal S_2} +
    (1 + \kappa_{\mathcal S_2})\log(\sigma_{\max}/\sigma_{\min})/\log\gamma_1$."""
    assume(all_of(j < N, tolerable, goes_on))
    means(j, "an iteration up to which the tolerance is still unmet")
    yield at_most(j + 1, J_2, constant=1)
