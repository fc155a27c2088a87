"""Section 3: what kind of point the algorithm ends at, and how soon."""

from mpmath import mp

from reference_solvers.short_step.algorithm import Iterate
from reference_solvers.short_step.problems import Evaluation, kkt_residual
from theorems.short_step.findings import NOT_KKT
from theorems.short_step.instances.models import feasibility_steps, unit_steps
from theorems.short_step.instances.numbered import Numbered, OneModel
from theorems.short_step.instances.runs import ENDS, ShortStepRun, iterates, short_step_runs, strict_runs
from theorems.short_step.notation import *
from theorems.short_step.section_2_targets import EACH_ITERATE, RUNS
from theorems.short_step.section_3_radius import FEASIBILITY, PHASE_1_RULE, SMOOTH, within_bound
from verify import norm

BOUNDED = [SMOOTH, A_3]
FEASIBILITY_STEPS: dict[str, Any] = {
    "given": feasibility_steps,
    "seen_as": OneModel,
    "assuming": [ONE.MEASURE, ONE.WEIGHTS],
}
SO_IT_ENDS = "The count is bounded at every stage of a run, so the run cannot go on for ever."
SMOOTH_EVERYWHERE = r"A.1 is read as having $f$ smooth beyond $\mathcal C_2$ too, where the run never goes."
COUNTING = ["Lemma 2.2", "Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Lemma 3.4"]


@claim("Lemma 3.5", equation="3.9", given=short_step_runs, each=iterates, finding=NOT_KKT)
def small_chi_is_near_kkt(run: ShortStepRun, it: Iterate) -> Checks:
    r"""If $\|c(x_k)\| \le \epsilon$ and $\chi(x_k, t_k) \le \epsilon$, then some $y$ has
    $\|J(x_k)^Ty - g(x_k)\| \le \epsilon$."""
    assume(reaches(run.epsilon, max(it.point.c_norm, it.model.chi), it.model.size))
    yield at_most(kkt_residual(it.point.g, it.point.J), run.epsilon, constant=1, scale=it.model.size)


def fritz_john(phase: Phase, index: Scalar, tolerance: Scalar) -> Checks:
    """The multipliers at this iterate have norm 1, and leave a residual within the tolerance."""
    yield equal(phase.size(phase.y, phase.w)[index], 1, label="the norm of the multipliers")
    yield at_most(norm(phase.residual(phase.y, phase.w))[index], tolerance, constant=1)


@theorem(
    "Lemma 3.5",
    equation="3.9",
    form="repaired",
    given=unit_steps,
    seen_as=OneModel,
    assuming=[TWO.MEASURE, TWO.WEIGHTS],
    note=(
        r"Let $(a, b)$ minimise $\|v\|$, where $v = J^Ta + bg$, subject to $a^Tc + b(f - t) = \phi$. A step along $-v$ "
        r"shrinks the linearised $c$ and $f - t$ in proportion, which gives $\chi \ge \min(\phi, \|v\|)$. And "
        r"$\max(\|a\|, |b|) \ge 1$, so scaling to norm 1 does not lengthen $v$. For $w \ne 0$ and "
        r"$\hat y = -y/w$ the conclusion reads $\|J^T\hat y - g\| \le \chi\max(1, \|\hat y\|)$."
    ),
)
def chi_below_phi_is_near_fritz_john() -> Checks:
    r"""If $\chi(x, t) < \phi(x, t)$, which replaces the printed hypotheses, then some $y$ and $w$ with
    $\max(\|y\|, |w|) = 1$ have $\|J(x)^Ty + wg(x)\| \le \chi(x, t)$."""
    assume(is_iterate & (chi < phi))
    yield from fritz_john(TWO, k, chi)


@theorem(
    "Lemma 3.5",
    equation="3.10",
    effort=0,
    note=(
        r"Trivially true as printed: $z = 0$ serves at every $x$, so (3.10) says nothing about $x$. The check takes "
        r"the $z$ of the sharpened form, which has content, and $z = 0$ when $\psi = \|c\|$."
    ),
    **FEASIBILITY_STEPS,
)
def small_psi_has_multipliers() -> Checks:
    r"""If $\psi(x) \le \epsilon$, then some $z$ has $\|J(x)^Tz\| \le \epsilon$."""
    yield at_most(norm(ONE.residual(ONE.y, 0))[M], ONE.chi[M])


@theorem(
    "Lemma 3.5",
    equation="3.10",
    form="sharpened",
    note=r"The hypothesis is needed: $c(x) = x$ has $\psi = \|c\|$ near 0, and $\|J^Tz\| = 1$ for every unit $z$.",
    effort=0.2,
    **FEASIBILITY_STEPS,
)
def psi_below_violation_is_near_singular() -> Checks:
    r"""If $\psi(x) < \|c(x)\|$, then some $z$ with $\|z\| = 1$ has $\|J(x)^Tz\| \le \psi(x)$."""
    assume(ONE.chi[M] < norm(c(u[M])))
    yield from fritz_john(ONE, M, ONE.chi[M])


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


@theorem(
    "Theorem 3.6",
    equation="phase 2",
    form="repaired",
    uses=["Lemma 2.2", "Lemma 3.5"],
    regimes={"successful": 20},
    effort=0.5,
    assuming=[PHASE_TWO, END, TWO.WEIGHTS],
    **RUNS,
)
def phase_2_ends_near_fritz_john() -> Checks:
    r"""Where Phase 2 of the printed algorithm ends, $\|c\| \le \epsilon$, and some $y$ and $w$ with
    $\max(\|y\|, |w|) = 1$ have $\|J^Ty + wg\| \le \epsilon$."""
    assume(ends_in_phase_2)
    yield less(norm(c(x[N])), epsilon, label="feasibility")
    yield from fritz_john(TWO, N, epsilon)


