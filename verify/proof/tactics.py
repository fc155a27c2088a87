"""How proofs are written: steps that name their reasons. Not trusted: all of it goes through the kernel's rules."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from verify.evaluation.clauses import conjuncts
from verify.evaluation.symbols import N
from verify.logic import axioms
from verify.logic.kernel import (
    Obligation,
    ProofError,
    Theorem,
    decide,
    discharge,
    generalise,
    induction,
    specialise,
    suppose,
    unfold,
)
from verify.logic.terms import Formula, Index, Scalar, Term, implies, k
from verify.proof.routine import routine
from verify.proof.statements import Assumption, Statement, closed

Reason = Any  # a theorem, an assumption, a claim, a lemma, a formula that is supposed, GIVEN, or a list of these
GIVEN = "the hypotheses of the statement"


@dataclass(frozen=True)
class Step:
    goal: Formula
    reasons: tuple[Any, ...]
    obligation: Obligation
    label: str
    supposing: tuple[Formula, ...]
    given: tuple[Formula, ...]
    """The hypotheses of the statement or the lemma under proof, less its bounds on indices."""


@dataclass
class Derivation:
    """What one proof did, for its page in the report, and what its steps may use."""

    steps: list[Step] = field(default_factory=list)
    claims: dict[Any, None] = field(default_factory=dict)
    antecedents: Sequence[Formula] = ()
    """The statement's hypotheses, which GIVEN cites."""
    ambient: Sequence[Formula] = ()
    """What every step supposes without citing it: bounds on indices, and the formulas of `supposing`."""


_current: ContextVar[Derivation] = ContextVar("derivation")


@dataclass(frozen=True)
class Citation:
    reason: Reason
    changes: dict[Any, Any]


def at(reason: Reason, changes: dict[Any, Any] | Scalar | int) -> Citation:
    """A universal reason at other values of its variables: `at(AM_1, k + 1)`, or `at(AF_6, {y: x + s, z: x})`."""
    return Citation(reason, changes if isinstance(changes, dict) else {k: changes})


def have(goal: Formula, *reasons: Reason, label: str = "") -> Theorem:
    """One step: the goal follows from the reasons.

    A universal reason is instantiated at its own variables, unless `at` gives others. The statement's bounds on
    indices, such as k < N, need not be cited.
    """
    if goal.op == "for_all":
        antecedents, innermost = parts_of(goal)
        with supposing(*antecedents):
            return conclude(goal, have(innermost, *reasons, label=label))
    derivation = _current.get()
    facts = [*map(suppose, derivation.ambient), *(fact for reason in reasons for fact in _facts(reason, {}))]
    facts = list({fact.conclusion: fact for fact in facts}.values())
    try:
        theorem = decide(goal, *facts, *routine(goal, *(fact.conclusion for fact in facts)))
    except ProofError as error:
        error.__notes__ = getattr(error, "__notes__", None) or [_caller()]
        raise
    obligation = theorem.arguments["obligation"]
    given = set(derivation.antecedents)
    local = [h for h in theorem.hypotheses if h.free and not _bounds_an_index(h) and h not in given]
    named = tuple(h for h in derivation.antecedents if not _bounds_an_index(h))
    derivation.steps.append(Step(goal, reasons, obligation, label, tuple(local), named))
    return theorem


@contextmanager
def supposing(*formulas: Formula) -> Iterator[None]:
    """Each step of the block may use these, and its theorem then depends on them."""
    derivation = _current.get()
    before, derivation.ambient = derivation.ambient, [*derivation.ambient, *formulas]
    try:
        yield
    finally:
        derivation.ambient = before


def by_induction(
    invariant: Formula,
    *,
    base: Sequence[Reason] = (),
    step: Sequence[Reason] = (),
    counters: Sequence[Scalar] = (),
    upto: Scalar = N,
    label: str = "",
) -> Theorem:
    """The invariant at every k ≤ upto. The `step` reasons may suppose it at k, and that k < upto."""
    derivation, whole = _current.get(), implies(k <= upto, invariant)
    before, derivation.ambient = derivation.ambient, [f for f in derivation.ambient if k not in f.free]
    try:
        first = have(whole[0], *base, *(unfold(counter[0]) for counter in counters))
        reasons = [_freed(reason, lambda hypothesis: k in hypothesis.free) for reason in _flattened(step)]
        following = have(whole[k + 1], whole, *reasons, *(unfold(c[k + 1]) for c in counters), label=label)
    finally:
        derivation.ambient = before
    return induction(whole, first, generalise(discharge(following, whole), k))


