"""COCARC, COCARC-S and the paper's assumptions, each stated once. The model, ρ and the parameters are ARC's."""

from dataclasses import replace

from theorems.arc import algorithm as arc
from theorems.arc.algorithm import B, H, decrease, eta_2, gamma_3, kappa_B, model_change, model_gradient, rho, s, sigma
from theorems.cocarc import symbol_values
from theorems.cocarc.findings import STEP_1_3
from theorems.cocarc.symbol_values import its, last_trial, trials
from theorems.common.notation import f, g, x
from verify import norm
from verify.proof import Assumption, ClosedConvex, Convex, Formula, Index, N, Scalar, VectorTerm, alias, all_of, axioms
from verify.proof import each_iterate, each_iteration, for_all, i, if_else, implies, k, minimum, named
from verify.logic.terms import Numeric

F = ClosedConvex.symbol(
    r"\mathcal{F}", about="the feasible set: closed, convex and not empty (AS1)", read=lambda run: run.region
)
F_0 = Convex.symbol(
    r"\mathcal{F}_0", about="a convex set that holds $x_0$ and the trial points", read=lambda run: run.region
)

y = VectorTerm.variable("y", "a point", its("site.x"))
v = VectorTerm.variable("v", "any vector, such as the gradient at $y$", its("site.g"))
w = VectorTerm.variable("w", "a feasible point", symbol_values.feasible_points)
e = VectorTerm.variable("e", "a direction", lambda value: [-value.instance.site.g])
theta = Scalar.variable(r"\theta", "a radius", lambda value: [getattr(value.instance, "radius", 1)])
t = Scalar.variable("t", "a place on the projected-gradient arc", symbol_values.arc_parameter)

# The criticality measure and the tangent cone

_chi = Scalar.symbol(
    r"\chi",
    y,
    v,
    theta,
    about=r"$\chi(y, \theta)$ of (3.4), with $v$ for the gradient; $\chi_1(y, v)$ has $\theta = 1$",
    read=symbol_values.measure,
)
_d = VectorTerm.symbol("d^*", y, v, theta, about="a solution of (3.6)", read=symbol_values.minimiser)
_p = VectorTerm.symbol(
    "P_T", y, e, about="the projection of $e$ on the tangent cone at $y$", read=symbol_values.tangent_part
)


def measure(point: VectorTerm, gradient: VectorTerm, radius: Numeric = 1) -> Scalar:
    return _chi.replaced({y: point, v: gradient, theta: radius})


def minimiser(point: VectorTerm, gradient: VectorTerm, radius: Numeric = 1) -> VectorTerm:
    return _d.replaced({y: point, v: gradient, theta: radius})


def tangent(point: VectorTerm, direction: VectorTerm) -> VectorTerm:
    return _p.replaced({y: point, e: direction})


def arc_point(point: VectorTerm, gradient: VectorTerm, place: Scalar) -> VectorTerm:
    """x(t) of (3.3)."""
    return F.project(point - place * gradient)


_is_least = all_of(F.contains(y + _d), norm(_d) <= theta, v @ _d <= v @ (w - y), _chi == abs(v @ _d))
MEASURE = Assumption(
    "(3.4)",
    for_all(y, for_all(v, for_all(theta, for_all(w, implies(F.contains(w) & (norm(w - y) <= theta), _is_least))))),
    r"Where some step is feasible, $d^*$ is one that does as well as any, and $\chi$ is the size of its value.",
    "definition",
)
_landing = F.project(y + t * e)
_leaves_a_normal = implies(F.contains(y) & F.contains(w), ((e - _p) @ (w - y) <= 0) & (_p @ (e - _p) == 0))
_is_in_the_cone = tangent(_landing, e) @ (y + t * e - _landing) <= 0
TANGENT = Assumption(
    "Tangent cone",
    for_all(y, for_all(e, for_all(w, for_all(t, _leaves_a_normal & _is_in_the_cone)))),
    "The projection on the tangent cone is the part of $e$ that leaves a normal vector, orthogonal to it, and that "
    "lies in the cone: it makes no acute angle with a normal.",
    "definition",
)
chi = alias(r"\chi_{#}", measure(x, g), "the criticality measure (3.1) at $x_k$")

