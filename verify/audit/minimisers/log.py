"""One run's records as arrays, and as values of an algorithm's terms."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.linalg import norm

from verify.audit import fields
from verify.audit.minimisers.intervals import Ball, Interval, Truth, Valuation, around
from verify.audit.minimisers.methods import Method
from verify.logic.terms import Term, k

NUMBERS = ("radius", "sigma", "cap", "predicted", "rho", "f", "f_trial")
NAMES = ("x", "step", "accepted", "g", "H", *NUMBERS)
SPACING = 4 * np.finfo(float).eps
HUGE = 1e300  # stands for a value of f that is NaN or infinite
STEP_ERROR = 1e-6  # of a step that should solve an equation, since its solver iterates


@dataclass(frozen=True)
class Log:
    columns: dict[str, np.ndarray]
    """A row for each iteration. A number that the records do not give is NaN."""
    errors: dict[str, tuple[float, float]] = field(default_factory=dict)
    """The relative and the absolute error of each field that was stored with few digits."""

    @classmethod
    def of(cls, records: Sequence[dict[str, Any]], n: int) -> "Log":
        """From records whose fields have their proper names. Raises ValueError, which names the record."""
        rows = []
        for number, record in enumerate(records):
            try:
                rows.append(_row(record, n))
            except ValueError as error:
                raise ValueError(f"iteration {number}: {error}") from None
        return cls({name: np.array([row[name] for row in rows]) for name in NAMES})

    def __len__(self) -> int:
        return len(self["x"])

    def __getitem__(self, name: str) -> np.ndarray:
        return self.columns[name]

    def error(self, name: str, rounding: float) -> np.ndarray:
        """Of the field at each iteration: of a number, or in the norm of a vector or a matrix."""
        relative, absolute = self.errors.get(name, (0, 0))
        size = Ball(self[name], 0).size if self[name].ndim > 1 else np.minimum(abs(self[name]), HUGE)
        return max(relative, rounding) * size + absolute * self[name][0].size ** 0.5

    @property
    def trials(self) -> np.ndarray:
        return self["x"] + self["step"]

    @property
    def ends(self) -> np.ndarray:
        """Where each iteration leaves the run."""
        return np.where(self["accepted"][:, None], self.trials, self["x"])

    def valuation(self, method: Method, rounding: float, cauchy: float, exact_steps: bool = False) -> Valuation:
        values = self._with_errors(rounding, STEP_ERROR * (exact_steps or method.has_exact_steps))
        # A step along −g that is shorter than the Cauchy step by this factor gains at most that share as much.
        alpha = self._cauchy_lengths(method) * (1 if "cauchy" in method.fields else 1 - np.sqrt(1 - cauchy))
        values["alpha"] = Interval(alpha, alpha)
        known: dict[Term, Any] = {}
        for name in values.keys() & method.fields.keys():
            known |= _at_each_index(method.fields[name], values[name])
        valuation = Valuation(known, margin=max(1e-6, 5 * rounding, 5 * self.errors.get(method.size, (0, 0))[0]))
        for symbol, term in method.derived.items():
            valuation.known |= _at_each_index(symbol, valuation(term, {}))
        return valuation

    def _with_errors(self, rounding: float, of_steps: float) -> dict[str, Any]:
        """The step may have been found as a difference of two points, and ρ guarded by a term of the size of f's
        error."""
        x, step, g = (Ball(self[name], 0).size for name in ("x", "step", "g"))
        errors = {name: self.error(name, rounding) for name in NAMES if name != "accepted"}
        errors["step"] += of_steps * step + SPACING * x
        values: dict[str, Any] = {name: Ball(self[name], errors[name]) for name in ("x", "step", "g", "H")}
        values |= {name: around(self[name], errors[name]) for name in ("radius", "sigma", "cap")}
        for name in ("f", "f_trial"):
            values[name] = around(np.minimum(self[name], HUGE), np.maximum(errors[name], rounding) + SPACING * g * x)
        return values | {"accepted": Truth(self["accepted"], self["accepted"])}

    def _cauchy_lengths(self, method: Method) -> np.ndarray:
        """The α for which −αg is the Cauchy step, or is just inside the radius."""
        slope = norm(self["g"], axis=1)
        unit = self["g"] / slope[:, None]
        curvature, size = np.einsum("ki,kij,kj->k", unit, self["H"], unit), self[method.size]
        if method.size == "radius":
            return np.minimum(0.999 * size / slope, np.where(curvature > 0, 1 / curvature, np.inf))
        root = np.sqrt(curvature**2 + 4 * size * slope)
        return np.where(curvature > 0, 2 / (root + curvature), (root - curvature) / (2 * size * slope))


def _row(record: dict[str, Any], n: int) -> dict[str, Any]:
    row: dict[str, Any] = {name: fields.one_number(name, record.get(name)) for name in NUMBERS}
    row |= {name: np.inf for name in ("f", "f_trial") if name in record and np.isnan(row[name])}
    row |= {name: fields.vector(name, record.get(name, [np.nan] * n), n) for name in ("x", "step", "g")}
    H = fields.matrix(record["H"], n) if "H" in record else np.full((n, n), np.nan)
    return row | {"H": (H + H.T) / 2, "accepted": fields.truth("accepted", record["accepted"])}


def _at_each_index(term: Term, value: Any) -> dict[Term, Any]:
    """The term at k, at k + 1 and at 0. The log does not say what follows its last iteration."""
    unknown = {Interval: (-np.inf, np.inf), Ball: (np.nan, np.nan), Truth: (True, False)}[type(value)]
    following = (np.concatenate([part[1:], np.full_like(part[:1], last)]) for part, last in zip(value, unknown))
    return {term[0]: type(value)(*(part[:1] for part in value)), term[k + 1]: type(value)(*following), term: value}
