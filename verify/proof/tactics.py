"""How proofs are written: steps that name their reasons. Not trusted: all of it goes through the kernel's rules."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, reduce
from pathlib import Path
from typing import Any

from verify.errors import UsageError
from verify.evaluation.clauses import conjuncts
from verify.evaluation.symbols import N
from verify.limits import deep_recursion
from verify.logic import axioms
from verify.logic.kernel import (
    Obligation,
    ProofError,
    Theorem,
    discharge,
    generalise,
    induction,
    specialise,
    suppose,
    unfold,
)
from verify.logic.terms import Formula, Index, Numeric, Scalar, Term, all_of, equation, implies, k, scalar
from verify.proof.automation import Automation
from verify.proof.places import caller
from verify.proof.routine import step as bare_step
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
    is_routine: bool = False
    """Whether the automation made it, and no line of the proof."""


@dataclass
class Derivation:
    """What one proof did, for its page in the report, and what its steps may use."""

    formula: Formula
    is_lemma: bool = False
    """Whether another proof is waiting for it."""
    steps: list[Step] = field(default_factory=list)
    claims: dict[Any, None] = field(default_factory=dict)
    lemmas: dict[Any, Theorem] = field(default_factory=dict)
    antecedents: Sequence[Formula] = ()
    """The statement's hypotheses, which GIVEN cites."""
    ambient: Sequence[Formula] = ()
    """What every step supposes without citing it: bounds on indices, and the formulas of `supposing`."""
    unspoken: Sequence[Formula] = ()
    """The statement's hypotheses that the automation may cite here."""
    automation: Automation | None = None
    results: list[Theorem] = field(default_factory=list)
    """The theorem of each `have` so far."""


_current: ContextVar[Derivation] = ContextVar("derivation")
# If this is set, it is told of a step that fails, and gives a theorem with which the proof can go on.
on_failure: ContextVar[Callable[..., Theorem] | None] = ContextVar("on_failure", default=None)


@dataclass(frozen=True)
class Citation:
    reason: Reason
    changes: dict[Any, Any]


def at(reason: Reason, changes: dict[Any, Any] | Scalar | int) -> Citation:
    """A universal reason at other values of its variables: `at(AM_1, k + 1)`, or `at(AF_6, {y: x + s, z: x})`."""
    return Citation(reason, changes if isinstance(changes, dict) else {k: changes})


def have(goal: Formula, *reasons: Reason, label: str = "") -> Theorem:
    """One step: the goal follows from the reasons.

    A universal reason is instantiated at its own variables, unless `at` gives others. Signs, the statement's own
    hypotheses and other routine facts need not be cited.
    """
    if goal.op == "for_all":
        antecedents, innermost = parts_of(goal)
        with _without(lambda formula: _narrows(formula, goal)), supposing(*antecedents):
            return conclude(goal, have(innermost, *reasons, label=label))
    derivation = _current.get()
    facts = [*map(suppose, derivation.ambient), *(fact for reason in reasons for fact in _facts(reason, {}))]
    facts = list({fact.conclusion: fact for fact in facts}.values())
    try:
        theorem = _decided(goal, facts, derivation)
    except ProofError as error:
        file, line = caller()
        error.__notes__ = [f"{Path(file).name}:{line}"] if derivation.automation else []
        if stand_in := on_failure.get():
            return stand_in(error, facts, derivation)
        raise
    derivation.results.append(theorem)
    obligation = theorem.arguments["obligation"]
    given = set(derivation.antecedents)
    local = [h for h in theorem.hypotheses if h.free and not _bounds_an_index(h) and h not in given]
    named = tuple(h for h in derivation.antecedents if not _bounds_an_index(h))
    derivation.steps.append(Step(goal, _resolved(reasons), obligation, label, tuple(local), named))
    return theorem


def _narrows(formula: Formula, goal: Formula) -> bool:
    """Whether to suppose the formula would prove a universal goal for only some of its values, as k ≥ 1 may."""
    antecedents, bound = parts_of(goal)[0], set(_bound_variables(goal))
    if bound.isdisjoint(formula.free) or any(formula is piece for a in antecedents for piece in conjuncts(a)):
        return False
    others = (other for other in _current.get().ambient if bound.isdisjoint(other.free))
    with suppress(ProofError):
        bare_step(formula, *map(suppose, (*antecedents, *others)))
        return False
    return True


def _decided(goal: Formula, facts: list[Theorem], derivation: Derivation) -> Theorem:
    if derivation.automation:
        return derivation.automation.decide(goal, facts, derivation.unspoken)
    return bare_step(goal, *facts)


def chain(first: Numeric, *links: tuple[Any, ...], label: str = "") -> Theorem:
    """A chain such as a ≤ b < c = d, which gives a < d. Each link is a tuple: a sign, the next term, and its
    reasons."""
    signs = [_SIGNS.get(link[0]) if isinstance(link, tuple) and len(link) > 1 else None for link in links]
    if not links or None in signs or {"<", ">"} <= {str(sign)[0] for sign in signs}:
        raise UsageError('a link of a chain is ("≤", term, *reasons), with signs from ≤ < = or from ≥ > =')
    terms = [scalar(first), *(scalar(link[1]) for link in links)]
    steps = [have(_RELATIONS[str(sign)](a, b), *link[2:]) for sign, a, b, link in zip(signs, terms, terms[1:], links)]
    overall = _RELATIONS[next(sign for sign in _RELATIONS if sign in signs)]
    return have(overall(terms[0], terms[-1]), steps, _transitivity(signs, overall, terms), label=label)


