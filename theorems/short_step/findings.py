"""What the refutations of this paper mean."""

from verify import Finding

CORRIGENDUM = "the authors' corrigendum, Math. Program. 161 (2017) 611–626, doi:10.1007/s10107-016-1016-4"

STRICTER_PHASE_1 = "stricter Phase 1"

NOT_KKT = Finding(
    name="scaled criticality",
    severity="substantive",
    cost="stronger hypothesis and a weaker conclusion",
    kind="false conclusion",
    summary="The algorithm can declare a point critical whose KKT residual is 1, however small the tolerance ε is.",
    explanation=(
        r"Since $\chi \le \phi = \epsilon$, every Phase 2 iterate meets the hypotheses of Lemma 3.5, however far it is "
        r"from a critical point. The loop ends when $\chi < \phi$. The dual of the subproblem then gives "
        r"$\|J^Ty + wg\| < \epsilon$ with $\max(\|y\|, |w|) = 1$. That gives (3.9) if $|w| = 1$, but $w$ can be 0. "
        r"Theorem 3.6 fails with the lemma: there are runs in which no iterate meets either of its alternatives. The "
        r"algorithm does end within $O(\epsilon^{-2})$ evaluations, and Phase 2 ends at a point that meets this "
        r"scaled (Fritz John) condition. So the order stands for that condition, and is not shown for (3.9). The "
        r"repaired lemma changes a hypothesis too: it asks for $\chi < \phi$ in place of $\|c\|, \chi \le \epsilon$. "
        r"The theorem needs no change in the algorithm. Its second alternative (3.10) is met by $z = 0$, and says "
        r"more only with $\|z\| = 1$. That strengthening is ours, and takes a Phase 1 that goes on until "
        r"$\psi \le \kappa_f\epsilon$. "
        r"Lemmas 2.1–3.4 do not use Lemma 3.5."
    ),
    order_survives=False,
    repairs=(
        "short-step/lemma-3.5/3.9~repaired",
        "short-step/theorem-3.6/phase-2~repaired",
        "short-step/theorem-3.6/criticality~repaired",
        "short-step/theorem-3.6/criticality~strengthened",
    ),
    also_named=(STRICTER_PHASE_1,),
    notebook="lemma_3_5.py",
    prior_work=(
        f"That Lemma 3.5 is false, and that the bound can be restored for a scaled measure, is in {CORRIGENDUM}. We "
        "know of it through secondary sources and did not consult it, so our repair may differ from theirs."
    ),
)

WRONG_SIGN = Finding(
    name="the signs of the multipliers in section 4",
    severity="substantive",
    cost="changed algorithm",
    kind="false conclusion",
    summary="With inequalities, the algorithm can end where only a negative multiplier makes the KKT residual small.",
    explanation=(
        r"The subgradients of $\|\min(0, \cdot)\|$ do have one sign. But the KKT multiplier is such a subgradient "
        r"divided by one of $|f - t|$, which has either. If restoring feasibility takes $f$ below its target, the "
        r"merit function counts that as a loss, and Phase 2 ends although $f$ falls steeply into the feasible set. "
        r"In the example the constraint is violated by less than $\epsilon$. Whether that counts as active or not, no "
        r"multiplier that section 4 allows will do, and the scaling that mends Lemma 3.5 does not help. The printed "
        r"algorithm still ends within (3.11) evaluations, but the right signs need another merit function. That of the "
        r"paper's footnote 4, with $\max(f - t, 0)$, gives them within the same bound."
    ),
    order_survives=False,
    repairs=("short-step/remark-inequalities/signs~repaired", "short-step/remark-inequalities/criticality~repaired"),
    notebook="section_4_signs.py",
    prior_work=(
        f"Secondary sources say that section 4 is corrected in {CORRIGENDUM}. We did not consult it, and it may well "
        "cover this case."
    ),
)

COMPLEMENTARITY = Finding(
    name="complementarity in section 4",
    severity="substantive",
    cost="weaker conclusion",
    kind="false conclusion",
    summary="An inequality that is inactive at the last iterate can still need a nonzero multiplier.",
    explanation=(
        r"The measure $\chi$ looks over a whole unit ball, where the linearisation of an inactive constraint can be "
        r"violated. Such a constraint can end Phase 2, so it cannot be left out. Complementarity does hold "
        r"approximately, for the same algorithm and the same count of evaluations. The scaling in the repair is the "
        r"one that Lemma 3.5 needs, and this finding costs no order of its own: the order stands for approximate "
        r"complementarity, though not for multipliers that are exactly 0."
    ),
    order_survives=True,
    repairs=("short-step/remark-inequalities/complementarity~repaired",),
    notebook="section_4_complementarity.py",
    prior_work=(
        f"That section 4 overlooks complementarity is in {CORRIGENDUM}. We know of it through secondary sources and "
        "did not consult it."
    ),
)

EUCLIDEAN_CONSTANT = Finding(
    name="the norm in (2.9)",
    severity="reading",
    cost="nothing",
    kind="wrong constant",
    summary=r"The Lipschitz constant 1 in (2.9) is right in the norm $\|c\| + |r|$. In the Euclidean norm it is √2.",
    explanation=(
        r"The remark names no norm. It is true if distances are measured by $\|c\| + |r|$, and so of each of the two "
        r"arguments alone. That is all that the proof of Lemma 3.2 uses, so no result is affected."
    ),
    order_survives=True,
    repairs=("short-step/remark-lipschitz/2.9~repaired", "short-step/remark-lipschitz/2.9~sum-norm"),
    notebook="theta_lipschitz.py",
)

FEASIBLE_START = Finding(
    name="the start is not counted in (3.1)",
    severity="reading",
    cost="nothing",
    kind="boundary case",
    summary="The bound (3.1) holds if the evaluation at the start is not counted. If it is, a feasible start needs 1.",
    explanation=(
        r"For $c(x_0) = 0$ the bound is 0 whatever $\kappa_1$ is, and it takes one evaluation to see that Phase 1 is "
        r"complete. At every other start a larger $\kappa_1$ pays for that evaluation. The paper counts one "
        r"evaluation for each iteration, and on that count the lemma holds as printed. Theorem 3.6 is not affected "
        r"under either reading, because $f_{up} - f_{low} \ge 1$."
    ),
    order_survives=True,
    repairs=("short-step/lemma-3.1/3.1~repaired",),
    notebook="lemma_3_1.py",
)
