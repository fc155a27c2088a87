"""Claims whose statement is a term. The kernel proves that term, and the search evaluates that same term."""

from __future__ import annotations

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, wraps
from importlib.util import find_spec
from typing import Any

from verify.errors import UsageError
from verify.evaluation.checklist import Checklist
from verify.evaluation.clauses import Clause
from verify.evaluation.symbols import N, is_sampled
from verify.language.checks import Check, Checks, as_formula, entries_of, refuse_idle_helpers
from verify.language.claims import Claim, claim, register
from verify.language.numbers import algebra
from verify.logic.terms import (
    Formula,
    Function,
    Index,
    Scalar,
    Symbol,
    Term,
    declared,
    for_all,
    implies,
    k,
    scalar,
)
from verify.proof.expressions import by_recursion, if_else
from verify.proof.notation import plain
from verify.proof.places import caller
from verify.proof.routine import smoothness

KINDS = ("algorithm", "definition", "hypothesis")
PRINTED, WEAKER, READING, ADDED = STANDINGS = ("printed", "weaker", "reading", "added")
j = Index.variable("j", "an index of the run")
i = Index.variable("i", "a running index")


@dataclass(frozen=True, eq=False)
class Assumption:
    """A rule of an algorithm, a definition or a hypothesis, stated once. Claims test it, and proofs cite it."""

    name: str
    formula: Formula
    text: str = ""
    kind: str = "hypothesis"
    mends: str = ""
    """The name of the finding that it answers."""
    standing: str = ""
    """Against the paper's text: one of STANDINGS. The default is `added` if it mends something, and else `printed`."""
    part_of: str = ""
    """The paper's label for the algorithm or the assumption that it belongs to, if that is not its own name."""
    place: tuple[str, int] = field(default_factory=caller, repr=False, init=False)
    """The file and line that made it."""

    def __post_init__(self) -> None:
        if self.kind not in KINDS or not isinstance(self.formula, Formula):
            raise UsageError(f"an Assumption takes a name and a formula, and its kind is one of {', '.join(KINDS)}")
        if loose := [variable.head.name for variable in self.formula.free if not isinstance(variable, Index)]:
            raise UsageError(f"{self.name} would hold for every {loose[0]}. Write for_all if so, and else use assume()")
        if self.standing not in ("", *STANDINGS):
            raise UsageError(f"an Assumption's standing is one of {', '.join(STANDINGS)}; got {self.standing!r}")
        object.__setattr__(self, "formula", closed(self.formula))

    @property
    def label(self) -> str:
        return self.part_of or self.name

    @property
    def is_added(self) -> bool:
        return self.standing == ADDED or (bool(self.mends) and not self.standing)


def closed(formula: Formula) -> Formula:
    """For all values of its variables, where a function is C² if its Hessian occurs.

    Indices are outermost, so that the values tried for other variables may depend on them.
    """
    for f in _with_hessians(formula):
        if f in formula.free:
            formula = implies(f.is_twice_differentiable, formula)
    for variable in sorted(formula.free, key=lambda v: not isinstance(v, Index))[::-1]:
        formula = for_all(variable, formula)
    return formula


def each_iteration(body: Formula) -> Formula:
    """For all k < N. A run has made the iterations 0 to N − 1."""
    return for_all(k, implies(k < N, body))


def each_iterate(body: Formula) -> Formula:
    """For all k ≤ N."""
    return for_all(k, implies(k <= N, body))


def all_before(last: Scalar, body: Formula) -> Formula:
    """That a formula about k holds at every index below `last`. Cite it as `at(formula, {i: k})`."""
    return for_all(i, implies(i < last, body[i]))


def count(name: str, counted: Formula, about: str = "") -> Scalar:
    """At k, the number of iterations before k of which the formula holds."""
    so_far = Index.variable("n")
    return by_recursion(name, 0, so_far, so_far + if_else(counted, 1, 0), about)


def sum_before(name: str, summand: Scalar, about: str = "") -> Scalar:
    """At k, the sum of the summand over the indices before k."""
    so_far = Scalar.variable("a")
    return by_recursion(name, 0, so_far, so_far + summand, about)


def is_first(index: Scalar, test: Formula) -> Formula:
    """That this is the first index at which a test passes. The test is a formula about i, and k stays as it is."""
    if i not in test.free:
        raise UsageError("is_first() takes a test that depends on the index i")
    return test.replaced({i: index}) & for_all(i, implies(i < index, ~test))


def when(condition: Formula, entry: Any) -> Any:
    """A check or a regime that applies only if the condition holds."""
    earlier = entry.condition
    return replace(entry, condition=condition if earlier is None else condition & earlier)


def means(variable: Term, meaning: str) -> None:
    """In a theorem's body, says what a variable stands for there. The report shows it beside the statement."""
    if not isinstance(statement := algebra.get(), Statement) or getattr(variable, "op", "") != "variable":
        raise UsageError("means() takes a variable and a text, in the body of a @theorem")
    statement.meanings[variable] = meaning


