"""Section 2: what the targets keep true throughout Phase 2, and what the algorithm's two tests come to."""

from dataclasses import replace

from reference_solvers.short_step.algorithm import Iterate, Iteration
from theorems.short_step.instances.numbered import Numbered
from theorems.short_step.instances.runs import ENDS, PHASE_2, ShortStepRun, iterates, iterations, short_step_runs
from theorems.short_step.notation import *
from verify import norm

OURS = "This is a note on the text, and no claim of the paper or finding against it."
RUNS: dict[str, Any] = {"given": short_step_runs, "seen_as": Numbered}
EACH_ITERATE, EACH_ITERATION = {**RUNS, "each": iterates}, {**RUNS, "each": iterations}


@theorem("Algorithm 2.1", regimes=[*PHASE_2, *ENDS], effort=0, **RUNS)
def the_solver_is_short_step() -> Checks:
    """The reference solver's runs obey the rules of Algorithm 2.1, from which all the proofs start."""
    for rule in dict.fromkeys([*PHASE_ONE, AS_PRINTED, *PHASE_TWO, END]):
        yield that(rule.formula, rule.name)


@theorem("Lemma 2.2", equation="2.15", assuming=PHASE_TWO, uses=["Lemma 2.1"], regimes=PHASE_2, **EACH_ITERATE)
def objective_is_above_target() -> Checks:
    r"""Under A.1, $f(x_k) - t_k > 0$ for every $k \ge 1$ of Phase 2."""
    assume(is_iterate)
    yield greater(f(x) - t, 0)


@theorem("Lemma 2.2", equation="2.16", assuming=PHASE_TWO, uses=["Lemma 2.1"], regimes=PHASE_2, **EACH_ITERATE)
def merit_is_epsilon() -> Checks:
    r"""Under A.1, $\phi(x_k, t_k) = \epsilon$ for every $k \ge 1$ of Phase 2."""
    assume(is_iterate)
    yield equal(phi, epsilon)


@theorem(
    "Lemma 2.2",
    equation="2.17",
    assuming=PHASE_TWO,
    reading="The extracted text has <. It is read as ≤, which is what the proof gives and Theorem 3.6 uses.",
    **EACH_ITERATE,
)
def objective_is_near_target() -> Checks:
    r"""Under A.1, $|f(x_k) - t_k| \le \epsilon$ for every $k \ge 1$ of Phase 2."""
    assume(is_iterate)
    yield at_most(abs(f(x) - t), epsilon, constant=1)


@theorem("Lemma 2.2", equation="2.18", assuming=[PHASE_TWO, SETS], effort=0.3, **EACH_ITERATE)
def iterates_are_nearly_feasible() -> Checks:
    r"""Under A.1, $\|c(x_k)\| \le \epsilon$ for every $k \ge 1$ of Phase 2, so that $x_k \in \mathcal C_1$."""
    assume(is_iterate)
    yield at_most(norm(c(x)), epsilon, constant=1)
    yield that(in_C_1(x), "in C₁")


@claim(
    "Remark loop test",
    form="observed",
    given=short_step_runs,
    each=iterates,
    uses=["Lemma 2.2"],
    regimes=["successful", "ends in Phase 2"],
    note=f"{OURS} An implementation that leaves this tie to rounding can end Phase 2 at any iterate.",
    effort=0,
)
def loop_test_is_a_tie(run: ShortStepRun, it: Iterate) -> Checks:
    r"""A note on the text: in Phase 2, $\chi(x_k, t_k) \le \epsilon$. The test $\chi \ge \epsilon$ passes just if
    $c + Js = 0$ and $f + g^Ts = t_k$ have a common solution with $\|s\| \le 1$."""
    zero = it.model.shortest_zero
    yield at_most(it.model.chi, run.epsilon, scale=it.model.size)
    yield that(isinstance(it, Iteration) == (zero is not None and reaches(1, norm(zero))), "the test")


@theorem(
    "Remark short steps",
    form="observed",
    assuming=PHASE_TWO,
    uses=["Lemma 2.2"],
    note=rf"{OURS} So on every problem, Phase 2 needs at least of order $1/\epsilon$ iterations to lower $f$ by 1.",
    **EACH_ITERATION,
)
def targets_fall_slowly() -> Checks:
    r"""A note on the text: no iteration lowers the target by as much as $2\epsilon$."""
    assume(is_iteration)
    yield less(t - t[k + 1], epsilon, constant=2)


def starts_within_epsilon(draw: Draw) -> ShortStepRun:
    """Runs of Algorithm 2.1 whose ε and κ_f are placed so that κ_f ε < ‖c(x_0)‖ ≤ ε."""
    run = short_step_runs(draw)
    violation = run.problem.at(run.x0).c_norm
    assume(violation > 0 and reaches(1, violation))
    epsilon = violation ** (1 - draw.real("epsilon_margin", 0, 1))
    kappa_f = draw.share("kappa_f_share") * violation / epsilon
    return replace(run, parameters=replace(run.parameters, epsilon=epsilon, kappa_f=kappa_f))


@claim(
    "Remark locally infeasible",
    form="observed",
    given=starts_within_epsilon,
    note=(
        rf"{OURS} It follows from $\psi \le \|c\|$. But the label can be "
        r"given to a problem as plainly feasible as $c(x) = x$. Running Phase 1 until $\psi \le \kappa_f\epsilon$ "
        "prevents that."
    ),
)
def near_feasibility_is_labelled_infeasible(run: ShortStepRun) -> Checks:
    r"""A note on the text: if $\kappa_f\epsilon < \|c(x_0)\| \le \epsilon$, the algorithm ends at $x_0$ with the
    label "locally infeasible", whatever $J(x_0)$ is."""
    assume(exceeds(run.first_violation, run.parameters.kappa_f * run.epsilon))
    yield that(run.has_ended and run.end.phase == 1 and not run.phase_1)
