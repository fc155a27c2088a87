"""Section 3, Lemma 3.1: the projected-gradient arc and the criticality measure."""

from mpmath import mp

from reference_solvers.numerics.vectors import norm
from reference_solvers.sets.convex_sets import Box
from theorems.cocarc.findings import ARC_DERIVATIVE
from theorems.cocarc.instances.sites import Arc, Chord, Pair, arcs, chords, pairs
from theorems.common.sets import KINDS, PLACES
from verify import Checks, Real, assume, at_least, at_most, claim, definition, equal, exceeds, fact, greater, that

EVERYWHERE = (*KINDS, *PLACES)
BRIEF = 0.1  # the effort for bounds that the simplest instances attain


def moved(arc: Arc) -> Real:
    """θ(x, t), which Lemma 3.1 takes to be positive."""
    theta = arc.site.theta(arc.t)
    assume(exceeds(theta, 0, arc.site.extent * 2**40))
    return theta


MODULI = "Continuity is checked through explicit moduli, which are ours."


@claim("Lemma 3.1", equation="1.i", given=pairs, regimes=KINDS, note=MODULI, effort=2 * BRIEF)
def measures_are_continuous(pair: Pair) -> Checks:
    r"""$\theta(x, t)$, $\chi(x, \theta)$ and $\pi(x, \theta)$ are continuous in both arguments. With $g = \nabla f$
    and $r \ge \theta$,
    $$|\theta(x, t) - \theta(y, u)| \le \|x - y\| + \|tg(x) - ug(y)\|,$$
    $$|\chi(x, \theta) - \chi(y, r)| \le M = \theta\|g(x) - g(y)\| + \|g(y)\|(\|x - y\| + r - \theta),$$
    and $|\pi(x, \theta) - \pi(y, r)| \le (M + \|g(y)\|(r - \theta))/\theta$."""
    (x, y), t, radius = pair.sites, pair.t, pair.radius
    u, larger, size = t * pair.growth, radius * pair.growth, pair.size * (1 + radius)
    travel = norm(t * x.g - u * y.g)
    scale = x.extent + y.extent + u * pair.size
    yield at_most(abs(x.theta(t) - y.theta(u)), pair.distance + travel, constant=1, scale=scale, label="θ")
    modulus = radius * pair.gradient_change + y.g_norm * (pair.distance + larger - radius)
    yield at_most(abs(x.chi_within(radius) - y.chi_within(larger)), modulus, constant=1, scale=size, label="χ")
    modulus = (modulus + y.g_norm * (larger - radius)) / radius
    yield at_most(abs(x.pi(radius) - y.pi(larger)), modulus, constant=1, scale=size / radius, label="π")


@claim("Lemma 3.1", equation="1.ii", given=arcs, regimes=EVERYWHERE, effort=BRIEF)
def the_arc_never_turns_back(arc: Arc) -> Checks:
    r"""$\theta(x, t) = \|x(t) - x\|$ does not fall as $t$ grows."""
    yield at_most(moved(arc), arc.site.theta(arc.t * arc.growth), constant=1, scale=arc.site.extent)


@claim("Lemma 3.1", equation="3.6", given=arcs, regimes=EVERYWHERE, note="The minimum is certified by a duality gap.")
def the_arc_is_optimal(arc: Arc) -> Checks:
    r"""$d = x(t) - x$ minimises $\langle\nabla f(x), d\rangle$ over $x + d \in \mathcal F$ and
    $\|d\| \le \theta(x, t)$."""
    site, theta, end = arc.site, moved(arc), arc.site.arc(arc.t)
    yield that(site.region.contains(end), "feasible")
    value = site.g @ (end - site.x)
    yield equal(value, site.minimum(theta).value, scale=site.size * (1 + theta))


@claim("Lemma 3.1", equation="1.iv", given=arcs, regimes=EVERYWHERE, effort=BRIEF)
def measures_are_monotone(arc: Arc) -> Checks:
    r"""As $\theta$ grows, $\chi(x, \theta)$ does not fall and $\pi(x, \theta)$ does not rise."""
    site, small, large = arc.site, arc.radius, arc.radius * arc.growth
    yield at_most(site.chi_within(small), site.chi_within(large), constant=1, scale=site.size * (1 + large), label="χ")
    yield at_most(site.pi(large), site.pi(small), constant=1, scale=site.size * (1 + 1 / small), label="π")


