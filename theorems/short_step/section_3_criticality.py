"""Section 3: what kind of point the algorithm ends at, and how soon."""

from mpmath import mp

from reference_solvers.short_step.algorithm import Iterate
from reference_solvers.short_step.model import ModelStep
from reference_solvers.short_step.problems import Evaluation, kkt_residual
from theorems.short_step import premises
from theorems.short_step.constants import OUR_KAPPA_2, evaluation_bound, kappa_C, successful_bound
from theorems.short_step.findings import NOT_KKT
from theorems.short_step.instances.models import feasibility_steps, unit_steps
from theorems.short_step.instances.runs import ENDS, ShortStepRun, iterates, iterations, short_step_runs, strict_runs
from theorems.short_step.section_3_radius import within_bound
from verify import Checks, Real, assume, at_most, claim, equal, exceeds, greater, less, reaches

DUAL = [premises.duality, premises.cauchy_schwarz, premises.model_at_zero]
COUNTING = ["Lemma 2.2", "Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Lemma 3.4"]


@claim("Lemma 3.5", equation="3.9", given=short_step_runs, each=iterates, finding=NOT_KKT)
def small_chi_is_near_kkt(run: ShortStepRun, it: Iterate) -> Checks:
    r"""If $\|c(x_k)\| \le \epsilon$ and $\chi(x_k, t_k) \le \epsilon$, then some $y$ has
    $\|J(x_k)^Ty - g(x_k)\| \le \epsilon$."""
    assume(reaches(run.epsilon, max(it.point.c_norm, it.model.chi), it.model.size))
    yield at_most(kkt_residual(it.point.g, it.point.J), run.epsilon, constant=1, scale=it.model.size)


def fritz_john(step: ModelStep) -> Checks:
    """The multipliers of a step in the unit ball have norm 1, and leave a residual of at most χ."""
    assume(exceeds(step.model.phi, step.decrease, step.size))
    yield equal(max(step.y_norm, abs(step.w)), 1, label="the norm of the multipliers")
    yield at_most(step.stationarity, step.decrease, constant=1, scale=step.size)


@claim(
    "Lemma 3.5",
    equation="3.9",
    form="repaired",
    given=unit_steps,
    proof=DUAL,
    note=(
        r"By duality, $\chi$ is the least value of $(\|c\| - y^Tc) + (|f - t| - w(f - t)) + \|J^Ty + wg\|$ over "
        r"$\|y\| \le 1$ and $|w| \le 1$, and no term is negative. At $(y, w) = 0$ it is $\phi$, and it is affine "
        r"along rays from there. So if $\chi < \phi$, the least value is on the boundary. For $w \ne 0$ and "
        r"$\hat y = -y/w$ the conclusion reads $\|J^T\hat y - g\| \le \chi\max(1, \|\hat y\|)$."
    ),
)
def chi_below_phi_is_near_fritz_john(step: ModelStep) -> Checks:
    r"""If $\chi(x, t) < \phi(x, t)$, then some $y$ and $w$ with $\max(\|y\|, |w|) = 1$ have
    $\|J(x)^Ty + wg(x)\| \le \chi(x, t)$."""
    yield from fritz_john(step)


@claim(
    "Lemma 3.5",
    equation="3.10",
    given=feasibility_steps,
    effort=0,
    note=(
        r"Trivially true as printed: $z = 0$ serves at every $x$, so (3.10) says nothing about $x$. The check takes "
        r"for $z$ the multiplier of the subproblem, which is 0 when $\psi = \|c\|$. The sharpened form has content."
    ),
)
def small_psi_has_multipliers(step: ModelStep) -> Checks:
    r"""If $\psi(x) \le \epsilon$, then some $z$ has $\|J(x)^Tz\| \le \epsilon$."""
    yield at_most(step.stationarity, step.model.chi, scale=step.size)


@claim(
    "Lemma 3.5",
    equation="3.10",
    form="sharpened",
    given=feasibility_steps,
    note=r"The hypothesis is needed: $c(x) = x$ has $\psi = \|c\|$ near 0, and $\|J^Tz\| = 1$ for every unit $z$.",
    effort=0.2,
)
def psi_below_violation_is_near_singular(step: ModelStep) -> Checks:
    r"""If $\psi(x) < \|c(x)\|$, then some $z$ with $\|z\| = 1$ has $\|J(x)^Tz\| \le \psi(x)$."""
    assume(exceeds(step.model.c_norm, step.model.chi, step.size))
    yield equal(step.y_norm, 1, label="the norm of z")
    yield at_most(step.stationarity, step.model.chi, constant=1, scale=step.size)


def printed_residual(run: ShortStepRun, point: Evaluation) -> Real:
    """The least residual in (3.10) if ‖c‖ > κ_f ε, which z = 0 attains, and otherwise that in (3.9)."""
    infeasible = exceeds(point.c_norm, run.parameters.kappa_f * run.epsilon)
    return mp.zero if infeasible else kkt_residual(point.g, point.J)


@claim(
    "Theorem 3.6",
    equation="criticality",
    given=short_step_runs,
    uses=[*COUNTING, "Lemma 3.5"],
    finding=NOT_KKT,
    reading="Any iterate may serve, not only the last. This is the weaker reading, so a refutation covers both.",
    note=r"The second alternative is trivially true at every iterate with $\|c(x_k)\| > \kappa_f\epsilon$, by $z = 0$.",
)
def some_iterate_is_critical(run: ShortStepRun) -> Checks:
    r"""Under A.1–A.3, Algorithm 2.1 generates an iterate that meets (3.9), or meets (3.10) and has
    $\|c(x_k)\| > \kappa_f\epsilon$."""
    assume(run.has_ended)
    residual = min(printed_residual(run, it.point) for it in run.iterates)
    yield at_most(residual, run.epsilon, constant=1, scale=run.end.model.size)


