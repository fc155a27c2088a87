"""A statement and its proof as entries of results.json: mathematics in LaTeX, and obligations in SMT-LIB."""

import hashlib
import re
from typing import Any

from verify.language.claims import Claim
from verify.logic.terms import Formula
from verify.proof import notation
from verify.proof.prover import Proof
from verify.proof.statements import Assumption, Statement
from verify.proof.tactics import GIVEN, Citation, Lemma, Step

Record = dict[str, Any]


def statement_record(statement: Statement) -> Record:
    formulas = [assumption.formula for assumption in statement.assuming]
    return {
        "formula": notation.latex(statement.formula()),
        "hypotheses": [
            {"name": a.name, "kind": a.kind, "text": a.text, "formula": notation.latex(a.formula), "mends": a.mends}
            for a in statement.assuming
        ],
        "notation": notation.glossary(*formulas, statement.formula()),
    }


def proof_record(proof: Proof) -> Record:
    numbers = {step.obligation: number for number, step in enumerate(proof.steps, 1)}
    ends = {step.rests_on: number for number, step in enumerate(proof.steps, 1)}
    return {
        "status": proof.status,
        "kind": proof.kind or None,
        "rests_on": [claim.id for claim in proof.rests_on],
        "axioms": sorted(proof.axioms),
        "steps": [
            _step(step, numbers | ends, proof.second_opinions.get(step.obligation, "unknown")) for step in proof.steps
        ],
        "notation": notation.glossary(*(step.goal for step in proof.steps)) if proof.kind == "complete" else [],
    }


def _step(step: Step, numbers: dict[Any, int], second_opinion: str) -> Record:
    script = commented(step)
    return {
        "formula": notation.latex(step.goal),
        "supposing": [notation.latex(formula) for formula in step.supposing],
        "label": step.label,
        "by": list({str(cited): cited for cited in _cited(step.reasons, numbers)}.values()),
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


def _cited(reason: Any, numbers: dict[Any, int]) -> list[Record]:
    if isinstance(reason, list | tuple):
        return [cited for part in reason for cited in _cited(part, numbers)]
    if isinstance(reason, Citation | Lemma):
        return _cited(reason.reason if isinstance(reason, Citation) else reason.derive()[0], numbers)
    if isinstance(reason, Assumption | Claim):
        return [{"claim": reason.id} if isinstance(reason, Claim) else {"assumption": reason.name}]
    if reason is GIVEN or isinstance(reason, Formula) or not hasattr(reason, "obligations"):
        return [{"given": True}]
    if steps := [numbers[obligation] for obligation in reason.obligations if obligation in numbers]:
        return [{"step": numbers.get(reason.obligations, max(steps))}]  # an induction is cited by its last step
    return [{"axiom": name} for name in sorted(reason.axioms)] or [{"definition": True}]
