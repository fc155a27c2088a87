"""Shrinks a counterexample to the simplest choices that still make one.

Hypothesis can shrink only what it drew itself, and the local search finds counterexamples too.
"""

from collections.abc import Callable
from typing import TypeVar

from verify.errors import Unmet
from verify.language.sources import PROFILE, Instance

T = TypeVar("T")

ATTEMPTS = 800


def shrink(instance: Instance, failure: T, fails: Callable[[Instance], T | None]) -> tuple[Instance, T]:
    """A simpler instance for which `fails` still returns a failure, and that failure."""
    attempts = 0
    # First only the simplest value of each choice, which removes most of them cheaply; then every simpler one.
    for depth in (1, None, None, None):
        start = instance
        for name in [name for name in instance.choices if name != PROFILE]:
            if name not in instance.choices:
                continue
            for value in instance.domains[name].simpler(instance.choices[name])[:depth]:
                if (attempts := attempts + 1) > ATTEMPTS:
                    return instance, failure
                try:
                    candidate = Instance.near(instance.source, instance.choices | {name: value}, instance.digits)
                except Unmet:
                    continue
                if found := fails(candidate):
                    instance, failure = candidate, found
                    break
        if depth is None and instance is start:
            break
    return instance, failure
