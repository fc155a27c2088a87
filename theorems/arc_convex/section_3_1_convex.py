"""Section 3.1: ARC(g2) on convex objectives."""

from theorems.arc.instances.runs import OUTCOMES
from theorems.arc.section_4_subspaces import is_global
from theorems.arc_convex.algorithm import SIGMA_FLOOR
from theorems.arc_convex.counts import EXPLICIT, OUT_OF_REACH, few_large_gradients, gap_tolerances, gradient_levels
from theorems.arc_convex.counts import reached_within
from theorems.arc_convex.instances.runs import DEGENERATE, convex_g2_runs, convex_s_runs
from theorems.arc_convex.instances.subspaces import subspaces_along_a_run
from theorems.arc_convex.notation import *
from verify.proof import sqrt

KAPPA = r"(63) is read as $\kappa_{m(g2)}^c = 1/(6D\sqrt{6DL_1})$."
SUBLINEAR = ["Lemma 2.4", "Lemma 3.1", "Lemma 3.2"]


@theorem("Algorithm 1.2", given=convex_g2_runs, regimes=["proper subspace", *DEGENERATE], effort=0)
def the_solver_is_arc_g2() -> Checks:
    r"""The reference solver's runs obey the rules of ARC(g2), with exact Hessians. So at each of their iterates some
    subspace that holds $g_k$ has a minimiser that meets TC.g2 and the Cauchy condition (2)."""
    yield when(~each_iteration(is_global), regime("proper subspace"))
    for rule in (*ARC_G2, EXACT):
        yield that(rule.formula, rule.name)


any_subspace = Subspace.symbol(r"\mathcal{L}'", k, about="any subspace", read=lambda run, k: run.basis(k))
s_m = VectorTerm.symbol("s^m", k, about="the model's minimiser there", read=lambda run, k: run.model_minimiser(k))
rival = VectorTerm.variable("u", tries=lambda value: [value(s_m / 2), value(2 * s_m)])
s_star = VectorTerm.variable("s^*", "a step that lowers $f$", lambda value: [value.instance.best_step(value(k))])
MODEL_MINIMUM = Assumption(
    "Minimum in (62)",
    each_iteration(for_all(rival, implies(any_subspace.contains(rival), model_change(s_m) <= model_change(rival)))),
    "In Lemma 3.2, $s_k^m$ attains the model's minimum over the subspace.",
    "definition",
)
rank = Index.symbol(r"\mathrm{rank}", k, read=lambda run, k: len(run.basis(k)))
n = Index.symbol("n", read=lambda run: len(run.x0))
RANKS = {"line": (rank < n) & (rank <= 1), "larger proper subspace": (rank < n) & (rank > 1), "whole space": rank >= n}


@theorem(
    "Lemma 3.2",
    equation="62",
    assuming=[ARC, SMOOTH_CONVEX, MODEL_MINIMUM],
    given=subspaces_along_a_run,
    each=lambda run: run.iterations[-1:],
    regimes=list(RANKS),
    reading=KAPPA,
    note=r"It is proved for every $s^*$ of the subspace that does not raise $f$, and tested near the minimiser.",
    effort=0.5,
)
def model_falls_with_the_best_decrease() -> Checks:
    r"""Under AF.6′, AF.7 and AF.8, with $B_k = H(x_k)$, let $s_k^*$ minimise $f(x_k + s)$ over a subspace that holds
    $g_k$. The model's minimum there is at most $f(x_k) - 2\kappa_{m(g2)}^c(f(x_k) - f(x_k + s_k^*))^{3/2}$, with
    $\kappa_{m(g2)}^c$ from (63)."""
    assume(k < N)
    assume(all_of(any_subspace.contains(g), any_subspace.contains(s_star), f(x + s_star) <= f(x)))
    yield from (when(condition, regime(name)) for name, condition in RANKS.items())
    yield at_least(-model_change(s_m), kappa_m_g2 * (f(x) - f(x + s_star)) ** THREE_HALVES, constant=2)


G2: dict[str, Any] = {"assuming": [ARC_G2, SMOOTH_CONVEX, SIGMA_FLOOR], "given": convex_g2_runs}
MAIN: dict[str, Any] = {"uses": SUBLINEAR, "regimes": [*OUTCOMES, *DEGENERATE], "note": OUT_OF_REACH, **G2}


@theorem("Theorem 3.3", equation="69", reading=KAPPA, effort=0.5, **MAIN)
def gap_falls_with_the_square() -> Checks:
    r"""Under AF.6′, AF.7, AF.8 and (20), ARC(g2) with $B_k = H(x_k)$ has
    $\Delta_j \le (|\mathcal S_j|\eta_1\beta\kappa_{m(g2)}^c)^{-2}$ for all $j$, with $\beta$ from (70)."""
    assume(k < N)
    assume(successes[k + 1] > 0)
    yield at_most(Delta, (kappa_s_g2 / successes[k + 1]) ** 2, constant=1)


@theorem("Theorem 3.3", equation="69", form="sharpened", regimes=DEGENERATE, effort=0.3, **G2)
def reciprocal_root_of_the_gap_grows_steadily() -> Checks:
    r"""The proof of (69) gives $\Delta_{j+1}^{-1/2} - \Delta_0^{-1/2} \ge |\mathcal S_j|\eta_1\beta\kappa_{m(g2)}^c$,
    which asks for progress from the first success on."""
    assume(k < N)
    assume((successes[k + 1] > 0) & (Delta[k + 1] > 0))
    yield at_least(1 / sqrt(Delta[k + 1]) - 1 / sqrt(Delta[0]), successes[k + 1] / kappa_s_g2, constant=1)


