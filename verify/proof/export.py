"""A statement and its proof as entries of results.json: mathematics in LaTeX, and obligations in SMT-LIB."""

import hashlib
import re
from functools import cache
from typing import Any

from verify.language.checks import Check
from verify.language.claims import Claim
from verify.logic.kernel import Obligation, Theorem, derivation_of
from verify.logic.terms import Formula, Term, as_term
from verify.proof import fidelity, notation
from verify.proof.prover import Proof
from verify.proof.statements import Assumption, Statement
from verify.proof.tactics import GIVEN, Citation, Step, Whole, derive_claim, parts_of

Record = dict[str, Any]


def statement_record(claim: Claim, proof: Proof | None) -> Record:
    statement, taken = claim.formal, fidelity.taken(claim, proof)
    formula = statement.formula()
    antecedents, conclusion = parts_of(formula)
    return {
        "formula": notation.latex(formula),
        "conditions": notation.conditions(antecedents),
        "conclusion": notation.with_its_bound(conclusion),
        "inequalities": _inequalities(statement),
        "hypotheses": [_hypothesis(a, claim) | {"used": a in taken} for a in statement.assuming],
        "notation": notation.glossary(*(assumption.formula for assumption in statement.assuming), formula),
        "own_notation": [entry["name"] for entry in notation.glossary(formula)],
        "meanings": {notation.latex(variable): text for variable, text in statement.meanings.items()},
    }


def _hypothesis(assumption: Assumption, claim: Claim) -> Record:
    copied = {name: getattr(assumption, name) for name in ("name", "kind", "text", "mends", "label")}
    return copied | {"formula": notation.latex(assumption.formula), "standing": fidelity.standing_of(assumption, claim)}


def _inequalities(statement: Statement) -> list[str]:
    """Each check that names a constant, without it. Two forms of a claim that share these share the constant."""
    checks = (entry for entry in statement.entries if isinstance(entry, Check) and entry.constant is not None)
    return list(dict.fromkeys(map(_without_constant, checks)))


def _without_constant(check: Check) -> str:
    right = as_term(check.right)
    bare = right.args[1] if right.op == "*" and right.args[0] is as_term(check.constant) else right
    bare = right / check.constant if right.op == "number" else bare  # the product of two numbers is folded
    return f"{notation.latex(as_term(check.left))} {check.relation} {notation.latex(bare)}"


def proof_record(proof: Proof, claim: Claim) -> Record:
    citer = _Citer(proof, claim)
    steps = [_step(step, citer, proof.second_opinions.get(step.obligation, "unknown")) for step in proof.steps]
    for theorem in derivation_of(proof.theorem) if proof.theorem else ():
        if theorem.rule == "induction" and (number := citer.number(theorem.parents[1])):
            whole = notation.latex(theorem.conclusion)
            base, index = citer.number(theorem.parents[0]), notation.latex(theorem.arguments["index"])
            steps[number - 1]["induction"] = {"formula": whole, "base": base, "index": index}
    shown = (
        formula for step in proof.steps if not step.is_routine for formula in (step.goal, *step.supposing, *step.given)
    )
    return {
        "status": proof.status,
        "kind": proof.kind or None,
        "rests_on": [claim.id for claim in proof.rests_on],
        "axioms": sorted(proof.axioms),
        "digest": digest_of(claim) if proof.theorem else None,
        "steps": steps,
        "notation": notation.glossary(*shown) if proof.kind == "complete" else [],
    }


def digest_of(claim: Claim) -> str:
    """Of a proved theorem's statement, hypotheses and steps. It tells whether stored results are of this very proof."""
    formulas = claim.formal.formula(), *(assumption.formula for assumption in claim.formal.assuming)
    scripts = sorted(obligation.script for obligation in derive_claim(claim)[0].obligations)
    return hashlib.sha256("".join([*map(_digest, formulas), *scripts]).encode()).hexdigest()[:16]


@cache
def _digest(term: Term) -> str:
    parts = type(term).__name__, term.op, str(getattr(term.head, "name", term.head)), *map(_digest, term.args)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _step(step: Step, citer: "_Citer", second_opinion: str) -> Record:
    script = commented(step)
    return {
        "formula": notation.latex(step.goal),
        "supposing": [notation.latex(formula) for formula in step.supposing],
        "label": step.label,
        "routine": step.is_routine,
        "by": list({str(cited): cited for cited in citer.cited(step.reasons, step)}.values()),
        "obligation": hashlib.sha256(script.encode()).hexdigest()[:12],
        "smtlib": script,
        "cvc5": second_opinion,
    }


def commented(step: Step) -> str:
    """The obligation, with what it proves and what each unknown stands for."""
    meanings = [notation.plain(term) for term in step.obligation.unknowns]
    script = re.sub(
        r"\(declare-const u(\d+) \w+\)", lambda m: f"{m[0]} ; {meanings[int(m[1])]}", step.obligation.script
    )
    heading = (
        f"; Goal: {notation.plain(step.goal)}\n; The last assertion denies the goal, so `unsat` means that it holds.\n"
    )
    return (heading + script).encode("ascii", "backslashreplace").decode()


class _Citer:
    """Names each reason of a step."""

    def __init__(self, proof: Proof, claim: Claim) -> None:
        self.numbers: dict[Obligation, int] = {step.obligation: number for number, step in enumerate(proof.steps, 1)}
        # A proof that papers share cites one paper's Assumption, and each has its own name for the formula.
        self.names: dict[Term, str] = {a.formula: a.name for a in (claim.formal.assuming if claim.formal else ())}
        self.is_conditional = not claim.formal

    def number(self, theorem: Theorem) -> int | None:
        return self.numbers.get(_source(theorem).arguments.get("obligation"))  # type: ignore[arg-type]

    def cited(self, reason: Any, step: Step) -> list[Record]:
        if reason is GIVEN or isinstance(reason, list | tuple):
            return [cited for part in (step.given if reason is GIVEN else reason) for cited in self.cited(part, step)]
        if isinstance(reason, Citation):
            return self.cited(reason.reason, step)
        if isinstance(reason, Assumption | Formula):
            return self._supposed(reason.formula if isinstance(reason, Assumption) else reason, step)
        if isinstance(reason, Claim | Whole):
            return [{"claim": reason.id}] if isinstance(reason, Claim) else []
        return self._derived(_source(reason), step)

    def _supposed(self, formula: Formula, step: Step) -> list[Record]:
        if formula in self.names:
            return [{"assumption": self.names[formula]}]
        if self.is_conditional:
            return [{"given": True}]
        return [] if formula in set(step.supposing) else [{"given": True, "formula": notation.latex(formula)}]

    def _derived(self, theorem: Theorem, step: Step) -> list[Record]:
        if theorem.rule == "suppose":
            return self._supposed(theorem.conclusion, step)
        if theorem.rule == "unfold":
            return [{"definition": True, "formula": notation.latex(term)} for term in theorem.arguments["terms"]]
        if theorem.rule == "induction" and (number := self.number(theorem.parents[1])):
            return [{"step": number, "induction": True}]
        if number := self.number(theorem):
            return [{"step": number}]
        return [{"axiom": name} for name in sorted(theorem.axioms)]


def _source(theorem: Theorem) -> Theorem:
    """The theorem before its hypotheses and its quantifiers were moved about."""
    while theorem.rule in ("discharge", "generalise", "specialise"):
        theorem = theorem.parents[0]
    return theorem
