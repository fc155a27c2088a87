"""Section 3, Lemma 3.1: the projected-gradient arc and the criticality measure."""

from mpmath import mp

from reference_solvers.sets.convex_sets import Box
from theorems.cocarc.findings import ARC_DERIVATIVE
from theorems.cocarc.instances.sites import Arc, arcs, chords, pairs
from theorems.cocarc.notation import *
from theorems.cocarc.symbol_values import its
from theorems.common.sets import KINDS, PLACES
from verify import Vector

EVERYWHERE = (*KINDS, *PLACES)
BRIEF = 0.1  # the effort for bounds that the simplest instances attain
ON_AN_ARC: dict[str, Any] = {"given": arcs, "regimes": EVERYWHERE, "effort": BRIEF}
MODULI = "Continuity is proved through explicit moduli, which are ours. The gradient is continuous by AS2."

z = VectorTerm.variable("z", "a second point", its("other.x"))
v_z = VectorTerm.variable("v_z", "any vector, such as the gradient at $z$", its("other.g"))
later = Scalar.variable("u", "another place on the arc", lambda value: [value.instance.t * value.instance.growth])
larger = Scalar.variable("r", "a larger radius", lambda value: [value.instance.radius * value.instance.growth])
d = VectorTerm.variable("d", "a feasible step", lambda value: [value.instance.end - value.instance.site.x])
step, later_step = arc_point(y, v, t) - y, arc_point(y, v, later) - y
p = tangent(arc_point(y, v, t), -v)
modulus = theta * norm(v - v_z) + norm(v_z) * (norm(y - z) + larger - theta)


@theorem("Lemma 3.1", equation="1.i", assuming=[MEASURE], given=pairs, regimes=KINDS, note=MODULI, effort=2 * BRIEF)
def measures_are_continuous() -> Checks:
    r"""$\theta(x, t)$, $\chi(x, \theta)$ and $\pi(x, \theta)$ are continuous in both arguments. With $g = \nabla f$
    and $r \ge \theta$,
    $$|\theta(x, t) - \theta(y, u)| \le \|x - y\| + \|tg(x) - ug(y)\|,$$
    $$|\chi(x, \theta) - \chi(y, r)| \le M = \theta\|g(x) - g(y)\| + \|g(y)\|(\|x - y\| + r - \theta),$$
    and $|\pi(x, \theta) - \pi(y, r)| \le (M + \|g(y)\|(r - \theta))/\theta$."""
    assume(all_of(F.contains(y), F.contains(z), theta > 0, theta <= larger))
    turn = abs(norm(step) - norm(arc_point(z, v_z, later) - z))
    yield at_most(turn, norm(y - z) + norm(t * v - later * v_z), constant=1, label="θ")
    here, there = measure(y, v, theta), measure(z, v_z, larger)
    yield at_most(abs(here - there), modulus, constant=1, label="χ")
    yield at_most(
        abs(here / theta - there / larger), (modulus + norm(v_z) * (larger - theta)) / theta, constant=1, label="π"
    )


@theorem("Lemma 3.1", equation="1.ii", **ON_AN_ARC)
def the_arc_never_turns_back() -> Checks:
    r"""$\theta(x, t) = \|x(t) - x\|$ does not fall as $t$ grows."""
    assume(all_of(F.contains(y), t > 0, t <= later))
    yield at_most(norm(step), norm(later_step), constant=1)


@theorem("Lemma 3.1", equation="3.6", assuming=[MEASURE], given=arcs, regimes=EVERYWHERE)
def the_arc_is_optimal() -> Checks:
    r"""$d = x(t) - x$ minimises $\langle\nabla f(x), d\rangle$ over $x + d \in \mathcal F$ and
    $\|d\| \le \theta(x, t)$."""
    assume(all_of(F.contains(y), t > 0, norm(step) > 0))
    yield that(F.contains(arc_point(y, v, t)), "feasible")
    yield equal(v @ step, -measure(y, v, norm(step)))


@theorem("Lemma 3.1", equation="1.iv", assuming=[MEASURE], **ON_AN_ARC)
def measures_are_monotone() -> Checks:
    r"""As $\theta$ grows, $\chi(x, \theta)$ does not fall and $\pi(x, \theta)$ does not rise."""
    assume(all_of(F.contains(y), theta > 0, theta <= larger))
    yield at_most(measure(y, v, theta), measure(y, v, larger), constant=1, label="χ")
    yield at_most(measure(y, v, larger) / larger, measure(y, v, theta) / theta, constant=1, label="π")


