"""Reads results.json into papers, results and findings."""

import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields

from jinja2 import UndefinedError

from verify.errors import UsageError
from verify.report.model import Finding, Paper, Record, Result, stem

OPTIONAL_FIELDS: Record = {
    **dict.fromkeys(("statement", "reason", "reading", "note", "code", "location", "equation"), ""),
    **dict.fromkeys(("constant", "tightness", "extremal", "witness", "finding", "proof", "error", "given", "drawn")),
    **{"formal": None, "listed": None, "assumes": (), "fixed": False},
    **{"uses": (), "closeness": (), "rates": (), "regimes": {}, "required_regimes": {}, "finite_horizon": False},
}


@contextmanager
def blaming(part: str) -> Iterator[None]:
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
        self.papers = [paper for paper in self._papers.values() if paper.claims]
        self.supplements = [paper for paper in self.papers if paper.details.get("is_supplement")]
        self.main_papers = [paper for paper in self.papers if paper not in self.supplements] or self.papers
        """Those that the totals count."""
        self.claims = {claim["id"]: claim for paper in self.papers for claim in paper.claims}
        self.counts = Counter(claim["verdict"] for claim in self.claims.values())
        self.findings = self._findings()
        for claim in entries:
            claim["repairs"] = self._repairs(claim)
            claim["broken_by"] = next((found for found in self.findings if claim["id"] in found.also_refutes), None)
        for result in dict.fromkeys(claim["result"] for claim in entries):
            result.uses = self._uses(result)
        self.proved = [claim for claim in self.claims.values() if claim["verdict"] == "proved" and claim["proof"]]
        self.complete = [claim["proof"] for claim in self.proved if claim["proof"].get("kind") == "complete"]

    @property
    def unexplained(self) -> list[Record]:
        """Refuted claims that carry no finding."""
        return [claim for claim in self.claims.values() if claim["verdict"] == "refuted" and not claim["finding"]]

    @property
    def is_published(self) -> bool:
        return any(paper.is_published for paper in self.papers)

    def findings_in(self, paper: Paper) -> list[Finding]:
        return [finding for finding in self.findings if any(claim["paper"] is paper for claim in finding.claims)]

    def assuming(self, names: Sequence[str]) -> list[Result]:
        """The results that are checked with one of these gaps mended."""
        return list(dict.fromkeys(c["result"] for c in self.claims.values() if set(names) & set(c["assumes"])))

    def finding_named(self, name: str, paper: Paper) -> Finding | None:
        """The finding of this name: the paper's own, or else that of a paper on which it builds."""
        return next((finding for finding in (*self.findings_in(paper), *self.findings) if name in finding.names), None)

    def command(self, claim: Record) -> str:
        """The command that checks the claim as this run did."""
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
        # Release 1 had only proofs from tested premises, and did not name their kind.
        is_complete = (record.get("proof") or {}).get("kind") == "complete"
        claim["status"] = "conditional" if claim["verdict"] == "proved" and not is_complete else claim["verdict"]
        result.claims.append(claim)
        return claim

    def _repairs(self, claim: Record) -> list[Record]:
        """The claims that repair this one. Among its finding's repairs, the one with the same id and `~repaired` is
        preferred, then those of the same result, and then all."""
        own = claim["id"].partition("~")[0] + "~repaired"
        named = claim["finding"].repairs if claim["finding"] else [own] * (own != claim["id"])
        offered = [self.claims[key] for key in ([own] if own in named else named) if key in self.claims]
        return [other for other in offered if other["result"] is claim["result"]] or offered

    def _uses(self, result: Result) -> dict[Result, bool]:
        """What its checked proofs rest on and, for a claim that has none, what the paper's proof cites."""
        used: dict[Result, bool] = {}
        for printed in result.printed:
            proofs = [c["proof"] for c in (printed, *printed["repairs"]) if c["verdict"] == "proved" and c["proof"]]
            for key in (key for proof in proofs for key in proof.get("rests_on", ())):
                paper, _, name = key.partition("~")[0].partition("/")
                used[self._paper(paper).result(name.partition("/")[0])] = True
            if not any(proof.get("kind") == "complete" for proof in proofs):
                for key, _, name in (reference.rpartition("/") for reference in printed["uses"]):
                    used.setdefault(self._paper(key or result.paper.key).result(name), False)
        return {other: is_checked for other, is_checked in used.items() if other is not result}

    def _findings(self) -> list[Finding]:
        """Each finding once, the most serious first. Each claim's `finding` record is replaced by its Finding."""
        shared: dict[tuple[str, str], Finding] = {}
        known = {field.name for field in fields(Finding)} - {"claims", "number"}
        for claim in self.claims.values():
            if entry := claim["finding"]:
                finding = Finding(**{name: value for name, value in entry.items() if name in known})
                claim["finding"] = shared.setdefault((finding.summary, finding.explanation), finding)
                claim["finding"].claims.append(claim)
        findings = sorted(shared.values(), key=lambda finding: finding.seriousness)
        numbers: Counter[str] = Counter()
        for finding in findings:
            series = "" if finding.is_major else finding.severity
            numbers[series] += 1
            finding.number = numbers[series]
        return findings
