"""Section 3, before 3.1: what the second-order variants do on any objective."""

from fractions import Fraction

from reference_solvers.arc.algorithm import ArcIteration
from reference_solvers.arc.model import CubicStep
from theorems.arc import premises as arc_premises
from theorems.arc import section_4_subspaces as subspaces
from theorems.arc import section_5_second_order as part_2
from theorems.arc.instances.runs import ArcRun, arc_s_runs
from theorems.arc.instances.steps import subspace_steps
from theorems.arc_convex import premises
from theorems.arc_convex.constants import kappa_g
from theorems.arc_convex.instances.runs import GapRun, general_runs
from theorems.common.iterations import iterations
from verify import Checks, at_least, claim, equal, sqrt


@claim("Lemma 3.1", equation="55", given=subspace_steps, regimes=subspaces.CASES)
def subspace_minimiser_is_stationary(step: CubicStep) -> Checks:
    r"""A global minimiser $s$ of the model over a subspace has $g^Ts + s^TBs + \sigma\|s\|^3 = 0$."""
    yield from subspaces.subspace_minimiser_is_stationary(step)


@claim("Lemma 3.1", equation="56", given=subspace_steps, proof=[arc_premises.model, premises.fermat])
def model_decrease(step: CubicStep) -> Checks:
    r"""At such a minimiser, $f(x_k) - m_k(s) = \frac12 s^TBs + \frac23\sigma\|s\|^3$."""
    yield equal(step.decrease, step.sBs / 2 + Fraction(2, 3) * step.sigma * step.norm**3, scale=step.size)


@claim(
    "Lemma 3.1",
    equation="57",
    given=general_runs,
    each=iterations,
    uses=["arc/Lemma 5.1"],
    proof=part_2.weight_is_bounded_for_good.proof,
    note=part_2.weight_is_bounded_for_good.note,
    regimes=["inexact Hessian"],
    effort=0.5,
)
def weight_is_bounded_for_good(run: GapRun, it: ArcIteration) -> Checks:
    r"""Under AF.6 and AM.4, no $\sigma_k$ exceeds $L_0 = \max(\sigma_0, \frac32\gamma_2(C + L))$."""
    yield from part_2.weight_is_bounded_for_good(run, it)


@claim("Lemma 3.1", equation="58", given=arc_s_runs, uses=["arc/Lemma 5.2"], regimes=["inexact Hessian"], effort=0.5)
def step_is_long(run: ArcRun) -> Checks:
    r"""Under AF.4, AF.6, AM.4 and TC.s, $\|s_k\| \ge \kappa_g\sqrt{\|g_{k+1}\|}$ for all $k \in \mathcal S$, where
    $\kappa_g^2 = (1 - \kappa_\theta)/(L + C + L_0 + \kappa_\theta\kappa_H)$."""
    kappa = kappa_g(run)
    for it in run.iterations:
        if it.successful:
            yield at_least(it.step.norm, kappa * sqrt(it.trial.g_norm), constant=1, label=f"k = {it.k}")
