"""How `lemmacheck audit minimiser` reads a log as a run of the basic method."""

from theorems.common.notation import f, g, x
from theorems.trust_region.algorithm import *
from verify.audit.minimisers.methods import Method

METHOD = Method(
    title="the basic trust-region method",
    size="radius",
    fields={"x": x, "step": s, "f": f(x), "f_trial": f(x + s), "g": g, "H": B, "radius": Delta, "accepted": taken}
    | {"alpha": alpha, "cauchy": kappa_c, "overshoot": kappa_s},
    decrease=decrease,
    rho=rho,
    successful=successful,
    rules=RULES,
    least_cauchy=0.01,
    theorems=["trust-region/theorem-2"],
    further=[ROOM],
    about_f=[SMOOTH, BOUNDED_BELOW],
    about_true_hessians=[BOUNDED_MODELS],
)
