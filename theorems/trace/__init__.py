"""Curtis, Robinson and Samadi on TRACE, a trust-region method with the complexity of ARC."""

from verify import Paper

_THEOREMS = (14, 25, 26, 28, 32)
_RESULTS = {i: f"{'Theorem' if i in _THEOREMS else 'Lemma'} 3.{i}" for i in range(2, 33) if i not in (15, 29)}


def _standing_assumptions(number: int) -> tuple[str, ...]:
    own = ("Assumption 3.29",) if number > 29 else ("Assumption 3.15",) if number > 15 else ()
    return "Assumption 2.1", "Assumption 3.1", *own


PAPER = Paper(
    key="trace",
    title=r"A trust region algorithm with a worst-case iteration complexity of $\mathcal O(\epsilon^{-3/2})$ for "
    "nonconvex optimization",
    short_title="TRACE",
    authors="F. E. Curtis, D. P. Robinson and M. Samadi",
    citation="Math. Program. 162 (2017) 1–32",
    doi="10.1007/s10107-016-1026-2",
    version="online first, 2016",
    main_claims=("trace/theorem-3.25/3.22", "trace/theorem-3.28/3.23"),
    results=tuple(_RESULTS.values()),
    hypotheses={name: _standing_assumptions(number) for number, name in _RESULTS.items()},
    notes=(
        r"Where Step 30 has no solution, CONTRACT returns $\delta_{k+1} = \lambda_k/\bar\sigma$. The checks and "
        r"proofs cover this too. It changes no run that Algorithm 1 defines, so the results stand as printed.",
        r"Assumptions 2.1 and 3.1 stand throughout, so a run is checked while $g_k \ne 0$. Assumption 3.15 stands "
        r"from Lemma 3.16 to Theorem 3.28.",
        r"A result that names $\sigma_{\max}$ is proved for every bound on the $\sigma_k$, unless it says otherwise. "
        r"The search takes the least $g_{\max}$, $H_{\max}$ and $\sigma_{\max}$ that each run allows.",
        r"Theorems 3.25 and 3.28 as printed are read with a ceiling in (3.18), and the $\sigma_{\max}$ that the proof "
        r"of Lemma 3.18 gives. They are then true, by another argument than the paper's. The stronger readings are "
        r"variants, and false.",
    ),
)
