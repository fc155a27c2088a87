"""Algorithm 2.1 and the paper's assumptions, each stated once. A quantity with no index is the one at iteration k.

Phase 1 has the iterates u_0 to u_M. It counts as iteration 0 of the run, so Phase 2 has x_1 to x_N, as in the paper,
and N = 0 until Phase 2 begins.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from theorems.common.notation import parameter
from theorems.common.tolerances import JUST_BELOW
from theorems.short_step.findings import STRICTER_PHASE_1
from verify import Vector, norm
from verify.proof import Assumption, Field, Formula, Function, Index, N, Scalar, VectorTerm, alias, all_of, count
from verify.proof import for_all, if_else, implies, k, maximum, named


def _objective(run: Any) -> Any:
    return SimpleNamespace(value=lambda x: run.at(x).f, gradient=lambda x: run.at(x).g)


def _constraints(run: Any) -> Any:
    return SimpleNamespace(value=lambda x: run.at(x).c, jacobian=lambda x: run.at(x).J)


f = Function.symbol("f", about="the objective", read=_objective)
c = Field.symbol("c", about="the constraint function", read=_constraints)
epsilon = parameter(r"\epsilon", "epsilon", "the tolerance")
tau = parameter(r"\tau", "psi_tolerance", "the tolerance of Phase 1")
kappa_f = parameter(r"\kappa_f", "kappa_f", r"the share of $\epsilon$ that the violation may have when Phase 2 begins")
Delta_1 = parameter(r"\Delta_1", "radius", "the first radius")
eta = parameter(r"\eta", "eta", "the least ratio of a successful iteration")
gamma = parameter(r"\gamma", "gamma", "the factor by which a failure shrinks the radius")
L_g = Scalar.symbol("L_g", about="a Lipschitz constant of the gradient")
L_J = Scalar.symbol("L_J", about="a Lipschitz constant of the Jacobian")
f_low = Scalar.symbol(r"f_{\mathrm{low}}", about="a lower bound on $f$", read=lambda run: run.problem.f_range[0])
f_up = Scalar.symbol(r"f_{\mathrm{up}}", about="an upper bound", read=lambda run: run.problem.f_range[0] + run.gap)
kappa_c1 = Scalar.symbol(
    r"\kappa_{c_1}",
    about=r"the violation that bounds $\mathcal C_1$",
    read=lambda r: r.parameters.epsilon / JUST_BELOW,
)
delta = Scalar.symbol(r"\delta", about=r"the margin of $\mathcal C_2$, in units of $\Delta_1$", read=lambda run: 2)
M = Index.symbol("M", about="the number of iterations of Phase 1", read=lambda run: len(run.phases[1]) - 1)
t = Scalar.symbol("t", k, about="the target", read=lambda run, k: run.phases[2][k].target)
has_ended = Formula.symbol(r"\text{ended}", about="the algorithm has terminated", read=lambda run: run.has_ended)


class Phase:
    """The trust-region method that both phases run: on ‖c‖ in Phase 1, and on φ(·, t_k) of (2.6) in Phase 2."""

    def __init__(self, number: int, last: Scalar, tolerance: Scalar, point: str, measure: str, mark: str) -> None:
        self.number, self.first, self.last, self.tolerance, self.mark = number, number - 1, last, tolerance, mark
        self.x = self._read(VectorTerm, point, "the iterate", lambda it: it.point.x)
        self.s = self._read(VectorTerm, "s" + mark, "the step", lambda it: it.step.s)
        self.d = self._read(VectorTerm, "d" + mark, "the best step in the unit ball", lambda it: it.model.unit_step.s)
        self.Delta = self._read(Scalar, r"\Delta" + mark, "the radius", lambda it: it.radius)
        self.c, self.J, self.r, self.g = c(self.x), c.jacobian(self.x), f(self.x) - t, f.gradient(self.x)
        of = f" in Phase {number}"
        self.phi = named(r"\phi" + mark, self.merit(self.x), "the merit function, and its model at $s = 0$," + of)
        self.chi = named(measure, self.phi - self.model(self.d), "the measure of criticality" + of)
        self.decrease = named(r"\mathrm{pred}" + mark, self.phi - self.model(self.s), "the model's decrease" + of)
        self.gain = named(r"\mathrm{ared}" + mark, self.phi - self.merit(self.x + self.s), "the actual decrease" + of)
        self.rho = named(r"\rho" + mark, self.gain / self.decrease, "the ratio (2.11)" + of)
        self.successful = self.rho >= eta
        begun = k >= self.first
        self.successes = count(r"\mathrm{succ}" + mark, begun & self.successful, "the successes before $k$" + of)
        self.failures = count(r"\mathrm{fail}" + mark, begun & ~self.successful, "the failures before $k$" + of)
        self._state_rules()
        self._define_multipliers()

    def both(self, constraints: Any, objective: Any) -> Any:
        """The sum of the two parts in Phase 2. Phase 1 ignores the objective's part."""
        return constraints + objective if self.number == 2 else constraints

    def merit(self, point: VectorTerm) -> Scalar:
        return self.both(norm(c(point)), abs(f(point) - t))

    def model(self, step: VectorTerm) -> Scalar:
        """ℓ_c, or ℓ_φ."""
        return self.both(norm(self.c + self.J @ step), abs(self.r + self.g @ step))

    def pairing(self, a: VectorTerm, b: Any) -> Scalar:
        return self.both(a @ self.c, b * self.r)

    def residual(self, a: VectorTerm, b: Any) -> VectorTerm:
        return self.both(self.J.T @ a, b * self.g)

    def size(self, a: VectorTerm, b: Scalar) -> Scalar:
        return maximum(norm(a), abs(b)) if self.number == 2 else norm(a)

    def each_iteration(self, body: Formula) -> Formula:
        return for_all(k, implies(k < self.last, implies(k >= 1, body) if self.first else body))

    def each_iterate(self, body: Formula) -> Formula:
        return for_all(k, implies(k <= self.last, implies(k >= 1, body) if self.first else body))

    def _read(self, sort: Any, name: str, about: str, reading: Callable[[Any], Any]) -> Any:
        about = f"{about} in Phase {self.number}"
        return sort.symbol(name, k, about=about, read=lambda run, k: reading(run.phases[self.number][k]))

    def _variable(self, sort: Any, name: str, tries: Callable[[Any], Any]) -> Any:
        return sort.variable(name, tries=lambda value: tries(value.instance.phases[self.number][value(k)]))

    def _state_rules(self) -> None:
        x, s, Delta, successful, name = self.x, self.s, self.Delta, self.successful, f"Phase {self.number}"
        self.rival = self._variable(VectorTerm, r"\tilde{s}", _rival_steps)

        def minimises(step: VectorTerm, radius: Any) -> Formula:
            is_best = implies(norm(self.rival) <= radius, self.model(step) <= self.model(self.rival))
            return (norm(step) <= radius) & for_all(self.rival, is_best)

        self.MEASURE = Assumption(
            f"{name}: the measure",
            self.each_iterate(minimises(self.d, 1)),
            "Criticality is measured by the most that the linearised merit function falls in the unit ball.",
            "definition",
        )
        self.STEP = Assumption(
            f"{name}: the step {'(2.10)' if self.first else '(2.5)'}",
            self.each_iteration(minimises(s, Delta)),
            "The step is any minimiser of the linearised merit function within the radius.",
            "algorithm",
            part_of="Algorithm 2.1",
        )
        taken, refused = (
            (x[k + 1] == x + s) & (Delta[k + 1] == Delta),
            (x[k + 1] == x) & (Delta[k + 1] == gamma * Delta),
        )
        self.UPDATE = Assumption(
            f"{name}: the update (2.12)",
            implies(self.last >= self.first, Delta[self.first] == Delta_1)
            & self.each_iteration(implies(successful, taken) & implies(~successful, refused)),
            r"The radius starts at $\Delta_1$. A step is taken if its ratio reaches $\eta$, or else the radius shrinks."
            + ("" if self.first else " The paper leaves Phase 1 to a reference, and it is given the rule of Phase 2."),
            "algorithm",
            standing="printed" if self.first else "reading",
            part_of="Algorithm 2.1",
        )
        self.LOOP = Assumption(
            f"{name}: the loop",
            self.each_iteration(self.chi >= epsilon if self.first else self.chi > tau),
            "A step is tried only while the measure is not yet small.",
            "algorithm",
            part_of="Algorithm 2.1",
        )
        self.rules = [self.MEASURE, self.STEP, self.UPDATE, self.LOOP]

    def _define_multipliers(self) -> None:
        """Where a result says that multipliers exist, the proofs exhibit these: the weights (a, b) that minimise ‖Jᵀa +
        bg‖ subject to aᵀc + b(f − t) = φ, scaled to norm 1."""
        mark = self.mark
        a = self.a = self._read(VectorTerm, "a" + mark, "the weights of $c$", lambda it: it.model.least_weights[:-1])
        b = self.b = self._read(Scalar, "b" + mark, "the weight of $f$", lambda it: it.model.least_weights[-1])
        self.rival_a = self._variable(VectorTerm, r"\tilde{a}", lambda it: [v[:-1] for v in _rival_weights(it)])
        self.rival_b = self._variable(Scalar, r"\tilde{b}", lambda it: [v[-1] for v in _rival_weights(it)])
        rivals = self.rival_a, self.rival_b
        is_least = implies(self.pairing(*rivals) == self.phi, norm(self.residual(a, b)) <= norm(self.residual(*rivals)))
        is_least = for_all(self.rival_a, for_all(self.rival_b, is_least) if self.first else is_least)
        self.WEIGHTS = Assumption(
            f"Phase {self.number}: the weights",
            self.each_iterate((self.pairing(a, b) == self.phi) & is_least),
            "Our notation, which restricts no run: the weights solve this linear least-squares problem, which always "
            "has a solution. Scaled to norm 1, they are the multipliers that the results exhibit.",
            "definition",
        )
        self.scale = named(r"\nu" + mark, if_else(self.chi < self.phi, 1 / self.size(a, b), 0), "the weights' scaling")
        self.y, self.w = self.scale * a, self.scale * b