class Lemma:
    """A statement on the way to a claim. It is proved when first cited, and inherits the assumptions that it cites."""

    def __init__(self, formula: Formula, argument: Callable[[Formula], Theorem]) -> None:
        self.formula, self.argument = formula, argument
        self._proved: tuple[Theorem, Derivation] | None = None

    def derive(self) -> tuple[Theorem, Derivation]:
        self._proved = self._proved or derive(closed(self.formula), self.argument)
        return self._proved


def lemma(formula: Formula) -> Callable[[Callable[[Formula], Theorem]], Lemma]:
    """Decorates the proof of a formula, whose free variables are universal."""
    return lambda argument: Lemma(formula, argument)


def proof_of(*claims: Any) -> Callable[[Callable[..., Theorem]], Callable[..., Theorem]]:
    """Decorates the proof of some `@theorem`s: a function from the conclusion to a theorem that has it."""

    def attach(argument: Callable[..., Theorem]) -> Callable[..., Theorem]:
        for claim in claims:
            if not isinstance(getattr(claim, "formal", None), Statement):
                raise TypeError("proof_of takes claims that were declared with @theorem")
            claim.formal.argument = argument
        return argument

    return attach


def derive(formula: Formula, argument: Any) -> tuple[Theorem, Derivation]:
    """Runs the proof `argument`, and returns a theorem of this formula. `check_proof` judges what that rests on."""
    antecedents, goal = parts_of(formula)
    pieces = [piece for antecedent in antecedents for piece in conjuncts(antecedent)]
    derivation = Derivation(antecedents=pieces, ambient=[piece for piece in pieces if _bounds_an_index(piece)])
    token = _current.set(derivation)
    try:
        theorem = argument(goal)
        if not isinstance(theorem, Theorem):
            raise ProofError(f"{argument.__name__} must return its last step")
        theorem = conclude(formula, theorem)
    finally:
        _current.reset(token)
    for hypothesis in theorem.hypotheses:
        if hypothesis.free:
            raise ProofError("it rests on a hypothesis that the statement does not have:", hypothesis)
    return theorem, derivation


def derive_claim(claim: Any) -> tuple[Theorem, Derivation]:
    statement = claim.formal
    if statement.derived is None:
        if not statement.find_argument():
            raise ProofError(f"it rests on {claim.id}, which has no proof")
        if statement.is_being_proved:
            raise ProofError(f"its proof goes round in a circle through {claim.id}")
        statement.is_being_proved = True
        try:
            statement.derived = derive(statement.formula(), statement.argument)
        finally:
            statement.is_being_proved = False
    return statement.derived


def parts_of(formula: Formula) -> tuple[list[Formula], Formula]:
    """Splits ∀… A ⇒ (B ⇒ C) into the antecedents [A, B] and the innermost conclusion C."""
    if formula.op == "for_all":
        return parts_of(formula.args[0].args[1])
    if formula.op != "=>":
        return [], formula
    antecedents, innermost = parts_of(formula.args[1])
    return [formula.args[0], *antecedents], innermost


def conclude(formula: Formula, theorem: Theorem) -> Theorem:
    """Turns a theorem of the formula's innermost conclusion into one of the whole formula, by discharging its
    antecedents and generalising its variables."""
    if theorem.conclusion is formula:
        return theorem
    antecedents, goal = parts_of(formula)
    pieces = {piece for antecedent in antecedents for piece in conjuncts(antecedent)}
    bound, exact = set(_bound_variables(formula)), set(antecedents)

    def is_local(hypothesis: Formula) -> bool:
        return hypothesis not in exact and (hypothesis in pieces or any(v in bound for v in hypothesis.free))

    derivation = _current.get()
    if theorem.conclusion is not goal or any(map(is_local, theorem.hypotheses)):
        before, derivation.ambient = derivation.ambient, [f for f in derivation.ambient if not is_local(f)]
        try:
            theorem = have(goal, _freed(theorem, is_local), *map(Whole, antecedents))
        finally:
            derivation.ambient = before
    return _wrapped(formula, theorem)


