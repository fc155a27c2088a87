"""The kernel's derivations as Coq proofs.

Each `decide` and `induction` becomes a lemma, once. The other rules become parts of proof terms: a variable or a
hypothesis has one name throughout, so `generalise` and `discharge` are plain `fun`. A fact that a step's certificate
does not use is left out, with all that it came from.
"""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from verify.coq.instances import Instances
from verify.coq.printer import Declarations, Printer, Unsupported
from verify.coq.trees import ATOM, call, shown, tree_of
from verify.logic.kernel import AXIOMS, Theorem, unknowns
from verify.logic.spaces import slots
from verify.logic.terms import Formula, Term
from verify.proof.notation import plain

_INHABITANTS = {"nat": "0%nat", "R": "0", "Prop": "True", "Matrix": "zero_matrix", "VectorField": "zero_field"} | {
    "Symmetric": "identity_matrix",
    "Smooth": "half_square",
    "Subspace": "origin",
    **dict.fromkeys(("Convex", "ClosedConvex"), "everything"),
}


@dataclass(eq=False)
class Lemma:
    name: str
    text: str
    needs: list["Lemma"] = field(default_factory=list)
    step: Theorem | None = None
    is_arithmetic: bool = False


def key_of(step: Theorem) -> str:
    """Equal steps have equal keys, whatever their unknowns stand for."""
    return _hashed(step.arguments["obligation"].script)


@cache
def _hashed(script: str) -> str:
    return hashlib.sha256(script.encode()).hexdigest()[:16]


def arithmetic_of(step: Theorem) -> list[Any]:
    """The trees of its facts and then of its goal, over the unknowns u0, u1 and so on."""
    names = {term: f"u{number}" for number, term in enumerate(step.arguments["obligation"].unknowns)}
    return [tree_of(formula, names.get) for formula in (*(fact.conclusion for fact in step.parents), step.conclusion)]


