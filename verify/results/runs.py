"""results.json: all that one run found."""

import platform
import subprocess
from collections.abc import Sequence
from dataclasses import asdict
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from verify.errors import UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.results.storage import read_document, require

Results = dict[str, Any]

VERDICTS = ("proved", "holds", "refuted", "inconclusive", "error")
RESULTS_FILE = "results.json"
PARTIAL = "partial"  # the folder for a run of fewer claims than the last
LIBRARIES = (
    "lemmacheck",
    "mpmath",
    "gmpy2",
    "python-flint",
    "hypothesis",
    "numpy",
    "scipy",
    "z3-solver",
    "cvc5",
    "pytest",
)


def provenance(settings: Settings) -> Results:
    """All that a run's results depend on, besides the claims."""
    return {
        "commit": _commit(),
        "seed": settings.seed,
        "profile": settings.profile,
        "digits": settings.digits,
        "witnesses": settings.witnesses,
        "versions": {"python": platform.python_version()} | {name: _version(name) for name in LIBRARIES},
    }


def assemble(header: Results, claims: Sequence[Claim], records: dict[str, Results], whole: bool) -> Results:
    finished = [claim for claim in claims if claim.id in records]
    _withdraw_unfounded_proofs(records)
    papers = {claim.paper.key: asdict(claim.paper) for claim in finished}
    return header | {
        "partial": not whole or len(finished) < len(claims),
        "papers": list(papers.values()),
        "claims": [records[claim.id] for claim in finished],
    }


def _withdraw_unfounded_proofs(records: dict[str, Results]) -> None:
    """A proof that rests on a claim with any other verdict is no proof."""
    for record in records.values():
        earlier = (records.get(key) for key in (record.get("proof") or {}).get("rests_on", ()))
        failed = next((other for other in earlier if other and other["verdict"] != "proved"), None)
        if failed and record["verdict"] == "proved":
            status = f"it rests on {failed['id']}, whose verdict is {failed['verdict']}"
            record |= {"verdict": "holds", "reason": f"not proved: {status}"}
            record["proof"] |= {"status": status, "kind": None}
            (record["constant"] or {}).pop("proved", None)
            return _withdraw_unfounded_proofs(records)


def passes(record: Results, require_proofs: bool) -> bool:
    return bool(record["passed"] and not (require_proofs and record["reason"].startswith("not proved")))


def read_results(path: Path) -> Results:
    header = {"commit": str, "seed": int, "profile": str, "digits": int, "versions": dict, "claims": list}
    results = read_document(path, "results", header)
    for number, record in enumerate(results["claims"], 1):
        context = f"{path} is damaged: claim {number}"
        require(record, {"id": str, "verdict": str, "instances": int}, context)
        if record["verdict"] not in VERDICTS:
            raise UsageError(f"{context} has the unknown verdict {record['verdict']!r}")
    return results


def destination(out: Path, results: Results) -> Path:
    """`out`, unless that would put fewer claims in the place of a full run's: then its folder partial/."""
    try:
        last = read_results(out / RESULTS_FILE)
    except UsageError:
        return out
    papers, last_papers = ({record["id"].split("/")[0] for record in run["claims"]} for run in (results, last))
    covers = not results["partial"] and papers >= last_papers
    return out if covers or last.get("partial") else out / PARTIAL


def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return "not installed"


def _commit() -> str:
    """The commit of this code's checkout, with + if it has changes. An installed copy gives its version."""
    root = Path(__file__).parents[2]
    if (root / ".git").exists():
        try:
            git = ["git", "-C", str(root)]
            commit = subprocess.run([*git, "rev-parse", "HEAD"], capture_output=True, text=True, check=True)
            changed = subprocess.run([*git, "diff", "--quiet", "HEAD", "--", ":!reports"], check=False)
            return commit.stdout.strip() + ("+" if changed.returncode else "")
        except (OSError, subprocess.CalledProcessError):
            pass
    return f"release {version('lemmacheck')}"
