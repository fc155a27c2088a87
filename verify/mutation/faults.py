"""Faults that are seeded into an algorithm from outside its source, to see whether a claim notices."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from types import ModuleType
from typing import Any
from unittest.mock import patch


@dataclass(frozen=True)
class Fault:
    """A paper's package lists these as FAULTS in its faults.py."""

    name: str
    owner: Any
    """The module or class that holds the function to corrupt."""
    attribute: str
    corrupt: Callable[[Any], Any]
    """From the right function to the faulty one."""
    harmless: str = ""
    """Why no claim can catch it, if none can."""

    @contextmanager
    def seeded(self) -> Iterator[None]:
        original = getattr(self.owner, self.attribute)
        faulty, holders = self.corrupt(original), [self.owner]
        if isinstance(self.owner, ModuleType):  # other modules may have imported the function by name
            modules = list(sys.modules.values())
            holders = [m for m in modules if getattr(m, "__dict__", {}).get(self.attribute) is original]
        with ExitStack() as stack:
            for holder in holders:
                stack.enter_context(patch.object(holder, self.attribute, faulty))
            yield