class Replay:
    def __init__(self, declarations: Declarations, certificates: Mapping[str, str]) -> None:
        self.write, self.certificates = Printer(declarations, is_plain=False), certificates
        self.names, self.instances = declarations.names, Instances(self.write)
        self.lemmas: dict[Any, Lemma] = {}
        self.assumptions: dict[Formula, str] = {}
        """The definition of each closed hypothesis."""
        self._needs: list[Lemma] = []
        self._mentioned = cache(self._variables_in_the_proof)

    def theorem(self, name: str, theorem: Theorem, hypotheses: Iterable[Formula]) -> Lemma:
        """A proof of the statement with this name."""
        self._needs, statement = [], f"{name}_proof"
        intros = "".join(f"intro {self._label(hypothesis)}. " for hypothesis in hypotheses)
        typed = "".join(f"change {self._hypothesis(h)} in {self._label(h)}. " for h in theorem.hypotheses)
        with self.write.within(self._mentioned(theorem), theorem.conclusion):
            script = f"{intros}{typed}\n  {self._inhabit(self._mentioned(theorem))}exact {self._proof(theorem)}."
        name_of_lemma = self.names.of(("proof", name), statement)
        lemma = Lemma(name_of_lemma, f"Lemma {name_of_lemma} : {name}.\nProof. {script}\nQed.", self._needs)
        return self.lemmas.setdefault(name, lemma)

    def _label(self, hypothesis: Term) -> str:
        return self.names.of(("hypothesis", id(hypothesis)), f"h{len(self.names.given)}")

    def _hypothesis(self, formula: Any) -> str:
        if formula.free:
            return self.write.text(formula, ATOM)
        name = self.names.of(("says", id(formula)), f"{self._label(formula)} says")
        if formula not in self.assumptions:
            self.assumptions[formula] = f"Definition {name} : Prop := {self.write.text(formula)}."
        return name

    def _used(self, theorem: Theorem) -> list[tuple[int, Theorem]]:
        """Its parents, each with its position."""
        if theorem.rule != "decide":
            return list(enumerate(theorem.parents))
        if (certificate := self.certificates.get(key_of(theorem))) is None:
            raise Unsupported(f"no certificate was found for the step to {plain(theorem.conclusion)}; split that step")
        cited = set(map(int, re.findall(r"\bA(\d+)\b", certificate)))
        return [(number, fact) for number, fact in enumerate(theorem.parents) if number in cited]

    def _variables_in_the_proof(self, theorem: Theorem, is_opened: bool = False) -> list[Term]:
        """Those that are free in its proof term, which may be more than those of its statement."""
        terms: list[Term] = [theorem.conclusion, *theorem.hypotheses]
        if is_opened or theorem.rule not in ("decide", "induction"):
            terms += theorem.arguments["values"].values() if theorem.rule == "specialise" else ()
            terms += theorem.arguments.values() if theorem.rule in AXIOMS else ()
            terms += self._unknowns(theorem) if theorem.rule == "decide" else ()
            terms += [variable for _, parent in self._used(theorem) for variable in self._mentioned(parent)]
        bound = theorem.arguments["variable"] if theorem.rule == "generalise" else None
        return [variable for variable in _free_in(terms) if variable is not bound]

    def _inhabit(self, variables: Iterable[Term]) -> str:
        """Any value will do for a variable that a proof mentions and its statement does not."""
        lines = []
        for variable in variables:
            sort, *spaces = (written := self.write.type_of(variable)).split()
            value = call(_INHABITANTS[sort], *spaces) if sort in _INHABITANTS else "zero"
            lines.append(f"pose proof ({value} : {written}) as {self.write.variable(variable)}. ")
        return "".join(lines)

    def _proof(self, theorem: Theorem) -> str:
        write, arguments, parents = self.write, theorem.arguments, theorem.parents
        match theorem.rule:
            case "suppose":
                return self._label(theorem.conclusion)
            case "discharge":
                hypothesis = arguments["hypothesis"]
                return f"(fun {self._label(hypothesis)} : {write.text(hypothesis)} => {self._proof(parents[0])})"
            case "generalise":
                write.placing = write.spaces.placed([parents[0].conclusion], write.placing)
                return f"(fun{write.binders([arguments['variable']])} => {self._proof(parents[0])})"
            case "specialise":
                return self._specialised(theorem)
            case "unfold":
                return self.instances.of_definitions(theorem)
            case "decide" | "induction":
                return self._step(theorem)
        return self.instances.of_axiom(theorem)

    def _specialised(self, theorem: Theorem) -> str:
        """A lemma about arbitrary vectors is proved in the spaces of those that are put for them."""
        write, values, outer = self.write, theorem.arguments["values"], self.write.placing
        arguments = [write.argument(value, variable) for variable, value in values.items()]
        spaces = (zip(slots(variable), write.spaces.of(value, outer)) for variable, value in values.items())
        write.placing = outer | {slot: space for pairs in spaces for slot, space in pairs}
        applied, write.placing = call(self._proof(theorem.parents[0]), *arguments), outer
        is_literal = all(value is variable for variable, value in values.items())
        return applied if is_literal else self.instances.refolded(applied, theorem.conclusion)

    def _step(self, theorem: Theorem) -> str:
        write, variables = self.write, _free_in([*theorem.hypotheses, theorem.conclusion])
        key = (theorem, *map(write.type_of, variables))
        if key not in self.lemmas:
            needs, placing, self._needs = self._needs, write.placing, []
            try:
                self.lemmas[key] = self._lemma(theorem, variables)
            finally:
                self._needs, write.placing = needs, placing
        self._needs.append(lemma := self.lemmas[key])
        return call(lemma.name, *map(write.variable, variables), *map(self._label, theorem.hypotheses))

    def _lemma(self, theorem: Theorem, variables: list[Term]) -> Lemma:
        write, used = self.write, self._used(theorem)
        binders = write.binders(variables) + "".join(
            f" ({self._label(h)} : {self._hypothesis(h)})" for h in theorem.hypotheses
        )
        unstated = [v for v in self._mentioned(theorem, True) if v not in set(variables)]
        with write.within(unstated, theorem.conclusion, *(fact.conclusion for _, fact in used)):
            facts = [self._proof(fact) for _, fact in used]
            if theorem.rule == "decide":
                values = (write.text(term, ATOM) for term in self._unknowns(theorem))
                script = "\n  ".join([f"exact ({' '.join([self._arithmetic(theorem), *values])}", *facts]) + ")."
            else:
                index, invariant = (
                    write.binders([theorem.arguments["index"]]),
                    write.text(theorem.arguments["invariant"]),
                )
                script = (
                    f"apply (index_induction (fun{index} => {invariant})); [refold {facts[0]} | refold {facts[1]}]."
                )
            script = self._inhabit(unstated) + script
        name = self.names.of(("step", len(self.lemmas)), f"step {len(self.lemmas)}")
        text = f"Lemma {name}{binders} :\n  {write.text(theorem.conclusion)}.\nProof. {script}\nQed."
        return Lemma(name, text, self._needs, theorem)

    def _unknowns(self, step: Theorem) -> list[Term]:
        """Those that its certificate, its goal or the facts that it uses mention."""
        needed = set(unknowns(step.conclusion, *(fact.conclusion for _, fact in self._used(step))))
        named = set(map(int, re.findall(r"\bu(\d+)\b", self.certificates[key_of(step)])))
        return [u for number, u in enumerate(step.arguments["obligation"].unknowns) if u in needed or number in named]

    def _arithmetic(self, step: Theorem) -> str:
        """The name of the lemma that z3 decided."""
        if (key := key_of(step)) not in self.lemmas:
            *facts, goal = arithmetic_of(step)
            numbers = {term: n for n, term in enumerate(step.arguments["obligation"].unknowns)}
            binders = [f"(u{numbers[u]} : {'Prop' if isinstance(u, Formula) else 'R'})" for u in self._unknowns(step)]
            binders += [f"\n  (A{number} : {shown(facts[number])})" for number, _ in self._used(step)]
            proof = f"apply NNPP. intro A{len(facts)}.\n{self.certificates[key]}"
            text = f"Lemma arithmetic_{key} {' '.join(binders)} :\n  {shown(goal)}.\nProof. {proof}\nQed."
            self.lemmas[key] = Lemma(f"arithmetic_{key}", text, step=step, is_arithmetic=True)
        self._needs.append(self.lemmas[key])
        return self.lemmas[key].name


def _free_in(terms: Iterable[Term]) -> list[Term]:
    return list(dict.fromkeys(variable for term in terms for variable in term.free))
