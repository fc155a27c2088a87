"""Section 3, Lemma 3.3 and Theorem 3.4: the criticality measure is Lipschitz continuous."""

from theorems.cocarc.instances.sites import blends, pairs
from theorems.cocarc.notation import *
from theorems.cocarc.symbol_values import its
from theorems.cocarc.section_3_criticality import z
from theorems.common.sets import KINDS

x_1 = VectorTerm.variable("y_1", tries=its("x_1"))
x_2 = VectorTerm.variable("y_2", tries=its("x_2"))
weight = Scalar.variable(r"\lambda", tries=its("weight"))
between = x_2 + weight * (x_1 - x_2)
kappa_Lg = Scalar.variable(r"\kappa_{Lg}", "a Lipschitz constant of the gradient", its("function.gradient_lipschitz"))


@theorem("Lemma 3.3", assuming=[MEASURE], given=blends, regimes=[*KINDS, "outside the set"], effort=0.2)
def the_linear_minimum_is_convex() -> Checks:
    r"""For a fixed $g$, $\phi(x) = \min\{\langle g, d\rangle : x + d \in \mathcal F, \|d\| \le 1\}$ is proper and
    convex on the points within distance 1 of $\mathcal F$."""
    assume(all_of(*(norm(F.project(end) - end) <= 1 for end in (x_1, x_2)), weight >= 0, weight <= 1))
    first, second, middle = (v @ minimiser(point, v) for point in (x_1, x_2, between))
    yield that(F.contains(between + minimiser(between, v)) & (norm(minimiser(between, v)) <= 1), "the domain is convex")
    yield that(abs(middle) <= norm(v), "finite")
    # The shift makes both sides positive, so that their ratio can steer the search.
    yield at_most(middle + 2 * norm(v), weight * first + (1 - weight) * second + 2 * norm(v))


@theorem(
    "Theorem 3.4",
    equation="3.24",
    assuming=[MEASURE],
    given=pairs,
    regimes=[*KINDS, "near", "far", "active set changes"],
    note=(
        "The paper says that a constant exists. This one is ours, and so is its proof. The Lipschitz condition and the "
        "supremum are taken over the two points only, which asks more. On a bounded set the supremum is finite."
    ),
)
def chi_is_lipschitz() -> Checks:
    r"""If $\nabla f$ has the Lipschitz constant $\kappa_{Lg}$ on a bounded $\mathcal F_0$, then
    $|\chi(x) - \chi(y)| \le \kappa_{L\chi}\|x - y\|$ there, with $\kappa_{L\chi} = \kappa_{Lg} + \sup\|\nabla f\|$."""
    here, there = f.gradient(y), f.gradient(z)
    assume(all_of(F.contains(y), F.contains(z), norm(here - there) <= kappa_Lg * norm(y - z)))
    lipschitz = kappa_Lg + maximum(norm(here), norm(there))
    yield at_most(abs(measure(y, here) - measure(z, there)), lipschitz * norm(y - z), constant=1)
