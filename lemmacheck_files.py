"""Recognises a file of claims without importing it. The engine and the pytest plugin both ask, so it needs neither."""

import ast
import re
from pathlib import Path

_DECLARERS = {"claim", "theorem"}
_IMPORTS_VERIFY = re.compile(rb"(from|import|import [\w., ]+,) *verify\b")


def declares_claims(path: Path) -> bool:
    """Whether the file uses the `claim` or `theorem` of `verify`, in any way, under any name or through a neighbour."""
    if path.suffix != ".py" or path.name.startswith("test_"):
        return False
    text = path.read_bytes()
    if not re.search(rb"\b(claim|theorem)\b", text):
        return False
    imports_verify = _IMPORTS_VERIFY.search(text)
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError, RecursionError):
        return bool(imports_verify)  # so that its error is shown
    imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
    if any(_offers_them(node.module or "", path) for node in imports if {a.name for a in node.names} & _DECLARERS):
        return True
    used = [node.func for node in nodes if isinstance(node, ast.Call)]
    used += [decorator for node in nodes for decorator in getattr(node, "decorator_list", ())]
    return bool(imports_verify) and any(getattr(node, "id", getattr(node, "attr", "")) in _DECLARERS for node in used)


def _offers_them(module: str, importer: Path) -> bool:
    neighbour = importer.parent / f"{module.rpartition('.')[2]}.py"
    is_ours = module in ("verify", "verify.proof")
    return is_ours or (neighbour.is_file() and bool(_IMPORTS_VERIFY.search(neighbour.read_bytes())))
