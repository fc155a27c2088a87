"""The pytest plugin: each claim is one item, whose result travels in its report.

pytest loads this module in every project of the environment, so the search and the prover are imported late.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from verify import catalog, messages
from verify.claims import Claim
from verify.errors import UsageError
from verify.settings import PROFILES, Settings
from verify.sources import source_name

if TYPE_CHECKING:
    from verify.runner import Runner

RESULT = "lemmacheck"  # the name of the user property that holds a claim's record
_RUNNER = pytest.StashKey["Runner"]()


def pytest_addoption(parser: pytest.Parser) -> None:
    option = parser.getgroup("lemmacheck").addoption
    option("--claim-seed", type=int, default=0, help="the seed of the search")
    option("--claim-profile", choices=PROFILES, default="default", help="how hard to look")
    option("--claim-digits", type=int, default=50, help="the working precision")
    option("--claim-time-limit", type=float, help="seconds after which one evaluation is a hang")
    option("--no-witnesses", action="store_true", help="ignore the pinned witnesses")
    option("--claim", action="append", metavar="ID", help="check only the claim with this id; may be repeated")
    # xdist would rewrite a bare path for a remote worker, or refuse it.
    option("--claim-file", action="append", metavar="PATH", help="collect this file, in place of the arguments")


def pytest_configure(config: pytest.Config) -> None:
    config.args = config.getoption("claim_file") or config.args
    try:
        _settings(config)
    except UsageError as error:
        raise pytest.UsageError(str(error)) from None


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "ClaimFile | None":
    named = parent.config.getoption("claim") and parent.session.isinitpath(file_path)
    return ClaimFile.from_parent(parent, path=file_path) if named or catalog.declares_claims(file_path) else None


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = [report for group in terminalreporter.stats.values() for report in group]
    if records := [record for report in reports if (record := record_in(report))]:
        terminalreporter.write_line(f"lemmacheck: {messages.verdict_counts(records)}")


def record_in(report: Any) -> dict[str, Any] | None:
    text = dict(getattr(report, "user_properties", ())).get(RESULT)
    return json.loads(text) if text and report.when == "call" else None


class ClaimFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        try:
            claims = catalog.load(self.path)
        except UsageError as error:
            raise self.CollectError(str(error)) from None
        wanted = self.config.getoption("claim")
        for claim in claims:
            if not wanted or claim.id in wanted:
                yield ClaimItem.from_parent(self, name=claim.id, claim=claim)


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim
        # With --dist loadgroup, claims that share runs go to the same worker.
        self.add_marker(pytest.mark.xdist_group(source_name(claim.given)))

    def runtest(self) -> None:
        record = self._runner().check(self.claim)
        self.user_properties.append((RESULT, json.dumps(record)))
        if not record["passed"]:
            pytest.fail(messages.failure(record), pytrace=False)
        if record["verdict"] == "refuted":
            pytest.xfail("refuted, by its pinned witness")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.claim.function.__code__.co_firstlineno - 1, self.claim.id

    def _runner(self) -> "Runner":
        from verify.runner import Runner

        if _RUNNER not in self.config.stash:
            claims = [item.claim for item in self.session.items if isinstance(item, ClaimItem)]
            self.config.stash[_RUNNER] = Runner(claims, _settings(self.config))
        return self.config.stash[_RUNNER]


def _settings(config: pytest.Config) -> Settings:
    given = config.option
    return Settings(
        given.claim_seed, given.claim_profile, given.claim_digits, not given.no_witnesses, given.claim_time_limit
    )
