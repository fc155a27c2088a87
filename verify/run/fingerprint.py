"""A digest of all the code and data that a claim's verdict depends on, so that a resumed run reuses nothing stale."""

import ast
import hashlib
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from verify.language.claims import Claim
from verify.results.witnesses import extreme_path, pinned_path
from verify.run.imports import LIBRARIES, OUR_PACKAGES


def fingerprints(claims: Sequence[Claim]) -> dict[str, str]:
    """By id: of lemmacheck, the claim's file less its other claims, what that imports or names, and its pinned
    files."""
    found = {claim.id: _ours().hex() for claim in claims if claim.policy.is_shipped}
    for file, group in groupby((claim for claim in claims if claim.id not in found), lambda claim: claim.path):
        members = list(group)
        shared, definitions = _split(file, members[0].namespace)
        for claim in members:
            witnesses = {pinned_path(claim), *(pinned_path(p) for p in claim.proof if isinstance(p, Claim))}
            pinned = b"".join(map(_contents, sorted({*witnesses, extreme_path(claim)})))
            own = _digest(definitions.get(claim, []), file)
            found[claim.id] = hashlib.sha256(_ours() + shared + own + pinned).hexdigest()
    return found


@cache
def _ours() -> bytes:
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for file in sorted(file for package in OUR_PACKAGES for file in (root / package).rglob("*")):
        if file.suffix in (".py", ".json"):
            digest.update(file.read_bytes())
    return digest.digest()


def _split(file: Path, namespace: dict[str, Any]) -> tuple[bytes, dict[Claim, list[ast.stmt]]]:
    """The digest of what the file's claims share, and the definitions that are one claim's alone.

    A definition is shared if anything mentions it, as a proof may, or if its name is used for another.
    """
    tree = ast.parse(file.read_bytes())
    uses = Counter(getattr(node, "name", "") for node in tree.body)
    uses.update(node.id for node in ast.walk(tree) if isinstance(node, ast.Name))
    shared, definitions = [], defaultdict(list)
    for node in tree.body:
        name = getattr(node, "name", "")
        if uses[name] == 1 and isinstance(namespace.get(name), Claim):
            definitions[namespace[name]].append(node)
        else:
            shared.append(node)
    return _digest(shared, file), definitions


def _digest(statements: list[ast.stmt], file: Path) -> bytes:
    """Of these statements of the file, and of all the other files that they need."""
    tree = ast.Module(statements, [])
    files = set(_named_files(tree, file))
    pending = list(files)
    while pending:
        new = _needs(pending.pop()) - files
        files, pending = files | new, [*pending, *new]
    return hashlib.sha256(ast.dump(tree).encode() + b"".join(map(_contents, sorted(files - {file})))).digest()


def _contents(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest() if file.is_file() else b"none"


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