# Algorithm 2.1

kappa_ubs = Scalar.symbol(r"\kappa_{ubs}", about="the constant of (2.4)", read=lambda run: run.search.kappa_ubs)
kappa_lbs = Scalar.symbol(r"\kappa_{lbs}", about="the constant of (2.5)", read=lambda run: run.search.kappa_lbs)
kappa_epp = Scalar.symbol(r"\kappa_{epp}", about="the constant of (2.6)", read=lambda run: run.search.kappa_epp)

arc_step = arc_point(x, g, t) - x
arc_linear = named(r"\Delta^{\mathrm{lin}}", -(g @ arc_step), "the decrease of the linear model at $x_k(t)$")
arc_decrease = named(r"\Delta^m", -model_change(arc_step), "the decrease of the model (2.2) at $x_k(t)$")
arc_slope = norm(tangent(arc_point(x, g, t), -g))
meets_2_4 = arc_decrease >= kappa_ubs * arc_linear
meets_2_5 = arc_decrease <= kappa_lbs * arc_linear
meets_2_6 = arc_slope <= kappa_epp * abs(arc_linear)

t_GC = Scalar.symbol(
    "t^{GC}", k, about="the place of the generalized Cauchy point", read=lambda run, k: trials(run, k)[-1][0]
)
s_GC = alias("s^{GC}_{#}", arc_step.replaced({t: t_GC}), "the step to the generalized Cauchy point (2.3)")
cauchy_decrease, cauchy_slope = arc_decrease.replaced({t: t_GC}), arc_slope.replaced({t: t_GC})
is_goldstein = meets_2_5.replaced({t: t_GC})
pi_GC = named(r"\pi^{GC}", measure(x, g, norm(s_GC)) / norm(s_GC), "(3.9)")

t_i = Scalar.symbol("t", k, i, about="trial $i$ of Step 1", read=lambda run, k, i: trials(run, k)[i][0])
t_min = Scalar.symbol(
    r"t^{\min}",
    k,
    i,
    about="the lower end before trial $i$",
    read=lambda run, k, i: last_trial(run, k, i, too_long=False),
)
t_max = Scalar.symbol(
    r"t^{\max}",
    k,
    i,
    about="the upper end, once it is finite",
    read=lambda run, k, i: last_trial(run, k, i, too_long=True),
)
is_bracketed = Formula.symbol(
    r"\mathrm{finite}",
    k,
    i,
    about=r"$t_{\max} < \infty$ before trial $i$",
    read=lambda run, k, i: last_trial(run, k, i, too_long=True) > 0,
)
rejections = Index.symbol(
    "J", k, about="a number of trials that Step 1 has rejected", read=lambda run, k: len(trials(run, k)) - 1
)
t_0 = t_i.replaced({i: 0})
_t_next, _min_next, _max_next = (term.replaced({i: i + 1}) for term in (t_i, t_min, t_max))
_bracketed_next, _falls = is_bracketed.replaced({i: i + 1}), meets_2_4.replaced({t: t_i})
rejection = all_of(
    implies(~_falls, all_of(_max_next == t_i, _min_next == t_min, _bracketed_next)),
    implies(_falls, (~meets_2_5 & ~meets_2_6).replaced({t: t_i})),
    implies(_falls, all_of(_min_next == t_i, _max_next == t_max, _bracketed_next == is_bracketed)),
    _t_next == if_else(_bracketed_next, (_min_next + _max_next) / 2, 2 * t_i),
)

