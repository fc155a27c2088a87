"""results.json, arranged for reading: claims under results, results under papers, and each finding once."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from jinja2 import UndefinedError

from verify.claims import FINDING_KINDS, slug
from verify.errors import UsageError

Record = dict[str, Any]

UNCHECKED = "unchecked"
WEAKEST_FIRST = ("refuted", "error", "inconclusive", "holds", "proved")
OPTIONAL_FIELDS: Record = {
    **dict.fromkeys(("statement", "reason", "reading", "note", "code", "location", "equation"), ""),
    **dict.fromkeys(("constant", "tightness", "extremal", "witness", "finding", "proof", "error", "given", "drawn")),
    **{"uses": (), "closeness": (), "rates": (), "regimes": {}, "required_regimes": {}, "finite_horizon": False},
}


@contextmanager
def reading(part: str) -> Iterator[None]:
    """Only the required fields are checked on loading. A malformed optional one shows when it is used."""
    try:
        yield
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, UndefinedError) as error:
        raise UsageError(f"the results are damaged: cannot show {part} ({type(error).__name__}: {error})") from error


def stem(name: str) -> str:
    """A file name that is safe on any system and in a link. No id holds two hyphens in a row."""
    return re.sub(r"[^A-Za-z0-9._~-]", lambda match: f"_{ord(match[0]):x}", name.replace("/", "--"))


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
        """As against a user's draft, of which nothing is "printed"."""
        return bool(self.details.get("authors") or self.details.get("citation"))

    @property
    def page(self) -> str:
        return f"papers/{stem(self.key)}.html"

    @property
    def claims(self) -> list[Record]:
        return [claim for result in self.results.values() for claim in result.claims]

    @property
    def counts(self) -> Counter[str]:
        return Counter(claim["verdict"] for claim in self.claims)

    def result(self, name: str, numbered: bool = False) -> "Result":
        return self.results.setdefault(slug(name), Result(self, re.sub(r"^Remark (?=\D)", "Remark: ", name), numbered))


@dataclass(eq=False)
class Result:
    """A lemma, theorem, step or remark, with a claim for each of its conclusions and forms."""

    paper: Paper
    name: str
    numbered: bool
    claims: list[Record] = field(default_factory=list)
    uses: list["Result"] = field(default_factory=list)

    @property
    def anchor(self) -> str:
        return stem(slug(self.name))

    @property
    def page(self) -> str:
        return f"{self.paper.page}#{self.anchor}"

    @property
    def verdict(self) -> str:
        """The weakest among its claims as printed or, if it has none, among its other forms."""
        claims = [claim for claim in self.claims if not claim["form"]] or self.claims
        return min((claim["verdict"] for claim in claims), key=WEAKEST_FIRST.index, default=UNCHECKED)

    @cached_property
    def leans_on(self) -> list["Result"]:
        """The refuted results that its proof uses, directly or through others."""
        reached = [self]
        for result in reached:
            reached.extend(used for used in result.uses if used not in reached)
        return [result for result in reached[1:] if result.verdict == "refuted"]


@dataclass(eq=False)
class Finding:
    kind: str
    summary: str
    explanation: str
    order_survives: bool
    repairs: list[str]
    script: str
    prior_work: str
    claims: list[Record] = field(default_factory=list)
    number: int = 0

    @property
    def paper(self) -> Paper:
        return self.claims[0]["paper"]

    @property
    def title(self) -> str:
        """The paper, and the results that it touches there."""
        names = dict.fromkeys(claim["result"].name for claim in self.claims if claim["paper"] is self.paper)
        return f"{self.paper.name} · {', '.join(names)}"

    @property
    def page(self) -> str:
        return f"findings/{stem(self.claims[0]['id'])}.html"

    @property
    def notebook(self) -> str:
        return self.page.removesuffix(".html") + ".ipynb"

    @property
    def seriousness(self) -> tuple[bool, int]:
        """Lower is more serious."""
        return self.order_survives, (*FINDING_KINDS, self.kind).index(self.kind)


