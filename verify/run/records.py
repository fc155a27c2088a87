"""A claim's entry in results.json. docs/results.md describes the fields."""

import contextlib
import inspect
import textwrap
import traceback
from dataclasses import asdict, fields, is_dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from mpmath import mp

from verify.language.checks import Rate
from verify.language.claims import Checker, Claim, Premise
from verify.language.numbers import decimal, show
from verify.language.sources import Instance, source_name, source_text
from verify.language.strategies import VALUE, FromStrategy
from verify.language.values import unstorable_part
from verify.proof.export import proof_record, statement_record
from verify.proof.fidelity import gaps_assumed
from verify.proof.prover import PROVED, Proof
from verify.results.witnesses import replay_command, user_file
from verify.run.formulas import as_formulas
from verify.run.premises import only_sampled
from verify.run.terms import in_symbols
from verify.run.verdict import ERROR, INCONCLUSIVE, REFUTED, Decision
from verify.search.judge import Measured
from verify.search.tally import BINS_PER_DECADE, Case

Record = dict[str, Any]


def declaration(claim: Claim, verdict: str = ERROR, reason: str = "") -> Record:
    """The entry of a claim on which nothing was measured."""
    return {
        "id": claim.id,
        "verdict": verdict,
        "passed": False,
        "reason": reason,
        "instances": 0,
        "seconds": 0.0,
        "constant": None,
        "tightness": None,
        "paper": claim.paper.key,
        "result": claim.result,
        "equation": claim.equation,
        "form": claim.form,
        "statement": claim.statement,
        "reading": claim.reading,
        "note": claim.note,
        "finite_horizon": claim.finite_horizon,
        "uses": list(claim.uses),
        "assumes": list(claim.assumes),
        "listed": claim.listed_hypotheses,
        "location": claim.location,
        "file": user_file(claim),
        "code": _code(claim.function),
        "given": {"name": source_name(claim.given), "text": source_text(claim.given)},
    }


def unfinished(claim: Claim, has_hung: bool, ending: str) -> Record:
    """The entry of a claim whose process was lost."""
    return declaration(claim, INCONCLUSIVE if has_hung else ERROR, f"the claim {ending}")


def record(decision: Decision) -> Record:
    tally, claim, digits = decision.tally, decision.tally.claim, decision.tally.settings.digits
    extremal = tally.leaders[0] if tally.leaders and decision.verdict != ERROR else None
    witness = (decision.pinned or tally.witness) if decision.verdict == REFUTED else None
    proof, is_sound = decision.proof if decision.verdict == PROVED else None, decision.verdict != ERROR
    with mp.workdps(digits):
        return declaration(claim, decision.verdict, decision.reason) | {
            "passed": decision.passed,
            "assumes": gaps_assumed(claim, proof) if is_sound else list(claim.assumes),
            "instances": tally.met,
            "drawn": tally.drawn,
            "fixed": tally.is_fixed,
            "exhaustive": tally.is_exhaustive,
            "seconds": round(tally.seconds, 3),
            "constant": extremal and _constant(extremal.measured, decision),
            "tightness": extremal and _tightness(extremal.measured),
            "regimes": dict(sorted(tally.regimes.items())),
            "required_regimes": tally.required_regimes,
            "closeness": [[decimal(10 ** (b / BINS_PER_DECADE)), n] for b, n in sorted(tally.closeness.items())],
            "extremal": extremal and _extremal(extremal, decision),
            "witness": witness and case_record(claim, tally.instance_of(witness), witness.measured) | _origin(decision),
            "finding": _finding(claim) if witness else None,
            "formal": statement_record(claim, proof) if claim.formal and is_sound else None,
            "proof": _proof(claim, decision.proof, decision.verdict) if decision.proof else None,
            "rates": [_rate(rate) for rate in tally.rates],
            "error": _error(claim, decision) if tally.failure else None,
        }


def case_record(claim: Claim, instance: Instance, measured: Measured) -> Record:
    check, digits = measured.check, instance.digits
    # Enough digits to tell the two sides apart.
    shown = 8 if check.relation == "is" else _digits_to_separate(check.left, check.right, measured.margin)
    with mp.workdps(max(digits, shown)):
        sides = {"left": show(check.left, shown), "relation": check.relation, "right": show(check.right, shown)}
    with mp.workdps(digits):
        subject = instance.subject(digits)
        description, formulas = describe(subject), as_formulas(_parts(subject))
    storable = not (isinstance(claim.given, FromStrategy) and unstorable_part(instance.choices[VALUE]))
    # With no choice at all, the command would replay the pinned witness.
    named = instance.essential_choices or dict(islice(instance.choices.items(), 1))
    return {
        "choices": instance.choices if storable else {},
        "description": description,
        "formulas": formulas,
        "where": measured.where,
        "each": getattr(claim.each, "__name__", "").replace("_", " ").replace("<lambda>", "").strip(),
        **sides,
        "check": in_symbols(claim, instance, measured),
        "replay": replay_command(claim, named, digits) if storable else "",
    }