@theorem("Theorem 3.3", equation="71", each=gap_tolerances, effort=0.5, **MAIN)
def successful_iterations_of_arc_g2() -> Checks:
    r"""Under the same hypotheses, for any $\epsilon > 0$, it reaches $\Delta_j \le \epsilon$ within
    $\lceil\kappa_{s(g2)}^c/\sqrt\epsilon\rceil$ successful iterations, where
    $\kappa_{s(g2)}^c = 1/(\eta_1\beta\kappa_{m(g2)}^c)$."""
    yield from reached_within(Delta, ceil(kappa_s_g2 / sqrt(epsilon)))


SHARPENED: dict[str, Any] = {"form": "sharpened", "effort": 0.2, **G2}


@theorem("Theorem 3.3", equation="71", each=gap_tolerances, **SHARPENED)
def successful_iterations_of_arc_g2_sharpened() -> Checks:
    r"""The successful iterations number at most a sixth of the bound (71)."""
    yield from reached_within(Delta, ceil(kappa_s_g2 / sqrt(epsilon)), constant=Fraction(1, 6))


ANOTHER_WAY = (
    r"The second inequality of (74) is short of a factor 2: (50) gives $\|g_k\|^3 \le 2\kappa_H\sqrt{2\kappa_H}"
    r"\Delta_k^{3/2}$. The proof here compares $s_k$ with a multiple of $x_* - x_k$ instead, and keeps the constants."
)


@theorem("Theorem 3.3", equation="78", uses=SUBLINEAR, regimes=DEGENERATE, note=ANOTHER_WAY, effort=0.5, **G2)
def each_success_gains() -> Checks:
    r"""Under the same hypotheses, $\Delta_k - \Delta_{k+1} \ge 2\eta_1\beta\kappa_{m(g2)}^c\Delta_k^{3/2}$ for all
    $k \in \mathcal S$."""
    assume((k < N) & successful)
    yield at_least(Delta - Delta[k + 1], Delta**THREE_HALVES / kappa_s_g2, constant=2)


@theorem("Theorem 3.3", equation="78", **SHARPENED)
def each_success_gains_sharpened() -> Checks:
    r"""The factor 2 of (78) can be 12."""
    assume((k < N) & successful)
    yield at_least(Delta - Delta[k + 1], Delta**THREE_HALVES / kappa_s_g2, constant=12)


EARLY: dict[str, Any] = {"assuming": [ARC_S, SMOOTH_CONVEX, SIGMA_FLOOR], "given": convex_s_runs, "reading": KAPPA}


def early_successes_gain(constant: Fraction | int) -> Checks:
    assume((k < N) & successful & (norm(g) > kappa_G / 2))
    yield at_least(Delta - Delta[k + 1], eta_1 * kappa_m_g2 * early_share * Delta**THREE_HALVES, constant=constant)


@theorem("Remark early stages", equation="77", uses=["Lemma 2.4", "Lemma 3.2"], regimes=DEGENERATE, effort=0.3, **EARLY)
def early_successes_of_arc_s_gain() -> Checks:
    r"""Under the hypotheses of Theorem 3.3, but for ARC(S), each $k \in \mathcal S$ with $\|g_k\| > \kappa_G/2$ has
    $$\Delta_k - \Delta_{k+1} \ge \frac14\eta_1\kappa_{m(g2)}^c
    \left(\frac{\kappa_G\Delta_k}{\kappa_HD}\right)^{3/2}.$$"""
    yield from early_successes_gain(1)


@theorem("Remark early stages", equation="77", form="sharpened", effort=0.2, **EARLY)
def early_successes_of_arc_s_gain_sharpened() -> Checks:
    r"""The factor $1/4$ of (77) can be $15/16$."""
    yield from early_successes_gain(Fraction(15, 4))


@theorem(
    "Remark large gradients",
    equation="ARC(g2)",
    each=gradient_levels,
    uses=["Theorem 3.3"],
    regimes=DEGENERATE,
    note=f"{EXPLICIT} The paper speaks of all iterations; Theorem 2.1 and (57) bound the others by a multiple of "
    f"these. {OUT_OF_REACH}",
    effort=0.3,
    **G2,
)
def few_large_gradients_of_arc_g2() -> Checks:
    r"""Under the hypotheses of Theorem 3.3, at most $\lceil\sqrt{2\kappa_H}\kappa_{s(g2)}^c/\epsilon\rceil$ successful
    iterations in all have $\|g_k\| > \epsilon$."""
    yield from few_large_gradients(ceil(sqrt(2 * kappa_H) * kappa_s_g2 / epsilon))


@theorem("Remark large gradients", equation="ARC(g2)", each=gradient_levels, **SHARPENED)
def few_large_gradients_of_arc_g2_sharpened() -> Checks:
    r"""The successful iterations of ARC(g2) with $\|g_k\| > \epsilon$ number at most a sixth of that bound."""
    yield from few_large_gradients(ceil(sqrt(2 * kappa_H) * kappa_s_g2 / epsilon), Fraction(1, 6))
