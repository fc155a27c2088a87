"""`lemmacheck axioms`: what a proof may cite, besides its assumptions."""

import inspect
from argparse import Namespace
from collections.abc import Callable
from typing import Any

from verify.commands import console
from verify.errors import UsageError
from verify.logic.kernel import AXIOMS
from verify.proof import axioms, library
from verify.results.prose import plain


def main(arguments: Namespace) -> int:
    groups = {
        "Axioms": {f"axioms.{name}": getattr(axioms, name) for name in AXIOMS},
        "Library": {f"library.{name}": getattr(library, name) for name in library.__all__},
    }
    entries = {title: [_entry(*pair) for pair in group.items()] for title, group in groups.items()}
    found = {title: [e for e in group if arguments.word.lower() in e.lower()] for title, group in entries.items()}
    if not any(found.values()):
        raise UsageError(f"nothing mentions {arguments.word!r}; `lemmacheck axioms` lists them all")
    for title, group in found.items():
        if group:
            console.heading(title)
            console.say("\n".join(group))
    return 0


def _entry(name: str, function: Callable[..., Any]) -> str:
    parameters = (
        p.replace(annotation=p.empty, default=p.empty) for p in inspect.signature(function).parameters.values()
    )
    shown = [f"{p}=" if p.kind is p.KEYWORD_ONLY else str(p) for p in parameters]
    return f"{name}({', '.join(shown)})\n    {plain(inspect.getdoc(function) or '')}"
