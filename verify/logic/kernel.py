"""Theorems, and the only rules that make them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, wraps
from types import MappingProxyType
from typing import Any, ParamSpec, Self

from verify.logic.solver import z3_answer
from verify.logic.terms import Formula, Index, Scalar, Term, all_of, as_term, checked, equation, for_all, implies, k
from verify.logic.terms import scalar

Arguments = ParamSpec("Arguments")

# What a solver sees. Any other term is an unknown to it, whatever is inside.
SMT_LIB = {op: f"({op} {{all}})" for op in ("+", "-", "*", "<=", "<", "=", "ite", "not", "or", "=>")} | {
    "and": "(and true {all} true)",
    "abs": "(let ((a {0})) (ite (<= 0.0 a) a (- a)))",
    "min": "(let ((a {0}) (b {1})) (ite (<= a b) a b))",
    "max": "(let ((a {0}) (b {1})) (ite (<= a b) b a))",
}


class ProofError(Exception):
    """A rule was misused, or a step did not go through."""

    def __init__(self, problem: str, term: Term | None = None, countermodel: dict[Term, str] | None = None) -> None:
        super().__init__(problem)
        self.term, self.countermodel = term, countermodel or {}


@dataclass(frozen=True, eq=False)
class Obligation:
    """SMT-LIB text in which `unknowns[i]` is called u<i>. It is unsatisfiable."""

    script: str
    unknowns: tuple[Term, ...]


@dataclass(frozen=True, eq=False, init=False, slots=True)
class Theorem:
    """The conclusion holds wherever the hypotheses do."""

    conclusion: Formula
    hypotheses: Mapping[Formula, None]
    axioms: frozenset[str]
    obligations: frozenset[Obligation]
    rule: str
    """The rule of the kernel, or the axiom, that made it from these parents and arguments."""
    parents: tuple[Theorem, ...]
    arguments: Mapping[str, Any]

    def __new__(cls, *_: object) -> Self:
        raise ProofError("a Theorem comes only from a rule of the kernel")

    def __init_subclass__(cls) -> None:
        raise ProofError("Theorem cannot be subclassed")


def _derive(rule: str, conclusion: Term, /, *parents: Theorem, **arguments: Any) -> Theorem:
    if any(type(parent) is not Theorem for parent in parents):
        raise ProofError("a rule takes theorems only")
    hypotheses = [conclusion] if rule == "suppose" else [h for parent in parents for h in parent.hypotheses]
    discharged = arguments["hypothesis"] if rule == "discharge" else None
    own_axioms, own_obligations = [rule] * (rule in AXIOMS), [arguments["obligation"]] if rule == "decide" else []
    fields = {
        "conclusion": checked(conclusion, Formula),
        "hypotheses": MappingProxyType({h: None for h in hypotheses if h is not discharged}),
        "axioms": frozenset(own_axioms).union(*(parent.axioms for parent in parents)),
        "obligations": frozenset(own_obligations).union(*(parent.obligations for parent in parents)),
    }
    theorem = object.__new__(Theorem)
    for name, value in dict(fields, rule=rule, parents=parents, arguments=MappingProxyType(arguments)).items():
        object.__setattr__(theorem, name, value)
    return theorem


def derivation_of(theorem: Theorem) -> Iterator[Theorem]:
    """The theorem and all that it came from, each once, and each after its parents."""
    seen, pending = {theorem}, [(theorem, iter(theorem.parents))]
    while pending:
        if parent := next((parent for parent in pending[-1][1] if parent not in seen), None):
            seen.add(parent)
            pending.append((parent, iter(parent.parents)))
        else:
            yield pending.pop()[0]


def suppose(formula: Formula) -> Theorem:
    return _derive("suppose", formula)


def discharge(theorem: Theorem, hypothesis: Formula) -> Theorem:
    return _derive("discharge", implies(hypothesis, theorem.conclusion), theorem, hypothesis=hypothesis)


def generalise(theorem: Theorem, variable: Term) -> Theorem:
    for hypothesis in theorem.hypotheses:
        if variable in hypothesis.free:
            raise ProofError(f"{variable.head.name} is still constrained by", hypothesis)
    return _derive("generalise", for_all(variable, theorem.conclusion), theorem, variable=variable)


def specialise(theorem: Theorem, changes: dict[Any, Any]) -> Theorem:
    """Strip the leading quantifiers, and put these terms for their variables. The others stay themselves."""
    formula, values = theorem.conclusion, {}
    while formula.op == "for_all":
        variable, formula = formula.args[0].args
        values[variable] = as_term(changes.get(variable, variable))
    return _derive("specialise", formula.replaced(values), theorem, values=MappingProxyType(values))


_axioms: dict[str, Callable[..., Theorem]] = {}
AXIOMS = MappingProxyType(_axioms)
_is_sealed = False


def axiom(schema: Callable[Arguments, Formula]) -> Callable[Arguments, Theorem]:
    """Makes a rule of a formula. Each argument must be a term of the sort that it is annotated with, or a number."""
    if _is_sealed:
        raise ProofError("an axiom belongs in axioms.py")
    signature = inspect.signature(schema)
    sorts = {
        name: p.annotation if isinstance(p.annotation, type) else Scalar for name, p in signature.parameters.items()
    }

    @wraps(schema)
    def instance(*arguments: Arguments.args, **options: Arguments.kwargs) -> Theorem:
        is_usual = not options and len(arguments) == len(sorts)  # binding is slow
        given = zip(sorts, arguments) if is_usual else signature.bind(*arguments, **options).arguments.items()
        terms: Any = {name: checked(as_term(value), sorts[name]) for name, value in given}
        return _derive(schema.__name__, schema(**terms), **terms)  # type: ignore[call-arg]

    return _axioms.setdefault(schema.__name__, instance)


def seal_axioms() -> None:
    global _is_sealed
    _is_sealed = True


def unfold(*terms: Scalar) -> Theorem:
    """The definitions of abbreviations, and of recursions at 0 or at a successor."""
    return _derive("unfold", all_of(*(equation(checked(t, Scalar), _definition(t)) for t in terms)), terms=terms)


def _definition(term: Term) -> Term:
    if term.op == "named":
        return term.args[0]
    if term.op == "recursion":
        initial, rule, index = term.args
        base, step = index.args if index.op == "+" else (scalar(0), index)
        if index is scalar(0):
            return initial
        if step.op == "number" and step.head >= 1:
            before = base if step.head == 1 else base + (step.head - 1)
            position, (previous, following) = rule.args[0], rule.args[1].args
            earlier = term.of("recursion", initial, rule, before, head=term.head)
            return following.replaced({position: before, previous: earlier})
    raise ProofError("there is no definition to unfold in", term)


def induction(invariant: Formula, base: Theorem, step: Theorem, index: Term = k) -> Theorem:
    """From the invariant at 0, and its passing from each index to the next, to the invariant at every index."""
    first, following = (invariant.replaced({index: n}) for n in (0, checked(index, Index) + 1))
    passes_on = for_all(index, implies(invariant, following))
    if base.conclusion is not first or step.conclusion is not passes_on:
        raise ProofError("these are not the base and the step of", invariant)
    return _derive("induction", for_all(index, invariant), base, step, invariant=invariant, index=index)


def decide(goal: Formula, *facts: Theorem) -> Theorem:
    """The goal follows from the facts by the arithmetic of real polynomials, and propositional logic."""
    assertions = [*(fact.conclusion for fact in facts), ~checked(goal, Formula)]
    names = {term: f"u{number}" for number, term in enumerate(unknowns(*assertions))}
    lines = [f"(declare-const {name} {'Bool' if isinstance(t, Formula) else 'Real'})" for t, name in names.items()]
    lines += [f"(assert {_smt_lib(assertion, names)})" for assertion in assertions]
    script = "\n".join(["(set-logic QF_NRA)", *lines, "(check-sat)\n"])
    answer, model = z3_answer(script)
    if answer == "sat":
        raise ProofError(
            "its reasons do not imply", goal, {t: model[name] for t, name in names.items() if name in model}
        )
    if answer == "crashed":
        raise ProofError("z3 could not be started, or crashed, at each attempt on", goal)
    if answer != "unsat":
        raise ProofError("z3 ran out of resources; split the step to", goal)
    return _derive("decide", goal, *facts, obligation=_obligation(script, tuple(names)))


_obligation = cache(Obligation)  # so that a step is the same one, whichever proof made it first


def unknowns(*terms: Term) -> list[Term]:
    found = (unknowns(*term.args) if term.op in SMT_LIB else [] if term.op == "number" else [term] for term in terms)
    return list(dict.fromkeys(unknown for group in found for unknown in group))


def _smt_lib(term: Term, names: dict[Term, str]) -> str:
    if term.op == "number":
        top, bottom = abs(term.head).as_integer_ratio()
        size = f"{top}.0" if bottom == 1 else f"(/ {top}.0 {bottom}.0)"
        return f"(- {size})" if term.head < 0 else size
    if term.op not in SMT_LIB:
        return names[term]
    parts = [_smt_lib(arg, names) for arg in term.args]
    return SMT_LIB[term.op].format(*parts, all=" ".join(parts))
