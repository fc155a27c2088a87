"""Whose arithmetic is checked when a refutation is confirmed.

A module or a package says so itself, in `__arithmetic__`, and the nearest declaration counts. Code that says nothing is
followed, whatever its name and wherever it lies.
"""

import sys
from collections.abc import Mapping
from typing import Any

FOLLOWED = "followed"
TRUSTED = "trusted"  # it is not followed, and its results are taken as right to three quarters of their digits
ON_BEHALF = "on behalf"  # it computes for its caller, and is followed if that is


def role_of(namespace: Mapping[str, Any]) -> str:
    """Of the module with these globals."""
    package = namespace.get("__package__") or ""
    while "__arithmetic__" not in namespace and package in sys.modules:
        namespace, package = vars(sys.modules[package]), package.rpartition(".")[0]
    return str(namespace.get("__arithmetic__", FOLLOWED))
