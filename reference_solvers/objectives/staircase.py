"""Slow functions, on which an algorithm meets the same slope and curvature again and again."""

from dataclasses import dataclass

from mpmath import mp

from reference_solvers.numerics import latex
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.scalars import Real
from reference_solvers.objectives.piecewise import Piecewise


@dataclass(frozen=True)
class Staircase:
    """The Hermite interpolant of (−i · drop, slope, curvature) at t = i · width, for i = 0, …, count − 1.

    It levels out at t = count · width, which is a minimiser, and at t = −width. All its stairs are one quintic, so a
    million of them cost no more than one. Take a dyadic width, so that iterates land on the knots exactly.
    """

    width: Real
    slope: Real
    curvature: Real
    drop: Real
    count: int

    def derivative(self, t: Real, order: int) -> Real:
        stairs = max(min(int(mp.floor(t / self.width)), self.count - 2), 0)
        value = self._shortest.derivative(t - stairs * self.width, order)
        return value if order else value - stairs * self.drop

    @property
    def infimum(self) -> Real:
        return self._shortest.infimum - max(self.count - 2, 0) * self.drop

    @property
    def curvature_range(self) -> tuple[Real, Real]:
        return self._shortest.curvature_range

    @property
    def hessian_lipschitz(self) -> Real:
        return self._shortest.hessian_lipschitz

    @lazy
    def _shortest(self) -> Piecewise:
        """The same staircase with at most two stairs."""
        count, level = min(self.count, 2), (0, abs(self.curvature))
        stairs = [(-i * self.drop, self.slope, self.curvature) for i in range(count)]
        jets = [(self.drop, *level), *stairs, (-count * self.drop, *level)]
        return Piecewise.hermite([i * self.width for i in range(-1, count + 1)], jets)

    def latex(self) -> str:
        width, drop = latex.number(self.width), latex.number(self.drop)
        jet = rf"(-{drop}i, {latex.number(self.slope)}, {latex.number(self.curvature)})"
        return (
            rf"\text{{the quintic spline}}\quad \text{{with value, slope and curvature }} {jet}\quad "
            rf"\text{{at }} t = {width}i,\quad 0 \le i < {self.count},\quad \text{{levelling out at both ends}}"
        )
