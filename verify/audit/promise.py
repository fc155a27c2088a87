"""What a solver is held to, and on which inputs."""

from dataclasses import dataclass

from verify.audit.problems import Problem
from verify.errors import UsageError

KINDS = {
    "hang": "did not return",
    "crash": "ended its process",
    "exception": "raised an exception",
    "shape": "did not return a real vector of the length of g",
    "not-finite": "returned a step that is not finite",
    "radius": "left the trust region",
    "bounds": "left its bounds",
    "cauchy": "fell short of the Cauchy decrease",
    "method": "fell short of its method's own point",
    "share": "fell short of the optimal decrease",
    "mutation": "changed its arguments",
    "output": "printed something",
}
HARMLESS = ("mutation", "output")  # the step can still be right, so a user may allow these
LEAST_ROUNDING = 1e-30  # far above the error of the 50 digits in which a step is judged
MAX_DIMENSION = 50
SMALLEST, LARGEST, SMALLEST_GRADIENT = 1e-8, 1e8, 1e-38
WIDEST_SCALE = 1e50  # products of three entries stay far inside the range of float64
TOLERANCES = ("overshoot", "cauchy", "share", "method_share", "rounding", "absolute", "krylov")


@dataclass(frozen=True)
class Promise:
    method: str = "exact"
    overshoot: float = 1e-6
    """‖s‖ ≤ (1 + overshoot) radius."""
    cauchy: float = 0.9999
    """The share of the Cauchy decrease that a step must reach."""
    share: float = 0.9999
    """The share of the optimal decrease that a step must reach."""
    method_share: float = 0.9999
    """The share of the decrease at the dogleg or Steihaug–Toint point that a step of that method must reach."""
    rounding: float = 1e-12
    """The relative error in g, H and σ that is forgiven."""
    absolute: float = 0.0
    """A shortfall in the decrease that is forgiven, whatever the scale of the problem."""
    krylov: float = 0.0
    """If positive, the solver works in a Krylov space and stops at this residual, relative to ‖g‖."""
    allow: tuple[str, ...] = ()
    """The harmless kinds of failure that do not count."""
    bounds: bool = False
    """Whether it is given bounds on the step, and is held to them and to the generalized Cauchy point."""
    hessian: str = "any"
    gradient: str = "any"
    min_dimension: int = 1
    max_dimension: int = MAX_DIMENSION
    min_scale: float | None = None
    """The least ‖g‖, ‖H‖ and radius or σ, other than zero. Without it, g may be far smaller than the others."""
    max_scale: float = LARGEST

    def __post_init__(self) -> None:
        for name in TOLERANCES:
            self._check(name, LEAST_ROUNDING if name == "rounding" else 0, 1)
        self._check("max_dimension", 1, MAX_DIMENSION)
        self._check("min_dimension", 1, self.max_dimension)
        if self.min_scale is not None:
            self._check("min_scale", 1 / WIDEST_SCALE, WIDEST_SCALE / 10)
        if not 9.99 * self.scales[0] <= self.max_scale <= WIDEST_SCALE:
            least = f"ten times --min-scale, {10 * self.scales[0]:g},"
            raise UsageError(f"--max-scale must be from {least} to {WIDEST_SCALE:g}, but is {self.max_scale:g}")

    @property
    def scales(self) -> tuple[float, float]:
        return self.min_scale or SMALLEST, self.max_scale

    def covers(self, problem: Problem) -> bool:
        """Whether the solver promises to handle this input."""
        (least, most), g_norm, H_norm = self.scales, problem.g_norm, problem.spectral_norm
        return (
            self.min_dimension <= len(problem.g) <= self.max_dimension
            and least <= problem.size <= most
            and ((self.min_scale or SMALLEST_GRADIENT) <= g_norm <= most if g_norm else self.gradient == "any")
            and (least <= H_norm <= most or not H_norm)
            and (self.hessian == "any" or problem.is_definite)
        )

    def _check(self, name: str, least: float, most: float) -> None:
        if not least <= getattr(self, name) <= most:
            raise UsageError(f"{flag(name)} must be from {least:g} to {most:g}, but is {getattr(self, name)}")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


# The usual forcing term of CG is min(0.5, √‖g‖), so unless a solver promises better it may stop at a residual of 0.5.
METHODS = {
    "exact": Promise(),
    "dogleg": Promise("dogleg", share=0, hessian="definite", gradient="nonzero"),
    "cg": Promise("cg", share=0, krylov=0.5, gradient="nonzero"),
}
