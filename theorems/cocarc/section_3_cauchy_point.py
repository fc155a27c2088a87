"""Section 3, Lemmas 3.2 and 3.6: the generalized Cauchy point exists, and what it says of χ."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.cocarc.findings import STEP_1_3
from theorems.cocarc.instances.runs import cocarc_runs
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS, OneFeasibleStep, feasible_steps
from theorems.cocarc.notation import *
from theorems.common.sets import KINDS

EVERY_SEARCH = (*KINDS, *EXITS, *STEP_LENGTHS)
ANY_STEP: dict[str, Any] = {"given": feasible_steps, "seen_as": OneFeasibleStep}
BRIEFLY: dict[str, Any] = ANY_STEP | {"effort": 0.1}  # the simplest instances attain these bounds


def cases(names: tuple[str, ...] = EVERY_SEARCH) -> Checks:
    for name in names:
        yield when(Formula.symbol(name, read=lambda run, name=name: name in run.regimes), regime(name))


def beyond_one(step: VectorTerm) -> Checks:
    assume(at_an_iterate & (norm(step) >= 1))
    yield at_least(measure(x, g, norm(step)), chi, constant=1, label="χ")
    yield at_least(chi, measure(x, g, norm(step)) / norm(step), constant=1, label="π")


def within_one(step: VectorTerm) -> Checks:
    assume(all_of(at_an_iterate, norm(step) > 0, norm(step) <= 1))
    yield at_least(measure(x, g, norm(step)) / norm(step), chi, constant=1, label="π")
    yield at_least(chi, measure(x, g, norm(step)), constant=1, label="χ")


@theorem("Lemma 3.2", equation="3.10", assuming=[MEASURE], **BRIEFLY)
def long_cauchy_step() -> Checks:
    r"""If $\|s_k^{GC}\| \ge 1$, then $\chi(x_k, \|s_k^{GC}\|) \ge \chi_k \ge \pi_k^{GC}$."""
    yield from beyond_one(s_GC)


@theorem("Lemma 3.2", equation="3.11", assuming=[MEASURE], **BRIEFLY)
def short_cauchy_step() -> Checks:
    r"""If $\|s_k^{GC}\| \le 1$, then $\pi_k^{GC} \ge \chi_k \ge \chi(x_k, \|s_k^{GC}\|)$."""
    yield from within_one(s_GC)


@theorem("Lemma 3.2", equation="3.12", assuming=[MEASURE], **BRIEFLY)
def long_step() -> Checks:
    r"""If $\|s_k\| \ge 1$, then $\chi(x_k, \|s_k\|) \ge \chi_k \ge \pi_k^+$."""
    yield from beyond_one(s)


@theorem("Lemma 3.2", equation="3.13", assuming=[MEASURE], **BRIEFLY)
def short_step() -> Checks:
    r"""If $\|s_k\| \le 1$, then $\pi_k^+ \ge \chi_k \ge \chi(x_k, \|s_k\|)$."""
    yield from within_one(s)


@theorem("Lemma 3.2", equation="3.14", assuming=[MEASURE, CAUCHY_POINT], regimes=EVERY_SEARCH, **ANY_STEP)
def cauchy_step_attains_the_measure() -> Checks:
    r"""$-\langle g_k, s_k^{GC}\rangle = \chi(x_k, \|s_k^{GC}\|) \ge 0$."""
    assume(at_an_iterate)
    yield from cases()
    yield from (equal(-(g @ s_GC), measure(x, g, norm(s_GC))), at_least(-(g @ s_GC), 0))


@theorem("Lemma 3.2", equation="3.15", assuming=[MEASURE, TANGENT, CAUCHY_POINT], effort=0.2, **ANY_STEP)
def cauchy_point_bounds_the_measure() -> Checks:
    r"""$\chi_k \le \chi(x_k, \|s_k^{GC}\|) + 2\|P_{T(x_k^{GC})}[-g_k]\|$."""
    assume(at_an_iterate)
    yield at_most(chi - measure(x, g, norm(s_GC)), cauchy_slope, constant=2)


@theorem(
    "Lemma 3.2", equation="3.15", form="sharpened", assuming=[MEASURE, TANGENT, CAUCHY_POINT], effort=0.2, **ANY_STEP
)
def cauchy_point_bounds_the_measure_sharpened() -> Checks:
    r"""The factor 2 of (3.15) can be 1."""
    assume(at_an_iterate)
    yield at_most(chi - measure(x, g, norm(s_GC)), cauchy_slope, constant=1)


_so_far = Index.variable("n")
power_of_two = by_recursion(r"2^{#}", 1, _so_far, 2 * _so_far)
t_bar = named(r"\bar{t}", maximum(t_0, 2 / (kappa_epp**2 * chi)), "a bound on the trials of Step 1")
narrowest = named(
    r"\delta", (kappa_lbs - kappa_ubs) / (norm(B) + sigma * t_bar * norm(g)), "the least width of a bracket"
)


@theorem(
    "Lemma 3.6",
    assuming=[MEASURE, TANGENT, SEARCH_RANGES, NOT_CRITICAL, SEARCH],
    regimes=[*EVERY_SEARCH, "doubles", "bisects"],
    reading="Step 1.3 returns to Step 1.1.",
    finite_horizon=True,
    note="The bound is ours. It is free of $J$, so the loop ends, and Step 1.2 lets it end only at such a point.",
    **BRIEFLY,
)
def the_search_ends() -> Checks:
    r"""If $\chi_k > 0$, the loop of Step 1 ends, at a point $P_{\mathcal F}[x_k - tg_k]$ with $t > 0$ that meets (2.4),
    and (2.5) or (2.6). For if it rejects $J$ trials, then $2^Jt_0 \le \bar t\max(1, 2\bar t/\delta)$, where
    $$\bar t = \max\left(t_0, \frac{2}{\kappa_{epp}^2\chi_k}\right), \qquad
    \delta = \frac{\kappa_{lbs} - \kappa_{ubs}}{\|B_k\| + \sigma_k\bar t\|g_k\|}.$$"""
    assume(at_an_iterate)
    yield from cases()
    yield when((rejections > 0) & (t_i.replaced({i: 1}) > t_0), regime("doubles"))
    yield when((rejections > 0) & (t_i.replaced({i: 1}) < t_0), regime("bisects"))
    yield that(t_i.replaced({i: rejections}) > 0, "t > 0")
    yield at_most(power_of_two[rejections] * t_0, t_bar * maximum(1, 2 * t_bar / narrowest))


@theorem("Step 1.3", finding=STEP_1_3, **BRIEFLY)
def each_trial_is_computed() -> Checks:
    r"""Step 1.2 tests only points that Step 1.1 has computed. As printed, Step 1.1 runs once in an iteration, so this
    says that no trial is rejected."""
    assume(at_an_iterate)
    yield at_most(rejections, 0)


@theorem("Algorithm 2.1", equation="2.9", uses=["Lemma 3.6"], regimes=KINDS, **BRIEFLY)
def the_step_exists() -> Checks:
    r"""Step 2 can be carried out: each kind of step that is drawn ends in $\mathcal F$ and meets (2.9)."""
    yield from cases(KINDS)
    for rule in (*STEP, SEARCH):
        yield that(rule.formula, rule.name)
    yield at_least(decrease[0], cauchy_decrease[0], label="the margin in (2.9)")


@theorem("Algorithm 2.1", given=cocarc_runs, regimes=OUTCOMES, effort=0)
def the_solver_is_cocarc() -> Checks:
    """The reference solver's runs obey the rules of COCARC, from which all the proofs start."""
    for rule in (*COCARC, SEARCH):
        yield that(rule.formula, rule.name)
