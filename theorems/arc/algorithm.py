"""ARC, ARC(S) and the paper's assumptions, each stated once. A quantity with no index is the one at iteration k."""

from typing import Any

from theorems.arc.findings import TRIAL_SEGMENTS
from theorems.common.notation import f, f_low, g, parameter, x
from verify import norm
from verify.proof import Assumption, Convex, Formula, N, Scalar, Subspace, Symmetric, VectorTerm, alias, all_of, count
from verify.proof import each_iterate, each_iteration, for_all, implies, k, minimum, named

eta_1 = parameter(r"\eta_1", "eta_1", "the least ratio of a successful iteration")
eta_2 = parameter(r"\eta_2", "eta_2", "the ratio above which an iteration is very successful")
gamma_1 = parameter(r"\gamma_1", "gamma_1", "the least growth of the weight after a failure")
gamma_2 = parameter(r"\gamma_2", "gamma_2", "the greatest growth of the weight")
gamma_3 = Scalar.symbol(r"\gamma_3", about="the greatest reduction of the weight")
sigma_min = Scalar.symbol(r"\sigma_{\min}", about="a floor under the weight", read=lambda run: run.sigma_min)
kappa_theta = Scalar.symbol(r"\kappa_\theta", about="the tolerance of the inner solver", read=lambda r: r.kappa_theta)
kappa_B = Scalar.symbol(r"\kappa_B", about=r"a bound on $\|B_k\|$")
kappa_H = Scalar.symbol(r"\kappa_H", about="a Lipschitz constant of the gradient")
L = Scalar.symbol("L", about="a Lipschitz constant of the Hessian")
C = Scalar.symbol("C", about="a bound on the error of $B_k$ along the step")

s = VectorTerm.symbol("s", k, about="the step", read=lambda run, k: run.iterations[k].step.s)
B = Symmetric.symbol("B", k, about="the model's Hessian", read=lambda run, k: run.iterations[k].step.model.B)
sigma = Scalar.symbol(r"\sigma", k, about="the weight of the cubic term", read=lambda run, k: run.sigmas[k])
H = alias("H", f.hessian(x), "the Hessian at $x_k$")
X = Convex.symbol("X", about="a convex set on which the gradient is Lipschitz", read=lambda run: run.function_domain)
subspace = Subspace.symbol(
    r"\mathcal{L}", k, about="the subspace of minimisation", read=lambda run, k: run.iterations[k].step.basis
)


def model_change(step: VectorTerm) -> Scalar:
    """m_k(step) − f(x_k), from (1.2)."""
    return g @ step + step @ (B @ step) / 2 + sigma * norm(step) ** 3 / 3


decrease = named("[f(x_{#}) - m_{#}(s_{#})]", -model_change(s), "the decrease of the cubic model")
model_gradient = alias(r"\nabla{}m_{#}(s_{#})", g + B @ s + sigma * norm(s) * s, "the model's gradient at the step")
rho = named(r"\rho", (f(x) - f(x + s)) / decrease, "the ratio of the actual to the predicted decrease")
successful = alias(r"# \in \mathcal{S}", rho >= eta_1, "iteration $k$ is successful or very successful")
very_successful = rho > eta_2
successes = count(r"\mathrm{succ}", successful, r"the successful iterations before $k$, or $|\mathcal S_{k-1}|$")
failures = count(r"\mathrm{fail}", ~successful, r"the unsuccessful iterations before $k$, or $|\mathcal U_{k-1}|$")
leftmost = alias(r"\lambda_{\min}(Q_{#}^TB_{#}Q_{#})", subspace.leftmost(B), "the least curvature in the subspace")


def sigma_update(is_very_successful: Formula) -> Formula:
    """(2.5). COCARC has the same update, but counts ρ = η₂ as very successful."""
    lowered = implies(is_very_successful, (sigma[k + 1] > 0) & (sigma[k + 1] <= sigma))
    kept = implies(successful & ~is_very_successful, (sigma <= sigma[k + 1]) & (sigma[k + 1] <= gamma_1 * sigma))
    raised = implies(~successful, (gamma_1 * sigma <= sigma[k + 1]) & (sigma[k + 1] <= gamma_2 * sigma))
    return each_iteration(all_of(lowered, kept, raised))


def _step_lengths(value: Any) -> list[Any]:
    """The values of α at which (2.2) is tested: that of the Cauchy point, half of it and twice it."""
    step = value.instance.iterations[value(k)].step
    best = step.cauchy.norm / step.g_norm if step.g_norm else 1
    return [best / 2, best, 2 * best]


def _rival_steps(value: Any) -> list[Any]:
    step = value.instance.iterations[value(k)].step
    return [-step.s, step.s / 2, *(step.s + step.norm / 64 * q for q in step.basis[-1:])]


def _trial_points(value: Any) -> list[Any]:
    return [it.trial.x for it in value.instance.iterations[:2]]


alpha = Scalar.variable(r"\alpha", tries=_step_lengths)
w = VectorTerm.variable("w", tries=_rival_steps)
y = VectorTerm.variable("y", tries=_trial_points)
z = VectorTerm.variable("z", tries=lambda value: [value(x[0]), value(x[N])])

