"""One paper's file of statements, which is what a sceptic reads: its symbols, constants, rules and theorems."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from verify.coq.names import comment, identifier
from verify.coq.printer import Declarations, Printer
from verify.language.claims import Claim
from verify.logic.terms import Formula
from verify.proof.statements import Assumption

WIDTH = 116
HEADINGS = {"algorithm": "The algorithm", "definition": "Definitions", "hypothesis": "Assumptions"}


class Statements:
    def __init__(self, claims: Sequence[Claim], declarations: Declarations) -> None:
        self.paper, self.declared, self.write = claims[0].paper, declarations, Printer(declarations, is_plain=True)
        self.rules: dict[Formula, tuple[str, str, Assumption]] = {}
        """The name and the text of each assumption."""
        self.theorems: dict[Claim, tuple[str, str]] = {}

    def add(self, claim: Claim) -> None:
        hypotheses = [self._rule(assumption) for assumption in distinct_hypotheses(claim)]
        parts = [claim.result, f"eq {claim.equation}" if claim.equation[:1].isdigit() else claim.equation, claim.form]
        name = self.declared.names.of(claim, " ".join(parts))
        lines = [" -> ".join(hypotheses) + " ->"] * bool(hypotheses) + [self.write.text(claim.formal.formula())]
        self.theorems[claim] = name, _definition(name, *lines)

    def _rule(self, assumption: Assumption) -> str:
        if assumption.formula not in self.rules:
            in_full = f"{assumption.part_of or 'Assumption'} {assumption.name}"
            name = self.declared.names.of(assumption, assumption.name, in_full)
            self.rules[assumption.formula] = name, _definition(name, self.write.text(assumption.formula)), assumption
        return self.rules[assumption.formula][0]

    def text(self) -> str:
        return "\n\n".join(filter(None, self._paragraphs())) + "\n"

    def _paragraphs(self) -> Iterator[str]:
        title = ". ".join(filter(None, (self.paper.authors, self.paper.title or self.paper.key)))
        yield _wrapped(comment(f"{title}. The statements alone: Theorems.v has a proof of each that Coq accepts."))
        yield 'From Lemmacheck Require Import Definitions.\nSet Warnings "-notation-overridden".\nImport Powers.'
        yield "(** * The symbols. Nothing is known of them but what a theorem's hypotheses say. *)"
        fields = [(name, "Space", "") for name in self.declared.spaces.names]
        fields += [(name, *rest) for name, rest in self.declared.symbols.items()]
        yield "\n".join(["Class Setting := {", *(f"  {a} : {b};  {c}".rstrip() for a, b, c in fields), "}."])
        yield "Section Statements.\nContext {setting : Setting}."
        constants = [_wrapped(d.text) for d in self.declared.definitions.values() if d.is_plain]
        yield from ("(** * Notation and constants *)" * bool(constants), *constants)
        for kind, heading in HEADINGS.items():
            rules = [(text, rule) for _, text, rule in self.rules.values() if rule.kind == kind]
            yield f"(** * {heading} *)" * bool(rules)
            yield from (_commented(_about(rule), text) for text, rule in rules)
        for result, claims in groupby(sorted(self.theorems, key=self._place), lambda claim: claim.result):
            yield "(** * " + comment(result).removeprefix("(* ")
            yield from (_commented(f"`{c.id}`. {c.statement}", self.theorems[c][1]) for c in claims)
        yield "End Statements."

    def _place(self, claim: Claim) -> int:
        """The paper's numbered results come first, in its order."""
        return [*self.paper.results, *(other.result for other in self.theorems)].index(claim.result)


def distinct_hypotheses(claim: Claim) -> list[Assumption]:
    return list({assumption.formula: assumption for assumption in claim.formal.assuming[::-1]}.values())[::-1]


def module_name(key: str) -> str:
    name = identifier(key).replace("'", "_")
    return name[0].upper() + name[1:]


def _about(rule: Assumption) -> str:
    return f"{rule.name}{' (added)' * rule.is_added}. {rule.text}"


def _definition(name: str, *lines: str) -> str:
    return _wrapped("\n  ".join([f"Definition {name} : Prop :=", *lines]) + ".")


def _commented(prose: str, text: str) -> str:
    return f"{_wrapped(comment(prose))}\n{text}"


def _wrapped(text: str) -> str:
    """Long lines break after an arrow or an "and" if they can."""
    lines: list[str] = []
    for line in text.split("\n"):
        while len(line) > WIDTH and (cut := max(line.rfind(sign, 40, WIDTH) for sign in (" -> ", " /\\ "))) > 0:
            lines, line = [*lines, line[: cut + 3]], "    " + line[cut + 4 :]
        unbroken = line.replace(" ^ ", "\0^\0")
        lines += textwrap.wrap(
            unbroken, WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
        )
    return "\n".join(lines).replace("\0", " ")
