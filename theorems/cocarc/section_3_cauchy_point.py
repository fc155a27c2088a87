"""Section 3, Lemmas 3.2 and 3.6: the generalized Cauchy point exists, and what it says of χ."""

from reference_solvers.cocarc.model import FeasibleStep
from reference_solvers.numerics.vectors import norm
from theorems.cocarc import premises
from theorems.cocarc.instances.steps import EXITS, STEP_LENGTHS, feasible_steps, regimes_of
from theorems.common.sets import KINDS
from verify import Checks, assume, at_least, at_most, claim, equal, greater, reaches, regime, that

EVERY_SEARCH = (*KINDS, *EXITS, *STEP_LENGTHS)
BRIEF = 0.1  # the effort for bounds that the simplest instances attain


def case_of(step: FeasibleStep) -> Checks:
    yield from map(regime, regimes_of(step))


def beyond_one(step: FeasibleStep) -> Checks:
    assume(reaches(step.norm, 1))
    yield at_least(step.chi_within, step.chi, constant=1, scale=step.size, label="χ")
    yield at_least(step.chi, step.pi, constant=1, scale=step.size, label="π")


def within_one(step: FeasibleStep) -> Checks:
    assume(reaches(1, step.norm))
    yield at_least(step.pi, step.chi, constant=1, scale=step.size / step.norm, label="π")
    yield at_least(step.chi, step.chi_within, constant=1, scale=step.size, label="χ")


@claim("Lemma 3.2", equation="3.10", given=feasible_steps, uses=["Lemma 3.1"], effort=BRIEF)
def long_cauchy_step(step: FeasibleStep) -> Checks:
    r"""If $\|s_k^{GC}\| \ge 1$, then $\chi(x_k, \|s_k^{GC}\|) \ge \chi_k \ge \pi_k^{GC}$."""
    yield from beyond_one(step.cauchy)


@claim("Lemma 3.2", equation="3.11", given=feasible_steps, uses=["Lemma 3.1"], effort=BRIEF)
def short_cauchy_step(step: FeasibleStep) -> Checks:
    r"""If $\|s_k^{GC}\| \le 1$, then $\pi_k^{GC} \ge \chi_k \ge \chi(x_k, \|s_k^{GC}\|)$."""
    yield from within_one(step.cauchy)


@claim("Lemma 3.2", equation="3.12", given=feasible_steps, uses=["Lemma 3.1"], effort=BRIEF)
def long_step(step: FeasibleStep) -> Checks:
    r"""If $\|s_k\| \ge 1$, then $\chi(x_k, \|s_k\|) \ge \chi_k \ge \pi_k^+$."""
    yield from beyond_one(step)


@claim("Lemma 3.2", equation="3.13", given=feasible_steps, uses=["Lemma 3.1"], effort=BRIEF)
def short_step(step: FeasibleStep) -> Checks:
    r"""If $\|s_k\| \le 1$, then $\pi_k^+ \ge \chi_k \ge \chi(x_k, \|s_k\|)$."""
    yield from within_one(step)


@claim("Lemma 3.2", equation="3.14", given=feasible_steps, uses=["Lemma 3.1"], regimes=EVERY_SEARCH)
def cauchy_step_attains_the_measure(step: FeasibleStep) -> Checks:
    r"""$-\langle g_k, s_k^{GC}\rangle = \chi(x_k, \|s_k^{GC}\|) \ge 0$."""
    yield from case_of(step)
    yield from (equal(-step.cauchy.gs, step.cauchy.chi_within, scale=step.cauchy.size), at_least(-step.cauchy.gs, 0))


@claim(
    "Lemma 3.2",
    equation="3.15",
    given=feasible_steps,
    uses=["Lemma 3.1"],
    proof=[premises.not_critical, premises.arc_is_optimal, premises.cauchy_monotone, premises.tangent_bound],
    effort=2 * BRIEF,
)
def cauchy_point_bounds_the_measure(step: FeasibleStep) -> Checks:
    r"""$\chi_k \le \chi(x_k, \|s_k^{GC}\|) + 2\|P_{T(x_k^{GC})}[-g_k]\|$."""
    cauchy = step.cauchy
    yield at_most(step.chi - cauchy.pi * cauchy.norm, cauchy.slope, constant=2, scale=cauchy.size)


@claim("Lemma 3.2", equation="3.15", form="sharpened", given=feasible_steps, effort=2 * BRIEF)
def cauchy_point_bounds_the_measure_sharpened(step: FeasibleStep) -> Checks:
    r"""The factor 2 of (3.15) can be 1."""
    yield at_most(step.chi - step.cauchy.chi_within, step.cauchy.slope, constant=1, scale=step.cauchy.size)


@claim(
    "Lemma 3.6",
    given=feasible_steps,
    uses=["Lemma 3.1", "Lemma 3.2", "Lemma 3.5"],
    regimes=[*EVERY_SEARCH, "doubles", "bisects"],
    reading="Step 1.3 returns to Step 1.1.",
    note="A search that does not end is reported as an error of this claim.",
    effort=BRIEF,
)
def the_search_ends(step: FeasibleStep) -> Checks:
    r"""If $\chi_k > 0$, the loop of Step 1 ends, at a point $P_{\mathcal F}[x_k - tg_k]$ with $t > 0$ that meets (2.4),
    and (2.5) or (2.6)."""
    site, ts = step.problem.site, [t for t, _ in step.problem.trials]
    yield from case_of(step)
    if len(ts) > 1:
        yield regime("doubles" if ts[1] > ts[0] else "bisects")
    on_arc = site.region.project(site.x - ts[-1] * site.g)
    yield greater(ts[-1], 0)
    yield equal(norm(step.cauchy.end - on_arc), 0, scale=site.extent + ts[-1] * site.g_norm)
    yield from premises.falls_enough(step)
    yield from premises.search_ends(step)


@claim("Algorithm 2.1", equation="2.9", given=feasible_steps, uses=["Lemma 3.6"], regimes=KINDS, effort=BRIEF)
def the_step_exists(step: FeasibleStep) -> Checks:
    r"""Step 2 can be carried out: each kind of step that is drawn ends in $\mathcal F$ and meets (2.9)."""
    yield from case_of(step)
    yield that(step.problem.site.region.contains(step.end), "feasible")
    yield from premises.beats_cauchy(step)
