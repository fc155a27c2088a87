"""What the proofs about COCARC's steps and iterations take for granted. Each is checked on every instance."""

from reference_solvers.arc.model import CubicStep
from reference_solvers.cocarc.algorithm import CocarcIteration
from reference_solvers.cocarc.model import FeasibleStep
from theorems.arc import premises as arc
from theorems.cocarc.instances.runs import CocarcRun
from verify import Checks, at_least, at_most, definition, equal, exceeds, fact, greater, hypothesis, less

TEXTBOOK = "Conn, Gould and Toint (2000), Theorem"

signs, cauchy_schwarz, its_step = arc.signs, arc.cauchy_schwarz, arc.its_step
model = definition("the model (2.2)")(arc.model.function)
parameter_ranges = hypothesis("(2.10)")(arc.parameter_ranges.function)
sigma_update = arc.sigma_update


@hypothesis("(3.28)")
def no_higher_than_f(step: CubicStep) -> Checks:
    r"""$m_k(x_k + s) \le f(x_k)$."""
    yield at_least(step.decrease, 0, scale=step.size)


@hypothesis("Step 1 and (2.7)")
def not_critical(step: FeasibleStep) -> Checks:
    r"""$\chi_k > 0$, $\sigma_k > 0$, $s^{GC}_k \ne 0$, $0 < \kappa_{ubs} < \kappa_{lbs} < 1$ and
    $0 < \kappa_{epp} < \frac12$."""
    search = step.search
    yield from (greater(step.chi, 0), greater(step.sigma, 0), greater(step.cauchy.norm, 0), at_least(step.B_norm, 0))
    yield from (less(0, search.kappa_ubs), less(search.kappa_ubs, search.kappa_lbs), less(search.kappa_lbs, 1))
    yield from (less(0, search.kappa_epp), less(2 * search.kappa_epp, 1))


def _model_bounds(step: FeasibleStep, s: FeasibleStep) -> Checks:
    cubic = s.decrease + s.gs + step.sigma * s.norm**3 / 3
    yield at_most(cubic, step.B_norm * s.norm**2 / 2, scale=s.size)
    yield at_least(cubic, -step.B_norm * s.norm**2 / 2, scale=s.size)


@fact("the model (2.2) and the Rayleigh quotient, at the Cauchy point")
def cauchy_model(step: FeasibleStep) -> Checks:
    r"""$|m(x + s) - f - \langle g, s\rangle - \frac13\sigma\|s\|^3| \le \frac12\|B\|\|s\|^2$ for $s = s^{GC}$."""
    yield from _model_bounds(step, step.cauchy)


@fact("the model (2.2) and the Rayleigh quotient")
def step_model(step: FeasibleStep) -> Checks:
    r"""$|m(x + s) - f - \langle g, s\rangle - \frac13\sigma\|s\|^3| \le \frac12\|B\|\|s\|^2$."""
    yield from _model_bounds(step, step)


@definition("(2.4)")
def falls_enough(step: FeasibleStep) -> Checks:
    r"""$m(x^{GC}) \le f + \kappa_{ubs}\langle g, s^{GC}\rangle$."""
    yield at_least(step.cauchy.decrease, -step.cauchy.gs * step.search.kappa_ubs, scale=step.cauchy.size)


def is_short(step: FeasibleStep) -> bool:
    """Whether (2.5) fails."""
    return exceeds(step.cauchy.decrease, -step.cauchy.gs * step.search.kappa_lbs, step.cauchy.size)


@definition("(2.5) or (2.6)")
def search_ends(step: FeasibleStep) -> Checks:
    r"""If (2.5) fails, $\|P_{T(x^{GC})}[-g]\| \le \kappa_{epp}|\langle g, s^{GC}\rangle|$."""
    if is_short(step):
        yield at_most(step.cauchy.slope, abs(step.cauchy.gs) * step.search.kappa_epp, scale=step.cauchy.size)


@hypothesis("(2.9)")
def beats_cauchy(step: FeasibleStep) -> Checks:
    r"""$m(x^+) \le m(x^{GC})$."""
    yield at_least(step.decrease, step.cauchy.decrease, scale=step.size + step.cauchy.size)


