"""Section 4.2, Lemma 4.3 and Theorem 4.7: the complexity of COCARC-S."""

from reference_solvers.cocarc.algorithm import CocarcIteration
from reference_solvers.numerics.vectors import norm
from theorems.arc.instances.runs import OUTCOMES
from theorems.cocarc import premises
from theorems.cocarc.constants import I_S2, J_2, THREE_HALVES, kappa_df2, kappa_s, sigma_max
from theorems.cocarc.instances.paths import Path
from theorems.cocarc.instances.runs import CocarcRun, cocarc_s_runs, hasty_runs
from theorems.common.iterations import iterations
from theorems.common.sets import KINDS
from theorems.common.tolerances import Arrival, arrivals, levels
from verify import Checks, Real, applied_to, assume, at_least, at_most, claim, exceeds, sqrt, that

BRIEF, EFFORT = 0.1, 0.7
PATHS = [*KINDS, "several segments"]
ASSUMED = (
    "The paper assumes this, and leaves open whether a path of boundedly many segments always exists. A run ends where "
    "our inner solver finds none within 24 segments. So this confirms, on the recorded path, that the runs meet the "
    "hypothesis, and not that such a step always exists."
)


@claim(
    "Algorithm COCARC-S",
    equation="AS7",
    given=cocarc_s_runs,
    each=iterations,
    regimes=PATHS,
    note=ASSUMED,
    effort=BRIEF,
)
def the_subproblem_is_solved_well_enough(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Each step has $\chi_k^m(x_k^+) \le \min(\kappa_{stop}, \|s_k\|)\chi_k$."""
    step = it.step
    yield at_most(step.model_site.chi, min(run.kappa_stop, step.norm) * step.chi, scale=step.size)


@claim(
    "Algorithm COCARC-S",
    equation="AS8",
    given=cocarc_s_runs,
    each=iterations,
    regimes=PATHS,
    note=ASSUMED,
    effort=BRIEF,
)
def the_path_descends(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Each step is the end of a feasible path whose segments meet (4.31): the model does not rise from one corner to
    the next, and its slope along the segment is at most 0 at both."""
    yield that(all(run.region.contains(corner.end) for corner in it.step.path), "feasible")
    for segment in Path(it.step.path).segments:
        yield at_most(segment.start.decrease - segment.end.decrease, 0, scale=segment.size, label="values")
        yield at_most(max(segment.start_slope, segment.end_slope), 0, scale=segment.size, label="slopes")


@claim(
    "Lemma 4.3",
    equation="4.15",
    given=hasty_runs,
    each=iterations,
    regimes=["inexact Hessian"],
    proof=[
        *applied_to(premises.its_step, premises.signs, premises.model),
        *(premises.parameter_ranges, premises.iteration_gains, premises.classification, premises.sigma_update),
        premises.second_order_taylor,
    ],
    note=r"The bound can first fail only at a $\sigma_{k+1}$ above $\sigma_0$ and $\sigma_k$, so those are checked.",
    effort=2,
)
def weight_is_bounded_for_good(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS5 and AS6,
    $\sigma_k \le \sigma_{\max} = \max(\sigma_0, \frac32\gamma_2(\kappa_{BH} + \kappa_{LH}))$ for all $k$."""
    assume(exceeds(it.next_sigma, max(run.parameters.sigma_0, it.step.sigma)))
    yield at_most(it.next_sigma, run.parameters.gamma_2 * (run.kappa_BH + run.kappa_LH), constant=THREE_HALVES)


@claim(
    "Lemma 4.3", equation="4.17", given=cocarc_s_runs, each=iterations, regimes=["inexact Hessian"], effort=BRIEF * 3
)
def the_models_gradient_is_accurate(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS5 and AS6, a successful iteration has
    $\|\nabla f(x_k^+) - \nabla m_k(x_k^+)\| \le (\kappa_{LH} + \kappa_{BH} + \sigma_{\max})\|s_k\|^2$."""
    assume(it.successful)
    error = norm(it.trial.g - it.step.gradient)
    bound = (run.kappa_LH + run.kappa_BH + sigma_max(run)) * it.step.norm**2
    yield at_most(error, bound, constant=1, scale=it.step.size + run.kappa_H * it.next_site.extent)


@claim(
    "Lemma 4.3",
    equation="4.16",
    given=cocarc_s_runs,
    each=iterations,
    uses=["Theorem 3.4"],
    regimes=[*PATHS, "inexact Hessian"],
    note=(
        r"$\kappa_{L\chi}$ is our constant for Theorem 3.4: $\kappa_H$ plus the largest gradient at an iterate. The "
        r"proof names another $\kappa_s$ for the case (4.18). That of (4.24) is checked on every step, since the "
        r"argument for it works in both cases."
    ),
    effort=EFFORT,
)
def a_successful_step_is_long(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS1–AS7, a successful step has $\|s_k\| \ge \kappa_s\sqrt{\chi_{k+1}}$, where
    $\kappa_s^2 = (1 - \kappa_{stop})/(\kappa_{LH} + \kappa_{L\chi} + \kappa_{BH} + \sigma_{\max}) < 1$."""
    assume(it.successful)
    yield that(0 < kappa_s(run) < 1, "the range of κ_s")
    yield at_least(it.step.norm, kappa_s(run) * sqrt(it.next_chi), constant=1)


INGREDIENTS = ["Lemma 4.3", "Lemma 4.6"]


@claim(
    "Theorem 4.7", equation="4.48", given=cocarc_s_runs, each=iterations, uses=INGREDIENTS, regimes=PATHS, effort=EFFORT
)
def each_success_gains_chi_to_three_halves(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""Under AS1–AS8 and (4.3), a successful iteration lowers $f$ by at least $\kappa_{df2}\chi_{k+1}^{3/2}$, where
    $\kappa_{df2} = \frac16\eta_1\sigma_{\min}\kappa_{red}\kappa_s^3 \in (0, 1)$."""
    assume(it.successful)
    yield that(0 < kappa_df2(run) < 1, "the range of κ_df2")
    yield at_least(it.point.f - it.trial.f, kappa_df2(run) * it.next_chi**THREE_HALVES, constant=1)


@claim("Theorem 4.7", equation="4.48", form="sharpened", given=cocarc_s_runs, each=iterations, effort=EFFORT)
def each_success_gains_six_times_as_much(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""$\kappa_{red}$ already holds the $\frac16$ of Lemma 4.4, so $\kappa_{df2}$ can be
    $\eta_1\sigma_{\min}\kappa_{red}\kappa_s^3$."""
    assume(it.successful)
    yield at_least(it.point.f - it.trial.f, kappa_df2(run) * it.next_chi**THREE_HALVES, constant=6)


def levels_reached(run: CocarcRun) -> list[Real]:
    return levels(run.chis, reached=run.chis[-1], most=1) if run.chis else []


@claim("Theorem 4.7", equation="4.50", given=cocarc_s_runs, each=levels_reached, uses=INGREDIENTS, effort=EFFORT)
def few_steps_between_large_measures(run: CocarcRun, epsilon: Real) -> Checks:
    r"""For $\epsilon \in (0, 1]$, at most $I_{\mathcal S_2} = \lceil\kappa_{\mathcal S_2}\epsilon^{-3/2}\rceil$
    successful iterations have $\min(\chi_k, \chi_{k+1}) > \epsilon$, where
    $\kappa_{\mathcal S_2} = (f(x_0) - f_{low})/\kappa_{df2}$."""
    count = sum(it.successful and min(it.step.chi, it.next_chi) > epsilon for it in run.iterations)
    yield at_most(count, I_S2(run, epsilon), constant=1)


def tolerances(run: CocarcRun) -> list[Arrival]:
    """ε ≤ 1 for which (4.49) holds at k = 0. The index is j₂ + 1."""
    return [arrival for arrival in arrivals(run.chis, most=1) if arrival.index > 1]


@claim("Theorem 4.7", equation="successful", given=cocarc_s_runs, each=tolerances, uses=INGREDIENTS, effort=EFFORT)
def successful_iterations_of_cocarc_s(run: CocarcRun, arrival: Arrival) -> Checks:
    r"""If $\min(\chi_0, \chi_1) > \epsilon$, COCARC-S reaches $\chi \le \epsilon$ within $I_{\mathcal S_2} + 1$
    successful iterations."""
    yield at_most(run.successes[arrival.index - 1], I_S2(run, arrival.epsilon) + 1, constant=1)


@claim(
    "Theorem 4.7",
    equation="total",
    given=cocarc_s_runs,
    each=tolerances,
    uses=[*INGREDIENTS, "Theorem 4.1"],
    regimes=OUTCOMES,
    note=(
        r"The iterations number $j_2 + 1$, and that is what is checked, so the bound on $j_2$ is too. The proof "
        r"counts $I_{\mathcal S_2}$ successes where the statement allows one more. $J_2$ has room for it: each "
        r"success follows at most $\log(\sigma_{\max}/\sigma_{\min})/\log\gamma_1$ failures, and all but the last "
        r"meet (4.49), which fewer than $\kappa_{\mathcal S_2}\epsilon^{-3/2}$ do."
    ),
    effort=EFFORT,
)
def all_iterations_of_cocarc_s(run: CocarcRun, arrival: Arrival) -> Checks:
    r"""It takes at most $J_2 = \lceil\kappa_{*2}\epsilon^{-3/2}\rceil$ iterations in all, where
    $\kappa_{*2} = \kappa_{\mathcal S_2} +
    (1 + \kappa_{\mathcal S_2})\log(\sigma_{\max}/\sigma_{\min})/\log\gamma_1$."""
    yield at_most(arrival.index, J_2(run, arrival.epsilon), constant=1)