@claim("Lemma 3.1", equation="3.7", given=chords, regimes=EVERYWHERE)
def any_feasible_step_bounds_the_measure(chord: Chord) -> Checks:
    r"""If $x + d \in \mathcal F$ and $\theta > \|d\|$, then
    $\chi(x, \theta) \le |\langle\nabla f(x), d\rangle| + 2\theta\|P_{T(x + d)}[-\nabla f(x)]\|$."""
    site, radius = chord.site, chord.radius
    excess = site.chi_within(radius) - abs(site.g @ (chord.end - site.x))
    yield at_most(excess, radius * site.slope_at(chord.end), constant=2, scale=site.size * (1 + radius))


@claim("Lemma 3.1", equation="3.8", given=arcs, regimes=EVERYWHERE, finite_horizon=True)
def projection_has_a_derivative(arc: Arc) -> Checks:
    r"""For $x \in \mathcal F$, $(P_{\mathcal F}[x + \alpha d] - x)/\alpha \to P_{T(x)}[d]$ as $\alpha \to 0^+$. For a
    unit $d$ and $\alpha = 2^{-60}, 2^{-70}, 2^{-80}$, the difference is at most $\alpha$ times the boundary's
    curvature."""
    region, x, d = arc.site.region, arc.site.x, -1 / arc.site.g_norm * arc.site.g
    for alpha in (mp.ldexp(1, -bits) for bits in (60, 70, 80)):
        quotient = (region.project_along(x, alpha, d) - x) / alpha
        error = norm(quotient - region.tangent_part(x, d))
        yield that(not exceeds(error, alpha * region.curvature, arc.site.extent / alpha))


@definition("(3.20)")
def step_splits(arc: Arc) -> Checks:
    r"""$u = x(t) - x = -t\nabla f(x) - z$ with $t > 0$, multiplied by $p = P_{T(x(t))}[-\nabla f(x)]$."""
    point = arc.point
    yield greater(arc.t, 0)
    yield equal(point.p_u, arc.t * point.p_downhill - point.p_z, scale=point.size * arc.site.g_norm)


@fact("projection onto a cone, and (3.21)")
def cones_are_polar(arc: Arc) -> Checks:
    r"""$\langle p, -\nabla f(x)\rangle = \|p\|^2$, and $\langle p, z\rangle \le 0$ for the normal vector $z$."""
    point = arc.point
    yield equal(point.p_downhill, point.slope**2, scale=arc.site.g_norm**2)
    yield at_most(point.p_z, 0, scale=point.size * arc.site.g_norm)


@fact("Cauchy–Schwarz")
def product_is_bounded(arc: Arc) -> Checks:
    r"""$\langle p, u\rangle \le \|p\|\theta(x, t)$."""
    point = arc.point
    yield from (at_least(point.slope, 0), at_least(point.theta, 0), at_most(point.p_u, point.slope * point.theta))


@claim(
    "Lemma 3.2",
    equation="3.16",
    given=arcs,
    uses=["Lemma 3.1"],
    regimes=EVERYWHERE,
    proof=[step_splits, cones_are_polar, product_is_bounded],
    note="This proof does without the derivative formula (3.19), which can fail.",
    effort=BRIEF,
)
def the_slope_fades_along_the_arc(arc: Arc) -> Checks:
    r"""For every $t > 0$, $\theta(x, t) \ge t\|P_{T(x(t))}[-\nabla f(x)]\|$."""
    yield at_least(arc.point.theta, arc.t * arc.point.slope, constant=1, scale=arc.point.size)


def derivative_formula(arc: Arc) -> Checks:
    """(3.19), against a difference quotient that has half the working digits."""
    theta, h = moved(arc), mp.ldexp(arc.t, -(mp.prec // 2))
    yield equal((arc.site.theta(arc.t + h) - theta) / h, arc.point.p_u / theta, scale=arc.point.size / h)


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


@claim(
    "Remark arc derivative",
    equation="3.22",
    form="repaired",
    given=arcs,
    regimes=EVERYWHERE,
    proof=[step_splits, cones_are_polar],
    effort=BRIEF,
)
def the_proof_needs_no_derivative(arc: Arc) -> Checks:
    r"""Without its first member, (3.22) holds on every set: $\langle p, x(t) - x\rangle \ge t\|p\|^2$ for
    $p = P_{T(x(t))}[-\nabla f(x)]$. Cauchy–Schwarz then gives (3.16)."""
    point = arc.point
    yield at_least(point.p_u, arc.t * point.slope**2, constant=1, scale=point.size * arc.site.g_norm)
