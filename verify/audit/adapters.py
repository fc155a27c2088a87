"""SciPy's and GALAHAD's solvers as functions that the audit can call, and what each promises."""

import importlib
import os
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from verify.audit.promise import METHODS, Promise
from verify.errors import UsageError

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
    package = _galahad_package(name)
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


def _galahad_package(name: str) -> Any:
    # Its linear solver fails without these. OpenMP reads them on import, and then binds this process to one core.
    os.environ.update(OMP_CANCELLATION="TRUE", OMP_PROC_BIND="TRUE")
    return importlib.import_module(f"galahad.{name}")


def _scipy_minimiser(method: str, f: Any, gradient: Any, hessian: Any, x0: np.ndarray) -> Any:
    from scipy.optimize import minimize

    return minimize(f, x0, method=method, jac=gradient, hess=hessian)


def _galahad_minimiser(name: str, f: Any, gradient: Any, hessian: Any, x0: np.ndarray) -> np.ndarray:
    package, lower = _galahad_package(name), np.tril_indices(len(x0))
    package.load(len(x0), "dense", len(lower[0]), None, None, None, package.initialize())
    try:
        return package.solve(len(x0), len(lower[0]), x0, f, gradient, lambda x: hessian(x)[lower])[0]
    finally:
        package.terminate()


# Whole minimisers, with their default options. None shows its iterations, so the audit watches their evaluations.
scipy_trust_exact, scipy_trust_krylov, scipy_trust_ncg, scipy_trust_constr, scipy_dogleg_minimiser = (
    partial(_scipy_minimiser, method)
    for method in ("trust-exact", "trust-krylov", "trust-ncg", "trust-constr", "dogleg")
)
galahad_arc, galahad_tru = (partial(_galahad_minimiser, name) for name in ("arc", "tru"))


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
MINIMISERS = {
    "scipy-exact": Adapter("minimiser", "scipy_trust_exact", "scipy", Promise()),
    "scipy-krylov": Adapter("minimiser", "scipy_trust_krylov", "scipy", Promise()),
    "scipy-ncg": Adapter("minimiser", "scipy_trust_ncg", "scipy", Promise()),
    "scipy-constr": Adapter("minimiser", "scipy_trust_constr", "scipy", Promise()),
    "scipy-dogleg": Adapter("minimiser", "scipy_dogleg_minimiser", "scipy", METHODS["dogleg"]),
    "galahad-arc": Adapter("minimiser", "galahad_arc", "galahad", Promise()),
    "galahad-tru": Adapter("minimiser", "galahad_tru", "galahad", Promise()),
}


def adapter_named(name: str, adapters: dict[str, Adapter]) -> Adapter | None:
    """None if the name is that of a user's function."""
    spelt = name.replace("scipy-trust-", "scipy-")
    adapter = next((adapter for key, adapter in adapters.items() if spelt in (key, adapter.target)), None)
    if adapter is None and ":" not in name:
        raise UsageError(f"the solver must be MODULE:FUNCTION, FILE.py:FUNCTION or one of {', '.join(adapters)}")
    if adapter and not find_spec(adapter.package):
        raise UsageError(f"{name} needs the peers extra: run `make peers`, or `pip install galahad-optrove`")
    return adapter