@definition("(3.4) and (3.5)")
def step_is_feasible(step: FeasibleStep) -> Checks:
    r"""$s$ competes in the minimum that defines $\pi^+$, so $-\langle g, s\rangle \le \pi^+\|s\|$."""
    yield from (at_least(step.norm, 0), at_least(step.pi, 0), at_most(-step.gs, step.pi * step.norm, scale=step.size))


@fact(f"{TEXTBOOK} 12.1.4")
def arc_is_optimal(step: FeasibleStep) -> Checks:
    r"""A point of the arc attains the measure at its own distance: $-\langle g, s^{GC}\rangle = \pi^{GC}\|s^{GC}\|$."""
    yield equal(-step.cauchy.gs, step.cauchy.pi * step.cauchy.norm, scale=step.cauchy.size)


def _monotone(step: FeasibleStep, s: FeasibleStep) -> Checks:
    low, high = (s.pi, s.pi * s.norm) if s.norm >= 1 else (s.pi * s.norm, s.pi)
    yield from (at_most(low, step.chi, scale=s.size), at_most(step.chi, high, scale=s.size + s.size / s.norm))


@fact(f"{TEXTBOOK} 12.1.5 (i) and (ii), at the Cauchy point")
def cauchy_monotone(step: FeasibleStep) -> Checks:
    r"""$\chi(x, \theta)$ rises and $\pi(x, \theta)$ falls with $\theta$, between 1 and $\|s^{GC}\|$."""
    yield from _monotone(step, step.cauchy)


@fact(f"{TEXTBOOK} 12.1.5 (i) and (ii)")
def step_monotone(step: FeasibleStep) -> Checks:
    r"""$\chi(x, \theta)$ rises and $\pi(x, \theta)$ falls with $\theta$, between 1 and $\|s\|$."""
    yield from _monotone(step, step)


@fact(f"{TEXTBOOK} 12.1.5 (ii)")
def pi_falls(step: FeasibleStep) -> Checks:
    r"""$\pi^+ \le \pi^{GC}$ if $\|s\| \ge \|s^{GC}\|$."""
    if step.norm >= step.cauchy.norm:
        yield at_most(step.pi, step.cauchy.pi, scale=step.cauchy.size / step.cauchy.norm)


@fact(f"{TEXTBOOK} 12.1.5 (iii)")
def tangent_bound(step: FeasibleStep) -> Checks:
    r"""$\chi \le |\langle g, d\rangle| + 2\|P_{T(x + d)}[-g]\|$ for $d = s^{GC}$ if $\|d\| < 1$; a norm is
    nonnegative."""
    cauchy = step.cauchy
    yield at_least(cauchy.slope, 0)
    if cauchy.norm < 1:
        yield at_most(step.chi, abs(cauchy.gs) + 2 * cauchy.slope, scale=cauchy.size)


@definition("Step 4")
def classification(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""An iteration that is not very successful has $\rho_k < \eta_2$."""
    if not it.very_successful:
        yield less(it.point.f - it.trial.f, run.parameters.eta_2 * it.step.decrease)


@hypothesis("AS4")
def hessian_bounds(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""$\kappa_H, \kappa_B \ge 1$ and $\|B_k\| \le \kappa_B$."""
    yield from (at_least(run.kappa_H, 1), at_least(run.kappa_B, 1), at_most(it.step.B_norm, run.kappa_B))


@hypothesis("(2.8) is defined")
def iteration_gains(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""$m_k(x_k^+) < f(x_k)$."""
    yield greater(it.step.decrease, 0)


@fact("the mean-value theorem, with AS5 and AS6")
def second_order_taylor(run: CocarcRun, it: CocarcIteration) -> Checks:
    r"""$f(x + s) \le f + \langle g, s\rangle + \frac12\langle s, Bs\rangle + \frac12(\kappa_{BH} +
    \kappa_{LH})\|s\|^3$."""
    step = it.step
    error = (run.kappa_BH + run.kappa_LH) * step.norm**3 / 2
    yield at_most(it.trial.f - it.point.f, step.gs + step.sBs / 2 + error, scale=it.point.size + step.size)


@hypothesis("(2.7)")
def search_constants(run: CocarcRun) -> Checks:
    r"""$0 < \kappa_{ubs} < \kappa_{lbs} < 1$."""
    search = run.search
    yield from (less(0, search.kappa_ubs), less(search.kappa_ubs, search.kappa_lbs), less(search.kappa_lbs, 1))
