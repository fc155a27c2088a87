"""Cartis, Gould and Toint on the complexity of finding first-order critical points under nonlinear constraints."""

from verify import Paper

PAPER = Paper(
    key="short-step",
    title="On the complexity of finding first-order critical points in constrained nonlinear optimization",
    short_title="Short-step",
    authors="C. Cartis, N. I. M. Gould and Ph. L. Toint",
    citation="Math. Program. 144 (2014) 93–106",
    doi="10.1007/s10107-012-0617-9",
    version="online first, 2012",
    main_claims=("short-step/theorem-3.6/criticality",),
    hypotheses={
        **dict.fromkeys(("Lemma 2.1", "Lemma 2.2"), ("A.1",)),
        # Section 3 begins by stating A.2 and A.3, and they stand throughout it.
        **dict.fromkeys((*(f"Lemma 3.{i}" for i in range(1, 6)), "Theorem 3.6"), ("A.1", "A.2", "A.3")),
    },
    results=(
        *("Lemma 2.1", "Lemma 2.2"),
        *("Lemma 3.1", "Lemma 3.2", "Lemma 3.3", "Lemma 3.4", "Lemma 3.5", "Theorem 3.6"),
    ),
    notes=(
        "The authors have published a corrigendum, Math. Program. 161 (2017) 611–626. It was not consulted, and the "
        "version checked is the one before it.",
        r"Phase 1 is left to another paper. Here it takes the steps (2.5), with the acceptance test and the radius "
        r"update (2.12) of Phase 2, and each phase starts from the radius $\Delta_1$.",
        r"A.1 asks that $f$ be smooth in $\mathcal C_2$ only. The proofs take it to be smooth everywhere, and use its "
        r"gradient only in $\mathcal C_2$. That loses nothing: every point used is within $\Delta_1$ of "
        r"$\mathcal C_1$, so a smooth cut-off extends $f$ and leaves the run as it is.",
        r"The first target is read as $t_1 = \|c(x_1)\| + f(x_1) - \epsilon$; the extracted text lacks the minus.",
        r"The paper only says that $\kappa_1$, $\kappa_2$ and the constant of Lemma 3.3 exist. The explicit ones are "
        "ours, from the argument of Lemmas 3.2–3.4.",
    ),
)
