"""Cartis, Gould and Toint on the worst-case complexity of ARC."""

from verify import Paper

_CAUCHY = ("AF.1", "AF.4", "AM.1")
_SECOND_ORDER = ("AF.3", "AF.4", "AF.6", "AM.4")
_COUNTED = (*_SECOND_ORDER, "Bounded below", "(2.11)")

PAPER = Paper(
    key="arc",
    title="Adaptive cubic regularisation methods for unconstrained optimization. Part II",
    short_title="ARC, Part II",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="Math. Program. 130 (2011) 295–319",
    doi="10.1007/s10107-009-0337-y",
    version="preprint, revised 15 September 2009",
    main_claims=("arc/corollary-3.4/3.17", "arc/corollary-5.3/5.17"),
    hypotheses={
        "Theorem 2.1": ("(2.10)", "(2.11)"),
        "Theorem 2.2": ("Bounded below",),
        "Lemma 3.1": (),
        "Lemma 3.1 (3.4)": ("AM.1",),
        "Lemma 3.2": _CAUCHY,
        "Lemma 3.3": _CAUCHY,
        "Corollary 3.4": (*_CAUCHY, "Bounded below"),
        "Corollary 3.4 (3.17)": ("(2.10)",),
        "Lemma 4.1": ("Subspace minimiser",),
        "Lemma 4.2": ("(4.1)", "(4.2)"),
        "Lemma 5.1": ("AF.3", "AF.6", "AM.4"),
        "Lemma 5.2": (*_SECOND_ORDER, "TC.s"),
        "Corollary 5.3": _COUNTED,
        "Corollary 5.4": (*_COUNTED, "Subspace minimiser"),
        "Corollary 5.5": (*_COUNTED, "Subspace minimiser"),
    },
    results=(
        *("Theorem 2.1", "Theorem 2.2"),
        *("Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Corollary 3.4"),
        *("Lemma 4.1", "Lemma 4.2"),
        *("Lemma 5.1", "Lemma 5.2", "Corollary 5.3", "Corollary 5.4", "Corollary 5.5"),
    ),
    notes=(
        r"$\kappa_B$, $C$, $\gamma_3$, $\sigma_{\min}$ and $\bar\sigma$ are the best constants that each run allows.",
        r"The remark after Corollary 5.3 on regularisation by $\|s\|^\alpha$ names no constant, and is not checked.",
    ),
)
