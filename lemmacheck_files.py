"""Recognises a file of claims without importing it. The engine and the pytest plugin both ask, so it needs neither."""

import ast
import re
from functools import lru_cache
from pathlib import Path

_DECLARERS = frozenset({"claim", "theorem"})
_IMPORTS_VERIFY = re.compile(rb"(from|import|import [\w., ]+,) *verify\b")
_NAMES_A_DECLARER = re.compile(rb"\b(claim|theorem)\b")
_FROM_IMPORT = re.compile(r"^\s*from \.*([\w.]+) import (\([^)]*|.*)", re.MULTILINE)


def declares_claims(path: Path) -> bool:
    """Whether the file uses the `claim` or `theorem` of `verify`: under any name, or through a neighbour."""
    if path.suffix != ".py" or path.name.startswith("test_"):
        return False
    text = path.read_bytes()
    for module, names in _FROM_IMPORT.findall(text.decode(errors="replace")):
        taken = (
            re.findall(r"[@\s](\w+)\(", text.decode(errors="replace")) if "*" in names else re.findall(r"\w+", names)
        )
        if not _declarers_in(module, path).isdisjoint(taken):
            return True
    # A file that does not parse is taken, so that its error is shown.
    return _may_declare(text) and (not (tree := _parsed(text)) or _uses_a_declarer(tree))


def _declarers_in(module: str, importer: Path) -> frozenset[str]:
    """The names in that module which declare a claim: our two, and a neighbour's functions that use them."""
    if module in ("verify", "verify.proof"):
        return _DECLARERS
    places = (Path(folder, module.replace(".", "/") + ".py") for folder in importer.parents[:3])
    neighbour = None if module.startswith("verify.") else next(filter(Path.is_file, places), None)
    return _offered_by(neighbour.read_bytes()) if neighbour else frozenset()


@lru_cache(maxsize=256)
def _offered_by(text: bytes) -> frozenset[str]:
    if not (_may_declare(text) and (tree := _parsed(text))):
        return frozenset()
    functions = (node for node in tree.body if isinstance(node, ast.FunctionDef))
    return _DECLARERS | {function.name for function in functions if any(map(_uses_a_declarer, function.body))}


def _may_declare(text: bytes) -> bool:
    return bool(_IMPORTS_VERIFY.search(text) and _NAMES_A_DECLARER.search(text))


def _uses_a_declarer(tree: ast.AST) -> bool:
    nodes = list(ast.walk(tree))
    used = [node.func for node in nodes if isinstance(node, ast.Call)]
    used += [decorator for node in nodes for decorator in getattr(node, "decorator_list", ())]
    return any(getattr(node, "id", getattr(node, "attr", "")) in _DECLARERS for node in used)


def _parsed(text: bytes) -> ast.Module | None:
    try:
        return ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return None
