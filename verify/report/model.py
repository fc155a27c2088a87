"""What the pages show: claims under results, results under papers, and each finding once."""

import re
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from verify.language.claims import FINDING_KINDS, slug

Record = dict[str, Any]

WEAKEST_FIRST = ("refuted", "error", "inconclusive", "holds", "proved")
SEVERITIES = {"substantive": "substantive finding", "": "finding", "erratum": "erratum", "reading": "reading"}
"""The most serious first. A user's findings, and those of release 1, may have no severity."""


def stem(name: str) -> str:
    """A file name that is safe on any system and in a link. No id holds two hyphens in a row."""
    return re.sub(r"[^A-Za-z0-9._~-]", lambda match: f"_{ord(match[0]):x}", name.replace("/", "--"))


def anchor(entry: Record) -> str:
    """The link target of a rule or a symbol. It includes a hash of the content, since two entries may share a name."""
    return _anchor(entry["name"], *(entry.get(key) for key in ("formula", "definition", "about")))


@cache
def _anchor(name: str, *meaning: str | None) -> str:
    return f"{stem(slug(name))}-{zlib.crc32(repr((name, meaning)).encode()):08x}"


def _bare(tex: str) -> str:
    """The LaTeX without braces and font commands, in which two spellings of one symbol may differ."""
    return re.sub(r"\\math(rm|cal) ?|[{}]", "", tex)


def _stem(name: str) -> str:
    """A symbol without its index k and its arguments."""
    return _bare(re.sub(r"_\{k\}$|(?<=[\w}])\(.*\)$", "", name))


@cache
def _use(name: str) -> re.Pattern[str]:
    """Matches the symbol at any index, and not another that begins like it."""
    stem = _stem(name)
    other_subscript = "" if "_" in stem else "|_[^ijkmMN0-9]" if name.endswith("_{k}") else "|_"
    start = r"(?<![_^])" if stem.startswith("\\") else r"(?<![A-Za-z\\_^])"
    return re.compile(rf"{start}{re.escape(stem)}(?![A-Za-z0-9]|\^[a-z]{other_subscript})")


def _once(entries: Iterable[Record]) -> list[Record]:
    return list({anchor(entry): entry for entry in entries}.values())


@dataclass(eq=False)
class Paper:
    key: str
    details: Record
    """Its entry in the results: title, authors, version and so on, any of which may be missing."""
    results: dict[str, "Result"] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return str(self.details.get("short_title") or self.key)

    @property
    def is_published(self) -> bool:
        """False for a user's draft, whose pages then avoid the word "printed"."""
        return bool(self.details.get("authors") or self.details.get("citation"))

    @property
    def page(self) -> str:
        return f"papers/{stem(self.key)}.html"

    @property
    def claims(self) -> list[Record]:
        return [claim for result in self.results.values() for claim in result.claims]

    @property
    def counted(self) -> list["Result"]:
        """Its numbered results or, if it lists none, all that were checked."""
        numbered = [result for result in self.results.values() if result.numbered]
        return numbered or [result for result in self.results.values() if result.claims]

    @cached_property
    def rules(self) -> list[Record]:
        """The steps of its algorithm and its assumptions, in the order of the statements that list the most."""
        lists = sorted((claim["formal"]["hypotheses"] for claim in self.claims if claim["formal"]), key=len)
        return _once(rule for rules in reversed(lists) for rule in rules)

    @cached_property
    def notation(self) -> list[Record]:
        return _once(entry for claim in self.claims if claim["formal"] for entry in claim["formal"]["notation"])

    def place(self, entry: Record) -> str:
        """Where its page gives a rule or a symbol."""
        return f"{self.page}#{anchor(entry)}"

    def glossary(self, claim: Record) -> list[Record]:
        """The notation of the claim's own formula."""
        entries = claim["formal"]["notation"]
        own = claim["formal"].get("own_notation") or [entry["name"] for entry in entries]
        return [entry for entry in entries if entry["name"] in own]

    def mentioned(self, text: str, entries: Iterable[Record] | None = None, every_letter: bool = False) -> list[Record]:
        """The notation that the formulas of a text use. A lone Latin letter is left out, as it may mean anything."""
        formulas = _bare(" ".join(text.split("$")[1::2] + text.split("$$")[1::2]))
        entries = (entry for entry in self.notation if entry["definition"]) if entries is None else entries
        return [e for e in entries if (every_letter or len(_stem(e["name"])) > 1) and _use(e["name"]).search(formulas)]

    def links(self, root: str) -> dict[str, str]:
        """From each rule's label, such as AF.4, to its place. "A.2 for g" also answers to A.2."""
        labelled = [rule for rule in reversed(self.rules) if re.search(r"[\d.]", rule["name"])]
        short = {re.sub(r" (\(|for ).*", "", rule["name"]): root + self.place(rule) for rule in labelled}
        wholes = {rule["label"]: root + self.place(rule) for rule in labelled if rule.get("label")}
        return wholes | short | {rule["name"]: root + self.place(rule) for rule in labelled}

    def result(self, name: str, numbered: bool = False) -> "Result":
        return self.results.setdefault(slug(name), Result(self, re.sub(r"^Remark (?=\D)", "Remark: ", name), numbered))