def ends_near_fritz_john(run: ShortStepRun, tolerance: Real) -> Checks:
    step = run.end.model.unit_step
    yield equal(max(step.y_norm, abs(step.w)), 1, label="the norm of the multipliers")
    yield at_most(step.stationarity, tolerance, constant=1, scale=step.size)


@claim(
    "Theorem 3.6",
    equation="phase 2",
    form="repaired",
    given=short_step_runs,
    uses=["Lemma 2.2", "Lemma 3.5"],
    regimes={"successful": 20},
    effort=0.5,
)
def phase_2_ends_near_fritz_john(run: ShortStepRun) -> Checks:
    r"""Where Phase 2 of the printed algorithm ends, $\|c\| \le \epsilon$, and some $y$ and $w$ with
    $\max(\|y\|, |w|) = 1$ have $\|J^Ty + wg\| \le \epsilon$."""
    assume(run.ended_in_phase_2)
    yield less(run.end.point.c_norm, run.epsilon, label="feasibility")
    yield from ends_near_fritz_john(run, run.epsilon)


@claim(
    "Theorem 3.6",
    equation="criticality",
    form="repaired",
    given=strict_runs,
    uses=[*COUNTING, "Lemma 3.5"],
    regimes=ENDS,
    note=rf"{OUR_KAPPA_2} Here $\kappa_1$ is divided by $\kappa_f^2$.",
    effort=0.5,
)
def strict_run_ends_at_a_critical_point(run: ShortStepRun) -> Checks:
    r"""Let Phase 1 go on until $\psi \le \kappa_f\epsilon$. Under A.1–A.3 the algorithm then ends within (3.11)
    evaluations. Either $\|c\| \le \epsilon$ and $\|J^Ty + wg\| \le \epsilon$ with $\max(\|y\|, |w|) = 1$, or
    $\|c\| > \kappa_f\epsilon$ and $\|J^Tz\| \le \kappa_f\epsilon$ with $\|z\| = 1$."""
    yield from within_bound(run.evaluations, evaluation_bound(run), run.has_ended)
    if run.ended_in_phase_2:
        yield at_most(run.end.point.c_norm, run.epsilon, label="feasibility")
        yield from ends_near_fritz_john(run, run.epsilon)
    elif run.has_ended:
        threshold = run.parameters.kappa_f * run.epsilon
        yield greater(run.end.point.c_norm, threshold, label="infeasibility")
        yield equal(run.end.model.unit_step.y_norm, 1, label="the norm of z")
        yield from ends_near_fritz_john(run, threshold)


@claim(
    "Theorem 3.6",
    equation="3.11",
    given=short_step_runs,
    uses=COUNTING,
    regimes=ENDS,
    reading="The square brackets are read as a ceiling. This is the count alone, whatever point the algorithm ends at.",
    note=OUR_KAPPA_2,
)
def algorithm_ends_soon(run: ShortStepRun) -> Checks:
    r"""Under A.1–A.3, Algorithm 2.1 ends within
    $\lceil(\|c(x_0)\| + f_{up} - f_{low})\kappa_2/\epsilon^2\rceil$ evaluations of $c$, $f$ and their derivatives,
    where $\kappa_2$ depends on neither $\epsilon$ nor $x_0$."""
    yield from within_bound(run.evaluations, evaluation_bound(run), run.has_ended)


@claim(
    "Theorem 3.6",
    equation="3.12",
    given=short_step_runs,
    each=iterates,
    uses=["Lemma 2.2", "Lemma 3.4"],
    reading=(
        r"$i_k$ counts the successful iterations that lead from $x_1$ to $x_k$. If iteration $k$ is counted too, "
        r"this is the same chain with $x_{k+1}$ and $t_{k+1}$ on its left. Either count gives (3.13)."
    ),
    effort=0,
)
def targets_trap_the_objective(run: ShortStepRun, it: Iterate) -> Checks:
    r"""After $i_k$ successful iterations of Phase 2, $f_{low} \le f(x_k) \le t_k + \epsilon
    \le t_1 - i_k\kappa_C\epsilon^2 + \epsilon \le f(x_1) - i_k\kappa_C\epsilon^2 + \epsilon$."""
    first, size = run.phase_2[0], it.model.size
    progress = sum(earlier.successful for earlier in iterations(run)[: it.k - 1]) * kappa_C(run) * run.epsilon**2
    yield at_most(run.problem.f_range[0], it.point.f, scale=size, label="f_low")
    yield at_most(it.point.f - it.target, run.epsilon, scale=size, label="the target")
    yield at_most(progress, first.target - it.target, scale=size, label="the progress")
    yield at_most(first.target, first.point.f, label="the first target")


@claim("Theorem 3.6", equation="3.13", given=short_step_runs, uses=["Lemma 2.2", "Lemma 3.4"], regimes=["successful"])
def successes_are_few(run: ShortStepRun) -> Checks:
    r"""Under A.1–A.3, Phase 2 has at most $\lceil(f_{up} - f_{low} + \epsilon)/(\kappa_C\epsilon^2)\rceil$ successful
    iterations."""
    assume(run.phase_2)
    yield from within_bound(sum(it.successful for it in iterations(run)), successful_bound(run), run.has_ended)
