"""Section 3: what the Cauchy condition alone gives."""

from theorems.arc.instances.heavy import any_or_borderline_runs, heavy_or_borderline_iterations
from theorems.arc.instances.runs import OUTCOMES, ArcRun, arc_runs, arc_runs_or_long_ramps
from theorems.arc.instances.steps import OneStep, cauchy_steps
from theorems.arc.notation import *
from theorems.common.iterations import iterations
from theorems.common.tolerances import Arrival, arrivals, counts_until_arrival, just_below

ANY_STEP: dict[str, Any] = {"given": cauchy_steps, "seen_as": OneStep}
FIRST_ORDER = [ARC, AF_4, AF_4_REJECTED, AM_1]
reach = minimum(norm(g) / (1 + norm(B)), sqrt(norm(g) / sigma) / 2)
weight = sqrt(sigma * norm(g))


@theorem("Lemma 3.1", equation="3.3", assuming=[CAUCHY], **ANY_STEP)
def cauchy_decrease() -> Checks:
    r"""A step that does as well as the Cauchy point has
    $$f(x_k) - m_k(s_k) \ge \frac{\|g_k\|}{6\sqrt2}
    \min\left(\frac{\|g_k\|}{1 + \|B_k\|}, \frac12\sqrt{\frac{\|g_k\|}{\sigma_k}}\right).$$"""
    assume((k < N) & (sigma > 0))
    yield at_least(decrease, norm(g) * reach, constant=1 / (6 * sqrt(2)))


@theorem("Lemma 3.1", equation="3.3", form="sharpened", assuming=[CAUCHY], **ANY_STEP)
def cauchy_decrease_sharpened() -> Checks:
    r"""The constant $1/(6\sqrt2)$ of (3.3) can be $(8\sqrt2 - 10)/3$."""
    assume((k < N) & (sigma > 0))
    yield at_least(decrease, norm(g) * reach, constant=(8 * sqrt(2) - 10) / 3)


@theorem("Remark model falls", equation="2.7", assuming=[CAUCHY], uses=["Lemma 3.1"], **ANY_STEP)
def model_falls_unless_stationary() -> Checks:
    r"""If $g_k \ne 0$, a step that does as well as the Cauchy point has $m_k(s_k) < f(x_k)$."""
    assume(all_of(k < N, sigma > 0, norm(g) > 0))
    yield greater(decrease, 0)


@theorem("Lemma 3.1", equation="3.4", assuming=[CAUCHY, AM_1], effort=3, **ANY_STEP)
def step_is_short() -> Checks:
    r"""If $\|B_k\| \le \kappa_B$, a step that does as well as the Cauchy point has
    $\|s_k\| \le \frac{3}{\sigma_k}\max(\kappa_B, \sqrt{\sigma_k\|g_k\|})$."""
    assume((k < N) & (sigma > 0))
    yield at_most(norm(s), maximum(kappa_B, weight) / sigma, constant=3)


AROUND_THE_THRESHOLD: dict[str, Any] = {"given": heavy_or_borderline_iterations, "each": iterations}
unit = (kappa_H + kappa_B) / (1 - eta_2)


def very_successful_beyond(constant: Scalar | Fraction) -> Checks:
    """The second check is the contrapositive of the first, and measures the slack in the constant."""
    assume(k < N)
    yield when(weight > constant * unit, that(very_successful))
    yield when(~very_successful, side_check(at_most(weight, unit, constant=constant)))


@theorem("Lemma 3.2", equation="3.5", assuming=FIRST_ORDER, uses=["Lemma 3.1"], **AROUND_THE_THRESHOLD)
def heavy_weight_is_very_successful() -> Checks:
    r"""Under AF.4 and AM.1, iteration $k$ is very successful if
    $$\sqrt{\sigma_k\|g_k\|} > \kappa_{HB} = \frac{108\sqrt2}{1 - \eta_2}(\kappa_H + \kappa_B).$$"""
    yield from very_successful_beyond(108 * sqrt(2))


