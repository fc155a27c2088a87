"""What follows from the equations among a step's reasons, whatever their shape. Not trusted: it only cites axioms."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, reduce
from itertools import combinations, islice
from operator import or_
from typing import Any

from verify.logic import axioms, solver
from verify.logic.kernel import SMT_LIB, ProofError, Theorem, decide, unknowns
from verify.logic.terms import Formula, Index, Linear, Scalar, Term, VectorTerm, all_of, equation, implies
from verify.proof.routine import SEALED, reached, step, visible

LINEAR = ("plus", "times", "apply", "dot", "norm", "same", "transpose")  # inner products see inside these
MOST_SUMMANDS = 9  # of a vector whose norm is expanded
MOST_PAIRS = 24  # of applications of one function, whose arguments are compared


def substitutions(formulas: Sequence[Formula]) -> list[Theorem]:
    """Equal arguments give equal values."""
    equations, terms = _equations_in(formulas), reached(*formulas)
    return [*_rewritten(equations, terms), *_congruences(_equations_in(formulas, VectorTerm), terms)]


def expansions(formulas: Sequence[Formula]) -> list[Theorem]:
    """Norms of sums expand, and an equation of vectors holds in each inner product."""
    return _as_inner_products(formulas, _equations_in(formulas, VectorTerm))


def without_squared_norms(goal: Formula, facts: Sequence[Theorem]) -> list[Theorem]:
    """The goal, if it follows once each ‖v‖² is written vᵀv. z3 is far better at an identity in that form."""
    norms = [term for term in unknowns(goal, *(fact.conclusion for fact in facts)) if term.op == "norm"]
    vectors = [v for v in (term.args[0] for term in norms) if isinstance(v, VectorTerm) and v.op in ("plus", "times")]
    squares, meanings = {v.norm**2: v @ v for v in vectors}, list(map(axioms.norm_squared, vectors))

    def respelt(fact: Theorem) -> Theorem:
        formula = _outside_unknowns(fact.conclusion, squares)
        return fact if formula is fact.conclusion else decide(formula, fact, *meanings)

    with suppress(ProofError), solver.limits(attempts=2):
        if any(term in squares for term in visible([goal, *(fact.conclusion for fact in facts)])):
            return [decide(goal, step(_outside_unknowns(goal, squares), *map(respelt, facts)), *meanings)]
    return []


def _outside_unknowns(term: Any, changes: dict[Any, Any]) -> Any:
    """As `replaced`, but it leaves abbreviations and other unknowns as they are."""
    if term in changes or term.op not in SMT_LIB:
        return changes.get(term, term)
    return term.of(term.op, *(_outside_unknowns(arg, changes) for arg in term.args))


def _equations_in(formulas: Sequence[Formula], sort: type = Term) -> list[Term]:
    found = (term for term in visible(formulas) if _is_equation(term) and isinstance(term.args[0], sort))
    return list(dict.fromkeys(found))


def _is_equation(term: Term) -> bool:
    return term.op in ("=", "same") and not isinstance(term.args[0], Formula) and term.args[0] is not term.args[1]


def _rewritten(equations: list[Term], terms: list[Term]) -> Iterator[Theorem]:
    """Either side is put for the other: b = a² makes log b the logarithm of a product, and u + v = w gives ‖u + v‖."""
    for old, new in (found.args[::order] for found in equations for order in (1, -1)):
        is_scalar = type(old) is Scalar and old.op not in (*SMT_LIB, "number")
        for term in terms if is_scalar or (old.op in ("plus", "times") and isinstance(new, type(old))) else ():
            is_open = term.op in ("log", "exp", "power") if is_scalar else term.op not in (*SEALED, "same")
            if is_open and term is not old and term.replaced({old: new}) is not term:
                yield axioms.substitution(old, new, term)


def _congruences(equations: list[Term], terms: list[Term]) -> Iterator[Theorem]:
    """For f(a) and f(b), in whichever unknowns they occur: they are one wherever a = b."""
    inside = {term: set(_applications(term)) for term in terms}
    applications = dict.fromkeys(found for term in terms for found in _applications(term))
    pairs = (pair for pair in combinations(applications, 2) if _differences(*pair))
    for first, second in islice(pairs, MOST_PAIRS):
        if joined := _joined(first, second, tuple(equations)):
            condition, (old, new) = joined.conclusion.args[0], joined.conclusion.args[1].args
            for term in (term for term in terms if old in inside[term]):
                same = axioms.substitution(old, new, term)
                # Without the equation of f(a) and f(b), which the step would take for one more rule to rewrite by.
                yield decide(implies(condition, same.conclusion.args[1]), joined, same)


@cache
def _joined(first: Term, second: Term, equations: tuple[Formula, ...], is_turned: bool = False) -> Theorem | None:
    """That some condition makes them equal. It turns the first into the second, an argument at a time."""
    conditions, facts, current = [], [], first
    for position, (a, b) in _differences(first, second):
        following = current.of(first.op, *current.args[:position], b, *current.args[position + 1 :], head=first.head)
        ways = _ways_to_be_equal(a, b, equations) if isinstance(a, VectorTerm) else None
        if ways == ():
            return None
        if not isinstance(b, type(a)) or current.replaced({a: b}) is not following:  # as if a occurs in b
            return None if is_turned else _joined(second, first, equations, is_turned=True)
        conditions.append(reduce(or_, (way.conclusion.args[0] for way in ways)) if ways else equation(a, b))
        facts += [*(ways or ()), axioms.substitution(a, b, current)]
        facts += [axioms.substitution(current, following, equation(first, current))] * (current is not first)
        current = following
    with suppress(ProofError):
        return decide(implies(all_of(*conditions), equation(first, second)), *facts)
    return None


def _differences(first: Term, second: Term) -> list[tuple[int, tuple[Any, Any]]]:
    """The arguments in which two applications of one function differ. Indices are left to the usual rewriting."""
    if first.op != second.op or first.head is not second.head or type(first) is not type(second):
        return []
    differing = [(n, pair) for n, pair in enumerate(zip(first.args, second.args)) if pair[0] is not pair[1]]
    kinds = (Scalar, VectorTerm)
    is_open = all(any(isinstance(a, kind) and isinstance(b, kind) for kind in kinds) for _, (a, b) in differing)
    is_indexed = any(isinstance(a, Index) and isinstance(b, Index) for _, (a, b) in differing)
    return differing if is_open and not is_indexed else []


@cache
def _applications(term: Term) -> tuple[Term, ...]:
    if term.op in SEALED or not term.args:
        return ()
    own = () if term.op in (*SMT_LIB, *LINEAR, "/") else (term,)
    return tuple(dict.fromkeys((*(found for arg in term.args for found in _applications(arg)), *own)))


def _ways_to_be_equal(a: VectorTerm, b: VectorTerm, equations: tuple[Formula, ...]) -> tuple[Theorem, ...]:
    """Implications of a = b: by equal coefficients, by one of the equations, or else by them all."""
    atoms = [{atom for _, atom in axioms.combination(side)} for side in (a, b)]
    found: list[Theorem] = []
    for used in (*([one] for one in equations), *[list(equations)] * (len(equations) > 1)):
        goal = implies(all_of(*used), equation(a, b))
        if len(used) == 1 or not found:
            with suppress(ProofError), solver.limits(attempts=2):
                found.append(step(goal, *_as_inner_products([goal], [*used, equation(a, b)])))
    return *found, *[axioms.linear_algebra(a, b)] * (atoms[0] == atoms[1])


def _as_inner_products(formulas: Sequence[Formula], equations: Sequence[Term]) -> list[Theorem]:
    facts = [axioms.norm_separates(*found.args) for found in equations]
    norms = [term.args[0] for term in reached(*formulas, *(fact.conclusion for fact in facts)) if term.op == "norm"]
    short = (v for v in norms if isinstance(v, VectorTerm) and len(axioms.combination(v)) <= MOST_SUMMANDS)
    wanted = (v for v in short if equations or axioms.combination(v)[0][1] is not v)
    facts += map(axioms.norm_squared, wanted)
    products = [term for term in reached(*formulas, *(fact.conclusion for fact in facts)) if term.op == "dot"]
    return facts + [fact for found in equations for fact in _times_zero(found, products)]


def _times_zero(found: Term, products: list[Term]) -> list[Theorem]:
    """Given u = v: that u − v gives 0 in the place of any of its own vectors, in each of the inner products."""
    u, v = found.args
    difference, zero = u - v, u * 0
    atoms = {atom for _, atom in axioms.combination(difference)}
    filled = [
        other @ holed
        for product in products
        for other, side in (product.args, product.args[::-1])
        if axioms.combination(other)[0][1] is other
        for holed in _in_place(side, atoms, difference)
    ]
    return [_is_zero(found), *(axioms.substitution(difference, zero, term) for term in dict.fromkeys(filled))]


def _in_place(side: Term, atoms: set[Term], vector: Linear) -> Iterator[Any]:
    if side in atoms:
        yield vector
    if side.op == "apply":
        yield from (side.args[0] @ inner for inner in _in_place(side.args[1], atoms, vector))


@cache
def _is_zero(found: Any) -> Theorem:
    u, v = found.args
    return step(
        implies(found, equation(u - v, u * 0)), axioms.norm_separates(u, v), axioms.norm_separates(u - v, u * 0)
    )
