"""Finds every step of a proof that fails, and what would close it. Nothing here makes a proof count."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, permutations, product
from typing import Any

from verify.errors import UsageError
from verify.evaluation.symbols import N
from verify.language.claims import Claim
from verify.logic import axioms, solver
from verify.logic.kernel import ProofError, Theorem, specialise, suppose, unfold
from verify.logic.terms import Formula, Term, VectorTerm, for_all, k, scalar
from verify.proof import library
from verify.proof.notation import plain
from verify.proof.prover import countermodel, explained, limits
from verify.proof.routine import SEALED, reached
from verify.proof.statements import closed
from verify.proof.tactics import Derivation, Lemma, at, derive, have, on_failure

MOST_TRIES = 80  # for one step

Candidate = tuple[str, Any]  # how a reason is written, and a function that makes it


@dataclass(frozen=True)
class Failure:
    problem: str
    countermodel: str = ""
    hint: str = ""


def failures(claim: Claim, seconds: float) -> list[Failure]:
    """The steps of its own proof and its lemmas. The proof goes on past each, as if it had held."""
    statement, found = claim.formal, dict[str, Failure]()

    def stand_in(error: ProofError, facts: list[Theorem], derivation: Derivation) -> Theorem:
        goal: Any = error.term
        if (place := "".join(error.__notes__) + plain(goal)) not in found:
            hint = _closing_reason(goal, facts, derivation, statement.argument.__globals__)
            found[place] = Failure(explained(error, in_full=False), countermodel(error), hint)
        for variable in goal.free:
            goal = for_all(variable, goal)
        return _opened(suppose(goal), error.term)

    token = on_failure.set(stand_in)
    try:
        with suppress(ProofError), limits(seconds):
            derive(statement.formula(), statement.argument, statement.assuming)
    finally:
        on_failure.reset(token)
    return list(found.values())


def _opened(theorem: Theorem, goal: Any) -> Theorem:
    return theorem if theorem.conclusion is goal else specialise(theorem, {})


def _closing_reason(goal: Formula, facts: list[Theorem], derivation: Derivation, scope: dict[str, Any]) -> str:
    steps, results, token = len(derivation.steps), len(derivation.results), on_failure.set(None)
    terms = reached(goal, *(fact.conclusion for fact in facts))
    automation: Any = derivation.automation
    automation.attempts = 1, 2  # with the signs, and no more: there are many to try
    try:
        for name, make in islice(_candidates(terms, derivation, scope), MOST_TRIES):
            with suppress(ProofError, TypeError, UsageError), solver.limits(attempts=1):
                have(goal, facts, make())
                return name
        return ""
    finally:
        automation.attempts = 0, None
        on_failure.reset(token)
        del derivation.steps[steps:], derivation.results[results:]


def _candidates(terms: list[Term], derivation: Derivation, scope: dict[str, Any]) -> Iterator[Candidate]:
    """Only those that speak of the step's own symbols."""
    assumptions = derivation.automation.assumptions if derivation.automation else ()
    general: dict[str, tuple[Any, Formula]] = {
        f"the assumption '{assumption.name}'": (assumption, assumption.formula) for assumption in assumptions
    }
    general |= {name: (suppose(formula), formula) for name, formula in _statements_in(scope, derivation)}
    heads = set().union(*map(_heads, terms))
    general = {name: pair for name, pair in general.items() if heads & _heads(pair[1])}
    earlier = [theorem for theorem in derivation.results[::-1] if heads & _heads(theorem.conclusion)]
    yield from ((name, lambda reason=reason: reason) for name, (reason, _) in general.items())
    yield from ((f"unfold({plain(t)})", lambda t=t: unfold(t)) for t in terms if t.op == "named")
    yield from ((f"the step to {plain(t.conclusion)}", lambda t=t: t) for t in earlier[:12])
    yield from _axioms_for(terms)
    for (name, (reason, _)), (x, y) in product(general.items(), permutations(_points(terms)[:3], 2)):
        yield f"library.taylor of {name}, from {plain(x)}", lambda r=reason, x=x, y=y: library.taylor(r, x, y - x)
    for name, (reason, formula) in general.items():
        for values in _instances(formula, terms):
            shown = ", ".join(f"{plain(variable)} = {plain(value)}" for variable, value in values.items())
            yield f"{name} at {shown}", lambda reason=reason, values=values: at(reason, values)


def _statements_in(scope: dict[str, Any], derivation: Derivation) -> Iterator[tuple[str, Formula]]:
    """The lemmas and theorems that the proof's file names, less the one under proof and those declared after it."""
    for name, value in scope.items():
        statement = value.formal if isinstance(value, Claim) else None
        if isinstance(value, Lemma) or (statement and statement.argument):
            formula = statement.formula() if statement else closed(value.formula)
            if formula is derivation.formula and not statement:
                return
            if formula is not derivation.formula and not (statement and derivation.is_lemma):
                yield name, formula


def _axioms_for(terms: list[Term]) -> Iterator[Candidate]:
    instances: list[tuple[Any, ...]] = []
    for term in terms:
        inner = term.args[-1] if term.args else term
        if term.op == "dot":
            instances.append((axioms.cauchy_schwarz, *term.args))
            instances += [(library.curvature, *inner.args)] * (inner.op == "apply")
        elif term.op == "norm" and inner.op in ("plus", "apply"):
            instances.append((axioms.triangle if inner.op == "plus" else axioms.operator_norm, *inner.args))
        elif term.op in ("log", "exp"):
            instances.append((axioms.log_bounds, inner if term.op == "log" else term))
    vectors = [term.args[0] for term in terms if term.op == "norm" and isinstance(term.args[0], VectorTerm)]
    instances += [(axioms.triangle, u, v - u) for u, v in permutations(vectors[:4], 2)]
    for rule, *arguments in instances:
        home = "library" if rule is library.curvature else "axioms"
        yield f"{home}.{rule.__name__}({', '.join(map(plain, arguments))})", lambda r=rule, a=arguments: r(*a)


def _instances(formula: Formula, terms: list[Term]) -> Iterator[dict[Term, Term]]:
    """Its index at k + 1, 0 and N, and its vectors at the points of the step."""
    variables = _bound(formula)
    if k in set(variables):
        yield from ({k: index} for index in (k + 1, scalar(0), N))
    vectors = [variable for variable in variables if isinstance(variable, VectorTerm)]
    if vectors:
        yield from (dict(zip(vectors, points)) for points in islice(permutations(_points(terms), len(vectors)), 12))


def _bound(term: Term) -> list[Term]:
    if term.op == "for_all":
        return [term.args[0].args[0], *_bound(term.args[0].args[1])]
    return [variable for arg in term.args for variable in _bound(arg)] if term.op in ("and", "=>") else []


def _points(terms: Sequence[Term]) -> list[Any]:
    """Where the step evaluates a function."""
    own = [term.args[1] for term in terms if term.op in ("value", "gradient", "hessian", "jacobian")]
    inner = [arg for term in terms if term.op not in SEALED for arg in term.args]
    return list(dict.fromkeys([*own, *(_points(inner) if inner else ())]))


def _heads(term: Term) -> set[Any]:
    return {term.head} if term.op in ("symbol", "named", "recursion") else set().union(*map(_heads, term.args))
