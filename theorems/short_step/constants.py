"""The paper's derived constants, each with the equation that defines it, and ours where it gives none."""

from mpmath import mp

from theorems.short_step.instances.runs import ShortStepRun
from verify import Real, ceil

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


def safe_radius(run: ShortStepRun) -> Real:
    """(3.2)."""
    return (1 - run.parameters.eta) * run.epsilon / (run.L_g + run.L_J / 2)


def kappa_Delta(run: ShortStepRun) -> Real:
    """(3.4)."""
    p = run.parameters
    return min(p.radius, (1 - p.eta) * p.gamma / (run.L_g + run.L_J / 2))


def unsuccessful_bound(run: ShortStepRun) -> Real:
    """(3.5), with its four logarithms gathered into one."""
    return ceil(abs(mp.log(safe_radius(run) / run.parameters.radius) / mp.log(run.parameters.gamma)))


def kappa_C(run: ShortStepRun) -> Real:
    """(3.8)."""
    return run.parameters.eta * kappa_Delta(run)


def reductions(run: ShortStepRun, least_radius: Real) -> Real:
    """How many factors γ take Δ₁ down to this radius."""
    return mp.log(least_radius / run.parameters.radius) / mp.log(run.parameters.gamma)


def kappa_1(run: ShortStepRun) -> Real:
    """Ours, for (3.1). It uses |log ε| ≤ 1/ε."""
    p = run.parameters
    kappa_psi = min(p.radius, p.gamma, 2 * p.gamma * (1 - p.eta) / run.L_J)
    return 1 / (p.eta * kappa_psi) + reductions(run, kappa_psi / mp.e)


def kappa_2(run: ShortStepRun) -> Real:
    """Ours, for (3.11). A Phase 1 that goes on to ψ ≤ κ_f ε costs a factor 1/κ_f²."""
    phase_1 = kappa_1(run) * (run.epsilon / run.parameters.psi_tolerance) ** 2
    return max(phase_1, 1 + 2 / kappa_C(run) + reductions(run, kappa_Delta(run) / mp.e))


def successful_bound(run: ShortStepRun) -> Real:
    """(3.13)."""
    return ceil((run.gap + run.epsilon) / (kappa_C(run) * run.epsilon**2))


def evaluation_bound(run: ShortStepRun) -> Real:
    """(3.11)."""
    return ceil((run.first_violation + run.gap) * kappa_2(run) / run.epsilon**2)
