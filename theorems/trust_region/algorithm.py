"""The method and its assumptions, each stated once. A quantity with no index is the one at iteration k."""

from typing import Any

from theorems.common.notation import f, f_low, g, parameter, x
from verify import norm
from verify.proof import Assumption, Formula, N, Scalar, Symmetric, VectorTerm, alias, all_of, count, each_iterate
from verify.proof import each_iteration, for_all, implies, k, minimum, named

eta_1 = parameter(r"\eta_1", "eta_1", "the least ratio of a successful iteration")
eta_2 = parameter(r"\eta_2", "eta_2", "the least ratio of a very successful iteration")
gamma_1 = parameter(r"\gamma_1", "gamma_1", "the least radius, as a share of the last step")
gamma_2 = parameter(r"\gamma_2", "gamma_2", "the greatest share of the radius that a failure leaves")
gamma_3 = parameter(r"\gamma_3", "gamma_3", "the multiple of a very successful step to which the radius may fall")
gamma_4 = parameter(r"\gamma_4", "gamma_4", "the greatest growth of the radius")
kappa_c = parameter(r"\kappa_c", "kappa_c", "the share of the Cauchy decrease that a step reaches")
kappa_s = parameter(r"\kappa_s", "kappa_s", "the greatest length of a step, in radii")
kappa_B = Scalar.symbol(r"\kappa_B", about=r"a bound on $\|B_k\|$")
L = Scalar.symbol("L", about="a Lipschitz constant of the gradient")

s = VectorTerm.symbol("s", k, about="the step", read=lambda run, k: run.iterations[k].s)
B = Symmetric.symbol("B", k, about="the model's Hessian", read=lambda run, k: run.iterations[k].B)
Delta = Scalar.symbol(r"\Delta", k, about="the radius", read=lambda run, k: run.radii[k])
taken = Formula.symbol(r"\mathrm{taken}", k, about="the step is taken", read=lambda r, k: r.iterations[k].is_taken)


def model_change(step: VectorTerm) -> Scalar:
    return g @ step + step @ (B @ step) / 2


decrease = named("[f(x_{#}) - m_{#}(s_{#})]", -model_change(s), "the decrease of the quadratic model")
rho = named(r"\rho", (f(x) - f(x + s)) / decrease, "the ratio of the actual to the predicted decrease")
successful = alias(r"# \in \mathcal{S}", rho >= eta_1, "iteration $k$ is successful")
successes = count(r"\mathrm{succ}", successful, "the successful iterations before $k$")


def _step_lengths(value: Any) -> list[Any]:
    """That of the Cauchy point, and half of it."""
    best = value.instance.iterations[value(k)].alpha
    return [best, best / 2]


alpha = Scalar.variable(r"\alpha", tries=_step_lengths)
y = VectorTerm.variable("y", tries=lambda value: [value(x[N])])
z = VectorTerm.variable("z", tries=lambda value: [value(x[0])])


def rule(name: str, formula: Formula, text: str) -> Assumption:
    return Assumption(name, formula, text, "algorithm", part_of="Algorithm 1")


RANGES = rule(
    "Parameters",
    all_of(eta_1 > 0, eta_1 <= eta_2, eta_2 < 1, gamma_1 > 0, gamma_1 <= gamma_2, gamma_2 < 1)
    & all_of(gamma_3 >= 1, gamma_4 >= 1, kappa_c > 0, kappa_c <= 1, kappa_s >= 1, Delta[0] > 0),
    "The ranges of the method's constants.",
)
INSIDE = rule("The region", each_iteration(norm(s) <= kappa_s * Delta), "The step stays in the region, or near it.")
CAUCHY = rule(
    "The Cauchy decrease",
    each_iteration(
        for_all(
            alpha, implies((alpha >= 0) & (alpha * norm(g) <= Delta), decrease >= kappa_c * -model_change(-alpha * g))
        )
    ),
    "The model falls by a share of what any step along $-g_k$ in the region gains.",
)
NEXT_POINT = rule(
    "The next point",
    each_iteration(
        all_of(
            implies(taken, (f(x + s) <= f(x)) & (x[k + 1] == x + s)),
            implies(~taken, ~successful & (x[k + 1] == x)),
        )
    ),
    "A successful step is taken. Any other may be, unless it raises $f$.",
)
NEXT_RADIUS = rule(
    "The next radius",
    each_iteration(
        all_of(
            implies(~successful, Delta[k + 1] <= gamma_2 * Delta),
            implies(rho >= eta_2, Delta[k + 1] >= minimum(Delta, gamma_3 * norm(s))),
            Delta[k + 1] >= gamma_1 * minimum(Delta, norm(s)),
            Delta[k + 1] <= gamma_4 * Delta,
        )
    ),
    "The radius shrinks after a failure. After a very successful step it does not, except toward that step's length.",
)
RULES = [RANGES, INSIDE, CAUCHY, NEXT_POINT, NEXT_RADIUS]

ROOM = Assumption(
    "Room to grow",
    gamma_3 * kappa_c > 1,
    "A radius that follows the step must make up for a short one. If a very successful step never shrinks the radius, "
    r"$\gamma_3$ can be as large as this needs.",
)
SMOOTH = Assumption(
    "Lipschitz gradient",
    (L > 0) & for_all(y, for_all(z, norm(f.gradient(y) - f.gradient(z)) <= L * norm(y - z))),
    "The gradient is Lipschitz everywhere.",
)
BOUNDED_MODELS = Assumption(
    "Bounded models", (kappa_B > 0) & each_iteration(norm(B) <= kappa_B), "The model's Hessians are bounded."
)
BOUNDED_BELOW = Assumption("Bounded below", each_iterate(f(x) >= f_low), "The values at the iterates have a floor.")
