"""Makes a failing input easy to read: few variables, many zeros and short numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations_with_replacement
from typing import Any, TypeVar

import numpy as np

from verify.audit.problems import Problem

ENTRY_BY_ENTRY = 6  # the largest n for which that is worth its cost

Shrunk = TypeVar("Shrunk", bound=Any)


def shrink(problem: Shrunk, fails: Callable[[Shrunk], bool], is_spent: Callable[[], bool], simpler: Any) -> Shrunk:
    """Takes any of `simpler(problem)` that has less `complexity` and still fails, for as long as there is one."""
    tried: set[str] = set()
    while True:
        for candidate in simpler(problem):
            if is_spent():
                return problem
            if candidate.complexity < problem.complexity and repr(candidate) not in tried:
                tried.add(repr(candidate))
                if fails(candidate):
                    problem = candidate
                    break
        else:
            return problem


def simpler_subproblems(problem: Problem) -> Iterator[Problem]:
    """A subproblem with bounds keeps them, or the first of them if it loses variables."""
    for other in _simpler(problem):
        yield replace(other, lower=problem.lower[: len(other.g)], upper=problem.upper[: len(other.g)])
    for i in range(len(problem.lower)):
        yield problem.without(i)
        for side, bounds, open_end in (("lower", problem.lower, -np.inf), ("upper", problem.upper, np.inf)):
            for value in (open_end, 0.0, np.sign(open_end), rounded(bounds[i], 1), rounded(bounds[i], 3)):
                yield replace(problem, **{side: [*bounds[:i], float(value), *bounds[i + 1 :]]})  # type: ignore[arg-type]


def _simpler(problem: Problem) -> Iterator[Problem]:
    """The boldest changes first."""
    g, H, size, n = np.array(problem.g), np.array(problem.H), problem.size, len(problem.g)
    yield problem.of(np.eye(n)[0], 0 * H, 1)
    yield problem.of(np.eye(n)[0], np.eye(n), 1)
    values, basis = np.linalg.eigh(H)
    yield problem.of(g @ basis, np.diag(values), size)
    for width in sorted({n // 2, n // 4, 1} - {0, n}, reverse=True):
        for start in range(0, n, width):
            kept = np.delete(np.arange(n), slice(start, start + width))
            yield problem.of(g[kept], H[np.ix_(kept, kept)], size)
    units = np.array([np.abs(g).max() or 1, np.abs(H).max() or 1])
    for scaled in (problem.scaled(*1 / units), problem.scaled(*2 ** -np.floor(np.log2(units))), problem):
        for digits in (1, 2, 3, 6, 17):
            short = np.vectorize(rounded)
            yield problem.of(short(scaled.g, digits), short(scaled.H, digits), rounded(scaled.size, digits))
    yield from (problem.of(g, H, other) for other in _shorter(size) if other)
    if n <= ENTRY_BY_ENTRY:
        for i in range(n):
            yield from (problem.of(np.where(np.arange(n) == i, other, g), H, size) for other in _shorter(g[i]))
        for i, j in combinations_with_replacement(range(n), 2):
            for other in _shorter(H[i, j]):
                changed = H.copy()
                changed[i, j] = changed[j, i] = other
                yield problem.of(g, changed, size)


def _shorter(x: float) -> tuple[float, ...]:
    return 0, 1, -1 if x < 0 else 1, abs(x), rounded(x, 1), rounded(x, 3)


def rounded(x: float, digits: int) -> float:
    return float(f"{x:.{digits}g}")
