"""Where each result stands. Pages, summary and terminal all count from here."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verify.report.model import SEVERITIES, Paper, Record, Result
from verify.report.run import Run
from verify.report.text import counted

# The strongest first. A result has the weakest standing among its printed claims.
WORDS = {
    "proved": "proved as printed",
    "repaired": "proved after a repair",
    "conditional": "proved from tested premises",
    "holds": "open",
    "unchecked": "not checked",
    "inconclusive": "not settled",
    "refuted": "refuted with no repair proved",
}


class Standing(NamedTuple):
    key: str
    repairs: tuple[str, ...] = ()
    """The names of the repairs that it takes."""


def refutes(claim: Record) -> bool:
    """Whether it counts against its paper. A statement that fails under one reading alone does not."""
    return claim["verdict"] == "refuted" and not (claim["finding"] and claim["finding"].severity == "reading")


def of_claim(claim: Record) -> Standing:
    if claim["verdict"] != "refuted":
        key = "inconclusive" if claim["verdict"] == "error" else claim["status"]
        return Standing("repaired" if key == "proved" and claim["assumes"] else key, tuple(claim["assumes"]))
    mended = [of_claim(repair) for repair in claim["repairs"] if repair["verdict"] != "refuted"]
    best = min(mended, key=_weakness, default=Standing("unchecked"))
    if not refutes(claim):
        return best
    if best.key not in ("proved", "repaired"):
        return Standing("refuted")
    name = claim["finding"] and (claim["finding"].name or claim["finding"].label)
    return Standing("repaired", (name or f"{claim['name']}, repaired", *best.repairs))


def of_claims(claims: Sequence[Record]) -> Standing:
    """The weakest standing among the claims. A fixed example that holds needs no proof, so it counts only if alone."""
    general = [claim for claim in claims if not (claim["fixed"] and claim["verdict"] == "holds")]
    standings = [of_claim(claim) for claim in general or claims]
    weakest = max(standings, key=_weakness, default=Standing("unchecked"))
    return Standing(weakest.key, tuple(dict.fromkeys(name for each in standings for name in each.repairs)))


def of_result(result: Result) -> Standing:
    """A variant does not speak for a numbered result whose printed claims were left out of the run."""
    return of_claims([claim for claim in result.printed if not (claim["form"] and result.numbered)])


def count(papers: Iterable[Paper]) -> Counter[str]:
    keys = Counter(of_result(result).key for paper in papers for result in paper.counted)
    return Counter({key: keys[key] for key in WORDS if keys[key]})


def taken(claim: Record) -> list[Record]:
    """The rules and hypotheses that its verdict rests on."""
    return [rule for rule in claim["formal"]["hypotheses"] if rule.get("used", True)] if claim["formal"] else []


def is_false(claim: Record) -> bool:
    """Whether it counts against its paper: by a counterexample, or by the finding that it assumes mended."""
    return refutes(claim) or bool(claim["broken_by"])


def tags(claim: Record) -> list[str]:
    """The words under which the table's filter finds it."""
    severity = getattr(claim["finding"], "severity", "")
    own = [claim["verdict"]] * (claim["verdict"] != "refuted") + ["refuted"] * is_false(claim)
    return own + [severity] * (severity in ("erratum", "reading"))


def fault_of(result: Result) -> str:
    """How it is false as printed, or '' if it is not."""
    severities = refutations(result.claims)
    return "" if not severities else "off by an erratum" if severities == {"erratum"} else "false as printed"


def tally(papers: Sequence[Paper]) -> str:
    counts = count(papers)
    noun = "numbered result" if all(paper.details.get("results") for paper in papers) else "result"
    return f"{counted(counts.total(), noun)}: " + ", ".join(f"{n} {WORDS[key]}" for key, n in counts.items()) + "."


def findings(run: Run, papers: Sequence[Paper]) -> str:
    found = Counter(
        finding.severity for finding in dict.fromkeys(f for paper in papers for f in run.findings_in(paper))
    )
    parts = [counted(found[severity], noun) for severity, noun in SEVERITIES.items() if found[severity]]
    if others := [claim for claim in run.unexplained if claim["paper"] in papers]:
        parts.append(counted(len(others), "unexplained counterexample"))
    return (", ".join(parts) or "No finding") + "."


def totals(run: Run) -> str:
    """The counts of all papers together."""
    false = [own for paper in run.main_papers for result in paper.counted if (own := refutations(result.claims))]
    slips = sum(own == {"erratum"} for own in false)
    refuted = f" As printed, {len(false)} of them {'is' if len(false) == 1 else 'are'} false"
    refuted += f", {slips} by an erratum alone." if slips else "."
    return f"{tally(run.main_papers)}{refuted if false else ''} {findings(run, run.papers)}"


def refutations(claims: Sequence[Record]) -> set[str]:
    """The severities of the findings that refute any of these claims as printed."""
    false = [claim for claim in claims if not claim["form"] and is_false(claim)]
    return {getattr(claim["broken_by"] or claim["finding"], "severity", "") for claim in false}


def _weakness(standing: Standing) -> int:
    return list(WORDS).index(standing.key)