class Run:
    def __init__(self, results: Record) -> None:
        self.header = results
        self.partial = bool(results.get("partial"))
        self.strength = results.get("strength") or {}
        self._papers: dict[str, Paper] = {}
        for details in results.get("papers") or ():
            paper = self._papers[details["key"]] = Paper(details["key"], details)
            for name in details.get("results") or ():
                paper.result(name, numbered=True)
        entries = [self._add(record) for record in results["claims"]]
        for claim in entries:
            self._link(claim)
        self.papers = [paper for paper in self._papers.values() if paper.claims]
        self.claims = {claim["id"]: claim for paper in self.papers for claim in paper.claims}
        self.counts = Counter(claim["verdict"] for claim in self.claims.values())
        self.findings = self._findings()

    @property
    def unexplained(self) -> list[Record]:
        """Refuted claims that carry no finding."""
        return [claim for claim in self.claims.values() if claim["verdict"] == "refuted" and not claim["finding"]]

    @property
    def is_published(self) -> bool:
        return any(paper.is_published for paper in self.papers)

    def findings_in(self, paper: Paper) -> list[Finding]:
        return [finding for finding in self.findings if any(claim["paper"] is paper for claim in finding.claims)]

    def leaning_on(self, finding: Finding) -> list[Result]:
        refuted = {claim["result"] for claim in finding.claims}
        results = (result for paper in self.papers for result in paper.results.values())
        return [result for result in results if result not in refuted and refuted.intersection(result.leans_on)]

    def command(self, claim: Record) -> str:
        """The one that checks the claim as this run did."""
        targets = [shlex.quote(claim["file"])] if claim.get("file") else []
        options = [f"--{name} {self.header[name]}" for name in ("seed", "profile", "digits")]
        options += ["--no-witnesses"] * (self.header.get("witnesses") is False)
        return " ".join(["lemmacheck run", *targets, shlex.quote(claim["id"]), *options])

    def _paper(self, key: str) -> Paper:
        return self._papers.setdefault(key, Paper(key, {}))

    def _add(self, record: Record) -> Record:
        path, _, form = record["id"].partition("~")
        key, name, equation = [*path.split("/", 2), "", ""][:3]
        claim = (
            OPTIONAL_FIELDS | {"equation": equation, "form": form} | {k: v for k, v in record.items() if v is not None}
        )
        result = self._paper(record.get("paper") or key).result(record.get("result") or name or key)
        title = result.name + (f" ({claim['equation']})" if claim["equation"] else "")
        claim |= {"paper": result.paper, "result": result, "page": f"claims/{stem(record['id'])}.html"}
        claim["name"] = f"{title}, {claim['form']}" if claim["form"] else title
        result.claims.append(claim)
        return claim

    def _link(self, claim: Record) -> None:
        for reference in claim["uses"]:
            key, _, name = reference.rpartition("/")
            used = (self._paper(key) if key else claim["paper"]).result(name)
            if used is not claim["result"] and used not in claim["result"].uses:
                claim["result"].uses.append(used)

    def _findings(self) -> list[Finding]:
        """Each once, the most serious first. Claims come to hold their Finding in place of its record."""
        shared: dict[tuple[str, str], Finding] = {}
        for claim in self.claims.values():
            if entry := claim["finding"]:
                text = (entry["kind"], entry["summary"], entry.get("explanation", ""))
                rest = (entry.get("repairs", []), entry.get("script", ""), entry.get("prior_work", ""))
                claim["finding"] = shared.setdefault(text[1:], Finding(*text, entry["order_survives"], *rest))
                claim["finding"].claims.append(claim)
        findings = sorted(shared.values(), key=lambda finding: finding.seriousness)
        for number, finding in enumerate(findings, 1):
            finding.number = number
        return findings