def _rival_steps(it: Any) -> list[Any]:
    best, downhill = it.model.unit_step.s, -(it.model.c @ it.model.J + it.model.r * it.model.g)
    return [min(it.radius, 1) * best, best / 2 + downhill / (2 * norm(downhill) or 1)]


def _rival_weights(it: Any) -> list[Any]:
    """Weights (a, b) against which the least ones are tested: a subgradient of the merit function, and a point close to
    the least on the way to it."""
    model, least = it.model, it.model.least_weights
    subgradient = Vector([*(model.c / (model.c_norm or 1)), mp.sign(model.r)])
    return [subgradient, least + (subgradient - least) / 64]


ONE = Phase(1, M, tau, "u", r"\psi", "^c")
TWO = Phase(2, N, epsilon, "x", r"\chi", "")
u, x, Delta, phi, chi, successful = ONE.x, TWO.x, TWO.Delta, TWO.phi, TWO.chi, TWO.successful
alias("J", TWO.J, "the Jacobian at $x_k$")
alias("g", TWO.g, "the gradient at $x_k$")
alias("y", TWO.y, "the multipliers of the constraints")
alias("w", TWO.w, "the multiplier of the objective")
alias("z", ONE.y, "the multipliers in Phase 1")
is_iterate, is_iteration = (k >= 1) & (k <= N), (k >= 1) & (k < N)
evaluations = named(r"\mathrm{evals}", 1 + M + maximum(N - 1, 0), "the evaluations: one at $x_0$, and one an iteration")

