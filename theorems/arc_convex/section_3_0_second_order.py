"""Section 3, before 3.1: what the second-order variants do on any objective."""

from theorems.arc.instances.runs import arc_s_runs
from theorems.arc.section_4_subspaces import ANY_MINIMISER as IN_PART_2, in_any_case
from theorems.arc_convex.algorithm import AM_4, MINIMISES, TC_S
from theorems.arc_convex.instances.runs import general_runs
from theorems.arc_convex.notation import *
from verify.proof import sqrt

ANY_MINIMISER: dict[str, Any] = IN_PART_2 | {"assuming": [MINIMISES]}
INEXACT = ["inexact Hessian"]


@theorem("Lemma 3.1", equation="55", **ANY_MINIMISER)
def subspace_minimiser_is_stationary() -> Checks:
    r"""A global minimiser $s$ of the model over a subspace has $g^Ts + s^TBs + \sigma\|s\|^3 = 0$."""
    yield from in_any_case()
    yield equal(-(g @ s), s @ (B @ s) + sigma * norm(s) ** 3)


@theorem("Lemma 3.1", equation="56", **ANY_MINIMISER)
def model_decrease() -> Checks:
    r"""At such a minimiser, $f(x_k) - m_k(s) = \frac12 s^TBs + \frac23\sigma\|s\|^3$."""
    yield from in_any_case()
    yield equal(decrease, s @ (B @ s) / 2 + 2 * sigma * norm(s) ** 3 / 3)


@theorem("Lemma 3.1", equation="57", assuming=[ARC, AF_6, AM_4], given=general_runs, regimes=INEXACT, effort=0.5)
def weight_is_bounded_for_good() -> Checks:
    r"""Under AF.6 and AM.4, no $\sigma_k$ exceeds $L_0 = \max(\sigma_0, \frac32\gamma_2(C + L))$."""
    assume(k <= N)
    assume(sigma > sigma[0])
    yield at_most(sigma, gamma_2 * (C + L), constant=THREE_HALVES)


@theorem(
    "Lemma 3.1", equation="58", assuming=[ARC, TC_S, AF_4, AF_6, AM_4], given=arc_s_runs, regimes=INEXACT, effort=0.5
)
def step_is_long() -> Checks:
    r"""Under AF.4, AF.6, AM.4 and TC.s, $\|s_k\| \ge \kappa_g\sqrt{\|g_{k+1}\|}$ for all $k \in \mathcal S$, where
    $\kappa_g^2 = (1 - \kappa_\theta)/(L + C + L_0 + \kappa_\theta\kappa_H)$."""
    assume((k < N) & successful)
    yield at_least(norm(s), kappa_g * sqrt(norm(g[k + 1])), constant=1)
