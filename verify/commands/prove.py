"""`lemmacheck prove`: the proofs alone, with no instance drawn."""

import os
import subprocess
import sys
import time
import traceback
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from verify.commands import console
from verify.errors import TimeUp, UsageError
from verify.language.claims import Claim
from verify.language.policy import BUILT_IN
from verify.language.settings import Settings
from verify.proof.diagnosis import Failure, failures
from verify.proof.prover import PROVED, has_proof, prove
from verify.run import catalog

POLL_SECONDS = 0.2


def main(arguments: Namespace) -> int:
    seconds = Settings(time_limit=arguments.time_limit).seconds
    if arguments.watch:
        return _watch(arguments.targets, seconds)
    claims = catalog.select(arguments.targets, seconds)[0]
    if not (proved := [claim for claim in claims if _has_proof(claim)]):
        raise UsageError("none of these claims has a proof; attach one with @proof_of")
    told: set[str] = set()
    failed = sum(not _report(claim, seconds, told) for claim in proved)
    rest = f", {len(claims) - len(proved)} with no proof" * (len(claims) > len(proved))
    console.say(f"\n{len(proved) - failed} of {len(proved)} proofs go through{rest}. `lemmacheck run` also tests them.")
    return int(failed > 0)


def _has_proof(claim: Claim) -> bool:
    try:
        return has_proof(claim)
    except Exception as error:  # a package's proofs/ is imported only now
        raise UsageError(_crash(error)) from error


def _report(claim: Claim, seconds: float, told: set[str]) -> bool:
    """Whether the proof goes through. A step that several proofs share is told of once."""
    try:
        if (status := prove(claim, seconds).status) == PROVED:
            console.say(f"{claim.id}: goes through")
            return True
        found = (failures(claim, seconds) if claim.formal else []) or [Failure(status.partition(". Countermodel")[0])]
    except (Exception, TimeUp) as error:
        found = [Failure(_crash(error))]
    new = [failure for failure in found if failure.problem not in told]
    told.update(failure.problem for failure in new)
    console.say(f"{claim.id}: fails" + ("" if new else ", at a step above"))
    for failure in new:
        console.say(f"  {failure.problem}")
        if failure.countermodel:
            console.say(f"    countermodel: {failure.countermodel}")
        if failure.hint:
            console.say(f"    it goes through with {failure.hint}")
    return False


def _crash(error: BaseException) -> str:
    engine = (str(Path(__file__).parents[1]), sys.base_prefix, "<")
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith(engine)]
    where = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}: " if frames else ""
    return f"{where}{type(error).__name__}: {error}"


def _watch(targets: list[str], seconds: float) -> int:
    """Each round is a new process, so that it imports the files as they now are. Ctrl-C ends it."""
    paths = [path for target in targets if (path := Path(target)).exists()] or [BUILT_IN]
    command = [sys.executable, "-B", "-P", "-m", "verify", "prove", f"--time-limit={seconds}", *targets]
    while True:
        before = _stamps(paths)
        subprocess.run(command, check=False)
        console.say("Waiting for a file to change. Ctrl-C ends this.\n")
        while _stamps(paths) == before:
            time.sleep(POLL_SECONDS)


def _stamps(paths: list[Path]) -> dict[Path, int]:
    """Of each folder's Python files; and for a file, of those beside it and in its proofs/."""
    groups = (
        [*p.rglob("*.py")] if p.is_dir() else [*p.parent.glob("*.py"), *p.parent.glob("proofs/*.py")] for p in paths
    )
    stamps = {}
    for file in (file for group in groups for file in group):
        with suppress(OSError):  # an editor may be replacing it
            stamps[file] = os.stat(file).st_mtime_ns
    return stamps
