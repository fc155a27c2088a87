"""One paper's files in the Coq project: its statements, and their proofs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from operator import attrgetter
from typing import Any

from verify.coq.printer import Declarations, Unsupported
from verify.coq.replay import Lemma, Replay, key_of
from verify.coq.spaces import Spaces, are_compatible, links_of
from verify.coq.statements import Statements, distinct_hypotheses, module_name
from verify.language.claims import Claim
from verify.logic.judgement import check_proof
from verify.logic.spaces import Links
from verify.logic.terms import Term
from verify.proof.tactics import derive_claim

ARITHMETIC_PER_FILE, STEPS_PER_FILE = 80, 250  # so that Coq needs little memory, and an edit touches little


@dataclass
class File:
    module: str
    """Such as Proofs.Arc.Steps_1."""
    requires: list[str]
    parts: list[str | Lemma] = field(default_factory=list)

    @property
    def path(self) -> str:
        return self.module.replace(".", "/") + ".v"

    @property
    def text(self) -> str:
        return "".join(_paragraph(part) for part in self.parts)

    def lemma_at(self, line: int) -> Lemma | None:
        for part in self.parts:
            if (line := line - _paragraph(part).count("\n")) <= 0:
                return part if isinstance(part, Lemma) else None
        return None


def _paragraph(part: str | Lemma) -> str:
    return (part.text if isinstance(part, Lemma) else part).rstrip() + "\n\n"


def papers_of(claims: Sequence[Claim]) -> list["Paper"]:
    """One for each paper; or more, if its claims disagree on which vectors share a space."""
    groups: list[dict[Claim, Links]] = []
    for claim in claims:
        links = _links(claim)
        fitting = (
            g for g in groups if next(iter(g)).paper.key == claim.paper.key and are_compatible([*g.values(), links])
        )
        if (group := next(fitting, None)) is None:
            groups.append(group := {})
        group[claim] = links
    names: list[str] = []
    for group in groups:
        stem = module_name(next(iter(group)).paper.key)
        taken = {name.lower() for name in names}  # some file systems ignore case
        names.append(next(n for n in (stem + f"_{i}" * (i > 1) for i in count(1)) if n.lower() not in taken))
    return list(map(Paper, names, groups))


def _links(claim: Claim) -> Links:
    goal, hypotheses = claim.formal.formula(), [assumption.formula for assumption in claim.formal.assuming]
    return links_of([goal, *hypotheses], check_proof(derive_claim(claim)[0], goal, hypotheses))


class Paper:
    def __init__(self, name: str, claims: Mapping[Claim, Links]) -> None:
        self.name, self.claims = name, list(claims)
        self.declared = Declarations(Spaces(list(claims.values())), _python_names(self.claims))
        self.declared.names.taken.update(self.declared.spaces.names)
        self.statements = Statements(self.claims, self.declared)
        self.proofs: dict[Claim, Lemma] = {}
        self.failures: dict[Claim, str] = {}
        self.rejected_certificates: list[str] = []

    def write(self, certificates: Mapping[str, str]) -> None:
        """All the statements first, so that they get the plain names."""
        self.replay = Replay(self.declared, certificates)
        for stage in (self.statements.add, self._prove):
            for claim in self.claims:
                try:
                    if claim not in self.failures:
                        stage(claim)
                except Unsupported as error:
                    self.failures[claim] = str(error)

    def _prove(self, claim: Claim) -> None:
        hypotheses = [assumption.formula for assumption in distinct_hypotheses(claim)]
        self.proofs[claim] = self.replay.theorem(self.statements.theorems[claim][0], derive_claim(claim)[0], hypotheses)

    def withdraw(self, rejected: Lemma | None, reason: str) -> None:
        """Leaves out each claim whose proof needs that lemma; or all, if none is to blame."""
        if rejected and rejected.step and rejected.is_arithmetic:
            self.rejected_certificates.append(key_of(rejected.step))
        for claim, proof in list(self.proofs.items()):
            if rejected is None or rejected in _needed([proof]):
                del self.proofs[claim]
                self.failures[claim] = reason

    def files(self) -> list[File]:
        statements = File(f"Papers.{self.name}", ["Definitions"], [self.statements.text()])
        if not self.proofs:
            return [statements] * (not any("statements" in reason for reason in self.failures.values()))
        lemmas, home = _needed(list(self.proofs.values())), f"Proofs.{self.name}"
        arithmetic = list(_arithmetic_files(home, [lemma for lemma in lemmas if lemma.is_arithmetic]))
        notation = File(f"{home}.Notation", ["Library.Replay", statements.module])
        notation.parts = [self._opening(notation.requires, is_first=True), *self._definitions(), "End Proofs."]
        notation.parts.append(self._hints())
        steps, files = [lemma for lemma in lemmas if not lemma.is_arithmetic], [statements, *arithmetic, notation]
        for number, start in enumerate(range(0, len(steps), STEPS_PER_FILE), 1):
            file = File(f"{home}.Steps_{number}", ["Library.Replay", *(file.module for file in files)])
            file.parts = [self._opening(file.requires), *steps[start : start + STEPS_PER_FILE], "End Proofs."]
            files.append(file)
        return files

    def _opening(self, requires: list[str], is_first: bool = False) -> str:
        """Each name is tied to the one setting here, so that Coq need not look for that at each use."""
        ours = [d for d in self.declared.definitions.values() if d.needs_setting and (d.is_plain or not is_first)]
        names = [*self.declared.spaces.names, *self.declared.symbols, *(definition.name for definition in ours)]
        lines = [
            f"From Lemmacheck Require Import {' '.join(requires)}.",
            "Section Proofs.",
            "Context {setting : Setting}.",
        ]
        return "\n".join([*lines, *(f"Notation {name} := (@{name} setting)." for name in names)])

    def _definitions(self) -> Iterator[str]:
        yield from (definition.text for definition in self.declared.definitions.values() if not definition.is_plain)
        yield from self.replay.assumptions.values()

    def _hints(self) -> str:
        names = (definition.name for definition in self.declared.definitions.values())
        return "\n".join(f"#[global] Hint Unfold {name} : abbreviations." for name in names)


def _arithmetic_files(home: str, lemmas: list[Lemma]) -> Iterator[File]:
    """By their hashes, so that a lemma stays in its file when others come and go."""
    files = 1 << (len(lemmas) // ARITHMETIC_PER_FILE).bit_length()
    for number in range(files):
        own = sorted((lemma for lemma in lemmas if int(lemma.name[-4:], 16) % files == number), key=attrgetter("name"))
        opening = "From Lemmacheck Require Import Library.Arithmetic.\nUnset Nra Cache."
        yield File(f"{home}.Arithmetic_{number + 1}", ["Library.Arithmetic"], [opening, *own])


def _needed(proofs: list[Lemma]) -> dict[Lemma, None]:
    """With all that they need, each after what it needs."""
    found: dict[Lemma, None] = {}

    def visit(lemma: Lemma) -> None:
        if lemma not in found:
            for earlier in lemma.needs:
                visit(earlier)
            found[lemma] = None

    for proof in proofs:
        visit(proof)
    return found


def _python_names(claims: Sequence[Claim]) -> dict[Term, str]:
    scopes: list[dict[str, Any]] = [claim.namespace for claim in claims]
    scopes += [claim.formal.argument.__globals__ for claim in claims]
    return {value: name for scope in scopes[::-1] for name, value in scope.items() if isinstance(value, Term)}
