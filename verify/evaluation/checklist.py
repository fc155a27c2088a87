"""What a theorem or an assumption checks on an instance: quickly in mpmath, or with certainty in balls."""

from collections.abc import Iterator, Sequence, Sized
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from verify.evaluation.clauses import Clause, bindings, probes
from verify.evaluation.values import Valuation
from verify.language.checks import Check, Checks, Regime
from verify.logic.terms import Formula


@dataclass(frozen=True, eq=False)
class Checklist:
    clauses: Sequence[Clause]
    seen_as: Any = None
    assumptions: Sequence[Formula] = ()
    """A counterexample must meet these too."""
    probes: int = 0
    """At so many random values of its variables each clause is tested, besides those that they try."""

    def checks(self, subject: Any, item: Any = None, seed: int = 0) -> Checks:
        valuation = Valuation.of(subject, self.seen_as)
        iterations = getattr(valuation.instance, "iterations", None) if self.probes else None
        is_empty_run = isinstance(iterations, Sized) and not len(iterations)
        with suppress(LookupError, ValueError) if is_empty_run else nullcontext():  # an assumption may read x_1, say
            yield from self._checks(valuation, item, seed)

    def _checks(self, valuation: Valuation, item: Any, seed: int) -> Checks:
        for entry, label, is_optional in self.entries(valuation, item, seed):
            try:
                if entry.condition is None or valuation.holds(entry.condition):
                    yield entry if isinstance(entry, Regime) else valuation.check(entry, label)
            except Exception as error:
                if not is_optional:
                    if isinstance(entry, Check) and not self.probes:
                        error.add_note(f"in the check at {Path(entry.place[0]).name}:{entry.place[1]}")
                    raise

    def entries(self, state: Any, item: Any, seed: int) -> Iterator[tuple[Any, str, bool]]:
        """Each entry, at each set of values, with a label and whether the instance may lack values there."""
        for clause in self.clauses:
            drawn = probes(state, clause, self.probes, seed) if self.probes else ()
            for label, is_optional in chain(bindings(state, clause, item), drawn):
                for entry in clause.entries:
                    yield entry, label, is_optional
