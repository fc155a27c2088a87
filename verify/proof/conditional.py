"""The proof of a plain claim from premises that are only tested. The claim's Python is traced into a formula."""

from fractions import Fraction
from functools import cached_property

from verify.language.claims import Claim
from verify.logic import solver
from verify.logic.judgement import check_proof
from verify.logic.kernel import ProofError, Theorem
from verify.logic.terms import Formula, all_of
from verify.proof import notation
from verify.proof.tactics import Derivation, derive, have
from verify.tracing.symbolic import Algebra, formula_of


class Problem:
    """A claim and its premises as formulas."""

    def __init__(self, claim: Claim) -> None:
        self.claim, self.algebra = claim, Algebra(claim.function, notation.plain)
        self.conclusion = self.algebra.paths(claim.function)

    @cached_property
    def premises(self) -> list[Formula]:
        return [formula_of(self.algebra.paths(premise.function)) for premise in self.claim.proof]

    def refuse_circularity(self) -> None:
        paths = (path for path in self.conclusion if any(check.counts for check in path.checks))
        if self.follows(self.premises, all_of(*(~all_of(*path.conditions) for path in paths))):
            raise ProofError("its premises and hypotheses are not satisfiable together")
        for premise, formula in zip(self.claim.proof, self.premises):
            if not isinstance(premise, Claim) and self.follows([formula]):
                raise ProofError(f"the premise '{premise.name}' contains the conclusion")

    def derive(self, factor: Fraction | None = None) -> tuple[Theorem, Derivation]:
        """One step for each way through the claim."""
        cases = [formula_of([path], factor) for path in self.conclusion]

        def argument(goal: Formula) -> Theorem:
            steps = [have(case, self.premises) for case in cases]
            return steps[0] if len(steps) == 1 else have(all_of(*cases), steps)

        theorem, derivation = derive(all_of(*cases), argument, None)
        check_proof(theorem, all_of(*cases), self.premises)
        return theorem, derivation

    def follows(self, premises: list[Formula], goal: Formula | None = None) -> bool:
        whole = Formula.of("and", formula_of(self.conclusion) if goal is None else goal)
        try:
            with solver.limits(attempts=1):
                derive(whole, lambda goal: have(goal, premises), None)
        except ProofError:
            return False
        return True

    def unneeded_premises(self) -> list[str]:
        """Those of which the proof can spare each."""
        names = [getattr(premise, "name", None) or getattr(premise, "id", "") for premise in self.claim.proof]
        return [name for n, name in enumerate(names) if self.follows([*self.premises[:n], *self.premises[n + 1 :]])]
