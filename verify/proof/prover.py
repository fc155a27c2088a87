"""Runs a claim's proof through the kernel, has cvc5 decide its obligations again, and says why if it fails."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import sqrt
from typing import Any

from verify.errors import Unanswerable
from verify.language.claims import Claim
from verify.limits import time_limit, watchdog
from verify.logic import solver
from verify.logic.judgement import check_proof
from verify.logic.kernel import Obligation, ProofError, Theorem, derivation_of
from verify.logic.spaces import Links
from verify.proof import notation, second_opinion
from verify.proof.circularity import refuse_assumed_conclusion, refuse_contradiction
from verify.proof.routine import reached
from verify.proof.tactics import Step, derive, derive_claim

PROVED = "proved"
COMPLETE, CONDITIONAL = "complete", "conditional"
BISECTIONS = 6
SHOWN_VALUES = 12


class Disagreement(Exception):
    """z3 and cvc5 gave opposite answers, or a proof and a counterexample did."""


@dataclass
class Proof:
    status: str
    """PROVED, or the reason why not."""
    kind: str = ""
    steps: list[Step] = field(default_factory=list)
    axioms: frozenset[str] = frozenset()
    rests_on: list[Claim] = field(default_factory=list)
    unneeded: list[str] = field(default_factory=list)
    second_opinions: dict[Obligation, str] = field(default_factory=dict)
    reads: dict[str, Callable[..., Any]] = field(default_factory=dict)
    """The parts of an instance that a conditional proof took for real numbers."""
    spaces: Links = frozenset()
    """The classes of vectors that a complete proof took to lie in one space."""
    theorem: Theorem | None = None


def has_proof(claim: Claim) -> bool:
    return bool(claim.formal.find_argument() if claim.formal else claim.proof)


@contextmanager
def limits(seconds: float, attempts: int = len(solver.ATTEMPTS)) -> Iterator[None]:
    """On each call of z3, and on the time that a proof may go without asking it anything new."""
    with solver.limits(seconds, attempts), time_limit(seconds, "the proof", progress=solver.questions_asked):
        yield


@cache
def prove(claim: Claim, seconds: float = 60) -> Proof:
    """Raises TimeUp if one call of z3 takes `seconds`, and Disagreement if cvc5 contradicts z3."""
    try:
        with limits(seconds):
            proof = _complete(claim) if claim.formal else _conditional(claim, seconds)
    except ProofError as error:
        return Proof(explained(error))
    except Unanswerable as error:
        return Proof(f"the proof is refused: {error}")
    for step in proof.steps:
        watchdog.allow(max(seconds, 2 * second_opinion.SECONDS))
        proof.second_opinions[step.obligation] = answer = second_opinion.cvc5_answer(step.obligation.script)
        if answer == "sat":
            raise Disagreement(f"z3 proves the step to {notation.plain(step.goal)}, and cvc5 finds a countermodel")
    return proof


def proves_tightened(claim: Claim, factor: Fraction, seconds: float = 60) -> bool:
    """Whether the proof goes through if the checks that name their constant allow a tightness of `factor` only."""
    try:
        with limits(seconds, solver.BRIEF):
            if statement := claim.formal:
                derive_claim(claim)  # loads the proof, and those that it rests on
                goal = statement.formula(factor)
                check_proof(
                    derive(goal, statement.argument, statement.assuming)[0],
                    goal,
                    [a.formula for a in statement.assuming],
                )
            else:
                _problem(claim).derive(factor=factor)
    except ProofError:
        return False
    return True


def proved_tightness(claim: Claim, attained: float, seconds: float) -> Fraction:
    """The least tightness for which a proved claim's proof still goes through, by bisection down to `attained`."""
    low, high = max(attained, 1e-12), Fraction(1)
    if attained * 1.002 > 1 or not proves_tightened(claim, Fraction(999, 1000), seconds):
        return high  # most proofs are written for their own constant
    guess, high = low * 1.001, Fraction(999, 1000)  # of the others, most reach the extreme that the search has found
    for _ in range(BISECTIONS):
        factor = Fraction(f"{guess:.4g}")
        if not attained <= factor < high or high < attained * 1.002:
            break
        if proves_tightened(claim, factor, seconds):
            high = factor
        else:
            low = guess
        guess = sqrt(low * high)
    return high


def unneeded_premises(claim: Claim) -> list[str]:
    """The assumptions that a complete proof never cites; or the premises of which a conditional one can spare each."""
    return prove(claim).unneeded if claim.formal else _problem(claim).unneeded_premises()


def _complete(claim: Claim) -> Proof:
    statement, (theorem, derivation) = claim.formal, derive_claim(claim)
    spaces = check_proof(theorem, statement.formula(), [assumption.formula for assumption in statement.assuming])
    refuse_assumed_conclusion(theorem, statement)
    refuse_contradiction(theorem, statement, [derive_claim(earlier)[0] for earlier in derivation.claims])
    unneeded = [assumption.name for assumption in statement.listed if assumption.formula not in theorem.hypotheses]
    first = {step.obligation: step for step in reversed(derivation.steps)}
    steps = [
        step for step in derivation.steps if step.obligation in theorem.obligations and first[step.obligation] is step
    ]
    earlier = list(derivation.claims)
    steps += _routine_steps(theorem, steps, earlier)
    return Proof(PROVED, COMPLETE, steps, theorem.axioms, earlier, unneeded, spaces=spaces, theorem=theorem)


def _routine_steps(theorem: Theorem, written: list[Step], earlier: list[Claim]) -> list[Step]:
    """Those that the automation made, so that cvc5 and the reader see them too."""
    known = {step.obligation for step in written}.union(*(derive_claim(claim)[0].obligations for claim in earlier))
    if theorem.obligations <= known:
        return []
    made = (step for step in derivation_of(theorem) if step.rule == "decide")
    others = {step.arguments["obligation"]: step.conclusion for step in made}
    return [
        Step(goal, (), obligation, "", (), (), True) for obligation, goal in others.items() if obligation not in known
    ]


def _conditional(claim: Claim, seconds: float) -> Proof:
    earlier = [premise for premise in claim.proof if isinstance(premise, Claim)]
    for lemma in earlier:
        if not lemma.proof or prove(lemma, seconds).status != PROVED:
            return Proof(f"it rests on {lemma.id}, which is not proved from premises")
    problem = _problem(claim)
    problem.refuse_circularity()
    theorem, derivation = problem.derive()
    return Proof(PROVED, CONDITIONAL, derivation.steps, theorem.axioms, earlier, reads=problem.algebra.reads)


@cache
def _problem(claim: Claim) -> Any:
    from verify.proof.conditional import Problem  # it loads the tracing

    return Problem(claim)


def explained(error: ProofError, in_full: bool = True) -> str:
    where = getattr(error, "__notes__", ())
    text = f"the step at {where[0]} fails: {error}" if where else str(error).replace("its reasons", "its premises")
    text += "" if error.term is None else f" {notation.plain(error.term)}"
    return text + (f". Countermodel: {values}" if in_full and (values := countermodel(error)) else "")


def countermodel(error: ProofError) -> str:
    """The goal's own unknowns, and then the simplest others. Quotients and roots follow from these."""
    own = set(reached(error.term)) if error.countermodel and error.term is not None else set()
    names = {t: notation.plain(t) for t in error.countermodel if t.op not in ("/", "root", "same", "for_all")}
    shown = sorted(names, key=lambda term: (term not in own, len(names[term])))[:SHOWN_VALUES]
    return "; ".join(f"{names[term]} = {error.countermodel[term]}" for term in shown)
