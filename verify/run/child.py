"""Checks a user's claims in a child process, so that none can end the run, or pass it, by ending its process."""

import multiprocessing
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.run import catalog
from verify.run.records import Record
from verify.run.runner import Runner
from verify.search.limits import collect_garbage_rarely

Address = tuple[Path, str]  # a claim's file and id

# A fork starts at once, and keeps whatever a conftest.py has set up. It is safe on Linux only.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


class ProcessEnded(Exception):
    """The claim ended its process, even when checked by itself."""


class Child:
    def __init__(self, claims: Sequence[Claim], settings: Settings) -> None:
        self.together, self.settings = list(claims), settings
        self.process: Any = None
        self.pipe: Any = None

    def check(self, claim: Claim) -> Record:
        """Claims with one source are surveyed together. If that ends the process, each is tried by itself."""
        try:
            return self._ask(claim)
        except ProcessEnded:
            if claim not in self.together:
                raise
        self.together = [other for other in self.together if other.given is not claim.given]
        return self._ask(claim)

    def stop(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()
            self.pipe.close()
            self.process = None

    def _ask(self, claim: Claim) -> Record:
        if not self.process:
            self._start()
        try:
            self.pipe.send((claim.path, claim.id))
            record = self.pipe.recv()
        except (EOFError, OSError):
            self.process.join(5)
            code = self.process.exitcode
            self.stop()
            raise ProcessEnded(f"the claim ended its process, with exit code {code}") from None
        if isinstance(record, BaseException):
            self.stop()
            raise record
        self.together = [other for other in self.together if other is not claim]
        return dict(record)

    def _start(self) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self.pipe, theirs = context.Pipe()
        addresses = [(claim.path, claim.id) for claim in self.together]
        self.process = context.Process(target=_serve, args=(theirs, self.pipe, addresses, self.settings))
        self.process.start()
        theirs.close()


def _serve(pipe: Any, parents_end: Any, addresses: list[Address], settings: Settings) -> None:
    parents_end.close()  # or this process would never see its parent go
    collect_garbage_rarely()
    claims = {
        (claim.path, claim.id): claim for path in {path: 0 for path, _ in addresses} for claim in catalog.load(path)
    }
    runner = Runner([claims[address] for address in addresses], settings)
    with suppress(EOFError, OSError):
        try:
            while True:
                path, claim_id = pipe.recv()
                pipe.send(runner.check(next(claim for claim in catalog.load(path) if claim.id == claim_id)))
        except KeyboardInterrupt as interrupt:
            pipe.send(interrupt)
        except BaseException as error:  # such as pytest.skip(), which must not pass a claim either
            pipe.send(ProcessEnded(f"its check was ended by {type(error).__name__}: {error}"))