# Algorithm 2.1

RANGES = Assumption(
    "Parameters",
    all_of(*(bound for v in (kappa_f, eta, gamma) for bound in (v > 0, v < 1)), epsilon > 0, epsilon <= 1, Delta_1 > 0),
    "The ranges of the algorithm's constants.",
    "algorithm",
    part_of="Algorithm 2.1",
)
START = Assumption("Start", u[0] == x[0], "Phase 1 starts from $x_0$.", "algorithm", part_of="Algorithm 2.1")
AS_PRINTED = Assumption(
    "Phase 1: the tolerance",
    tau == epsilon,
    r"Phase 1 aims at $\psi \le \epsilon$.",
    "algorithm",
    part_of="Algorithm 2.1",
)
STRICTER = Assumption(
    "Phase 1: a stricter tolerance",
    tau == kappa_f * epsilon,
    r"In our strengthening of Theorem 3.6, Phase 1 goes on until $\psi \le \kappa_f\epsilon$.",
    "algorithm",
    mends=STRICTER_PHASE_1,
)
phase_1_is_complete, is_nearly_feasible = ONE.chi[M] <= tau, norm(c(u[M])) <= kappa_f * epsilon
HANDOVER = Assumption(
    "Between the phases",
    implies(N >= 1, all_of(phase_1_is_complete, is_nearly_feasible, x[1] == u[M])),
    "Phase 2 begins where Phase 1 ends, provided that this point is nearly feasible.",
    "algorithm",
    part_of="Algorithm 2.1",
)
FIRST_TARGET = Assumption(
    "Step 1",
    implies(N >= 1, t[1] == norm(c(x[1])) + f(x[1]) - epsilon),
    r"The first target makes the merit function $\epsilon$.",
    "algorithm",
    part_of="Algorithm 2.1",
)
_lowered = if_else(f(x[k + 1]) >= t, t, 2 * f(x[k + 1]) - t) - phi + TWO.merit(x[k + 1])
NEXT_TARGET = Assumption(
    "Step 2(d) (2.13)",
    TWO.each_iteration(t[k + 1] == if_else(successful, _lowered, t)),
    "A success lowers the target by what the merit function gained, and by twice any overshoot.",
    "algorithm",
    part_of="Algorithm 2.1",
)
ends_in_phase_1, ends_in_phase_2 = has_ended & (N == 0), has_ended & (N >= 1)
END = Assumption(
    "Termination",
    implies(ends_in_phase_1, phase_1_is_complete & ~is_nearly_feasible) & implies(ends_in_phase_2, chi[N] < epsilon),
    r"The algorithm ends after Phase 1 if the violation is still large, or in Phase 2 once $\chi < \epsilon$.",
    "algorithm",
    part_of="Algorithm 2.1",
)
PHASE_ONE = [RANGES, START, *ONE.rules]
PHASE_TWO = [RANGES, HANDOVER, FIRST_TARGET, *TWO.rules, NEXT_TARGET]

