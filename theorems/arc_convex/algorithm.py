"""The algorithms and the assumptions, each stated once. What is as in ARC, Part II comes from theorems.arc."""

from dataclasses import replace
from fractions import Fraction

from reference_solvers.numerics.matrices import identity, zeros
from theorems.arc import algorithm as part_2
from theorems.arc.algorithm import B, H, L, X, kappa_B, kappa_H, s, sigma, subspace, w, y, z
from theorems.common.notation import f, g, x
from verify import norm
from verify.proof import Assumption, ClosedConvex, Index, Scalar, Symmetric, VectorTerm, all_of, each_iteration, exp
from verify.proof import for_all, implies, minimum, named
from verify.proof.axioms import lipschitz_along

f_star = Scalar.symbol("f_*", about="the infimum of $f$", read=lambda run: run.function.f_low)
x_star = VectorTerm.symbol("x_*", about="a global minimiser", read=lambda run: zeros(len(run.x0)))
Delta = named(r"\Delta", f(x) - f_star, "the gap (16)")
D = Scalar.symbol("D", about="a bound on the radius of the level set")
mu = Scalar.symbol(r"\mu", about="the modulus of strong convexity")
R_min = Scalar.symbol(r"R_{\min}", about="a floor under the Rayleigh quotients", read=lambda run: run.R_min)
j_q = Index.variable("j_q", "where the quadratic phase starts")
level_set = ClosedConvex.symbol(r"X_0", about="the level set of $x_0$", read=lambda run: run.level_set)

# Algorithm 1.1 is ARC, under this paper's labels. Algorithm 1.2 says how its Step 1 is done.

ARC = [
    replace(rule, name=name, part_of="Algorithm 1.1")
    for rule, name in zip(
        part_2.ARC, ("Parameters", "Step 1 (2)", "Until convergence", "Step 3 (5)", "Step 4 (6)"), strict=True
    )
]
CAUCHY = ARC[1]
MINIMISES = replace(part_2.MINIMISES, name="Minimiser (8)", kind="algorithm", part_of="Algorithm 1.2")
TC_S = replace(part_2.TC_S, text="The inner solver stops once the model's gradient is small: (10).", part_of="")

HOLDS_GRADIENT = Assumption(
    "(8)", each_iteration(subspace.contains(g)), "The subspace holds $g_k$.", "algorithm", part_of="Algorithm 1.2"
)
TC_G2 = Assumption(
    "TC.g2",
    all_of(
        part_2.kappa_theta > 0,
        part_2.kappa_theta < 1,
        each_iteration(norm(part_2.model_gradient) <= part_2.kappa_theta * minimum(1, norm(g) ** 2) * norm(g)),
    ),
    "The inner solver stops once the model's gradient is small: (11).",
    "algorithm",
)
ARC_H = [*ARC, MINIMISES, HOLDS_GRADIENT]
ARC_S, ARC_G2 = [*ARC_H, TC_S], [*ARC_H, TC_G2]

# The assumptions. AF.1 and AF.3, that f is C¹ or C², are part of what a Function is.