RANGES = replace(arc.RANGES, name="(2.10)")
SEARCH_RANGES = Assumption(
    "(2.7)",
    all_of(kappa_ubs > 0, kappa_ubs < kappa_lbs, kappa_lbs < 1, kappa_epp > 0, 2 * kappa_epp < 1),
    "The ranges of the search's constants.",
    "algorithm",
    part_of="Algorithm 2.1",
)
START = Assumption("Step 0", F.contains(x[0]), "The first point is feasible.", "algorithm", part_of="Algorithm 2.1")
NOT_CRITICAL = Assumption(
    "Step 1", each_iteration(chi > 0), "The algorithm ends at a critical point.", "algorithm", part_of="Algorithm 2.1"
)
SEARCH = Assumption(
    "Steps 1.0–1.3",
    each_iteration(
        all_of(t_i > 0, t_min == 0, ~is_bracketed).replaced({i: 0}) & for_all(i, implies(i < rejections, rejection))
    ),
    "A trial that breaks (2.4) becomes the upper end, and one that breaks (2.5) and (2.6) the lower. The search "
    "doubles until it has an upper end, and then bisects.",
    "algorithm",
    mends=STEP_1_3.name,
    standing="reading",
    part_of="Algorithm 2.1",
)
CAUCHY_POINT = Assumption(
    "(2.3)–(2.6)",
    each_iteration(all_of(t > 0, meets_2_4, meets_2_5 | meets_2_6).replaced({t: t_GC})),
    "The generalized Cauchy point is a point of the arc that passes the tests of Step 1.2.",
    "algorithm",
    part_of="Algorithm 2.1",
)
FEASIBLE = Assumption(
    "Step 2", each_iteration(F.contains(x + s)), "The trial point is feasible.", "algorithm", part_of="Algorithm 2.1"
)
BEATS_CAUCHY = Assumption(
    "(2.9)",
    each_iteration(decrease >= cauchy_decrease),
    "The model is no higher there than at the Cauchy point.",
    "algorithm",
    part_of="Algorithm 2.1",
)
NEXT_POINT = arc.NEXT_POINT
very_successful = rho >= eta_2  # ARC's test is strict, so its Step 4 is another rule
NEXT_SIGMA = Assumption(
    "Step 4",
    arc.sigma_update(very_successful),
    r"The weight may fall if $\rho_k \ge \eta_2$, and grows after a failure.",
    "algorithm",
    part_of="Algorithm 2.1",
)
UPDATES = [RANGES, NEXT_SIGMA]
FRAMEWORK = [MEASURE, START, NOT_CRITICAL, FEASIBLE, NEXT_POINT, *UPDATES]
CAUCHY = [MEASURE, TANGENT, SEARCH_RANGES, NOT_CRITICAL, CAUCHY_POINT]
STEP = [*CAUCHY, FEASIBLE, BEATS_CAUCHY]
COCARC = [*dict.fromkeys([*STEP, *FRAMEWORK])]
at_an_iterate = all_of(k < N, sigma > 0, F.contains(x))  # what a lemma on one iteration needs of the earlier ones

# The assumptions. AS1 is part of what F is, and the smoothness in AS2 of what f is.

kappa_H = Scalar.symbol(r"\kappa_H", about="a bound on the Hessian")
kappa_BH = Scalar.symbol(r"\kappa_{BH}", about="a bound on the error of $B_k$ along the step")
kappa_LH = Scalar.symbol(r"\kappa_{LH}", about="a bound on the change of the Hessian along the step")
kappa_stop = Scalar.symbol(r"\kappa_{\mathrm{stop}}", about="the tolerance of the inner solver")
G = Scalar.symbol(
    "G", about="the supremum of the gradient's norm at the iterates", read=lambda run: run.largest_gradient
)
ell = Index.symbol(
    r"\ell", k, about="the number of segments of the path", read=lambda run, k: len(run.iterations[k].step.path)
)
ell_bar = Index.symbol(r"\bar\ell", about="a bound on that number", read=lambda run: run.most_segments)
corner = VectorTerm.symbol("s", k, i, about="the step to the corner $x_{k,i}$ of the path", read=symbol_values.corner)


