"""`lemmacheck mutants`: measures the checkers' strength, and adds it to the results of the last run."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from verify.commands import console
from verify.errors import UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.limits import collect_garbage_rarely
from verify.mutation import measurements
from verify.results.folder import alone_in
from verify.results.runs import RESULTS_FILE, read_results
from verify.results.storage import write_document
from verify.results.witnesses import pinned_path
from verify.run import catalog
from verify.run.records import Record

Task = tuple[str, Callable[[], list[Record]]]
SUCCESS: dict[str, Callable[[Record], bool]] = {
    "tightened": lambda entry: entry["refuted"],
    "faults": lambda entry: entry["verdict"] == "refuted",
    "rediscovered": lambda entry: entry["found"],
    "proofs": lambda entry: entry["fails"] is not False,
}
HEADINGS = {
    "tightened": "claims refuted once tightened past their extreme",
    "faults": "seeded faults that refute a claim",
    "rediscovered": "refutations found again with no witness",
    "proofs": "proofs that fail once their constant, if they have one, is past an attained extreme",
}


def main(arguments: Namespace) -> int:
    path = arguments.out / RESULTS_FILE
    if not path.exists() and arguments.only in (None, "tightened", "proofs"):
        raise UsageError(f"{path} does not exist; `lemmacheck run` must find the extremes first")
    plan = (tuple(arguments.targets), arguments.only, arguments.seed, path)
    measured: dict[str, list[Record]] = {}
    tasks = _tasks(*plan)
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for (kind, _), entries in zip(tasks, pool.map(partial(_perform, plan), range(len(tasks)))):
            measured.setdefault(kind, []).extend(entries)
            for entry in entries:
                console.say(f"{kind}: {_line(kind, entry)}")
    for kind, entries in measured.items():
        console.say(f"\n{sum(map(SUCCESS[kind], entries))} of {len(entries)} {HEADINGS[kind]}")
        for entry in entries:
            if not SUCCESS[kind](entry):
                console.say(f"  {_line(kind, entry)}")
    if path.exists():
        with alone_in(arguments.out):
            _store(measured, arguments)
    failed = [entry for kind in ("faults", "proofs") for entry in measured.get(kind, []) if not SUCCESS[kind](entry)]
    return int(any(not entry.get("harmless") for entry in failed))


def _perform(plan: tuple, index: int) -> list[Record]:
    """Runs one task in a worker. Claims cannot be pickled, so the worker lists the tasks again from the plan."""
    collect_garbage_rarely()
    return _tasks(*plan)[index][1]()


@cache
def _tasks(targets: tuple[str, ...], only: str | None, seed: int, path: Path) -> list[Task]:
    claims, _ = catalog.select(targets)
    false = [claim for claim in claims if pinned_path(claim).exists()]
    sound, settings = [claim for claim in claims if claim not in false], Settings(seed, witnesses=False)
    tasks: list[Task] = []
    if only in (None, "tightened"):
        tasks += _tightening(sound, settings, path)
    if only in (None, "faults"):
        tasks += _faults(sound, settings)
    if only in (None, "rediscovered"):
        groups = measurements.by_source(false)
        tasks += [("rediscovered", partial(measurements.rediscovered, group, settings)) for group in groups]
    if only in (None, "proofs"):
        proved = {record["id"]: record for record in read_results(path)["claims"] if record["verdict"] == "proved"}
        for key in dict.fromkeys(claim.paper.key for claim in claims):
            group = [claim for claim in claims if claim.paper.key == key and claim.id in proved]
            tasks.append(("proofs", partial(measurements.proofs, group, proved)))
    return tasks


def _tightening(claims: list[Claim], settings: Settings, path: Path) -> Iterator[Task]:
    results = read_results(path)
    if results["seed"] == settings.seed:
        raise UsageError(f"the results used seed {settings.seed} too; choose a fresh one with --seed")
    records = {r["id"]: r for r in results["claims"] if r["verdict"] in ("holds", "proved") and r.get("tightness")}
    for group in measurements.by_source([claim for claim in claims if claim.id in records]):
        yield "tightened", partial(measurements.tightened, group, records, settings)


def _faults(claims: list[Claim], settings: Settings) -> Iterator[Task]:
    for key in dict.fromkeys(claim.paper.key for claim in claims):
        own = [claim for claim in claims if claim.paper.key == key]
        for fault in measurements.faults_of(own[0]):
            yield "faults", partial(measurements.caught, fault, own, settings)


def _line(kind: str, entry: Record) -> str:
    if kind == "faults":
        outcome = f"{entry['caught_by']} ({entry['verdict']})" if entry["caught_by"] else "survives"
        return f"{entry['paper']}: {entry['name']}: {outcome}" + (f". {entry['harmless']}" if entry["harmless"] else "")
    if kind == "proofs":
        outcomes = {True: "fails past the extreme", False: "PROVES A FALSE BOUND", None: "has no constant"}
        unneeded = f"; does not need {', '.join(entry['unneeded'])}" if entry["unneeded"] else ""
        return f"{entry['id']}: {outcomes[entry['fails']]}{unneeded}"
    if SUCCESS[kind](entry):
        return f"{entry['id']}: refuted"
    return f"{entry['id']}: not refuted" + (f", at {entry['reached']} of the bound" if entry.get("reached") else "")


def _store(measured: dict[str, list[Record]], arguments: Namespace) -> None:
    results = read_results(arguments.out / RESULTS_FILE)
    earlier = results.get("strength", {})
    kept = earlier if earlier.get("seed") == arguments.seed else {}
    for kind, entries in measured.items():  # a few claims measured again do not erase the rest
        merged = {(e.get("id"), e.get("paper"), e.get("name")): e for e in [*kept.get(kind, []), *entries]}
        kept[kind] = list(merged.values())
    results["strength"] = kept | {"seed": arguments.seed}
    write_document(arguments.out / RESULTS_FILE, results)
    if not arguments.no_report:
        from verify.report import build_report

        console.say(f"\nReport: {build_report(results, arguments.out)}")
