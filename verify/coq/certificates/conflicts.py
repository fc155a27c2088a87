"""Which hypotheses contradict each other. z3 and a linear program only steer."""

import re
from collections.abc import Sequence

import z3
from scipy.optimize import linprog
from scipy.sparse import coo_array

from verify.coq.certificates.facts import POS, ZERO, Fact, H, Hypothesis
from verify.coq.certificates.polynomials import Monomial


class Conflicts:
    def __init__(self, effort: int) -> None:
        self.context, self.effort = z3.Context(), effort  # its own, so that no search depends on an earlier one
        self.linear_solver = z3.SimpleSolver(ctx=self.context)
        self.tactic = z3.Then("simplify", "propagate-values", "solve-eqs", "qfnra-nlsat", ctx=self.context)
        self.formulas: dict[tuple[str, bool], z3.BoolRef] = {}
        self.labels: dict[str, z3.BoolRef] = {}
        self.positions: dict[int, str] = {}

    def linear(self, hypotheses: Sequence[H]) -> list[H]:
        """Some of them that contradict each other with each monomial read as an unknown; or none."""
        by_text = {hypothesis.smt: hypothesis for hypothesis in reversed(hypotheses)}
        new = [text for text in by_text if text not in self.labels]
        names = [f"h{len(self.labels) + n}" for n in range(len(new))]
        guarded = [f"(declare-const {name} Bool)(assert (=> {name} {text}))" for name, text in zip(names, new)]
        self.linear_solver.add(self._parsed("".join(guarded).replace("| |", "*")))  # |x| |y| becomes |x*y|
        for name, text in zip(names, new):
            self.labels[text] = label = z3.Bool(name, self.context)
            self.positions[label.get_id()] = text
        if self.linear_solver.check([self.labels[text] for text in by_text]) != z3.unsat:
            return []
        core = {self.positions[label.get_id()] for label in self.linear_solver.unsat_core()}
        return [hypothesis for text, hypothesis in reversed(by_text.items()) if text in core]

    def needed(self, candidates: Sequence[H], given: Sequence[Hypothesis] = ()) -> list[H]:
        """Drops, from first to last, the candidates without which z3 still finds a contradiction.

        It tries whole blocks first, since most are not needed.
        """
        kept, blocks = list(candidates), [list(candidates)]
        while blocks:
            block = blocks.pop(0)
            rest = [h for h in kept if not any(h is dropped for dropped in block)]
            if (given or rest) and block and self._contradict([*given, *rest]):
                kept = rest
            elif len(block) > 1:
                size = 1 if len(block) < 6 else (len(block) + 1) // 2
                blocks[:0] = [block[start : start + size] for start in range(0, len(block), size)]
        return kept

    def _contradict(self, hypotheses: Sequence[Hypothesis]) -> bool:
        solver = self.tactic.solver()
        solver.set(rlimit=self.effort)
        solver.from_string(_declared("".join(f"(assert {hypothesis.smt})" for hypothesis in hypotheses)))
        return bool(solver.check() == z3.unsat)

    def _parsed(self, assertions: str) -> z3.AstVector:
        return z3.parse_smt2_string(_declared(assertions), ctx=self.context)

    def combination(self, facts: list[Fact]) -> list[Fact]:
        """Facts of which a combination reads 0 < 0, or none. The LP picks them in floating point; z3 confirms."""
        rows: dict[Monomial | None, int] = {None: 0}  # the first row says that the weights of strict facts sum to 1
        entries = [(1.0, 0, column) for column, fact in enumerate(facts) if fact.sign == POS]
        for column, fact in enumerate(facts):
            size = max((abs(c) for _, c in fact.value), default=1)
            entries += [(float(c / size), rows.setdefault(m, len(rows)), column) for m, c in fact.value]
        values, *places = zip(*entries)
        matrix, totals = coo_array((values, places), shape=(len(rows), len(facts))), [1] + [0] * (len(rows) - 1)
        costs, bounds = zip(*((0, (None, None)) if f.sign == ZERO else (len(f.proof), (0, None)) for f in facts))
        weights = linprog(costs, A_eq=matrix, b_eq=totals, bounds=bounds, options={"maxiter": 5000}).x
        return [] if weights is None else self.linear([fact for fact, weight in zip(facts, weights) if weight])


def _declared(assertions: str) -> str:
    return (
        "".join(f"(declare-const {x} Real)" for x in dict.fromkeys(re.findall(r"\|[^|]*\|", assertions))) + assertions
    )