def model_slope(step: VectorTerm, direction: VectorTerm) -> Scalar:
    """⟨∇m_k(x_k + step), direction⟩."""
    return (g + B @ step + sigma * norm(step) * step) @ direction


def descends(start: VectorTerm, end: VectorTerm) -> Formula:
    """(4.31), for the segment between two steps."""
    slopes = (model_slope(step, end - start) <= 0 for step in (start, end))
    return all_of(model_change(end) <= model_change(start), *slopes)


AS2 = Assumption(
    "AS2",
    F_0.contains(x[0]) & each_iteration(F_0.contains(x + s)),
    r"$\mathcal F_0$ holds the start and the trial points. The paper takes the least closed convex set that does.",
    standing="weaker",
)
AS3A = replace(
    arc.BOUNDED_BELOW,
    name="AS3a",
    text="The objective has a floor. It is needed at the iterates only.",
    standing="weaker",
)
AS3B = Assumption(
    "AS3b",
    each_iterate(norm(g) <= G),
    r"$G$ bounds the gradient at the iterates. It is finite if $\mathcal F_0$ is bounded, and AS3b has no other use.",
    standing="weaker",
)
AS4_H = Assumption(
    "AS4 on H",
    (kappa_H >= 1) & for_all(y, implies(F_0.contains(y), norm(f.hessian(y)) <= kappa_H)),
    r"The Hessian is bounded. Here $\kappa_H$ may be 1.",
    standing="weaker",
    part_of="AS4",
)
AS4_B = Assumption(
    "AS4 on B",
    (kappa_B >= 1) & each_iteration(norm(B) <= kappa_B),
    r"The model's Hessians are bounded. Here $\kappa_B$ may be 1.",
    standing="weaker",
    part_of="AS4",
)
AS4 = [AS2, AS4_H, AS4_B]
SHRINKS_SLOWLY = Assumption(
    "(4.2)",
    all_of(gamma_3 > 0, gamma_3 <= 1, each_iteration(implies(very_successful, sigma[k + 1] >= gamma_3 * sigma))),
    "The weight falls by a bounded factor.",
)
SIGMA_FLOOR = replace(arc.SIGMA_FLOOR, name="(4.3)")
AS5 = Assumption(
    "AS5",
    (kappa_BH > 0) & each_iteration(norm(B @ s - H @ s) <= kappa_BH * norm(s) ** 2),
    "The model's Hessian agrees with the true one along the step.",
)
_drift = norm(f.hessian(x + axioms.t * s) @ s - H @ s) <= kappa_LH * norm(s) ** 2
AS6 = Assumption(
    "AS6",
    (kappa_LH >= 0) & each_iteration(for_all(axioms.t, implies((axioms.t >= 0) & (axioms.t <= 1), _drift))),
    "The Hessian's action on the step changes little along the step.",
)
model_chi = alias(
    r"\chi^m_{#}(x_{#}^+)", abs(model_gradient @ minimiser(x + s, model_gradient)), "the model's measure (4.14)"
)
AS7 = Assumption(
    "AS7",
    all_of(kappa_stop >= 0, kappa_stop < 1, each_iteration(model_chi <= minimum(kappa_stop, norm(s)) * chi)),
    "The trial point is nearly critical for the model: (4.13).",
)
_next_corner = corner.replaced({i: i + 1})
AS8 = Assumption(
    "AS8",
    each_iteration(
        all_of(ell > 0, ell <= ell_bar, norm(corner.replaced({i: 0})) == 0, corner.replaced({i: ell}) == s)
        & for_all(i, implies(i < ell, F.contains(x + _next_corner) & descends(corner, _next_corner)))
    ),
    "The step ends a feasible path of boundedly many segments. On each the model falls, and slopes down at both ends.",
)
