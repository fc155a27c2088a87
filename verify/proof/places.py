"""Finds the line of a user's code that a statement or a step came from."""

import sys
from typing import Any

from verify.evaluation.doubts import Place


def caller() -> Place:
    """The nearest line outside this package, and outside what Python generates or wraps around it."""
    frame: Any = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        ("verify.proof", "contextlib", "dataclasses")
    ):
        frame = frame.f_back
    return frame.f_code.co_filename, frame.f_lineno
