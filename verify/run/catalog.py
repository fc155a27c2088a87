"""Finds claims: the built-in ones, those in a user's files, and those that a command line names."""

import difflib
import importlib
import os
import re
import traceback
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

from lemmacheck_files import declares_claims
from verify.errors import TimeUp, UsageError
from verify.language.claims import Claim, declared_in
from verify.language.policy import BUILT_IN
from verify.limits import time_limit
from verify.run.imports import import_file

LEAST_IMPORT_SECONDS = 5  # whatever the time limit, since libraries are slow to load


def built_in(keys: Sequence[str] = ()) -> list[Claim]:
    """Of the papers with these keys, or of all."""
    return [claim for key, folder in _papers().items() if key in keys or not keys for claim in load(folder)]


def load(path: Path, seconds: float = 60) -> list[Claim]:
    """The claims of a file, or of the files below a folder, in the order of their declaration."""
    if path.is_dir():
        return [claim for file in _files_below(path) for claim in load(file, seconds)]
    namespace = vars(_import(path.resolve(), seconds))
    named = [value for value in namespace.values() if isinstance(value, Claim) and value.namespace is namespace]
    named = [claim for claim in named if not claim.original]
    # A name may hold a changed copy of what was declared.
    copies = {(claim.id, claim.function): claim for claim in named}
    claims = [*(copies.get((claim.id, claim.function), claim) for claim in declared_in(namespace)), *named]
    claims = sorted(dict.fromkeys(claims), key=lambda claim: claim.code.co_firstlineno)
    _refuse_duplicates(claims)
    _refuse_built_in_ids(claims)
    return claims


def users_files(targets: Sequence[str]) -> list[Path]:
    """Those that `select` would import."""
    paths = [Path(target) for target in targets if _is_path(target)]
    files = (file for path in paths for file in (_files_below(path) if path.is_dir() else [path]))
    return [file for file in files if file.exists() and not file.resolve().is_relative_to(BUILT_IN)]


def _files_below(folder: Path) -> list[Path]:
    visible = (file for file in folder.rglob("*.py") if not any(p[0] == "." for p in file.relative_to(folder).parts))
    return [file for file in sorted(visible) if declares_claims(file)]


def built_in_ids(claim_id: str) -> list[str]:
    """Those of the paper with which this id begins, if that is one of ours."""
    key = claim_id.lower().split("/")[0]
    is_ours = key.replace("-", "_") in os.listdir(BUILT_IN) and key in _papers()  # the first imports nothing
    return [claim.id for claim in built_in([key])] if is_ours else []


def select(targets: Sequence[str], seconds: float = 60) -> tuple[list[Claim], bool]:
    """The claims that these paths and id prefixes name, and whether that leaves out none of their files or papers.

    Prefixes choose among the claims of the paths, if there are any, and otherwise among the built-in ones.
    """
    paths = [Path(target) for target in targets if _is_path(target)]
    prefixes = [target for target in targets if not _is_path(target)]
    pool = list(dict.fromkeys(claim for path in paths for claim in _load_some(path, seconds))) or candidates(prefixes)
    _refuse_duplicates(pool)
    named = {claim for prefix in prefixes for claim in matching(prefix, pool)}
    chosen = [claim for claim in pool if claim in named or not prefixes]
    return chosen, len(chosen) == len(pool) and _has_all_papers_or_none(pool)


def matching(prefix: str, pool: Sequence[Claim]) -> list[Claim]:
    """`arc` does not name `arc-convex`, nor `lemma-3.1` `lemma-3.10`, unless nothing else begins so."""
    prefix = prefix.lower()
    begun = [claim for claim in pool if claim.id.startswith(prefix)]
    if not begun:
        stems = {claim.id[: end.start()] for claim in pool for end in re.finditer(r"[/~]|$", claim.id)}
        nearest = difflib.get_close_matches(prefix, sorted(stems), n=3, cutoff=0.4)
        hint = f"did you mean {' or '.join(nearest)}?" if nearest else "`lemmacheck list` shows them all"
        raise UsageError(f"no claim has the id {prefix}; {hint}")
    return [claim for claim in begun if claim.id[len(prefix) :][:1] in ("", "/", "~")] or begun


def _papers() -> dict[str, Path]:
    """The built-in papers are found by name and loaded as data, like a user's files."""
    package = importlib.import_module(BUILT_IN.name)
    return {key: BUILT_IN / key.replace("-", "_") for key in (*package.PAPERS, *package.SUPPLEMENTS)}


def candidates(prefixes: Sequence[str]) -> list[Claim]:
    """Papers that no prefix names are not imported, which makes a run of one claim start sooner."""
    keys = [prefix.lower().split("/")[0] for prefix in prefixes]
    return built_in(keys if set(keys) <= set(_papers()) else ())


def _has_all_papers_or_none(pool: Sequence[Claim]) -> bool:
    keys = {claim.paper.key for claim in pool if claim.policy.is_shipped}
    return not keys or (keys == set(_papers()) and set(built_in()) <= set(pool))


def _is_path(target: str) -> bool:
    """A folder that happens to be named like a paper is not a path, unless it declares claims."""
    path = Path(target)
    if target.endswith(".py") or target.startswith((".", "/")):
        return True
    return bool(target) and path.is_dir() and any(map(declares_claims, path.rglob("*.py")))


def _load_some(path: Path, seconds: float) -> list[Claim]:
    if not path.exists():
        raise UsageError(f"there is no file {path}")
    if not (claims := load(path, seconds)):
        raise UsageError(f"{path} declares no claim; mark a function with @claim(...)")
    return claims


def _refuse_duplicates(claims: Sequence[Claim]) -> None:
    for claim_id, count in Counter(claim.id for claim in claims).items():
        if count > 1:
            places = " and ".join(claim.location for claim in claims if claim.id == claim_id)
            raise UsageError(f"{places} have the same id, {claim_id}; tell them apart with equation= or form=")


def _refuse_built_in_ids(claims: Sequence[Claim]) -> None:
    for claim in claims:
        if not claim.policy.is_shipped and claim.id in built_in_ids(claim.id):
            raise UsageError(
                f"{claim.location}: {claim.id} is the id of a built-in claim; rename the file, or give its PAPER "
                "another key"
            )


def _import(path: Path, seconds: float) -> ModuleType:
    try:
        with time_limit(max(seconds, LEAST_IMPORT_SECONDS), "its import"):
            return import_file(path)
    except (Exception, SystemExit, TimeUp) as error:
        raise UsageError(f"{_blame(error, path)}: {type(error).__name__}: {error}") from error


def _blame(error: BaseException, path: Path) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    line = lines[-1] if lines else getattr(error, "lineno", None)
    return f"{path.name}:{line}" if line else path.name
