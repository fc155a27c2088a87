"""Cartis, Gould and Toint on the complexity of ARC for convex and strongly convex objectives."""

from verify import Paper

_CAUCHY = ("AF.1", "AF.4", "AM.1", "(16)")  # (16), that f has a minimum f*, stands throughout
_EXACT = ("AF.3", "AF.6′", "AF.7", "AF.8", "(16)", "(61)")
_QUADRATIC = ("AF.3", "AF.4", "AF.6", "AF.9", "AM.4", "(16)", "(81)")

PAPER = Paper(
    key="arc-convex",
    title="Evaluation complexity of adaptive cubic regularization methods for convex unconstrained optimization",
    short_title="Convex ARC",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="Optim. Methods Softw.",
    doi="10.1080/10556788.2011.602076",
    version="online first, 2011",
    main_claims=("arc-convex/theorem-2.5/39", "arc-convex/theorem-3.3/71", "arc-convex/theorem-2.7/45"),
    hypotheses={
        "Theorem 2.1": ("(19)", "(20)"),
        "Lemma 2.2": ("AM.1", "(16)"),
        **dict.fromkeys((f"Lemma 2.2 ({equation})" for equation in (26, 27, 28)), ("AF.1", "AF.4")),
        "Lemma 2.3": (*_CAUCHY, "(29)"),
        "Lemma 2.4": ("AF.1", "AF.7", "AF.8", "(16)"),
        "Theorem 2.5": (*_CAUCHY, "AF.7", "AF.8"),
        "Lemma 2.6": ("AF.1", "AF.9", "(16)"),
        "Theorem 2.7": (*_CAUCHY, "AF.9"),
        "Lemma 2.8": ("AF.1", "AF.4", "(16)"),
        "Lemma 3.1": (),
        "Lemma 3.1 (57)": ("AF.3", "AF.6", "AM.4"),
        "Lemma 3.1 (58)": ("AF.3", "AF.4", "AF.6", "AM.4", "TC.s"),
        "Lemma 3.2": _EXACT,
        "Theorem 3.3": (*_EXACT, "(20)"),
        "Lemma 3.4": _QUADRATIC,
        "Corollary 3.5": (*_QUADRATIC, "AM.1"),
        "Lemma 3.6": (*_QUADRATIC, "AM.1"),
        "Lemma 3.7": ("(93)", "(61)", "(94)"),
    },
    results=(
        *("Theorem 2.1", "Lemma 2.2", "Lemma 2.3", "Lemma 2.4", "Theorem 2.5"),
        *("Lemma 2.6", "Theorem 2.7", "Lemma 2.8"),
        *("Lemma 3.1", "Lemma 3.2", "Theorem 3.3", "Lemma 3.4", "Corollary 3.5", "Lemma 3.6", "Lemma 3.7"),
    ),
    notes=(
        r"Section 3.1 asks for AF.4 on the level set of $x_0$ only, and is proved and checked with that smaller "
        r"$\kappa_H$.",
        r"$\kappa_B \ge 1$, $C$, $\gamma_3$, $\sigma_{\min}$, $\bar\sigma$ and $\kappa_c$ are the best constants that "
        r"each run allows. So is $R_{\min}$, if the run is to go on with exact Hessians.",
        r"$D$ is the radius of the level set, or 1 if that is larger. For a coupled objective it is an upper bound. "
        r"Where there are many minimisers, $x_*$ is the one that makes $D$ least.",
        r"The text that was checked has lost the letter in $\Delta_k = f(x_k) - f_*$, which is restored throughout.",
        r"Remarks that give a bound only as some multiple of a condition number, such as (48) and those after Theorem "
        r"3.3 and Corollary 3.5, are not checked. Nor is the informal remark that TC.s is milder than TC.g2.",
    ),
)