@theorem("Lemma 3.2", equation="3.5", form="sharpened", assuming=FIRST_ORDER, **AROUND_THE_THRESHOLD)
def heavy_weight_is_very_successful_sharpened() -> Checks:
    r"""In (3.5), $108\sqrt2$ can be $22/27$."""
    yield from very_successful_beyond(HEAVY)


@theorem("Lemma 3.2", equation="3.6", assuming=FIRST_ORDER, **AROUND_THE_THRESHOLD)
def heavy_weight_does_not_grow() -> Checks:
    r"""Under AF.4 and AM.1, if $\sqrt{\sigma_k\|g_k\|} > \kappa_{HB}$, then $\sigma_{k+1} \le \sigma_k$."""
    assume((k < N) & (weight > kappa_HB))
    yield at_most(sigma[k + 1], sigma)


def lowest_gradients(run: ArcRun) -> list[dict[Any, Any]]:
    """Each k, with ε just below all the gradients up to there."""
    return [{k: it.k, epsilon: just_below(min(p.g_norm for p in run.points[: it.k + 1]))} for it in run.iterations]


def weight_is_within(constant: Fraction | int) -> Checks:
    assume(all_of(k <= N, epsilon > 0, sigma > sigma[0]))
    assume(all_before(k + 1, norm(g) > epsilon))
    yield at_most(sigma, gamma_2 * kappa_HB**2 / epsilon, constant=constant)


@theorem(
    "Lemma 3.3",
    equation="3.13",
    assuming=FIRST_ORDER,
    given=arc_runs,
    each=lowest_gradients,
    uses=["Lemma 3.2"],
    regimes=OUTCOMES,
)
def weight_is_bounded() -> Checks:
    r"""Under AF.4 and AM.1, if $\|g_k\| > \epsilon$ for all $k \le j$, then
    $\sigma_k \le \max(\sigma_0, \gamma_2\kappa_{HB}^2/\epsilon)$ for all $k \le j$."""
    yield from weight_is_within(1)


@theorem(
    "Lemma 3.3",
    equation="3.13",
    form="sharpened",
    assuming=FIRST_ORDER,
    given=any_or_borderline_runs,
    each=lowest_gradients,
)
def weight_is_bounded_sharpened() -> Checks:
    r"""In (3.13), $\kappa_{HB}$ can have $22/27$ for $108\sqrt2$, which divides the second term by more than 35,000."""
    yield from weight_is_within(LIGHTER)


def small_gradients(run: ArcRun) -> list[Arrival]:
    """ε ≤ 1 with ‖g_0‖ > ε. The index j is the paper's j₁ + 1."""
    return list(arrivals([point.g_norm for point in run.points], most=1))


not_yet_critical = all_before(j, norm(g) > epsilon)


def until_the_gradient_is_small() -> None:
    assume(all_of(j <= N, epsilon > 0, epsilon <= 1))
    assume(not_yet_critical)
    counts_until_arrival()


UNTIL_CRITICAL: dict[str, Any] = {"given": arc_runs, "each": small_gradients}
COUNTING = ["Theorem 2.2", "Lemma 3.1", "Lemma 3.3"]
OUT_OF_REACH = (
    "This bound is at least 5184 on every problem, and no run that is drawn is so long. The evidence is its proof."
)


@theorem("Corollary 3.4", equation="3.20", assuming=FIRST_ORDER, uses=COUNTING[1:], effort=0.5, **UNTIL_CRITICAL)
def each_step_gains_epsilon_squared() -> Checks:
    r"""Under AF.4 and AM.1, for $\epsilon \in (0, 1]$, $f(x_k) - m_k(s_k) \ge \alpha_C\epsilon^2$ until $\|g\|$ first
    falls to $\epsilon$, with $\alpha_C$ from (3.16)."""
    until_the_gradient_is_small()
    assume(k < j)
    yield at_least(decrease, alpha_C * epsilon**2, constant=1)


