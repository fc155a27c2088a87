"""Section 2: the algorithm, and the counts of its unsuccessful and successful iterations."""

from theorems.arc.findings import LAST_ITERATION
from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs
from theorems.arc.notation import *
from theorems.common.iterations import iterations
from theorems.common.tolerances import levels


@theorem("Algorithm 2.1", given=arc_runs, regimes=OUTCOMES, effort=0)
def the_solver_is_arc() -> Checks:
    """The reference solver's runs obey the rules of ARC, from which all the proofs start."""
    for rule in ARC:
        yield that(rule.formula, rule.name)


def _least_ceilings(value: Any) -> set[Real]:
    """The least σ̄ that bounds σ_0, …, σ_k, and the least that bounds σ_{k+1} too."""
    weights = value.instance.sigmas[: value(k) + 2]
    return {max(weights[:-1]), max(weights)}


sigma_bar = Scalar.variable(r"\bar\sigma", "a bound on the weights", _least_ceilings)
EACH_PREFIX: dict[str, Any] = {"given": arc_runs, "each": iterations}
GRADUAL, FLOORED = [ARC, SHRINKS_SLOWLY], [ARC, SIGMA_FLOOR]


def weights_are_bounded(last: Scalar) -> None:
    assume(k < N)
    assume(all_before(last + 1, sigma <= sigma_bar))


@theorem("Theorem 2.1", equation="2.13", assuming=GRADUAL, finding=LAST_ITERATION, reading=CEILING, **EACH_PREFIX)
def few_unsuccessful_iterations() -> Checks:
    r"""Under (2.10), if $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$|\mathcal U_j| \le \left\lceil -\frac{\log\gamma_3}{\log\gamma_1}|\mathcal S_j|
    + \frac{\log(\bar\sigma/\sigma_0)}{\log\gamma_1} \right\rceil.$$"""
    weights_are_bounded(k)
    yield at_most(failures[k + 1], ceil(bound_2_13(successes[k + 1], sigma_bar)))


@theorem("Theorem 2.1", equation="2.13", form="repaired", assuming=GRADUAL, regimes=OUTCOMES, **EACH_PREFIX)
def few_unsuccessful_iterations_repaired() -> Checks:
    r"""The bound (2.13) holds if $\sigma_k \le \bar\sigma$ for all $k \le j + 1$."""
    weights_are_bounded(k + 1)
    yield at_most(failures[k + 1], ceil(bound_2_13(successes[k + 1], sigma_bar)))


@theorem("Theorem 2.1", equation="2.14", assuming=FLOORED, finding=LAST_ITERATION, **EACH_PREFIX)
def few_unsuccessful_iterations_above_a_floor() -> Checks:
    r"""If $\sigma_k \ge \sigma_{\min}$ for all $k$, and $\sigma_k \le \bar\sigma$ for all $k \le j$, then
    $$|\mathcal U_j| \le \left\lceil (|\mathcal S_j| + 1) \frac{\log(\bar\sigma/\sigma_{\min})}{\log\gamma_1}
    \right\rceil.$$"""
    weights_are_bounded(k)
    yield at_most(failures[k + 1], ceil(bound_2_14(successes[k + 1], sigma_bar)))


@theorem("Theorem 2.1", equation="2.14", form="repaired", assuming=FLOORED, regimes=OUTCOMES, **EACH_PREFIX)
def few_unsuccessful_iterations_above_a_floor_repaired() -> Checks:
    r"""The bound (2.14) holds if $\sigma_k \le \bar\sigma$ for all $k \le j + 1$."""
    weights_are_bounded(k + 1)
    yield at_most(failures[k + 1], ceil(bound_2_14(successes[k + 1], sigma_bar)))