def ends_critical(kappa: Scalar) -> Checks:
    yield from within_bound(evaluations, bound_3_11(kappa), has_ended)
    yield when(ends_in_phase_2, at_most(norm(c(x[N])), epsilon, label="feasibility"))
    yield from (when(ends_in_phase_2, check) for check in fritz_john(TWO, N, epsilon))
    yield when(ends_in_phase_1, greater(norm(c(u[M])), kappa_f * epsilon, label="infeasibility"))


@theorem(
    "Theorem 3.6",
    equation="criticality",
    form="repaired",
    uses=[*COUNTING, "Lemma 3.5"],
    regimes=ENDS,
    effort=0.3,
    assuming=[BOUNDED, FEASIBILITY, END, ONE.WEIGHTS, TWO.WEIGHTS],
    reading=f"{PHASE_1_RULE} {SMOOTH_EVERYWHERE} As in (3.10), $z$ may be 0.",
    note=f"{OUR_KAPPA_2} {SO_IT_ENDS}",
    **RUNS,
)
def run_ends_at_a_critical_point() -> Checks:
    r"""Under A.1–A.3, Algorithm 2.1 ends within (3.11) evaluations. Either $\|c\| \le \epsilon$ and
    $\|J^Ty + wg\| \le \epsilon$ with $\max(\|y\|, |w|) = 1$, or $\|c\| > \kappa_f\epsilon$ and (3.10) holds."""
    yield from ends_critical(kappa_2)
    yield when(ends_in_phase_1, at_most(norm(ONE.residual(ONE.y, 0))[M], epsilon, label="(3.10)"))


@theorem(
    "Theorem 3.6",
    equation="criticality",
    form="strengthened",
    uses=[*COUNTING, "Lemma 3.5"],
    regimes=ENDS,
    effort=0.5,
    given=strict_runs,
    seen_as=Numbered,
    assuming=[BOUNDED, PHASE_ONE, STRICTER, END, ONE.WEIGHTS, TWO.WEIGHTS],
    reading=f"{PHASE_1_RULE} {SMOOTH_EVERYWHERE}",
    note=rf"{OUR_KAPPA_2} Here $\kappa_1$ is divided by $\kappa_f^2$. {SO_IT_ENDS}",
)
def strict_run_ends_at_a_critical_point() -> Checks:
    r"""Let Phase 1 go on until $\psi \le \kappa_f\epsilon$. Under A.1–A.3 the algorithm then ends within (3.11)
    evaluations. Either $\|c\| \le \epsilon$ and $\|J^Ty + wg\| \le \epsilon$ with $\max(\|y\|, |w|) = 1$, or
    $\|c\| > \kappa_f\epsilon$ and $\|J^Tz\| \le \kappa_f\epsilon$ with $\|z\| = 1$."""
    yield from ends_critical(kappa_2_strict)
    yield from (when(ends_in_phase_1, check) for check in fritz_john(ONE, M, kappa_f * epsilon))


@theorem(
    "Theorem 3.6",
    equation="3.11",
    uses=COUNTING,
    regimes=ENDS,
    reading=f"The square brackets are read as a ceiling. This is the count alone, wherever it ends. {PHASE_1_RULE}",
    note=f"{OUR_KAPPA_2} {SO_IT_ENDS}",
    assuming=[BOUNDED, FEASIBILITY],
    **RUNS,
)
def algorithm_ends_soon() -> Checks:
    r"""Under A.1–A.3, Algorithm 2.1 ends within
    $\lceil(\|c(x_0)\| + f_{up} - f_{low})\kappa_2/\epsilon^2\rceil$ evaluations of $c$, $f$ and their derivatives,
    where $\kappa_2$ depends on neither $\epsilon$ nor $x_0$."""
    yield from within_bound(evaluations, bound_3_11(kappa_2), has_ended)


@theorem(
    "Theorem 3.6",
    equation="3.12",
    uses=["Lemma 2.2", "Lemma 3.4"],
    reading=(
        r"$i_k$ counts the successful iterations that lead from $x_1$ to $x_k$. If iteration $k$ is counted too, "
        r"this is the same chain with $x_{k+1}$ and $t_{k+1}$ on its left. Either count gives (3.13)."
    ),
    effort=0,
    assuming=BOUNDED,
    **EACH_ITERATE,
)
def targets_trap_the_objective() -> Checks:
    r"""After $i_k$ successful iterations of Phase 2, $f_{low} \le f(x_k) \le t_k + \epsilon
    \le t_1 - i_k\kappa_C\epsilon^2 + \epsilon \le f(x_1) - i_k\kappa_C\epsilon^2 + \epsilon$."""
    assume(is_iterate)
    yield at_most(f_low, f(x), label="f_low")
    yield at_most(f(x) - t, epsilon, label="the target")
    yield at_most(TWO.successes * kappa_C * epsilon**2, t[1] - t, label="the progress")
    yield at_most(t[1], f(x[1]), label="the first target")


@theorem(
    "Theorem 3.6", equation="3.13", uses=["Lemma 2.2", "Lemma 3.4"], regimes=["successful"], assuming=BOUNDED, **RUNS
)
def successes_are_few() -> Checks:
    r"""Under A.1–A.3, Phase 2 has at most $\lceil(f_{up} - f_{low} + \epsilon)/(\kappa_C\epsilon^2)\rceil$ successful
    iterations."""
    assume(N >= 1)
    yield from within_bound(TWO.successes[N], bound_3_13, has_ended)