def describe(subject: Any) -> dict[str, str]:
    return {name: show(value) for name, value in _parts(subject).items()}


def _parts(subject: Any) -> dict[str, Any]:
    if hasattr(subject, "describe"):
        entries = subject.describe()
    elif is_dataclass(subject):
        entries = {field.name: getattr(subject, field.name) for field in fields(subject)}
    elif hasattr(subject, "_asdict"):
        entries = subject._asdict()
    elif isinstance(subject, tuple | mp.mpf) or hasattr(subject, "ndim"):
        entries = {"instance": subject}
    else:
        entries = subject if isinstance(subject, dict) else getattr(subject, "__dict__", {"instance": subject})
    return {str(name): value for name, value in entries.items()}


def _digits_to_separate(left: Any, right: Any, margin: Any) -> int:
    if not margin or mp.isinf(margin):
        return 8
    return max(8, 3 + int(mp.log10(max(abs(left), abs(right)) / abs(margin))))


def _tightness(measured: Measured) -> str:
    """A violation too small for six digits must not read as 1."""
    return decimal(
        measured.tightness, _digits_to_separate(1, 1, measured.tightness - 1) - 2 if measured.violated else 6
    )


def _constant(measured: Measured, decision: Decision) -> Record | None:
    check = measured.check
    if check.constant is None or not measured.tightness:
        return None
    power = -1 if check.relation in "≥>" else 1
    constant = {"printed": decimal(check.constant), "empirical": decimal(check.constant * measured.tightness**power)}
    if decision.proved_tightness:
        constant["proved"] = decimal(check.constant * mp.mpf(decision.proved_tightness) ** power)
    return constant


def _extremal(extremal: Case, decision: Decision) -> Record:
    tally = decision.tally
    is_pinned = bool(decision.extreme and decision.extreme.choices == extremal.choices)
    return case_record(tally.claim, tally.instance_of(extremal), extremal.measured) | {"pinned": is_pinned}


def _origin(decision: Decision) -> Record:
    sampled = only_sampled(decision.tally.claim)
    return {"pinned": bool(decision.pinned), "found_by_search": decision.found_by_search, "only_sampled": sampled}


def _finding(claim: Claim) -> Record | None:
    if not (finding := claim.finding):
        return None
    script = (claim.path.parent / "notebooks" / finding.notebook).read_text("utf-8") if finding.notebook else ""
    lists: Record = {name: list(getattr(finding, name)) for name in ("repairs", "also_refutes", "also_named")}
    lists["corrections"] = [list(line) for line in finding.corrections]
    return asdict(finding) | lists | {"script": script}


def _proof(claim: Claim, proof: Proof, verdict: str) -> Record:
    def premise(entry: Premise | Claim) -> Record:
        kind, name = ("claim", entry.id) if isinstance(entry, Claim) else (entry.kind, entry.name)
        return {
            "kind": kind,
            "name": name,
            "statement": inspect.getdoc(entry.function) or "",
            "code": _code(entry.function),
        }

    if proof.status == PROVED and verdict != PROVED:
        proof = Proof(f"the proof goes through, but the verdict is {verdict}")
    return proof_record(proof, claim) | {
        "premises": [premise(entry) for entry in dict.fromkeys([*claim.proof, *claim.premises])]
    }


def _rate(rate: Rate) -> Record:
    return {
        "name": rate.name,
        "exponent": decimal(rate.exponent, 4),
        "order": None if rate.order is None else decimal(rate.order),
        "epsilons": [decimal(value) for value in rate.epsilons],
        "iterations": [int(value) for value in rate.iterations],
        "bounds": [decimal(value) for value in rate.bounds],
    }


def _error(claim: Claim, decision: Decision) -> Record:
    tally = decision.tally
    assert tally.failure
    frames = traceback.extract_tb(tally.failure.__traceback__)
    engine = str(Path(__file__).parents[1]), contextlib.__file__
    lines = [f"{Path(f.filename).name}:{f.lineno}: {f.line}" for f in frames if not f.filename.startswith(engine)]
    return {"traceback": lines[-8:], "replay": replay_command(claim, tally.last_choices, tally.settings.digits)}


def _code(function: Checker) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function))
    except OSError:
        return ""
