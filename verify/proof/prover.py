"""Proves a claim from its premises with z3's decision procedure for real arithmetic."""

from fractions import Fraction
from functools import cache
from math import ceil, sqrt
from typing import Any

import z3

from verify.errors import TimeUp
from verify.language.claims import Claim
from verify.proof.symbolic import Algebra, Path

PROVED = "proved"
RESOURCE_LIMITS = (30_000, 300_000)  # z3's own count of work, which is the same on every machine
VARIABLE_ORDERS = 4  # nlsat's cost depends wildly on the order
BISECTIONS = 6


@cache
def prove(claim: Claim, seconds: float = 60) -> str:
    """PROVED, or the reason why not. Raises TimeUp if one call of z3 takes `seconds`."""
    for earlier in claim.proof:
        if isinstance(earlier, Claim) and (not earlier.proof or prove(earlier, seconds) != PROVED):
            return f"it rests on {earlier.id}, which is not proved"
    problem = _Problem(claim, seconds)
    if not problem.is_satisfiable():
        return "its premises and hypotheses were not shown to be satisfiable"
    for premise, formula in zip(claim.proof, problem.premises):
        if not isinstance(premise, Claim) and problem.implies([formula], limits=RESOURCE_LIMITS[:1]) == z3.unsat:
            return f"the premise '{premise.name}' contains the conclusion"
    answer = problem.implies(problem.premises)
    if answer == z3.unsat:
        return PROVED
    return "its premises do not imply it" if answer == z3.sat else "z3 ran out of resources"


def proved_tightness(claim: Claim, attained: float, seconds: float) -> Fraction:
    """The least tightness for which a proved claim's proof still goes through, by bisection down to `attained`."""
    problem, low, high = _Problem(claim, seconds), max(attained, 1e-12), Fraction(1)
    guess = low * 1.001  # most often the search has found the extreme already
    for _ in range(BISECTIONS):
        factor = Fraction(f"{guess:.4g}")
        if not attained <= factor < high or high < attained * 1.002:
            break
        if problem.implies(problem.premises, factor) == z3.unsat:
            high = factor
        else:
            low = guess
        guess = sqrt(low * high)
    return high


class _Problem:
    def __init__(self, claim: Claim, seconds: float) -> None:
        self.algebra, self.seconds = Algebra(), seconds
        self.conclusion = self.algebra.paths(claim.function)
        self.premises = [self._formula(self.algebra.paths(premise.function)) for premise in claim.proof]

    def is_satisfiable(self) -> bool:
        reaching = [path for path in self.conclusion if any(check.counts for check in path.checks)]
        return any(self._solve([*self.premises, *path.conditions], RESOURCE_LIMITS) == z3.sat for path in reaching)

    def implies(self, premises: list[Any], factor: Fraction | None = None, limits: Any = RESOURCE_LIMITS) -> Any:
        """unsat if the premises leave no counterexample. A factor tightens the checks that name their constant."""
        for path in self.conclusion:
            for check in path.checks:
                if factor and check.constant is None:
                    continue
                denial = z3.Not(self.algebra.formula(check.tightened(factor) if factor else check))
                if (answer := self._solve([*premises, *path.conditions, denial], limits)) != z3.unsat:
                    return answer
        return z3.unsat

    def _formula(self, paths: list[Path]) -> Any:
        cases = [z3.Implies(self._all(p.conditions), self._all(map(self.algebra.formula, p.checks))) for p in paths]
        return self._all(cases)

    def _all(self, formulas: Any) -> Any:
        return z3.And(*formulas, self.algebra.context)

    def _solve(self, formulas: list[Any], limits: tuple[int, ...]) -> Any:
        for limit in limits:
            for order in range(VARIABLE_ORDERS):
                tactic = z3.Tactic("qfnra-nlsat", self.algebra.context)
                solver = z3.With(tactic, shuffle_vars=order > 0, seed=order, ctx=self.algebra.context).solver()
                solver.set("rlimit", limit)
                solver.add(*formulas, *self.algebra.definitions)
                if (answer := self._check(solver)) != z3.unknown:
                    return answer
        return z3.unknown

    def _check(self, solver: Any) -> Any:
        """z3 does not count its arithmetic on huge numbers, so it can hang within its resources.

        That must not pass for "unknown", or the clock would choose between `proved` and `holds`.
        """
        solver.set("timeout", ceil(1000 * self.seconds))
        answer = solver.check()
        reason = solver.reason_unknown() if answer == z3.unknown else ""
        if reason == "timeout":
            raise TimeUp(f"z3 was stopped at the time limit of {self.seconds:g} s; simplify or drop proof=")
        if "keyboard" in reason:  # z3 takes Ctrl-C for itself
            raise KeyboardInterrupt
        return answer
