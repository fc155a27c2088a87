"""The paper's derived constants, each with the equation that defines it, and ours where it gives none."""

from theorems.short_step.algorithm import L_J, Delta_1, L_g, c, epsilon, eta, f_low, f_up, gamma, kappa_f, x
from verify import norm
from verify.proof import Scalar, ceil, log, maximum, minimum, named

OUR_KAPPA_1 = (
    r"The constant is ours. By the argument of Lemma 3.2, Phase 1 keeps $\Delta_k \ge \kappa_\psi\epsilon$ with "
    r"$\kappa_\psi = \min(\Delta_1, \gamma, 2\gamma(1-\eta)/L_J)$, so each success lowers $\|c\|$ by "
    r"$\eta\kappa_\psi\epsilon^2$. Any iteration at all implies $\|c(x_0)\| > \epsilon$, which pays for the failures: "
    r"$\kappa_1 = 1/(\eta\kappa_\psi) + (1 + \log(\Delta_1/\kappa_\psi))/|\log\gamma|$."
)
OUR_KAPPA_2 = (
    r"The constant is ours: $\kappa_2 = \max(\kappa_1, 1 + 2/\kappa_C + (1 + \log(\Delta_1/\kappa_\Delta))"
    r"/|\log\gamma|)$, with our $\kappa_1$ of Lemma 3.1. The evaluation at $x_0$ is counted."
)

first_violation, gap = norm(c(x[0])), f_up - f_low
safe_radius = named(r"\Delta_{\mathrm{safe}}", (1 - eta) * epsilon / (L_g + L_J / 2), "(3.2)")
kappa_Delta = named(r"\kappa_\Delta", minimum(Delta_1, (1 - eta) * gamma / (L_g + L_J / 2)), "(3.4)")
kappa_C = named(r"\kappa_C", eta * kappa_Delta, "(3.8)")
bound_3_5 = ceil(abs(log(epsilon) + log(1 - eta) - log(Delta_1) - log(L_g + L_J / 2)) / abs(log(gamma)))
bound_3_13 = ceil((gap + epsilon) / (kappa_C * epsilon**2))


def reductions(kappa: Scalar, allowance: Scalar | int) -> Scalar:
    """How many factors γ take Δ₁ down to κ exp(−allowance)."""
    return (allowance + log(Delta_1 / kappa)) / abs(log(gamma))


kappa_psi = named(r"\kappa_\psi", minimum(Delta_1, gamma, 2 * gamma * (1 - eta) / L_J), "ours: (3.4) for Phase 1")
kappa_1 = named(r"\kappa_1", 1 / (eta * kappa_psi) + reductions(kappa_psi, 1), "ours, for (3.1)")
kappa_phi = named(r"\kappa_\phi", 1 + 2 / kappa_C + reductions(kappa_Delta, 1), "ours: what Phase 2 adds to (3.11)")
kappa_2 = named(r"\kappa_2", maximum(kappa_1, kappa_phi), "ours, for (3.11)")
kappa_2_strict = named(r"\hat\kappa_2", maximum(kappa_1 / kappa_f**2, kappa_phi), "ours, after a stricter Phase 1")


def bound_3_1(kappa: Scalar) -> Scalar:
    return ceil(first_violation * kappa / epsilon**2)


def bound_3_11(kappa: Scalar) -> Scalar:
    return ceil((first_violation + gap) * kappa / epsilon**2)
