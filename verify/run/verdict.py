"""From a claim's survey to its verdict: the pinned witness, the proof, the local search and the shrinker."""

from dataclasses import dataclass
from fractions import Fraction

from verify.errors import TimeUp, Unmet, UsageError
from verify.language.sources import Instance
from verify.language.strategies import VALUE, FromStrategy
from verify.language.values import unstorable_part
from verify.proof.prover import PROVED, prove, proved_tightness
from verify.results.witnesses import pinned_path, read_witness
from verify.search.judge import Measured, judge
from verify.search.limits import time_limit
from verify.search.local_search import search_locally
from verify.search.shrink import shrink
from verify.search.tally import Case, Tally

HOLDS, REFUTED, INCONCLUSIVE, ERROR = "holds", "refuted", "inconclusive", "error"


@dataclass
class Decision:
    tally: Tally
    verdict: str = ERROR
    reason: str = ""
    pinned: Case | None = None
    """The pinned witness, if it was replayed and refutes the claim."""
    stale_pin: bool = False
    found_by_search: bool = False
    proof: str = ""
    proved_tightness: Fraction | None = None

    @property
    def passed(self) -> bool:
        return not self.stale_pin and (
            self.verdict in (PROVED, HOLDS) or (self.verdict == REFUTED and bool(self.pinned))
        )


def decide(tally: Tally) -> Decision:
    decision = Decision(tally, found_by_search=bool(tally.witness))
    if not tally.failure:
        with tally.guarded():
            _investigate(decision)
    decision.verdict, decision.reason = _verdict(decision)
    if decision.stale_pin:
        decision.reason = f"the pinned witness {pinned_path(tally.claim).name} no longer refutes it. {decision.reason}"
    return decision


def _investigate(decision: Decision) -> None:
    tally, claim = decision.tally, decision.tally.claim
    if tally.settings.witnesses and pinned_path(claim).exists():
        decision.pinned = _replay_pinned(tally)
        decision.stale_pin = not decision.pinned
        if decision.pinned:
            return
    if claim.proof and not tally.witness:
        decision.proof = prove(claim, tally.settings.seconds)
    if not tally.witness:
        search_locally(tally)
    if tally.witness:
        decision.found_by_search = True
        if not isinstance(claim.given, FromStrategy):  # Hypothesis has shrunk its own
            tally.witness = _shrunk(tally, tally.witness)
    elif decision.proof == PROVED and tally.leaders and tally.leaders[0].measured.check.constant is not None:
        tally.check_premises(Instance.near(claim.given, tally.leaders[0].choices, tally.settings.digits))
        extreme = float(tally.leaders[0].measured.tightness)
        decision.proved_tightness = proved_tightness(claim, extreme, tally.settings.seconds)


def _replay_pinned(tally: Tally) -> Case | None:
    claim, path = tally.claim, pinned_path(tally.claim)
    witness = read_witness(path)
    if witness.claim != claim.id:
        raise UsageError(f"{path.name} is a witness for {witness.claim}, not for {claim.id}")
    tally.last_choices = witness.choices
    with time_limit(tally.settings.seconds):
        try:
            instance = Instance.replayed(claim.given, witness.choices, max(tally.settings.digits, witness.digits))
        except Unmet:
            return None
        violations = judge(claim.function, claim.each, instance).violations
    if not violations:
        return None
    tally.examine(instance)  # so that the tightness covers it
    return Case(instance.choices, violations[0])


def _shrunk(tally: Tally, witness: Case) -> Case:
    claim = tally.claim

    def fails(instance: Instance) -> Measured | None:
        tally.last_choices = instance.choices
        with time_limit(tally.settings.seconds):
            return next(iter(judge(claim.function, claim.each, instance).violations), None)

    instance, measured = shrink(
        Instance.near(claim.given, witness.choices, tally.settings.digits), witness.measured, fails
    )
    tally.examine(instance)
    return Case(instance.choices, measured)


def _verdict(decision: Decision) -> tuple[str, str]:
    tally = decision.tally
    if tally.failure and not isinstance(tally.failure, TimeUp):
        return ERROR, f"{type(tally.failure).__name__}: {tally.failure}"
    if witness := decision.pinned or tally.witness:
        return REFUTED, _caveat(decision, witness)
    if reason := _shortfall(tally):
        return INCONCLUSIVE, reason
    return (PROVED if decision.proof == PROVED else HOLDS), ""


def _shortfall(tally: Tally) -> str:
    needed = 1 if tally.is_fixed else tally.settings.budget.minimum
    if tally.failure:
        return str(tally.failure)
    if tally.unsettled:
        return f"on {tally.unsettled} instances a violation could not be told from rounding: {tally.doubt}"
    if tally.met < needed:
        return f"only {tally.met} of {tally.drawn} instances met the hypotheses, and {needed} are needed"
    counts = [f"{name} ({tally.regimes[name]} of {tally.required_regimes[name]})" for name in tally.missing_regimes]
    return f"too few instances reached: {', '.join(counts)}" if counts else ""


def _caveat(decision: Decision, witness: Case) -> str:
    if not isinstance(decision.tally.claim.given, FromStrategy):
        return ""
    if part := unstorable_part(witness.choices[VALUE]):
        return f"the counterexample holds a {part}, which cannot be stored or replayed; draw the data that it is built from"
    if not decision.found_by_search:
        return "only the pinned witness refutes it; if the strategy no longer allows that value, delete the witness"
    return ""
