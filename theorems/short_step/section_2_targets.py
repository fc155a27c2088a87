"""Section 2: what the targets keep true throughout Phase 2, and what the algorithm's two tests come to."""

from dataclasses import replace

from reference_solvers.numerics.vectors import norm
from reference_solvers.short_step.algorithm import Iterate, Iteration
from theorems.short_step import premises
from theorems.short_step.instances.runs import PHASE_2, ShortStepRun, iterates, iterations, short_step_runs
from theorems.short_step.premises import of_previous
from theorems.short_step.section_2_subproblems import model_decrease
from verify import Checks, Draw, applied_to, assume, at_most, claim, equal, exceeds, greater, less, reaches, that

INDUCTION = "The proof covers k = 1 and the step from k − 1 to k. The induction hypothesis is among its premises."
OURS = "This observation is ours."

SUCCESS = [*applied_to(premises.its_step, model_decrease), premises.loop, premises.acceptance]
NEXT_ITERATE = [
    *(premises.parameter_ranges, premises.merit, premises.first_iterate, premises.later_iterate),
    *map(of_previous, [*SUCCESS, premises.merit, premises.trial_merit]),
]


@claim(
    "Lemma 2.2",
    equation="2.15",
    given=short_step_runs,
    each=iterates,
    uses=["Lemma 2.1"],
    regimes=PHASE_2,
    proof=[*NEXT_ITERATE, premises.was_above_target],
    note=INDUCTION,
)
def objective_is_above_target(run: ShortStepRun, it: Iterate) -> Checks:
    r"""Under A.1, $f(x_k) - t_k > 0$ for every $k \ge 1$ of Phase 2."""
    yield greater(it.point.f - it.target, 0)


@claim(
    "Lemma 2.2",
    equation="2.16",
    given=short_step_runs,
    each=iterates,
    uses=["Lemma 2.1"],
    regimes=PHASE_2,
    proof=[*NEXT_ITERATE, premises.merit_was_epsilon],
    note=INDUCTION,
)
def merit_is_epsilon(run: ShortStepRun, it: Iterate) -> Checks:
    r"""Under A.1, $\phi(x_k, t_k) = \epsilon$ for every $k \ge 1$ of Phase 2."""
    yield equal(it.model.phi, run.epsilon, scale=it.model.size)


@claim(
    "Lemma 2.2",
    equation="2.17",
    given=short_step_runs,
    each=iterates,
    proof=[merit_is_epsilon, premises.merit],
    reading="The extracted text has <. It is read as ≤, which is what the proof gives and Theorem 3.6 uses.",
)
def objective_is_near_target(run: ShortStepRun, it: Iterate) -> Checks:
    r"""Under A.1, $|f(x_k) - t_k| \le \epsilon$ for every $k \ge 1$ of Phase 2."""
    yield at_most(abs(it.point.f - it.target), run.epsilon, constant=1, scale=it.model.size)


@claim(
    "Lemma 2.2",
    equation="2.18",
    given=short_step_runs,
    each=iterates,
    proof=[merit_is_epsilon, premises.merit],
    effort=0.3,
)
def iterates_are_nearly_feasible(run: ShortStepRun, it: Iterate) -> Checks:
    r"""Under A.1, $\|c(x_k)\| \le \epsilon$ for every $k \ge 1$ of Phase 2, so that $x_k \in \mathcal C_1$."""
    yield at_most(it.point.c_norm, run.epsilon, constant=1, scale=it.model.size)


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
    r"""In Phase 2, $\chi(x_k, t_k) \le \epsilon$. The test $\chi \ge \epsilon$ passes just if $c + Js = 0$ and
    $f + g^Ts = t_k$ have a common solution with $\|s\| \le 1$."""
    zero = it.model.shortest_zero
    yield at_most(it.model.chi, run.epsilon, scale=it.model.size)
    yield that(isinstance(it, Iteration) == (zero is not None and reaches(1, norm(zero))), "the test")


@claim(
    "Remark short steps",
    form="observed",
    given=short_step_runs,
    each=iterations,
    uses=["Lemma 2.2"],
    note=rf"{OURS} So on every problem, Phase 2 needs at least of order $1/\epsilon$ iterations to lower $f$ by 1.",
)
def targets_fall_slowly(run: ShortStepRun, it: Iteration) -> Checks:
    r"""No iteration lowers the target by as much as $2\epsilon$."""
    yield less(it.target - run.next_target(it), run.epsilon, constant=2)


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
        rf"{OURS} It follows from $\psi \le \|c\|$, and contradicts no statement of the paper. But the label can be "
        r"given to a problem as plainly feasible as $c(x) = x$. Running Phase 1 until $\psi \le \kappa_f\epsilon$ "
        "prevents that."
    ),
)
def near_feasibility_is_labelled_infeasible(run: ShortStepRun) -> Checks:
    r"""If $\kappa_f\epsilon < \|c(x_0)\| \le \epsilon$, the algorithm ends at $x_0$ with the label "locally
    infeasible", whatever $J(x_0)$ is."""
    assume(exceeds(run.first_violation, run.parameters.kappa_f * run.epsilon))
    yield that(run.has_ended and run.end.phase == 1 and not run.phase_1)
