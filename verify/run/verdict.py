"""From a claim's survey to its verdict: the pinned instances, the proof, the local search and the shrinker."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from verify.errors import TimeUp, Unmet, UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import Instance
from verify.language.strategies import VALUE, FromStrategy
from verify.language.values import unstorable_part
from verify.limits import time_limit
from verify.proof.fidelity import refuse_silent_additions
from verify.proof.prover import COMPLETE, PROVED, Disagreement, Proof, has_proof, prove, proved_tightness
from verify.results.witnesses import pinned_path, read_witness
from verify.run.extremes import replay_extreme
from verify.run.mismatches import mismatch
from verify.run.premises import attack_premises, check_premises, only_sampled
from verify.search.judge import judge
from verify.search.local_search import search_around_the_leader, search_locally
from verify.search.shrink import shrink_witness
from verify.search.survey import survey
from verify.search.tally import Case, Tally

HOLDS, REFUTED, INCONCLUSIVE, ERROR = "holds", "refuted", "inconclusive", "error"
NUMPY_HINT = ". On a single number use mpmath's function, such as mp.exp, in place of NumPy's"


@dataclass
class Decision:
    tally: Tally
    verdict: str = ERROR
    reason: str = ""
    pinned: Case | None = None
    """The pinned witness, if it was replayed and refutes the claim."""
    stale_pin: bool = False
    extreme: Case | None = None
    """The pinned extreme, if it was replayed and measured."""
    found_by_search: bool = False
    is_vetted: bool = False
    """Whether the counterexample meets every premise, and no proof speaks against it."""
    proof: Proof | None = None
    proved_tightness: Fraction | None = None

    @property
    def is_proved(self) -> bool:
        return bool(self.proof and self.proof.status == PROVED)

    @property
    def passed(self) -> bool:
        return not self.stale_pin and (
            self.verdict in (PROVED, HOLDS) or (self.verdict == REFUTED and bool(self.pinned))
        )


def decide(tally: Tally, verdict_of: Callable[[Claim], str], searched: Callable[[Claim], Tally]) -> Decision:
    """Turns a survey into a verdict.

    `verdict_of` gives the verdict of a claim on which the proof rests, and `searched` the search against a premise.
    """
    decision = Decision(tally, found_by_search=bool(tally.witness))
    if not tally.failure:
        with tally.guarded():
            attack_premises(tally, searched)
            _investigate(decision, verdict_of)
            refuse_silent_additions(tally.claim, decision.proof)
    if (witness := decision.pinned or tally.witness) and isinstance(tally.failure, TimeUp | None):
        with tally.guarded():
            tally.last_choices = witness.choices
            vet_counterexample(tally.claim, tally.instance_of(witness), tally.settings)
            decision.is_vetted = True
    decision.verdict, decision.reason = _verdict(decision)
    if decision.stale_pin:
        decision.reason = f"the pinned witness {pinned_path(tally.claim).name} no longer refutes it. {decision.reason}"
    return decision


def _investigate(decision: Decision, verdict_of: Callable[[Claim], str]) -> None:
    tally, claim = decision.tally, decision.tally.claim
    if tally.settings.witnesses and pinned_path(claim).exists():
        decision.pinned = _replay_pinned(tally)
        decision.stale_pin = not decision.pinned
    if not (decision.pinned or tally.witness):
        with time_limit(tally.settings.seconds, "the import of its proof"):
            is_provable = has_proof(claim)
        if is_provable:
            decision.proof = _proof(tally, verdict_of)
        # With a complete proof there is no counterexample to aim at, but there is still a constant to push.
        is_complete = bool(decision.proof and decision.proof.kind == COMPLETE)
        if not is_complete and tally.quota < tally.settings.budget.instances:
            tally.quota = tally.settings.budget.instances
            survey([tally])
        decision.extreme = replay_extreme(tally) if tally.settings.witnesses else None
        if is_complete and decision.extreme and (budget := tally.settings.budget.around_extreme):
            search_around_the_leader(tally, budget)
        else:
            search_locally(tally, aimed=not is_complete, is_proved=is_complete)
    if tally.witness and not decision.pinned:
        decision.found_by_search = True
        if not isinstance(claim.given, FromStrategy):  # that was shrunk when it was found
            shrink_witness(tally)
    tally.confirm_the_leader()
    if decision.is_proved and tally.leaders and not tally.witness:
        tally.last_choices = tally.leaders[0].choices
        check_premises(claim, tally.instance_of(tally.leaders[0]), tally.settings, is_counterexample=False)
        if tally.leaders[0].measured.check.constant is not None:
            extreme = float(tally.leaders[0].measured.tightness)
            decision.proved_tightness = proved_tightness(claim, extreme, tally.settings.seconds)


def _proof(tally: Tally, verdict_of: Callable[[Claim], str]) -> Proof:
    proof = prove(tally.claim, tally.settings.seconds)
    for earlier in proof.rests_on:
        if (verdict := verdict_of(earlier)) != PROVED:
            return Proof(f"it rests on {earlier.id}, whose verdict is {verdict}")
    seen = islice((choices for starts in tally.starts.values() for choices in starts), 10)
    instances = (Instance.near(tally.claim.given, choices, tally.settings.digits) for choices in seen)
    if problem := mismatch(proof, tally.claim, instances):
        return Proof(f"the proof is refused: {problem}")
    return proof


def vet_counterexample(claim: Claim, instance: Instance, settings: Settings) -> None:
    """Raises FalsePremise or Disagreement if the instance must not count against the claim."""
    check_premises(claim, instance, settings, is_counterexample=True)
    try:
        proof = prove(claim, settings.seconds) if has_proof(claim) else None
    except Disagreement:
        raise
    except (Exception, TimeUp):  # a broken proof says nothing against a counterexample
        return
    if not proof or proof.status != PROVED or mismatch(proof, claim, [instance]):
        return
    names = ", ".join(f"'{name}'" for name in only_sampled(claim))
    sampled = f"These hypotheses were only sampled, and may be false there: {names}. " if names else ""
    raise Disagreement(
        f"the claim has both a valid proof and a counterexample. {sampled}"
        "No test shows that the instance's derivatives, projections and sets are what their sorts say"
    )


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
        violations = judge(claim, instance).violations
    if not violations:
        return None
    tally.examine(instance)  # so that the tightness covers it
    return Case(instance.choices, violations[0])


def _verdict(decision: Decision) -> tuple[str, str]:
    tally = decision.tally
    if tally.failure and not isinstance(tally.failure, TimeUp):
        hint = NUMPY_HINT if "of ufunc does not support" in str(tally.failure) else ""
        notes = ", ".join(dict.fromkeys(getattr(tally.failure, "__notes__", ())))
        return ERROR, f"{type(tally.failure).__name__}: {tally.failure}{hint}" + f" ({notes})" * bool(notes)
    if (witness := decision.pinned or tally.witness) and decision.is_vetted:
        return REFUTED, _caveat(decision, witness)
    if reason := _shortfall(tally):
        return INCONCLUSIVE, reason
    if decision.proof and not decision.is_proved:
        return HOLDS, f"not proved: {decision.proof.status}"
    return PROVED if decision.proof else HOLDS, ""


def _shortfall(tally: Tally) -> str:
    needed = 1 if tally.is_exhaustive else min(tally.settings.budget.minimum, tally.quota)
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
        return f"the counterexample holds a {part}, which cannot be stored or replayed; draw its data instead"
    if not decision.found_by_search:
        return "only the pinned witness refutes it; if the strategy no longer allows that value, delete the witness"
    return ""
