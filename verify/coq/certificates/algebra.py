"""New facts from old: products, squares, and what is left once an unknown is eliminated."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement

from gmpy2 import mpq

from verify.coq.certificates.facts import NONNEG, ONE, POS, ZERO, Fact, Signs
from verify.coq.certificates.polynomials import Polynomial, monomial

MOST_PRODUCTS = 4000


def unknowns_of(facts: list[Fact]) -> list[str]:
    return sorted({x for fact in facts for m, _ in fact.value for x in m})


def products(facts: list[Fact], roots: list[Polynomial], most_factors: int, degree: int) -> list[Fact]:
    """Products of the inequalities and the squares of the roots, and the equations times monomials."""
    factors = [fact for fact in facts if fact.sign != ZERO and fact.value.degree()]
    factors += [Fact(f"(square {root})", root * root, NONNEG) for root in dict.fromkeys(roots) if root.degree()]
    found, level, degrees = [ONE], [(ONE, 0, degree)], [factor.value.degree() for factor in factors]
    for size in range(most_factors):
        steps = [(p, n, room) for p, first, room in level for n in range(first, len(factors)) if degrees[n] <= room]
        level = [(p * factors[n], n, room - degrees[n]) for p, n, room in steps[:MOST_PRODUCTS]]
        found += [product for product, _, _ in level]
        for equation in (fact for fact in facts if fact.sign == ZERO and fact.value.degree() + size <= degree):
            found += [equation.scaled(monomial(*m)) for m in combinations_with_replacement(unknowns_of(facts), size)]
        if len(found) > MOST_PRODUCTS:
            break
    return found


def likely_roots(facts: list[Fact]) -> Iterator[Polynomial]:
    """What is worth squaring: partial derivatives, which vanish where an inequality is tight, and differences."""
    for p, x in ((fact.value, x) for fact in facts for x in unknowns_of([fact]) if fact.value.degree(x) > 1):
        slope = Polynomial((m, c * (m.count(x) + 1)) for m, c in p.quotient(x))
        while factor := slope.common_factor():
            slope = slope.quotient(factor)
        yield slope
    for a, b in combinations([(), *((x,) for x in unknowns_of(facts))], 2):
        yield from (monomial(*a) + monomial(*b, times=c) for c in (1, -1, -2, mpq(-1, 2)))


class SignNeeded(Exception):
    """The step can be tried again once the sign of the polynomial in args[0] is known."""


def absolute(p: Polynomial, signs: Signs) -> Fact:
    """0 < p, or 0 < -p, or p = 0, from the signs of the factors."""
    lead, x = p[0][1], p.common_factor()
    if not p.degree():
        return Fact(f"(number {abs(lead.numerator)} {lead.denominator})", monomial(times=abs(lead)), POS)
    if p in signs:
        return signs[p]
    if lead == 1 and not x:
        raise SignNeeded(p)
    a, b = (monomial(x), p.quotient(x)) if x else (monomial(times=lead), p * monomial(times=1 / lead))
    if (first := absolute(a, signs)).sign == ZERO:
        return first.scaled(b)
    return second.scaled(a) if (second := absolute(b, signs)).sign == ZERO else first * second


def eliminations(facts: list[Fact]) -> Iterator[tuple[tuple[int, ...], str, list[Fact]]]:
    """Cost, unknown and pivots: one equation that is linear in the unknown, or all its inequalities if they are."""
    for x in unknowns_of(facts):
        users = [fact for fact in facts if fact.value.degree(x)]
        equations = [[fact] for fact in users if fact.sign == ZERO and fact.value.degree(x) == 1]
        for pivots in equations or ([users] if all(fact.value.degree(x) == 1 for fact in users) else []):
            slopes = sum(len(slope) * slope.degree() for slope in (pivot.value.quotient(x) for pivot in pivots))
            yield (slopes > 0, not equations, slopes, len(users)), x, pivots


def eliminated(x: str, pivots: list[Fact], facts: list[Fact], signs: Signs) -> list[Fact]:
    """The facts without x: by solving the equation, or by pairing lower with upper bounds (Fourier-Motzkin)."""
    slopes = {pivot: absolute(pivot.value.quotient(x), signs) for pivot in pivots}
    for pivot in (pivot for pivot in pivots if slopes[pivot].sign == ZERO):  # x is not really there
        return [pivot + slopes[pivot].scaled(-monomial(x)), *(fact for fact in facts if fact != pivot)]
    rising = [pivot for pivot in pivots if slopes[pivot].value == pivot.value.quotient(x)]
    rest = [fact for fact in facts if fact not in pivots]
    if pivots[0].sign != ZERO:
        return rest + [slopes[a] * b + slopes[b] * a for a in rising for b in pivots if b not in rising]
    for index in range(len(rest)):
        while multiple := rest[index].value.quotient(x):
            rest[index] = slopes[pivots[0]] * rest[index] + pivots[0].scaled(-multiple if rising else multiple)
    return rest