@theorem(
    "Theorem 2.1",
    equation="rounding",
    form="repaired",
    assuming=[GRADUAL, FLOORED],
    regimes=OUTCOMES,
    effort=0.3,
    **EACH_PREFIX,
)
def few_unsuccessful_iterations_rounded_past_ties() -> Checks:
    r"""Under (2.10) to (2.12) as printed, (2.13) and (2.14) hold with $\lfloor\cdot\rfloor + 1$ for the ceiling. So
    they can fail only where its argument is an integer, and then by one."""
    weights_are_bounded(k)
    for label, bound in (("(2.13)", bound_2_13), ("(2.14)", bound_2_14)):
        yield at_most(failures[k + 1], floor(bound(successes[k + 1], sigma_bar)) + 1, label=label)


@theorem("Theorem 2.1", equation="gamma-3", assuming=FLOORED, regimes=OUTCOMES, effort=0.3, **EACH_PREFIX)
def a_floor_limits_each_reduction() -> Checks:
    r"""If $\sigma_{\min} \le \sigma_k \le \bar\sigma$, then (2.10) holds with $\gamma_3 = \sigma_{\min}/\bar\sigma$."""
    assume(all_of(k < N, very_successful, sigma <= sigma_bar))
    yield at_most(sigma_min / sigma_bar * sigma, sigma[k + 1])


def gradient_levels(run: ArcRun) -> list[Real]:
    return levels(point.g_norm for point in run.points)[:8]


def _hardest_gain(value: Any) -> list[Real]:
    """The α that brings (2.19) nearest to failing. With the model decreases in falling order d₁ ≥ d₂ ≥ …, the choice
    αε² = d_m admits m iterations, so m is chosen to maximise m · d_m."""
    gains = [it.step.decrease for it in value.instance.iterations if it.successful and it.point.g_norm > value(epsilon)]
    ranked = sorted(enumerate(sorted(gains, reverse=True), 1), key=lambda pair: pair[0] * pair[1])
    return [gain / value(epsilon) ** 2 for _, gain in ranked[-1:]]


def _gains_enough(run: ArcRun, k: int, level: Real, gain: Real) -> bool:
    it = run.iterations[k]
    return it.successful and it.point.g_norm > level and reaches(it.step.decrease, gain)


# The proof knows nothing of F or of the set. The test takes F = ‖g‖, p = 2, and the largest set that (2.18) allows.
p = Scalar.symbol("p", about="the order in (2.18)", read=lambda run: 2)
alpha = Scalar.variable(r"\alpha", "the constant of (2.18)", _hardest_gain)
measure = Scalar.symbol("F", k, about="any measure of optimality", read=lambda run, k: run.points[k].g_norm)
gain = alpha * epsilon**p
chosen = Formula.symbol(r"[# \in \mathcal{S}_o]", k, epsilon, gain, about="any set of iterations", read=_gains_enough)
chosen_count = count(r"|\mathcal{S}_o|", chosen, "the number of those before $k$")
kappa_p = gap / (eta_1 * alpha)


def chosen_iterations_gain() -> None:
    assume(all_of(epsilon > 0, alpha > 0, p > 0))
    assume(each_iteration(implies(chosen, all_of(successful, measure > epsilon, decrease >= gain))))


@theorem(
    "Theorem 2.2", equation="2.19", assuming=[ARC, BOUNDED_BELOW], given=arc_runs, each=gradient_levels, effort=0.3
)
def few_successful_iterations() -> Checks:
    r"""Let $f(x_k) \ge f_{low}$, and let $\mathcal S_o$ be a set of successful iterations with $F_k > \epsilon$. If the
    model falls by at least $\alpha\epsilon^p$ on each, then
    $|\mathcal S_o| \le \lceil (f(x_0) - f_{low}) \epsilon^{-p} / (\eta_1\alpha) \rceil$."""
    chosen_iterations_gain()
    yield at_most(chosen_count[N], ceil(kappa_p / epsilon**p))


@theorem(
    "Theorem 2.2",
    equation="2.19",
    form="sharpened",
    assuming=[ARC, BOUNDED_BELOW],
    given=arc_runs,
    each=gradient_levels,
)
def few_successful_iterations_sharpened() -> Checks:
    r"""The bound (2.19) holds without its ceiling, as the paper's proof shows."""
    chosen_iterations_gain()
    yield at_most(chosen_count[N], kappa_p / epsilon**p, constant=1)
