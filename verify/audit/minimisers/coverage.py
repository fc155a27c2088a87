"""Which proved theorems cover the runs that passed."""

from collections.abc import Iterator, Sequence

from verify.audit.minimisers import text
from verify.audit.minimisers.constants import Ranges, Unexplained
from verify.audit.minimisers.intervals import constants_in
from verify.audit.minimisers.judge import Run
from verify.audit.minimisers.methods import Clause, claim_named, conjuncts
from verify.proof.statements import Assumption


def theorems(runs: Sequence[Run], ranges: Ranges) -> Iterator[str]:
    """A line for each theorem of the runs' method. They are on smooth problems, or are one stored log."""
    method = runs[0].method
    met = [*method.rules, *method.further]
    met += method.about_f if runs[0].problem else ()
    met += method.about_true_hessians if all(run.has_true_hessians for run in runs) else ()
    for claim in map(claim_named, method.theorems):
        name = f"{claim.result} ({claim.id})"
        try:
            needs = _further_ranges([rule for rule in method.further if rule in claim.formal.listed], runs, ranges)
        except Unexplained as error:
            yield f"{name} does not apply, as {text.breach_in_brief(error, runs)}"
            continue
        unseen = [rule.name for rule in claim.formal.listed if rule not in met and rule.kind != "definition"]
        yield f"{name} applies{needs}" + f", if these hold, which the runs do not show: {', '.join(unseen)}" * bool(
            unseen
        )


def _further_ranges(rules: list[Assumption], runs: Sequence[Run], ranges: Ranges) -> str:
    """Raises Unexplained if the runs break one of these rules."""
    clauses = [Clause(rule.name, part) for rule in rules for part in conjuncts(rule.formula)]
    own = {c for clause in clauses for c in constants_in(clause.formula)} - ranges.box.keys()
    about_runs = [clause for clause in clauses if clause.formula.free]
    fresh = Ranges.of([c for c in clauses if own.intersection(constants_in(c.formula))], {}, runs[0].valuation.margin)
    ranges = Ranges(fresh.box | ranges.box, fresh.admissible | ranges.admissible, ranges.causes)
    for run in runs:
        valuation = run.log.valuation(run.method, run.standard.rounding, run.cauchy, exact_steps=True)
        ranges = ranges.narrowed(clauses if run is runs[0] else about_runs, valuation, run)
    shown = [text.range_of(constant, ranges) for constant in ranges.box if constant in own]
    return f", with {' and '.join(shown)}" if shown else ""
