"""How `lemmacheck audit minimiser` reads a log as a run of TRACE.

A log does not show the inside of CONTRACT, so three proved lemmas stand in for its steps.
"""

from theorems.trace.algorithm import *
from verify.audit.minimisers.methods import Method

METHOD = Method(
    title="TRACE",
    size="radius",
    fields={"x": x, "step": s, "f": f(x), "f_trial": f(x + s), "g": g, "H": H, "radius": delta, "accepted": accepted}
    | {"sigma": sigma, "cap": Delta},
    derived={
        lam: -(g @ s + s @ (H @ s)) / norm(s) ** 2,
        expansion: ~accepted & (delta[k + 1] > delta),
        contraction: ~accepted & ~(delta[k + 1] > delta),
    },
    decrease=decrease,
    rho=rho,
    rules=[RANGES, OPTIMAL, KINDS, ACCEPT, CONTRACT, EXPAND],
    lemmas=["trace/lemma-3.4/radius", "trace/lemma-3.4/multiplier", "trace/lemma-3.6"],
    has_exact_steps=True,
    theorems=["trace/theorem-3.25/3.22", "trace/theorem-3.28/3.23"],
    further=[NONZERO],
    about_f=[SPACE, BOUNDED_BELOW, LIPSCHITZ, SMOOTH],
    about_true_hessians=[BOUNDS],
)
