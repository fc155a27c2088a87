"""Section 2.2: what the Cauchy condition gives on any objective."""

from mpmath import mp

from theorems.arc import section_3_cauchy as part_2
from theorems.arc.instances import heavy
from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.instances.steps import OneDescent, cauchy_steps
from theorems.arc_convex.instances.runs import GapRun, general_runs, reweighted, shortened
from theorems.arc_convex.notation import *
from theorems.common.iterations import iterations
from verify.proof import sqrt

ANY_STEP: dict[str, Any] = {"assuming": [CAUCHY, AM_1], "given": cauchy_steps, "seen_as": OneDescent}
reach = minimum(norm(g) / kappa_B, sqrt(norm(g) / sigma) / 2)


@theorem("Lemma 2.2", equation="24", **ANY_STEP)
def cauchy_decrease() -> Checks:
    r"""If $\kappa_B \ge \max(1, \|B_k\|)$, a step that meets the Cauchy condition (2) has
    $$f(x_k) - m_k(s_k) \ge \frac{\|g_k\|}{6\sqrt2}
    \min\left(\frac{\|g_k\|}{\kappa_B}, \frac12\sqrt{\frac{\|g_k\|}{\sigma_k}}\right).$$"""
    assume((k < N) & (sigma > 0))
    yield at_least(decrease, norm(g) * reach, constant=1 / (6 * sqrt(2)))


@theorem("Lemma 2.2", equation="24", form="sharpened", **ANY_STEP)
def cauchy_decrease_sharpened() -> Checks:
    r"""(24) holds with $(8\sqrt2 - 10)/3$ in place of $1/(6\sqrt2)$."""
    assume((k < N) & (sigma > 0))
    yield at_least(decrease, norm(g) * reach, constant=(8 * sqrt(2) - 10) / 3)


@theorem("Lemma 2.2", equation="25", assuming=ARC, given=general_runs, each=iterations, regimes=OUTCOMES)
def gap_never_grows() -> Checks:
    r"""$\Delta_{k+1} \le \Delta_k$ for all $k$, where $\Delta_k = f(x_k) - f_*$."""
    assume(k < N)
    yield at_most(Delta[k + 1], Delta)


def heavy_iterations(draw: Draw) -> GapRun:
    """One iteration of ARC, with σ such that √(σ‖g‖) is just above the κ_HB of (26), far above it, or below."""
    run = heavy.heavy_iterations(draw)
    rise = value_of(kappa_HB, GapRun.of(run)) / value_of(kappa_HB, run)  # this paper's κ_B is at least 1
    return GapRun.of(reweighted(run, rise**2))


def borderline_runs(draw: Draw) -> GapRun:
    """Runs of ARC. In some, the first step only just meets the Cauchy condition, and only just fails on c‖x‖²/2."""
    return GapRun.of(shortened(heavy.any_or_borderline_runs(draw)))


SHARPENED: dict[str, Any] = {"form": "sharpened", "given": borderline_runs, "effort": 0.3}
ONE_STEP: dict[str, Any] = {"assuming": FIRST_ORDER, "given": heavy_iterations, "each": iterations}


@theorem("Lemma 2.2", equation="26", uses=["arc/Lemma 3.2"], effort=0.5, **ONE_STEP)
def heavy_weight_is_very_successful() -> Checks:
    r"""Under AF.4 and AM.1, with $\kappa_H, \kappa_B \ge 1$, every iteration with
    $\sqrt{\sigma_k\|g_k\|} > \kappa_{HB} = 108\sqrt2(\kappa_H + \kappa_B)/(1 - \eta_2)$ is very successful."""
    yield from part_2.very_successful_beyond(108 * sqrt(2))


@theorem("Lemma 2.2", equation="26", assuming=FIRST_ORDER, each=iterations, **SHARPENED)
def heavy_weight_is_very_successful_sharpened() -> Checks:
    r"""In (26), $108\sqrt2$ can be $22/27$."""
    yield from part_2.very_successful_beyond(HEAVY)


@theorem("Lemma 2.2", equation="27", uses=["arc/Lemma 3.2"], **ONE_STEP)
def heavy_weight_does_not_grow() -> Checks:
    r"""Under AF.4, AM.1 and (26), $\sigma_{k+1} \le \sigma_k$."""
    assume((k < N) & (part_2.weight > kappa_HB))
    yield at_most(sigma[k + 1], sigma)


