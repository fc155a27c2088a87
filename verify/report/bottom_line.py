"""What a paper's main results come to. Each condition and each bound in it is read from a main claim's term."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.report import standing
from verify.report.model import Finding, Paper, Record, Result
from verify.report.run import Run
from verify.report.standing import WORDS, Standing


@dataclass(frozen=True)
class MainResult:
    result: Result
    standing: Standing
    phrase: str
    """It completes "The result is …"."""
    theorems: list[Record]
    """The main claims that have a term. A refuted one gives way to its repair."""


def main_results(run: Run, paper: Paper) -> Iterator[MainResult]:
    wanted = paper.details.get("main_claims") or ()
    for result in dict.fromkeys(run.claims[key]["result"] for key in wanted if key in run.claims):
        claims = [claim for claim in result.claims if claim["id"] in wanted]
        ours = [key for key in wanted if key.split("/")[1:2] == claims[0]["id"].split("/")[1:2]]
        own = standing.of_claims(claims) if len(claims) == len(ours) else Standing("unchecked")
        rest_is_repaired = own.key == "proved" and standing.of_result(result).key == "repaired"
        rest = " in this bound, and after a repair in another part" if rest_is_repaired else ""
        stated = (form for claim in claims for form in _standing_forms(claim) if "conditions" in (form["formal"] or ()))
        yield MainResult(result, own, _phrase(own, claims) + rest, list(stated))


def _standing_forms(claim: Record) -> list[Record]:
    return [claim] if claim["verdict"] != "refuted" else [r for r in claim["repairs"] if r["verdict"] != "refuted"][:1]


def _phrase(own: Standing, claims: Sequence[Record]) -> str:
    if own.key in ("refuted", "repaired") and (severities := standing.refutations(claims)):
        fault = "off by an erratum" if severities == {"erratum"} else "false as printed"
        return f"{fault}, and {'no repair is completely proved' if own.key == 'refuted' else WORDS['repaired']}"
    if own.key == "holds":
        unproved = [claim for claim in claims if claim["verdict"] == "holds"]
        is_mended = unproved and all(any(r["status"] == "proved" for r in claim["repairs"]) for claim in unproved)
        return "open as printed, and proved in a repaired form" if is_mended else "open (tested, but not proved)"
    return WORDS[own.key]


def sentence(claim: Record) -> str:
    """The term in one sentence, with the algorithm and the hypotheses that it takes."""
    formal, rules = claim["formal"], standing.taken(claim)
    algorithms, hypotheses = (_labels(rules, kind) for kind in ("algorithm", "hypothesis"))
    setting = " ".join(f"{word} {names}" for word, names in (("for", algorithms), ("under", hypotheses)) if names)
    conditions = _listed([f"${condition}$" for condition in formal["conditions"]])
    text = f"{setting}: " * bool(setting) + f"if {conditions}, then " * bool(conditions) + f"${formal['conclusion']}$."
    return text[0].upper() + text[1:]


def _labels(rules: Sequence[Record], kind: str) -> str:
    own = (rule for rule in rules if rule["kind"] == kind)
    return _listed([*dict.fromkeys(f"{r['name']} (added)" if r["standing"] == "added" else r["label"] for r in own)])


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def symbols(claim: Record) -> str:
    """What the sentence's indices and derived quantities are, in a line."""
    formal = claim["formal"]
    visible = claim["paper"].mentioned(sentence(claim), claim["paper"].glossary(claim), every_letter=True)
    meanings = ((entry["name"], formal["meanings"].get(entry["name"]) or entry["about"]) for entry in visible)
    return " · ".join(f"${name}$: {meaning}" for name, meaning in meanings if meaning and name not in ("i", "k"))


def caveats(run: Run, claims: Sequence[Record]) -> list[str]:
    """The readings that the claims rest on, and each finding that stands beside a rule of theirs."""
    rules = {rule["name"]: rule for claim in claims for rule in standing.taken(claim)}.values()
    said = [claim["reading"] for claim in claims]
    said += [f"“{rule['name']}” is a reading." for rule in rules if rule["standing"] == "reading" and not any(said)]
    answered = (rule["mends"] for rule in rules if rule["mends"] and rule["standing"] != "added")
    beside = (run.finding_named(name, claims[0]["paper"]) for name in dict.fromkeys(answered))
    return list(dict.fromkeys(filter(None, [*said, *(_beside(run, finding) for finding in beside if finding)])))


def _beside(run: Run, finding: Finding) -> str:
    is_tested = any(run.claims[key]["status"] != "proved" for key in finding.repairs if key in run.claims)
    tested = " That the mended step can always be taken is tested, and not proved." * is_tested
    return f"This covers the algorithm with {finding.label} ({finding.name}) mended.{tested}"


def lines(run: Run, paper: Paper, with_symbols: bool = False) -> list[str]:
    """A heading, and then a line for each main result."""
    heading = [f"{paper.name}.", paper.details.get("bound"), standing.tally([paper]), standing.findings(run, [paper])]
    if major := [finding.subject_in(paper) for finding in run.findings_in(paper) if finding.severity == "substantive"]:
        heading.append(f"Substantive: {'; '.join(major)}.")
    found = [" ".join(filter(None, heading))]
    for main in main_results(run, paper):
        repairs = f" ({'; '.join(main.standing.repairs)})" * bool(main.standing.repairs)
        parts = [f"{main.result.name} is {main.phrase}{repairs}."]
        for claim in main.theorems:
            parts += [f"{claim['name']}." * (len(main.theorems) > 1 or bool(claim["form"])), sentence(claim)]
            parts += [f"({symbols(claim)})"] if with_symbols else []
        found.append(" ".join(filter(None, [*parts, *caveats(run, main.theorems)])))
    return found
