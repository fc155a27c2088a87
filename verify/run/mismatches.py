"""Whether a proof took a part of the instances for something that it is not. The kernel cannot know that."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, product
from numbers import Real
from typing import Any

from mpmath import mp

from verify.evaluation.symbols import tries
from verify.evaluation.values import Valuation
from verify.language.claims import Claim
from verify.language.sources import Instance
from verify.logic.kernel import Theorem, derivation_of
from verify.logic.terms import Index, Term, VectorTerm, declared, k
from verify.proof.notation import plain
from verify.proof.prover import Proof


def mismatch(proof: Proof, claim: Claim, instances: Iterable[Instance]) -> str:
    """The first that shows on these instances, or else ''."""
    joined = [vectors for group in proof.spaces if len(vectors := _vectors_in(group)) > 1]
    joined += _cited_at(proof.theorem) if proof.theorem and not claim.policy.trusts_instances else []
    for instance in instances if proof.reads or joined else ():
        with mp.workdps(instance.digits):
            subject = instance.subject(instance.digits)
            for problem in _not_real(proof, claim, subject) if proof.reads else _not_one_space(joined, claim, subject):
                return problem
    return ""


def _not_real(proof: Proof, claim: Claim, subject: Any) -> Iterator[str]:
    for item, (name, read) in product(islice(claim.each(subject), 3) if claim.each else [None], proof.reads.items()):
        with suppress(Exception):  # this instance has no such part
            value = read(subject, item)
            if not isinstance(value, Real | mp.mpf | None) or (value and not mp.isfinite(value)):
                yield f"it takes {name} for a real number, which it is not"


def _vectors_in(group: Iterable[Any]) -> list[VectorTerm]:
    terms = (declared[slot[0]] for slot in group if slot[1] == "own")
    vectors = (term for term in terms if isinstance(term, VectorTerm) and term.op == "symbol")
    return sorted((v for v in vectors if all(isinstance(variable, Index) for variable in v.free)), key=plain)


def _cited_at(theorem: Theorem) -> list[list[Any]]:
    """Each vector variable of an assumption, with a term that was put for it. It was tested in one space only."""
    general = {step.conclusion for step in derivation_of(theorem) if step.rule == "generalise"}
    pairs: dict[tuple[Term, Term], None] = {}
    for step in derivation_of(theorem):
        if step.rule == "specialise" and step.parents[0].rule == "suppose":
            pairs |= dict.fromkeys(step.arguments["values"].items())
        if step.rule == "instance" and step.arguments["formula"] not in general:
            pairs[step.arguments["formula"].args[0].args[0], step.arguments["value"]] = None
    return [[variable, term] for variable, term in pairs if isinstance(variable, VectorTerm)]


def _not_one_space(joined: list[list[VectorTerm]], claim: Claim, subject: Any) -> Iterator[str]:
    instance = claim.formal.seen_as(subject) if claim.formal.seen_as else subject
    for vectors in joined:
        names: dict[int, str] = {}
        for vector in vectors:
            with suppress(Exception):
                names[_dimension(vector, instance)] = plain(vector)
        if len(names) > 1:
            yield f"it takes {' and '.join(names.values())} to lie in one space, and their dimensions differ"


def _dimension(vector: VectorTerm, instance: Any) -> int:
    """With each index at 0, and each other variable at the first value that it tries."""
    value = Valuation(instance, None)
    value.set(k, 0)
    for variable in vector.free:
        value.set(variable, 0 if isinstance(variable, Index) else next(iter(tries(value, variable))))
    return len(value(vector))