# Algorithm 2.1

RANGES = Assumption(
    "Parameters",
    all_of(eta_1 > 0, eta_1 <= eta_2, eta_2 < 1, gamma_1 > 1, gamma_1 <= gamma_2, sigma[0] > 0),
    "The ranges of the algorithm's constants.",
    "algorithm",
    part_of="Algorithm 2.1",
)
CAUCHY = Assumption(
    "Step 1 (2.2)",
    each_iteration(for_all(alpha, implies(alpha >= 0, model_change(s) <= model_change(-alpha * g)))),
    "The step lowers the model at least as much as any step along $-g_k$.",
    "algorithm",
    part_of="Algorithm 2.1",
)
MODEL_FALLS = Assumption(
    "(2.6)",
    each_iteration(decrease > 0),
    "The algorithm ends once the model promises no decrease.",
    "algorithm",
    part_of="Algorithm 2.1",
)
NEXT_POINT = Assumption(
    "Step 3",
    each_iteration(implies(successful, x[k + 1] == x + s) & implies(~successful, x[k + 1] == x)),
    r"The step is taken if $\rho_k \ge \eta_1$.",
    "algorithm",
    part_of="Algorithm 2.1",
)
NEXT_SIGMA = Assumption(
    "Step 4 (2.5)",
    sigma_update(very_successful),
    "The weight may fall after a very successful iteration, and grows after a failure.",
    "algorithm",
    part_of="Algorithm 2.1",
)
ARC = [RANGES, CAUCHY, MODEL_FALLS, NEXT_POINT, NEXT_SIGMA]

# Algorithm 4.1

is_stationary = -(g @ s) == s @ (B @ s) + sigma * norm(s) ** 3
curves_upward = sigma * norm(s) ** 3 >= -(s @ (B @ s))
STATIONARY = Assumption(
    "(4.1)",
    each_iteration(is_stationary),
    "The model is stationary along the step.",
    "algorithm",
    part_of="Algorithm 4.1",
)
CURVED_UP = Assumption(
    "(4.2)", each_iteration(curves_upward), "And it curves upward there.", "algorithm", part_of="Algorithm 4.1"
)
TC_S = Assumption(
    "TC.s",
    all_of(
        kappa_theta > 0,
        kappa_theta < 1,
        each_iteration(norm(model_gradient) <= kappa_theta * minimum(1, norm(s)) * norm(g)),
    ),
    "The inner solver stops once the model's gradient is small: (4.7).",
    "algorithm",
    part_of="Algorithm 4.1",
)
ARC_S = [*ARC, STATIONARY, CURVED_UP, TC_S]

# The assumptions. AF.1 and AF.3, that f is C¹ or C², are part of what a Function is.

AF_4 = Assumption(
    "AF.4",
    all_of(
        kappa_H >= 1,
        each_iterate(X.contains(x)),
        for_all(
            y,
            for_all(
                z, implies(X.contains(y) & X.contains(z), norm(f.gradient(y) - f.gradient(z)) <= kappa_H * norm(y - z))
            ),
        ),
    ),
    "The gradient is Lipschitz on a convex set that holds the iterates. The paper takes an open one.",
    standing="weaker",
)
AF_4_REJECTED = Assumption(
    "AF.4 on rejected steps",
    each_iteration(X.contains(x + s)),
    "The set of AF.4 holds the trial points too. The paper does not say so, and needs it.",
    mends=TRIAL_SEGMENTS.name,
)
AF_6 = Assumption(
    "AF.6",
    (L > 0) & for_all(y, for_all(z, norm(f.hessian(y) - f.hessian(z)) <= L * norm(y - z))),
    "The Hessian is Lipschitz everywhere.",
)
AM_1 = Assumption("AM.1", (kappa_B >= 0) & each_iteration(norm(B) <= kappa_B), "The model's Hessians are bounded.")
AM_4 = Assumption(
    "AM.4",
    (C >= 0) & each_iteration(norm(H @ s - B @ s) <= C * norm(s) ** 2),
    "The model's Hessian agrees with the true one along the step. As the paper remarks, $C$ may be 0.",
    standing="weaker",
)
BOUNDED_BELOW = Assumption("Bounded below", each_iterate(f(x) >= f_low), "The values at the iterates have a floor.")
SHRINKS_SLOWLY = Assumption(
    "(2.10)",
    all_of(gamma_3 > 0, gamma_3 <= 1, each_iteration(implies(very_successful, sigma[k + 1] >= gamma_3 * sigma))),
    "The weight falls by a bounded factor.",
)
SIGMA_FLOOR = Assumption("(2.11)", (sigma_min > 0) & each_iterate(sigma >= sigma_min), "The weight has a floor.")
MINIMISES = Assumption(
    "Subspace minimiser",
    each_iteration(
        subspace.contains(s) & for_all(w, implies(subspace.contains(w), model_change(s) <= model_change(w)))
    ),
    "The step minimises the model over a subspace, of which the columns of $Q_k$ are an orthonormal basis.",
)