ANY_RUN: dict[str, Any] = {"assuming": [FIRST_ORDER, INFIMUM], "given": general_runs, "effort": 0.5}


@theorem("Lemma 2.2", equation="28", each=part_2.lowest_gradients, uses=["arc/Lemma 3.3"], regimes=OUTCOMES, **ANY_RUN)
def weight_is_bounded() -> Checks:
    r"""Under AF.4 and AM.1, for any $\epsilon > 0$, $\sigma_k \le \max(\sigma_0, \gamma_2\kappa_{HB}^2/\epsilon)$ for
    as long as every gradient so far has norm above $\epsilon$."""
    yield from part_2.weight_is_within(1)


@theorem("Lemma 2.2", equation="28", each=part_2.lowest_gradients, **ANY_RUN | SHARPENED)
def weight_is_bounded_sharpened() -> Checks:
    r"""In (28), $\kappa_{HB}$ can have $22/27$ for $108\sqrt2$."""
    yield from part_2.weight_is_within(LIGHTER)


def powers(run: GapRun) -> list[dict[Any, Any]]:
    """The powers p = 1/2, 1, 2 and 3, each with the least κ_c that meets (29). The paper goes on to use 1 and 2."""
    met = list(zip(run.gaps, run.gradients))[:-1]
    tried = map(mp.mpf, ("0.5", 1, 2, 3)) if met and all(slope for _, slope in met) else ()
    return [{p: order, kappa_c: max(gap / slope**order for gap, slope in met)} for order in tried]


def gradient_dominates() -> None:
    assume((p > 0) & (kappa_c > 0))
    assume(each_iteration(Delta <= kappa_c * power(norm(g), p)))
    assume(k < N)


KAPPA = (
    r"(31) is read as $\kappa_m = \min(\sqrt{\kappa_c^{1/p}/(\sigma_0\Delta_0^{1/p})}, "
    r"1/(\sqrt{\gamma_2}\kappa_{HB}))/(12\sqrt2\kappa_c^{2/p})$."
)


@theorem("Lemma 2.3", equation="30", each=powers, uses=["Lemma 2.2"], reading=KAPPA, **ANY_RUN)
def model_falls_with_the_gap() -> Checks:
    r"""Under AF.4 and AM.1, if $\Delta_k \le \kappa_c\|g_k\|^p$ for all $k$, then
    $f(x_k) - m_k(s_k) \ge \kappa_m\Delta_k^{2/p}$ for all $k$, with $\kappa_m$ from (31)."""
    gradient_dominates()
    yield at_least(decrease, kappa_m * gap_root**2, constant=1)


@theorem("Lemma 2.3", equation="30", each=powers, reading=KAPPA, **ANY_RUN | SHARPENED)
def model_falls_with_the_gap_sharpened() -> Checks:
    r"""(30) holds with $\frac{45}{4}\kappa_m$ for $\kappa_m$."""
    gradient_dominates()
    yield at_least(decrease, kappa_m * gap_root**2, constant=GAIN)


def weighted_gap_is_within(constant: Fraction | int) -> Checks:
    gradient_dominates()
    assume(sigma * gap_root > sigma[0] * gap_root[0])
    yield at_most(sigma * gap_root, gamma_2 * kappa_c_root * kappa_HB**2, constant=constant)


@theorem("Lemma 2.3", equation="32", each=powers, uses=["Lemma 2.2"], **ANY_RUN)
def weighted_gap_is_bounded() -> Checks:
    r"""Under the same hypotheses,
    $\sigma_k\Delta_k^{1/p} \le \max(\sigma_0\Delta_0^{1/p}, \gamma_2\kappa_c^{1/p}\kappa_{HB}^2)$ for all $k$."""
    yield from weighted_gap_is_within(1)


@theorem("Lemma 2.3", equation="32", each=powers, **ANY_RUN | SHARPENED)
def weighted_gap_is_bounded_sharpened() -> Checks:
    r"""In (32), $\kappa_{HB}$ can have $22/27$ for $108\sqrt2$."""
    yield from weighted_gap_is_within(LIGHTER)
