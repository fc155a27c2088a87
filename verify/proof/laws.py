"""The laws of powers, exp and log. Not trusted: each is derived from the axioms, by taking logarithms."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

from verify.logic import axioms
from verify.logic.kernel import ProofError, Theorem, generalise, specialise
from verify.logic.terms import Formula, Scalar, Term, all_of, equation, exp, implies, log, scalar
from verify.proof.expressions import if_else
from verify.proof.routine import reached, step, visible

LARGEST_MULTIPLE = 8  # exp(cx) is spelt as a product only for c up to this
MOST_COMPARED = 8  # logarithms, or exponentials, of one step

_a, _b = Scalar.variable("a"), Scalar.variable("b")


def sign(term: Term) -> list[Theorem]:
    """Whether a logarithm is above or below 0, and an exponential above or below 1."""
    return [specialise(_general(term.op), {_a: term.args[0]})] if term.op in ("log", "exp") else []


def identities(formulas: Sequence[Formula]) -> Iterator[Theorem]:
    """Such as log ab = log a + log b, and a^(p + q) = a^p a^q."""
    for term in visible(formulas):
        if term.op == "*" and all(factor.op in ("exp", "power") for factor in term.args):
            yield from _respellings(exp(_exponent(term.args[0]) + _exponent(term.args[1])))[:1]
    for term in reached(*formulas):
        if term.op == "log":
            yield from _logarithm_of(term.args[0])
        elif term.op in ("exp", "power"):
            yield from _respellings(term)


def orders(unknowns: Sequence[Term]) -> Iterator[Theorem]:
    """That log and exp increase. A power is an exponential, so this orders powers too."""
    logs, exps = ([term.args[0] for term in unknowns if term.op == op][:MOST_COMPARED] for op in ("log", "exp"))
    for a, b in combinations(logs, 2):
        yield from _same_order(a, b)
    for a, b in combinations(exps, 2):
        yield specialise(_general("order"), {_a: a, _b: b})


@cache
def _general(name: str) -> Theorem:
    if name == "log":
        theorem = step(implies(_a > 0, _alike((_a, 1), (log(_a), 0))), axioms.log_bounds(_a))
    elif name == "exp":
        theorem = step((exp(_a) > 0) & _alike((_a, 0), (exp(_a), 1)), axioms.exponential(_a), *sign(log(exp(_a))))
    else:
        logs = axioms.exponential(_a), axioms.exponential(_b), *_same_order(exp(_a), exp(_b))
        theorem = generalise(step(_alike((_a, _b), (exp(_a), exp(_b))), *logs), _b)
    return generalise(theorem, _a)


def _alike(first: tuple[Scalar, Any], second: tuple[Scalar, Any]) -> Formula:
    """The two pairs are in the same order."""
    (a, b), (c, d) = first, second
    return ((a <= b) == (c <= d)) & ((a >= b) == (c >= d))


def _same_order(a: Scalar, b: Scalar) -> list[Theorem]:
    return [axioms.log_increases(a, b), axioms.log_increases(b, a)]


def _logarithm_of(term: Any) -> Iterator[Theorem]:
    """Facts that give log(term) by the logarithms of its parts."""
    parts = term.args
    if term.op in ("*", "/"):
        yield axioms.log_of_product(*parts)
    elif term.op == "power":
        exponent, parts = _exponent(term), parts[:1]
        yield from (axioms.exponential(exponent), *_same_order(term, exp(exponent)))
    elif term.op == "root":
        degree, parts = int(parts[1].head), parts[:1]
        yield from (axioms.log_of_product(term**n, term) for n in range(1, degree))
        yield from _same_order(term**degree, parts[0])
    elif term.op == "ite":
        parts = parts[1:]
        yield from (fact for part in parts for fact in _same_order(term, part))
    elif term.op == "number" and (parts := _factors(term.head)):
        yield axioms.log_of_product(*parts)
    else:
        parts = ()
        yield from [axioms.exponential(*term.args)] if term.op == "exp" else []
        yield from [axioms.log_bounds(1)] if term is scalar(1) else []
    for part in parts:
        yield from _logarithm_of(part)


def _factors(number: Fraction) -> tuple[Scalar, ...]:
    """Two numbers of which it is the quotient or the product, so that log 4 is 2 log 2."""
    top, bottom = number.as_integer_ratio()
    if top > 0 and bottom > 1:
        return scalar(top), scalar(bottom)
    return next(
        ((scalar(prime), scalar(top // prime)) for prime in (2, 3, 5) if prime < top < 2000 and not top % prime), ()
    )


def _exponent(term: Any) -> Scalar:
    return term.args[0] if term.op == "exp" else term.args[1] * log(term.args[0])


@cache
def _respellings(term: Any) -> tuple[Theorem, ...]:
    """That an exponential or a power equals a product of simpler ones, and the same for each of those."""
    bases, other = _respelt(term)
    if other is None:
        return ()
    logs = *_logarithm_of(term), *_logarithm_of(other), *_same_order(term, other)
    with suppress(ProofError):
        theorem = step(implies(all_of(*(base > 0 for base in bases)), equation(term, other)), *logs)
        return theorem, *(fact for simpler in _powers_in(other) for fact in _respellings(simpler))
    return ()


def _respelt(term: Any) -> tuple[list[Scalar], Scalar | None]:
    """The numbers that must be positive, and the other spelling if there is one."""
    *bases, exponent = term.args
    parts = exponent.args

    def to_the(power: Scalar) -> Scalar:
        return bases[0] ** power if bases else exp(power)

    if exponent.op == "number" and bases:
        return bases, to_the(exponent) if _is_small(exponent) else None
    if exponent.op in ("+", "-"):
        first, second = map(to_the, parts)
        return bases, first * second if exponent.op == "+" else first / second
    if exponent.op == "ite":
        return bases, if_else(parts[0], to_the(parts[1]), to_the(parts[2]))
    if exponent.op == "*" and any(map(_is_small, parts)):
        rest, multiple = sorted(parts, key=_is_small)
        return bases, to_the(rest) ** multiple
    if exponent.op == "log" and not bases:
        return [parts[0]], parts[0]
    if bases and bases[0].op in ("*", "/"):
        a, b = bases[0].args
        return [a, b], a**exponent * b**exponent if bases[0].op == "*" else a**exponent / b**exponent
    return bases, None


def _is_small(term: Term) -> bool:
    return term.op == "number" and max(map(abs, term.head.as_integer_ratio())) <= LARGEST_MULTIPLE


def _powers_in(term: Term) -> list[Term]:
    if term.op in ("exp", "power"):
        return [term]
    return [found for arg in term.args for found in _powers_in(arg)] if term.op in ("*", "/", "root", "ite") else []
