"""Section 4: inequality constraints, through c = (c_E, min(0, c_I)), and the merit function of footnote 4."""

from dataclasses import replace

from mpmath import mp

from reference_solvers.numerics.vectors import Matrix
from reference_solvers.short_step.model import ModelStep
from reference_solvers.short_step.problems import kkt_residual
from theorems.short_step import section_2_targets, section_3_criticality, section_3_radius
from theorems.short_step.constants import OUR_KAPPA_2
from theorems.short_step.findings import COMPLEMENTARITY, WRONG_SIGN
from theorems.short_step.instances.models import inequality_steps
from theorems.short_step.instances.runs import ENDS, PHASE_2, ShortStepRun, inequality_runs, iterations, one_sided_runs
from theorems.short_step.section_2_subproblems import model_decrease
from theorems.short_step.section_3_criticality import COUNTING, fritz_john
from verify import Checks, Real, assume, at_least, at_most, claim, reaches, regime

SIGNS = (
    r"The multipliers are those of (3.9), $\hat y = -y/w$. The subgradients $y$ of $\|\min(0, \cdot)\|$ are "
    "nonpositive, so the sign that the text gives is taken to be that of the multipliers."
)


@claim(
    "Remark inequalities",
    equation="theory",
    given=inequality_runs,
    uses=["Lemma 2.1", *COUNTING],
    regimes=[*PHASE_2, *ENDS],
    effort=0,
)
def theory_carries_over(run: ShortStepRun) -> Checks:
    r"""With $c = (c_E, \min(0, c_I))$, linearised inside the minimum, Lemmas 2.1–3.4 and the count (3.11) hold."""
    for it in run.phase_2:
        yield from section_2_targets.objective_is_above_target(run, it)
        yield from section_2_targets.merit_is_epsilon(run, it)
    for it in iterations(run):
        yield from model_decrease(it.step)
        yield from section_3_radius.small_radius_succeeds(run, it)
        yield from section_3_radius.radius_stays_large(run, it)
        if it.successful:
            yield from section_3_radius.merit_falls(run, it)
            yield from section_3_radius.target_falls(run, it)
    yield from section_3_criticality.algorithm_ends_soon(run)
    yield from section_3_radius.phase_1_is_short(run)
    if run.phase_2:
        yield from section_3_radius.failures_are_few(run)


@claim(
    "Remark footnote 4",
    given=one_sided_runs,
    uses=["Lemma 2.1", *COUNTING],
    regimes=[*PHASE_2, *ENDS],
    reading=(
        r"The footnote leaves the targets open. They are taken to keep $\phi = \epsilon$, as (2.13) does: after a "
        r"success, $t_{k+1} = \|c(x_{k+1})\| + f(x_{k+1}) - \epsilon$."
    ),
    note=OUR_KAPPA_2,
    effort=0,
)
def one_sided_merit_has_the_same_order(run: ShortStepRun) -> Checks:
    r"""With $\phi = \|c\| + \max(f - t, 0)$, the algorithm ends within $O(\epsilon^{-2})$ evaluations: Lemmas 2.1–3.4
    and the count (3.11) hold for it."""
    yield from theory_carries_over(run)


def final_gradients(run: ShortStepRun) -> tuple[Matrix, Matrix]:
    """Those of the equalities and of the inequalities, where Phase 2 ended."""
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


@claim("Remark inequalities", equation="signs", form="repaired", given=inequality_steps, effort=0.2)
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


@claim("Remark inequalities", equation="complementarity", form="repaired", given=inequality_steps, effort=0.2)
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
    note=OUR_KAPPA_2,
    effort=0,
)
def one_sided_run_ends_near_fritz_john(run: ShortStepRun) -> Checks:
    r"""With the merit function of footnote 4, under A.1–A.3, the algorithm ends within (3.11) evaluations. If it ends
    in Phase 2, then $\|c\| \le \epsilon$, and some $w \ge 0$ and $\lambda$ with $\lambda_I \ge 0$ and
    $\max(\|\lambda\|, w) = 1$ have
    $$\|J^T\lambda - wg\| + \sum_{i \in I} \lambda_i\max(c_i, 0) \le \epsilon.$$"""
    yield from section_3_criticality.algorithm_ends_soon(run)
    if run.ended_in_phase_2:
        step = run.end.model.unit_step
        yield regime(f"ends in Phase 2 {'with' if run.problem.inequalities else 'without'} inequalities")
        yield from section_3_criticality.phase_2_ends_near_fritz_john(run)
        yield from right_signs(step)
        yield at_most(step.stationarity + slack(step), run.epsilon, constant=1, scale=step.size, label="with the slack")
