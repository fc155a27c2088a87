"""A claim's assumptions and tested premises, each as a claim of its own, so that the same search attacks it."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import ceil
from pathlib import Path
from typing import Any

from verify.evaluation.checklist import Checklist
from verify.evaluation.clauses import clauses_of
from verify.evaluation.symbols import is_sampled
from verify.language.claims import Claim, Paper
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.limits import time_limit
from verify.logic.terms import Formula
from verify.proof.statements import Assumption
from verify.search.judge import Measured, evaluate, judge
from verify.search.tally import Tally

PROBES = 8  # of each "for all" of an assumption, on each instance
PROBES_OF_A_COUNTEREXAMPLE = 400

_shared: dict[tuple[Any, ...], Claim] = {}


class FalsePremise(Exception):
    """An instance contradicts something that the claim or its proof takes for granted."""

    def __init__(self, name: str, violation: Measured) -> None:
        where = f" ({violation.where})" if violation.where else ""
        super().__init__(f"{name} fails on an instance{where}, so the source does not meet it")


@cache
def premises_of(claim: Claim) -> dict[Claim, str]:
    """Each with the words that name it. Theorems on one source share the claim for an assumption."""
    if claim.formal:
        return {_of_assumption(a.formula, claim): _named(a) for a in claim.formal.listed}
    bare = Claim(claim.function, claim.paper, claim.result, claim.given, claim.each, namespace=claim.namespace)
    options: dict[str, Any] = {"effort": claim.effort * claim.policy.premise_effort, "only_where": claim}
    return {replace(bare, function=p.function, **options): f"the premise '{p.name}'" for p in claim.premises}


def _named(assumption: Assumption) -> str:
    return f"the assumption '{assumption.name}' ({Path(assumption.place[0]).name}:{assumption.place[1]})"


def _of_assumption(formula: Formula, claim: Claim) -> Claim:
    policy, seen_as = claim.policy, claim.formal.seen_as
    if (key := (formula, claim.given, seen_as, policy)) not in _shared:
        checklist = Checklist(clauses_of(formula, "assumption"), seen_as, probes=ceil(PROBES * policy.premise_share))
        options: dict[str, Any] = {"effort": policy.premise_effort, "sample": policy.premise_share}
        _shared[key] = Claim(
            lambda instance: checklist.checks(instance),
            Paper("assumption"),
            "",
            claim.given,
            checklist=lambda: checklist,
            namespace=claim.namespace,
            **options,
        )
    return _shared[key]


def attack_premises(tally: Tally, searched: Callable[[Claim], Tally]) -> None:
    """Raises FalsePremise if the search finds an instance that meets the claim's hypotheses and fails a premise."""
    claim = tally.claim
    for premise, name in premises_of(claim).items():
        found = searched(premise)
        if (found.witness or found.failure) and not premise.only_where and not _concerns(claim, found):
            found = searched(replace(premise, only_where=claim))
        if found.failure or found.witness:
            tally.last_choices = found.witness.choices if found.witness else found.last_choices
        if found.witness:
            raise FalsePremise(name, found.witness.measured)
        if found.failure:
            if (note := f"in {name}") not in getattr(found.failure, "__notes__", ()):
                found.failure.add_note(note)
            raise found.failure


def _concerns(claim: Claim, found: Tally) -> bool:
    choices, digits = found.witness.choices if found.witness else found.last_choices, found.settings.digits
    try:
        with time_limit(found.settings.seconds):
            return evaluate(claim, Instance.near(claim.given, choices, digits), digits).met
    except Exception:
        return True


def check_premises(claim: Claim, instance: Instance, settings: Settings, is_counterexample: bool) -> None:
    """Raises FalsePremise unless this instance meets them all."""
    for premise, name in premises_of(claim).items():
        if is_counterexample and premise.checklist:
            thorough = replace(premise.checklist(), probes=PROBES_OF_A_COUNTEREXAMPLE)
            premise = replace(premise, checklist=lambda thorough=thorough: thorough)
        with time_limit(settings.seconds):
            if violations := judge(premise, instance).violations:
                raise FalsePremise(name, violations[0])


def only_sampled(claim: Claim) -> list[str]:
    """The names of the assumptions that speak of infinitely many values, of which a test can try only some."""
    return [a.name for a in claim.formal.listed if is_sampled(a.formula, True)] if claim.formal else []
