"""Makes a failing input easy to read: few variables, many zeros and short numbers."""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement

import numpy as np

from verify.audit.problems import Problem

ENTRY_BY_ENTRY = 6  # the largest n for which that is worth its cost


def shrink(problem: Problem, fails: Callable[[Problem], bool], is_spent: Callable[[], bool]) -> Problem:
    tried: set[str] = set()
    while True:
        for candidate in _simpler(problem):
            if is_spent():
                return problem
            if complexity(candidate) < complexity(problem) and repr(candidate) not in tried:
                tried.add(repr(candidate))
                if fails(candidate):
                    problem = candidate
                    break
        else:
            return problem


def complexity(problem: Problem) -> tuple[int, int]:
    numbers = [problem.size, *problem.g, *(entry for row in problem.H for entry in row)]
    return len(problem.g), sum(1 if entry == 1 else len(repr(entry)) for entry in numbers if entry)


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
            rounded = np.vectorize(_rounded)
            yield problem.of(rounded(scaled.g, digits), rounded(scaled.H, digits), _rounded(scaled.size, digits))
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
    return 0, 1, -1 if x < 0 else 1, abs(x), _rounded(x, 1), _rounded(x, 3)


def _rounded(x: float, digits: int) -> float:
    return float(f"{x:.{digits}g}")
