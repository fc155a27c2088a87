"""Recognises a file of claims without importing it. The engine and the pytest plugin both ask, so it needs neither."""

import ast
import re
from pathlib import Path

_DECLARERS = ("claim", "theorem")


def declares_claims(path: Path) -> bool:
    """Whether the file imports `verify`, and uses its `claim` or `theorem` in any way or under any name."""
    if path.suffix != ".py" or path.name.startswith("test_"):
        return False
    text = path.read_bytes()
    if not (re.search(rb"(from|import) verify\b", text) and re.search(rb"\b(claim|theorem)\b", text)):
        return False
    try:
        nodes = list(ast.walk(ast.parse(text)))
    except (SyntaxError, ValueError, RecursionError):
        return True  # so that its error is shown
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom) and node.module in ("verify", "verify.proof")]
    names = {alias.asname or alias.name for node in imports for alias in node.names if alias.name in _DECLARERS}
    used = [node.func for node in nodes if isinstance(node, ast.Call)]
    used += [decorator for node in nodes for decorator in getattr(node, "decorator_list", ())]
    return bool(names) or any(getattr(node, "id", getattr(node, "attr", "")) in _DECLARERS for node in used)