@dataclass(frozen=True)
class Whole:
    """A formula that is supposed as it stands, with no instance taken."""

    formula: Formula


def _wrapped(formula: Formula, theorem: Theorem) -> Theorem:
    if formula.op == "for_all":
        variable, body = formula.args[0].args
        return generalise(_wrapped(body, theorem), variable)
    return discharge(_wrapped(formula.args[1], theorem), formula.args[0]) if formula.op == "=>" else theorem


def _freed(reason: Reason, is_local: Callable[[Formula], bool]) -> Reason:
    """The reason, with each hypothesis that `is_local` discharged: H ⊢ C becomes ⊢ H ⇒ C."""
    if isinstance(reason, Citation):
        return Citation(_freed(reason.reason, is_local), reason.changes)
    if isinstance(reason, Theorem):
        for hypothesis in filter(is_local, list(reason.hypotheses)):
            reason = discharge(reason, hypothesis)
    return reason


def _facts(reason: Reason, changes: dict[Any, Any]) -> Iterator[Theorem]:
    derivation = _current.get()
    if isinstance(reason, Citation):
        yield from _facts(reason.reason, reason.changes | changes)
    elif reason is GIVEN or isinstance(reason, list | tuple):
        for part in derivation.antecedents if reason is GIVEN else reason:
            yield from _facts(part, changes)
    elif isinstance(reason, Whole):
        yield suppose(reason.formula)
    else:
        theorem = _theorem(reason, derivation)
        if theorem.conclusion.op == "for_all" and isinstance(reason, Formula | Theorem):
            yield theorem  # it may be the antecedent of another reason
        yield (theorem := specialise(theorem, changes))
        yield from _instances(theorem.conclusion, changes)


def _theorem(reason: Reason, derivation: Derivation) -> Theorem:
    if isinstance(reason, Theorem):
        return reason
    if isinstance(reason, Assumption | Formula):
        return suppose(reason.formula if isinstance(reason, Assumption) else reason)
    if isinstance(reason, Lemma):
        theorem, inner = reason.derive()
        known = {step.obligation for step in derivation.steps}
        derivation.steps += [step for step in inner.steps if step.obligation not in known]
        derivation.claims |= inner.claims
        return theorem
    if isinstance(getattr(reason, "formal", None), Statement):
        derivation.claims[reason] = None
        return derive_claim(reason)[0]
    raise ProofError(f"a reason is a theorem, an assumption, a claim, a lemma or a formula, and not {reason!r}")


def _instances(formula: Formula, changes: dict[Any, Any]) -> Iterator[Theorem]:
    """An instance of each universal formula inside this one, be it a conjunct or the conclusion of an implication."""
    if formula.op == "for_all":
        variable = formula.args[0].args[0]
        names = {v.head.name: value for v, value in changes.items()}  # a bound variable may have been given a prime
        value = changes.get(variable, names.get(variable.head.name.rstrip("'"), variable))
        yield (theorem := axioms.instance(formula, value))
        yield from _instances(theorem.conclusion.args[1], changes)
    elif formula.op in ("and", "=>"):
        for part in formula.args[formula.op == "=>" :]:
            yield from _instances(part, changes)


def _flattened(reasons: Sequence[Reason]) -> list[Reason]:
    return [r for reason in reasons for r in (_flattened(reason) if isinstance(reason, list | tuple) else [reason])]


def _bound_variables(formula: Formula) -> list[Term]:
    if formula.op == "for_all":
        return [formula.args[0].args[0], *_bound_variables(formula.args[0].args[1])]
    return _bound_variables(formula.args[1]) if formula.op == "=>" else []


def _bounds_an_index(formula: Formula) -> bool:
    return formula.op in ("<", "<=") and all(isinstance(side, Index) for side in formula.args)


def _caller() -> str:
    frame: Any = sys._getframe(1)
    while frame.f_back and frame.f_globals["__name__"] in (__name__, "contextlib"):
        frame = frame.f_back
    return f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}"
