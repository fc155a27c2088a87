"""CUTEst problems, in the Python translation that optiprofiler ships, as objectives for the reference solvers."""

import numpy as np
import pytest
from mpmath import mp

from reference_solvers.numerics.vectors import Matrix, Vector
from reference_solvers.objectives.functions import Function
from reference_solvers.sets.convex_sets import Box

s2mpj = pytest.importorskip("optiprofiler.problem_libs.s2mpj", reason="needs the peers extra: make peers")


class Cutest(Function):
    """Evaluated in float64, at the nearest float64 point."""

    def __init__(self, name):
        self.problem = s2mpj.s2mpj_load(name)
        self.box = Box(self.problem.xl.tolist(), self.problem.xu.tolist())
        self.start = self.box.project(Vector(self.problem.x0.tolist()))

    def value(self, x):
        with np.errstate(over="ignore"):  # a wild trial point has an infinite value, and is rejected
            return mp.mpf(self.problem.fun(_rounded(x)))

    def gradient(self, x):
        return Vector(self.problem.grad(_rounded(x)).tolist())

    def hessian(self, x):
        H = self.problem.hess(_rounded(x))
        return Matrix(((H + H.T) / 2).tolist())

    def projected_gradient_norm(self, x):
        """Stationarity, measured with none of our code."""
        x, problem = _rounded(x), self.problem
        return np.linalg.norm(np.clip(x - problem.grad(x), problem.xl, problem.xu) - x)


def _rounded(x):
    return np.array(x, dtype=float)
