"""SciPy's and GALAHAD's solvers as functions (g, H, size) → step, and what each promises."""

import importlib
import os
from dataclasses import dataclass
from typing import Any

import numpy as np

from verify.audit.promise import METHODS, Promise

KRYLOV_RESIDUALS = {"tol_rel_i": 1e-8, "tol_rel_b": 1e-6}  # those of minimize(..., options={"inexact": False})


def scipy_exact(g: np.ndarray, H: np.ndarray, radius: float) -> np.ndarray:
    """The subproblem solver of `minimize(method="trust-exact")`."""
    from scipy.optimize._trustregion_exact import IterativeSubproblem

    return IterativeSubproblem(np.zeros(len(g)), lambda _: 0.0, lambda _: g, lambda _: H).solve(radius)[0]


def scipy_krylov(g: np.ndarray, H: np.ndarray, radius: float) -> np.ndarray:
    """The subproblem solver of `minimize(method="trust-krylov")`, at its tighter setting."""
    from scipy.optimize._trlib import get_trlib_quadratic_subproblem

    if not g.any():  # `minimize` stops before it would ask
        return np.zeros(len(g))
    subproblem = get_trlib_quadratic_subproblem(**KRYLOV_RESIDUALS)
    return subproblem(np.zeros(len(g)), lambda _: 0.0, lambda _: g, None, lambda _, v: H @ v).solve(radius)[0]


def scipy_dogleg(g: np.ndarray, H: np.ndarray, radius: float) -> np.ndarray:
    """The subproblem solver of `minimize(method="dogleg")`."""
    from scipy.optimize._trustregion_dogleg import DoglegSubproblem

    return DoglegSubproblem(np.zeros(len(g)), lambda _: 0.0, lambda _: g, lambda _: H).solve(radius)[0]


def scipy_ncg(g: np.ndarray, H: np.ndarray, radius: float) -> np.ndarray:
    """The subproblem solver of `minimize(method="trust-ncg")`."""
    from scipy.optimize._trustregion_ncg import CGSteihaugSubproblem

    return CGSteihaugSubproblem(np.zeros(len(g)), lambda _: 0.0, lambda _: g, lambda _: H).solve(radius)[0]


def galahad_trs(g: np.ndarray, H: np.ndarray, radius: float) -> np.ndarray:
    """GALAHAD's TRS, with its absolute tolerance on ‖s‖ turned off, since a radius here may be tiny."""
    return _galahad("trs", g, H, (radius,), stop_absolute_normal=0.0)


def galahad_rqs(g: np.ndarray, H: np.ndarray, sigma: float) -> np.ndarray:
    """GALAHAD's RQS, with power 3."""
    return _galahad("rqs", g, H, (3.0, sigma))


def _galahad(name: str, g: np.ndarray, H: np.ndarray, sizes: tuple[float, ...], **options: Any) -> np.ndarray:
    # Its linear solver fails without these. OpenMP reads them on import, and then binds this process to one core.
    os.environ.update(OMP_CANCELLATION="TRUE", OMP_PROC_BIND="TRUE")
    package = importlib.import_module(f"galahad.{name}")
    n, lower = len(g), H[np.tril_indices(len(g))]
    package.load(n, "dense", len(lower), None, None, None, package.initialize() | options)
    try:
        step = package.solve_problem(n, *sizes, 0.0, g, len(lower), lower)
        status = package.information()["status"]
    finally:
        package.terminate()
    if status:
        raise RuntimeError(f"{name.upper()} returned status {status}")
    return step


@dataclass(frozen=True)
class Adapter:
    subproblem: str
    function: str
    package: str
    promise: Promise

    @property
    def target(self) -> str:
        return f"{__name__}:{self.function}"


# SciPy's exact solver stops within k_easy = 0.1 of the radius, or with 1 − k_hard = 0.8 of the optimal decrease.
ADAPTERS = {
    "scipy-exact": Adapter("trust-region", "scipy_exact", "scipy", Promise(overshoot=0.1, cauchy=0.8, share=0.8)),
    "scipy-krylov": Adapter("trust-region", "scipy_krylov", "scipy", Promise(krylov=max(KRYLOV_RESIDUALS.values()))),
    "scipy-dogleg": Adapter("trust-region", "scipy_dogleg", "scipy", METHODS["dogleg"]),
    "scipy-ncg": Adapter("trust-region", "scipy_ncg", "scipy", METHODS["cg"]),
    "galahad-trs": Adapter("trust-region", "galahad_trs", "galahad", Promise()),
    "galahad-rqs": Adapter("cubic", "galahad_rqs", "galahad", Promise()),
}
