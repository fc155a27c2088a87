"""Section 2.2: what the Cauchy condition gives on any objective."""

from mpmath import mp

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import CubicStep
from theorems.arc import premises as arc_premises
from theorems.arc import section_3_cauchy as part_2
from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.instances.steps import cauchy_steps
from theorems.arc.old_constants import kappa_HB
from theorems.arc_convex import premises
from theorems.arc_convex.constants import kappa_m
from theorems.arc_convex.instances.runs import GapRun, general_runs, reweighted
from theorems.common.iterations import iterations
from verify import Checks, Draw, Real, applied_to, assume, at_least, at_most, claim, exceeds, sqrt


def cauchy_measure(step: CubicStep) -> Real:
    return step.g_norm * min(step.g_norm / max(1, step.B_norm), sqrt(step.g_norm / step.sigma) / 2)


@claim("Lemma 2.2", equation="24", given=cauchy_steps, proof=arc_premises.CAUCHY_STEP)
def cauchy_decrease(step: CubicStep) -> Checks:
    r"""If $\kappa_B \ge \max(1, \|B_k\|)$, a step that meets the Cauchy condition (2) has
    $$f(x_k) - m_k(s_k) \ge \frac{\|g_k\|}{6\sqrt2}
    \min\left(\frac{\|g_k\|}{\kappa_B}, \frac12\sqrt{\frac{\|g_k\|}{\sigma_k}}\right).$$"""
    yield at_least(step.decrease, cauchy_measure(step), constant=1 / (6 * sqrt(2)), scale=step.size)


@claim("Lemma 2.2", equation="24", form="sharpened", given=cauchy_steps, proof=arc_premises.CAUCHY_STEP)
def cauchy_decrease_sharpened(step: CubicStep) -> Checks:
    r"""(24) holds with $(8\sqrt2 - 10)/3$ in place of $1/(6\sqrt2)$."""
    yield at_least(step.decrease, cauchy_measure(step), constant=(8 * sqrt(2) - 10) / 3, scale=step.size)


MONOTONE = [
    *applied_to(arc_premises.its_step, arc_premises.signs, cauchy_decrease),
    *(arc_premises.parameter_ranges, premises.acceptance),
]


@claim("Lemma 2.2", equation="25", given=general_runs, each=iterations, proof=MONOTONE, regimes=OUTCOMES)
def gap_never_grows(run: GapRun, it: ArcIteration) -> Checks:
    r"""$\Delta_{k+1} \le \Delta_k$ for all $k$, where $\Delta_k = f(x_k) - f_*$."""
    f_star = run.function.f_low
    yield at_most(it.next_point.f - f_star, it.point.f - f_star, scale=run.size)


def heavy_iterations(draw: Draw) -> GapRun:
    """One iteration of ARC, with σ placed just above the threshold (26), far above it, or below."""
    run = part_2.heavy_iterations(draw)
    rise = kappa_HB(GapRun.of(run)) / kappa_HB(run)  # this paper's κ_B is at least 1
    return GapRun.of(reweighted(run, rise**2))


@claim(
    "Lemma 2.2",
    equation="26",
    given=heavy_iterations,
    each=iterations,
    uses=["arc/Lemma 3.2"],
    proof=part_2.heavy_weight_is_very_successful.proof,
    effort=0.5,
)
def heavy_weight_is_very_successful(run: GapRun, it: ArcIteration) -> Checks:
    r"""Under AF.4 and AM.1, with $\kappa_H, \kappa_B \ge 1$, every iteration with
    $\sqrt{\sigma_k\|g_k\|} > \kappa_{HB} = 108\sqrt2(\kappa_H + \kappa_B)/(1 - \eta_2)$ is very successful."""
    yield from part_2.heavy_weight_is_very_successful(run, it)


@claim(
    "Lemma 2.2",
    equation="27",
    given=heavy_iterations,
    each=iterations,
    uses=["arc/Lemma 3.2"],
    proof=[heavy_weight_is_very_successful, arc_premises.sigma_update],
)
def heavy_weight_does_not_grow(run: GapRun, it: ArcIteration) -> Checks:
    r"""Under AF.4, AM.1 and (26), $\sigma_{k+1} \le \sigma_k$."""
    yield from part_2.heavy_weight_does_not_grow(run, it)


@claim("Lemma 2.2", equation="28", given=general_runs, uses=["arc/Lemma 3.3"], regimes=OUTCOMES, effort=0.5)
def weight_is_bounded(run: GapRun) -> Checks:
    r"""Under AF.4 and AM.1, for any $\epsilon > 0$, $\sigma_k \le \max(\sigma_0, \gamma_2\kappa_{HB}^2/\epsilon)$ for
    as long as every gradient so far has norm above $\epsilon$."""
    yield from part_2.weight_is_bounded(run)


def powers(run: GapRun) -> list[Real]:
    """The two that the paper goes on to use, and one on either side."""
    return [mp.mpf(p) for p in ("0.5", 1, 2, 3)]


def least_kappa_c(run: GapRun, p: Real) -> Real:
    """The least constant with which the run's iterations meet (29)."""
    met = run.iterates[:-1]
    assume(met and run.gaps[0] and all(x.g_norm for x in met))
    return max(x.gap / x.g_norm**p for x in met)


@claim(
    "Lemma 2.3",
    equation="30",
    given=general_runs,
    each=powers,
    uses=["Lemma 2.2"],
    reading=r"(31) is read as $\kappa_m = \min(\sqrt{\kappa_c^{1/p}/(\sigma_0\Delta_0^{1/p})}, "
    r"1/(\sqrt{\gamma_2}\kappa_{HB}))/(12\sqrt2\kappa_c^{2/p})$.",
    effort=0.5,
)
def model_falls_with_the_gap(run: GapRun, p: Real) -> Checks:
    r"""Under AF.4 and AM.1, if $\Delta_k \le \kappa_c\|g_k\|^p$ for all $k$, then
    $f(x_k) - m_k(s_k) \ge \kappa_m\Delta_k^{2/p}$ for all $k$, with $\kappa_m$ from (31)."""
    kappa = kappa_m(run, least_kappa_c(run, p), p)
    for it, gap in zip(run.iterations, run.gaps):
        yield at_least(it.step.decrease, kappa * gap ** (2 / p), constant=1, label=f"k = {it.k}")


@claim("Lemma 2.3", equation="32", given=general_runs, each=powers, uses=["Lemma 2.2"], effort=0.5)
def weighted_gap_is_bounded(run: GapRun, p: Real) -> Checks:
    r"""Under the same hypotheses,
    $\sigma_k\Delta_k^{1/p} \le \max(\sigma_0\Delta_0^{1/p}, \gamma_2\kappa_c^{1/p}\kappa_{HB}^2)$ for all $k$."""
    power = 1 / p
    ceiling = run.parameters.gamma_2 * least_kappa_c(run, p) ** power * kappa_HB(run) ** 2
    weights = [it.sigma * gap**power for it, gap in zip(run.iterations, run.gaps)]
    for k, weight in enumerate(weights):
        if exceeds(weight, weights[0]):
            yield at_most(weight, ceiling, constant=1, label=f"k = {k}")
