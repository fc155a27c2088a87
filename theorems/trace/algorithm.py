"""Algorithm 1 and the paper's assumptions, each stated once. A quantity with no index is the one at iteration k."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from reference_solvers.numerics.matrices import identity, zeros
from reference_solvers.sets.convex_sets import whole_space
from reference_solvers.trace.algorithm import ACCEPTED, CONTRACTION, EXPANSION, trial_multiplier
from theorems.common.notation import f, f_low, g, parameter, x
from theorems.trace.findings import STEP_30
from verify import Vector, norm
from verify.proof import Assumption, Convex, Formula, Index, N, Scalar, Subspace, VectorTerm, alias, all_of
from verify.proof import by_recursion, count, each_iterate, each_iteration, for_all, if_else, implies, k, maximum
from verify.proof import minimum, named, sqrt
from verify.proof.axioms import lipschitz_along
from verify.proof.statements import closed
from verify.logic.terms import Sort


def of_state(sort: type[Sort], name: str, attribute: str, about: str) -> Sort:
    read = attrgetter(attribute)
    return sort.symbol(name, k, about=about, read=lambda run, k: read(run.states[k]))


def of_kind(name: str, kinds: Sequence[str], about: str) -> Formula:
    symbol = Formula.symbol(name, k, about=about, read=lambda run, k: run.states[k].kind in kinds)
    return alias(rf"# \in \mathcal{{{name}}}", symbol, about)


def _origin(run: Any) -> Vector:
    return zeros(len(run.points[0].x))


eta = parameter(r"\eta", "eta", "the least ratio of an accepted step")
gamma_C = parameter(r"\gamma_C", "gamma_C", "the factor of a classical contraction")
gamma_E = parameter(r"\gamma_E", "gamma_E", "how far the radius may exceed an accepted step")
gamma_lambda = parameter(r"\gamma_\lambda", "gamma_lambda", "the growth of the multiplier in a contraction")
sigma_low = parameter(r"\underline{\sigma}", "sigma_low", r"the least $\lambda/\|s\|$ that a contraction aims at")
sigma_high = parameter(r"\bar{\sigma}", "sigma_high", r"the greatest $\lambda/\|s\|$ that it aims at")
g_Lip = Scalar.symbol("g_{Lip}", about="a Lipschitz constant of the gradient")
H_Lip = Scalar.symbol("H_{Lip}", about="a Lipschitz constant of the Hessian along the steps")
g_max = Scalar.symbol(r"g_{\max}", about=r"a bound on $\|g_k\|$")
H_max = Scalar.symbol(r"H_{\max}", about=r"a bound on $\|H_k\|$")
X = Convex.symbol("X", about="a convex set on which the gradient is Lipschitz", read=lambda run: run.domain)
space = Subspace.symbol(r"\mathbb{R}^n", about="the whole space", read=lambda run: identity(len(_origin(run))))

s = of_state(VectorTerm, "s", "step.s", "the trial step")
lam = of_state(Scalar, r"\lambda", "step.multiplier", "its multiplier")
delta = of_state(Scalar, r"\delta", "step.radius", "the radius")
Delta = of_state(Scalar, r"\Delta", "cap", "the cap on the radius")
sigma = of_state(Scalar, r"\sigma", "sigma", r"the greatest $\lambda_k/\|s_k\|$ that Step 5 allows inside the cap")
accepted = of_kind("A", ACCEPTED, "the step is accepted")
contraction = of_kind("C", [CONTRACTION], "the iteration is a contraction")
expansion = of_kind("E", [EXPANSION], "the iteration is an expansion")
at_cap = alias(r"# \in \mathcal{A}_\Delta", accepted & (norm(s) == Delta), "the accepted step is as long as the cap")
inside_cap = alias(r"# \in \mathcal{A}_\sigma", accepted & (norm(s) != Delta), "any other accepted step")

H = alias("H", f.hessian(x), "the Hessian at $x_k$")
xi = alias(r"\xi_{#,1}", space.leftmost(H), "the least eigenvalue of $H_k$")
decrease = named("[f_{#} - q_{#}(s_{#})]", -(g @ s + s @ (H @ s) / 2), "the decrease of the quadratic model")
achieved = named("[f_{#} - f(x_{#} + s_{#})]", f(x) - f(x + s), "the decrease of the objective at the trial point")
rho = named(r"\rho", achieved / norm(s) ** 3, "the ratio (2.5)")
ratio = named(r"[\lambda_{#}/\|s_{#}\|]", lam / norm(s), "the multiplier for each unit of the step's length")

lam_hat = named(r"\hat{\lambda}", lam + sqrt(sigma_low * norm(g)), "the multiplier that Step 24 tries")
lam_c = of_state(Scalar, r"\lambda^c", "contraction.multiplier", r"the last $\lambda$ of CONTRACT")
s_c = of_state(VectorTerm, "s^c", "contraction.s", "the last $s$ of CONTRACT")


def _step_26(run: Any, k: int) -> Vector:
    step = run.states[k].step
    return step.model.shifted(trial_multiplier(step, run.parameters.sigma_low))


s_hat = VectorTerm.symbol(r"\hat{s}", k, about="the $s$ of Step 26", read=_step_26)
small_ratio = lam < sigma_low * norm(s)
step_28 = all_of(contraction, small_ratio, lam_hat <= sigma_high * norm(s_hat))
step_30 = all_of(contraction, small_ratio, lam_hat > sigma_high * norm(s_hat))
step_33 = contraction & ~small_ratio


def _since_acceptance(name: str, counted: Formula, about: str, restart: Formula = accepted) -> Scalar:
    so_far = Index.variable("n")
    return by_recursion(name, 0, so_far, if_else(restart, 0, so_far + if_else(counted, 1, 0)), about)


acceptances = count(r"\mathrm{acc}", accepted, "the accepted steps before $k$")
rejections = _since_acceptance(r"\mathrm{rej}", ~accepted, "the iterations before $k$ at the iterate $x_k$")
contractions = _since_acceptance(r"\mathrm{con}", contraction, "the contractions before $k$ at the iterate $x_k$")
intermediate_contractions = _since_acceptance(
    r"\mathrm{con}^{\mathcal{I}}",
    contraction,
    r"the contractions before $k$ and after the last $\hat k \in \mathcal A \cup \{0\}$",
    restart=accepted | (k == 0),
)

w = VectorTerm.variable("w", tries=lambda value: [value(s[0])])
y = VectorTerm.variable("y", tries=lambda value: [value(x[0] + s[0]), value(x[N])])
z = VectorTerm.variable("z", tries=lambda value: [value(x[0])])


def residual(step: VectorTerm, multiplier: Scalar) -> VectorTerm:
    return g + H @ step + multiplier * step


def solves(step: VectorTerm, multiplier: Scalar) -> Formula:
    """(2.2)."""
    return norm(residual(step, multiplier)) == 0


def rule(name: str, condition: Formula, text: str, *effects: Formula, **marks: str) -> Assumption:
    formula = each_iteration(implies(condition, all_of(*effects)))
    return Assumption(name, formula, text, "algorithm", part_of="Algorithm 1", **marks)


# Algorithm 1

SPACE = Assumption("Space", for_all(w, space.contains(w)), "Eigenvalues are taken over the whole space.", "definition")
RANGES = Assumption(
    "Parameters",
    all_of(eta > 0, eta < 1, gamma_C > 0, gamma_C < 1, gamma_E > 1, gamma_lambda > 1)
    & all_of(sigma_low > 0, sigma_low <= sigma_high, sigma_low <= sigma[0], delta[0] > 0, delta[0] <= Delta[0]),
    "The ranges of the algorithm's constants, and of the first values in Step 2.",
    "algorithm",
    part_of="Algorithm 1",
)
OPTIMAL = Assumption(
    "Steps 3 and 19 (2.1)",
    each_iterate(all_of(solves(s, lam), xi + lam >= 0, lam >= 0, norm(s) <= delta, (lam == 0) | (norm(s) == delta))),
    "The step and its multiplier solve the trust-region subproblem.",
    "algorithm",
    part_of="Algorithm 1",
)
KINDS = Assumption(
    "Steps 5, 10 and 14",
    each_iteration(
        all_of(
            accepted == ((rho >= eta) & ((lam <= sigma * norm(s)) | (norm(s) == Delta))),
            contraction == (rho < eta),
            expansion == (~accepted & ~contraction),
        )
    ),
    "An iteration accepts its step, contracts the trust region, or expands it.",
    "definition",
    part_of="Algorithm 1",
)
ACCEPT = rule(
    "Steps 6–9",
    accepted,
    r"An accepted step is taken. The cap and the radius make room for a longer one, and $\sigma$ covers its ratio.",
    x[k + 1] == x + s,
    Delta[k + 1] == maximum(Delta, gamma_E * norm(s)),
    delta[k + 1] == minimum(Delta[k + 1], maximum(delta, gamma_E * norm(s))),
    sigma[k + 1] == maximum(sigma, ratio),
)
CONTRACT = rule(
    "Steps 11, 12 and 21",
    contraction,
    r"A contraction keeps the iterate and the cap, and $\sigma$ covers the ratio of the next step.",
    x[k + 1] == x,
    Delta[k + 1] == Delta,
    sigma[k + 1] == maximum(sigma, ratio[k + 1]),
)
EXPAND = rule(
    "Steps 15–18",
    expansion,
    "An expansion changes the radius alone.",
    x[k + 1] == x,
    Delta[k + 1] == Delta,
    delta[k + 1] == minimum(Delta[k + 1], lam / sigma),
    sigma[k + 1] == sigma,
)
TRY = rule(
    "Steps 23–26",
    contraction & small_ratio,
    r"If the ratio is small, CONTRACT first tries the multiplier $\hat\lambda$.",
    solves(s_hat, lam_hat),
)
KEEP = rule(
    "Steps 27 and 28",
    step_28,
    r"It keeps that step's length if its ratio is at most $\bar\sigma$.",
    lam_c == lam_hat,
    s_c == s_hat,
    delta[k + 1] == norm(s_c),
)
SEARCH = rule(
    "Steps 30 and 31",
    step_30,
    r"Otherwise it finds a smaller multiplier whose ratio is in range. The paper asks for $\lambda^c_k > \lambda_k$, "
    r"which the hard case can rule out. So $\lambda^c_k = \lambda_k$ is allowed too, with the ratio $\bar\sigma$. "
    "Every run that the paper defines meets this.",
    (lam < lam_c) | ((lam_c == lam) & (lam_c == sigma_high * norm(s_c))),
    lam_c < lam_hat,
    solves(s_c, lam_c),
    sigma_low * norm(s_c) <= lam_c,
    lam_c <= sigma_high * norm(s_c),
    delta[k + 1] == norm(s_c),
    mends=STEP_30.name,
    standing="weaker",
)
SCALE = rule(
    "Steps 32–38",
    step_33,
    r"If the ratio is not small, CONTRACT scales the multiplier. The radius is at least $\gamma_C\|s_k\|$.",
    lam_c == gamma_lambda * lam,
    solves(s_c, lam_c),
    delta[k + 1] == maximum(norm(s_c), gamma_C * norm(s)),
)
SUBPROBLEM = [SPACE, OPTIMAL]
RULES = [*SUBPROBLEM, RANGES, KINDS, ACCEPT, CONTRACT, EXPAND, TRY, KEEP, SEARCH, SCALE]

# The assumptions. Assumption 2.1, that f is C², is part of what a Function is.

NONZERO = Assumption(
    "Assumption 3.1 (gradients)", each_iteration(norm(g) > 0), "No gradient vanishes.", part_of="Assumption 3.1"
)
BOUNDED_BELOW = Assumption(
    "Assumption 3.1 (floor)",
    for_all(y, f(y) >= f_low),
    r"The objective has a floor, the paper's $f_{\min}$.",
    part_of="Assumption 3.1",
)
LIPSCHITZ = Assumption(
    "Assumption 3.1 (Lipschitz)",
    all_of(
        g_Lip > 0,
        each_iteration(X.contains(x) & X.contains(x + s)),
        closed(implies(X.contains(y) & X.contains(z), norm(f.gradient(y) - f.gradient(z)) <= g_Lip * norm(y - z))),
    ),
    "The gradient is Lipschitz on a convex set that holds the iterates and trial points. The paper's is open.",
    part_of="Assumption 3.1",
    standing="weaker",
)
BOUNDS = Assumption(
    "Assumption 3.1 (bounds)",
    (H_max > 0) & each_iteration((norm(g) <= g_max) & (norm(H) <= H_max)),
    "The gradients and the Hessians at the iterates are bounded.",
    part_of="Assumption 3.1",
)
SMOOTH = Assumption(
    "Assumption 3.15",
    (H_Lip > 0) & each_iteration(lipschitz_along(f.hessian, x, s, H_Lip)),
    "The Hessian is Lipschitz from each iterate along its trial step. The paper asks it of the whole path.",
    standing="weaker",
)
TRACE = [*RULES, NONZERO]
FIRST_ORDER = [*TRACE, BOUNDED_BELOW, LIPSCHITZ, BOUNDS]
SECOND_ORDER = [*FIRST_ORDER, SMOOTH]

x_star = VectorTerm.symbol("x_*", about="a limit point of the iterates", read=_origin)
H_Loc = Scalar.symbol("H_{Loc}", about="a Lipschitz constant of the Hessian near $x_*$", read=lambda run: run.H_Lip)
R = Scalar.symbol("R_*", about="the radius of a ball about $x_*$ within $U$", read=lambda run: 10**6)
U = Convex.symbol("U", about="a convex set about $x_*$", read=lambda run: whole_space(len(run.x0)))
mu = alias(r"\mu", space.leftmost(f.hessian(x_star)), "the least eigenvalue of $H(x_*)$")
error = alias("e", norm(x - x_star), "the distance from $x_k$ to $x_*$")

STRICT = Assumption(
    "Assumption 3.29",
    all_of(
        mu > 0,
        H_Loc > 0,
        R > 0,
        closed(implies(norm(y - x_star) <= R, U.contains(y))),
        closed(implies(U.contains(y) & U.contains(z), norm(f.hessian(y) - f.hessian(z)) <= H_Loc * norm(y - z))),
    ),
    "The Hessian is positive definite at $x_*$, and Lipschitz near it. The paper also has some iterates tend to $x_*$, "
    "which is needed only to pass from the finite statements to their limits.",
    standing="weaker",
)
