"""Section 3, Lemma 3.3 and Theorem 3.4: the criticality measure is Lipschitz continuous."""

from theorems.cocarc.constants import kappa_L_chi
from theorems.cocarc.instances.sites import Blend, Pair, blends, pairs
from theorems.common.sets import KINDS
from verify import Checks, at_least, at_most, claim, definition, equal, fact, hypothesis, regime, that


@claim("Lemma 3.3", given=blends, regimes=[*KINDS, "outside the set"], effort=0.2)
def the_linear_minimum_is_convex(blend: Blend) -> Checks:
    r"""For a fixed $g$, $\phi(x) = \min\{\langle g, d\rangle : x + d \in \mathcal F, \|d\| \le 1\}$ is proper and
    convex on the points within distance 1 of $\mathcal F$."""
    x_1, x_2, weight, site = blend.x_1, blend.x_2, blend.weight, blend.site
    if not (site.region.contains(x_1) and site.region.contains(x_2)):
        yield regime("outside the set")
    values = [blend.phi(x) for x in (x_1, x_2, x_2 + weight * (x_1 - x_2))]
    yield that(all(abs(value) < 2 * site.g_norm for value in values), "finite")
    # The shift makes both sides positive, so that their ratio can steer the search.
    first, second, between = (value + 2 * site.g_norm for value in values)
    yield at_most(between, weight * first + (1 - weight) * second, scale=site.size)


@definition("χ(x), with the points named so that χ(x) ≥ χ(y)")
def d_attains_chi(pair: Pair) -> Checks:
    r"""$\chi(y) \le \chi(x) = -\langle\nabla f(x), d\rangle$ for some feasible $d$."""
    yield from (at_most(pair.y.chi, pair.x.chi), equal(pair.x.chi, -pair.transfer.gx_d, scale=pair.size))


@definition("χ(y), for a convex set")
def e_is_feasible(pair: Pair) -> Checks:
    r"""Let $e$ be the projection of $x + d - y$ onto the unit ball. Then $y + e$ lies between $y$ and $x + d$, so
    $\chi(y) \ge -\langle\nabla f(y), e\rangle$."""
    yield from (at_least(pair.transfer.e_norm, 0), at_most(pair.transfer.e_norm, 1))
    yield at_least(pair.y.chi, -pair.transfer.gy_e, scale=pair.size)


@fact("projections are nonexpansive")
def e_is_near_d(pair: Pair) -> Checks:
    r"""$0 \le \|e - d\| \le \|x - y\|$."""
    yield from (at_least(pair.transfer.shift, 0), at_most(pair.transfer.shift, pair.distance, scale=pair.x.extent))


@fact("Cauchy–Schwarz")
def products_are_bounded(pair: Pair) -> Checks:
    r"""$\langle\nabla f(x), e - d\rangle \le \|\nabla f(x)\|\|e - d\|$ and
    $\langle\nabla f(y) - \nabla f(x), e\rangle \le \|\nabla f(y) - \nabla f(x)\|\|e\|$."""
    transfer = pair.transfer
    yield from (at_least(pair.x.g_norm, 0), at_least(pair.gradient_change, 0))
    yield at_most(transfer.gx_e - transfer.gx_d, pair.x.g_norm * transfer.shift, scale=pair.size)
    yield at_most(transfer.gy_e - transfer.gx_e, pair.gradient_change * transfer.e_norm, scale=pair.size)


@hypothesis("a Lipschitz gradient")
def gradient_is_lipschitz(pair: Pair) -> Checks:
    r"""$\|\nabla f(x) - \nabla f(y)\| \le \kappa_{Lg}\|x - y\|$."""
    yield at_most(pair.gradient_change, pair.function.gradient_lipschitz * pair.distance, scale=pair.size)


@claim(
    "Theorem 3.4",
    equation="3.24",
    given=pairs,
    uses=["Lemma 3.3"],
    regimes=[*KINDS, "near", "far", "active set changes"],
    proof=[d_attains_chi, e_is_feasible, e_is_near_d, products_are_bounded, gradient_is_lipschitz],
    note=(
        "The paper says that a constant exists. This one is ours, and so is its proof. The supremum is taken over the "
        "two points only, which asks more."
    ),
)
def chi_is_lipschitz(pair: Pair) -> Checks:
    r"""If $\nabla f$ has the Lipschitz constant $\kappa_{Lg}$ on a bounded $\mathcal F_0$, then
    $|\chi(x) - \chi(y)| \le \kappa_{L\chi}\|x - y\|$ there, with $\kappa_{L\chi} = \kappa_{Lg} + \sup\|\nabla f\|$."""
    lipschitz = kappa_L_chi(pair.function.gradient_lipschitz, max(pair.x.g_norm, pair.y.g_norm))
    yield at_most(abs(pair.x.chi - pair.y.chi), lipschitz * pair.distance, constant=1, scale=pair.size)
