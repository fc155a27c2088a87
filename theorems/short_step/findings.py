"""What the refutations of this paper mean."""

from verify import Finding

CORRIGENDUM = "the authors' corrigendum, Math. Program. 161 (2017) 611–626, doi:10.1007/s10107-016-1016-4"

NOT_KKT = Finding(
    kind="false conclusion",
    summary="A small χ does not make the KKT residual small, and the algorithm can end where that residual is 1.",
    explanation=(
        r"Since $\chi \le \phi = \epsilon$, every Phase 2 iterate meets the hypotheses of Lemma 3.5, however far it is "
        r"from a critical point. The loop ends when $\chi < \phi$. The dual of the subproblem then gives "
        r"$\|J^Ty + wg\| < \epsilon$ with $\max(\|y\|, |w|) = 1$, which is (3.9) only if $|w| = 1$. Theorem 3.6 "
        r"inherits the gap. The algorithm does end within $O(\epsilon^{-2})$ evaluations, but at a point that meets "
        r"this scaled (Fritz John) condition, so the order stands for that condition and is not shown for (3.9). "
        r"Lemmas 2.1–3.4 do not use Lemma 3.5."
    ),
    order_survives=False,
    repairs=(
        "short-step/lemma-3.5/3.9~repaired",
        "short-step/theorem-3.6/phase-2~repaired",
        "short-step/theorem-3.6/criticality~repaired",
    ),
    notebook="lemma_3_5.py",
    prior_work=(
        f"That Lemma 3.5 is false, and that the bound can be restored for a scaled measure, is in {CORRIGENDUM}. We "
        "know of it through secondary sources and did not consult it, so our repair may differ from theirs."
    ),
)

WRONG_SIGN = Finding(
    kind="false conclusion",
    summary="With inequalities, the algorithm can end where only a negative multiplier makes the KKT residual small.",
    explanation=(
        r"The subgradients of $\|\min(0, \cdot)\|$ do have one sign. But the KKT multiplier is such a subgradient "
        r"divided by one of $|f - t|$, which has either. If restoring feasibility takes $f$ below its target, the "
        r"merit function counts that as a loss, and Phase 2 ends although $f$ falls steeply into the feasible set. "
        r"The merit function of the paper's footnote 4, with $\max(f - t, 0)$, gives the right signs."
    ),
    order_survives=False,
    repairs=("short-step/remark-inequalities/signs~repaired",),
    notebook="section_4_signs.py",
    prior_work=f"Section 4 is revised in {CORRIGENDUM}. We did not consult it, and it may well cover this case.",
)

COMPLEMENTARITY = Finding(
    kind="false conclusion",
    summary="An inequality that is inactive at the last iterate can still need a nonzero multiplier.",
    explanation=(
        r"The measure $\chi$ looks over a whole unit ball, where the linearisation of an inactive constraint can be "
        r"violated. Such a constraint can end Phase 2, so it cannot be left out. Complementarity holds only "
        r"approximately, and with the scaling that Lemma 3.5 needs."
    ),
    order_survives=False,
    repairs=("short-step/remark-inequalities/complementarity~repaired",),
    notebook="section_4_complementarity.py",
    prior_work=(
        f"That section 4 overlooks complementarity is in {CORRIGENDUM}. We know of it through secondary sources and "
        "did not consult it."
    ),
)

EUCLIDEAN_CONSTANT = Finding(
    kind="wrong constant",
    summary="In the Euclidean norm, the function θ of Phase 2 has the Lipschitz constant √2, not 1.",
    explanation=(
        r"The constant is 1 if distances are measured by $\theta$ itself. No result depends on it, since Lemma 3.2 "
        r"bounds the errors in $c$ and in $f$ one at a time."
    ),
    order_survives=True,
    repairs=("short-step/remark-lipschitz/2.9~repaired",),
    notebook="theta_lipschitz.py",
)

FEASIBLE_START = Finding(
    kind="boundary case",
    summary="If the evaluation at the starting point is counted, the bound (3.1) is one too small at a feasible start.",
    explanation=(
        r"For $c(x_0) = 0$ the bound is 0 whatever $\kappa_1$ is, and it takes one evaluation to see that Phase 1 is "
        r"complete. Read as a count of iterations, the lemma holds. Theorem 3.6 is not affected under either "
        r"reading, because $f_{up} - f_{low} \ge 1$."
    ),
    order_survives=True,
    repairs=("short-step/lemma-3.1/3.1~repaired",),
    notebook="lemma_3_1.py",
)