@dataclass(eq=False)
class Result:
    """A lemma, theorem, step or remark, with a claim for each of its conclusions and forms."""

    paper: Paper
    name: str
    numbered: bool
    claims: list[Record] = field(default_factory=list)
    uses: dict["Result", bool] = field(default_factory=dict)
    """The results that it uses: True if a checked proof does, and False if only the paper's own proof cites them."""

    @property
    def anchor(self) -> str:
        return stem(slug(self.name))

    @property
    def page(self) -> str:
        return f"{self.paper.page}#{self.anchor}"

    @property
    def printed(self) -> list[Record]:
        """The claims that speak for it: those as printed or, if it has none, its other forms."""
        return [claim for claim in self.claims if not claim["form"]] or self.claims


@dataclass(eq=False)
class Finding:
    kind: str
    summary: str
    explanation: str = ""
    order_survives: bool = True
    repairs: list[str] = field(default_factory=list)
    script: str = ""
    outputs: list[str] | None = None
    prior_work: str = ""
    severity: str = ""
    cost: str = ""
    corrections: list[list[str]] = field(default_factory=list)
    name: str = ""
    also_refutes: list[str] = field(default_factory=list)
    also_named: list[str] = field(default_factory=list)
    claims: list[Record] = field(default_factory=list)
    number: int = 0

    @property
    def names(self) -> list[str]:
        return [self.name, *self.also_named]

    @property
    def paper(self) -> Paper:
        return self.claims[0]["paper"]

    def subject_in(self, paper: Paper) -> str:
        """The names of the results that the finding concerns in this paper. If none is numbered, the finding's own name
        is used. If it concerns one claim only, that claim's name is used."""
        own = [claim for claim in paper.claims if self in (claim["finding"], claim["broken_by"])]
        own = [claim for claim in own if claim["result"].numbered] or own
        if self.name and not any(claim["result"].numbered for claim in own):
            return self.name
        return ", ".join(dict.fromkeys(claim["name"] if len(own) == 1 else claim["result"].name for claim in own))

    @property
    def title(self) -> str:
        subjects = {claim["paper"].name: self.subject_in(claim["paper"]) for claim in self.claims}
        return "; ".join(f"{paper} · {subject[:1].upper()}{subject[1:]}" for paper, subject in subjects.items())

    @property
    def page(self) -> str:
        return f"findings/{stem(self.claims[0]['id'])}.html"

    @property
    def notebook(self) -> str:
        return self.page.removesuffix(".html") + ".ipynb"

    @property
    def label(self) -> str:
        return f"{SEVERITIES[self.severity].split()[-1].capitalize()} {self.number}"

    @property
    def is_major(self) -> bool:
        return self.severity not in ("erratum", "reading")

    @property
    def seriousness(self) -> tuple[int, bool, int]:
        """Lower is more serious. Findings of one severity stay in the order of their papers."""
        rank = list(SEVERITIES).index(self.severity)
        if self.severity:
            return rank, True, 0
        return rank, self.order_survives, (*FINDING_KINDS, self.kind).index(self.kind)
