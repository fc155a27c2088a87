"""The entry point of the pytest plugin.

pytest loads this module in every project of the environment, and some have a `verify` of their own. So it stands
outside our packages, and imports nothing of theirs until it meets a file of claims.
"""

from collections.abc import Generator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pytest

from lemmacheck_files import declares_claims

_OPTIONS: dict[str, tuple[str, dict[str, Any], str]] = {
    "--claim-seed": ("seed", {"type": int, "metavar": "N"}, "the seed of the search"),
    "--claim-profile": ("profile", {"metavar": "NAME"}, "how hard to look: quick, default or deep"),
    "--claim-digits": ("digits", {"type": int, "metavar": "N"}, "the working precision"),
    "--claim-time-limit": ("time_limit", {"type": float, "metavar": "SECONDS"}, "after which one evaluation is a hang"),
    "--no-witnesses": ("witnesses", {"action": "store_false"}, "ignore the pinned witnesses and extremes"),
    "--require-proofs": ("require_proofs", {"action": "store_true"}, "fail a claim whose proof does not go through"),
    "--claim": ("ids", {"action": "append", "metavar": "ID"}, "check only the claim with this id; may be repeated"),
    "--claim-workers-are-ours": ("tune", {"action": "store_true"}, "for `lemmacheck run`: tune the garbage collector"),
    # xdist would rewrite a bare path for a remote worker, and pytest refuses one with square brackets.
    "--claim-file": ("files", {"action": "append", "metavar": "PATH"}, "collect this file, in place of the arguments"),
}


@pytest.hookimpl(wrapper=True)
def pytest_load_initial_conftests(parser: pytest.Parser, args: list[str]) -> Generator[None, None, None]:
    """Our options come after those of the project's conftest.py, and only where they are asked for and still free."""
    yield
    asked = {word.partition("=")[0] for word in args}
    for flag, (name, details, text) in _OPTIONS.items():
        if asked & {flag, "--help", "-h"} and flag in parser.parse_known_and_unknown_args([flag, "1"])[1]:
            parser.getgroup("lemmacheck").addoption(flag, dest=f"lemmacheck_{name}", help=text, **details)


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("lemmacheck_files", None):  # this module then stands for those files
        config.args, config.option.pyargs = [__name__], True


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.File | None:
    has_files, has_ids = (parent.config.getoption(f"lemmacheck_{name}", None) for name in ("files", "ids"))
    is_named = (has_files or has_ids) and parent.session.isinitpath(file_path)
    if not (is_named or (not has_files and declares_claims(file_path) and _verify_is_ours(file_path))):
        return None
    from verify.run import plugin

    plugin.check_options(parent.config)
    return plugin.ClaimFile.from_parent(parent, path=file_path)


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = (report for group in terminalreporter.stats.values() for report in group)
    if any(name == "lemmacheck" for report in reports for name, _ in getattr(report, "user_properties", ())):
        from verify.run import plugin

        plugin.summarise(terminalreporter)


def _verify_is_ours(file: Path) -> bool:
    """Whether `import verify` in that file means this project's engine."""
    spec, ours = find_spec("verify"), Path(__file__).with_name("verify")
    shadowed = any((folder / "verify.py").exists() for folder in (file.parent, Path.cwd()))
    return not shadowed and bool(spec and spec.origin) and Path(str(spec and spec.origin)).parent == ours
