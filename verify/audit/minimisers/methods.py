"""The algorithms to which a run can be held. Each is declared beside its terms, in its package's audited.py."""

import importlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from verify.language.claims import Claim
from verify.language.policy import BUILT_IN
from verify.logic.terms import Formula, Index, Scalar, Term, implies
from verify.proof.notation import plain
from verify.proof.statements import Assumption
from verify.run import catalog

ALGORITHMS = ("arc", "trust-region", "trace")


@dataclass(frozen=True, eq=False)
class Clause:
    """One conjunct of a rule, about iteration k."""

    rule: str
    formula: Formula
    original: Formula | None = None
    """If the formula is a special case of it."""

    def __str__(self) -> str:
        return plain(self.formula if self.original is None else self.original)


@dataclass(frozen=True, eq=False)
class Method:
    title: str
    size: str
    """`radius` or `sigma`."""
    fields: Mapping[str, Any]
    """The term for each field of a log. `alpha` is the length of a step along −g that the step must beat, and `cauchy`
    and `overshoot` are the constants that those options limit."""
    decrease: Scalar
    rho: Scalar
    rules: Sequence[Assumption]
    theorems: Sequence[str]
    """The ids of the claims of which a pass says whether they apply."""
    further: Sequence[Assumption]
    """What those also ask of a run."""
    about_f: Sequence[Assumption]
    """What they ask of the objective, and every smooth problem meets."""
    about_true_hessians: Sequence[Assumption]
    """What such a problem also meets if the model has the true Hessian."""
    successful: Formula | None = None
    """A test on ρ that no rejected step has passed."""
    derived: Mapping[Term, Term] = field(default_factory=dict)
    """Symbols that a log determines, and how."""
    lemmas: Sequence[str] = ()
    """The ids of proved consequences of the rules, to which a run is held as well."""
    least_cauchy: float = 0
    """The default of --cauchy."""
    has_exact_steps: bool = False

    @cached_property
    def clauses(self) -> list[Clause]:
        rules = [(rule.name, rule.formula) for rule in self.rules]
        rules += [(lemma.result, lemma.formal.formula()) for lemma in map(claim_named, self.lemmas)]
        clauses = [Clause(name, part) for name, formula in rules for part in conjuncts(formula)]
        return [*self._after_rejections(clauses), *clauses]

    def _after_rejections(self, clauses: list[Clause]) -> Iterator[Clause]:
        """What follows a failure must follow a rejection, even if ρ ties with η₁. At the level of rounding, ρ is in too
        much doubt for that."""
        accepted = self.fields["accepted"]
        for clause in clauses if self.successful is not None else ():
            if (case := clause.formula.replaced({self.successful: accepted})) is not clause.formula:
                yield Clause(clause.rule, implies(~accepted & (self.rho < 1), case), clause.formula)


def method_named(name: str) -> Method:
    return importlib.import_module(f"{BUILT_IN.name}.{name.replace('-', '_')}.audited").METHOD


def claim_named(claim_id: str) -> Claim:
    return next(claim for claim in catalog.candidates([claim_id]) if claim.id == claim_id)


def conjuncts(formula: Formula) -> Iterator[Formula]:
    """Without their quantifiers, and without the bound on k, which every iteration of a log meets."""
    if formula.op == "for_all":
        yield from conjuncts(formula.args[0].args[1])
    elif formula.op == "and":
        yield from (part for conjunct in formula.args for part in conjuncts(conjunct))
    elif formula.op == "=>":
        condition, parts = formula.args[0], conjuncts(formula.args[1])
        is_a_bound = condition.op in ("<", "<=") and isinstance(condition.args[0], Index)
        yield from parts if is_a_bound else (implies(condition, part) for part in parts)
    else:
        yield formula