AF_4 = part_2.AF_4
AM_4 = replace(part_2.AM_4, text="The model's Hessian agrees with the true one along the step. Here $C$ may be 0.")
SHRINKS_SLOWLY, SIGMA_FLOOR = replace(part_2.SHRINKS_SLOWLY, name="(19)"), replace(part_2.SIGMA_FLOOR, name="(20)")
AF_4_EVERYWHERE = Assumption(
    "AF.4 everywhere",
    for_all(y, X.contains(y)),
    "The set of AF.4 is the whole space. Lemma 2.8 speaks of every point, and does not ask for this.",
    mends="AF.4 everywhere",
)
AM_1 = [part_2.AM_1, Assumption("AM.1 (15)", kappa_B >= 1, "That bound is at least 1.", part_of="AM.1")]
INFIMUM = Assumption("(16)", for_all(y, f(y) >= f_star), "No value of $f$ is below $f_*$.")
MINIMUM = [INFIMUM, Assumption("Minimiser", f(x_star) == f_star, "$f_*$ is attained at $x_*$.", part_of="(16)")]
AF_6 = Assumption(
    "AF.6 (53)",
    (L > 0) & each_iteration(lipschitz_along(f.hessian, x, s, L)),
    "The Hessian is Lipschitz from each iterate along its step.",
    part_of="AF.6",
)
AF_6_PRIME = replace(part_2.AF_6, name="AF.6′")
above_tangent = f(y) - f(z) - f.gradient(z) @ (y - z)
AF_7 = Assumption(
    "AF.7", for_all(y, for_all(z, above_tangent >= 0)), "$f$ is convex: it lies above its tangent planes."
)
AF_8 = Assumption(
    "AF.8",
    (D >= 1) & for_all(y, implies(f(y) <= f(x[0]), norm(y - x_star) <= D)),
    "The level set of $x_0$ is bounded. The paper asks it of every minimiser.",
    standing="weaker",
)
AF_9 = Assumption(
    "AF.9", (mu > 0) & for_all(y, for_all(z, above_tangent >= mu * norm(y - z) ** 2 / 2)), "$f$ is strongly convex."
)
LEVEL_SET = Assumption(
    "Level set",
    for_all(y, level_set.contains(y) == (f(y) <= f(x[0]))),
    "The level set of $x_0$, which is closed and convex since $f$ is continuous and convex.",
    "definition",
)
is_lipschitz = norm(f.gradient(y) - f.gradient(z)) <= kappa_H * norm(y - z)
AF_4_LEVEL = Assumption(
    "AF.4 on the level set",
    (kappa_H >= 1) & for_all(y, for_all(z, implies(level_set.contains(y) & level_set.contains(z), is_lipschitz))),
    r"What $\kappa_H$ is in section 3.1. AF.6′ and AF.8 imply that there is such a constant.",
    "definition",
)
EXACT = Assumption("(61)", each_iteration(B == H), "The model has the true Hessian.")
# A run may fail to meet (81), so statements assume it.
EQ_81 = (R_min > 0) & each_iteration(implies(part_2.successful, s @ (B @ s) >= R_min * norm(s) ** 2))

FIRST_ORDER = [ARC, AF_4, part_2.AF_4_REJECTED, AM_1]
GLOBAL_GRADIENT = [part_2.AF_4_REJECTED, AF_4_EVERYWHERE]
CONVEX = [ARC, AF_4, GLOBAL_GRADIENT, AM_1, MINIMUM, AF_7, AF_8]
STRONGLY_CONVEX = [ARC, AF_4, GLOBAL_GRADIENT, AM_1, MINIMUM, AF_9]
SMOOTH_CONVEX = [MINIMUM, AF_6_PRIME, AF_7, AF_8, LEVEL_SET, AF_4_LEVEL, EXACT]
QUADRATIC = [ARC_S, AF_4, AF_6, AM_4, MINIMUM, AF_9]
BOTH_PHASES = [QUADRATIC, FIRST_ORDER]

# The example of section 3.3. The space is the line of a unit vector e, and the paper's x is eᵀx.

e = VectorTerm.symbol("e", about="the unit vector of the real line", read=lambda run: [1])
one = Symmetric.symbol("I", about="the identity", read=lambda run: identity(1))
LINE = Assumption(
    "The real line",
    all_of(norm(e) == 1, norm(one) == 1, one @ e == e, for_all(y, y == (e @ y) * e)),
    "The space has one dimension.",
    "definition",
)
decays = all_of(f(y) == exp(-(e @ y)), f.gradient(y) == -f(y) * e, f.hessian(y) == f(y) * one)
EXPONENTIAL = Assumption(
    "(93)",
    for_all(y, implies(e @ y >= 0, decays)),
    r"For $x \ge 0$, $f(x) = e^{-x}$, which is to say $f = -f' = f''$ as well.",
    "definition",
)
CONSTANT_WEIGHT = Assumption(
    "(94)",
    all_of(
        e @ x[0] >= 0,
        sigma[0] >= Fraction(1, 2),
        each_iteration(sigma == sigma[0]),
        each_iteration(for_all(w, subspace.contains(w))),
    ),
    r"The run starts at $x_0 \ge 0$, keeps one weight $\sigma \ge 1/2$, and minimises each model over the whole line.",
)
EXAMPLE_RUN = [ARC, MINIMISES, EXACT, LINE, EXPONENTIAL, CONSTANT_WEIGHT]
