"""A digest of all the code and data that a claim's verdict depends on, so that a resumed run reuses nothing stale."""

import ast
import hashlib
import os
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from verify.language.claims import Claim
from verify.results.witnesses import pinned_path
from verify.run.imports import LIBRARIES, OUR_PACKAGES


def fingerprint(claim: Claim) -> str:
    """Of lemmacheck, the claim's file less its other claims, what that imports or names, and the pinned witnesses."""
    digest = hashlib.sha256(_ours())
    if not claim.policy.is_shipped:
        tree = _without_other_claims(ast.parse(claim.path.read_bytes()), claim)
        digest.update(ast.dump(tree).encode())
        files = set(_named_files(tree, claim.path))
        pending = list(files)
        while pending:
            new = _needs(pending.pop()) - files
            files, pending = files | new, [*pending, *new]
        witnesses = {pinned_path(claim), *(pinned_path(p) for p in claim.proof if isinstance(p, Claim))}
        for file in sorted((files | witnesses) - {claim.path}):
            digest.update(file.read_bytes() if file.is_file() else b"none")
    return digest.hexdigest()


@cache
def _ours() -> bytes:
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for file in sorted(file for package in OUR_PACKAGES for file in (root / package).rglob("*")):
        if file.suffix in (".py", ".json"):
            digest.update(file.read_bytes())
    return digest.digest()


def _without_other_claims(tree: ast.Module, claim: Claim) -> ast.Module:
    """Another claim stays if anything mentions it, as a proof may."""
    namespace = claim.namespace
    others = {name for name, value in namespace.items() if isinstance(value, Claim) and value is not claim}
    others -= {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)} | {claim.function.__name__}
    return ast.Module([node for node in tree.body if getattr(node, "name", None) not in others], [])


@cache
def _needs(file: Path) -> set[Path]:
    if file.suffix != ".py" or str(file).startswith(LIBRARIES):
        return set()
    try:
        return set(_named_files(ast.parse(file.read_bytes()), file))
    except (SyntaxError, ValueError):
        return set()


def _named_files(tree: ast.AST, file: Path) -> Iterator[Path]:
    """The modules that the code imports anywhere, and the files, folders or modules whose names it spells out."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (path for alias in node.names for path in _modules(alias.name, [file.parent, *sys.path]))
        elif isinstance(node, ast.ImportFrom):
            roots = [file.parents[node.level - 1]] if node.level else [file.parent, *sys.path]
            yield from (path for alias in node.names for path in _modules(f"{node.module or ''}.{alias.name}", roots))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            paths = (folder / (node.value + end) for folder in (file.parent, Path.cwd()) for end in ("", ".py"))
            yield from (path.resolve() for path in paths if os.path.isfile(path))
            if node.value[:1].isalnum() and os.path.isdir(folder := file.parent / node.value):
                yield from (path.resolve() for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")


def _modules(name: str, roots: Sequence[Any]) -> Iterator[Path]:
    """The module, and the packages above it."""
    parts = [part for part in name.split(".") if part]
    if parts[0] in OUR_PACKAGES or parts[0] in sys.stdlib_module_names:
        return
    for stem in (Path(root, *parts[:depth]) for root in roots for depth in range(1, len(parts) + 1)):
        yield from (path.resolve() for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file())