# The assumptions. A.1, that f and c are C¹, is part of what a Function and a Field are.

p, q = (VectorTerm.variable(name, tries=lambda value: [value.instance.points[-1].x]) for name in "pq")
here = VectorTerm.variable(r"\xi", tries=lambda value: [point.x for point in value.instance.points[-2:]])
there = VectorTerm.variable(r"\zeta", tries=lambda value: [value.instance.points[0].x])


def in_C_1(point: VectorTerm) -> Formula:
    return norm(c(point)) < kappa_c1


def _for_all(variables: list[VectorTerm], body: Formula) -> Formula:
    return for_all(variables[0], _for_all(variables[1:], body)) if variables else body


SETS = Assumption(
    "(2.2), (2.3)",
    (kappa_c1 > epsilon) & (delta > 1),
    r"$\mathcal C_1$ is where $\|c\| < \kappa_{c_1}$, and $\mathcal C_2$ is within $\delta\Delta_1$ of it.",
    "definition",
)
A_2_J = Assumption(
    "A.2 for J",
    (L_J > 0) & _for_all([here, there], norm(c.jacobian(here) - c.jacobian(there)) <= L_J * norm(here - there)),
    "The Jacobian is Lipschitz everywhere.",
    part_of="A.2",
)
_in_C_2 = all_of(in_C_1(p), in_C_1(q), norm(here - p) < delta * Delta_1, norm(there - q) < delta * Delta_1)
_changes_slowly = norm(f.gradient(here) - f.gradient(there)) <= L_g * norm(here - there)
A_2_G = Assumption(
    "A.2 for g",
    (L_g >= 1) & _for_all([p, q, here, there], implies(_in_C_2, _changes_slowly)),
    r"The gradient is Lipschitz in $\mathcal C_2$.",
    part_of="A.2",
)
A_2 = [SETS, A_2_J, A_2_G]
A_3 = Assumption(
    "A.3",
    (f_up >= f_low + 1) & for_all(here, implies(in_C_1(here), (f_low <= f(here)) & (f(here) <= f_up))),
    r"The objective is bounded on both sides in $\mathcal C_1$.",
)