@dataclass(eq=False)
class Statement:
    body: Callable[[], Checks]
    listed: Sequence[Assumption]
    seen_as: Callable[[Any], Any] | None
    argument: Callable[..., Any] | None = None
    derived: Any = None
    is_being_proved: bool = False
    antecedents: list[Formula] = field(default_factory=list)
    meanings: dict[Term, str] = field(default_factory=dict)

    @cached_property
    def entries(self) -> list[Any]:
        """The body runs once, on terms. So nothing that Python allows can make the test differ from the proof."""
        self.antecedents.clear()
        self._has_checks = False
        token = algebra.set(self)
        try:
            entries: list[Any] = entries_of(self.body(), lambda _: setattr(self, "_has_checks", True))
        finally:
            algebra.reset(token)
        conditions = [*self.antecedents, *(entry.condition for entry in entries if entry.condition is not None)]
        conclusions = [as_formula(entry) for entry in entries if isinstance(entry, Check)]
        if not conclusions:
            raise UsageError(f"{self.body.__name__} yields no check")
        if any(is_sampled(f, True) for f in conditions) or any(is_sampled(f, False) for f in conclusions):
            raise UsageError("no test can grant a hypothesis on all values; bound it, or make it an Assumption")
        return entries

    def assume(self, condition: Formula) -> bool:
        if self._has_checks or not isinstance(condition, Formula):
            raise UsageError("in a theorem, assume() takes a formula and comes before the checks; see also when()")
        self.antecedents.append(condition)
        return True

    def root(self, value: Any, degree: int) -> Scalar:
        return scalar(value) ** Fraction(1, degree)

    def formula(self, factor: Fraction | None = None) -> Formula:
        """A factor tightens the checks that name their constant."""
        checks = [entry for entry in self.entries if isinstance(entry, Check)]
        checks = [check.tightened(factor) if factor and check.constant is not None else check for check in checks]
        parts = [as_formula(c) if c.condition is None else implies(c.condition, as_formula(c)) for c in checks]
        formula = Formula.of("and", *parts) if len(parts) > 1 or parts[0].op in ("=>", "for_all") else parts[0]
        for antecedent in reversed(self.antecedents):
            formula = implies(antecedent, formula)
        return closed(formula)

    def find_argument(self) -> bool:
        """A package keeps its proofs apart, in proofs/, and they are imported when first needed."""
        package = self.body.__globals__.get("__package__")
        if not self.argument and package and (spec := find_spec(f"{package}.proofs")):
            importlib.import_module(spec.name)
            for module in pkgutil.iter_modules(spec.submodule_search_locations or []):
                importlib.import_module(f"{spec.name}.{module.name}")
        return self.argument is not None

    def checklist(self) -> Checklist:
        return self._checklist

    @cached_property
    def _checklist(self) -> Checklist:
        variables, formula = [], self.formula()
        while formula.op == "for_all":
            variable, formula = formula.args[0].args
            variables.append(variable)
        clause = Clause.of_statement(variables, self.antecedents, self.entries)
        return Checklist([clause], self.seen_as, [assumption.formula for assumption in self.listed])

    @cached_property
    def assuming(self) -> list[Assumption]:
        """Those that are listed, and that each function is C² of whose Hessian the statement speaks."""
        formulas = [assumption.formula for assumption in self.listed]
        functions = dict.fromkeys(f.head for formula in (*formulas, self.formula()) for f in _with_hessians(formula))
        implied = [_is_twice_differentiable(head) for head in functions if declared[head].op == "symbol"]
        return [*self.listed, *(assumption for assumption in implied if assumption.formula not in set(formulas))]


@cache
def _with_hessians(term: Term) -> tuple[Function, ...]:
    """The functions whose Hessians occur in the term."""
    own = term.args[:1] if term.op == "hessian" else ()
    return tuple(dict.fromkeys((*own, *(f for arg in term.args for f in _with_hessians(arg)))))


@cache
def _is_twice_differentiable(head: Symbol) -> Assumption:
    name = f"{plain(declared[head])} is C²"
    return Assumption(name, smoothness(head), "The function is twice continuously differentiable.")


def theorem(
    result: str, *, assuming: Sequence[Any] = (), seen_as: Callable[[Any], Any] | None = None, **options: Any
) -> Callable[[Callable[[], Checks]], Claim]:
    """Declare a claim whose checks are about terms, and whose function takes no argument. See docs/proofs.md."""
    assumptions = list(dict.fromkeys(_flattened(assuming)))
    if "proof" in options:
        raise UsageError("a theorem's proof is a function of its own, under @proof_of")
    gaps = [assumption.mends or assumption.name for assumption in assumptions if assumption.is_added]
    options["assumes"] = [*dict.fromkeys([*options.get("assumes", ()), *gaps])]

    def declare(body: Callable[[], Checks]) -> Claim:
        if not inspect.isgeneratorfunction(body) or inspect.signature(body).parameters:
            raise UsageError(f"{body.__name__} must take no argument, and yield its checks")
        refuse_idle_helpers(body)
        statement = Statement(body, assumptions, seen_as)

        def of_instance(instance: Any) -> Checks:
            yield from statement.checklist().checks(instance)

        def of_item(instance: Any, item: Any) -> Checks:
            yield from statement.checklist().checks(instance, item)

        checker = wraps(body)(of_item if options.get("each") else of_instance)
        made = claim(result, **options)(checker)
        return register(replace(made, formal=statement, checklist=statement.checklist), in_place_of=made)

    return declare


def _flattened(assuming: Any) -> Iterator[Assumption]:
    if isinstance(assuming, Assumption):
        yield assuming
    elif isinstance(assuming, list | tuple):
        yield from (assumption for part in assuming for assumption in _flattened(part))
    else:
        raise UsageError("assuming= takes Assumptions, and lists of them")
