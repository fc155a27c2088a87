"""What a solver is held to."""

from dataclasses import dataclass

from verify.errors import UsageError

KINDS = {
    "hang": "did not return",
    "crash": "ended its process",
    "exception": "raised an exception",
    "shape": "did not return a real vector of the length of g",
    "not-finite": "returned a step that is not finite",
    "radius": "left the trust region",
    "cauchy": "fell short of the Cauchy decrease",
    "share": "fell short of the optimal decrease",
    "mutation": "changed its arguments",
    "output": "printed something",
}
HARMLESS = ("mutation", "output")  # the step can still be right, so a user may allow these
LEAST_ROUNDING = 1e-30  # far above the error of the 50 digits in which a step is judged


@dataclass(frozen=True)
class Promise:
    overshoot: float = 1e-6
    """‖s‖ ≤ (1 + overshoot) radius."""
    cauchy: float = 0.9999
    """The share of the Cauchy decrease that a step must reach."""
    share: float = 0.9999
    """The share of the optimal decrease that a step must reach."""
    rounding: float = 1e-12
    """The relative error in g, H and σ that is forgiven."""
    absolute: float = 0.0
    """A shortfall in the decrease that is forgiven, whatever the scale of the problem."""
    krylov: float = 0.0
    """If positive, the solver works in a Krylov space and stops at this residual, relative to ‖g‖."""
    allow: tuple[str, ...] = ()
    """The harmless kinds of failure that do not count."""

    def __post_init__(self) -> None:
        for name in ("overshoot", "cauchy", "share", "rounding", "absolute", "krylov"):
            least = LEAST_ROUNDING if name == "rounding" else 0
            if not least <= getattr(self, name) <= 1:
                raise UsageError(f"--{name} must be from {least} to 1, but is {getattr(self, name)}")
