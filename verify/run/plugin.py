"""Claims as items of pytest, whose results travel in their reports. `lemmacheck_pytest` loads this late."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path
from typing import Any

import pytest

from verify.errors import UsageError
from verify.language.claims import Claim
from verify.language.settings import Settings
from verify.language.sources import source_name
from verify.limits import collect_garbage_rarely
from verify.results.runs import passes
from verify.run import catalog, messages

RESULT = "lemmacheck"  # the name of the user property that holds a claim's record
_RUNNER = pytest.StashKey[Any]()
_CHILD = pytest.StashKey[Any]()


def check_options(config: pytest.Config) -> None:
    try:
        _settings(config)
    except UsageError as error:
        raise pytest.UsageError(str(error)) from None


def summarise(terminalreporter: Any) -> None:
    reports = [report for group in terminalreporter.stats.values() for report in group]
    if records := [record for report in reports if (record := record_in(report))]:
        terminalreporter.write_line(f"lemmacheck: {messages.verdict_counts(records)}")


def record_in(report: Any) -> dict[str, Any] | None:
    text = dict(getattr(report, "user_properties", ())).get(RESULT)
    return json.loads(text) if text and report.when == "call" else None


class ClaimFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        files = self.config.getoption("lemmacheck_files", None) or [self.path]
        try:
            claims = [claim for file in files for claim in catalog.load(Path(file), _settings(self.config).seconds)]
        except UsageError as error:
            raise self.CollectError(str(error)) from None
        wanted = set(self.config.getoption("lemmacheck_ids", None) or ())
        claims = [claim for claim in claims if not wanted or claim.id in wanted]
        # With --dist loadgroup, claims that share runs go to the same worker. So do those that share proofs, if there
        # are papers enough to keep every worker busy.
        workers = getattr(self.config, "workerinput", {}).get("workercount", 1)
        by_paper = len({claim.paper.key for claim in claims}) > 2 * workers
        for claim in claims:
            group = claim.paper.key if by_paper else source_name(claim.given)
            yield ClaimItem.from_parent(self, name=claim.id, claim=claim, group=group)


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, group: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim
        if hasattr(self.config.option, "dist"):
            self.add_marker(pytest.mark.xdist_group(group))
        if self.config.getoption("hypothesis_show_statistics", False):
            from verify.search.statistics import STAND_IN

            self.obj = STAND_IN

    def runtest(self) -> None:
        record = self._in_a_child() if self.claim.policy.is_isolated else self._here()
        self.user_properties.append((RESULT, json.dumps(record)))
        if hasattr(self, "obj") and record["verdict"] != "error":
            from verify.search.statistics import run_to_the_end

            run_to_the_end(self.claim, _settings(self.config), record["drawn"])
        if not passes(record, self.config.getoption("lemmacheck_require_proofs", False)):
            pytest.fail(messages.failure(record), pytrace=False)
        if record["verdict"] == "refuted":
            pytest.xfail("refuted, by its pinned witness")

    def repr_failure(self, excinfo: Any, style: Any = None) -> Any:
        """An expected refutation needs no traceback, and pytest takes a tenth of a second to make one."""
        return (
            str(excinfo.value)
            if excinfo.errisinstance(pytest.xfail.Exception)
            else super().repr_failure(excinfo, style)
        )

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.claim.path, self.claim.code.co_firstlineno - 1, self.claim.id

    def _here(self) -> Any:
        from verify.run.runner import Runner

        if self.config.getoption("lemmacheck_tune", False):
            collect_garbage_rarely()
        if _RUNNER not in self.config.stash:
            self.config.stash[_RUNNER] = Runner(self._claims(isolated=False), _settings(self.config))
        return self.config.stash[_RUNNER].check(self.claim)

    def _in_a_child(self) -> Any:
        from verify.run import runner  # noqa: F401 (so that each fork finds it loaded)
        from verify.run.child import Child

        if _CHILD not in self.config.stash:
            self.config.stash[_CHILD] = Child(self._claims(isolated=True), _settings(self.config))
            self.config.add_cleanup(self.config.stash[_CHILD].stop)
        return self.config.stash[_CHILD].check(self.claim)

    def _claims(self, isolated: bool) -> list[Claim]:
        claims = (item.claim for item in self.session.items if isinstance(item, ClaimItem))
        return [claim for claim in claims if claim.policy.is_isolated == isolated]


def _settings(config: pytest.Config) -> Settings:
    given = {name: config.getoption(f"lemmacheck_{name}", None) for name in (field.name for field in fields(Settings))}
    if (seed := config.getoption("hypothesis_seed", None)) is not None:
        if given["seed"] is not None:
            raise UsageError("--claim-seed and --hypothesis-seed both set the seed; give one of them")
        given["seed"] = int(seed) if seed.removeprefix("-").isdecimal() else zlib.crc32(seed.encode())
    return Settings(**{name: value for name, value in given.items() if value is not None})
