"""Section 4: inequality constraints, through c = (c_E, min(0, c_I)), and the merit function of footnote 4."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.numerics.vectors import Matrix
from reference_solvers.short_step.model import ModelStep
from reference_solvers.short_step.problems import kkt_residual
from theorems.short_step.constants import OUR_KAPPA_2, bound_3_5, kappa_1, kappa_2, kappa_C, kappa_Delta, safe_radius
from theorems.short_step.findings import COMPLEMENTARITY, WRONG_SIGN
from theorems.short_step.instances.models import inequality_steps
from theorems.short_step.instances.runs import ENDS, PHASE_2, ShortStepRun, inequality_runs, iterations, one_sided_runs
from theorems.short_step.section_3_criticality import COUNTING
from verify import Checks, Real, assume, at_least, at_most, ceil, claim, equal, exceeds, greater, less, reaches, regime
from verify import side_check, that
from verify.proof import value_of

SIGNS = (
    r"The multipliers are those of (3.9), $\hat y = -y/w$. The subgradients $y$ of $\|\min(0, \cdot)\|$ are "
    "nonpositive, so the sign that the text gives is taken to be that of the multipliers."
)
UNPROVED = r"It is tested and not proved, since the terms of a proof have no entries of vectors to form $\min(0, c_I)$."


def count_within(count: int, bound: Real, is_final: bool) -> Checks:
    """A count that was cut short can break its bound, but cannot support it."""
    check = at_most(count, bound, constant=1, scale=1)
    yield check if is_final else side_check(check)


def ends_soon(run: ShortStepRun) -> Checks:
    """(3.11)."""
    bound = ceil((run.first_violation + run.gap) * value_of(kappa_2, run) / run.epsilon**2)
    yield from count_within(run.evaluations, bound, run.has_ended)


def fritz_john(step: ModelStep) -> Checks:
    """The dual solution of the subproblem in the unit ball has norm 1, and leaves a residual of at most χ."""
    assume(exceeds(step.model.phi, step.decrease, step.size))
    yield equal(max(step.y_norm, abs(step.w)), 1, label="the norm of the multipliers")
    yield at_most(step.stationarity, step.decrease, constant=1, scale=step.size)


@claim(
    "Remark inequalities",
    equation="theory",
    given=inequality_runs,
    uses=["Lemma 2.1", *COUNTING],
    regimes=[*PHASE_2, *ENDS],
    note=UNPROVED,
    effort=0,
)
def theory_carries_over(run: ShortStepRun) -> Checks:
    r"""With $c = (c_E, \min(0, c_I))$, linearised inside the minimum, Lemmas 2.1–3.4 and the count (3.11) hold."""
    safe, least_radius = value_of(safe_radius, run), value_of(kappa_Delta, run) * run.epsilon
    progress = value_of(kappa_C, run) * run.epsilon**2
    for it in run.phase_2:
        yield greater(it.point.f - it.target, 0, label="(2.15)")
        yield equal(it.model.phi, run.epsilon, scale=it.model.size, label="(2.16)")
    for it in iterations(run):
        size = it.step.size
        yield at_least(it.step.decrease, min(it.radius, 1) * it.model.chi, constant=1, scale=size, label="(2.14)")
        yield that(it.successful or exceeds(it.radius, safe), "(3.2)")
        yield at_least(it.radius, least_radius, constant=1, label="(3.3)")
        if it.successful:
            yield at_least(it.model.phi - it.trial_phi, progress, constant=1, scale=size, label="(3.6)")
            yield at_least(it.target - run.next_target(it), progress, constant=1, scale=size, label="(3.7)")
    bound_3_1 = ceil(run.first_violation * value_of(kappa_1, run) / run.epsilon**2)
    yield from count_within(len(run.phase_1), bound_3_1, run.completed_phase_1)
    if run.phase_2:
        yield from count_within(
            sum(not it.successful for it in iterations(run)), value_of(bound_3_5, run), run.has_ended
        )
    yield from ends_soon(run)


@claim(
    "Remark footnote 4",
    given=one_sided_runs,
    uses=["Lemma 2.1", *COUNTING],
    regimes=[*PHASE_2, *ENDS],
    reading=(
        r"The footnote leaves the targets open. They are taken to keep $\phi = \epsilon$, as (2.13) does: after a "
        r"success, $t_{k+1} = \|c(x_{k+1})\| + f(x_{k+1}) - \epsilon$."
    ),
    note=f"{OUR_KAPPA_2} {UNPROVED}",
    effort=0,
)
def one_sided_merit_has_the_same_order(run: ShortStepRun) -> Checks:
    r"""With $\phi = \|c\| + \max(f - t, 0)$, the algorithm ends within $O(\epsilon^{-2})$ evaluations: Lemmas 2.1–3.4
    and the count (3.11) hold for it."""
    yield from theory_carries_over(run)


def final_gradients(run: ShortStepRun) -> tuple[Matrix, Matrix]:
    """The gradients of the equalities and of the inequalities, at the point where Phase 2 ended."""
    assume(run.ended_in_phase_2)
    model = run.end.model
    return model.J[: model.equalities], model.J[model.equalities :]


@claim(
    "Remark inequalities",
    equation="signs",
    given=inequality_runs,
    uses=["Lemma 3.5"],
    finding=WRONG_SIGN,
    reading=f"{SIGNS} Only ends at which (3.9) holds are considered, so that the failure of Lemma 3.5 plays no part.",
)
def multipliers_are_nonnegative(run: ShortStepRun) -> Checks:
    r"""Where Phase 2 ends and (3.9) holds, it holds with nonnegative multipliers for the inequalities."""
    equalities, inequalities = final_gradients(run)
    g, size = run.end.point.g, run.end.model.size
    assume(reaches(run.epsilon, kkt_residual(g, [*equalities, *inequalities]), size))
    yield at_most(kkt_residual(g, equalities, inequalities), run.epsilon, constant=1, scale=size)


def right_signs(step: ModelStep) -> Checks:
    """w ≥ 0 and λ_I ≥ 0, where λ = −y."""
    yield at_least(min([step.w, *(-y for y in step.y[step.model.equalities :])]), 0, label="the signs")


@claim("Remark inequalities", equation="signs", form="repaired", given=inequality_steps, note=UNPROVED, effort=0.2)
def one_sided_merit_has_the_right_signs(step: ModelStep) -> Checks:
    r"""With $\phi = \|c\| + \max(f - t, 0)$, if $\chi < \phi$, then some $w \ge 0$ and $\lambda$ with
    $\lambda_I \ge 0$ and $\max(\|\lambda\|, w) = 1$ have $\|J^T\lambda - wg\| \le \chi$."""
    step = replace(step.model, one_sided=True).unit_step
    yield from fritz_john(step)
    yield from right_signs(step)


@claim(
    "Remark inequalities",
    equation="complementarity",
    given=inequality_runs,
    uses=["Lemma 3.5"],
    finding=COMPLEMENTARITY,
    reading=(
        r"An inequality is taken to be inactive only if $c_i > \epsilon$, and only ends at which (3.9) holds with the "
        r"right signs are considered. This is a weaker claim than with $c_i > 0$, so a refutation covers both."
    ),
)
def inactive_multipliers_vanish(run: ShortStepRun) -> Checks:
    r"""Where Phase 2 ends and (3.9) holds, it holds with zero multipliers for the inactive inequalities."""
    equalities, inequalities = final_gradients(run)
    point, size = run.end.point, run.end.model.size
    assume(reaches(run.epsilon, kkt_residual(point.g, equalities, inequalities), size))
    active = Matrix(row for row, c in zip(inequalities, point.c[len(equalities) :]) if reaches(run.epsilon, c, size))
    yield at_most(kkt_residual(point.g, equalities, active), run.epsilon, constant=1, scale=size)


def slack(step: ModelStep) -> Real:
    """Σ λ_i max(c_i, 0) over the inequalities."""
    return mp.fsum(-step.y[i] * max(step.model.c[i], 0) for i in range(step.model.equalities, len(step.y)))


@claim(
    "Remark inequalities",
    equation="complementarity",
    form="repaired",
    given=inequality_steps,
    note=UNPROVED,
    effort=0.2,
)
def complementarity_is_approximate(step: ModelStep) -> Checks:
    r"""If $\chi < \phi$, then some $w$ and $\lambda$ with $\lambda_I \ge 0$ and $\max(\|\lambda\|, |w|) = 1$ have
    $$\|J^T\lambda - wg\| + \sum_{i \in I} \lambda_i\max(c_i, 0) \le \chi.$$"""
    yield from fritz_john(step)
    yield at_most(max(step.y[step.model.equalities :]), 0, label="the signs")
    yield at_most(step.stationarity + slack(step), step.decrease, constant=1, scale=step.size, label="with the slack")


@claim(
    "Remark inequalities",
    equation="criticality",
    form="repaired",
    given=one_sided_runs,
    uses=["Lemma 2.2", "Lemma 3.5"],
    regimes={"ends in Phase 2 with inequalities": 30},
    note=f"{OUR_KAPPA_2} {UNPROVED}",
    effort=0,
)
def one_sided_run_ends_near_fritz_john(run: ShortStepRun) -> Checks:
    r"""With the merit function of footnote 4, under A.1–A.3, the algorithm ends within (3.11) evaluations. If it ends
    in Phase 2, then $\|c\| \le \epsilon$, and some $w \ge 0$ and $\lambda$ with $\lambda_I \ge 0$ and
    $\max(\|\lambda\|, w) = 1$ have
    $$\|J^T\lambda - wg\| + \sum_{i \in I} \lambda_i\max(c_i, 0) \le \epsilon.$$"""
    yield from ends_soon(run)
    if run.ended_in_phase_2:
        step = run.end.model.unit_step
        yield regime(f"ends in Phase 2 {'with' if run.problem.inequalities else 'without'} inequalities")
        yield less(run.end.point.c_norm, run.epsilon, label="feasibility")
        yield equal(max(step.y_norm, abs(step.w)), 1, label="the norm of the multipliers")
        yield from right_signs(step)
        yield at_most(step.stationarity + slack(step), run.epsilon, constant=1, scale=step.size, label="with the slack")
