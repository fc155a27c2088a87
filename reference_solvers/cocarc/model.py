"""COCARC's cubic model over a convex set, its steps, and the search for the generalized Cauchy point."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from mpmath import mp

from reference_solvers.arc.model import CubicModel, CubicStep, cauchy_point
from reference_solvers.cocarc.criticality import Linearisation
from reference_solvers.numerics.errors import CertificationError
from reference_solvers.numerics.lazy import lazy
from reference_solvers.numerics.scalars import Real, compare
from reference_solvers.numerics.vectors import Vector

TRIALS_PER_BIT = 8  # of precision; a search that takes more has failed


def unconstrained_cauchy_t(model: CubicModel) -> Real:
    return cauchy_point(model).norm / model.g_norm


@dataclass(frozen=True)
class CauchySearch:
    """The constants of (2.7), and the choice of t₀ in Step 1.0."""

    kappa_ubs: Real | Fraction = Fraction(1, 10)
    kappa_lbs: Real | Fraction = Fraction(9, 10)
    kappa_epp: Real | Fraction = Fraction(1, 4)
    first_t: Callable[[CubicModel], Real] = field(default=unconstrained_cauchy_t)

    def __post_init__(self) -> None:
        if not (0 < self.kappa_ubs < self.kappa_lbs < 1 and 0 < 2 * self.kappa_epp < 1):
            raise ValueError("COCARC needs 0 < kappa_ubs < kappa_lbs < 1 and 0 < kappa_epp < 1/2")


@dataclass(frozen=True)
class Subproblem:
    """(4.12): the model at one iterate, over the feasible set."""

    site: Linearisation
    model: CubicModel
    search: CauchySearch

    def step_to(self, end: Vector) -> "FeasibleStep":
        return FeasibleStep(self.model, end - self.site.x, problem=self, end=end)

    @lazy
    def trials(self) -> tuple[tuple[Real, "FeasibleStep"], ...]:
        """t_j and x_{k,j} of Step 1, up to the generalized Cauchy point."""
        t_min, t_max, t = mp.zero, mp.inf, mp.mpf(self.search.first_t(self.model))
        if not 0 < t < mp.inf:
            raise ValueError(f"t_0 must be positive and finite, but is {t}")
        trials = []
        for _ in range(TRIALS_PER_BIT * mp.prec):
            step = self.step_to(self.site.arc(t))
            trials.append((t, step))
            if not falls_enough(step):
                t_max = t
            elif compare(step.gs, 0, self.site.size) < 0 and (is_long_enough(step) or ends_the_arc(step)):
                return tuple(trials)
            else:  # too short, if only because rounding has swallowed it
                t_min = t
            t = 2 * t if t_max == mp.inf else (t_min + t_max) / 2
        raise CertificationError("the search for the generalized Cauchy point did not end")

    @property
    def cauchy(self) -> "FeasibleStep":
        return self.trials[-1][1]


@dataclass(frozen=True, kw_only=True)
class FeasibleStep(CubicStep):
    """A step to a point of the set, with the scalars in which the lemmas speak of it."""

    problem: Subproblem
    end: Vector
    previous: "FeasibleStep | None" = None
    """The corner before this one, on a path of several segments."""

    @property
    def path(self) -> tuple["FeasibleStep", ...]:
        """The steps to x_{k,1}, …, x_{k,ℓ}."""
        corners = [self]
        while corners[-1].previous:
            corners.append(corners[-1].previous)
        return tuple(reversed(corners))

    @property
    def search(self) -> CauchySearch:
        return self.problem.search

    @lazy
    def cauchy(self) -> "FeasibleStep":
        return self.problem.cauchy

    @property
    def chi(self) -> Real:
        """χ_k."""
        return self.problem.site.chi

    @lazy
    def chi_within(self) -> Real:
        """χ(x_k, ‖s‖)."""
        return self.problem.site.chi_within(self.norm)

    @property
    def pi(self) -> Real:
        """π(x_k, ‖s‖)."""
        return self.chi_within / self.norm

    @lazy
    def slope(self) -> Real:
        """‖P_T(x_k + s)[−g_k]‖."""
        return self.problem.site.slope_at(self.end)

    @lazy
    def model_site(self) -> Linearisation:
        """Its `chi` is χ^m_k(x_k + s) of (4.14)."""
        return Linearisation(self.problem.site.region, self.end, self.gradient)

    @lazy
    def size(self) -> Real:
        """The size of the model's terms, and the effect on them of rounding x_k + s."""
        terms = self.g_norm + self.norm * (self.B_norm + self.sigma * self.norm)
        return terms * (self.norm + self.problem.site.extent)


def falls_enough(step: FeasibleStep) -> bool:
    """(2.4)."""
    return compare(step.decrease, -step.gs * step.search.kappa_ubs, step.size) >= 0


def is_long_enough(step: FeasibleStep) -> bool:
    """(2.5)."""
    return compare(step.decrease, -step.gs * step.search.kappa_lbs, step.size) <= 0


def ends_the_arc(step: FeasibleStep) -> bool:
    """(2.6)."""
    return compare(step.slope, abs(step.gs) * step.search.kappa_epp, step.size) <= 0
