"""How `lemmacheck audit minimiser` reads a log as a run of ARC."""

from theorems.arc.algorithm import alpha
from theorems.arc.notation import *
from verify.audit.minimisers.methods import Method

METHOD = Method(
    title="ARC",
    size="sigma",
    fields={"x": x, "step": s, "f": f(x), "f_trial": f(x + s), "g": g, "H": B, "sigma": sigma, "alpha": alpha}
    | {"accepted": Formula.symbol("taken", k)},
    decrease=decrease,
    rho=rho,
    successful=successful,
    rules=ARC,
    least_cauchy=0.99,
    theorems=["arc/corollary-3.4/3.17", "arc/corollary-5.3/5.17"],
    further=[TC_S, STATIONARY, CURVED_UP, SHRINKS_SLOWLY, SIGMA_FLOOR],
    about_f=[AF_4, AF_4_REJECTED, AF_6, BOUNDED_BELOW],
    about_true_hessians=[AM_1, AM_4],
)
