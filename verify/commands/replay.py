"""`lemmacheck replay`: judges one claim on one exact instance."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from verify.commands import console
from verify.errors import TimeUp, Unmet, UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.results.witnesses import Witness, pinned_path, read_witness, user_file, write_witness
from verify.run import catalog, messages
from verify.run.records import case_record
from verify.search.judge import Outcome, judge
from verify.search.limits import time_limit


def main(arguments: Namespace) -> int:
    claim, witness = _resolve(arguments)
    settings = Settings(digits=witness.digits if arguments.digits is None else arguments.digits)
    try:
        with time_limit(settings.seconds):
            instance = Instance.replayed(claim.given, witness.choices, settings.digits)
            outcome = judge(claim.function, claim.each, instance)
    except Unmet:
        raise UsageError("the claim's source rejects these choices") from None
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
    if any("=" not in pair for pair in arguments.choices):
        raise UsageError("write each choice as NAME=VALUE, such as sigma=1/64")
    changes = dict(pair.split("=", 1) for pair in arguments.choices)
    if arguments.target.endswith(".json") or Path(arguments.target).is_file():
        witness = read_witness(Path(arguments.target))
        changed = replace(witness, choices=witness.choices | changes)
        return _claim(witness.claim, arguments.file or witness.file), changed
    claim = _claim(arguments.target, arguments.file)
    pinned = not changes and pinned_path(claim).exists()
    return claim, read_witness(pinned_path(claim)) if pinned else Witness(claim.id, changes)


def _claim(claim_id: str, file: str | None) -> Claim:
    claims, _ = catalog.select([*filter(None, [file]), claim_id])
    claims = [claim for claim in claims if claim.id == claim_id] or claims
    if len(claims) > 1:
        raise UsageError(f"{claim_id} names several claims; choose one of {', '.join(claim.id for claim in claims)}")
    return claims[0]


def _describe(claim: Claim, instance: Instance, outcome: Outcome) -> None:
    if outcome.violations:
        console.say(f"{claim.id}: refuted, and confirmed in exact or interval arithmetic")
    elif outcome.unsettled:
        console.say(f"{claim.id}: inconclusive: {outcome.unsettled}")
    else:
        console.say(f"{claim.id}: " + ("holds on this instance" if outcome.met else "the hypotheses are not met here"))
    if measured := next(iter(outcome.violations), outcome.tightest):
        console.say(messages.case(case_record(claim, instance, measured)))
