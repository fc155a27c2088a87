"""`lemmacheck extremes`: pins the tightest instances of the last run, where they beat those that are pinned."""

from argparse import Namespace

from verify.commands import console
from verify.errors import UsageError
from verify.language.numbers import decimal
from verify.language.settings import Settings
from verify.results.runs import PARTIAL, RESULTS_FILE, read_results
from verify.run import catalog
from verify.run.extremes import keep_if_tighter


def main(arguments: Namespace) -> int:
    claims = {claim.id: claim for claim in catalog.select(arguments.targets)[0]}
    paths = [path for folder in (arguments.out, arguments.out / PARTIAL) if (path := folder / RESULTS_FILE).exists()]
    records = [record for path in paths for record in read_results(path)["claims"] if record["id"] in claims]
    if not records:
        raise UsageError(f"{arguments.out} has no results for these claims; give the targets that `lemmacheck run` had")
    improved = set()
    for record in records:
        extremal = record.get("extremal")
        if record["verdict"] not in ("proved", "holds") or record.get("fixed") or not (extremal and extremal["replay"]):
            continue
        if kept := keep_if_tighter(claims[record["id"]], extremal["choices"], Settings()):
            old, new = kept
            before = f"from {decimal(old.tightness)} to " if old else ""
            console.say(f"{record['id']}: tightness {before}{decimal(new.tightness)}")
            improved.add(record["id"])
    console.say(f"Pinned in extremes/, beside the claims: {len(improved)}" if improved else "No extreme has improved.")
    return 0
