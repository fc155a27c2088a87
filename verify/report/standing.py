"""Where each result stands, and each paper's bottom line. Pages, summary and terminal all count from here."""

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


def main_results(run: Run, paper: Paper) -> list[tuple[Result, Standing, str]]:
    """Each result that states the main bound, with its standing as a word and as the rest of a sentence."""
    wanted = paper.details.get("main_claims") or ()
    rows = []
    for result in dict.fromkeys(run.claims[key]["result"] for key in wanted if key in run.claims):
        claims = [claim for claim in result.claims if claim["id"] in wanted]
        ours = [key for key in wanted if key.split("/")[1:2] == claims[0]["id"].split("/")[1:2]]
        own = of_claims(claims) if len(claims) == len(ours) else Standing("unchecked")
        rest_is_repaired = own.key == "proved" and of_result(result).key == "repaired"
        rest = " in this bound, and after a repair in another part" if rest_is_repaired else ""
        rows.append((result, own, _phrase(own, claims) + rest))
    return rows


def _phrase(standing: Standing, claims: Sequence[Record]) -> str:
    if standing.key in ("refuted", "repaired") and (severities := _refutations(claims)):
        fault = "off by an erratum" if severities == {"erratum"} else "false as printed"
        return f"{fault}, and {'no repair is completely proved' if standing.key == 'refuted' else WORDS['repaired']}"
    if standing.key == "holds":
        unproved = [claim for claim in claims if claim["verdict"] == "holds"]
        is_mended = unproved and all(any(r["status"] == "proved" for r in claim["repairs"]) for claim in unproved)
        return "open as printed, and proved in a repaired form" if is_mended else "open (tested, but not proved)"
    return WORDS[standing.key]


def tally(papers: Sequence[Paper]) -> str:
    counts = count(papers)
    noun = "numbered result" if all(paper.details.get("results") for paper in papers) else "result"
    return f"{counted(counts.total(), noun)}: " + ", ".join(f"{n} {WORDS[key]}" for key, n in counts.items()) + "."


def findings(run: Run, papers: Sequence[Paper]) -> str:
    found = Counter(finding.severity for finding in run.findings if finding.paper in papers)
    parts = [counted(found[severity], noun) for severity, noun in SEVERITIES.items() if found[severity]]
    if others := [claim for claim in run.unexplained if claim["paper"] in papers]:
        parts.append(counted(len(others), "unexplained counterexample"))
    return (", ".join(parts) or "No finding") + "."


def totals(run: Run) -> str:
    """The counts of all papers together."""
    false = [own for paper in run.papers for result in paper.counted if (own := _refutations(result.claims))]
    slips = sum(own == {"erratum"} for own in false)
    refuted = f" As printed, {len(false)} of them {'is' if len(false) == 1 else 'are'} false"
    refuted += f", {slips} by an erratum alone." if slips else "."
    return f"{tally(run.papers)}{refuted if false else ''} {findings(run, run.papers)}"


def bottom_line(run: Run, paper: Paper) -> str:
    parts = [f"{paper.name}.", paper.details.get("bound")]
    for result, own, phrase in main_results(run, paper):
        parts.append(f"{result.name} is {phrase}" + (f" ({'; '.join(own.repairs)})." if own.repairs else "."))
    parts += [tally([paper]), findings(run, [paper])]
    if major := [finding.subject for finding in run.findings_in(paper) if finding.severity == "substantive"]:
        parts.append(f"Substantive: {'; '.join(major)}.")
    return " ".join(filter(None, parts))


def _refutations(claims: Sequence[Record]) -> set[str]:
    """The severities of the findings that refute any of these claims as printed."""
    false = [claim for claim in claims if not claim["form"] and (refutes(claim) or claim["broken_by"])]
    return {getattr(claim["finding"] or claim["broken_by"], "severity", "") for claim in false}


def _weakness(standing: Standing) -> int:
    return list(WORDS).index(standing.key)
