"""A convex function that need not be smooth, with its prox. It is two symbols and their assumptions, and no axiom."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from verify.evaluation.symbols import N
from verify.logic import axioms
from verify.logic.kernel import Theorem, unfold
from verify.logic.terms import Convex, Formula, Numeric, Scalar, VectorTerm, all_of, for_all, implies
from verify.proof.expressions import named
from verify.proof.statements import Assumption
from verify.proof.tactics import Citation, at, have, lemma


class Nonsmooth:
    """A convex function h, on a convex `domain` or everywhere, and prox_{th}(z), which minimises h + ‖· − z‖²/(2t).

    On an instance, h is the attribute of that name, with methods `value(x)` and `prox(z, t)`; or `read(instance)`.
    List `assumptions` among a theorem's. They are tested at the first and the last value of `near`, and around them.
    """

    def __init__(
        self, name: str, near: VectorTerm, domain: Convex | None = None, read: Callable[[Any], Any] | None = None
    ) -> None:
        read = read or (lambda instance: getattr(instance, name))
        y, z = (VectorTerm.variable(v, tries=lambda value: [value(near[0]), value(near[N])]) for v in "yz")
        t, share = (Scalar.variable(v, tries=lambda _: [Fraction(1, 3), 1]) for v in ("t", r"\tau"))
        self._y, self._z, self._t, self._share, self._domain = y, z, t, share, domain
        self._value = Scalar.symbol(name, y, about="a convex function", read=lambda run, y: read(run).value(y))
        self._prox = VectorTerm.symbol(
            rf"\operatorname{{prox}}_{name}", z, t, about="its prox", read=lambda run, z, t: read(run).prox(z, t)
        )
        p, on_the_segment = self._prox, self._within(y, z, also=[share >= 0, share <= 1])
        convex = implies(on_the_segment, self(z + share * (y - z)) <= self(z) + share * (self(y) - self(z)))
        least = implies(self._within(y, also=[t > 0]), self._within(p, also=[self._cost(p) <= self._cost(y)]))
        self.convex = Assumption(f"{name} is convex", for_all(y, for_all(z, for_all(share, convex))))
        self.minimises = Assumption(f"The prox of {name}", for_all(z, for_all(t, for_all(y, least))), kind="definition")
        self.assumptions = [self.convex, self.minimises]
        inequality = self._within(p, also=[t * (self(y) - self(p)) >= (z - p) @ (y - p)])
        self._subgradient = lemma(implies(self._within(y, also=[t > 0]), inequality))(self._prove_subgradient)

    def __call__(self, x: VectorTerm) -> Scalar:
        return self._value.replaced({self._y: x})

    def prox(self, z: VectorTerm, t: Numeric) -> VectorTerm:
        return self._prox.replaced({self._z: z, self._t: t})

    def subgradient(self, z: VectorTerm, t: Numeric, y: VectorTerm) -> Citation:
        """A reason: p = prox(z, t) has t(h(y) − h(p)) ≥ (z − p)ᵀ(y − p), if t > 0 and y is in the domain."""
        return at(self._subgradient, {self._z: z, self._t: t, self._y: y})

    def _within(self, *points: VectorTerm, also: list[Formula]) -> Formula:
        return all_of(*(self._domain.contains(x) for x in points if self._domain is not None), *also)

    def _cost(self, x: VectorTerm) -> Scalar:
        return 2 * self._t * self(x) + (x - self._z) @ (x - self._z)

    def _prove_subgradient(self, goal: Formula) -> Theorem:
        """If it failed, a short enough move from p toward y would lower the cost."""
        y, z, t, p = self._y, self._z, self._t, self._prox
        excess, square = named("e", (z - p) @ (y - p) - t * (self(y) - self(p))), named("q", (y - p) @ (y - p))
        share = named(r"\tau", excess / (square + excess))
        moved = p + share * (y - p)
        nonnegative = have(square >= 0, unfold(square), axioms.norm_squared(y - p))
        short = all_of(share > 0, share <= 1, share * square <= excess)
        small = have(implies(excess > 0, short), unfold(share), nonnegative)
        inside = [] if self._domain is None else [axioms.convex_set(self._domain, p, y, share)]
        rules = at(self.convex, {z: p, self._share: share}), at(self.minimises, {y: moved}), self.minimises, inside
        rise = 2 * t * (self(moved) - self(p)) + 2 * share * ((p - z) @ (y - p)) + share**2 * ((y - p) @ (y - p))
        below = self(moved) - self(p) <= share * (self(y) - self(p))
        compared = have(implies((share > 0) & (share <= 1), (rise >= 0) & below), rules)
        no_gain = implies((share > 0) & (share <= 1), 2 * excess * share <= share**2 * square)
        settled = have(excess <= 0, have(no_gain, compared, unfold(excess, square)), small)
        return have(goal, settled, unfold(excess), self.minimises)
