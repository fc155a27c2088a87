"""Theorems, and the only rules that make them. Trusted, together with terms.py, axioms.py and one solver."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import wraps
from types import MappingProxyType
from typing import Any, ParamSpec, Self

from verify.proof.solvers import z3_answer
from verify.proof.terms import Formula, Scalar, Term, all_of, checked, for_all, implies, k, scalar

Arguments = ParamSpec("Arguments")
AXIOMS_MODULE = "verify.proof.axioms"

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

    def __new__(cls, *_: object) -> Self:
        raise ProofError("a Theorem comes only from a rule of the kernel")

    def __init_subclass__(cls) -> None:
        raise ProofError("Theorem cannot be subclassed")


def _derive(
    conclusion: Term,
    *parents: Theorem,
    assumed: Iterable[Formula] = (),
    discharged: Formula | None = None,
    axioms: Iterable[str] = (),
    obligations: Iterable[Obligation] = (),
) -> Theorem:
    if any(type(parent) is not Theorem for parent in parents):
        raise ProofError("a rule takes theorems only")
    hypotheses = [*assumed, *(hypothesis for parent in parents for hypothesis in parent.hypotheses)]
    theorem = object.__new__(Theorem)
    object.__setattr__(theorem, "conclusion", checked(conclusion, Formula))
    object.__setattr__(theorem, "hypotheses", MappingProxyType({h: None for h in hypotheses if h is not discharged}))
    object.__setattr__(theorem, "axioms", frozenset(axioms).union(*(parent.axioms for parent in parents)))
    object.__setattr__(theorem, "obligations", frozenset(obligations).union(*(p.obligations for p in parents)))
    return theorem


def suppose(formula: Formula) -> Theorem:
    return _derive(formula, assumed=[formula])


def discharge(theorem: Theorem, hypothesis: Formula) -> Theorem:
    return _derive(implies(hypothesis, theorem.conclusion), theorem, discharged=hypothesis)


def generalise(theorem: Theorem, variable: Term) -> Theorem:
    for hypothesis in theorem.hypotheses:
        if variable in hypothesis.free:
            raise ProofError(f"{variable.head.name} is still constrained by", hypothesis)
    return _derive(for_all(variable, theorem.conclusion), theorem)


def specialise(theorem: Theorem, changes: dict[Any, Any]) -> Theorem:
    """Strip the leading quantifiers, and put these terms for their variables. The others stay themselves."""
    formula, bound = theorem.conclusion, {}
    while formula.op == "for_all":
        variable, formula = formula.args[0].args
        bound[variable] = changes.get(variable, variable)
    return _derive(formula.replaced(bound), theorem)


def axiom(schema: Callable[Arguments, Formula]) -> Callable[Arguments, Theorem]:
    if schema.__module__ != AXIOMS_MODULE:
        raise ProofError("an axiom belongs in axioms.py")

    @wraps(schema)
    def instance(*arguments: Arguments.args, **options: Arguments.kwargs) -> Theorem:
        return _derive(schema(*arguments, **options), axioms=[schema.__name__])

    return instance


def unfold(*terms: Scalar) -> Theorem:
    """The definitions of abbreviations, and of recursions at 0 or at a successor."""
    return _derive(all_of(*(term == _definition(term) for term in terms)))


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


def induction(invariant: Formula, base: Theorem, step: Theorem) -> Theorem:
    """From the invariant at 0, and its passing from each k to k + 1, to the invariant at every k."""
    if base.conclusion is not invariant[0] or step.conclusion is not for_all(k, implies(invariant, invariant[k + 1])):
        raise ProofError("these are not the base and the step of", invariant)
    return _derive(for_all(k, invariant), base, step)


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
    if answer != "unsat":
        raise ProofError("z3 ran out of resources; split the step to", goal)
    return _derive(goal, *facts, obligations=[Obligation(script, tuple(names))])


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
