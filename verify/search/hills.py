"""Where to start a search again, so that it does not climb the same hill twice."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def hilltops(scores: Sequence[float], points: Sequence[Mapping[Any, Any]]) -> list[int]:
    """The positions of the better half of the points, first those that are farthest from any point with a higher score.

    Such a point is likely to be the best on its hill. This is Preuss's nearest-better clustering. Each coordinate
    counts by its rank among the points, so its scale does not matter. A missing one ranks lowest.
    """
    if not points:
        return []
    order = sorted(range(len(scores)), key=lambda n: -scores[n])[: (len(scores) + 1) // 2]
    names = dict.fromkeys(name for point in points for name in point)
    ranks = np.array([_ranks([point.get(name) for point in points]) for name in names]).reshape(-1, len(points)).T
    distances = {
        n: np.abs(ranks[order[:better]] - ranks[n]).sum(axis=1).min(initial=10**9) for better, n in enumerate(order)
    }
    return sorted(order, key=lambda n: -distances[n])


def _ranks(values: list[Any]) -> list[float]:
    ordered = sorted(set(values), key=lambda value: (value is not None, isinstance(value, str), value))
    ranks = {value: rank / len(ordered) for rank, value in enumerate(ordered)}
    return [ranks[value] for value in values]
