"""Section 2.3: basic ARC on convex objectives."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc_convex.counts import OUT_OF_REACH, gap_tolerances, reached_within
from theorems.arc_convex.instances.runs import DEGENERATE, convex_runs
from theorems.arc_convex.notation import *
from verify.proof import sqrt

SUBLINEAR = ["Lemma 2.2", "Lemma 2.3", "Lemma 2.4"]
ON_CONVEX: dict[str, Any] = {"assuming": CONVEX, "given": convex_runs, "regimes": [*OUTCOMES, *DEGENERATE]}
ONE_MORE = (
    r"The paper's sum has one term fewer than $|\mathcal S_j|$ when iteration $j$ is successful. The term "
    rf"in $\Delta_0$ that it drops makes up for that. {OUT_OF_REACH}"
)


@theorem(
    "Lemma 2.4", equation="36", assuming=[ARC, MINIMUM, AF_7, AF_8], given=convex_runs, regimes=DEGENERATE, effort=0.3
)
def gradient_bounds_the_gap() -> Checks:
    r"""If $f$ is convex and its level set lies within $D \ge 1$ of $x_*$, then $\Delta_k \le D\|g_k\|$ for all $k$."""
    assume(k <= N)
    yield at_most(Delta, D * norm(g), constant=1)


@theorem("Theorem 2.5", equation="37", uses=SUBLINEAR, note=ONE_MORE, effort=0.5, **ON_CONVEX)
def gap_falls_sublinearly() -> Checks:
    r"""Under AF.4, AF.7, AF.8 and AM.1, $\Delta_j \le 1/(|\mathcal S_j|\eta_1\kappa_m^c)$ for all $j$, where
    $$\kappa_m^c = \frac{1}{12\sqrt2D^2}
    \min\left(\sqrt{\frac{D}{\sigma_0\Delta_0}}, \frac{1}{\sqrt{\gamma_2}\kappa_{HB}}\right).$$"""
    assume(k < N)
    assume(successes[k + 1] > 0)
    yield at_most(Delta, kappa_s_c / successes[k + 1], constant=1)


@theorem("Theorem 2.5", equation="37", form="sharpened", effort=0.3, **ON_CONVEX)
def reciprocal_gap_grows_steadily() -> Checks:
    r"""The proof of (37) gives $1/\Delta_{j+1} - 1/\Delta_0 \ge |\mathcal S_j|\eta_1\kappa_m^c$, which asks for
    progress from the first success on."""
    assume(k < N)
    assume((successes[k + 1] > 0) & (Delta[k + 1] > 0))
    yield at_least(Delta[0] - Delta[k + 1], Delta[k + 1] * Delta[0] * successes[k + 1] / kappa_s_c, constant=1)


heaviest = maximum(sqrt(sigma[0] * (Delta[0] / D)), sqrt(gamma_2) * kappa_HB_sharp)


@theorem("Theorem 2.5", equation="38", form="sharpened", effort=0.3, **ON_CONVEX)
def gap_falls_with_the_sharp_threshold() -> Checks:
    r"""With $\kappa_{HB}' = \frac{22}{27}(\kappa_H + \kappa_B)/(1 - \eta_2)$, (37) holds with
    $$\kappa_m^c = \frac{3}{10D^2}
    \min\left(\sqrt{\frac{D}{\sigma_0\Delta_0}}, \frac{1}{\sqrt{\gamma_2}\kappa_{HB}'}\right).$$
    Where the second term prevails, that is over 950 times larger than (38)."""
    assume(k < N)
    assume(successes[k + 1] > 0)
    yield at_most(Delta, D**2 * heaviest / (eta_1 * successes[k + 1]), constant=Fraction(10, 3))


@theorem("Theorem 2.5", equation="39", each=gap_tolerances, uses=SUBLINEAR, note=OUT_OF_REACH, effort=0.5, **ON_CONVEX)
def successful_iterations_on_convex_objectives() -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, ARC reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_s^c/\epsilon\rceil$ successful iterations, where $\kappa_s^c = 1/(\eta_1\kappa_m^c)$."""
    yield from reached_within(Delta, ceil(kappa_s_c / epsilon))