def _transitivity(signs: list[Any], overall: Any, terms: list[Scalar]) -> Theorem:
    """Proved for unknowns, since z3 would multiply out the terms, and may not finish."""
    unknowns = [Scalar.variable(f"t_{number}") for number in range(len(terms))]
    links = [_RELATIONS[sign](a, b) for sign, a, b in zip(signs, unknowns, unknowns[1:])]
    law = bare_step(implies(all_of(*links), overall(unknowns[0], unknowns[-1])))
    return specialise(reduce(generalise, unknowns, law), dict(zip(unknowns, terms)))


_RELATIONS: dict[str, Any] = {"<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge, "=": equation}
_SIGNS = {sign: sign for sign in _RELATIONS} | {"≤": "<=", "≥": ">=", "==": "="}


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
    over: Index = k,
) -> Theorem:
    """The invariant at every k ≤ upto. The `step` reasons may suppose it at k, and that k < upto.

    `over` names another index than k to run over, such as the i of a backtracking loop.
    """
    whole = implies(over <= upto, invariant)
    start, following = ({over: index} for index in (0, over + 1))
    with _without(lambda formula: over in formula.free):
        first = have(whole.replaced(start), *base, *(unfold(counter.replaced(start)) for counter in counters))
        reasons = [_freed(reason, lambda hypothesis: over in hypothesis.free) for reason in _flattened(step)]
        reasons += [unfold(counter.replaced(following)) for counter in counters]
        passes_on = have(whole.replaced(following), whole, *reasons, label=label)
    return induction(whole, first, generalise(discharge(passes_on, whole), over), over)


@contextmanager
def _without(is_hidden: Callable[[Formula], bool]) -> Iterator[None]:
    """The steps of the block suppose none of these formulas, unless they cite them."""
    derivation = _current.get()
    before = derivation.ambient, derivation.unspoken
    derivation.ambient, derivation.unspoken = ([f for f in formulas if not is_hidden(f)] for formulas in before)
    try:
        yield
    finally:
        derivation.ambient, derivation.unspoken = before


class Lemma:
    """A statement on the way to a claim. It is proved when first cited, and inherits the assumptions that it cites."""

    def __init__(self, formula: Formula, argument: Callable[[Formula], Theorem]) -> None:
        self.formula, self.argument = formula, argument
        self._proofs: list[tuple[Theorem, Derivation]] = []

    def derive(self, assumptions: Sequence[Assumption] = ()) -> tuple[Theorem, Derivation]:
        """Its signs come from the assumptions of the claim that cites it. So it is proved again only if those
        differ."""
        here = _automation(tuple(assumptions))
        for proof in self._proofs:
            if (then := proof[1].automation) and then.bearing_on(then.asked) == here.bearing_on(then.asked):
                return proof
        proof = derive(closed(self.formula), self.argument, assumptions)
        self._proofs += [] if on_failure.get() else [proof]
        return proof


_automation = cache(Automation)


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


@deep_recursion()
def derive(
    formula: Formula, argument: Any, assumptions: Sequence[Assumption] | None = ()
) -> tuple[Theorem, Derivation]:
    """Runs the proof `argument`, and returns a theorem of this formula. `check_proof` judges what that rests on.

    Steps take signs from the assumptions. If those are None, steps get only what they cite.
    """
    antecedents, goal = parts_of(formula)
    pieces = [piece for antecedent in antecedents for piece in conjuncts(antecedent)]
    derivation = Derivation(
        formula,
        _current.get(None) is not None,
        antecedents=pieces,
        ambient=[piece for piece in pieces if _bounds_an_index(piece)],
    )
    derivation.unspoken, derivation.automation = pieces, None if assumptions is None else Automation(assumptions)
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
        token = on_failure.set(None)  # what is kept must be a real proof
        try:
            statement.derived = derive(statement.formula(), statement.argument, statement.assuming)
        finally:
            on_failure.reset(token)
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

    if theorem.conclusion is not goal or any(map(is_local, theorem.hypotheses)):
        with _without(is_local):
            theorem = have(goal, _freed(theorem, is_local), *map(Whole, antecedents))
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
        if reason in derivation.lemmas:
            return derivation.lemmas[reason]
        theorem, inner = reason.derive(derivation.automation.assumptions if derivation.automation else ())
        if derivation.automation and inner.automation:
            derivation.automation.asked |= inner.automation.asked
        derivation.lemmas[reason] = theorem
        known = {step.obligation for step in derivation.steps}
        derivation.steps += [step for step in inner.steps if step.obligation not in known]
        derivation.claims |= inner.claims
        return theorem
    if isinstance(getattr(reason, "formal", None), Statement):
        derivation.claims[reason] = None
        try:
            return derive_claim(reason)[0]
        except ProofError:
            if on_failure.get():  # that failure is the earlier claim's own
                return suppose(reason.formal.formula())
            raise
    raise ProofError(f"a reason is a theorem, an assumption, a claim, a lemma or a formula, and not {reason!r}")


def _resolved(reason: Reason) -> Reason:
    """With each lemma's theorem in its place, since outside this proof the lemma may have another."""
    if isinstance(reason, list | tuple):
        return tuple(map(_resolved, reason))
    if isinstance(reason, Citation):
        return Citation(_resolved(reason.reason), reason.changes)
    return _current.get().lemmas[reason] if isinstance(reason, Lemma) else reason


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
