"""Checks a claim on a Hypothesis strategy in a process of its own.

Hypothesis mixes into its values the constants of whichever local modules are imported. A process that imports only the
claim's file draws the same values whatever else the run selects, and on whichever worker.
"""

import json
import os
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from verify.language.claims import Claim, declared_in
from verify.language.settings import Settings
from verify.language.strategies import FromStrategy
from verify.limits import watchdog
from verify.run import catalog, watch
from verify.run.records import Record, unfinished


def needs_isolation(claim: Claim) -> bool:
    """A claim that was made inside a function cannot be found again from another process."""
    return isinstance(claim.given, FromStrategy) and claim in declared_in(claim.namespace)


def check_alone(claim: Claim, settings: Settings) -> Record:
    with TemporaryDirectory() as folder:
        answer = Path(folder, "record.json")
        order = json.dumps([str(claim.path), claim.id, asdict(settings), folder])
        environment = os.environ | {"PYTHONHASHSEED": "0", "HYPOTHESIS_STORAGE_DIRECTORY": folder}
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, sys.path))
        watchdog.allow(None)  # that process has its own
        done = subprocess.run([sys.executable, "-P", "-m", __name__, order], env=environment, stderr=subprocess.DEVNULL)
        print(watch.printed(Path(folder)), end="")
        if answer.exists():
            return dict(json.loads(answer.read_bytes()))
        return unfinished(claim, *watch.ending(Path(folder), done.returncode, settings.seconds))


def _serve(path: str, claim_id: str, settings: Record, folder: str) -> None:
    from verify.run.runner import Runner

    watch.be_watched(Path(folder))
    [claim] = [claim for claim in catalog.load(Path(path)) if claim.id == claim_id]
    record = Runner([claim], Settings(**settings)).check_here(claim)
    watchdog.allow(None)
    Path(folder, "record.json").write_text(json.dumps(record))


if __name__ == "__main__":
    _serve(*json.loads(sys.argv[1]))
