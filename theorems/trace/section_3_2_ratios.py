"""Lemmas 3.16–3.19, 3.22 and 3.23: the ratio λ/‖s‖, and what lies between accepted steps."""

from reference_solvers.trace.algorithm import ACCEPTED, A_DELTA, A_SIGMA, CONTRACTION, STEP_36, STEP_38
from theorems.trace.counting import sigma_is_bounded
from theorems.trace.notation import *
from theorems.trace.regimes import EVERY_RETURN, branches, each_step
from theorems.trace.section_3_1_steps import beyond_threshold

LATE_EXPANSION = "an expansion in I(k̂)"


@theorem("Lemma 3.16", equation="3.15", uses=["Lemma 3.3"], **each_step([*TRACE, SMOOTH]))
def large_ratio_is_not_contracted() -> Checks:
    r"""If $\lambda_k \ge (H_{Lip} + 2\eta)\|s_k\|$, then $\|s_k\| = \delta_k$ and $\rho_k \ge \eta$."""
    yield from beyond_threshold((H_Lip + 2 * eta) * norm(s))


@theorem("Lemma 3.16", equation="3.15", form="sharpened", **each_step([*TRACE, SMOOTH]))
def large_ratio_is_not_contracted_sharpened() -> Checks:
    r"""It is enough that $\lambda_k \ge (\frac13H_{Lip} + 2\eta)\|s_k\|$."""
    yield from beyond_threshold((H_Lip / 3 + 2 * eta) * norm(s))


@theorem("Lemma 3.17", equation="lower", uses=["Step 30", "Lemma 3.4"], **each_step(TRACE, EVERY_RETURN))
def ratio_is_large_after_a_contraction() -> Checks:
    r"""If $k \in \mathcal C$, then $\lambda_{k+1}/\|s_{k+1}\| \ge \underline\sigma$."""
    assume((k < N) & contraction)
    yield at_least(ratio[k + 1], sigma_low, constant=1)


@theorem("Lemma 3.17", equation="upper", uses=["Lemma 3.4"], **each_step(TRACE, EVERY_RETURN))
def ratio_is_bounded_after_a_contraction() -> Checks:
    r"""If $k \in \mathcal C$, then $$\frac{\lambda_{k+1}}{\|s_{k+1}\|} \le
    \max\left(\bar\sigma, \frac{\gamma_\lambda}{\gamma_C}\frac{\lambda_k}{\|s_k\|}\right).$$"""
    assume((k < N) & contraction)
    yield at_most(ratio[k + 1], maximum(sigma_high, gamma_lambda / gamma_C * ratio), constant=1)


sigma_explicit = maximum(sigma[0], sigma_contracted, sigma_capped)


@theorem(
    "Lemma 3.18",
    uses=["Lemma 3.11", "Lemma 3.16", "Lemma 3.17"],
    note=r"The paper gives no value. Its proof yields the two middle terms, and $\sigma_k$ as it stands after the last "
    r"step in $\mathcal A_\Delta$. The first and last terms bound that.",
    **each_step(SECOND_ORDER, branches(A_DELTA, CONTRACTION)),
)
def sigma_has_a_bound() -> Checks:
    r"""For all $k$, $$\sigma_k \le \max\left(\sigma_0, \bar\sigma, \frac{\gamma_\lambda}{\gamma_C}(H_{Lip} + 2\eta),
    \frac{g_{\max}}{\Delta_0^2} + \frac{H_{\max}}{\Delta_0}\right).$$"""
    assume(k < N)
    yield at_most(sigma[k + 1], sigma_explicit)
    yield when(sigma[k + 1] > sigma, at_most(sigma[k + 1], sigma_explicit, constant=1))


CORRIGENDUM = (
    "A corrigendum on the first author's web page restates this lemma with a tighter constant. It is prior work, and "
    "was not consulted."
)


@theorem("Lemma 3.19", uses=["Lemma 3.18"], note=CORRIGENDUM, **each_step([*TRACE, SMOOTH], branches(A_SIGMA)))
def accepted_step_is_long() -> Checks:
    r"""If $k \in \mathcal A_\sigma$, then $\|s_k\| \ge (H_{Lip} + \sigma_{\max})^{-1/2}\|g_{k+1}\|^{1/2}$."""
    sigma_is_bounded()
    assume((k < N) & inside_cap)
    yield at_least(norm(s), sqrt(norm(g[k + 1]) / (H_Lip + sigma_max)), constant=1)


@theorem("Lemma 3.19", form="sharpened", note=CORRIGENDUM, **each_step([*TRACE, SMOOTH], branches(*ACCEPTED)))
def accepted_step_is_long_sharpened() -> Checks:
    r"""Every accepted step, in $\mathcal A_\Delta$ too, has
    $\|s_k\| \ge (\frac12H_{Lip} + \sigma_{\max})^{-1/2}\|g_{k+1}\|^{1/2}$."""
    sigma_is_bounded()
    assume((k < N) & accepted)
    yield at_least(norm(s), sqrt(norm(g[k + 1]) / (H_Lip / 2 + sigma_max)), constant=1)


@theorem(
    "Lemma 3.22",
    uses=["Lemma 3.7"],
    note=r"An expansion at $k + 1$ follows an accepted step. So $k$ is its $\hat k$.",
    **each_step(TRACE, {LATE_EXPANSION: 50}),
)
def an_expansion_comes_first() -> Checks:
    r"""If $\hat k \in \mathcal A \cup \{0\}$, then $\mathcal E \cap \mathcal I(\hat k) \subseteq \{\hat k + 1\}$."""
    assume((k + 1 < N) & ~accepted[k + 1])
    yield that(implies(expansion[k + 1], accepted))
    yield when(expansion[k + 1], regime(LATE_EXPANSION))


@theorem("Lemma 3.23", uses=["Lemma 3.4"], **each_step(TRACE, branches(STEP_36, STEP_38)))
def ratio_grows_in_a_contraction() -> Checks:
    r"""If $k \in \mathcal C$ and $\lambda_k \ge \underline\sigma\|s_k\|$, then $$\frac{\lambda_{k+1}}{\|s_{k+1}\|} \ge
    \min\left(\gamma_\lambda, \frac1{\gamma_C}\right)\frac{\lambda_k}{\|s_k\|}.$$"""
    assume((k < N) & step_33)
    yield at_least(ratio[k + 1], growth * ratio, constant=1)