@theorem("Lemma 3.1", equation="3.7", assuming=[MEASURE, TANGENT], given=chords, regimes=EVERYWHERE)
def any_feasible_step_bounds_the_measure() -> Checks:
    r"""If $x + d \in \mathcal F$ and $\theta > \|d\|$, then
    $\chi(x, \theta) \le |\langle\nabla f(x), d\rangle| + 2\theta\|P_{T(x + d)}[-\nabla f(x)]\|$."""
    assume(all_of(F.contains(y), F.contains(y + d), theta > norm(d)))
    yield at_most(measure(y, v, theta) - abs(v @ d), theta * norm(tangent(y + d, -v)), constant=2)


def _rival_directions(value: Any) -> list[Vector]:
    """The feasible directions (P[x + te] − x)/t at a later t, for e = −g and for its part in the tangent cone."""
    site, reach = value.instance.site, value.instance.t * value.instance.growth
    aims = -site.g, site.region.tangent_part(site.x, -site.g)
    return [(site.region.project_along(site.x, reach, aim) - site.x) / reach for aim in aims]


rival = VectorTerm.variable("q", "a feasible direction", _rival_directions)
difference_quotient = (F.project(y + t * e) - y) / t


@theorem(
    "Lemma 3.1",
    equation="3.8",
    assuming=[TANGENT],
    finite_horizon=True,
    note=r"The tangent cone is the closure of the feasible directions $q$, so the right-hand side can be made as "
    r"small as we like, and the bound then holds for all small $\alpha$.",
    **ON_AN_ARC,
)
def projection_has_a_derivative() -> Checks:
    r"""For $x \in \mathcal F$, $q_\alpha = (P_{\mathcal F}[x + \alpha d] - x)/\alpha$ tends to $p = P_{T(x)}[d]$ as
    $\alpha \to 0^+$. For if $x + uq \in \mathcal F$ and $0 < \alpha \le u$, then
    $\|q_\alpha - p\|^2 \le \|d - q\|^2 - \|d - p\|^2$."""
    assume(all_of(F.contains(y), F.contains(y + later * rival), t > 0, t <= later))
    limit = tangent(y, e)
    yield at_most(norm(difference_quotient - limit) ** 2, norm(e - rival) ** 2 - norm(e - limit) ** 2)


@theorem(
    "Lemma 3.2",
    equation="3.16",
    assuming=[TANGENT],
    note="This proof does without the derivative formula (3.19), which can fail.",
    **ON_AN_ARC,
)
def the_slope_fades_along_the_arc() -> Checks:
    r"""For every $t > 0$, $\theta(x, t) \ge t\|P_{T(x(t))}[-\nabla f(x)]\|$."""
    assume(F.contains(y) & (t > 0))
    yield at_least(norm(step), t * norm(p), constant=1)


def derivative_formula(arc: Arc) -> Checks:
    """(3.19), against a difference quotient that has half the working digits."""
    site, h = arc.site, mp.ldexp(arc.t, -(mp.prec // 2))
    end, length = site.arc(arc.t), site.theta(arc.t)
    assume(exceeds(length, 0, site.extent * 2**40))
    formula = site.region.tangent_part(end, -site.g) @ (end - site.x) / length
    yield equal((site.theta(arc.t + h) - length) / h, formula, scale=(site.extent + arc.t * site.g_norm) / h)


@claim("Remark arc derivative", equation="3.19", given=arcs, uses=["Lemma 3.1"], finding=ARC_DERIVATIVE)
def derivative_of_the_arc(arc: Arc) -> Checks:
    r"""In the proof of Lemma 3.2: the right derivative of $\theta(x, t)$ in $t$ is
    $\langle P_{T(x(t))}[-\nabla f(x)], x(t) - x\rangle/\theta(x, t)$."""
    yield from derivative_formula(arc)


@claim("Remark arc derivative", equation="3.19", form="repaired", given=arcs, regimes=["ball", "polyhedron", "box"])
def derivative_of_the_arc_repaired(arc: Arc) -> Checks:
    r"""(3.19) holds if $x - t\nabla f(x) \in \mathcal F$, or if $\mathcal F$ is a box."""
    region = arc.site.region
    assume(isinstance(region, Box) or region.contains(arc.site.x - arc.t * arc.site.g))
    yield from derivative_formula(arc)


@theorem("Remark arc derivative", equation="3.22", form="repaired", assuming=[TANGENT], **ON_AN_ARC)
def the_proof_needs_no_derivative() -> Checks:
    r"""Without its first member, (3.22) holds on every set: $\langle p, x(t) - x\rangle \ge t\|p\|^2$ for
    $p = P_{T(x(t))}[-\nabla f(x)]$. Cauchy–Schwarz then gives (3.16)."""
    assume(F.contains(y) & (t > 0))
    yield at_least(p @ step, t * norm(p) ** 2, constant=1)
