"""Runs a user's code in a child process, so that none can end the run, hang it, or pass it by ending its process."""

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from verify.errors import UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.limits import watchdog
from verify.run import catalog, watch

Address = tuple[Path, str]  # a claim's file and id
Record = dict[str, Any]

# A fork starts at once, and keeps whatever a conftest.py has set up. It is safe on Linux only.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"


class _Ended(Exception):
    """Its arguments say whether the process hung, and what became of it."""


class _Process:
    def __init__(self, serve: Callable[..., Any], seconds: float, *arguments: Any) -> None:
        context: Any = multiprocessing.get_context(START_METHOD)
        self.seconds, self.temporary = seconds, TemporaryDirectory(prefix="lemmacheck-")
        self.folder, (self.pipe, theirs) = Path(self.temporary.name), context.Pipe()
        self.process = context.Process(target=_run, args=(serve, theirs, self.pipe, self.folder, *arguments))
        self.process.start()
        theirs.close()

    def ask(self, question: Any) -> Any:
        try:
            self.pipe.send(question)
            answer = self.pipe.recv()
        except (EOFError, OSError):
            self.process.join(5)
            raise _Ended(*watch.ending(self.folder, self.process.exitcode, self.seconds)) from None
        if isinstance(answer, BaseException):
            raise answer
        return answer

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        self.temporary.cleanup()


def _run(
    serve: Callable[..., Callable[[Any], Any]], pipe: Any, parents_end: Any, folder: Path, *arguments: Any
) -> None:
    parents_end.close()  # or this process would never see its parent go
    output = watch.be_watched(folder)
    with suppress(EOFError, OSError):
        try:
            answer = serve(*arguments)
            while True:
                watchdog.allow(None)
                question, output.lines = pipe.recv(), 0
                pipe.send(answer(question))
        except KeyboardInterrupt as interrupt:
            pipe.send(interrupt)
        except BaseException as error:  # such as pytest.skip(), which must not pass a claim either
            pipe.send(_Ended(False, f"was ended by {type(error).__name__}: {error}"))


def refuse_deadly_imports(targets: Sequence[str], seconds: float) -> None:
    """Imports the targets' files in a child first. Raises UsageError if one of them hangs, or ends the process."""
    if not (files := catalog.users_files(targets)):
        return
    process = _Process(_importer, seconds, seconds)
    try:
        for file in files:
            if problem := process.ask(file):
                raise UsageError(problem)
    except _Ended as ended:
        raise UsageError(f"the import of {file.name} {ended.args[1]}") from None
    finally:
        process.stop()


def _importer(seconds: float) -> Callable[[Path], str]:
    def problem_with(file: Path) -> str:
        try:
            catalog.load(file, seconds)
        except UsageError as error:
            return str(error)
        return ""

    return problem_with


class Child:
    def __init__(self, claims: Sequence[Claim], settings: Settings) -> None:
        self.together, self.settings = list(claims), settings
        self.process: _Process | None = None
        self.deadly: dict[Address, Record] = {}
        """The claims that ended a process. A proof that rests on one must not run it again."""

    def check(self, claim: Claim) -> Record:
        """Claims with one source are surveyed together. If that ends the process, each is tried by itself."""
        if any(other.given is claim.given for other in self.together if other is not claim):
            with suppress(_Ended):
                return self._ask(claim, shows_last_words=False)
            self.together = [other for other in self.together if other.given is not claim.given]
        try:
            return self._ask(claim, shows_last_words=True)
        except _Ended as ended:
            from verify.run.records import unfinished

            self.together = [other for other in self.together if other is not claim]
            return self.deadly.setdefault((claim.path, claim.id), unfinished(claim, *ended.args))

    def stop(self) -> None:
        if self.process:
            self.process.stop()
        self.process = None

    def _ask(self, claim: Claim, shows_last_words: bool) -> Record:
        addresses = [(other.path, other.id) for other in self.together]
        process = self.process or _Process(_checker, self.settings.seconds, addresses, self.deadly, self.settings)
        self.process = process
        try:
            record = process.ask((claim.path, claim.id))
        except BaseException:
            print(watch.printed(process.folder) * shows_last_words, end="")
            self.stop()
            raise
        print(watch.printed(process.folder), end="")
        self.together = [other for other in self.together if other is not claim]
        return dict(record)


def _checker(together: list[Address], deadly: dict[Address, Record], settings: Settings) -> Callable[[Address], Record]:
    from verify.run.runner import Runner

    paths = dict.fromkeys(path for path, _ in [*together, *deadly])
    claims = {(claim.path, claim.id): claim for path in paths for claim in catalog.load(path)}
    runner = Runner([claims[address] for address in together], settings)
    runner.records |= {claims[address]: record for address, record in deadly.items()}
    # Loading it again turns the imports back to the claim's folder.
    return lambda address: runner.check(next(claim for claim in catalog.load(address[0]) if claim.id == address[1]))
