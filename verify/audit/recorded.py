"""Stored steps, each with the subproblem that it answers."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from reference_solvers.subproblems.inputs import exact_positive, exact_symmetric, exact_vector
from verify.audit import fields, files
from verify.audit.problems import SUBPROBLEMS, Problem
from verify.errors import UsageError


@dataclass(frozen=True)
class Record:
    problem: Problem
    step: list[float]
    is_single: bool
    """The step was stored in float32."""
    predicted: float | None
    unused: list[str]


def read(path: Path, subproblem: str | None) -> list[Record]:
    records = []
    for index, stored in enumerate(files.records_in(path), 1):
        try:
            records.append(_record(stored, subproblem))
        except ValueError as error:
            raise UsageError(f"{path}, record {index}: {error}") from None
    return records


def _record(stored: Any, subproblem: str | None) -> Record:
    allowed = [kind for name, kind in SUBPROBLEMS.items() if subproblem in (name, None)]
    has_bounds = isinstance(stored, dict) and bool({"lower", "upper"} & set(map(fields.proper_name, stored)))
    names = [
        "g",
        "H",
        "step",
        "lower",
        "upper",
        "predicted",
        *["x"] * has_bounds,
        *(kind.size_name for kind in allowed),
    ]
    found, unused = fields.resolved(stored, names, needed=("g", "H", "step"))
    kinds = [kind for kind in allowed if kind.size_name in found]
    if len(kinds) != 1:
        both = "both radius and sigma; say which counts, with `audit trust-region` or `audit cubic`"
        lack = both if kinds else f"no {' or '.join(kind.size_name for kind in allowed)}"
        raise ValueError(f"it has {lack}; its fields are {fields.listed(stored)}")
    name, g = kinds[0].size_name, exact_vector("g", np.atleast_1d(fields.array("g", found["g"])))
    rows = exact_symmetric("H", fields.matrix(found["H"], len(g)), len(g))
    step, size = (
        fields.vector("step", found["step"], len(g)),
        exact_positive(name, fields.one_number(name, found[name])),
    )
    problem = kinds[0](list(map(float, g)), [list(map(float, row)) for row in rows], float(size))
    problem = _bounded(problem, found) if "lower" in found or "upper" in found else problem
    predicted = fields.one_number("predicted", found["predicted"]) if "predicted" in found else None
    return Record(problem, step.tolist(), fields.array("step", found["step"]).dtype == np.float32, predicted, unused)


def _bounded(problem: Problem, found: dict[str, Any]) -> Problem:
    """The bounds are on the step or, if the record has x, on x + step."""
    n = len(problem.g)
    x, bounds = fields.vector("x", found.get("x", [0] * n), n), []
    for name, open_end in (("lower", -np.inf), ("upper", np.inf)):
        given = fields.array(name, found.get(name))
        values = np.full(n, given.item()) if given.size == 1 else fields.vector(name, given, n)
        bounds.append(np.where(np.isnan(values), open_end, values) - x)
    if not ((bounds[0] <= 0) & (bounds[1] >= 0)).all():
        raise ValueError(
            "x lies outside its bounds" if "x" in found else "the bounds exclude the zero step; add x if they bound it"
        )
    return replace(problem, lower=bounds[0].tolist(), upper=bounds[1].tolist(), blur=float(abs(x).max()))
