"""Reads results.json into papers, results and findings."""

import shlex
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from jinja2 import UndefinedError

from verify.errors import UsageError
from verify.report.model import Finding, Paper, Record, Result, stem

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
        for result in dict.fromkeys(claim["result"] for claim in entries):
            result.uses = self._uses(result)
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

    def _uses(self, result: Result) -> list[Result]:
        references = (reference.rpartition("/") for claim in result.printed for reference in claim["uses"])
        used = (self._paper(key or result.paper.key).result(name) for key, _, name in references)
        return [other for other in dict.fromkeys(used) if other is not result]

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
