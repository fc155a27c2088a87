"""The four measurements of `lemmacheck mutants`. Each search uses a fresh seed and no pinned witness."""

import importlib
import importlib.util
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import wraps
from typing import Any

from mpmath import mp

from verify.language.checks import Check, Checks
from verify.language.claims import Claim
from verify.language.numbers import Real, decimal
from verify.language.settings import Settings
from verify.logic.terms import all_of, scalar
from verify.mutation.faults import Fault
from verify.proof.prover import proves_tightened, unneeded_premises
from verify.run.records import Record
from verify.search.climb import shared_instance
from verify.search.local_search import search_locally
from verify.search.survey import survey
from verify.search.tally import Tally

PAST_THE_EXTREME = "0.99"  # of the tightness that was found
PERSISTENCE = 4  # these searches stop at a counterexample, so they can afford a longer local search
FAULT_SECONDS = 20  # a faulty algorithm may never end


def by_source(claims: Sequence[Claim]) -> list[list[Claim]]:
    return [[claim for claim in claims if claim.given is source] for source in dict.fromkeys(c.given for c in claims)]


def tightened(claims: Sequence[Claim], records: dict[str, Record], settings: Settings) -> list[Record]:
    """Whether each claim, of one source, is refuted once its bound is 1% past the extreme in its record."""
    factors = [mp.mpf(decimal(mp.mpf(records[c.id]["tightness"]) * mp.mpf(PAST_THE_EXTREME))) for c in claims]
    mutants = [_tighten(claim, factor, bool(records[claim.id]["constant"])) for claim, factor in zip(claims, factors)]
    return [
        {"id": tally.claim.id, "factor": decimal(factor), "refuted": bool(tally.witness), "reached": _reached(tally)}
        for tally, factor in zip(_attack(mutants, settings, PERSISTENCE), factors)
    ]


def proofs(claims: Sequence[Claim], records: dict[str, Record]) -> list[Record]:
    """Whether each proof fails once its constant is 1% past an attained extreme, and which hypotheses it can spare."""
    entries = []
    for claim in claims:
        fails = None
        if records[claim.id]["constant"]:
            factor = Fraction(records[claim.id]["tightness"]) * Fraction(PAST_THE_EXTREME)
            fails = not proves_tightened(claim, factor)
        entries.append({"id": claim.id, "fails": fails, "unneeded": unneeded_premises(claim)})
    return entries


def rediscovered(claims: Sequence[Claim], settings: Settings) -> list[Record]:
    """Whether the search of `run --no-witnesses` refutes each claim, of one source."""
    return [{"id": tally.claim.id, "found": bool(tally.witness)} for tally in _attack(claims, settings)]


def faults_of(claim: Claim) -> list[Fault]:
    """The faults that the claim's package lists in its faults.py."""
    package = claim.namespace.get("__package__")
    found = package and importlib.util.find_spec(f"{package}.faults")
    return list(importlib.import_module(f"{package}.faults").FAULTS) if found else []


def caught(fault: Fault, claims: Sequence[Claim], settings: Settings) -> list[Record]:
    """The first claim that the fault refutes, in a quick search or a full one; or else one that it makes crash."""
    record: Record = {"paper": claims[0].paper.key, "name": fault.name, "caught_by": None, "verdict": None}
    with fault.seeded(), _no_shared_runs():
        for profile, effort in (("quick", 0), (settings.profile, 1)):
            limited = replace(settings, profile=profile, time_limit=FAULT_SECONDS)
            for group in by_source(claims):
                for tally in _attack(group, limited, effort, first=True):
                    if tally.witness:
                        return [record | {"caught_by": tally.claim.id, "verdict": "refuted", "harmless": ""}]
                    if tally.failure and not record["verdict"]:
                        record |= {"caught_by": tally.claim.id, "verdict": "error"}
    return [record | {"harmless": fault.harmless}]


@contextmanager
def _no_shared_runs() -> Iterator[None]:
    """A run of the faulty algorithm must not be taken for one of the right one, nor the reverse."""
    shared_instance.cache_clear()
    try:
        yield
    finally:
        shared_instance.cache_clear()


def _attack(claims: Sequence[Claim], settings: Settings, effort: float = 1, first: bool = False) -> list[Tally]:
    """Searches until every claim is refuted or, with `first`, any one. Only conclusions are tested, not premises."""
    refuted: set[Claim] = set()

    def is_done(tally: Tally) -> bool:
        refuted.update([tally.claim] if tally.witness else [])
        return bool(tally.witness or tally.is_done or (first and refuted))

    bare = [replace(_with_checklist(claim, assumptions=()), effort=claim.effort * effort) for claim in claims]
    tallies = survey([Tally(claim, settings) for claim in bare], is_done)
    for tally in tallies:
        if not (tally.witness or tally.failure or (first and refuted)):
            with tally.guarded():
                search_locally(tally, aimed=not tally.claim.policy.is_shipped)
            is_done(tally)
    return tallies


def _tighten(claim: Claim, factor: Real, has_constant: bool) -> Claim:
    """The claim, with the factor applied to the checks from which its tightness was measured: the inequalities with
    positive sides, and only those with a `constant=` if it has any."""

    def speaks(entry: Any) -> bool:
        return isinstance(entry, Check) and entry.is_inequality and (entry.constant is not None) == has_constant

    def function(instance: Any, item: Any = None) -> Checks:
        for entry in claim(instance, item) if claim.each else claim(instance):
            yield (
                entry.tightened(factor)
                if isinstance(entry, Check) and speaks(entry) and min(entry.sides) > 0
                else entry
            )

    def on_terms(entry: Any) -> list[Any]:
        if not speaks(entry):
            return [entry]
        is_positive = all_of(*(scalar(side) > 0 for side in entry.sides))
        guard = all_of() if entry.condition is None else entry.condition  # the sides may be undefined outside it
        tight = entry.tightened(Fraction(decimal(factor)))
        return [replace(tight, condition=guard & is_positive), replace(entry, condition=guard & ~is_positive)]

    if not claim.checklist:
        return replace(claim, function=wraps(claim.function)(function))
    [clause] = claim.checklist().clauses
    entries = [changed for entry in clause.entries for changed in on_terms(entry)]
    return _with_checklist(claim, clauses=[replace(clause, entries=entries)])


def _with_checklist(claim: Claim, **changes: Any) -> Claim:
    if not claim.checklist:
        return claim
    checklist = replace(claim.checklist(), **changes)
    return replace(claim, checklist=lambda: checklist)


def _reached(tally: Tally) -> str | None:
    """How near the search came to the tightened bound: above 1 is past it."""
    return decimal(tally.leaders[0].measured.tightness) if tally.leaders else None