@theorem(
    "Corollary 3.4",
    equation="3.15",
    assuming=[FIRST_ORDER, BOUNDED_BELOW],
    uses=COUNTING,
    reading=CEILING,
    note=OUT_OF_REACH,
    **UNTIL_CRITICAL,
)
def successful_iterations_of_arc() -> Checks:
    r"""Under AF.4 and AM.1, for $\epsilon \in (0, 1]$ and $\|g_0\| > \epsilon$, ARC reaches $\|g\| \le \epsilon$ within
    $\lceil\kappa_C^s\epsilon^{-2}\rceil$ successful iterations, with $\kappa_C^s$ from (3.16)."""
    until_the_gradient_is_small()
    yield at_most(successes[j], ceil(kappa_C_s / epsilon**2), constant=1)


@theorem(
    "Corollary 3.4",
    equation="3.17",
    assuming=[FIRST_ORDER, BOUNDED_BELOW, SHRINKS_SLOWLY],
    uses=[*COUNTING, "Theorem 2.1"],
    regimes=OUTCOMES,
    note=OUT_OF_REACH,
    **UNTIL_CRITICAL,
)
def all_iterations_of_arc() -> Checks:
    r"""With (2.10) as well, it takes at most $\lceil\kappa_C\epsilon^{-2}\rceil$ iterations in all, with $\kappa_C$
    from (3.18). Their number is $j_1 + 1$, so this bounds $j_1$ too."""
    until_the_gradient_is_small()
    yield at_most(j, ceil(kappa_C / epsilon**2), constant=1)


SHARPENED: dict[str, Any] = {
    "form": "sharpened",
    "given": arc_runs_or_long_ramps,
    "each": small_gradients,
    "effort": 0.3,
}


@theorem("Corollary 3.4", equation="3.20", assuming=FIRST_ORDER, **SHARPENED | UNTIL_CRITICAL)
def each_step_gains_epsilon_squared_sharpened() -> Checks:
    r"""(3.20) holds with $\frac{45}{4}\alpha_C$ for $\alpha_C$."""
    until_the_gradient_is_small()
    assume(k < j)
    yield at_least(decrease, alpha_C * epsilon**2, constant=GAIN)


@theorem("Corollary 3.4", equation="3.15", assuming=[FIRST_ORDER, BOUNDED_BELOW], reading=CEILING, **SHARPENED)
def successful_iterations_of_arc_sharpened() -> Checks:
    r"""The successful iterations number at most $4/45$ of the bound (3.15)."""
    until_the_gradient_is_small()
    yield at_most(successes[j], ceil(kappa_C_s / epsilon**2), constant=1 / GAIN)


heaviest = maximum(sqrt(sigma[0]), sqrt(gamma_2) * kappa_HB_sharp)


@theorem("Corollary 3.4", equation="3.16", assuming=[FIRST_ORDER, BOUNDED_BELOW], **SHARPENED | UNTIL_CRITICAL)
def successful_iterations_with_the_sharp_threshold() -> Checks:
    r"""With $\kappa_{HB}' = \frac{22}{27}(\kappa_H + \kappa_B)/(1 - \eta_2)$, the $\kappa_C^s$ of (3.16) can be
    $$\frac{10}{3\eta_1}(f(x_0) - f_{low})\max(\sqrt{\sigma_0}, \sqrt{\gamma_2}\kappa_{HB}').$$
    Where the second term prevails, that is over 950 times smaller."""
    until_the_gradient_is_small()
    yield at_most(successes[j], gap * heaviest / (eta_1 * epsilon**2), constant=Fraction(10, 3))


@theorem("Corollary 3.4", equation="3.17", assuming=[FIRST_ORDER, BOUNDED_BELOW, SHRINKS_SLOWLY], **SHARPENED)
def all_iterations_of_arc_sharpened() -> Checks:
    r"""With (2.10) as well, all iterations number at most $4/45$ of the bound (3.17)."""
    until_the_gradient_is_small()
    yield at_most(j, ceil(kappa_C / epsilon**2), constant=1 / GAIN)
