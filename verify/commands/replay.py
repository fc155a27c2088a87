"""`lemmacheck replay`: judges one claim on one exact instance."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from verify.commands import console
from verify.errors import TimeUp, Unmet, UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.limits import time_limit
from verify.proof.prover import Disagreement
from verify.results.witnesses import Witness, pinned_path, read_witness, user_file, write_witness
from verify.run import catalog, messages
from verify.run.premises import FalsePremise, check_premises
from verify.run.records import case_record
from verify.run.verdict import vet_counterexample
from verify.search.judge import Outcome, judge


def main(arguments: Namespace) -> int:
    claim, witness = _resolve(arguments)
    settings = Settings(digits=witness.digits if arguments.digits is None else arguments.digits)
    try:
        with time_limit(settings.seconds):
            instance = Instance.replayed(claim.given, witness.choices, settings.digits)
            outcome = judge(claim, instance)
        if outcome.violations:
            vet_counterexample(claim, instance, settings)
        elif outcome.met:
            check_premises(claim, instance, settings, is_counterexample=False)
    except (FalsePremise, Disagreement) as error:
        console.say(f"{claim.id}: error: {error}")
        return 1
    except Unmet:
        given = " ".join(f"{name}={value}" for name, value in witness.choices.items())
        raise UsageError(f"the claim's source rejects these choices: {given or 'the simplest ones'}") from None
    except TimeUp as error:
        console.say(f"{claim.id}: inconclusive: {error}")
        return 1
    _describe(claim, instance, outcome)
    pin = pinned_path(claim)
    if arguments.pin:
        if not outcome.violations:
            raise UsageError("only a counterexample can be pinned")
        write_witness(pin, Witness(claim.id, instance.choices, settings.digits, user_file(claim)))
        console.say(f"Pinned in {pin}")
    if outcome.violations:
        return 0 if pin.exists() else 1
    return 1 if outcome.unsettled or (pin.exists() and read_witness(pin).choices == witness.choices) else 0


def _resolve(arguments: Namespace) -> tuple[Claim, Witness]:
    if malformed := [pair for pair in arguments.choices if "=" not in pair]:
        raise UsageError(f"write each choice as NAME=VALUE, such as sigma=1/64, and not as {malformed[0]}")
    changes = dict(pair.split("=", 1) for pair in arguments.choices)
    if arguments.target.endswith(".json") or Path(arguments.target).is_file():
        witness = read_witness(Path(arguments.target))
        changed = replace(witness, choices=witness.choices | changes)
        return _claim(witness.claim, arguments.file or _file_named_by(witness)), changed
    claim = _claim(arguments.target, arguments.file)
    pinned = not changes and pinned_path(claim).exists()
    return claim, read_witness(pinned_path(claim)) if pinned else Witness(claim.id, changes)


def _file_named_by(witness: Witness) -> str:
    """A witness may come from anyone, and to load its file is to run it."""
    if not witness.file:
        return ""
    file, wanted = Path(witness.file), witness.claim.lower()
    if any(other == wanted or other.startswith((wanted + "/", wanted + "~")) for other in catalog.built_in_ids(wanted)):
        raise UsageError(f"the witness gives the file {witness.file!r} for {wanted}, which is built in; it was not run")
    if not file.resolve().is_relative_to(Path.cwd().resolve()):
        raise UsageError(
            f"the witness would run {witness.file!r}, which is outside the current folder; "
            "if you trust that file, name it with --file"
        )
    if file.suffix != ".py" or not file.is_file():
        raise UsageError(f"the witness names {witness.file!r}, but there is no such Python file; give --file")
    return witness.file


def _claim(claim_id: str, file: str | None) -> Claim:
    if file:
        console.say(f"Running {Path(file).resolve()}")
    # The id is never read as a path, which would run a second file.
    claims = catalog.matching(claim_id, catalog.select([file])[0] if file else catalog.candidates([claim_id]))
    claims = [claim for claim in claims if claim.id == claim_id] or claims
    if len(claims) > 1:
        raise UsageError(f"{claim_id} names several claims; choose one of {', '.join(claim.id for claim in claims)}")
    return claims[0]


def _describe(claim: Claim, instance: Instance, outcome: Outcome) -> None:
    if outcome.violations:
        console.say(f"{claim.id}: refuted, and confirmed in exact or ball arithmetic")
    elif outcome.unsettled:
        console.say(f"{claim.id}: inconclusive: {outcome.unsettled}")
    else:
        console.say(f"{claim.id}: " + ("holds on this instance" if outcome.met else "the hypotheses are not met here"))
    if measured := next(iter(outcome.violations), outcome.tightest):
        console.say(messages.case(case_record(claim, instance, measured)))
